"""Paring: taking one corner at a time."""

from bisect import bisect_left
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import natural, share_of_all
from ._host import cached
from ._layers import Layer, Layers, new_onion
from ._library import NoSuchLayerError, address, c
from ._options import Options, read_options
from ._points import Points, has_nan, read_only, read_points
from ._progress import run
from ._shapes import to_shapely
from ._stored import Immutable, State, load_points, pack, save_points, unpack
from ._types import Doubles, Duplicates, Indices, Mask, NanPolicy, Progress, Resolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEFAULT_SHARE = 0.95


class Paring(Immutable):
    """What ``pare`` returns. Its arrays are read-only. It can be copied and pickled.

    Attributes:
        points: The input, as doubles. An omitted row has a NaN.
        kept: Marks the rows that are left. An omitted row is neither kept nor in ``order``.
        order: The rows that were removed, first to last.
        areas: The area of the hull after each of those removals.
    """

    def __init__(self, points: Points, options: Options, order: Indices, areas: Doubles) -> None:
        self._input, self._options = points, options
        kept = ~has_nan(points.all)
        kept[order] = False
        self.points: Doubles = read_only(points.all)
        self.kept: Mask = read_only(kept)
        self.order: Indices = read_only(order)
        self.areas: Doubles = read_only(areas)

    @property
    def share(self) -> float:
        """The share of the points that is kept: 1 if there were none."""
        total = len(self._input.used)
        return (total - len(self.order)) / total if total else 1.0

    @property
    def shares(self) -> Doubles:
        """The share that is kept after each removal, to go with ``areas``."""
        total = len(self._input.used)
        return (total - np.arange(1.0, len(self.order) + 1)) / total

    @cached
    def hull(self) -> Layer:
        """The hull of the points kept, whose ``indices`` are rows of the input. ``NoSuchLayerError`` if none is."""
        if not self.kept.any():
            raise NoSuchLayerError("no point is kept, so there is no hull")
        rows = np.flatnonzero(self.kept).astype(np.uint32)
        left = Points(np.where(self.kept[:, None], self.points, np.nan), self.points[rows], rows, self._input.units)
        return self._hull_of(left)

    @property
    def area(self) -> float:
        """The area of ``hull``, or 0 if no point is kept."""
        return float(self.areas[-1]) if len(self.areas) else self._whole_area

    @property
    def geometry(self) -> Any:
        """``hull`` as a Shapely geometry, which is empty if no point is kept. Needs Shapely."""
        return to_shapely(self.__geo_interface__)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.hull.__geo_interface__ if self.kept.any() else {"type": "Polygon", "coordinates": []}

    def __repr__(self) -> str:
        total = len(self._input.used)
        return f"<Paring: {total - len(self.order)} of {total} points kept>"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the hull, the points kept, and those removed. Needs matplotlib."""
        from ._plot import plot_paring

        ring = self.hull.points if self.kept.any() else np.empty((0, 2))
        return plot_paring(ax, self.points[self.kept], self.points[self.order], ring)

    def plot_areas(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the hull's area against the share kept. The outliers go before the curve's elbow. Needs matplotlib."""
        from ._plot import plot_areas

        return plot_areas(ax, np.append(1.0, self.shares), np.append(self._whole_area, self.areas))

    @cached
    def _whole_area(self) -> float:
        return self._hull_of(self._input).area if len(self._input.used) else 0.0

    def _hull_of(self, points: Points) -> Layer:
        options = Options(steps=self._options.steps, max_layers=1)
        return Layers(points, options, new_onion(points, options))[0]

    def _save(self) -> State:
        steps = {"order": pack(self.order), "areas": pack(self.areas)}
        return save_points(self._input) | self._options.saved() | steps

    def _load(self, state: State) -> None:
        order, areas = unpack(state["order"], np.uint32), unpack(state["areas"], np.float64)
        Paring.__init__(self, load_points(state), Options.loaded(state), order, areas)


def pare(
    points: object,
    y: object = None,
    *,
    share: float | None = None,
    count: int | None = None,
    duplicates: Duplicates = "together",
    resolution: Resolution = None,
    nan_policy: NanPolicy = "raise",
    progress: bool | Progress = False,
) -> Paring:
    """Removes points one at a time, each time the corner of the hull whose loss leaves the least area.

    Among equals, the lowest row goes. It is greedy, so the hull need not be the smallest that holds so many points.

    Args:
        points: As for ``compute``. So are ``y``, ``resolution``, ``nan_policy`` and ``progress``.
        share: Keep the fewest points that make up at least this share. The default is 0.95. It may also stand in
            the place of ``y``, as in ``pare(points, 0.5)``.
        count: Instead, remove this many points, or all if there are fewer.
        duplicates: Whether copies of a corner leave one after another, or are judged singly, so that a corner with
            copies gains nothing by going. Each copy counts as a point, so the cut can fall among copies.
    """
    if isinstance(y, Real) and share is None:
        share, y = share_of_all(y), None
    if share is not None and count is not None:
        raise ValueError("give share or count, not both")
    share = share_of_all(_DEFAULT_SHARE if share is None else share)
    count = None if count is None else natural("count", count)
    options = read_options("vertices", duplicates, resolution)
    given = read_points(points, y, nan_policy, options.steps)
    xy = given.used

    count = len(xy) - _fewest(share, len(xy)) if count is None else min(count, len(xy))
    order, areas = np.empty(count, dtype=np.uint32), np.empty(count)

    def call(settings: int | None) -> Any:
        return c.cl_pare(address(xy), len(xy), settings, len(order), address(order), address(areas))

    run(lambda report: options.lend(call, report), len(xy), progress)
    return Paring(given, options, given.rows_of(order), areas)


def _fewest(share: float, total: int) -> int:
    """As in trimming, the rounded quotient is what is compared, so that 7 points in 100 are a share of 0.07."""
    return bisect_left(range(total), share, key=lambda kept: kept / total)
