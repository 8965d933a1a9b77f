//! The caller's choices.

use super::resolution::Resolution;
use crate::base::meter::{Meter, Report};
use crate::base::tuning::Tuning;
use crate::error::{Error, Result};
use crate::layers::MAX_POINTS;
use std::fmt;
use std::ops::ControlFlow;

/// What a layer does with points that lie on its edges.
///
/// ```
/// use convex_layers::{Collinear, Options, compute_with};
///
/// // The last point is half way along an edge.
/// let points = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [1.0, 0.0]];
/// let peel = |rule| compute_with(&points, &Options::new().collinear(rule));
/// assert_eq!(peel(Collinear::Vertices)?.layer_of(), [0, 0, 0, 1]);
/// assert_eq!(peel(Collinear::Boundary)?.layer_of(), [0, 0, 0, 0]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Collinear {
    /// A layer takes the hull's corners only.
    #[default]
    Vertices,
    /// A layer also takes the points on the hull's edges.
    Boundary,
}

/// What a layer does with copies of a point.
///
/// ```
/// use convex_layers::{Duplicates, Options, compute_with};
///
/// let points = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [0.0, 0.0]];
/// let peel = |rule| compute_with(&points, &Options::new().duplicates(rule));
/// assert_eq!(peel(Duplicates::Together)?.layer_of(), [0, 0, 0, 0]);
/// assert_eq!(peel(Duplicates::OnePerLayer)?.layer_of(), [0, 0, 0, 1]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Duplicates {
    /// All copies leave in the same layer.
    #[default]
    Together,
    /// A layer takes one copy, lowest index first, so repeated observations carry weight.
    OnePerLayer,
}

/// How the layers are found. The answer is the same.
///
/// ```
/// use convex_layers::{Engine, Options, compute, compute_with};
///
/// let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]];
/// let second_opinion = compute_with(&points, &Options::new().engine(Engine::HullTree))?;
/// assert_eq!(second_opinion, compute(&points)?);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The sieve, which hands over to the hull tree if the input defeats it.
    #[default]
    Auto,
    /// The hull tree alone: slower, and useful as a second opinion.
    HullTree,
}

/// Settings for [`compute_with`](crate::compute_with) and the other jobs. Each job says which of them apply.
///
/// ```
/// use convex_layers::{Collinear, Options, UNPEELED, compute_with};
///
/// // The outer layer alone, with the points on its edges, of readings taken to one decimal.
/// let options = Options::new().max_layers(1).collinear(Collinear::Boundary).resolution(0.1, 0.1);
/// let points = [[0.0, 0.0], [0.3, 0.9], [0.9, 0.0], [0.1, 0.3], [0.4, 0.2]];
/// assert_eq!(compute_with(&points, &options)?.layer_of(), [0, 0, 0, 0, UNPEELED]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Options<'a> {
    pub(crate) collinear: Collinear,
    pub(crate) duplicates: Duplicates,
    pub(crate) engine: Engine,
    pub(crate) max_layers: usize,
    pub(crate) steps: [f64; 2],
    pub(crate) report: Option<Report<'a>>,
    pub(crate) tuning: Tuning,
}

impl<'a> Options<'a> {
    /// The defaults: corners only, copies together, all layers, coordinates as given.
    pub const fn new() -> Self {
        Self {
            collinear: Collinear::Vertices,
            duplicates: Duplicates::Together,
            engine: Engine::Auto,
            max_layers: 0,
            steps: [0.0; 2],
            report: None,
            tuning: Tuning::MEASURED,
        }
    }

    /// Chooses whether points on a hull's edges join its layer.
    pub const fn collinear(self, collinear: Collinear) -> Self {
        Self { collinear, ..self }
    }

    /// Chooses whether copies of a point leave together.
    pub const fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Chooses the engine.
    pub const fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Stops after this many layers; 0 means all. The other points get [`UNPEELED`](crate::UNPEELED).
    pub const fn max_layers(self, max_layers: usize) -> Self {
        Self { max_layers, ..self }
    }

    /// Peels `((x / x_step).round(), (y / y_step).round())`. A step of 0 leaves that axis alone.
    ///
    /// Use it for data recorded to fixed decimals: 0.1, 0.2 and 0.3 are evenly spaced as typed, but not in binary.
    /// With a negative or non-finite step, peeling fails with [`InvalidArgument`](crate::Error::InvalidArgument).
    pub const fn resolution(self, x_step: f64, y_step: f64) -> Self {
        Self { steps: [x_step, y_step], ..self }
    }

    /// Calls `report(peeled, total)` on the caller's thread: at the start, every few milliseconds, and at the end.
    /// `Break` ends the call with [`Cancelled`](crate::Error::Cancelled).
    ///
    /// ```
    /// use convex_layers::{Error, Options, compute_with};
    /// use std::ops::ControlFlow;
    ///
    /// let give_up = |_peeled, _total| ControlFlow::Break(());
    /// assert_eq!(compute_with(&[[0.0, 0.0]], &Options::new().progress(&give_up)), Err(Error::Cancelled));
    /// ```
    pub const fn progress(self, report: &'a (dyn Fn(usize, usize) -> ControlFlow<()> + Sync)) -> Self {
        Self { report: Some(report), ..self }
    }

    /// Checks what can be checked of a call on `len` points without reading them, and makes its first report.
    pub(crate) fn begin(&self, len: usize, meter: &mut Meter) -> Result<Resolution> {
        if len > MAX_POINTS {
            return Err(Error::TooManyPoints);
        }
        let resolution = Resolution::new(self.steps)?;
        meter.report()?;
        Ok(resolution)
    }

    pub(crate) fn boundary(&self) -> bool {
        self.collinear == Collinear::Boundary
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("collinear", &self.collinear)
            .field("duplicates", &self.duplicates)
            .field("engine", &self.engine)
            .field("max_layers", &self.max_layers)
            .field("resolution", &self.steps)
            .finish_non_exhaustive()
    }
}
