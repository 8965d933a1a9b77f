//! Discards what is certainly hidden in one list of a band, pass after pass, for as long as that pays. The points that
//! are left are the *candidates* for the chain.
//!
//! Most passes test each point against its two neighbours, which drops about half of scattered points. That stalls on
//! a run that is convex but hidden, such as part of a circle, so then a pass tries the long edges of an outline.

use super::columns::Place;
use super::copy::Carry;
use super::judge::{Judge, Setting};
use super::kernels::{sift, thin};
use super::list::{Guard, List};
use super::outline;
use super::vectors::Xy;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Side;
use fearless_simd::{Simd, dispatch};

/// A chain of up to this many points is a good guess at the next.
const SHORT_CHAIN: usize = 4;
/// Among fewer points, a guess costs more than it saves.
const MIN_TO_FOLLOW: usize = 64;
/// A guess is bad if it leaves more than one point in this many...
const BAD_GUESS: usize = 3;
/// ...and then this many chains are found without one.
const PAUSE: u8 = 15;
/// Starting a pass takes as long as testing this many points.
const PASS_COST: u64 = 32;
/// Passes have stalled when one drops less than a point for this many that it leaves.
const STALLED: usize = 4;
/// The scan takes about 16 times as long for a point as a pass does. So a pass pays if it drops a point for this many
/// that it leaves, and `MIN_DROPPED` more for starting it.
const STILL_PAYS: usize = 16;
const MIN_DROPPED: usize = 2;
/// Fewer candidates than this, beyond two layers' worth, are not worth an outline.
const MIN_TO_OUTLINE: usize = 16;

/// What one side's last chain says about its next.
#[derive(Default)]
pub(super) struct Forecast<J: Judge> {
    len: usize,
    /// Its points, if it is short.
    shape: [Xy<J::Float>; SHORT_CHAIN],
    /// How many more chains to find before guessing again.
    pause: u8,
}

impl<J: Judge> Forecast<J> {
    #[inline(always)]
    pub fn learn(&mut self, list: &List<J>, chain: &[Place]) {
        (self.len, self.pause) = (chain.len(), self.pause.saturating_sub(1));
        if chain.len() <= SHORT_CHAIN {
            self.shape.iter_mut().zip(chain).for_each(|(point, &place)| *point = list.point(place));
        }
    }

    fn is_worth_following(&self, points: usize) -> bool {
        let is_short = (2..=SHORT_CHAIN).contains(&self.len);
        is_short && self.pause == 0 && points >= MIN_TO_FOLLOW
    }
}

enum Pass {
    Neighbours,
    Outline,
}

/// The numbers of candidates at which each kind of pass is worth trying.
struct Plan {
    /// With no more than this, the candidates may well be the chain.
    few_enough: usize,
    /// With no more than this, the candidates may be a long chain, which an outline cannot thin.
    outline_above: usize,
    /// The candidates must halve between two outlines. Without that, a hull would not take linear time.
    outline_below: usize,
}

impl Plan {
    /// What to do after a pass that `dropped` some points and `kept` others, if anything.
    #[inline(always)]
    fn next_pass(&self, dropped: usize, kept: usize) -> Option<Pass> {
        if self.outline_above < kept && kept < self.outline_below && dropped < kept / STALLED {
            Some(Pass::Outline)
        } else {
            (kept > self.few_enough && dropped >= MIN_DROPPED + kept / STILL_PAYS).then_some(Pass::Neighbours)
        }
    }
}

/// Scratch space. Each pass reads one list and writes the other.
#[derive(Default)]
pub(super) struct Winnower<J: Judge> {
    lists: [List<J>; 2],
    outline: Vec<Guard<J>>,
}

impl<J: Judge> Winnower<J> {
    /// The candidates among the points of `list`. None is struck out, and their origins are places in `list`.
    #[inline(always)]
    pub fn winnow<S: Simd>(
        &mut self,
        simd: S,
        side: Side,
        setting: &Setting<J>,
        list: &List<J>,
        forecast: &mut Forecast<J>,
        meter: &mut Meter,
    ) -> Result<&List<J>> {
        let [kept, spare] = &mut self.lists;
        let (mut kept, mut spare, mut read) = (kept, spare, list.len());
        kept.reset(read)?;
        spare.reset(read)?;
        if forecast.is_worth_following(read) {
            outline::follow(simd, side, list, &forecast.shape[..forecast.len], &mut self.outline)?;
            meter.spend(read as u64)?;
            sift_by_outline(setting, side, &self.outline, list, Carry::Place, kept, meter)?;
            if kept.len() > forecast.len + read / BAD_GUESS {
                forecast.pause = PAUSE + 1;
            }
        } else {
            thin(simd, setting.judge, side, list, Carry::Place, kept);
        }
        let mut plan = Plan {
            // The next chain is about as long as the last. But a pass is cheap, so only a short one is waited for.
            few_enough: (forecast.len + 1).clamp(3, 2 * SHORT_CHAIN),
            outline_above: 2 * setting.layer_size + MIN_TO_OUTLINE,
            outline_below: usize::MAX,
        };
        loop {
            meter.spend(read as u64 + PASS_COST)?;
            match plan.next_pass(read - kept.len(), kept.len()) {
                Some(Pass::Neighbours) => thin(simd, setting.judge, side, kept, Carry::Origin, spare),
                Some(Pass::Outline) => {
                    outline::trace(simd, setting.judge, side, kept, &mut self.outline)?;
                    meter.spend_scalar(kept.len() / outline::STRIDE)?;
                    // `sift` appends, where `thin` overwrites.
                    spare.end = 0;
                    sift_by_outline(setting, side, &self.outline, kept, Carry::Origin, spare, meter)?;
                    plan.outline_above = plan.outline_above.max(2 * self.outline.len());
                    plan.outline_below = kept.len() / 2;
                }
                None => return Ok(kept),
            }
            read = kept.len();
            (kept, spare) = (spare, kept);
        }
    }
}

/// [`sift`], kept out of the loop of passes, which seldom needs it.
#[inline(never)]
fn sift_by_outline<J: Judge>(
    setting: &Setting<J>,
    side: Side,
    outline: &[Guard<J>],
    from: &List<J>,
    carry: Carry,
    to: &mut List<J>,
    meter: &mut Meter,
) -> Result<()> {
    dispatch!(setting.level, simd => sift(simd, setting, side, outline, from, carry, to, meter))
}
