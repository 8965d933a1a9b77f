//! The hull of a ring and some more vertices, from scratch.
//!
//! This is the fallback for the shapes that `stretch.rs` has no rule for, such as a ring that is left with one vertex.
//! It sorts all the vertices and scans them, so it is right for any shape, and slow for a long ring.

use super::cycle::{RingRef, Stretch};
use super::store::Vertex;
use crate::base::buffer::Buffer;
use crate::error::Result;
use crate::geometry::{Point, Rank, Side, way_back};

/// Scratch space.
#[derive(Clone, Default)]
pub(super) struct Rescan {
    /// By rank: the distinct vertices, each with its number on the ring if it is from there; and their points alone.
    sorted: Buffer<(Vertex, Option<u32>)>,
    points: Buffer<Point>,
    /// Room for the lower chain, and then for the upper. It never shrinks.
    chains: Buffer<Rank>,
    /// For each vertex of the ring.
    is_on_hull: Buffer<bool>,
}

impl Rescan {
    /// About how many vertices' worth of memory the largest rescan took.
    pub fn size(&self) -> usize {
        self.chains.len()
    }

    /// Replaces `vertices` by the ring that they and `ring` make. Returns the stretch of `ring` that is on it.
    pub fn hull(&mut self, vertices: &mut Buffer<Vertex>, ring: Option<RingRef>, boundary: bool) -> Result<Stretch> {
        let len = ring.map_or(0, RingRef::len);
        self.sorted.truncate(0);
        self.sorted.extend(vertices.iter().map(|&vertex| (vertex, None)))?;
        if let Some(ring) = ring {
            self.sorted.extend(ring.vertices.stretch(ring.whole()).zip((0..len as u32).map(Some)))?;
        }
        self.sort()?;

        let count = self.points.len();
        self.chains.extend(std::iter::repeat_n(0, (2 * self.sorted.len()).saturating_sub(self.chains.len())))?;
        let (lower, upper) = self.chains.split_at_mut(count);
        let lowers = Side::Lower.scan(&self.points, 0..count as Rank, boundary, lower, 0);
        let uppers = Side::Upper.scan(&self.points, 0..count as Rank, boundary, upper, 0);
        let back = way_back(&lower[..lowers], &upper[..uppers]);

        self.is_on_hull.truncate(0);
        self.is_on_hull.extend(std::iter::repeat_n(false, len))?;
        vertices.truncate(0);
        let mut kept = 0;
        for &rank in lower[..lowers].iter().chain(back.iter().rev()) {
            let (vertex, number) = self.sorted[rank as usize];
            vertices.push(vertex)?;
            if let Some(number) = number {
                self.is_on_hull[number as usize] = true;
                kept += 1;
            }
        }
        let first = (1..len).find(|&vertex| self.is_on_hull[vertex] && !self.is_on_hull[vertex - 1]).unwrap_or(0);
        debug_assert!((first..first + kept).all(|vertex| self.is_on_hull[vertex % len]));
        Ok(Stretch { first, len: kept })
    }

    /// Sorts the vertices, and keeps the one with the lowest slot among copies: with one copy a layer, that goes first.
    fn sort(&mut self) -> Result<()> {
        self.sorted.sort_unstable_by(|(p, _), (q, _)| {
            q.point.precedes(p.point).cmp(&p.point.precedes(q.point)).then(p.slot.cmp(&q.slot))
        });
        self.points.truncate(0);
        for unread in 0..self.sorted.len() {
            let entry = self.sorted[unread];
            if self.points.last() != Some(&entry.0.point) {
                self.sorted[self.points.len()] = entry;
                self.points.push(entry.0.point)?;
            }
        }
        Ok(())
    }
}
