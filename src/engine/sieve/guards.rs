//! Chooses a band's guards: peels a sample of the band above, and takes the last hull.
//!
//! The sample's layers are about where the band's own will be. So when a share of the sample is gone, its hull has
//! about that share of the band outside it.

use super::band::Band;
use super::finder::Finder;
use super::judge::{Judge, Setting};
use super::list::Guard;
use super::sample::Sample;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::rank_set::RankSet;
use crate::engine::ledger::Ledger;
use crate::error::{Attempt, Result};
use crate::geometry::{Rank, Side};

/// The share of the sample that the new band should take.
const SHARE: f64 = 0.3;
/// Layers come whole, so a band may take this many times that. If the next layer would take more, the last one serves.
const OVERSHOOT: f64 = 1.25;
/// If the sample's first hull takes more than this share, a band is not worth making.
const MAX_SHARE: f64 = 0.6;
/// Peeling a sample may cost as much as this many passes over the band...
const MAX_PASSES: u64 = 8;
/// ...and this much more, which lets the least sample be peeled even if its layers are tiny.
const LEAST_WORK: u64 = 20_000;

pub(super) struct GuardChooser<J: Judge> {
    pub sample: Sample<J>,
    /// The guards last chosen. Their places are in the band that the sample was drawn from.
    pub guards: [Vec<Guard<J>>; 2],
    /// The sample's peeled points, as a set and as a list. Both are empty between calls.
    peeled: RankSet,
    peeled_ranks: Vec<Rank>,
}

impl<J: Judge> GuardChooser<J> {
    pub fn new(ranks: usize) -> Result<Self> {
        let (sample, guards) = Default::default();
        Ok(Self { sample, guards, peeled: RankSet::new(ranks)?, peeled_ranks: Vec::new() })
    }

    /// Chooses guards within `band`, or without one among all live points, and says whether the sample offered any. It
    /// gives up if the judge is baffled.
    pub fn choose(
        &mut self,
        setting: &Setting<J>,
        band: Option<&Band<J>>,
        finder: &mut Finder<J>,
        ledger: &Ledger,
        meter: &mut Meter,
    ) -> Attempt<bool> {
        self.sample.draw(setting, band, ledger, meter)?;
        let (drawn, mut setting) = (self.sample.band.size(), *setting);
        if band.is_none() {
            // Only this copy of the judge is confined to the sample, and it judges nothing else.
            setting.judge.confine(self.sample.band.points());
        }
        if band.is_none_or(|band| band.is_whole) {
            finder.doubts.limit_for_sample(drawn);
        }
        let work_limit = meter.work() + MAX_PASSES * band.map_or(ledger.live(), Band::size) as u64 + LEAST_WORK;
        let (mut real_layers, mut has_guards) = (0.0, false);
        while self.sample.band.lists().iter().all(|list| list.len() > 0) && meter.work() < work_limit {
            finder.find(&setting, &self.sample.band, meter)?;
            let left = self.sample.band.size();
            let taken = drawn - left + finder.hull_size();
            if taken as f64 > drawn as f64 * if has_guards { SHARE * OVERSHOOT } else { MAX_SHARE } {
                break;
            }
            self.take_guards(finder)?;
            has_guards = true;
            // Stop if this layer is nearer the share than the next will be.
            if (taken + finder.hull_size() / 2) as f64 > drawn as f64 * SHARE {
                break;
            }
            // Where copies leave one at a time, a point stays for as many real layers as it has copies. So count the
            // real layers that the sample's stand for. A point with one copy always goes.
            real_layers += self.sample.pace * finder.hull_size() as f64;
            self.remove(finder, |rank| {
                ledger.peels_whole_hulls() || f64::from(ledger.lives(rank)) <= real_layers.max(1.0)
            })?;
            // If nothing left the sample, its next hull would be the same.
            if self.sample.band.size() == left {
                break;
            }
        }
        finder.doubts.limit_for(ledger);
        self.peeled_ranks.drain(..).for_each(|rank| self.peeled.remove(rank));
        Ok(has_guards)
    }

    /// Makes guards of the sample's hull.
    fn take_guards(&mut self, hull: &Finder<J>) -> Result<()> {
        for (side, guards) in Side::BOTH.into_iter().zip(&mut self.guards) {
            let list = self.sample.band.list(side);
            guards.clear();
            memory::reserve(guards, hull.places(side).len())?;
            guards.extend(
                hull.places(side).iter().map(|&place| Guard { place: list.origin(place), point: list.point(place) }),
            );
        }
        Ok(())
    }

    /// Takes out of the sample those of a hull's points that are `spent`.
    fn remove(&mut self, hull: &Finder<J>, spent: impl Fn(Rank) -> bool) -> Result<()> {
        let (set, ranks) = (&mut self.peeled, &mut self.peeled_ranks);
        for side in Side::BOTH {
            memory::reserve(ranks, hull.ranks(side).len())?;
            let fresh = hull.places(side).iter().zip(hull.ranks(side)).filter_map(|(&place, &rank)| {
                let leaves = !set.contains(rank) && spent(rank);
                leaves.then(|| {
                    set.insert(rank);
                    ranks.push(rank);
                    place
                })
            });
            self.sample.band.list_mut(side).strike(fresh);
        }
        for side in Side::BOTH {
            self.sample.band.list_mut(side).trim(|rank| set.contains(rank));
        }
        Ok(())
    }
}
