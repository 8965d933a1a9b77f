//! Drops the inside of the first layer of an input that is too small for a sample to pay.
//!
//! A polygon is grown, as in quickhull. It starts from the leftmost and rightmost points. In each *round*, every edge
//! gains the point that lies farthest beyond it. The choice needs no precision, since any input point makes a sound
//! corner.
//!
//! ```text
//!          2 . . 1 .
//!        .           ` 2          0  the two ends
//!       0---------------0         1  the corners that the first round adds
//!         ` 2 .      . 2          2  those of the second
//!               ` 1 '
//! ```

use super::edge::outwards;
use super::fence::{Fence, MIN_BLOCK};
use super::outskirts::Outskirts;
use super::polygon::{FenceChains, Polygon, Precision, push_corner};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::{Point, Side};
use crate::input::block::Block;
use crate::input::source::{Source, scattered};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// The first rounds read the whole input. This many give up to eight corners, which hold most of a cloud...
const FIRST_ROUNDS: usize = 2;
/// ...so the outskirts start with room for one point in this many.
const POINTS_PER_KEPT: usize = 8;
/// A polygon with more corners than this grows no further. Each round costs twice the last for each point, so on a disc
/// that is crowded towards its rim, the rounds would cost more than the sorting that they save.
const MAX_CORNERS: usize = 24;
/// Nor does one that has no more points than this outside it for each corner, as on a disc of a thousand points.
const POINTS_PER_CORNER: usize = 3;
/// Nor does one whose last round left more than this share of the points. They crowd on the hull, and the next round would
/// seldom do better.
const STALLED_SHARE: f64 = 0.75;
/// In the meter's units, scoring a point in two directions is this much work.
const SCORING_WORK: u64 = 2;
/// Up to this many sets of four points are tried, in search of one that lies within the other three. In a scattered
/// cloud, about one set in three has one.
const MAX_TRIES: usize = 24;
/// A turn that is smaller than this, beside the products that make it, may be rounding. Points within rounding of a line
/// then count as on it, and go to a sample, whose sheared lines can hold them.
const FLAT: f64 = 1e-12;

/// The outskirts of a grown polygon. `None` if too little would go. The source has at least [`MIN_BLOCK`] points.
pub(super) fn discard<S: Source + ?Sized>(
    source: &S,
    boundary: bool,
    level: Level,
    meter: &mut Meter,
) -> Result<Option<Outskirts>> {
    if !has_inside(source) {
        return Ok(None);
    }
    let mut room = Vec::new();
    let block = source.block(0..source.len(), &mut room)?;
    let Some(mut grower) = Grower::new(block, boundary, level)? else { return Ok(None) };
    (0..FIRST_ROUNDS).try_for_each(|_| grower.grow(block, meter))?;
    let Some(fence) = grower.fence()? else { return Ok(None) };
    let mut kept = Outskirts::of(source, &fence, source.len() / POINTS_PER_KEPT, level, meter)?;
    grower.narrow(&mut kept, source.len(), meter)?;
    Ok(Some(kept))
}

/// Whether the input has an *inside*: one of a few points is seen to lie within the triangle of three others. Points on
/// a line or a convex curve have none, and a polygon would be grown for nothing.
fn has_inside<S: Source + ?Sized>(source: &S) -> bool {
    let mut points = scattered(source.len(), MAX_TRIES + 3).map(|index| source.point(index));
    let [mut a, mut b, mut c] = [(); 3].map(|()| points.next().unwrap_or_default());
    points.any(|d| {
        // Of the four triangles that four points make, an odd number turn left if one point is inside.
        let turns = turn(a, b, c) * turn(a, b, d) * turn(a, c, d) * turn(b, c, d);
        [a, b, c] = [b, c, d];
        turns < 0
    })
}

/// The sign of the turn from `a` through `b` to `c`: positive for a left turn, and 0 if it is not clear.
#[inline(always)]
fn turn(a: Point, b: Point, c: Point) -> i32 {
    let (left, right) = ((b.x - a.x) * (c.y - a.y), (b.y - a.y) * (c.x - a.x));
    let doubt = FLAT * left.abs();
    i32::from(left - right > doubt) - i32::from(right - left > doubt)
}

/// A polygon that is being grown.
struct Grower {
    chains: FenceChains,
    /// Whether a layer takes the points along its edges, as well as its corners.
    boundary: bool,
    level: Level,
}

impl Grower {
    /// Starts from the two ends of `block`. `None` if points that are not finite hide them.
    fn new(block: Block, boundary: bool, level: Level) -> Result<Option<Self>> {
        let [left, right] = farthest(block, [[-1.0, 0.0], [1.0, 0.0]], level);
        if !(left.is_finite() && right.is_finite() && left.x < right.x) {
            return Ok(None);
        }
        let mut chains = [memory::with_capacity(2)?, memory::with_capacity(2)?];
        chains.iter_mut().for_each(|chain| chain.extend([left, right]));
        Ok(Some(Self { chains, boundary, level }))
    }

    fn fence(&self) -> Result<Option<Fence>> {
        Ok(Polygon::new(&self.chains, self.boundary, Precision::Plain)?.map(Fence::Polygon))
    }

    /// Runs more rounds, on `kept` alone, while they pay. It is what the last fence left of `before` points.
    fn narrow(&mut self, kept: &mut Outskirts, mut before: usize, meter: &mut Meter) -> Result<()> {
        loop {
            let (corners, left) = (self.chains.iter().map(Vec::len).sum::<usize>(), kept.points.len());
            let stalled = left as f64 > STALLED_SHARE * before as f64;
            if stalled || corners > MAX_CORNERS || left <= MIN_BLOCK.max(POINTS_PER_CORNER * corners) {
                return Ok(());
            }
            self.grow(Block::Pairs(&kept.points), meter)?;
            let Some(fence) = self.fence()? else { return Ok(()) };
            kept.narrow_to(Outskirts::of(&kept.points[..], &fence, 0, self.level, meter)?);
            before = left;
        }
    }

    /// One round: gives each edge the point of `block` that is farthest beyond it. One pass serves an edge of each chain.
    fn grow(&mut self, block: Block, meter: &mut Meter) -> Result<()> {
        let edges = self.chains[0].len().max(self.chains[1].len()) - 1;
        let mut grown = [memory::with_capacity(2 * edges + 1)?, memory::with_capacity(2 * edges + 1)?];
        for edge in 0..edges {
            let found = farthest(block, Side::BOTH.map(|side| self.normal(side, edge)), self.level);
            for side in Side::BOTH {
                let ([a, c], b, chain) = (self.ends(side, edge), found[side as usize], &mut grown[side as usize]);
                push_corner(chain, side, a);
                // `push_corner` refuses a point to the left of `a`. One to the right of `c` would shut `c` out.
                if b.is_finite() && b.x <= c.x {
                    push_corner(chain, side, b);
                }
                push_corner(chain, side, c);
            }
            meter.spend(SCORING_WORK * block.len() as u64)?;
        }
        self.chains = grown;
        Ok(())
    }

    /// The corners at the ends of an edge. A chain that has run out of edges offers its last corner, as an edge of
    /// no length.
    fn ends(&self, side: Side, edge: usize) -> [Point; 2] {
        let chain = &self.chains[side as usize];
        [edge, edge + 1].map(|corner| chain[corner.min(chain.len() - 1)])
    }

    /// The direction in which an edge faces, of any length.
    fn normal(&self, side: Side, edge: usize) -> [f64; 2] {
        let [a, c] = self.ends(side, edge);
        let slope = if a.x < c.x { (c.y - a.y) / (c.x - a.x) } else { 0.0 };
        [-slope * outwards(side), outwards(side)]
    }
}

/// The points that go farthest in two directions, but for rounding. If some point is not finite, they may be any.
fn farthest(block: Block, directions: [[f64; 2]; 2], level: Level) -> [Point; 2] {
    dispatch!(level, simd => farthest_places(simd, block, directions)).map(|place| block.point(place))
}

/// The places in `block` of those points.
///
/// ```text
/// for (place, (x, y)) in block, and for each direction:
///     score = x * direction.x + y * direction.y
///     if score > best: (best, found) = (score, place)
/// ```
///
/// Each lane keeps a best of its own, and they are compared at the end.
#[inline(always)]
fn farthest_places<V: Simd>(simd: V, block: Block, directions: [[f64; 2]; 2]) -> [usize; 2] {
    // Each lane's best score, and the first place of the vector that gave it.
    let (mut best, mut found) = ([V::f64s::splat(simd, f64::MIN); 2], [V::u64s::splat(simd, 0); 2]);
    let mut next = 0;
    while next < block.len() {
        // The last vector ends where the block does. To see a point twice does no harm.
        let first = next.min(block.len() - V::f64s::LEN);
        let [(x, y)] = block.lanes(simd, first);
        for i in 0..2 {
            let score = x.mul_add(directions[i][0], y * directions[i][1]);
            found[i] = score.simd_gt(best[i]).select(V::u64s::splat(simd, first as u64), found[i]);
            best[i] = best[i].max(score);
        }
        next += V::f64s::LEN;
    }
    let mut places = [0; 2];
    for i in 0..2 {
        // If scores that are not numbers leave no lane equal to the greatest, the remainder picks the first.
        let lane = best[i].simd_eq(best[i].reduce_max()).to_bitmask().trailing_zeros() as usize % V::f64s::LEN;
        places[i] = found[i].as_slice()[lane] as usize + lane;
    }
    places
}
