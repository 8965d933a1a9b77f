//! Paring: one corner at a time, by the area that it frees.
//!
//! The method is Sridhar and Svenning's (arXiv 2410.04544). `outer` takes the steps. `ring` keeps the hull, and
//! what each corner hides. `inner` keeps the hull of the other points, `gain` measures what a corner would free, and
//! `tournament` knows the corner that frees most.

mod gain;
mod inner;
mod job;
mod outer;
mod ring;
mod tally;
#[cfg(test)]
mod tests;
mod tournament;

pub(crate) use job::{pare_sorted, paring_of};
/// What [`pare`] returns.
///
/// ```
/// let points = [[0.0, 0.0], [2.0, 0.0], [9.0, 1.0], [2.0, 2.0], [0.0, 2.0]];
/// let paring = convex_layers::pare(&points, points.len(), &convex_layers::Options::new())?;
/// // The points that must go before the hull's area is under 3.
/// let steps = 1 + paring.areas().partition_point(|&area| area >= 3.0);
/// assert_eq!(paring.order()[..steps], [2, 0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
pub use tally::Paring;

use crate::error::Error;
use crate::input::options::Options;
use crate::input::source::TwoSlices;

/// Takes `count` of `points` away, or all if there are fewer, so that the hull of the rest shrinks as fast as it can.
///
/// Each step takes the corner of the hull whose loss leaves the least area, compared exactly. Among equals, it takes
/// the one with the lowest index. If the points lie on a line, its ends are the corners. The choice is greedy, so two
/// outliers side by side can shield each other.
///
/// Copies leave together, by increasing index. With [`OnePerLayer`](crate::Duplicates::OnePerLayer) they leave singly,
/// so a corner with copies gains nothing by going. [`Options::resolution`] and [`Options::progress`] apply too; the
/// other options have no effect.
///
/// ```
/// let points = [[0.0, 0.0], [2.0, 0.0], [9.0, 1.0], [2.0, 2.0], [0.0, 2.0]];
/// let paring = convex_layers::pare(&points, 1, &convex_layers::Options::new())?;
/// assert_eq!(paring.order(), [2]);
/// assert_eq!(paring.areas(), [4.0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute_with`](crate::compute_with).
pub fn pare(points: &[[f64; 2]], count: usize, options: &Options) -> Result<Paring, Error> {
    paring_of(points, count, true, options)
}

/// Pares the points `(x[i], y[i])`, as [`pare`] does.
///
/// ```
/// let (x, y) = ([0.0, 2.0, 9.0, 2.0, 0.0], [0.0, 0.0, 1.0, 2.0, 2.0]);
/// let paring = convex_layers::pare_columns(&x, &y, 1, &convex_layers::Options::new())?;
/// assert_eq!(paring.order(), [2]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute_columns`](crate::compute_columns).
pub fn pare_columns(x: &[f64], y: &[f64], count: usize, options: &Options) -> Result<Paring, Error> {
    paring_of(&TwoSlices::new(x, y)?, count, true, options)
}
