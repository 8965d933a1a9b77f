//! Enclosing: the hull of least area that holds a given number of the points.
//!
//! Paring gives a first answer. Then an exact search either betters it or proves that nothing can. If the search would
//! take too long, a heuristic does what it can, and the answer is not marked as the least.
//!
//! | File | Its job |
//! |---|---|
//! | `job` | One call, from input to answer |
//! | `cloud`, `shape` | Points with their copies; a convex polygon with its exact area |
//! | `edges` | Lists the pairs of points that could be an edge of the answer, in order of direction |
//! | `rows`, `prices` | Numbers their ends, and rules most of them out |
//! | `search`, `chains` | Joins the rest into the least polygon |
//! | `units` | Areas as whole numbers, so that the search's sums are exact |
//! | `budget` | Decides when the search has cost too much |
//! | `estimate`, `gauge` | What is done in its place |
//!
//! `docs/algorithm.md` gives the method, and why it is right.

mod budget;
mod chains;
mod cloud;
mod edges;
mod estimate;
mod gauge;
mod job;
mod prices;
mod rows;
mod search;
mod shape;
#[cfg(test)]
mod tests;
mod units;

pub use job::Enclosure;
pub(crate) use job::enclosure_of;

use crate::error::Error;
use crate::input::options::Options;
use crate::input::source::TwoSlices;

/// Finds the hull of least area that holds at least `keep` of `points`. Each copy counts as a point.
///
/// The answer is proved to be the least for up to 500 points, for up to 3,000 of which 95% or more are kept, and
/// wherever else the search fits its budget. [`Enclosure::is_least`] tells. Its area is never more than
/// [`pare`](crate::pare) leaves. [`Options::resolution`] and [`Options::progress`] apply, and no other option does.
///
/// Here two strays shield each other, so that paring would take corners of the square instead:
///
/// ```
/// let points = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 1.0], [50.0, 9.0], [50.0, 9.5]];
/// let least = convex_layers::enclose(&points, 5, &convex_layers::Options::new())?;
/// assert_eq!(least.corners(), [0, 1, 2, 3]);
/// assert_eq!((least.area(), least.is_least()), (4.0, true));
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute_with`](crate::compute_with), and [`Error::InvalidArgument`] if there are fewer than `keep` points.
pub fn enclose(points: &[[f64; 2]], keep: usize, options: &Options) -> Result<Enclosure, Error> {
    enclosure_of(points, keep, options)
}

/// Encloses `keep` of the points `(x[i], y[i])`, as [`enclose`] does.
///
/// ```
/// let (x, y) = ([0.0, 1.0, 0.0, 9.0], [0.0, 0.0, 1.0, 9.0]);
/// let least = convex_layers::enclose_columns(&x, &y, 3, &convex_layers::Options::new())?;
/// assert_eq!(least.inside(), [true, true, true, false]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`enclose`], and [`Error::InvalidArgument`] if the lengths differ.
pub fn enclose_columns(x: &[f64], y: &[f64], keep: usize, options: &Options) -> Result<Enclosure, Error> {
    enclosure_of(&TwoSlices::new(x, y)?, keep, options)
}
