"""Counts times, durations and periods in the unit of their axis."""

import datetime
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._column import Column, Faults
from ._host import module
from ._plane import NAIVE, NUMBER, PERIOD, TIME, UNKNOWN, UTC, ZONED, Axis, warn, warn_of_plain_axis

Counts = NDArray[np.int64]

NOT_A_TIME = np.iinfo(np.int64).min
"""The count of a missing time, in NumPy and pandas alike."""

_UTC_NAMES = {"utc", "etc/utc", "tzutc()", "z", "+00:00"}
# pandas 2.2 renamed these. Its earlier releases read the new names too, and its later ones only those.
_NEW_FREQUENCIES = {"A": "Y", "H": "h", "T": "min", "S": "s", "L": "ms", "U": "us", "N": "ns"}


def zone_of(zone: object) -> str:
    if zone is None:
        return NAIVE
    return UTC if str(zone).lower() in _UTC_NAMES else ZONED


def zone_of_value(value: object) -> str:
    """A time of day has no date, so it stays on its own clock, and then it matters which zone that is."""
    if isinstance(value, datetime.time) and value.tzinfo is not None:
        return value.strftime("%z") or str(value.tzinfo)
    return zone_of(getattr(value, "tzinfo", None))


def frequency_of(periods: Any) -> str:
    """What the ordinals of a period, or of an array of them, count. Those of "2M" count months, as those of "M" do."""
    unit, dash, anchor = re.sub(r"^\d+", "", periods.freqstr).partition("-")
    return _NEW_FREQUENCIES.get(unit, unit) + dash + anchor


def numpy_time(value: datetime.date | datetime.time | datetime.timedelta) -> Any:
    if hasattr(value, "to_numpy"):
        # The subclasses in pandas have units of their own.
        return value.to_numpy()
    if isinstance(value, datetime.timedelta):
        return np.timedelta64(value)
    if isinstance(value, datetime.time):
        return np.timedelta64(((value.hour * 60 + value.minute) * 60 + value.second) * 10**6 + value.microsecond, "us")
    if isinstance(value, datetime.datetime) and (offset := value.utcoffset()) is not None:
        return np.datetime64(value.replace(tzinfo=None)) - np.timedelta64(offset)
    return np.datetime64(value)


def count(values: NDArray[Any], column: Column, axis: Axis, faults: Faults) -> tuple[Counts, Axis]:
    """``values``, which are the times or ordinals of ``column``, in the axis's unit, or in their own if it had none."""
    # A bare NaT has no unit, and must not choose one for its axis.
    if not column.frequency and np.datetime_data(values.dtype)[0] == "generic":
        return values.astype(np.int64), axis
    own = Axis(axis.name, PERIOD if column.frequency else TIME, column.frequency or values.dtype.name, column.zone)
    axis = settle(axis, own)
    if (own.kind, own.unit) == (axis.kind, axis.unit):
        return values.astype(np.int64), axis
    if _family(own) != _family(axis):
        raise TypeError(f"points have {_type_of(own)} on an axis that holds {_type_of(axis)}")

    times = _starts(values, own.unit) if own.kind == PERIOD else values
    if axis.kind == PERIOD:
        counts: Counts = module("pandas").DatetimeIndex(times).to_period(axis.unit).asi8
        restored = _starts(counts, axis.unit)
    else:
        restored = _cast(times, axis.unit)
        counts = restored.astype(np.int64)
    changed = (_cast(restored, times.dtype.name) != times) & ~np.isnat(times)
    faults.append((changed, f"has a time that this axis's type, {_type_of(axis)}, cannot hold: round it"))
    return counts, axis


def settle(axis: Axis, own: Axis) -> Axis:
    """The axis once it has met times that, by themselves, would make the axis ``own``."""
    if axis.kind == NUMBER:
        warn_of_plain_axis(f"times, counted as {_type_of(own)}")
    if axis.kind in (UNKNOWN, NUMBER):
        return own
    if {axis.zone, own.zone} == {NAIVE, ZONED}:
        warn("some times have a time zone and others are naive, so those are taken as UTC: give them all a zone")
    elif axis.zone not in ("", own.zone) and _family(axis) == _family(own) == "timedelta64":
        warn("these times of day are in different time zones, but each is read on its own clock: give them all one")
    return axis


def _family(axis: Axis) -> str:
    """Times of one family can be converted to each other."""
    return {TIME: axis.unit.partition("[")[0], PERIOD: "datetime64"}.get(axis.kind, axis.kind)


def _type_of(axis: Axis) -> str:
    return f"period[{axis.unit}]" if axis.kind == PERIOD else axis.unit


def _starts(ordinals: Counts, frequency: str) -> NDArray[Any]:
    pandas = module("pandas")
    return np.asarray(pandas.arrays.PeriodArray(ordinals, dtype=pandas.PeriodDtype(frequency)).to_timestamp())


def _cast(times: NDArray[Any], unit: str) -> NDArray[Any]:
    """A time that overflows comes out wrong, but in its own row: NumPy 2.5 raises for the whole array instead."""
    try:
        return times.astype(unit)
    except OverflowError:
        if len(times) == 1:
            return np.array(["NaT"], unit)
        return np.concatenate([_cast(half, unit) for half in np.array_split(times, 2)])
