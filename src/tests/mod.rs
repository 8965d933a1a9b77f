//! Tests of the whole library that need its thresholds, its instruction sets or its count of operations.

#![allow(unsafe_code, reason = "they call the C interface, and replace the allocator")]

mod adversary;
pub mod case;
mod exactness;
mod failures;
pub mod faults;
mod first_layers;
mod growth;
mod queries;
