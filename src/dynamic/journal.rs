//! Changing the rings in a way that can be undone without allocating.
//!
//! A call that runs out of memory or is cancelled must leave the set as it was, however far its cascades have got.
//! What leaves one ring mostly arrives on its neighbour, where it can be found again. So the journal has a short entry
//! for each ring, and saves only the few vertices that go nowhere.

use super::cycle::Stretch;
use super::rings::Rings;
use super::store::Vertex;
use crate::base::buffer::Buffer;
use crate::error::Result;
use std::mem::swap;

/// One ring's change: `len` new vertices, from vertex `first` on, stand where the `old` ones were.
#[derive(Clone, Copy)]
struct Change {
    layer: u32,
    first: u32,
    len: u32,
    old: Old,
}

/// Where a change's old vertices are, once all later changes have been undone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Old {
    /// They are in hand.
    InHand,
    /// They are the new vertices of the change before.
    Risen,
    /// They are the last so many that were saved.
    Saved(u32),
}

impl Change {
    fn stretch(self) -> Stretch {
        Stretch { first: self.first as usize, len: self.len as usize }
    }
}

/// The changes of one call.
#[derive(Clone, Default)]
pub(super) struct Journal {
    /// The vertices that go on a ring next. After an [`exchange`](Self::exchange), they may be altered only once they
    /// have been [`save`](Self::save)d.
    pub hand: Buffer<Vertex>,
    /// The new vertices of the last change, until they are [`settle`](Self::settle)d.
    placed: Buffer<Vertex>,
    /// Those two buffers have room for this many vertices, which no change's stretches exceed.
    room: usize,
    changes: Buffer<Change>,
    saved: Buffer<Vertex>,
}

impl Journal {
    /// Puts the vertices in hand in place of a stretch of a ring. Returns about how many vertices moved along in
    /// memory.
    ///
    /// With [`Old::InHand`], the hand gets the stretch's vertices in return. [`Old::Risen`] spares that copy, where the
    /// last change put the same vertices in the same order on the ring outside. The hand is then free.
    #[inline(always)]
    pub fn exchange(&mut self, rings: &mut Rings, layer: usize, stretch: Stretch, old: Old) -> Result<usize> {
        self.settle(rings);
        let len = self.hand.len();
        // First comes all that may allocate, for this change and for undoing it.
        let widest = len.max(stretch.len);
        if widest > self.room {
            self.hand.reserve(widest - len)?;
            self.placed.reserve(widest)?;
            self.room = widest;
        }
        self.changes.reserve(1)?;
        rings.reserve(layer, stretch.len, len)?;
        if old == Old::InHand {
            rings.ring(layer).vertices.copy_to(stretch, &mut self.placed)?;
        }
        // Nothing fails from here on.
        rings.prefetch_layers_of(&self.hand);
        let (first, moved) = rings.replace(layer, stretch, &self.hand);
        self.changes.push(Change { layer: layer as u32, first: first as u32, len: len as u32, old })?;
        swap(&mut self.hand, &mut self.placed);
        Ok(moved)
    }

    /// Frees the hand, by saving its vertices if the last change needs them.
    #[inline]
    pub fn save(&mut self) -> Result<()> {
        if let Some(change) = self.changes.last_mut().filter(|change| change.old == Old::InHand) {
            self.saved.extend(self.hand.iter().copied())?;
            change.old = Old::Saved(self.hand.len() as u32);
        }
        Ok(())
    }

    /// Records the layer of the last change's points. That is put off so that memory has time to answer.
    #[inline(always)]
    pub fn settle(&mut self, rings: &mut Rings) {
        if let Some(change) = self.changes.last() {
            rings.assign(&self.placed, change.layer as usize);
        }
        self.placed.truncate(0);
    }

    /// Puts the rings back as they were.
    pub fn undo(&mut self, rings: &mut Rings) {
        const HAS_ROOM: &str = "both buffers have room for any stretch that changed";
        for (index, &change) in self.changes.iter().enumerate().rev() {
            match change.old {
                Old::InHand => {}
                Old::Risen => {
                    let before = self.changes[index - 1];
                    let ring = rings.ring(before.layer as usize);
                    ring.vertices.copy_to(before.stretch(), &mut self.hand).expect(HAS_ROOM);
                }
                Old::Saved(len) => {
                    let start = self.saved.len() - len as usize;
                    self.hand.truncate(0);
                    self.hand.extend(self.saved[start..].iter().copied()).expect(HAS_ROOM);
                    self.saved.truncate(start);
                }
            }
            let layer = change.layer as usize;
            rings.ring(layer).vertices.copy_to(change.stretch(), &mut self.placed).expect(HAS_ROOM);
            rings.replace(layer, change.stretch(), &self.hand);
            // Vertices that rose are on the next ring again, or still. Any others are about to be put back somewhere.
            rings.assign(&self.placed, layer + 1);
            rings.assign(&self.hand, layer);
            swap(&mut self.hand, &mut self.placed);
        }
    }

    /// Forgets the changes. Returns about how many vertices' worth of memory they took.
    pub fn clear(&mut self) -> usize {
        let size = 2 * self.room + self.changes.len() + self.saved.len();
        self.changes.truncate(0);
        self.saved.truncate(0);
        self.placed.truncate(0);
        self.room = 0;
        size
    }
}
