//! A hull's two chains, and the scan that finds one.

use super::point::Point;
use super::predicates::orient;
use std::cmp::Ordering;

/// One of the two chains that join a hull's first point in (x, y) order to its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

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
        len: usize,
    ) -> usize {
        self.scan_by(|index| points[index as usize], next, boundary, stack, len)
    }

    /// The same for points that are not in one array.
    #[inline(always)]
    pub fn scan_by<T: Copy>(
        self,
        at: impl Fn(T) -> Point,
        next: impl Iterator<Item = T>,
        boundary: bool,
        stack: &mut [T],
        mut len: usize,
    ) -> usize {
        for last in next {
            let point = at(last);
            len = pop_hidden(
                &stack[..len],
                #[inline(always)]
                |a, b| self.hides(at(a), at(b), point, boundary),
            );
            stack[len] = last;
            len += 1;
        }
        len
    }
}

/// The step of every monotone scan: how much of `chain` stays when a new point comes after it. `hides(a, b)` says
/// whether the chord from a to the new point hides b.
#[inline(always)]
pub(crate) fn pop_hidden<T: Copy>(mut chain: &[T], mut hides: impl FnMut(T, T) -> bool) -> usize {
    while let [.., a, b] = *chain
        && hides(a, b)
    {
        chain = &chain[..chain.len() - 1];
    }
    chain.len()
}

/// What a ring takes from the `upper` chain after all of the `lower`, in reverse. Both chains have both ends.
#[inline(always)]
pub(crate) fn way_back<'a>(lower: &[u32], upper: &'a [u32]) -> &'a [u32] {
    // Chains that share their second point lie on one line, and are the same.
    if upper.get(1) == lower.get(1) { &[] } else { &upper[1..upper.len() - 1] }
}
