//! The fast engine. Only the points near the boundary matter for the next few layers, so it sets the others aside.
//!
//! It picks some points a little way in, the *guards*. No point behind the chord between two guards can be on a layer
//! while both guards are there. The points that no chord hides are a *band*:
//!
//! ```text
//!           .      .   .        .
//!       .     .  G-------------G   .   .        G  a guard
//!     .    .   /    x   x   x    \   .          .  in the band
//!   .    G----'  x    x    x   x  `---G   .     x  hidden, and left out
//! ```
//!
//! The band gets guards and a thinner band of its own, and so on, until a band is so thin that its hull is quick to
//! find. Layers are peeled from that one. When a guard is peeled, its band is dropped, with all thinner ones, and new
//! ones are made from the band above.
//!
//! | Files | What they do |
//! |---|---|
//! | `stack`, `band` | Keep the bands |
//! | `guards`, `sample` | Choose a band's guards |
//! | `finder`, `winnow`, `outline`, `candidates` | Find a band's hull |
//! | `judge`, `rough`, `frame`, `exact`, `fit`, `doubts` | Say whether a chord hides a point, in `f32` or in `f64` |
//! | `kernels`, `copy`, `vectors` | The passes, in vector code |
//! | `list`, `columns` | Hold the points for those passes |
//!
//! Sampling and rough arithmetic only ever discard what is certain: they decide the time, and never the answer.

mod band;
mod candidates;
mod columns;
mod copy;
mod doubts;
mod exact;
mod finder;
mod fit;
mod frame;
mod guards;
mod judge;
mod kernels;
mod list;
mod outline;
mod rough;
mod sample;
mod stack;
#[cfg(test)]
mod tests;
mod vectors;
mod winnow;

use crate::base::meter::Meter;
use crate::engine::ledger::Ledger;
use crate::error::{Attempt, Result, Stop};
use crate::geometry::{Point, bounds};
use crate::input::options::Options;
use exact::Exact;
use judge::Judge;
use rough::Rough;
use stack::Stack;

/// Work allowed for each point peeled, times log2 n: about half of what the hull tree would take.
const ALLOWANCE: u64 = 128;
/// The most work, for each live point, that the sieve may save up for a hard stretch. It starts with this much.
const SAVINGS: u64 = 768;

/// Peels the sorted, distinct `points` until the ledger is finished or flat, or until the work passes O(n log n).
pub(super) fn peel(points: &[Point], options: &Options, ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
    let (corners, work_limit) = (bounds(points.iter().copied()), meter.work() + savings(points, ledger));
    let mut sieve = Sieve { points, options, ledger, corners, work_limit };
    let mut is_baffled = false;
    while sieve.may_go_on(meter) {
        // Each judge starts with a pass or two over all points.
        meter.spend(points.len() as u64)?;
        let attempt = match is_baffled {
            false => sieve.peel_with::<Rough>(meter),
            true if exact::too_wide(points, sieve.corners) => sieve.peel_with::<Exact<true>>(meter),
            true => sieve.peel_with::<Exact<false>>(meter),
        };
        is_baffled = match attempt {
            Ok(()) => false,
            Err(Stop::GaveUp) => true,
            Err(Stop::Failed(error)) => return Err(error),
        };
    }
    Ok(())
}

/// What lasts from one judge to the next.
struct Sieve<'a> {
    points: &'a [Point],
    options: &'a Options<'a>,
    ledger: &'a mut Ledger,
    /// The corners of a box round the live points.
    corners: (Point, Point),
    /// The budget: the reading of the meter at which the sieve stops. Only peeling a point raises it.
    work_limit: u64,
}

impl Sieve<'_> {
    fn may_go_on(&self, meter: &Meter) -> bool {
        let is_over = self.ledger.is_finished() || self.ledger.is_flat();
        !is_over && meter.work() < self.work_limit && self.ledger.layer_count() < self.options.tuning.hand_over_at
    }

    /// Peels with one judge, until the sieve must stop or the live points have become too small for that judge's
    /// coordinates. It gives up if the judge is baffled.
    fn peel_with<J: Judge>(&mut self, meter: &mut Meter) -> Attempt<()> {
        let mut stack = Stack::<J>::new(self.points, self.corners, self.options, self.ledger, meter)?;
        while self.may_go_on(meter) {
            if !J::IS_EXACT && self.ledger.layer_count() >= self.options.tuning.exact_at {
                return Err(Stop::GaveUp);
            }
            if let Some(smaller) = stack.outgrown() {
                self.corners = smaller;
                break;
            }
            if !stack.push_band(self.ledger, meter)? {
                let live_before = self.ledger.live();
                let outcome = stack.peel_layer(self.ledger, meter);
                self.earn(live_before - self.ledger.live(), meter);
                outcome?;
            }
        }
        Ok(())
    }

    fn earn(&mut self, peeled: usize, meter: &Meter) {
        let earned = ALLOWANCE * u64::from(self.points.len().ilog2()) * peeled as u64;
        self.work_limit = (self.work_limit + earned).min(meter.work() + savings(self.points, self.ledger));
    }
}

/// Some passes read all points however few are live, and a small input has fixed costs. So savings never run to nothing.
fn savings(points: &[Point], ledger: &Ledger) -> u64 {
    SAVINGS * (ledger.live() + points.len() / 16 + 1024) as u64
}
