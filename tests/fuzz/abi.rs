//! Drives the C interface with arbitrary doubles, options and queries, and compares every answer with brute force.

#![no_main]

#[path = "../../src/tests/case.rs"]
mod case;
#[path = "../../src/tests/queries.rs"]
mod queries;
#[path = "../support/mod.rs"]
mod support;

use case::Case;
use convex_layers::ffi;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use queries::Examiner;

/// Raw bits rarely tie, so most numbers are small, decimal, or made from an earlier one.
fn number(bytes: &mut Unstructured, earlier: &[[f64; 2]]) -> Result<f64> {
    let (kind, small) = (bytes.arbitrary::<u8>()?, f64::from(bytes.arbitrary::<i8>()?));
    let old = earlier.as_flattened().iter().rev().nth(usize::from(kind / 8)).copied().unwrap_or(1.0);
    Ok(match kind % 8 {
        0 => bytes.arbitrary()?,
        1 => small % 8.0,
        2 => small * 0.1,
        3 => old,
        4 => f64::from_bits(old.to_bits().wrapping_add_signed(small as i64)),
        5 => (old * small.exp2()).clamp(f64::MIN, f64::MAX),
        6 => old + small * 1e-8,
        _ => small,
    })
}

fn point(bytes: &mut Unstructured, earlier: &[[f64; 2]]) -> Result<[f64; 2]> {
    Ok([number(bytes, earlier)?, number(bytes, earlier)?])
}

fn run(bytes: &mut Unstructured) -> Result<()> {
    let steps = if bytes.arbitrary::<u8>()? % 8 == 7 { point(bytes, &[])? } else { [0.0; 2] };
    let mut case = Case {
        points: Vec::new(),
        boundary: bytes.arbitrary()?,
        one_per_layer: bytes.arbitrary()?,
        hull_tree: bytes.arbitrary::<u8>()? % 4 == 3,
        max_layers: usize::from(bytes.arbitrary::<u8>()? % 16).saturating_sub(10),
        steps: steps.map(|step| if step.is_finite() { step.abs() } else { 0.0 }),
        instruction_set: bytes.arbitrary::<u8>()?.into(),
        lowered: Some(bytes.arbitrary::<u32>()?.into()),
    };
    let (p, q, share) = (point(bytes, &[])?, point(bytes, &[])?, number(bytes, &[])?);
    let k = bytes.arbitrary::<u8>()?.into();
    while !bytes.is_empty() {
        case.points.push(point(bytes, &case.points)?);
    }
    match case.brute_force() {
        Ok((points, layers)) => {
            let examiner = Examiner::new(&case, &points, &layers);
            examiner.ask(p, q, share, k);
            if let [.., p, q] = case.points[..] {
                examiner.ask(p, q, share, k);
            }
        }
        Err(error) => assert_eq!(case.compute(), Err(error)),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| run(&mut Unstructured::new(data)).unwrap_or(()));
