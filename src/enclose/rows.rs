//! The points that can be corners. Each has a *row* in the search's tables, and rows are in (x, y) order, like ranks.

use super::cloud::Cloud;
use super::edges::Edge;
use crate::base::memory;
use crate::error::Result;
use crate::geometry::Point;
use std::ops::Range;

pub(super) struct Rows {
    pub points: Vec<Point>,
    /// The weight of all the cloud's points before each row's, and after it.
    pub before: Vec<u32>,
    pub after: Vec<u32>,
    /// The most weight that a polygon may leave out.
    pub spare: u32,
}

impl Rows {
    /// Gives a row to each point that is the end of an edge, and changes the edges' ends from ranks to rows.
    pub fn new(cloud: &Cloud, spare: u32, sides: &mut [Vec<Edge>; 2]) -> Result<Self> {
        let mut has_row = memory::filled(cloud.points().len(), false)?;
        for edge in sides.iter().flatten() {
            (has_row[edge.from as usize], has_row[edge.to as usize]) = (true, true);
        }
        let ranks = memory::collect(cloud.ranks().filter(|&rank| has_row[rank as usize]))?;
        let mut row_of = memory::zeroed(has_row.len())?;
        (0..).zip(&ranks).for_each(|(row, &rank)| row_of[rank as usize] = row);
        for edge in sides.iter_mut().flatten() {
            (edge.from, edge.to) = (row_of[edge.from as usize], row_of[edge.to as usize]);
        }
        Ok(Self {
            points: memory::collect(ranks.iter().map(|&rank| cloud.points()[rank as usize]))?,
            before: memory::collect(ranks.iter().map(|&rank| cloud.weight_of(0..rank)))?,
            after: memory::collect(ranks.iter().map(|&rank| cloud.weight_of(rank + 1..cloud.ranks().end)))?,
            spare,
        })
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The most weight that the chains of a polygon may cut off, if it starts at `row`.
    pub fn spare_from(&self, row: u32) -> u32 {
        self.spare - self.before[row as usize]
    }

    /// The rows that can be a polygon's first corner.
    pub fn starts(&self) -> Range<usize> {
        0..self.before.partition_point(|&before| before <= self.spare)
    }
}
