//! The rings: each a cycle of vertices, in which one stretch can be replaced by another.
//!
//! Beside the vertices, this keeps what queries need at once: where each ring's ends are, how many points it has, and
//! the layer of each point. It knows no geometry but the order of points, and trusts its caller to keep rings convex.

use super::copies::Copies;
use super::cycle::{Cycle, RingRef, Stretch, wrap};
use super::slots::{Slot, pack, packed_slots, refit, room_for};
use super::store::{Row, Span, Store, Vertex, capacity_for};
use super::table::Table;
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::Result;
use crate::geometry::Point;
use crate::input::source::Source;
use crate::layers::Layers;
use crate::query::hull::Hull;

/// The sizes of this many consecutive rings have a total of their own, so that sums of sizes are quick.
const GROUP: usize = 256;
/// Loading asks memory for a point this many points early, which is about as long as it takes to come.
const LOOK_AHEAD: usize = 24;
/// What the meter is charged for copying a point into or out of the rings, and for starting a ring.
const COPY_WORK: usize = 2;
const HEADER_WORK: usize = 4;
/// Rings may waste one part in this many before they are compacted, so that doing so costs a constant for each cell...
const WASTE_PARTS: usize = 4;
/// ...and this many cells more, so that a small set is not compacted at every update.
const LEAST_WASTE: usize = 64;

/// A ring is stored counter-clockwise from any vertex. These are the places of its ends in (x, y) order.
#[derive(Clone, Copy, Default)]
struct Header {
    span: Span,
    smallest: u32,
    largest: u32,
}

/// Every ring of a set, outermost first.
#[derive(Clone, Default)]
pub(super) struct Rings {
    store: Store,
    /// How many cells of the store may be used before it is due to be compacted.
    limit: usize,
    /// Those from `count` on are empty, and keep their room.
    headers: Buffer<Header>,
    count: usize,
    /// The number of points on each ring, copies included, and the totals of groups of rings.
    sizes: Buffer<u32>,
    group_sizes: Buffer<u32>,
    vertex_count: usize,
    /// The layer of each slot that is an anchor.
    layer_of: Buffer<u32>,
    pub copies: Copies,
}

impl Rings {
    pub fn new(tuning: &Tuning) -> Self {
        Self { store: Store::new(tuning.plain_ring), ..Self::default() }
    }

    /// Rings of the same kind that hold `layers`, whose indices are slots. `points` are in grid units.
    pub fn successor(
        &self,
        layers: &Layers,
        points: &impl Source,
        prefetch: impl Fn(usize),
        meter: &mut Meter,
    ) -> Result<Self> {
        let (layer_count, slots) = (layers.layer_count(), layers.indices());
        let mut rings = Self {
            store: self.store.successor(room_for(limit_for(slots.len(), layer_count)))?,
            headers: Buffer::with_capacity(room_for(layer_count))?,
            count: layer_count,
            sizes: Buffer::with_capacity(room_for(layer_count))?,
            layer_of: Buffer::with_capacity(room_for(slots.len()))?,
            ..Self::default()
        };
        rings.layer_of.extend(layers.layer_of().iter().copied())?;
        let prefetch_after = |offset: usize| prefetch(slots.get(offset + LOOK_AHEAD).map_or(0, |&slot| slot as usize));
        for bounds in layers.offsets().windows(2) {
            let (start, end) = (bounds[0] as usize, bounds[1] as usize);
            let (first_cell, mut largest) = (rings.store.used(), 0);
            prefetch_after(start);
            let mut vertex = Vertex { point: points.point(slots[start] as usize), slot: slots[start], copies: 1 };
            for (offset, &slot) in (start + 1..).zip(&slots[start + 1..end]) {
                prefetch_after(offset);
                let point = points.point(slot as usize);
                if point == vertex.point {
                    rings.copies.join(vertex.slot, slot)?;
                    vertex.copies += 1;
                } else {
                    rings.store.push(vertex)?;
                    largest += u32::from(vertex.point.precedes(point));
                    vertex = Vertex { point, slot, copies: 1 };
                }
                meter.spend_scalar(COPY_WORK)?;
            }
            rings.store.push(vertex)?;
            let len = rings.store.used() - first_cell;
            rings.headers.push(Header { span: rings.store.close(first_cell, len)?, smallest: 0, largest })?;
            rings.sizes.push((end - start) as u32)?;
            rings.vertex_count += len;
            meter.spend_scalar(HEADER_WORK)?;
        }
        rings.group_sizes.extend(rings.sizes.chunks(GROUP).map(|group| group.iter().sum()))?;
        rings.limit = limit_for(rings.vertex_count, layer_count);
        Ok(rings)
    }

    /// The layers of the points as they would be numbered in a packed `table`.
    pub fn to_layers(&self, table: &Table, meter: &mut Meter) -> Result<Layers> {
        let index_of = packed_slots(&table.is_live)?;
        let mut layer_of = Buffer::with_capacity(table.live_count)?;
        for slot in 0..table.len() {
            if table.is_live[slot] {
                layer_of.push(self.layer_of(slot as Slot))?;
            }
            meter.spend_scalar(1)?;
        }
        let (mut indices, mut offsets) =
            (Buffer::with_capacity(table.live_count)?, memory::with_capacity(self.count + 1)?);
        offsets.push(0);
        for ring in (0..self.count).map(|layer| self.ring(layer)) {
            for vertex in ring.vertices.stretch(ring.whole()) {
                for slot in self.slots_at(vertex, table) {
                    indices.push(index_of[slot as usize])?;
                    meter.spend_scalar(COPY_WORK)?;
                }
            }
            offsets.push(indices.len() as u32);
        }
        Ok(Layers { layer_of, offsets, indices })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether so much room is unused that it is time to [`compact`](Self::compact).
    pub fn are_sparse(&self) -> bool {
        self.store.used() > self.limit || self.limit > room_for(limit_for(self.vertex_count, self.count))
    }

    /// Moves the rings to a new store, leaving behind the room that they have outgrown or no longer need.
    pub fn compact(&mut self, meter: &mut Meter) -> Result<()> {
        let limit = limit_for(self.vertex_count, self.count);
        let mut store = self.store.successor(room_for(limit))?;
        let mut headers = Buffer::with_capacity(room_for(self.count))?;
        let mut sizes = Buffer::with_capacity(room_for(self.count))?;
        sizes.extend(self.sizes[..self.count].iter().copied())?;
        for &header in &self.headers[..self.count] {
            headers.push(Header { span: store.copy(&self.store, header.span)?, ..header })?;
            meter.spend_scalar(header.span.len as usize)?;
        }
        self.group_sizes.truncate(self.count.div_ceil(GROUP));
        (self.store, self.limit, self.headers, self.sizes) = (store, limit, headers, sizes);
        Ok(())
    }

    /// Gives each live point the slot that it will have once the table is packed.
    pub fn pack_slots(&mut self, is_live: &[bool]) -> Result<()> {
        let mut packed = packed_slots(is_live)?;
        self.copies.pack(is_live, &mut packed, |anchor, heir| self.layer_of[heir] = self.layer_of[anchor]);
        pack(&mut self.layer_of, is_live);
        self.headers.iter().for_each(|header| self.store.renumber(header.span, &packed));
        Ok(())
    }

    /// Keeps room for `room` slots, and no more.
    pub fn refit_slots(&mut self, room: usize) -> Result<()> {
        refit(&mut self.layer_of, room)?;
        self.copies.shrink()
    }

    #[inline(always)]
    pub fn get(&self, layer: usize) -> Option<RingRef<'_>> {
        (layer < self.count).then(|| self.ring(layer))
    }

    #[inline(always)]
    pub fn ring(&self, layer: usize) -> RingRef<'_> {
        let Header { span, smallest, largest } = self.headers[layer];
        let (len, smallest) = (span.len as usize, smallest as usize);
        let vertices = Cycle { row: self.store.row(span), len, smallest, near: None };
        Hull { vertices, largest: wrap(largest as usize + len - smallest, len) }
    }

    #[inline]
    pub fn layer_of(&self, slot: Slot) -> u32 {
        self.layer_of[self.copies.anchor(slot) as usize]
    }

    /// The live points at a vertex, in increasing order.
    #[inline]
    pub fn slots_at(&self, vertex: Vertex, table: &Table) -> impl Iterator<Item = Slot> {
        self.copies.list(vertex.slot).filter(|&slot| table.is_live[slot as usize])
    }

    /// The number of points on a ring.
    pub fn size(&self, layer: usize) -> usize {
        self.sizes[layer] as usize
    }

    /// The number of points on the rings before `layer`.
    pub fn points_outside(&self, layer: usize) -> usize {
        let group = layer / GROUP;
        self.group_sizes[..group].iter().chain(&self.sizes[group * GROUP..layer]).sum::<u32>() as usize
    }

    /// Makes room for the slots below `len`.
    pub fn cover_slots(&mut self, len: usize) -> Result<()> {
        self.layer_of.extend(std::iter::repeat_n(0, len.saturating_sub(self.layer_of.len())))
    }

    /// Makes room on a ring, which may be the one after the last, for `new_len` vertices in place of `old_len`.
    #[inline]
    pub fn reserve(&mut self, layer: usize, old_len: usize, new_len: usize) -> Result<()> {
        if layer == self.headers.len() {
            self.sizes.reserve(1)?;
            self.group_sizes.reserve(1)?;
            self.headers.push(Header::default())?;
            self.sizes.push(0)?;
            if layer.is_multiple_of(GROUP) {
                self.group_sizes.push(0)?;
            }
        }
        let span = &mut self.headers[layer].span;
        self.store.reserve(span, span.len as usize - old_len + new_len)
    }

    /// Hints that some vertices will be [`assign`](Self::assign)ed.
    #[inline(always)]
    pub fn prefetch_layers_of(&self, vertices: &[Vertex]) {
        vertices.iter().for_each(|vertex| memory::prefetch_far(&self.layer_of, vertex.slot as usize));
    }

    /// Records the layer of some vertices' points.
    #[inline(always)]
    pub fn assign(&mut self, vertices: &[Vertex], layer: usize) {
        let layer_of = &mut self.layer_of[..];
        vertices.iter().for_each(|vertex| layer_of[vertex.slot as usize] = layer as u32);
    }

    /// Puts `new` in place of `old`, on a ring that has room. Returns the number that the first new vertex gets, and
    /// about how many vertices moved in memory.
    #[inline]
    pub fn replace(&mut self, layer: usize, old: Stretch, new: &[Vertex]) -> (usize, usize) {
        self.resize(layer, old, new);
        let header = &mut self.headers[layer];
        let old_len = header.span.len as usize;
        let mut place = wrap(old.first + header.smallest as usize, old_len);
        // The ring's ends are its smallest and largest points. This is how far each is from the start of the stretch.
        let ends = [header.smallest, header.largest].map(|end| wrap(end as usize + old_len - place, old_len));
        let mut gone = place..place + old.len;
        if gone.end > old_len {
            // The stretch runs off the end of the row. Cut that part off, and replace the part at the start.
            header.span.len = place as u32;
            (place, gone) = (0, 0..gone.end - old_len);
        }
        let moved = self.store.splice(&mut header.span, gone, new);
        let (row, len) = (self.store.row(header.span), header.span.len as usize);

        let place = wrap(place, len);
        if len == 0 {
            (header.smallest, header.largest, self.count) = (0, 0, layer);
        } else {
            let beside = [wrap(place + len - 1, len), wrap(place + new.len(), len)];
            // An end that keeps both its neighbours is still an end. Otherwise the new one is in or beside the stretch.
            let kept = |offset: usize| {
                (offset > old.len && offset + 1 < old_len).then(|| wrap(place + offset - old.len + new.len(), len))
            };
            header.smallest = kept(ends[0]).unwrap_or_else(|| best(row, beside, new, len, |p, q| p < q)) as u32;
            header.largest = kept(ends[1]).unwrap_or_else(|| best(row, beside, new, len, |p, q| p > q)) as u32;
            self.count = self.count.max(layer + 1);
        }
        (wrap(place + len - header.smallest as usize, len), moved)
    }

    /// Brings the counts of points and vertices up to date for a [`replace`](Self::replace)ment.
    #[inline(always)]
    fn resize(&mut self, layer: usize, old: Stretch, new: &[Vertex]) {
        // A loss wraps round, and wraps back when it is added.
        let gain = if self.copies.are_none() {
            (new.len() as u32).wrapping_sub(old.len as u32)
        } else {
            let old_size: u32 = self.ring(layer).vertices.stretch(old).map(|vertex| vertex.copies).sum();
            new.iter().map(|vertex| vertex.copies).sum::<u32>().wrapping_sub(old_size)
        };
        self.sizes[layer] = self.sizes[layer].wrapping_add(gain);
        self.group_sizes[layer / GROUP] = self.group_sizes[layer / GROUP].wrapping_add(gain);
        self.vertex_count = self.vertex_count + new.len() - old.len;
    }
}

/// The place of the vertex that `beats` the others, among `stretch` and the two at the places `beside` it.
#[inline(always)]
fn best(row: Row, beside: [usize; 2], stretch: &[Vertex], len: usize, beats: impl Fn(Point, Point) -> bool) -> usize {
    let [before, after] = beside.map(|place| row.get(place).point);
    let (mut best, mut point) = if beats(after, before) { (beside[1], after) } else { (beside[0], before) };
    for (place, vertex) in (beside[0] + 1..).zip(stretch) {
        if beats(vertex.point, point) {
            (best, point) = (place, vertex.point);
        }
    }
    wrap(best, len)
}

/// How many cells of the store some rings may use before they count as sparse.
fn limit_for(vertex_count: usize, ring_count: usize) -> usize {
    let compact = capacity_for(vertex_count) + ring_count;
    compact + compact / WASTE_PARTS + LEAST_WASTE
}
