//! The C interface. Each function checks, converts and calls the safe API. Its doc comment becomes the header.

#![allow(non_camel_case_types, reason = "these are the C names")]
#![allow(clippy::missing_safety_doc, reason = "the header's preface states the rules for pointers once")]

mod answers;
mod barrier;
pub mod compute;
pub mod dynamic;
pub mod dynamic_queries;
pub mod enclose;
mod float_state;
pub mod onion;
pub mod options;
pub mod pare;
mod points;
pub mod status;
#[cfg(any(test, fuzzing))]
pub mod testing;
#[cfg(test)]
mod tests;
