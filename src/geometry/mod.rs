//! Points, and predicates that are exact on every finite double.

mod exact_sum;
mod predicates;
#[cfg(test)]
mod tests;

pub(crate) use exact_sum::ExactSum;
pub(crate) use predicates::{cross_sign, line_sign, orient};

use std::cmp::Ordering;

/// A point's place among the distinct points, sorted by (x, y).
pub(crate) type Rank = u32;

/// A point with finite coordinates. The derived order is by x, then y.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ORIGIN: Self = Self { x: 0.0, y: 0.0 };

    pub fn is_finite(self) -> bool {
        self.x.is_finite() & self.y.is_finite()
    }

    /// `self < other`, without a branch.
    #[inline(always)]
    pub fn precedes(self, other: Self) -> bool {
        (self.x < other.x) | ((self.x == other.x) & (self.y < other.y))
    }
}

/// The lower left and upper right corners of the box round one or more points.
#[inline]
pub(crate) fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let (mut low, mut high) = (Point { x: f64::MAX, y: f64::MAX }, Point { x: f64::MIN, y: f64::MIN });
    for Point { x, y } in points {
        low = Point { x: if low.x < x { low.x } else { x }, y: if low.y < y { low.y } else { y } };
        high = Point { x: if high.x > x { high.x } else { x }, y: if high.y > y { high.y } else { y } };
    }
    (low, high)
}

/// One of the two chains that join a hull's first point in (x, y) order to its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// Whether the chord from `a` to `c` keeps `b`, which lies between them in (x, y) order, off this chain.
    /// A point on the chord stays on the chain only if `boundary` is set.
    #[inline(always)]
    pub fn hides(self, a: Point, b: Point, c: Point, boundary: bool) -> bool {
        let turn = match self {
            Self::Upper => orient(a, b, c),
            Self::Lower => orient(a, c, b),
        };
        turn == Ordering::Greater || (turn == Ordering::Equal && !boundary)
    }

    /// The monotone scan: extends the chain in `stack[..len]` by the sorted `points` at `next`. Returns its new length.
    #[inline(always)]
    pub fn scan(
        self,
        points: &[Point],
        next: impl Iterator<Item = u32>,
        boundary: bool,
        stack: &mut [u32],
        mut len: usize,
    ) -> usize {
        let at = |index: u32| points[index as usize];
        for index in next {
            while len >= 2 && self.hides(at(stack[len - 2]), at(stack[len - 1]), at(index), boundary) {
                len -= 1;
            }
            stack[len] = index;
            len += 1;
        }
        len
    }
}
