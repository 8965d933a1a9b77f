//! One call, from input to answer: sort, pare, search or estimate, and mark the points inside.

use super::budget::{Budget, Verdict};
use super::cloud::Cloud;
use super::shape::Shape;
use super::{estimate, search};
use crate::base::memory;
use crate::base::meter::{Meter, stretches};
use crate::base::tuning::Tuning;
use crate::error::{Error, Result};
use crate::geometry::{Rank, Side, way_back};
use crate::input::options::Options;
use crate::input::resolution::Resolution;
use crate::input::sort;
use crate::input::source::Source;

/// The hull that [`enclose`](crate::enclose) found.
///
/// ```
/// let points = [[0.0, 0.0], [1.0, 1.0], [2.0, 2.0], [0.0, 3.0], [1.0, 1.0]];
/// let least = convex_layers::enclose(&points, 4, &convex_layers::Options::new())?;
/// // Four of the points lie on a line, so a segment holds them.
/// assert_eq!((least.corners(), least.area()), (&[0, 2][..], 0.0));
/// assert_eq!(least.inside(), [true, true, true, false, true]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Enclosure {
    inside: Vec<bool>,
    inside_count: usize,
    corners: Vec<u32>,
    area: f64,
    is_least: bool,
}

impl Enclosure {
    /// For each input point, whether it is in the hull or on its boundary.
    pub fn inside(&self) -> &[bool] {
        &self.inside
    }

    /// How many points are [`inside`](Self::inside). Copies and ties can make that more than was asked for.
    pub fn inside_count(&self) -> usize {
        self.inside_count
    }

    /// The input indices of the corners, counter-clockwise from the smallest (x, y). Of copies, the lowest index is
    /// given. A segment has two corners, a point one, and the hull of no points none.
    pub fn corners(&self) -> &[u32] {
        &self.corners
    }

    /// The area, to within a few units in the last place. It is infinite only if it is too large for a double.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Whether it is proved that no hull of as many points as were asked for is smaller by more than one part in 10¹².
    pub fn is_least(&self) -> bool {
        self.is_least
    }
}

pub(crate) fn enclosure_of<S: Source + ?Sized>(source: &S, keep: usize, options: &Options) -> Result<Enclosure> {
    let mut meter = Meter::new(options.report, source.len(), options.tuning.report_interval);
    metered_enclosure(source, keep, options, &mut meter)
}

pub(super) fn metered_enclosure<S: Source + ?Sized>(
    source: &S,
    keep: usize,
    options: &Options,
    meter: &mut Meter,
) -> Result<Enclosure> {
    if keep > source.len() {
        return Err(Error::InvalidArgument);
    }
    let (sorted, resolution) = sort::sort_on_grid(source, options, meter)?;
    let cloud = Cloud::new(sorted, meter)?;
    let inside = memory::filled(source.len(), false)?;
    let mut enclosure = Enclosure { inside, inside_count: 0, corners: Vec::new(), area: 0.0, is_least: true };
    if keep > 0 {
        let (shape, verdict) = best_shape(&cloud, keep, &options.tuning, meter)?;
        enclosure.is_least = verdict == Verdict::Least;
        enclosure.describe(&shape, &cloud, resolution, meter)?;
    }
    meter.set_peeled(source.len());
    meter.report()?;
    Ok(enclosure)
}

/// The smallest shape that can be found which holds `keep` points, one or more.
fn best_shape(cloud: &Cloud, keep: usize, tuning: &Tuning, meter: &mut Meter) -> Result<(Shape, Verdict)> {
    let budget = Budget::for_call(cloud.weight(), keep, tuning);
    let (mut shape, verdict) = search::solve(cloud, keep, budget, tuning, meter)?;
    if verdict == Verdict::Unproved {
        meter.aside(|meter| estimate::improve(&mut shape, cloud, keep, tuning, meter))?;
    }
    let verdict = if shape.is_flat() { Verdict::Least } else { verdict };
    Ok((shape, verdict))
}

impl Enclosure {
    /// Fills in what an empty enclosure lacks. The corners of `shape` are points of `cloud`.
    fn describe(&mut self, shape: &Shape, cloud: &Cloud, resolution: Resolution, meter: &mut Meter) -> Result<()> {
        let points = cloud.points();
        let ranks_on = |side: Side| {
            let rank_of = |corner| points.partition_point(|point| point < corner) as Rank;
            memory::collect(shape.chain(side).iter().map(rank_of))
        };
        let chains = [ranks_on(Side::Lower)?, ranks_on(Side::Upper)?];
        let [lower, upper] = &chains;
        let ring = lower.iter().chain(way_back(lower, upper).iter().rev());
        self.corners = memory::collect(ring.map(|&rank| cloud.copies(rank)[0]))?;
        self.area = resolution.area(shape.twice_area());

        // For each chain, the place of the first corner that the walk has not passed.
        let mut next = [0; 2];
        let (first, last) = (lower[0], lower[lower.len() - 1]);
        for stretch in stretches((last - first) as usize + 1) {
            meter.spend_scalar(stretch.len())?;
            for rank in stretch.map(|offset| first + offset as Rank) {
                let is_beyond = Side::BOTH.map(|side| {
                    let (chain, next) = (&chains[side as usize], &mut next[side as usize]);
                    if chain[*next] == rank {
                        *next += 1;
                        return false;
                    }
                    let [from, point, to] = [chain[*next - 1], rank, chain[*next]].map(|rank| points[rank as usize]);
                    !side.hides(from, point, to, false)
                });
                if is_beyond == [false; 2] {
                    cloud.copies(rank).iter().for_each(|&index| self.inside[index as usize] = true);
                    self.inside_count += cloud.copies(rank).len();
                }
            }
        }
        Ok(())
    }
}
