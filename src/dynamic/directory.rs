//! From an id to its slot, however many ids are missing.
//!
//! The table's ids increase, so bisection would do, but each of its steps waits for memory. A directory narrows the
//! search to a few neighbouring slots first.

use super::slots::Slot;
use crate::base::buffer::Buffer;
use crate::error::Result;
use std::ops::Range;

/// There is at most one bucket for this many ids. Ids with fewer gaps than this in all need no directory.
const BUCKET_IDS: usize = 8;

/// Cuts the values of some increasing ids into equal buckets, and knows the slot at which each starts. More ids may
/// follow those that it was made for.
#[derive(Clone, Default)]
pub(super) struct Directory {
    /// The values that the buckets cover, `2^bucket_bits` each.
    covered: Range<u64>,
    bucket_bits: u32,
    /// Where each bucket starts, and then where the last one ends.
    starts: Buffer<Slot>,
}

impl Directory {
    pub fn new(ids: &[u64]) -> Result<Self> {
        let covered = ids.first().zip(ids.last()).map_or(0..0, |(&first, &last)| first..last + 1);
        let (width, buckets) = (covered.end - covered.start, ids.len() / BUCKET_IDS + 1);
        if width < (ids.len() + BUCKET_IDS) as u64 {
            return Ok(Self::default());
        }
        let bucket_bits = ((width / buckets as u64).ilog2() + 1).min(u64::BITS - 1);
        let mut starts = Buffer::with_capacity(buckets + 2)?;
        for (slot, id) in ids.iter().enumerate() {
            while starts.len() as u64 <= (id - covered.start) >> bucket_bits {
                starts.push(slot as Slot)?;
            }
        }
        starts.push(ids.len() as Slot)?;
        Ok(Self { covered, bucket_bits, starts })
    }

    /// The slots of `ids` outside which `id` cannot be.
    #[inline]
    pub fn bucket(&self, ids: &[u64], id: u64) -> Range<usize> {
        if id >= self.covered.end {
            return self.starts.last().map_or(0, |&end| end as usize)..ids.len();
        }
        let bucket = (id.saturating_sub(self.covered.start) >> self.bucket_bits) as usize;
        self.starts[bucket] as usize..self.starts[bucket + 1] as usize
    }

    /// The slot of `ids` that holds `id`.
    #[inline]
    pub fn find(&self, ids: &[u64], id: u64) -> Option<usize> {
        let bucket = self.bucket(ids, id);
        let ids = &ids[bucket.clone()];
        let (after_first, before_last) = (id.checked_sub(*ids.first()?)?, ids.last()?.checked_sub(id)?);
        // Ids differ by at least 1, so where few are missing, few slots are possible.
        let last = ids.len() as u64 - 1;
        let (low, high) = (last.saturating_sub(before_last) as usize, last.min(after_first) as usize);
        Some(bucket.start + low + if low == high { 0 } else { ids[low..=high].binary_search(&id).ok()? })
    }
}
