//! Paring by brute force: at each step, the hull is found afresh without each of its corners.

use super::exact::{big, cross, is_close};
use super::{Xy, oracle};
use num_bigint::BigInt;

/// A point that is taken, and twice the area that this leaves, in units of 2^-2148.
pub type Step = (u32, BigInt);

/// The corners of the hull of sorted, distinct points, by two monotone scans.
fn corners(points: &[Xy]) -> Vec<Xy> {
    let chain = |points: &mut dyn Iterator<Item = &Xy>| {
        let mut chain: Vec<Xy> = Vec::new();
        for &point in points {
            while let [.., a, b] = chain[..]
                && oracle::turn(a, b, point).is_le()
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.truncate(chain.len().saturating_sub(1).max(1));
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// Twice the area of the hull of sorted, distinct points, in units of 2^-2148.
pub fn twice_area(points: &[Xy]) -> BigInt {
    let ring = corners(points);
    ring.windows(2).map(|edge| cross(ring[0], edge[0], ring[0], edge[1])).sum()
}

/// The first `count` steps, or all if there are fewer points.
pub fn steps(points: &[Xy], count: usize, singly: bool) -> Vec<Step> {
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by(|&a, &b| points[a as usize].partial_cmp(&points[b as usize]).unwrap());
    let mut left: Vec<&[u32]> = order.chunk_by(|&a, &b| points[a as usize] == points[b as usize]).collect();
    let mut steps = Vec::new();
    while !left.is_empty() && steps.len() < count {
        let distinct: Vec<Xy> = left.iter().map(|copies| points[copies[0] as usize]).collect();
        let before = twice_area(&distinct);
        let outcome = |corner: Xy| {
            let at = distinct.iter().position(|&point| point == corner).unwrap();
            let stays = singly && left[at].len() > 1;
            let after =
                if stays { before.clone() } else { twice_area(&[&distinct[..at], &distinct[at + 1..]].concat()) };
            (after, left[at][0], at)
        };
        let (after, _, at) = corners(&distinct).into_iter().map(outcome).min().unwrap();
        let (leaving, staying) = left[at].split_at(if singly { 1 } else { left[at].len() });
        steps.extend(leaving.iter().map(|&index| (index, before.clone())));
        steps.last_mut().unwrap().1 = after;
        left[at] = staying;
        left.retain(|copies| !copies.is_empty());
    }
    steps.truncate(count);
    steps
}

/// Panics unless `order` and `areas` are right for `points`, which are in grid units. A grid step of 0 stands for 1.
pub fn check(points: &[Xy], count: usize, singly: bool, grid: Xy, order: &[u32], areas: &[f64]) {
    let steps = steps(points, count, singly);
    assert_eq!(order, steps.iter().map(|step| step.0).collect::<Vec<_>>());
    assert_eq!(areas.len(), steps.len());
    let [x_unit, y_unit] = grid.map(|step| big(if step == 0.0 { 1.0 } else { step }));
    let (cell, scale) = (x_unit * y_unit, BigInt::from(2) << (3 * 1074));
    for (at, ((_, twice), &area)) in steps.iter().zip(areas).enumerate() {
        assert!(is_close(area, &(twice * &cell), &scale), "area {at} is {area:e}");
    }
}
