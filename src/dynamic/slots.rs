//! Columns that have a value for each point.
//!
//! To close the gap that a removal leaves would renumber all later points. So a removed point keeps its slot for a
//! while, and then all the gaps are closed at once: the columns are *packed*.

use crate::base::buffer::Buffer;
use crate::error::Result;
use crate::layers::MAX_POINTS;

/// A point's number in the columns. Slots are in the order of ids, so the lower slot is the older point.
pub(super) type Slot = u32;

/// Columns have room to grow by one part in this many, so that packing, at linear cost, is rare...
const GROWTH_PARTS: usize = 8;
/// ...and by this many slots more, so that it is rare in a small set too.
const LEAST_GROWTH: usize = 16;

/// Room for `count` slots and for some growth.
pub(super) fn room_for(count: usize) -> usize {
    count.saturating_add(count / GROWTH_PARTS + LEAST_GROWTH).min(MAX_POINTS)
}

/// The slot that each live point will have once the columns are packed.
pub(super) fn packed_slots(is_live: &[bool]) -> Result<Buffer<Slot>> {
    let (mut slots, mut next) = (Buffer::default(), 0);
    slots.extend(is_live.iter().map(|&is_live| {
        next += Slot::from(is_live);
        next - Slot::from(is_live)
    }))?;
    Ok(slots)
}

/// Keeps the values of live points alone.
pub(super) fn pack<T: Copy>(column: &mut Buffer<T>, is_live: &[bool]) {
    let (values, mut len) = (&mut column[..], 0);
    for (slot, &is_live) in (0..values.len()).zip(is_live) {
        values[len] = values[slot];
        len += usize::from(is_live);
    }
    column.truncate(len);
}

/// Moves a column to a block with room for `room` values.
pub(super) fn refit<T: Copy>(column: &mut Buffer<T>, room: usize) -> Result<()> {
    let mut fitted = Buffer::with_capacity(room)?;
    fitted.extend(column.iter().copied())?;
    *column = fitted;
    Ok(())
}
