//! Histories of updates, compared with a fresh peel after every call.

use super::set::Dynamic;
use crate::base::meter::{Report, SCALAR};
use crate::base::tuning::Tuning;
use crate::support::history::{self, Model, Update};
use crate::support::rng::Rng;
use crate::support::{Xy, awkward, families};
use crate::tests::faults::{FUSE, LIVE_BYTES};
use crate::{Collinear, Duplicates, Error, Onion, Options, TrimRule};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// One of the four pairs of rules, mostly with lowered thresholds.
fn rules(seed: u64, rng: &mut Rng) -> Options<'static> {
    let options = Options::new()
        .collinear([Collinear::Vertices, Collinear::Boundary][seed as usize % 2])
        .duplicates([Duplicates::Together, Duplicates::OnePerLayer][seed as usize / 2 % 2]);
    Options { tuning: if rng.below(4) == 0 { Tuning::MEASURED } else { Tuning::lowered(rng.bits()) }, ..options }
}

fn apply(set: &mut Dynamic, update: &Update, report: Option<Report>) -> Result<(), Error> {
    let next_id = set.next_id();
    match update {
        Update::Insert(points) => {
            set.insert_from(&points[..], report).map(|ids| assert_eq!(ids, next_id..next_id + points.len() as u64))
        }
        Update::Remove(ids) => set.remove_from(ids, report),
    }
}

/// Compares the set's points and layers with the model's. Returns a fresh onion of them.
fn check_layers(set: &Dynamic, model: &Model) -> Onion {
    let onion = Onion::new(&model.points, &Options { tuning: Tuning::MEASURED, ..set.options }).unwrap();
    let layers = onion.layers();
    let rings: Vec<_> = (0..set.layer_count()).map(|layer| set.ring(layer).unwrap()).collect();
    assert_eq!(rings, layers.rings().map(|ring| model.ids_at(ring)).collect::<Vec<_>>(), "{set:?} {model:?}");
    assert!(model.ids.iter().map(|&id| set.layer_of(id).unwrap()).eq(layers.layer_of().iter().copied()));
    assert_eq!((set.point_count(), set.next_id()), (model.ids.len(), model.next_id));
    onion
}

/// Compares every answer with the onion's, which other tests compare with brute force.
fn check_answers(set: &Dynamic, model: &Model, pool: &[Xy], rng: &mut Rng) {
    let onion = check_layers(set, model);
    let ids = |indices: Result<Vec<u32>, Error>| indices.map(|indices| model.ids_at(&indices));
    let ([p, q], [a, b]) = ([(); 2].map(|()| rng.pick(pool)), [(); 2].map(|()| rng.below(5) as f64 - 2.0));
    let (layer, k, share) = (rng.below(set.layer_count() + 1), rng.below(pool.len() + 2), rng.unit());
    let rule = rng.pick(&[TrimRule::AtLeast, TrimRule::AtMost]);
    assert_eq!(set.depth([p[0], q[1]]), onion.depth([p[0], q[1]]));
    assert_eq!((set.area(layer), set.median()), (onion.area(layer), onion.median()));
    assert_eq!(set.trim(share, rule), onion.layers().trim(share, rule));
    assert_eq!(set.half_plane(a, b, p[0]), ids(onion.half_plane(a, b, p[0])));
    assert_eq!(set.left_of(p, q), ids(onion.left_of(p, q)));
    assert_eq!(set.top_k(a, b, k), ids(onion.top_k(a, b, k)));

    let (copy, copy_ids) = set.to_onion().unwrap();
    assert_eq!((copy.layers(), &copy_ids, copy.median()), (onion.layers(), &model.ids, onion.median()));
    let (ids, points) = set.points().unwrap();
    let bits = |points: &[Xy]| points.iter().map(|point| point.map(f64::to_bits)).collect::<Vec<_>>();
    assert_eq!((&ids, bits(&points)), (&model.ids, bits(&model.points)));
}

fn follow(pool: &[Xy], options: &Options, tides: usize, rng: &mut Rng) {
    let (mut set, mut model) = (Dynamic::new(options).unwrap(), Model::default());
    for update in history::updates(pool, tides, rng) {
        apply(&mut set, &update, None).unwrap();
        model.apply(&update);
        if rng.below(8) == 0 {
            check_answers(&set, &model, pool, rng);
        } else {
            check_layers(&set, &model);
        }
        if rng.below(200) == 0 {
            set = Dynamic::restore(&model.ids, &model.points, model.next_id, options).unwrap();
        }
    }
}

/// Points of a small lattice, which may be a line, with many ties of every kind.
fn lattice(rng: &mut Rng) -> Vec<Xy> {
    let (width, height, shear) = (1 + rng.below(7), 1 + rng.below(7), rng.below(3) as f64 - 1.0);
    let count = 2 + rng.below(40);
    let mut point = |_| {
        let [x, y] = [width, height].map(|side| rng.below(side) as f64);
        [x + shear * y, y]
    };
    (0..count).map(&mut point).collect()
}

#[test]
fn histories_on_lattices_equal_a_fresh_peel() {
    for seed in 0..2000 {
        let mut rng = Rng(seed);
        follow(&lattice(&mut rng), &rules(seed, &mut rng), 2, &mut rng);
    }
}

#[test]
fn histories_on_awkward_points_equal_a_fresh_peel() {
    for seed in 0..400 {
        let mut rng = Rng(seed);
        let pool = awkward::points(9 + rng.below(50), &mut rng);
        follow(&pool, &rules(seed, &mut rng), 2, &mut rng);
    }
}

#[test]
fn histories_on_every_family_equal_a_fresh_peel_with_and_without_a_resolution() {
    for (family, seed) in families::all().flat_map(|family| [family; 4]).zip(0..) {
        let mut rng = Rng(seed);
        let steps = rng.pick(&[[0.0, 0.0], [0.0, 0.0], [0.1, 0.1], [0.0, 0.3]]);
        follow(&family.doubles(250, seed), &rules(seed, &mut rng).resolution(steps[0], steps[1]), 1, &mut rng);
    }
}

#[test]
fn long_rings_follow_a_window_whether_or_not_it_drifts() {
    let names = ["square", "cauchy", "pixels", "grid", "rings", "comet", "circle", "zeros"];
    for (family, seed) in families::all().filter(|family| names.contains(&family.name)).flat_map(|f| [f; 2]).zip(0..) {
        let (mut rng, mut stream) = (Rng(seed), family.doubles(6000, seed));
        if seed % 2 == 1 {
            stream.sort_by(|p, q| p[0].total_cmp(&q[0]));
        }
        let options = Options { tuning: Tuning::MEASURED, ..rules(rng.bits(), &mut rng) };
        let (mut set, mut model) = (Dynamic::new(&options).unwrap(), Model::default());
        let load = Update::Insert(stream[..5000].to_vec());
        for (step, update) in std::iter::once(load).chain(slides(&stream, 5000)).enumerate() {
            apply(&mut set, &update, None).unwrap();
            model.apply(&update);
            if step % 200 == 0 {
                check_answers(&set, &model, &stream, &mut rng);
            }
        }
        check_layers(&set, &model);
    }
}

#[test]
fn ids_are_found_however_they_are_spread() {
    for seed in 0..200 {
        let mut rng = Rng(seed);
        let mut ids: Vec<u64> = (0..rng.below(200)).map(|_| (rng.bits() >> 1 >> rng.below(64)) * 2).collect();
        ids.sort_unstable();
        ids.dedup();
        let points: Vec<Xy> = (0..ids.len() + 3).map(|index| [index as f64; 2]).collect();
        let next_id = u64::MAX - 3;
        let options = Options::new().collinear(Collinear::Boundary);
        let mut set = Dynamic::restore(&ids, &points[..ids.len()], next_id, &options).unwrap();
        for point in &points[ids.len()..] {
            ids.extend(set.insert(&[*point]).unwrap());
        }
        for id in ids.iter().flat_map(|&id| [id.wrapping_sub(1), id, id + 1]) {
            assert_eq!(set.table.find(id), ids.binary_search(&id).ok().map(|slot| slot as u32));
        }
        assert_eq!(set.insert(&[[0.0; 2]]), Err(Error::TooManyPoints));
    }
}

#[test]
fn a_bad_point_or_id_changes_nothing_in_a_small_batch_or_a_large_one() {
    let pool = families::SMOOTH[0].doubles(300, 1);
    let (mut set, mut model) = (Dynamic::new(&Options::new().resolution(1e-3, 0.0)).unwrap(), Model::default());
    for update in [Update::Insert(pool.clone()), Update::Remove(vec![299])] {
        apply(&mut set, &update, None).unwrap();
        model.apply(&update);
    }
    for index in [1, 2, 200] {
        let with_point = |bad: Xy| Update::Insert([&pool[..index], &[bad]].concat());
        let with_id = |bad: u64| Update::Remove((0..index as u64).chain([bad]).collect());
        for (update, error) in [
            (with_point([0.0, f64::NAN]), Error::NonFinite { index }),
            (with_point([f64::MAX, 0.0]), Error::StepTooSmall { index }),
            (with_id(0), Error::NoSuchPoint { index }),
            (with_id(299), Error::NoSuchPoint { index }),
            (with_id(300), Error::NoSuchPoint { index }),
        ] {
            assert_eq!(apply(&mut set, &update, None), Err(error));
            check_answers(&set, &model, &pool, &mut Rng(1));
        }
    }
}

#[test]
fn an_update_on_a_long_straight_side_does_little_work() {
    let column = |(x, len): (f64, u32)| (0..len).map(move |y| [x, f64::from(y)]);
    let points: Vec<Xy> = [(0.0, 2000), (1.0, 2100), (2.0, 2000)].into_iter().flat_map(column).collect();
    let mut set = metered(&points, Duplicates::Together);
    // The middle of a side, the middle of the flat ring, and a peak that the flat ring's end must replace.
    for id in [1000, 3000, 4099] {
        assert!(is_cheap(&mut set, &Update::Remove(vec![id])), "{id}");
    }
}

/// Streams of `count` readings that take a few levels, along each axis and a slant, in both directions.
fn streams_of_levels(count: usize) -> impl Iterator<Item = (String, Vec<Xy>)> {
    type Reading = fn(usize) -> [usize; 2];
    let readings: [(&str, Reading); 7] = [
        ("one level", |t| [t, 0]),
        ("two levels", |t| [t, t % 2]),
        ("three levels", |t| [t, t % 3]),
        ("seven levels", |t| [t, t % 7]),
        ("three at random", |t| [t, Rng(t as u64).below(3)]),
        ("three, each twice", |t| [t / 2, t / 2 % 3]),
        ("three, the lowest four times", |t| [t / 6, (t % 6).saturating_sub(3)]),
    ];
    let matrices = [[1, 0, 0, 1], [0, 1, 1, 0], [1, 1, 2, 3], [1, 0, -1, 1]];
    let frames =
        matrices.into_iter().flat_map(|matrix| [1, -1].map(|sign| matrix.map(|entry| f64::from(sign * entry))));
    frames.flat_map(move |frame @ [a, b, c, d]| {
        let turn = move |[t, level]: [f64; 2]| [a * t + b * level, c * t + d * level];
        readings.map(|(name, reading)| {
            (format!("{name} {frame:?}"), (0..count).map(|t| turn(reading(t).map(|value| value as f64))).collect())
        })
    })
}

/// The updates that slide a window of `size` points along the rest of `stream`.
fn slides(stream: &[Xy], size: usize) -> impl Iterator<Item = Update> {
    stream[size..].iter().zip(0..).flat_map(|(&point, id)| [Update::Insert(vec![point]), Update::Remove(vec![id])])
}

/// Applies an update, and says whether its meter counted less work than the set's interval between reports.
fn is_cheap(set: &mut Dynamic, update: &Update) -> bool {
    let reports = AtomicUsize::new(0);
    let count = |_, _| {
        reports.fetch_add(1, Relaxed);
        ControlFlow::Continue(())
    };
    apply(set, update, Some(&count)).unwrap();
    // Every call reports at its start and at its end.
    reports.into_inner() == 2
}

/// A set under the boundary rule, whose updates are [cheap](is_cheap) if they handle fewer than 500 vertices.
fn metered(points: &[Xy], duplicates: Duplicates) -> Dynamic {
    let mut options = Options::new().collinear(Collinear::Boundary).duplicates(duplicates);
    options.tuning.report_interval = 500 * SCALAR;
    let mut set = Dynamic::new(&options).unwrap();
    set.insert(points).unwrap();
    set
}

#[test]
fn windows_over_a_few_levels_equal_a_fresh_peel() {
    for ((_, stream), first_seed) in streams_of_levels(80).zip((0..).step_by(4)) {
        for seed in first_seed..first_seed + 4 {
            let mut rng = Rng(seed);
            let (options, size) = (rules(seed, &mut rng), 10 + rng.below(40));
            let (mut set, mut model) = (Dynamic::new(&options).unwrap(), Model::default());
            for update in std::iter::once(Update::Insert(stream[..size].to_vec())).chain(slides(&stream, size)) {
                apply(&mut set, &update, None).unwrap();
                model.apply(&update);
                check_layers(&set, &model);
            }
            follow(&stream[..size], &options, 1, &mut rng);
        }
    }
}

#[test]
fn a_window_over_a_few_levels_does_little_work() {
    for (name, stream) in streams_of_levels(4100) {
        for duplicates in [Duplicates::Together, Duplicates::OnePerLayer] {
            let mut set = metered(&stream[..4000], duplicates);
            let dear = slides(&stream, 4000).filter(|update| !is_cheap(&mut set, update)).count();
            assert_eq!(dear, 0, "{name}, {duplicates:?}");
        }
    }
}

#[test]
fn a_spike_above_a_long_line_comes_and_goes_with_little_work() {
    let mut set = metered(&(0..2000).map(|t| [f64::from(t), 0.0]).collect::<Vec<_>>(), Duplicates::Together);
    for (x, id) in [-5.0, 1000.0, 2005.0].into_iter().zip(2000..) {
        assert!(is_cheap(&mut set, &Update::Insert(vec![[x, 1.0]])) && is_cheap(&mut set, &Update::Remove(vec![id])));
    }
}

#[test]
fn a_short_line_rises_onto_a_long_ring_with_little_work_in_either_order() {
    for sign in [1.0, -1.0] {
        // A spike shields three points, which lie beyond the end of two long rows.
        let rows = (0..2000).map(|t| [f64::from(-t / 2), f64::from(t % 2 * 8)]);
        let points = [[50.0, 4.0], [1.0, 3.0], [1.0, 4.0], [1.0, 5.0]].into_iter().chain(rows);
        let mut set = metered(&points.map(|[x, y]| [sign * x, y]).collect::<Vec<_>>(), Duplicates::Together);
        assert_eq!(set.ring(1).unwrap(), [1, 2, 3]);
        assert!(is_cheap(&mut set, &Update::Remove(vec![0])));
        let (ids, points) = set.points().unwrap();
        check_layers(&set, &Model { ids, points, next_id: set.next_id() });
    }
}

/// The input of `docs/algorithm.md`.
#[test]
fn one_insertion_moves_a_third_of_the_points_on_three_rays() {
    let on_rays = |distance: f64| [[distance, 0.0], [0.0, distance], [-distance, -distance]];
    let mut set = Dynamic::new(&Options::new()).unwrap();
    set.insert(&(0..100).flat_map(|layer| on_rays(f64::from(100 - layer))).collect::<Vec<_>>()).unwrap();
    set.insert(&[[101.0, 0.0]]).unwrap();
    assert!((0..300).all(|id| u64::from(set.layer_of(id).unwrap()) == id / 3 + u64::from(id % 3 == 0)));
}

#[test]
fn memory_follows_the_live_points_as_they_come_stay_and_go() {
    let (mut rng, before, size) = (Rng(1), LIVE_BYTES.get(), 2000);
    let mut set = Dynamic::new(&Options::new()).unwrap();
    for step in 0..20 * size {
        if step < 19 * size {
            set.insert(&[[rng.unit(), rng.unit()]]).unwrap();
        }
        if step >= size {
            set.remove(&[step - size]).unwrap();
        }
        let bytes = (LIVE_BYTES.get() - before) as usize;
        assert!(bytes <= 100 * set.point_count() + 16_000, "{bytes} bytes for {set:?}");
    }
}

/// Tries each update of some histories with a fault at turn 1, 2, ... until it gets through. `attempt` says whether
/// the fault struck. Returns how often it did.
fn strike_in_turn(
    failure: Error,
    attempt: impl Fn(&mut Dynamic, &Update, usize) -> (Result<(), Error>, bool),
) -> usize {
    let mut strikes = 0;
    for seed in 0..96 {
        let mut rng = Rng(seed);
        let pool = if seed % 8 < 4 { lattice(&mut rng) } else { awkward::points(9 + rng.below(60), &mut rng) };
        let mut options = rules(seed, &mut rng);
        options.tuning.report_interval = 1 << 9;
        let (mut set, mut model) = (Dynamic::new(&options).unwrap(), Model::default());
        for update in history::updates(&pool, 1, &mut rng) {
            // A clone has no spare room, so it allocates wherever an update can. The set itself bears every failure.
            let before = set.clone();
            for turn in 1.. {
                let mut clone = before.clone();
                let (outcome, struck) = attempt(&mut clone, &update, turn);
                assert_eq!(outcome, if struck { Err(failure) } else { Ok(()) });
                if !struck {
                    break;
                }
                check_layers(&clone, &model);
                (set, strikes) = (clone, strikes + 1);
            }
            apply(&mut set, &update, None).unwrap();
            model.apply(&update);
            check_answers(&set, &model, &pool, &mut rng);
        }
    }
    strikes
}

#[test]
fn a_failed_allocation_changes_nothing_and_leaks_nothing() {
    let before = LIVE_BYTES.get();
    let strikes = strike_in_turn(Error::OutOfMemory, |set, update, turn| {
        FUSE.set(turn);
        (apply(set, update, None), FUSE.replace(0) == 0)
    });
    assert!(strikes > 10_000, "{strikes}");
    assert_eq!(LIVE_BYTES.get(), before);
}

#[test]
fn cancelling_changes_nothing() {
    let strikes = strike_in_turn(Error::Cancelled, |set, update, turn| {
        let (reports, last_done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let report = |done: usize, total: usize| {
            assert!(last_done.swap(done, Relaxed) <= done && done <= total);
            if reports.fetch_add(1, Relaxed) + 1 == turn { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let outcome = apply(set, update, Some(&report));
        assert!(outcome.is_err() || reports.load(Relaxed) == 0 || last_done.load(Relaxed) == set.point_count());
        (outcome, reports.into_inner() >= turn)
    });
    assert!(strikes > 10_000, "{strikes}");
}

#[test]
fn a_callback_that_panics_changes_nothing() {
    let strikes = strike_in_turn(Error::Cancelled, |set, update, turn| {
        let reports = AtomicUsize::new(0);
        // Unlike `panic!`, this prints nothing.
        let report = |_, _| match reports.fetch_add(1, Relaxed) + 1 == turn {
            true => resume_unwind(Box::new(turn)),
            false => ControlFlow::Continue(()),
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| match update {
            Update::Insert(points) => _ = set.insert_with_progress(points, &report).unwrap(),
            Update::Remove(ids) => set.remove_with_progress(ids, &report).unwrap(),
        }));
        let outcome = outcome.map_err(|payload| {
            assert_eq!(payload.downcast_ref(), Some(&turn));
            Error::Cancelled
        });
        (outcome, reports.into_inner() >= turn)
    });
    assert!(strikes > 10_000, "{strikes}");
}
