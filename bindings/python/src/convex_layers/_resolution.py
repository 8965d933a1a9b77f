"""Reads a resolution, whose steps may have units and names as the points do."""

import datetime
import math
import sys
from typing import Any, NamedTuple

import numpy as np

from ._arguments import wrong_type
from ._column import name_of
from ._names import is_crossed
from ._plane import NUMBER, STEP, TIME, UNKNOWN, Axis, Plane, warn
from ._rows import names_of
from ._times import numpy_time
from ._types import Steps
from ._units import Unit, scaled, split_quantity

_WANTED = "a number or a pair of numbers"
_PAIR = "a pair, in which 0 leaves an axis alone"


class Step(NamedTuple):
    size: float
    name: str = ""
    unit: Unit | None = None
    duration: Any = None
    """A NumPy duration, if that is what was given."""


Given = tuple[Step, Step]


def read_resolution(resolution: Any) -> tuple[Steps, Given | None]:
    """Its numbers; and all that was given, unless those are sure to be the steps whatever the points."""
    pair = resolution if type(resolution) in (tuple, list) else (resolution, resolution)
    if len(pair) == 2 and all(type(size) in (float, int) and 0 <= size <= sys.float_info.max for size in pair):
        return (float(pair[0]), float(pair[1])), None

    numbers, unit = split_quantity(resolution)
    if isinstance(numbers, (list, tuple)):
        values = list(numbers)
    else:
        # As objects, some durations would become plain numbers.
        is_time = getattr(getattr(numbers, "dtype", None), "kind", "") in ("m", "M")
        array = np.array(numbers, dtype=None if is_time else object)
        values = list(array) if array.ndim else [array[()]] * 2
    if len(values) != 2 or any(np.ndim(split_quantity(value)[0]) for value in values):
        raise ValueError(f"resolution must be {_WANTED}")
    names = names_of(resolution) or ("", "")
    x, y = (_step(value, name_of(name), unit, resolution) for value, name in zip(values, names, strict=True))
    return (x.size, y.size), (x, y)


def steps_on(plane: Plane, given: Given) -> Steps:
    """The steps in the units of the axes."""
    names = [step.name for step in given]
    if is_crossed(names, plane.names):
        warn(f"resolution is in the order {names}, not {list(plane.names)}, but is read by place: reorder it")
    steps = _size_on(plane.x, given[0]), _size_on(plane.y, given[1])
    if any(step.size and not 0 < size < math.inf for step, size in zip(given, steps, strict=True)):
        raise ValueError("resolution is out of range in the unit of the points")
    return steps


def plane_of(given: Given) -> Plane:
    """What a changing set, which gets its resolution before its points, then knows of its axes."""
    if any(step.duration is not None for step in given):
        raise TypeError(
            "resolution cannot be a duration in a Dynamic: give a number of the unit that the times will have"
        )
    x, y = (step.unit.axis(step.name, STEP) if step.unit and step.size else Axis(step.name) for step in given)
    return Plane(x, y)


def _step(value: Any, name: str, unit: Unit | None, resolution: object) -> Step:
    value, own_unit = split_quantity(value)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        duration = numpy_time(value) if isinstance(value, datetime.timedelta) else value
        # One that has no unit is only a number.
        has_unit = np.datetime_data(duration.dtype)[0] != "generic"
        step = Step(float(duration.astype(np.int64)), name, duration=duration if has_unit else None)
    elif np.asarray(value).dtype.kind in "cmM":
        raise wrong_type("resolution", _WANTED, resolution)
    else:
        try:
            step = Step(float(value), name, own_unit or unit)
        except (TypeError, ValueError, OverflowError):
            raise wrong_type("resolution", _WANTED, resolution) from None
    if not 0 <= step.size < math.inf:
        raise ValueError("resolution must be finite and not negative")
    return step


def _size_on(axis: Axis, step: Step) -> float:
    if not step.size or axis.kind == UNKNOWN:
        return step.size
    if step.duration is not None:
        return _duration_on(axis, step.duration)
    if step.unit is None:
        return step.size
    if axis.kind == NUMBER:
        if axis.unit != step.unit.text:
            warn(f"resolution has the unit {step.unit.text}, but the points have none, so only its number is used")
        return step.size
    if factor := step.unit.factor_to(axis):
        return float(scaled(step.size, factor))
    raise TypeError(
        f"resolution has the unit {step.unit.text} on an axis that holds {axis.unit}: convert it, or give {_PAIR}"
    )


def _duration_on(axis: Axis, duration: Any) -> float:
    if axis.kind != TIME:
        raise TypeError(
            f"resolution is a duration on an axis that does not hold NumPy's times: give a number, or {_PAIR}"
        )
    unit, count = np.datetime_data(np.dtype(axis.unit))
    try:
        return float(duration / np.array(count, f"m8[{unit}]"))
    except (TypeError, OverflowError):
        raise TypeError(
            f"resolution, {duration}, is no fixed number of the axis's {axis.unit}: give a number"
        ) from None
