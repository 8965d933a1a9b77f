//! Areas as whole numbers of a small unit.
//!
//! The search adds up triangles, and must compare the sums to one part in 10¹², however thin the triangles are and
//! whatever their size. So each is measured exactly, and only then cut down to a whole number of units. The unit is a
//! power of two, about 2⁻⁶⁰ of the best area so far. Sums of whole numbers lose nothing more.
//!
//! Measuring exactly is slow, and a triangle has three points where an edge has two. So each pair of points that the
//! search uses is measured once, as the triangle that it makes with a fixed origin. That is its *term*, and any
//! triangle is the sum of the terms of its sides.

use super::shape::Shape;
use crate::geometry::{ExactSum, Point};

/// The best area so far has this many bits when the unit is chosen.
const AREA_BITS: i32 = 61;
/// Any area that is of interest is less than this.
pub(super) const TOO_LARGE: u64 = 1 << AREA_BITS;
/// A double that is far from overflow.
const LARGE: f64 = 1e300;

/// The signed area that a pair of points makes with the origin, rounded towards zero, unless that is too large to hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Term(i128);

impl Term {
    const OVERFLOW: Self = Self(i128::MIN);

    pub fn value(self) -> i128 {
        self.0
    }
}

pub(super) struct Units {
    origin: Point,
    /// The number of low bits that an exact sum of twice an area loses.
    shift: i32,
    /// An estimate of twice an area that is above this is too large, despite rounding and underflow.
    plainly_too_large: f64,
    /// Whether any term so far was too large to hold, which is rare.
    has_overflowed: bool,
    scratch: ExactSum,
}

impl Units {
    /// Units for areas up to that of `best`, which is not flat.
    pub fn new(best: &Shape) -> Self {
        let origin = best.corners().next().unwrap_or_default();
        let shift = best.twice_area().bit_length() - AREA_BITS;
        let twice = best.twice_area().round().to_f64();
        let plainly_too_large = if twice < LARGE { 4.0 * twice + f64::MIN_POSITIVE } else { f64::INFINITY };
        Self { origin, shift, plainly_too_large, has_overflowed: false, scratch: ExactSum::new() }
    }

    /// The area of a shape that is no larger than the one that the units were made for.
    pub fn area_of(&self, shape: &Shape) -> u64 {
        shape.twice_area().shifted_right(self.shift).map_or(TOO_LARGE, |area| area as u64)
    }

    /// The least area at which two polygons of up to so many `corners` can be compared to one part in 10¹². A triangle
    /// is off by less than 3 units, so the two differ by less than 6 for each corner, and 2⁴³ is more than 6 × 10¹².
    pub fn least_reliable(corners: usize) -> u64 {
        (corners as u64).saturating_mul(1 << 43)
    }

    pub fn term(&mut self, from: Point, to: Point) -> Term {
        let area = self.measure([self.origin, from, to]);
        self.has_overflowed |= area.is_none();
        area.map_or(Term::OVERFLOW, Term)
    }

    /// The area of the triangle a, b, c, unless it is too large. The terms are those of ab, bc and ac.
    #[inline(always)]
    pub fn triangle(&mut self, [ab, bc, ac]: [Term; 3], corners: impl FnOnce() -> [Point; 3]) -> Option<u64> {
        let is_sum = !self.has_overflowed || ![ab, bc, ac].contains(&Term::OVERFLOW);
        let area = if is_sum { ab.0 + bc.0 - ac.0 } else { self.measure_if_small(corners())? };
        i64::try_from(area).ok().map(i64::unsigned_abs).filter(|&area| area < TOO_LARGE)
    }

    /// Where terms overflow, most triangles are plainly too large, and need not be measured.
    #[inline(never)]
    fn measure_if_small(&mut self, [a, b, c]: [Point; 3]) -> Option<i128> {
        let sides = [b.x - a.x, c.y - a.y, b.y - a.y, c.x - a.x];
        let (left, right) = (sides[0] * sides[1], sides[2] * sides[3]);
        // A product that overflows is still far larger than the other, if that is below `LARGE`.
        let lesser = left.abs().min(right.abs());
        let is_sound = lesser < LARGE && sides.iter().all(|side| side.is_finite());
        let is_plain = (left - right).abs() - 8.0 * f64::EPSILON * lesser > self.plainly_too_large;
        if is_sound && is_plain { None } else { self.measure([a, b, c]) }
    }

    #[inline(never)]
    fn measure(&mut self, [a, b, c]: [Point; 3]) -> Option<i128> {
        self.scratch.clear();
        self.scratch.add_edge(a, b);
        self.scratch.add_edge(b, c);
        self.scratch.add_edge(c, a);
        self.scratch.shifted_right(self.shift)
    }
}
