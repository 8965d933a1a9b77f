//! What a [`Dynamic`] answers. No question changes it, so many threads may ask at once.

use super::cycle::{Cycle, RingRef};
use super::set::Dynamic;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::{Error, Result};
use crate::input::resolution::Resolution;
use crate::layers::{Trim, TrimRule, trim_by};
use crate::query::{HalfPlane, Nest, Onion, depth_batch, half_plane, measures, top_k};

impl Dynamic {
    /// The number of live points.
    pub fn point_count(&self) -> usize {
        self.table.live_count
    }

    /// The number of layers.
    pub fn layer_count(&self) -> usize {
        self.rings.count()
    }

    /// The layer of a live point. Layer 0 is the outermost.
    ///
    /// # Errors
    /// [`NoSuchPoint`](Error::NoSuchPoint), with index 0.
    pub fn layer_of(&self, id: u64) -> Result<u32> {
        self.table.find(id).map(|slot| self.rings.layer_of(slot)).ok_or(Error::NoSuchPoint { index: 0 })
    }

    /// A layer's ids, in the order of [`Layers::ring`](crate::Layers::ring).
    ///
    /// # Errors
    /// [`NoSuchLayer`](Error::NoSuchLayer) or [`OutOfMemory`](Error::OutOfMemory).
    pub fn ring(&self, layer: usize) -> Result<Vec<u64>> {
        let mut ring = memory::with_capacity(self.ring_len(layer)?)?;
        self.visit_ring(layer, |ids| {
            ring.extend_from_slice(ids);
            Ok(())
        })?;
        Ok(ring)
    }

    /// How many layers' closed hulls contain `point`, as [`Onion::depth`].
    ///
    /// # Errors
    /// [`NonFinite`](Error::NonFinite) or [`StepTooSmall`](Error::StepTooSmall), with index 0.
    pub fn depth(&self, point: [f64; 2]) -> Result<u32> {
        measures::depth(self, point)
    }

    /// The [`depth`](Self::depth) of each of `points`. A large batch is several times as fast as asking one by one.
    ///
    /// # Errors
    /// [`NonFinite`](Error::NonFinite) or [`StepTooSmall`](Error::StepTooSmall), with the index of the
    /// first such point; [`OutOfMemory`](Error::OutOfMemory).
    pub fn depths(&self, points: &[[f64; 2]]) -> Result<Vec<u32>> {
        depth_batch::collect(self, points)
    }

    /// The area of a layer's hull, as [`Onion::area`].
    ///
    /// # Errors
    /// [`NoSuchLayer`](Error::NoSuchLayer).
    pub fn area(&self, layer: usize) -> Result<f64> {
        measures::area(self, layer)
    }

    /// The peeling median, as [`Onion::median`].
    ///
    /// # Errors
    /// [`NoSuchLayer`](Error::NoSuchLayer) without points.
    pub fn median(&self) -> Result<[f64; 2]> {
        measures::median(self)
    }

    /// Finds the layer that holds a given share of the points, as [`Layers::trim`](crate::Layers::trim).
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) unless `share` is in [0, 1]; [`NoSuchLayer`](Error::NoSuchLayer) if
    /// no layer obeys `rule`.
    pub fn trim(&self, share: f64, rule: TrimRule) -> Result<Trim> {
        trim_by(self.layer_count(), |layer| self.rings.points_outside(layer), self.point_count(), share, rule)
    }

    /// The ids of all points with `a * x + b * y >= c`, as [`Onion::half_plane`].
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) if a coefficient is not finite, or `a` and `b` are both 0.
    pub fn half_plane(&self, a: f64, b: f64, c: f64) -> Result<Vec<u64>> {
        half_plane::collect(self, HalfPlane::Inequality([a, b, c]))
    }

    /// The ids of all points on or to the left of the line from `from` to `to`, as [`Onion::left_of`].
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) if a coordinate is not finite, or the two points are, or round to,
    /// the same.
    pub fn left_of(&self, from: [f64; 2], to: [f64; 2]) -> Result<Vec<u64>> {
        half_plane::collect(self, HalfPlane::LeftOf(from, to))
    }

    /// The ids of the `k` points with the largest `a * x + b * y`, as [`Onion::top_k`].
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) if a weight is not finite, or both are 0.
    pub fn top_k(&self, a: f64, b: f64, k: usize) -> Result<Vec<u64>> {
        top_k::top_k(self, [a, b], k)
    }

    /// The live points' ids, in increasing order, and their coordinates as they were given.
    ///
    /// # Errors
    /// [`OutOfMemory`](Error::OutOfMemory).
    pub fn points(&self) -> Result<(Vec<u64>, Vec<[f64; 2]>)> {
        let mut lists = (memory::with_capacity(self.point_count())?, memory::with_capacity(self.point_count())?);
        lists.extend(self.live_points());
        Ok(lists)
    }

    /// A copy that does not change, made without peeling. Index `i` of the onion is the point with id `ids[i]`.
    ///
    /// # Errors
    /// [`OutOfMemory`](Error::OutOfMemory).
    pub fn to_onion(&self) -> Result<(Onion, Vec<u64>)> {
        let mut meter = Meter::new(None, self.point_count(), self.options.tuning.report_interval);
        let (ids, points) = self.points()?;
        let layers = self.rings.to_layers(&self.table, &mut meter)?;
        Ok((Onion::index(&points[..], layers, self.resolution, &mut meter)?, ids))
    }

    /// What [`points`](Self::points) lists, without allocating.
    pub(crate) fn live_points(&self) -> impl Iterator<Item = (u64, [f64; 2])> {
        let table = &self.table;
        (0..table.len()).filter(|&slot| table.is_live[slot]).map(|slot| (table.ids[slot], table.points[slot]))
    }

    /// The length of a [`ring`](Self::ring).
    pub(crate) fn ring_len(&self, layer: usize) -> Result<usize> {
        self.checked_hull(layer).map(|_| self.rings.size(layer))
    }

    /// Hands `visit` the ids of a [`ring`](Self::ring), a few at a time.
    pub(crate) fn visit_ring(&self, layer: usize, visit: impl FnMut(&[u64]) -> Result<()>) -> Result<()> {
        (0..self.checked_hull(layer)?.len()).flat_map(|vertex| self.copies(layer, vertex)).try_for_each(visit)
    }
}

impl Nest for Dynamic {
    type Id = u64;
    type Vertices<'a> = Cycle<'a>;

    fn resolution(&self) -> Resolution {
        self.resolution
    }

    fn point_count(&self) -> usize {
        self.table.live_count
    }

    fn layer_count(&self) -> usize {
        self.rings.count()
    }

    fn is_complete(&self) -> bool {
        true
    }

    #[inline(always)]
    fn hull(&self, layer: usize) -> RingRef<'_> {
        self.rings.ring(layer)
    }

    fn copy_count(&self, layer: usize, vertex: usize) -> u32 {
        self.hull(layer).vertices.get(vertex).copies
    }

    #[inline]
    fn copies(&self, layer: usize, vertex: usize) -> impl Iterator<Item = &[u64]> {
        let slots = self.rings.slots_at(*self.hull(layer).vertices.get(vertex), &self.table);
        slots.map(|slot| std::slice::from_ref(&self.table.ids[slot as usize]))
    }
}
