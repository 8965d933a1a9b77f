//! One chain of a hull that only loses points, after Hershberger and Suri.
//!
//! A node spans a range of ranks. Its chain is its children's chains, joined by a bridge. Each point has one pair of
//! links, for the highest chain that it is on, and a node keeps the two links that its bridge replaced:
//!
//! ```text
//!             ends[LEFT] o---------------o ends[RIGHT]
//!                      /   `.         .'   \
//!                     o  hidden[LEFT]  hidden[RIGHT]
//! ```
//!
//! To remove a point, the bridges above it are opened, its leaf is scanned, and they are closed again. Only a bridge
//! that ended at the point moves, and the points that it passes join a higher chain for good. So removing all n points
//! takes O(n log n) tests.
//!
//! The tree's owner keeps the set of the points that are `gone`. Such a point never joins a chain. If it is on one
//! already, it stays there until `remove` is called for it.

use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::rank_set::{RankSet, set_bits};
use crate::engine::bridge::{LEFT, RIGHT, find_bridge};
use crate::error::Result;
use crate::geometry::{Point, Rank, Side, cross_sign, orient, pop_hidden};
use std::cell::Cell;
use std::cmp::Ordering;
use std::hint::select_unpredictable;

/// What lies beyond either end of a chain. It has links too, which are those of the chain that was last changed.
pub(crate) const NONE: Rank = Rank::MAX;

/// An empty child's end is `NONE`.
#[derive(Clone, Copy)]
pub(super) struct Bridge {
    pub ends: [Rank; 2],
    hidden: [Rank; 2],
}

pub(crate) struct ChainTree<'a> {
    points: &'a [Point],
    /// How the chain turns, from left to right.
    turn: Ordering,
    boundary: bool,
    leaf_bits: u32,
    /// The root is 1, and the children of i are 2i and 2i + 1. Leaf j is node `bridges.len() + j`.
    pub(super) bridges: Vec<Bridge>,
    /// For each leaf, a bit for each point on its chain.
    pub(super) leaf_chains: Vec<u64>,
    /// The links of `NONE`, then those of each rank.
    links: Buffer<[Rank; 2]>,
    /// Tests and steps that the meter has not heard of yet.
    pub unmetered: Cell<usize>,
}

impl<'a> ChainTree<'a> {
    /// The tree of the sorted, distinct `points` that are not `gone`. A leaf spans `2^leaf_bits` ranks, at most 64.
    pub fn new(
        points: &'a [Point],
        side: Side,
        boundary: bool,
        leaf_bits: u32,
        gone: &RankSet,
        meter: &mut Meter,
    ) -> Result<Self> {
        let leaves = points.len().div_ceil(1 << leaf_bits).next_power_of_two();
        let mut tree = Self {
            points,
            turn: if side == Side::Lower { Ordering::Greater } else { Ordering::Less },
            boundary,
            leaf_bits,
            bridges: memory::filled(leaves, Bridge { ends: [NONE; 2], hidden: [NONE; 2] })?,
            leaf_chains: memory::zeroed(leaves)?,
            links: Buffer::zeroed(points.len() + 1)?,
            unmetered: Cell::new(0),
        };
        tree.build(1, gone, meter)?;
        Ok(tree)
    }

    /// Returns the ends of `node`'s chain.
    fn build(&mut self, node: usize, gone: &RankSet, meter: &mut Meter) -> Result<[Rank; 2]> {
        if let Some(leaf) = node.checked_sub(self.bridges.len()) {
            self.scan(leaf, gone, [NONE; 2]);
            meter.spend_scalar(self.unmetered.take())?;
            return Ok([self.neighbour(NONE, RIGHT), self.neighbour(NONE, LEFT)]);
        }
        let [first, left] = self.build(2 * node, gone, meter)?;
        let [right, last] = self.build(2 * node + 1, gone, meter)?;
        self.bridges[node].ends = self.bridge_from([left, right], [first, last]);
        self.close(node);
        Ok([if first == NONE { right } else { first }, if last == NONE { left } else { last }])
    }

    /// The next point on one `hand` of a point of the root's chain, or `NONE`.
    #[inline(always)]
    pub fn neighbour(&self, rank: Rank, hand: usize) -> Rank {
        self.links[rank.wrapping_add(1) as usize][hand]
    }

    /// Starts to load what removing `rank` will read first.
    #[inline]
    pub fn prefetch(&self, rank: Rank) {
        let leaf = (rank >> self.leaf_bits) as usize;
        let ranks = self.first_rank(leaf) as usize..(leaf + 1) << self.leaf_bits;
        memory::prefetch(&self.leaf_chains, leaf);
        (1..6).for_each(|above| memory::prefetch(&self.bridges, (self.bridges.len() + leaf) >> above));
        ranks.clone().step_by(4).for_each(|at| memory::prefetch(self.points, at));
        ranks.step_by(8).for_each(|at| memory::prefetch(&self.links, at));
    }

    /// Takes `rank`, which is `gone`, off every chain that it is on.
    pub fn remove(&mut self, rank: Rank, gone: &RankSet) {
        let leaf = (rank >> self.leaf_bits) as usize;
        let bit = 1 << (rank - self.first_rank(leaf));
        if self.leaf_chains[leaf] & bit == 0 {
            return;
        }
        let mut node = self.bridges.len() + leaf;
        let height = node.ilog2();
        self.count(height as usize);
        (1..=height).rev().for_each(|above| self.open(node >> above));

        // The point's neighbours on the chain of `node`, which stay on it.
        let (mut before, mut after) = (self.neighbour(rank, LEFT), self.neighbour(rank, RIGHT));
        self.leaf_chains[leaf] &= !bit;
        self.scan(leaf, gone, [before, after]);
        while node > 1 {
            node /= 2;
            let [left, right] = self.bridges[node].ends;
            if (left == rank) | (right == rank) {
                before = select_unpredictable(left == rank, before, left);
                after = select_unpredictable(right == rank, after, right);
                // If the point was the first of its chain, or the last, the scan has found the one that is now.
                let first = if left == rank && before == NONE { self.neighbour(NONE, RIGHT) } else { before };
                let last = if right == rank && after == NONE { self.neighbour(NONE, LEFT) } else { after };
                self.bridges[node].ends = self.bridge_from([first, last], [first, last]);
            }
            self.close(node);
        }
    }

    /// Among the points of the smallest node that spans `ranks`, a corner that is farthest to the right of the line
    /// from `from` to `to`. This must be the chain that faces that way.
    pub fn farthest(&self, from: Point, to: Point, ranks: [Rank; 2]) -> Option<Rank> {
        let gains = |left, right| cross_sign(from, to, self.point(left), self.point(right)).is_lt();
        let [first, last] = ranks.map(|rank| self.bridges.len() + (rank >> self.leaf_bits) as usize);
        let height = usize::BITS - (first ^ last).leading_zeros();
        let mut node = first >> height;
        for _ in 0..height {
            let [left, right] = self.bridges[node].ends;
            node = 2 * node + usize::from(left == NONE || (right != NONE && gains(left, right)));
        }
        let leaf = node - self.bridges.len();
        let chain = set_bits(self.leaf_chains[leaf]).map(|bit| self.first_rank(leaf) + bit);
        let found = chain.reduce(|best, next| if gains(best, next) { next } else { best });
        self.count((height + self.leaf_chains[leaf].count_ones()) as usize);
        found
    }

    #[inline(always)]
    fn point(&self, rank: Rank) -> Point {
        self.points[rank as usize]
    }

    #[inline(always)]
    fn first_rank(&self, leaf: usize) -> Rank {
        (leaf << self.leaf_bits) as Rank
    }

    /// Sets a link, and returns what it was.
    #[inline(always)]
    fn relink(&mut self, rank: Rank, hand: usize, to: Rank) -> Rank {
        std::mem::replace(&mut self.links[rank.wrapping_add(1) as usize][hand], to)
    }

    #[inline(always)]
    pub(super) fn open(&mut self, node: usize) {
        let Bridge { ends: [left, right], hidden } = self.bridges[node];
        // Closing the bridges again will read these.
        for rank in [left, right, hidden[LEFT], hidden[RIGHT]] {
            memory::prefetch(self.points, rank as usize);
        }
        for rank in hidden {
            memory::prefetch(&self.links, rank.wrapping_add(1) as usize);
        }
        self.relink(left, RIGHT, hidden[LEFT]);
        self.relink(right, LEFT, hidden[RIGHT]);
    }

    #[inline(always)]
    pub(super) fn close(&mut self, node: usize) {
        let [left, right] = self.bridges[node].ends;
        self.bridges[node].hidden = [self.relink(left, RIGHT, right), self.relink(right, LEFT, left)];
    }

    #[inline(always)]
    fn count(&self, operations: usize) {
        self.unmetered.set(self.unmetered.get() + operations);
    }

    /// Whether the chord from `a` to `c` keeps `b` off the chain.
    #[inline(always)]
    fn hides(&self, a: Rank, b: Rank, c: Rank) -> bool {
        self.count(1);
        let turn = orient(self.point(a), self.point(b), self.point(c));
        turn != self.turn && !(turn.is_eq() && self.boundary)
    }

    /// Fills the gap between two points of a leaf's chain, by a monotone scan of the points there that are not `gone`.
    fn scan(&mut self, leaf: usize, gone: &RankSet, [left, right]: [Rank; 2]) {
        let base = self.first_rank(leaf);
        let start = if left == NONE { base } else { left + 1 } as usize;
        let end = if right == NONE { self.points.len().min((leaf + 1) << self.leaf_bits) } else { right as usize };
        let mut waiting = if start < end { gone.absent_bits(start..end) << (start as Rank - base) } else { 0 };
        if right != NONE {
            waiting |= 1 << (right - base);
        }
        // The stack stands on `left`, but `NONE` hides nothing.
        let (mut stack, mut len, floor) = ([left; 65], 1, usize::from(left == NONE));
        for rank in set_bits(waiting).map(|bit| base + bit) {
            len = floor + pop_hidden(&stack[floor..len], |a, b| self.hides(a, b, rank)) + 1;
            stack[len - 1] = rank;
        }
        let mut last = left;
        for &rank in &stack[1..len] {
            self.leaf_chains[leaf] |= 1 << (rank - base);
            self.relink(last, RIGHT, rank);
            self.relink(rank, LEFT, last);
            last = rank;
        }
        if right == NONE {
            self.relink(last, RIGHT, NONE);
            self.relink(NONE, LEFT, last);
        }
    }

    /// The bridge between two chains, from a point on each to start from. Its ends lie at or within the `limits`.
    #[inline(always)]
    fn bridge_from(&self, [left, right]: [Rank; 2], limits: [Rank; 2]) -> [Rank; 2] {
        if left == NONE || right == NONE {
            return [self.end_of_chain(left, RIGHT), self.end_of_chain(right, LEFT)];
        }
        find_bridge(
            [left, right],
            |end, hand| Some(self.neighbour(end, LEFT + RIGHT - hand)).filter(|&next| next != NONE),
            |end, hand| (end != limits[hand]).then(|| self.neighbour(end, hand)),
            |a, b, c| self.hides(a, b, c),
        )
    }

    fn end_of_chain(&self, mut rank: Rank, hand: usize) -> Rank {
        while rank != NONE && self.neighbour(rank, hand) != NONE {
            rank = self.neighbour(rank, hand);
            self.count(1);
        }
        rank
    }
}
