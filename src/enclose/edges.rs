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

use super::budget::{Budget, Budgeted, EXCHANGE_COST, MAX_EDGES};
use super::cloud::Cloud;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side, cross_sign, orient};
use std::cmp::Ordering;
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

/// The edges on one `side` with at most `spare` copies beyond them, by rank. Parallel ones come from left to right.
pub(super) fn list(
    cloud: &Cloud,
    side: Side,
    spare: u32,
    budget: &mut Budget,
    meter: &mut Meter,
) -> Budgeted<Vec<Edge>> {
    let mut sweep = Sweep::new(cloud, side, spare)?;
    let mut edges = Vec::new();
    while let Some(place) = sweep.next_exchange() {
        let top = sweep.gather_line(place)?;
        let scanned = sweep.add_edges(top, &mut edges)?;
        sweep.reverse_line();
        let cost = sweep.line.len() as u64 * EXCHANGE_COST / 2 + scanned as u64;
        budget.spend(cost)?;
        budget.check_size(edges.len() as u64, MAX_EDGES)?;
        meter.spend(cost / 4)?;
    }
    Ok(edges)
}

/// The moment when a point overtakes its parent: when the line is parallel to the two.
#[derive(Clone, Copy)]
struct Exchange {
    /// The slope from the parent to the point, with its sign changed for the upper side. NaN if it is not reliable.
    slope: f64,
    /// The point's place, or `NEVER`'s.
    place: u32,
}

impl Exchange {
    /// A point that comes before its parent in (x, y) order has been overtaken by it already. So has no place 0.
    const NEVER: Self = Self { slope: f64::INFINITY, place: 0 };
}

struct Sweep<'a> {
    cloud: &'a Cloud,
    side: Side,
    spare: u32,
    /// The rank at each place.
    order: Vec<Rank>,
    /// The tournament. Node 1 has the first exchange of all, and node i the earlier of 2i and 2i + 1. The second half
    /// has a node for each place.
    exchanges: Vec<Exchange>,
    /// The places of the points on the line of the present exchange, in increasing order, and their ranks likewise.
    line: Vec<usize>,
    line_ranks: Vec<Rank>,
}

impl<'a> Sweep<'a> {
    /// The line starts upright, with the first rank outermost.
    fn new(cloud: &'a Cloud, side: Side, spare: u32) -> Result<Self> {
        let len = cloud.points().len();
        let (order, exchanges) = (memory::collect(cloud.ranks())?, memory::filled(2 * len, Exchange::NEVER)?);
        let mut sweep = Self { cloud, side, spare, order, exchanges, line: Vec::new(), line_ranks: Vec::new() };
        sweep.reschedule(1..len);
        Ok(sweep)
    }

    fn next_exchange(&self) -> Option<usize> {
        Some(self.exchanges[1].place as usize).filter(|&place| place != 0)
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
            for &rank in &self.order[..top] {
                let weight = self.cloud.weight_of(rank..rank + 1);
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
            self.order[place] = rank;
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
        let len = self.order.len();
        for place in places.clone() {
            self.exchanges[len + place] = self.exchange_at(place);
        }
        let (mut first, mut last) = (len + places.start, len + places.end - 1);
        while last > 1 {
            (first, last) = ((first / 2).max(1), last / 2);
            for node in (first..last + 1).rev() {
                self.exchanges[node] = self.earlier(self.exchanges[2 * node], self.exchanges[2 * node + 1]);
            }
        }
    }

    #[inline]
    fn exchange_at(&self, place: usize) -> Exchange {
        let parent = self.parent(place);
        if self.order[place] < self.order[parent] {
            return Exchange::NEVER;
        }
        let (from, to) = (self.point_at(parent), self.point_at(place));
        let (run, rise) = (to.x - from.x, if self.side == Side::Lower { to.y - from.y } else { from.y - to.y });
        let slope = rise / run;
        Exchange { slope: if slope.is_normal() || rise == 0.0 { slope } else { f64::NAN }, place: place as u32 }
    }

    #[inline]
    fn earlier(&self, a: Exchange, b: Exchange) -> Exchange {
        /// A slope has three roundings, so two that differ by this share of the lesser are in the right order.
        const MARGIN: f64 = 8.0 * f64::EPSILON;
        let is_clear = (a.slope - b.slope).abs() > MARGIN * a.slope.abs().min(b.slope.abs());
        let b_is_earlier = if is_clear {
            b.slope < a.slope
        } else if a.place == 0 || b.place == 0 {
            a.place == 0
        } else {
            let [p, q] = [a.place, b.place].map(|place| place as usize);
            let turn = cross_sign(
                self.point_at(self.parent(p)),
                self.point_at(p),
                self.point_at(self.parent(q)),
                self.point_at(q),
            );
            turn == if self.side == Side::Lower { Ordering::Less } else { Ordering::Greater }
        };
        std::hint::select_unpredictable(b_is_earlier, b, a)
    }
}
