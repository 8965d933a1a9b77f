//! Which points share a vertex, when copies leave together.
//!
//! A ring has one vertex for all the copies of a point, so that a cascade moves them in one step. The vertex names one
//! of them, and the lists here lead to the rest.

use super::slots::{Slot, refit};
use crate::base::buffer::Buffer;
use crate::error::Result;

/// The points at one vertex form a circular list, by increasing slot. The first is the vertex's *anchor*. If it is
/// removed, it stays in the list until the slots are packed, so the others need not be told of a new one.
#[derive(Clone, Copy)]
struct Link {
    anchor: Slot,
    previous: Slot,
    next: Slot,
}

impl Link {
    fn alone(slot: Slot) -> Self {
        Self { anchor: slot, previous: slot, next: slot }
    }
}

/// Slots past the end are alone, so a set without copies pays nothing.
#[derive(Clone, Default)]
pub(super) struct Copies(Buffer<Link>);

impl Copies {
    #[inline]
    pub fn anchor(&self, slot: Slot) -> Slot {
        self.link(slot).anchor
    }

    /// Whether it is known that no two points share a vertex.
    #[inline]
    pub fn are_none(&self) -> bool {
        self.0.is_empty()
    }

    /// The list that starts at `anchor`.
    #[inline]
    pub fn list(&self, anchor: Slot) -> impl Iterator<Item = Slot> {
        std::iter::successors(Some(anchor), move |&slot| Some(self.link(slot).next).filter(|&next| next != anchor))
    }

    /// Puts `slot`, which is alone, at the end of the list of `anchor`.
    #[inline]
    pub fn join(&mut self, anchor: Slot, slot: Slot) -> Result<()> {
        self.0.extend((self.0.len() as Slot..slot + 1).map(Link::alone))?;
        let previous = self.0[anchor as usize].previous;
        self.0[slot as usize] = Link { anchor, previous, next: anchor };
        self.0[previous as usize].next = slot;
        self.0[anchor as usize].previous = slot;
        Ok(())
    }

    /// Takes `slot` out of its list, unless it is the anchor.
    pub fn leave(&mut self, slot: Slot) {
        let Link { anchor, previous, next } = self.link(slot);
        if anchor != slot {
            self.0[previous as usize].next = next;
            self.0[next as usize].previous = previous;
            self.0[slot as usize] = Link::alone(slot);
        }
    }

    /// Gives the live points their `packed` slots. Where an anchor has been removed, the next point is its heir:
    /// `packed` then leads from both to the heir's new slot, and `inherit(anchor, heir)` is called with the old ones.
    pub fn pack(&mut self, is_live: &[bool], packed: &mut [Slot], mut inherit: impl FnMut(usize, usize)) {
        let mut len = 0;
        for (slot, &is_live) in (0..self.0.len()).zip(is_live) {
            let Link { anchor, previous, next } = self.0[slot];
            if is_live {
                let [anchor, previous, next] = [anchor, previous, next].map(|slot| packed[slot as usize]);
                self.0[len] = Link { anchor, previous, next };
                len += 1;
            } else if next as usize != slot {
                self.0[previous as usize].next = next;
                self.0[next as usize].previous = previous;
                packed[slot] = packed[next as usize];
                inherit(slot, next as usize);
            }
        }
        self.0.truncate(len);
    }

    /// Gives back the room that no link uses.
    pub fn shrink(&mut self) -> Result<()> {
        let len = self.0.len();
        refit(&mut self.0, len)
    }

    #[inline]
    fn link(&self, slot: Slot) -> Link {
        self.0.get(slot as usize).copied().unwrap_or(Link::alone(slot))
    }
}
