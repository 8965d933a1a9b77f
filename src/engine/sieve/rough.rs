//! The quick judge: points rounded to `f32`, which tell what is certain and leave close calls open.
//!
//! With u = 2^-24, p = |c.x - a.x| and w = |b.y - a.y| + |c.y - a.y|, the determinant is off by at most
//! 2u ((|b.x| + 4p) (w + 2u |b.y|) + |b.y| p). `docs/error-bounds.md` derives that.

use super::frame::Frame;
use super::judge::{Care, GLIMPSE, Judge, Triples, Verdicts, Wanted};
use super::vectors::Xy;
use crate::geometry::Point;
use fearless_simd::prelude::*;

/// The 2u above. A further u / 4 covers the terms in u², and the rounding of the bound itself.
const RELATIVE_ERROR: f32 = 1.125 * f32::EPSILON;
/// A sheared y is off by a further 2^-49 |x|. Adding this times p to w covers that.
const SHEAR_ERROR: f32 = f32::EPSILON;
/// An underflow of 2^-149, times a difference below 2^46, in each of a few terms.
const ABSOLUTE_ERROR: f32 = 1e-30;

#[derive(Clone, Copy, Default)]
pub(super) struct Rough {
    frame: Frame,
    loose: LooseError,
}

impl Judge for Rough {
    type Float = f32;
    const IS_EXACT: bool = false;

    fn new((low, high): (Point, Point), glimpse: [Point; GLIMPSE], _: bool) -> Self {
        let frame = Frame::new(glimpse, Point { x: high.x - low.x, y: high.y - low.y });
        Self { frame, loose: LooseError::new(Xy { x: f32::INFINITY, y: f32::INFINITY }) }
    }

    #[inline(always)]
    fn convert(&self, point: Point) -> Xy<f32> {
        self.frame.round(point)
    }

    fn confine(&mut self, hull: impl Iterator<Item = Xy<f32>>) {
        self.loose = LooseError::new(reach(hull));
    }

    #[inline(always)]
    fn verdicts<S: Simd>(&self, _: S, abc: Triples<S, Self>, _: u64) -> Verdicts {
        let (depth, error) = self.depth::<S>(abc, Care::Full);
        Verdicts { hidden: depth.simd_gt(error).to_bitmask(), shown: depth.simd_lt(-error).to_bitmask() }
    }

    #[inline(always)]
    fn survivors<S: Simd>(&self, _: S, abc: Triples<S, Self>, care: Care, _: Wanted) -> u64 {
        let ((depth, error), y) = (self.depth::<S>(abc, care), abc[1].y);
        // A struck point makes the depth NaN, which fails both tests. If it can only be b, one test will do.
        let survives = if care == Care::Hasty { y.simd_eq(y) ^ depth.simd_gt(error) } else { depth.simd_le(error) };
        survives.to_bitmask()
    }
}

impl Rough {
    /// How far b is to the left of the chord from a to c, as twice an area, and the most by which that can be wrong.
    #[inline(always)]
    fn depth<S: Simd>(&self, [a, b, c]: Triples<S, Self>, care: Care) -> (S::f32s, S::f32s) {
        let (span, run, climb, rise) = (c.x - a.x, b.x - a.x, c.y - a.y, b.y - a.y);
        let error = match care {
            Care::Full => error::<S>(Xy { x: b.x.abs(), y: b.y.abs() }, span.abs(), rise.abs() + climb.abs()),
            Care::Hasty => self.loose.at::<S>(span.abs(), climb.abs()),
            Care::OneChord | Care::TameChord => {
                // This is the worst error within the box that the chord spans. Outside it, y alone decides, and rightly.
                let corner = Xy { x: a.x.abs().max(c.x.abs()), y: a.y.abs().max(c.y.abs()) };
                error::<S>(corner, span.abs(), corner.y.mul_add(f32::EPSILON, climb.abs() * 2.0))
            }
        };
        (span.mul_sub(rise, run * climb), error)
    }
}

/// The bound at the top of this file, from the magnitudes of b's coordinates, p and w.
#[inline(always)]
fn error<S: Simd>(b: Xy<S::f32s>, span: S::f32s, height: S::f32s) -> S::f32s {
    let height = span.mul_add(SHEAR_ERROR, b.y.mul_add(f32::EPSILON, height));
    span.mul_add(4.0, b.x).mul_add(height, b.y * span).mul_add(RELATIVE_ERROR, ABSOLUTE_ERROR)
}

/// The largest magnitude on each axis, and a little more: points within a hull may round further out than its corners.
fn reach(points: impl Iterator<Item = Xy<f32>>) -> Xy<f32> {
    // Magnitudes order as their bits do, and a maximum of integers vectorises.
    let bits = points.fold([0, 0], |[x, y], point| {
        [point.x.abs().to_bits().cast_signed().max(x), point.y.abs().to_bits().cast_signed().max(y)]
    });
    let [x, y] = bits.map(|bits| f32::from_bits(bits.cast_unsigned()));
    Xy { x, y: 1.001 * y + x * f32::EPSILON * f32::EPSILON * 4.0 }
}

/// The error for any chord whose middle point is within some reach of the origin on each axis, in three operations.
#[derive(Clone, Copy, Default)]
struct LooseError {
    constant: f32,
    per_span: f32,
    per_climb: f32,
}

impl LooseError {
    fn new(reach: Xy<f32>) -> Self {
        // A span is at most twice the reach, so |b.x| + 4p is at most nine times.
        let (x, y) = (RELATIVE_ERROR * reach.x, RELATIVE_ERROR * reach.y);
        let constant = ABSOLUTE_ERROR + 18.0 * x * (f32::EPSILON * reach.y);
        Self { constant, per_span: y + 9.0 * x * SHEAR_ERROR, per_climb: 18.0 * x }
    }

    #[inline(always)]
    fn at<S: Simd>(self, span: S::f32s, climb: S::f32s) -> S::f32s {
        climb.mul_add(self.per_climb, span.mul_add(self.per_span, self.constant))
    }
}
