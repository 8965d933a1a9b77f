//! One input with its options, run through the C interface and compared with brute force. The fuzzer shares this file.

use crate::ffi::compute::*;
use crate::ffi::enclose::*;
use crate::ffi::onion::*;
use crate::ffi::options::*;
use crate::ffi::status::*;
use crate::ffi::testing::tune;
use crate::support::enclosing::Answer;
use crate::support::{Xy, oracle};
use std::mem::MaybeUninit;
use std::slice;

/// An answer, or a status and the index of the first bad point.
type OrRefusal<T> = Result<T, (cl_status, usize)>;

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub points: Vec<Xy>,
    pub boundary: bool,
    pub one_per_layer: bool,
    pub hull_tree: bool,
    pub max_layers: usize,
    pub steps: Xy,
    pub instruction_set: usize,
    /// Bits that vary the lowered thresholds, or `None` for the real ones.
    pub lowered: Option<u64>,
}

/// An onion that frees itself.
pub struct OwnedOnion(pub *mut cl_onion);

impl Drop for OwnedOnion {
    fn drop(&mut self) {
        // SAFETY: it came from `cl_onion_new`.
        unsafe { cl_onion_free(self.0) }
    }
}

impl Case {
    pub fn options(&self) -> cl_options {
        let mut options = cl_options::default();
        tune(&mut options, self.instruction_set, self.lowered);
        // SAFETY: the options are alive.
        let statuses = unsafe {
            [
                cl_options_set_collinear(&mut options, self.boundary.into()),
                cl_options_set_duplicates(&mut options, self.one_per_layer.into()),
                cl_options_set_engine(&mut options, self.hull_tree.into()),
                cl_options_set_max_layers(&mut options, self.max_layers),
                cl_options_set_resolution(&mut options, self.steps[0], self.steps[1]),
            ]
        };
        assert_eq!(statuses, [CL_OK; 5]);
        options
    }

    /// The point in grid units, or the status that it deserves.
    pub fn snap(&self, point: Xy) -> Result<Xy, cl_status> {
        let snapped = [0, 1].map(|axis| match self.steps[axis] {
            0.0 => point[axis],
            step => (point[axis] / step).round(),
        });
        match [point, snapped].map(|point| point.iter().all(|value| value.is_finite())) {
            [false, _] => Err(CL_ERR_NON_FINITE),
            [_, false] => Err(CL_ERR_INVALID_ARGUMENT),
            _ => Ok(snapped),
        }
    }

    /// The points in grid units.
    pub fn snapped(&self) -> OrRefusal<Vec<Xy>> {
        let snap = |(index, &point)| self.snap(point).map_err(|status| (status, index));
        self.points.iter().enumerate().map(snap).collect()
    }

    /// The points in grid units and all their layers.
    pub fn brute_force(&self) -> OrRefusal<(Vec<Xy>, Vec<Vec<u32>>)> {
        let points = self.snapped()?;
        let layers = oracle::layers(&points, self.boundary, self.one_per_layer);
        Ok((points, layers))
    }

    /// Those of `layers` that `max_layers` asks for.
    pub fn wanted<'a>(&self, layers: &'a [Vec<u32>]) -> &'a [Vec<u32>] {
        &layers[..if self.max_layers == 0 { layers.len() } else { self.max_layers.min(layers.len()) }]
    }

    pub fn compute(&self) -> OrRefusal<Vec<Vec<u32>>> {
        let mut result = MaybeUninit::uninit();
        // SAFETY: the pointers are valid, and the call fills `result` whatever happens.
        unsafe {
            let status =
                cl_compute_with(self.points.as_ptr().cast(), self.points.len(), &self.options(), result.as_mut_ptr());
            let result = result.assume_init_mut();
            let outcome = if status == CL_OK { Ok(rings(result)) } else { Err((status, result.error_index)) };
            cl_result_free(result);
            outcome
        }
    }

    pub fn enclose(&self, keep: usize) -> OrRefusal<Answer> {
        let (mut found, len) = (MaybeUninit::uninit(), self.points.len());
        // SAFETY: the pointers are valid, the call fills `found` whatever happens, and the header gives the lengths.
        unsafe {
            let status = cl_enclose(self.points.as_ptr().cast(), len, &self.options(), keep, found.as_mut_ptr());
            let found = found.assume_init_mut();
            if status != CL_OK {
                return Err((status, found.error_index));
            }
            let inside: Vec<bool> = slice::from_raw_parts(found.inside, len).iter().map(|&mark| mark == 1).collect();
            assert_eq!(found.inside_count, inside.iter().filter(|&&inside| inside).count());
            let corners = slice::from_raw_parts(found.corners, found.corner_count).to_vec();
            let answer = Answer { inside, corners, area: found.area, is_least: found.is_least == 1 };
            cl_enclosure_free(found);
            Ok(answer)
        }
    }

    pub fn onion(&self) -> OwnedOnion {
        let mut onion = OwnedOnion(std::ptr::null_mut());
        // SAFETY: the pointers are valid.
        let status =
            unsafe { cl_onion_new(self.points.as_ptr().cast(), self.points.len(), &self.options(), &mut onion.0) };
        assert_eq!(status, CL_OK);
        onion
    }
}

/// A successful result's rings, having checked that `layer_of` agrees with them.
pub fn rings(result: &cl_result) -> Vec<Vec<u32>> {
    // SAFETY: the header gives these lengths.
    let (layer_of, offsets, indices) = unsafe {
        let offsets = slice::from_raw_parts(result.offsets, result.layer_count + 1);
        let indices = slice::from_raw_parts(result.indices, offsets[result.layer_count] as usize);
        (slice::from_raw_parts(result.layer_of, result.point_count), offsets, indices)
    };
    let rings: Vec<Vec<u32>> =
        offsets.windows(2).map(|ends| indices[ends[0] as usize..ends[1] as usize].to_vec()).collect();
    let mut expected = vec![CL_UNPEELED; result.point_count];
    for (ring, layer) in rings.iter().zip(0..) {
        ring.iter().for_each(|&index| expected[index as usize] = layer);
    }
    assert_eq!(layer_of, expected);
    rings
}
