"""Points as the library takes them, with the way back to the caller's rows."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._plane import Plane
from ._types import Doubles, Indices, Mask, Steps


class Points(NamedTuple):
    all: Doubles
    """Every row, in a new C-ordered (n, 2) array. A row that is omitted has a NaN."""
    used: Doubles
    """The rows that are not omitted, which are all that the library sees."""
    rows: Indices | None
    """The row of each that is used, or None if none is omitted."""
    plane: Plane

    @staticmethod
    def omitting(xy: Doubles, plane: Plane) -> "Points":
        """``xy``, with each row that has a NaN omitted."""
        omitted = has_nan(xy)
        if not omitted.any():
            return Points(xy, xy, None, plane)
        rows = np.flatnonzero(~omitted).astype(np.uint32)
        return Points(xy, xy[rows], rows, plane)

    def part(self, rows: Indices) -> "Points":
        """Those ``rows`` alone."""
        xy = self.all.take(rows, axis=0)
        return Points(xy, xy, None, self.plane) if self.rows is None else Points.omitting(xy, self.plane)

    def rows_of(self, indices: Indices) -> Indices:
        """The caller's rows for the library's indices."""
        return indices if self.rows is None else self.rows[indices]

    def spread(self, answers: NDArray[Any], otherwise: object) -> NDArray[Any]:
        """An answer for every row, from one for each that is used."""
        if self.rows is None:
            return answers
        spread = np.full(len(self.all), otherwise, answers.dtype)
        spread[self.rows] = answers
        return spread


def has_nan(xy: Doubles) -> Mask:
    return either(np.isnan(xy))


def either(marks: Mask) -> Mask:
    return marks[:, 0] | marks[:, 1]


def on_grid(xy: Doubles, steps: Steps) -> Doubles:
    """The points that the library works with: counted in steps, with halves rounded away from zero."""
    rounded = xy.copy()
    for axis, step in enumerate(steps):
        if step:
            with np.errstate(over="ignore", under="ignore"):
                fraction, whole = np.modf(xy[:, axis] / step)
                rounded[:, axis] = whole + np.trunc(2 * fraction)
    return rounded


def snap(xy: Doubles, steps: Steps) -> Doubles:
    """Where the library takes the points to be, in the caller's units."""
    if not any(steps):
        return xy.copy()
    with np.errstate(over="ignore", under="ignore"):
        snapped: Doubles = on_grid(xy, steps) * np.array([step or 1.0 for step in steps])
    return snapped


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.setflags(write=False)
    return array
