//! One point's insertion or removal, ring by ring.
//!
//! At each ring, `stretch.rs` says what must change, and the journal changes it. The vertices on their way from one
//! ring to the next are *in hand*. Every step is charged to the call's budget, and a cascade gives up when that is
//! spent, because a fresh peel is then quicker. Only the call's last update is finished even so.

use super::cycle::{Guess, RingRef, Stretch, wrap};
use super::journal::{Journal, Old};
use super::rescan::Rescan;
use super::rings::Rings;
use super::slots::Slot;
use super::store::Vertex;
use super::stretch::{self, Location, Pushed, Rising, locate};
use crate::base::meter::Meter;
use crate::error::{Attempt, Result, Stop};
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

/// The memory that cascades work in. It is kept from call to call, as fresh pages would cost more than their use.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    pub journal: Journal,
    rescan: Rescan,
    /// The most that a call has used of it, in vertices.
    size: usize,
}

impl Scratch {
    /// Ends a call that left `total` points, and gives the memory back if it is out of proportion to them.
    pub fn clear(&mut self, total: usize) {
        self.size = self.size.max(self.journal.clear() + self.rescan.size());
        if self.size > LEAST_KEPT + total {
            *self = Self::default();
        }
    }
}

/// The updates of one call.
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
    pub fn insert(&mut self, point: Point, slot: Slot) -> Attempt<()> {
        self.spend(POINT_COST + PROBE_COST * (self.rings.count() + 1).ilog2() as usize)?;
        // The point belongs to the first ring that does not leave it for a deeper one.
        let mut layer = bisect(0..self.rings.count(), |layer| match locate(self.rings.ring(layer), point) {
            Location::Inside => true,
            Location::Vertex(_) => self.one_per_layer,
            Location::OnEdge(_) => !self.boundary,
            Location::Outside(_) => false,
        });
        if let Some(Location::Vertex(vertex)) = self.rings.get(layer).map(|ring| locate(ring, point)) {
            // Copies leave together, so the vertex gains a point and nothing moves.
            let old = *self.rings.ring(layer).vertices.get(vertex);
            self.rings.copies.join(old.slot, slot)?;
            return self.set_copies(layer, vertex, old.copies + 1);
        }
        self.take(Vertex { point, slot, copies: 1 })?;
        let mut guess = None;
        while let (Some(first), Some(last)) = (self.scratch.journal.hand.first(), self.scratch.journal.hand.last()) {
            let (ring, ends) = (self.rings.get(layer), [first.point, last.point]);
            let pushed = ring.map_or(Pushed::NeedsRescan, |ring| stretch::pushed(ring, ends, guess, self.boundary));
            guess = if let Pushed::Stretch(stretch) = pushed { self.guess(layer, stretch) } else { None };
            match pushed {
                Pushed::Stretch(stretch) => self.exchange(layer, stretch, Old::InHand)?,
                Pushed::NeedsRescan => self.push_by_rescan(layer)?,
            }
            layer += 1;
        }
        self.finish()
    }

    /// Removes the point in `slot`, but leaves it in its list of copies until the call has succeeded.
    pub fn remove(&mut self, point: Point, slot: Slot) -> Attempt<()> {
        self.spend(POINT_COST)?;
        let mut layer = self.rings.layer_of(slot) as usize;
        let ring = self.rings.ring(layer);
        let Location::Vertex(vertex) = locate(ring, point) else { unreachable!("a point is a vertex of its ring") };
        let copies = ring.vertices.get(vertex).copies;
        if copies > 1 {
            return self.set_copies(layer, vertex, copies - 1);
        }
        let mut hole = Stretch { first: vertex, len: 1 };
        // Where an undo will find the hole's vertices. It can take them from the ring outside if they rose in order.
        let mut old = Old::InHand;
        let mut guess = self.guess(layer, hole);
        while hole.len > 0 {
            let rising = stretch::rising(self.rings.ring(layer), hole, self.rings.get(layer + 1), guess, self.boundary);
            guess = if let Rising::InOrder(stretch) = rising { self.guess(layer + 1, stretch) } else { None };
            hole = self.raise(layer, hole, rising, old)?;
            old = if let Rising::InOrder(_) = rising { Old::Risen } else { Old::InHand };
            layer += 1;
        }
        self.finish()
    }

    /// Guesses the next ring's stretch from that of `layer`, which has not changed yet.
    #[inline(always)]
    fn guess(&self, layer: usize, stretch: Stretch) -> Guess {
        self.rings.get(layer + 1).filter(|_| stretch.len > 0)?.guess(self.rings.ring(layer), stretch)
    }

    /// Fills a hole with what rises from the next ring. Returns the hole that this leaves there.
    #[inline(always)]
    fn raise(&mut self, layer: usize, hole: Stretch, rising: Rising, old: Old) -> Attempt<Stretch> {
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
        self.exchange(layer, hole, old)?;
        self.scratch.journal.save()?;
        Ok(next_hole)
    }

    /// Adds the vertices in hand to a ring, which may be a new one, and takes those that they push off.
    fn push_by_rescan(&mut self, layer: usize) -> Attempt<()> {
        let len = self.rings.get(layer).map_or(0, RingRef::len);
        self.scratch.journal.save()?;
        let staying = self.rescan(layer)?;
        // The whole ring is swapped out, starting with the vertices that are pushed. The hand then keeps only those.
        self.exchange(layer, Stretch { first: wrap(staying.first + staying.len, len), len }, Old::InHand)?;
        self.scratch.journal.save()?;
        self.scratch.journal.hand.truncate(len - staying.len);
        Ok(())
    }

    /// As [`raise`](Self::raise), by finding the hull of what stays and the next ring.
    fn raise_by_rescan(&mut self, layer: usize, hole: Stretch) -> Attempt<Stretch> {
        let ring = self.rings.ring(layer);
        let staying = Stretch { first: wrap(hole.first + hole.len, ring.len()), len: ring.len() - hole.len };
        ring.vertices.copy_to(staying, &mut self.scratch.journal.hand)?;
        let next_hole = self.rescan(layer + 1)?;
        self.exchange(layer, self.rings.ring(layer).whole(), Old::InHand)?;
        self.scratch.journal.save()?;
        Ok(next_hole)
    }

    /// Replaces the vertices in hand by the hull of them and a ring. Returns the stretch of the ring that is on it.
    fn rescan(&mut self, layer: usize) -> Attempt<Stretch> {
        let count = self.scratch.journal.hand.len() + self.rings.get(layer).map_or(0, RingRef::len);
        if count > SMALL_RESCAN {
            self.rescanned = self.rescanned.saturating_add(count);
            if self.rescanned > self.budget / RESCAN_COST {
                return Err(Stop::GaveUp);
            }
        }
        self.spend(count * RESCAN_COST)?;
        Ok(self.scratch.rescan.hull(&mut self.scratch.journal.hand, self.rings.get(layer), self.boundary)?)
    }

    /// Changes how many points a vertex stands for. That goes through the journal too, so that it can be undone.
    fn set_copies(&mut self, layer: usize, vertex: usize, copies: u32) -> Attempt<()> {
        self.take(Vertex { copies, ..*self.rings.ring(layer).vertices.get(vertex) })?;
        self.exchange(layer, Stretch { first: vertex, len: 1 }, Old::InHand)?;
        self.finish()
    }

    /// Begins an update with one vertex in hand.
    fn take(&mut self, vertex: Vertex) -> Result<()> {
        self.scratch.journal.hand.truncate(0);
        self.scratch.journal.hand.push(vertex)
    }

    /// Ends an update, leaving the hand free for the next.
    fn finish(&mut self) -> Attempt<()> {
        self.scratch.journal.settle(self.rings);
        Ok(self.scratch.journal.save()?)
    }

    /// [`Journal::exchange`], paid for.
    #[inline(always)]
    fn exchange(&mut self, layer: usize, stretch: Stretch, old: Old) -> Attempt<()> {
        let arriving = self.scratch.journal.hand.len();
        let moved = self.scratch.journal.exchange(self.rings, layer, stretch, old)?;
        self.spend(RING_COST + arriving + moved / MOVES_PER_UNIT)
    }

    #[inline(always)]
    fn spend(&mut self, cost: usize) -> Attempt<()> {
        self.spent = self.spent.saturating_add(cost);
        self.meter.spend_scalar(cost)?;
        if self.spent > self.budget && !self.is_last { Err(Stop::GaveUp) } else { Ok(()) }
    }
}
