//! Peeling that needs no structure: a handful of points, by two monotone scans a layer, and points on a line.

use crate::error::Result;
use crate::geometry::{Point, Rank, Side};
use crate::ledger::Ledger;
use crate::meter::Meter;

/// The most points that [`peel`] takes.
pub(crate) const CAPACITY: usize = 32;

/// Peels sorted, distinct `points` until the ledger is finished.
pub(crate) fn peel(points: &[Point], boundary: bool, ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
    let mut live: [Rank; CAPACITY] = std::array::from_fn(|rank| rank as Rank);
    let (mut lower, mut upper) = ([0; CAPACITY], [0; CAPACITY]);
    let mut len = points.len();
    while !ledger.is_finished() {
        let lower = chain(Side::Lower, points, &live[..len], boundary, &mut lower);
        let upper = chain(Side::Upper, points, &live[..len], boundary, &mut upper);
        ledger.record(lower, upper, meter)?;
        for i in 0..std::mem::take(&mut len) {
            live[len] = live[i];
            len += usize::from(!ledger.is_peeled(live[i]));
        }
    }
    Ok(())
}

/// Finishes a flat ledger: each layer is the line's two ends.
pub(crate) fn peel_line(ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
    while !ledger.is_finished() {
        let ends = [ledger.live_span().start, ledger.live_span().end - 1];
        let ends = &ends[..ledger.live().min(2)];
        ledger.record(ends, ends, meter)?;
    }
    Ok(())
}

#[inline(always)]
fn chain<'a>(side: Side, points: &[Point], live: &[Rank], boundary: bool, stack: &'a mut [Rank]) -> &'a [Rank] {
    let at = |rank: Rank| points[rank as usize];
    let mut len = 0;
    for &rank in live {
        while len >= 2 && side.hides(at(stack[len - 2]), at(stack[len - 1]), at(rank), boundary) {
            len -= 1;
        }
        stack[len] = rank;
        len += 1;
    }
    &stack[..len]
}
