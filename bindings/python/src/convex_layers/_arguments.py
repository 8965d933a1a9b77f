"""Checks the arguments that are not points, so that a wrong one is refused by name."""

import operator
import reprlib
from collections import UserString
from collections.abc import Sequence
from ctypes import c_double
from typing import Any

import numpy as np

from ._units import split_quantity
from ._values import INEXACT, is_inexact, to_double

TRIM_RULES = ("at_least", "at_most")


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {reprlib.repr(value)}")


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    """The place of ``value`` among ``choices``, which is its code in C."""
    if not isinstance(value, (str, UserString)) or value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {reprlib.repr(value)}")
    return choices.index(value)


def integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_type(name, "an integer", value) from None


def natural(name: str, value: object) -> int:
    number = integer(name, value)
    if number < 0:
        raise ValueError(f"{name} must not be negative")
    return number


def real(name: str, value: Any) -> float:
    if type(value) is float:
        return value
    # astropy and Pint refuse to make a float of a length, but unyt drops its unit.
    if (unit := split_quantity(value)[1]) and not unit.is_ratio:
        raise wrong_type(name, "a real number, in the units of the points", value)
    if isinstance(value, c_double):
        value = value.value
    elif isinstance(value, np.ndarray) and value.size == 1:
        value = value.reshape(())[()]
    is_number = hasattr(value, "__float__") or hasattr(value, "__index__")
    is_numpy = isinstance(value, (np.ndarray, np.generic))
    if not is_number or (is_numpy and (value.ndim or value.dtype.kind not in "biuf")):
        raise wrong_type(name, "a real number", value)
    try:
        double = to_double(value)
    except (TypeError, ValueError):
        raise wrong_type(name, "a real number", value) from None
    if is_inexact(value, double):
        raise ValueError(f"{name} is {INEXACT}")
    return double


def share_of_all(value: object) -> float:
    share = real("share", value)
    if not 0 <= share <= 1:
        raise ValueError(f"share must be in [0, 1], not {share}")
    return share
