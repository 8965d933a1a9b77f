//! The Rust API, as another crate sees it. Exactness is tested under src/tests, through the C interface that wraps it.

mod support;

use convex_layers::*;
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
fn queries() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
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
