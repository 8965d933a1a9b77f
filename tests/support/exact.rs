//! Arithmetic on doubles as big integers.

use super::Xy;
use num_bigint::BigInt;

/// `value` in units of 2^-1074.
pub fn big(value: f64) -> BigInt {
    let (fraction, exponent) = (value.to_bits() % (1 << 52), value.abs().to_bits() >> 52);
    let magnitude =
        if exponent == 0 { BigInt::from(fraction) } else { BigInt::from(fraction + (1 << 52)) << (exponent - 1) };
    if value < 0.0 { -magnitude } else { magnitude }
}

/// (b - a) x (d - c), in units of 2^-2148.
pub fn cross(a: Xy, b: Xy, c: Xy, d: Xy) -> BigInt {
    (big(b[0]) - big(a[0])) * (big(d[1]) - big(c[1])) - (big(b[1]) - big(a[1])) * (big(d[0]) - big(c[0]))
}

/// The dot product, in units of 2^-2148.
pub fn dot(a: Xy, b: Xy) -> BigInt {
    big(a[0]) * big(b[0]) + big(a[1]) * big(b[1])
}

/// Whether `value` is within four doubles of `numerator / denominator`, which is in units of 2^-1074.
pub fn is_close(value: f64, numerator: &BigInt, denominator: &BigInt) -> bool {
    let [low, high] = [f64::next_down, f64::next_up].map(|step| (0..4).fold(value, |value, _| step(value)));
    (low == f64::NEG_INFINITY || big(low) * denominator <= *numerator)
        && (high == f64::INFINITY || *numerator <= big(high) * denominator)
}
