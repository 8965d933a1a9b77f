//! Read access to one ring, and the guess that saves a cascade most of its searching and waiting.
//!
//! A ring is stored from any of its vertices, so that a change need not rotate it. Searches want it to start at its
//! smallest point, and a [`Cycle`] renumbers it so.
//!
//! A cascade touches each ring once, mostly in memory that is not cached. But neighbouring rings are alike, so the
//! stretch of one tells roughly where the next one's will be. That *guess* affects only the time taken.

use super::store::{Row, Vertex};
use crate::base::buffer::Buffer;
use crate::error::Result;
use crate::geometry::Point;
use crate::query::hull::{Hull, Vertices, bisect};
use std::ops::Range;

/// A guess is seldom off by more vertices than this. It is made only for rings of over twice as many.
const GUESS_ERROR: usize = 8;
/// A guess asks ahead for up to this many of the vertices that a change would move along.
const SHIFT_AHEAD: usize = 64;

/// `len` consecutive vertices of a ring, counter-clockwise from `first`. They may run past vertex 0. An empty stretch
/// is the gap before `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    pub first: usize,
    pub len: usize,
}

impl Stretch {
    /// The vertex half way along, on a ring of `ring_len`.
    #[inline(always)]
    pub fn middle(self, ring_len: usize) -> usize {
        wrap(self.first + self.len / 2, ring_len)
    }
}

/// Roughly which stretch of a ring will change, if anything is known of that.
pub(super) type Guess = Option<Stretch>;

/// A ring's vertices, numbered from the smallest.
#[derive(Clone, Copy)]
pub(crate) struct Cycle<'a> {
    pub(super) row: Row<'a>,
    pub(super) len: usize,
    /// The place in `row` of vertex 0.
    pub(super) smallest: usize,
    /// Where searches start, if not in the middle.
    pub(super) near: Option<usize>,
}

/// A borrowed ring, with the searches of a [`Hull`].
pub(super) type RingRef<'a> = Hull<Cycle<'a>>;

/// `number` modulo `len`, given that it is less than twice that.
#[inline(always)]
pub(super) fn wrap(number: usize, len: usize) -> usize {
    number.min(number.wrapping_sub(len))
}

impl<'a> Cycle<'a> {
    #[inline(always)]
    pub(super) fn get(self, vertex: usize) -> &'a Vertex {
        self.row.get(self.place(vertex))
    }

    #[inline(always)]
    pub(super) fn stretch(self, stretch: Stretch) -> impl ExactSizeIterator<Item = Vertex> {
        let first = self.place(stretch.first);
        (first..first + stretch.len).map(move |place| *self.row.get(wrap(place, self.len)))
    }

    /// Puts a stretch in `out`, in place of what that held.
    #[inline(always)]
    pub(super) fn copy_to(self, stretch: Stretch, out: &mut Buffer<Vertex>) -> Result<()> {
        let first = self.place(stretch.first);
        let end = first + stretch.len;
        out.truncate(0);
        self.row.append_to(first..end.min(self.len), out)?;
        if end > self.len { self.row.append_to(0..end - self.len, out) } else { Ok(()) }
    }

    #[inline(always)]
    fn place(self, vertex: usize) -> usize {
        wrap(vertex + self.smallest, self.len)
    }
}

impl Vertices for Cycle<'_> {
    #[inline(always)]
    fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    fn at(self, vertex: usize) -> Point {
        self.get(vertex).point
    }

    #[inline(always)]
    fn prefetch(self, vertex: usize) {
        self.row.prefetch(self.place(vertex));
    }

    #[inline(always)]
    fn partition_point(self, mut range: Range<usize>, is_before: impl Fn(usize) -> bool) -> usize {
        let Some(mut vertex) = self.near else {
            self.prefetch_probes(range.clone());
            return bisect(range, is_before);
        };
        // Step from the guess towards the answer, and bisect only if it was a bad one.
        for _ in 0..2 * GUESS_ERROR {
            if range.is_empty() {
                return range.start;
            }
            vertex = vertex.max(range.start).min(range.end - 1);
            if is_before(vertex) {
                range.start = vertex + 1;
            } else {
                range.end = vertex;
            }
        }
        bisect(range, is_before)
    }
}

impl RingRef<'_> {
    /// The stretch that is all of the ring.
    pub(super) fn whole(self) -> Stretch {
        Stretch { first: 0, len: self.len() }
    }

    /// The same ring, for searches that should end near `vertex`.
    #[inline(always)]
    pub(super) fn near(self, vertex: Option<usize>) -> Self {
        Self { vertices: Cycle { near: vertex, ..self.vertices }, ..self }
    }

    /// Guesses which stretch will change, and asks memory for it, given the `stretch` that changes on the ring outside:
    /// one that is as long, and as far along its chain. A short ring gets no guess.
    #[inline(always)]
    pub(super) fn guess(self, outer: RingRef, stretch: Stretch) -> Guess {
        let len = self.len();
        if len <= 2 * GUESS_ERROR {
            return None;
        }
        let outer_middle = stretch.middle(outer.len());
        let chain =
            |ring: RingRef| if outer_middle < outer.largest { 0..ring.largest } else { ring.largest..ring.len() };
        // Going through `u32` makes each conversion one instruction.
        let share = (outer_middle - chain(outer).start) as u32 as f32 / chain(outer).len() as u32 as f32;
        let middle = (chain(self).start + (share * chain(self).len() as u32 as f32) as u32 as usize).min(len - 1);
        let half = stretch.len.min(len - 1) / 2;

        // Ask for the stretch, and for some of the shorter side of the row, which a change will move along.
        let (row, place, reach) = (self.vertices.row, self.vertices.place(middle), half + GUESS_ERROR);
        let [before, after] = if 2 * place < len { [reach + SHIFT_AHEAD, reach] } else { [reach, reach + SHIFT_AHEAD] };
        self.vertices.prefetch(0);
        self.vertices.prefetch(self.largest);
        row.prefetch_plain(place.saturating_sub(before)..len.min(place + after));
        // The stretch may run off one end of the row, and on at the other.
        row.prefetch_plain((len + place).saturating_sub(reach)..len);
        row.prefetch_plain(0..(place + reach).saturating_sub(len));
        Some(Stretch { first: wrap(middle + len - half, len), len: 2 * half })
    }
}
