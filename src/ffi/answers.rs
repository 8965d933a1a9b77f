//! Hands answers to C, in the same way for an onion and for a changing set.
//!
//! Every unsafe function here asks for the header's rules for pointers. Those that report a count take a handle that
//! may have been refused, so that the count is 0 after that failure too.

use super::points::{Strided, first_y, output, outputs};
use super::status::{CL_ERR_BUFFER_TOO_SMALL, Outcome};
use crate::error::Result;
use crate::query::{self, HalfPlane, Nest, measures};
use libc::size_t;
use std::mem::MaybeUninit;

/// Writes as many of `values` as there is room for.
pub(super) fn fill<T: Copy>(room: &mut [MaybeUninit<T>], values: &[T]) {
    room.iter_mut().zip(values).for_each(|(place, &value)| _ = place.write(value));
}

/// A list of points on its way into the caller's buffer. It counts those that do not fit.
pub(super) struct Listing<'a, Id> {
    room: &'a mut [MaybeUninit<Id>],
    len: usize,
}

impl<Id: Copy> Listing<'_, Id> {
    pub fn extend(&mut self, ids: &[Id]) -> Result<()> {
        fill(self.room.get_mut(self.len..).unwrap_or_default(), ids);
        self.len += ids.len();
        Ok(())
    }
}

/// Has `find` list some of the points of `nest`, under the rules for buffers that `cl_onion_half_plane` states.
pub(super) unsafe fn list<N: Nest>(
    nest: Outcome<&N>,
    ids: *mut N::Id,
    capacity: size_t,
    count: *mut size_t,
    find: impl FnOnce(&N, &mut Listing<N::Id>) -> Result<()>,
) -> Outcome {
    // SAFETY: the caller's promise.
    let (count, nest) = (unsafe { output(count) }?.write(0), nest?);
    // SAFETY: as above.
    let mut list = Listing { room: unsafe { outputs(ids, capacity.min(nest.point_count())) }?, len: 0 };
    find(nest, &mut list)?;
    *count = list.len;
    if list.len > capacity { Err(CL_ERR_BUFFER_TOO_SMALL.into()) } else { Ok(()) }
}

pub(super) unsafe fn half_plane<N: Nest>(
    nest: Outcome<&N>,
    half_plane: HalfPlane,
    ids: *mut N::Id,
    capacity: size_t,
    count: *mut size_t,
) -> Outcome {
    let find = |nest: &N, list: &mut Listing<N::Id>| query::half_plane::visit(nest, half_plane, |ids| list.extend(ids));
    // SAFETY: the caller's promise.
    unsafe { list(nest, ids, capacity, count, find) }
}

pub(super) unsafe fn top_k<N: Nest>(
    nest: Outcome<&N>,
    weights: [f64; 2],
    k: size_t,
    ids: *mut N::Id,
    count: *mut size_t,
) -> Outcome {
    // SAFETY: the caller's promise.
    unsafe { list(nest, ids, k, count, |nest, list| list.extend(&query::top_k::top_k(nest, weights, k)?)) }
}

pub(super) unsafe fn depths(nest: &impl Nest, xy: *const f64, count: size_t, depths: *mut u32) -> Outcome {
    // SAFETY: the caller's promise.
    let (queries, depths) = unsafe { (Strided::new(xy, first_y(xy), Strided::PAIRS, count)?, outputs(depths, count)?) };
    Ok(query::depth_batch::visit(nest, &queries, |index, depth| _ = depths[index].write(depth))?)
}

pub(super) unsafe fn area(nest: &impl Nest, layer: size_t, area: *mut f64) -> Outcome {
    // SAFETY: the caller's promise.
    unsafe { output(area) }?.write(measures::area(nest, layer)?);
    Ok(())
}

pub(super) unsafe fn median(nest: &impl Nest, xy: *mut f64) -> Outcome {
    // SAFETY: the caller's promise.
    unsafe { output(xy.cast::<[f64; 2]>()) }?.write(measures::median(nest)?);
    Ok(())
}
