//! A small hull without a proof, for inputs that are beyond the search's budget.
//!
//! Paring decides corner by corner, so it fits the edge of a cloud well, but cannot see that a whole clump should go.
//! The least hull of a sample sees that, but is rough. So a sample's hull is grown until it holds enough points, and
//! then polished: grown further, and cut back by paring or by a search that has few points to spare.

use super::budget::Budget;
use super::cloud::Cloud;
use super::gauge::nearest;
use super::search::solve;
use super::shape::Shape;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::Result;

/// Lowers `best`, which holds `keep` copies of `cloud`, as far as a fixed effort can.
pub(super) fn improve(best: &mut Shape, cloud: &Cloud, keep: usize, tuning: &Tuning, meter: &mut Meter) -> Result<()> {
    let spare = cloud.weight() - keep;
    let size = tuning.sample_size.min(cloud.weight());
    let sample = cloud.sample(size, meter)?;
    let fair = (keep as u64 * size as u64).div_ceil(cloud.weight() as u64) as usize;
    let cautious = fair.saturating_sub(2 + 3 * (size - fair).min(fair).isqrt());
    for sample_keep in [fair, cautious] {
        let (seed, _) = solve(&sample, sample_keep.max(size / 16 + 1), Budget::Unlimited, tuning, meter)?;
        let near = nearest(cloud, &seed, keep, meter)?;
        best.lower_to(near.pared(keep, tuning, meter)?);
    }
    let mut slack = (spare / 2).min(keep / 4);
    while slack > 64 {
        let near = nearest(cloud, best, keep + slack, meter)?;
        best.lower_to(near.pared(keep, tuning, meter)?);
        slack /= 4;
    }
    Ok(())
}
