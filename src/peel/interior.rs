//! Drops, before the sort, the points that `max_layers` will never reach, and peels the rest.
//!
//! More points can only push a layer outwards. So whatever is inside the last wanted layer of a sample is inside that
//! layer of the whole input. A sparse sample clears most of the input, and a dense sample of what is left clears more.
//! A sample is peeled like any other input, so a large one loses its own interior first.

use super::fence::MIN_BLOCK;
use super::outskirts::Outskirts;
use super::ring_list::{RingList, peel_sorted};
use super::{extremes, sampling};
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::options::Options;
use crate::input::sort::sort;
use crate::input::source::Source;
use fearless_simd::Level;

/// For the first layer alone, a fence is grown from extreme points if there are at least this many points, below which
/// the sort is as quick...
const MIN_GROWN: usize = 2 * MIN_BLOCK;
/// ...and at most this many times `keep_interior`. Growing takes several passes over the input, and a sample one.
const MAX_GROWN_FACTOR: usize = 16;

/// A sample is of use only if its first k layers leave most of it. Of scattered points, they do so if there are this
/// many times k^1.5.
const SAMPLE_SIZE_FACTOR: f64 = 32.0;
/// A sample takes one point in every *stride*. With a longer stride than this, the looser fence costs more than the
/// smaller sample saves...
const MAX_STRIDE: usize = 64;
/// ...and with a shorter one than this, a first sample is too dear to risk.
const MIN_STRIDE: usize = 12;
/// Where the layers call for a shorter one, a cheap sample is still tried, since the layers may be tiny.
const TRIAL_STRIDE: usize = 32;
/// The second sample's stride. Few points are left by then, so it can afford to be dense.
const DENSE_STRIDE: usize = 6;
/// Its stride where a test sets the first. Their inputs are so small that it must be as dense as can be.
const DENSEST_STRIDE: usize = 2;

/// A point outside the first fence is copied for the second, which costs as much as this many tests against a line.
const COPYING_COST: usize = 200;
/// One outside the second is sorted and peeled, which costs this many.
const SORTING_COST: usize = 500;
/// The outskirts get this many times the room that a sample foretells. To outgrow it is to move them all.
const HEADROOM: f64 = 1.25;

/// The wanted rings of `source`.
pub(super) fn find_rings<S: Source + ?Sized>(source: &S, options: &Options, meter: &mut Meter) -> Result<RingList> {
    let Some(kept) = discard(source, options, meter)? else {
        return peel_sorted(sort(source, &options.tuning, meter)?, options, meter);
    };
    let mut sorted = sort(&kept.points[..], &options.tuning, meter)?;
    kept.trace_back(&mut sorted.indices);
    peel_sorted(sorted, options, meter)
}

/// What is left of `source` without its interior. `None` if all layers are wanted, or if too little would go.
pub(super) fn discard<S: Source + ?Sized>(
    source: &S,
    options: &Options,
    meter: &mut Meter,
) -> Result<Option<Outskirts>> {
    if options.max_layers == 0 {
        return Ok(None);
    }
    let level = options.tuning.level.unwrap_or_else(Level::new);
    if options.max_layers == 1
        && (MIN_GROWN..=options.tuning.keep_interior.saturating_mul(MAX_GROWN_FACTOR)).contains(&source.len())
        && let Some(kept) = extremes::discard(source, options.boundary(), level, meter)?
    {
        return Ok(Some(kept));
    }
    let [sparse, dense] = strides(source.len(), options);
    let Some(mut kept) = discard_by_sample(source, sparse, COPYING_COST, options, level, meter)? else {
        return Ok(None);
    };
    if let Some(fewer) = discard_by_sample(&kept.points[..], dense, SORTING_COST, options, level, meter)? {
        kept.narrow_to(fewer);
    }
    Ok(Some(kept))
}

/// The strides of the first sample and the second.
fn strides(len: usize, options: &Options) -> [usize; 2] {
    if let Some(stride) = options.tuning.sample_stride {
        return [stride, DENSEST_STRIDE];
    }
    let layers = options.max_layers as f64;
    let stride = (len as f64 / (SAMPLE_SIZE_FACTOR * layers * layers.sqrt())) as usize;
    [if stride < MIN_STRIDE { TRIAL_STRIDE } else { stride.min(MAX_STRIDE) }, DENSE_STRIDE]
}

/// The outskirts of the fence that one point in `stride` gives, chosen for the `keeping_cost` of each point in them.
/// `None` if too little would go.
fn discard_by_sample<S: Source + ?Sized>(
    source: &S,
    stride: usize,
    keeping_cost: usize,
    options: &Options,
    level: Level,
    meter: &mut Meter,
) -> Result<Option<Outskirts>> {
    if source.len() <= options.tuning.keep_interior.max(MIN_BLOCK) {
        return Ok(None);
    }
    let Some(sample) = sampling::draw(source, stride, meter)? else { return Ok(None) };
    let rings = meter.aside(|meter| find_rings(&sample[..], options, meter))?;
    let Some(best) = sampling::choose_fence(sample, rings, keeping_cost, options, level)? else { return Ok(None) };
    let capacity = (HEADROOM * best.share_outside * source.len() as f64) as usize;
    Outskirts::of(source, &best.fence, capacity, level, meter).map(Some)
}
