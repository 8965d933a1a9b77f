//! `cl_options`.

use super::barrier::barrier;
use super::float_state::FloatState;
use super::status::{CL_ERR_INVALID_ARGUMENT, CL_ERR_NULL_POINTER, Outcome, cl_status};
use crate::base::memory;
use crate::base::meter::Report;
use crate::input::resolution::Resolution;
use crate::{Collinear, Duplicates, Engine, Options};
use libc::{c_int, c_void, size_t};
use std::ops::ControlFlow;

/// A layer takes the hull's corners only. The default.
pub const CL_COLLINEAR_VERTICES: i32 = 0;
/// A layer also takes the points on the hull's edges.
pub const CL_COLLINEAR_BOUNDARY: i32 = 1;
/// All copies of a point leave in the same layer. The default.
pub const CL_DUPLICATES_TOGETHER: i32 = 0;
/// A layer takes one copy of a point, lowest index first, so repeated observations carry weight.
pub const CL_DUPLICATES_ONE_PER_LAYER: i32 = 1;
/// The sieve, which hands over to the hull tree if the input defeats it. The default.
pub const CL_ENGINE_AUTO: i32 = 0;
/// The hull tree alone: the same answer, more slowly.
pub const CL_ENGINE_HULL_TREE: i32 = 1;

/// Settings for peeling. Wherever they are taken, NULL means the defaults. Threads may share them while none is
/// setting or freeing them. A setter that fails changes nothing.
#[derive(Clone, Copy, Default)]
pub struct cl_options {
    pub(super) options: Options<'static>,
    pub(super) progress: Option<Progress>,
}

#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub report: unsafe extern "C" fn(*mut c_void, size_t, size_t) -> c_int,
    pub user: *mut c_void,
}

/// A progress callback for the length of one call.
struct Reporter<'a>(Progress, &'a FloatState);

// SAFETY: a reporter never leaves the thread that made it, because the library starts none.
unsafe impl Sync for Reporter<'_> {}

impl Reporter<'_> {
    fn report(&self, peeled: usize, total: usize) -> ControlFlow<()> {
        let Self(Progress { report, user }, host) = self;
        // SAFETY: the caller gave this function and this pointer to be used together.
        let stop = host.as_host(|| unsafe { report(*user, peeled, total) });
        if stop == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// Runs `task` with a copy of `options`, so that a callback may change or free the original.
///
/// # Safety
/// `options` must be NULL or come from `cl_options_new`.
pub(super) unsafe fn with_options<T>(
    options: *const cl_options,
    host: &FloatState,
    task: impl FnOnce(&Options) -> T,
) -> T {
    // SAFETY: the caller's promise.
    let cl_options { options, progress } = unsafe { options.as_ref() }.copied().unwrap_or_default();
    with_progress(progress, host, |report| task(&Options { report, ..options }))
}

/// Runs `task` with the host's callback, if there is one, as a Rust function.
pub(super) fn with_progress<T>(
    progress: Option<Progress>,
    host: &FloatState,
    task: impl FnOnce(Option<Report>) -> T,
) -> T {
    let Some(progress) = progress else { return task(None) };
    let reporter = Reporter(progress, host);
    task(Some(&|peeled, total| reporter.report(peeled, total)))
}

/// # Safety
/// `options` must be NULL or come from `cl_options_new`, and no other thread may be using it.
unsafe fn update(options: *mut cl_options, change: impl FnOnce(&mut cl_options) -> Outcome) -> cl_status {
    // SAFETY: the caller's promise.
    barrier(|_| change(unsafe { options.as_mut() }.ok_or(CL_ERR_NULL_POINTER)?))
}

/// New options with the defaults, or NULL if memory ran out. Free them with `cl_options_free`.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub extern "C" fn cl_options_new() -> *mut cl_options {
    memory::boxed(cl_options::default()).map_or(std::ptr::null_mut(), Box::into_raw)
}

/// Frees options. NULL is harmless. Results, onions and sets made with them stay valid.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_free(options: *mut cl_options) {
    if !options.is_null() {
        // SAFETY: it came from `cl_options_new`.
        drop(unsafe { Box::from_raw(options) });
    }
}

/// Chooses `CL_COLLINEAR_VERTICES` or `CL_COLLINEAR_BOUNDARY`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_collinear(options: *mut cl_options, collinear: i32) -> cl_status {
    let change = |set: &mut cl_options| {
        set.options.collinear = match collinear {
            CL_COLLINEAR_VERTICES => Collinear::Vertices,
            CL_COLLINEAR_BOUNDARY => Collinear::Boundary,
            _ => return Err(CL_ERR_INVALID_ARGUMENT.into()),
        };
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}

/// Chooses `CL_DUPLICATES_TOGETHER` or `CL_DUPLICATES_ONE_PER_LAYER`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_duplicates(options: *mut cl_options, duplicates: i32) -> cl_status {
    let change = |set: &mut cl_options| {
        set.options.duplicates = match duplicates {
            CL_DUPLICATES_TOGETHER => Duplicates::Together,
            CL_DUPLICATES_ONE_PER_LAYER => Duplicates::OnePerLayer,
            _ => return Err(CL_ERR_INVALID_ARGUMENT.into()),
        };
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}

/// Chooses `CL_ENGINE_AUTO` or `CL_ENGINE_HULL_TREE`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_engine(options: *mut cl_options, engine: i32) -> cl_status {
    let change = |set: &mut cl_options| {
        set.options.engine = match engine {
            CL_ENGINE_AUTO => Engine::Auto,
            CL_ENGINE_HULL_TREE => Engine::HullTree,
            _ => return Err(CL_ERR_INVALID_ARGUMENT.into()),
        };
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}

/// Stops after `max_layers` layers, and pays only for those. The other points get `CL_UNPEELED`. 0, the default, means
/// all layers.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_max_layers(options: *mut cl_options, max_layers: size_t) -> cl_status {
    let change = |set: &mut cl_options| {
        set.options.max_layers = max_layers;
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}

/// Peels (round(x / x_step), round(y / y_step)), with halves rounded away from zero as by C's `round`. A step of 0, the
/// default, leaves that axis alone.
///
/// Use it for data recorded to fixed decimals: 0.1, 0.2 and 0.3 are evenly spaced as typed, but not in binary.
/// Points that round to the same place are copies.
///
/// A negative or non-finite step is `CL_ERR_INVALID_ARGUMENT`. So is, when peeling, a quotient that overflows.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_resolution(options: *mut cl_options, x_step: f64, y_step: f64) -> cl_status {
    let change = |set: &mut cl_options| {
        Resolution::new([x_step, y_step])?;
        set.options.steps = [x_step, y_step];
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}

/// Has `report(user, peeled, total)` called on the caller's thread: when peeling starts, every few milliseconds, and
/// when it ends. `peeled` counts the points that have a layer so far, and `total` all points. A return other than 0
/// ends the call with `CL_ERR_CANCELLED`. A NULL `report`, the default, turns reports off.
///
/// In paring, `peeled` counts the points taken so far. In enclosing it is only a measure of progress, from 0 to `total`.
///
/// The callback may call the library. It must return: no `longjmp`, no exception. It must not change the input.
///
/// Since 1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cl_options_set_progress(
    options: *mut cl_options,
    report: Option<unsafe extern "C" fn(user: *mut c_void, peeled: size_t, total: size_t) -> c_int>,
    user: *mut c_void,
) -> cl_status {
    let change = |set: &mut cl_options| {
        set.progress = report.map(|report| Progress { report, user });
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { update(options, change) }
}
