//! The two passes that discard hidden points: against neighbours, and against the chords between guards.

#![allow(unsafe_code)]

use super::columns::{Place, Starts};
use super::copy::{Carry, Copier};
use super::judge::{Care, Judge, Setting, Wanted, outer_ends};
use super::list::{BATCH, Guard, List};
use super::vectors::{Xy, inlined};
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Side;
use fearless_simd::prelude::*;
use std::ops::Range;

/// Starting on a chord takes as long as testing this many points.
const CHORD_COST: u64 = 16;

/// Makes `to`, which has room, the points of `from` that their two neighbours may not hide. The ends of `from` must be
/// live, and are kept.
///
/// ```text
/// for at in from, but for its ends:
///     if from[at] is not struck out, and the chord from[at - 1], from[at + 1] may not hide it: to.push(from[at])
/// ```
#[inline(always)]
pub(super) fn thin<S: Simd, J: Judge>(simd: S, judge: J, side: Side, from: &List<J>, carry: Carry, to: &mut List<J>) {
    // The pass over the band itself is the longest, and what it leaves in haste the next pass will take.
    let (is_band, care) = if carry == Carry::Place { (true, Care::Hasty) } else { (false, Care::Full) };
    let keep =
        |to: &mut List<J>, place| to.push(from.point(place), 0, if is_band { place } else { from.origin(place) });
    to.end = 0;
    keep(to, Place::at(from.start));
    if from.len() < 2 {
        return;
    }
    let test = inlined!(|from: Starts<J::Float>, at, wanted: Wanted| {
        // SAFETY: `copy_where` allows this, and `at` is not 0.
        judge.survivors(simd, unsafe { from.with_neighbours(simd, side, at) }, care, wanted)
    });
    Copier::new(from, to, carry).copy_where(simd, from.start + 1..from.end - 1, test);
    keep(to, Place::at(from.end - 1));
}

/// Appends to `to` the points of `from` that the chords between `guards` may not hide. The guards' places increase.
/// They are kept, and so is all that comes before the first or after the last. If `from` is one batch of all points,
/// the guards' places are among all points.
///
/// ```text
/// for each guard, and the next:
///     for at in the places between them:
///         if from[at] is not struck out, and their chord may not hide it: to.push(from[at])
/// ```
///
/// It is inlined so that `carry` is a constant. To choose within the loop would take a sixth of its time.
#[allow(clippy::too_many_arguments)]
#[inline(always)]
pub(super) fn sift<S: Simd, J: Judge>(
    simd: S,
    setting: &Setting<J>,
    side: Side,
    guards: &[Guard<J>],
    from: &List<J>,
    carry: Carry,
    to: &mut List<J>,
    meter: &mut Meter,
) -> Result<()> {
    let (judge, mut at) = (setting.judge, from.start);
    let skipped = if let Carry::RankFrom(first) = carry { first } else { 0 };
    let mut passed = guards.partition_point(|guard| guard.place.index() < skipped + at);
    // Each turn takes the points up to the next guard. `passed` counts the guards before them.
    while at < from.end {
        let is_guard = guards.get(passed).is_some_and(|guard| guard.place.index() == skipped + at);
        passed += usize::from(is_guard);
        let (behind, ahead) = (guards[..passed].last(), guards.get(passed));
        let end = ahead.map_or(from.end, |guard| guard.place.index() - skipped).min(from.end).min(at + BATCH);
        to.reserve(end - at)?;
        let mut copier = Copier::new(from, to, carry).keeping_first(is_guard);
        // Each kind of care gets a loop of its own.
        match behind.zip(ahead).map(|(behind, ahead)| outer_ends(side, [behind.point, ahead.point])) {
            Some(ac) if judge.is_tame(simd, ac) => copier.copy_beyond(simd, judge, Care::TameChord, ac, at..end),
            Some(ac) => copier.copy_beyond(simd, judge, Care::OneChord, ac, at..end),
            None => copier.copy_unstruck(simd, at..end),
        }
        meter.spend((end - at) as u64 + CHORD_COST)?;
        at = end;
    }
    Ok(())
}

impl<J: Judge> Copier<'_, J> {
    /// Copies the points at `range` that one `chord` may not hide.
    #[inline(always)]
    fn copy_beyond<S: Simd>(&mut self, simd: S, judge: J, care: Care, chord: [Xy<J::Float>; 2], range: Range<usize>) {
        let (a, c) = (chord[0].splat(simd), chord[1].splat(simd));
        let test = inlined!(|from: Starts<J::Float>, at, wanted: Wanted| {
            // SAFETY: `copy_where` allows this.
            judge.survivors(simd, [a, unsafe { from.points(simd, at) }, c], care, wanted)
        });
        self.copy_where(simd, range, test);
    }
}
