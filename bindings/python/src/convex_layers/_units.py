"""Physical units from astropy, Pint and unyt, which are known by their methods and do their own conversions."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from ._plane import NUMBER, QUANTITY, STEP, UNKNOWN, Axis, warn_of_plain_axis
from ._types import Doubles


@dataclass(frozen=True)
class Unit:
    text: str
    library: type
    native: Any = field(compare=False)

    @property
    def metres(self) -> float:
        """Its length, or 0 if it is not one."""
        return _factor(self, "m")

    @property
    def is_ratio(self) -> bool:
        """As a percentage is."""
        return bool(_factor(self, ""))

    def axis(self, name: str, kind: str = QUANTITY) -> Axis:
        return Axis(name, kind, self.text, metres=self.metres)

    def factor_to(self, axis: Axis) -> float:
        """How many of the axis's units make one of these, or 0 if no number does."""
        if axis.kind not in (QUANTITY, STEP):
            return 0.0
        if self.text == axis.unit:
            return 1.0
        # One library may not know another's spelling, or that of a reference system.
        return _factor(self, axis.unit) or (self.metres / axis.metres if axis.metres else 0.0)


def split_quantity(value: Any) -> tuple[Any, Unit | None]:
    """The numbers of a quantity, and its unit. Anything else comes back as it is, with None."""
    if not hasattr(type(value), "to"):
        return value, None
    native = value.unit if hasattr(value, "unit") else getattr(value, "units", None)
    if native is None:
        return value, None
    if hasattr(type(value), "magnitude"):
        # Pint's own `str` follows a setting, which may be LaTeX.
        numbers, text = value.magnitude, format(native, "D")
    else:
        numbers, text = value.value, str(native)
    return numbers, None if text in ("", "dimensionless") else Unit(text, type(native), native)


def convert(doubles: Doubles, unit: Unit, axis: Axis) -> tuple[Doubles, Axis]:
    """``doubles`` in the axis's unit, which is ``unit`` if it had none."""
    if axis.kind in (UNKNOWN, NUMBER):
        if axis.kind == NUMBER and axis.unit != unit.text:
            warn_of_plain_axis(f"the unit {unit.text}")
        return doubles, unit.axis(axis.name)
    factor = unit.factor_to(axis)
    if axis.kind == STEP and factor != 1:
        raise ValueError(f"points are in {unit.text}, but the set's resolution is in {axis.unit}: give both one unit")
    if not factor:
        raise TypeError(f"points have the unit {unit.text} on an axis that holds {axis.unit}: convert them first")
    return scaled(doubles, factor), axis._replace(kind=QUANTITY)


def scaled(values: Any, factor: float) -> Any:
    """0.001 is not exact, so we divide by 1000 instead: 9 m is then the very double that 0.009 km is."""
    with np.errstate(over="ignore", under="ignore"):
        divisor = np.rint(1 / factor)
        return values / divisor if math.isclose(divisor * factor, 1, rel_tol=1e-15) else values * factor


@lru_cache(maxsize=256)
def _factor(unit: Unit, target: str) -> float:
    """0 if the library refuses, or if the conversion is no multiplication, as for temperatures and logarithms."""
    try:
        zero, one, two = map(float, split_quantity((np.arange(3.0) * unit.native).to(target))[0])
    except Exception:  # Their exceptions have no other base in common.
        return 0.0
    return one if zero == 0 and math.isclose(two, 2 * one) else 0.0
