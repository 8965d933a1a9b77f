//! Ranks points by how far a shape must grow about its centre to reach them.
//!
//! This only steers a heuristic, so it need not be exact. It uses plain arithmetic, which every machine rounds alike.

use super::cloud::Cloud;
use super::shape::Shape;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::{Point, Rank, bounds, orient, power_of_two};

/// The fewest points of `cloud` that `shape` reaches first, as it grows, and that have a `weight` of at least so much.
pub(super) fn nearest(cloud: &Cloud, shape: &Shape, mut weight: usize, meter: &mut Meter) -> Result<Cloud> {
    let gauge = Gauge::new(shape)?;
    let mut reaches = memory::with_capacity(cloud.points().len())?;
    for &point in cloud.points() {
        meter.spend_scalar(2)?;
        reaches.push(gauge.reach(point));
    }
    // The bits of a number that is not negative are ordered as it is.
    let key = |rank: Rank| u64::from(reaches[rank as usize].to_bits()) << 32 | u64::from(rank);
    let mut keys = memory::collect(cloud.ranks().map(key))?;
    let mut undecided = &mut keys[..];
    while undecided.len() > 1 {
        meter.spend_scalar(undecided.len())?;
        let half = undecided.len() / 2;
        undecided.select_nth_unstable(half);
        let (nearer, further) = undecided.split_at_mut(half);
        let nearer_weight: usize = nearer.iter().map(|&key| cloud.copies(key as Rank).len()).sum();
        (undecided, weight) =
            if nearer_weight >= weight { (nearer, weight) } else { (further, weight - nearer_weight) };
    }
    let furthest = undecided[0];
    cloud.filter(|rank| key(rank) <= furthest, meter)
}

struct Gauge {
    corners: Vec<Point>,
    centre: Point,
    /// Powers of two that give the shape a size near 1 on each axis, so that no product near it overflows.
    scale: Point,
    /// From the centre to each corner, scaled.
    spokes: Vec<Point>,
    /// The number of spokes within half a turn of the first.
    first_half: usize,
}

fn cross(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

impl Gauge {
    fn new(shape: &Shape) -> Result<Self> {
        let corners = memory::collect(shape.corners())?;
        let (low, high) = bounds(shape.corners());
        let scale = |low: f64, high: f64| if low == high { 1.0 } else { power_of_two(1, high - low) };
        let scale = Point { x: scale(low.x, high.x), y: scale(low.y, high.y) };
        let share = 1.0 / corners.len() as f64;
        let add = |sum: Point, corner: Point| Point { x: sum.x + corner.x * share, y: sum.y + corner.y * share };
        let centre = shape.corners().fold(Point::ORIGIN, add);
        let mut gauge = Self { corners, centre, scale, spokes: Vec::new(), first_half: 0 };
        gauge.spokes = memory::collect(shape.corners().map(|corner| gauge.offset(corner)))?;
        gauge.first_half =
            1 + gauge.spokes[1..].iter().take_while(|&&spoke| cross(gauge.spokes[0], spoke) >= 0.0).count();
        Ok(gauge)
    }

    fn offset(&self, point: Point) -> Point {
        Point { x: (point.x - self.centre.x) * self.scale.x, y: (point.y - self.centre.y) * self.scale.y }
    }

    /// A number that is not negative, and is larger for a point that is reached later.
    #[inline]
    fn reach(&self, point: Point) -> f32 {
        let offset = self.offset(point);
        let reach = match self.corners[..] {
            // A segment first grows along its line, and only then widens.
            [a, b] if orient(a, b, point).is_ne() => 1.0 + cross(self.spokes[0], offset).abs(),
            [_] | [_, _] => 1.0 - 1.0 / (1.0 + offset.x.abs() + offset.y.abs()),
            _ => {
                let in_first_half = cross(self.spokes[0], offset) >= 0.0;
                let half = if in_first_half { 1..self.first_half } else { self.first_half..self.spokes.len() };
                let next = half.start + self.spokes[half].partition_point(|&spoke| cross(spoke, offset) >= 0.0);
                let (from, to) = (self.spokes[next - 1], *self.spokes.get(next).unwrap_or(&self.spokes[0]));
                (cross(from, offset) + cross(offset, to)) / cross(from, to)
            }
        };
        if reach.is_nan() { f32::INFINITY } else { reach.abs() as f32 }
    }
}
