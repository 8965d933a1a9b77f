use super::arena::{END, Handle, START, Subchain};
use super::tree::{HullTree, NodeId};
use crate::Options;
use crate::base::meter::Meter;
use crate::engine::ledger::Ledger;
use crate::engine::testing::{chain_by_oracle, sorted_case};
use crate::geometry::{Point, Rank, Side};
use crate::support::rng::Rng;

impl HullTree<'_> {
    fn chain(&self, node: NodeId) -> Vec<Handle> {
        let vertices = std::iter::successors(Some(self.nodes[node.0].head), |&at| (at != END).then(|| self.next(at)));
        vertices.take_while(|&vertex| vertex != END).collect()
    }

    fn ranks(&self, node: NodeId) -> Vec<Rank> {
        self.chain(node).into_iter().map(|vertex| self.arena.rank(vertex)).collect()
    }

    /// Checks the invariants under `node`, and returns the ranks that are there.
    fn check(&self, node: NodeId, ledger: &Ledger) -> Vec<Rank> {
        let (chain, ranks, first) = (self.chain(node), self.ranks(node), self.first_rank(node));
        let last = first + (self.pools.len() << self.tuning.leaf_bits >> node.0.ilog2()) as Rank - 1;
        let linked = [&[START], &chain[..], &[END]].concat();
        assert!(linked.windows(2).all(|pair| self.before(node, pair[1]) == pair[0]), "links disagree");
        assert!(linked.contains(&self.nodes[node.0].cursor), "a cursor is astray");
        let mut held: Vec<Rank> = match self.leaf(node) {
            Some(leaf) => (0..64)
                .filter(|bit| self.pools[leaf] >> bit & 1 == 1)
                .map(|bit| first + bit)
                .filter(|&rank| !ledger.is_peeled(rank))
                .collect(),
            None => node.children().into_iter().flat_map(|child| self.check(child, ledger)).collect(),
        };
        held.extend(&ranks);
        held.sort_unstable();
        assert!(held.windows(2).all(|pair| pair[0] < pair[1]), "a point is in two places");
        assert!(held.iter().all(|rank| (first..=last).contains(rank)), "a point is outside its node");
        assert_eq!(ranks, self.upper_hull(&held), "the chain is not the hull");
        held
    }

    fn upper_hull(&self, ranks: &[Rank]) -> Vec<Rank> {
        chain_by_oracle(ranks, |rank| self.point(rank), Side::Upper, self.boundary)
    }
}

/// These tests are of a tree that never gives up.
fn for_each_case(cases: u64, test: impl Fn(&[Point], Side, &Options, &mut Rng)) {
    for mut rng in (0..cases).map(Rng) {
        let (points, mut options) = sorted_case(&mut rng);
        options.tuning.patience_at_first = Some(i64::MAX / 2);
        test(&points, rng.pick(&Side::BOTH), &options, &mut rng);
    }
}

fn build<'a>(points: &'a [Point], side: Side, options: &'a Options) -> (HullTree<'a>, Ledger, Meter<'a>) {
    let (ledger, mut meter) = (Ledger::new(points.len(), Default::default(), options).unwrap(), Meter::new(None, 0, 1));
    (HullTree::build(points, side, options, &ledger, &mut meter).unwrap(), ledger, meter)
}

#[test]
fn the_sweep_and_the_repairs_build_the_same_tree() {
    for_each_case(1500, |points, side, options, _| {
        let ((built, ledger, _), swept) =
            (build(points, side, options), HullTree::build_by_sweep(points, side, options).unwrap());
        assert_eq!(swept.check(NodeId::ROOT, &ledger).len(), points.len());
        assert_eq!(built.pools, swept.pools);
        assert!((1..built.nodes.len()).map(NodeId).all(|node| built.ranks(node) == swept.ranks(node)));
    });
}

#[test]
fn invariants_hold_after_every_deletion() {
    for_each_case(600, |points, side, options, rng| {
        let (mut tree, ledger, mut meter) = build(points, side, options);
        let mut left = points.len();
        while left > 0 {
            assert_eq!(tree.check(NodeId::ROOT, &ledger).len(), left);
            let chain = tree.chain(NodeId::ROOT);
            let first = if rng.coin() { 0 } else { rng.below(chain.len()) };
            let len = 1 + rng.below(chain.len() - first);
            // The length only chooses the order of the repairs, so both orders are tried.
            let subchain = Subchain { first: chain[first], last: chain[first + len - 1] };
            tree.delete(subchain, rng.pick(&[1, 1000]), &ledger, &mut meter).unwrap();
            left -= len;
        }
        assert!(tree.check(NodeId::ROOT, &ledger).is_empty());
    });
}

#[test]
fn extraction_gives_the_hull_of_the_live_points_whatever_was_peeled() {
    for_each_case(400, |points, side, options, rng| {
        let (mut tree, mut ledger, mut meter) = build(points, side, options);
        let mut ranks = Vec::new();
        while !ledger.is_finished() {
            tree.extract_hull(&mut ranks, &ledger, &mut meter).unwrap();
            tree.check(NodeId::ROOT, &ledger);
            let live: Vec<Rank> = (0..points.len() as Rank).filter(|&rank| !ledger.is_peeled(rank)).collect();
            assert_eq!(tree.upper_hull(&live), ranks);
            let victim = if rng.coin() { rng.pick(&ranks) } else { rng.pick(&live) };
            ledger.record(&[victim], &[victim], &mut meter).unwrap();
        }
    });
}
