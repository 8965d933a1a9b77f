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

use super::budget::{Budget, Budgeted, EDGE_COST};
use super::edges::Edge;
use super::units::{TOO_LARGE, Term, Units};
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Point;
use fearless_simd::{Level, dispatch};
use std::ops::Range;

/// A cell that no chain has reached. Adding a triangle to it cannot overflow.
const UNREACHED: u64 = 2 * TOO_LARGE;
/// Cells are handled this many at a time, so a row has as many to spare at its end.
const GROUP: usize = 8;
/// The meter and the budget hear of this many edges at a time.
const BATCH: usize = 1 << 12;

/// The first corner of the polygons in hand, and what they must keep within.
pub(super) struct Start<'a> {
    pub row: u32,
    pub points: &'a [Point],
    /// The term from the start to the point of each row.
    pub spokes: &'a [Term],
    /// The most weight that the chains may cut off.
    pub spare: u32,
    /// Only areas below this are of interest.
    pub bound: u64,
}

/// What is known of a row without reading it.
#[derive(Clone, Copy)]
struct Extent {
    /// No cell outside these columns is of interest.
    first: u32,
    end: u32,
    /// No cell is less than this.
    floor: u64,
}

impl Extent {
    const EMPTY: Self = Self { first: u32::MAX, end: 0, floor: UNREACHED };
}

pub(super) struct ChainTable {
    /// All the edges of this side, between rows.
    edges: Vec<Edge>,
    /// Those that the present start and later ones can use, each with its term.
    usable: Vec<(Edge, Term)>,
    cells: Buffer<u64>,
    stride: usize,
    extents: Vec<Extent>,
    level: Level,
}

impl ChainTable {
    pub fn new(edges: Vec<Edge>, rows: usize, spare: u32, level: Level) -> Result<Self> {
        let stride = (spare as usize + 1).next_multiple_of(GROUP) + GROUP;
        let (cells, extents) = (Buffer::filled(rows * stride, UNREACHED)?, memory::filled(rows, Extent::EMPTY)?);
        Ok(Self { usable: memory::with_capacity(edges.len())?, edges, cells, stride, extents, level })
    }

    /// Makes the edges usable again, for this start and later ones, and measures them in `units`.
    pub fn measure(&mut self, start: &Start, units: &mut Units, meter: &mut Meter) -> Result<()> {
        self.usable.clear();
        for &edge in self.edges.iter().filter(|edge| start.can_use(edge)) {
            meter.spend_scalar(4)?;
            self.usable.push((edge, units.term(start.points[edge.from as usize], start.points[edge.to as usize])));
        }
        Ok(())
    }

    /// The cells of a row that are of interest, and the column of the first.
    pub fn row(&self, row: u32) -> (&[u64], u32) {
        let Extent { first, end, .. } = self.extents[row as usize];
        if first >= end { (&[], 0) } else { (&self.cells[self.span(row, first..end)], first) }
    }

    /// Fills the table. Starts must come in increasing order, unless the edges are measured again.
    pub fn fill(&mut self, start: &Start, units: &mut Units, budget: &mut Budget, meter: &mut Meter) -> Budgeted<u64> {
        self.usable.retain(|(edge, _)| start.can_use(edge));
        self.reset(start);
        let mut total = 0;
        for first in (0..self.usable.len()).step_by(BATCH) {
            let batch = first..self.usable.len().min(first + BATCH);
            let mut cost = 0;
            dispatch!(self.level, _simd => {
                for at in batch {
                    cost += self.follow(at, start, units, |_, _, _| ());
                }
            });
            budget.spend(cost)?;
            meter.spend(cost / 4)?;
            total += cost;
        }
        Ok(total)
    }

    /// The rows of the chain that is in a cell, from last to first. The table is filled again to find them, since a
    /// cell's own chain may have come through one that a later edge has lowered.
    pub fn trace(
        &mut self,
        start: &Start,
        [mut row, mut column]: [u32; 2],
        units: &mut Units,
        meter: &mut Meter,
    ) -> Result<Vec<u32>> {
        let bytes = self.stride / 8;
        let mut choices = Buffer::<u8>::zeroed(self.usable.len() * bytes)?;
        self.reset(start);
        for (at, bits) in choices.chunks_mut(bytes).enumerate() {
            let note = |column: usize, old: u64, new: u64| bits[column / 8] |= u8::from(new < old) << (column % 8);
            meter.spend(self.follow(at, start, units, note))?;
        }
        let mut rows = memory::filled(1, row)?;
        for ((edge, _), bits) in self.usable.iter().zip(choices.chunks(bytes)).rev() {
            if edge.to == row && bits[column as usize / 8] >> (column % 8) & 1 == 1 {
                (row, column) = (edge.from, column - edge.cut);
                memory::push(&mut rows, row)?;
            }
        }
        Ok(rows)
    }

    /// Leaves only the chain that is the start alone.
    fn reset(&mut self, start: &Start) {
        for row in 0..self.extents.len() as u32 {
            let Extent { first, end, .. } = std::mem::replace(&mut self.extents[row as usize], Extent::EMPTY);
            if first < end {
                let written = self.span(row, first..end + GROUP as u32);
                self.cells[written].fill(UNREACHED);
            }
        }
        self.cells[start.row as usize * self.stride] = 0;
        self.extents[start.row as usize] = Extent { first: 0, end: 1, floor: 0 };
    }

    /// Extends the chains that end where an edge begins. Returns the cost. It stands for:
    ///
    /// ```text
    /// for k in the columns of edge.from:
    ///     cells[edge.to][k + edge.cut] = min(itself, cells[edge.from][k] + triangle)
    /// ```
    ///
    /// Going on to the end of a group does no harm: the cells beyond hold true chains too, or nothing.
    #[inline(always)]
    fn follow(&mut self, at: usize, start: &Start, units: &mut Units, mut note: impl FnMut(usize, u64, u64)) -> u64 {
        let (Edge { from, to, cut, ahead }, term) = self.usable[at];
        let Extent { first, end, floor } = self.extents[from as usize];
        let end = end.min(start.spare + 1 - cut - ahead);
        if first >= end {
            return EDGE_COST / 4;
        }
        let corners = || [start.row, from, to].map(|row| start.points[row as usize]);
        let triangle = units.triangle(corners, [start.spokes[from as usize], term, start.spokes[to as usize]]);
        if floor + triangle >= start.bound {
            return EDGE_COST / 2;
        }
        let extent = &mut self.extents[to as usize];
        *extent = Extent {
            first: extent.first.min(first + cut),
            end: extent.end.max(end + cut),
            floor: extent.floor.min(floor + triangle),
        };

        let len = ((end - first) as usize).next_multiple_of(GROUP);
        let (earlier, later) = self.cells.split_at_mut(to as usize * self.stride);
        let sources = earlier[from as usize * self.stride + first as usize..][..len].as_chunks::<GROUP>().0;
        let targets = later[(first + cut) as usize..][..len].as_chunks_mut::<GROUP>().0;
        for (group, (sources, targets)) in sources.iter().zip(targets).enumerate() {
            let (sources, old) = (*sources, *targets);
            *targets = std::array::from_fn(|lane| {
                let (new, old) = (f64::from_bits(sources[lane] + triangle), f64::from_bits(old[lane]));
                note((first + cut) as usize + group * GROUP + lane, old.to_bits(), new.to_bits());
                (if new < old { new } else { old }).to_bits()
            });
        }
        EDGE_COST + len as u64
    }

    fn span(&self, row: u32, columns: Range<u32>) -> Range<usize> {
        let base = row as usize * self.stride;
        base + columns.start as usize..base + columns.end as usize
    }
}

impl Start<'_> {
    fn can_use(&self, edge: &Edge) -> bool {
        (edge.from >= self.row) & (edge.cut + edge.ahead <= self.spare)
    }
}
