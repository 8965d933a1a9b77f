//! One call, from input to layers: check it, find the rings, and label each point with its layer.

use super::interior::find_rings;
use super::ring_list::RingList;
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::options::Options;
use crate::input::resolution::Resolution;
use crate::input::source::{Snapped, Source};
use crate::layers::{Layers, UNPEELED};

/// An allocator hands out a freed block of up to this many labels again, so it needs no new pages from the system. That
/// saves about a tenth of the time of one hull. A larger block may be new each time, and without the huge pages of a
/// `Buffer`, one hull then takes three times as long.
const MAX_RECYCLED_LABELS: usize = 1 << 22;

pub(crate) fn layers_of<S: Source + ?Sized>(source: &S, options: &Options) -> Result<Layers> {
    peel(source, options, |layers, _, _| Ok(layers))
}

/// Peels `source`, then lets `finish` turn the layers into the call's result before the last progress report.
pub(crate) fn peel<S: Source + ?Sized, T>(
    source: &S,
    options: &Options,
    finish: impl FnOnce(Layers, Resolution, &mut Meter) -> Result<T>,
) -> Result<T> {
    let mut meter = Meter::new(options.report, source.len(), options.tuning.report_interval);
    let resolution = options.begin(source.len(), &mut meter)?;
    let rings = if resolution.is_set() {
        find_rings(&Snapped(source, resolution), options, &mut meter)?
    } else {
        find_rings(source, options, &mut meter)?
    };
    let layers = label(rings, source.len(), &mut meter)?;
    let result = finish(layers, resolution, &mut meter)?;
    meter.report()?;
    Ok(result)
}

/// Adds to the rings each point's *label*: the number of its layer.
fn label(RingList { indices, offsets }: RingList, point_count: usize, meter: &mut Meter) -> Result<Layers> {
    let mut layer_of = unpeeled(point_count)?;
    for (layer, bounds) in offsets.windows(2).enumerate() {
        let ring = &indices[bounds[0] as usize..bounds[1] as usize];
        ring.iter().for_each(|&index| layer_of[index as usize] = layer as u32);
        meter.spend_scalar(ring.len())?;
    }
    Ok(Layers { layer_of, offsets, indices })
}

/// A label for each point, none of them peeled.
fn unpeeled(point_count: usize) -> Result<Buffer<u32>> {
    if point_count > MAX_RECYCLED_LABELS {
        return Buffer::filled(point_count, UNPEELED);
    }
    // `Buffer::filled` would ask the system to fault the block in, which takes as long even if it is there already.
    let mut labels = Vec::new();
    memory::reserve(&mut labels, point_count)?;
    labels.resize(point_count, UNPEELED);
    Ok(labels.into())
}
