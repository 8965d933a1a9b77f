//! When to give up on the rough judge.
//!
//! Each test that it cannot answer is a *doubt*, which the exact predicate settles, slowly. A few doubts for each point
//! peeled still cost less than the exact judge would. More than that, and the rough one is *baffled*.

use crate::engine::ledger::Ledger;
use crate::error::{Attempt, Stop};

/// The exact judge's extra time for a point would settle about this many doubts, so as many are forgiven.
const FORGIVEN_PER_POINT: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    /// The doubts so far, less those forgiven.
    pub count: usize,
    limit: usize,
    forgiven_per_point: usize,
}

impl Doubts {
    /// Allows as many doubts as would take as long as changing judges does.
    pub fn limit_for(&mut self, ledger: &Ledger) {
        (self.limit, self.forgiven_per_point) = (ledger.live() / 4 + 32, FORGIVEN_PER_POINT);
    }

    /// Allows few doubts in a sample of all live points. What the judge cannot tell apart there, it will not in the whole.
    pub fn limit_for_sample(&mut self, size: usize) {
        (self.limit, self.forgiven_per_point) = (self.count + size / 2, 0);
    }

    /// Gives up if there are too many doubts, even when those for a chain of `len` points are forgiven.
    #[inline(always)]
    pub fn check(&self, len: usize) -> Attempt<()> {
        if self.count > self.limit + self.forgiven_per_point * len { Err(Stop::GaveUp) } else { Ok(()) }
    }

    pub fn forgive(&mut self, len: usize) {
        self.count = self.count.saturating_sub(self.forgiven_per_point * len);
    }
}
