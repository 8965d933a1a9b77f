//! What the engines' tests share.

use crate::base::tuning::Tuning;
use crate::geometry::{Point, Rank, Side};
use crate::support::{awkward, oracle::turn, rng::Rng};
use crate::{Collinear, Options};

/// Up to 150 awkward points, sorted and distinct, with either collinear rule and lowered thresholds.
pub fn sorted_case(rng: &mut Rng) -> (Vec<Point>, Options<'static>) {
    let mut points: Vec<Point> =
        awkward::points(rng.below(150), rng).into_iter().map(|[x, y]| Point { x, y }).collect();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points.dedup();
    let options = Options { tuning: Tuning::lowered(rng.bits()), ..Options::new() };
    (points, options.collinear(rng.pick(&[Collinear::Vertices, Collinear::Boundary])))
}

/// One chain of the points with these increasing `ranks`, in the oracle's arithmetic.
pub fn chain_by_oracle(ranks: &[Rank], point: impl Fn(Rank) -> Point, side: Side, boundary: bool) -> Vec<Rank> {
    let at = |rank| [point(rank).x, point(rank).y];
    let hides = |a, b, c| {
        let turn = if side == Side::Upper { turn(at(a), at(b), at(c)) } else { turn(at(a), at(c), at(b)) };
        turn.is_gt() || turn.is_eq() && !boundary
    };
    let mut chain: Vec<Rank> = Vec::new();
    for &rank in ranks {
        while matches!(chain[..], [.., a, b] if hides(a, b, rank)) {
            chain.pop();
        }
        chain.push(rank);
    }
    chain
}
