"""Reference systems, and areas in stated units. Only points that have a reference system bring pyproj in."""

import math
from functools import lru_cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from ._arguments import choice
from ._column import Faults
from ._host import module
from ._names import LONGITUDE_AND_LATITUDE, meaning_of
from ._plane import NUMBER, QUANTITY, STEP, UNKNOWN, Plane, warn, warn_of_plain_axis
from ._points import Points, either
from ._types import Doubles
from ._units import scaled

_SQUARE_METRES = {"m2": 1.0, "km2": 1e6, "ha": 1e4, "acre": 4046.8564224, "ft2": 0.09290304, "mi2": 2589988.110336}
_SHORT_NAMES = {"metre": "m", "degree": "deg"}
_DEGREES = ("deg", "degree", "degrees_east", "degrees_north")
_SQUARE_DEGREES = "square degrees"
# A local projection, such as a UTM zone, stays well within this. Web Mercator passes it 13 degrees from the equator.
_MAX_DISTORTION = 1.05
_SAMPLE_SIZE = 1000
_PROJECT = "project the points first, as GeoPandas does with points.to_crs(points.estimate_utm_crs())"


@lru_cache(maxsize=32)
def crs_object(crs: str) -> Any:
    return module("pyproj").CRS(crs)


def place(xy: Doubles, crs: str, known: Plane, faults: Faults) -> Plane:
    """Moves ``xy`` from ``crs`` to the system of ``known``, and returns that plane, which gains ``crs`` if need be."""
    if known.crs:
        if crs != known.crs and (transformer := _transformer(crs, known.crs)):
            was_finite = ~either(~np.isfinite(xy))
            moved = np.column_stack(transformer.transform(xy[:, 0].copy(), xy[:, 1].copy()))
            xy[was_finite] = moved[was_finite]
            faults.append((was_finite & either(~np.isfinite(xy)), "has no place in the crs of the first points"))
        return known

    unit, metres = _unit_of(crs)
    for axis in (known.x, known.y):
        is_same = axis.kind in (QUANTITY, STEP) and (axis.metres == metres if metres else axis.unit in _DEGREES)
        if axis.kind not in (UNKNOWN, NUMBER) and not is_same:
            holder = "the set's resolution is" if axis.kind == STEP else "the first points were"
            raise ValueError(f"the unit of the points' crs is {unit}, but {holder} in {axis.unit}: give both one unit")
    if NUMBER in (known.x.kind, known.y.kind):
        warn_of_plain_axis("a reference system (crs)")
    x, y = (axis._replace(kind=QUANTITY, unit=unit, metres=metres) for axis in (known.x, known.y))
    return Plane(x, y, crs)


def is_in_degrees(points: Points) -> bool:
    """By their units, or if they have none, by their names and their range."""
    plane = points.plane
    if plane.x.unit or plane.y.unit:
        return plane.x.unit in _DEGREES and plane.y.unit in _DEGREES
    return set(map(meaning_of, plane.names)) == set(LONGITUDE_AND_LATITUDE) and bool(
        (abs(_middle(points)) <= 360).all()
    )


def area_unit(points: Points) -> str:
    """What to print after an area, if anything is known."""
    x, y, _ = points.plane
    if is_in_degrees(points):
        return _SQUARE_DEGREES
    if x.kind == y.kind == QUANTITY:
        return f"square {x.unit}" if x.unit == y.unit else f"{x.unit} * {y.unit}"
    return ""


def areas_in(units: object, areas: Any, points: Points) -> Any:
    """``areas``, of hulls among ``points``, in ``units``."""
    x, y, crs = points.plane
    square_metres = list(_SQUARE_METRES.values())[choice("units", units, list(_SQUARE_METRES))]
    if is_in_degrees(points):
        raise ValueError(f"areas in {_SQUARE_DEGREES} cannot be had in {units}: {_PROJECT}")
    if not (x.metres and y.metres):
        raise ValueError(
            f"areas cannot be had in {units}, since the points' units are not known to be lengths: pass GeoPandas "
            "points that have a projected crs, or quantities"
        )
    # After a pickle, pyproj may be absent.
    if crs and len(points.used) and find_spec("pyproj"):
        scale = _areal_scale(crs, *_middle(points))
        if 0 < scale < math.inf and max(scale, 1 / scale) > _MAX_DISTORTION:
            warn(f"this crs shows areas there at {scale:.2f} times their size on the ground: {_PROJECT}")
    return scaled(areas, x.metres * y.metres / square_metres)


def _middle(points: Points) -> Doubles:
    """Roughly where they lie, whatever a few strays do."""
    sample = np.sort(points.used[:: len(points.used) // _SAMPLE_SIZE + 1], axis=0)
    return sample[len(sample) // 2] if len(sample) else np.zeros(2)


@lru_cache(maxsize=32)
def _unit_of(crs: str) -> tuple[str, float]:
    """Its name, and its length if it is one."""
    system = crs_object(crs)
    axis = system.axis_info[0]
    return _SHORT_NAMES.get(
        axis.unit_name.lower(), axis.unit_name
    ), 0.0 if system.is_geographic else axis.unit_conversion_factor


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> Any:
    """None if they are one system. GeoPandas always puts east first, whatever the system's own order."""
    if crs_object(source).equals(crs_object(target), ignore_axis_order=True):
        return None
    pyproj = module("pyproj")
    try:
        return pyproj.Transformer.from_crs(crs_object(source), crs_object(target), always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise ValueError("the points' crs cannot be converted to that of the first points: give both one") from error


@lru_cache(maxsize=32)
def _projection(crs: str) -> Any:
    return module("pyproj").Proj(crs_object(crs))


def _areal_scale(crs: str, x: float, y: float) -> float:
    """NaN if the system cannot say, as a local grid cannot."""
    try:
        projection = _projection(crs)
        return float(projection.get_factors(*projection(x, y, inverse=True)).areal_scale)
    except module("pyproj").exceptions.ProjError:
        return math.nan
