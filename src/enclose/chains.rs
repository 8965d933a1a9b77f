//! The least chains on one side from one start: a table with a row for each point, and a column for each weight cut off.
//!
//! A cell holds the least area between a chain and its chord, among the chains from the start to that point which cut
//! off just that weight. Edges are followed in order of direction, so every chain is convex. An edge adds the triangle
//! that it makes with the start:
//!
//! ```text
//!     start o- - - - - - - - - -o to
//!            \  ` .   added    /
//!             \      ` .      /
//!              o-----------`-o from
//! ```

use super::budget::{Budget, EDGE_COST};
use super::edges::Edge;
use super::prices::Measured;
use super::rows::Rows;
use super::units::{TOO_LARGE, Term, Units};
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::{Attempt, Result};
use crate::geometry::Point;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8, u64x8};
use std::ops::Range;

/// A cell that no chain has reached. Adding a triangle to it leaves it below 2⁶³ − 2⁵², where the doubles end.
const UNREACHED: u64 = 2 * TOO_LARGE;
/// Cells are handled this many at a time, so a row has as many to spare at its end.
const GROUP: usize = 8;
/// The meter and the budget hear of this many edges at a time.
const BATCH: usize = 1 << 12;

/// The first corner of the polygons in hand, and what they must keep within.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    pub row: u32,
    /// The most weight that its two chains may cut off.
    pub spare: u32,
    /// Only areas below this are of interest.
    pub bound: u64,
    /// The point of each row, and the term from the start to it.
    pub points: &'a [Point],
    pub spokes: &'a [Term],
}

impl<'a> Start<'a> {
    /// `spokes` is room for them, with the capacity for every row.
    pub fn new(row: u32, rows: &'a Rows, bound: u64, spokes: &'a mut Vec<Term>, units: &mut Units) -> Self {
        spokes.clear();
        spokes.extend(rows.points.iter().map(|&point| units.term(rows.points[row as usize], point)));
        Self { row, spare: rows.spare_from(row), bound, points: &rows.points, spokes }
    }
}

/// What is known of a row without reading it.
#[derive(Clone, Copy)]
struct Extent {
    /// No cell outside the columns `first..end` is of interest.
    first: u32,
    end: u32,
    /// No cell among them is less than this.
    floor: u64,
}

impl Extent {
    const EMPTY: Self = Self { first: u32::MAX, end: 0, floor: UNREACHED };
}

/// Which edge leads chains from which cells to which, and what it adds to them.
struct Move<'a> {
    sources: &'a [u64],
    targets: &'a mut [u64],
    /// The column of the first target.
    column: usize,
    triangle: u64,
}

struct Cells {
    areas: Buffer<u64>,
    stride: usize,
    extents: Vec<Extent>,
}

pub(super) struct ChainTable {
    /// All the edges of this side. Their ends are rows.
    edges: Vec<Edge>,
    /// Those that may still be of use.
    pub usable: Vec<Measured>,
    cells: Cells,
    level: Level,
}

impl ChainTable {
    pub fn new(edges: Vec<Edge>, rows: usize, spare: u32, level: Level) -> Result<Self> {
        let stride = (spare as usize + 1).next_multiple_of(GROUP) + GROUP;
        let (areas, extents) = (Buffer::filled(rows * stride, UNREACHED)?, memory::filled(rows, Extent::EMPTY)?);
        Ok(Self { usable: memory::with_capacity(edges.len())?, edges, cells: Cells { areas, stride, extents }, level })
    }

    /// Measures the edges, in new units, that are of use from the row `first` on.
    pub fn measure(&mut self, first: u32, rows: &Rows, units: &mut Units, meter: &mut Meter) -> Result<()> {
        self.usable.clear();
        for &edge in self.edges.iter().filter(|edge| edge.is_open_to(first, rows.spare_from(first))) {
            meter.spend_scalar(4)?;
            let term = units.term(rows.points[edge.from as usize], rows.points[edge.to as usize]);
            self.usable.push(Measured { edge, term, least_area: 0 });
        }
        Ok(())
    }

    /// Drops the edges that are of no use from the row `first` on, or below `bound`.
    pub fn narrow(&mut self, first: u32, rows: &Rows, bound: u64) {
        let spare = rows.spare_from(first);
        self.usable.retain(|measured| measured.edge.is_open_to(first, spare) & (measured.least_area < bound));
    }

    /// The cells of a row that are of interest, and the column of the first.
    pub fn row(&self, row: u32) -> (&[u64], u32) {
        let Extent { first, end, .. } = self.cells.extents[row as usize];
        if first >= end { (&[], 0) } else { (&self.cells.areas[self.cells.span(row, first..end)], first) }
    }

    /// Finds the chains from `start`.
    pub fn fill(&mut self, start: Start, units: &mut Units, budget: &mut Budget, meter: &mut Meter) -> Attempt<()> {
        self.cells.reset(start.row);
        for batch in self.usable.chunks(BATCH) {
            let cost = dispatch!(self.level, simd => follow_all(simd, &mut self.cells, batch, start, units));
            budget.spend(cost, meter)?;
        }
        Ok(())
    }

    /// The rows of the chain in a cell, from last to first.
    ///
    /// The finished table cannot tell, since the chain may have come through a cell that a later edge has lowered. So
    /// it is filled again, with a note of each cell that each edge lowers, and the notes are read backwards.
    pub fn trace(&mut self, start: Start, cell: [u32; 2], units: &mut Units, meter: &mut Meter) -> Result<Vec<u32>> {
        let bytes = self.cells.stride / 8;
        let mut notes = Buffer::<u8>::zeroed(self.usable.len() * bytes)?;
        self.cells.reset(start.row);
        for (edge, bits) in self.usable.iter().zip(notes.chunks_mut(bytes)) {
            meter.spend(bytes as u64)?;
            let Some(Move { sources, targets, column, triangle }) = self.cells.follow(edge, start, units) else {
                continue;
            };
            for ((source, target), column) in sources.iter().zip(targets).zip(column..) {
                if source + triangle < *target {
                    *target = source + triangle;
                    bits[column / 8] |= 1 << (column % 8);
                }
            }
        }
        let [mut row, mut column] = cell;
        let mut rows = memory::filled(1, row)?;
        for (Measured { edge, .. }, bits) in self.usable.iter().zip(notes.chunks(bytes)).rev() {
            if edge.to == row && bits[column as usize / 8] >> (column % 8) & 1 == 1 {
                (row, column) = (edge.from, column - edge.cut);
                memory::push(&mut rows, row)?;
            }
        }
        Ok(rows)
    }
}

impl Cells {
    /// Leaves only the chain that is the `start` alone.
    fn reset(&mut self, start: u32) {
        for row in 0..self.extents.len() as u32 {
            let Extent { first, end, .. } = std::mem::replace(&mut self.extents[row as usize], Extent::EMPTY);
            if first < end {
                let written = self.span(row, first..end + GROUP as u32);
                self.areas[written].fill(UNREACHED);
            }
        }
        self.areas[start as usize * self.stride] = 0;
        self.extents[start as usize] = Extent { first: 0, end: 1, floor: 0 };
    }

    /// The move along an edge, unless no chain of interest can make it. The extent of its targets takes it in.
    ///
    /// Its cells run on to the end of a group. That does no harm: a cell there holds a true chain too, or none.
    #[inline(always)]
    fn follow(&mut self, &Measured { edge, term, .. }: &Measured, start: Start, units: &mut Units) -> Option<Move<'_>> {
        let (Edge { cut, ahead, .. }, from, to) = (edge, edge.from as usize, edge.to as usize);
        let Extent { first, end, floor } = self.extents[from];
        let end = end.min((start.spare + 1).saturating_sub(cut + ahead));
        if first >= end {
            return None;
        }
        let corners = || [start.row as usize, from, to].map(|row| start.points[row]);
        let triangle = units.triangle([start.spokes[from], term, start.spokes[to]], corners)?;
        if floor + triangle >= start.bound {
            return None;
        }
        let extent = &mut self.extents[to];
        extent.first = extent.first.min(first + cut);
        extent.end = extent.end.max(end + cut);
        extent.floor = extent.floor.min(floor + triangle);

        let (len, column) = (((end - first) as usize).next_multiple_of(GROUP), (first + cut) as usize);
        let (earlier, later) = self.areas.split_at_mut(to * self.stride);
        let sources = &earlier[from * self.stride + first as usize..][..len];
        Some(Move { sources, targets: &mut later[column..][..len], column, triangle })
    }

    fn span(&self, row: u32, columns: Range<u32>) -> Range<usize> {
        let base = row as usize * self.stride;
        base + columns.start as usize..base + columns.end as usize
    }
}

/// Extends the chains along some edges, and returns the cost. It stands for:
///
/// ```text
/// for edge in edges:
///     for k in columns:
///         cells[edge.to][k + edge.cut] = min(itself, cells[edge.from][k] + triangle(start, edge))
/// ```
#[inline(always)]
fn follow_all<S: Simd>(simd: S, cells: &mut Cells, edges: &[Measured], start: Start, units: &mut Units) -> u64 {
    let mut cost = edges.len() as u64 * EDGE_COST;
    for edge in edges {
        let Some(Move { sources, targets, triangle, .. }) = cells.follow(edge, start, units) else { continue };
        cost += sources.len() as u64;
        for (sources, targets) in sources.as_chunks::<GROUP>().0.iter().zip(targets.as_chunks_mut::<GROUP>().0) {
            // Most processors have no minimum of 64-bit integers. Read as doubles, these keep their order.
            let new: f64x8<S> = (u64x8::load_array_ref(simd, sources) + triangle).bitcast();
            let old: f64x8<S> = u64x8::load_array_ref(simd, targets).bitcast();
            new.min(old).bitcast::<u64x8<S>>().store_array(targets);
        }
    }
    cost
}
