//! The paper's own construction: `insert`, and the plane-sweep `buildTree`.
//!
//! It gives the same tree as `HullTree::build`, but needs a sort by y and takes every point down through the root. So
//! it serves as the test oracle.

use super::arena::{END, Subchain};
use super::tree::{HullTree, NodeId};
use crate::error::Result;
use crate::geometry::{Point, Rank, Side};
use crate::input::options::Options;

impl<'a> HullTree<'a> {
    /// `buildTree`: inserts the points from the lowest to the highest.
    pub(super) fn build_by_sweep(points: &'a [Point], side: Side, options: &'a Options) -> Result<Self> {
        let mut tree = Self::empty(points, side, options)?;
        let mut ranks: Vec<Rank> = (0..points.len() as Rank).collect();
        ranks.sort_by(|&a, &b| tree.point(a).y.partial_cmp(&tree.point(b).y).expect("finite points"));
        for rank in ranks {
            let vertex = tree.arena.add(tree.point(rank), rank)?;
            tree.insert(NodeId::ROOT, Subchain { first: vertex, last: vertex });
        }
        Ok(tree)
    }

    /// `insert`: joins a chain that nothing under `node` hides to `node`'s chain, and hands down what it hides there.
    fn insert(&mut self, node: NodeId, chain: Subchain) {
        let (left, right) = (self.right_tangent(node, chain.first), self.left_tangent(node, chain.last));
        let hidden = std::iter::successors(Some(self.after(node, left)), |&at| (at != END).then(|| self.next(at)));
        let hidden: Vec<_> = hidden.take_while(|&vertex| vertex != right).collect();
        self.link(node, left, chain.first);
        self.link(node, chain.last, right);
        self.nodes[node.0].cursor = left;

        if let Some(leaf) = self.leaf(node) {
            hidden
                .iter()
                .for_each(|&vertex| self.pools[leaf] |= 1 << (self.arena.rank(vertex) - self.first_rank(node)));
            return;
        }
        let middle = self.first_rank(node.children()[1]);
        let (for_left, for_right) = hidden.split_at(hidden.partition_point(|&vertex| self.arena.rank(vertex) < middle));
        for (child, part) in node.children().into_iter().zip([for_left, for_right]) {
            if let (Some(&first), Some(&last)) = (part.first(), part.last()) {
                self.insert(child, Subchain { first, last });
            }
        }
    }
}
