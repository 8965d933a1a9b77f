"""Reads ``by``: the key of each row's group."""

import datetime
import itertools
import unicodedata
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arguments import wrong_type
from ._column import Column, row_error
from ._frames import frame_of, items_at, own_order, read_column
from ._names import is_misaligned
from ._plane import warn
from ._sources import unwrap
from ._values import is_missing

NO_GROUP = -1

_WANTED = "one column, with a key for each row (to group by several, zip them)"


class Grouping(NamedTuple):
    keys: list[Any]
    group_of: NDArray[np.int64]
    """Each row's place in ``keys``, or ``NO_GROUP`` if its key is missing."""
    index: Any = None

    def check_against(self, x: Column) -> None:
        if len(self.group_of) != len(x.values):
            raise ValueError(f"by must have a key for each of the {len(x.values)} rows, but has {len(self.group_of)}")
        if is_misaligned(Column([], index=self.index), x):
            raise ValueError("by has another index than the points: reindex it, or pass its to_numpy() to go by place")


def read_keys(by: Any) -> Grouping:
    column = read_column(by)
    by = unwrap(by)
    is_table = not isinstance(by, np.ndarray) and frame_of(by) is not None
    if column is None or is_table or (isinstance(column.values, np.ndarray) and column.values.ndim != 1):
        raise wrong_type("by", _WANTED, by)

    # Only the first row with each value is looked at closely.
    values = column.values
    first_rows: dict[Hashable, int] = {}
    comparable = _comparable(values)
    try:
        first_of = np.fromiter(map(first_rows.setdefault, comparable, itertools.count()), np.int64, len(values))
    except TypeError:
        row = next(row for row, value in enumerate(comparable) if not _is_hashable(value))
        raise row_error(TypeError, row, f"of by has {comparable[row]!r}, which cannot be a key") from None
    rows = list(first_rows.values())
    found = [plain_key(item) for item in items_at(by, rows) or [values[row] for row in rows]]

    keys = _in_order([key for key in dict.fromkeys(found) if key is not None], own_order(by))
    _check_spelling(keys)
    places = {key: place for place, key in enumerate(keys)}
    group_at = np.empty(len(values), dtype=np.int64)
    group_at[rows] = [places.get(key, NO_GROUP) for key in found]
    return Grouping(keys, group_at[first_of], column.index)


def plain_key(key: Any) -> Any:
    """A key in Python's own types, where they can hold it, so that all containers agree. None if it is missing."""
    if type(key) in (str, int):
        return key
    if hasattr(type(key), "as_py"):
        key = key.as_py()
    if is_missing(key):
        return None
    if isinstance(key, (tuple, np.void)):
        parts = tuple(map(plain_key, key.item() if isinstance(key, np.void) else key))
        return None if any(part is None for part in parts) else parts
    if isinstance(key, (np.datetime64, np.timedelta64)) and isinstance(key.item(), int):
        rounded = key.astype(f"{key.dtype.kind}8[us]")
        return rounded.item() if rounded == key and not isinstance(rounded.item(), int) else key
    if isinstance(key, datetime.datetime) and getattr(key, "nanosecond", None) == 0:
        return key.to_pydatetime()  # type: ignore[attr-defined]
    return key.item() if isinstance(key, np.generic) else key


def _comparable(values: Any) -> list[Any]:
    """Python objects that are equal where the values are, and are quick to make."""
    if isinstance(values, list):
        return [None if value is np.ma.masked else value for value in values]
    return list((values.astype(np.int64) if values.dtype.kind in "mM" else values).tolist())


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _in_order(keys: list[Any], categories: list[Any] | None) -> list[Any]:
    if categories is not None:
        present = set(keys)
        return [key for key in dict.fromkeys(map(plain_key, categories)) if key in present]
    try:
        return sorted(keys)
    except TypeError:
        # Keys that cannot be compared stay in the order in which they first appear.
        return keys


def _check_spelling(keys: list[Any]) -> None:
    """A slip in typing, or a number that is text in some rows, would split a group unseen."""
    if str not in set(map(type, keys)):
        return
    seen: dict[str, Any] = {}
    for key in keys:
        if (other := seen.setdefault(_spelling(key), key)) is not key:
            warn(f"by has the keys {other!r} and {key!r}, which look alike but make two groups: spell them one way")
            return


def _spelling(key: object) -> str:
    """What is left of a key without the differences that are seldom meant. Case counts in codes such as "Aa"."""
    text = " ".join(unicodedata.normalize("NFKC", str(key)).split()).rstrip(".\0")
    return text.casefold() if len(text) > 2 else text
