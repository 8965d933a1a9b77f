//! Discards, before sorting, the points that `max_layers` will never reach.
//!
//! More points can only push a layer outwards. So whatever is inside the last wanted layer of a sample is inside that
//! layer of the whole input. A sparse sample clears most of the input, and a dense sample of what is left clears more.

use super::extremes;
use super::fence::MIN_POINTS;
use super::outskirts::Outskirts;
use super::sampler::{Peeler, Sampler};
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::options::Options;
use crate::input::source::Source;
use fearless_simd::Level;

/// For the first layer alone, a polygon is grown from this many points on...
const MIN_GROWN: usize = 2 * MIN_POINTS;
/// ...up to this many times `keep_interior`, where a sample begins to be quicker.
const UNSAMPLED: usize = 16;
/// The first k layers take a fraction of a scattered sample if it has this many times k^1.5 points.
const SAMPLE_SIZE: f64 = 32.0;
/// The first sample takes one point in this many, or more of them, as the layers need...
const MAX_STRIDE: usize = 64;
/// ...but not more than one in this many.
const MIN_STRIDE: usize = 12;
/// If that would be too few, a cheap sample is still tried, since the layers may be tiny.
const TRIAL_STRIDE: usize = 32;
/// The second sample's stride.
const DENSE_STRIDE: usize = 6;
/// Keeping a point for a second sample costs as much as this many tests against a line.
const KEEPING_COST: usize = 200;
/// Keeping it to be sorted and peeled costs this many.
const SORTING_COST: usize = 500;

/// `None` if all layers are wanted, or if too little would go.
pub(super) fn discard<S: Source + ?Sized>(
    source: &S,
    options: &Options,
    peeler: Peeler,
    meter: &mut Meter,
) -> Result<Option<Outskirts>> {
    let (len, keep_interior) = (source.len(), options.tuning.keep_interior);
    if options.max_layers == 0 || len < MIN_POINTS {
        return Ok(None);
    }
    let level = options.tuning.level.unwrap_or_else(Level::new);
    if options.max_layers == 1
        && (MIN_GROWN..=keep_interior.saturating_mul(UNSAMPLED)).contains(&len)
        && let Some(kept) = extremes::discard(source, options.boundary(), level, meter)?
    {
        return Ok(Some(kept));
    }
    if len <= keep_interior {
        return Ok(None);
    }
    let sampler = Sampler { options, peeler, level };
    let [sparse, dense] = strides(len, options);
    let Some(mut kept) = sampler.thin(source, sparse, KEEPING_COST, meter)? else { return Ok(None) };
    if kept.points.len() > keep_interior.max(MIN_POINTS)
        && let Some(fewer) = sampler.thin(&kept.points[..], dense, SORTING_COST, meter)?
    {
        kept.narrow_to(fewer);
    }
    Ok(Some(kept))
}

/// One point in how many each of the two samples takes.
fn strides(len: usize, options: &Options) -> [usize; 2] {
    if let Some(stride) = options.tuning.sample_stride {
        return [stride, 2];
    }
    let layers = options.max_layers as f64;
    let stride = (len as f64 / (SAMPLE_SIZE * layers * layers.sqrt())) as usize;
    [if stride < MIN_STRIDE { TRIAL_STRIDE } else { stride.min(MAX_STRIDE) }, DENSE_STRIDE]
}
