//! Reads the input into (x, y, index) order, and merges copies.

use super::radix::{Linear, Sorter};
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::{Meter, stretches};
use crate::base::tuning::Tuning;
use crate::error::Result;
use crate::geometry::Point;
use crate::input::options::Options;
use crate::input::resolution::Resolution;
use crate::input::source::{Snapped, Source, scattered};

/// The x axis is cut into this many equal bins, and neighbouring bins are joined into buckets.
const BINS: usize = 1 << 14;
/// More buckets than this and dealing thrashes the cache.
const MAX_BUCKETS: usize = 256;
/// The bins span this many sample points. The few outliers beyond them share the end bins.
const SAMPLE: usize = 256;

pub(crate) struct Sorted {
    pub points: Buffer<Point>,
    /// The input index at each place in sorted order.
    pub indices: Buffer<u32>,
    has_copies: bool,
}

/// Begins a call that needs all of its points: checks it, makes the first report, and sorts them in grid units.
pub(crate) fn sort_on_grid<S: Source + ?Sized>(
    source: &S,
    options: &Options,
    meter: &mut Meter,
) -> Result<(Sorted, Resolution)> {
    let resolution = options.begin(source.len(), meter)?;
    let sorted = if resolution.is_set() {
        sort(&Snapped(source, resolution), &options.tuning, meter)?
    } else {
        sort(source, &options.tuning, meter)?
    };
    Ok((sorted, resolution))
}

/// Fails on the first point that is not finite.
pub(crate) fn sort<S: Source + ?Sized>(source: &S, tuning: &Tuning, meter: &mut Meter) -> Result<Sorted> {
    let (len, mut sorter) = (source.len(), Sorter::default());
    let mut sorted;
    if len <= tuning.sort_directly {
        sorted =
            Sorted { points: Buffer::with_capacity(len)?, indices: Buffer::with_capacity(len)?, has_copies: false };
        for index in 0..len {
            sorted.points.push(source.finite_point(index)?)?;
        }
        sorted.indices.extend(0..len as u32)?;
        sorter.sort(&mut sorted.points, &mut sorted.indices, meter)?;
    } else {
        sorted = Sorted { points: Buffer::zeroed(len)?, indices: Buffer::zeroed(len)?, has_copies: false };
        let mut start = 0;
        for end in deal(source, &mut sorted, tuning.sort_directly / 8, meter)? {
            let bucket = start..end as usize;
            sorter.sort(&mut sorted.points[bucket.clone()], &mut sorted.indices[bucket], meter)?;
            start = end as usize;
        }
    }
    Ok(Sorted { has_copies: sorter.found_copies, ..sorted })
}

/// Deals the points, in input order, into buckets of increasing x that each fit the cache. Returns where each ends.
fn deal<S: Source + ?Sized>(source: &S, out: &mut Sorted, min_bucket: usize, meter: &mut Meter) -> Result<Vec<u32>> {
    let sample = scattered(source.len(), SAMPLE).map(|index| source.point(index).x);
    let (low, high) = sample.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
    let bins = Linear::new(low, high, BINS as u32);

    let mut counts: Vec<u32> = memory::zeroed(BINS)?;
    assert!(counts.len() == BINS);
    for stretch in stretches(source.len()) {
        meter.spend_scalar(stretch.len())?;
        let mut are_finite = true;
        for index in stretch.clone() {
            let [x, y] = source.coordinates(index);
            // Each product is 0 for a finite number and NaN for any other, so one test serves both.
            are_finite &= x * 0.0 == y * 0.0;
            counts[bins.key(x) as usize % BINS] += 1;
        }
        if !are_finite {
            stretch.into_iter().try_for_each(|index| source.finite_point(index).map(drop))?;
        }
    }

    let bucket_size = min_bucket.max(source.len() / MAX_BUCKETS) as u32;
    let mut next_place = memory::with_capacity(2 * MAX_BUCKETS + 1)?;
    let (mut bucket_of, mut bucket_start, mut place) = (counts, 0, 0);
    next_place.push(0);
    for entry in &mut bucket_of {
        let count = *entry;
        if count > 0 && place > bucket_start && place - bucket_start + count > bucket_size {
            memory::push(&mut next_place, place)?;
            bucket_start = place;
        }
        *entry = next_place.len() as u32 - 1;
        place += count;
    }

    let (points, indices) = (&mut out.points[..], &mut out.indices[..]);
    for stretch in stretches(source.len()) {
        meter.spend_scalar(stretch.len())?;
        for index in stretch {
            let point = source.point(index);
            let next = &mut next_place[bucket_of[bins.key(point.x) as usize % BINS] as usize];
            let place = *next as usize;
            *next += 1;
            (points[place], indices[place]) = (point, index as u32);
            memory::prefetch(points, place + 8);
            memory::prefetch(indices, place + 16);
        }
    }
    Ok(next_place)
}

impl Sorted {
    /// Leaves one of each point in `points`. Returns the place of each one's first copy, then the number of places;
    /// or nothing if there were no copies.
    pub fn merge_copies(&mut self, meter: &mut Meter) -> Result<Buffer<u32>> {
        let points = &mut self.points;
        if !self.has_copies {
            return Ok(Buffer::default());
        }
        let mut first_copy = Buffer::<u32>::zeroed(points.len() + 1)?;
        let (mut distinct, mut previous) = (0, Point { x: f64::INFINITY, y: 0.0 });
        for stretch in stretches(points.len()) {
            meter.spend_scalar(stretch.len())?;
            for place in stretch {
                let point = points[place];
                (points[distinct], first_copy[distinct]) = (point, place as u32);
                distinct += usize::from(previous.x != point.x) | usize::from(previous.y != point.y);
                previous = point;
            }
        }
        first_copy[distinct] = points.len() as u32;
        first_copy.truncate(distinct + 1);
        points.truncate(distinct);
        Ok(first_copy)
    }
}
