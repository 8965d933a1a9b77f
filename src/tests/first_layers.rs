//! With `max_layers`, the result is the start of the whole one, however the points lie in memory.

use super::case::{Case, rings};
use super::faults::starve;
use crate::ffi::compute::*;
use crate::ffi::options::cl_options;
use crate::ffi::status::*;
use crate::support::rng::Rng;
use crate::support::{Xy, awkward, families};
use std::mem::MaybeUninit;

type RingsOrError = Result<Vec<Vec<u32>>, (cl_status, usize)>;

/// The points in bytes of their own: the byte offsets of the first x and the first y, and the stride.
struct LaidOut {
    words: Vec<u64>,
    starts: [usize; 2],
    stride: usize,
    count: usize,
}

impl LaidOut {
    /// Pairs, pairs with y first, two columns or wide rows; and sometimes not aligned.
    fn new(points: &[Xy], rng: &mut Rng) -> Self {
        let count = points.len();
        let (starts, stride) =
            rng.pick(&[([0, 8], 16), ([8, 0], 16), ([0, 8 * count], 8), ([0, 16], 24), ([0, 9], 17)]);
        let shift = rng.pick(&[0, 0, 0, 3]);
        let starts = starts.map(|start| start + shift);
        let mut bytes = vec![0xff; 24 * count + 8];
        for (index, point) in points.iter().enumerate() {
            for axis in 0..2 {
                bytes[starts[axis] + index * stride..][..8].copy_from_slice(&point[axis].to_ne_bytes());
            }
        }
        Self {
            words: bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word)).collect(),
            starts,
            stride,
            count,
        }
    }

    fn compute<T>(&self, options: &cl_options, read: impl FnOnce(cl_status, &cl_result) -> T) -> T {
        let [x, y] = self.starts.map(|start| self.words.as_ptr().wrapping_byte_add(start).cast());
        let mut result = MaybeUninit::uninit();
        // SAFETY: the words hold that many points, and the call fills `result` whatever happens.
        unsafe {
            let status = cl_compute_strided(x, y, self.stride, self.count, options, result.as_mut_ptr());
            let answer = read(status, result.assume_init_ref());
            cl_result_free(result.as_mut_ptr());
            answer
        }
    }
}

fn compute(case: &Case, rng: &mut Rng) -> RingsOrError {
    let read = |status, result: &cl_result| {
        if status == CL_OK { Ok(rings(result)) } else { Err((status, result.error_index)) }
    };
    LaidOut::new(&case.points, rng).compute(&case.options(), read)
}

/// All layers come from the hull tree, which other tests compare with brute force.
fn check(points: Vec<Xy>, lower: bool, rng: &mut Rng) {
    let steps = [(); 2].map(|()| rng.pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.01, 2.0]));
    let base = Case { points, boundary: rng.coin(), one_per_layer: rng.coin(), steps, ..Case::default() };
    let all = Case { hull_tree: true, ..base.clone() }.compute();
    for instruction_set in 0..5 {
        let max_layers = rng.pick(&[1, 1, 1, 2, 3, 10]);
        let case = Case { max_layers, instruction_set, lowered: lower.then(|| rng.bits()), ..base.clone() };
        let expected = all.clone().map(|layers| case.wanted(&layers).to_vec());
        assert!(compute(&case, rng) == expected, "{case:?}");
    }
}

#[test]
fn awkward_inputs_with_lowered_thresholds() {
    for mut rng in (0..1500).map(Rng) {
        check(awkward::points(30 + rng.below(400), &mut rng), true, &mut rng);
    }
}

#[test]
fn awkward_inputs_round_the_ends_of_blocks() {
    for mut rng in (2000..2200).map(Rng) {
        let count = 1024 * (1 + rng.below(3)) - 2 + rng.below(40);
        check(awkward::points(count, &mut rng), rng.coin(), &mut rng);
    }
}

#[test]
fn rust_columns_and_pairs_agree() {
    for (family, count) in families::all().zip([500, 5000, 40_000].into_iter().cycle()) {
        let points = family.doubles(count, 1);
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|&[x, y]| (x, y)).unzip();
        for layers in [1, 4] {
            let options = crate::Options::new().max_layers(layers);
            assert!(crate::compute_columns(&x, &y, &options) == crate::compute_with(&points, &options));
        }
    }
}

#[test]
fn the_first_bad_point_is_named() {
    for mut rng in (0..1000).map(Rng) {
        let rng = &mut rng;
        let mut case = Case {
            points: rng.pick(families::SMOOTH).doubles(64 + rng.below(2500), rng.bits()),
            max_layers: 1 + rng.below(2),
            steps: [rng.pick(&[0.0, 1e-3]); 2],
            instruction_set: rng.below(5),
            lowered: rng.coin().then(|| rng.bits()),
            ..Case::default()
        };
        // The largest double is bad only on a grid.
        let mut bad = vec![f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
        bad.extend((case.steps[0] > 0.0).then_some(f64::MAX));
        for _ in 0..1 + rng.below(3) {
            let index = rng.below(case.points.len());
            case.points[index][rng.below(2)] = rng.pick(&bad);
        }
        assert_eq!(compute(&case, rng), Err(case.brute_force().unwrap_err()));
    }
}

#[test]
fn each_allocation_may_fail() {
    for (family, mut rng) in families::all().zip((0..).map(Rng)) {
        for (max_layers, lowered) in [(1, None), (1, Some(0)), (2, Some(rng.bits()))] {
            let case = Case { points: family.doubles(300, 1), max_layers, lowered, ..Case::default() };
            let (laid_out, options) = (LaidOut::new(&case.points, &mut rng), case.options());
            assert!(starve(|| laid_out.compute(&options, |status, _| status)) >= 2);
        }
    }
}
