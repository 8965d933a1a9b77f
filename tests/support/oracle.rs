//! Convex layers by brute force: gift wrapping, again and again, with another crate's exact predicate.

use super::Xy;
use arithmetica::Sign;
use std::cmp::Ordering;

/// `Greater` for a left turn.
pub fn turn(a: Xy, b: Xy, c: Xy) -> Ordering {
    match arithmetica::orient2d(a, b, c).expect("finite points") {
        Sign::Positive => Ordering::Greater,
        Sign::Negative => Ordering::Less,
        Sign::Zero => Ordering::Equal,
    }
}

fn is_between(a: Xy, point: Xy, b: Xy) -> bool {
    (a < point && point < b) || (b < point && point < a)
}

/// The ring of sorted, distinct points, as indices into them.
pub fn ring(points: &[Xy], boundary: bool) -> Vec<usize> {
    let (mut ring, mut from) = (Vec::new(), 0);
    loop {
        let wraps_further = |best: usize, other: usize| match turn(points[from], points[best], points[other]) {
            Ordering::Equal => is_between(points[from], points[best], points[other]),
            side => side.is_lt(),
        };
        let others = (0..points.len()).filter(|&other| other != from);
        let to = others.reduce(|best, other| if wraps_further(best, other) { other } else { best }).unwrap_or(0);
        ring.push(from);
        let on_edge = |&i: &usize| boundary && turn(points[from], points[to], points[i]).is_eq() && !ring.contains(&i);
        let mut edge: Vec<usize> = (from.min(to) + 1..from.max(to)).filter(on_edge).collect();
        if to < from {
            edge.reverse();
        }
        ring.extend(edge);
        if to == 0 {
            return ring;
        }
        from = to;
    }
}

/// Each layer's input indices, in ring order.
pub fn layers(points: &[Xy], boundary: bool, one_per_layer: bool) -> Vec<Vec<u32>> {
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by(|&a, &b| points[a as usize].partial_cmp(&points[b as usize]).unwrap());
    let mut left: Vec<&[u32]> = order.chunk_by(|&a, &b| points[a as usize] == points[b as usize]).collect();
    let mut layers = Vec::new();
    while !left.is_empty() {
        let distinct: Vec<Xy> = left.iter().map(|copies| points[copies[0] as usize]).collect();
        let mut layer = Vec::new();
        for at in ring(&distinct, boundary) {
            let (leaving, staying) = left[at].split_at(if one_per_layer { 1 } else { left[at].len() });
            layer.extend(leaving);
            left[at] = staying;
        }
        left.retain(|copies| !copies.is_empty());
        layers.push(layer);
    }
    layers
}

/// Whether `point` is in the closed hull of `others`: it is one of them, or is no corner when added to them.
pub fn hull_contains(others: &[Xy], point: Xy) -> bool {
    let mut all = [others, &[point]].concat();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all.dedup();
    others.contains(&point) || !ring(&all, false).iter().any(|&corner| all[corner] == point)
}
