//! Points, and their order.

/// A point's number among the distinct points, sorted by (x, y).
pub(crate) type Rank = u32;

/// A point with finite coordinates. The derived order is by x, then y.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const POINTS_IN_CACHE_LINE: usize = 4;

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

/// The power of two that takes a `magnitude`, which may be 0 or infinite, nearest to a small positive `exponent`.
pub(crate) fn power_of_two(exponent: i32, magnitude: f64) -> f64 {
    let present = (magnitude.abs().to_bits() >> 52) as i32 - BIAS;
    two_to((exponent - present).min(BIAS))
}

/// Exactly 2^`exponent`, which must be a normal number.
pub(crate) const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << 52)
}

const BIAS: i32 = 1023;
