//! Peels points in the plane into nested convex hulls, exactly, for every finite double.
//!
//! Layer 0 is the convex hull of the points, and layer i is the hull of what is left.
//!
//! ```
//! let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]];
//! let layers = convex_layers::compute(&points)?;
//! assert_eq!(layers.layer_of(), [0, 0, 1, 0]);
//! assert_eq!(layers.ring(0), Some(&[0, 1, 3][..]));
//! # Ok::<(), convex_layers::Error>(())
//! ```
//!
//! [`Options`] settles ties, limits the work and reports progress. [`Onion`] answers depth, half-plane and top-k
//! queries. [`enclose()`] finds the least hull that holds a share of the points, [`pare()`] takes one corner at a time,
//! and [`Dynamic`] follows a changing set of points.
//!
//! The same library has a C interface, which `include/convex_layers.h` describes.

#![deny(unsafe_code)]

// A module imports only from groups below its own.

#[cfg(not(fuzzing))]
#[allow(unsafe_code)]
mod ffi;
#[cfg(fuzzing)]
#[allow(unsafe_code)]
pub mod ffi;

mod dynamic;
mod enclose;
mod pare;
mod peel;
mod query;

mod engine;

mod input;

mod base;

mod geometry;

// The types that every job returns.
mod error;
mod layers;

#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

pub use dynamic::Dynamic;
pub use enclose::{Enclosure, enclose, enclose_columns};
pub use error::Error;
pub use input::options::{Collinear, Duplicates, Engine, Options};
pub use layers::{Layers, MAX_POINTS, RingIter, Trim, TrimRule, UNPEELED};
pub use pare::{Paring, pare, pare_columns};
pub use query::Onion;

use input::source::{self, Source, TwoSlices};
use peel::layers_of;

/// Peels `points`, each `[x, y]`, with the default [`Options`].
///
/// ```
/// let layers = convex_layers::compute(&[[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]])?;
/// assert_eq!(layers.layer_of(), [0, 0, 1, 0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`], [`Error::TooManyPoints`] or [`Error::OutOfMemory`].
pub fn compute(points: &[[f64; 2]]) -> Result<Layers, Error> {
    compute_with(points, &Options::new())
}

/// Peels `points`, each `[x, y]`.
///
/// ```
/// use convex_layers::{Options, compute_with};
///
/// // One layer is the convex hull.
/// let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]];
/// assert_eq!(compute_with(&points, &Options::new().max_layers(1))?.indices(), [0, 1, 3]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute`], and those that the [`Options`] describe.
pub fn compute_with(points: &[[f64; 2]], options: &Options) -> Result<Layers, Error> {
    layers_of(points, options)
}

/// Peels the points `(x[i], y[i])`.
///
/// ```
/// use convex_layers::{Options, compute_columns};
///
/// let (x, y) = ([0.0, 4.0, 2.0, 2.0], [0.0, 0.0, 1.0, 4.0]);
/// assert_eq!(compute_columns(&x, &y, &Options::new())?.layer_of(), [0, 0, 1, 0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute_with`], and [`Error::InvalidArgument`] if the lengths differ.
pub fn compute_columns(x: &[f64], y: &[f64], options: &Options) -> Result<Layers, Error> {
    layers_of(&TwoSlices::new(x, y)?, options)
}

/// Peels points of any type that converts to `[x, y]`, such as `(f64, f64)`. Indices count them in the order given.
///
/// The points are copied, at 16 bytes each, before the first progress report. [`compute_with`] needs no copy.
///
/// ```
/// use convex_layers::{Options, compute_iter};
///
/// struct Fix {
///     east: f32,
///     north: f32,
/// }
///
/// impl From<&Fix> for [f64; 2] {
///     fn from(fix: &Fix) -> Self {
///         [fix.east.into(), fix.north.into()]
///     }
/// }
///
/// let fixes = [(0.0, 0.0), (4.0, 0.0), (2.0, 1.0), (2.0, 4.0)].map(|(east, north)| Fix { east, north });
/// assert_eq!(compute_iter(&fixes, &Options::new())?.layer_of(), [0, 0, 1, 0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
///
/// # Errors
/// Those of [`compute_with`]. An iterator that has given millions of points, and whose `size_hint` still promises more
/// than [`MAX_POINTS`], gets [`Error::TooManyPoints`] without being read to its end.
pub fn compute_iter(points: impl IntoIterator<Item: Into<[f64; 2]>>, options: &Options) -> Result<Layers, Error> {
    compute_with(&source::gather(points.into_iter().map(Into::into), MAX_POINTS)?, options)
}

impl Onion {
    /// Peels and indexes `points`, each `[x, y]`.
    ///
    /// # Errors
    /// Those of [`compute_with`].
    pub fn new(points: &[[f64; 2]], options: &Options) -> Result<Self, Error> {
        onion_of(points, options)
    }

    /// Peels and indexes the points `(x[i], y[i])`.
    ///
    /// ```
    /// use convex_layers::{Onion, Options};
    ///
    /// let onion = Onion::from_columns(&[0.0, 4.0, 2.0], &[0.0, 0.0, 4.0], &Options::new())?;
    /// assert_eq!(onion.area(0)?, 8.0);
    /// # Ok::<(), convex_layers::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`compute_columns`].
    pub fn from_columns(x: &[f64], y: &[f64], options: &Options) -> Result<Self, Error> {
        onion_of(&TwoSlices::new(x, y)?, options)
    }
}

fn onion_of<S: Source + ?Sized>(source: &S, options: &Options) -> Result<Onion, Error> {
    peel::peel(source, options, |layers, resolution, meter| Onion::index(source, layers, resolution, meter))
}
