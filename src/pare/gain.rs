//! A corner's gain: the area between it and its pocket. An estimate serves until two gains are close.

use super::inner::{AHEAD, BACK, InnerCorner};
use super::ring::{Ring, add_edge};
use super::tournament::{Key, ROUGH_BITS, Referee, Seat};
use crate::base::memory;
use crate::error::Result;
use crate::geometry::{ExactSum, Point, Rank};
use std::cmp::Ordering;

impl Ring<'_> {
    /// The key of twice a corner's gain. A pocket with more than `long_pocket` edges keeps their sum from now on.
    #[inline]
    pub fn key(&mut self, seat: Seat, long_pocket: usize, scratch: &mut ExactSum) -> Result<Key> {
        if self.corner(seat).within.is_none() {
            let (estimate, edges) = self.estimate(seat);
            if let Some(ends) = self.corner(seat).pocket
                && edges > long_pocket
            {
                let mut within = memory::boxed(ExactSum::new())?;
                self.add_within(ends, &mut within);
                self.corners[seat as usize].within = Some(within);
            } else if let Some(estimate) = estimate {
                return Ok(Key::Rough(ExactSum::key_of(estimate)));
            }
        }
        Ok(Key::Exact(GainReferee { ring: self, scratch }.exact_key(seat)))
    }

    /// Twice a corner's gain, if doubles give it to `ROUGH_BITS`; and the number of edges that would replace its two.
    ///
    /// Each of those edges makes a triangle with the corner. With u = 2^-53, a triangle's two products are off by 3u of
    /// their size and their difference by u more, and adding up t triangles costs less than tu of all the sizes. The
    /// bound is twice that, for the cross terms and its own rounding. `MIN_POSITIVE` covers underflow.
    #[inline]
    fn estimate(&self, seat: Seat) -> (Option<f64>, usize) {
        let corner = self.corner(seat);
        let [back, ahead] = corner.neighbours.map(|neighbour| self.corner(neighbour).rank);
        let tip = self.points[corner.rank as usize];
        let ray_to = |rank: Rank| {
            let point = self.points[rank as usize];
            Point { x: point.x - tip.x, y: point.y - tip.y }
        };
        let mut last = ray_to(back);
        let (mut sum, mut size, mut edges) = (0.0, 0.0, 0);
        let mut add_triangle = |rank| {
            let next = ray_to(rank);
            let (left, right) = (next.x * last.y, next.y * last.x);
            sum += left - right;
            size += left.abs() + right.abs() + f64::MIN_POSITIVE;
            edges += 1;
            last = next;
        };
        if let Some(ends) = corner.pocket {
            self.inner.stretch(ends).for_each(&mut add_triangle);
        }
        add_triangle(ahead);
        self.count(edges);
        let error = size * (edges + 4) as f64 * f64::EPSILON;
        let trusted = sum > error * f64::from(1 << ROUGH_BITS) && f64::is_normal(sum);
        (trusted.then_some(sum), edges)
    }

    /// Adds twice a corner's gain to `sum`.
    #[inline]
    pub fn add_gain(&self, seat: Seat, sum: &mut ExactSum) {
        let corner = self.corner(seat);
        let [back, ahead] = corner.neighbours.map(|neighbour| self.corner(neighbour).rank);
        self.count(4);
        add_edge(sum, self.points, back, corner.rank);
        add_edge(sum, self.points, corner.rank, ahead);
        let Some(ends) = corner.pocket else { return add_edge(sum, self.points, ahead, back) };
        add_edge(sum, self.points, ahead, ends[AHEAD].rank);
        add_edge(sum, self.points, ends[BACK].rank, back);
        match &corner.within {
            Some(within) => sum.add_sum(within),
            None => self.add_within(ends, sum),
        }
    }

    /// Adds the part of a gain that comes from the edges within a pocket.
    #[inline]
    fn add_within(&self, ends: [InnerCorner; 2], sum: &mut ExactSum) {
        let mut from = ends[BACK].rank;
        for to in self.inner.stretch(ends).skip(1) {
            add_edge(sum, self.points, to, from);
            self.count(1);
            from = to;
        }
    }
}

/// Settles the matches that estimates cannot.
pub(super) struct GainReferee<'a> {
    pub ring: &'a Ring<'a>,
    pub scratch: &'a mut ExactSum,
}

impl Referee for GainReferee<'_> {
    fn exact_key(&mut self, seat: Seat) -> u64 {
        self.scratch.clear();
        self.ring.add_gain(seat, self.scratch);
        self.scratch.key()
    }

    fn compare(&mut self, one: Seat, other: Seat) -> Ordering {
        self.scratch.clear();
        self.ring.add_gain(other, self.scratch);
        self.scratch.negate();
        self.ring.add_gain(one, self.scratch);
        self.scratch.sign()
    }
}
