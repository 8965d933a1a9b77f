//! What the sieve asks of its arithmetic.
//!
//! There is one question: whether b lies to the left of the line from a to c, and so is hidden. A point on that line is
//! hidden too, unless layers take their boundaries. `rough` answers in `f32` and is often unsure. `exact` answers in
//! `f64`, more slowly, and is always sure.

use super::vectors::{Float, Vector, Xy};
use crate::geometry::{Point, Side};
use fearless_simd::{Level, Simd};

/// Vectors of a, b and c, which are in order of rank, one way or the other.
pub(super) type Triples<S, J> = [Xy<Vector<S, <J as Judge>::Float>>; 3];

/// Gives a bit for each lane whose answer matters. It is a function because it is seldom needed.
pub(super) type Wanted<'a> = &'a dyn Fn() -> u64;

/// How many points a judge sees when it is made: enough for a median that a few outliers do not move.
pub(super) const GLIMPSE: usize = 15;

/// How hard a judge tries to be sure. Only `Hasty` allows for struck points at the ends of a chord.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Care {
    /// It takes the error to be the worst for any point.
    Hasty,
    /// It takes the worst for the chord, which is the same in every lane and every call.
    OneChord,
    /// The same, for a chord that [`Judge::is_tame`] has passed.
    TameChord,
    /// It works out the error of each test.
    Full,
}

/// A bit for each lane. One that is in neither is a *doubt*.
pub(super) struct Verdicts {
    pub hidden: u64,
    pub shown: u64,
}

pub(super) trait Judge: Copy + Default {
    type Float: Float;
    const IS_EXACT: bool;

    /// A judge for the live points, which lie between two `corners`, from a sorted `glimpse` of them.
    fn new(corners: (Point, Point), glimpse: [Point; GLIMPSE], boundary: bool) -> Self;

    /// The point in the judge's own coordinates, which change no hull.
    fn convert(&self, point: Point) -> Xy<Self::Float>;

    /// Learns that no live point lies outside the hull of these.
    fn confine(&mut self, _hull: impl Iterator<Item = Xy<Self::Float>>) {}

    /// Whether the chord between two points allows a shorter test of every point between them.
    fn is_tame<S: Simd>(&self, _: S, _: [Xy<Self::Float>; 2]) -> bool {
        false
    }

    /// What is certain of points that are not struck out. Only the `wanted` lanes mean anything.
    fn verdicts<S: Simd>(&self, simd: S, abc: Triples<S, Self>, wanted: u64) -> Verdicts;

    /// A bit for each b that is not struck out, and not certainly hidden. A chord with a struck end hides nothing.
    fn survivors<S: Simd>(&self, simd: S, abc: Triples<S, Self>, care: Care, wanted: Wanted) -> u64;
}

/// The ends of a chord, given in order of rank, as the a and c for which the hidden points on `side` are to the left.
#[inline(always)]
pub(super) fn outer_ends<T>(side: Side, [first, last]: [T; 2]) -> [T; 2] {
    if side == Side::Lower { [first, last] } else { [last, first] }
}

/// What every part of the sieve needs to know.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a, J> {
    pub points: &'a [Point],
    pub boundary: bool,
    pub level: Level,
    /// About how many points the next layer has: as many as the last, or at first a guess.
    pub layer_size: usize,
    pub judge: J,
}

impl<J> Setting<'_, J> {
    /// The work of one binary search among the points.
    pub fn search_cost(&self) -> u64 {
        self.points.len().ilog2().into()
    }
}
