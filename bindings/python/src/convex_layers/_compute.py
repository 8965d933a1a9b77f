"""The way in."""

import operator
import sys
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._layers import Layers
from ._library import SIZE_MAX, Handle, c, check, choice
from ._points import Steps, as_points
from ._progress import Progress, bar, run


def compute(
    points: ArrayLike,
    *,
    collinear: Literal["vertices", "boundary"] = "vertices",
    duplicates: Literal["together", "one_per_layer"] = "together",
    max_layers: int | None = None,
    resolution: float | tuple[float, float] | None = None,
    engine: Literal["auto", "hull_tree"] = "auto",
    progress: bool | Progress = False,
) -> Layers:
    """Peels ``points`` into convex layers. Other threads run meanwhile, and Ctrl-C stops it.

    Args:
        points: Shape (n, 2): a list of pairs, an array of any real type, or a data frame with two columns.
        collinear: Whether a layer takes only its hull's corners, or also the points on its edges.
        duplicates: Whether copies of a point leave together, or one a layer, lowest index first.
        max_layers: Stop after this many layers, at least 1. The other points get ``UNPEELED``.
        resolution: Round coordinates to multiples of this step, or of an (x, y) pair of steps, in which 0 leaves an
            axis alone. Use it for data recorded to fixed decimals, whose ties binary numbers do not keep.
        engine: ``"hull_tree"`` gives the same answer more slowly.
        progress: True for a bar on standard error, or a function of (points peeled, all points). An exception that
            it raises stops the work.

    Raises:
        ValueError: For a wrong shape or option. Also, naming the row, for a value that is missing, masked or not
            finite, or is an integer that a double cannot hold.
        TypeError: For values that are not real numbers.
    """
    options, steps = Handle(c.cl_options_free, c.cl_options_new()), _steps(resolution)
    if not options.pointer:
        raise MemoryError
    check(c.cl_options_set_collinear(options, choice("collinear", collinear, {"vertices": 0, "boundary": 1})))
    check(c.cl_options_set_duplicates(options, choice("duplicates", duplicates, {"together": 0, "one_per_layer": 1})))
    check(c.cl_options_set_engine(options, choice("engine", engine, {"auto": 0, "hull_tree": 1})))
    check(c.cl_options_set_resolution(options, *steps), "resolution must be finite and not negative")
    if max_layers is not None:
        if operator.index(max_layers) < 1:
            raise ValueError("max_layers must be at least 1, or None for all layers")
        check(c.cl_options_set_max_layers(options, min(operator.index(max_layers), SIZE_MAX)))

    xy, onion = as_points(points, steps), Handle(c.cl_onion_free)
    watcher = progress if callable(progress) else bar if progress else None
    try:
        run(lambda: c.cl_onion_new(xy.ctypes.data, len(xy), options, onion.pointer), options, len(xy), watcher)
    finally:
        if watcher is bar:
            print(file=sys.stderr)
    return Layers(onion, xy, steps)


def _steps(resolution: float | tuple[float, float] | None) -> Steps:
    steps = np.asarray(0 if resolution is None else resolution, dtype=float)
    if steps.shape not in ((), (2,)):
        raise ValueError("resolution must be a number or a pair of numbers")
    return float(steps.flat[0]), float(steps.flat[-1])
