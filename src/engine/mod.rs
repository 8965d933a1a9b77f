//! The ways of finding hulls among sorted, distinct points, and the ledger that they write to.
//!
//! There are three stages, each slower and surer than the last: the sieve, the hull tree and the chain tree. The first
//! two count their work, and give up if it is too much. The ledger is all that passes from one stage to the next.

pub(crate) mod bridge;
pub(crate) mod chain_tree;
mod hull_tree;
pub(crate) mod ledger;
mod scan;
mod sieve;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use crate::base::meter::Meter;
use crate::error::{Result, Stop};
use crate::geometry::Point;
use crate::input::options::{Engine, Options};
use ledger::Ledger;

/// Peels sorted, distinct `points` until the ledger is finished.
pub(crate) fn peel(points: &[Point], options: &Options, ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
    if options.engine == Engine::Auto {
        if points.len() <= scan::CAPACITY.min(options.tuning.scan_only) {
            scan::peel(points, options.boundary(), ledger, meter)?;
        } else {
            sieve::peel(points, options, ledger, meter)?;
        }
        if ledger.is_flat() {
            scan::peel_line(ledger, meter)?;
        }
    }
    if ledger.is_finished() {
        return Ok(());
    }
    match hull_tree::peel(points, options, ledger, meter) {
        Ok(()) => Ok(()),
        Err(Stop::GaveUp) => chain_tree::peel(points, options, ledger, meter),
        Err(Stop::Failed(error)) => Err(error),
    }
}
