//! Drives a `cl_dynamic` through a history of updates, good and bad, and compares it with brute force after each.

use crate::case::{Case, OwnedOnion, rings};
use crate::depths::{batch_of_queries, depths};
use crate::ffi::compute::*;
use crate::ffi::dynamic::*;
use crate::ffi::dynamic_queries::*;
use crate::ffi::onion::*;
use crate::ffi::status::*;
use crate::numbers::{number, point};
use crate::support::Xy;
use crate::support::history::{Model, Update};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;

/// A set beside its model.
pub struct History<'a> {
    rules: &'a Case,
    set: *mut cl_dynamic,
    model: Model,
}

impl Drop for History<'_> {
    fn drop(&mut self) {
        // SAFETY: it came from `cl_dynamic_new` or `cl_dynamic_restore`.
        unsafe { cl_dynamic_free(self.set) }
    }
}

impl<'a> History<'a> {
    pub fn new(rules: &'a Case) -> Self {
        let mut set = ptr::null_mut();
        // SAFETY: here and below, the set is alive and the arrays have the lengths given.
        assert_eq!(unsafe { cl_dynamic_new(&rules.options(), &mut set) }, CL_OK);
        Self { rules, set, model: Model::default() }
    }

    /// Does one thing that `bytes` ask for. Most updates are of one point.
    pub fn step(&mut self, bytes: &mut Unstructured) -> Result<()> {
        let choice = bytes.arbitrary::<u8>()?;
        let count = if choice < 192 { 1 } else { usize::from(choice / 8 % 8).pow(2) / 2 };
        // A few updates are cancelled at this report, if they make that many.
        let cancel_at = if choice / 8 % 8 == 7 { usize::from(bytes.arbitrary::<u8>()? % 8) + 1 } else { usize::MAX };
        match choice % 8 {
            0..4 => {
                let mut points = self.model.points.clone();
                for _ in 0..count {
                    points.push(point(bytes, &points)?);
                }
                self.insert(points.split_off(self.model.points.len()), cancel_at);
            }
            4..6 => self.remove((0..count).map(|_| self.id(bytes)).collect::<Result<_>>()?, cancel_at),
            6 => {
                let (p, q) = (point(bytes, &self.model.points)?, point(bytes, &self.model.points)?);
                self.ask(p, q, number(bytes, &[])?, bytes.arbitrary::<u8>()?.into());
            }
            _ => self.restore(),
        }
        self.check_layers();
        Ok(())
    }

    /// Mostly a live id.
    fn id(&self, bytes: &mut Unstructured) -> Result<u64> {
        let (choice, live) = (usize::from(bytes.arbitrary::<u8>()?), &self.model.ids);
        Ok(if choice < 240 && !live.is_empty() { live[choice % live.len()] } else { bytes.arbitrary::<u8>()?.into() })
    }

    /// Makes an update that should end with `deserved`, unless it is cancelled first. Returns whether it succeeded.
    fn update(&self, cancel_at: usize, deserved: cl_status, call: impl FnOnce() -> cl_status) -> bool {
        let reports_left = Cell::new(cancel_at);
        // SAFETY: see `new`. The callback is taken away while its counter is alive.
        unsafe {
            let user = ptr::from_ref(&reports_left).cast_mut().cast();
            assert_eq!(cl_dynamic_set_progress(self.set, Some(count_down), user), CL_OK);
            let status = call();
            assert_eq!(cl_dynamic_set_progress(self.set, None, ptr::null_mut()), CL_OK);
            assert_eq!(status, if reports_left.get() == 0 { CL_ERR_CANCELLED } else { deserved });
            status == CL_OK
        }
    }

    fn insert(&mut self, points: Vec<Xy>, cancel_at: usize) {
        let mut first_id = u64::MAX;
        let deserved = points.iter().find_map(|&point| self.rules.snap(point).err()).unwrap_or(CL_OK);
        // SAFETY: see `new`.
        let call = || unsafe { cl_dynamic_insert(self.set, points.as_ptr().cast(), points.len(), &mut first_id) };
        if self.update(cancel_at, deserved, call) {
            assert_eq!(first_id, self.model.next_id);
            self.model.apply(&Update::Insert(points));
        } else {
            assert_eq!(first_id, u64::MAX);
        }
    }

    fn remove(&mut self, ids: Vec<u64>, cancel_at: usize) {
        let valid = ids.iter().enumerate().all(|(at, id)| self.model.ids.contains(id) && !ids[..at].contains(id));
        // SAFETY: see `new`.
        let call = || unsafe { cl_dynamic_remove(self.set, ids.as_ptr(), ids.len()) };
        if self.update(cancel_at, if valid { CL_OK } else { CL_ERR_NO_SUCH_POINT }, call) {
            self.model.apply(&Update::Remove(ids));
        }
    }

    /// Goes on with a copy of the set.
    fn restore(&mut self) {
        let mut points = vec![[f64::NAN; 2]; self.model.ids.len()];
        let (set, xy, options) = (self.set, points.as_mut_ptr().cast(), self.rules.options());
        // SAFETY: see `new`.
        unsafe {
            let (_, ids) = self.list(|ids, room, count| cl_dynamic_points(set, ids, xy, room, count));
            let next_id = cl_dynamic_next_id(set);
            assert_eq!(cl_dynamic_restore(ids.as_ptr(), xy, ids.len(), next_id, &options, &mut self.set), CL_OK);
            cl_dynamic_free(set);
        }
        assert_eq!(points, self.model.points);
    }

    /// What a call lists, given room for every live point.
    fn list<Id: Clone + Default>(
        &self,
        call: impl Fn(*mut Id, usize, &mut usize) -> cl_status,
    ) -> (cl_status, Vec<Id>) {
        let (mut ids, mut count) = (vec![Id::default(); self.model.ids.len()], usize::MAX);
        let status = call(ids.as_mut_ptr(), ids.len(), &mut count);
        (status, ids[..count].to_vec())
    }

    fn check_layers(&self) {
        let snap = |point| self.rules.snap(point).unwrap();
        let expected = self.model.rings(snap, self.rules.boundary, self.rules.one_per_layer);
        // SAFETY: see `new`.
        unsafe {
            assert_eq!(cl_dynamic_layer_count(self.set), expected.len());
            assert_eq!(cl_dynamic_point_count(self.set), self.model.ids.len());
            assert_eq!(cl_dynamic_next_id(self.set), self.model.next_id);
            for (layer, ring) in expected.into_iter().enumerate() {
                let mut layers = vec![u32::MAX; ring.len()];
                assert_eq!(cl_dynamic_layer_of(self.set, ring.as_ptr(), ring.len(), layers.as_mut_ptr()), CL_OK);
                assert_eq!(layers, vec![layer as u32; ring.len()]);
                assert_eq!(
                    self.list(|ids, room, count| cl_dynamic_ring(self.set, layer, ids, room, count)),
                    (CL_OK, ring)
                );
            }
        }
    }

    /// Compares each answer with that of a fresh onion, which other inputs compare with brute force.
    fn ask(&self, p: Xy, q: Xy, number: f64, k: usize) {
        let fresh = Case { points: self.model.points.clone(), ..self.rules.clone() }.onion();
        let (set, onion, mut copy) = (self.set, fresh.0, OwnedOnion(ptr::null_mut()));
        let as_ids = |(status, indices): (cl_status, Vec<u32>)| (status, self.model.ids_at(&indices));
        let rule = (k % 2) as i32;
        let queries = batch_of_queries(&self.model.points);
        // SAFETY: see `new`.
        unsafe {
            assert_eq!(cl_dynamic_to_onion(set, &mut copy.0, ptr::null_mut()), CL_OK);
            assert_eq!(rings(&*cl_onion_result(copy.0)), rings(&*cl_onion_result(onion)));
            assert_eq!(
                answer(|out: &mut f64| cl_dynamic_area(set, k % 8, out)),
                answer(|out| cl_onion_area(onion, k % 8, out))
            );
            assert_eq!(
                answer(|out: &mut Xy| cl_dynamic_median(set, out.as_mut_ptr())),
                answer(|out: &mut Xy| cl_onion_median(onion, out.as_mut_ptr()))
            );
            assert_eq!(
                answer(|out: &mut u32| cl_dynamic_depth(set, p.as_ptr(), 1, out)),
                answer(|out: &mut u32| cl_onion_depth(onion, p.as_ptr(), 1, out))
            );
            assert_eq!(
                depths(&queries, |xy, count, out| cl_dynamic_depth(set, xy, count, out)),
                depths(&queries, |xy, count, out| cl_onion_depth(onion, xy, count, out))
            );
            assert_eq!(
                answer(|(layer, held): &mut (usize, f64)| cl_dynamic_trim(set, number, rule, layer, held)),
                answer(|(layer, held): &mut (usize, f64)| cl_result_trim(
                    cl_onion_result(onion),
                    number,
                    rule,
                    layer,
                    held
                ))
            );
            assert_eq!(
                self.list(|out, room, count| cl_dynamic_half_plane(set, p[0], p[1], number, out, room, count)),
                as_ids(self.list(|out, room, count| cl_onion_half_plane(onion, p[0], p[1], number, out, room, count)))
            );
            assert_eq!(
                self.list(|out, room, count| cl_dynamic_left_of(set, p[0], p[1], q[0], q[1], out, room, count)),
                as_ids(self.list(|out, room, count| cl_onion_left_of(onion, p[0], p[1], q[0], q[1], out, room, count)))
            );
            assert_eq!(
                self.list(|out, _, count| cl_dynamic_top_k(set, p[0], p[1], k, out, count)),
                as_ids(self.list(|out, _, count| cl_onion_top_k(onion, p[0], p[1], k, out, count)))
            );
        }
    }
}

/// A progress callback that cancels when its counter reaches 0.
unsafe extern "C" fn count_down(user: *mut c_void, peeled: usize, total: usize) -> c_int {
    assert!(peeled <= total);
    // SAFETY: `History::update` passes its counter.
    let reports_left = unsafe { &*user.cast::<Cell<usize>>() };
    reports_left.set(reports_left.get() - 1);
    (reports_left.get() == 0).into()
}

fn answer<T: Default>(call: impl FnOnce(&mut T) -> cl_status) -> (cl_status, T) {
    let mut value = T::default();
    (call(&mut value), value)
}
