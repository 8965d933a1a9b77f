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

use super::budget::{Budget, EDGE_COST, MAX_CELLS, MAX_NOTES, TERM_COST, Verdict};
use super::chains::{ChainTable, Start};
use super::cloud::Cloud;
use super::edges;
use super::prices::{self, LAPS};
use super::rows::Rows;
use super::shape::Shape;
use super::units::{TOO_LARGE, Term, Units};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::{Attempt, Result, Stop};
use crate::geometry::Side;
use fearless_simd::Level;
use std::ops::Range;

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
    let outcome = Search::new(&outer, spare as u32, keep, level, &mut budget, meter)
        .and_then(|mut search| search.improve(&mut best, &mut budget, meter));
    match outcome {
        Ok(()) => Ok((best, Verdict::Least)),
        Err(Stop::GaveUp) => Ok((best, Verdict::Unproved)),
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

struct Search {
    /// The weight that stays in the whole input, of which the rows may be the outer layers.
    keep: usize,
    rows: Rows,
    /// The term from the present start to each row's point.
    spokes: Vec<Term>,
    tables: [ChainTable; 2],
}

/// The part of the search that shares one choice of units.
struct Round {
    units: Units,
    /// The area of the best polygon so far, and that polygon if this round found it.
    bound: u64,
    found: Option<Meeting>,
}

impl Search {
    fn new(
        cloud: &Cloud,
        spare: u32,
        keep: usize,
        level: Level,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Attempt<Self> {
        let mut list = |side| edges::list(cloud, side, spare, budget, meter);
        let mut sides = [list(Side::Lower)?, list(Side::Upper)?];
        let rows = Rows::new(cloud, spare, &mut sides)?;
        let columns = u64::from(spare) + 1;
        budget.check_size(rows.len() as u64 * columns, MAX_CELLS)?;
        budget.check_size(sides[0].len().max(sides[1].len()) as u64 * columns, MAX_NOTES)?;
        budget.check_size(Units::least_reliable(rows.len()), TOO_LARGE / 4)?;
        let [lower, upper] = sides.map(|edges| ChainTable::new(edges, rows.len(), spare, level));
        Ok(Self { keep, spokes: memory::with_capacity(rows.len())?, rows, tables: [lower?, upper?] })
    }

    /// Lowers `best`, which is not flat, to the least. If the budget runs out, it keeps what has been gained.
    fn improve(&mut self, best: &mut Shape, budget: &mut Budget, meter: &mut Meter) -> Attempt<()> {
        let mut starts = 0..self.rows.starts().end as u32;
        while !starts.is_empty() && !best.is_flat() {
            let units = Units::new(best);
            let mut round = Round { bound: units.area_of(best), units, found: None };
            let outcome = self.try_starts(&mut starts, &mut round, budget, meter);
            if let (Some(meeting), Ok(()) | Err(Stop::GaveUp)) = (round.found, &outcome) {
                best.lower_to(self.shape_of(meeting, &mut round.units, meter)?);
            }
            outcome?;
        }
        Ok(())
    }

    /// Takes starts from the front of `starts`. It stops at one whose polygon is too small for the round's units, so
    /// that this start is tried again in finer ones.
    fn try_starts(
        &mut self,
        starts: &mut Range<u32>,
        round: &mut Round,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Attempt<()> {
        let [lower, upper] = &mut self.tables;
        lower.measure(starts.start, &self.rows, &mut round.units, meter)?;
        upper.measure(starts.start, &self.rows, &mut round.units, meter)?;
        budget.spend((lower.usable.len() + upper.usable.len()) as u64 * (TERM_COST + LAPS * EDGE_COST / 2), meter)?;
        let promising =
            prices::set_least_areas([&mut lower.usable, &mut upper.usable], &self.rows, round.bound, meter)?;

        // The lower the bound, the fewer edges are left. So the most promising start has a turn before all others.
        let (mut narrowed_at, least_reliable) = ((starts.start, u64::MAX), Units::least_reliable(self.rows.len()));
        let promising = promising.filter(|&row| row > starts.start);
        for (turn, row) in promising.into_iter().chain(starts.clone()).enumerate() {
            let left_before = *budget;
            // Dropping an edge takes about as long as passing it by, so later starts alone seldom call for it.
            if round.bound < narrowed_at.1 || starts.start >= narrowed_at.0 + 8 {
                narrowed_at = (starts.start, round.bound);
                self.tables.iter_mut().for_each(|table| table.narrow(starts.start, &self.rows, round.bound));
            }
            self.try_start(row, round, budget, meter)?;
            if round.bound < least_reliable {
                break;
            }
            starts.start += u32::from(row == starts.start);
            if turn > 0 {
                // Later starts are cheaper, but seldom by more than this on average.
                budget.check_outlook(left_before, starts.len() as u64 / 4)?;
            }
            let progress = self.keep as u64 * u64::from(starts.start) / u64::from(starts.end);
            meter.set_peeled(self.rows.spare as usize + progress as usize);
        }
        Ok(())
    }

    fn try_start(&mut self, row: u32, round: &mut Round, budget: &mut Budget, meter: &mut Meter) -> Attempt<()> {
        let is_left = |table: &ChainTable| table.usable.iter().any(|measured| measured.edge.from == row);
        if !self.tables.iter().all(is_left) {
            return budget.spend(self.tables[0].usable.len() as u64 * EDGE_COST / 8, meter);
        }
        budget.spend(self.rows.len() as u64 * TERM_COST, meter)?;
        let start = Start::new(row, &self.rows, round.bound, &mut self.spokes, &mut round.units);
        for table in &mut self.tables {
            table.fill(start, &mut round.units, budget, meter)?;
        }
        if let Some(meeting) = self.best_meeting(row, round.bound) {
            (round.bound, round.found) = (meeting.area, Some(meeting));
        }
        Ok(())
    }

    /// The least polygon in the tables, if it is below `bound`.
    fn best_meeting(&self, start: u32, mut bound: u64) -> Option<Meeting> {
        let mut best = None;
        let spare = self.rows.spare_from(start);
        for end in (start + 1..self.rows.len() as u32).rev() {
            let Some(spare) = spare.checked_sub(self.rows.after[end as usize]) else { break };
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
        best
    }

    fn shape_of(&mut self, meeting: Meeting, units: &mut Units, meter: &mut Meter) -> Result<Shape> {
        let (start, mut rows) =
            (Start::new(meeting.start, &self.rows, meeting.area + 1, &mut self.spokes, units), Vec::new());
        for (table, cut) in self.tables.iter_mut().zip(meeting.cuts) {
            table.measure(start.row, &self.rows, units, meter)?;
            for row in table.trace(start, [meeting.end, cut], units, meter)? {
                memory::push(&mut rows, row)?;
            }
        }
        rows.sort_unstable();
        rows.dedup();
        Shape::hull_of(rows.iter().map(|&row| start.points[row as usize]), meter)
    }
}
