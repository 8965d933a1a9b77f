//! Draws the sample from which a band's guards are chosen.
//!
//! A sample is a small band. Its points' origins are their places in the band that it stands for, or their ranks if it
//! stands for all live points.

use super::band::Band;
use super::columns::{Place, Starts};
use super::copy::{Carry, Copier};
use super::finder::Finder;
use super::judge::{Judge, Setting, Wanted};
use super::list::{BATCH, List};
use super::vectors::{inlined, load};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::engine::ledger::Ledger;
use crate::error::Result;
use crate::geometry::{Rank, Side};
use fearless_simd::{dispatch, prelude::*};
use std::ops::Range;

/// A share r of the points has r^(2/3) of the layers, and so takes r^(5/3) of the work to peel. Peeling the whole takes
/// about a pass for each layer. So with r = layers^(-3/5), peeling the sample costs about one pass over the band.
const RATE_EXPONENT: f64 = 0.6;
/// With more, peeling the sample would cost nearly what peeling the band does.
const MAX_RATE: f64 = 0.5;
/// A smaller sample says too little about a hull with few corners.
const MIN_SAMPLE: f64 = 96.0;
/// A survivor joins the sample if it will last while this many of the sample's points go, or a layer's worth.
const LASTING: usize = 8;
/// Few of the points that are read are taken, so room is made for more of them at a time than other passes allow.
const DRAW_BATCH: usize = 8 * BATCH;
/// 2^32 over the golden ratio, whose multiples spread evenly in no periodic pattern.
const GOLDEN: u32 = 0x9e37_79b9;

#[derive(Default)]
pub(super) struct Sample<J: Judge> {
    pub band: Band<J>,
    /// The share of the points that is drawn.
    rate: f64,
    /// How many layers it takes to peel the points that one of the sample's stands for.
    pub pace: f64,
    /// Each side's points that outlived the last hull, because their copies leave one at a time. A sample would miss
    /// them, yet they shape the coming hulls.
    survivors: [Vec<Rank>; 2],
    /// Changes with each draw, so that a sample that misled is not drawn again.
    salt: u32,
    /// Scratch space, for the survivors that join one list.
    lasting: Vec<Rank>,
}

impl<J: Judge> Sample<J> {
    /// Remembers what is left of a hull that was just peeled.
    pub fn note_survivors(&mut self, hull: &Finder<J>, ledger: &Ledger) -> Result<()> {
        for (side, survivors) in Side::BOTH.into_iter().zip(&mut self.survivors) {
            survivors.clear();
            memory::reserve(survivors, hull.ranks(side).len())?;
            survivors.extend(hull.ranks(side).iter().filter(|&&rank| !ledger.is_peeled(rank)));
        }
        Ok(())
    }

    /// Draws afresh from `parent`, or without one from all live points.
    pub fn draw(
        &mut self,
        setting: &Setting<J>,
        parent: Option<&Band<J>>,
        ledger: &Ledger,
        meter: &mut Meter,
    ) -> Result<()> {
        let (size, layer_size) = (parent.map_or(ledger.live(), Band::size) as f64, setting.layer_size as f64);
        let rate = (layer_size / size).powf(RATE_EXPONENT).max(MIN_SAMPLE / size);
        self.rate = (rate * parent.map_or(1.0, Band::sampling_boost)).min(MAX_RATE);
        self.pace = 1.0 / self.rate / layer_size;
        // A linear congruential generator.
        self.salt = self.salt.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);

        let lists = parent.map_or(1, |band| band.lists().len());
        self.band.reset(&[0; 2][..lists])?;
        for side in Side::BOTH.into_iter().take(lists) {
            let sides = if lists == 1 { 0..2 } else { side as usize..side as usize + 1 };
            let layers = self.pace * setting.layer_size.min(LASTING) as f64;
            self.lasting.clear();
            let lasts = |&&rank: &&Rank| f64::from(ledger.lives(rank)) > layers;
            for &rank in self.survivors[sides].iter().flatten().filter(lasts) {
                memory::push(&mut self.lasting, rank)?;
            }
            sort(&mut self.lasting, setting, meter)?;
            match parent {
                Some(parent) => self.draw_from(setting, side, parent.list(side), meter)?,
                None => self.draw_live(setting, ledger, meter)?,
            }
            // A list may still have points that were peeled from the other side.
            let drawn = self.band.list_mut(side);
            for place in drawn.range().map(Place::at) {
                if ledger.is_peeled(drawn.rank(place)) {
                    drawn.strike([place].into_iter());
                }
            }
        }
        self.band.compact(setting.level, meter)
    }

    /// Takes about `rate` of all live points: one from each group of ranks, if that one is live.
    fn draw_live(&mut self, setting: &Setting<J>, ledger: &Ledger, meter: &mut Meter) -> Result<()> {
        let (span, group, ranks) = (ledger.live_span(), self.rate.recip() as u32, &mut self.lasting);
        let within =
            |number: u32| (u64::from(number.wrapping_mul(GOLDEN).wrapping_add(self.salt)) * u64::from(group)) >> 32;
        let groups = 0..span.len() as u32 / group;
        memory::reserve(ranks, groups.len())?;
        ranks.extend(groups.map(|number| span.start + number * group + within(number) as u32));
        sort(ranks, setting, meter)?;
        ranks.retain(|&rank| !ledger.is_peeled(rank));
        let to = self.band.list_mut(Side::Lower);
        to.reserve(ranks.len())?;
        ranks.iter().for_each(|&rank| to.push(setting.judge.convert(setting.points[rank as usize]), rank, Place(rank)));
        Ok(())
    }

    /// Takes about `rate` of `list`. It goes by rank, so a point that is in both lists of a band is taken from both.
    ///
    /// ```text
    /// for point in list:
    ///     if (point.rank * GOLDEN + salt) mod 2^32 < rate * 2^32: sample.push(point)
    /// ```
    fn draw_from(&mut self, setting: &Setting<J>, side: Side, list: &List<J>, meter: &mut Meter) -> Result<()> {
        let (to, salt, threshold) = (self.band.list_mut(side), self.salt, (self.rate * f64::from(u32::MAX)) as u32);
        let mut lasting = self.lasting.iter().filter_map(|&rank| list.find(rank)).map(Place::index).peekable();
        let mut at = list.start;
        while at < list.end {
            let is_lasting = lasting.next_if_eq(&at).is_some();
            let end = lasting.peek().map_or(list.end, |&next| next).min(at + DRAW_BATCH);
            meter.spend((end - at) as u64)?;
            to.reserve(end - at)?;
            let mut copier = Copier::new(list, to, Carry::RankAndPlace).keeping_first(is_lasting);
            dispatch!(setting.level, simd => copier.copy_hashed(simd, at..end, salt, threshold));
            at = end;
        }
        Ok(())
    }
}

/// Sorts `ranks` and drops repeats. The work that is counted also covers finding each of them in a list.
fn sort<J>(ranks: &mut Vec<Rank>, setting: &Setting<J>, meter: &mut Meter) -> Result<()> {
    ranks.sort_unstable();
    let work = ranks.len() as u64 * setting.search_cost();
    ranks.dedup();
    meter.spend(work)
}

impl<J: Judge> Copier<'_, J> {
    /// Copies the points at `range` whose salted hash is under the threshold.
    #[allow(unsafe_code)]
    #[inline(always)]
    fn copy_hashed<S: Simd>(&mut self, simd: S, range: Range<usize>, salt: u32, threshold: u32) {
        let test = inlined!(|from: Starts<J::Float>, at, _: Wanted| {
            // SAFETY: `copy_where` allows this.
            let (ranks, y) = unsafe { (load::<S, S::u32s>(simd, from.rank.add(at)), from.points(simd, at).y) };
            (ranks * GOLDEN + salt).simd_lt(threshold).to_bitmask() & y.simd_eq(y).to_bitmask()
        });
        self.copy_where(simd, range, test);
    }
}
