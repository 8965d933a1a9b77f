//! Allocation that reports failure. Everything that the library allocates comes from here, or from a `Buffer`.

use super::pages::populate;
use crate::error::{Error, Result};
use crate::geometry::Point;
use std::alloc::{self, Layout};

/// Types for which all-zero bytes are a value.
///
/// # Safety
/// That must be so.
pub(crate) unsafe trait Zeroable: Copy {}
// SAFETY: every bit pattern is a number.
unsafe impl Zeroable for u8 {}
// SAFETY: as above.
unsafe impl Zeroable for u32 {}
// SAFETY: as above.
unsafe impl Zeroable for u64 {}
// SAFETY: as above.
unsafe impl Zeroable for f32 {}
// SAFETY: as above.
unsafe impl Zeroable for f64 {}
// SAFETY: a point is two numbers.
unsafe impl Zeroable for Point {}
// SAFETY: an array is its elements.
unsafe impl<T: Zeroable, const N: usize> Zeroable for [T; N] {}

/// An empty vector that takes `capacity` pushes without allocating.
#[inline]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    allocate(capacity, false)
}

/// `len` zeros.
#[inline]
pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    // For a small block, `malloc` and a fill are quicker than `calloc`.
    let small = len <= 1024 / size_of::<T>();
    let mut vector = allocate::<T>(len, !small)?;
    // SAFETY: the block holds `len` elements, they are zero before the length is set, and zero is a `T`.
    unsafe {
        // Filling nothing, at an address that is not mapped, is slow in some C libraries.
        if small && len > 0 {
            vector.as_mut_ptr().write_bytes(0, len);
        }
        vector.set_len(len);
    }
    Ok(vector)
}

#[inline]
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut vector = with_capacity(len)?;
    vector.resize(len, value);
    Ok(vector)
}

/// Makes room for `additional` more pushes.
#[inline]
pub(crate) fn reserve<T>(vector: &mut Vec<T>, additional: usize) -> Result<()> {
    vector.try_reserve(additional).map_err(|_| Error::OutOfMemory)
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(value);
    Ok(())
}

pub(crate) fn collect<T>(values: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = with_capacity(values.size_hint().0)?;
    for value in values {
        push(&mut vector, value)?;
    }
    Ok(vector)
}

/// Hints that `slice[index]` will be read soon. Any index is allowed.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    let _address = slice.as_ptr().wrapping_add(index.min(slice.len()));
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

/// Hints that `slice[index]` will be used in a while. Any index is allowed. It stops at the second cache, which can
/// wait for many more lines at once than the first.
#[inline(always)]
pub(crate) fn prefetch_far<T>(slice: &[T], index: usize) {
    let _address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}

pub(crate) fn boxed<T>(value: T) -> Result<Box<T>> {
    let mut one = with_capacity(1)?;
    one.push(value);
    // SAFETY: the block has the layout of one `T`, holds one, and has no other owner once leaked.
    Ok(unsafe { Box::from_raw(one.leak().as_mut_ptr()) })
}

#[inline]
fn allocate<T>(capacity: usize, zero: bool) -> Result<Vec<T>> {
    let layout = Layout::array::<T>(capacity).map_err(|_| Error::OutOfMemory)?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the size is not zero.
    let block = unsafe { if zero { alloc::alloc_zeroed(layout) } else { alloc::alloc(layout) } };
    if block.is_null() {
        return Err(Error::OutOfMemory);
    }
    populate(block, layout.size());
    // SAFETY: the global allocator gave this block for `capacity` elements.
    Ok(unsafe { Vec::from_raw_parts(block.cast(), 0, capacity) })
}
