//! A fence whose corners are input points, so that what it holds is no corner of their hull.
//!
//! Each edge becomes a line, a little inside it. A point is held if it is between `left` and `right`, over every line
//! of the lower chain (the *floor*), and under every line of the upper (the *ceiling*). A dent in a chain only makes that
//! region smaller.
//!
//! ```text
//!        __..--o-._   ceiling
//!     o''          o
//!  left            | right
//!     o--.._     _.o
//!           ''o-'     floor
//! ```

use super::edge::{Line, Shear, outwards};
use crate::base::memory;
use crate::error::Result;
use crate::geometry::{Point, Side};
use crate::input::block::Lanes;
use fearless_simd::prelude::*;

/// A sheared line takes as long to test against as this many plain ones...
const SHEARED_COST: usize = 3;
/// ...and the rest of a point's test as long as this many.
const FIXED_COST: usize = 2;
/// A double's bits, as an integer, are less than this if its sign is plus.
const SIGN_BIT: u64 = 1 << 63;

/// A polygon's lower and upper chain. Along each, x strictly increases, from the same first x to the same last.
pub(super) type FenceChains = [Vec<Point>; 2];

/// Adds `point` to a chain that has room for it, unless that would lead back. Of two with one x, the outer one stays.
pub(super) fn push_corner(chain: &mut Vec<Point>, side: Side, point: Point) {
    match chain.last_mut() {
        Some(last) if point.x < last.x => {}
        Some(last) if point.x == last.x => {
            last.y = if side == Side::Upper { last.y.max(point.y) } else { last.y.min(point.y) };
        }
        _ => chain.push(point),
    }
}

/// How closely the lines follow the edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precision {
    /// Points within some units in the last place of an edge are not held.
    Plain,
    /// Each edge has a [`Shear`], for inputs that crowd there, as when one column is computed from the other.
    Sheared,
}

pub(super) struct Polygon {
    /// The least and the greatest x that it may hold.
    left: f64,
    right: f64,
    precision: Precision,
    /// The floor's lines, then the ceiling's.
    lines: Vec<(Shear, Line)>,
    floor_lines: usize,
}

impl Polygon {
    /// The polygon along `chains`, or `None` if their coordinates are too large to compute with.
    ///
    /// Unless `boundary` is set, it also holds the points between the corners of an upright or level edge. Comparing
    /// with those needs no rounding, and a column or row of a table can put most of the input there.
    pub fn new(chains: &FenceChains, boundary: bool, precision: Precision) -> Result<Option<Self>> {
        let [lower, upper] = chains;
        let (left, right) = (lower[0].x, lower[lower.len() - 1].x);
        let (left, right) = if boundary { (left.next_up(), right.next_down()) } else { (left, right) };
        // A chain has a line for each edge, and at most one more for each end.
        let lines = memory::with_capacity(lower.len() + upper.len() + 2)?;
        let mut polygon = Self { left, right, precision, lines, floor_lines: 0 };
        let floor = polygon.add_chain(Side::Lower, lower, boundary);
        polygon.floor_lines = polygon.lines.len();
        let ceiling = polygon.add_chain(Side::Upper, upper, boundary);
        Ok(floor.and(ceiling).map(|()| polygon))
    }

    /// Adds the lines of one side. `None` on overflow.
    fn add_chain(&mut self, side: Side, chain: &[Point], boundary: bool) -> Option<()> {
        // Where all corners have one x, the polygon is an upright edge, and each chain is one end of it.
        if let [end] = *chain {
            self.lines.push((Shear::IDENTITY, Line::beside(side, end, 0.0, 0.0)?));
        }
        for edge in chain.windows(2) {
            let (a, c) = (edge[0], edge[1]);
            if a.y == c.y && !boundary {
                self.add_level_edge(side, a, c)?;
            } else if self.precision == Precision::Sheared
                && let Some(sheared) = Line::sheared_inside(side, a, c)
            {
                self.lines.push(sheared);
            } else {
                self.lines.push((Shear::IDENTITY, Line::inside(side, a, c)?));
            }
        }
        Some(())
    }

    /// Adds a line right on the level edge from `a` to `c`, so that the points between them are held. `None` on overflow.
    ///
    /// The two corners must not be held. A slanting edge next to one shuts it out, but at the polygon's left or right
    /// there is none, so a line is added that cuts the corner off:
    ///
    /// ```text
    ///     a   /            c
    ///     o--/---x---x-----o
    ///     | /               \
    ///     |/      held       \
    /// ```
    fn add_level_edge(&mut self, side: Side, a: Point, c: Point) -> Option<()> {
        self.lines.push((Shear::IDENTITY, Line { slope: 0.0, intercept: a.y }));
        // Any slope would do, and this one costs the edge only a few units in the last place of x.
        let slope = outwards(side) * a.y.abs().max(1.0) / a.x.abs().max(c.x.abs());
        if a.x == self.left {
            self.lines.push((Shear::IDENTITY, Line::beside(side, a, slope, a.x.abs())?));
        }
        if c.x == self.right {
            self.lines.push((Shear::IDENTITY, Line::beside(side, c, -slope, c.x.abs())?));
        }
        Some(())
    }

    /// The time to test a point, in that for one plain line.
    pub fn cost(&self) -> usize {
        FIXED_COST + self.lines.len() * if self.precision == Precision::Sheared { SHEARED_COST } else { 1 }
    }

    /// Which points of each vector the polygon holds.
    ///
    /// ```text
    /// for (x, y) in points:
    ///     held = left <= x <= right and y is a number and not beyond_some_line(x, y)
    /// ```
    #[inline(always)]
    pub fn holds<V: Simd, const N: usize>(&self, simd: V, points: &[Lanes<V>; N]) -> [V::mask64s; N] {
        let signs = match self.precision {
            Precision::Plain => self.signs::<V, N, false>(simd, points),
            Precision::Sheared => self.signs::<V, N, true>(simd, points),
        };
        let mut held = [V::mask64s::splat(simd, false); N];
        for ((held, signs), &(x, y)) in held.iter_mut().zip(signs).zip(points) {
            // A y that is not a number may have given either sign.
            *held = signs.simd_lt(SIGN_BIT) & x.simd_ge(self.left) & x.simd_le(self.right) & y.simd_eq(y);
        }
        held
    }

    /// The sign bit is set for a point beyond some line.
    ///
    /// ```text
    /// for (shear, line) in floor:   beyond |= shear(x, y) < line.height(x)
    /// for (shear, line) in ceiling: beyond |= shear(x, y) > line.height(x)
    /// ```
    ///
    /// The sign of a difference is exact. Gathering sign bits, unlike comparing, leaves the multipliers free.
    #[inline(always)]
    fn signs<V: Simd, const N: usize, const SHEARED: bool>(&self, simd: V, points: &[Lanes<V>; N]) -> [V::u64s; N] {
        let mut signs = [V::u64s::splat(simd, 0); N];
        let (floor, ceiling) = self.lines.split_at(self.floor_lines);
        for (shear, line) in floor {
            for (signs, &(x, y)) in signs.iter_mut().zip(points) {
                let y = if SHEARED { shear.apply_to_lanes::<V>((x, y)) } else { y };
                *signs |= (y - line.height::<V>(x)).to_bits();
            }
        }
        for (shear, line) in ceiling {
            for (signs, &(x, y)) in signs.iter_mut().zip(points) {
                let y = if SHEARED { shear.apply_to_lanes::<V>((x, y)) } else { y };
                *signs |= (line.height::<V>(x) - y).to_bits();
            }
        }
        signs
    }
}
