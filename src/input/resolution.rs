//! The grid that coordinates are rounded to.

use crate::error::{Error, Result};
use crate::geometry::{ExactSum, Point};
use fearless_simd::{Level, dispatch};

/// A step for each axis, finite and not negative. 0 leaves the axis alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution([f64; 2]);

impl Resolution {
    pub fn new(steps: [f64; 2]) -> Result<Self> {
        if steps.iter().all(|step| step.is_finite() && *step >= 0.0) {
            Ok(Self(steps))
        } else {
            Err(Error::InvalidArgument)
        }
    }

    pub fn is_set(self) -> bool {
        self.0 != [0.0; 2]
    }

    /// The length of one grid unit along each axis.
    pub fn units(self) -> [f64; 2] {
        self.0.map(|step| if step == 0.0 { 1.0 } else { step })
    }

    /// An area in the caller's units, given twice that in grid units.
    pub fn area(self, twice: &ExactSum) -> f64 {
        let [x_unit, y_unit] = self.units();
        twice.round().divided_by(2).times(x_unit).times(y_unit).to_f64()
    }

    /// The point in grid units. It may not be finite.
    #[inline(always)]
    pub fn snap(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let snap = |value: f64, step: f64| if step == 0.0 { value } else { (value / step).round() };
        [snap(x, self.0[0]), snap(y, self.0[1])]
    }

    /// The same for many points. With the processor's own instructions, rounding needs no call to the C library.
    pub fn snap_all(self, points: &mut [[f64; 2]]) {
        dispatch!(Level::new(), _simd => {
            for point in points {
                *point = self.snap(*point);
            }
        });
    }

    /// The point in grid units, or the error that names it as `index`.
    pub fn snap_checked(self, point: [f64; 2], index: usize) -> Result<Point> {
        let [x, y] = self.snap(point);
        if !point.iter().all(|value| value.is_finite()) {
            Err(Error::NonFinite { index })
        } else if !(Point { x, y }).is_finite() {
            Err(Error::StepTooSmall { index })
        } else {
            Ok(Point { x, y })
        }
    }

    /// The weights that give a point in grid units the score that `weights` give it in the caller's.
    pub fn scale_weights(self, weights: [f64; 2]) -> Result<Point> {
        let scale = |weight: f64, unit: f64| {
            let keeps_precision = unit == 1.0 || weight == 0.0 || (weight * unit).is_normal();
            if weight.is_finite() && keeps_precision { Ok(weight * unit) } else { Err(Error::InvalidArgument) }
        };
        let [x_unit, y_unit] = self.units();
        Ok(Point { x: scale(weights[0], x_unit)?, y: scale(weights[1], y_unit)? })
    }
}
