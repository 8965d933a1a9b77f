//! The engine of last resort, which gives the whole its O(n log n) bound. Paring uses its tree too.
//!
//! It removes a layer one point at a time, and so is slower than the hull tree on most inputs. But it never searches,
//! and no order of removals can make it do more than O(n log n) work.

#[cfg(test)]
mod tests;
mod tree;

use crate::base::memory;
use crate::base::meter::Meter;
use crate::engine::bridge::RIGHT;
use crate::engine::ledger::Ledger;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side};
use crate::input::options::Options;
pub(crate) use tree::{ChainTree, NONE};

/// Peels the sorted, distinct `points` that are still live until the ledger is finished.
pub(super) fn peel(points: &[Point], options: &Options, ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
    let leaf_bits = options.tuning.chain_leaf_bits;
    let mut build = |side| ChainTree::new(points, side, options.boundary(), leaf_bits, ledger.peeled(), meter);
    let mut trees = [build(Side::Lower)?, build(Side::Upper)?];
    let mut chains: [Vec<Rank>; 2] = Default::default();
    while !ledger.is_finished() {
        for (tree, chain) in trees.iter().zip(&mut chains) {
            chain.clear();
            let mut rank = ledger.live_span().start;
            while rank != NONE {
                memory::push(chain, rank)?;
                rank = tree.neighbour(rank, RIGHT);
            }
        }
        ledger.record(&chains[0], &chains[1], meter)?;
        for &rank in chains.iter().flatten().filter(|&&rank| ledger.is_peeled(rank)) {
            for tree in &mut trees {
                tree.remove(rank, ledger.peeled());
                meter.spend_scalar(tree.unmetered.take())?;
            }
        }
    }
    Ok(())
}
