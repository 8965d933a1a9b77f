//! A leaf's pool: the points that no chain holds, as a bit for each rank that the leaf spans.

use super::arena::{END, START};
use super::tree::{Hole, HullTree, NodeId};
use crate::base::rank_set::set_bits;
use crate::engine::ledger::Ledger;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side, pop_hidden};

/// Scattered points seldom have more peaks than this, and columns of equal x do.
const MANY_PEAKS: u32 = 8;

impl HullTree<'_> {
    /// Fills a hole in a leaf's chain by a monotone scan of its pool. Peeled points never rise.
    #[inline(never)]
    pub(super) fn refill_leaf(&mut self, node: NodeId, leaf: usize, hole: Hole, ledger: &Ledger) -> Result<()> {
        let (left, right) = (self.arena[hole.left], self.arena[hole.right]);
        let len = self.gather(node, leaf, hole, ledger);
        let mut peaks = peaks(&self.risers[1..=len], left.point.y, right.point.y);
        if !self.boundary && peaks.count_ones() > MANY_PEAKS {
            peaks &= !within_columns(&self.risers[1..=len]);
        }

        // The stack grows over the points already read. It stands on the hole's left end, but `START` hides nothing.
        let (stack, boundary) = (&mut self.risers, self.boundary);
        let (mut height, floor) = (1, usize::from(hole.left == START));
        let unhidden = |stack: &[(Rank, Point)], next| {
            floor + pop_hidden(&stack[floor..], |a, b| Side::Upper.hides(a.1, b.1, next, boundary))
        };
        stack[0].1 = left.point;
        for peak in set_bits(peaks) {
            let riser = stack[peak as usize + 1];
            height = unhidden(&stack[..height], riser.1) + 1;
            stack[height - 1] = riser;
        }
        if hole.right != END {
            height = unhidden(&stack[..height], right.point);
        }

        let mut last = hole.left;
        for at in 1..height {
            let (rank, point) = self.risers[at];
            self.pools[leaf] &= !(1 << (rank - self.first_rank(node)));
            let vertex = self.arena.add(point, rank)?;
            self.link(node, last, vertex);
            last = vertex;
        }
        self.link(node, last, hole.right);
        Ok(())
    }

    /// Copies the pool's live points under a hole to `risers[1..]`, and returns how many there are.
    #[inline(always)]
    fn gather(&mut self, node: NodeId, leaf: usize, hole: Hole, ledger: &Ledger) -> usize {
        let (base, ranks) = (self.first_rank(node), self.ranks_under(node, hole));
        if ranks.is_empty() {
            return 0;
        }
        let live = ledger.peeled().absent_bits(ranks.start as usize..ranks.end as usize) << (ranks.start - base);
        let mut len = 0;
        for rank in set_bits(self.pools[leaf] & live).map(|bit| base + bit) {
            len += 1;
            self.risers[len] = (rank, self.point(rank));
        }
        self.count(len);
        len
    }
}

/// A bit for each of `points` that does not have a higher one on both sides, given the heights beyond their ends. No
/// other can be on the chain, and finding these takes no branch.
#[inline(always)]
fn peaks(points: &[(Rank, Point)], mut left: f64, mut right: f64) -> u64 {
    let (mut from_left, mut from_right) = (0, 0);
    for (at, (forwards, backwards)) in points.iter().zip(points.iter().rev()).enumerate() {
        from_left |= u64::from(forwards.1.y >= left) << at;
        from_right = from_right << 1 | u64::from(backwards.1.y >= right);
        left = if left > forwards.1.y { left } else { forwards.1.y };
        right = if right > backwards.1.y { right } else { backwards.1.y };
    }
    from_left | from_right
}

/// A bit for each of `points` that has the same x as both its neighbours, and so is no corner.
fn within_columns(points: &[(Rank, Point)]) -> u64 {
    points.windows(3).rev().fold(0, |bits, three| (bits | u64::from(three[0].1.x == three[2].1.x)) << 1)
}
