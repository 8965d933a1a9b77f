use super::tree::{ChainTree, NONE};
use crate::base::meter::Meter;
use crate::base::rank_set::{RankSet, set_bits};
use crate::engine::bridge::{LEFT, RIGHT};
use crate::engine::testing::{chain_by_oracle, sorted_case};
use crate::geometry::{Rank, Side};
use crate::support::rng::Rng;

/// Checks that the links and the bridge of `node`, and of all nodes under it, are those of the chain of the `held`
/// ranks there. The bridges above it must be open.
fn check(tree: &mut ChainTree, node: usize, leaf_bits: u32, held: &[Rank], chain_of: &impl Fn(&[Rank]) -> Vec<Rank>) {
    let (chain, leaves) = (chain_of(held), tree.bridges.len());
    for three in [&[NONE], &chain[..], &[NONE]].concat().windows(3) {
        assert_eq!([LEFT, RIGHT].map(|hand| tree.neighbour(three[1], hand)), [three[0], three[2]], "links");
    }
    if let Some(leaf) = node.checked_sub(leaves) {
        return assert!(
            set_bits(tree.leaf_chains[leaf]).map(|bit| (leaf << leaf_bits) as Rank + bit).eq(chain),
            "bits"
        );
    }
    let middle = (((2 * node + 1) << (leaves.ilog2() - node.ilog2() - 1)) - leaves) << leaf_bits;
    let split = |ranks: &[Rank]| ranks.partition_point(|&rank| (rank as usize) < middle);
    let ((on_left, on_right), (left, right)) = (chain.split_at(split(&chain)), held.split_at(split(held)));
    assert_eq!(tree.bridges[node].ends, [on_left.last(), on_right.first()].map(|end| *end.unwrap_or(&NONE)), "bridge");
    tree.open(node);
    check(tree, 2 * node, leaf_bits, left, chain_of);
    check(tree, 2 * node + 1, leaf_bits, right, chain_of);
    tree.close(node);
}

#[test]
fn invariants_hold_whatever_is_removed() {
    for mut rng in (0..400).map(Rng) {
        let ((points, options), side) = (sorted_case(&mut rng), rng.pick(&Side::BOTH));
        let (boundary, leaf_bits) = (options.boundary(), options.tuning.chain_leaf_bits);
        let chain_of = |ranks: &[Rank]| chain_by_oracle(ranks, |rank| points[rank as usize], side, boundary);
        let (mut gone, mut held) = (RankSet::new(points.len()).unwrap(), Vec::new());
        let share_gone = rng.pick(&[0.0, 0.3, 0.9]);
        (0..points.len() as Rank)
            .for_each(|rank| if rng.unit() < share_gone { gone.insert(rank) } else { held.push(rank) });
        let mut tree = ChainTree::new(&points, side, boundary, leaf_bits, &gone, &mut Meter::new(None, 0, 1)).unwrap();
        while !held.is_empty() {
            check(&mut tree, 1, leaf_bits, &held, &chain_of);
            // As with a layer, several points are gone before the first of them is removed.
            let choice = if rng.coin() { chain_of(&held) } else { held.clone() };
            let leaving: Vec<Rank> = (0..1 + rng.below(12)).map(|_| rng.pick(&choice)).collect();
            gone.extend(&leaving);
            leaving.iter().for_each(|&rank| tree.remove(rank, &gone));
            held.retain(|&rank| !gone.contains(rank));
        }
        check(&mut tree, 1, leaf_bits, &held, &chain_of);
    }
}
