//! Areas and the peeling median. Sums are exact, so nothing cancels or overflows on the way.

use super::Onion;
use crate::error::{Error, Result};
use crate::geometry::ExactSum;

impl Onion {
    /// The area of a layer's hull, to within a few units in the last place. It is infinite only if it is too large
    /// for a double.
    ///
    /// # Errors
    /// [`NoSuchLayer`](Error::NoSuchLayer), or [`Incomplete`](Error::Incomplete) for a layer past `max_layers`.
    pub fn area(&self, layer: usize) -> Result<f64> {
        let hull = self.hull(layer)?;
        let mut twice = ExactSum::new();
        for (vertex, from) in hull.vertices.iter().enumerate() {
            let to = hull.vertices[hull.next(vertex)];
            twice.add_product(from.x, to.y);
            twice.add_product(-from.y, to.x);
        }
        let [x_unit, y_unit] = self.resolution.units();
        Ok(twice.round().divided_by(2).times(x_unit).times(y_unit).to_f64())
    }

    /// The peeling median: the mean of the innermost layer's points, copies included.
    ///
    /// # Errors
    /// [`NoSuchLayer`](Error::NoSuchLayer) without points; [`Incomplete`](Error::Incomplete) if `max_layers` left
    /// points unpeeled.
    pub fn median(&self) -> Result<[f64; 2]> {
        if !self.layers.is_complete() {
            return Err(Error::Incomplete);
        }
        let layer = self.spans.len().checked_sub(1).ok_or(Error::NoSuchLayer)?;
        let (mut x, mut y, mut count) = (ExactSum::new(), ExactSum::new(), 0);
        for (vertex, point) in self.hull(layer)?.vertices.iter().enumerate() {
            let copies = self.copies(layer, vertex).len() as u32;
            x.add_product(point.x, f64::from(copies));
            y.add_product(point.y, f64::from(copies));
            count += copies;
        }
        let [x_unit, y_unit] = self.resolution.units();
        Ok([(x, x_unit), (y, y_unit)].map(|(sum, unit)| sum.round().divided_by(count).times(unit).to_f64()))
    }
}
