//! A scale for a single test, for points that span more magnitudes than one scale can hold.

use super::vectors::Xy;
use crate::geometry::two_to;
use fearless_simd::prelude::*;

/// Numbers are scaled to about 2^500, so that no product overflows.
pub(super) const TOP_EXPONENT: i32 = 499;
/// Fitting may round a difference by 2^-1075, and what it multiplies is below 2^501. Sixteen such errors make 2^-570.
pub(super) const FITTING_ERROR: f64 = two_to(-569);

/// For each lane and axis, a power of two that takes two differences to below 2^501.
#[derive(Clone, Copy)]
pub(super) struct Fit<V> {
    factor: Xy<V>,
    /// The lanes, none of them struck out, where the differences are too large to measure.
    pub overflowed: u64,
}

impl<V> Fit<V> {
    #[inline(always)]
    pub fn new<S: Simd>(u: Xy<V>, v: Xy<V>) -> Self
    where
        V: SimdFloat<S, Element = f64>,
    {
        let size = Xy { x: u.x.abs() + v.x.abs(), y: u.y.abs() + v.y.abs() };
        let overflowed = (size.x + size.y).simd_gt(f64::MAX / 4.0).to_bitmask();
        Self { factor: Xy { x: factor_for(size.x), y: factor_for(size.y) }, overflowed }
    }
}

#[inline(always)]
pub(super) fn fitted<S: Simd, V: SimdFloat<S, Element = f64>>(fit: Option<Fit<V>>, difference: Xy<V>) -> Xy<V> {
    match fit {
        Some(Fit { factor, .. }) => Xy { x: difference.x * factor.x, y: difference.y * factor.y },
        None => difference,
    }
}

#[inline(always)]
fn factor_for<S: Simd, V: SimdFloat<S, Element = f64>>(size: V) -> V {
    // Flipping the bits of a normal number's exponent e makes it 1 - e.
    let exponent = size.mul_add(two_to(-TOP_EXPONENT), f64::MIN_POSITIVE).bitcast::<V::Bits>();
    (!exponent & f64::INFINITY.to_bits()).bitcast()
}
