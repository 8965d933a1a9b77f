//! One call, from input to layers: validate, leave out the interior, peel the rest, and label the points.

use super::interior;
use super::rings::{Rings, peel_sorted};
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::options::Options;
use crate::input::resolution::Resolution;
use crate::input::sort;
use crate::input::source::{Snapped, Source};
use crate::layers::{Layers, UNPEELED};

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
        rings(&Snapped(source, resolution), options, &mut meter)?
    } else {
        rings(source, options, &mut meter)?
    };
    let layers = assemble(rings, source.len(), &mut meter)?;
    let result = finish(layers, resolution, &mut meter)?;
    meter.report()?;
    Ok(result)
}

pub(super) fn rings<S: Source + ?Sized>(source: &S, options: &Options, meter: &mut Meter) -> Result<Rings> {
    let Some(outskirts) = interior::discard(source, options, rings, meter)? else {
        return peel_sorted(sort::sort(source, &options.tuning, meter)?, options, meter);
    };
    let mut sorted = sort::sort(&outskirts.points[..], &options.tuning, meter)?;
    for index in sorted.indices.iter_mut() {
        *index = outskirts.indices[*index as usize];
    }
    drop(outskirts);
    peel_sorted(sorted, options, meter)
}

fn assemble(Rings { indices, offsets, spare }: Rings, point_count: usize, meter: &mut Meter) -> Result<Layers> {
    let mut layer_of = if indices.len() == point_count { spare } else { unpeeled(point_count)? };
    for (layer, bounds) in offsets.windows(2).enumerate() {
        let ring = &indices[bounds[0] as usize..bounds[1] as usize];
        ring.iter().for_each(|&index| layer_of[index as usize] = layer as u32);
        meter.spend_scalar(ring.len())?;
    }
    Ok(Layers { layer_of, offsets, indices })
}

/// A label for each point, none of them peeled.
fn unpeeled(point_count: usize) -> Result<Buffer<u32>> {
    /// Allocators hand out a block of up to this many labels again once it is freed. That saves clearing new pages,
    /// which takes a fifth of the time of one layer.
    const REUSED: usize = 1 << 22;
    if point_count > REUSED {
        return Buffer::filled(point_count, UNPEELED);
    }
    // `memory::filled` would ask the system to fault the block in, which takes as long even if it is there already.
    let mut labels = Vec::new();
    memory::reserve(&mut labels, point_count)?;
    labels.resize(point_count, UNPEELED);
    Ok(labels.into())
}
