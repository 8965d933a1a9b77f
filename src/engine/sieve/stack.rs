//! The stack of bands: pushing a thinner one, peeling the thinnest, and dropping those that lose a guard.

use super::band::Band;
use super::finder::Finder;
use super::guards::GuardChooser;
use super::judge::{Judge, Setting};
use super::list::List;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::rank_set::RankSet;
use crate::base::tuning::Tuning;
use crate::engine::ledger::Ledger;
use crate::error::{Attempt, Result};
use crate::geometry::{Point, Side, bounds};
use crate::input::options::Options;
use fearless_simd::Level;

/// Once the live points have shrunk by this much on an axis, as when wild outliers go, a judge cannot tell them apart.
const OUTGROWN: f64 = 1e12;
/// Reading the points' own array beats keeping a list of them while one in this many is live.
const SPARSEST: usize = 3;

pub(super) struct Stack<'a, J: Judge> {
    setting: Setting<'a, J>,
    tuning: &'a Tuning,
    /// `bands[0]` comes from the points themselves. Those past `depth` are kept for their memory.
    bands: Vec<Band<J>>,
    depth: usize,
    /// The corners of a box round the live points, and of the one that the judge was made for.
    corners: (Point, Point),
    framed: (Point, Point),
    /// The ranks that guard some band.
    on_guard: RankSet,
    /// Scratch space.
    batch: List<J>,
    finder: Finder<J>,
    chooser: GuardChooser<J>,
}

impl<'a, J: Judge> Stack<'a, J> {
    pub fn new(
        points: &'a [Point],
        corners: (Point, Point),
        options: &'a Options,
        ledger: &Ledger,
        meter: &mut Meter,
    ) -> Attempt<Self> {
        let (tuning, boundary) = (&options.tuning, options.boundary());
        let (level, judge) = (tuning.level.unwrap_or_else(Level::new), new_judge(points, corners, boundary, ledger));
        // Uniform points have layers of about the cube root of their number.
        let layer_size = 1 << (points.len().ilog2() / 3);
        let mut stack = Self {
            setting: Setting { points, boundary, level, layer_size, judge },
            tuning,
            bands: memory::with_capacity(4)?,
            depth: 0,
            corners,
            framed: corners,
            on_guard: RankSet::new(points.len())?,
            batch: List::default(),
            finder: Finder::default(),
            chooser: GuardChooser::new(points.len())?,
        };
        stack.finder.doubts.limit_for(ledger);
        stack.bands.push(Band::default());
        stack.make_first_band(ledger, meter)?;
        stack.setting.judge.confine(stack.bands[0].points());
        Ok(stack)
    }

    /// A box round the live points, if they have become too small for the frame. Whatever baffled a judge may be gone.
    pub fn outgrown(&self) -> Option<(Point, Point)> {
        let [now, then] = [self.corners, self.framed].map(|(low, high)| Point { x: high.x - low.x, y: high.y - low.y });
        (now.x * OUTGROWN < then.x || now.y * OUTGROWN < then.y).then_some(self.corners)
    }

    /// Stacks a thinner band if one is needed and can be made, and says whether it did.
    pub fn push_band(&mut self, ledger: &Ledger, meter: &mut Meter) -> Attempt<bool> {
        let thin_enough = self.tuning.band_points.max(self.tuning.band_layers * self.setting.layer_size);
        if self.bands[self.depth].size() <= thin_enough {
            return Ok(false);
        }
        if self.depth + 1 == self.bands.len() {
            memory::push(&mut self.bands, Band::default())?;
        }
        let (setting, (parent, child)) = (&self.setting, pair(&mut self.bands, self.depth + 1));
        let is_thinner = self.chooser.choose(setting, Some(parent), &mut self.finder, ledger, meter)?
            && child.sift(setting, &self.chooser.guards, parent, meter)?;
        parent.note_attempt(is_thinner);
        if is_thinner {
            self.depth += 1;
            self.post_guards()?;
        }
        Ok(is_thinner)
    }

    /// Peels the thinnest band's hull, and leaves the stack ready for the next.
    pub fn peel_layer(&mut self, ledger: &mut Ledger, meter: &mut Meter) -> Attempt<()> {
        self.finder.find(&self.setting, &self.bands[self.depth], meter)?;
        ledger.record(self.finder.ranks(Side::Lower), self.finder.ranks(Side::Upper), meter)?;
        self.setting.layer_size = self.finder.hull_size();
        self.finder.doubts.limit_for(ledger);
        if ledger.is_finished() || ledger.is_flat() {
            return Ok(());
        }
        // Wild outliers go in the first few layers, so those are the ones to measure. A few points need no new judge.
        if ledger.layer_count().is_power_of_two() && ledger.live() > self.tuning.band_points / 2 {
            self.measure_hull();
        }
        self.strike_hull(ledger);
        if !ledger.peels_whole_hulls() {
            self.chooser.sample.note_survivors(&self.finder, ledger)?;
        }
        match self.first_broken(ledger, meter)? {
            Some(0) => {
                self.measure_hull();
                return self.start_afresh(ledger, meter);
            }
            Some(first_broken) => self.drop_bands_from(first_broken, meter)?,
            None => {}
        }
        self.tidy(ledger, meter)?;
        self.finder.doubts.check(0)
    }

    /// Drops every band, and makes the first again in a frame that suits the live points.
    fn start_afresh(&mut self, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        self.bands[..=self.depth].iter().flat_map(Band::own_guards).for_each(|rank| self.on_guard.remove(rank));
        self.depth = 0;
        if !J::IS_EXACT {
            // Finding the judge's glimpse reads every word of the peeled set.
            meter.spend(self.setting.points.len() as u64 / 64)?;
            self.setting.judge = new_judge(self.setting.points, self.corners, self.setting.boundary, ledger);
            self.framed = self.corners;
            self.confine_judge();
        }
        self.make_first_band(ledger, meter)
    }

    fn make_first_band(&mut self, ledger: &Ledger, meter: &mut Meter) -> Attempt<()> {
        let (setting, band) = (&self.setting, &mut self.bands[0]);
        let is_thinner = ledger.live() > self.tuning.first_band_points.max(ledger.live_span().len() / SPARSEST)
            && self.chooser.choose(setting, None, &mut self.finder, ledger, meter)?
            && band.sift_live(setting, &self.chooser.guards, ledger, &mut self.batch, meter)?;
        if !is_thinner {
            band.fill(setting, ledger, &mut self.batch, meter)?;
            self.chooser.guards.iter_mut().for_each(Vec::clear);
        }
        Ok(self.post_guards()?)
    }

    /// Notes that the guards last chosen are those of the thinnest band. One that guards a thicker band stays with
    /// that, whose fall takes this band too.
    fn post_guards(&mut self) -> Result<()> {
        let (thicker, thinner) = self.bands.split_at_mut(self.depth);
        let (parent, band) = (thicker.last(), &mut thinner[0]);
        for (side, guards) in Side::BOTH.into_iter().zip(&self.chooser.guards) {
            band.guards[side as usize].clear();
            for guard in guards {
                // The first band is sifted from all points, among which a place is a rank.
                let rank = parent.map_or(guard.place.0, |parent| parent.list(side).rank(guard.place));
                if !self.on_guard.contains(rank) {
                    self.on_guard.insert(rank);
                    memory::push(&mut band.guards[side as usize], rank)?;
                }
            }
        }
        Ok(())
    }

    /// Learns from the hull that was just peeled how far the live points reach.
    fn measure_hull(&mut self) {
        self.corners = bounds(self.last_hull());
        self.confine_judge();
    }

    fn confine_judge(&mut self) {
        let mut judge = self.setting.judge;
        judge.confine(self.last_hull().map(|point| self.setting.judge.convert(point)));
        self.setting.judge = judge;
    }

    fn last_hull(&self) -> impl Iterator<Item = Point> {
        Side::BOTH.iter().flat_map(|&side| self.finder.ranks(side)).map(|&rank| self.setting.points[rank as usize])
    }

    /// Strikes out the last hull's peeled points.
    fn strike_hull(&mut self, ledger: &Ledger) {
        for side in Side::BOTH {
            let chain = self.finder.places(side).iter().zip(self.finder.ranks(side));
            let peeled = chain.filter(|&(_, &rank)| ledger.peels_whole_hulls() || ledger.is_peeled(rank));
            self.bands[self.depth].list_mut(side).strike(peeled.map(|(&place, _)| place));
        }
    }

    /// The thickest band that lost a guard to the last hull.
    fn first_broken(&self, ledger: &Ledger, meter: &mut Meter) -> Result<Option<usize>> {
        let (hull, mut first) = (Side::BOTH.iter().flat_map(|&side| self.finder.ranks(side)), None);
        for &fallen in hull.filter(|&&rank| self.on_guard.contains(rank) && ledger.is_peeled(rank)) {
            let thicker = &self.bands[..first.unwrap_or(self.depth + 1)];
            meter.spend(thicker.len() as u64 * self.setting.search_cost())?;
            first = thicker.iter().position(|band| band.owns_guard(fallen)).or(first);
        }
        Ok(first)
    }

    fn drop_bands_from(&mut self, first: usize, meter: &mut Meter) -> Result<()> {
        while self.depth >= first {
            let (parent, band) = pair(&mut self.bands, self.depth);
            band.own_guards().for_each(|rank| self.on_guard.remove(rank));
            band.report_to(parent, self.setting.level, meter)?;
            self.depth -= 1;
        }
        Ok(())
    }

    /// Trims the thinnest band and clears out its struck points.
    fn tidy(&mut self, ledger: &Ledger, meter: &mut Meter) -> Result<()> {
        self.bands[self.depth].trim(ledger);
        if !self.bands[self.depth].is_cluttered() {
            return Ok(());
        }
        if self.depth > 0 {
            let (parent, band) = pair(&mut self.bands, self.depth);
            band.report_to(parent, self.setting.level, meter)?;
        }
        self.bands[self.depth].compact(self.setting.level, meter)
    }
}

fn new_judge<J: Judge>(points: &[Point], corners: (Point, Point), boundary: bool, ledger: &Ledger) -> J {
    J::new(corners, ledger.peeled().absent_quantiles(ledger.live()).map(|rank| points[rank as usize]), boundary)
}

/// The band at `depth`, which is not 0, after the one that it was sifted from.
fn pair<J: Judge>(bands: &mut [Band<J>], depth: usize) -> (&mut Band<J>, &mut Band<J>) {
    let (thicker, thinner) = bands.split_at_mut(depth);
    (&mut thicker[depth - 1], &mut thinner[0])
}
