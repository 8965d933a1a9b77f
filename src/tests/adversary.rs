//! Inputs made to slow the hull tree down.

use super::growth::{MAX_EXCESS, TALL_TREES, cost, excess_growth};
use crate::base::tuning::Tuning;
use crate::support::{Xy, rng::Rng};
use crate::{Duplicates, Engine, Options};

const HULL_TREE: Options = Options::new().engine(Engine::HullTree).duplicates(Duplicates::OnePerLayer);

/// Posts with many copies stay on the hull while piles between them lose a point a layer. So holes open at both ends of
/// a long hidden arc in turn, and a cursor crosses it each time.
fn seesaw(n: usize) -> Vec<Xy> {
    let (m, mut points) = (n / 8, Vec::new());
    let roof = |x: f64, drop: f64| [x, 10.0 * x - x * x / 4.0 - drop];
    for share in (0..m).map(|i| i as f64 / m as f64) {
        points.extend([roof(0.0, 0.0), roof(2.0, 0.0), roof(6.0, 0.0), roof(8.0, 0.0), [9.0, -100.0]]);
        points.extend([roof(1.0, 0.1 * share), roof(7.0, 0.1 * share), roof(3.0 + 2.0 * share, 2.0)]);
    }
    points
}

#[test]
fn the_chain_tree_takes_over_from_cursors_that_sweep_a_hidden_chain() {
    let growth = |tuning| excess_growth(&Options { tuning, ..HULL_TREE }, seesaw);
    let (handed_over, never) = (growth(TALL_TREES), growth(Tuning { cursor_patience: 1 << 20, ..TALL_TREES }));
    assert!(handed_over < MAX_EXCESS, "{handed_over}");
    assert!(2.0 * handed_over > MAX_EXCESS, "another factor of log n would pass: {handed_over}");
    assert!(never > 4.0, "the input is no longer hard: {never}");
}

/// A quadratic curve by three control points; then how many points it gets, how they scatter, and how they repeat.
type Stroke = [f64; 9];

fn draw(strokes: &[Stroke], n: usize) -> Vec<Xy> {
    let (mut rng, total) = (Rng(0), strokes.iter().map(|stroke| stroke[6].exp()).sum::<f64>());
    let mut points = Vec::new();
    for stroke in strokes {
        let count = (n as f64 * stroke[6].exp() / total) as usize + 1;
        let (scatter, places) =
            ((8.0 * stroke[7] - 10.0).min(0.0).exp(), (count as f64).powf((1.5 + stroke[8]).clamp(0.0, 1.0)));
        for t in (0..count).map(|i| (i as f64 * places / count as f64).floor() / places) {
            let on_curve = |axis: usize| stroke[axis] + t * (stroke[2 + axis] + t * stroke[4 + axis]);
            points.push([0, 1].map(|axis| on_curve(axis) + if stroke[7] > 0.0 { scatter * rng.normal() } else { 0.0 }));
        }
    }
    points
}

/// Climbs towards the costliest drawings, then checks that none of them grows faster than n log n.
#[test]
#[ignore = "takes minutes; `make adversary` runs it"]
fn search_for_costly_inputs() {
    for seed in 0..16 {
        let mut rng = Rng(seed);
        // Half of the searches reward cost, and half reward growth.
        let score = |strokes: &[Stroke]| {
            let large = cost(&draw(strokes, 4000), &HULL_TREE);
            if seed % 2 == 0 { large } else { large - cost(&draw(strokes, 1000), &HULL_TREE) }
        };
        let mut best: Vec<Stroke> = (0..3 + seed / 2).map(|_| [(); 9].map(|()| rng.normal())).collect();
        let mut best_score = score(&best);
        for _ in 0..1000 {
            let (mut trial, size) = (best.clone(), rng.pick(&[0.01, 0.1, 1.0]));
            (0..3).for_each(|_| trial[rng.below(best.len())][rng.below(9)] += size * rng.normal());
            let trial_score = score(&trial);
            if trial_score >= best_score {
                (best, best_score) = (trial, trial_score);
            }
        }
        let costs = [4_000, 64_000, 1_024_000].map(|n| cost(&draw(&best, n), &HULL_TREE));
        println!("seed {seed}: {costs:.1?} operations / (n log2 n)");
        assert!(costs[2] < 1.3 * costs[0].max(costs[1]), "{best:?}");
    }
}
