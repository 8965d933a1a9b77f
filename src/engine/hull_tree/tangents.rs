//! Searches along chains: the paper's `tangents`, `below` and `getBridge`.
//!
//! ```text
//!                   left tangent   bridge   right tangent
//!                          L_l .--q_l - - - - q_r--. R_r
//!   --a_l  -  -  -  -  -  -  /  -  -  \ -  -  - /  - \ -  -  a_r--    the roof
//!                      left child's chain     right child's chain
//! ```

use super::arena::{END, Handle, START, Subchain};
use super::tree::{Hole, HullTree, Node, NodeId};
use crate::engine::bridge::{LEFT, find_bridge};

/// A line of sight to a chain, from a point on its left or to one on its right.
#[derive(Clone, Copy)]
enum Sight {
    From(Handle),
    To(Handle),
}

impl HullTree<'_> {
    /// Half of `tangents`: the point of `node`'s chain that follows `from` on their common hull, or `END`.
    #[inline(always)]
    pub(super) fn left_tangent(&mut self, node: NodeId, from: Handle) -> Handle {
        if from == START {
            return self.nodes[node.0].head;
        }
        self.seek(node, Sight::From(from))
    }

    /// The other half: the point of `node`'s chain that comes before `to` on their common hull, or `START`.
    #[inline(always)]
    pub(super) fn right_tangent(&mut self, node: NodeId, to: Handle) -> Handle {
        if to == END {
            return self.nodes[node.0].tail;
        }
        let found = self.seek(node, Sight::To(to));
        self.before(node, found)
    }

    /// `below`: whether a child's whole chain stays under the roof, given its tangent from either end of the hole.
    #[inline(always)]
    pub(super) fn below(&self, tangent: Handle, hole: Hole) -> bool {
        let is_in_hole = self.arena.is_before(hole.left, tangent) && self.arena.is_before(tangent, hole.right);
        !is_in_hole || self.hides(hole.left, tangent, hole.right)
    }

    /// `getBridge`: the last point that rises from the left child and the first that rises from the right child, given
    /// their tangents. A side that gives none ends as the hole's end.
    #[inline(always)]
    pub(super) fn get_bridge(&self, hole: Hole, left_tangent: Handle, right_tangent: Handle) -> [Handle; 2] {
        let (tangents, ends) = ([left_tangent, right_tangent], [hole.left, hole.right]);
        // The hole's end stands in for the part of the chain beyond the tangent.
        let outwards = |end, hand: usize| {
            (end != ends[hand]).then(|| if end == tangents[hand] { ends[hand] } else { self.outwards(end, hand) })
        };
        let inwards = |end, hand| {
            let (next, sentinel) = if hand == LEFT { (self.next(end), END) } else { (self.previous(end), START) };
            (next != sentinel).then_some(next)
        };
        find_bridge(tangents, inwards, outwards, |a, b, c| self.hides(a, b, c))
    }

    /// What rises from each child into a node that has never had a chain. This bridge is found from the inside, so the
    /// points that rise, which may be nearly all, cost nothing.
    pub(super) fn merge_children(&self, node: NodeId) -> [Option<Subchain>; 2] {
        let [left_child, right_child] = node.children().map(|child| self.nodes[child.0]);
        let [mut left, mut right] = [left_child.tail, right_child.head];
        if left != START && right != END {
            let outwards = |end, hand| Some(self.outwards(end, hand));
            [left, right] = find_bridge([left, right], |_, _| None, outwards, |a, b, c| self.hides(a, b, c));
        }
        let from_left = (left != START).then_some(Subchain { first: left_child.head, last: left });
        [from_left, (right != END).then_some(Subchain { first: right, last: right_child.tail })]
    }

    /// The last point of a chain that shows between `vertex`, which is on it, and `target` on its right.
    #[inline(always)]
    pub(super) fn last_seen_from(&self, target: Handle, mut vertex: Handle) -> Handle {
        while self.arena.is_before(self.next(vertex), target) && !self.hides(vertex, self.next(vertex), target) {
            vertex = self.next(vertex);
        }
        vertex
    }

    /// The same, mirrored.
    #[inline(always)]
    pub(super) fn first_seen_from(&self, target: Handle, mut vertex: Handle) -> Handle {
        while self.arena.is_before(target, self.previous(vertex)) && !self.hides(target, self.previous(vertex), vertex)
        {
            vertex = self.previous(vertex);
        }
        vertex
    }

    #[inline(always)]
    fn outwards(&self, end: Handle, hand: usize) -> Handle {
        if hand == LEFT { self.previous(end) } else { self.next(end) }
    }

    /// Whether `vertex` is before the tangent from the left, or is no further than the tangent from the right.
    #[inline(always)]
    fn is_early(&self, sight: Sight, vertex: Handle) -> bool {
        match sight {
            Sight::From(from) => !self.arena.is_before(from, vertex) || self.hides(from, vertex, self.next(vertex)),
            Sight::To(to) => self.arena.is_before(vertex, to) && !self.hides(self.previous(vertex), vertex, to),
        }
    }

    /// The first point of `node`'s chain that is not early, or `END`.
    ///
    /// The search walks from where the last one stopped, which is usually near. These are the only steps that no rising
    /// point pays for, so they cost the tree its patience.
    #[inline(always)]
    fn seek(&mut self, node: NodeId, sight: Sight) -> Handle {
        let Node { head, cursor, .. } = self.nodes[node.0];
        let (mut vertex, mut steps) = (if cursor == START { head } else { cursor }, 0);
        while vertex != END && self.is_early(sight, vertex) {
            (vertex, steps) = (self.next(vertex), steps + 1);
        }
        if steps == 0 {
            let mut previous = self.before(node, vertex);
            while previous != START && !self.is_early(sight, previous) {
                (vertex, previous, steps) = (previous, self.previous(previous), steps + 1);
            }
        }
        self.count(steps as usize);
        self.patience -= steps;
        self.nodes[node.0].cursor = vertex;
        vertex
    }
}
