//! How much the exact search may cost.
//!
//! The search counts for itself, and does not ask the meter, whose count depends on the instruction set. So whether an
//! answer is proved is the same on every machine.

use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::error::{Attempt, Stop};

/// What is known of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Least,
    Unproved,
}

/// The unit of cost is one cell of a table. Looking at an edge, from one start, takes as long as this many.
pub(super) const EDGE_COST: u64 = 64;
/// So does measuring a triangle exactly.
pub(super) const TERM_COST: u64 = 320;
/// So does one exchange of points, in listing the edges.
pub(super) const EXCHANGE_COST: u64 = 1024;

/// With these limits the search needs less than 300 MiB, whatever the input. First, the cells of one table, of 8 bytes.
pub(super) const MAX_CELLS: u64 = 1 << 22;
/// The edges of one side, of 80 bytes.
pub(super) const MAX_EDGES: u64 = 1 << 20;
/// The notes from which one side's chain is traced: one for each edge and column.
pub(super) const MAX_NOTES: u64 = 1 << 29;

#[derive(Clone, Copy)]
pub(super) enum Budget {
    Unlimited,
    Left(u64),
}

impl Budget {
    /// The inputs for which the least is promised are small enough to need no limit.
    pub fn for_call(total: usize, keep: usize, tuning: &Tuning) -> Self {
        let keeps_most = total - keep <= tuning.least_of_most / 20;
        let is_promised = total <= tuning.least_of_any_share || (total <= tuning.least_of_most && keeps_most);
        if is_promised { Self::Unlimited } else { Self::Left(tuning.search_budget) }
    }

    pub fn covers(self, cost: u64) -> bool {
        match self {
            Self::Unlimited => true,
            Self::Left(left) => cost <= left,
        }
    }

    pub fn spend(&mut self, cost: u64, meter: &mut Meter) -> Attempt<()> {
        if let Self::Left(left) = self {
            *left = left.checked_sub(cost).ok_or(Stop::GaveUp)?;
        }
        Ok(meter.spend(cost / 4)?)
    }

    /// Stops a search that cannot afford to spend again, so many `times`, what it has spent since it had `earlier`.
    pub fn check_outlook(self, earlier: Self, times: u64) -> Attempt<()> {
        match (earlier, self) {
            (Self::Left(then), Self::Left(now)) if (then - now).saturating_mul(times) > now => Err(Stop::GaveUp),
            _ => Ok(()),
        }
    }

    /// Stops a limited search that needs more than `most` of something.
    pub fn check_size(self, size: u64, most: u64) -> Attempt<()> {
        if matches!(self, Self::Left(_)) && size > most { Err(Stop::GaveUp) } else { Ok(()) }
    }
}
