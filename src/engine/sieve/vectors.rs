//! The few vector operations that the kernels share, written once for every instruction set.
//!
//! Kernels work a *block* at a time: as many points as one vector holds ranks. That is one vector of `f32`, or two of
//! `f64`. What they learn of a block is a plain integer, with a bit for each of its points.

#![allow(unsafe_code)]

use crate::base::memory::Zeroable;
use fearless_simd::SimdFloatElement;
use fearless_simd::prelude::*;

/// A closure that is always inlined. Only so is it compiled for the instruction set that its caller was chosen for.
macro_rules! inlined {
    ($closure:expr) => {
        // Only an argument may have an attribute.
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}
pub(super) use inlined;

/// The type of a coordinate in the sieve: `f32` or `f64`.
pub(super) trait Float: SimdFloatElement + Zeroable + Default {
    const NAN: Self;
}

impl Float for f32 {
    const NAN: Self = Self::NAN;
}

impl Float for f64 {
    const NAN: Self = Self::NAN;
}

pub(super) type Vector<S, T> = <T as SimdFloatElement>::Native<S>;

/// A point in a judge's coordinates, or a vector of such points.
#[derive(Clone, Copy, Default)]
pub(super) struct Xy<T> {
    pub x: T,
    pub y: T,
}

impl<T: Float> Xy<T> {
    #[inline(always)]
    pub fn splat<S: Simd>(self, simd: S) -> Xy<Vector<S, T>> {
        Xy { x: SimdBase::splat(simd, self.x), y: SimdBase::splat(simd, self.y) }
    }
}

/// The number of points in a block.
#[inline(always)]
pub(super) const fn block_len<S: Simd>() -> usize {
    S::u32s::LEN
}

/// A bit for each of the first `count` points, up to 64.
#[inline(always)]
pub(super) fn first_bits(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.min(64) as u32)
}

/// Joins the bits that `test` gives for each vector of `lanes` points into bits for `len` points from `at` on.
#[inline(always)]
pub(super) fn join_bits(at: usize, len: usize, lanes: usize, test: impl Fn(usize) -> u64) -> u64 {
    let mut bits = 0;
    for part in 0..len / lanes {
        bits |= test(at + part * lanes) << (part * lanes);
    }
    bits
}

/// # Safety
/// A whole vector must be readable at `from`.
#[inline(always)]
pub(super) unsafe fn load<S: Simd, V: SimdBase<S>>(simd: S, from: *const V::Element) -> V {
    // SAFETY: the caller's promise.
    V::from_slice(simd, unsafe { std::slice::from_raw_parts(from, V::LEN) })
}

/// Writes the `chosen` lanes of `vector` side by side from `to` on, and overwrites the rest of a vector's length.
///
/// ```text
/// for lane in lanes:
///     if lane is chosen: *to++ = vector[lane]
/// ```
///
/// # Safety
/// A whole vector must be writable at `to`.
#[inline(always)]
pub(super) unsafe fn pack<S: Simd, V: SimdBase<S>>(simd: S, vector: V, chosen: u64, to: *mut V::Element) {
    let chosen = chosen & first_bits(V::LEN);
    // SAFETY: the caller's promise.
    let room = unsafe { std::slice::from_raw_parts_mut(to, V::LEN) };
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if size_of::<V>() == 32 && simd.level().as_avx2().is_some() {
        // SAFETY: the processor has AVX2, and both slices have 32 bytes.
        return unsafe { avx2::pack(vector.as_slice(), chosen, room) };
    }
    if has_shuffle(simd) {
        // On Zen 4, the AVX-512 form that zeroes the other lanes waits for whatever its register held before.
        let mask = V::Mask::from_bitmask(simd, chosen);
        let packed = if size_of::<V>() == 64 { vector.compress_merge(mask, vector) } else { vector.compress(mask) };
        return packed.store_slice(room);
    }
    let mut kept = 0;
    for (lane, &value) in vector.as_slice().iter().enumerate() {
        room[kept] = value;
        kept += (chosen >> lane & 1) as usize;
    }
}

/// As [`pack`], for the vector of the numbers from `first` on.
///
/// # Safety
/// As for [`pack`].
#[inline(always)]
pub(super) unsafe fn pack_numbers<S: Simd>(simd: S, first: usize, chosen: u64, to: *mut u32) {
    // SAFETY: the caller's promise.
    unsafe {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if S::u32s::LEN == 8 {
            // The shuffle that would pack these lanes is their numbers.
            let numbers = S::u32s::from_slice(simd, avx2::shuffle::<u32>(chosen & first_bits(8))) + first as u32;
            return numbers.store_slice(std::slice::from_raw_parts_mut(to, 8));
        }
        pack(simd, S::u32s::from_fn(simd, |lane| lane as u32) + first as u32, chosen, to);
    }
}

/// Without a shuffle instruction, the library's `compress` moves bytes singly.
#[inline(always)]
fn has_shuffle<S: Simd>(_simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return _simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return !_simd.level().is_fallback();
}

/// The library's `compress` takes a vector for a mask and zeroes the lanes that are left over, which doubles its work.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx2 {
    #[cfg(target_arch = "x86")]
    use std::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::*;

    /// For each choice of lanes, the 32-bit words to take, in order.
    #[repr(align(32))]
    struct Shuffles<const CHOICES: usize>([[u32; 8]; CHOICES]);

    impl<const CHOICES: usize> Shuffles<CHOICES> {
        const TABLE: Self = {
            let (mut table, words_in_lane, mut choice) = ([[0; 8]; CHOICES], 8 / CHOICES.ilog2(), 0);
            while choice < CHOICES {
                let (mut word, mut kept) = (0, 0);
                while word < 8 {
                    table[choice][kept] = word;
                    kept += choice >> (word / words_in_lane) & 1;
                    word += 1;
                }
                choice += 1;
            }
            Self(table)
        };
    }

    #[inline(always)]
    pub fn shuffle<T>(chosen: u64) -> &'static [u32; 8] {
        let table: &[_] = if size_of::<T>() == 4 { &Shuffles::<256>::TABLE.0 } else { &Shuffles::<16>::TABLE.0 };
        &table[chosen as usize]
    }

    /// # Safety
    /// The processor must have AVX2, and both slices 32 bytes.
    #[inline(always)]
    pub unsafe fn pack<T>(lanes: &[T], chosen: u64, room: &mut [T]) {
        // SAFETY: the caller's promise.
        unsafe {
            let shuffle = _mm256_loadu_si256(shuffle::<T>(chosen).as_ptr().cast());
            let packed = _mm256_permutevar8x32_epi32(_mm256_loadu_si256(lanes.as_ptr().cast()), shuffle);
            _mm256_storeu_si256(room.as_mut_ptr().cast(), packed);
        }
    }
}
