//! The judge that is always sure: `f64` lanes, then two-double lanes, then integers for the few that are left.

use super::fit::{FITTING_ERROR, Fit, TOP_EXPONENT, fitted};
use super::judge::{Care, GLIMPSE, Judge, Triples, Verdicts, Wanted};
use super::vectors::{Xy, first_bits};
use crate::base::rank_set::set_bits;
use crate::geometry::{Point, Side, power_of_two};
use fearless_simd::prelude::*;

/// With u = 2^-53, either stage is off by less than 7u times the magnitude that it is compared with.
/// `docs/error-bounds.md` derives that.
const RELATIVE_ERROR: f64 = 4.0 * f64::EPSILON;
/// If the least magnitudes on the two axes multiply to this (over 2^-900), no product underflows, and a bound keeps 18 bits.
const NO_UNDERFLOW: f64 = 1e-270;
/// The most doubles in a vector.
const MAX_LANES: usize = 8;

/// It must be `WIDE` for points that are [`too_wide`] for one scale. Each test then has a scale of its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Exact<const WIDE: bool> {
    /// Powers of two that round no coordinate.
    scale: Point,
    /// What underflow may add to an error, but never 0 if ties show.
    floor_to_hide: f64,
    boundary: bool,
}

/// Whether one scale for each axis would round a coordinate, or let a product underflow.
pub(super) fn too_wide(points: &[Point], corners: (Point, Point)) -> bool {
    let lesser = |least: f64, value: f64| if value != 0.0 && value.abs() < least { value.abs() } else { least };
    let [x, y] = points.iter().fold([f64::MAX; 2], |[x, y], point| [lesser(x, point.x), lesser(y, point.y)]);
    let scale = scale_for(corners);
    let (x, y) = (x * scale.x, y * scale.y);
    x.min(y) <= f64::MIN_POSITIVE || x * y < NO_UNDERFLOW
}

fn scale_for((low, high): (Point, Point)) -> Point {
    Point { x: power_of_two(TOP_EXPONENT, high.x.max(-low.x)), y: power_of_two(TOP_EXPONENT, high.y.max(-low.y)) }
}

impl<const WIDE: bool> Judge for Exact<WIDE> {
    type Float = f64;
    const IS_EXACT: bool = true;

    fn new(corners: (Point, Point), _: [Point; GLIMPSE], boundary: bool) -> Self {
        let scale = scale_for(corners);
        // Scaling up rounds nothing, and spares the processor subnormal numbers.
        let scale = if WIDE { Point { x: scale.x.max(1.0), y: scale.y.max(1.0) } } else { scale };
        let floor_to_hide = if boundary { Self::FLOOR.max(f64::MIN_POSITIVE) } else { Self::FLOOR };
        Self { scale, floor_to_hide, boundary }
    }

    #[inline(always)]
    fn convert(&self, point: Point) -> Xy<f64> {
        Xy { x: point.x * self.scale.x, y: point.y * self.scale.y }
    }

    /// Where the ends are within a factor of two on each axis, a point between them differs from both with no rounding.
    /// For a point above both or below both, nothing cancels. Either way, `cross` has the right sign.
    #[inline(always)]
    fn is_tame<S: Simd>(&self, simd: S, [a, c]: [Xy<f64>; 2]) -> bool {
        let is_near = |p: f64, q: f64| (p - q).abs() <= p.abs().min(q.abs());
        !WIDE && has_fused_multiply(simd) && is_near(a.x, c.x) & is_near(a.y, c.y)
    }

    #[inline(always)]
    fn verdicts<S: Simd>(&self, _: S, abc: Triples<S, Self>, wanted: u64) -> Verdicts {
        let hidden = self.decide::<S, S::f64s>(abc, &|| wanted);
        Verdicts { hidden, shown: hidden ^ first_bits(S::f64s::LEN) }
    }

    #[inline(always)]
    fn survivors<S: Simd>(&self, _: S, abc: Triples<S, Self>, care: Care, wanted: Wanted) -> u64 {
        let [a, b, c] = abc;
        if care == Care::TameChord {
            return cross(difference(a, b), difference(c, b)).simd_lt(self.floor_to_hide).to_bitmask();
        }
        b.y.simd_eq(b.y).to_bitmask() ^ self.decide::<S, S::f64s>(abc, wanted)
    }
}

impl<const WIDE: bool> Exact<WIDE> {
    /// What underflow may add to an error. Where it is 0, a tie with no rounding in it is seen at once.
    const FLOOR: f64 = if WIDE { FITTING_ERROR } else { 0.0 };

    /// A bit for each lane where b is hidden. It is right in the `wanted` lanes, and 0 where a point is struck out.
    #[inline(always)]
    fn decide<S: Simd, V: SimdFloat<S, Element = f64>>(&self, [from, b, to]: [Xy<V>; 3], wanted: Wanted) -> u64 {
        // Step 1: plain doubles. b is hidden if u x v is positive. Measuring from b keeps both as short as they can be.
        let (u, v) = (difference(from, b), difference(to, b));
        let fit = WIDE.then(|| Fit::new(u, v));
        let (s, t) = (fitted(fit, u), fitted(fit, v));
        let right = s.y * t.x;
        let (mut hidden, mut unsure) = self.verdict(s.x.mul_sub(t.y, right), right.abs());
        let overflowed = fit.map_or(0, |fit| fit.overflowed);
        (hidden, unsure) = (hidden & !overflowed, unsure | overflowed);
        if unsure == 0 {
            return hidden;
        }
        unsure &= wanted();
        if WIDE && unsure != 0 {
            // The floor would leave every tie along an axis to the integers.
            let ties = (u.x.simd_eq(0.0) | v.y.simd_eq(0.0)) & (u.y.simd_eq(0.0) | v.x.simd_eq(0.0));
            let ties = ties.to_bitmask() & unsure;
            (hidden, unsure) = (if self.boundary { hidden } else { hidden | ties }, unsure & !ties);
        }
        if unsure == 0 {
            return hidden;
        }
        if has_fused_multiply(b.x.token()) && overflowed == 0 {
            // Step 2: a determinant that cancels nothing, of u and v alone if they are exact, or else with what they lost.
            let exact = is_exact(from.x, b.x, u.x)
                & is_exact(from.y, b.y, u.y)
                & is_exact(to.x, b.x, v.x)
                & is_exact(to.y, b.y, v.y);
            if unsure & !exact.to_bitmask() == 0 {
                let determinant = cross(s, t);
                let (now_hidden, still_unsure) = self.verdict(determinant, determinant.abs());
                if unsure & still_unsure == 0 {
                    return hidden | now_hidden & unsure;
                }
            }
            let s_lost = fitted(fit, Xy { x: lost(from.x, b.x, u.x), y: lost(from.y, b.y, u.y) });
            let t_lost = fitted(fit, Xy { x: lost(to.x, b.x, v.x), y: lost(to.y, b.y, v.y) });
            let terms = [cross(s, t), cross(s, t_lost), cross(s_lost, t), cross(s_lost, t_lost)];
            let sum = (terms[0] + terms[1]) + (terms[2] + terms[3]);
            let magnitude = (terms[0].abs() + terms[1].abs()) + (terms[2].abs() + terms[3].abs());
            let (now_hidden, still_unsure) = self.verdict(sum, magnitude);
            hidden |= now_hidden;
            unsure &= still_unsure;
        }
        if unsure != 0 {
            // Step 3: integers. Making the copies here keeps them out of the common path.
            let mut columns = [[0.0; MAX_LANES]; 6];
            for (column, vector) in columns.iter_mut().zip([from.x, from.y, b.x, b.y, to.x, to.y]) {
                vector.store_slice(&mut column[..V::LEN]);
            }
            hidden |= decide_singly(&columns, unsure, self.boundary);
        }
        hidden
    }

    /// The lanes where a determinant says for certain that b is hidden, and those where it is unsure. NaN is in neither.
    #[inline(always)]
    fn verdict<S: Simd, V: SimdFloat<S, Element = f64>>(&self, determinant: V, magnitude: V) -> (u64, u64) {
        let hidden = determinant.simd_ge(magnitude.mul_add(RELATIVE_ERROR, self.floor_to_hide)).to_bitmask();
        let perhaps = determinant.simd_gt(magnitude.mul_add(-RELATIVE_ERROR, -Self::FLOOR)).to_bitmask();
        (hidden, perhaps & !hidden)
    }
}

#[inline(always)]
fn difference<S: Simd, V: SimdFloat<S, Element = f64>>(p: Xy<V>, q: Xy<V>) -> Xy<V> {
    Xy { x: p.x - q.x, y: p.y - q.y }
}

/// Whether `p - q` is `difference` with no rounding.
#[inline(always)]
fn is_exact<S: Simd, V: SimdFloat<S, Element = f64>>(p: V, q: V, difference: V) -> V::Mask {
    (p - difference).simd_eq(q) & (q + difference).simd_eq(p)
}

/// What rounding took from `p - q` when it gave `difference` (Knuth's two-sum).
#[inline(always)]
fn lost<S: Simd, V: SimdFloat<S, Element = f64>>(p: V, q: V, difference: V) -> V {
    let q_as_used = p - difference;
    (p - (difference + q_as_used)) + (q_as_used - q)
}

/// `u` x `v`, off by at most 2^-52 of itself however much cancels (Kahan's determinant).
#[inline(always)]
fn cross<S: Simd, V: SimdFloat<S, Element = f64>>(u: Xy<V>, v: Xy<V>) -> V {
    let right = u.y * v.x;
    u.x.mul_sub_precise(v.y, right) - u.y.mul_sub_precise(v.x, right)
}

#[cold]
#[inline(never)]
fn decide_singly(columns: &[[f64; MAX_LANES]; 6], lanes: u64, boundary: bool) -> u64 {
    let mut hidden = 0;
    for lane in set_bits(lanes).map(|lane| lane as usize) {
        let [a, b, c] = [0, 2, 4].map(|x| Point { x: columns[x][lane], y: columns[x + 1][lane] });
        hidden |= u64::from(Side::Lower.hides(a, b, c, boundary)) << lane;
    }
    hidden
}

/// Without the instruction, a fused multiply-add takes longer than the integers do.
#[inline(always)]
fn has_fused_multiply<S: Simd>(_simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return _simd.level().as_avx2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return cfg!(target_arch = "aarch64");
}
