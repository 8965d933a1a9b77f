//! Every engine, mode and instruction set gives the answer that brute force gives.

use super::case::Case;
use super::queries::Examiner;
use crate::ffi::testing::instruction_sets;
use crate::support::rng::Rng;
use crate::support::{Xy, awkward, families, verify::verify};

/// Runs all modes; and in each, the hull tree, and the sieve on each instruction set with real and lowered thresholds.
fn check_everywhere(points: &[Xy], rng: &mut Rng) {
    for (boundary, one_per_layer) in [(false, false), (true, false), (false, true), (true, true)] {
        let base = Case { points: points.to_vec(), boundary, one_per_layer, ..Case::default() };
        let expected = base.brute_force().unwrap().1;
        let engines = (0..instruction_sets().len()).map(|set| (false, set)).chain([(true, 0)]);
        for (hull_tree, instruction_set) in engines {
            for lowered in [None, Some(rng.bits())] {
                let max_layers = if rng.below(4) == 0 { 1 + rng.below(4) } else { 0 };
                let case = Case { hull_tree, instruction_set, lowered, max_layers, ..base.clone() };
                assert!(case.compute().as_deref() == Ok(case.wanted(&expected)), "{case:?}");
            }
        }
    }
}

#[test]
fn named_cases() {
    let cases: [&[Xy]; 8] = [
        &[],
        &[[1.0, 2.0]],
        &[[0.0, -0.0], [-0.0, 0.0], [0.0, 0.0]],
        &[[2.0, 2.0], [1.0, 1.0], [0.0, 0.0], [3.0, 3.0], [1.0, 1.0]],
        &[[0.0, 2.0], [0.0, 0.0], [0.0, 1.0]],
        &[[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 1.0], [0.0, 1.0], [1.0, 2.0], [2.0, 1.0]],
        &[[f64::MIN, f64::MIN], [f64::MAX, f64::MAX], [0.0, 5e-324], [5e-324, 0.0], [0.0, 0.0]],
        &[[0.1, 0.1], [0.2, 0.2], [0.3, 0.1 + 0.2], [0.4, 0.4]],
    ];
    cases.iter().for_each(|points| check_everywhere(points, &mut Rng(0)));
}

#[test]
fn the_published_merge_would_find_three_layers_here() {
    let points = vec![[1.0, 11.0], [2.0, 4.0], [3.0, 0.0], [4.0, 1.0], [5.0, 6.0], [6.0, 7.0], [11.0, 5.0]];
    for lowered in [None, Some(0)] {
        let case = Case { points: points.clone(), hull_tree: true, lowered, ..Case::default() };
        assert_eq!(case.compute(), Ok(vec![vec![0, 1, 2, 6], vec![3, 5, 4]]));
    }
}

fn check_awkward(seeds: std::ops::Range<u64>, size: impl Fn(&mut Rng) -> usize) {
    for mut rng in seeds.map(Rng) {
        let points = awkward::points(size(&mut rng), &mut rng);
        check_everywhere(&points, &mut rng);
    }
}

#[test]
fn tiny_awkward_inputs() {
    check_awkward(0..1500, |rng| rng.below(40));
}

#[test]
fn small_awkward_inputs() {
    check_awkward(2000..2200, |rng| 40 + rng.below(300));
}

#[test]
fn larger_awkward_inputs() {
    check_awkward(3000..3008, |rng| 1000 + rng.below(2000));
}

/// Past the reach of brute force, the engines check each other and the verifier checks both.
#[test]
fn large_inputs_verify_and_engines_agree() {
    let mut rng = Rng(4);
    let mut inputs: Vec<_> =
        families::all().flat_map(|family| [family.doubles(30_000, 1), family.integers(20_000, 2)]).collect();
    inputs.extend((0..20).map(|_| awkward::points(17_000, &mut rng)));
    for (instruction_set, points) in inputs.into_iter().enumerate() {
        let layers = crate::compute(&points).unwrap();
        assert_eq!(verify(&points, layers.layer_of(), layers.offsets(), layers.indices()), Ok(()));
        let case = Case { points, boundary: rng.coin(), one_per_layer: rng.coin(), instruction_set, ..Case::default() };
        let all = Case { hull_tree: true, ..case.clone() }.compute().unwrap();
        for max_layers in [0, 1 + rng.below(12)] {
            let case = Case { max_layers, ..case.clone() };
            assert!(case.compute().as_deref() == Ok(case.wanted(&all)), "input {instruction_set}");
        }
    }
}

#[test]
fn the_verifier_rejects_wrong_layers() {
    let points = [[0.0, 0.0], [6.0, 0.0], [0.0, 6.0], [1.0, 1.0], [3.0, 0.0]];
    assert_eq!(verify(&points, &[0, 0, 0, 1, 1], &[0, 3, 5], &[0, 1, 2, 3, 4]), Ok(()));
    assert!(verify(&points, &[0, 0, 0, 1, 1], &[0, 3, 5], &[0, 2, 1, 3, 4]).is_err(), "clockwise");
    assert!(verify(&points, &[0, 0, 0, 1, 0], &[0, 4, 5], &[0, 4, 1, 2, 3]).is_err(), "a point on an edge");
    assert!(verify(&points, &[0, 1, 0, 1, 0], &[0, 3, 5], &[0, 4, 2, 3, 1]).is_err(), "not nested");
    assert!(verify(&points, &[0, 0, 0, 1, 1], &[0, 3, 5], &[0, 1, 2, 3, 3]).is_err(), "a point twice");
}

#[test]
fn queries_and_resolutions() {
    for mut rng in (5000..6200).map(Rng) {
        let rng = &mut rng;
        let step = |rng: &mut Rng| rng.pick(&[0.0, 0.0, 0.0, 0.0, 0.1, 0.01, 3.0, 1e-300, 1e300]);
        let mut case = Case {
            points: awkward::points(rng.below(70), rng),
            boundary: rng.coin(),
            one_per_layer: rng.coin(),
            hull_tree: rng.coin(),
            max_layers: rng.pick(&[0, 0, 0, 1, 2, 5]),
            steps: [step(rng), step(rng)],
            instruction_set: rng.below(8),
            lowered: Some(rng.bits()),
        };
        if rng.below(16) == 0 {
            case.points.insert(rng.below(case.points.len() + 1), [0.0, rng.pick(&[f64::NAN, f64::NEG_INFINITY])]);
        }
        let (points, layers) = match case.brute_force() {
            Ok(answer) => answer,
            Err(error) => {
                assert_eq!(case.compute(), Err(error), "{case:?}");
                continue;
            }
        };
        let examiner = Examiner::new(&case, &points, &layers);
        for _ in 0..8 {
            let (p, q, number) = (query(&case.points, rng), query(&case.points, rng), query(&[[0.5, 1.0]], rng)[1]);
            examiner.ask(p, q, number, rng.below(12) * rng.below(8));
        }
    }
}

/// One of `points`, a neighbour of one, the middle of two, a simple direction, or something worse.
fn query(points: &[Xy], rng: &mut Rng) -> Xy {
    let [a, b] = [(); 2].map(|()| if points.is_empty() { [1.0; 2] } else { rng.pick(points) });
    match rng.below(8) {
        0 | 1 => a,
        2 => a.map(|value| awkward::nudge(value, 1, rng)),
        3 | 4 => [0, 1].map(|axis| a[axis] / 2.0 + b[axis] / 2.0),
        5 | 6 => [(); 2].map(|()| rng.pick(&[-1.0, 0.0, 1.0, 2.0])),
        _ => [awkward::wild(rng), if rng.coin() { awkward::wild(rng) } else { rng.pick(&[f64::NAN, f64::INFINITY]) }],
    }
}
