//! A list's four columns. They share one block of memory, so that they can share huge pages.

#![allow(unsafe_code)]

use super::judge::outer_ends;
use super::vectors::{Float, Vector, Xy, load};
use crate::base::buffer::Buffer;
use crate::base::memory::Zeroable;
use crate::error::{Error, Result};
use crate::geometry::{Rank, Side};
use fearless_simd::Simd;
use std::marker::PhantomData;
use std::slice;

/// Where a point stands in one list. It means nothing in another, and changes when the list is compacted.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Place(pub u32);

// SAFETY: it is a number.
unsafe impl Zeroable for Place {}

impl Place {
    #[inline(always)]
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One value for each column.
#[derive(Clone, Copy)]
pub(super) struct Columns<X, R, P> {
    pub x: X,
    /// NaN for a point that is struck out.
    pub y: X,
    pub rank: R,
    /// The point's place in the list that it was taken from.
    pub origin: P,
}

/// Where each column starts. Kernels use these, having checked once that they stay within the columns.
pub(super) type Starts<T> = Columns<*mut T, *mut Rank, *mut Place>;

impl<T: Float> Starts<T> {
    /// # Safety
    /// The vector from `at` on must lie within the columns.
    #[inline(always)]
    pub unsafe fn points<S: Simd>(self, simd: S, at: usize) -> Xy<Vector<S, T>> {
        // SAFETY: the caller's promise.
        unsafe { Xy { x: load(simd, self.x.add(at)), y: load(simd, self.y.add(at)) } }
    }

    /// The vector from `at` on between its neighbours, in the order that a judge needs for this `side`.
    ///
    /// # Safety
    /// The vector, and one point on either side of it, must lie within the columns.
    #[inline(always)]
    pub unsafe fn with_neighbours<S: Simd>(self, simd: S, side: Side, at: usize) -> [Xy<Vector<S, T>>; 3] {
        let [a, c] = outer_ends(side, [at - 1, at + 1]);
        // SAFETY: the caller's promise.
        unsafe { [self.points(simd, a), self.points(simd, at), self.points(simd, c)] }
    }

    fn new(start: *mut u64, len: usize) -> Self {
        let (x, rank) = (start.cast::<T>(), start.cast::<T>().wrapping_add(2 * len).cast::<Rank>());
        Self { x, y: x.wrapping_add(len), rank, origin: rank.wrapping_add(len).cast() }
    }
}

#[derive(Default)]
pub(super) struct Storage<T> {
    /// The columns, end to end.
    words: Buffer<u64>,
    len: usize,
    coordinate: PhantomData<T>,
}

impl<T: Float> Storage<T> {
    /// Columns of at least `len` zeros.
    pub fn new(len: usize) -> Result<Self> {
        // An odd number of cache lines keeps the columns out of each other's cache sets.
        let len = len.checked_next_multiple_of(32).ok_or(Error::OutOfMemory)? + 16;
        let bytes = len.checked_mul(2 * size_of::<T>() + 2 * size_of::<Rank>()).ok_or(Error::OutOfMemory)?;
        Ok(Self { words: Buffer::zeroed(bytes / size_of::<u64>())?, len, coordinate: PhantomData })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// For reading only.
    #[inline(always)]
    pub fn starts(&self) -> Starts<T> {
        Starts::new(self.words.as_ptr().cast_mut(), self.len)
    }

    #[inline(always)]
    pub fn starts_mut(&mut self) -> Starts<T> {
        Starts::new(self.words.as_mut_ptr(), self.len)
    }

    #[inline(always)]
    pub fn read(&self) -> Columns<&[T], &[Rank], &[Place]> {
        use slice::from_raw_parts as column;
        let (Columns { x, y, rank, origin }, len) = (self.starts(), self.len);
        // SAFETY: `new` made room for the four, each is aligned, and any bits are a number.
        unsafe {
            Columns { x: column(x, len), y: column(y, len), rank: column(rank, len), origin: column(origin, len) }
        }
    }

    #[inline(always)]
    pub fn write(&mut self) -> Columns<&mut [T], &mut [Rank], &mut [Place]> {
        use slice::from_raw_parts_mut as column;
        let (Columns { x, y, rank, origin }, len) = (self.starts_mut(), self.len);
        // SAFETY: as for `read`, and the four do not overlap.
        unsafe {
            Columns { x: column(x, len), y: column(y, len), rank: column(rank, len), origin: column(origin, len) }
        }
    }
}
