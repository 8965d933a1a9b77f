//! What can go wrong.

use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The outcome of a method that has another to fall back on.
pub(crate) type Attempt<T> = std::result::Result<T, Stop>;

/// Why an attempt ended early.
#[derive(Debug)]
pub(crate) enum Stop {
    /// It has cost too much, and its caller should go on in another way.
    GaveUp,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Why a call gave no answer.
///
/// ```
/// use convex_layers::{Error, compute};
///
/// let error = compute(&[[0.0, 0.0], [1.0, f64::NAN]]).unwrap_err();
/// assert_eq!(error, Error::NonFinite { index: 1 });
/// assert_eq!(error.to_string(), "point 1 is NaN or infinite");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A step, share, weight, line or pair of columns is not one that the call accepts.
    InvalidArgument,
    /// A coordinate is NaN or infinite.
    NonFinite {
        /// The first such point.
        index: usize,
    },
    /// A coordinate divided by its resolution step overflows.
    StepTooSmall {
        /// The first such point.
        index: usize,
    },
    /// There are more than [`MAX_POINTS`](crate::MAX_POINTS) points.
    TooManyPoints,
    /// An allocation failed.
    OutOfMemory,
    /// The progress callback asked to stop.
    Cancelled,
    /// The answer depends on layers past [`Options::max_layers`](crate::Options::max_layers).
    Incomplete,
    /// No layer fits the request.
    NoSuchLayer,
    /// An id is not that of a live point, or is given twice.
    NoSuchPoint {
        /// The place of such an id among those given.
        index: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidArgument => f.write_str("an argument is out of range"),
            Self::NonFinite { index } => write!(f, "point {index} is NaN or infinite"),
            Self::StepTooSmall { index } => write!(f, "point {index} overflows when divided by the resolution"),
            Self::TooManyPoints => f.write_str("too many points"),
            Self::OutOfMemory => f.write_str("out of memory"),
            Self::Cancelled => f.write_str("cancelled by the progress callback"),
            Self::Incomplete => f.write_str("the answer depends on layers past max_layers"),
            Self::NoSuchLayer => f.write_str("no layer fits the request"),
            Self::NoSuchPoint { index } => write!(f, "the id at place {index} is not live, or is given twice"),
        }
    }
}

impl std::error::Error for Error {}
