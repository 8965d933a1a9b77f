"""Runs a job on a whole table, or on each of its groups."""

from collections.abc import Callable
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from ._groups import Groups, Result, sort_rows
from ._input import read_first, read_groups
from ._keys import NO_GROUP
from ._options import Options
from ._points import Points, has_nan
from ._progress import run_each
from ._types import Doubles


class Job(Generic[Result]):
    """``compute``, ``pare`` or ``enclose``, in parts.

    For a small group, making the result costs more than the library's work, so that waits until someone asks for it.
    """

    def __init__(
        self,
        work: Callable[[Doubles, Options, object], Any],
        result: Callable[[Points, Options, Any], Result],
        by_point: Callable[[int, Any], NDArray[Any]],
    ) -> None:
        self._work = work
        """The library's answer for some points, options and ``progress``."""
        self._result = result
        """Makes the result of that answer."""
        self._by_point = by_point
        """The result's ``layer_of`` or ``kept``, from the number of points and the answer."""

    def run(
        self, points: object, y: object, by: object, nan_policy: object, options: Options, progress: object
    ) -> Result | Groups[Result]:
        if by is None:
            given, options = read_first(points, y, nan_policy, options)
            return self._result(given, options, self._work(given.used, options, progress))

        table, options, (keys, group_of, _) = read_groups(points, y, by, nan_policy, options)
        order, spans = sort_rows(np.where(has_nan(table.all), NO_GROUP, group_of), len(keys))
        xy, sizes = table.all[order], [span.stop - span.start for span in spans]
        answers = run_each(lambda span, show: self._work(xy[span], options, show), spans, sizes, progress)

        def result(place: int, rows: NDArray[Any]) -> Result:
            return self._result(table.part(rows), options, answers[place])

        nothing = table.part(np.empty(0, np.uint32))
        blank = self._result(nothing, options, self._work(nothing.used, options, None))
        return Groups(table, keys, group_of, blank, result, order, list(map(self._by_point, sizes, answers)))
