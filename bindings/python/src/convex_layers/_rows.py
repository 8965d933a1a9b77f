"""Splits rows into two columns. A row is a pair of values, or a Shapely point."""

import operator
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from numbers import Real
from typing import Any

import numpy as np

from ._column import Table, name_of, row_error
from ._names import check_row_names
from ._units import split_quantity
from ._values import is_missing

SHAPE = "points must have shape (n, 2), or be given as two columns, x and y"
ONE_POINT = " (one point is [(x, y)])"


def split_rows(rows: Sequence[Any]) -> Table:
    kinds = set(map(type, rows))
    shapely = sys.modules.get("shapely")
    if shapely and kinds - {type(None)} == {getattr(shapely, "Point", None)}:
        xy = np.full((len(rows), 2), np.nan)
        present, places = shapely.get_coordinates(rows, return_index=True)
        xy[places] = present
        return Table.of(xy[:, 0], xy[:, 1])
    if kinds == {np.ndarray} and {(row.shape, row.dtype) for row in rows} == {((2,), rows[0].dtype)}:
        xy = np.array(rows)
        return Table.of(xy[:, 0], xy[:, 1])
    named: Iterable[object]
    if all(issubclass(kind, (tuple, list)) for kind in kinds) and set(map(len, rows)) <= {2}:
        # The names of a named tuple are those of its type.
        pairs, named = rows, () if kinds <= {tuple, list} else dict.fromkeys(map(type, rows))
    else:
        pairs, named = [_pair(row, number) for number, row in enumerate(rows)], rows
    values: list[Any] = reduce(operator.iadd, pairs, [])
    return Table.of(values[::2], values[1::2], check_row_names(map(names_of, named)) if named else ("", ""))


def listed(items: Any) -> list[Any]:
    """A generator may yield one list or array again and again, changing it in between, so each is copied at once."""
    if not isinstance(items, Iterator):
        return list(items)
    return [item.copy() if isinstance(item, (list, dict, np.ndarray)) else item for item in items]


def is_geometry(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("shapely"), "Geometry", ()))


def is_ordered(values: object) -> bool:
    """Whether iterating gives values in an order that means something, and not characters or keys."""
    iterable = isinstance(values, Iterable) or hasattr(values, "__getitem__")
    return iterable and not isinstance(values, (str, bytes, set, frozenset, Mapping))


def _pair(row: Any, number: int) -> Sequence[object]:
    if is_missing(row):
        return None, None
    if is_geometry(row):
        if row.geom_type != "Point":
            raise row_error(
                TypeError, number, f"is a {row.geom_type}, not a Point: pass shapely.get_coordinates(points)"
            )
        return (None, None) if row.is_empty else (row.x, row.y)
    values = _values_of(row)
    # OpenCV wraps each pair in a row of its own.
    if len(values) == 1:
        values = _values_of(values[0])
    if len(values) != 2:
        advice = ONE_POINT if isinstance(row, Real) else ""
        raise row_error(ValueError, number, f"is not a pair of numbers: {SHAPE}{advice}")
    return values


def _values_of(row: Any) -> list[Any]:
    if isinstance(row, np.void):
        return [row[name] for name in row.dtype.names or ()]
    # A row of an astropy table would lose its mask and its units as an array.
    if hasattr(row, "as_void"):
        return [_with_unit(row[name], row.table[name]) for name in row.colnames]
    # Each item of a quantity keeps its unit.
    if split_quantity(row)[1]:
        return list(row) if np.ndim(row) else []
    if hasattr(row, "__array__"):
        array = np.asanyarray(row)
        # A frame of one row would have just given its columns a common type.
        is_row = array.shape == (2,) or (array.shape == (1, 2) and isinstance(row, np.ndarray))
        return list(array.flat) if is_row else []
    return list(row) if is_ordered(row) else []


def _with_unit(value: Any, column: Any) -> Any:
    unit = split_quantity(column)[1]
    return value * unit.native if unit and not is_missing(value) and not split_quantity(value)[1] else value


def names_of(row: Any) -> tuple[str, ...]:
    """Of the values in a named tuple, a record or a pandas Series."""
    if isinstance(row, np.void) or hasattr(row, "as_void"):
        return row.dtype.names or ()
    return tuple(
        map(name_of, row.index if hasattr(row, "iloc") and hasattr(row, "ndim") else getattr(row, "_fields", ()))
    )
