//! The count of operations grows no faster than n log n.

use crate::base::meter::SCALAR;
use crate::base::tuning::Tuning;
use crate::support::{Xy, awkward::any_size, families, rng::Rng};
use crate::{Collinear, Duplicates, Engine, Options, peel::peel};

/// The work for each point, in scalar operations, divided by log2 n.
pub fn cost(points: &[Xy], options: &Options) -> f64 {
    let work = peel(points, options, |_, _, meter| Ok(meter.work())).unwrap();
    work as f64 / SCALAR as f64 / points.len() as f64 / (points.len() as f64).log2()
}

/// With one point in a leaf, a tree has all of its log n levels even for a small input.
pub const TALL_TREES: Tuning = Tuning { leaf_bits: 0, chain_leaf_bits: 0, ..Tuning::MEASURED };
/// Halfway between 1, which is n log n, and 2, which is n log² n.
pub const MAX_EXCESS: f64 = 1.5;

/// How much faster than n log n the work grows while log n doubles.
pub fn excess_growth(options: &Options, input: impl Fn(usize) -> Vec<Xy>) -> f64 {
    cost(&input(16_000), options) / cost(&input(125), options)
}

#[test]
fn neither_tree_has_a_second_factor_of_log_n() {
    for patience_at_first in [None, Some(-1)] {
        let options = Options { tuning: Tuning { patience_at_first, ..TALL_TREES }, ..Options::new() };
        for family in families::all() {
            let excess = excess_growth(&options.engine(Engine::HullTree), |n| family.integers(n, 1));
            assert!(excess < MAX_EXCESS, "{}: {excess:.2}", family.name);
        }
    }
}

fn check_growth(name: &str, options: &Options, ceiling: f64, input: impl Fn(usize) -> Vec<Xy>) {
    let [small, large] = [10_000, 100_000].map(|n| cost(&input(n), options));
    println!("{name:10} {small:5.1} {large:5.1}");
    // A power of n as low as 0.3 would fail the first test. The slack of 0.5 spares costs that are near nothing.
    assert!(large <= 1.5 * small + 0.5 && large <= ceiling, "{name}: {small:.1}, then {large:.1}");
}

#[test]
fn the_default_engine_on_every_family() {
    for family in families::all() {
        check_growth(family.name, &Options::new(), 16.0, |n| family.integers(n, 1));
    }
}

#[test]
fn the_hull_tree_on_every_family() {
    for family in families::all() {
        check_growth(family.name, &Options::new().engine(Engine::HullTree), 16.0, |n| family.integers(n, 1));
    }
}

#[test]
fn the_sieve_keeps_smooth_inputs_to_itself_despite_outliers() {
    for family in families::SMOOTH {
        let points = [family.doubles(100_000, 1), vec![[1e37, 0.5], [0.5, -1e300]]].concat();
        assert!(cost(&points, &Options::new()) < 3.0, "{}", family.name);
    }
}

#[test]
fn many_copies_of_few_points() {
    for engine in [Engine::Auto, Engine::HullTree] {
        let options = Options::new().engine(engine).duplicates(Duplicates::OnePerLayer);
        check_growth("copies", &options, 2.0, |n| families::SMOOTH[0].doubles(50, 1).repeat(n / 50));
    }
}

/// The hull tree would cost 3 or more.
#[test]
fn the_sieve_keeps_everyday_inputs_to_itself_at_any_slope() {
    for (family, [cos, sin]) in
        families::EVERYDAY.iter().flat_map(|family| [(family, [1.0, 0.0]), (family, [0.8, 0.6])])
    {
        let turn = |[x, y]: Xy| [cos * x - sin * y + 3.0, sin * x + cos * y + 3.0];
        let points: Vec<Xy> = family.doubles(60_000, 1).into_iter().map(turn).collect();
        for options in
            [Options::new(), Options::new().collinear(Collinear::Boundary).duplicates(Duplicates::OnePerLayer)]
        {
            let cost = cost(&points, &options);
            assert!(cost < 2.0, "{} at {sin}: {cost:.1}", family.name);
        }
    }
}

#[test]
fn the_sieve_keeps_points_of_every_magnitude_to_itself() {
    let mut rng = Rng(1);
    let points: Vec<Xy> = (0..60_000).map(|_| [any_size(&mut rng), any_size(&mut rng)]).collect();
    let [sieve, hull_tree] =
        [Engine::Auto, Engine::HullTree].map(|engine| cost(&points, &Options::new().engine(engine)));
    assert!(sieve < hull_tree / 2.0, "{sieve:.1} against {hull_tree:.1}");
}

#[test]
fn a_few_layers_cost_less_than_a_sort() {
    let points = families::SMOOTH[0].doubles(200_000, 1);
    let unsifted = Options { tuning: Tuning { keep_interior: usize::MAX, ..Tuning::MEASURED }, ..Options::new() };
    assert!(cost(&points, &Options::new().max_layers(5)) < cost(&points, &unsifted.max_layers(5)) / 3.0);
}

/// Without bands, each layer costs the sieve a pass over all points.
#[test]
fn the_budget_stops_a_sieve_that_cannot_thin() {
    let options = Options { tuning: Tuning { band_points: usize::MAX, ..Tuning::MEASURED }, ..Options::new() };
    let triangles = families::all().find(|family| family.name == "triangles").unwrap();
    check_growth("no bands", &options, 24.0, |n| triangles.integers(n, 1));
}
