//! Taking points out of a tree: the paper's `delete` and `extractHull`. Building a tree takes the same repairs.
//!
//! A deletion leaves a *hole* in the root's chain. A *repair* fills it with subchains that *rise* from the two
//! children, which leaves holes in their chains in turn. Any repair may give up, after which the tree is of no use.

use super::arena::{END, START, Subchain};
use super::prefetch::BATCH;
use super::tree::{Hole, HullTree, NodeId};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::engine::ledger::Ledger;
use crate::error::{Attempt, Stop};
use crate::geometry::{Point, Rank, Side};
use crate::input::options::Options;

/// Deleting this many points at once leaves enough holes on each level to fetch together.
const WIDE: usize = 8;

impl<'a> HullTree<'a> {
    /// The tree of the live points, built as a heap is: each node takes its chain from its children, which are then
    /// repaired.
    pub(super) fn build(
        points: &'a [Point],
        side: Side,
        options: &'a Options,
        ledger: &Ledger,
        meter: &mut Meter,
    ) -> Attempt<Self> {
        let mut tree = Self::empty(points, side, options)?;
        tree.build_node(NodeId::ROOT, ledger, meter)?;
        Ok(tree)
    }

    fn build_node(&mut self, node: NodeId, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        if self.first_rank(node) as usize >= self.points.len() {
            return Ok(());
        }
        if let Some(leaf) = self.leaf(node) {
            self.pools[leaf] = u64::MAX >> (64 - self.ranks_under(node, Hole::EVERYTHING).len());
            return self.repair(node, Hole::EVERYTHING, ledger, meter);
        }
        node.children().into_iter().try_for_each(|child| self.build_node(child, ledger, meter))?;
        let holes = self.lift(node, Hole::EVERYTHING, self.merge_children(node));
        for (child, hole) in node.children().into_iter().zip(holes) {
            hole.map_or(Ok(()), |hole| self.repair(child, hole, ledger, meter))?;
        }
        Ok(())
    }

    /// `extractHull`: fills `ranks` with the hull chain of the live points.
    ///
    /// A peeled point stays in each tree until it shows on the root chain, and is deleted here. That goes for the
    /// points of the last layer, and also for those that the other tree peeled. Merely skipping these, as the published
    /// merge does, would lose the live points that they hide.
    pub(super) fn extract_hull(&mut self, ranks: &mut Vec<Rank>, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        ranks.clear();
        let is_peeled = |tree: &Self, vertex| ledger.is_peeled(tree.arena.rank(vertex));
        let mut kept = START;
        loop {
            let first = self.after(NodeId::ROOT, kept);
            if first == END {
                return Ok(());
            }
            if is_peeled(self, first) {
                let (mut last, mut len) = (first, 1);
                while self.next(last) != END && is_peeled(self, self.next(last)) {
                    (last, len) = (self.next(last), len + 1);
                }
                self.delete(Subchain { first, last }, len, ledger, meter)?;
            } else {
                memory::push(ranks, self.arena.rank(first))?;
                kept = first;
            }
        }
    }

    /// Removes a subchain of `len` points of the root chain from the tree.
    pub(super) fn delete(&mut self, subchain: Subchain, len: usize, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        let hole = self.cut(NodeId::ROOT, subchain);
        self.arena.remove(subchain.first, subchain.last);
        if len < WIDE {
            self.repair(NodeId::ROOT, hole, ledger, meter)
        } else {
            self.repair_by_levels(hole, ledger, meter)
        }
    }

    /// `delete`: fills a hole in `node`'s chain from its children's chains, and then the holes that this leaves in
    /// those.
    fn repair(&mut self, mut node: NodeId, mut hole: Hole, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        loop {
            let [left_child, right_child] = node.children();
            (node, hole) = match self.refill(node, hole, ledger)? {
                [None, None] => return Ok(meter.spend_scalar(self.unmetered.take())?),
                [Some(left), None] => (left_child, left),
                [None, Some(right)] => (right_child, right),
                [Some(left), Some(right)] => {
                    self.repair(left_child, left, ledger, meter)?;
                    (right_child, right)
                }
            };
        }
    }

    /// The same repairs for a wide hole in the root, a level at a time, so that their cache misses overlap.
    fn repair_by_levels(&mut self, hole: Hole, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        let [mut level, mut next_level] = std::mem::take(&mut self.pending);
        memory::push(&mut level, (NodeId::ROOT, hole))?;
        while !level.is_empty() {
            memory::reserve(&mut next_level, 2 * level.len())?;
            for batch in level.chunks(BATCH) {
                self.prefetch(batch);
                for &(node, hole) in batch {
                    for (child, hole) in node.children().into_iter().zip(self.refill(node, hole, ledger)?) {
                        next_level.extend(hole.map(|hole| (child, hole)));
                    }
                }
                meter.spend_scalar(self.unmetered.take())?;
            }
            level.clear();
            std::mem::swap(&mut level, &mut next_level);
        }
        self.pending = [level, next_level];
        Ok(())
    }

    /// Lifts what belongs in the hole, and returns the holes that this leaves in the children.
    #[inline(always)]
    fn refill(&mut self, node: NodeId, hole: Hole, ledger: &Ledger) -> Attempt<[Option<Hole>; 2]> {
        if self.patience < 0 {
            return Err(Stop::GaveUp);
        }
        if let Some(leaf) = self.leaf(node) {
            self.refill_leaf(node, leaf, hole, ledger)?;
            return Ok([None, None]);
        }
        let risers = self.risers(node, hole);
        Ok(self.lift(node, hole, risers))
    }

    /// Moves a subchain of each child's chain, or none, into the hole.
    #[inline(always)]
    fn lift(&mut self, node: NodeId, hole: Hole, risers: [Option<Subchain>; 2]) -> [Option<Hole>; 2] {
        self.patience += self.tuning.cursor_patience;
        let (mut holes, mut last) = ([None, None], hole.left);
        for (hand, child) in node.children().into_iter().enumerate() {
            if let Some(subchain) = risers[hand] {
                holes[hand] = Some(self.cut(child, subchain));
                self.link(node, last, subchain.first);
                last = subchain.last;
            }
        }
        self.link(node, last, hole.right);
        holes
    }

    /// The four cases of `delete`: what rises from the left child, and from the right.
    #[inline(always)]
    fn risers(&mut self, node: NodeId, hole: Hole) -> [Option<Subchain>; 2] {
        let [left_child, right_child] = node.children();
        let (middle, ranks) = (self.first_rank(right_child), self.arena.ranks_between(hole.left, hole.right));
        let first = if ranks.start < middle { self.left_tangent(left_child, hole.left) } else { END };
        let last = if ranks.end > middle { self.right_tangent(right_child, hole.right) } else { START };
        match (self.below(first, hole), self.below(last, hole)) {
            (true, true) => [None, None],
            (true, false) => [None, Some(Subchain { first: self.first_seen_from(hole.left, last), last })],
            (false, true) => [Some(Subchain { first, last: self.last_seen_from(hole.right, first) }), None],
            (false, false) => {
                let [left, right] = self.get_bridge(hole, first, last);
                let from_left = (left != hole.left).then_some(Subchain { first, last: left });
                [from_left, (right != hole.right).then_some(Subchain { first: right, last })]
            }
        }
    }
}
