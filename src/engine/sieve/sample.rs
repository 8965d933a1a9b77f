//! Draws the sample from which a band's guards are chosen.
//!
//! A sample is a small band. Its points' origins are their places in the band that it stands for, or their ranks if it
//! stands for all live points.

use super::band::Band;
use super::columns::{Columns, Place};
use super::finder::Finder;
use super::judge::{Judge, Setting};
use super::list::{BATCH, List, SLACK};
use super::vectors::{Xy, block_len, pack_numbers};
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
/// 2^32 over the golden ratio, whose multiples spread evenly in no periodic pattern.
const GOLDEN: u32 = 0x9e37_79b9;

#[derive(Default)]
pub(super) struct Sample<J: Judge> {
    pub band: Band<J>,
    /// The share of the points that is drawn.
    rate: f64,
    /// The real layers that go for each point that is peeled from the sample.
    pub pace: f64,
    /// Each side's points that outlived the last hull, because their copies leave one at a time. A sample would miss
    /// them, yet they shape the coming hulls.
    survivors: [Vec<Rank>; 2],
    /// Changes with each draw, so that a sample that misled is not drawn again.
    salt: u32,
    /// The places of the points that are to join one list. Empty between draws.
    picked: Vec<u32>,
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
            let from = parent.map(|band| band.list(side));
            match from {
                Some(list) => dispatch!(setting.level, simd => self.pick_by_hash(simd, list, meter))?,
                None => self.pick_from_groups(ledger.live_span())?,
            }
            let layers = self.pace * setting.layer_size.min(LASTING) as f64;
            let survivors = if lists == 1 { &self.survivors } else { &self.survivors[side as usize..][..1] };
            for &rank in survivors.iter().flatten().filter(|&&rank| f64::from(ledger.lives(rank)) > layers) {
                if let Some(place) = from.map_or(Some(Place(rank)), |list| list.find(rank)) {
                    memory::push(&mut self.picked, place.0)?;
                }
            }
            meter.spend(
                (self.picked.len() + survivors.iter().map(Vec::len).sum::<usize>()) as u64 * setting.search_cost(),
            )?;
            self.picked.sort_unstable();
            self.picked.dedup();
            self.take_picked(setting, side, from, ledger)?;
        }
        Ok(())
    }

    /// Picks one rank from each group of them, so that about `rate` of all live points are picked.
    fn pick_from_groups(&mut self, ranks: Range<Rank>) -> Result<()> {
        let (group, salt) = (self.rate.recip() as u32, self.salt);
        let within = |number: u32| (u64::from(number.wrapping_mul(GOLDEN).wrapping_add(salt)) * u64::from(group)) >> 32;
        let groups = 0..ranks.len() as u32 / group;
        memory::reserve(&mut self.picked, groups.len())?;
        self.picked.extend(groups.map(|number| ranks.start + number * group + within(number) as u32));
        Ok(())
    }

    /// Picks about `rate` of `list`. It goes by rank, so a point that is in both lists of a band is picked from both.
    ///
    /// ```text
    /// for place in list:
    ///     if (list[place].rank * GOLDEN + salt) mod 2^32 < rate * 2^32: picked.push(place)
    /// ```
    #[allow(unsafe_code)]
    #[inline(always)]
    fn pick_by_hash<S: Simd>(&mut self, simd: S, list: &List<J>, meter: &mut Meter) -> Result<()> {
        let (salt, threshold, lanes) = (self.salt, (self.rate * f64::from(u32::MAX)) as u32, block_len::<S>());
        let mut places = [0; BATCH + SLACK];
        for first in list.range().step_by(BATCH) {
            let (len, mut count) = (BATCH.min(list.end - first), 0);
            let blocks = list.storage.read().rank[first..first + len.next_multiple_of(lanes)].chunks_exact(lanes);
            for (ranks, at) in blocks.zip((first..).step_by(lanes)) {
                let chosen = (S::u32s::from_slice(simd, ranks) * GOLDEN + salt).simd_lt(threshold).to_bitmask();
                // SAFETY: `count` is less than `BATCH`, and a block is shorter than `SLACK`.
                unsafe { pack_numbers(simd, at, chosen, places.as_mut_ptr().add(count)) };
                count += chosen.count_ones() as usize;
            }
            memory::reserve(&mut self.picked, count)?;
            self.picked.extend_from_slice(&places[..count]);
            meter.spend(len as u64)?;
        }
        // The last block may have run past the list.
        self.picked.truncate(self.picked.partition_point(|&place| (place as usize) < list.end));
        Ok(())
    }

    /// Moves to one side of the sample those of the points picked `from` a list, or from all, that are live.
    fn take_picked(&mut self, setting: &Setting<J>, side: Side, from: Option<&List<J>>, ledger: &Ledger) -> Result<()> {
        let to = self.band.list_mut(side);
        to.reserve(self.picked.len())?;
        let (columns, mut end) = (to.storage.write(), 0);
        let mut take = |place: Place, rank: Rank, point: Xy<J::Float>| {
            (columns.x[end], columns.y[end], columns.rank[end], columns.origin[end]) = (point.x, point.y, rank, place);
            // Writing over a peeled point is quicker than guessing wrongly whether to write it.
            end += usize::from(!ledger.is_peeled(rank));
        };
        let picked = self.picked.drain(..);
        if let Some(Columns { x, y, rank, .. }) = from.map(|list| list.storage.read()) {
            picked.for_each(|at| take(Place(at), rank[at as usize], Xy { x: x[at as usize], y: y[at as usize] }));
        } else {
            picked.for_each(|rank| take(Place(rank), rank, setting.judge.convert(setting.points[rank as usize])));
        }
        to.end = end;
        Ok(())
    }
}
