//! The ways of finding hulls among sorted, distinct points, and the ledger that they write to.

mod hull_tree;
pub(crate) mod ledger;
mod scan;
mod sieve;

use crate::base::meter::Meter;
use crate::error::Result;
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
    if !ledger.is_finished() {
        hull_tree::peel(points, options, ledger, meter)?;
    }
    Ok(())
}
