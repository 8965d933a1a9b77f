use super::exact::{Exact, too_wide};
use super::judge::{Care, GLIMPSE, Judge, outer_ends};
use super::rough::Rough;
use super::vectors::{self, Float, Vector, first_bits};
use crate::ffi::testing::instruction_sets;
use crate::geometry::{Point, Side, bounds};
use crate::support::{Xy, awkward, oracle::turn, rng::Rng};
use fearless_simd::{dispatch, prelude::*};
use std::cmp::Ordering;

/// `Greater` if the chord of a sorted triple has the middle point behind it, and `Equal` if on it.
fn true_depth([a, b, c]: [Xy; 3], side: Side) -> Ordering {
    if side == Side::Upper { turn(a, b, c) } else { turn(a, b, c).reverse() }
}

/// What a judge says of a sorted triple: whether it is hidden, for each way of asking; and whether it shows.
fn ask<S: Simd, J: Judge>(simd: S, judge: J, [a, b, c]: [Point; 3], side: Side) -> (Vec<bool>, bool) {
    let ([a, c], all) = (outer_ends(side, [a, c]), first_bits(Vector::<S, J::Float>::LEN));
    let abc = [a, b, c].map(|point| judge.convert(point));
    let survives = |abc: [vectors::Xy<J::Float>; 3], care| {
        let lanes = judge.survivors(simd, abc.map(|point| point.splat(simd)), care, &|| all);
        assert!(lanes == 0 || lanes == all);
        lanes == all
    };
    let with_struck = |which: usize| {
        let mut abc = abc;
        abc[which].y = Float::NAN;
        abc
    };
    assert!(survives(with_struck(0), Care::Hasty) && survives(with_struck(2), Care::Hasty));
    let mut cares = vec![Care::Hasty, Care::OneChord, Care::Full];
    cares.extend(judge.is_tame(simd, [abc[0], abc[2]]).then_some(Care::TameChord));
    assert!(cares.iter().all(|&care| !survives(with_struck(1), care)));

    let verdicts = judge.verdicts(simd, abc.map(|point| point.splat(simd)), all);
    let hidden = cares.into_iter().map(|care| !survives(abc, care)).chain([verdicts.hidden == all]);
    (hidden.collect(), verdicts.shown == all)
}

/// Checks every verdict that the rough judge gives on some triples of `points`, and returns how many it gave.
fn check_verdicts(mut points: Vec<Xy>, rng: &mut Rng) -> usize {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points.dedup();
    let exact: Vec<Point> = points.iter().map(|&[x, y]| Point { x: x + 0.0, y: y + 0.0 }).collect();
    let glimpse = std::array::from_fn(|i| exact[i * exact.len() / GLIMPSE]);
    let unconfined = Rough::new(bounds(exact.iter().copied()), glimpse, false);
    let (mut judge, level, mut verdicts) = (unconfined, rng.pick(&instruction_sets()), 0);
    judge.confine(exact.iter().map(|&point| unconfined.convert(point)));
    for _ in 0..300 {
        let mut triple = [(); 3].map(|()| rng.below(points.len()));
        triple.sort_unstable();
        let (given, side) = (triple.map(|i| points[i]), rng.pick(&Side::BOTH));
        let (hidden, shows) = dispatch!(level, simd => ask(simd, judge, triple.map(|i| exact[i]), side));
        let (hidden, truth) = (hidden.contains(&true), true_depth(given, side));
        assert!((!hidden || truth.is_gt()) && (!shows || truth.is_lt()), "{given:?}");
        verdicts += usize::from(hidden || shows);
    }
    verdicts
}

#[test]
fn the_rough_judge_is_right_whenever_it_is_certain() {
    let mut verdicts = 0;
    for mut rng in (0..1500).map(Rng) {
        verdicts += check_verdicts(awkward::points(9 + rng.below(40), &mut rng), &mut rng);
        // One line, which a shear lays flat, or two, which none can; each blurred by about the error of `f32`.
        let (slopes, blur) = ([rng.normal(), rng.normal()], rng.pick(&[1e-6, 1e-7, 1e-8, 1e-16]));
        let lines = rng.pick(&[1, 2]);
        let near_a_line = |i: usize| {
            let x = rng.normal();
            [x, slopes[i % lines] * x + (i % lines) as f64 + blur * rng.normal()]
        };
        verdicts += check_verdicts((0..40).map(near_a_line).collect(), &mut rng);
    }
    assert!(verdicts > 300_000, "{verdicts}");
}

/// Compares the exact judge with the oracle on every instruction set. It judges the triple alone, and among points of every magnitude.
fn check_exact(mut triple: [Xy; 3], rng: &mut Rng) {
    triple.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let (side, boundary) = (rng.pick(&Side::BOTH), rng.coin());
    let truth = true_depth(triple, side);
    let hidden = truth.is_gt() || (truth.is_eq() && !boundary);
    let abc = triple.map(|[x, y]| Point { x: x + 0.0, y: y + 0.0 });
    let all = [abc[0], abc[1], abc[2], Point { x: f64::MAX, y: 5e-324 }, Point { x: 5e-324, y: f64::MAX }];
    for all in [&all[..3], &all] {
        let (corners, glimpse) = (bounds(all.iter().copied()), [abc[1]; GLIMPSE]);
        for level in instruction_sets() {
            let (answers, shows) = dispatch!(level, simd => if too_wide(all, corners) {
                ask(simd, Exact::<true>::new(corners, glimpse, boundary), abc, side)
            } else {
                ask(simd, Exact::<false>::new(corners, glimpse, boundary), abc, side)
            });
            let is_right = shows != hidden && !answers.contains(&!hidden);
            assert!(is_right, "{answers:?} for {triple:?} {side:?} {boundary} among {}", all.len());
        }
    }
}

#[test]
fn the_exact_judge_is_right_at_every_magnitude() {
    let mut taken = 0;
    for mut rng in (0..1500).map(Rng) {
        let points = awkward::points(12, &mut rng);
        for _ in 0..if points.is_empty() { 0 } else { 12 } {
            check_exact([(); 3].map(|()| rng.pick(&points)), &mut rng);
            taken += 1;
        }
    }
    assert!(taken > 15_000, "{taken}");
}

/// One difference is so much the longer that fitting it leaves the other a few bits, or none.
#[test]
fn the_exact_judge_is_right_where_fitting_rounds() {
    for mut rng in (0..20_000).map(Rng) {
        let far = [(); 2].map(|()| (1.0 + rng.unit()) * 2_f64.powi(1000));
        let shrink = 2_f64.powi(-560 - rng.below(20) as i32);
        let near = far.map(|value| value * 2_f64.powi(-1000) * shrink * (1.0 + rng.unit() / 64.0));
        check_exact([far.map(|value| -value), [0.0, 0.0], near], &mut rng);
    }
}

#[test]
fn the_exact_judge_is_right_where_differences_overflow() {
    let values = [f64::MAX, f64::MAX.next_down(), f64::MAX / 2.0, f64::MAX / 7.0, f64::MAX / 17.0, 1.0, 5e-324, 0.0];
    for mut rng in (0..20_000).map(Rng) {
        check_exact([(); 3].map(|()| [(); 2].map(|()| rng.pick(&values) * rng.pick(&[1.0, -1.0]))), &mut rng);
    }
}

/// Rounding does most harm where each difference, and their product, is just above a power of two.
#[test]
fn the_exact_judge_is_right_where_doubles_are_most_wrong() {
    let (mut rng, mut worst) = (Rng(1), 0.0_f64);
    for _ in 0..400_000 {
        let [run, slope, reach] = [(); 3].map(|()| 1.0 + rng.unit() / 16.0);
        let b = [rng.unit() / 64.0, rng.unit() / 64.0];
        let [a, c] = [-run, reach].map(|run| [b[0] + run, awkward::nudge(b[1] + run * slope, 1, &mut rng)]);
        let right = (a[1] - b[1]) * (c[0] - b[0]);
        let rounded = (a[0] - b[0]) * (c[1] - b[1]) - right;
        if rounded != 0.0 && (rounded > 0.0) != turn(b, a, c).is_gt() {
            worst = worst.max((rounded / right).abs());
            let scale = rng.pick(&[1.0, 2_f64.powi(-1000), 2_f64.powi(1020)]);
            check_exact([a, b, c].map(|point| point.map(|value| value * scale)), &mut rng);
        }
    }
    // Some wrong signs came with nearly half of the magnitude at which the judge trusts a sign.
    assert!(worst > 1.9 * f64::EPSILON, "{}", worst / f64::EPSILON);
}

/// On a line through the origin, with magnitudes so far apart that no difference is exact, the second stage cancels too.
#[test]
fn the_exact_judge_is_right_where_two_doubles_are_not_enough() {
    for mut rng in (0..20_000).map(Rng) {
        let slope = rng.pick(&[3.0, 5.0, -7.0, 11.0]);
        let triple = [(); 3].map(|()| {
            let x = ((rng.bits() >> 16) as f64) * 2_f64.powi(rng.pick(&[0, -30, -55, -60, -110, -170]));
            [x, awkward::nudge(x * slope, rng.below(4) / 3, &mut rng)]
        });
        check_exact(triple, &mut rng);
    }
}

/// The ends are about a factor of two apart on each axis, so some chords are tame and the others only just fail to be.
#[test]
fn the_exact_judge_is_right_on_chords_that_are_nearly_tame() {
    for mut rng in (0..20_000).map(Rng) {
        let (start, slope, spread) = (rng.normal(), rng.normal(), rng.pick(&[1.5, 2.0, 2.5, 4.0]));
        let ulps = rng.pick(&[0, 1, 1 << 52]);
        let triple = [(1.0, 0), (1.0 + rng.unit() * (spread - 1.0), ulps), (spread, 0)].map(|(along, ulps)| {
            [start * along, if ulps > 1 { rng.normal() } else { awkward::nudge(start * along * slope, ulps, &mut rng) }]
        });
        check_exact(triple, &mut rng);
    }
}
