//! The one loop that moves points from list to list. Every pass of the sieve is this loop with its own test.

#![allow(unsafe_code)]

use super::columns::Starts;
use super::judge::{Judge, Wanted};
use super::list::{List, SLACK};
use super::vectors::{Float, Vector, block_len, first_bits, inlined, join_bits, load, pack, pack_numbers};
use fearless_simd::prelude::*;
use std::ops::Range;

/// What is copied beside a point's coordinates. A pass moves no column that its reader does not need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Carry {
    /// From a batch of all points, whose first has this rank: the rank.
    RankFrom(usize),
    /// From a band to a thinner one: the rank, and the point's place as its origin.
    RankAndPlace,
    /// From a band to candidates: the point's place as its origin.
    Place,
    /// From candidates to fewer: the origin, which stays a place in the band.
    Origin,
    /// Within a band: the rank and the origin.
    RankAndOrigin,
}

/// A test gets the columns and the start of a vector, and gives a bit for each point. It may read one point more than
/// the vector. Its answers for points that are not wanted are ignored.
pub(super) trait Test<T>: Fn(Starts<T>, usize, Wanted) -> u64 {}
impl<T, F: Fn(Starts<T>, usize, Wanted) -> u64> Test<T> for F {}

/// A copy from one list to the end of another, or to the front of itself.
pub(super) struct Copier<'a, J: Judge> {
    from: Starts<J::Float>,
    to: Starts<J::Float>,
    /// The lengths of the two lists' columns.
    room: [usize; 2],
    end: &'a mut usize,
    carry: Carry,
    keeps_first: bool,
}

impl<'a, J: Judge> Copier<'a, J> {
    #[inline(always)]
    pub fn new(from: &'a List<J>, to: &'a mut List<J>, carry: Carry) -> Self {
        let room = [from.storage.len(), to.storage.len()];
        Self {
            from: from.storage.starts(),
            to: to.storage.starts_mut(),
            room,
            end: &mut to.end,
            carry,
            keeps_first: false,
        }
    }

    /// Empties `list`, whose points can then be copied back. A write never gets ahead of the reading.
    #[inline(always)]
    pub fn within(list: &'a mut List<J>) -> Self {
        (list.start, list.end, list.struck) = (0, 0, 0);
        let (starts, room) = (list.storage.starts_mut(), [list.storage.len(); 2]);
        Self { from: starts, to: starts, room, end: &mut list.end, carry: Carry::RankAndOrigin, keeps_first: false }
    }

    /// Says whether the first point of a range is copied whatever the test says.
    #[inline(always)]
    pub fn keeping_first(self, keeps_first: bool) -> Self {
        Self { keeps_first, ..self }
    }

    /// Copies the points at `range` that pass a `test`.
    ///
    /// ```text
    /// for at in range:
    ///     if test(at): to.push(from[at])
    /// ```
    ///
    /// A test takes long to finish, and where to write depends on it. So each block is tested well before it is
    /// written, and the processor always has work that waits for nothing.
    #[inline(always)]
    pub fn copy_where<S: Simd>(&mut self, simd: S, Range { start, end }: Range<usize>, test: impl Test<J::Float>) {
        let (len, mut at, mut kept) = (block_len::<S>(), start, *self.end);
        assert!(start <= end && end + SLACK <= self.room[0] && kept + (end - start) + SLACK <= self.room[1]);
        let from = self.from;
        let mut chosen = test_block::<S, J::Float>(from, at..end, &test) | u64::from(self.keeps_first);
        // How many blocks the tests run ahead. A block of doubles is two vectors, and so takes twice as long.
        let lag = if size_of::<J::Float>() == 4 { 2 } else { 1 };
        let mut next = if lag == 2 { test_block::<S, J::Float>(from, at + len..end, &test) } else { 0 };
        while at + len < end {
            // SAFETY: `at < end`, and `kept` has grown by no more than `at` has.
            unsafe { self.copy_block(simd, at, chosen, kept) };
            let later = test_block::<S, J::Float>(from, at + lag * len..end, &test);
            (at, kept) = (at + len, kept + chosen.count_ones() as usize);
            (chosen, next) = if lag == 2 { (next, later) } else { (later, 0) };
        }
        // SAFETY: as above.
        unsafe { self.copy_block(simd, at, chosen, kept) };
        *self.end = kept + (chosen & first_bits(end - at)).count_ones() as usize;
    }

    /// Copies the points at `range` that are not struck out.
    #[inline(always)]
    pub fn copy_unstruck<S: Simd>(&mut self, simd: S, range: Range<usize>) {
        let test = inlined!(|from: Starts<J::Float>, at, _: Wanted| {
            // SAFETY: `copy_where` allows this.
            let y = unsafe { from.points(simd, at) }.y;
            y.simd_eq(y).to_bitmask()
        });
        self.copy_where(simd, range, test);
    }

    /// # Safety
    /// A block from `at` on must lie within the columns that are read, and one from `kept` on within those written.
    #[inline(always)]
    unsafe fn copy_block<S: Simd>(&self, simd: S, at: usize, chosen: u64, kept: usize) {
        let (from, to, lanes) = (self.from, self.to, Vector::<S, J::Float>::LEN);
        // SAFETY: the caller's promise. A later vector is written no later than it would be in a whole block.
        unsafe {
            for part in 0..block_len::<S>() / lanes {
                let (points, before) = (from.points(simd, at + part * lanes), chosen & first_bits(part * lanes));
                let kept = kept + before.count_ones() as usize;
                pack(simd, points.x, chosen >> (part * lanes), to.x.add(kept));
                pack(simd, points.y, chosen >> (part * lanes), to.y.add(kept));
            }
            if let Carry::RankFrom(first) = self.carry {
                pack_numbers(simd, first + at, chosen, to.rank.add(kept));
            } else if matches!(self.carry, Carry::Origin | Carry::RankAndOrigin) {
                pack(simd, load::<S, S::u32s>(simd, from.origin.add(at).cast()), chosen, to.origin.add(kept).cast());
            } else {
                pack_numbers(simd, at, chosen, to.origin.add(kept).cast());
            }
            if matches!(self.carry, Carry::RankAndPlace | Carry::RankAndOrigin) {
                pack(simd, load::<S, S::u32s>(simd, from.rank.add(at)), chosen, to.rank.add(kept));
            }
        }
    }
}

/// The bits of `test` for the first block of `range`.
#[inline(always)]
fn test_block<S: Simd, T: Float>(from: Starts<T>, range: Range<usize>, test: &impl Test<T>) -> u64 {
    let test_vector = inlined!(|at| test(from, at, &|| first_bits(range.end.saturating_sub(at))));
    join_bits(range.start, block_len::<S>(), Vector::<S, T>::LEN, test_vector)
}
