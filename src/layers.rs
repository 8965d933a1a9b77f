//! The result of peeling, and trimming by it.

use crate::base::buffer::Buffer;
use crate::error::{Error, Result};
use std::iter::FusedIterator;
use std::slice::Windows;

/// The layer of a point that lies deeper than [`Options::max_layers`](crate::Options::max_layers).
pub const UNPEELED: u32 = u32::MAX;

/// The most points that one call takes.
pub const MAX_POINTS: usize = u32::MAX as usize - 1;

/// The convex layers of a set of points. Layer 0 is the outermost.
///
/// ```
/// let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]];
/// let layers = convex_layers::compute(&points)?;
/// assert_eq!(layers.layer_of(), [0, 0, 1, 0]);
/// for (layer, ring) in (0..).zip(&layers) {
///     assert!(ring.iter().all(|&index| layers.layer_of()[index as usize] == layer));
/// }
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layers {
    pub(crate) layer_of: Buffer<u32>,
    pub(crate) offsets: Vec<u32>,
    pub(crate) indices: Buffer<u32>,
}

/// Which way [`Layers::trim`] goes when no layer holds exactly the share asked for.
///
/// ```
/// use convex_layers::{TrimRule, compute};
///
/// // Layer 0 holds all the points, and layer 1 a quarter of them.
/// let layers = compute(&[[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]])?;
/// assert_eq!(layers.trim(0.5, TrimRule::AtLeast)?.layer, 0);
/// assert_eq!(layers.trim(0.5, TrimRule::AtMost)?.layer, 1);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrimRule {
    /// The innermost layer that holds at least the share.
    AtLeast,
    /// The outermost layer that holds at most the share.
    AtMost,
}

/// The layer that [`Layers::trim`] chose.
///
/// ```
/// use convex_layers::{TrimRule, compute};
///
/// let layers = compute(&[[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]])?;
/// let trim = layers.trim(0.2, TrimRule::AtLeast)?;
/// assert_eq!((trim.share, layers.ring(trim.layer)), (0.25, Some(&[2][..])));
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trim {
    /// The layer's number.
    pub layer: usize,
    /// The share of all points that are on this layer or deeper.
    pub share: f64,
}

impl Layers {
    /// The number of input points.
    pub fn point_count(&self) -> usize {
        self.layer_of.len()
    }

    /// The number of layers peeled.
    pub fn layer_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Each input point's layer, or [`UNPEELED`].
    pub fn layer_of(&self) -> &[u32] {
        &self.layer_of
    }

    /// Where each ring starts in [`indices`](Self::indices), and then where the last one ends.
    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    /// All rings, end to end.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// A layer's input indices, counter-clockwise from its smallest (x, y). Copies are adjacent, by increasing
    /// index. A layer that lies on one line is listed once, by increasing (x, y).
    pub fn ring(&self, layer: usize) -> Option<&[u32]> {
        (layer < self.layer_count()).then(|| between(&self.indices, &self.offsets[layer..]))
    }

    /// Every [`ring`](Self::ring), outermost first. `for ring in &layers` does the same.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = &[u32]> + DoubleEndedIterator {
        self.into_iter()
    }

    /// Finds the layer that holds a given share of the points. A layer holds its own points and all deeper ones.
    ///
    /// # Errors
    /// [`InvalidArgument`](Error::InvalidArgument) unless `share` is in [0, 1]; [`NoSuchLayer`](Error::NoSuchLayer) if
    /// no layer obeys `rule`; [`Incomplete`](Error::Incomplete) if the answer is past `max_layers`.
    pub fn trim(&self, share: f64, rule: TrimRule) -> Result<Trim> {
        trim(&self.offsets, self.point_count(), share, rule)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.indices.len() == self.point_count()
    }
}

impl<'a> IntoIterator for &'a Layers {
    type Item = &'a [u32];
    type IntoIter = RingIter<'a>;

    fn into_iter(self) -> RingIter<'a> {
        RingIter { indices: &self.indices, bounds: self.offsets.windows(2) }
    }
}

/// The [rings](Layers::ring) of some [`Layers`], outermost first.
///
/// ```
/// let layers = convex_layers::compute(&[[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 4.0]])?;
/// let mut sizes = Vec::new();
/// for ring in &layers {
///     sizes.push(ring.len());
/// }
/// assert_eq!(sizes, [3, 1]);
/// # Ok::<(), convex_layers::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct RingIter<'a> {
    indices: &'a [u32],
    bounds: Windows<'a, u32>,
}

impl<'a> Iterator for RingIter<'a> {
    type Item = &'a [u32];

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.bounds.next().map(|bounds| between(self.indices, bounds))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.bounds.size_hint()
    }
}

impl DoubleEndedIterator for RingIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.bounds.next_back().map(|bounds| between(self.indices, bounds))
    }
}

impl ExactSizeIterator for RingIter<'_> {}

impl FusedIterator for RingIter<'_> {}

/// The ring that lies between the first two of some offsets.
#[inline]
fn between<'a>(indices: &'a [u32], offsets: &[u32]) -> &'a [u32] {
    &indices[offsets[0] as usize..offsets[1] as usize]
}

/// [`Layers::trim`], from the two facts that it needs.
pub(crate) fn trim(offsets: &[u32], point_count: usize, share: f64, rule: TrimRule) -> Result<Trim> {
    let start = |layer: usize| offsets.get(layer).map_or(point_count, |&offset| offset as usize);
    trim_by(offsets.len().saturating_sub(1), start, point_count, share, rule)
}

/// The same, where `start(layer)` counts the points outside a layer, for layers up to and including `peeled_layers`.
pub(crate) fn trim_by(
    peeled_layers: usize,
    start: impl Fn(usize) -> usize,
    point_count: usize,
    share: f64,
    rule: TrimRule,
) -> Result<Trim> {
    if !(0.0..=1.0).contains(&share) {
        return Err(Error::InvalidArgument);
    }
    // The rounded quotient is what is compared, so that 1 point in 10 is a share of 0.1 as typed.
    let held = |layer: usize| (point_count - start(layer)) as f64 / point_count as f64;
    let holds_enough = |layer: usize| match rule {
        TrimRule::AtLeast => held(layer) >= share,
        TrimRule::AtMost => held(layer) > share,
    };
    // Unpeeled points begin one more layer, of which only the share is known.
    let complete = start(peeled_layers) == point_count;
    let (mut first_short, mut end) = (0, peeled_layers + usize::from(!complete));
    while first_short < end {
        let middle = first_short + (end - first_short) / 2;
        if holds_enough(middle) {
            first_short = middle + 1;
        } else {
            end = middle;
        }
    }
    let layer = match rule {
        TrimRule::AtLeast => first_short.checked_sub(1),
        TrimRule::AtMost => Some(first_short),
    };
    match layer {
        Some(layer) if layer < peeled_layers => Ok(Trim { layer, share: held(layer) }),
        _ if complete => Err(Error::NoSuchLayer),
        _ => Err(Error::Incomplete),
    }
}
