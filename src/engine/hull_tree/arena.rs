//! The vertices of all of one tree's chains. Few points are on a chain at a time, so together they stay in the cache.

use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::error::Result;
use crate::geometry::{Point, Rank};
use std::ops::{Index, IndexMut, Range};

/// Names a vertex in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Handle(u32);

/// The sentinel before every chain: a point infinitely far down, on the left.
pub(super) const START: Handle = Handle(0);
/// The sentinel after every chain: the same on the right.
pub(super) const END: Handle = Handle(1);

/// A point on a chain. The sentinels are shared, so their links mean nothing.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct ChainPoint {
    pub point: Point,
    /// The point's rank plus 1, which leaves the least value for `START` and the greatest for `END`.
    order: u32,
    pub previous: Handle,
    pub next: Handle,
}

/// Consecutive points of a chain, both ends included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subchain {
    pub first: Handle,
    pub last: Handle,
}

pub(super) struct Arena {
    vertices: Buffer<ChainPoint>,
    /// Unused vertices, linked by `next`.
    free: Handle,
}

impl Arena {
    pub fn new(capacity: usize) -> Result<Self> {
        let mut vertices = Buffer::with_capacity(capacity + 2)?;
        let point = Point { x: 0.0, y: f64::NEG_INFINITY };
        let sentinels = [0, u32::MAX].map(|order| ChainPoint { point, order, previous: START, next: END });
        vertices.extend(sentinels.into_iter())?;
        Ok(Self { vertices, free: END })
    }

    #[inline]
    pub fn add(&mut self, point: Point, rank: Rank) -> Result<Handle> {
        let (vertex, id) = (ChainPoint { point, order: rank + 1, previous: START, next: END }, self.free);
        if id == END {
            self.vertices.push(vertex)?;
            return Ok(Handle((self.vertices.len() - 1) as u32));
        }
        self.free = std::mem::replace(&mut self[id], vertex).next;
        Ok(id)
    }

    /// Frees the linked vertices from `first` to `last`.
    pub fn remove(&mut self, first: Handle, last: Handle) {
        self[last].next = std::mem::replace(&mut self.free, first);
    }

    /// The rank of a vertex that is not a sentinel.
    #[inline(always)]
    pub fn rank(&self, vertex: Handle) -> Rank {
        self[vertex].order - 1
    }

    #[inline(always)]
    pub fn is_before(&self, a: Handle, b: Handle) -> bool {
        self[a].order < self[b].order
    }

    /// The ranks strictly between two vertices. If `right` is `END`, they go on past the last point.
    #[inline(always)]
    pub fn ranks_between(&self, left: Handle, right: Handle) -> Range<Rank> {
        self[left].order..self[right].order - 1
    }

    #[inline(always)]
    pub fn prefetch(&self, id: Handle) {
        memory::prefetch(&self.vertices, id.0 as usize);
    }
}

impl Index<Handle> for Arena {
    type Output = ChainPoint;

    #[inline(always)]
    fn index(&self, id: Handle) -> &ChainPoint {
        &self.vertices[id.0 as usize]
    }
}

impl IndexMut<Handle> for Arena {
    #[inline(always)]
    fn index_mut(&mut self, id: Handle) -> &mut ChainPoint {
        &mut self.vertices[id.0 as usize]
    }
}
