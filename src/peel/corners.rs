//! Chooses the corners of a ring that are worth testing every point against.
//!
//! Each corner costs every point one more test, and saves keeping those that its neighbours' chord would have cut off.
//! The *probes*, some points of the sample, show how many those are, wherever the input crowds. Each chain starts as one
//! chord. A chord that cuts off too many is split at its *apex*, the corner farthest beyond it, and then the two new
//! chords are judged.
//!
//! ```text
//!                apex
//!           o . . o . .            o  the ring's corners
//!        .   x   x    x  o         x  probes that the chord cuts off
//!      .  x    x    x   x  .
//!     o---------------------o
//!   first      chord       last
//! ```

use super::edge::{Shear, outwards};
use super::polygon::{FenceChains, push_corner};
use crate::base::memory;
use crate::error::Result;
use crate::geometry::{Point, Side};

/// Splits nest this deeply at most, which bounds the work on any ring.
const MAX_DEPTH: u32 = 10;

/// Corners of `ring`, enough that no chord cuts off more than `tolerated` of the `probes`, which get reordered.
pub(super) fn choose_corners(ring: &[Point], probes: &mut [[f64; 2]], tolerated: usize) -> Result<FenceChains> {
    // A ring goes out along its lower chain, and back along its upper. One on a line does not come back, and its upper
    // chain is then just its two ends.
    let outward = 1 + ring.windows(2).take_while(|edge| edge[0] <= edge[1]).count();
    let (mut lower, mut upper) = (memory::with_capacity(outward)?, memory::with_capacity(ring.len())?);
    ring[..outward].iter().for_each(|&corner| push_corner(&mut lower, Side::Lower, corner));
    let back = ring[..1].iter().chain(ring[outward - 1..].iter().rev());
    back.for_each(|&corner| push_corner(&mut upper, Side::Upper, corner));

    let mut chains = [memory::with_capacity(lower.len())?, memory::with_capacity(upper.len())?];
    for (side, corners) in [(Side::Lower, lower), (Side::Upper, upper)] {
        let mut chooser = CornerChooser { side, tolerated, chosen: &mut chains[side as usize] };
        chooser.chosen.push(corners[0]);
        if corners.len() > 1 {
            chooser.choose(&corners, probes, 0);
        }
    }
    Ok(chains)
}

struct CornerChooser<'a> {
    side: Side,
    tolerated: usize,
    /// The corners so far, from left to right. It has room for the whole chain.
    chosen: &'a mut Vec<Point>,
}

impl CornerChooser<'_> {
    /// Adds the last of `corners`, after those between its ends that are worth it. Returns how many of the `probes` it
    /// has claimed, by moving them to the front: those that the chord cuts off, if there was a corner to decide on.
    fn choose(&mut self, corners: &[Point], probes: &mut [[f64; 2]], depth: u32) -> usize {
        let (first, last) = (corners[0], corners[corners.len() - 1]);
        if corners.len() == 2 || depth == MAX_DEPTH {
            self.chosen.push(last);
            return 0;
        }
        // A point's height is how far it lies beyond the chord. Without the shear, the heights of a cloud that is
        // within rounding of a line would be noise.
        let shear = Shear::along(first, last).unwrap_or(Shear::IDENTITY);
        let (a, c) = (shear.apply(first), shear.apply(last));
        let (slope, sign) = ((c.y - a.y) / (c.x - a.x), outwards(self.side));
        let height = |point: Point| sign * (shear.apply(point).y - a.y - slope * (point.x - a.x));
        let mut cut_off = 0;
        for place in 0..probes.len() {
            // Swapping every probe saves a branch. One that is not cut off stays behind those that are.
            let [x, y] = probes[place];
            probes.swap(place, cut_off);
            cut_off += usize::from(height(Point { x, y }) > 0.0);
        }
        if cut_off <= self.tolerated {
            self.chosen.push(last);
            return cut_off;
        }
        let rises = |edge: &[Point]| height(edge[0]) < height(edge[1]);
        let apex = 1 + corners[1..corners.len() - 1].windows(2).take_while(|edge| rises(edge)).count();
        // A new chord can cut off only what this one does, and no probe within the ring is beyond both.
        let claimed = self.choose(&corners[..=apex], &mut probes[..cut_off], depth + 1);
        self.choose(&corners[apex..], &mut probes[claimed..cut_off], depth + 1);
        cut_off
    }
}
