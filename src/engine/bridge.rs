//! Finds the *bridge* between two chains that lie side by side: the edge that joins them on their common hull.
//!
//! ```text
//!                      left o- - - - - - - - - - - -o right
//!            outwards   ..-'  `-.  inwards       .-'  `-..   outwards
//!                    o'          o             o          `o
//!                                 \           /
//!                                  o         o
//! ```
//!
//! Both trees use this. `docs/algorithm.md` proves that it takes O(k + 1) tests, where k is the number of points
//! between where the two ends start and where they belong.

/// Which of two things that lie side by side, and so an index into a pair.
pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// The two ends of the bridge, from a point on each chain to start from.
///
/// `inwards` and `outwards` give the next point along the `LEFT` or the `RIGHT` chain, if there is one that the end may
/// move to. `hides(a, b, c)` says whether the chord from a to c hides b.
///
/// An end *advances* inwards until the next point does not show from the other end. From then on it only *retreats*,
/// whenever the other end hides it. The ends take turns, so neither goes far past its place while the other is on its way.
#[inline(always)]
pub(super) fn find_bridge<T: Copy + Eq>(
    [mut left, mut right]: [T; 2],
    inwards: impl Fn(T, usize) -> Option<T>,
    outwards: impl Fn(T, usize) -> Option<T>,
    hides: impl Fn(T, T, T) -> bool,
) -> [T; 2] {
    let (mut left_advances, mut right_advances) = (true, true);
    loop {
        if left_advances
            && let Some(next) = inwards(left, LEFT)
            && !hides(left, next, right)
        {
            left = next;
        } else {
            left_advances = false;
            while let Some(behind) = outwards(left, LEFT)
                && hides(behind, left, right)
            {
                left = behind;
            }
        }
        let right_before = right;
        if right_advances
            && let Some(next) = inwards(right, RIGHT)
            && !hides(left, next, right)
        {
            right = next;
        } else {
            right_advances = false;
            while let Some(behind) = outwards(right, RIGHT)
                && hides(left, right, behind)
            {
                right = behind;
            }
        }
        if !left_advances && right == right_before {
            return [left, right];
        }
    }
}
