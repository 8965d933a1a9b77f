//! The record of what has been pared. The outer deals in distinct points; copies, the count and units are settled
//! here.

use crate::base::buffer::Buffer;
use crate::error::Result;
use crate::geometry::{ExactSum, Rank};
use crate::input::options::{Duplicates, Options};
use crate::input::resolution::Resolution;
use std::iter::repeat_n;
use std::ops::Range;

/// The points that [`pare`](crate::pare) took, and the area that each step left.
#[derive(Clone, Debug, PartialEq)]
pub struct Paring {
    order: Buffer<u32>,
    areas: Buffer<f64>,
}

impl Paring {
    /// The input indices of the points that were taken, from first to last.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// `areas()[i]` is the area of the hull of the points that are not in `order()[..=i]`, to within a few units in the
    /// last place. It is infinite only if it is too large for a double.
    pub fn areas(&self) -> &[f64] {
        &self.areas
    }
}

pub(super) struct Tally<'a> {
    /// The input index at each place in sorted order.
    indices: &'a [u32],
    /// The copies of rank r have the places `first_copy[r]..first_copy[r + 1]`. Empty without copies.
    first_copy: &'a [u32],
    /// How many copies of each rank have left. Empty unless they leave singly.
    taken: Buffer<u32>,
    wanted: usize,
    /// The grid that the points are on, if areas are wanted.
    grid: Option<Resolution>,
    area: f64,
    paring: Paring,
}

impl<'a> Tally<'a> {
    pub fn new(
        indices: &'a [u32],
        first_copy: &'a [u32],
        count: usize,
        grid: Option<Resolution>,
        options: &Options,
    ) -> Result<Self> {
        let wanted = count.min(indices.len());
        let singly = options.duplicates == Duplicates::OnePerLayer;
        let taken = Buffer::zeroed(if singly { first_copy.len() } else { 0 })?;
        let order = Buffer::with_capacity(wanted)?;
        let areas = Buffer::with_capacity(if grid.is_some() { wanted } else { 0 })?;
        Ok(Self { indices, first_copy, taken, wanted, grid, area: 0.0, paring: Paring { order, areas } })
    }

    pub fn len(&self) -> usize {
        self.paring.order.len()
    }

    pub fn is_full(&self) -> bool {
        self.len() == self.wanted
    }

    pub fn wants_areas(&self) -> bool {
        self.grid.is_some()
    }

    /// The lowest input index that `rank` has left.
    #[inline]
    pub fn next_index(&self, rank: Rank) -> u32 {
        self.indices[self.places_left(rank).start]
    }

    /// Whether `rank` will still be there after its next turn.
    #[inline]
    pub fn outlasts_a_turn(&self, rank: Rank) -> bool {
        !self.taken.is_empty() && self.places_left(rank).len() > 1
    }

    /// Notes the area of the hull, given twice that in grid units.
    pub fn set_area(&mut self, twice: &ExactSum) {
        if let Some(grid) = self.grid {
            self.area = grid.area(twice);
        }
    }

    /// Takes one copy of `rank`, which has more.
    pub fn take_copy(&mut self, rank: Rank) -> Result<()> {
        let place = self.places_left(rank).start;
        self.taken[rank as usize] += 1;
        self.write(place..place + 1)
    }

    /// Takes what is left of `rank`. The area, twice and in grid units, changes to `twice_after` with the last copy.
    #[inline]
    pub fn take(&mut self, rank: Rank, twice_after: &ExactSum) -> Result<()> {
        let Range { start, end } = self.places_left(rank);
        self.write(start..end - 1)?;
        self.set_area(twice_after);
        self.write(end - 1..end)
    }

    pub fn into_paring(self) -> Paring {
        self.paring
    }

    #[inline]
    fn places_left(&self, rank: Rank) -> Range<usize> {
        let rank = rank as usize;
        if self.first_copy.is_empty() {
            return rank..rank + 1;
        }
        let taken = self.taken.get(rank).copied().unwrap_or(0);
        (self.first_copy[rank] + taken) as usize..self.first_copy[rank + 1] as usize
    }

    #[inline]
    fn write(&mut self, places: Range<usize>) -> Result<()> {
        let len = places.len().min(self.wanted - self.len());
        self.paring.order.extend(self.indices[places][..len].iter().copied())?;
        self.paring.areas.extend(repeat_n(self.area, if self.wants_areas() { len } else { 0 }))
    }
}
