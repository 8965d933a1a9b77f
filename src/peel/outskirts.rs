//! The pass over the points: tests them against a fence, a block at a time, and copies those that it does not hold.

use super::fence::{BLANK_PLACES, BlockPlace, Fence, MAX_BLOCK, MIN_BLOCK};
use crate::base::buffer::Buffer;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::block::Block;
use crate::input::source::Source;
use fearless_simd::Level;

/// In the meter's units, reading a point is this much work...
const READING_WORK: usize = 2;
/// ...copying it is this much...
const COPYING_WORK: usize = 4;
/// ...and this many tests against a line make one unit.
const TESTS_PER_WORK: usize = 8;

/// The points of a source that a fence does not hold, in their order there.
pub(super) struct Outskirts {
    pub points: Buffer<[f64; 2]>,
    /// The index of each in the source.
    source_indices: Buffer<u32>,
}

impl Outskirts {
    /// The points of `source` outside `fence`, with room at first for `capacity` of them. Fails on the first point that is
    /// not finite. The source has at least [`MIN_BLOCK`] points.
    pub fn of<S: Source + ?Sized>(
        source: &S,
        fence: &Fence,
        capacity: usize,
        level: Level,
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut kept =
            Self { points: Buffer::with_capacity(capacity)?, source_indices: Buffer::with_capacity(capacity)? };
        let (mut room, mut places) = (Vec::new(), BLANK_PLACES);
        let mut start = 0;
        while start < source.len() {
            // No block leaves too few points for the next.
            let left = source.len() - start;
            let len = if left <= MAX_BLOCK { left } else { MAX_BLOCK.min(left - MIN_BLOCK) };
            let block = source.block(start..start + len, &mut room)?;
            let outside = fence.outside(block, level, &mut places);
            // No fence holds a point that is not finite, so only those outside need checking.
            let all_finite = kept.add(block, start, outside)?;
            if !all_finite {
                (start..start + len).try_for_each(|index| source.finite_point(index).map(drop))?;
            }
            meter
                .spend((len * (READING_WORK + fence.cost() / TESTS_PER_WORK) + outside.len() * COPYING_WORK) as u64)?;
            start += len;
        }
        Ok(kept)
    }

    /// Adds the points at `places` in a block that begins at `first_index`. Says whether all are finite.
    fn add(&mut self, block: Block, first_index: usize, places: &[BlockPlace]) -> Result<bool> {
        let mut finite = true;
        self.points.extend(places.iter().map(|&place| {
            let point = block.point(usize::from(place));
            finite &= point.is_finite();
            [point.x, point.y]
        }))?;
        self.source_indices.extend(places.iter().map(|&place| first_index as u32 + u32::from(place)))?;
        Ok(finite)
    }

    /// Turns `indices` from a step whose source was `self.points` into indices in the source that those came from.
    pub fn trace_back(self, indices: &mut [u32]) {
        indices.iter_mut().for_each(|index| *index = self.source_indices[*index as usize]);
    }

    /// Keeps only `fewer`, whose source was `self.points`.
    pub fn narrow_to(&mut self, fewer: Self) {
        let wider = std::mem::replace(self, fewer);
        wider.trace_back(&mut self.source_indices);
    }
}
