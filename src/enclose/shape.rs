//! A convex polygon with its exact area. It may be a segment or a point.

use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::{ExactSum, Point, Side};

pub(super) struct Shape {
    /// The corners of each side's chain, in (x, y) order. Both chains have both ends.
    chains: [Vec<Point>; 2],
    twice_area: ExactSum,
}

impl Shape {
    /// The hull of one or more sorted, distinct points.
    pub fn hull_of(points: impl Iterator<Item = Point>, meter: &mut Meter) -> Result<Self> {
        let mut chains = [Vec::new(), Vec::new()];
        for point in points {
            meter.spend_scalar(2)?;
            for (side, chain) in Side::BOTH.into_iter().zip(&mut chains) {
                while let [.., before, last] = chain[..]
                    && side.hides(before, last, point, false)
                {
                    chain.pop();
                }
                memory::push(chain, point)?;
            }
        }
        let mut twice_area = ExactSum::new();
        chains[Side::Lower as usize].windows(2).for_each(|edge| twice_area.add_edge(edge[0], edge[1]));
        chains[Side::Upper as usize].windows(2).for_each(|edge| twice_area.add_edge(edge[1], edge[0]));
        Ok(Self { chains, twice_area })
    }

    pub fn chain(&self, side: Side) -> &[Point] {
        &self.chains[side as usize]
    }

    /// Counter-clockwise from the first.
    pub fn corners(&self) -> impl Iterator<Item = Point> + Clone {
        let way_back = self.chain(Side::Upper).iter().skip(1).rev().skip(1);
        self.chain(Side::Lower).iter().chain(way_back).copied()
    }

    pub fn twice_area(&self) -> &ExactSum {
        &self.twice_area
    }

    /// Whether it is a segment or a point, which nothing can better.
    pub fn is_flat(&self) -> bool {
        self.twice_area.sign().is_eq()
    }

    /// Roughly, this area over the `other`'s. It is 1 if that is flat.
    pub fn share_of(&self, other: &Self) -> f64 {
        if other.is_flat() { 1.0 } else { self.twice_area.round().over(other.twice_area.round()) }
    }

    /// Becomes `other` if that has less area.
    pub fn lower_to(&mut self, other: Self) {
        let mut difference = ExactSum::new();
        difference.add_sum(&self.twice_area);
        difference.negate();
        difference.add_sum(&other.twice_area);
        if difference.sign().is_lt() {
            *self = other;
        }
    }
}
