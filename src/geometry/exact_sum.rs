//! Sums of products of doubles, without rounding and without allocation.

use std::cmp::Ordering;

/// The exponent of the lowest bit of the smallest subnormal double.
const MIN_EXPONENT: i32 = -1074;
/// A product's lowest bit has one of 4,091 places and 106 bits follow it: 66 digits, and two more for carries.
const DIGITS: usize = 68;

/// Splits a finite double's magnitude into `mantissa * 2^exponent`.
#[inline]
pub(super) fn split(value: f64) -> (u64, i32) {
    let (fraction, biased) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52) as i32 & 0x7ff);
    if biased == 0 { (fraction, MIN_EXPONENT) } else { (fraction | 1 << 52, biased - 1 + MIN_EXPONENT) }
}

/// A fixed-point number in base 2^64. Carries wait in the digits' upper halves until the sum is read.
pub(crate) struct ExactSum {
    digits: [i128; DIGITS],
    /// Only `digits[low..high]` can differ from zero.
    low: usize,
    high: usize,
}

impl ExactSum {
    pub fn new() -> Self {
        Self { digits: [0; DIGITS], low: DIGITS, high: 0 }
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let ((a_mantissa, a_exponent), (b_mantissa, b_exponent)) = (split(a), split(b));
        let product = u128::from(a_mantissa) * u128::from(b_mantissa);
        if product == 0 {
            return;
        }
        let place = (a_exponent + b_exponent - 2 * MIN_EXPONENT) as usize;
        let (first, shift) = (place / 64, place % 64);
        let upper = product >> (64 - shift);
        let parts = [(product as u64) << shift, upper as u64, (upper >> 64) as u64];
        let sign = if (a < 0.0) == (b < 0.0) { 1 } else { -1 };
        for (digit, part) in self.digits[first..first + 3].iter_mut().zip(parts) {
            *digit += sign * i128::from(part);
        }
        self.low = self.low.min(first);
        self.high = self.high.max(first + 3);
    }

    /// How the sum compares with zero.
    pub fn sign(&self) -> Ordering {
        let (mut carry, mut remainder) = (0, 0);
        for digit in &self.digits[self.low.min(self.high)..self.high] {
            remainder |= (digit + carry) as u64;
            carry = (digit + carry) >> 64;
        }
        carry.cmp(&0).then(remainder.cmp(&0))
    }

    /// The sum, rounded to 53 bits.
    pub fn round(&self) -> Scaled {
        let sign = self.sign() as i128;
        let (mut magnitude, mut carry) = ([0_u64; DIGITS], 0);
        for (out, digit) in magnitude.iter_mut().zip(self.digits) {
            *out = (sign * digit + carry) as u64;
            carry = (sign * digit + carry) >> 64;
        }
        let last = magnitude.iter().rposition(|&digit| digit != 0).unwrap_or(0).max(1) - 1;
        let sticky = magnitude[..last].iter().any(|&digit| digit != 0);
        let leading = u128::from(magnitude[last + 1]) << 64 | u128::from(magnitude[last]) | u128::from(sticky);
        Scaled { value: sign as f64 * leading as f64, exponent: 64 * last as i32 + 2 * MIN_EXPONENT }
    }
}

/// `value * 2^exponent`: a double whose exponent cannot overflow in a few operations.
#[derive(Clone, Copy)]
pub(crate) struct Scaled {
    value: f64,
    exponent: i32,
}

impl Scaled {
    /// Multiplies by a positive, finite `factor`.
    pub fn times(self, factor: f64) -> Self {
        let (mantissa, exponent) = split(factor);
        Self { value: self.value * mantissa as f64, exponent: self.exponent + exponent }
    }

    pub fn divided_by(self, count: u32) -> Self {
        Self { value: self.value / f64::from(count), ..self }
    }

    /// Overflows or underflows only if the number itself is out of range.
    pub fn to_f64(self) -> f64 {
        let Self { mut value, mut exponent } = self;
        while exponent != 0 {
            let step = exponent.clamp(-900, 900);
            value *= f64::from_bits(((1023 + step) as u64) << 52);
            exponent -= step;
        }
        value
    }
}
