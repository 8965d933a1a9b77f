"""What paring and enclosing have in common: some rows are kept, and the answer is their hull."""

from bisect import bisect_left
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ._arguments import natural, share_of_all
from ._host import cached
from ._layers import Layer, Layers, peel
from ._library import NoSuchLayerError
from ._options import Options
from ._points import Points, has_nan, read_only
from ._shapes import Outline
from ._stored import Stored
from ._tables import Columns, OneHull
from ._types import Doubles, Mask, Steps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEFAULT_SHARE = 0.95


class Goal(NamedTuple):
    """How many points to keep: a share of them, or all but a count."""

    share: float | None
    left_out: int = 0

    @staticmethod
    def read(share: object, count: object) -> "Goal":
        if share is not None and count is not None:
            raise ValueError("give share or count, not both")
        if count is not None:
            return Goal(None, natural("count", count))
        return Goal(_DEFAULT_SHARE if share is None else share_of_all(share))

    def needed(self, total: int) -> int:
        """As in trimming, the rounded quotient is what is compared, so that 7 points in 100 are a share of 0.07."""
        if self.share is None:
            return max(total - self.left_out, 0)
        return bisect_left(range(total), self.share, key=lambda kept: kept / total)

    def asked(self, total: int) -> float:
        return _share(self.needed(total), total) if self.share is None else self.share


class Kept(OneHull, Stored):
    def __init__(self, points: Points, options: Options, kept: Mask, asked: float) -> None:
        self._input, self._options, self._asked = points, options, asked
        self.points: Doubles = read_only(points.all)
        self.kept: Mask = read_only(kept)

    @property
    def share(self) -> float:
        """The share of the points that is kept: 1 if there were none."""
        return _share(self._kept_count, len(self._input.used))

    @cached
    def hull(self) -> Layer:
        """The hull of the points kept, whose ``indices`` are rows of the input. ``NoSuchLayerError`` if none is."""
        if not self.kept.any():
            raise NoSuchLayerError("no point is kept, so there is no hull")
        rows = np.flatnonzero(self.kept).astype(np.uint32)
        left = Points(np.where(self.kept[:, None], self.points, np.nan), self.points[rows], rows, self._input.plane)
        return outer_layer(left, self._options.steps)[0]

    @property
    def __geo_interface__(self) -> Outline:
        return self.hull.__geo_interface__ if self.kept.any() else {"type": "Polygon", "coordinates": []}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the hull, the points kept, and those removed. Needs matplotlib."""
        from ._plot import plot_kept

        return plot_kept(ax, self.points[self.kept], self._removed(), self._rings()[0])

    @property
    def _kept_count(self) -> int:
        return int(np.count_nonzero(self.kept))

    def _removed(self) -> Doubles:
        removed: Doubles = self.points[~self.kept & ~has_nan(self.points)]
        return removed

    def _rings(self) -> list[Doubles]:
        return [self.hull.points if self.kept.any() else np.empty((0, 2))]

    def _is_proved(self) -> bool:
        """Whether the hull is least without any search: it holds enough, and is flat or must hold every point."""
        total = len(self._input.used)
        needed = Goal(self._asked).needed(total)
        # An area can also be 0 because it is too small for a double.
        is_flat = self.area == 0 and len(set(map(tuple, self._rings()[0].tolist()))) < 3
        return self._kept_count >= needed and (is_flat or needed == total)

    def _hulls(self) -> Columns:
        counts: Columns = {"points": [len(self._input.used)], "kept": [self._kept_count], "share": [self.share]}
        return {"asked": [self._asked], **counts, "area": [self.area], "is_least": [self._is_proved()]}


def outer_layer(points: Points, steps: Steps) -> Layers:
    return peel(points, Options(steps=steps, max_layers=1))


def _share(part: int, total: int) -> float:
    return part / total if total else 1.0
