"""What ``compute`` returns."""

from collections.abc import Callable, Sequence
from ctypes import c_double, c_size_t
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._arguments import TRIM_RULES, choice, integer, natural, share_of_all
from ._host import cached
from ._library import UNPEELED, Handle, address, c, check
from ._options import Options
from ._points import Points, has_nan, read_only, snap
from ._progress import run
from ._questions import Questions
from ._shapes import outline, to_shapely
from ._stored import Immutable, State, Stored, load_points, pack, save_points, unpack
from ._types import Answer, Doubles, Indices, Mask, TrimRule

if TYPE_CHECKING:
    from matplotlib.axes import Axes


# Pickles from release 1.0 look for it in this module.
@dataclass(frozen=True, eq=False)
class Trim(Stored):
    """What ``Layers.trim`` found. ``kept`` marks the points on ``layer`` or deeper, which are ``share`` of all."""

    layer: int
    share: float
    kept: Mask

    def _save(self) -> State:
        return {"layer": self.layer, "share": self.share, "kept": pack(self.kept)}

    def _load(self, state: State) -> None:
        kept = unpack(state["kept"], np.bool_).copy() if "format" in state else state["kept"]
        vars(self).update(layer=state["layer"], share=state["share"], kept=kept)


class Layer(Stored):
    """One layer of a ``Layers``."""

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
    def geometry(self) -> Any:
        """Its hull as a Shapely Polygon, or as a LineString or Point if it has no area. Needs Shapely."""
        return to_shapely(self.__geo_interface__)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return outline(self.points, self.area)

    def __len__(self) -> int:
        return len(self.indices)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layer) and other._layers is self._layers and other.number == self.number

    def __hash__(self) -> int:
        return hash((id(self._layers), self.number))

    def __repr__(self) -> str:
        return f"<Layer {self.number}: {len(self)} points>"

    def _save(self) -> State:
        return {"layers": self._layers, "number": self.number}

    def _load(self, state: State) -> None:
        self._layers, self.number = state["layers"], state["number"]


class Layers(Questions[np.uint32], Sequence[Layer], Immutable):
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

    def __init__(self, points: Points, options: Options, onion: Handle) -> None:
        self._onion = onion
        result = c.cl_onion_result(onion).contents
        offsets = _copy(result.offsets, result.layer_count + 1)
        layer_of = points.spread(_copy(result.layer_of, result.point_count), UNPEELED)
        self._fill(points, options, layer_of, offsets, points.rows_of(_copy(result.indices, offsets.item(-1))))

    def _fill(self, points: Points, options: Options, layer_of: Indices, offsets: Indices, indices: Indices) -> None:
        self._input, self._options, self._units = points, options, points.units
        self.points: Doubles = read_only(points.all)
        self.layer_of: Indices = read_only(layer_of)
        self.offsets: Indices = offsets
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
        return f"<Layers: {len(self._input.used)} points, {len(self)} layers>"

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "GeometryCollection", "geometries": [layer.__geo_interface__ for layer in self]}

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

    def plot(self, ax: "Axes | None" = None, *, max_rings: int = 60, cmap: str = "viridis") -> "Axes":
        """Draws the points, coloured by layer, and up to ``max_rings`` evenly spaced rings. Needs matplotlib."""
        from ._plot import plot_layers

        numbers = np.linspace(0, len(self) - 1, min(natural("max_rings", max_rings), len(self)), dtype=int)
        rings = {int(number): self[number].points for number in numbers}
        return plot_layers(ax, self._input.used, self.layer_of[~self.omitted], len(self), rings, cmap)

    def _use(self, task: Callable[[Handle], Answer]) -> Answer:
        return task(self._onion)

    def _point_count(self, handle: Handle) -> int:
        return len(self._input.used)

    def _renamed(self, names: Indices) -> Indices:
        return self._input.rows_of(names)

    @cached
    def _onion(self) -> Handle:
        """A pickle has the arrays but not the index, so that a pool of workers does not leave its parent the work."""
        return new_onion(self._input, self._options)

    def _save(self) -> State:
        rings = {"offsets": pack(self.offsets), "indices": pack(self.indices)}
        return save_points(self._input) | self._options.saved() | rings

    def _load(self, state: State) -> None:
        points = load_points(state)
        offsets, indices = unpack(state["offsets"], np.uint32), unpack(state["indices"], np.uint32)
        layer_of = np.full(len(points.all), UNPEELED, dtype=np.uint32)
        layer_of[indices] = np.repeat(np.arange(len(offsets) - 1, dtype=np.uint32), np.diff(offsets).astype(np.intp))
        self._fill(points, Options.loaded(state), layer_of, offsets, indices)


def new_onion(points: Points, options: Options, progress: object = None) -> Handle:
    onion, xy = Handle(c.cl_onion_free), points.used

    def peel(settings: int | None) -> Any:
        return c.cl_onion_new(address(xy), len(xy), settings, onion.pointer)

    run(lambda report: options.lend(peel, report), len(xy), progress)
    return onion


def _copy(pointer: Any, length: int) -> Indices:
    return np.frombuffer(pointer[: 4 * length], np.uint32)
