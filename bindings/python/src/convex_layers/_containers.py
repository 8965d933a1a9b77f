"""Finds the two columns in whatever holds the points. Each keeps its own type: a common one could round integers."""

from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import wrong_type
from ._column import Column, Table, name_of, row_error
from ._frames import Frame, frame_of, read_column
from ._names import check_not_id, is_misaligned
from ._plane import Plane, warn
from ._rows import ONE_POINT, SHAPE, is_geometry, listed, split_rows
from ._sources import unwrap
from ._values import is_missing

_MAX_NAMES_SHOWN = 20


def table_of(points: Any, y: object, known: Plane) -> Table:
    """``known`` has the names of the columns that were read at first."""
    if y is not None:
        return _two_columns(points, y)
    if isinstance(points, Frame):
        return _from_frame(points, known)
    if isinstance(points, (list, tuple)):
        records = _records(points)
        return split_rows(points) if records is None else _from_frame(records, known)
    if is_geometry(points):
        return split_rows(list(getattr(points, "geoms", [points])))
    if _has_geometry(points):
        return _from_geo_frame(points, known)
    if isinstance(points, Mapping) and points and all(map(is_geometry, points.values())):
        return split_rows(list(points.values()))

    points = unwrap(points)
    if (frame := frame_of(points)) is not None:
        return _from_frame(frame, known)
    rows = Column(list(points)) if isinstance(points, (set, frozenset)) else read_column(points)
    if rows is None:
        raise ValueError(f"{SHAPE}, but they are of type {type(points).__name__}")
    table = table_of(rows.values, None, known) if isinstance(rows.values, list) else _split_array(rows.values, known)
    if rows.unit or rows.unit_label or rows.index is not None:
        whole = {"unit": rows.unit, "unit_label": rows.unit_label, "index": rows.index}
        table = Table(table.x._replace(**whole), table.y._replace(**whole))
    return Table(table.x, table.y, _crs_of(points))


def take_keys(points: Any, y: object, name: str) -> tuple[Any, Any]:
    """The points without their column ``name``, and that column."""
    points = unwrap(points)
    if isinstance(points, Iterator):
        points = listed(points)
    frame = _records(points) if isinstance(points, (list, tuple)) else frame_of(points)
    if frame is None or y is not None:
        raise wrong_type("by", "a key for each row, unless the points are in a table that has such a column", name)
    if frame.names.count(name) != 1:
        raise ValueError(f"by must name one of the columns {_shown(frame.names)}, not {name!r}")
    others = [place for place, other in enumerate(frame.names) if other != name]
    rest = Frame(
        [frame.names[place] for place in others], lambda place: frame.column_at(others[place]), frame.may_be_lazy
    )
    return points if _has_geometry(points) else rest, frame.column_at(frame.names.index(name))


def has_both_columns(points: Any) -> bool:
    """Whether ``points`` is plainly more than the column of x. It is not read."""
    if isinstance(points, (list, tuple)) or (isinstance(points, np.ndarray) and points.ndim == 1):
        return len(points) > 0 and (isinstance(points[0], (list, tuple, Mapping, np.void)) or is_geometry(points[0]))
    is_table = isinstance(points, (Mapping, Set)) or any(hasattr(points, name) for name in ("columns", "geom_type"))
    return is_table or len(getattr(points, "shape", ())) > 1


def _two_columns(x_values: object, y_values: object, labels: Sequence[object] = ()) -> Table:
    """``labels`` are those that a table gave them."""
    x, y = _column("x", x_values, labels[:1]), _column("y", y_values, labels[1:])
    for axis, values, label in (("x", x.values, labels[:1]), ("y", y.values, labels[1:])):
        if not isinstance(values, list) and values.ndim != 1:
            raise ValueError(f"{_called(axis, label)} must be one column, of shape (n,), not {values.shape}")
    if len(x.values) != len(y.values):
        raise ValueError(f"x and y must have the same length, not {len(x.values)} and {len(y.values)}")
    if is_misaligned(x, y):
        warn(
            "x and y have different indexes, but are paired by place: put them in one frame to pair them by index, or "
            "pass their to_numpy()"
        )
    return Table(x, y)


def _column(axis: str, values: object, label: Sequence[object]) -> Column:
    column = read_column(values, name_of(label[0]) if label else None)
    if column is None:
        raise wrong_type(_called(axis, label), "a column of numbers (options go by keyword)", values)
    return column


def _called(axis: str, label: Sequence[object]) -> str:
    return f"{axis}, {label[0]!r}," if label else axis


def _from_frame(frame: Frame, known: Plane) -> Table:
    places = (0, 1) if len(frame.names) == 2 else _places_of(known, frame.names)
    if places is None:
        advice = "pick two" if len(frame.names) > 2 else "give two"
        shown = _shown(frame.names)
        raise ValueError(f"points must have shape (n, 2), but their columns are {shown}: {advice}, for x and y")
    table = _two_columns(frame.column_at(places[0]), frame.column_at(places[1]), [frame.names[at] for at in places])
    if frame.may_be_lazy and _differs(table.x, read_column(frame.column_at(places[0]))):
        raise ValueError("points are in a lazy frame that gives other rows each time it is read: load it first")
    check_not_id(table.x, known)
    check_not_id(table.y, known)
    return table


def _differs(column: Column, again: Column | None) -> bool:
    """An iterator has nothing to give the second time. As text, values of any type compare, and so does NaN."""
    if again is None or not len(again.values):
        return False
    first, second = (np.asarray(values) for values in (column.values, again.values))
    return str(first.tolist()) != str(second.tolist()) if first.dtype == object else first.tobytes() != second.tobytes()


def _places_of(known: Plane, names: Sequence[object]) -> tuple[int, int] | None:
    """Where the columns that were read at first are among ``names``, if each is there once."""
    x, y = known.names
    names = list(map(name_of, names))
    return (names.index(x), names.index(y)) if x and y and x != y and names.count(x) == names.count(y) == 1 else None


def _records(rows: Sequence[Any]) -> Frame | None:
    """Rows that are mappings, read by name. None for other rows."""
    if not rows or type(rows[0]) in (tuple, list):
        return None
    first = next((row for row in rows if not is_missing(row)), None)
    if not isinstance(first, Mapping):
        return None
    names = list(first)
    for number, row in enumerate(rows):
        if not is_missing(row) and not (isinstance(row, Mapping) and row.keys() == first.keys()):
            raise row_error(ValueError, number, f"does not have the first row's keys, {_shown(names)}")
    return Frame(names, lambda place: [row[names[place]] if isinstance(row, Mapping) else None for row in rows])


def _has_geometry(points: object) -> bool:
    return hasattr(type(points), "set_geometry") and hasattr(points, "geometry")


def _from_geo_frame(points: Any, known: Plane) -> Table:
    """Its other columns describe its points, even if they are the ones that were read at first."""
    table = table_of(points.geometry, None, known)
    if known.crs or _places_of(known, list(points.columns)) is None:
        return table
    x, y = (points[name].to_numpy(na_value=np.nan) for name in known.names)
    if np.array_equal(x, table.x.values) and np.array_equal(y, table.y.values):
        return table._replace(crs="")
    warn(f"the geometry of these points is read, and not their columns {list(known.names)}: select those to use them")
    return table


def _crs_of(points: Any) -> str:
    if type(getattr(points, "dtype", None)).__name__ != "GeometryDtype":
        return ""
    return str(getattr(getattr(points, "array", points).crs, "srs", ""))


def _split_array(array: NDArray[Any], known: Plane) -> Table:
    if (frame := frame_of(array)) is not None:
        return _from_frame(frame, known)
    if array.ndim == 1 and (array.dtype == object or len(array) == 0):
        return table_of(array.tolist(), None, known)
    # The second is the shape of OpenCV's contours.
    if array.shape[1:] not in ((2,), (1, 2)):
        raise ValueError(f"{SHAPE}, but they have shape {array.shape}{ONE_POINT if array.shape == (2,) else ''}")
    plain: NDArray[Any] = np.asarray(array).reshape(-1, 2)
    if isinstance(array, np.ma.MaskedArray):
        plain = np.ma.MaskedArray(plain, np.ma.getmaskarray(array).reshape(-1, 2))
    return Table.of(plain[:, 0], plain[:, 1])


def _shown(names: Sequence[object]) -> str:
    return f"[{', '.join(map(repr, names[:_MAX_NAMES_SHOWN]))}{', ...' if len(names) > _MAX_NAMES_SHOWN else ''}]"
