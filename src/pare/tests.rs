use super::gain::GainReferee;
use super::inner::InnerHull;
use super::job::metered_paring;
use super::ring::{Corner, Ring};
use super::tournament::{Key, MARGIN, Referee};
use crate::base::meter::{Meter, SCALAR};
use crate::base::tuning::Tuning;
use crate::ffi::status::{CL_ERR_CANCELLED, CL_ERR_INTERNAL, CL_ERR_OUT_OF_MEMORY, CL_OK, cl_status};
use crate::geometry::{ExactSum, Point, orient};
use crate::support::{Xy, awkward, families, paring, rng::Rng};
use crate::tests::faults::{fail_in_turn, starve};
use crate::{Duplicates, Error, Options, Paring, pare};
use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Mutex;

const ALL: usize = usize::MAX;

fn options(singly: bool, lowered: Option<u64>) -> Options<'static> {
    let options = Options { tuning: lowered.map_or(Tuning::MEASURED, Tuning::lowered), ..Options::new() };
    options.duplicates(if singly { Duplicates::OnePerLayer } else { Duplicates::Together })
}

fn check(points: &[Xy], count: usize, singly: bool, lowered: Option<u64>) {
    let found = pare(points, count, &options(singly, lowered)).unwrap();
    paring::check(points, count, singly, [0.0; 2], found.order(), found.areas());
}

/// Two arms, which are the first half of the points, lead up to an arc under a tip. The tip gains less than the arms'
/// ends, so it stays while its neighbours go, and each new neighbour brings more of the arc into its pocket.
fn arc_under_a_corner(n: usize) -> Vec<Xy> {
    let shares = |count: usize| (0..count).map(move |i| i as f64 / count as f64);
    let arms = shares(n / 4).flat_map(|share| {
        let (reach, slope) = (1000.0 * n as f64 * (1.0 - 0.75 * share), 1.0 + share / 2.0);
        [[-reach, -reach * slope], [reach, -reach * slope]]
    });
    let arc = shares(n / 2).map(|share| 2.0 * share - 1.0).map(|x| [x, -x * x]);
    arms.chain(arc).chain([[0.0, 1.5]]).collect()
}

#[test]
fn awkward_inputs_match_brute_force() {
    for seed in 0..1500 {
        let mut rng = Rng(seed);
        let points = awkward::points(rng.below(40), &mut rng);
        let count = if rng.below(4) == 0 { rng.below(points.len() + 2) } else { ALL };
        check(&points, count, rng.coin(), (seed % 8 != 0).then(|| rng.bits()));
    }
}

#[test]
fn every_family_matches_brute_force() {
    let mut rng = Rng(1);
    for family in families::all() {
        check(&family.doubles(64, 1), ALL, rng.coin(), Some(rng.bits()));
        check(&family.integers(64, 2), ALL, rng.coin(), Some(rng.bits()));
    }
    check(&arc_under_a_corner(240), 130, false, None);
}

/// These sizes are beyond brute force, but low thresholds take other paths than the real ones.
#[test]
fn thresholds_change_no_answer() {
    let mut rng = Rng(2);
    let awkward = (0..40).map(|seed| awkward::points(2000, &mut Rng(seed)));
    for points in families::all().map(|family| family.doubles(2000, 1)).chain(awkward) {
        let singly = rng.coin();
        let [real, low] =
            [None, Some(rng.bits())].map(|lowered| pare(&points, ALL, &options(singly, lowered)).unwrap());
        assert!(real == low && real.areas().is_sorted_by(|before, after| before >= after));
        let mut order = real.order().to_vec();
        order.sort_unstable();
        assert!(order.into_iter().eq(0..points.len() as u32));
    }
}

#[test]
fn a_resolution_snaps_the_points_and_scales_the_areas() {
    for seed in 0..100 {
        let mut rng = Rng(seed);
        let points = families::SMOOTH[2].doubles(30, seed);
        let steps = [(); 2].map(|()| rng.pick(&[0.0, 0.1, 0.7, 3.0, 1e-200]));
        let snap = |value: f64, step: f64| if step == 0.0 { value } else { (value / step).round() };
        let snapped: Vec<Xy> = points.iter().map(|&[x, y]| [snap(x, steps[0]), snap(y, steps[1])]).collect();
        let singly = rng.coin();
        let found = pare(&points, ALL, &options(singly, Some(rng.bits())).resolution(steps[0], steps[1])).unwrap();
        paring::check(&snapped, ALL, singly, steps, found.order(), found.areas());
    }
}

#[test]
fn bad_input_fails_whatever_the_count() {
    let points = [[0.0, 0.0], [1.0, f64::NAN], [f64::INFINITY, 0.0]];
    for count in [0, 1, ALL] {
        assert_eq!(pare(&points, count, &Options::new()), Err(Error::NonFinite { index: 1 }));
        assert_eq!(pare(&points[..1], count, &Options::new().resolution(-1.0, 0.0)), Err(Error::InvalidArgument));
    }
}

/// Ever thinner triangles, at sizes from underflow to overflow, pass the point where estimates stop being trusted.
#[test]
fn estimates_stay_within_half_the_margin() {
    let (mut rng, mut worst) = (Rng(3), 0);
    for _ in 0..30_000 {
        let (a, c, share) = ([rng.normal(), rng.normal()], [rng.normal(), rng.normal()], rng.unit());
        let height = 0.5_f64.powi(25 + rng.below(25) as i32);
        let b = [0, 1].map(|axis| a[axis] + share * (c[axis] - a[axis]) + height * rng.normal());
        let scale = 2_f64.powi(rng.pick(&[0, 0, -495, -505, 511]));
        let mut points = [a, b, c].map(|[x, y]| Point { x: x * scale, y: y * scale });
        if orient(points[0], points[1], points[2]).is_lt() {
            points.reverse();
        }
        let corner = |rank| Corner { rank, neighbours: [(rank + 2) % 3, (rank + 1) % 3], pocket: None, within: None };
        let inner = InnerHull::new(&points[..1], 0, &mut Meter::new(None, 0, 1)).unwrap();
        let mut ring = Ring { points: &points, inner, corners: (0..3).map(corner).collect(), unmetered: Cell::new(0) };
        let scratch = &mut ExactSum::new();
        if let Key::Rough(key) = ring.key(1, 0, scratch).unwrap() {
            worst = worst.max(key.abs_diff(GainReferee { ring: &ring, scratch }.exact_key(1)));
        }
    }
    assert!((MARGIN / 256..=MARGIN / 2).contains(&worst), "{worst} of {MARGIN}");
}

fn status(outcome: Result<Paring, Error>, expected: &Paring) -> cl_status {
    match outcome {
        Ok(paring) if paring == *expected => CL_OK,
        Err(Error::OutOfMemory) => CL_ERR_OUT_OF_MEMORY,
        Err(Error::Cancelled) => CL_ERR_CANCELLED,
        _ => CL_ERR_INTERNAL,
    }
}

/// Inputs that keep sums, outgrow their seats, have copies or lie on a line, each with its answer.
fn for_each_failure_case(test: impl Fn(&[Xy], Options, &Paring)) {
    let named = |name| families::all().find(|family| family.name == name).unwrap();
    let inputs = ["square", "caged", "pixels", "line"].map(|name| named(name).doubles(120, 1));
    let mut rng = Rng(4);
    for points in inputs.into_iter().chain([arc_under_a_corner(300)]) {
        for (singly, lowered) in [(false, None), (true, Some(rng.bits())), (false, Some(rng.bits()))] {
            let options = options(singly, lowered);
            test(&points, options, &pare(&points, ALL, &options).unwrap());
        }
    }
}

#[test]
fn each_allocation_may_fail() {
    for_each_failure_case(|points, options, expected| {
        assert!(starve(|| status(pare(points, ALL, &options), expected)) >= 10);
    });
}

#[test]
fn each_progress_report_may_cancel() {
    thread_local!(static FUSE: Cell<usize> = const { Cell::new(0) });
    let count_down = |_, _| match FUSE.replace(FUSE.get().saturating_sub(1)) {
        1 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    for_each_failure_case(|points, options, expected| {
        let attempt = || status(pare(points, ALL, &options.progress(&count_down)), expected);
        assert!(FUSE.with(|fuse| fail_in_turn(fuse, CL_ERR_CANCELLED, attempt)) >= 2);
    });
}

#[test]
fn progress_counts_the_points_taken() {
    let reports = Mutex::new(Vec::new());
    let note = |taken, total| {
        reports.lock().unwrap().push((taken, total));
        ControlFlow::Continue(())
    };
    pare(&families::SMOOTH[0].doubles(1000, 1), 700, &options(false, Some(0)).progress(&note)).unwrap();
    let reports = reports.into_inner().unwrap();
    assert_eq!((reports[0], reports[reports.len() - 1]), ((0, 1000), (700, 1000)));
    assert!(reports.windows(2).all(|pair| (pair[0].0..pair[0].0 + 20).contains(&pair[1].0)));
}

/// Panics unless the operations for each point, divided by the square of log2 n, stay level and few.
fn check_growth(name: &str, singly: bool, input: impl Fn(usize) -> Vec<Xy>) {
    let [small, large] = [3_000, 30_000].map(|n| {
        let (points, mut meter) = (input(n), Meter::new(None, 0, 1));
        metered_paring(&points[..], ALL, true, &options(singly, None), &mut meter).unwrap();
        let n = points.len() as f64;
        meter.work() as f64 / SCALAR as f64 / n / n.log2().powi(2)
    });
    println!("{name:10} {small:5.2} {large:5.2}");
    assert!(large <= 1.05 * small && large <= 2.0, "{name}: {small:.2}, then {large:.2}");
}

#[test]
fn operations_grow_no_faster_than_n_log_squared_n() {
    for family in families::all() {
        check_growth(family.name, false, |n| family.doubles(n, 1));
    }
    check_growth("copies", true, |n| families::SMOOTH[0].doubles(n / 50, 1).repeat(50));
}

#[test]
fn a_long_arc_under_one_corner_is_not_added_up_again_and_again() {
    let first = pare(&arc_under_a_corner(3_000), 1_400, &Options::new()).unwrap();
    assert!(first.order().iter().all(|&index| index < 1_500), "the tip no longer outlasts its neighbours");
    check_growth("arc", false, arc_under_a_corner);
}
