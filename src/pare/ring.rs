//! The hull's corners, and their pockets.
//!
//! A corner's pocket is the stretch of the inner hull that would take its place. Its gain is the area between them.
//!
//! ```text
//!                  corner
//!                 /      \
//!               /  o----o  \        pocket
//!             / .'        `. \
//!        ahead                back
//! ```
//!
//! A point stays in a pocket until it becomes a corner, and is in at most three. So pockets change O(n) times in all.

use super::inner::{AHEAD, BACK, InnerCorner, InnerHull};
use super::tournament::Seat;
use crate::geometry::{ExactSum, Point, Rank, orient};
use std::cell::Cell;

pub(super) struct Corner {
    pub rank: Rank,
    pub neighbours: [Seat; 2],
    /// The pocket's ends.
    pub pocket: Option<[InnerCorner; 2]>,
    /// The part of the gain that comes from the edges within the pocket, once there are too many to add up each time.
    pub within: Option<Box<ExactSum>>,
}

pub(super) struct Ring<'a> {
    pub points: &'a [Point],
    pub inner: InnerHull<'a>,
    pub corners: Vec<Corner>,
    /// Tests and steps that the meter has not heard of yet.
    pub unmetered: Cell<usize>,
}

impl Ring<'_> {
    #[inline(always)]
    pub fn corner(&self, seat: Seat) -> &Corner {
        &self.corners[seat as usize]
    }

    #[inline(always)]
    pub fn link(&mut self, back: Seat, ahead: Seat) {
        self.corners[back as usize].neighbours[AHEAD] = ahead;
        self.corners[ahead as usize].neighbours[BACK] = back;
    }

    #[inline(always)]
    pub fn count(&self, operations: usize) {
        self.unmetered.set(self.unmetered.get() + operations);
    }

    /// Drops the points that the inner hull has released from one end of a pocket.
    #[inline]
    pub fn trim_pocket(&mut self, seat: Seat, way: usize) {
        let corner = &mut self.corners[seat as usize];
        while let Some(ends) = &mut corner.pocket
            && !self.inner.holds(ends[way].rank)
        {
            if ends[BACK].rank == ends[AHEAD].rank {
                (corner.pocket, corner.within) = (None, None);
                return;
            }
            let dropped = ends[way].rank;
            ends[way] = self.inner.step(ends[way], 1 - way);
            if let Some(within) = &mut corner.within {
                let [from, to] = oriented(ends[way].rank, dropped, way);
                add_edge(within, self.points, from, to);
            }
        }
    }

    /// Adds the points that have entered a pocket.
    #[inline]
    pub fn grow_pocket(&mut self, seat: Seat) {
        let [back, ahead] = self.corner(seat).neighbours.map(|neighbour| self.corner(neighbour).rank);
        let corner = &mut self.corners[seat as usize];
        if corner.pocket.is_none() {
            corner.pocket = self.inner.farthest_beyond([back, corner.rank, ahead]).map(|seed| [seed; 2]);
            corner.pocket.inspect(|ends| self.inner.prefetch(ends[BACK]));
        }
        let Some(ends) = &mut corner.pocket else { return };
        for (way, neighbour) in [(BACK, back), (AHEAD, ahead)] {
            loop {
                self.unmetered.set(self.unmetered.get() + 1);
                let next = self.inner.step(ends[way], way);
                let [from, to] = oriented(ends[way].rank, next.rank, way);
                let [a, b, c] = [from, to, neighbour].map(|rank| self.points[rank as usize]);
                if !orient(a, b, c).is_gt() {
                    break;
                }
                ends[way] = next;
                self.inner.prefetch(next);
                if let Some(within) = &mut corner.within {
                    add_edge(within, self.points, to, from);
                }
            }
        }
    }
}

/// The edge from `near` to `far`, which lies one `way` from it, as it is met going ahead.
#[inline(always)]
fn oriented(near: Rank, far: Rank, way: usize) -> [Rank; 2] {
    if way == AHEAD { [near, far] } else { [far, near] }
}

/// [`ExactSum::add_edge`], by rank.
#[inline(always)]
pub(super) fn add_edge(sum: &mut ExactSum, points: &[Point], from: Rank, to: Rank) {
    sum.add_edge(points[from as usize], points[to as usize]);
}
