//! The exact search for the least polygon that leaves out at most `spare` copies.
//!
//! A polygon has a first corner in (x, y) order, its *start*, and a last one, its *end*. A lower and an upper chain join
//! them. Each point that it leaves out is counted in exactly one of four places:
//!
//! ```text
//!                 :   cut off above   :
//!                 :    o---------o    :
//!     before    start /           \  end    after
//!                 o--'             `--o
//!                 :  `---o-------o-'  :
//!                 :   cut off below   :
//! ```
//!
//! For each possible start, `chains` finds the least chains on each side to every point, for every weight cut off. The
//! best pair that meets at one end, and leaves out no more than it may, is the least polygon from that start.

use super::budget::{Budget, Budgeted, EDGE_COST, MAX_CELLS, MAX_CHOICES, Stop, Verdict};
use super::chains::{ChainTable, Start};
use super::cloud::Cloud;
use super::edges::{self, Edge};
use super::shape::Shape;
use super::units::{TOO_LARGE, Term, Units};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side};
use fearless_simd::Level;

/// The least shape that holds `keep` copies, one or more. If the `budget` runs out, it is the best that was found,
/// and no worse than paring's.
pub(super) fn solve(
    cloud: &Cloud,
    keep: usize,
    mut budget: Budget,
    tuning: &Tuning,
    meter: &mut Meter,
) -> Result<(Shape, Verdict)> {
    if let Some(heavy) = cloud.ranks().find(|&rank| cloud.copies(rank).len() >= keep) {
        return Ok((Shape::hull_of([cloud.points()[heavy as usize]].into_iter(), meter)?, Verdict::Least));
    }
    let spare = cloud.weight() - keep;
    // That many starts each have edges between that many points, as a rule.
    let starts = spare.min(cloud.points().len()) as u64;
    if !budget.covers(starts.saturating_pow(3).saturating_mul(EDGE_COST) / 8) {
        return Ok((cloud.pared(keep, tuning, meter)?, Verdict::Unproved));
    }
    // To leave out a deeper point, a convex polygon must leave out a point of each of these layers too. That is more
    // than it may. So the deeper points play no part, here or in paring.
    let outer = cloud.outer_layers(spare + 1, tuning, meter)?;
    let mut best = outer.pared(outer.weight() - spare, tuning, meter)?;
    if spare == 0 || best.is_flat() {
        return Ok((best, Verdict::Least));
    }
    let level = tuning.level.unwrap_or_else(Level::new);
    let outcome = Search::new(&outer, spare as u32, level, &mut budget, meter)
        .and_then(|mut search| search.improve(&mut best, cloud.weight(), &mut budget, meter));
    match outcome {
        Ok(()) => Ok((best, Verdict::Least)),
        Err(Stop::OverBudget) => Ok((best, Verdict::Unproved)),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// A pair of chains from one start, which meet at the row `end`.
#[derive(Clone, Copy)]
struct Meeting {
    start: u32,
    end: u32,
    /// The weight that each side's chain cuts off.
    cuts: [u32; 2],
    area: u64,
}

/// Each point that is the end of some edge has a *row*. Rows are in (x, y) order, like ranks.
struct Search {
    spare: u32,
    points: Vec<Point>,
    /// The weight of all points before each row's, and after it.
    before: Vec<u32>,
    after: Vec<u32>,
    tables: [ChainTable; 2],
    spokes: Vec<Term>,
}

impl Search {
    fn new(cloud: &Cloud, spare: u32, level: Level, budget: &mut Budget, meter: &mut Meter) -> Budgeted<Self> {
        let mut list = |side| edges::list(cloud, side, spare, budget, meter);
        let mut sides = [list(Side::Lower)?, list(Side::Upper)?];
        let ranks = number_rows(&mut sides, cloud)?;
        let columns = u64::from(spare) + 1;
        budget.check_size(ranks.len() as u64 * columns, MAX_CELLS)?;
        budget.check_size(sides[0].len().max(sides[1].len()) as u64 * columns, MAX_CHOICES)?;
        budget.check_size(Units::least_reliable(ranks.len()), TOO_LARGE / 4)?;
        let [lower, upper] = sides.map(|edges| ChainTable::new(edges, ranks.len(), spare, level));
        Ok(Self {
            spare,
            points: memory::collect(ranks.iter().map(|&rank| cloud.points()[rank as usize]))?,
            before: memory::collect(ranks.iter().map(|&rank| cloud.weight_of(0..rank)))?,
            after: memory::collect(ranks.iter().map(|&rank| cloud.weight_of(rank + 1..cloud.ranks().end)))?,
            tables: [lower?, upper?],
            spokes: memory::with_capacity(ranks.len())?,
        })
    }

    /// Lowers `best`, which is not flat, to the least. Progress is told as a share of `total` points.
    fn improve(&mut self, best: &mut Shape, total: usize, budget: &mut Budget, meter: &mut Meter) -> Budgeted<()> {
        let starts = self.before.partition_point(|&before| before <= self.spare) as u32;
        let mut next = 0;
        // Each round has units that suit the best shape so far. It ends early if it finds one too small for them.
        while next < starts && !best.is_flat() {
            let mut units = Units::new(best);
            let (mut bound, mut found) = (units.area_of(best), None);
            self.measure_edges(next, &mut units, meter)?;
            let outcome = loop {
                if next == starts {
                    break Ok(());
                }
                let cost = match self.fill_tables(next, bound, &mut units, budget, meter) {
                    Ok(cost) => cost,
                    Err(stop) => break Err(stop),
                };
                if let Some(meeting) = self.best_meeting(next, bound)? {
                    (bound, found) = (meeting.area, Some(meeting));
                }
                if bound < Units::least_reliable(self.points.len()) {
                    break Ok(());
                }
                next += 1;
                // Later starts are cheaper, but seldom by so much that a search which fails this test would end.
                if !budget.covers(cost * u64::from(starts - next) / 5) {
                    break Err(Stop::OverBudget);
                }
                let searched = (total - self.spare as usize) as u64 * u64::from(next) / u64::from(starts);
                meter.set_peeled(self.spare as usize + searched as usize);
            };
            if let Err(Stop::Failed(_)) = outcome {
                return outcome;
            }
            if let Some(meeting) = found {
                best.lower_to(self.shape_of(meeting, &mut units, meter)?);
            }
            outcome?;
        }
        Ok(())
    }

    fn measure_edges(&mut self, row: u32, units: &mut Units, meter: &mut Meter) -> Result<()> {
        let start =
            Start { row, points: &self.points, spokes: &[], spare: self.spare - self.before[row as usize], bound: 0 };
        self.tables.iter_mut().try_for_each(|table| table.measure(&start, units, meter))
    }

    /// Returns the cost.
    fn fill_tables(
        &mut self,
        row: u32,
        bound: u64,
        units: &mut Units,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Budgeted<u64> {
        self.spokes.clear();
        self.spokes.extend(self.points.iter().map(|&point| units.term(self.points[row as usize], point)));
        let mut cost = self.points.len() as u64 * 4 * EDGE_COST;
        budget.spend(cost)?;
        let start = Start {
            row,
            points: &self.points,
            spokes: &self.spokes,
            spare: self.spare - self.before[row as usize],
            bound,
        };
        for table in &mut self.tables {
            cost += table.fill(&start, units, budget, meter)?;
        }
        Ok(cost)
    }

    /// The least polygon in the tables, if it is below `bound`.
    fn best_meeting(&self, start: u32, mut bound: u64) -> Result<Option<Meeting>> {
        let mut best = None;
        let spare = self.spare - self.before[start as usize];
        for end in (start + 1..self.points.len() as u32).rev() {
            let Some(spare) = spare.checked_sub(self.after[end as usize]) else { break };
            let [(lower, first_lower), (upper, first_upper)] = [0, 1].map(|side| self.tables[side].row(end));
            // The less that the lower chain cuts off, the more upper chains there are to choose from.
            let (mut choices, mut least_upper) = ((first_upper..).zip(upper).peekable(), (TOO_LARGE, 0));
            for (offset, &lower_area) in lower.iter().enumerate().rev() {
                let lower_cut = first_lower + offset as u32;
                while let Some((cut, &area)) = choices.next_if(|&(cut, _)| lower_cut + cut <= spare) {
                    least_upper = least_upper.min((area, cut));
                }
                if lower_area + least_upper.0 < bound {
                    bound = lower_area + least_upper.0;
                    best = Some(Meeting { start, end, cuts: [lower_cut, least_upper.1], area: bound });
                }
            }
        }
        Ok(best)
    }

    fn shape_of(&mut self, meeting: Meeting, units: &mut Units, meter: &mut Meter) -> Result<Shape> {
        let row = meeting.start;
        self.measure_edges(row, units, meter)?;
        self.spokes.clear();
        self.spokes.extend(self.points.iter().map(|&point| units.term(self.points[row as usize], point)));
        let start = Start {
            row,
            points: &self.points,
            spokes: &self.spokes,
            spare: self.spare - self.before[row as usize],
            bound: meeting.area + 1,
        };
        let mut rows = Vec::new();
        for (table, cut) in self.tables.iter_mut().zip(meeting.cuts) {
            for row in table.trace(&start, [meeting.end, cut], units, meter)? {
                memory::push(&mut rows, row)?;
            }
        }
        rows.sort_unstable();
        rows.dedup();
        Shape::hull_of(rows.iter().map(|&row| self.points[row as usize]), meter)
    }
}

/// Changes the ends of the edges from ranks to rows. Returns the rank of each row.
fn number_rows(sides: &mut [Vec<Edge>; 2], cloud: &Cloud) -> Result<Vec<Rank>> {
    let mut has_row = memory::filled(cloud.points().len(), false)?;
    sides.iter().flatten().for_each(|edge| (has_row[edge.from as usize], has_row[edge.to as usize]) = (true, true));
    let ranks = memory::collect(cloud.ranks().filter(|&rank| has_row[rank as usize]))?;
    let mut row_of = memory::zeroed(has_row.len())?;
    (0..).zip(&ranks).for_each(|(row, &rank)| row_of[rank as usize] = row);
    for edge in sides.iter_mut().flatten() {
        (edge.from, edge.to) = (row_of[edge.from as usize], row_of[edge.to as usize]);
    }
    Ok(ranks)
}
