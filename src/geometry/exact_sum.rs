//! Sums of products of doubles, without rounding and without allocation.

use super::point::{Point, two_to};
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

    /// Makes the sum zero, which is quicker than making a new one.
    #[inline]
    pub fn clear(&mut self) {
        self.digits[self.low.min(self.high)..self.high].fill(0);
        (self.low, self.high) = (DIGITS, 0);
    }

    pub fn negate(&mut self) {
        self.digits[self.low.min(self.high)..self.high].iter_mut().for_each(|digit| *digit = -*digit);
    }

    #[inline]
    pub fn add_sum(&mut self, other: &Self) {
        (other.low..other.high).for_each(|place| self.digits[place] += other.digits[place]);
        self.low = self.low.min(other.low);
        self.high = self.high.max(other.high);
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let ((a_mantissa, a_exponent), (b_mantissa, b_exponent)) = (split(a), split(b));
        let signed =
            |mantissa: u64, value: f64| if value.is_sign_negative() { -(mantissa as i64) } else { mantissa as i64 };
        let product = i128::from(signed(a_mantissa, a)) * i128::from(signed(b_mantissa, b));
        if product == 0 {
            return;
        }
        let place = (a_exponent + b_exponent - 2 * MIN_EXPONENT) as usize;
        let (first, shift) = (place / 64, place % 64);
        let upper = product >> (64 - shift);
        let parts = [i128::from((product as u64) << shift), i128::from(upper as u64), upper >> 64];
        for (digit, part) in self.digits[first..first + 3].iter_mut().zip(parts) {
            *digit += part;
        }
        self.low = self.low.min(first);
        self.high = self.high.max(first + 3);
    }

    /// Adds an edge's term of the shoelace formula, which gives twice a polygon's area.
    #[inline(always)]
    pub fn add_edge(&mut self, from: Point, to: Point) {
        self.add_product(from.x, to.y);
        self.add_product(-from.y, to.x);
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
        let (leading, place) = self.leading_digits(sign);
        Scaled { value: sign as f64 * leading as f64, exponent: 64 * (place as i32 - 1) + 2 * MIN_EXPONENT }
    }

    /// The number of bits in a positive sum, down to the lowest that any sum can have.
    pub fn bit_length(&self) -> i32 {
        (self.key() >> 51) as i32
    }

    /// The sum without its lowest `shift` bits, rounded towards zero. `None` if that has more than 125 bits, so that
    /// three results can be added.
    pub fn shifted_right(&self, shift: i32) -> Option<i128> {
        let (sign, mut carry, mut magnitude) = (self.sign() as i128, 0, 0);
        for place in self.low..=self.high {
            let total = sign * self.digits[place] + carry;
            let (digit, lowest_bit) = (total as u64, 64 * place as i32 - shift);
            carry = total >> 64;
            if digit != 0 && lowest_bit + digit.ilog2() as i32 >= 125 {
                return None;
            }
            magnitude |= match lowest_bit {
                0..128 => i128::from(digit) << lowest_bit,
                -63..0 => i128::from(digit >> -lowest_bit),
                _ => 0,
            };
        }
        Some(sign * magnitude)
    }

    /// A summary of a sum that is not negative, laid out like a double: 13 bits of exponent, 50 of fraction, and one
    /// that says whether any more are set. So the larger key belongs to the larger sum, and equal keys that are even
    /// belong to equal sums.
    #[inline]
    pub fn key(&self) -> u64 {
        let (leading, place) = self.leading_digits(1);
        if leading == 0 {
            return 0;
        }
        let zeros = leading.leading_zeros();
        let (length, fraction) = (64 * (place as u64 + 1) - u64::from(zeros), leading << zeros << 1);
        length << 51 | ((fraction >> 78) as u64) << 1 | u64::from(fraction << 50 != 0)
    }

    /// The key of a sum that equals `value`, which is positive and normal.
    #[inline]
    pub fn key_of(value: f64) -> u64 {
        /// The length in bits of 1.0 as a sum, less its exponent field as a double.
        const BIAS: u64 = (1 - 2 * MIN_EXPONENT - 1023) as u64;
        ((value.to_bits() >> 1) + (BIAS << 51)) | value.to_bits() & 1
    }

    /// The first two digits of `sign` times the sum, and the place of the first. Their last bit is set if any later
    /// one is.
    #[inline(always)]
    fn leading_digits(&self, sign: i128) -> (u128, usize) {
        let (mut carry, mut previous, mut sticky, mut found) = (0, 0, false, (0, 0));
        for place in self.low..=self.high {
            let total = sign * self.digits[place] + carry;
            let digit = total as u64;
            if digit != 0 {
                found = (u128::from(digit) << 64 | u128::from(previous) | u128::from(sticky), place);
            }
            sticky |= previous != 0;
            previous = digit;
            carry = total >> 64;
        }
        found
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

    /// The ratio to a number that is not zero.
    pub fn over(self, other: Self) -> f64 {
        Self { value: self.value / other.value, exponent: self.exponent - other.exponent }.to_f64()
    }

    /// Overflows or underflows only if the number itself is out of range.
    pub fn to_f64(self) -> f64 {
        let Self { mut value, mut exponent } = self;
        while exponent != 0 {
            let step = exponent.clamp(-900, 900);
            value *= two_to(step);
            exponent -= step;
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::{awkward, exact, rng::Rng};

    #[test]
    fn keys_keep_the_order_of_sums() {
        let mut rng = Rng(1);
        for _ in 0..20_000 {
            let [a, b, c, d] = [(); 4].map(|()| awkward::wild(&mut rng).abs());
            let terms = [[[a, b], [c, d]], [[awkward::nudge(a, 5, &mut rng).abs(), b], [c, rng.pick(&[0.0, d, a])]]];
            let [one, other] = terms.map(|products| {
                let mut sum = ExactSum::new();
                products.iter().for_each(|&[p, q]| sum.add_product(p, q));
                sum.key()
            });
            let [one_sum, other_sum] = terms.map(|[[p, q], [r, s]]| exact::dot([p, r], [q, s]));
            assert!(one.cmp(&other) == one_sum.cmp(&other_sum) || (one == other && one % 2 == 1), "{terms:?}");

            let mut sum = ExactSum::new();
            sum.add_product(-a, -1.0);
            assert!(!a.is_normal() || sum.key() == ExactSum::key_of(a), "{a:e}");
        }
    }
}
