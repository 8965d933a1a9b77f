//! One side's tree: its nodes, and the chains that they hold.
//!
//! The lower side's tree mirrors the points, so both keep upper chains. A node spans a range of ranks. It holds, as a
//! linked chain, the upper hull of the points in that range that no ancestor holds. The points that a leaf's chain
//! hides wait in the leaf's *pool*.
//!
//! ```text
//!         o-------o---------------o-------o          the root's chain
//!            o--o    o--o   |  o---o---o             its children's chains
//!          o-o  | o-o--o    | o--o |  o-o            the leaves' chains
//!          . .  |  . . .    |  ..  | . . .           and their pools
//! ```

use super::arena::{Arena, END, Handle, START, Subchain};
use crate::base::memory;
use crate::base::tuning::Tuning;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side};
use crate::input::options::Options;
use std::cell::Cell;
use std::ops::Range;

/// A node's number. The root is 1, and the children of i are 2i and 2i + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeId(pub usize);

impl NodeId {
    pub const ROOT: Self = Self(1);

    pub fn children(self) -> [Self; 2] {
        [Self(2 * self.0), Self(2 * self.0 + 1)]
    }
}

/// A chain's ends, and where its last search stopped.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub head: Handle,
    pub tail: Handle,
    /// On the chain, or on a sentinel.
    pub cursor: Handle,
    /// The first rank that the node spans. It may be past the last point.
    pub first: Rank,
}

/// A gap in a chain, between the paper's a_l and a_r. The segment that joins them is the roof.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hole {
    pub left: Handle,
    pub right: Handle,
}

impl Hole {
    pub const EVERYTHING: Self = Self { left: START, right: END };
}

pub(super) struct HullTree<'a> {
    pub points: &'a [Point],
    /// What y is multiplied by.
    mirror: f64,
    pub boundary: bool,
    pub tuning: &'a Tuning,
    pub arena: Arena,
    pub nodes: Vec<Node>,
    /// A bit for each of a leaf's points that is in its pool.
    pub pools: Vec<u64>,
    /// Room for the scan of one pool, after the left end of its hole.
    pub risers: [(Rank, Point); 65],
    /// Room for the holes of two levels. Empty between repairs.
    pub pending: [Vec<(NodeId, Hole)>; 2],
    /// Tests and steps that the meter has not heard of yet.
    pub unmetered: Cell<usize>,
    /// Steps that cursors may still take before the tree gives up.
    pub patience: i64,
}

impl<'a> HullTree<'a> {
    /// A tree with no point in any chain or pool.
    pub fn empty(points: &'a [Point], side: Side, options: &'a Options) -> Result<Self> {
        let (len, tuning) = (points.len(), &options.tuning);
        let leaves = len.div_ceil(1 << tuning.leaf_bits).next_power_of_two();
        let mut nodes = memory::filled(2 * leaves, Node { head: END, tail: START, cursor: START, first: 0 })?;
        for node in (1..2 * leaves).rev() {
            nodes[node].first = match node.checked_sub(leaves) {
                Some(leaf) => (leaf << tuning.leaf_bits) as Rank,
                None => nodes[2 * node].first,
            };
        }
        Ok(Self {
            points,
            mirror: if side == Side::Lower { -1.0 } else { 1.0 },
            boundary: options.boundary(),
            tuning,
            // A little more than one side of a circle needs. Pages that stay unused cost nothing.
            arena: Arena::new(len / 8 * 5)?,
            nodes,
            pools: memory::zeroed(leaves)?,
            risers: [(0, Point::ORIGIN); 65],
            pending: Default::default(),
            unmetered: Cell::new(0),
            patience: tuning.patience_at_first.unwrap_or(tuning.cursor_patience * len as i64),
        })
    }

    #[inline(always)]
    pub fn point(&self, rank: Rank) -> Point {
        let Point { x, y } = self.points[rank as usize];
        Point { x, y: y * self.mirror }
    }

    /// Whether `a` and `c`, which may be sentinels, keep the point `b` between them off the hull.
    #[inline(always)]
    pub fn hides(&self, a: Handle, b: Handle, c: Handle) -> bool {
        self.count(1);
        (a != START) & (c != END)
            && Side::Upper.hides(self.arena[a].point, self.arena[b].point, self.arena[c].point, self.boundary)
    }

    #[inline(always)]
    pub fn count(&self, operations: usize) {
        self.unmetered.set(self.unmetered.get() + operations);
    }

    /// Which leaf `node` is, if it is one.
    #[inline(always)]
    pub fn leaf(&self, node: NodeId) -> Option<usize> {
        node.0.checked_sub(self.pools.len())
    }

    #[inline(always)]
    pub fn first_rank(&self, node: NodeId) -> Rank {
        self.nodes[node.0].first
    }

    /// The ranks of a leaf's points that lie in a hole.
    #[inline(always)]
    pub fn ranks_under(&self, leaf: NodeId, hole: Hole) -> Range<Rank> {
        let (first, between) = (self.first_rank(leaf), self.arena.ranks_between(hole.left, hole.right));
        let end = (first as usize + (1 << self.tuning.leaf_bits)).min(self.points.len()) as Rank;
        first.max(between.start)..end.min(between.end)
    }

    #[inline(always)]
    pub fn previous(&self, vertex: Handle) -> Handle {
        self.arena[vertex].previous
    }

    #[inline(always)]
    pub fn next(&self, vertex: Handle) -> Handle {
        self.arena[vertex].next
    }

    /// As `previous`, and `vertex` may be `END`.
    #[inline(always)]
    pub fn before(&self, node: NodeId, vertex: Handle) -> Handle {
        if vertex == END { self.nodes[node.0].tail } else { self.previous(vertex) }
    }

    /// As `next`, and `vertex` may be `START`.
    #[inline(always)]
    pub fn after(&self, node: NodeId, vertex: Handle) -> Handle {
        if vertex == START { self.nodes[node.0].head } else { self.next(vertex) }
    }

    /// Makes `right` follow `left` in `node`'s chain.
    #[inline(always)]
    pub fn link(&mut self, node: NodeId, left: Handle, right: Handle) {
        let node = &mut self.nodes[node.0];
        (self.arena[left].next, self.arena[right].previous) = (right, left);
        node.head = if left == START { right } else { node.head };
        node.tail = if right == END { left } else { node.tail };
    }

    /// Takes a subchain out of `node`'s care, and returns the hole that must now be filled.
    #[inline(always)]
    pub fn cut(&mut self, node: NodeId, subchain: Subchain) -> Hole {
        let hole = Hole { left: self.previous(subchain.first), right: self.next(subchain.last) };
        // A left child is searched from the left, and a right child from the right.
        self.nodes[node.0].cursor = if node.0.is_multiple_of(2) { hole.left } else { hole.right };
        hole
    }
}
