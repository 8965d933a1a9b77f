//! Each hand-over, forced at every stage of small inputs.

use super::hull_tree;
use super::ledger::Ledger;
use super::testing::sorted_case;
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::support::{Xy, awkward, oracle, rng::Rng};
use crate::{Collinear, Duplicates, Engine, Options, compute_with};
use std::collections::BTreeSet;

/// Calls `test` with small inputs under all four pairs of rules. It gets the points, options and the true layers.
fn for_each_case(cases: u64, mut test: impl FnMut(&[Xy], Options, &[Vec<u32>])) {
    for mut rng in (0..cases).map(Rng) {
        let points = awkward::points(4 + rng.below(45), &mut rng);
        for collinear in [Collinear::Vertices, Collinear::Boundary] {
            for duplicates in [Duplicates::default(), Duplicates::OnePerLayer] {
                let options = Options { tuning: Tuning::lowered(rng.bits()), ..Options::new() };
                let layers =
                    oracle::layers(&points, collinear == Collinear::Boundary, duplicates == Duplicates::OnePerLayer);
                test(&points, options.collinear(collinear).duplicates(duplicates), &layers);
            }
        }
    }
}

fn check(points: &[Xy], options: Options, tuning: Tuning, expected: &[Vec<u32>]) {
    let layers = compute_with(points, &Options { tuning, ..options }).unwrap();
    assert!(layers.rings().eq(expected), "{points:?} {tuning:?}");
}

/// A hull tree with this tuning gives up once its cursors have taken more than so many `steps` in all.
fn impatient(steps: i64, tuning: Tuning) -> Tuning {
    Tuning { patience_at_first: Some(steps), cursor_patience: 0, ..tuning }
}

#[test]
fn the_sieve_can_change_judges_and_hand_over_after_any_layer() {
    for_each_case(150, |points, options, layers| {
        for hand_over_at in 0..=layers.len() {
            for exact_at in 0..=hand_over_at {
                check(points, options, Tuning { hand_over_at, exact_at, ..options.tuning }, layers);
            }
        }
    });
}

#[test]
fn the_hull_tree_can_hand_over_after_any_step() {
    for_each_case(100, |points, options, layers| {
        for engine in [Engine::Auto, Engine::HullTree] {
            for steps in -1..3 * points.len() as i64 {
                let tuning = Tuning { hand_over_at: 1, leaf_bits: options.tuning.leaf_bits % 3, ..options.tuning };
                check(points, options.engine(engine), impatient(steps, tuning), layers);
            }
        }
    });
}

/// The test above would pass for a tree that never gave up, or that did so only between layers.
#[test]
fn the_hull_tree_gives_up_while_it_is_built_and_after_most_layers() {
    let (mut layers, mut stages) = (0, 0);
    for mut rng in (0..40).map(Rng) {
        let ((points, mut options), mut seen) = (sorted_case(&mut rng), BTreeSet::new());
        options.tuning.leaf_bits = 0;
        for steps in -1.. {
            options.tuning = impatient(steps, options.tuning);
            let mut ledger = Ledger::new(points.len(), Default::default(), &options).unwrap();
            if hull_tree::peel(&points, &options, &mut ledger, &mut Meter::new(None, 0, 1)).is_ok() {
                layers += ledger.layer_count();
                break;
            }
            seen.insert(ledger.layer_count());
        }
        assert!(points.is_empty() || seen.contains(&0));
        stages += seen.len();
    }
    assert!(stages > layers / 2, "{stages} of {layers}");
}
