//! The hull of the points that are not corners yet.

use crate::base::meter::Meter;
use crate::base::rank_set::RankSet;
use crate::engine::bridge::{LEFT, RIGHT};
use crate::engine::chain_tree::{ChainTree, NONE};
use crate::error::Result;
use crate::geometry::{Point, Rank, Side, cross_sign, orient};
use std::mem::take;

/// Clockwise round a hull.
pub(super) const BACK: usize = 0;
/// Counter-clockwise.
pub(super) const AHEAD: usize = 1;

/// A search walks this far from the last one's result, which is usually near, before it descends a tree instead.
const MAX_WALK: usize = 12;

/// A corner of the inner hull, and a chain that it is on. It stays on that chain until it is removed.
#[derive(Clone, Copy)]
#[repr(Rust, packed)]
pub(super) struct InnerCorner {
    pub rank: Rank,
    side: Side,
}

impl InnerCorner {
    const FIRST: Self = Self { rank: 0, side: Side::Lower };
}

pub(super) struct InnerHull<'a> {
    points: &'a [Point],
    /// The points that it no longer holds.
    released: RankSet,
    chains: [ChainTree<'a>; 2],
    /// Where the next search starts, if that point is still held.
    pub cursor: InnerCorner,
    /// Tests that the meter has not heard of yet.
    unmetered: usize,
}

impl<'a> InnerHull<'a> {
    /// The hull of all `points`, which are sorted and distinct. A leaf spans `2^leaf_bits` of them, at most 64.
    pub fn new(points: &'a [Point], leaf_bits: u32, meter: &mut Meter) -> Result<Self> {
        let released = RankSet::new(points.len())?;
        let mut chain = |side| ChainTree::new(points, side, false, leaf_bits, &released, meter);
        let chains = [chain(Side::Lower)?, chain(Side::Upper)?];
        Ok(Self { points, released, chains, cursor: InnerCorner::FIRST, unmetered: 0 })
    }

    /// The first and last corners of the whole hull, going ahead. Nothing may have been removed.
    pub fn whole(&self) -> [InnerCorner; 2] {
        [InnerCorner::FIRST, self.step(InnerCorner::FIRST, BACK)]
    }

    #[inline]
    pub fn holds(&self, rank: Rank) -> bool {
        !self.released.contains(rank)
    }

    /// The next corner one `way` round the hull. A lone point follows itself.
    #[inline]
    pub fn step(&self, from: InnerCorner, way: usize) -> InnerCorner {
        let along = |side: Side| {
            let hand = if (side == Side::Lower) == (way == AHEAD) { RIGHT } else { LEFT };
            let rank = self.chains[side as usize].neighbour(from.rank, hand);
            (rank != NONE).then_some(InnerCorner { rank, side })
        };
        along(from.side).or_else(|| along(from.side.other())).unwrap_or(from)
    }

    /// The corners from the first of `ends` ahead to the last.
    #[inline]
    pub fn stretch(&self, [first, last]: [InnerCorner; 2]) -> impl Iterator<Item = Rank> {
        let next = move |at: &InnerCorner| (at.rank != last.rank).then(|| self.step(*at, AHEAD));
        std::iter::successors(Some(first), next).map(|vertex| vertex.rank)
    }

    /// A corner that is farthest beyond the chord from `back` to `ahead`, if any is beyond it. All that are lie in the
    /// triangle with `tip`.
    #[inline]
    pub fn farthest_beyond(&mut self, [back, tip, ahead]: [Rank; 3]) -> Option<InnerCorner> {
        let [from, to] = [back, ahead].map(|rank| self.points[rank as usize]);
        let points = self.points;
        let is_beyond = |rank: Rank| orient(from, to, points[rank as usize]).is_lt();
        if let Some(vertex) = self.walk(from, to) {
            return is_beyond(vertex.rank).then_some(vertex);
        }
        let side = if back < ahead { Side::Lower } else { Side::Upper };
        let span = [back.min(ahead).min(tip), back.max(ahead).max(tip)];
        let rank = self.chains[side as usize].farthest(from, to, span).filter(|&rank| is_beyond(rank))?;
        self.cursor = InnerCorner { rank, side };
        Some(self.cursor)
    }

    /// Walks the cursor to a corner that is farthest to the right of a line, unless that takes too many steps.
    #[inline]
    fn walk(&mut self, from: Point, to: Point) -> Option<InnerCorner> {
        if !self.holds(self.cursor.rank) {
            return None;
        }
        let mut steps = 0;
        for way in [AHEAD, BACK] {
            loop {
                let next = self.step(self.cursor, way);
                let [here, there] = [self.cursor.rank, next.rank].map(|rank| self.points[rank as usize]);
                self.unmetered += 1;
                if !cross_sign(from, to, here, there).is_lt() {
                    break;
                }
                if steps == MAX_WALK {
                    return None;
                }
                self.cursor = next;
                steps += 1;
            }
            if steps > 0 {
                break;
            }
        }
        Some(self.cursor)
    }

    /// The first half of removing a corner: it is no longer held, but is still linked.
    #[inline]
    pub fn release(&mut self, rank: Rank) {
        self.released.insert(rank);
    }

    /// Starts to load what removing a corner will read first.
    #[inline]
    pub fn prefetch(&self, vertex: InnerCorner) {
        self.chains[vertex.side as usize].prefetch(vertex.rank);
    }

    /// The second half.
    #[inline]
    pub fn unlink(&mut self, rank: Rank) {
        if self.cursor.rank == rank {
            self.cursor = self.step(self.cursor, BACK);
        }
        self.chains.iter_mut().for_each(|chain| chain.remove(rank, &self.released));
    }

    /// The tests and steps taken since the last call.
    pub fn take_work(&mut self) -> usize {
        take(&mut self.unmetered) + self.chains[0].unmetered.take() + self.chains[1].unmetered.take()
    }
}
