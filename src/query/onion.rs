//! [`Onion`]: layers with their coordinates, as an index.

use super::half_plane::{self, HalfPlane};
use super::hull::Hull;
use super::nest::Nest;
use super::{depth_batch, measures, top_k};
use crate::base::memory;
use crate::base::meter::Meter;
use crate::error::Result;
use crate::geometry::Point;
use crate::input::resolution::Resolution;
use crate::input::source::{Snapped, Source};
use crate::layers::Layers;

/// Convex layers as an immutable index, which many threads may query at once.
///
/// With a [`resolution`](crate::Options::resolution), every answer is about the rounded points, and query points are
/// rounded in the same way. Arguments and answers stay in the caller's units.
///
/// ```
/// use convex_layers::{Onion, Options};
///
/// let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]];
/// let onion = Onion::new(&points, &Options::new())?;
/// assert_eq!((onion.depth([2.0, 2.0])?, onion.depth([9.0, 9.0])?), (1, 0));
/// assert_eq!(onion.median()?, [2.0, 1.0]);
/// // The two highest points, and those with x >= 3.
/// assert_eq!(onion.top_k(0.0, 1.0, 2)?, [3, 2]);
/// assert_eq!(onion.half_plane(1.0, 0.0, 3.0)?, [1]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Onion {
    pub(super) layers: Layers,
    pub(super) resolution: Resolution,
    /// Each ring's distinct points, in grid units.
    pub(super) vertices: Vec<Point>,
    /// Where each vertex's copies start in `layers.indices`, and then where the last ones end.
    first_copy: Vec<u32>,
    /// For each layer: where it starts in `vertices`, how many it has, and which of them is the largest.
    pub(super) spans: Vec<[u32; 3]>,
}

impl Onion {
    /// Adds the coordinates from `source` to its `layers`.
    pub(crate) fn index<S: Source + ?Sized>(
        source: &S,
        layers: Layers,
        resolution: Resolution,
        meter: &mut Meter,
    ) -> Result<Self> {
        let source = Snapped(source, resolution);
        let mut vertices: Vec<Point> = memory::with_capacity(layers.indices.len())?;
        let mut first_copy = memory::with_capacity(layers.indices.len() + 1)?;
        let mut spans = memory::with_capacity(layers.layer_count())?;
        for (ring, &offset) in layers.rings().zip(&layers.offsets) {
            let start = vertices.len();
            for (place, &index) in (offset..).zip(ring) {
                let point = source.point(index as usize);
                if vertices[start..].last() != Some(&point) {
                    vertices.push(point);
                    first_copy.push(place);
                }
                meter.spend_scalar(2)?;
            }
            let largest = vertices[start..].windows(2).take_while(|edge| edge[0] < edge[1]).count();
            spans.push([start, vertices.len() - start, largest].map(|number| number as u32));
        }
        first_copy.push(layers.indices.len() as u32);
        Ok(Self { layers, resolution, vertices, first_copy, spans })
    }

    /// The layers that this index is built on.
    pub fn layers(&self) -> &Layers {
        &self.layers
    }

    /// How many layers' closed hulls contain `point`: 0 outside them all. Takes O(log² n) time.
    ///
    /// If `max_layers` left points unpeeled, a point within the last hull gets [`UNPEELED`](crate::UNPEELED): its
    /// depth is at least the number of layers.
    ///
    /// # Errors
    /// [`NonFinite`](crate::Error::NonFinite) or [`StepTooSmall`](crate::Error::StepTooSmall), with index 0.
    pub fn depth(&self, point: [f64; 2]) -> Result<u32> {
        measures::depth(self, point)
    }

    /// The [`depth`](Self::depth) of each of `points`. A large batch is several times as fast as asking one by one.
    ///
    /// # Errors
    /// [`NonFinite`](crate::Error::NonFinite) or [`StepTooSmall`](crate::Error::StepTooSmall), with the index of the
    /// first such point; [`OutOfMemory`](crate::Error::OutOfMemory).
    pub fn depths(&self, points: &[[f64; 2]]) -> Result<Vec<u32>> {
        depth_batch::collect(self, points)
    }

    /// The area of a layer's hull, to within a few units in the last place. It is infinite only if it is too large
    /// for a double.
    ///
    /// # Errors
    /// [`NoSuchLayer`](crate::Error::NoSuchLayer), or [`Incomplete`](crate::Error::Incomplete) for a layer past
    /// `max_layers`.
    pub fn area(&self, layer: usize) -> Result<f64> {
        measures::area(self, layer)
    }

    /// The peeling median: the mean of the innermost layer's points, copies included.
    ///
    /// # Errors
    /// [`NoSuchLayer`](crate::Error::NoSuchLayer) without points; [`Incomplete`](crate::Error::Incomplete) if
    /// `max_layers` left points unpeeled.
    pub fn median(&self) -> Result<[f64; 2]> {
        measures::median(self)
    }

    /// The input indices of all points with `a * x + b * y >= c`, evaluated exactly, outermost layer first.
    /// Takes O(log n) time for each layer that meets the half-plane, and O(1) for each point.
    ///
    /// With a resolution, `a` and `b` are multiplied by the steps and rounded, which can move the line off a point
    /// that is on it as typed. [`left_of`](Self::left_of) does not have that flaw.
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) if a coefficient is not finite, or `a` and `b` are both 0;
    /// [`Incomplete`](crate::Error::Incomplete) if `max_layers` left points unpeeled and the half-plane meets the last
    /// layer.
    pub fn half_plane(&self, a: f64, b: f64, c: f64) -> Result<Vec<u32>> {
        half_plane::collect(self, HalfPlane::Inequality([a, b, c]))
    }

    /// As [`half_plane`](Self::half_plane), for the points on or to the left of the line from `from` to `to`.
    ///
    /// # Errors
    /// As there, and [`InvalidArgument`](crate::Error::InvalidArgument) if the two points are, or round to, the same.
    pub fn left_of(&self, from: [f64; 2], to: [f64; 2]) -> Result<Vec<u32>> {
        half_plane::collect(self, HalfPlane::LeftOf(from, to))
    }

    /// The input indices of the `k` points with the largest `a * x + b * y`, compared exactly, best first; all of
    /// them if there are fewer. Among equal scores, outer layers come first. Takes O(k log n) time.
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) if a weight is not finite, or both are 0;
    /// [`Incomplete`](crate::Error::Incomplete) if an unpeeled point might belong, which cannot be when
    /// `k <= max_layers`.
    pub fn top_k(&self, a: f64, b: f64, k: usize) -> Result<Vec<u32>> {
        top_k::top_k(self, [a, b], k)
    }

    /// The input indices of the points at one vertex of one layer.
    fn indices_at(&self, layer: usize, vertex: usize) -> &[u32] {
        let vertex = self.spans[layer][0] as usize + vertex;
        &self.layers.indices[self.first_copy[vertex] as usize..self.first_copy[vertex + 1] as usize]
    }
}

impl Nest for Onion {
    type Id = u32;
    type Vertices<'a> = &'a [Point];

    fn resolution(&self) -> Resolution {
        self.resolution
    }

    fn point_count(&self) -> usize {
        self.layers.point_count()
    }

    fn layer_count(&self) -> usize {
        self.spans.len()
    }

    fn is_complete(&self) -> bool {
        self.layers.is_complete()
    }

    #[inline(always)]
    fn hull(&self, layer: usize) -> Hull<&[Point]> {
        let [start, len, largest] = self.spans[layer];
        Hull { vertices: &self.vertices[start as usize..][..len as usize], largest: largest as usize }
    }

    fn copy_count(&self, layer: usize, vertex: usize) -> u32 {
        self.indices_at(layer, vertex).len() as u32
    }

    #[inline]
    fn copies(&self, layer: usize, vertex: usize) -> impl Iterator<Item = &[u32]> {
        std::iter::once(self.indices_at(layer, vertex))
    }
}
