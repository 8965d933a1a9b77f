//! From sorted points to rings: peel the distinct points, and name their copies by input index.

use crate::base::buffer::Buffer;
use crate::base::meter::{Meter, stretches};
use crate::engine::{self, ledger::Ledger};
use crate::error::Result;
use crate::input::options::Options;
use crate::input::sort::Sorted;

/// The rings of [`Layers`](crate::Layers), without `layer_of`.
pub(super) struct Rings {
    pub indices: Buffer<u32>,
    pub offsets: Vec<u32>,
    /// A buffer that has done its work, with an entry for each point that was sorted.
    pub spare: Buffer<u32>,
}

pub(super) fn peel_sorted(mut sorted: Sorted, options: &Options, meter: &mut Meter) -> Result<Rings> {
    let first_copy = sorted.merge_copies(meter)?;
    let Sorted { points, indices: index_at, .. } = sorted;
    let mut ledger = Ledger::new(points.len(), first_copy, options)?;
    engine::peel(&points, options, &mut ledger, meter)?;
    drop(points);
    let (mut indices, offsets) = ledger.into_rings();
    for stretch in stretches(indices.len()) {
        meter.spend_scalar(stretch.len())?;
        indices[stretch].iter_mut().for_each(|place| *place = index_at[*place as usize]);
    }
    Ok(Rings { indices, offsets, spare: index_at })
}
