//! [`Dynamic`], and its updates: which go by cascades and which start afresh, and how each is made all or nothing.
//!
//! A call changes the table first, and then brings the rings up to date. A small batch does that with a cascade for
//! each point, and the journal undoes those if it fails. A large batch, or one whose cascades prove too dear, *starts
//! afresh*: it peels a copy of the table, and swaps that in once nothing more can fail.

use super::cascade::{Cascade, LEAST_COST, Scratch};
use super::rings::Rings;
use super::slots::Slot;
use super::table::Table;
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::{Meter, Report};
use crate::error::{Attempt, Error, Result, Stop};
use crate::geometry::Point;
use crate::input::options::{Duplicates, Options};
use crate::input::resolution::Resolution;
use crate::input::source::{Snapped, Source, TwoSlices};
use crate::layers::MAX_POINTS;
use crate::peel;
use std::fmt;
use std::ops::{ControlFlow, Range};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;

/// A call's cascades may cost this much for each point of the set: less than any fresh peel does. The unit is one vertex
/// that changes its ring. The call's last update may go beyond it, since to finish is then quicker than to start afresh.
const BUDGET_PER_POINT: usize = 2;
/// And this much more, for what a fresh peel costs however few the points.
const LEAST_BUDGET: usize = 256;
/// Once cascades have spent their budget divided by this, their mean cost is trusted to predict the rest.
const TRIAL_PARTS: usize = 4;
/// A pass of tidying runs through memory in order, so it handles this many points for one unit of the budget.
const TIDIED_PER_UNIT: usize = 2;

/// Convex layers that follow a changing set of points.
///
/// Each point gets an id. Ids count from 0 in the order of insertion, and are never reused. After every call, the
/// layers are those that [`compute_with`](crate::compute_with) gives for the live points in the order of their ids. A
/// call that fails changes nothing.
///
/// An update's time follows the number of points that change layer. A batch that would take longer that way than a
/// fresh peel is done by one.
///
/// ```
/// use convex_layers::{Dynamic, Options};
///
/// let mut set = Dynamic::new(&Options::new())?;
/// let ids = set.insert(&[[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]])?;
/// assert_eq!((ids, set.layer_of(2)?), (0..4, 1));
/// set.remove(&[3])?;
/// assert_eq!(set.ring(0)?, [0, 1, 2]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone)]
pub struct Dynamic {
    /// Without a progress callback.
    pub(super) options: Options<'static>,
    pub(super) resolution: Resolution,
    pub(super) table: Table,
    pub(super) rings: Rings,
    scratch: Scratch,
    next_id: u64,
}

impl Dynamic {
    /// An empty set, which keeps the rules, the resolution and the engine of `options`. It does not keep their progress
    /// callback: give one to [`insert_with_progress`](Self::insert_with_progress) or
    /// [`remove_with_progress`](Self::remove_with_progress).
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) if `max_layers` is set, or a step is negative or not finite.
    pub fn new(options: &Options) -> Result<Self> {
        if options.max_layers != 0 {
            return Err(Error::InvalidArgument);
        }
        Ok(Self {
            options: Options { report: None, ..*options },
            resolution: Resolution::new(options.steps)?,
            table: Table::default(),
            rings: Rings::new(&options.tuning),
            scratch: Scratch::default(),
            next_id: 0,
        })
    }

    /// The set that had these [`points`](Self::points) and this [`next_id`](Self::next_id). The progress callback of
    /// `options` serves this call alone.
    ///
    /// # Errors
    /// Those of [`new`](Self::new) and [`insert`](Self::insert), and [`InvalidArgument`](Error::InvalidArgument) unless
    /// there is an id for each point, the ids increase, and all are below `next_id`.
    pub fn restore(ids: &[u64], points: &[[f64; 2]], next_id: u64, options: &Options) -> Result<Self> {
        let mut set = Self { next_id, ..Self::new(options)? };
        if ids.len() != points.len() || !ids.iter().chain([&next_id]).is_sorted_by(|id, next| id < next) {
            return Err(Error::InvalidArgument);
        }
        let mut meter = set.begin(ids.len(), options.report)?;
        let mut table = set.table.packed(ids.len(), &mut meter)?;
        table.append(points, |index| ids[index], set.resolution, &mut meter)?;
        set.start_afresh(table, options.report)?;
        Ok(set)
    }

    /// The id that the next point will get.
    pub fn next_id(&self) -> u64 {
        self.next_id
    }

    /// Adds `points`, each `[x, y]`, and returns their ids.
    ///
    /// # Errors
    /// [`NonFinite`](Error::NonFinite) or [`StepTooSmall`](Error::StepTooSmall), with an index into `points`;
    /// [`TooManyPoints`](Error::TooManyPoints) if the set would hold more than [`MAX_POINTS`], or the ids would run
    /// out; [`OutOfMemory`](Error::OutOfMemory).
    pub fn insert(&mut self, points: &[[f64; 2]]) -> Result<Range<u64>> {
        self.insert_from(points, None)
    }

    /// Adds the points `(x[i], y[i])`, and returns their ids.
    ///
    /// # Errors
    /// Those of [`insert`](Self::insert), and [`InvalidArgument`](Error::InvalidArgument) if the lengths differ.
    pub fn insert_columns(&mut self, x: &[f64], y: &[f64]) -> Result<Range<u64>> {
        self.insert_from(&TwoSlices::new(x, y)?, None)
    }

    /// As [`insert`](Self::insert), calling `report` as [`Options::progress`] describes. Its total is the number of
    /// points that the set will have. An empty batch makes no report. If `report` panics, the set is put back as it
    /// was, and the panic goes on to the caller.
    ///
    /// # Errors
    /// Those of [`insert`](Self::insert), and [`Cancelled`](Error::Cancelled).
    pub fn insert_with_progress(
        &mut self,
        points: &[[f64; 2]],
        report: &(dyn Fn(usize, usize) -> ControlFlow<()> + Sync),
    ) -> Result<Range<u64>> {
        cancelling_on_panic(report, |report| self.insert_from(points, Some(report)))
    }

    /// Removes the points with these ids.
    ///
    /// # Errors
    /// [`NoSuchPoint`](Error::NoSuchPoint) for the first id that is not live or has been given already;
    /// [`OutOfMemory`](Error::OutOfMemory).
    pub fn remove(&mut self, ids: &[u64]) -> Result<()> {
        self.remove_from(ids, None)
    }

    /// As [`remove`](Self::remove), calling `report` as [`insert_with_progress`](Self::insert_with_progress) does.
    ///
    /// # Errors
    /// Those of [`remove`](Self::remove), and [`Cancelled`](Error::Cancelled).
    pub fn remove_with_progress(
        &mut self,
        ids: &[u64],
        report: &(dyn Fn(usize, usize) -> ControlFlow<()> + Sync),
    ) -> Result<()> {
        cancelling_on_panic(report, |report| self.remove_from(ids, Some(report)))
    }

    pub(crate) fn insert_from<S: Source + ?Sized>(&mut self, source: &S, report: Option<Report>) -> Result<Range<u64>> {
        let (count, first_id) = (source.len(), self.next_id);
        let ids = first_id..first_id.checked_add(count as u64).ok_or(Error::TooManyPoints)?;
        if count == 0 {
            return Ok(ids);
        }
        let total = self.table.live_count.saturating_add(count);
        let mut meter = self.begin(total, report)?;
        let id_of = |index: usize| first_id + index as u64;
        if self.is_large(count, total) {
            let mut table = self.table.packed(count, &mut meter)?;
            table.append(source, id_of, self.resolution, &mut meter)?;
            self.start_afresh(table, report)?;
        } else {
            let spent = self.tidy(count, &mut meter)?;
            let slots = self.table.len()..self.table.len() + count;
            let outcome = self.table.append(source, id_of, self.resolution, &mut meter).and_then(|()| {
                self.rings.cover_slots(slots.end)?;
                let slots = slots.start as Slot..slots.end as Slot;
                self.cascade(slots, |cascade, point, slot| cascade.insert(point, slot), spent, &mut meter, report)
            });
            if let Err(error) = outcome {
                self.table.truncate(slots.start);
                slots.for_each(|slot| self.rings.copies.leave(slot as Slot));
                return Err(error);
            }
        }
        self.next_id = ids.end;
        Ok(ids)
    }

    pub(crate) fn remove_from(&mut self, ids: &[u64], report: Option<Report>) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let total = self.table.live_count.saturating_sub(ids.len());
        let mut meter = self.begin(total, report)?;
        let is_large = self.is_large(ids.len(), total);
        let spent = if is_large { 0 } else { self.tidy(0, &mut meter)? };
        let mut slots = Buffer::with_capacity(ids.len().min(self.table.live_count))?;
        self.table.retire(ids, &mut slots, &mut meter)?;
        let outcome = if is_large {
            self.table.packed(0, &mut meter).and_then(|table| self.start_afresh(table, report))
        } else {
            let slots = slots.iter().copied();
            self.cascade(slots, |cascade, point, slot| cascade.remove(point, slot), spent, &mut meter, report)
        };
        outcome.inspect_err(|_| self.table.revive(&slots))?;
        // Starting afresh packs the removed slots away. After cascades they are still in their lists of copies.
        if !self.table.is_packed() {
            slots.iter().for_each(|&slot| self.rings.copies.leave(slot));
        }
        Ok(())
    }

    /// Makes the first report of a call that will leave `total` points.
    fn begin<'a>(&self, total: usize, report: Option<Report<'a>>) -> Result<Meter<'a>> {
        if total > MAX_POINTS {
            return Err(Error::TooManyPoints);
        }
        let mut meter = Meter::new(report, total, self.options.tuning.report_interval);
        meter.report()?;
        Ok(meter)
    }

    /// What cascades may spend on a call that will leave `total` points.
    fn budget(&self, total: usize) -> usize {
        let budget = total.saturating_mul(BUDGET_PER_POINT).saturating_add(LEAST_BUDGET);
        budget.saturating_mul(self.options.tuning.update_budget_factor)
    }

    /// Whether a batch would be over budget even if it moved no other point.
    fn is_large(&self, count: usize, total: usize) -> bool {
        count.saturating_mul(LEAST_COST) > self.budget(total)
    }

    /// Makes room for `additional` slots, and gives back memory if much is unused. Returns what that cost. No answer
    /// changes.
    fn tidy(&mut self, additional: usize, meter: &mut Meter) -> Result<usize> {
        let mut passes = 0;
        if !self.table.suits(additional) {
            if !self.table.is_packed() {
                self.rings.pack_slots(&self.table.is_live)?;
                self.table.pack()?;
            }
            if let Some(room) = self.table.refit(additional)? {
                self.rings.refit_slots(room)?;
            }
            meter.spend_scalar(self.table.len())?;
            passes += 1;
        }
        if self.rings.are_sparse() {
            self.rings.compact(meter)?;
            passes += 1;
        }
        Ok(passes * self.table.len() / TIDIED_PER_UNIT)
    }

    /// Brings the rings up to date with the table, in which `slots` have just been added or retired. It starts afresh
    /// if the cascades give up. Tidying has taken `tidying_cost` from the budget. A failure leaves the rings as they
    /// were.
    fn cascade(
        &mut self,
        mut slots: impl ExactSizeIterator<Item = Slot>,
        update: impl Fn(&mut Cascade, Point, Slot) -> Attempt<()>,
        tidying_cost: usize,
        meter: &mut Meter,
        report: Option<Report>,
    ) -> Result<()> {
        let (count, total) = (slots.len(), self.table.live_count);
        let budget = self.budget(total).saturating_sub(tidying_cost);
        let points = Snapped(&self.table.points[..], self.resolution);
        let mut cascade = Cascade {
            rings: &mut self.rings,
            scratch: &mut self.scratch,
            meter,
            boundary: self.options.boundary(),
            one_per_layer: self.options.duplicates == Duplicates::OnePerLayer,
            spent: 0,
            budget,
            rescanned: 0,
            is_last: false,
        };
        let mut done = 0;
        let outcome = slots.try_for_each(|slot| {
            // Give up early if the updates so far have cost more than their share. Nothing is spent before the first.
            if cascade.spent > budget / TRIAL_PARTS && cascade.spent / done > budget / count {
                return Err(Stop::GaveUp);
            }
            done += 1;
            cascade.is_last = done == count;
            update(&mut cascade, points.point(slot as usize), slot)
        });
        let outcome = match outcome {
            Ok(()) => {
                meter.set_peeled(total);
                meter.report()
            }
            Err(Stop::GaveUp) => self.table.packed(0, meter).and_then(|table| self.start_afresh(table, report)),
            Err(Stop::Failed(error)) => Err(error),
        };
        if outcome.is_err() {
            self.scratch.journal.undo(&mut self.rings);
        }
        self.scratch.clear(total);
        outcome
    }

    /// Peels a packed table, and takes it and its rings in place of the present ones.
    fn start_afresh(&mut self, mut table: Table, report: Option<Report>) -> Result<()> {
        table.index()?;
        let (options, points) = (Options { report, ..self.options }, &table.points[..]);
        self.rings = peel::peel(points, &options, |layers, resolution, meter| {
            self.rings.successor(&layers, &Snapped(points, resolution), |slot| memory::prefetch(points, slot), meter)
        })?;
        self.table = table;
        Ok(())
    }
}

/// Runs an update whose callback may panic. Unwinding through the update would leave the set half changed, so the panic
/// is held while the update undoes itself, as it does when cancelled, and is then resumed.
fn cancelling_on_panic<T>(report: Report, update: impl FnOnce(Report) -> T) -> T {
    // The lock is only there because a callback must be `Sync`.
    let held = Mutex::new(None);
    let outcome = update(&|peeled, total| {
        catch_unwind(AssertUnwindSafe(|| report(peeled, total))).unwrap_or_else(|panic| {
            _ = held.lock().map(|mut held| held.replace(panic));
            ControlFlow::Break(())
        })
    });
    if let Ok(Some(panic)) = held.into_inner() { resume_unwind(panic) } else { outcome }
}

impl fmt::Debug for Dynamic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dynamic")
            .field("options", &self.options)
            .field("point_count", &self.table.live_count)
            .field("layer_count", &self.rings.count())
            .field("next_id", &self.next_id)
            .finish_non_exhaustive()
    }
}
