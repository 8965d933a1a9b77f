//! A shape that holds only points of the interior, and the test of a block of points against it.
//!
//! A fence lies within the hull of some input points, and holds nothing that would be on that hull's layer. A *block*
//! is a run of consecutive points of a source.

use super::ellipse::Ellipse;
use super::polygon::Polygon;
use crate::base::rank_set::set_bits;
use crate::input::block::Block;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// A *group* of this many vectors is tested together, so that they share one reading of each line.
const GROUP_VECTORS: usize = 4;
/// A block must have this many points to be tested: a group of the widest vectors, which have 8 lanes.
pub(super) const MIN_BLOCK: usize = GROUP_VECTORS * 8;
/// It may have this many, which stay in the first-level cache until those outside have been copied.
pub(super) const MAX_BLOCK: usize = 1024;

/// A point's place in its block. It is narrower than an index, so that neither can be passed for the other.
pub(super) type BlockPlace = u16;
/// Room for the places of all of a block's points.
pub(super) const BLANK_PLACES: [BlockPlace; MAX_BLOCK] = [0; MAX_BLOCK];

pub(super) enum Fence {
    Polygon(Polygon),
    Ellipse(Ellipse),
}

impl Fence {
    /// The time to test a point, in that of testing it against one line.
    pub fn cost(&self) -> usize {
        match self {
            Self::Polygon(polygon) => polygon.cost(),
            Self::Ellipse(_) => Ellipse::COST,
        }
    }

    /// The places in `block` of the points that the fence does not hold. It holds none that is not finite.
    ///
    /// ```text
    /// for place in 0..block.len():
    ///     if not holds(block[place]): places.push(place)
    /// ```
    ///
    /// All the answers are first gathered as bits, so that no mispredicted branch interrupts the tests.
    pub fn outside<'a>(&self, block: Block, level: Level, places: &'a mut [BlockPlace; MAX_BLOCK]) -> &'a [BlockPlace] {
        let mut count = 0;
        dispatch!(level, simd => {
            let mut words = [0; MAX_BLOCK / 64];
            let words = &mut words[..block.len().div_ceil(64)];
            for (word, bits) in words.iter_mut().enumerate() {
                *bits = self.outside_word(simd, block, 64 * word);
            }
            for (word, &bits) in words.iter().enumerate() {
                for bit in set_bits(bits) {
                    places[count] = (64 * word + bit as usize) as BlockPlace;
                    count += 1;
                }
            }
        });
        &places[..count]
    }

    /// A bit for each of the 64 points from the place `first` on, set unless the fence holds it or the block has ended.
    #[inline(always)]
    fn outside_word<V: Simd>(&self, simd: V, block: Block, first: usize) -> u64 {
        let (count, group_len) = ((block.len() - first).min(64), GROUP_VECTORS * V::f64s::LEN);
        let (mut held, mut done) = (0, 0);
        while done < count {
            // The last group ends where the block does, so it may start with points that have been tested already.
            let start = (first + done).min(block.len() - group_len);
            let repeated = first + done - start;
            held |= self.held_in_group(simd, block, start) >> repeated << done;
            done += group_len;
        }
        !held & (u64::MAX >> (64 - count))
    }

    /// A bit for each point in the group of vectors from the place `first` on, set if the fence holds it.
    #[inline(always)]
    fn held_in_group<V: Simd>(&self, simd: V, block: Block, first: usize) -> u64 {
        let points = block.lanes::<V, GROUP_VECTORS>(simd, first);
        let masks = match self {
            Self::Polygon(polygon) => polygon.holds(simd, &points),
            Self::Ellipse(ellipse) => ellipse.holds(simd, &points),
        };
        let mut held = 0;
        for (vector, mask) in masks.into_iter().enumerate() {
            held |= mask.to_bitmask() << (vector * V::f64s::LEN);
        }
        held
    }
}
