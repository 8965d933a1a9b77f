"""Turns what callers pass as points into doubles, or says which row is at fault."""

import numbers
import sys
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]
Steps = tuple[float, float]


def as_points(points: ArrayLike, steps: Steps) -> Doubles:
    """A new C-ordered (n, 2) array of finite doubles that ``steps`` do not overflow."""
    columns = _columns(points)
    xy = np.empty((len(columns[0]), 2))
    for axis, column in enumerate(columns):
        xy[:, axis] = _doubles(column)
    _refuse(~np.isfinite(xy), "is missing, masked, NaN or infinite")
    if any(steps):
        _refuse(~np.isfinite(snap(xy, steps)), "overflows when divided by the resolution")
    return xy


def snap(xy: Doubles, steps: Steps) -> Doubles:
    """Where the library takes the points to be, in the caller's units: halves round away from zero."""
    snapped = xy.copy()
    for axis, step in enumerate(steps):
        if step:
            with np.errstate(over="ignore", under="ignore"):
                fraction, whole = np.modf(xy[:, axis] / step)
                snapped[:, axis] = (whole + np.trunc(2 * fraction)) * step
    return snapped


def _refuse(bad: NDArray[np.bool_], fault: str) -> None:
    if bad.any():
        raise ValueError(f"row {np.nonzero(bad)[0][0]} {fault}")


def _columns(points: Any) -> list[NDArray[Any]]:
    """Each column keeps its own type: a common one could round large integers unseen."""
    if hasattr(points, "iloc") and points.ndim == 2 and points.shape[1] == 2:
        return [_from_pandas(points.iloc[:, axis]) for axis in range(2)]
    if isinstance(points, (list, tuple)) and np.ma.MaskedArray in set(map(type, points)):
        points = [row.tolist() if np.ma.isMaskedArray(row) else row for row in points]
    array = np.asanyarray(points) if hasattr(points, "__array__") else np.array(points, dtype=object)
    if array.ndim == 1 and len(array.dtype.names or ()) == 2:
        return [array[name] for name in array.dtype.names or ()]
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.ndim == 1 and array.dtype == object and any(np.ndim(row) for row in array):
        _refuse(np.array([np.shape(row) != (2,) for row in array]), "is not a pair of numbers")
        array = np.array([list(row) for row in array], dtype=object)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"points must have shape (n, 2), not {array.shape}")
    return [
        array[:, axis].reshape(-1) if np.ma.isMaskedArray(array) else np.asarray(array)[:, axis] for axis in range(2)
    ]


def _from_pandas(series: Any) -> NDArray[Any]:
    column: NDArray[Any] = series.to_numpy(dtype=object, na_value=None) if series.hasnans else series.to_numpy()
    return column


def _doubles(column: NDArray[Any]) -> Doubles:
    """Masked and missing values become NaN."""
    if np.ma.isMaskedArray(column):
        masked = np.ma.getmaskarray(column)
        return np.where(masked, np.nan, _doubles(np.where(masked, 0, np.ma.getdata(column))))
    if column.dtype == object:
        return np.array([value if type(value) is float else _double(value, row) for row, value in enumerate(column)])
    if column.dtype.kind not in "biuf":
        raise TypeError(f"points must be real numbers, not {column.dtype}")
    with np.errstate(over="ignore"):
        doubles = column.astype(np.float64, copy=False)
    if column.dtype.kind in "iu" and column.dtype.itemsize > 4:
        too_large = doubles >= float(np.iinfo(column.dtype).max)
        changed = np.where(too_large, 0, doubles).astype(column.dtype) != column
        _refuse(changed, "has an integer that a double cannot hold")
    return doubles


def _double(value: object, row: int) -> float:
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        return np.nan
    if isinstance(value, numbers.Integral):
        if abs(int(value)) > sys.float_info.max or float(value) != int(value):
            raise ValueError(f"row {row} has an integer that a double cannot hold")
    elif not isinstance(value, (numbers.Real, Decimal, np.bool_)):
        raise TypeError(f"row {row} has {value!r}, which is not a real number")
    return float(value)
