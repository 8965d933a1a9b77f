//! Points, and predicates that are exact on every finite double.

mod exact_sum;
mod point;
mod predicates;
mod side;
#[cfg(test)]
mod tests;

pub(crate) use exact_sum::ExactSum;
pub(crate) use point::{POINTS_IN_CACHE_LINE, Point, Rank, bounds, power_of_two, two_to};
pub(crate) use predicates::{cross_sign, line_sign, orient};
pub(crate) use side::{Side, pop_hidden, way_back};
