"""Layers that follow a changing set of points."""

import math
from collections.abc import Callable, Iterable
from ctypes import c_double, c_size_t, c_uint64
from typing import Any, NamedTuple, SupportsIndex, overload

import numpy as np

from ._arguments import TRIM_RULES, choice, natural, share_of_all
from ._guard import Guard
from ._ids import NO_ID, not_in_set, read_ids
from ._input import read_points
from ._layers import Layers
from ._library import NO_SUCH_POINT, SIZE_MAX, UNPEELED, Handle, NoSuchPointError, address, c, check
from ._names import check_names
from ._options import Options, read_options
from ._parts import load_input, pack, save_input, unpack
from ._plane import BLANK, Plane
from ._points import Points
from ._progress import run
from ._questions import Questions
from ._resolution import plane_of
from ._stored import State, Stored, expect
from ._types import Answer, Collinear, Doubles, Duplicates, Ids, Indices, NanPolicy, Progress, Resolution, TrimRule


class DynamicTrim(NamedTuple):
    """What ``Dynamic.trim`` found: the points on ``layer`` or deeper are ``share`` of all."""

    layer: int
    share: float


class Dynamic(Questions[np.uint64], Stored):
    """A set of points whose convex layers are kept up to date as points come and go. It starts empty.

    Points are named by ids, which count from 0 in the order of insertion and are never reused. The layers are always
    those that ``compute`` gives for the points in the order of their ids, and the options are as for ``compute``.

    An update happens wholly or not at all. Threads may share a set: their calls take turns. A call from within one of
    the set's own, as from its progress callback, raises ``RuntimeError``. A copy or a pickle keeps the ids.
    """

    _prefix, _name_type = "cl_dynamic_", np.uint64
    _OWN = ("_guard", "_options", "_planes")

    def __init__(
        self, *, collinear: Collinear = "vertices", duplicates: Duplicates = "together", resolution: Resolution = None
    ) -> None:
        options = read_options(collinear, duplicates, resolution)
        plane = BLANK if options.resolution is None else plane_of(options.resolution)
        self._restore(Points.omitting(np.empty((0, 2)), plane), options.on(plane), np.empty(0, np.uint64), 0)

    def insert(
        self, points: object, y: object = None, *, nan_policy: NanPolicy = "raise", progress: bool | Progress = False
    ) -> Ids:
        """Adds points, in any form that ``compute`` takes, and returns each row's id: ``NO_ID`` if it is omitted.

        The first points that have names, units or a reference system fix those of the set, and later ones are read
        against them. An exception from ``progress`` leaves the set as it was.
        """
        plane = self._plane
        given = read_points(points, y, nan_policy, self._options, plane)
        xy, first = given.used, c_uint64(NO_ID)

        def insert(handle: Handle) -> Any:
            # Another thread may have inserted points since these were read.
            before = self._plane
            self._planes = before, given.plane if before == plane else _agreed(before, given.plane), first
            return c.cl_dynamic_insert(handle, address(xy), len(xy), first)

        self._update(insert, len(xy), progress)
        return given.spread(np.arange(first.value, first.value + len(xy), dtype=np.uint64), NO_ID)

    def remove(self, ids: SupportsIndex | Iterable[SupportsIndex], *, progress: bool | Progress = False) -> None:
        """Removes one point or many. ``NoSuchPointError`` if an id is not in the set, or is given twice."""
        given = read_ids(ids)
        real = given[given != np.uint64(NO_ID)]

        def remove(handle: Handle) -> Any:
            status = c.cl_dynamic_remove(handle, address(real), len(real))
            if status == NO_SUCH_POINT:
                _layers_of(handle, real)
                values, counts = np.unique(real, return_counts=True)
                raise NoSuchPointError(f"ids has {values[counts.argmax()]} more than once")
            return status

        self._update(remove, len(real), progress)

    def __len__(self) -> int:
        return self._use(self._point_count)

    def __contains__(self, id: object) -> bool:
        if not isinstance(id, (int, np.integer)) or not 0 <= int(id) < NO_ID:
            return False
        return self._use(lambda handle: _holds(handle, np.array([id], dtype=np.uint64)))

    def __repr__(self) -> str:
        return f"<Dynamic: {len(self)} points, {self.layer_count} layers>"

    @property
    def layer_count(self) -> int:
        return int(self._use(c.cl_dynamic_layer_count))

    @property
    def next_id(self) -> int:
        """The id that the next point will get."""
        return int(self._use(c.cl_dynamic_next_id))

    @overload
    def layer_of(self, ids: Iterable[SupportsIndex]) -> Indices: ...
    @overload
    def layer_of(self, ids: int | np.integer[Any]) -> int: ...
    def layer_of(self, ids: object) -> Indices | int:
        """The layer of one point, or of each of many. ``NoSuchPointError`` if an id is not in the set."""
        given = read_ids(ids)
        is_real = given != np.uint64(NO_ID)
        layers = np.full(given.shape, UNPEELED, dtype=np.uint32)
        layers[is_real] = self._use(lambda handle: _layers_of(handle, given[is_real]))
        return layers if layers.ndim else int(layers)

    def ring(self, layer: int) -> Ids:
        """The ids on a layer, counter-clockwise from the smallest (x, y). Copies are adjacent."""
        return self._list("ring", [min(natural("layer", layer), SIZE_MAX)])

    def area(self, layer: int) -> float:
        """The area of a layer's hull."""
        return self._area(min(natural("layer", layer), SIZE_MAX))

    def trim(self, share: float, rule: TrimRule = "at_least") -> DynamicTrim:
        """As ``Layers.trim``, but with no mask: a point is kept if its ``layer_of`` is at least the layer found."""
        share, code = share_of_all(share), choice("rule", rule, TRIM_RULES)
        layer, held = c_size_t(), c_double()
        check(self._use(lambda handle: c.cl_dynamic_trim(handle, share, code, layer, held)))
        return DynamicTrim(layer.value, held.value)

    def points(self) -> tuple[Ids, Doubles]:
        """All ids, in increasing order, and their points as they were given."""
        return self._use(self._points)

    def to_layers(self) -> tuple[Layers, Ids]:
        """The layers as they stand, which later updates leave alone, and the id of each of their rows."""

        def copy(handle: Handle) -> tuple[Layers, Ids]:
            ids, xy = self._points(handle)
            onion = Handle(c.cl_onion_free)
            check(c.cl_dynamic_to_onion(handle, onion.pointer, None))
            return Layers(Points(xy, xy, None, self._plane), self._options, onion), ids

        return self._use(copy)

    @property
    def _plane(self) -> Plane:
        """The latest insertion's plane counts if the library wrote its first id, so no interrupt can part the two."""
        before, after, first = self._planes
        return before if first.value == NO_ID else after

    def _use(self, task: Callable[[Handle], Answer]) -> Answer:
        return self._guard.use(task)

    def _point_count(self, handle: Handle) -> int:
        return int(c.cl_dynamic_point_count(handle))

    def _points(self, handle: Handle) -> tuple[Ids, Doubles]:
        count = self._point_count(handle)
        ids, xy = np.empty(count, dtype=np.uint64), np.empty((count, 2))
        check(c.cl_dynamic_points(handle, address(ids), address(xy), count, c_size_t()))
        return ids, xy

    def _update(self, change: Callable[[Handle], int], count: int, progress: object) -> None:
        def watched(handle: Handle, report: Any) -> int:
            # Every update sets its own, so one that is left behind is never called.
            check(c.cl_dynamic_set_progress(handle, report, None))
            return change(handle)

        # Each point that comes or goes moves about as many as the square root of their number.
        size = count * (1 + math.isqrt(len(self)))
        self._guard.update(watched, size, progress)

    def _restore(self, points: Points, options: Options, ids: Ids, next_id: int) -> None:
        handle, xy = Handle(c.cl_dynamic_free), points.used

        def restore(settings: int | None) -> Any:
            return c.cl_dynamic_restore(address(ids), address(xy), len(xy), next_id, settings, handle.pointer)

        run(lambda report: options.lend(restore, report), len(xy), None)
        self._guard, self._options = Guard(handle), options
        self._planes = points.plane, points.plane, c_uint64()

    def _copy_own(self, twin: Any, memo: dict[int, Any] | None) -> None:
        twin._load(self._save())

    def _save(self) -> State:
        def save(handle: Handle) -> State:
            ids, xy = self._points(handle)
            names = {"ids": pack(ids), "next_id": c.cl_dynamic_next_id(handle)}
            return save_input(Points(xy, xy, None, self._plane), self._options) | names

        return self._use(save)

    def _load(self, state: State) -> None:
        points, options = load_input(state)
        ids, next_id = unpack(state["ids"], np.uint64), natural("its next id", state["next_id"])
        expect(len(ids) == len(points.used) == len(points.all), "its ids and its points differ in number")
        are_in_order = (ids[:-1] < ids[1:]).all() and next_id <= NO_ID and not (ids >= np.uint64(next_id)).any()
        expect(are_in_order and not options.max_layers, "its ids or its options are not those of any set")
        self._restore(points, options, ids, next_id)


def _agreed(present: Plane, read: Plane) -> Plane:
    """The set's plane after it takes points that were read against an earlier one."""

    def meaning(plane: Plane) -> tuple[str, str, str]:
        return plane.x.unit, plane.y.unit, plane.crs

    if any(ours and theirs and ours != theirs for ours, theirs in zip(meaning(present), meaning(read), strict=True)):
        raise TypeError(f"points are in {meaning(read)}, but another thread has just chosen {meaning(present)}")
    check_names(read.names, present)
    return present if any(meaning(present)) or not any(meaning(read)) else read


def _holds(handle: Handle, ids: Ids) -> bool:
    layers = np.empty(len(ids), dtype=np.uint32)
    return bool(c.cl_dynamic_layer_of(handle, address(ids), len(ids), address(layers)) == 0)


def _layers_of(handle: Handle, ids: Ids) -> Indices:
    layers = np.empty(len(ids), dtype=np.uint32)
    status = c.cl_dynamic_layer_of(handle, address(ids), len(ids), address(layers))
    if status == NO_SUCH_POINT:
        raise not_in_set(next(int(one[0]) for one in ids.reshape(-1, 1) if not _holds(handle, one)))
    check(status)
    return layers
