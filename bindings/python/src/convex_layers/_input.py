"""Turns what callers pass as points into doubles, or says which row is at fault.

The stages are: evaluate what is lazy (``_sources``), find the two columns (``_containers``), convert each to the unit
of its axis (``_values``), and the pair to the reference system (``_maps``). The first points that a result is given
decide those axes, which it keeps as its ``Plane``.
"""

from typing import Any

import numpy as np

from ._arguments import choice
from ._column import Faults, Table, row_error
from ._containers import table_of, take_keys
from ._keys import NO_GROUP, Grouping, read_keys
from ._maps import place
from ._names import check_names
from ._options import Options
from ._plain import read_plain
from ._plane import BLANK, PLAIN, Plane
from ._points import Points, either, has_nan, snap
from ._sources import load
from ._types import Doubles, Steps
from ._values import to_doubles

_POLICIES = ("raise", "omit")
_OR_OMIT = "drop it, or pass nan_policy='omit' to skip missing values"
_NOT_FINITE = f"is missing, masked, NaN or infinite: {_OR_OMIT}"
_INFINITE = "is infinite, which does not count as missing: drop it, or make it NaN"


def read_points(points: object, y: object, nan_policy: object, options: Options, known: Plane) -> Points:
    """Later points, in the terms of ``known``. Those that are used are finite, and the steps do not overflow them."""
    omit = choice("nan_policy", nan_policy, _POLICIES)
    faults: Faults = []
    xy, plane = _read(points, y, known, faults)
    return _checked(xy, plane, omit, options.steps, faults)


def read_first(points: object, y: object, nan_policy: object, options: Options) -> tuple[Points, Options]:
    """The first points, and the options with their resolution in those points' units."""
    omit = choice("nan_policy", nan_policy, _POLICIES)
    faults: Faults = []
    xy, plane = _read(points, y, BLANK, faults)
    options = options.on(plane)
    return _checked(xy, plane, omit, options.steps, faults), options


def read_groups(
    points: Any, y: object, by: Any, nan_policy: object, options: Options
) -> tuple[Points, Options, Grouping]:
    """As ``read_first``, with each row's group. A row that has no key is missing."""
    omit = choice("nan_policy", nan_policy, _POLICIES)
    if isinstance(points, (set, frozenset)):
        raise TypeError("a set of points has no order, so by cannot give their keys: pass a list")
    points, y, by = load(points, y, by)
    if isinstance(by, str):
        points, by = take_keys(points, y, by)
    grouping = read_keys(by)
    try:
        table = table_of(points, y, BLANK)
        grouping.check_against(table.x)
        keyless = grouping.group_of == NO_GROUP
        faults: Faults = [(keyless, f"has a missing key in by: {_OR_OMIT}")]
        xy, plane = _convert(table, BLANK, faults)
        xy[keyless] = np.nan
        options = options.on(plane)
        return _checked(xy, plane, omit, options.steps, faults), options, grouping
    except (TypeError, ValueError) as error:
        row = vars(error).get("_row", len(grouping.group_of))
        if row < len(grouping.group_of) and (group := grouping.group_of[row]) != NO_GROUP:
            error.args = (f"in group {grouping.keys[group]!r}, {error}",)
        raise


def _read(points: object, y: object, known: Plane, faults: Faults) -> tuple[Doubles, Plane]:
    xy = read_plain(points, y)
    if xy is not None:
        return xy, PLAIN if known == BLANK and len(xy) else known
    points, y, _ = load(points, y, None)
    return _convert(table_of(points, y, known), known, faults)


def _convert(table: Table, known: Plane, faults: Faults) -> tuple[Doubles, Plane]:
    x_axis, y_axis, crs = known
    if table.x.name or table.y.name:
        if crs or x_axis.name or y_axis.name:
            check_names((table.x.name, table.y.name), known)
        else:
            x_axis, y_axis = x_axis.named(table.x.name), y_axis.named(table.y.name)
    xy = np.empty((len(table.x.values), 2))
    xy[:, 0], x_axis = to_doubles(table.x, x_axis, faults)
    xy[:, 1], y_axis = to_doubles(table.y, y_axis, faults)
    return xy, place(xy, table.crs, known, faults) if table.crs else Plane(x_axis, y_axis, crs)


def _checked(xy: Doubles, plane: Plane, omit: int, steps: Steps, faults: Faults) -> Points:
    if np.count_nonzero(np.isfinite(xy)) < xy.size:
        faults.append((either(~np.isfinite(xy)), _INFINITE if omit else _NOT_FINITE))
    if any(steps):
        faults.append((either(~np.isfinite(snap(xy, steps))), "overflows when divided by the resolution"))
    if not faults:
        return Points(xy, xy, None, plane)

    # The first row at fault is named, so that the container and the order of the columns make no difference.
    counted = ~has_nan(xy) if omit else True
    found = [(int(bad.argmax()), fault) for rows, fault in faults if (bad := rows & counted).any()]
    if found:
        raise row_error(ValueError, *min(found, key=lambda pair: pair[0]))
    return Points.omitting(xy, plane)
