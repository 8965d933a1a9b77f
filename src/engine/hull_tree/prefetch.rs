//! Loading what a batch of repairs will read. Chains are linked, so one repair's cache misses come one after another.
//! Walking all the batch's chains together, a step at a time, lets them overlap.

use super::arena::{END, Handle, START};
use super::tree::{Hole, HullTree, NodeId};
use crate::base::memory;
use crate::geometry::POINTS_IN_CACHE_LINE;

/// The most repairs in a batch.
pub(super) const BATCH: usize = 32;
/// Most searches read no further than this from their cursor: towards the other child, and away from it.
const STEPS_INWARDS: usize = 4;
const STEPS_OUTWARDS: usize = 2;

impl HullTree<'_> {
    /// Starts to load what repairing these holes, all at one depth, will read first.
    pub(super) fn prefetch(&self, holes: &[(NodeId, Hole)]) {
        if self.leaf(holes[0].0).is_some() { self.prefetch_pools(holes) } else { self.prefetch_chains(holes) }
    }

    fn prefetch_pools(&self, holes: &[(NodeId, Hole)]) {
        for &(node, hole) in holes {
            memory::prefetch(&self.pools, node.0 - self.pools.len());
            let lines = self.ranks_under(node, hole).step_by(POINTS_IN_CACHE_LINE);
            lines.for_each(|rank| memory::prefetch(self.points, rank as usize));
        }
    }

    fn prefetch_chains(&self, holes: &[(NodeId, Hole)]) {
        holes.iter().for_each(|&(node, _)| memory::prefetch(&self.nodes, node.children()[0].0));
        let mut inwards = [[START; 2]; BATCH];
        for (starts, &(node, hole)) in inwards.iter_mut().zip(holes) {
            let [left, right] = node.children().map(|child| &self.nodes[child.0]);
            let from_head = (hole.left == START) | (left.cursor == START);
            let from_tail = (hole.right == END) | (right.cursor == END);
            starts[0] = if from_head { left.head } else { left.cursor };
            starts[1] = if from_tail { right.tail } else { right.cursor };
            starts.iter().for_each(|&vertex| self.arena.prefetch(vertex));
        }
        let mut outwards = inwards.map(|[left, right]| [right, left]);
        for step in 0..STEPS_INWARDS {
            self.step_and_prefetch(&mut inwards[..holes.len()]);
            if step < STEPS_OUTWARDS {
                self.step_and_prefetch(&mut outwards[..holes.len()]);
            }
        }
    }

    /// Moves the first of each pair to the right, and the second to the left. Past a sentinel they stray, harmlessly.
    #[inline(always)]
    fn step_and_prefetch(&self, pairs: &mut [[Handle; 2]]) {
        for pair in pairs {
            *pair = [self.next(pair[0]), self.previous(pair[1])];
            pair.iter().for_each(|&vertex| self.arena.prefetch(vertex));
        }
    }
}
