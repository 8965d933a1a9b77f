"""What ``compute`` returns."""

import copy
from collections.abc import Callable, Sequence
from ctypes import c_double, c_size_t
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._arguments import TRIM_RULES, choice, integer, natural, share_of_all
from ._host import cached
from ._library import UNPEELED, Handle, address, c, check
from ._options import Options
from ._parts import expect_nested_hulls, has_checksum, load_input, pack, save_input, unpack, unpack_mask, unpack_rows
from ._plane import Plane
from ._points import Points, has_nan, on_grid, read_only, snap
from ._progress import run
from ._questions import Questions
from ._shapes import Outline, outline
from ._stored import State, Stored, expect
from ._tables import Columns, OneHull, Tabular
from ._types import Answer, Doubles, Indices, Mask, TrimRule

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_RINGS = 60


# Pickles from release 1.0 look for it in this module.
@dataclass(frozen=True, eq=False)
class Trim(Stored):
    """What ``Layers.trim`` found. ``kept`` marks the points on ``layer`` or deeper, which are ``share`` of all."""

    layer: int
    share: float
    kept: Mask

    def _is_own(self, name: str) -> bool:
        """A program may put any value in any field. Only those of the usual types are packed; the rest count as its."""
        kept: Any = self.kept
        is_mask = type(kept) is np.ndarray and kept.dtype == np.bool_ and kept.ndim == 1
        return {"layer": type(self.layer) is int, "share": type(self.share) is float, "kept": is_mask}.get(name, False)

    def _copy_own(self, twin: Any, memo: dict[int, Any] | None) -> None:
        if memo is not None and self._is_own("kept"):
            vars(twin)["kept"] = copy.deepcopy(self.kept, memo)

    def _save(self) -> State:
        state = {name: value for name, value in vars(self).items() if self._is_own(name)}
        return state | {"kept": pack(self.kept)} if "kept" in state else state

    def _load(self, state: State) -> None:
        vars(self).update({name: state[name] for name in ("layer", "share") if name in state})
        if "kept" in state:
            vars(self)["kept"] = unpack_mask(state["kept"]).copy()
        expect({"layer", "share", "kept"} <= {*vars(self), *state.get("added", ())}, "it lacks a field")

    def __setstate__(self, state: Any) -> None:
        """Release 1.0 left it to Python, which saves the attributes, paired with the slots if a subclass has any."""
        if isinstance(state, tuple):
            state = (state[0] or {}) | state[1]
        super().__setstate__(state if "format" in state or "checksum" in state else {"added": state})


class Layer(OneHull, Stored):
    """One layer of a ``Layers``."""

    _OWN = ("_layers", "number")

    def __init__(self, layers: "Layers", number: int) -> None:
        self._layers = layers
        self.number = number
        """0 for the outermost."""

    @property
    def indices(self) -> Indices:
        """The rows of its points, counter-clockwise from the smallest (x, y). Copies are adjacent."""
        start, end = self._layers.offsets[self.number : self.number + 2]
        return self._layers.indices[start:end]

    @property
    def points(self) -> Doubles:
        """The coordinates at ``indices``, rounded to the resolution if there is one."""
        return snap(self._layers.points[self.indices], self._layers._options.steps)

    @property
    def area(self) -> float:
        return self._layers._area(self.number)

    @property
    def __geo_interface__(self) -> Outline:
        return outline(self.points, self.area)

    def __len__(self) -> int:
        return len(self.indices)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layer) and other._layers is self._layers and other.number == self.number

    def __hash__(self) -> int:
        return hash((id(self._layers), self.number))

    def __repr__(self) -> str:
        return f"<Layer {self.number}: {len(self)} points{self._note_on_degrees()}>"

    @cached
    def _input(self) -> Points:
        return self._layers._input

    def _hulls(self) -> Columns:
        return {"layer": [self.number], "points": [len(self)], "area": [self.area]}

    def _copy_own(self, twin: Any, memo: dict[int, Any] | None) -> None:
        if memo is not None:
            twin._layers = copy.deepcopy(self._layers, memo)

    def _save(self) -> State:
        return {"layers": self._layers, "number": int(self.number)}

    def _load(self, state: State) -> None:
        self._layers, self.number = state["layers"], state["number"]
        expect(isinstance(self._layers, Layers), "it has no layers")
        # If the layers refer back to this one, they are not loaded yet.
        if hasattr(self._layers, "offsets"):
            expect(0 <= integer("its number", self.number) < len(self._layers), "its layers have none of its number")


class Layers(Questions[np.uint32], Sequence[Layer], Tabular, Stored):
    """What ``compute`` returns: a sequence of ``Layer``, outermost first, that many threads may query at once.

    Queries name points by their rows. Its arrays are read-only, and stay valid after it is dropped. With a resolution,
    answers are about the rounded points, and query points are rounded too. With ``max_layers``, a question that needs
    deeper layers raises ``IncompleteError``. It can be copied and pickled.

    Attributes:
        points: The input, as doubles. An omitted row has a NaN.
        layer_of: Each row's layer, or ``UNPEELED``. Layers are unsigned, so negating them wraps.
        offsets: Layer i's ring is ``indices[offsets[i]:offsets[i + 1]]``.
        indices: All rings, end to end.
    """

    _prefix, _name_type = "cl_onion_", np.uint32
    _OWN = ("_input", "_options", "points", "layer_of", "offsets", "indices")

    def __init__(self, points: Points, options: Options, onion: Handle) -> None:
        self._onion = onion
        result = c.cl_onion_result(onion).contents
        layer_of = points.spread(_copy(result.layer_of, result.point_count), UNPEELED)
        self._fill(points, options, layer_of, *_rings_in(result, points))

    def _fill(self, points: Points, options: Options, layer_of: Indices, offsets: Indices, indices: Indices) -> None:
        self._input, self._options = points, options
        self.points: Doubles = read_only(points.all)
        self.layer_of: Indices = read_only(layer_of)
        self.offsets: Indices = read_only(offsets)
        self.indices: Indices = read_only(indices)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Layer: ...
    @overload
    def __getitem__(self, index: slice) -> list[Layer]: ...
    def __getitem__(self, index: int | slice) -> Layer | list[Layer]:
        if isinstance(index, slice):
            return [Layer(self, number) for number in range(len(self))[index]]
        index = integer("a layer's index", index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no layer {index} among {len(self)}")
        return Layer(self, index % len(self))

    def __repr__(self) -> str:
        return f"<Layers: {len(self._input.used)} points, {len(self)} layers{self._note_on_degrees()}>"

    @property
    def __geo_interface__(self) -> Outline:
        return {"type": "GeometryCollection", "geometries": self._outlines()}

    @cached
    def rings(self) -> tuple[Indices, ...]:
        """Each layer's ``indices``."""
        return tuple(layer.indices for layer in self)

    @cached
    def areas(self) -> Doubles:
        """Each layer's ``area``."""
        return read_only(np.array([self._area(number) for number in range(len(self))], dtype=np.float64))

    @cached
    def omitted(self) -> Mask:
        """Marks the rows that ``nan_policy="omit"`` left out."""
        return read_only(has_nan(self.points))

    def trim(self, share: float, rule: TrimRule = "at_least") -> Trim:
        """The innermost layer that holds at least ``share`` of the points, or the outermost that holds at most that.

        A layer holds its own points and all deeper ones. Raises ``NoSuchLayerError`` if none obeys the rule.
        """
        share, code = share_of_all(share), choice("rule", rule, TRIM_RULES)
        layer, held = c_size_t(), c_double()
        check(self._use(lambda onion: c.cl_result_trim(c.cl_onion_result(onion), share, code, layer, held)))
        return Trim(layer.value, held.value, (self.layer_of >= layer.value) & ~self.omitted)

    def plot(self, ax: "Axes | None" = None, *, max_rings: int = _MAX_RINGS, cmap: str = "viridis") -> "Axes":
        """Draws the points, coloured by layer, and up to ``max_rings`` evenly spaced rings. Needs matplotlib."""
        from ._plot import plot_layers

        is_enough = isinstance(max_rings, Real) and max_rings > len(self)
        rings = self._spaced_rings(len(self) if is_enough else natural("max_rings", max_rings))
        return plot_layers(ax, self._input.used, self.layer_of[~self.omitted], len(self), rings, cmap)

    def _spaced_rings(self, most: int) -> dict[int, Doubles]:
        numbers = np.linspace(0, len(self) - 1, min(most, len(self)), dtype=int)
        return {int(number): self[number].points for number in numbers}

    def _rings(self) -> list[Doubles]:
        return list(self._spaced_rings(_MAX_RINGS).values())

    def _hulls(self) -> Columns:
        return {"layer": list(range(len(self))), "points": np.diff(self.offsets).tolist(), "area": self.areas.tolist()}

    def _summary(self) -> Columns:
        return {"points": [len(self._input.used)], "layers": [len(self)], "area": [self._area(0) if len(self) else 0.0]}

    def _outlines(self) -> list[Outline]:
        return [layer.__geo_interface__ for layer in self]

    @property
    def _plane(self) -> Plane:
        return self._input.plane

    def _use(self, task: Callable[[Handle], Answer]) -> Answer:
        return task(self._onion)

    def _point_count(self, handle: Handle) -> int:
        return len(self._input.used)

    def _renamed(self, names: Indices) -> Indices:
        return self._input.rows_of(names)

    @cached
    def _onion(self) -> Handle:
        """A pickle has the arrays but not the index, so that a pool of workers does not leave its parent the work."""
        onion = new_onion(self._input.used, self._options, None)
        offsets, indices = _rings_in(c.cl_onion_result(onion).contents, self._input)
        if not (np.array_equal(offsets, self.offsets) and np.array_equal(indices, self.indices)):
            raise ValueError("the pickle of this Layers was damaged: its rings are not those of its points")
        return onion

    def _save(self) -> State:
        rings = {"offsets": pack(self.offsets), "indices": pack(self.indices)}
        return save_input(self._input, self._options) | rings

    def _load(self, state: State) -> None:
        points, options = load_input(state)
        offsets, indices = unpack(state["offsets"], np.uint32), unpack_rows(state["indices"], points)
        sizes = np.diff(offsets.astype(np.int64))
        expect(offsets[0] == 0 and offsets[-1] == len(indices) and (sizes > 0).all(), "its rings and rows disagree")
        is_within_limit = len(sizes) <= (options.max_layers or len(sizes))
        is_finished = len(indices) == len(points.used) or 0 < options.max_layers == len(sizes)
        expect(is_within_limit and is_finished, "it has more or fewer layers than it should")
        layer_of = np.full(len(points.all), UNPEELED, dtype=np.uint32)
        layer_of[indices] = np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes.astype(np.intp))
        if not has_checksum(state):
            xy = on_grid(points.all, options.steps)
            expect_nested_hulls(xy, offsets, indices, xy[(layer_of == UNPEELED) & ~has_nan(xy)])
        self._fill(points, options, layer_of, offsets, indices)


def peel(points: Points, options: Options, progress: object = None) -> Layers:
    return Layers(points, options, new_onion(points.used, options, progress))


def new_onion(xy: Doubles, options: Options, progress: object) -> Handle:
    onion = Handle(c.cl_onion_free)

    def call(settings: int | None) -> Any:
        return c.cl_onion_new(address(xy), len(xy), settings, onion.pointer)

    run(lambda report: options.lend(call, report), len(xy), progress)
    return onion


def layer_of_each(count: int, onion: Handle) -> Indices:
    return _copy(c.cl_onion_result(onion).contents.layer_of, count)


def _rings_in(result: Any, points: Points) -> tuple[Indices, Indices]:
    """The offsets and the rows."""
    offsets = _copy(result.offsets, result.layer_count + 1)
    return offsets, points.rows_of(_copy(result.indices, offsets.item(-1)))


def _copy(pointer: Any, length: int) -> Indices:
    """It owns its memory, so a program may make it writeable."""
    return np.frombuffer(pointer[: 4 * length], np.uint32).copy()
