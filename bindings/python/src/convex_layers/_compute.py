"""The way in."""

from collections.abc import Hashable, Iterable
from typing import Literal, overload

from ._groups import Groups
from ._jobs import Job
from ._layers import Layers, layer_of_each, new_onion
from ._options import read_options
from ._types import Collinear, Duplicates, NanPolicy, Progress, Resolution

_PEELING = Job(new_onion, Layers, layer_of_each)


@overload
def compute(
    points: object,
    y: object = ...,
    *,
    by: None = None,
    collinear: Collinear = ...,
    duplicates: Duplicates = ...,
    max_layers: int | None = ...,
    engine: Literal["auto", "hull_tree"] = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Layers: ...
@overload
def compute(
    points: object,
    y: object = ...,
    *,
    by: Iterable[Hashable],
    collinear: Collinear = ...,
    duplicates: Duplicates = ...,
    max_layers: int | None = ...,
    engine: Literal["auto", "hull_tree"] = ...,
    resolution: Resolution = ...,
    nan_policy: NanPolicy = ...,
    progress: bool | Progress = ...,
) -> Groups[Layers]: ...
def compute(
    points: object,
    y: object = None,
    *,
    by: Iterable[Hashable] | None = None,
    collinear: Collinear = "vertices",
    duplicates: Duplicates = "together",
    max_layers: int | None = None,
    resolution: Resolution = None,
    nan_policy: NanPolicy = "raise",
    engine: Literal["auto", "hull_tree"] = "auto",
    progress: bool | Progress = False,
) -> Layers | Groups[Layers]:
    """Peels ``points`` into convex layers. Other threads run meanwhile, and Ctrl-C stops it.

    Args:
        points: Any iterable of pairs; an array of shape (n, 2) or (n, 1, 2); a mapping, frame or table of two columns;
            or Shapely or GeoPandas points. With ``y``, the column of x. Times and durations count as whole numbers of
            their own unit. The result remembers the columns' names, units and reference system, and reads later
            points against them.
        y: The column of y, if the columns are given apart.
        by: A key for each row, or the name of the table's column that has them. Each group of rows is then peeled by
            itself, and the result is a ``Groups``.
        collinear: Whether a layer takes only its hull's corners, or also the points on its edges.
        duplicates: Whether copies of a point leave together, or one a layer, lowest index first.
        max_layers: Stop after this many layers, at least 1. The other points get ``UNPEELED``.
        resolution: Round coordinates to multiples of this step, or of an (x, y) pair of steps, in which 0 leaves an
            axis alone. Use it for data recorded to fixed decimals, whose ties binary numbers do not keep.
            A step may be a duration or a quantity, if its axis is.
        nan_policy: Whether a row with a missing, masked or NaN value or key is refused or omitted. An omitted row
            keeps its number and gets ``UNPEELED``. It is never kept or listed by a query, and counts in no share.
        engine: ``"hull_tree"`` gives the same answer more slowly.
        progress: True for a bar on standard error, or a function of (points peeled, all points). An exception that
            it raises stops the work.

    Raises:
        ValueError: For a wrong shape or option. Also, naming the row, for a value that is missing or infinite, or is
            an integer that a double cannot hold.
        TypeError: For values that are not real numbers or times, and for an option of the wrong type.
    """
    options = read_options(collinear, duplicates, resolution, max_layers, engine)
    return _PEELING.run(points, y, by, nan_policy, options, progress)
