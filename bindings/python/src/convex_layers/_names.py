"""Points are read by place: x first, and row by row. These checks warn where names or labels say otherwise."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ._column import Column
from ._plane import Plane, warn

LONGITUDE_AND_LATITUDE = ("longitude", "latitude")

_ID = "id"
_SYNONYMS = {
    "longitude": re.compile(r"(.*[^a-z])?(lon|long|lng)|.*longitude"),
    "latitude": re.compile(r"(.*[^a-z])?lat|.*latitude"),
    # What people, and the libraries that save a table, call a column that only names the rows.
    _ID: re.compile(r"unnamed: 0|index|level_0|__index_level_0__|row[ _]?(id|nr|number)?|(.*[ ._-]|f|object)?id"),
}
_BY_PLACE = "the first is still read as x and the second as y"


@lru_cache(maxsize=256)
def meaning_of(name: str) -> str:
    """One word for all spellings of a name."""
    name = name.strip().casefold()
    return next((word for word, spellings in _SYNONYMS.items() if spellings.fullmatch(name)), name)


def is_crossed(names: Sequence[str], first_names: Sequence[str]) -> bool:
    """Whether one of two ``names`` belonged to the other axis at first."""
    (x, y), (first_x, first_y) = map(meaning_of, names), map(meaning_of, first_names)
    return bool((x and x == first_y != first_x) or (y and y == first_x != first_y))


def check_names(names: Sequence[str], known: Plane) -> None:
    """Compares the names of later columns with what the first were."""
    if known.crs and known.x.metres and set(map(meaning_of, names)) == set(LONGITUDE_AND_LATITUDE):
        warn(f"the columns {list(names)} are read in the projected crs of the first points: give them their own crs")
    first_names = LONGITUDE_AND_LATITUDE if known.crs and not known.x.metres else known.names
    if is_crossed(names, first_names):
        warn(f"the columns {list(names)} are not in the order {list(first_names)}, and {_BY_PLACE}: reorder them")


def check_row_names(names_of_rows: Iterable[tuple[str, ...]]) -> Sequence[str]:
    """The names of the first row that has any."""
    first, *others = [names for names in dict.fromkeys(names_of_rows) if len(names) == 2] or [("", "")]
    for names in others:
        if is_crossed(names, first):
            warn(f"some rows are in the order {list(first)} and some {list(names)}, and {_BY_PLACE}: reorder them")
    return first


def check_not_id(column: Column, known: Plane) -> None:
    """For a column that was taken from a table. Numbers that count days or trials are ordinary, so its name decides."""
    if meaning_of(column.name) == _ID and column.name not in known.names:
        values = column.values
        if all(type(value) is int for value in values) if isinstance(values, list) else _is_whole(values):
            warn(
                f"the column {column.name!r} looks like row numbers or ids, but is read as a coordinate: pick the "
                "columns that you mean, or pass them apart, as x and y, if it is one"
            )


def _is_whole(values: Any) -> bool:
    return bool(values.dtype.kind in "iu" or (values.dtype.kind == "f" and np.all(np.trunc(values) == values)))


def is_misaligned(one: Column, other: Column) -> bool:
    """Whether two columns of one length have indexes by which pandas would pair their rows differently."""
    first, second = one.index, other.index
    if first is None or second is None or first.nlevels != second.nlevels or first.equals(second):
        return False
    shared = int(first.isin(second).sum())
    if shared == len(first):
        return bool(second.isin(first).all())
    # An index of 0, 1, 2, ... is what a column gets when it has none.
    if shared == 0 or any(np.array_equal(index, np.arange(len(index))) for index in (first, second)):
        return False
    # One series is often set against another some steps later.
    return not (first[-shared:].equals(second[:shared]) or second[-shared:].equals(first[:shared]))
