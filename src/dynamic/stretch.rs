//! The geometry of a cascade: which stretch of a ring changes. Nothing here alters a ring.
//!
//! [`pushed`] serves insertions and [`rising`] serves removals. Each makes a binary search or two, and then walks over
//! the vertices that move, so its time does not grow with those that stay.
//!
//! A ring is *flat* if all of it lies on one line. It is then listed once, by increasing (x, y), and not there and
//! back, so a walk cannot go round it. Under the boundary rule it may be long: readings that take three levels leave a
//! third of the points on one. Where a search and a walk will not do, the answer is `NeedsRescan`, and `rescan.rs`
//! takes over.

use super::cycle::{Guess, RingRef, Stretch, wrap};
use crate::geometry::{Point, Side, orient};
use crate::query::hull::Direction;
use std::cmp::Ordering;

/// Where a point is, seen from a ring. An edge is named by the vertex that it starts at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Location {
    Inside,
    Vertex(usize),
    OnEdge(usize),
    /// Beyond this edge; or, if the ring is flat, perhaps on its line.
    Outside(usize),
}

/// What leaves a ring when vertices arrive from the ring outside it.
pub(super) enum Pushed {
    /// The arrivals take the place of this stretch. If it is empty, they fill that gap and push nothing.
    Stretch(Stretch),
    /// No search tells.
    NeedsRescan,
}

/// What leaves the next ring inwards, to fill a hole.
#[derive(Clone, Copy)]
pub(super) enum Rising {
    /// The hole closes, and the cascade ends.
    Nothing,
    /// This stretch goes into the hole as it is.
    InOrder(Stretch),
    /// Part of a flat ring, which goes into the hole last vertex first.
    Reversed(Stretch),
    /// No search tells.
    NeedsRescan,
}

impl Location {
    /// The vertices before and after a point that is not inside the ring.
    #[inline(always)]
    fn neighbours(self, ring: RingRef) -> [usize; 2] {
        match self {
            Self::Vertex(vertex) => [ring.previous(vertex), ring.next(vertex)],
            Self::OnEdge(edge) | Self::Outside(edge) => [edge, ring.next(edge)],
            Self::Inside => unreachable!("no point of a ring is inside a deeper one"),
        }
    }
}

/// Finds where `point` is, by a binary search of the chain on its side of the ring.
#[inline(always)]
pub(super) fn locate(ring: RingRef, point: Point) -> Location {
    let (first, last) = (ring.at(0), ring.at(ring.largest));
    let side_of = |edge: usize| orient(ring.at(edge), ring.at(ring.next(edge)), point);
    if !(first.precedes(point) & point.precedes(last)) {
        let end = if first.precedes(point) { ring.largest } else { 0 };
        if point == ring.at(end) {
            return Location::Vertex(end);
        }
        return Location::Outside(if side_of(end).is_lt() { end } else { ring.previous(end) });
    }
    // A point on the line between the ring's ends can touch the lower chain only if that chain is straight.
    let is_lower = match orient(first, last, point) {
        Ordering::Equal => orient(first, last, ring.at(1)).is_eq(),
        side => side.is_lt(),
    };
    let edge = ring.edge_beside(point, if is_lower { Side::Lower } else { Side::Upper });
    match side_of(edge) {
        Ordering::Less => Location::Outside(edge),
        Ordering::Greater => Location::Inside,
        Ordering::Equal if point == ring.at(ring.next(edge)) => Location::Vertex(ring.next(edge)),
        Ordering::Equal => Location::OnEdge(edge),
    }
}

/// Whether `b` may lie between `a` and `c` on a ring, which takes the points on its edges if `boundary` is set.
#[inline(always)]
fn may_join(a: Point, b: Point, c: Point, boundary: bool) -> bool {
    match orient(a, b, c) {
        Ordering::Equal => boundary && ((a.precedes(b) && b.precedes(c)) || (c.precedes(b) && b.precedes(a))),
        turn => turn.is_gt(),
    }
}

/// Goes from `vertex` by `step` for as long as `goes_on(the point here, the point ahead)`.
#[inline(always)]
fn walk<'a>(
    ring: RingRef<'a>,
    mut vertex: usize,
    step: impl Fn(RingRef<'a>, usize) -> usize,
    goes_on: impl Fn(Point, Point) -> bool,
) -> usize {
    let mut here = ring.at(vertex);
    loop {
        let next = step(ring, vertex);
        let ahead = ring.at(next);
        if !goes_on(here, ahead) {
            return vertex;
        }
        (vertex, here) = (next, ahead);
    }
}

/// Whether all of a ring lies on one line. Only the boundary rule puts more than two vertices on such a ring.
#[inline(always)]
fn is_flat(ring: RingRef, boundary: bool) -> bool {
    ring.len() <= 2
        || (boundary && ring.largest + 1 == ring.len() && orient(ring.at(0), ring.at(1), ring.at(ring.largest)).is_eq())
}

/// What is pushed off `ring` when a stretch of the ring outside it arrives. `first` and `last` are the ends of that
/// stretch. A good `guess` at the answer saves time.
///
/// ```text
///          last o-----o first       The arrivals join the ring where their tangents touch it, at `before`
///              /  x-x  \            and `after`. The vertices between those (x) are pushed off.
///             / x     x \
///      after o           o before   Rings run counter-clockwise: here, from right to left.
/// ```
#[inline(always)]
pub(super) fn pushed(ring: RingRef, [first, last]: [Point; 2], guess: Guess, boundary: bool) -> Pushed {
    let (location, is_single) = (locate(ring.near(guess.map(|guess| guess.first)), first), first == last);
    match location {
        // Copies take one layer each, so the one that was here makes way.
        Location::Vertex(vertex) if is_single => return Pushed::Stretch(Stretch { first: vertex, len: 1 }),
        Location::OnEdge(edge) if is_single => return Pushed::Stretch(Stretch { first: ring.next(edge), len: 0 }),
        _ if is_flat(ring, boundary) => return pushed_off_flat_ring(ring, [first, last], boundary),
        _ => {}
    }
    let [before, _] = location.neighbours(ring);
    let before = walk(ring, before, RingRef::previous, |here, ahead| !may_join(ahead, here, first, boundary));
    if !is_single && !may_join(ring.at(before), first, last, boundary) {
        // Nothing of the ring lies beyond the line from `last` to `first`, so all of it goes, unless some is on that
        // line.
        let is_clear = orient(ring.at(before), first, last).is_lt();
        return if is_clear { Pushed::Stretch(ring.whole()) } else { Pushed::NeedsRescan };
    }
    let last_guess = guess.map(|guess| wrap(guess.first + guess.len, ring.len()));
    let [_, after] = if is_single { location } else { locate(ring.near(last_guess), last) }.neighbours(ring);
    let after = walk(ring, after, RingRef::next, |here, ahead| !may_join(last, here, ahead, boundary));
    Pushed::Stretch(Stretch { first: ring.next(before), len: wrap(after + ring.len() - before - 1, ring.len()) })
}

/// [`pushed`], for a flat ring. A single arrival is known not to lie on the ring itself.
fn pushed_off_flat_ring(ring: RingRef, [first, last]: [Point; 2], boundary: bool) -> Pushed {
    let side = orient(ring.at(0), ring.at(ring.largest), first);
    if first != last || side.is_lt() {
        // A point below the line makes it the upper chain, which is listed in the other order. Several arrivals may
        // too.
        Pushed::NeedsRescan
    } else if side.is_eq() && !boundary && ring.len() == 2 {
        // The point lengthens a segment, whose nearer end is then no corner.
        Pushed::Stretch(Stretch { first: usize::from(ring.at(0).precedes(first)), len: 1 })
    } else {
        // It lengthens the line, or lies above it. Either way it comes between the last vertex and the first.
        Pushed::Stretch(Stretch { first: 0, len: 0 })
    }
}

/// What rises from `inner`, the next ring if there is one, when `hole` leaves `ring`. A good `guess` at the answer
/// saves time.
#[inline(always)]
pub(super) fn rising(ring: RingRef, hole: Stretch, inner: Option<RingRef>, guess: Guess, boundary: bool) -> Rising {
    match (ring.len() - hole.len, inner) {
        // The usual case: two or more vertices stay, of a ring that has an area.
        (2.., _) if !is_flat(ring, boundary) => rising_beyond_chord(ring, hole, inner, guess, boundary),
        // Nothing stays, so the next ring takes this one's place.
        (0, Some(inner)) => Rising::InOrder(inner.whole()),
        // The ring is flat, and loses one vertex.
        (_, Some(inner)) if hole.len == 1 => rising_to_flat_ring(ring, hole.first, inner, boundary),
        // There is no next ring, and what stays is still in order.
        (staying, None) if staying == 0 || hole.len == 1 => Rising::Nothing,
        // One vertex stays of a ring that had an area, or several leave a flat ring.
        _ => Rising::NeedsRescan,
    }
}

/// [`rising`], where a chord from `a` to `b` closes the hole.
///
/// ```text
///             x . . . x            x  the hole
///           .   seed    .          *  the vertices of the inner ring that rise
///          .   *--*--*   .         o  vertices that stay where they are
///         .   o       o   .
///      b o - -|- - - -|- - o a     Rings run counter-clockwise: here, from right to left.
///        |    o       o    |
/// ```
///
/// If anything rises, the inner vertex furthest beyond the chord does: the *seed*. From there, one walk goes back to
/// the tangent from `a`, and one goes on to the tangent from `b`.
#[inline(always)]
fn rising_beyond_chord(ring: RingRef, hole: Stretch, inner: Option<RingRef>, guess: Guess, boundary: bool) -> Rising {
    let after = wrap(hole.first + hole.len, ring.len());
    let (a, b, past_b) = (ring.at(ring.previous(hole.first)), ring.at(after), ring.at(ring.next(after)));
    // If what stays runs from b straight back to a, the ring will be flat, unless something beyond the chord rises.
    let stays_flat = boundary && orient(b, past_b, a).is_eq() && !may_join(a, b, past_b, boundary);
    let Some(inner) = inner else {
        // What stays is listed from b to a, and a flat ring must be listed by increasing (x, y).
        let is_listed_backwards = stays_flat && a.precedes(b);
        return if is_listed_backwards { Rising::NeedsRescan } else { Rising::Nothing };
    };
    // `orient(a, p, b)` is `Greater` if p is beyond the chord.
    let furthest = inner.near(guess.map(|guess| guess.middle(inner.len()))).extreme(Direction(b, a));
    let seed = match orient(a, inner.at(furthest), b) {
        Ordering::Greater => Some(furthest),
        _ if stays_flat => return Rising::NeedsRescan,
        Ordering::Equal if boundary => vertex_on_chord(inner, [a, b], furthest),
        _ => None,
    };
    let Some(seed) = seed else { return Rising::Nothing };
    if is_flat(inner, boundary) {
        return rising_from_flat_ring(inner, [a, b], seed, boundary);
    }
    let first = walk(inner, seed, RingRef::previous, |here, ahead| may_join(a, ahead, here, boundary));
    let last = walk(inner, seed, RingRef::next, |here, ahead| may_join(here, ahead, b, boundary));
    Rising::InOrder(Stretch { first, len: wrap(last + inner.len() - first, inner.len()) + 1 })
}

/// A vertex of `inner` strictly between `a` and `b`, given that `touching` is on their line and none is beyond it.
fn vertex_on_chord(inner: RingRef, [a, b]: [Point; 2], touching: usize) -> Option<usize> {
    // The one that touches may be a copy of a vertex that stays, further along the same straight side. If others lie
    // within the chord, the first or last of them is then next to a or b.
    let beside_ends = [a, b].into_iter().flat_map(|end| locate(inner, end).neighbours(inner));
    std::iter::once(touching).chain(beside_ends).find(|&vertex| may_join(a, inner.at(vertex), b, true))
}

/// The walks of [`rising_beyond_chord`] on a flat inner ring. They stop at its ends, and it may run either way.
fn rising_from_flat_ring(inner: RingRef, [a, b]: [Point; 2], seed: usize, boundary: bool) -> Rising {
    // At an end a step goes nowhere, which stops the walk: no point may join itself.
    let (down, up) = (|_, vertex: usize| vertex.saturating_sub(1), |_, vertex: usize| inner.largest.min(vertex + 1));
    let towards_a = |here, ahead| may_join(a, ahead, here, boundary);
    let towards_b = |here, ahead| may_join(here, ahead, b, boundary);
    let (low, high) = (walk(inner, seed, down, towards_b), walk(inner, seed, up, towards_a));
    if low < high {
        return Rising::Reversed(Stretch { first: low, len: high - low + 1 });
    }
    let (low, high) = (walk(inner, seed, down, towards_a), walk(inner, seed, up, towards_b));
    Rising::InOrder(Stretch { first: low, len: high - low + 1 })
}

/// [`rising`], where a flat ring loses `vertex` and keeps another. The inner ring lies on the same line.
fn rising_to_flat_ring(ring: RingRef, vertex: usize, inner: RingRef, boundary: bool) -> Rising {
    if boundary {
        // The inner ring has only copies of this one's vertices, so only a copy can fill the hole.
        let Location::Vertex(copy) = locate(inner, ring.at(vertex)) else { return Rising::Nothing };
        return Rising::InOrder(Stretch { first: copy, len: 1 });
    }
    // The ring is a segment's two ends. The inner end on the same side rises, unless it is a copy of the one that
    // stays.
    let end = if vertex == 0 { 0 } else { inner.largest };
    if inner.at(end) == ring.at(1 - vertex) { Rising::Nothing } else { Rising::InOrder(Stretch { first: end, len: 1 }) }
}
