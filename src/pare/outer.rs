//! The steps of paring: take the best corner, put its pocket in its place, and score the corners that this changes.

use super::gain::GainReferee;
use super::inner::{AHEAD, BACK, InnerCorner, InnerHull};
use super::ring::{Corner, Ring, add_edge};
use super::tally::Tally;
use super::tournament::{Key, Seat, Tournament};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::{Error, Result};
use crate::geometry::{ExactSum, Point, Rank};
use std::cell::Cell;

pub(super) struct OuterHull<'a> {
    ring: Ring<'a>,
    long_pocket: usize,
    /// The number of corners, and the seat of one of them.
    len: usize,
    anchor: Seat,
    /// The seats that have no corner, linked by their neighbours ahead.
    vacant: Option<Seat>,
    tournament: Tournament,
    /// Twice the hull's area.
    area: ExactSum,
    scratch: ExactSum,
}

impl<'a> OuterHull<'a> {
    /// The hull of one or more sorted, distinct points.
    pub fn new(points: &'a [Point], tuning: &Tuning, tally: &Tally, meter: &mut Meter) -> Result<Self> {
        let inner = InnerHull::new(points, tuning.chain_leaf_bits, meter)?;
        let hull = inner.whole();
        let len = inner.stretch(hull).count();
        let ring = Ring { points, inner, corners: memory::with_capacity(len)?, unmetered: Cell::new(0) };
        let mut outer = Self {
            ring,
            long_pocket: tuning.long_pocket,
            len: 0,
            anchor: 0,
            vacant: None,
            tournament: Tournament::new(len)?,
            area: ExactSum::new(),
            scratch: ExactSum::new(),
        };
        // The first corner takes seat 0, so the ring closes on itself.
        outer.promote(hull, [0, 0], meter)?;
        outer.unlink(0, len, meter)?;
        for corner in &outer.ring.corners {
            add_edge(&mut outer.area, points, corner.rank, outer.ring.corner(corner.neighbours[AHEAD]).rank);
            meter.spend_scalar(1)?;
        }
        outer.score(0, len, tally, meter)?;
        Ok(outer)
    }

    /// Takes corners until the tally is full.
    pub fn pare(&mut self, tally: &mut Tally, meter: &mut Meter) -> Result<()> {
        tally.set_area(&self.area);
        while self.len > 2 && !tally.is_full() {
            let seat = self.tournament.champion();
            let rank = self.ring.corner(seat).rank;
            if tally.outlasts_a_turn(rank) {
                tally.take_copy(rank)?;
                self.score(seat, 1, tally, meter)?;
            } else {
                if tally.wants_areas() {
                    // This takes the gain from the area.
                    self.area.negate();
                    self.ring.add_gain(seat, &mut self.area);
                    self.area.negate();
                }
                tally.take(rank, &self.area)?;
                self.remove(seat, tally, meter)?;
            }
            meter.set_peeled(tally.len());
        }
        self.pare_line(tally, meter)
    }

    /// The points that are left lie on a line, so no step gains anything.
    fn pare_line(&self, tally: &mut Tally, meter: &mut Meter) -> Result<()> {
        let one = self.ring.corner(self.anchor);
        let other = self.ring.corner(one.neighbours[AHEAD]);
        let (mut low, mut high) = (one.rank.min(other.rank), one.rank.max(other.rank));
        let is_held = |&rank: &Rank| self.ring.inner.holds(rank);
        while !tally.is_full() {
            let rank = if tally.next_index(low) < tally.next_index(high) { low } else { high };
            if tally.outlasts_a_turn(rank) {
                tally.take_copy(rank)?;
            } else {
                tally.take(rank, &self.area)?;
                if rank == low {
                    low = (low + 1..high).find(is_held).unwrap_or(high);
                } else {
                    high = (low + 1..high).rfind(is_held).unwrap_or(low);
                }
            }
            meter.set_peeled(tally.len());
            meter.spend_scalar(1)?;
        }
        Ok(())
    }

    fn remove(&mut self, seat: Seat, tally: &Tally, meter: &mut Meter) -> Result<()> {
        let corner = &mut self.ring.corners[seat as usize];
        let ([back, ahead], pocket) = (corner.neighbours, corner.pocket);
        corner.within = None;
        corner.neighbours[AHEAD] = self.vacant.replace(seat).unwrap_or(seat);
        self.tournament.vacate(seat);
        self.len -= 1;
        self.anchor = back;
        self.ring.link(back, ahead);
        let Some(pocket) = pocket else {
            self.score(back, 2, tally, meter)?;
            return self.replay(seat, meter);
        };
        self.ring.inner.cursor = pocket[BACK];
        // The first of the new corners takes the seat, and so replays it.
        let risen = self.promote(pocket, [back, ahead], meter)?;
        self.ring.trim_pocket(back, AHEAD);
        self.ring.trim_pocket(ahead, BACK);
        self.unlink(seat, risen, meter)?;
        if self.ring.corners.len() <= self.tournament.seats() {
            return self.score(back, risen + 2, tally, meter);
        }
        // The old tournament goes first, so that the two never need memory at once.
        self.tournament = Tournament::default();
        self.tournament = Tournament::new(self.ring.corners.capacity())?;
        self.score(back, self.len, tally, meter)
    }

    /// Makes corners of a stretch of the inner hull, between two seats. Returns how many.
    fn promote(
        &mut self,
        [first, last]: [InnerCorner; 2],
        [mut back, ahead]: [Seat; 2],
        meter: &mut Meter,
    ) -> Result<usize> {
        let (mut vertex, len_before) = (first, self.len);
        loop {
            let seat = self.seat(vertex.rank)?;
            self.ring.inner.release(vertex.rank);
            self.ring.link(back, seat);
            meter.spend_scalar(1)?;
            if vertex.rank == last.rank {
                self.ring.link(seat, ahead);
                return Ok(self.len - len_before);
            }
            (back, vertex) = (seat, self.ring.inner.step(vertex, AHEAD));
        }
    }

    /// Finds a seat for a new corner.
    #[inline]
    fn seat(&mut self, rank: Rank) -> Result<Seat> {
        let corner = Corner { rank, neighbours: [0; 2], pocket: None, within: None };
        let corners = &mut self.ring.corners;
        self.len += 1;
        if let Some(seat) = self.vacant {
            let next = std::mem::replace(&mut corners[seat as usize], corner).neighbours[AHEAD];
            self.vacant = (next != seat).then_some(next);
            return Ok(seat);
        }
        if corners.len() == corners.capacity() {
            let more = corners.len().min(self.ring.points.len() - corners.len());
            corners.try_reserve_exact(more).map_err(|_| Error::OutOfMemory)?;
        }
        corners.push(corner);
        Ok((corners.len() - 1) as Seat)
    }

    /// Takes `count` new corners, from `seat` ahead, out of the inner hull.
    fn unlink(&mut self, mut seat: Seat, count: usize, meter: &mut Meter) -> Result<()> {
        for _ in 0..count {
            self.ring.inner.unlink(self.ring.corner(seat).rank);
            meter.spend_scalar(self.ring.inner.take_work())?;
            seat = self.ring.corner(seat).neighbours[AHEAD];
        }
        Ok(())
    }

    /// Brings the pockets and scores of `count` corners up to date, from `first` ahead.
    fn score(&mut self, first: Seat, count: usize, tally: &Tally, meter: &mut Meter) -> Result<()> {
        if self.len <= 2 {
            return Ok(());
        }
        let mut seat = first;
        for _ in 0..count {
            self.ring.grow_pocket(seat);
            let rank = self.ring.corner(seat).rank;
            let key = if tally.outlasts_a_turn(rank) {
                Key::Exact(0)
            } else {
                self.ring.key(seat, self.long_pocket, &mut self.scratch)?
            };
            self.tournament.set(seat, key, tally.next_index(rank));
            meter.spend_scalar(self.ring.inner.take_work() + self.ring.unmetered.take())?;
            seat = self.ring.corner(seat).neighbours[AHEAD];
        }
        // A match may ask for any corner's gain, so none is played until all pockets are right.
        seat = first;
        for _ in 0..count {
            self.replay(seat, meter)?;
            seat = self.ring.corner(seat).neighbours[AHEAD];
        }
        Ok(())
    }

    #[inline]
    fn replay(&mut self, seat: Seat, meter: &mut Meter) -> Result<()> {
        if self.len <= 2 {
            return Ok(());
        }
        let rounds = self.tournament.replay(seat, &mut GainReferee { ring: &self.ring, scratch: &mut self.scratch });
        meter.spend_scalar(rounds + self.ring.unmetered.take())
    }
}
