//! No fence holds a point that it must not, however close, and each holds nearly all that it may.

use super::corners::choose_corners;
use super::edge::{Line, outwards};
use super::ellipse::Ellipse;
use super::fence::{BLANK_PLACES, Fence, MIN_BLOCK};
use super::interior::discard;
use super::polygon::{Polygon, Precision};
use crate::base::meter::Meter;
use crate::base::tuning::Tuning;
use crate::geometry::{Point, Side, orient};
use crate::input::block::Block;
use crate::input::options::Options;
use crate::support::rng::Rng;
use crate::support::{Xy, awkward, families, oracle};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use std::f64::consts::TAU;

/// With and without fused multiply-adds, where the processor has them.
fn levels() -> [Level; 2] {
    [Level::new(), Level::fallback()]
}

fn point([x, y]: Xy) -> Point {
    Point { x, y }
}

/// Those of `points` that the fence holds.
fn held(fence: &Fence, points: &[Xy], level: Level) -> Vec<Xy> {
    let (mut held, mut places) = (Vec::new(), BLANK_PLACES);
    for chunk in points.chunks(1000) {
        let mut padded = chunk.to_vec();
        padded.resize(chunk.len().max(MIN_BLOCK), [f64::NAN; 2]);
        let outside = fence.outside(Block::Pairs(&padded), level, &mut places);
        held.extend((0..padded.len()).filter(|&i| outside.binary_search(&(i as u16)).is_err()).map(|i| padded[i]));
    }
    held
}

fn is_inside(side: Side, a: Point, c: Point, b: Point) -> bool {
    if side == Side::Upper { orient(a, c, b).is_lt() } else { orient(a, c, b).is_gt() }
}

#[test]
fn a_line_stays_inside_its_edge_and_needs_much_of_its_margin() {
    let mut close_calls = 0;
    for mut rng in (0..100_000).map(Rng) {
        let (side, level, wild) = (rng.pick(&Side::BOTH), rng.pick(&levels()), rng.coin());
        let mut value = || if wild { awkward::wild(&mut rng) } else { 2.0 * rng.unit() - 1.0 };
        let (a, c) = (point([value(), value()]), point([value(), value()]));
        let Some(line) = Line::inside(side, a, c).filter(|_| a.x < c.x) else { continue };
        for x in [a.x, c.x, (a.x + rng.unit() * (c.x - a.x)).clamp(a.x, c.x)] {
            let y = dispatch!(level, simd => height(simd, line, x));
            assert!(is_inside(side, a, c, Point { x, y }), "{side:?} {a:?} {c:?} {x}");
            // The margin is 8 of these.
            let unit = f64::EPSILON * (line.slope.abs() * a.x.abs().max(c.x.abs()) + a.y.abs());
            let moved = |units: f64| Point { x, y: y + outwards(side) * units * unit };
            if !wild {
                assert!(!is_inside(side, a, c, moved(16.0)));
                close_calls += usize::from(!is_inside(side, a, c, moved(6.5)));
            }
        }
    }
    assert!(close_calls > 0);
}

#[inline(always)]
fn height<V: Simd>(simd: V, line: Line, x: f64) -> f64 {
    line.height::<V>(V::f64s::splat(simd, x)).as_slice()[0]
}

/// Points exactly on a slanting line, from left to right, whose coordinates use nearly all their bits.
fn collinear(rng: &mut Rng) -> Vec<Xy> {
    let whole = |rng: &mut Rng, bits: u32| (rng.bits() as i64 >> (63 - bits)) as f64;
    let mut points: Vec<Xy> = if rng.coin() {
        let (start, step) = ([whole(rng, 51), whole(rng, 51)], [whole(rng, 30), whole(rng, 30)]);
        (0..40).map(|_| whole(rng, 21)).map(|steps| [0, 1].map(|axis| start[axis] + steps * step[axis])).collect()
    } else {
        // Through the origin, at many magnitudes, so that the shear's subtractions round.
        let step = [whole(rng, 10), whole(rng, 10)];
        (0..40).map(|_| whole(rng, 42) / (1_u64 << rng.below(60)) as f64).map(|steps| step.map(|v| v * steps)).collect()
    };
    let scales = [(); 2].map(|()| 2_f64.powi(rng.pick(&[0, 0, -51, 410, 420, -505, -520])));
    points.iter_mut().for_each(|p| *p = [p[0] * scales[0], p[1] * scales[1]]);
    points.sort_by(|p, q| p[0].total_cmp(&q[0]));
    points
}

#[test]
fn a_sheared_polygon_tells_points_on_an_edge_from_their_neighbours() {
    let mut sharp = 0;
    for mut rng in (0..6000).map(Rng) {
        let (on_edge, side, level) = (collinear(&mut rng), rng.pick(&Side::BOTH), rng.pick(&levels()));
        let (a, c) = (point(on_edge[0]), point(on_edge[on_edge.len() - 1]));
        if a.x == c.x || a.y == c.y {
            continue;
        }
        let depth = outwards(side) * (a.y.abs() + c.y.abs());
        let mut chains = [vec![a, c], vec![a, c]];
        chains[1 - side as usize].iter_mut().for_each(|corner| corner.y -= depth);
        let fence = Fence::Polygon(Polygon::new(&chains, false, Precision::Sheared).unwrap().unwrap());
        assert_eq!(held(&fence, &on_edge, level), [] as [Xy; 0], "{a:?} {c:?}");

        // One step inside, where a step is not far smaller than at the corners.
        let step = if side == Side::Upper { f64::next_down } else { f64::next_up };
        let large = on_edge.iter().filter(|p| p[1].abs() > depth.abs() / 1000.0);
        let neighbours: Vec<Xy> = large.map(|&[x, y]| [x, step(y)]).collect();
        let size = (c.y - a.y).abs() / (c.x - a.x) * a.x.abs().max(c.x.abs());
        if size < 100.0 * depth.abs() && [depth, a.x, c.x].iter().all(|value| (1e-30..1e30).contains(&value.abs())) {
            assert_eq!(held(&fence, &neighbours, level), neighbours, "{a:?} {c:?}");
            sharp += 1;
        }
    }
    assert!(sharp > 500, "{sharp}");
}

fn hull_of(points: &[Xy]) -> Vec<Point> {
    let mut ring: Vec<Point> =
        oracle::layers(points, false, false)[0].iter().map(|&i| point(points[i as usize])).collect();
    ring.dedup();
    ring
}

/// Whether `b` is within the hull whose corners are `ring`, and would not be part of its layer.
fn is_deeper(ring: &[Point], b: Point, boundary: bool) -> bool {
    let edges = || ring.iter().zip(ring.iter().cycle().skip(1));
    let on_an_edge = edges().any(|(&a, &c)| orient(a, c, b).is_eq() && ((a < b && b < c) || (c < b && b < a)));
    edges().all(|(&a, &c)| orient(a, c, b).is_gt()) || (on_an_edge && !boundary)
}

#[test]
fn an_ellipse_comes_close_to_its_ring_and_stays_inside() {
    let mut made = 0;
    for mut rng in (0..2000).map(Rng) {
        let (corners, phase) = (3 + rng.below(12), rng.unit());
        // The last shear is past what an ellipse can take, and the last shift dents the ring.
        let (shear, shift) = (rng.pick(&[0.0, 1.0, 1e3, 1e6, 1e12]), rng.pick(&[0.0, 1.0, 1e6, 1e15]));
        let scales = [(); 2].map(|()| rng.pick(&[1.0, 0.3, 1e40, 1e-40, 1e160, 1e-160]));
        let place = |radius: f64, turns: f64| {
            let (y, x) = (TAU * (turns / corners as f64 + phase)).sin_cos();
            [(radius * x + shift) * scales[0], (radius * (y + shear * x) + shift) * scales[1]]
        };
        let ring: Vec<Point> = (0..corners).map(|corner| point(place(1.0, corner as f64))).collect();
        let Some(fence) = Ellipse::inside(&ring).map(Fence::Ellipse) else { continue };
        // The ellipse in a regular polygon touches the middle of each edge.
        let touching = |share: f64| -> Vec<Xy> {
            let radius = share * (TAU / 2.0 / corners as f64).cos();
            (0..corners).map(|corner| place(radius, corner as f64 + 0.5)).collect()
        };
        let near: Vec<Xy> =
            (0..50).flat_map(|bits| [-1.0, 1.0].map(|way| 1.0 + way * 0.5_f64.powi(bits))).flat_map(touching).collect();
        let level = rng.pick(&levels());
        let hull = hull_of(&ring.iter().map(|corner| [corner.x, corner.y]).collect::<Vec<Xy>>());
        assert!(held(&fence, &near, level).into_iter().all(|b| is_deeper(&hull, point(b), true)), "{ring:?}");
        // Beyond these, rounding changes the ring's moments, and so the ellipse's shape.
        if shift <= 1e6 && shear <= 1e3 {
            assert_eq!(held(&fence, &touching(1.0 - 1e-6), level).len(), corners, "{ring:?}");
            made += 1;
        }
    }
    assert!(made > 200, "{made}");
}

#[test]
fn fences_hold_only_deeper_points() {
    let mut totals = [0; 3];
    for mut rng in (0..1500).map(Rng) {
        let mut points = awkward::points(1 + rng.below(40), &mut rng);
        let ring = hull_of(&points);
        let chains = choose_corners(&ring, &mut points, 0).unwrap();
        for _ in 0..100 {
            let [a, c] = [rng.pick(&points), rng.pick(&points)];
            let near = [a, [a[0], c[1]], [0, 1].map(|axis| a[axis] / 2.0 + c[axis] / 2.0)];
            points.push(rng.pick(&near).map(|value| awkward::nudge(value, 1, &mut rng)));
        }
        for bad in [f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            points.extend([[points[0][0], bad], [bad, points[0][1]], [bad, bad]]);
        }
        let boundary = rng.coin();
        let polygon = |precision| Polygon::new(&chains, boundary, precision).unwrap().map(Fence::Polygon);
        let fences =
            [polygon(Precision::Plain), polygon(Precision::Sheared), Ellipse::inside(&ring).map(Fence::Ellipse)];
        for (fence, total) in fences.iter().zip(&mut totals) {
            let Some(fence) = fence else { continue };
            for b in held(fence, &points, rng.pick(&levels())).into_iter().map(point) {
                assert!(b.is_finite() && is_deeper(&ring, b, boundary), "{b:?} {ring:?}");
                *total += 1;
            }
        }
    }
    assert!(totals.iter().all(|&total| total > 5000), "{totals:?}");
}

fn kept(points: &[Xy], options: &Options) -> usize {
    let mut meter = Meter::new(None, points.len(), 1 << 20);
    discard(points, options, &mut meter).unwrap().map_or(points.len(), |kept| kept.points.len())
}

#[test]
fn few_points_are_left_to_sort_in_any_position_and_order() {
    // These have much of their input on the first layers, or exactly on their slanting edges.
    let crowded = ["circle", "comet", "line", "zeros", "shares"];
    for family in families::all().filter(|family| !crowded.contains(&family.name)) {
        let points = family.doubles(100_000, 1);
        let swapped: Vec<Xy> = points.iter().map(|&[x, y]| [y, -x]).collect();
        let slanted: Vec<Xy> = points.iter().map(|&[x, y]| [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]).collect();
        let mut sorted = points.clone();
        sorted.sort_by(|p, q| p.partial_cmp(q).unwrap());
        for (variant, points) in [points, swapped, slanted, sorted].iter().enumerate() {
            for layers in [1, 10] {
                let kept = kept(points, &Options::new().max_layers(layers));
                assert!(kept < points.len() / 6, "{} {variant} {layers}: {kept}", family.name);
            }
        }
    }
}

#[test]
fn small_inputs_lose_their_interior_too() {
    for family in families::SMOOTH {
        assert!(kept(&family.doubles(1000, 1), &Options::new().max_layers(1)) < 100, "{}", family.name);
        // With lowered thresholds, the other tests' inputs are sampled twice.
        let options = Options { tuning: Tuning::lowered(0), ..Options::new().max_layers(2) };
        assert!(kept(&family.doubles(300, 1), &options) < 150, "{}", family.name);
    }
}
