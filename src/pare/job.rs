//! One call, from input to order: validate, sort, and take corners until there are enough.

use super::outer::OuterHull;
use super::tally::{Paring, Tally};
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Point;
use crate::input::options::Options;
use crate::input::resolution::Resolution;
use crate::input::sort;
use crate::input::source::Source;

/// Without `with_areas`, the result has no areas.
pub(crate) fn paring_of<S: Source + ?Sized>(
    source: &S,
    count: usize,
    with_areas: bool,
    options: &Options,
) -> Result<Paring> {
    let mut meter = Meter::new(options.report, source.len(), options.tuning.report_interval);
    metered_paring(source, count, with_areas, options, &mut meter)
}

pub(super) fn metered_paring<S: Source + ?Sized>(
    source: &S,
    count: usize,
    with_areas: bool,
    options: &Options,
    meter: &mut Meter,
) -> Result<Paring> {
    let (mut sorted, resolution) = sort::sort_on_grid(source, options, meter)?;
    let first_copy = sorted.merge_copies(meter)?;
    let grid = with_areas.then_some(resolution);
    let paring = pare_sorted(&sorted.points, &sorted.indices, &first_copy, count, grid, options, meter)?;
    meter.report()?;
    Ok(paring)
}

/// Pares sorted, distinct points, whose copies are as `merge_copies` leaves them. Areas are found if there is a `grid`.
pub(crate) fn pare_sorted(
    points: &[Point],
    indices: &[u32],
    first_copy: &[u32],
    count: usize,
    grid: Option<Resolution>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Paring> {
    let mut tally = Tally::new(indices, first_copy, count, grid, options)?;
    if !tally.is_full() {
        OuterHull::new(points, &options.tuning, &tally, meter)?.pare(&mut tally, meter)?;
    }
    Ok(tally.into_paring())
}
