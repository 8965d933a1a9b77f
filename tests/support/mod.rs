//! Inputs and reference answers for the tests, the fuzzer and the benchmark. None of it uses the library.

#![allow(dead_code, reason = "each user needs a different part")]

pub mod awkward;
pub mod enclosing;
pub mod exact;
pub mod families;
pub mod history;
pub mod oracle;
pub mod paring;
pub mod rng;
pub mod verify;

pub type Xy = [f64; 2];
