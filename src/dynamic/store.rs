//! Room for the vertices of all rings, in one buffer.
//!
//! An update replaces a stretch in the middle of a ring, and queries need to bisect it. So a ring is an array, and the
//! aim here is to move few vertices when a stretch changes its length. A ring's part of the buffer is its *span*. A
//! vertex's *place* is its position in that array, and its *cell* is where in the span it really is.
//!
//! A small ring is a plain array with room at both ends, so that only the shorter side of a change has to move. A large
//! one is a tiered vector (Goodrich and Kloss, 1999): it is cut into blocks of about the square root of its size, and
//! each block may be turned like a wheel. To move everything along by one place is then to turn each block by one, and
//! hand one vertex on to the next block:
//!
//! ```text
//! a b c d | e f g h | i j . .      To insert x after a, only the first block's vertices move. The others are turned
//! a x b c | e f g d | i j . h      so as to start at their last cells, where d and h are written.
//! ```

use super::slots::Slot;
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::error::Result;
use crate::geometry::Point;
use std::ops::Range;

/// Turning a block takes about as long as moving this many vertices of a plain array.
const TURN_MOVES: usize = 16;
/// The same for moving one vertex within a block.
const BLOCK_MOVES: usize = 2;
/// A ring has room to grow by one part in this many. So the cost of moving it is spread over many updates.
const SLACK_PARTS: usize = 8;

/// A distinct point of a ring.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Vertex {
    /// In grid units.
    pub point: Point,
    /// The first of the points that are here (their anchor: see `copies.rs`), and how many they are.
    pub slot: Slot,
    pub copies: u32,
}

/// One ring's part of the store. Its capacity never falls, so a splice can always be undone without allocating.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: usize,
    capacity: u32,
    pub len: u32,
    /// The unused cells before the first vertex of a plain array.
    lead: u16,
    /// Where its blocks' turns start.
    first_turn: u32,
    /// Its blocks hold `2^block_bits` vertices. A plain array has no blocks, and no bits.
    block_bits: u8,
}

/// The spans of all rings. One that outgrows its room moves to the end, and its old cells lie unused.
#[derive(Clone, Default)]
pub(super) struct Store {
    vertices: Buffer<Vertex>,
    /// For each block, how far it is turned.
    turns: Buffer<u32>,
    /// The largest capacity of a plain array.
    plain_limit: u16,
}

/// Read access to a span, by place.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    vertices: &'a [Vertex],
    turns: &'a [u32],
    block_bits: u8,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn get(self, place: usize) -> &'a Vertex {
        &self.vertices[self.cell(place)]
    }

    /// Appends the vertices in `range` to `out`.
    #[inline(always)]
    pub fn append_to(self, range: Range<usize>, out: &mut Buffer<Vertex>) -> Result<()> {
        if self.block_bits == 0 {
            out.extend(self.vertices[range].iter().copied())
        } else {
            out.extend(range.map(|place| *self.get(place)))
        }
    }

    #[inline(always)]
    pub fn prefetch(self, place: usize) {
        memory::prefetch_far(self.vertices, self.cell(place));
    }

    /// Hints that all of `range` will be used, unless the span has blocks.
    #[inline(always)]
    pub fn prefetch_plain(self, range: Range<usize>) {
        // Every other vertex is enough, as no cache line fits between those. Four hints a turn keep the loop short.
        let mut place = range.start;
        while place < range.end && self.block_bits == 0 {
            [0, 2, 4, 6].into_iter().for_each(|offset| memory::prefetch_far(self.vertices, place + offset));
            place += 8;
        }
    }

    #[inline(always)]
    fn cell(self, place: usize) -> usize {
        if self.block_bits == 0 { place } else { turned(place, self.turns, self.block_bits) }
    }
}

/// The cell of a place, in a span that has blocks.
#[inline(always)]
fn turned(place: usize, turns: &[u32], block_bits: u8) -> usize {
    let mask = (1 << block_bits) - 1;
    (place & !mask) | (place.wrapping_add(turns[place >> block_bits] as usize) & mask)
}

/// The capacity that a ring of `len` vertices is given. It is rounded so that a triangle has room for one more.
pub(super) fn capacity_for(len: usize) -> usize {
    len + (len + SLACK_PARTS - 3) / SLACK_PARTS
}

impl Store {
    pub fn new(plain_limit: u16) -> Self {
        Self { plain_limit, ..Self::default() }
    }

    /// An empty store of the same kind, with room for `capacity` cells.
    pub fn successor(&self, capacity: usize) -> Result<Self> {
        Ok(Self { vertices: Buffer::with_capacity(capacity)?, ..Self::new(self.plain_limit) })
    }

    /// How many cells have been handed out, abandoned ones included.
    pub fn used(&self) -> usize {
        self.vertices.len()
    }

    #[inline(always)]
    pub fn row(&self, span: Span) -> Row<'_> {
        Row {
            vertices: &self.vertices[span.start + usize::from(span.lead)..],
            turns: &self.turns[span.first_turn as usize..],
            block_bits: span.block_bits,
        }
    }

    /// Replaces the slot of each vertex of a span by `new_slots[slot]`.
    pub fn renumber(&mut self, span: Span, new_slots: &[Slot]) {
        for place in 0..span.len as usize {
            let cell = usize::from(span.lead) + self.row(span).cell(place);
            let vertex = &mut self.vertices[span.start + cell];
            vertex.slot = new_slots[vertex.slot as usize];
        }
    }

    /// Makes a span that has the vertices of a span of `other`.
    pub fn copy(&mut self, other: &Self, span: Span) -> Result<Span> {
        let (start, row, len) = (self.used(), other.row(span), span.len as usize);
        row.append_to(0..len, &mut self.vertices)?;
        self.close(start, len)
    }

    /// Adds a vertex to the span that is being made at the end of the store.
    #[inline(always)]
    pub fn push(&mut self, vertex: Vertex) -> Result<()> {
        self.vertices.push(vertex)
    }

    /// Makes a span of the vertices from `start` to the end, with room for `wanted` vertices and some more.
    #[inline]
    pub fn close(&mut self, start: usize, wanted: usize) -> Result<Span> {
        let len = self.used() - start;
        let (mut capacity, mut block_bits, first_turn) = (capacity_for(wanted), 0, self.turns.len() as u32);
        if capacity > usize::from(self.plain_limit) {
            // Blocks a little longer than the square root, as turning one costs more than moving a vertex.
            block_bits = capacity.ilog2() as u8 / 2 + 1;
            capacity = capacity.next_multiple_of(1 << block_bits);
            self.turns.extend(std::iter::repeat_n(0, capacity >> block_bits))?;
        }
        self.vertices.extend(std::iter::repeat_n(Vertex::default(), capacity - len))?;
        let capacity = capacity.try_into().unwrap_or(u32::MAX);
        Ok(Span { start, capacity, len: len as u32, lead: 0, first_turn, block_bits })
    }

    /// Moves a span to the end of the store if it cannot hold `wanted` vertices.
    #[inline]
    pub fn reserve(&mut self, span: &mut Span, wanted: usize) -> Result<()> {
        if wanted > span.capacity as usize {
            let start = self.used();
            for place in 0..span.len as usize {
                self.push(*self.row(*span).get(place))?;
            }
            *span = self.close(start, wanted)?;
        }
        Ok(())
    }

    /// Puts `new` in place of the vertices in `old`. The span must have room. Returns about how many vertices moved.
    #[inline]
    pub fn splice(&mut self, span: &mut Span, old: Range<usize>, new: &[Vertex]) -> usize {
        let vertices = &mut self.vertices[span.start..];
        if span.block_bits == 0 {
            return splice_plain(vertices, span, old, new);
        }
        let (len, new_end) = (span.len as usize, old.start + new.len());
        span.len = (len - old.len() + new.len()) as u32;
        let turns = &mut self.turns[span.first_turn as usize..];
        let mut blocks = Blocks { vertices, turns, bits: span.block_bits, moves: new.len() };
        if new_end > old.end {
            blocks.shift_up(old.end..len, new_end - old.end);
        } else if new_end < old.end {
            blocks.shift_down(old.end..len, old.end - new_end);
        }
        for (place, &vertex) in (old.start..).zip(new) {
            blocks.vertices[turned(place, blocks.turns, blocks.bits)] = vertex;
        }
        blocks.moves
    }
}

/// [`Store::splice`] for a plain array, whose cells start at `vertices[0]`.
#[inline]
fn splice_plain(vertices: &mut [Vertex], span: &mut Span, old: Range<usize>, new: &[Vertex]) -> usize {
    let (lead, len) = (usize::from(span.lead), span.len as usize);
    let (head, tail) = (lead..lead + old.start, lead + old.end..lead + len);
    let new_len = len - old.len() + new.len();
    let spare = span.capacity as usize - new_len;
    // The longer side stays where it is, if that leaves the other one room. If not, the room is shared out afresh.
    let best_lead = if head.len() < tail.len() { (lead + old.len()).wrapping_sub(new.len()) } else { lead };
    let new_lead = if best_lead <= spare { best_lead } else { spare / 2 };
    let gap = new_lead + old.start..new_lead + old.start + new.len();
    let mut shift = |side: Range<usize>, to: usize| {
        if side.start == to || side.is_empty() {
            return 0;
        }
        vertices.copy_within(side.clone(), to);
        side.len()
    };
    // A head that moves up must wait for the tail to make way.
    let mut moved = if new_lead < lead { shift(head.clone(), new_lead) } else { 0 };
    moved += shift(tail, gap.end);
    if new_lead > lead {
        moved += shift(head, new_lead);
    }
    vertices[gap].copy_from_slice(new);
    (span.lead, span.len) = (new_lead as u16, new_len as u32);
    moved
}

/// Write access to a span that has blocks.
struct Blocks<'a> {
    vertices: &'a mut [Vertex],
    turns: &'a mut [u32],
    bits: u8,
    /// The work so far, in moves of a plain array.
    moves: usize,
}

impl Blocks<'_> {
    /// Moves the vertices in `tail`, which are the last ones, `distance` places up. Whole blocks are turned, unless the
    /// distance is a block or more.
    fn shift_up(&mut self, tail: Range<usize>, distance: usize) {
        let mut end = tail.end + distance;
        if distance < 1 << self.bits {
            for block in ((tail.start >> self.bits) + 1..=(end - 1) >> self.bits).rev() {
                self.turns[block] = self.turns[block].wrapping_sub(distance as u32);
                self.moves += TURN_MOVES;
                end = block << self.bits;
                (end..end + distance).for_each(|to| self.copy(to - distance, to));
            }
        }
        (tail.start + distance..end).rev().for_each(|to| self.copy(to - distance, to));
    }

    /// Moves the vertices in `tail`, which are the last ones, `distance` places down.
    fn shift_down(&mut self, tail: Range<usize>, distance: usize) {
        let (mut start, end) = (tail.start - distance, tail.end - distance);
        if distance < 1 << self.bits {
            for block in (start >> self.bits) + 1..end.div_ceil(1 << self.bits) {
                (start..block << self.bits).for_each(|to| self.copy(to + distance, to));
                self.turns[block] = self.turns[block].wrapping_add(distance as u32);
                self.moves += TURN_MOVES;
                start = ((block + 1) << self.bits) - distance;
            }
        }
        (start..end).for_each(|to| self.copy(to + distance, to));
    }

    #[inline(always)]
    fn copy(&mut self, from: usize, to: usize) {
        self.vertices[turned(to, self.turns, self.bits)] = self.vertices[turned(from, self.turns, self.bits)];
        self.moves += BLOCK_MOVES;
    }
}
