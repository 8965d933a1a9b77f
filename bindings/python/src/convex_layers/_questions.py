"""The questions that ``Layers`` and ``Dynamic`` both answer."""

from collections.abc import Callable, Sequence
from ctypes import c_double, c_size_t
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arguments import natural, real
from ._input import read_points
from ._library import BUFFER_TOO_SMALL, Handle, address, c, check
from ._options import Options
from ._plane import Plane
from ._types import Answer, Doubles, Indices, NanPolicy

Name = TypeVar("Name", np.uint32, np.uint64)

# Depth queries go to the library this many at a time, so that Ctrl-C is answered between them.
_QUERY_BATCH = 1 << 17
# Room for a list whose length is not known. A longer one is asked for twice.
_FIRST_GUESS = 1024
_BAD_WEIGHTS = "a and b must be finite, not both 0, and within range when scaled by the resolution"


class Questions(Generic[Name]):
    """Answers name points by their rows in a ``Layers``, and by their ids in a ``Dynamic``."""

    _prefix: str
    """How the names of the C functions start."""
    _name_type: type[Name]
    _options: Options

    @property
    def _plane(self) -> Plane:
        raise NotImplementedError

    def _use(self, task: Callable[[Handle], Answer]) -> Answer:
        """Runs ``task`` on the C object, which does not change meanwhile."""
        raise NotImplementedError

    def _point_count(self, handle: Handle) -> int:
        raise NotImplementedError

    def _renamed(self, names: NDArray[Name]) -> NDArray[Name]:
        """The caller's names for the library's."""
        return names

    def median(self) -> Doubles:
        """The peeling median (x, y): the mean of the innermost layer."""
        xy = np.empty(2)
        check(self._use(lambda handle: self._function("median")(handle, address(xy))))
        return xy

    def depth(self, points: object, y: object = None, *, nan_policy: NanPolicy = "raise") -> Indices:
        """For each of ``points``, how many layers' closed hulls contain it: 0 outside them all, and if it is omitted.

        The points take any form that ``compute`` does, and are converted to the first points' units and reference
        system. If ``max_layers`` left points unpeeled, one within the last hull gets ``UNPEELED``. Depths are unsigned,
        so negating them wraps.
        """
        queries = read_points(points, y, nan_policy, self._options, self._plane)
        depths = np.empty(len(queries.used), dtype=np.uint32)

        def ask(handle: Handle) -> None:
            for start in range(0, len(depths), _QUERY_BATCH):
                batch = queries.used[start : start + _QUERY_BATCH]
                check(self._function("depth")(handle, address(batch), len(batch), address(depths[start:])))

        self._use(ask)
        return queries.spread(depths, 0)

    def half_plane(self, a: float, b: float, c: float) -> NDArray[Name]:
        """The points with ``a * x + b * y >= c``, outermost first. With a resolution, ``left_of`` keeps ties better."""
        line = real("a", a), real("b", b), real("c", c)
        return self._list("half_plane", line, f"{_BAD_WEIGHTS}, and c must be finite")

    def left_of(self, start: object, end: object) -> NDArray[Name]:
        """The points on or to the left of the line from the point ``start`` to the point ``end``, outermost first."""
        line = *self._point("start", start), *self._point("end", end)
        return self._list("left_of", line, "start and end must differ")

    def top_k(self, a: float, b: float, k: int) -> NDArray[Name]:
        """The ``k`` points with the largest ``a * x + b * y``, best first. Among equals, outer layers come first."""
        a, b, k = real("a", a), real("b", b), natural("k", k)

        def ask(handle: Handle) -> NDArray[Name]:
            names = np.empty(min(k, self._point_count(handle)), dtype=self._name_type)
            check(self._function("top_k")(handle, a, b, len(names), address(names), c_size_t()), _BAD_WEIGHTS)
            return names

        return self._renamed(self._use(ask))

    def _function(self, question: str) -> Any:
        return getattr(c, self._prefix + question)

    def _area(self, layer: int) -> float:
        area = c_double()
        check(self._use(lambda handle: self._function("area")(handle, layer, area)))
        return area.value

    def _point(self, name: str, point: object) -> list[float]:
        wanted = f"{name} must be one finite point, (x, y), that doubles hold, not {{!r}}"
        # A GeoSeries or GeoDataFrame of one row is the only way to give a point with its reference system.
        points = point if hasattr(type(point), "to_crs") else [point]
        try:
            xy: list[list[float]] = read_points(points, None, "raise", self._options, self._plane).used.tolist()
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"{wanted.format(point)} ({error})") from error
        if len(xy) != 1:
            raise ValueError(wanted.format(point))
        return xy[0]

    def _list(self, question: str, arguments: Sequence[float], invalid: str = "") -> NDArray[Name]:
        def ask(handle: Handle) -> NDArray[Name]:
            count, status = c_size_t(_FIRST_GUESS), BUFFER_TOO_SMALL
            while status == BUFFER_TOO_SMALL:
                names = np.empty(count.value, dtype=self._name_type)
                status = self._function(question)(handle, *arguments, address(names), len(names), count)
            check(status, invalid)
            return names[: count.value]

        return self._renamed(self._use(ask))
