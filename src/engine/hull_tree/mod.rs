//! Rufai and Richards' hull tree, the engine for inputs on which the sieve's bands do not pay.
//!
//! | In the paper | Here |
//! |---|---|
//! | the tree, its chains and cursors | `tree` |
//! | `tangents`, `below`, `getBridge` | `tangents` |
//! | `delete`, `extractHull` | `delete` |
//! | `insert`, `buildTree` | `sweep`, the test oracle for the faster build in `delete` |
//! | the merge of four quadrants | none: there is one tree for each side of the hull |
//!
//! `docs/algorithm.md` says where and why we depart from the paper.

mod arena;
mod delete;
mod pool;
mod prefetch;
#[cfg(test)]
mod sweep;
mod tangents;
#[cfg(test)]
mod tests;
mod tree;

use crate::base::meter::Meter;
use crate::engine::ledger::Ledger;
use crate::error::Attempt;
use crate::geometry::{Point, Side};
use crate::input::options::Options;
use tree::HullTree;

/// Peels the sorted, distinct `points` that are still live until the ledger is finished. It gives up if its
/// searches walk too far.
pub(super) fn peel(points: &[Point], options: &Options, ledger: &mut Ledger, meter: &mut Meter) -> Attempt<()> {
    let mut lower_tree = HullTree::build(points, Side::Lower, options, ledger, meter)?;
    let mut upper_tree = HullTree::build(points, Side::Upper, options, ledger, meter)?;
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    while !ledger.is_finished() {
        lower_tree.extract_hull(&mut lower, ledger, meter)?;
        upper_tree.extract_hull(&mut upper, ledger, meter)?;
        ledger.record(&lower, &upper, meter)?;
    }
    Ok(())
}
