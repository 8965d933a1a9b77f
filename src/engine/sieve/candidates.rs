//! The exact monotone scan of what the vector passes have left. Here alone the sieve decides what is on a layer.

#![allow(unsafe_code)]

use super::columns::Place;
use super::doubts::Doubts;
use super::judge::{Judge, Setting, outer_ends};
use super::list::{BATCH, List, SLACK};
use super::vectors::{Vector, block_len, first_bits, inlined, join_bits};
use crate::base::meter::Meter;
use crate::error::Attempt;
use crate::geometry::{Point, Side, pop_hidden};
use fearless_simd::prelude::*;

/// This many candidates tell well enough what share of them certainly show.
const ENOUGH_TO_TELL: usize = 1024;

/// The points of one side of a band that may be on its chain.
pub(super) struct Candidates<'a, J: Judge> {
    pub setting: &'a Setting<'a, J>,
    pub side: Side,
    pub band_list: &'a List<J>,
    /// It starts at place 0, and none is struck out. Their origins are places in `band_list`.
    pub list: &'a List<J>,
    pub doubts: &'a mut Doubts,
}

impl<J: Judge> Candidates<'_, J> {
    /// Leaves on `stack` the places in `list` of the chain, and returns how many there are. The stack has room for all
    /// the candidates and `SLACK`. It gives up if the judge is baffled.
    ///
    /// Most candidates are on the chain by now. So while the stack ends as the list does, a block of them is tested at
    /// once, and those that certainly show go on the stack together, up to the first that may not.
    ///
    /// ```text
    /// for next in candidates:
    ///     while the stack ends in a, b, and the chord from a to next hides b: stack.pop()
    ///     stack.push(next)
    /// ```
    #[inline(always)]
    pub fn scan<S: Simd>(&mut self, simd: S, stack: &mut [Place], meter: &mut Meter) -> Attempt<usize> {
        if !J::IS_EXACT && self.list.len() > block_len::<S>() && self.few_surely_show(simd) {
            return self.scan_plainly(stack, meter);
        }
        let (mut len, mut next) = (0, 0);
        while next < self.list.end {
            meter.spend_scalar(2)?;
            self.doubts.check(len)?;
            let last = Place::at(next);
            len = pop_hidden(&stack[..len], inlined!(|a, b| self.hides(simd, [a, b, last])));
            stack[len] = last;
            (len, next) = (len + 1, next + 1);
            // If the stack's last two are neighbours in the list, each coming test is of three neighbours.
            let mut is_convex = len >= 2 && stack[len - 2].index() + 2 == next;
            while is_convex && next < self.list.end {
                meter.spend_scalar(2)?;
                // If the point before a candidate shows, that candidate can be pushed without a pop.
                let run = self.shown_from(simd, next - 1).trailing_ones() as usize;
                // A whole block is written, and only `run` of its entries count.
                (next..).zip(&mut stack[len..len + block_len::<S>()]).for_each(|(at, entry)| *entry = Place::at(at));
                (len, next, is_convex) = (len + run, next + run, run == block_len::<S>());
            }
        }
        Ok(len)
    }

    /// As `scan`, without asking the judge, for candidates on which it would mostly be unsure.
    #[inline(always)]
    fn scan_plainly(&mut self, stack: &mut [Place], meter: &mut Meter) -> Attempt<usize> {
        let mut len = 0;
        for first in self.list.range().step_by(BATCH) {
            let batch = first..self.list.end.min(first + BATCH);
            meter.spend_scalar(2 * batch.len())?;
            self.doubts.check(len)?;
            // Each costs an exact test, as a doubt would.
            self.doubts.count += batch.len();
            let exact = |place| self.exact_point(place);
            len = self.side.scan_by(exact, batch.map(Place::at), self.setting.boundary, stack, len);
        }
        Ok(len)
    }

    /// Whether the judge cannot see that most candidates show, going by evenly spaced blocks of them.
    #[inline(always)]
    fn few_surely_show<S: Simd>(&self, simd: S) -> bool {
        let len = self.list.len();
        let mut unsure = 0;
        for first in (1..len - 1).step_by(block_len::<S>() * len.div_ceil(ENOUGH_TO_TELL)) {
            unsure += (len - 1 - first).min(block_len::<S>()) - self.shown_from(simd, first).count_ones() as usize;
        }
        unsure > len.min(ENOUGH_TO_TELL) / 2
    }

    /// For a block from `first` on, a bit for each point that has two neighbours and certainly shows beyond them.
    #[inline(always)]
    fn shown_from<S: Simd>(&self, simd: S, first: usize) -> u64 {
        assert!(0 < first && first + SLACK <= self.list.storage.len());
        let (columns, wanted) = (self.list.storage.starts(), first_bits(self.list.end - 1 - first));
        let test = inlined!(|at| {
            // SAFETY: the assertion above.
            let abc = unsafe { columns.with_neighbours(simd, self.side, at) };
            self.setting.judge.verdicts(simd, abc, wanted >> (at - first)).shown
        });
        wanted & join_bits(first, block_len::<S>(), Vector::<S, J::Float>::LEN, test)
    }

    /// Whether the chord from a to c hides b. The points themselves are read only for a doubt.
    #[inline(always)]
    fn hides<S: Simd>(&mut self, simd: S, [a, b, c]: [Place; 3]) -> bool {
        let [from, to] = outer_ends(self.side, [a, c]);
        let abc = [self.list.point(from).splat(simd), self.list.point(b).splat(simd), self.list.point(to).splat(simd)];
        let verdicts = self.setting.judge.verdicts(simd, abc, 1);
        if (verdicts.hidden | verdicts.shown) & 1 == 1 {
            return verdicts.hidden & 1 == 1;
        }
        self.doubts.count += 1;
        self.side.hides(self.exact_point(a), self.exact_point(b), self.exact_point(c), self.setting.boundary)
    }

    /// The point as it was given, and not in the judge's coordinates.
    #[inline(always)]
    fn exact_point(&self, candidate: Place) -> Point {
        let rank = self.band_list.rank(self.list.origin(candidate));
        self.setting.points[rank as usize]
    }
}
