//! Points by increasing rank, in columns that vector code can read.
//!
//! Closing the gap that each peeled point leaves would move all the others. So the point is only *struck out*, by
//! making its y a NaN, which fails every test. Gaps are closed later, all at once.

use super::columns::{Columns, Place, Storage};
use super::judge::Judge;
use super::vectors::{Float, Xy};
use crate::error::Result;
use crate::geometry::Rank;
use std::ops::Range;

/// A kernel may read or write this many entries past the end of a list: four of the longest blocks.
pub(super) const SLACK: usize = 64;
/// Long lists are sifted this many points at a time, so that the room for the outcome can grow as it is needed.
pub(super) const BATCH: usize = 1024;

/// A point of a list whose chords hide other points.
#[derive(Clone, Copy)]
pub(super) struct Guard<J: Judge> {
    pub place: Place,
    pub point: Xy<J::Float>,
}

#[derive(Default)]
pub(super) struct List<J: Judge> {
    pub storage: Storage<J::Float>,
    /// The entries in use. Trimming moves both ends inwards.
    pub start: usize,
    pub end: usize,
    /// How many of those are struck out. One that is struck twice counts twice.
    pub struck: usize,
}

impl<J: Judge> List<J> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(&self) -> usize {
        self.end - self.start
    }

    pub fn unstruck(&self) -> usize {
        self.len().saturating_sub(self.struck)
    }

    /// Empties the list, and makes room for `len` points.
    #[inline]
    pub fn reset(&mut self, len: usize) -> Result<()> {
        (self.start, self.end, self.struck) = (0, 0, 0);
        self.reserve(len)
    }

    /// Makes room for `additional` more points.
    #[inline]
    pub fn reserve(&mut self, additional: usize) -> Result<()> {
        let len = self.end + additional + SLACK;
        if self.storage.len() < len { self.grow(len) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, len: usize) -> Result<()> {
        let len = len.max(self.storage.len() + self.storage.len() / 4);
        if self.end == 0 {
            // There is nothing to copy, so the old and the new need not have memory at once.
            self.storage = Storage::default();
        }
        let mut larger = Storage::new(len)?;
        let (from, to, end) = (self.storage.read(), larger.write(), self.end);
        to.x[..end].copy_from_slice(&from.x[..end]);
        to.y[..end].copy_from_slice(&from.y[..end]);
        to.rank[..end].copy_from_slice(&from.rank[..end]);
        to.origin[..end].copy_from_slice(&from.origin[..end]);
        self.storage = larger;
        Ok(())
    }

    #[inline(always)]
    pub fn rank(&self, place: Place) -> Rank {
        self.storage.read().rank[place.index()]
    }

    #[inline(always)]
    pub fn origin(&self, place: Place) -> Place {
        self.storage.read().origin[place.index()]
    }

    #[inline(always)]
    pub fn point(&self, place: Place) -> Xy<J::Float> {
        let Columns { x, y, .. } = self.storage.read();
        Xy { x: x[place.index()], y: y[place.index()] }
    }

    pub fn points(&self) -> impl Iterator<Item = Xy<J::Float>> {
        let Columns { x, y, .. } = self.storage.read();
        x[self.range()].iter().zip(&y[self.range()]).map(|(&x, &y)| Xy { x, y })
    }

    #[inline(always)]
    pub fn guard(&self, place: Place) -> Guard<J> {
        Guard { place, point: self.point(place) }
    }

    pub fn find(&self, rank: Rank) -> Option<Place> {
        self.storage.read().rank[self.range()].binary_search(&rank).ok().map(|offset| Place::at(self.start + offset))
    }

    /// Appends a point to a list that has room for it.
    #[inline(always)]
    pub fn push(&mut self, point: Xy<J::Float>, rank: Rank, origin: Place) {
        let (to, end) = (self.storage.write(), self.end);
        (to.x[end], to.y[end], to.rank[end], to.origin[end]) = (point.x, point.y, rank, origin);
        self.end += 1;
    }

    #[inline(always)]
    pub fn strike(&mut self, places: impl Iterator<Item = Place>) {
        let y = self.storage.write().y;
        self.struck += places.map(|place| y[place.index()] = J::Float::NAN).count();
    }

    /// Moves both ends inwards, past the ranks that are `gone`.
    #[inline(always)]
    pub fn trim(&mut self, gone: impl Fn(Rank) -> bool) {
        let Columns { y, rank, .. } = self.storage.read();
        let is_struck = |at: usize| usize::from(y[at].partial_cmp(&y[at]).is_none());
        while self.start < self.end && gone(rank[self.start]) {
            (self.start, self.struck) = (self.start + 1, self.struck - is_struck(self.start));
        }
        while self.start < self.end && gone(rank[self.end - 1]) {
            (self.end, self.struck) = (self.end - 1, self.struck - is_struck(self.end - 1));
        }
    }
}
