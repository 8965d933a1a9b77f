//! Depth, area and the peeling median. Sums are exact, so nothing cancels or overflows on the way.

use super::hull::bisect;
use super::nest::Nest;
use crate::error::{Error, Result};
use crate::geometry::{ExactSum, Point};
use crate::layers::UNPEELED;

pub(crate) fn depth(nest: &impl Nest, point: [f64; 2]) -> Result<u32> {
    Ok(depth_on_grid(nest, nest.resolution().snap_checked(point, 0)?))
}

pub(super) fn depth_on_grid(nest: &impl Nest, point: Point) -> u32 {
    depth_within(nest, bisect(0..nest.layer_count(), |layer| nest.hull(layer).contains(point)))
}

/// The depth of a point that so many `hulls` contain. It is unknown if unpeeled layers may contain it too.
pub(super) fn depth_within(nest: &impl Nest, hulls: usize) -> u32 {
    if hulls == nest.layer_count() && !nest.is_complete() { UNPEELED } else { hulls as u32 }
}

pub(crate) fn area(nest: &impl Nest, layer: usize) -> Result<f64> {
    let hull = nest.checked_hull(layer)?;
    let mut twice = ExactSum::new();
    for vertex in 0..hull.len() {
        twice.add_edge(hull.at(vertex), hull.at(hull.next(vertex)));
    }
    Ok(nest.resolution().area(&twice))
}

pub(crate) fn median(nest: &impl Nest) -> Result<[f64; 2]> {
    if !nest.is_complete() {
        return Err(Error::Incomplete);
    }
    let layer = nest.layer_count().checked_sub(1).ok_or(Error::NoSuchLayer)?;
    let hull = nest.hull(layer);
    let (mut x, mut y, mut count) = (ExactSum::new(), ExactSum::new(), 0);
    for vertex in 0..hull.len() {
        let (point, copies) = (hull.at(vertex), nest.copy_count(layer, vertex));
        x.add_product(point.x, f64::from(copies));
        y.add_product(point.y, f64::from(copies));
        count += copies;
    }
    let [x_unit, y_unit] = nest.resolution().units();
    Ok([(x, x_unit), (y, y_unit)].map(|(sum, unit)| sum.round().divided_by(count).times(unit).to_f64()))
}
