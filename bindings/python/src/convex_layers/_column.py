"""A column as it is found in a container: its values, not yet converted, and what the container says of them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ._plane import NAIVE
from ._types import Mask
from ._units import Unit

Values = NDArray[Any] | list[Any]
"""An array may be masked."""

Faults = list[tuple[Mask, str]]
"""Rows that must be refused unless they are omitted, and what to say about them."""


class Column(NamedTuple):
    values: Values
    name: str = ""
    zone: str = NAIVE
    """Of an array of times, which are in UTC if they had a zone."""
    frequency: str = ""
    """If the values are the ordinals of periods."""
    unit: Unit | None = None
    unit_label: str = ""
    """A note of the unit, which may be stale: xarray keeps it through arithmetic."""
    index: Any = None
    """The labels of the rows, as a pandas index."""


class Table(NamedTuple):
    x: Column
    y: Column
    crs: str = ""

    @staticmethod
    def of(x: Values, y: Values, names: Sequence[str] = ("", "")) -> "Table":
        return Table(Column(x, names[0]), Column(y, names[1]))


def name_of(label: object) -> str:
    """Only text is a name: numbers are what a column gets when it has none."""
    return str(label) if isinstance(label, str) else ""


def row_error(kind: type[Exception], row: int, fault: str) -> Exception:
    """It remembers the row, so that the row's group can be named too."""
    error = kind(f"row {row} {fault}")
    vars(error)["_row"] = row
    return error
