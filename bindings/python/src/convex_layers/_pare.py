"""Paring: taking one corner at a time."""

import math
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._arguments import share_of_all
from ._groups import Groups
from ._host import cached
from ._jobs import Job
from ._kept import Goal, Kept, outer_layer
from ._library import address, c
from ._options import Options, read_options
from ._parts import SLACK, has_checksum, load_input, pack, save_input, unpack, unpack_rows
from ._points import Points, has_nan, read_only
from ._progress import run
from ._stored import State, expect
from ._types import Doubles, Duplicates, Indices, Mask, NanPolicy, Progress, Resolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Paring(Kept):
    """What ``pare`` returns. Its arrays are read-only. It can be copied and pickled.

    Attributes:
        points: The input, as doubles. An omitted row has a NaN.
        kept: Marks the rows that are left. An omitted row is neither kept nor in ``order``.
        order: The rows that were removed, first to last.
        areas: The area of the hull after each of those removals.
    """

    _OWN = ("_input", "_options", "_asked", "points", "kept", "order", "areas")

    def __init__(self, points: Points, options: Options, order: Indices, areas: Doubles, asked: float) -> None:
        kept = ~has_nan(points.all)
        kept[order] = False
        super().__init__(points, options, kept, asked)
        self.order: Indices = read_only(order)
        self.areas: Doubles = read_only(areas)

    @property
    def shares(self) -> Doubles:
        """The share that is kept after each removal, to go with ``areas``."""
        total = len(self._input.used)
        return (total - np.arange(1.0, len(self.order) + 1)) / total

    @property
    def area(self) -> float:
        """The area of ``hull``, or 0 if no point is kept."""
        return float(self.areas[-1]) if len(self.areas) else self._whole_area

    def __repr__(self) -> str:
        return f"<Paring: {self._kept_count} of {len(self._input.used)} points kept{self._note_on_degrees()}>"

    def plot_areas(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the hull's area against the share kept. The outliers go before the curve's elbow. Needs matplotlib."""
        from ._plot import plot_areas

        return plot_areas(ax, np.append(1.0, self.shares), np.append(self._whole_area, self.areas))

    @cached
    def _whole_area(self) -> float:
        return outer_layer(self._input, self._options.steps)[0].area if len(self._input.used) else 0.0

    def _removed(self) -> Doubles:
        return self.points[self.order]

    def _save(self) -> State:
        steps = {"order": pack(self.order), "areas": pack(self.areas), "asked": self._asked}
        return save_input(self._input, self._options) | steps

    def _load(self, state: State) -> None:
        points, options = load_input(state)
        order, areas = unpack_rows(state["order"], points), unpack(state["areas"], np.float64)
        expect(len(areas) == len(order), "it has not one area for each step")
        asked = state["asked"] if has_checksum(state) else Goal(None, len(order)).asked(len(points.used))
        Paring.__init__(self, points, options, order, areas, asked)
        if not has_checksum(state):
            # Areas that are too small for a double to hold well may differ by more than their share.
            noise = np.finfo(float).tiny
            expect(
                (areas >= 0).all() and (areas[1:] * (1 - SLACK) - noise <= areas[:-1]).all(), "its areas do not fall"
            )
            area = self.hull.area if self.kept.any() else 0.0
            expect(math.isclose(area, self.area, rel_tol=SLACK, abs_tol=noise), "its area is not that of its hull")


@overload
def pare(
    points: object,
    y: object = ...,
    *,
    by: None = None,
    share: float | None = ...,
    count: int | None = ...,
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Paring: ...
@overload
def pare(
    points: object,
    y: object = ...,
    *,
    by: Iterable[Hashable],
    share: float | None = ...,
    count: int | None = ...,
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Groups[Paring]: ...
def pare(
    points: object,
    y: object = None,
    *,
    share: float | None = None,
    count: int | None = None,
    by: Iterable[Hashable] | None = None,
    duplicates: Duplicates = "together",
    resolution: Resolution = None,
    nan_policy: NanPolicy = "raise",
    progress: bool | Progress = False,
) -> Paring | Groups[Paring]:
    """Removes points one at a time, each time the corner of the hull whose loss leaves the least area.

    Among equals, the lowest row goes. It is greedy, so the hull need not be the smallest that holds so many points:
    ``enclose`` finds that.

    Args:
        points: As for ``compute``. So are ``y``, ``by``, ``resolution``, ``nan_policy`` and ``progress``.
        share: Keep the fewest points that make up at least this share. The default is 0.95. It may also stand in
            the place of ``y``, as in ``pare(points, 0.5)``.
        count: Instead, remove this many points, or all if there are fewer.
        duplicates: Whether copies of a corner leave one after another, or are judged singly, so that a corner with
            copies gains nothing by going. Each copy counts as a point, so the cut can fall among copies.
    """
    if isinstance(y, Real) and share is None:
        share, y = share_of_all(y), None
    goal = Goal.read(share, count)

    def work(xy: Doubles, options: Options, progress: object) -> tuple[Indices, Doubles]:
        return pare_order(xy, options, len(xy) - goal.needed(len(xy)), progress)

    def result(given: Points, options: Options, steps: tuple[Indices, Doubles]) -> Paring:
        return Paring(given, options, given.rows_of(steps[0]), steps[1], goal.asked(len(given.used)))

    options = read_options("vertices", duplicates, resolution)
    return Job(work, result, _kept_of_each).run(points, y, by, nan_policy, options, progress)


def _kept_of_each(count: int, steps: tuple[Indices, Doubles]) -> Mask:
    kept = np.ones(count, dtype=bool)
    kept[steps[0]] = False
    return kept


def pare_order(xy: Doubles, options: Options, count: int, progress: object) -> tuple[Indices, Doubles]:
    """The first ``count`` points to go, and the area after each."""
    order, areas = np.empty(count, dtype=np.uint32), np.empty(count)

    def call(settings: int | None) -> Any:
        return c.cl_pare(address(xy), len(xy), settings, len(order), address(order), address(areas))

    run(lambda report: options.lend(call, report), len(xy), progress)
    return order, areas
