//! The Rust API, as another crate sees it. Exactness is tested under src/tests, through the C interface that wraps it.

mod support;

use convex_layers::*;
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use support::{Xy, awkward, families, rng::Rng};

const POINTS: [Xy; 6] = [[4.0, 4.0], [0.0, 0.0], [2.0, 2.0], [4.0, 0.0], [2.0, 0.0], [0.0, 4.0]];

#[test]
fn layers_from_pairs_and_from_columns() {
    let layers = compute(&POINTS).unwrap();
    assert_eq!((layers.point_count(), layers.layer_count(), layers.ring(2)), (6, 2, None));
    assert_eq!(layers.rings().collect::<Vec<_>>(), [&[1, 3, 0, 5][..], &[4, 2]]);
    let trim = layers.trim(0.5, TrimRule::AtMost).unwrap();
    assert_eq!((trim.layer, trim.share), (1, 2.0 / 6.0));

    let [x, y] = [0, 1].map(|axis| POINTS.map(|point| point[axis]));
    assert_eq!(compute_columns(&x, &y, &Options::new()).as_ref(), Ok(&layers));
    assert_eq!(Onion::from_columns(&x, &y, &Options::new()).unwrap().layers(), &layers);
    assert_eq!(compute_columns(&x, &y[1..], &Options::new()), Err(Error::InvalidArgument));
}

#[test]
fn layers_from_an_iterator() {
    let options = Options::new().collinear(Collinear::Boundary);
    assert_eq!(compute_iter(POINTS, &options), compute_with(&POINTS, &options));
    assert_eq!(compute_iter(POINTS.iter().map(|&[x, y]| (x, y)), &options), compute_with(&POINTS, &options));
    assert_eq!(compute_iter([[0.0; 2]; 0], &options), compute(&[]));
    assert_eq!(compute_iter([(0.0, 0.0), (f64::NAN, 0.0)], &options), Err(Error::NonFinite { index: 1 }));
    assert_eq!(compute_iter(std::iter::repeat([0.0; 2]), &options), Err(Error::TooManyPoints));
}

#[test]
fn a_wrong_size_hint_does_no_harm() {
    struct Hinted<I>(I, (usize, Option<usize>));
    impl<I: Iterator> Iterator for Hinted<I> {
        type Item = I::Item;

        fn next(&mut self) -> Option<I::Item> {
            self.0.next()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            self.1
        }
    }
    for hint in [(0, Some(0)), (2, Some(1)), (MAX_POINTS, Some(MAX_POINTS)), (usize::MAX, None)] {
        assert_eq!(compute_iter(Hinted(POINTS.into_iter(), hint), &Options::new()), compute(&POINTS));
    }
}

#[test]
fn borrowed_layers_iterate_over_their_rings() {
    let layers = compute(&POINTS).unwrap();
    let mut rings = shareable((&layers).into_iter());
    assert_eq!((rings.len(), rings.next_back(), rings.len()), (2, layers.ring(1), 1));
    assert_eq!((rings.next(), rings.next(), rings.next_back()), (layers.ring(0), None, None));
    assert_eq!(compute(&[]).unwrap().into_iter().next(), None);
}

#[test]
fn choices_can_be_keys() {
    let key = |rule| (Collinear::default(), Duplicates::default(), Engine::default(), rule);
    assert_eq!(HashSet::from([TrimRule::AtLeast, TrimRule::AtMost, TrimRule::AtLeast].map(key)).len(), 2);
}

fn shareable<T: Send + Sync>(value: T) -> T {
    value
}

#[test]
fn queries() {
    let onion = shareable(Onion::new(&POINTS, &shareable(Options::default())).unwrap());
    assert_eq!((onion.area(0), onion.median(), onion.depth([2.0, 1.0])), (Ok(16.0), Ok([2.0, 1.0]), Ok(2)));
    assert_eq!(onion.half_plane(1.0, -2.0, 2.0), Ok(vec![3, 4]));
    assert_eq!(onion.left_of([4.0, 1.0], [2.0, 0.0]), Ok(vec![3, 4]));
    assert_eq!(onion.top_k(1.0, 2.0, 2), Ok(vec![0, 5]));
}

#[test]
fn errors_name_the_first_bad_point_on_every_path() {
    for (n, max_layers) in [(100, 0), (40_000, 0), (40_000, 2)] {
        let mut points = families::SMOOTH[0].doubles(n, 1);
        (points[n / 3], points[n / 2], points[n - 1]) = ([1e300, 0.5], [0.5, f64::NAN], [f64::INFINITY, 0.5]);
        let options = Options::new().max_layers(max_layers);
        assert_eq!(compute_with(&points, &options), Err(Error::NonFinite { index: n / 2 }));
        assert_eq!(compute_with(&points, &options.resolution(1e-10, 0.0)), Err(Error::StepTooSmall { index: n / 3 }));
        assert_eq!(compute_with(&points, &options.resolution(0.0, -1.0)), Err(Error::InvalidArgument));
    }
}

#[test]
fn progress_rises_to_the_number_peeled() {
    let points = families::SMOOTH[0].doubles(300_000, 1);
    for max_layers in [0, 20] {
        let reports = Mutex::new(Vec::new());
        let report = |peeled, total| {
            assert_eq!(total, points.len());
            reports.lock().unwrap().push(peeled);
            ControlFlow::Continue(())
        };
        let layers = compute_with(&points, &Options::new().max_layers(max_layers).progress(&report)).unwrap();
        let reports = reports.into_inner().unwrap();
        assert!(reports.is_sorted() && reports[0] == 0 && reports.last() == Some(&layers.indices().len()));
        assert!(max_layers > 0 || reports.len() > 4);
    }
}

#[test]
fn the_first_layers_of_a_union_lie_among_the_first_layers_of_its_parts() {
    for mut rng in (0..300).map(Rng) {
        let points = awkward::points(rng.below(600), &mut rng);
        let options = Options::new()
            .max_layers(1 + rng.below(5))
            .collinear(rng.pick(&[Collinear::Vertices, Collinear::Boundary]))
            .duplicates(rng.pick(&[Duplicates::Together, Duplicates::OnePerLayer]));
        let parts = points.chunks(1 + rng.below(200));
        let in_parts = parts.flat_map(|part| compute_with(part, &options).unwrap().layer_of().to_vec());
        let survivors: Vec<u32> = (0..).zip(in_parts).filter(|&(_, layer)| layer != UNPEELED).map(|(i, _)| i).collect();
        let surviving_points: Vec<Xy> = survivors.iter().map(|&index| points[index as usize]).collect();
        let [whole, merged] = [&points, &surviving_points].map(|points| compute_with(points, &options).unwrap());
        assert_eq!(whole.offsets(), merged.offsets());
        assert!(merged.indices().iter().map(|&index| survivors[index as usize]).eq(whole.indices().iter().copied()));
    }
}

#[test]
fn a_batch_of_depths_is_each_depth() {
    for mut rng in (0..400).map(Rng) {
        let mut queries = awkward::points(rng.below(500), &mut rng);
        let step =
            if queries.as_flattened().iter().all(|v| v.abs() < 1e300) { rng.pick(&[0.0, 0.0, 0.1]) } else { 0.0 };
        let options = Options::new()
            .max_layers(rng.pick(&[0, 0, 3]))
            .resolution(step, step)
            .collinear(rng.pick(&[Collinear::Vertices, Collinear::Boundary]))
            .duplicates(rng.pick(&[Duplicates::Together, Duplicates::OnePerLayer]));
        let points = &queries[..rng.below(queries.len() + 1)];
        let onion = Onion::new(points, &options).unwrap();
        let mut set = Dynamic::new(&options.max_layers(0)).unwrap();
        points.chunks(7).for_each(|chunk| _ = set.insert(chunk).unwrap());
        queries.extend_from_within(..);
        queries.iter_mut().step_by(3).for_each(|query| *query = query.map(|v| awkward::nudge(v, 1, &mut rng)));
        assert_eq!(onion.depths(&queries), queries.iter().map(|&query| onion.depth(query)).collect());
        assert_eq!(set.depths(&queries), queries.iter().map(|&query| set.depth(query)).collect());
    }
}

#[test]
fn a_long_batch_of_depths_names_its_first_bad_point() {
    let mut points = families::SMOOTH[0].doubles(300_000, 1);
    let onion = Onion::new(&points, &Options::new()).unwrap();
    assert!(onion.depths(&points).unwrap().iter().map(|depth| depth - 1).eq(onion.layers().layer_of().iter().copied()));
    (points[299_990], points[299_999]) = ([f64::NAN; 2], [f64::NAN; 2]);
    assert_eq!(onion.depths(&points), Err(Error::NonFinite { index: 299_990 }));
    assert_eq!(onion.depths(&points[299_988..]), Err(Error::NonFinite { index: 2 }));
}

#[test]
fn paring_from_pairs_and_from_columns() {
    let paring = pare(&POINTS, 2, &Options::new()).unwrap();
    assert_eq!((paring.order(), paring.areas()), (&[0, 1][..], &[8.0, 4.0][..]));
    let [x, y] = [0, 1].map(|axis| POINTS.map(|point| point[axis]));
    assert_eq!(pare_columns(&x, &y, usize::MAX, &Options::new()).unwrap().order(), [0, 1, 4, 3, 2, 5]);
    assert_eq!(pare_columns(&x, &y[1..], 1, &Options::new()).err(), Some(Error::InvalidArgument));
    assert_eq!(pare(&[[0.0; 2], [f64::NAN; 2]], 1, &Options::new()).err(), Some(Error::NonFinite { index: 1 }));
    let cancelling = Options::new().progress(&|_, _| ControlFlow::Break(()));
    assert_eq!(pare(&POINTS, 1, &cancelling).err(), Some(Error::Cancelled));
}

#[test]
fn a_set_that_changes() {
    let mut set = shareable(Dynamic::new(&Options::new()).unwrap());
    assert_eq!((set.insert_columns(&[9.0], &[9.0]), set.insert(&POINTS)), (Ok(0..1), Ok(1..7)));
    assert_eq!((set.layer_of(1), set.remove(&[0]), set.layer_of(1)), (Ok(1), Ok(()), Ok(0)));
    assert_eq!((set.point_count(), set.layer_count(), set.ring(1)), (6, 2, Ok(vec![5, 3])));
    assert_eq!((set.area(0), set.median(), set.depth([2.0, 1.0])), (Ok(16.0), Ok([2.0, 1.0]), Ok(2)));
    assert_eq!(set.trim(0.5, TrimRule::AtMost).map(|trim| trim.layer), Ok(1));
    assert_eq!((set.half_plane(1.0, -2.0, 2.0), set.left_of([4.0, 1.0], [2.0, 0.0])), (Ok(vec![4, 5]), Ok(vec![4, 5])));
    assert_eq!(set.top_k(1.0, 2.0, 2), Ok(vec![1, 6]));

    let (ids, points) = set.points().unwrap();
    let (onion, onion_ids) =
        Dynamic::restore(&ids, &points, set.next_id(), &Options::new()).unwrap().to_onion().unwrap();
    assert_eq!((onion.layers(), onion_ids), (&compute(&POINTS).unwrap(), vec![1, 2, 3, 4, 5, 6]));
}

#[test]
fn a_refused_update_changes_nothing() {
    let mut set = Dynamic::new(&Options::new()).unwrap();
    set.insert(&POINTS).unwrap();
    let cancel = |_, _| ControlFlow::Break(());
    assert_eq!(set.insert(&[[9.0; 2], [f64::NAN; 2]]), Err(Error::NonFinite { index: 1 }));
    assert_eq!(set.insert_columns(&[9.0], &[]), Err(Error::InvalidArgument));
    assert_eq!(set.insert_with_progress(&[[9.0; 2]], &cancel), Err(Error::Cancelled));
    assert_eq!(set.remove(&[0, 1, 0]), Err(Error::NoSuchPoint { index: 2 }));
    assert_eq!(set.remove_with_progress(&[0], &cancel), Err(Error::Cancelled));
    assert_eq!((set.next_id(), set.to_onion().unwrap().0.layers()), (6, &compute(&POINTS).unwrap()));
    assert_eq!(Dynamic::new(&Options::new().max_layers(1)).err(), Some(Error::InvalidArgument));
}
