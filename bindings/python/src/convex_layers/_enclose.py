"""The way in for a hull that holds a share."""

from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any, overload

import numpy as np

from ._arguments import choice, share_of_all
from ._containers import has_both_columns
from ._enclosure import Enclosure, Enclosures
from ._groups import Groups
from ._jobs import Job
from ._kept import Goal
from ._methods import METHODS, Found
from ._options import Options, read_options
from ._points import Points
from ._rows import is_ordered
from ._types import Doubles, Duplicates, Mask, Method, NanPolicy, Progress, Resolution


@overload
def enclose(
    points: object,
    y: object = ...,
    method: Method = ...,
    *,
    share: float | None = ...,
    count: int | None = ...,
    by: None = None,
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Enclosure: ...
@overload
def enclose(
    points: object,
    y: object = ...,
    method: Method = ...,
    *,
    share: Iterable[float],
    by: None = None,
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Enclosures: ...
@overload
def enclose(
    points: object,
    y: object = ...,
    method: Method = ...,
    *,
    share: float | None = ...,
    count: int | None = ...,
    by: Iterable[Hashable],
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Groups[Enclosure]: ...
@overload
def enclose(
    points: object,
    y: object = ...,
    method: Method = ...,
    *,
    share: Iterable[float],
    by: Iterable[Hashable],
    duplicates: Duplicates = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Groups[Enclosures]: ...
def enclose(
    points: object,
    y: object = None,
    method: Method = "least",
    *,
    share: float | Iterable[float] | None = None,
    count: int | None = None,
    by: Iterable[Hashable] | None = None,
    duplicates: Duplicates = "together",
    resolution: Resolution = None,
    nan_policy: NanPolicy = "raise",
    progress: bool | Progress = False,
) -> Any:
    """Finds a hull that holds a share of the points: by default, the one of least area that holds 95%.

    Args:
        points: As for ``compute``. So are ``y``, ``by``, ``resolution``, ``nan_policy`` and ``progress``.
        method: ``"least"`` searches for the least area. The answer is proved least for up to 500 points, for up to
            3,000 with a share of 0.95 or more, and wherever else the search fits its budget: see ``is_least``. It is
            never larger than that of ``"pare"``, which removes one corner at a time. ``"peel"`` takes the innermost
            whole layer that holds the share. ``"centroid"`` takes the points whose distance from the mean is at most
            the share's quantile of those distances. That is the minimum convex polygon of adehabitatHR and amt, and
            it can hold one point fewer than the share.
        share: Hold at least this share of the points, each copy counting as one. The default is 0.95. Several shares
            give an ``Enclosures``. It may also stand in the place of ``y``, as in ``enclose(points, 0.5)``.
        count: Instead, hold all but this many points.
        duplicates: As for ``pare`` and ``compute``, with their methods. The other two do not use it.
    """
    name, find = list(METHODS.items())[choice("method", method, list(METHODS))]
    if share is None and (
        isinstance(y, Real) or (isinstance(y, (list, tuple, np.ndarray)) and has_both_columns(points))
    ):
        share, y = y, None  # type: ignore[assignment]
    is_several = is_ordered(share) and getattr(share, "ndim", 1) != 0
    shares: Any = share if is_several else [share]
    goals = [Goal.read(share_of_all(each) if is_several else each, count) for each in shares]
    if not goals:
        raise ValueError("share must be a number, or a list that has some")

    def work(xy: Doubles, options: Options, progress: object) -> list[Found]:
        return find(xy, options, goals, progress)

    def result(given: Points, options: Options, hulls: list[Found]) -> Enclosure | Enclosures:
        each = [
            Enclosure(given, options, given.spread(inside, False), goal.asked(len(inside)), area, name, is_least)
            for goal, (inside, area, is_least) in zip(goals, hulls, strict=True)
        ]
        return Enclosures(each) if is_several else each[0]

    def kept(_count: int, hulls: list[Found]) -> Mask:
        return np.column_stack([hull.inside for hull in hulls]) if is_several else hulls[0].inside

    options = read_options("vertices", duplicates, resolution)
    return Job(work, result, kept).run(points, y, by, nan_policy, options, progress)
