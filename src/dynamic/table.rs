//! The caller's points and their ids.

use super::directory::Directory;
use super::slots::{Slot, pack, refit, room_for};
use crate::base::buffer::Buffer;
use crate::base::memory;
use crate::base::meter::{Meter, stretches};
use crate::error::{Error, Result};
use crate::input::resolution::Resolution;
use crate::input::source::Source;

/// A batch asks for an id's bucket this many ids before it needs it.
const LOOK_AHEAD: usize = 16;

/// Columns with an entry for each slot. A removed point keeps its slot until the table is packed.
#[derive(Clone, Default)]
pub(super) struct Table {
    pub ids: Buffer<u64>,
    /// The coordinates as they were given.
    pub points: Buffer<[f64; 2]>,
    pub is_live: Buffer<bool>,
    pub live_count: usize,
    /// How many slots there may be before the table is due to be packed.
    room: usize,
    directory: Directory,
}

impl Table {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Whether every slot holds a live point.
    pub fn is_packed(&self) -> bool {
        self.len() == self.live_count
    }

    /// Whether there is room for `additional` more slots, and not far too much.
    pub fn suits(&self, additional: usize) -> bool {
        additional <= self.room - self.len() && self.room <= room_for(room_for(self.live_count + additional))
    }

    /// Forgets the removed points. A failure comes after that is done.
    pub fn pack(&mut self) -> Result<()> {
        pack(&mut self.ids, &self.is_live);
        pack(&mut self.points, &self.is_live);
        self.is_live.truncate(self.live_count);
        self.is_live.fill(true);
        self.index()
    }

    /// Gives a packed table room for `additional` more slots, unless it has about the right room. Returns the new room.
    pub fn refit(&mut self, additional: usize) -> Result<Option<usize>> {
        let room = room_for(self.len() + additional);
        if self.suits(additional) && self.room >= room.midpoint(self.len() + additional) {
            return Ok(None);
        }
        refit(&mut self.ids, room)?;
        refit(&mut self.points, room)?;
        refit(&mut self.is_live, room)?;
        self.room = room;
        Ok(Some(room))
    }

    /// Makes the ids that it has now quick to [`find`](Self::find). They must not be [`truncate`](Self::truncate)d.
    pub fn index(&mut self) -> Result<()> {
        // The old one goes first, as it would mislead. Having none is only slower.
        self.directory = Directory::default();
        self.directory = Directory::new(&self.ids)?;
        Ok(())
    }

    /// A copy without the removed points, with room for `additional` more.
    pub fn packed(&self, additional: usize, meter: &mut Meter) -> Result<Self> {
        let room = room_for(self.live_count + additional);
        let mut packed = Self {
            ids: Buffer::with_capacity(room)?,
            points: Buffer::with_capacity(room)?,
            is_live: Buffer::with_capacity(room)?,
            live_count: self.live_count,
            room,
            directory: Directory::default(),
        };
        for run in stretches(self.len()) {
            meter.spend_scalar(run.len())?;
            // Every slot is copied and the removed ones are taken back, as no branch could predict which those are.
            for slot in run {
                let len = packed.len() + usize::from(self.is_live[slot]);
                packed.ids.push(self.ids[slot])?;
                packed.points.push(self.points[slot])?;
                packed.ids.truncate(len);
                packed.points.truncate(len);
            }
        }
        packed.is_live.extend(std::iter::repeat_n(true, self.live_count))?;
        Ok(packed)
    }

    /// Adds the points of `source`, having checked them. After a failure, [`truncate`](Self::truncate) must follow.
    pub fn append<S: Source + ?Sized>(
        &mut self,
        source: &S,
        id_of: impl Fn(usize) -> u64,
        resolution: Resolution,
        meter: &mut Meter,
    ) -> Result<()> {
        for run in stretches(source.len()) {
            meter.spend_scalar(run.len())?;
            let start = self.points.len();
            self.points.extend(run.clone().map(|index| source.coordinates(index)))?;
            for (&point, index) in self.points[start..].iter().zip(run.clone()) {
                resolution.snap_checked(point, index)?;
            }
            self.ids.extend(run.clone().map(&id_of))?;
            self.is_live.extend(std::iter::repeat_n(true, run.len()))?;
            self.live_count += run.len();
        }
        Ok(())
    }

    /// Forgets the slots from `len` on, which are live.
    pub fn truncate(&mut self, len: usize) {
        self.live_count -= self.is_live.len() - len;
        self.ids.truncate(len);
        self.points.truncate(len);
        self.is_live.truncate(len);
    }

    /// Marks `ids` as removed, all or none, and appends their slots to `slots`.
    pub fn retire(&mut self, ids: &[u64], slots: &mut Buffer<Slot>, meter: &mut Meter) -> Result<()> {
        let outcome = stretches(ids.len()).try_for_each(|run| {
            meter.spend_scalar(run.len())?;
            for index in run {
                if let Some(&later) = ids.get(index + LOOK_AHEAD) {
                    let bucket = self.directory.bucket(&self.ids, later);
                    for slot in [bucket.start, bucket.start.midpoint(bucket.end), bucket.end] {
                        memory::prefetch(&self.ids, slot);
                    }
                }
                let slot = self.find(ids[index]).ok_or(Error::NoSuchPoint { index })?;
                slots.push(slot)?;
                self.is_live[slot as usize] = false;
                self.live_count -= 1;
            }
            Ok(())
        });
        outcome.inspect_err(|_| self.revive(slots))
    }

    /// Undoes [`retire`](Self::retire).
    pub fn revive(&mut self, slots: &[Slot]) {
        slots.iter().for_each(|&slot| self.is_live[slot as usize] = true);
        self.live_count += slots.len();
    }

    /// The slot of a live point.
    #[inline]
    pub fn find(&self, id: u64) -> Option<Slot> {
        self.directory.find(&self.ids, id).filter(|&slot| self.is_live[slot]).map(|slot| slot as Slot)
    }
}
