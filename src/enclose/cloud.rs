//! Sorted, distinct points, each with its copies, and the ways to take some of them.

use super::shape::Shape;
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::rank_set::RankSet;
use crate::base::tuning::Tuning;
use crate::engine::{self, ledger::Ledger};
use crate::error::Result;
use crate::geometry::{Point, Rank};
use crate::input::options::Options;
use crate::input::sort::Sorted;
use crate::input::source::scattered;
use crate::pare;
use std::ops::Range;

/// A point's *weight* is its number of copies.
pub(super) struct Cloud {
    points: Buffer<Point>,
    /// The copies of rank r are `indices[first_copy[r]..first_copy[r + 1]]`, in increasing order.
    first_copy: Buffer<u32>,
    indices: Buffer<u32>,
    /// The size of the whole input, of which this may be a part.
    input_len: usize,
}

impl Cloud {
    pub fn new(mut sorted: Sorted, meter: &mut Meter) -> Result<Self> {
        let mut first_copy = sorted.merge_copies(meter)?;
        let Sorted { points, indices, .. } = sorted;
        if first_copy.is_empty() {
            first_copy.extend(0..points.len() as u32 + 1)?;
        }
        Ok(Self { points, first_copy, input_len: indices.len(), indices })
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn ranks(&self) -> Range<Rank> {
        0..self.points.len() as Rank
    }

    /// The input indices of a point's copies, lowest first.
    #[inline]
    pub fn copies(&self, rank: Rank) -> &[u32] {
        &self.indices[self.first_copy[rank as usize] as usize..self.first_copy[rank as usize + 1] as usize]
    }

    pub fn weight(&self) -> usize {
        self.indices.len()
    }

    #[inline]
    pub fn weight_of(&self, ranks: Range<Rank>) -> u32 {
        self.first_copy[ranks.end as usize] - self.first_copy[ranks.start as usize]
    }

    /// The points that are `wanted`, with all their copies.
    pub fn filter(&self, wanted: impl Fn(Rank) -> bool, meter: &mut Meter) -> Result<Self> {
        self.part(self.ranks().map(|rank| (rank, if wanted(rank) { self.copies(rank).len() } else { 0 })), meter)
    }

    /// `size` copies, no more than there are. One comes from each of as many equal stretches of the sorted order, so
    /// that a group of points which lies apart in x has its fair share.
    pub fn sample(&self, size: usize, meter: &mut Meter) -> Result<Self> {
        let stretch_start = |stretch: usize| (stretch as u64 * self.weight() as u64 / size as u64) as u32;
        let offsets = scattered(self.weight() / size, size);
        let places = offsets.enumerate().map(|(stretch, offset)| stretch_start(stretch) + offset as u32);
        let ranks = memory::collect(places.map(|place| self.first_copy.partition_point(|&first| first <= place) - 1))?;
        self.part(ranks.chunk_by(usize::eq).map(|same| (same[0] as Rank, same.len())), meter)
    }

    /// The points of the first `count` layers.
    pub fn outer_layers(&self, count: usize, tuning: &Tuning, meter: &mut Meter) -> Result<Self> {
        let options = Options { tuning: *tuning, ..Options::new() }.max_layers(count);
        let mut ledger = Ledger::new(self.points.len(), Buffer::default(), &options)?;
        meter.aside(|meter| engine::peel(&self.points, &options, &mut ledger, meter))?;
        self.filter(|rank| ledger.is_peeled(rank), meter)
    }

    /// The hull that is left when paring has taken all but `keep` copies, one or more.
    pub fn pared(&self, keep: usize, tuning: &Tuning, meter: &mut Meter) -> Result<Shape> {
        let options = Options { tuning: *tuning, ..Options::new() };
        let count = self.weight() - keep;
        let paring = pare::pare_sorted(&self.points, &self.indices, &self.first_copy, count, None, &options, meter)?;
        let mut taken = RankSet::new(self.input_len)?;
        taken.extend(paring.order());
        // Copies leave by increasing index, so a point stays for as long as its last copy does.
        let stays = |&rank: &Rank| !taken.contains(self.indices[self.first_copy[rank as usize + 1] as usize - 1]);
        Shape::hull_of(self.ranks().filter(stays).map(|rank| self.points[rank as usize]), meter)
    }

    /// So many copies of each of these ranks, which increase.
    fn part(&self, counts: impl Iterator<Item = (Rank, usize)>, meter: &mut Meter) -> Result<Self> {
        let (mut points, mut first_copy, mut indices) = (Buffer::default(), Buffer::filled(1, 0)?, Buffer::default());
        for (rank, count) in counts {
            meter.spend_scalar(1)?;
            if count > 0 {
                points.push(self.points[rank as usize])?;
                indices.extend(self.copies(rank)[..count].iter().copied())?;
                first_copy.push(indices.len() as u32)?;
            }
        }
        Ok(Self { points, first_copy, indices, input_len: self.input_len })
    }
}
