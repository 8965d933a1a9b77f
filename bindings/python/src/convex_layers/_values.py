"""Turns one column into doubles, by one rule for every container."""

import datetime
import math
import numbers
import re
import reprlib
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

# NumPy would import this at its first use, in the middle of a call, where an interrupt can be lost.
import numpy.ma
from numpy.typing import NDArray

from . import _times as times
from ._column import Column, Faults, row_error
from ._plane import NAIVE, NUMBER, QUANTITY, TIME, UNKNOWN, Axis, warn
from ._types import Doubles
from ._units import Unit, convert, split_quantity

INEXACT = "an integer that a double cannot hold: subtract an offset, use a coarser unit, or convert it to a float"

# Doubles hold every integer up to here.
LAST_SURE = 2.0**53
_PLAIN_TYPES = {float, int, bool, type(None), np.float64, np.float32, np.int64, np.int32}
_TIME_TYPES = (np.datetime64, np.timedelta64)
# NumPy lets a longer one wrap round.
_LONGEST = datetime.timedelta(microseconds=2**63 - 1)

_NUMBER_AS_TEXT = re.compile(r"\s*[-+\N{MINUS SIGN}]?[\d.,][\d.,'\s]*")


class _Form(NamedTuple):
    """What one value in a column of objects is. The default is a plain number."""

    time_type: str = ""
    zone: str = NAIVE
    frequency: str = ""
    unit: Unit | None = None

    @property
    def family(self) -> str:
        """The values of a column must be of one family."""
        if self.unit:
            return "quantities"
        if self.time_type.startswith("timedelta"):
            return "durations"
        return "times" if self.time_type or self.frequency else "plain numbers"


_PLAIN = _Form()


def to_doubles(column: Column, axis: Axis, faults: Faults) -> tuple[Doubles, Axis]:
    """The column in the axis's unit, with NaN for what is missing; and the axis, with what it has learnt."""
    values = column.values
    if not isinstance(values, list) and values.dtype.kind not in "biufmM":
        values = values.tolist()
    if not isinstance(values, list):
        if values.dtype.kind in "mM" or column.frequency:
            return _from_times(values, column, axis, faults)
        doubles = _from_numbers(values, faults)
    elif _PLAIN_TYPES.issuperset(map(type, values)):
        doubles = _from_number_objects(values, faults)
    else:
        scalars = [_scalar(value, row) for row, value in enumerate(values)]
        if any(form is not _PLAIN for _, form in scalars):
            return _from_forms(scalars, axis, faults)
        doubles = _from_number_objects([value for value, _ in scalars], faults)

    if column.unit:
        return convert(doubles, column.unit, axis)
    # A column with no value at all says nothing about its axis.
    if axis.kind == UNKNOWN and len(doubles) and not (math.isnan(doubles[0]) and np.isnan(doubles).all()):
        return doubles, Axis(axis.name, NUMBER, column.unit_label)
    if column.unit_label and axis.kind in (NUMBER, QUANTITY) and axis.unit not in ("", column.unit_label):
        warn(f"points have the unit {column.unit_label!r} on an axis of {axis.unit!r}, and are not converted to it")
    return doubles, axis


def to_double(value: Any) -> float:
    try:
        return math.nan if value is None else float(value)
    except OverflowError:
        return math.inf


def is_inexact(value: object, double: float) -> bool:
    """Whether ``value`` is a whole number, of an exact type, that became a different ``double``."""
    exact: Any = value
    if isinstance(value, numbers.Rational) or (isinstance(value, Decimal) and math.isfinite(double)):
        return bool(int(exact) == exact and int(exact) != double)
    return False


def is_missing(value: object) -> bool:
    if isinstance(value, (float, np.floating, *_TIME_TYPES)):
        return bool(np.isnan(value))
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def _from_numbers(column: NDArray[Any], faults: Faults) -> Doubles:
    if isinstance(column, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(column), np.nan, _from_numbers(np.asarray(column.filled(0)), faults))
    if column.dtype.itemsize > 8:
        with np.errstate(over="ignore", under="ignore"):
            return column.astype(np.float64)
    doubles = column.astype(np.float64, copy=False)
    if column.dtype.kind in "iu" and column.dtype.itemsize == 8 and np.count_nonzero(abs(doubles) >= LAST_SURE):
        too_large = doubles >= float(np.iinfo(column.dtype).max)
        changed = np.where(too_large, 0, doubles).astype(column.dtype) != column
        faults.append((changed, f"has {INEXACT}"))
    return doubles


def _from_times(values: NDArray[Any], column: Column, axis: Axis, faults: Faults) -> tuple[Doubles, Axis]:
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.int64(times.NOT_A_TIME).astype(values.dtype), values.data)
    counts, axis = times.count(values, column, axis, faults)
    return np.where(counts == times.NOT_A_TIME, np.nan, _from_numbers(counts, faults)), axis


def _from_number_objects(values: list[Any], faults: Faults) -> Doubles:
    try:
        doubles = np.fromiter(values, np.float64, len(values))
    except OverflowError:
        doubles = np.array([to_double(value) for value in values])
    large = abs(doubles) >= LAST_SURE
    if np.count_nonzero(large):
        rows = np.flatnonzero(large)
        large[rows] = [is_inexact(values[row], float(doubles[row])) for row in rows]
        faults.append((large, f"has {INEXACT}"))
    return doubles


def _from_forms(scalars: list[tuple[Any, _Form]], axis: Axis, faults: Faults) -> tuple[Doubles, Axis]:
    """Each value has a unit of its own. Those of one form are read together, as a column that lacks the rest."""
    first_rows: dict[_Form, int] = {}
    for row, (value, form) in enumerate(scalars):
        if value is not None:
            first_rows.setdefault(form, row)
    first = next(iter(first_rows), _PLAIN)
    for form, row in first_rows.items():
        if form.family != first.family:
            fault = f"has {scalars[row][0]!r} in a column of {first.family}: give the whole column one type"
            raise row_error(TypeError, row, fault)
    # The axis takes the finest unit among times, and otherwise that of the first value.
    if first.time_type and axis.kind in (UNKNOWN, NUMBER):
        finest = np.result_type(*(form.time_type for form in first_rows if form.time_type)).name
        axis = times.settle(axis, Axis(axis.name, TIME, finest, first.zone))

    doubles = np.full(len(scalars), np.nan)
    for form in first_rows:
        missing = times.NOT_A_TIME if form.frequency else None
        part = [value if own == form and value is not None else missing for value, own in scalars]
        values = part if form.unit else np.array(part, form.time_type or np.int64)
        column = Column(values, zone=form.zone, frequency=form.frequency, unit=form.unit)
        converted, axis = to_doubles(column, axis, faults)
        doubles = np.fmax(doubles, converted)
    return doubles, axis


def _scalar(value: Any, row: int) -> tuple[Any, _Form]:
    """``value`` as a real number or a NumPy time, or None if it is missing; and its form."""
    if type(value) in _PLAIN_TYPES:
        return None if is_missing(value) else value, _PLAIN
    value, unit = split_quantity(value.as_py() if hasattr(type(value), "as_py") else value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = None if getattr(value, "mask", False) else np.asarray(value)[()]
    if is_missing(value):
        return None, _PLAIN
    if isinstance(value, _TIME_TYPES):
        return value, _Form(value.dtype.name)
    if isinstance(value, (numbers.Real, Decimal, np.bool_)):
        return value, _Form(unit=unit) if unit else _PLAIN
    if type(value) is datetime.timedelta and abs(value) > _LONGEST:
        raise row_error(ValueError, row, "has a duration too long to count in microseconds: convert it to a number")
    if isinstance(value, (datetime.date, datetime.time, datetime.timedelta)):
        time = times.numpy_time(value)
        return time, _Form(time.dtype.name, times.zone_of_value(value))
    if type(value).__name__ == "Period":
        return value.ordinal, _Form(frequency=times.frequency_of(value))
    shown = reprlib.repr(value.item() if isinstance(value, np.generic) else value)
    advice = "convert its column"
    if isinstance(value, str) and _NUMBER_AS_TEXT.fullmatch(value):
        advice += ", which is text. A decimal comma, a thousands separator or a word in any row makes a file read so"
    raise row_error(TypeError, row, f"has {shown}, which is not a real number or a time: {advice}")
