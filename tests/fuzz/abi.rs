//! Drives the C interface with arbitrary doubles, options, queries and updates, and compares every answer with brute
//! force.

#![no_main]

#[path = "../../src/tests/case.rs"]
mod case;
mod changes;
mod depths;
mod numbers;
#[path = "../../src/tests/queries.rs"]
mod queries;
#[path = "../support/mod.rs"]
mod support;

use case::Case;
use changes::History;
use convex_layers::ffi;
use ffi::pare::cl_pare;
use ffi::status::CL_OK;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use numbers::{number, point};
use queries::Examiner;
use support::{enclosing, paring};

/// Paring by brute force takes cubic time, so it gets no more points than this.
const MOST_PARED: usize = 48;
/// The least hull by brute force tries every subset, so it checks no more points than this.
const MOST_SUBSETTED: usize = 10;

fn run(bytes: &mut Unstructured) -> Result<()> {
    let job = bytes.arbitrary::<u8>()?;
    let steps = if bytes.arbitrary::<u8>()? % 8 == 7 { point(bytes, &[])? } else { [0.0; 2] };
    let case = Case {
        points: Vec::new(),
        boundary: bytes.arbitrary()?,
        one_per_layer: bytes.arbitrary()?,
        hull_tree: bytes.arbitrary::<u8>()? % 4 == 3,
        max_layers: usize::from(bytes.arbitrary::<u8>()? % 16).saturating_sub(10),
        steps: steps.map(|step| if step.is_finite() { step.abs() } else { 0.0 }),
        instruction_set: bytes.arbitrary::<u8>()?.into(),
        lowered: Some(bytes.arbitrary()?),
    };
    match job % 5 {
        0 => pare(case, bytes),
        1 => change(&Case { max_layers: 0, ..case }, bytes),
        2 => enclose(case, bytes),
        _ => peel(case, bytes),
    }
}

fn peel(mut case: Case, bytes: &mut Unstructured) -> Result<()> {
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
            depths::check_batch(&case);
        }
        Err(error) => assert_eq!(case.compute(), Err(error)),
    }
    Ok(())
}

fn pare(mut case: Case, bytes: &mut Unstructured) -> Result<()> {
    let count = usize::from(bytes.arbitrary::<u8>()?) % (MOST_PARED + 2);
    while !bytes.is_empty() && case.points.len() < MOST_PARED {
        case.points.push(point(bytes, &case.points)?);
    }
    let (xy, len) = (case.points.as_ptr().cast(), case.points.len());
    let (mut order, mut areas) = (vec![0; count.min(len)], vec![f64::NAN; count.min(len)]);
    // SAFETY: the arrays have these lengths.
    let status = unsafe { cl_pare(xy, len, &case.options(), count, order.as_mut_ptr(), areas.as_mut_ptr()) };
    let snapped = case.snapped();
    assert_eq!(status, snapped.as_ref().map_or_else(|error| error.0, |_| CL_OK));
    if let Ok(points) = snapped {
        paring::check(&points, count, case.one_per_layer, case.steps, &order, &areas);
    }
    Ok(())
}

fn enclose(mut case: Case, bytes: &mut Unstructured) -> Result<()> {
    let keep = usize::from(bytes.arbitrary::<u8>()?);
    while !bytes.is_empty() && case.points.len() < MOST_PARED / 2 {
        case.points.push(point(bytes, &case.points)?);
    }
    let keep = keep % (case.points.len() + 1);
    let (answer, points) = match (case.enclose(keep), case.snapped()) {
        (Ok(answer), Ok(points)) => (answer, points),
        (answer, points) => {
            assert_eq!(answer.err(), points.err());
            return Ok(());
        }
    };
    let twice = enclosing::check(&points, keep, case.steps, &answer);
    assert!(twice <= enclosing::pared_areas(&points)[keep]);
    if points.len() <= MOST_SUBSETTED {
        enclosing::check_claim(&answer, &twice, &enclosing::least_areas(&points)[keep]);
    }
    Ok(())
}

fn change(rules: &Case, bytes: &mut Unstructured) -> Result<()> {
    let mut history = History::new(rules);
    while !bytes.is_empty() {
        history.step(bytes)?;
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| run(&mut Unstructured::new(data)).unwrap_or(()));
