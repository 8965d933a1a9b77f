//! Rounded copies of the points, and what they can tell for certain.

use crate::geometry::Side;
use fearless_simd::prelude::*;

/// A point in a frame, or a vector of them.
#[derive(Clone, Copy)]
pub(super) struct Rough<T> {
    pub x: T,
    pub y: T,
}

/// With p = c.x - a.x and w = |b.y - a.y| + |c.y - a.y|, `depth` is off by less than 4u ((|b.x| + 2p) w + |b.y| p).
/// `docs/algorithm.md` derives that. A fifth u covers the terms in u², and the rounding of the bound itself.
const RELATIVE_ERROR: f32 = 2.5 * f32::EPSILON;
/// A sheared y is off by a further 2^-49 |x|. Adding this times p to w covers that.
const SHEAR_ERROR: f32 = 0.5 * f32::EPSILON;
/// An underflow of 2^-149, times a difference below 2^46, in each of a few terms.
const ABSOLUTE_ERROR: f32 = 1e-30;

/// The arithmetic that `f32` and its vectors share.
pub(super) trait Lanes<S>:
    Copy + std::ops::Add<Output = Self> + std::ops::Sub<Output = Self> + std::ops::Mul<Output = Self>
{
    fn magnitude(self) -> Self;
    fn times_plus(self, factor: Self, term: Self) -> Self;
    fn constant(self, value: f32) -> Self;
}

impl Lanes<()> for f32 {
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn constant(self, value: f32) -> Self {
        value
    }
}

impl<S: Simd> Lanes<(S,)> for S::f32s {
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    #[inline(always)]
    fn constant(self, value: f32) -> Self {
        Self::splat(self.token(), value)
    }
}

/// How far `b` is inside the chord from `a` to `c` (as twice an area), and the most by which that can be wrong.
/// The three are in rank order. If one is struck out, both numbers are NaN.
#[inline(always)]
pub(super) fn depth<S, T: Lanes<S>>(side: Side, a: Rough<T>, b: Rough<T>, c: Rough<T>) -> (T, T) {
    let (span, run, climb, rise) = (c.x - a.x, b.x - a.x, c.y - a.y, b.y - a.y);
    let depth = match side {
        Side::Upper => run * climb - span * rise,
        Side::Lower => span * rise - run * climb,
    };
    (depth, error(b, span, rise.magnitude() + climb.magnitude()))
}

/// One bound for every point between `a` and `c`: if its depth is greater, it is hidden.
///
/// This is the worst error within the box that the chord spans. Outside the box, y alone decides, and rightly.
#[inline(always)]
pub(super) fn chord_error(a: Rough<f32>, c: Rough<f32>) -> f32 {
    let corner = Rough { x: a.x.abs().max(c.x.abs()), y: a.y.abs().max(c.y.abs()) };
    error::<(), f32>(corner, c.x - a.x, 2.0 * (c.y - a.y).abs() + corner.y * f32::EPSILON)
}

#[inline(always)]
fn error<S, T: Lanes<S>>(b: Rough<T>, span: T, height: T) -> T {
    let reach = span.times_plus(span.constant(2.0), b.x.magnitude());
    let size = reach.times_plus(span.times_plus(span.constant(SHEAR_ERROR), height), b.y.magnitude() * span);
    size.times_plus(size.constant(RELATIVE_ERROR), size.constant(ABSOLUTE_ERROR))
}
