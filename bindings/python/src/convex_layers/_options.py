"""The options of a call, checked, and how they reach the library."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ._arguments import choice, integer
from ._library import SIZE_MAX, c, check
from ._plane import Plane
from ._resolution import Given, read_resolution, steps_on
from ._types import Steps


class Options(NamedTuple):
    """The choices are the C interface's codes, and the defaults are its defaults."""

    collinear: int = 0
    duplicates: int = 0
    steps: Steps = (0.0, 0.0)
    max_layers: int = 0
    engine: int = 0
    resolution: Given | None = None
    """One that has units or names, until ``on`` has made ``steps`` of it."""

    def on(self, plane: Plane) -> "Options":
        """With the resolution in the units of ``plane``."""
        if self.resolution is None:
            return self
        return Options(self.collinear, self.duplicates, steps_on(plane, self.resolution), self.max_layers, self.engine)

    def lend(self, call: Callable[[int | None], int], report: Any = None) -> int:
        """The status of ``call``, which is given a ``cl_options`` with these settings and any progress ``report``."""
        if not report and self == _DEFAULTS:
            return call(None)
        options = c.cl_options_new()
        if not options:
            raise MemoryError
        try:
            check(c.cl_options_set_collinear(options, self.collinear))
            check(c.cl_options_set_duplicates(options, self.duplicates))
            check(c.cl_options_set_resolution(options, *self.steps))
            check(c.cl_options_set_max_layers(options, min(self.max_layers, SIZE_MAX)))
            check(c.cl_options_set_engine(options, self.engine))
            if report:
                check(c.cl_options_set_progress(options, report, None))
            return call(options)
        finally:
            c.cl_options_free(options)


_DEFAULTS = Options()


def read_options(
    collinear: object, duplicates: object, resolution: object, max_layers: object = None, engine: object = "auto"
) -> Options:
    limit = 0 if max_layers is None else integer("max_layers", max_layers)
    if max_layers is not None and limit < 1:
        raise ValueError("max_layers must be at least 1, or None for all layers")
    steps, given = (_DEFAULTS.steps, None) if resolution is None else read_resolution(resolution)
    return Options(
        choice("collinear", collinear, ("vertices", "boundary")),
        choice("duplicates", duplicates, ("together", "one_per_layer")),
        steps,
        limit,
        choice("engine", engine, ("auto", "hull_tree")),
        given,
    )
