//! From sorted points to rings: peel the distinct points, and name their copies by input index.

use crate::base::buffer::Buffer;
use crate::base::meter::{Meter, stretches};
use crate::engine::{self, ledger::Ledger};
use crate::error::Result;
use crate::input::options::Options;
use crate::input::sort::Sorted;

/// The rings of [`Layers`](crate::Layers), without `layer_of`, for which a sample has no use.
pub(super) struct RingList {
    /// The input indices of each ring's points, one ring after another.
    pub indices: Buffer<u32>,
    /// Where each ring starts in `indices`, and where the last one ends.
    pub offsets: Vec<u32>,
}

pub(super) fn peel_sorted(mut sorted: Sorted, options: &Options, meter: &mut Meter) -> Result<RingList> {
    let first_copy = sorted.merge_copies(meter)?;
    let Sorted { points, indices: index_at, .. } = sorted;
    let mut ledger = Ledger::new(points.len(), first_copy, options)?;
    engine::peel(&points, options, &mut ledger, meter)?;
    drop(points);
    // The ledger names a point by its place in sorted order, copies included. Each place is overwritten by its index.
    let (mut entries, offsets) = ledger.into_rings();
    for stretch in stretches(entries.len()) {
        meter.spend_scalar(stretch.len())?;
        entries[stretch].iter_mut().for_each(|place| *place = index_at[*place as usize]);
    }
    Ok(RingList { indices: entries, offsets })
}
