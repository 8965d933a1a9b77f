//! `cl_enclosure`, and the calls that make and free one.

use super::barrier::barrier;
use super::options::{cl_options, with_options};
use super::points::{Strided, first_y, output};
use super::status::{Outcome, cl_status};
use crate::base::memory;
use crate::enclose::{Enclosure, enclosure_of};
use libc::{c_void, size_t};
use std::ptr;

/// A hull that holds some of the points. Read it, from any thread; do not write to it.
///
/// Since 1.2.
#[repr(C)]
pub struct cl_enclosure {
    /// The number of points in the hull. Copies and ties can make it more than was asked for.
    pub inside_count: size_t,
    /// The number of corners: 2 for a segment, 1 for a point, and 0 for the hull of no points.
    pub corner_count: size_t,
    /// An entry for each input point: 1 if it is in the hull or on its boundary, and otherwise 0.
    pub inside: *const u8,
    /// `corner_count` input indices, counter-clockwise from the smallest (x, then y). Of copies, the lowest is given.
    pub corners: *const u32,
    /// The hull's area, to within a few units in the last place.
    pub area: f64,
    /// 1 if it is proved that no hull of `keep` points is smaller by more than one part in 10^12, and otherwise 0.
    pub is_least: i32,
    /// The first point at fault, after `CL_ERR_NON_FINITE` or a quotient that overflows. Otherwise 0.
    pub error_index: size_t,
    /// Private.
    pub owner: *mut c_void,
}

impl cl_enclosure {
    const ZERO: Self = Self {
        inside_count: 0,
        corner_count: 0,
        inside: ptr::null(),
        corners: ptr::null(),
        area: 0.0,
        is_least: 0,
        error_index: 0,
        owner: ptr::null_mut(),
    };

    fn owning(enclosure: Box<Enclosure>) -> Self {
        // An empty vector's pointer is not one that C may hand to `memcpy`.
        static NOTHING: u32 = 0;
        let (inside, corners) = (enclosure.inside(), enclosure.corners());
        Self {
            inside_count: enclosure.inside_count(),
            corner_count: corners.len(),
            inside: if inside.is_empty() { ptr::from_ref(&NOTHING).cast() } else { inside.as_ptr().cast() },
            corners: if corners.is_empty() { &NOTHING } else { corners.as_ptr() },
            area: enclosure.area(),
            is_least: enclosure.is_least().into(),
            error_index: 0,
            owner: Box::into_raw(enclosure).cast(),
        }
    }
}

/// Finds the hull of least area that holds at least `keep` of the points x0, y0, x1, y1, ... Each copy counts as a
/// point. The answer may be a segment or a point, and is empty if `keep` is 0.
///
/// It is proved to be the least for up to 500 points, for up to 3,000 of which 95% or more are kept, and wherever else
/// the search fits its budget. `is_least` tells. The budget counts operations, so every machine gives the same answer.
/// The area is never more than `cl_pare` leaves with `keep` points, when copies leave together.
///
/// The resolution and the progress callback apply; other options have no effect. `options` may be NULL, and so may `xy`
/// if `point_count` is 0. It needs at most 200 bytes a point, and 300 MiB for the search.
///
/// `*out` may be uninitialised. Free it with `cl_enclosure_free`. After a failure it is zeroed, but for `error_index`,
/// and is still safe to free.
///
/// It fails as `cl_compute_with` does, and with `CL_ERR_INVALID_ARGUMENT` if `keep` is more than `point_count`.
///
/// Since 1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_enclose(
    xy: *const f64,
    point_count: size_t,
    options: *const cl_options,
    keep: size_t,
    out: *mut cl_enclosure,
) -> cl_status {
    // SAFETY: the header's rules for pointers.
    unsafe { cl_enclose_strided(xy, first_y(xy), Strided::PAIRS, point_count, options, keep, out) }
}

/// As `cl_enclose`, for points laid out as `cl_compute_strided` describes.
///
/// Since 1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_enclose_strided(
    x: *const f64,
    y: *const f64,
    stride: size_t,
    point_count: size_t,
    options: *const cl_options,
    keep: size_t,
    out: *mut cl_enclosure,
) -> cl_status {
    barrier(|host| {
        // SAFETY: the header's rules for pointers.
        unsafe { output(out) }?.write(cl_enclosure::ZERO);
        let enclose = || -> Outcome<Box<Enclosure>> {
            // SAFETY: as above.
            let points = unsafe { Strided::new(x, y, stride, point_count) }?;
            // SAFETY: as above.
            Ok(memory::boxed(unsafe { with_options(options, host, |options| enclosure_of(&points, keep, options)) }?)?)
        };
        let (enclosure, outcome) = match enclose() {
            Ok(enclosure) => (cl_enclosure::owning(enclosure), Ok(())),
            Err(failure) => (cl_enclosure { error_index: failure.index, ..cl_enclosure::ZERO }, Err(failure)),
        };
        // SAFETY: as above.
        unsafe { output(out) }?.write(enclosure);
        outcome
    })
}

/// Frees an enclosure's arrays and zeroes it, so freeing twice is harmless. So is NULL.
///
/// Since 1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_enclosure_free(enclosure: *mut cl_enclosure) {
    // SAFETY: the header's rules for pointers.
    let Some(enclosure) = (unsafe { enclosure.as_mut() }) else { return };
    let owner = std::mem::replace(enclosure, cl_enclosure::ZERO).owner;
    if !owner.is_null() {
        // SAFETY: `cl_enclose_strided` made it from this type of box.
        drop(unsafe { Box::from_raw(owner.cast::<Enclosure>()) });
    }
}
