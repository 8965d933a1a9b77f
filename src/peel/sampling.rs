//! Draws a sample, and once it is peeled, chooses a fence inside its last wanted layer.
//!
//! A fence with more edges holds more points, and takes longer to test. So each is tried on *probes*: up to a block of
//! the sample's points, which stand for the whole input. Costs are counted in tests of one point against one line.

use super::corners::choose_corners;
use super::ellipse::Ellipse;
use super::fence::{BLANK_PLACES, Fence, MAX_BLOCK, MIN_BLOCK};
use super::polygon::{Polygon, Precision};
use super::ring_list::RingList;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::input::block::Block;
use crate::input::options::Options;
use crate::input::source::{Source, scattered};
use fearless_simd::Level;

/// A large sample is taken in runs of up to this many neighbours, which share their cache misses...
const MAX_RUN: usize = 16;
/// ...but in no fewer runs than this, since neighbours may be alike.
const MIN_RUNS: usize = 1000;
/// A pass that keeps this share of the points costs more than it saves.
const MAX_SHARE_OUTSIDE: f64 = 2.0 / 3.0;
/// Takes the place of a sample's peeled points among the probes. No fence holds it, and no chord cuts it off.
const NOWHERE: [f64; 2] = [f64::NAN; 2];

/// One point in `stride`. `None` if one of them is not finite: the sort will then name the first such point.
pub(super) fn draw<S: Source + ?Sized>(source: &S, stride: usize, meter: &mut Meter) -> Result<Option<Vec<[f64; 2]>>> {
    // Each group of `stride` consecutive runs gives one, so that no point is taken twice.
    let run = (source.len() / stride / MIN_RUNS).clamp(1, MAX_RUN);
    let groups = source.len() / (stride * run);
    let mut sample = memory::with_capacity(groups * run)?;
    for (group, chosen_run) in scattered(stride, groups).enumerate() {
        let first = (group * stride + chosen_run) * run;
        sample.extend((first..first + run).map(|index| source.coordinates(index)));
        meter.spend_scalar(run)?;
    }
    let finite = sample.as_flattened().iter().fold(true, |finite, value| finite & value.is_finite());
    Ok(finite.then_some(sample))
}

/// A fence, and how it did on the probes.
pub(super) struct TriedFence {
    pub fence: Fence,
    /// The share of them that it does not hold.
    pub share_outside: f64,
    /// Of testing them all, and keeping those.
    cost: usize,
}

/// The cheapest fence inside the last wanted layer of `sample`, whose layers are `rings`, if each point outside it costs
/// `keeping_cost`. `None` if the sample has too few layers, or if the fence would leave too much outside.
pub(super) fn choose_fence(
    mut sample: Vec<[f64; 2]>,
    rings: RingList,
    keeping_cost: usize,
    options: &Options,
    level: Level,
) -> Result<Option<TriedFence>> {
    // Only if the sample has all the wanted layers are there two offsets from here on.
    let Some(&[start, _]) = rings.offsets.get(options.max_layers - 1..) else { return Ok(None) };
    let last_ring = &rings.indices[start as usize..];
    let mut ring = memory::with_capacity(last_ring.len())?;
    ring.extend(last_ring.iter().map(|&index| sample.point(index as usize)));
    // Points like the peeled ones are outside any fence. They count against each, and have no say in its shape.
    rings.indices.iter().for_each(|&index| sample[index as usize] = NOWHERE);

    let count = sample.len().clamp(MIN_BLOCK, MAX_BLOCK);
    let mut probes = memory::with_capacity(count)?;
    probes.extend(scattered(sample.len(), count).map(|index| sample[index]));
    // One more corner costs each probe a test, so it pays if it saves keeping more than this many.
    let chains = choose_corners(&ring, &mut probes, count / keeping_cost)?;
    let polygon = |precision| Ok(Polygon::new(&chains, options.boundary(), precision)?.map(Fence::Polygon));
    let fences = [polygon(Precision::Plain)?, Ellipse::inside(&ring).map(Fence::Ellipse), polygon(Precision::Sheared)?];
    let best = cheapest(fences, Block::Pairs(&probes), keeping_cost, level);
    Ok(best.filter(|best| best.share_outside < MAX_SHARE_OUTSIDE))
}

/// The one of `fences` that costs least on `probes`.
fn cheapest(fences: [Option<Fence>; 3], probes: Block, keeping_cost: usize, level: Level) -> Option<TriedFence> {
    let (mut best, mut places) = (None::<TriedFence>, BLANK_PLACES);
    for fence in fences.into_iter().flatten() {
        let beats_best = |cost| best.as_ref().is_none_or(|best| cost < best.cost);
        // A fence that would lose even if it held every probe need not be tried.
        let testing_cost = fence.cost() * probes.len();
        if beats_best(testing_cost) {
            let outside = fence.outside(probes, level, &mut places).len();
            let cost = testing_cost + outside * keeping_cost;
            if beats_best(cost) {
                best = Some(TriedFence { fence, share_outside: outside as f64 / probes.len() as f64, cost });
            }
        }
    }
    best
}
