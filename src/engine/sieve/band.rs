//! A band: a list of the points that may yet be on the lower chain, and one of those that may be on the upper.
//!
//! A point can be in both. When it is peeled, it is struck out only in the list of the chain that took it, since its
//! place in the other is not known. It does no harm there:
//!
//! - Beyond the first or the last live point, [`Band::trim`] removes it.
//! - Between them, it lies on or beyond the chain that took it. The other chain is on the far side of all live points,
//!   and hides it.
//! - That could fail only if all live points lay on a line, and layers took their boundaries. But a band with two lists
//!   has live guards that span an area, since a sample on a line would go in one layer, and offer none.

use super::copy::{Carry, Copier};
use super::judge::{Judge, Setting};
use super::kernels::sift;
use super::list::{BATCH, Guard, List};
use super::vectors::{Float, Vector, Xy, first_bits, inlined, join_bits};
use crate::base::memory::prefetch_far;
use crate::base::meter::Meter;
use crate::base::rank_set::set_bits;
use crate::engine::ledger::Ledger;
use crate::error::Result;
use crate::geometry::{POINTS_IN_CACHE_LINE, Rank, Side};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// A pass over this many struck points costs less than starting to remove them.
const HARMLESS_CLUTTER: usize = 16;
/// Sampling 2^24 times as densely takes as much of any band as a sample may.
const MAX_SETBACKS: u8 = 24;
/// Points are asked for this many ranks before they are converted, which is time enough for memory to answer.
const READ_AHEAD: usize = 256;

#[derive(Default)]
pub(super) struct Band<J: Judge> {
    lists: [List<J>; 2],
    /// Whether this is a band of all live points, or a sample of one. The first list then serves both sides.
    pub is_whole: bool,
    /// Rises by two when a thinner band could not be made from this one, and falls by one when it could.
    setbacks: u8,
    /// Those of each side's guards that guard no thicker band, by increasing rank. A band of all live points has none.
    pub guards: [Vec<Rank>; 2],
}

impl<J: Judge> Band<J> {
    pub fn list(&self, side: Side) -> &List<J> {
        &self.lists[if self.is_whole { 0 } else { side as usize }]
    }

    pub fn list_mut(&mut self, side: Side) -> &mut List<J> {
        &mut self.lists[if self.is_whole { 0 } else { side as usize }]
    }

    /// The one list, or the two.
    pub fn lists(&self) -> &[List<J>] {
        &self.lists[..if self.is_whole { 1 } else { 2 }]
    }

    /// Every point of every list.
    pub fn points(&self) -> impl Iterator<Item = Xy<J::Float>> {
        self.lists().iter().flat_map(List::points)
    }

    pub fn size(&self) -> usize {
        self.lists[0].unstruck() + self.lists[1].unstruck()
    }

    /// Makes this an empty band with a list for each of `rooms`, which is room for so many points. Returns the lists.
    pub fn reset(&mut self, rooms: &[usize]) -> Result<&mut [List<J>]> {
        (self.is_whole, self.setbacks) = (rooms.len() == 1, 0);
        if self.is_whole {
            self.lists[1] = List::default();
        }
        self.lists.iter_mut().zip(rooms).try_for_each(|(list, &room)| list.reset(room))?;
        Ok(&mut self.lists[..rooms.len()])
    }

    /// Makes this the band of all live points, of which there is at least one. `batch` is scratch space.
    pub fn fill(
        &mut self,
        setting: &Setting<J>,
        ledger: &Ledger,
        batch: &mut List<J>,
        meter: &mut Meter,
    ) -> Result<()> {
        let list = &mut self.reset(&[ledger.live() + BATCH.min(setting.points.len())])?[0];
        for first in batch_starts(ledger) {
            load_batch(setting, first, ledger, batch, meter)?;
            dispatch!(setting.level, simd => Copier::new(batch, list, Carry::RankFrom(first)).copy_unstruck(simd, batch.range()));
        }
        Ok(())
    }

    /// Makes this the band that `guards` leave of all live points, and says whether it is usefully thinner. A guard's
    /// place is its rank. The points are read a `batch` at a time, so there is never a second copy of them all.
    pub fn sift_live(
        &mut self,
        setting: &Setting<J>,
        guards: &[Vec<Guard<J>>; 2],
        ledger: &Ledger,
        batch: &mut List<J>,
        meter: &mut Meter,
    ) -> Result<bool> {
        self.reset(&[ledger.live() / 4; 2])?;
        for first in batch_starts(ledger) {
            load_batch(setting, first, ledger, batch, meter)?;
            for side in Side::BOTH {
                let (guards, to) = (&guards[side as usize], self.list_mut(side));
                dispatch!(setting.level, simd => sift(simd, setting, side, guards, batch, Carry::RankFrom(first), to, meter))?;
            }
        }
        Ok(self.is_thinner_than(ledger.live()))
    }

    /// Makes this the band that `guards` leave of `parent`, and says whether it is usefully thinner.
    pub fn sift(
        &mut self,
        setting: &Setting<J>,
        guards: &[Vec<Guard<J>>; 2],
        parent: &Self,
        meter: &mut Meter,
    ) -> Result<bool> {
        // A band is expected to keep under half of its parent.
        self.reset(&Side::BOTH.map(|side| parent.list(side).unstruck() / if parent.is_whole { 4 } else { 2 }))?;
        for side in Side::BOTH {
            let (guards, from, to) = (&guards[side as usize], parent.list(side), self.list_mut(side));
            dispatch!(setting.level, simd => sift(simd, setting, side, guards, from, Carry::RankAndPlace, to, meter))?;
        }
        Ok(self.is_thinner_than(parent.size()))
    }

    /// With more than three quarters of the points, a band would not pay for its upkeep.
    fn is_thinner_than(&self, size: usize) -> bool {
        self.size() < size - size / 4
    }

    pub fn own_guards(&self) -> impl Iterator<Item = Rank> {
        self.guards.iter().flatten().copied()
    }

    pub fn owns_guard(&self, rank: Rank) -> bool {
        self.guards.iter().any(|ranks| ranks.binary_search(&rank).is_ok())
    }

    /// Strikes out in `parent` what is struck out here.
    ///
    /// ```text
    /// for each point of a list:
    ///     if it is struck out: strike its origin
    /// ```
    pub fn report_to(&self, parent: &mut Self, level: Level, meter: &mut Meter) -> Result<()> {
        for side in Side::BOTH {
            let (list, above, lanes) = (self.list(side), parent.list_mut(side), self.list(side).storage.read());
            meter.spend(list.len() as u64)?;
            dispatch!(level, simd => {
                for first in list.range().step_by(64) {
                    let struck = struck_bits(simd, &lanes.y[first..first + 64]) & first_bits(list.end - first);
                    above.strike(set_bits(struck).map(|bit| lanes.origin[first + bit as usize]));
                }
            });
        }
        Ok(())
    }

    /// Closes the gaps that struck points leave. The band above must have been told of them.
    pub fn compact(&mut self, level: Level, meter: &mut Meter) -> Result<()> {
        for list in self.lists.iter_mut().filter(|list| list.struck > 0) {
            let range = list.range();
            meter.spend(range.len() as u64)?;
            dispatch!(level, simd => Copier::within(list).copy_unstruck(simd, range));
        }
        Ok(())
    }

    /// Whether so much is struck out that passes over the band waste more than removing it would cost.
    pub fn is_cluttered(&self) -> bool {
        let struck = self.lists[0].struck + self.lists[1].struck;
        struck > HARMLESS_CLUTTER + self.size() / 2
    }

    /// Makes the first and last live points the ends of each list.
    pub fn trim(&mut self, ledger: &Ledger) {
        let live = ledger.live_span();
        self.lists.iter_mut().for_each(|list| list.trim(|rank| !live.contains(&rank)));
    }

    pub fn note_attempt(&mut self, made_thinner_band: bool) {
        self.setbacks =
            if made_thinner_band { self.setbacks.saturating_sub(1) } else { (self.setbacks + 2).min(MAX_SETBACKS) };
    }

    /// How much denser than usual to sample: a few points outside a huge chain are easily missed.
    pub fn sampling_boost(&self) -> f64 {
        f64::from(1 << self.setbacks)
    }
}

/// A bit for each of 64 points that is struck out.
#[inline(always)]
fn struck_bits<S: Simd, T: Float>(simd: S, y: &[T]) -> u64 {
    let lanes = Vector::<S, T>::LEN;
    let unstruck = inlined!(|at: usize| {
        let y = Vector::<S, T>::from_slice(simd, &y[at..at + lanes]);
        y.simd_eq(y).to_bitmask()
    });
    !join_bits(0, 64, lanes, unstruck)
}

/// The first rank of each batch of the live span. They are multiples of 64, as the words of the peeled set are.
fn batch_starts(ledger: &Ledger) -> impl Iterator<Item = usize> {
    (ledger.live_span().start as usize / 64 * 64..ledger.live_span().end as usize).step_by(BATCH)
}

/// Makes `batch` the points from the rank `first` on, in the judge's coordinates.
///
/// ```text
/// for rank in the batch:
///     batch.push(points[rank]), and strike it out if it is peeled
/// ```
fn load_batch<J: Judge>(
    setting: &Setting<J>,
    first: usize,
    ledger: &Ledger,
    batch: &mut List<J>,
    meter: &mut Meter,
) -> Result<()> {
    let (judge, points) = (setting.judge, &setting.points[first..(first + BATCH).min(ledger.live_span().end as usize)]);
    meter.spend(2 * points.len() as u64)?;
    batch.reset(points.len())?;
    batch.end = points.len();
    let to = batch.storage.write();
    dispatch!(setting.level, simd => {
        for (word, points) in points.chunks(64).enumerate() {
            let (at, live) = (64 * word, ledger.peeled().absent_bits(first + 64 * word..first + 64 * word + points.len()));
            let (x, y) = (&mut to.x[at..at + 64], &mut to.y[at..at + 64]);
            (0..64).step_by(POINTS_IN_CACHE_LINE).for_each(|line| prefetch_far(setting.points, first + at + READ_AHEAD + line));
            if live != 0 {
                for ((x, y), &point) in x.iter_mut().zip(y.iter_mut()).zip(points) {
                    Xy { x: *x, y: *y } = judge.convert(point);
                }
            }
            strike_unless(simd, y, live);
        }
    });
    Ok(())
}

/// Strikes out each of 64 points that has no bit in `live`.
#[inline(always)]
fn strike_unless<S: Simd, T: Float>(simd: S, y: &mut [T], live: u64) {
    let lanes = Vector::<S, T>::LEN;
    for (part, y) in y.chunks_exact_mut(lanes).enumerate() {
        let live = <Vector<S, T> as SimdBase<S>>::Mask::from_bitmask(simd, live >> (part * lanes) & first_bits(lanes));
        // Adding 0 or NaN, where a choice would do, keeps the compiler from a masked store, which is slow.
        let blot: Vector<S, T> = live.select(SimdBase::splat(simd, T::default()), SimdBase::splat(simd, T::NAN));
        (Vector::<S, T>::from_slice(simd, y) + blot).store_slice(y);
    }
}
