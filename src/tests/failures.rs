//! Fails each allocation in turn, and cancels at each progress report. Nothing may abort or leak.

use super::case::{Case, OwnedOnion};
use super::faults::{fail_in_turn, starve};
use crate::ffi::compute::*;
use crate::ffi::onion::*;
use crate::ffi::options::*;
use crate::ffi::status::*;
use crate::support::{awkward, families, rng::Rng};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

/// Makes and frees a result or an onion, and checks what a failure leaves behind.
fn make(case: &Case, options: &cl_options, onion: bool) -> cl_status {
    let (xy, count) = (case.points.as_ptr().cast(), case.points.len());
    // SAFETY: the pointers are valid, and each call fills its output whatever happens.
    unsafe {
        if onion {
            let mut onion = OwnedOnion(ptr::dangling_mut());
            let status = cl_onion_new(xy, count, options, &mut onion.0);
            assert_eq!(onion.0.is_null(), status != CL_OK);
            return status;
        }
        let mut result = MaybeUninit::uninit();
        let status = cl_compute_with(xy, count, options, result.as_mut_ptr());
        let bytes = std::slice::from_raw_parts(result.as_ptr().cast::<u8>(), size_of::<cl_result>());
        assert_eq!(bytes.iter().all(|&byte| byte == 0), status != CL_OK);
        cl_result_free(result.as_mut_ptr());
        status
    }
}

/// Every combination of options, on small inputs with lowered thresholds and on a large one with the real thresholds.
fn cases() -> impl Iterator<Item = Case> {
    (0..136).map(|seed| {
        let (mut rng, bit, large) = (Rng(seed), |bit: u32| seed >> bit & 1 == 1, seed >= 128);
        let smooth = families::SMOOTH[0].doubles(if large { 17_000 } else { 300 }, seed);
        Case {
            points: if bit(5) { awkward::points(rng.below(200), &mut rng) } else { smooth },
            hull_tree: bit(0),
            max_layers: if bit(1) { 3 } else { 0 },
            steps: if bit(2) && !bit(5) { [0.05, 0.001] } else { [0.0; 2] },
            one_per_layer: bit(3),
            boundary: bit(4),
            instruction_set: 0,
            lowered: (!large).then(|| rng.bits()),
        }
    })
}

#[test]
fn each_allocation_in_peeling_may_fail() {
    for case in cases() {
        let (options, expected) = (case.options(), case.compute());
        for onion in [false, true] {
            assert!(starve(|| make(&case, &options, onion)) >= 2);
        }
        assert!(expected.is_ok() && case.compute() == expected);
    }
}

#[test]
fn each_allocation_elsewhere_may_fail() {
    let new_options = || {
        let options = cl_options_new();
        // SAFETY: it is NULL or new.
        unsafe { cl_options_free(options) };
        if options.is_null() { CL_ERR_OUT_OF_MEMORY } else { CL_OK }
    };
    assert_eq!(starve(new_options), 1);

    let points = families::SMOOTH[0].doubles(500, 1);
    let onion = Case { points: points.clone(), ..Case::default() }.onion();
    // SAFETY: the onion is alive, and the outputs have room.
    unsafe {
        assert_eq!(starve(|| cl_onion_top_k(onion.0, 1.0, 2.0, 500, [0; 500].as_mut_ptr(), &mut 0)), 2);
        assert_eq!(starve(|| cl_onion_half_plane(onion.0, 1.0, 2.0, 1.0, [0; 500].as_mut_ptr(), 500, &mut 0)), 0);
        assert_eq!(starve(|| cl_onion_left_of(onion.0, 0.0, 0.0, 1.0, 1.0, [0; 500].as_mut_ptr(), 500, &mut 0)), 0);
        assert_eq!(starve(|| cl_onion_depth(onion.0, [0.5; 2].as_ptr(), 1, &mut 0)), 0);
        assert_eq!(starve(|| cl_onion_area(onion.0, 0, &mut 0.0) | cl_onion_median(onion.0, [0.0; 2].as_mut_ptr())), 0);
        assert_eq!(starve(|| cl_result_trim(cl_onion_result(onion.0), 0.5, 0, &mut 0, &mut 0.0)), 0);
    }
    let onion = crate::Onion::new(&points, &crate::Options::new()).unwrap();
    let status = |error| if error == crate::Error::OutOfMemory { CL_ERR_OUT_OF_MEMORY } else { CL_ERR_INTERNAL };
    assert!(starve(|| onion.half_plane(1.0, 2.0, 1.0).map_or_else(status, |_| CL_OK)) > 1);
}

#[test]
fn each_progress_report_may_cancel() {
    unsafe extern "C" fn count_down(fuse: *mut c_void, _: usize, _: usize) -> c_int {
        // SAFETY: the test passes this.
        let fuse = unsafe { &*fuse.cast::<Cell<usize>>() };
        c_int::from(fuse.replace(fuse.get().saturating_sub(1)) == 1)
    }
    for case in cases() {
        let (mut options, fuse) = (case.options(), Cell::new(0));
        // SAFETY: the fuse outlives the options.
        unsafe { cl_options_set_progress(&mut options, Some(count_down), ptr::from_ref(&fuse).cast_mut().cast()) };
        for onion in [false, true] {
            assert!(fail_in_turn(&fuse, CL_ERR_CANCELLED, || make(&case, &options, onion)) >= 2);
        }
    }
}
