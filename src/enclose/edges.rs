//! Lists the edges that one chain of the answer could have, in the order in which a chain would take them.
//!
//! The answer leaves out at most `spare` copies, so none of its edges has more than that beyond its line. To find such
//! edges, a line turns through half a circle, as the edges of a chain do, while we keep the points ordered by how far
//! out they lie. Two points exchange places at the moment when the line is parallel to them. If that is among the first
//! places, they are an edge.
//!
//! Only the first `spare + 1` places need to be in order. The other points wait in a heap that hangs from the last:
//!
//! ```text
//!                                        .- o ...
//!     outermost  o - o - o - ... - o - o
//!                |<-- in order -->|      `- o ...
//! ```
//!
//! Each point lies no further out than its *parent*, the one on its left in this picture. A tournament knows which
//! point will be the next to overtake its parent.

use super::budget::{Budget, EXCHANGE_COST, MAX_EDGES};
use super::cloud::Cloud;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::{Attempt, Result};
use crate::geometry::{Point, Rank, Side, cross_sign, orient};
use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::Range;

/// Where several points lie on a line, only neighbours are joined, since a chain can follow the line step by step.
///
/// ```text
///      from o-----------o to          (a lower edge)
///        .  :   .   .   :  .
///           :    cut    : ahead
/// ```
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    /// The weight beyond the line that lies between the two ends in (x, y) order.
    pub cut: u32,
    /// The weight beyond the line that comes after both. A chain with this edge will leave that out too.
    pub ahead: u32,
}

impl Edge {
    /// Whether a chain can take it that starts no earlier than `start`, and cuts off no more than `spare`.
    #[inline]
    pub fn is_open_to(&self, start: u32, spare: u32) -> bool {
        (self.from >= start) & (self.cut + self.ahead <= spare)
    }
}

/// The edges on one `side` with at most `spare` copies beyond them, by rank. Parallel ones come from left to right.
pub(super) fn list(
    cloud: &Cloud,
    side: Side,
    spare: u32,
    budget: &mut Budget,
    meter: &mut Meter,
) -> Attempt<Vec<Edge>> {
    budget.check_size(cloud.points().len() as u64, 1 << Exchange::PLACE_BITS)?;
    let mut sweep = Sweep::new(cloud, side, spare)?;
    let mut edges = Vec::new();
    while let Some(place) = sweep.next_exchange() {
        let top = sweep.gather_line(place)?;
        let scanned = sweep.add_edges(top, &mut edges)?;
        sweep.reverse_line();
        let cost = sweep.line.len() as u64 * EXCHANGE_COST / 2 + scanned as u64;
        budget.spend(cost, meter)?;
        budget.check_size(edges.len() as u64, MAX_EDGES)?;
    }
    Ok(edges)
}

/// The moment when a point overtakes its parent, which is when the line is parallel to the two.
///
/// The low bits are the point's place. The others are a rough slope, as an integer that grows with time. So one
/// comparison orders two exchanges, unless they are close.
#[derive(Clone, Copy, PartialEq)]
struct Exchange(i64);

impl Exchange {
    const PLACE_BITS: u32 = 20;
    /// A point overtakes its parent only if it comes later in (x, y) order.
    const NEVER: Self = Self(i64::MAX);

    fn new(place: usize, from: Point, to: Point, side: Side) -> Self {
        let (run, rise) = (to.x - from.x, to.y - from.y);
        let is_finite = run.is_finite() && rise.is_finite();
        let slope = if is_finite { rise / run } else { (to.y / 2.0 - from.y / 2.0) / (to.x / 2.0 - from.x / 2.0) };
        // A lower chain grows steeper, and an upper chain less steep.
        let size = slope.abs().to_bits() as i64;
        let time = if (slope < 0.0) == (side == Side::Lower) { -size } else { size };
        Self(time >> Self::PLACE_BITS << Self::PLACE_BITS | place as i64)
    }

    fn place(self) -> usize {
        self.0 as usize % (1 << Self::PLACE_BITS)
    }

    /// A slope is off by a few units in its last place, which is far less than the bits that the place took.
    fn is_close_to(self, other: Self) -> bool {
        (1..4 << Self::PLACE_BITS).contains(&self.0.abs_diff(other.0))
    }
}

struct Sweep<'a> {
    cloud: &'a Cloud,
    side: Side,
    spare: u32,
    /// The rank at each place, and its weight.
    order: Vec<Rank>,
    weights: Vec<u32>,
    /// When the point at each place will overtake its parent.
    exchanges: Vec<Exchange>,
    /// The tournament. Entry i is the earliest of exchange i and the entries 2i and 2i + 1, so entry 1 is the first of
    /// all. The outer places, which are the busiest, are nearest to it.
    earliest: Vec<Exchange>,
    /// The places of the points on the line of the present exchange, in increasing order, and their ranks likewise.
    line: Vec<usize>,
    line_ranks: Vec<Rank>,
}

impl<'a> Sweep<'a> {
    /// The line starts upright, with the first rank outermost.
    fn new(cloud: &'a Cloud, side: Side, spare: u32) -> Result<Self> {
        let len = cloud.points().len();
        let mut sweep = Self {
            cloud,
            side,
            spare,
            order: memory::collect(cloud.ranks())?,
            weights: memory::collect(cloud.ranks().map(|rank| cloud.weight_of(rank..rank + 1)))?,
            exchanges: memory::filled(len, Exchange::NEVER)?,
            earliest: memory::filled(2 * len, Exchange::NEVER)?,
            line: Vec::new(),
            line_ranks: Vec::new(),
        };
        sweep.reschedule(1..len);
        Ok(sweep)
    }

    fn next_exchange(&self) -> Option<usize> {
        (self.earliest[1] != Exchange::NEVER).then(|| self.earliest[1].place())
    }

    #[inline]
    fn point_at(&self, place: usize) -> Point {
        self.cloud.points()[self.order[place] as usize]
    }

    #[inline]
    fn parent(&self, place: usize) -> usize {
        let root = self.spare as usize;
        if place <= root { place - 1 } else { root + (place - root - 1) / 2 }
    }

    #[inline]
    fn children(&self, place: usize) -> Range<usize> {
        let root = self.spare as usize;
        let (first, count) = if place < root { (place + 1, 1) } else { (root + 2 * (place - root) + 1, 2) };
        first.min(self.order.len())..(first + count).min(self.order.len())
    }

    /// Finds the points that are level with the one at `place` and its parent, and are joined to them by others that
    /// are. Returns the first of their places. If that is outside the heap, they are all the points on the line.
    fn gather_line(&mut self, place: usize) -> Result<usize> {
        let mut top = self.parent(place);
        let (known, a, b) = ([top, place], self.point_at(top), self.point_at(place));
        let is_level = |sweep: &Self, place| known.contains(&place) || orient(a, b, sweep.point_at(place)).is_eq();
        while top > 0 && is_level(self, self.parent(top)) {
            top = self.parent(top);
        }
        self.line.clear();
        self.line_ranks.clear();
        memory::push(&mut self.line, top)?;
        while let Some(&next) = self.line.get(self.line_ranks.len()) {
            memory::push(&mut self.line_ranks, self.order[next])?;
            for child in self.children(next) {
                if is_level(self, child) {
                    memory::push(&mut self.line, child)?;
                }
            }
        }
        self.line_ranks.sort_unstable();
        Ok(top)
    }

    /// Adds the edges along the line, unless too much lies beyond it. Returns the number of points that it looked at.
    fn add_edges(&self, top: usize, edges: &mut Vec<Edge>) -> Result<usize> {
        if top > self.spare as usize {
            return Ok(0);
        }
        for pair in self.line_ranks.windows(2) {
            let (mut edge, mut beyond) = (Edge { from: pair[0], to: pair[1], cut: 0, ahead: 0 }, 0);
            for (&rank, &weight) in self.order[..top].iter().zip(&self.weights) {
                beyond += weight;
                edge.cut += if (edge.from < rank) & (rank < edge.to) { weight } else { 0 };
                edge.ahead += if edge.to < rank { weight } else { 0 };
            }
            if beyond > self.spare {
                return Ok(top);
            }
            memory::push(edges, edge)?;
        }
        Ok(top * (self.line.len() - 1))
    }

    /// Once the line has turned a little further, the last of the points on it is the furthest out.
    fn reverse_line(&mut self) {
        for (&place, &rank) in self.line.iter().zip(self.line_ranks.iter().rev()) {
            (self.order[place], self.weights[place]) = (rank, self.cloud.weight_of(rank..rank + 1));
        }
        // Places that follow each other share most of their way up the tournament, so they go up together.
        let mut changed = self.line[0].max(1)..self.line[0] + 1;
        for at in 0..self.line.len() {
            let children = self.children(self.line[at]);
            if children.start != changed.end {
                self.reschedule(changed);
                changed = children.clone();
            }
            changed.end = children.end;
        }
        self.reschedule(changed);
    }

    /// Finds when the points at `places` will overtake their parents, and replays their part of the tournament.
    fn reschedule(&mut self, places: Range<usize>) {
        if places.is_empty() {
            return;
        }
        for place in places.clone() {
            let parent = self.parent(place);
            let exchange = Exchange::new(place, self.point_at(parent), self.point_at(place), self.side);
            self.exchanges[place] =
                select_unpredictable(self.order[parent] < self.order[place], exchange, Exchange::NEVER);
        }
        let (mut first, mut last) = (places.start, places.end - 1);
        while last > 0 {
            for entry in (first.max(1)..last + 1).rev() {
                let below = self.earlier(self.earliest[2 * entry], self.earliest[2 * entry + 1]);
                self.earliest[entry] = self.earlier(self.exchanges[entry], below);
            }
            (first, last) = (first / 2, last / 2);
        }
    }

    #[inline(always)]
    fn earlier(&self, a: Exchange, b: Exchange) -> Exchange {
        if a.is_close_to(b) { self.earlier_exactly(a, b) } else { Exchange(a.0.min(b.0)) }
    }

    #[cold]
    fn earlier_exactly(&self, a: Exchange, b: Exchange) -> Exchange {
        let ends =
            |exchange: Exchange| [self.parent(exchange.place()), exchange.place()].map(|place| self.point_at(place));
        let ([p, q], [r, s]) = (ends(a), ends(b));
        let turns_back = if self.side == Side::Lower { Ordering::Less } else { Ordering::Greater };
        if cross_sign(p, q, r, s) == turns_back { b } else { a }
    }
}
