//! Lets a point be tested against a polygon's edge with one multiply-add, and no exact arithmetic.
//!
//! The edge is replaced by a line, moved inwards by a *margin* that exceeds the test's rounding error. So a point that
//! seems to be on the line's inner side is certainly inside the edge. A point within the margin is merely kept.
//!
//! ```text
//!   a o-----------------o c    an edge of the upper chain
//!     . . . . . . . . . .      its line, a margin lower
//!            held
//! ```
//!
//! Where much of the input lies within that margin, a [`Shear`] narrows it, for a few more operations.
//!
//! docs/error-bounds.md derives the bounds, in which u = 2^-53.

use crate::geometry::{Point, Side, power_of_two};
use crate::input::block::Lanes;
use fearless_simd::prelude::*;

/// A line's height is off by less than 13u of its terms' size. This is 16u.
const LINE_ERROR: f64 = 8.0 * f64::EPSILON;
/// Shearing an edge and a point, and moving the edge, cost less than 6u of the terms that the shear leaves. This is 8u.
const SHEARED_EDGE_ERROR: f64 = 4.0 * f64::EPSILON;
/// With an edge's coordinates between this and its inverse, a shear's steps neither overflow nor underflow.
const MAX_SHEARED: f64 = 1e140;
/// A shear cuts x after this many bits...
const COARSE_BITS: i32 = 25;
/// ...so that its heights are exact in this many, with two to spare for sums.
const HEIGHT_BITS: i32 = 50;

/// The sign of a step in y that leaves the polygon through this side.
pub(super) fn outwards(side: Side) -> f64 {
    if side == Side::Upper { 1.0 } else { -1.0 }
}

/// The points where y = slope × x + intercept.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub slope: f64,
    pub intercept: f64,
}

impl Line {
    /// A line whose computed height, from `a` to `c`, is strictly on the inner side of that edge. `None` on overflow.
    pub fn inside(side: Side, a: Point, c: Point) -> Option<Self> {
        let run = c.x - a.x;
        Self::beside(side, a, (c.y - a.y) / run, a.x.abs().max(c.x.abs())).filter(|_| run.is_finite())
    }

    /// The same for the line through `point` with this `slope`, wherever |x| is at most `reach`.
    pub fn beside(side: Side, point: Point, slope: f64, reach: f64) -> Option<Self> {
        let size = slope.abs() * reach + point.y.abs();
        // The second term is for a slope or a product that underflows.
        let margin = LINE_ERROR * size + f64::MIN_POSITIVE * (1.0 + reach);
        let intercept = point.y - slope * point.x - outwards(side) * margin;
        // The intercept is at most `size` and the margin, so a height is below four times `size`.
        (4.0 * size).is_finite().then_some(Self { slope, intercept })
    }

    /// The same as `inside`, for points that the shear has been applied to. Its margin is some million times smaller.
    /// `None` if the edge can have no shear.
    pub fn sheared_inside(side: Side, a: Point, c: Point) -> Option<(Shear, Self)> {
        let shear = Shear::along(a, c)?;
        let (a, c) = (shear.apply(a), shear.apply(c));
        let largest_product = shear.slope.abs() * shear.coarse_x.step() / 2.0;
        let margin = SHEARED_EDGE_ERROR * (a.y.abs().max(c.y.abs()) + largest_product);
        let [a, c] = [a, c].map(|Point { x, y }| Point { x, y: y - outwards(side) * margin });
        Some((shear, Self::inside(side, a, c)?))
    }

    /// The line's y at each x.
    #[inline(always)]
    pub fn height<V: Simd>(&self, x: V::f64s) -> V::f64s {
        x.mul_add(self.slope, self.intercept)
    }
}

/// Tells points on an edge from those a unit in the last place inside it, which a plain line's margin would cover.
///
/// It subtracts from each y a line close to the edge. What is left is small, and so are its rounding errors. For that,
/// the line's height must be exact: x is split into a *coarse* part and a small rest, and the slope, the intercept and
/// the coarse part have so few bits that their product and sum are not rounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shear {
    coarse_x: Multiples,
    slope: f64,
    intercept: f64,
}

impl Shear {
    /// Changes no finite point.
    pub const IDENTITY: Self = Self { coarse_x: Multiples(0.0), slope: 0.0, intercept: 0.0 };

    /// The shear that makes the edge from `a` to `c` nearly level. `None` if they are too large or too small.
    pub fn along(a: Point, c: Point) -> Option<Self> {
        let (slope, reach) = ((c.y - a.y) / (c.x - a.x), a.x.abs().max(c.x.abs()));
        let size = slope.abs() * reach + a.y.abs();
        if ![reach, size].iter().all(|value| (1.0 / MAX_SHEARED..=MAX_SHEARED).contains(value)) {
            return None;
        }
        // The powers of two in which `reach` and `size` have that many bits before the point.
        let x_step = power_of_two(COARSE_BITS - 1, reach).recip();
        let y_step = power_of_two(HEIGHT_BITS - 1, size).recip();
        let slope = Multiples::new(y_step / x_step).round(slope);
        Some(Self {
            coarse_x: Multiples::new(x_step),
            slope,
            intercept: Multiples::new(y_step).round(a.y - slope * a.x),
        })
    }

    pub fn apply(&self, Point { x, y }: Point) -> Point {
        let coarse = self.coarse_x.round(x);
        Point { x, y: (y - (coarse * self.slope + self.intercept)) - (x - coarse) * self.slope }
    }

    /// The y that `apply` gives, but for rounding.
    ///
    /// ```text
    /// coarse = round(x)
    /// y - (coarse * slope + intercept) - (x - coarse) * slope
    /// ```
    #[inline(always)]
    pub fn apply_to_lanes<V: Simd>(&self, (x, y): Lanes<V>) -> V::f64s {
        let coarse = (x + self.coarse_x.0) - self.coarse_x.0;
        (coarse - x).mul_add(self.slope, y - coarse.mul_add(self.slope, self.intercept))
    }
}

/// Rounds to the multiples of a *step*, which is a power of two. It stores a number so large that its last place is
/// that step: adding it rounds a value, and subtracting it again is exact.
#[derive(Clone, Copy, Debug)]
struct Multiples(f64);

impl Multiples {
    /// The stored number, in steps. It is midway between 2^52 and 2^53, so a sum keeps its last place either way.
    const STEPS: f64 = 1.5 / f64::EPSILON;

    fn new(step: f64) -> Self {
        Self(step * Self::STEPS)
    }

    fn step(self) -> f64 {
        self.0 / Self::STEPS
    }

    /// The nearest multiple, for a value of up to 2^51 steps.
    fn round(self, value: f64) -> f64 {
        (value + self.0) - self.0
    }
}
