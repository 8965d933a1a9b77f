//! The least hull by brute force, and a check of everything else that an enclosure promises.

use super::exact::{big, cross, is_close};
use super::{Xy, oracle, paring};
use num_bigint::BigInt;

/// What a call gave.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub inside: Vec<bool>,
    pub corners: Vec<u32>,
    pub area: f64,
    pub is_least: bool,
}

fn distinct(points: &[Xy]) -> Vec<Xy> {
    let mut points = points.to_vec();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points.dedup();
    points
}

/// For each `keep`, twice the least area in units of 2^-2148. It tries every subset of the distinct points, so there
/// must be few.
pub fn least_areas(points: &[Xy]) -> Vec<BigInt> {
    let places = distinct(points);
    let copies: Vec<usize> = places.iter().map(|place| points.iter().filter(|&point| point == place).count()).collect();
    let terms: Vec<Vec<BigInt>> =
        places.iter().map(|&a| places.iter().map(|&b| cross([0.0; 2], a, [0.0; 2], b)).collect()).collect();
    let mut least = vec![None; points.len() + 1];
    for subset in 1..1_u32 << places.len() {
        let members: Vec<usize> = (0..places.len()).filter(|at| subset >> at & 1 == 1).collect();
        let ring = oracle::ring(&members.iter().map(|&at| places[at]).collect::<Vec<_>>(), false);
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let area: BigInt = edges.map(|(&from, &to)| &terms[members[from]][members[to]]).sum();
        for entry in &mut least[..=members.iter().map(|&at| copies[at]).sum()] {
            if entry.as_ref().is_none_or(|least| area < *least) {
                *entry = Some(area.clone());
            }
        }
    }
    least.into_iter().map(Option::unwrap_or_default).collect()
}

/// Panics unless `answer` is a hull of at least `keep` of `points`, described rightly. The points are in grid units,
/// and a grid step of 0 stands for 1. Returns twice its area, in units of 2^-2148.
pub fn check(points: &[Xy], keep: usize, grid: Xy, answer: &Answer) -> BigInt {
    let inside: Vec<Xy> = points.iter().zip(&answer.inside).filter(|(_, inside)| **inside).map(|(&p, _)| p).collect();
    assert!(answer.inside.len() == points.len() && inside.len() >= keep && inside.is_empty() == (keep == 0));
    let places = distinct(&inside);
    let ring: Vec<Xy> =
        if keep == 0 { Vec::new() } else { oracle::ring(&places, false).into_iter().map(|at| places[at]).collect() };
    let lowest_index = |corner: &Xy| points.iter().position(|point| point == corner).unwrap() as u32;
    assert_eq!(answer.corners, ring.iter().map(lowest_index).collect::<Vec<_>>());
    for (index, &point) in points.iter().enumerate() {
        assert!(answer.inside[index] || keep == 0 || !oracle::hull_contains(&ring, point), "{index} is inside");
    }
    let twice = paring::twice_area(&distinct(&ring));
    let [x_unit, y_unit] = grid.map(|step| big(if step == 0.0 { 1.0 } else { step }));
    assert!(is_close(answer.area, &(&twice * x_unit * y_unit), &(BigInt::from(2) << (3 * 1074))), "{}", answer.area);
    twice
}

/// Panics if an answer with `twice` this area claims to be the least, and is not.
pub fn check_claim(answer: &Answer, twice: &BigInt, least: &BigInt) {
    assert!(!answer.is_least || (twice - least) * 1_000_000_000_000_u64 <= *least, "it is not the least");
}

/// For each `keep`, twice the area that paring leaves, in units of 2^-2148.
pub fn pared_areas(points: &[Xy]) -> Vec<BigInt> {
    let after_each = paring::steps(points, points.len(), false).into_iter().map(|(_, twice)| twice);
    after_each.rev().chain([paring::twice_area(&distinct(points))]).collect()
}
