//! Every question to an onion, compared with brute force. The fuzzer shares this file.

use super::case::{Case, OwnedOnion, rings};
use crate::ffi::compute::*;
use crate::ffi::onion::*;
use crate::ffi::status::*;
use crate::support::exact::{big, cross, dot, is_close};
use crate::support::{Xy, oracle};
use num_bigint::BigInt;

pub struct Examiner<'a> {
    case: &'a Case,
    onion: OwnedOnion,
    /// In grid units.
    points: &'a [Xy],
    peeled: &'a [Vec<u32>],
    all_layers: &'a [Vec<u32>],
}

impl<'a> Examiner<'a> {
    /// Builds the onion, and checks all that takes no argument. `points` and `all_layers` come from brute force.
    pub fn new(case: &'a Case, points: &'a [Xy], all_layers: &'a [Vec<u32>]) -> Self {
        let examiner = Self { case, onion: case.onion(), points, peeled: case.wanted(all_layers), all_layers };
        // SAFETY: here and below, the onion is alive and the outputs have room.
        assert_eq!(rings(unsafe { &*cl_onion_result(examiner.onion.0) }), examiner.peeled);
        (0..=examiner.peeled.len()).for_each(|layer| examiner.area(layer));
        examiner.median();
        examiner
    }

    /// Asks everything that can be made of two points and a number, none of which need be finite.
    pub fn ask(&self, p: Xy, q: Xy, number: f64, k: usize) {
        self.depth(p);
        self.trim(number);
        self.trim(k as f64 / self.points.len() as f64);
        self.half_plane(p, number);
        self.half_plane(p, p[0] * q[0] + p[1] * q[1]);
        self.left_of(p, q);
        self.top_k(p, k);
    }

    fn is_complete(&self) -> bool {
        self.peeled.len() == self.all_layers.len()
    }

    fn past_the_end(&self) -> cl_status {
        if self.is_complete() { CL_ERR_NO_SUCH_LAYER } else { CL_ERR_INCOMPLETE }
    }

    fn corners(&self, ring: &[u32]) -> Vec<Xy> {
        ring.iter().map(|&index| self.points[index as usize]).collect()
    }

    fn units(&self) -> Xy {
        self.case.steps.map(|step| if step == 0.0 { 1.0 } else { step })
    }

    fn area(&self, layer: usize) {
        let mut area = f64::NAN;
        // SAFETY: see `new`.
        let status = unsafe { cl_onion_area(self.onion.0, layer, &mut area) };
        let Some(ring) = self.peeled.get(layer) else { return assert_eq!(status, self.past_the_end()) };
        let ring = self.corners(ring);
        let twice: BigInt = ring.windows(2).map(|edge| cross(ring[0], edge[0], ring[0], edge[1])).sum();
        let exact = twice * big(self.units()[0]) * big(self.units()[1]);
        assert!(status == CL_OK && is_close(area, &exact, &(big(1.0).pow(3) * 2)), "area {area:e} of {ring:?}");
    }

    fn median(&self) {
        let mut median = [f64::NAN; 2];
        // SAFETY: see `new`.
        let status = unsafe { cl_onion_median(self.onion.0, median.as_mut_ptr()) };
        let Some(ring) = self.peeled.last().filter(|_| self.is_complete()) else {
            return assert_eq!(status, self.past_the_end());
        };
        for axis in 0..2 {
            let sum: BigInt = self.corners(ring).iter().map(|point| big(point[axis])).sum();
            assert!(
                status == CL_OK && is_close(median[axis], &(sum * big(self.units()[axis])), &(big(1.0) * ring.len()))
            );
        }
    }

    fn depth(&self, query: Xy) {
        let mut depth = 0;
        // SAFETY: see `new`.
        let status = unsafe { cl_onion_depth(self.onion.0, query.as_ptr(), 1, &mut depth) };
        let expected = self.case.snap(query).map(|query| {
            let depth = self.peeled.iter().filter(|ring| oracle::hull_contains(&self.corners(ring), query)).count();
            if depth == self.peeled.len() && !self.is_complete() { CL_UNPEELED } else { depth as u32 }
        });
        assert_eq!(outcome(status, depth), expected, "depth of {query:?}");
    }

    fn trim(&self, share: f64) {
        let held = |layer: usize| {
            self.all_layers[layer..].iter().map(Vec::len).sum::<usize>() as f64 / self.points.len() as f64
        };
        let layers = || 0..self.all_layers.len();
        let answers = [layers().rfind(|&layer| held(layer) >= share), layers().find(|&layer| held(layer) <= share)];
        for (rule, answer) in [CL_TRIM_AT_LEAST, CL_TRIM_AT_MOST].into_iter().zip(answers) {
            let mut found = (usize::MAX, f64::NAN);
            // SAFETY: see `new`.
            let status =
                unsafe { cl_result_trim(cl_onion_result(self.onion.0), share, rule, &mut found.0, &mut found.1) };
            let expected = match answer {
                _ if !(0.0..=1.0).contains(&share) => Err(CL_ERR_INVALID_ARGUMENT),
                Some(layer) if layer < self.peeled.len() => Ok((layer, held(layer))),
                _ => Err(self.past_the_end()),
            };
            assert_eq!(outcome(status, found), expected, "trim to {share} by rule {rule}");
        }
    }

    /// The weights in grid units, if they are valid.
    fn scaled(&self, weights: Xy) -> Option<Xy> {
        let scaled = [0, 1].map(|axis| weights[axis] * self.units()[axis]);
        let survives = |axis: usize| weights[axis] == 0.0 || self.units()[axis] == 1.0 || scaled[axis].is_normal();
        (weights != [0.0; 2] && (0..2).all(|axis| weights[axis].is_finite() && survives(axis))).then_some(scaled)
    }

    fn half_plane(&self, [a, b]: Xy, c: f64) {
        let holds = self.scaled([a, b]).filter(|_| c.is_finite());
        let holds = holds.map(|normal| move |point| dot(normal, point) >= big(c) * big(1.0));
        // SAFETY: see `new`.
        self.report(holds, |out, room, count| unsafe { cl_onion_half_plane(self.onion.0, a, b, c, out, room, count) });
    }

    fn left_of(&self, p: Xy, q: Xy) {
        let line = self.case.snap(p).ok().zip(self.case.snap(q).ok()).filter(|(from, to)| from != to);
        let holds = line.map(|(from, to)| move |point| oracle::turn(from, to, point).is_ge());
        // SAFETY: see `new`.
        self.report(holds, |out, room, count| unsafe {
            cl_onion_left_of(self.onion.0, p[0], p[1], q[0], q[1], out, room, count)
        });
    }

    fn report(&self, holds: Option<impl Fn(Xy) -> bool>, call: impl Fn(*mut u32, usize, &mut usize) -> cl_status) {
        let (mut found, mut count) = (vec![0; self.points.len()], usize::MAX);
        let status = call(found.as_mut_ptr(), found.len(), &mut count);
        found.truncate(count);
        found.sort_unstable();
        let expected = holds.ok_or(CL_ERR_INVALID_ARGUMENT).and_then(|holds| {
            let holds = |&index: &u32| holds(self.points[index as usize]);
            let unknown = !self.is_complete() && self.peeled[self.peeled.len() - 1].iter().any(holds);
            if unknown { Err(CL_ERR_INCOMPLETE) } else { Ok((0..self.points.len() as u32).filter(holds).collect()) }
        });
        assert_eq!(outcome(status, found), expected);
        if count > 0 {
            let (mut short, mut needed) = (vec![u32::MAX; count], 0);
            assert_eq!(call(short.as_mut_ptr(), count - 1, &mut needed), CL_ERR_BUFFER_TOO_SMALL);
            assert_eq!((needed, short[count - 1]), (count, u32::MAX));
        }
    }

    fn top_k(&self, [a, b]: Xy, k: usize) {
        let (mut found, mut count) = (vec![0; k.min(self.points.len())], usize::MAX);
        // SAFETY: see `new`.
        let status = unsafe { cl_onion_top_k(self.onion.0, a, b, k, found.as_mut_ptr(), &mut count) };
        let Some(weights) = self.scaled([a, b]) else {
            return assert_eq!((status, count), (CL_ERR_INVALID_ARGUMENT, 0));
        };
        if status == CL_ERR_INCOMPLETE && !self.is_complete() && k > self.peeled.len() {
            return assert_eq!(count, 0);
        }
        assert_eq!((status, count), (CL_OK, found.len()));
        let mut keys = vec![(BigInt::ZERO, 0); self.points.len()];
        for (layer, ring) in self.all_layers.iter().enumerate() {
            ring.iter().for_each(|&index| keys[index as usize] = (-dot(weights, self.points[index as usize]), layer));
        }
        let found_keys: Vec<_> = found.iter().map(|&index| keys[index as usize].clone()).collect();
        keys.sort();
        assert!(found_keys == keys[..count], "top {k} under {:?}", [a, b]);
        found.sort_unstable();
        assert!(found.windows(2).all(|pair| pair[0] < pair[1]), "a point is listed twice");
    }
}

fn outcome<T>(status: cl_status, value: T) -> Result<T, cl_status> {
    if status == CL_OK { Ok(value) } else { Err(status) }
}
