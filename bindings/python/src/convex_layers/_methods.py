"""The ways to enclose a share. Each takes the points that are not omitted, and gives a ``Found`` for each goal."""

import math
from collections.abc import Callable, Sequence
from ctypes import byref
from typing import Any, NamedTuple

import numpy as np

from ._kept import Goal, outer_layer
from ._layers import peel
from ._library import Enclosed, Handle, address, c
from ._options import Options
from ._pare import pare_order
from ._plane import BLANK
from ._points import Points, snap
from ._progress import run, run_each
from ._types import Doubles, Mask, Steps


class Found(NamedTuple):
    inside: Mask
    """Marks the points in the closed hull."""
    area: float
    is_least: bool = False
    """Whether a search proved it."""


def _least(xy: Doubles, options: Options, goals: Sequence[Goal], progress: object) -> list[Found]:
    def search(goal: Goal, progress: object) -> Found:
        answer = Enclosed()
        owner = Handle(c.cl_enclosure_free, byref(answer))

        def call(settings: int | None) -> Any:
            return c.cl_enclose(address(xy), len(xy), settings, goal.needed(len(xy)), owner.pointer)

        # A search among a few hundred points can take a second.
        run(lambda report: options.lend(call, report), len(xy) ** 2 // 2, progress)
        return Found(np.frombuffer(answer.inside[: len(xy)], np.bool_).copy(), answer.area, bool(answer.is_least))

    if len(goals) == 1:
        return [search(goals[0], progress)]
    return run_each(search, goals, [len(xy)] * len(goals), progress)


def _pared(xy: Doubles, options: Options, goals: Sequence[Goal], progress: object) -> list[Found]:
    counts = [len(xy) - goal.needed(len(xy)) for goal in goals]
    step_of = np.full(len(xy), len(xy))
    step_of[pare_order(xy, options, max(counts), progress)[0]] = np.arange(max(counts))
    return [_hull_round(xy, step_of >= count, options.steps) for count in counts]


def _peeled(xy: Doubles, options: Options, goals: Sequence[Goal], progress: object) -> list[Found]:
    layers = peel(Points(xy, xy, None, BLANK), options, progress)
    chosen = [layers.trim(goal.asked(len(xy))).kept if len(xy) else layers.omitted for goal in goals]
    return [_hull_round(xy, rows, options.steps) for rows in chosen]


def _nearest_the_mean(xy: Doubles, options: Options, goals: Sequence[Goal], progress: object) -> list[Found]:
    distances = _distances_from_mean(snap(xy, options.steps)) if len(xy) else np.empty(0)
    ascending = np.sort(distances)

    def choose(goal: Goal, _progress: object) -> Found:
        return _hull_round(xy, distances <= _radius(ascending, goal), options.steps)

    return run_each(choose, goals, [len(xy)] * len(goals), progress)


METHODS: dict[str, Callable[[Doubles, Options, Sequence[Goal], object], list[Found]]] = {
    "least": _least,
    "pare": _pared,
    "peel": _peeled,
    "centroid": _nearest_the_mean,
}


def _hull_round(xy: Doubles, chosen: Mask, steps: Steps) -> Found:
    """Others may lie in the hull of those chosen too: on an edge, or as copies of a corner."""
    if not chosen.any():
        return Found(np.zeros(len(xy), dtype=bool), 0.0)
    within = xy[chosen]
    hull = outer_layer(Points(within, within, None, BLANK), steps)
    inside = chosen.copy()
    inside[~chosen] = hull.depth(xy[~chosen]) > 0
    return Found(inside, hull[0].area)


def _distances_from_mean(xy: Doubles) -> Doubles:
    """Times some power of two, so that no square overflows or vanishes. Such scaling changes no rounding."""
    with np.errstate(under="ignore"):
        exponents = np.frexp(abs(xy).max(axis=0))[1]
        small = np.ldexp(xy, -exponents)
        offsets = small - [math.fsum(column) / len(xy) for column in small.T.tolist()]
        spreads = abs(offsets).max(axis=0)
        # The axis that spreads the most sets the scale of both.
        widest = max((np.frexp(spreads)[1] + exponents)[spreads > 0], default=0)
        dx, dy = np.ldexp(offsets, exponents - widest).T
        distances: Doubles = np.sqrt(dx * dx + dy * dy)
    return distances


def _radius(ascending: Doubles, goal: Goal) -> float:
    """The greatest distance that is kept. For a share it is the quantile of type 7, rounded just as R rounds it."""
    if goal.share is None or not len(ascending):
        needed = goal.needed(len(ascending))
        return float(ascending[needed - 1]) if needed else -math.inf
    place = 1 + (len(ascending) - 1) * goal.share
    below, above, weight = ascending[math.floor(place) - 1], ascending[math.ceil(place) - 1], place % 1
    return float(below if above == below else (1 - weight) * below + weight * above)
