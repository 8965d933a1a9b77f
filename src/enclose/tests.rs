use super::budget::Budget;
use super::cloud::Cloud;
use super::estimate::improve;
use super::job::metered_enclosure;
use super::search::solve;
use crate::base::meter::{Meter, SCALAR};
use crate::base::tuning::Tuning;
use crate::ffi::status::*;
use crate::ffi::testing::instruction_sets;
use crate::input::sort::sort;
use crate::support::enclosing::{check, check_claim, least_areas, pared_areas};
use crate::support::{Xy, awkward, families, rng::Rng};
use crate::tests::case::Case;
use crate::tests::faults::{fail_in_turn, starve};
use crate::{Enclosure, Error, Options, enclose, pare};
use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Mutex;

fn with_budget(search_budget: u64, sample_size: usize) -> Options<'static> {
    let tuning = Tuning { least_of_any_share: 0, least_of_most: 0, search_budget, sample_size, ..Tuning::MEASURED };
    Options { tuning, ..Options::new() }
}

/// Checks every `keep` against brute force, with the real thresholds and with low ones. Returns how many answers were
/// not proved.
fn check_every_keep(case: Case, rng: &mut Rng) -> usize {
    let points = case.snapped().unwrap();
    let (least, pared, mut unproved) = (least_areas(&points), pared_areas(&points), 0);
    for keep in 0..=points.len() {
        for lowered in [None, Some(rng.bits())] {
            let case = Case { lowered, instruction_set: rng.below(8), ..case.clone() };
            let answer = case.enclose(keep).unwrap();
            let twice = check(&points, keep, case.steps, &answer);
            check_claim(&answer, &twice, &least[keep]);
            assert!(twice <= pared[keep] && (answer.is_least || lowered.is_some()), "{keep} of {case:?}");
            unproved += usize::from(!answer.is_least);
        }
    }
    unproved
}

#[test]
fn awkward_inputs_match_brute_force() {
    let mut unproved = 0;
    for mut rng in (0..600).map(Rng) {
        let mut points = awkward::points(rng.below(11), &mut rng);
        for _ in 0..rng.pick(&[0, 0, 1, 6]).min(points.len()) {
            points.push(rng.pick(&points));
        }
        // These options must have no effect.
        let (boundary, one_per_layer, max_layers) = (rng.coin(), rng.coin(), rng.below(2));
        unproved += check_every_keep(Case { points, boundary, one_per_layer, max_layers, ..Case::default() }, &mut rng);
    }
    assert!(unproved > 100, "only {unproved} answers were beyond the budget");
}

/// Each better shape is too small for the units that found it.
#[test]
fn clouds_within_clouds_match_brute_force() {
    for mut rng in (0..60).map(Rng) {
        let ratio = rng.pick(&[3, 10, 40, 250]);
        let point = |_| [(); 2].map(|()| rng.normal() * 2_f64.powi(ratio * (rng.below(5) as i32 - 2)));
        check_every_keep(Case { points: (0..10).map(point).collect(), ..Case::default() }, &mut rng);
    }
}

#[test]
fn a_resolution_snaps_the_points_and_scales_the_area() {
    for mut rng in (0..40).map(Rng) {
        let steps = [(); 2].map(|()| rng.pick(&[0.0, 0.1, 0.7, 3.0, 1e-200]));
        check_every_keep(
            Case { points: families::SMOOTH[2].doubles(9, rng.bits()), steps, ..Case::default() },
            &mut rng,
        );
    }
}

/// Twice the least area for each `keep`, by another method: it fans triangles out from each lowest corner, and counts
/// what is in them. The coordinates are small whole numbers.
fn least_by_fans(points: &[Xy]) -> Vec<f64> {
    let turn = |a: Xy, b: Xy, c: Xy| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let count = |holds: &dyn Fn(Xy) -> bool| points.iter().filter(|&&point| holds(point)).count();
    let mut least = vec![f64::INFINITY; points.len() + 1];
    let mut note = |held: usize, area: f64| least[..=held].iter_mut().for_each(|least| *least = least.min(area));
    for &start in points {
        note(count(&|p| p == start), 0.0);
        let mut later: Vec<Xy> = points.iter().copied().filter(|&point| point > start).collect();
        later.sort_by(|&a, &b| turn(start, b, a).partial_cmp(&0.0).unwrap());
        // For each corner, the paths that end there: the corner before, the points held, and twice the area.
        let mut paths: Vec<Vec<(Xy, usize, f64)>> = Vec::new();
        for &b in &later {
            let mut to_b = vec![(start, count(&|p| turn(start, b, p) == 0.0 && start <= p && p <= b), 0.0)];
            for (&a, to_a) in later.iter().zip(&paths).filter(|(a, _)| turn(start, **a, b) > 0.0) {
                let added = count(&|p| turn(start, a, p) > 0.0 && turn(a, b, p) >= 0.0 && turn(b, start, p) >= 0.0);
                let mut best = vec![f64::INFINITY; points.len() + 1];
                for &(_, held, area) in to_a.iter().filter(|path| turn(path.0, a, b) > 0.0) {
                    best[held + added] = best[held + added].min(area + turn(start, a, b));
                }
                to_b.extend((0..).zip(best).filter(|(_, area)| area.is_finite()).map(|(held, area)| (a, held, area)));
            }
            to_b.iter().for_each(|&(_, held, area)| note(held, area));
            paths.push(to_b);
        }
    }
    least
}

#[test]
fn larger_lattices_match_another_method() {
    for mut rng in (0..24).map(Rng) {
        let spread = rng.pick(&[1.5, 3.0, 10.0, 1000.0]);
        let points: Vec<Xy> = (0..60).map(|_| [(); 2].map(|()| (spread * rng.normal()).round())).collect();
        for (keep, twice) in least_by_fans(&points).into_iter().enumerate() {
            let found = enclose(&points, keep, &Options::new()).unwrap();
            assert!(found.is_least() && found.area() == twice / 2.0, "{keep} of {points:?}");
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_answer() {
    let mut rng = Rng(1);
    for family in families::all() {
        let (points, keep) = (family.doubles(150, 1), 100 + rng.below(40));
        for lowered in [None, Some(rng.bits())] {
            let case = |instruction_set| Case { points: points.clone(), instruction_set, lowered, ..Case::default() };
            let first = case(0).enclose(keep).unwrap();
            check(&points, keep, [0.0; 2], &first);
            assert!((1..instruction_sets().len()).all(|set| case(set).enclose(keep).as_ref() == Ok(&first)));
        }
    }
}

#[test]
fn beyond_the_budget_no_answer_is_worse_than_paring() {
    let mut rng = Rng(2);
    for family in families::all() {
        let points = family.doubles(1500, 1);
        let keep = 3 + rng.below(points.len() - 4) / rng.pick(&[1, 1, 20]);
        let found = enclose(&points, keep, &with_budget(0, 60)).unwrap();
        let pared = pare(&points, points.len() - keep, &Options::new()).unwrap();
        assert!(found.inside_count() >= keep && found.area() <= *pared.areas().last().unwrap(), "{}", family.name);
        assert_eq!(found.is_least(), found.area() == 0.0);
    }
}

/// The clump may be as large as all that can be left out, and lie on any side.
#[test]
fn beyond_the_budget_a_far_clump_is_left_out() {
    for mut rng in (0..40).map(Rng) {
        let spare = rng.pick(&[40, 200, 1000, 1600]);
        let strays = rng.pick(&[spare, spare - 1, spare / 2, 5]);
        let (centre, spread) = (<Xy>::from((6.3 * rng.unit()).sin_cos()), rng.pick(&[0.01, 1.0]));
        let mut points = families::SMOOTH[rng.below(3)].doubles(4000 - strays, rng.bits());
        points.extend((0..strays).map(|_| centre.map(|value| 1000.0 * value + spread * rng.normal())));
        let found = enclose(&points, 4000 - spare, &with_budget(0, 100)).unwrap();
        assert!(!found.inside()[4000 - strays..].contains(&true), "{strays} strays of {spare}");
    }
}

#[test]
fn beyond_the_budget_a_line_that_holds_enough_is_found() {
    let mut points = families::SMOOTH[2].doubles(4000, 1);
    points[..2100].iter_mut().for_each(|point| point[1] = 2.0 * point[0]);
    let found = enclose(&points, 2000, &with_budget(0, 100)).unwrap();
    assert!(found.is_least() && found.area() == 0.0);
}

#[test]
fn bad_input_fails_whatever_is_kept() {
    let points = [[0.0, 0.0], [1.0, f64::NAN], [f64::INFINITY, 0.0]];
    for keep in 0..=3 {
        assert_eq!(enclose(&points, keep, &Options::new()), Err(Error::NonFinite { index: 1 }));
    }
    assert_eq!(enclose(&points[..1], 2, &Options::new()), Err(Error::InvalidArgument));
    assert_eq!(enclose(&points[..1], 1, &Options::new().resolution(-1.0, 0.0)), Err(Error::InvalidArgument));
}

/// Inputs that are searched to the end, searched in part, and not searched. `attempt` gives the status of one call.
fn for_each_failure_case(test: impl Fn(&dyn Fn(Options) -> cl_status, Options)) {
    for (seed, budget) in [(0, u64::MAX), (1, 1 << 19), (2, 0)] {
        let points = families::SMOOTH[seed].doubles(60, 1).repeat(1 + seed / 2);
        let mut options = with_budget(budget, 12);
        options.tuning.report_interval = 1 << 10;
        let expected = enclose(&points, 45, &options).unwrap();
        assert_eq!(expected.is_least(), seed == 0);
        let status = |outcome: Result<Enclosure, Error>| match outcome {
            Ok(found) if found == expected => CL_OK,
            Err(Error::OutOfMemory) => CL_ERR_OUT_OF_MEMORY,
            Err(Error::Cancelled) => CL_ERR_CANCELLED,
            _ => CL_ERR_INTERNAL,
        };
        test(&|options| status(enclose(&points, 45, &options)), options);
    }
}

#[test]
fn each_allocation_may_fail() {
    for_each_failure_case(|attempt, options| assert!(starve(|| attempt(options)) >= 40));
}

#[test]
fn each_progress_report_may_cancel() {
    thread_local!(static FUSE: Cell<usize> = const { Cell::new(0) });
    let count_down = |_, _| match FUSE.replace(FUSE.get().saturating_sub(1)) {
        1 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    for_each_failure_case(|attempt, options| {
        assert!(
            FUSE.with(|fuse| fail_in_turn(fuse, CL_ERR_CANCELLED, || attempt(options.progress(&count_down)))) >= 20
        );
    });
}

#[test]
fn progress_rises_from_nothing_to_all() {
    for_each_failure_case(|attempt, options| {
        let reports = Mutex::new(Vec::new());
        let note = |done, total| {
            reports.lock().unwrap().push((done, total));
            ControlFlow::Continue(())
        };
        assert_eq!(attempt(options.progress(&note)), CL_OK);
        let reports = reports.into_inner().unwrap();
        let total = reports[0].1;
        assert!(reports.is_sorted() && reports[0] == (0, total) && reports.last() == Some(&(total, total)));
    });
}

/// Every pair of points along a side could be an edge, and there are millions of pairs.
#[test]
fn long_lines_cost_no_more_than_a_curve() {
    let work = |points: Vec<Xy>| {
        let mut meter = Meter::new(None, 0, 1);
        assert!(metered_enclosure(&points[..], points.len() - 20, &Options::new(), &mut meter).unwrap().is_least());
        meter.work() / SCALAR
    };
    let steps = || (0..1000).map(f64::from);
    let triangle = work(steps().flat_map(|t| [[t, 0.0], [1000.0 - t, t], [0.0, t + 1.0]]).collect());
    let parabola = work(steps().flat_map(|t| [t, t + 1000.0, t + 2000.0]).map(|x| [x, x * x]).collect());
    assert!(triangle < parabola, "{triangle} against {parabola}");
}

/// Prints how much more area the answer has than the least, when there is no search but in polishing.
#[test]
#[ignore = "takes minutes; `make bench-enclose` runs it"]
fn excess_beyond_the_budget() {
    println!(
        "| Points | Share | Median | Nine in ten | Worst | Paring's median | Paring's worst |\n|{}",
        "---|".repeat(7)
    );
    for (n, percent) in [(8000, 95), (1500, 50), (1000, 10)] {
        let (mut estimated, mut pared) = (Vec::new(), Vec::new());
        for family in families::SMOOTH.iter().chain(families::NATURAL).chain(families::EVERYDAY) {
            for points in (1..=2).map(|seed| family.doubles(n, seed)) {
                let (keep, meter) = (n * percent / 100, &mut Meter::new(None, 0, u64::MAX / 2));
                let cloud = Cloud::new(sort(&points[..], &Tuning::MEASURED, meter).unwrap(), meter).unwrap();
                let (least, _) = solve(&cloud, keep, Budget::Unlimited, &Tuning::MEASURED, meter).unwrap();
                let mut shape = cloud.pared(keep, &Tuning::MEASURED, meter).unwrap();
                if !least.is_flat() {
                    pared.push(shape.share_of(&least));
                    improve(&mut shape, &cloud, keep, &Tuning::MEASURED, meter).unwrap();
                    estimated.push(shape.share_of(&least));
                }
            }
        }
        let at = |ratios: &mut [f64], tenths: usize| {
            ratios.sort_by(f64::total_cmp);
            assert!(ratios[0] > 1.0 - 1e-12, "the search missed a smaller hull");
            format!("{:.3}", ratios[(ratios.len() - 1) * tenths / 10])
        };
        let cells = [
            [5, 9, 10].map(|tenths| at(&mut estimated, tenths)).join(" | "),
            [5, 10].map(|tenths| at(&mut pared, tenths)).join(" | "),
        ];
        println!("| {n} | {percent}% | {} |", cells.join(" | "));
    }
}
