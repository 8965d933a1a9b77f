//! Outlines: guesses at a chain, whose long edges hide what neighbours cannot.
//!
//! An outline need not be right, for a chord between any two live points hides truly.

use super::columns::Place;
use super::judge::{Judge, outer_ends};
use super::list::{Guard, List};
use super::vectors::{Vector, Xy, inlined};
use crate::base::memory;
use crate::error::Result;
use crate::geometry::{Side, pop_hidden};
use fearless_simd::prelude::*;

/// `trace` looks at one point in this many.
pub(super) const STRIDE: usize = 8;

/// The rough chain of some of the `candidates`, none of which is struck out.
#[inline(always)]
pub(super) fn trace<S: Simd, J: Judge>(
    simd: S,
    judge: J,
    side: Side,
    candidates: &List<J>,
    outline: &mut Vec<Guard<J>>,
) -> Result<()> {
    let last = candidates.len() - 1;
    outline.clear();
    memory::reserve(outline, last / STRIDE + 2)?;
    for next in (0..last).step_by(STRIDE).chain([last]).map(|at| candidates.guard(Place::at(at))) {
        // A close call counts as hidden, which keeps the outline short.
        let hides = inlined!(|a: Guard<J>, b: Guard<J>| {
            let [a, c] = outer_ends(side, [a.point, next.point]);
            judge.verdicts(simd, [a.splat(simd), b.point.splat(simd), c.splat(simd)], 1).shown & 1 == 0
        });
        outline.truncate(pop_hidden(outline, hides));
        outline.push(next);
    }
    Ok(())
}

/// A trimmed list's ends, and for each corner of the `previous` chain, the point that is now furthest the way it faced.
///
/// ```text
///    o                       o     the previous chain
///     \  *  .    .   .  . * /
///      \   .   *   .  .    /       * the outline
///       `-----.    .------'
///               o
///               v
/// ```
#[inline(always)]
pub(super) fn follow<S: Simd, J: Judge>(
    simd: S,
    side: Side,
    list: &List<J>,
    previous: &[Xy<J::Float>],
    outline: &mut Vec<Guard<J>>,
) -> Result<()> {
    outline.clear();
    memory::reserve(outline, previous.len() + 2)?;
    outline.push(list.guard(Place::at(list.start)));
    let mut latest = list.start;
    let mut add = |place: usize| {
        if place > latest {
            outline.push(list.guard(Place::at(place)));
            latest = place;
        }
    };
    for corner in previous.windows(3) {
        let (from, to) = if side == Side::Upper { (corner[0], corner[2]) } else { (corner[2], corner[0]) };
        add(furthest_left(simd, list, from, to));
    }
    add(list.end - 1);
    Ok(())
}

/// The place of a live point that is about the furthest to the left of the line `from` `to`. The list must be at least
/// a vector long.
///
/// ```text
/// best = the greatest score of any point that is not struck out
/// return the first place whose score is best
/// ```
#[inline(always)]
fn furthest_left<S: Simd, J: Judge>(simd: S, list: &List<J>, from: Xy<J::Float>, to: Xy<J::Float>) -> usize {
    let (lanes, from, to) = (Vector::<S, J::Float>::LEN, from.splat(simd), to.splat(simd));
    let line = Xy { x: to.x - from.x, y: to.y - from.y };
    // The last vector ends where the list does, and so may overlap the one before.
    let starts = list.range().step_by(lanes).map(|at| at.min(list.end - lanes));
    let mut best: Vector<S, J::Float> = SimdBase::splat(simd, score(simd, list, list.start, line)[0]);
    for at in starts.clone() {
        // NaN, for a struck point, is never better.
        best = score(simd, list, at, line).simd_gt(best).select(score(simd, list, at, line), best);
    }
    let best = best.reduce_max();
    for at in starts {
        let found = score(simd, list, at, line).simd_eq(best).to_bitmask();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
    }
    list.start
}

/// How far to the left of a `line` through the origin a vector of points is, from `at` on.
#[inline(always)]
fn score<S: Simd, J: Judge>(simd: S, list: &List<J>, at: usize, line: Xy<Vector<S, J::Float>>) -> Vector<S, J::Float> {
    let (columns, range) = (list.storage.read(), at..at + Vector::<S, J::Float>::LEN);
    let x = Vector::<S, J::Float>::from_slice(simd, &columns.x[range.clone()]);
    line.x.mul_sub(Vector::<S, J::Float>::from_slice(simd, &columns.y[range]), line.y * x)
}
