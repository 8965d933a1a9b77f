//! A fence for round clouds. It holds as much of one as a polygon of dozens of edges, for the price of a few.
//!
//! A shift, a shear and two scales map a ring to roughly a circle about the origin. The fence holds the points that
//! are mapped nearer to the origin than any edge is.
//!
//! ```text
//!            o-------o            o-------o
//!         .'      .'              |       |
//!       .'   +  .'       map      |   +---|  the radius
//!     .'      .'         -->      |       |
//!    o-------o                    o-------o
//! ```
//!
//! The map needs no precision: any such map keeps inside what was inside, and the radius is measured afterwards.
//! docs/error-bounds.md derives the limits below.

use crate::geometry::Point;
use crate::input::block::Lanes;
use fearless_simd::prelude::*;

/// A shear of up to this many heights over one width keeps the map's relative error under 2^-30.
const MAX_SHEAR: f64 = (1 << 20) as f64;
/// With scales between this and its inverse, underflow is far below that error.
const MAX_SCALE: f64 = 1e100;
/// No corner is more than this many radii from the centre, so none is off by more than 2^-24 of a radius.
const MAX_REACH: f64 = 64.0;
/// The part of the radius that is given up to all those errors.
const RADIUS_MARGIN: f64 = 1.0 / (1 << 22) as f64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    centre: Point,
    /// The shear takes this many times x from y.
    slope: f64,
    /// What x and y are then multiplied by.
    scale: Point,
    squared_radius: f64,
}

impl Ellipse {
    /// The time to test a point, in that of testing it against one line.
    pub const COST: usize = 3;

    /// One strictly inside the hull of `ring`, which runs counter-clockwise, unless that is too thin or too large.
    pub fn inside(ring: &[Point]) -> Option<Self> {
        let mut ellipse = Self::shaped_like(ring);
        let Point { x: x_scale, y: y_scale } = ellipse.scale;
        let usual = |scale: f64| (1.0 / MAX_SCALE..=MAX_SCALE).contains(&scale);
        if !(usual(x_scale) && usual(y_scale) && ellipse.slope.abs() * y_scale / x_scale <= MAX_SHEAR) {
            return None;
        }
        // The distances from the centre to the nearest edge and the farthest corner, after the map.
        let (mut radius, mut reach) = (f64::MAX, 0.0_f64);
        for [from, to] in edges(ring).filter(|[from, to]| from != to) {
            let (from, to) = (ellipse.map(from), ellipse.map(to));
            let step = Point { x: to.x - from.x, y: to.y - from.y };
            let distance = (from.x * step.y - from.y * step.x) / length(step);
            // The centre must be on the left of every edge, whose length must have been computed without underflow.
            if !(usual(distance) && usual(length(step))) {
                return None;
            }
            (radius, reach) = (radius.min(distance), reach.max(length(from)));
        }
        ellipse.squared_radius = (radius * (1.0 - RADIUS_MARGIN)).powi(2);
        (radius <= reach && reach <= MAX_REACH * radius).then_some(ellipse)
    }

    /// One of no size, with the centre and the proportions of the area within `ring`.
    fn shaped_like(ring: &[Point]) -> Self {
        // The means of x, y, x², xy and y² over the area. It is a fan of triangles from the first corner, which is
        // moved to the origin. Each adds its own means, by the usual formulae, weighted by twice its area.
        let origin = ring[0];
        let (mut area, mut x, mut y, mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for edge in edges(ring) {
            let [p, q] = edge.map(|corner| Point { x: corner.x - origin.x, y: corner.y - origin.y });
            let (weight, sum) = (p.x * q.y - p.y * q.x, Point { x: p.x + q.x, y: p.y + q.y });
            area += weight;
            x += weight * sum.x / 3.0;
            y += weight * sum.y / 3.0;
            xx += weight * (p.x * p.x + q.x * q.x + sum.x * sum.x) / 12.0;
            xy += weight * (p.x * p.y + q.x * q.y + sum.x * sum.y) / 12.0;
            yy += weight * (p.y * p.y + q.y * q.y + sum.y * sum.y) / 12.0;
        }
        // From those, the centre and the covariances. The shear leaves no correlation, and the scales unit variances.
        let (x, y) = (x / area, y / area);
        let (xx, xy, yy) = (xx / area - x * x, xy / area - x * y, yy / area - y * y);
        let slope = xy / xx;
        let scale = Point { x: xx.sqrt().recip(), y: (yy - slope * xy).sqrt().recip() };
        Self { centre: Point { x: origin.x + x, y: origin.y + y }, slope, scale, squared_radius: 0.0 }
    }

    fn map(&self, point: Point) -> Point {
        let (across, up) = (point.x - self.centre.x, point.y - self.centre.y);
        Point { x: across * self.scale.x, y: (up - across * self.slope) * self.scale.y }
    }

    /// Which points of each vector the ellipse holds.
    ///
    /// ```text
    /// for point in points:
    ///     (x, y) = map(point)
    ///     held = x² + y² < radius²
    /// ```
    #[inline(always)]
    pub fn holds<V: Simd, const N: usize>(&self, simd: V, points: &[Lanes<V>; N]) -> [V::mask64s; N] {
        let mut held = [V::mask64s::splat(simd, false); N];
        for (held, &(x, y)) in held.iter_mut().zip(points) {
            let (across, up) = (x - self.centre.x, y - self.centre.y);
            let (x, y) = (across * self.scale.x, across.mul_add(-self.slope, up) * self.scale.y);
            *held = x.mul_add(x, y * y).simd_lt(self.squared_radius);
        }
        held
    }
}

fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn length(step: Point) -> f64 {
    (step.x * step.x + step.y * step.y).sqrt()
}
