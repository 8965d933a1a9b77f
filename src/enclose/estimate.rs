//! A small hull without a proof, for inputs that are beyond the search's budget.
//!
//! Paring decides corner by corner, so it fits the edge of a cloud well, but cannot see that a whole clump should go.
//! The least hull of a sample sees that, but is rough. So such a *seed* is grown until it holds enough points. Then
//! the best shape is *polished*: grown to hold some more, which a search with few points to spare takes away again.

use super::budget::Budget;
use super::cloud::Cloud;
use super::gauge::nearest;
use super::search::solve;
use super::shape::Shape;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::Result;

/// A seed holds at least one in this many of its sample. A smaller one would be mere chance.
const SMALLEST_SEED: usize = 12;
/// Polishing has up to this many rounds, and they share this part of a whole search's budget.
const ROUNDS: u64 = 4;
const BUDGET_PARTS: u64 = 3;
/// A round takes this many times fewer extra points than the one before...
const SLACK_RATIO: usize = 4;
/// ...until they are about as many as a search can afford.
const SEARCHED_SLACK: usize = 100;
/// Polishing ends with a round that leaves more than this share of the area.
const TOO_LITTLE_GAIN: f64 = 0.999;

/// Lowers `best`, which holds `keep` copies of `cloud`, as far as a fixed effort can.
pub(super) fn improve(best: &mut Shape, cloud: &Cloud, keep: usize, tuning: &Tuning, meter: &mut Meter) -> Result<()> {
    try_seeds(best, cloud, keep, tuning, meter)?;
    let budget = Budget::Left(tuning.search_budget / BUDGET_PARTS / ROUNDS);
    let mut slack = ((cloud.weight() - keep) / 2).min(keep / 4);
    for _ in 0..ROUNDS {
        let (polished, _) = solve(&nearest(cloud, best, keep + slack, meter)?, keep, budget, tuning, meter)?;
        let gains_little = polished.share_of(best) > TOO_LITTLE_GAIN;
        best.lower_to(polished);
        if gains_little {
            break;
        }
        slack = (slack / SLACK_RATIO).max(slack.min(SEARCHED_SLACK));
    }
    Ok(())
}

fn try_seeds(best: &mut Shape, cloud: &Cloud, keep: usize, tuning: &Tuning, meter: &mut Meter) -> Result<()> {
    let size = tuning.sample_size.min(cloud.weight());
    let sample = cloud.sample(size, meter)?;
    let fair = (keep as u64 * size as u64).div_ceil(cloud.weight() as u64) as usize;
    let seed = |held: usize, meter: &mut Meter| solve(&sample, held.clamp(1, size), Budget::Unlimited, tuning, meter);
    if fair < size / SMALLEST_SEED {
        // The sample can only say where to look more closely.
        let (region, _) = seed(size / SMALLEST_SEED, meter)?;
        let near = nearest(cloud, &region, cloud.weight() / SMALLEST_SEED, meter)?;
        if near.weight() <= cloud.weight() / 2 {
            return try_seeds(best, &near, keep, tuning, meter);
        }
    }
    // By chance, the sample may have more than its share of a clump, or less. This is three standard deviations or so.
    let chance = 2 + 3 * (fair * (size - fair) / size).isqrt();
    for held in [fair, fair.saturating_sub(chance), fair + chance / 3] {
        let (seed, _) = seed(held, meter)?;
        best.lower_to(nearest(cloud, &seed, keep, meter)?.pared(keep, tuning, meter)?);
    }
    Ok(())
}
