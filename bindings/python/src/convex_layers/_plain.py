"""A short cut for the commonest input: arrays of numbers, or a list of pairs of Python's floats or small ints.

Checking the types and lengths of many Python objects and then converting them takes longer than peeling them. marshal
does all that in one pass, and like rows come out as like records, which NumPy reads where they lie.
"""

import marshal
from typing import Any

import numpy as np

from ._types import Doubles
from ._values import LAST_SURE

_DOUBLE = np.dtype(np.float64)
# Version 2 of the format has no back references. A list or a tuple is a tag, a 4-byte length and its items.
_VERSION = 2
_HEADER_SIZE = 5
_PAIR_HEADERS: dict[type, bytes] = {tuple: b"(\2\0\0\0", list: b"[\2\0\0\0"}
# A number is a tag and its bytes. An int of more than 32 bits has another tag.
_NUMBERS = {float: (b"g", "<f8"), int: (b"i", "<i4")}
# For the types of a row and its two values: the record, the bytes before x, and the byte before y.
_LAYOUTS = {
    (pair, x, y): (np.dtype([("head", "V6"), ("x", x_type), ("tag", "V1"), ("y", y_type)]), header + x_tag, y_tag)
    for pair, header in _PAIR_HEADERS.items()
    for x, (x_tag, x_type) in _NUMBERS.items()
    for y, (y_tag, y_type) in _NUMBERS.items()
}


def read_plain(points: Any, y: Any) -> Doubles | None:
    """The points in a new C-ordered (n, 2) array, or None if they have to be read a column at a time."""
    if y is None:
        if type(points) in (list, tuple):
            return _like_rows(points)
        return points.astype(_DOUBLE, "C") if _is_plain(points) and points.shape[1:] == (2,) else None
    are_columns = _is_plain(points) and _is_plain(y) and y.ndim == 1 and y.shape == points.shape
    return _side_by_side(points, y) if are_columns else None


def _is_plain(array: Any) -> bool:
    """Whether it is an array whose values are sure to be doubles too."""
    if type(array) is not np.ndarray:
        return False
    if array.dtype is _DOUBLE:
        return True
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "iu" and size == 8:
        return not np.count_nonzero(abs(array.astype(np.float64)) >= LAST_SURE)
    return kind in "biuf" and size <= 8


def _like_rows(rows: Any) -> Doubles | None:
    if not rows or type(rows[0]) not in _PAIR_HEADERS:
        return None
    try:
        x, y = rows[0]
        record, head, tag = _LAYOUTS[type(rows[0]), type(x), type(y)]
        data = marshal.dumps(rows, _VERSION)
        records = np.frombuffer(data, record, -1, _HEADER_SIZE)
    except (KeyError, ValueError):
        return None
    count = len(rows)
    if records["head"].tobytes() != head * count or records["tag"].tobytes() != tag * count:
        return None
    return _side_by_side(records["x"], records["y"])


def _side_by_side(x: Any, y: Any) -> Doubles:
    xy = np.empty((len(x), 2))
    xy[:, 0], xy[:, 1] = x, y
    return xy
