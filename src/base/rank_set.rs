//! A set of ranks, as a bit for each.

use crate::base::memory;
use crate::error::Result;
use crate::geometry::Rank;
use std::ops::Range;

pub(crate) struct RankSet(Vec<u64>);

impl RankSet {
    /// An empty set for ranks below `len`.
    pub fn new(len: usize) -> Result<Self> {
        Ok(Self(memory::zeroed(len.div_ceil(64))?))
    }

    #[inline(always)]
    pub fn contains(&self, rank: Rank) -> bool {
        self.0[rank as usize / 64] >> (rank % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, rank: Rank) {
        self.0[rank as usize / 64] |= 1 << (rank % 64);
    }

    #[inline]
    pub fn extend(&mut self, ranks: &[Rank]) {
        ranks.iter().for_each(|&rank| self.insert(rank));
    }

    #[inline(always)]
    pub fn remove(&mut self, rank: Rank) {
        self.0[rank as usize / 64] &= !(1 << (rank % 64));
    }

    /// `ranks` without the members at either end. At least one of them must be absent.
    pub fn trim(&self, ranks: Range<Rank>) -> Range<Rank> {
        let (mut first, mut last) = (ranks.start, ranks.end - 1);
        while self.contains(first) {
            first += (self.0[first as usize / 64] >> (first % 64)).trailing_ones();
        }
        while self.contains(last) {
            last -= (self.0[last as usize / 64] << (63 - last % 64)).leading_ones();
        }
        first..last + 1
    }

    /// A bit for each of the first 64 of `ranks` that is absent. They are not empty, and those 64 share a word.
    #[inline(always)]
    pub fn absent_bits(&self, ranks: Range<usize>) -> u64 {
        !self.0[ranks.start / 64] >> (ranks.start % 64) & u64::MAX >> 64_usize.saturating_sub(ranks.len())
    }

    /// `N` evenly spaced ones among the `absent` ranks, one or more, that the set was made for.
    pub fn absent_quantiles<const N: usize>(&self, absent: usize) -> [Rank; N] {
        let (mut word, mut before) = (0, 0);
        std::array::from_fn(|i| {
            let wanted = ((2 * i + 1) as u64 * absent as u64 / (2 * N as u64)) as usize;
            while before + self.0[word].count_zeros() as usize <= wanted {
                before += self.0[word].count_zeros() as usize;
                word += 1;
            }
            let later = (before..wanted).fold(!self.0[word], |bits, _| bits & (bits - 1));
            word as Rank * 64 + later.trailing_zeros()
        })
    }

    /// The absent ones among the first 64 of `ranks`, as for `absent_bits`.
    #[inline(always)]
    pub fn absent_in_word(&self, ranks: Range<usize>) -> impl Iterator<Item = Rank> {
        set_bits(self.absent_bits(ranks.clone())).map(move |bit| ranks.start as Rank + bit)
    }
}

/// The numbers of the bits that are set, in increasing order.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(bit)
    })
}
