//! Finds, for every edge at once, an area that any polygon with that edge must have. Most edges are then of no use.
//!
//! Suppose that a polygon may leave out any weight, but pays a *price* in area for each copy. Its *cost* is its area and
//! that payment. The cheapest way to a point is quick to find, since it needs one number and not a row of them. And a
//! polygon that leaves out no more than `spare` has an area of at least its cost, less the price of `spare` copies.
//! That holds at any price. It says most at the price for which the cheapest polygon leaves out about `spare`.
//!
//! A *lap* goes out from a start along one side, and back along the other. To serve all starts at once, it may come
//! back to another start than its own. It then gets a credit for the one, and pays one back for the other. The two
//! cancel for a true polygon, so any credits give a true bound. Good ones leave nothing to gain by changing starts.

use super::edges::Edge;
use super::rows::Rows;
use super::units::Term;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Side;

/// An edge between rows, as measured in the present units.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub edge: Edge,
    pub term: Term,
    /// No polygon with this edge has less area, but for the rounding of its terms.
    pub least_area: u64,
}

/// The search for the price halves its range this often, which leaves about a quarter of one percent.
const BISECTIONS: u64 = 14;
/// The number of laps in all.
pub(super) const LAPS: u64 = BISECTIONS + 3;

/// The cheapest way to a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    cost: i128,
    left_out: u64,
}

/// Terms have at most 100 bits here, so no sum of them comes near this.
const NO_WAY: Way = Way { cost: 1 << 124, left_out: 0 };

/// Sets the `least_area` of the edges of both sides. Areas from `bound` on need not be told apart. Returns the start of
/// the cheapest lap, unless the terms are too large to work with.
pub(super) fn set_least_areas(
    sides: [&mut [Measured]; 2],
    rows: &Rows,
    bound: u64,
    meter: &mut Meter,
) -> Result<Option<u32>> {
    if !sides.iter().flat_map(|side| &**side).all(|measured| measured.term.value().unsigned_abs() < 1 << 100) {
        return Ok(None);
    }
    let mut laps = Laps { sides, rows, price: 0, ways: memory::filled(rows.len(), NO_WAY)?, meter };
    let (mut low, mut high) = (1, u128::from(bound));
    for _ in 0..BISECTIONS {
        let price = (low * high).isqrt();
        laps.price = price as u64;
        laps.run(Side::Upper, |_| 0, |_, _, _| ())?;
        let cheapest = rows.starts().map(|start| laps.completed(start)).min().unwrap_or(NO_WAY);
        if cheapest.left_out > rows.spare.into() { low = price } else { high = price }
    }
    let price = high as u64;
    laps.price = price;
    laps.run(Side::Upper, |_| 0, |_, _, _| ())?;
    let is_way = |cost: &i128| *cost < NO_WAY.cost / 2;
    let credit = |start| Some(laps.completed(start).cost).filter(is_way).unwrap_or(NO_WAY.cost / 4);
    let credits = memory::collect(rows.starts().map(credit))?;

    // The two laps go round in opposite directions, so between them they know the cost on either side of an edge.
    let mut rest = [memory::filled(laps.sides[0].len(), 0)?, memory::filled(laps.sides[1].len(), 0)?];
    laps.run(Side::Upper, |start| credits[start], |(side, at), _, [before, _]| rest[side as usize][at] = before)?;
    let outlay = |start: usize| cost_of(price, rows.before[start]) - credits[start];
    laps.run(Side::Lower, outlay, |(side, at), measured, [_, after]| {
        let area = after + rest[side as usize][at] - cost_of(price, rows.spare);
        measured.least_area = area.clamp(0, bound.into()) as u64;
    })?;
    Ok(rows.starts().min_by_key(|&start| laps.ways[start].cost + credits[start]).map(|start| start as u32))
}

fn cost_of(price: u64, weight: u32) -> i128 {
    (u128::from(price) * u128::from(weight)) as i128
}

struct Laps<'a, 'm> {
    sides: [&'a mut [Measured]; 2],
    rows: &'a Rows,
    price: u64,
    ways: Vec<Way>,
    meter: &'a mut Meter<'m>,
}

impl Laps<'_, '_> {
    /// Finds the cheapest laps that go `out` along one side, given the cost with which each start begins. `visit` is
    /// told of each edge, by side and place, with the least cost before it and after it.
    fn run(
        &mut self,
        out: Side,
        begin: impl Fn(usize) -> i128,
        mut visit: impl FnMut((Side, usize), &mut Measured, [i128; 2]),
    ) -> Result<()> {
        self.ways.fill(NO_WAY);
        self.rows.starts().for_each(|start| self.ways[start] = Way { cost: begin(start), left_out: 0 });
        for at in 0..self.sides[out as usize].len() {
            self.follow(out, at, |edge| [edge.from, edge.to], &mut visit);
        }
        for (way, &after) in self.ways.iter_mut().zip(&self.rows.after) {
            *way = if after <= self.rows.spare { way.leaving_out(after, self.price) } else { NO_WAY };
        }
        let back = out.other();
        for at in (0..self.sides[back as usize].len()).rev() {
            self.follow(back, at, |edge| [edge.to, edge.from], &mut visit);
        }
        self.meter.spend_scalar(self.sides[0].len() + self.sides[1].len())
    }

    #[inline(always)]
    fn follow(
        &mut self,
        side: Side,
        at: usize,
        ends: impl Fn(Edge) -> [u32; 2],
        visit: &mut impl FnMut((Side, usize), &mut Measured, [i128; 2]),
    ) {
        let measured = &mut self.sides[side as usize][at];
        let [from, to] = ends(measured.edge).map(|row| row as usize);
        // Counter-clockwise, a polygon runs along its upper edges backwards.
        let area = if side == Side::Lower { measured.term.value() } else { -measured.term.value() };
        let before = self.ways[from];
        let after = Way { cost: before.cost + area, ..before }.leaving_out(measured.edge.cut, self.price);
        self.ways[to] = std::hint::select_unpredictable(after.cost < self.ways[to].cost, after, self.ways[to]);
        visit((side, at), measured, [before.cost, after.cost]);
    }

    /// The cheapest lap that came back to `start`, with the points before that left out too.
    fn completed(&self, start: usize) -> Way {
        self.ways[start].leaving_out(self.rows.before[start], self.price)
    }
}

impl Way {
    #[inline(always)]
    fn leaving_out(self, weight: u32, price: u64) -> Self {
        Self { cost: self.cost + cost_of(price, weight), left_out: self.left_out + u64::from(weight) }
    }
}
