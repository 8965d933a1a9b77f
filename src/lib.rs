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
pub use layers::{Layers, MAX_POINTS, Trim, TrimRule, UNPEELED};
pub use pare::{Paring, pare, pare_columns};
pub use query::Onion;

use input::source::{Source, TwoSlices};
use peel::layers_of;

/// Peels `points`, each `[x, y]`, with the default [`Options`].
///
/// # Errors
/// [`Error::NonFinite`], [`Error::TooManyPoints`] or [`Error::OutOfMemory`].
pub fn compute(points: &[[f64; 2]]) -> Result<Layers, Error> {
    compute_with(points, &Options::new())
}

/// Peels `points`, each `[x, y]`.
///
/// # Errors
/// Those of [`compute`], and those that the [`Options`] describe.
pub fn compute_with(points: &[[f64; 2]], options: &Options) -> Result<Layers, Error> {
    layers_of(points, options)
}

/// Peels the points `(x[i], y[i])`.
///
/// # Errors
/// Those of [`compute_with`], and [`Error::InvalidArgument`] if the lengths differ.
pub fn compute_columns(x: &[f64], y: &[f64], options: &Options) -> Result<Layers, Error> {
    layers_of(&TwoSlices::new(x, y)?, options)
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
    /// # Errors
    /// Those of [`compute_columns`].
    pub fn from_columns(x: &[f64], y: &[f64], options: &Options) -> Result<Self, Error> {
        onion_of(&TwoSlices::new(x, y)?, options)
    }
}

fn onion_of<S: Source + ?Sized>(source: &S, options: &Options) -> Result<Onion, Error> {
    peel::peel(source, options, |layers, resolution, meter| Onion::index(source, layers, resolution, meter))
}
