"""The parts that pickles are made of: how each is saved, and how it is loaded and checked."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._options import Options
from ._plane import TIME, UNKNOWN, Axis, Plane
from ._points import Points, has_nan, on_grid, read_only
from ._stored import State, expect
from ._types import Doubles, Indices, Mask

# Where a state has the two axes' values of each field of ``Axis``.
_AXIS_KEYS = ("names", "kinds", "units", "zones", "metres")
# Far more than the rounding error of a turn or an area.
SLACK = 1e-9


def pack(array: NDArray[Any]) -> bytes:
    """Little-endian, whatever the machine."""
    return array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()


def unpack(data: bytes, dtype: type[np.generic]) -> NDArray[Any]:
    return read_only(np.frombuffer(data, np.dtype(dtype).newbyteorder("<")).astype(dtype))


def unpack_mask(data: bytes) -> Mask:
    expect(not data.translate(None, b"\0\1"), "its mask has values other than true and false")
    return unpack(data, np.bool_)


def unpack_rows(data: bytes, points: Points) -> Indices:
    """Rows of ``points``, of which none is omitted and none comes twice."""
    rows = unpack(data, np.uint32)
    expect((rows < len(points.all)).all(), "it lists a row that it does not have")
    is_listed = np.zeros(len(points.all), dtype=bool)
    is_listed[rows] = True
    expect(np.count_nonzero(is_listed) == len(rows), "it lists a row twice")
    expect(points.rows is None or not has_nan(points.all[rows]).any(), "it lists a row that is omitted")
    return rows


def save_input(points: Points, options: Options) -> State:
    """The points, and those options that change an answer."""
    plane = points.plane
    return {
        "points": pack(points.all),
        **dict(zip(_AXIS_KEYS, zip(plane.x, plane.y, strict=True), strict=True)),
        "crs": plane.crs,
        "collinear": options.collinear,
        "duplicates": options.duplicates,
        "resolution": options.steps,
        "max_layers": options.max_layers,
    }


def load_input(state: State) -> tuple[Points, Options]:
    x_step, y_step = state["resolution"]
    options = Options(state["collinear"], state["duplicates"], (x_step, y_step), state["max_layers"])
    counts = options.collinear, options.duplicates, options.max_layers
    are_counts = all(type(count) is int and count >= 0 for count in counts) and max(counts[:2]) <= 1
    expect(are_counts and all(0 <= step < math.inf for step in options.steps), "it has options that do not exist")
    points = Points.omitting(unpack(state["points"], np.float64).reshape(-1, 2), _load_plane(state))
    expect(np.isfinite(on_grid(points.used, options.steps)).all(), "it has a point that is not finite")
    return points, options


def has_checksum(state: State) -> bool:
    """Without one, only geometry can show that the answers are not those of the points."""
    return state.get("format") != 1


def expect_nested_hulls(xy: Doubles, offsets: Indices, indices: Indices, inner: Doubles) -> None:
    """Each ring is convex and lies within the one before it, and the ``inner`` points lie within the last.

    This is a quick test in floating point, which a sound pickle always passes. It is not a proof.
    """
    if not len(indices):
        return
    starts, ends, corners = offsets[:-1].astype(np.intp), offsets[1:].astype(np.intp), xy[indices]
    with np.errstate(all="ignore"):
        extents, within = _extents(corners), _extents(inner)
        low, high = np.minimum.reduceat(extents, starts), np.maximum.reduceat(extents, starts)
        is_nested = (low[:-1] <= low[1:]).all() and (high[1:] <= high[:-1]).all()
        expect(is_nested and ((low[-1] <= within) & (within <= high[-1])).all(), "a layer is not within the one before")
        expect((corners[starts, 0] == low[:, 0]).all(), "a ring does not start at its leftmost point")

        following = np.arange(1, len(indices) + 1)
        following[ends - 1] = starts
        dx, dy = (corners[following] - corners).T
        left, right = dx * dy[following], dy * dx[following]
        turns_right = right - left > SLACK * (abs(left) + abs(right)) + np.finfo(float).tiny
    # A spiral turns only left too. But a ring, once it has headed back leftwards, never heads right again.
    steps_back = np.cumsum(dx < 0)
    has_headed_back = steps_back > np.repeat(np.append(0, steps_back)[starts], ends - starts)
    expect(not (turns_right | (has_headed_back & (dx > 0))).any(), "a ring is not convex")


def _extents(xy: Doubles) -> Doubles:
    """How far each point lies along the axes and the diagonals. Rounding a sum never reverses an order."""
    x, y = xy.T
    return np.column_stack([x, y, x + y, x - y])


def _load_plane(state: State) -> Plane:
    if has_checksum(state):
        x, y = map(Axis, *(state[key] for key in _AXIS_KEYS))
        return Plane(x, y, state["crs"])
    # Format 1 knew only the units of times.
    expect(all(unit == "" or np.dtype(unit).kind in "mM" for unit in state["units"]), "its units are not times")
    x, y = (Axis(kind=TIME if unit else UNKNOWN, unit=unit) for unit in state["units"])
    return Plane(x, y)
