//! The coordinates in which the sieve rounds points to `f32`.

use super::judge::GLIMPSE;
use super::vectors::Xy;
use crate::geometry::{Point, power_of_two};

/// The steepest shear, after scaling, that `rough::SHEAR_ERROR` allows for.
const MAX_SLOPE: f64 = 4.0;
/// Shearing is worth while if it brings most points this much nearer the axis, which gains two bits.
const MUCH_FLATTER: f64 = 4.0;

/// A scale, a shift and a shear. They change no hull, and let `f32` spend its bits where the points are.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    scale: Point,
    centre: Point,
    slope: f64,
}

impl Frame {
    /// A frame for points that span no more than `extent`, from a sorted `sample` of them. They come within 2^44 of its
    /// origin, which is far from overflow even in a product.
    pub fn new(sample: [Point; GLIMPSE], extent: Point) -> Self {
        let scale = Point { x: scale_for(extent.x), y: scale_for(extent.y) };
        let sample = sample.map(|Point { x, y }| Point { x: x * scale.x, y: y * scale.y });

        // The slope is taken from within the sample, whose ends may be outliers.
        let (left, middle, right) = (sample[2], sample[GLIMPSE / 2], sample[GLIMPSE - 3]);
        let level = Self { scale, centre: Point { x: middle.x, y: median(sample.map(|point| point.y)) }, slope: 0.0 };
        let sheared = Self { scale, centre: middle, slope: (right.y - left.y) / (right.x - left.x) };
        let flatter =
            sample.iter().filter(|&&point| MUCH_FLATTER * sheared.shift(point).y.abs() < level.shift(point).y.abs());
        if sheared.slope.abs() <= MAX_SLOPE && flatter.count() > GLIMPSE / 2 { sheared } else { level }
    }

    /// Keeps the order of x. Each coordinate is off by at most u = 2^-24 of itself, or by 2^-149 if it underflows.
    #[inline(always)]
    pub fn round(&self, point: Point) -> Xy<f32> {
        let Point { x, y } = self.shift(Point { x: point.x * self.scale.x, y: point.y * self.scale.y });
        Xy { x: x as f32, y: y as f32 }
    }

    #[inline(always)]
    fn shift(&self, scaled: Point) -> Point {
        let x = scaled.x - self.centre.x;
        Point { x, y: scaled.y - self.centre.y - self.slope * x }
    }
}

/// The power of two, so that scaling is exact, that takes an `extent` (which may have overflowed) to about 2^40.
fn scale_for(extent: f64) -> f64 {
    if extent == 0.0 { 0.0 } else { power_of_two(40, extent) }
}

fn median(mut values: [f64; GLIMPSE]) -> f64 {
    *values.select_nth_unstable_by(GLIMPSE / 2, f64::total_cmp).1
}
