//! One point's insertion or removal, ring by ring.

use super::arena::Vertex;
use super::cycle::{Ring, Stretch, wrap};
use super::journal::Journal;
use super::rescan::Rescan;
use super::rings::Rings;
use super::slots::Slot;
use super::stretch::{self, Place, Pushed, Rising, locate};
use crate::base::meter::Meter;
use crate::error::Error;
use crate::geometry::Point;
use crate::query::hull::bisect;

// Costs, in units of one vertex that changes its ring.
/// Finding a point, and its place on one ring.
const POINT_COST: usize = 32;
/// Each further ring that a search looks at.
const PROBE_COST: usize = 16;
/// Finding and replacing one ring's stretch.
const RING_COST: usize = 16;
/// One vertex's part in a rescan.
const RESCAN_COST: usize = 6;
/// This many vertices move along in memory for one unit.
const MOVES_PER_UNIT: usize = 16;
/// A rescan of up to this many vertices is no dearer than any other step.
const SMALL_RESCAN: usize = 16;

/// Between calls, scratch space may keep room for one vertex for each point of the set, and for this many more.
const LEAST_KEPT: usize = 256;

/// The least that an update costs.
pub(super) const LEAST_COST: usize = POINT_COST + RING_COST;

/// Why a cascade did not finish.
pub(super) enum Stop {
    Failed(Error),
    /// Starting afresh is quicker.
    OverBudget,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The memory that cascades work in. It is kept from call to call, as fresh pages would cost more than their use.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    pub journal: Journal,
    rescan: Rescan,
    /// The most that a call has used of it, in vertices.
    size: usize,
}

impl Scratch {
    /// Ends a call that left `total` points.
    pub fn clear(&mut self, total: usize) {
        self.size = self.size.max(self.journal.clear() + 2 * self.rescan.most_vertices);
        if self.size > LEAST_KEPT + total {
            *self = Self::default();
        }
    }
}

pub(super) struct Cascade<'a, 'm> {
    pub rings: &'a mut Rings,
    pub scratch: &'a mut Scratch,
    pub meter: &'a mut Meter<'m>,
    pub boundary: bool,
    pub one_per_layer: bool,
    /// The cost so far, and how much is too much.
    pub spent: usize,
    pub budget: usize,
    /// How many vertices large rescans have had so far.
    pub rescanned: usize,
    /// Whether this is the call's last update. That one costs less to finish than to abandon, but for large rescans.
    pub is_last: bool,
}

impl Cascade<'_, '_> {
    /// Inserts a point whose slot is higher than any other.
    pub fn insert(&mut self, point: Point, slot: Slot) -> Result<(), Stop> {
        self.spend(POINT_COST + PROBE_COST * (self.rings.count() + 1).ilog2() as usize)?;
        let mut layer = bisect(0..self.rings.count(), |layer| match locate(self.rings.ring(layer), point) {
            Place::Inside => true,
            Place::Vertex(_) => self.one_per_layer,
            Place::OnEdge(_) => !self.boundary,
            Place::Outside(_) => false,
        });
        if let Some(Place::Vertex(vertex)) = self.rings.get(layer).map(|ring| locate(ring, point)) {
            let old = *self.rings.ring(layer).vertices.get(vertex);
            self.rings.copies.join(old.slot, slot)?;
            return self.set_copies(layer, vertex, old.copies + 1);
        }
        self.take(Vertex { point, slot, copies: 1 })?;
        let mut guess = None;
        while let (Some(first), Some(last)) = (self.scratch.journal.hand.first(), self.scratch.journal.hand.last()) {
            let (ring, ends) = (self.rings.get(layer), [first.point, last.point]);
            match ring.map_or(Pushed::NeedsRescan, |ring| stretch::pushed(ring, ends, guess, self.boundary)) {
                Pushed::Stretch(pushed) => {
                    guess = self.guess(layer, pushed);
                    self.exchange(layer, pushed)?;
                }
                Pushed::NeedsRescan => {
                    guess = None;
                    self.push_by_rescan(layer)?;
                }
            }
            layer += 1;
        }
        self.finish()
    }

    /// Removes the point in `slot`, but for its place in its list of copies.
    pub fn remove(&mut self, point: Point, slot: Slot) -> Result<(), Stop> {
        self.spend(POINT_COST)?;
        let mut layer = self.rings.layer_of(slot) as usize;
        let ring = self.rings.ring(layer);
        let Place::Vertex(vertex) = locate(ring, point) else { unreachable!("a point is a vertex of its ring") };
        let copies = ring.vertices.get(vertex).copies;
        if copies > 1 {
            return self.set_copies(layer, vertex, copies - 1);
        }
        let mut hole = Stretch { first: vertex, len: 1 };
        // Whether the ring outside has just taken the hole's vertices, in the same order.
        let mut has_risen = false;
        let mut guess = self.guess(layer, hole);
        while hole.len > 0 {
            let rising = stretch::rising(self.rings.ring(layer), hole, self.rings.get(layer + 1), guess, self.boundary);
            guess = if let Rising::InOrder(stretch) = rising { self.guess(layer + 1, stretch) } else { None };
            hole = self.raise(layer, hole, rising, has_risen)?;
            has_risen = matches!(rising, Rising::InOrder(_));
            layer += 1;
        }
        self.finish()
    }

    /// Guesses the next ring's stretch from that of `layer`, which has not changed yet.
    #[inline(always)]
    fn guess(&self, layer: usize, stretch: Stretch) -> Option<Stretch> {
        self.rings.get(layer + 1).filter(|_| stretch.len > 0)?.guess(self.rings.ring(layer), stretch)
    }

    /// Fills a hole with what rises from the next ring. Returns the hole that this leaves there.
    #[inline(always)]
    fn raise(&mut self, layer: usize, hole: Stretch, rising: Rising, has_risen: bool) -> Result<Stretch, Stop> {
        let journal = &mut self.scratch.journal;
        let next_hole = match rising {
            Rising::InOrder(stretch) | Rising::Reversed(stretch) => {
                self.rings.ring(layer + 1).vertices.copy_to(stretch, &mut journal.hand)?;
                stretch
            }
            Rising::Nothing => {
                journal.hand.truncate(0);
                Stretch { first: 0, len: 0 }
            }
            Rising::NeedsRescan => return self.raise_by_rescan(layer, hole),
        };
        if let Rising::Reversed(_) = rising {
            journal.hand.reverse();
        }
        if has_risen {
            let moved = journal.overwrite(self.rings, layer, hole)?;
            self.spend_on_ring(next_hole.len, moved)?;
        } else {
            self.exchange(layer, hole)?;
            self.scratch.journal.save()?;
        }
        Ok(next_hole)
    }

    /// Adds the vertices in hand to a ring, and takes those that they push off.
    fn push_by_rescan(&mut self, layer: usize) -> Result<(), Stop> {
        let len = self.rings.get(layer).map_or(0, Ring::len);
        self.spend_on_rescan(self.scratch.journal.hand.len() + len)?;
        let Scratch { journal, rescan, .. } = &mut *self.scratch;
        journal.save()?;
        rescan.start(journal.hand.iter().copied())?;
        let staying = rescan.finish(self.rings.get(layer), self.boundary, &mut journal.hand)?;
        // Taken from the first vertex that is pushed, the whole ring starts with all that are.
        self.exchange(layer, Stretch { first: wrap(staying.first + staying.len, len), len })?;
        self.scratch.journal.save()?;
        self.scratch.journal.hand.truncate(len - staying.len);
        Ok(())
    }

    /// Fills a hole. Returns what rose from the next ring.
    fn raise_by_rescan(&mut self, layer: usize, hole: Stretch) -> Result<Stretch, Stop> {
        let len = self.rings.ring(layer).len();
        let staying = Stretch { first: wrap(hole.first + hole.len, len), len: len - hole.len };
        self.spend_on_rescan(staying.len + self.rings.get(layer + 1).map_or(0, Ring::len))?;
        let Scratch { journal, rescan, .. } = &mut *self.scratch;
        rescan.start(self.rings.ring(layer).vertices.stretch(staying))?;
        let rising = rescan.finish(self.rings.get(layer + 1), self.boundary, &mut journal.hand)?;
        self.exchange(layer, Stretch { first: 0, len })?;
        self.scratch.journal.save()?;
        Ok(rising)
    }

    fn set_copies(&mut self, layer: usize, vertex: usize, copies: u32) -> Result<(), Stop> {
        self.take(Vertex { copies, ..*self.rings.ring(layer).vertices.get(vertex) })?;
        self.exchange(layer, Stretch { first: vertex, len: 1 })?;
        self.finish()
    }

    /// Begins an update with one vertex in hand.
    fn take(&mut self, vertex: Vertex) -> Result<(), Error> {
        self.scratch.journal.hand.truncate(0);
        self.scratch.journal.hand.push(vertex)
    }

    fn finish(&mut self) -> Result<(), Stop> {
        self.scratch.journal.settle(self.rings);
        Ok(self.scratch.journal.save()?)
    }

    #[inline(always)]
    fn exchange(&mut self, layer: usize, stretch: Stretch) -> Result<(), Stop> {
        let arriving = self.scratch.journal.hand.len();
        let moved = self.scratch.journal.exchange(self.rings, layer, stretch)?;
        self.spend_on_ring(arriving, moved)
    }

    fn spend_on_rescan(&mut self, vertices: usize) -> Result<(), Stop> {
        if vertices > SMALL_RESCAN {
            self.rescanned = self.rescanned.saturating_add(vertices);
            if self.rescanned > self.budget / RESCAN_COST {
                return Err(Stop::OverBudget);
            }
        }
        self.spend(vertices * RESCAN_COST)
    }

    #[inline(always)]
    fn spend_on_ring(&mut self, arriving: usize, moved: usize) -> Result<(), Stop> {
        self.spend(RING_COST + arriving + moved / MOVES_PER_UNIT)
    }

    #[inline(always)]
    fn spend(&mut self, cost: usize) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(cost);
        self.meter.spend_scalar(cost)?;
        if self.spent > self.budget && !self.is_last { Err(Stop::OverBudget) } else { Ok(()) }
    }
}
