//! Read access to the caller's points, however they are laid out.

use crate::base::memory;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::block::Block;
use crate::input::resolution::Resolution;
use std::ops::Range;

pub(crate) trait Source {
    fn len(&self) -> usize;

    fn coordinates(&self, index: usize) -> [f64; 2];

    /// The points in `range`: where they are if their layout allows, or else copied to `room`.
    fn block<'a>(&'a self, range: Range<usize>, room: &'a mut Vec<[f64; 2]>) -> Result<Block<'a>>;

    /// Replaces the contents of `room` with the points in `range`.
    fn copy<'a>(&self, range: Range<usize>, room: &'a mut Vec<[f64; 2]>) -> Result<&'a mut [[f64; 2]]> {
        room.clear();
        memory::reserve(room, range.len())?;
        room.extend(range.map(|index| self.coordinates(index)));
        Ok(room)
    }

    /// The point, with -0.0 made 0.0 so that equal points have equal bits. It may not be finite.
    #[inline(always)]
    fn point(&self, index: usize) -> Point {
        let [x, y] = self.coordinates(index);
        Point { x: x + 0.0, y: y + 0.0 }
    }

    #[inline(always)]
    fn finite_point(&self, index: usize) -> Result<Point> {
        let point = self.point(index);
        if point.is_finite() { Ok(point) } else { Err(Error::NonFinite { index }) }
    }
}

impl Source for [[f64; 2]] {
    fn len(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn coordinates(&self, index: usize) -> [f64; 2] {
        self[index]
    }

    fn block(&self, range: Range<usize>, _: &mut Vec<[f64; 2]>) -> Result<Block<'_>> {
        Ok(Block::Pairs(&self[range]))
    }
}

/// Separate x and y slices of equal length.
pub(crate) struct TwoSlices<'a>([&'a [f64]; 2]);

impl<'a> TwoSlices<'a> {
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Result<Self> {
        if x.len() == y.len() { Ok(Self([x, y])) } else { Err(Error::InvalidArgument) }
    }
}

impl Source for TwoSlices<'_> {
    fn len(&self) -> usize {
        self.0[0].len()
    }

    #[inline(always)]
    fn coordinates(&self, index: usize) -> [f64; 2] {
        self.0.map(|column| column[index])
    }

    fn block(&self, range: Range<usize>, _: &mut Vec<[f64; 2]>) -> Result<Block<'_>> {
        Ok(Block::Columns(&self.0[0][range.clone()], &self.0[1][range]))
    }
}

/// Another source, in grid units.
pub(crate) struct Snapped<'a, S: ?Sized>(pub &'a S, pub Resolution);

impl<S: Source + ?Sized> Source for Snapped<'_, S> {
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn coordinates(&self, index: usize) -> [f64; 2] {
        self.1.snap(self.0.coordinates(index))
    }

    fn block<'a>(&'a self, range: Range<usize>, room: &'a mut Vec<[f64; 2]>) -> Result<Block<'a>> {
        let points = self.0.copy(range, room)?;
        self.1.snap_all(points);
        Ok(Block::Pairs(points))
    }

    #[inline(always)]
    fn finite_point(&self, index: usize) -> Result<Point> {
        let Point { x, y } = self.1.snap_checked(self.0.coordinates(index), index)?;
        Ok(Point { x: x + 0.0, y: y + 0.0 })
    }
}

/// Copies up to `most` points from an iterator, to make a source of them.
///
/// A `size_hint` may be wrong, so no memory is set aside on its word. It serves only to stop an endless iterator
/// before that has filled the machine.
pub(crate) fn gather(mut points: impl Iterator<Item = [f64; 2]>, most: usize) -> Result<Vec<[f64; 2]>> {
    /// A promise of too many points is believed after this many, which take 64 MB.
    const BELIEVED_AFTER: usize = 1 << 22;
    let mut gathered = Vec::new();
    while let Some(point) = points.next() {
        let room = most - gathered.len();
        if room == 0 || (gathered.len() == BELIEVED_AFTER && points.size_hint().0 >= room) {
            return Err(Error::TooManyPoints);
        }
        memory::push(&mut gathered, point)?;
    }
    Ok(gathered)
}

/// `count` indices spread over `0..len` in no periodic pattern: multiples of the golden ratio, modulo 1.
pub(crate) fn scattered(len: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count as u64).map(move |i| (((i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * len as u64) >> 32) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::faults::FUSE;

    fn gather_some(count: usize, most: usize) -> Result<usize> {
        gather(std::iter::repeat_n([0.0; 2], count), most).map(|points| points.len())
    }

    #[test]
    fn gathering_stops_at_one_point_too_many() {
        assert_eq!((gather_some(100, 100), gather_some(101, 100)), (Ok(100), Err(Error::TooManyPoints)));
    }

    #[test]
    fn gathering_survives_each_failed_allocation() {
        let failures = (1..).take_while(|&turn| {
            FUSE.set(turn);
            let (outcome, struck) = (gather_some(100, 100), FUSE.replace(0) == 0);
            assert_eq!(outcome, if struck { Err(Error::OutOfMemory) } else { Ok(100) });
            struck
        });
        assert!(failures.count() > 1);
    }
}
