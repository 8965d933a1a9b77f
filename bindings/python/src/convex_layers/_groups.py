"""What a call with ``by`` returns: the usual result for each group of rows."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._host import cached
from ._keys import NO_GROUP, plain_key
from ._library import UNPEELED
from ._parts import pack, unpack
from ._points import Points, read_only
from ._shapes import Outline
from ._stored import State, Stored, expect
from ._tables import Columns, Tabular, joined
from ._types import Indices, Mask

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Result = TypeVar("Result")

# The answers that results give for each row, and their values for a row that is omitted.
_BY_ROW = {"layer_of": UNPEELED, "kept": False}
_MAX_GROUPS_SHOWN = 20


class Groups(Mapping[Any, Result], Tabular, Stored):
    """What ``compute``, ``pare`` and ``enclose`` return with ``by``: a mapping from each key to its group's result.

    Keys are in sorted order, or in a categorical's own. Each result is that of a call on the group's rows alone, so it
    counts rows from 0 within the group. ``table`` has a row for each group, or for each group and share.

    Attributes:
        layer_of: From ``compute``: the layer of each of the table's rows within its group, or ``UNPEELED``.
        kept: From ``pare`` and ``enclose``: marks the table's rows that their groups keep. With several shares, it has
            a column for each.
    """

    _OWN = ("_input", "_places", "_group_of", "_blank", "_make", "_made", *_BY_ROW)

    layer_of: Indices
    kept: Mask

    def __init__(
        self,
        table: Points,
        keys: list[Any],
        group_of: NDArray[np.int64],
        blank: Result,
        make: Callable[[int, Indices], Result],
        order: NDArray[np.intp],
        by_row: list[NDArray[Any]],
    ) -> None:
        """``make`` gives the result for a group's place and rows. ``by_row``, end to end, is for the rows ``order``.

        ``blank`` is the result for no points, which shows what results are like even if there are no groups.
        """
        self._input, self._group_of, self._make = table, group_of, make
        self._places = {key: place for place, key in enumerate(keys)}
        self._blank: Any = blank
        self._made: dict[int, Result] = {}
        name = _by_row_name(blank)
        vars(self)[name] = read_only(_scatter([getattr(blank, name), *by_row], order, len(group_of), _BY_ROW[name]))

    def __getitem__(self, key: Any) -> Result:
        place = self._place_of(key)
        if place not in self._made:
            self._made.setdefault(place, self._make(place, self._rows[place]))
        return self._made[place]

    def __contains__(self, key: object) -> bool:
        return plain_key(key) in self._places

    def __iter__(self) -> Iterator[Any]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def __repr__(self) -> str:
        shown = list(islice(self, _MAX_GROUPS_SHOWN))
        columns = self._gathered(shown, lambda result: result._summary())
        return self._as_text(f"Groups: {len(self)} of {type(self._blank).__name__}", columns, len(shown) == len(self))

    def rows_of(self, key: Any) -> Indices:
        """The table's rows that are in a group, in order. Index it with the group's own rows to get the table's."""
        return self._rows[self._place_of(key)]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws each group's points and hulls in a colour of its own. Needs matplotlib."""
        from ._plot import plot_groups

        parts = [(key, result._input.used, result._rings()) for key, result in zip(self, self._all(), strict=True)]
        return plot_groups(ax, parts, self._input.plane)

    @cached
    def _rows(self) -> list[Indices]:
        order, spans = sort_rows(self._group_of, len(self))
        rows = read_only(order.astype(np.uint32))
        return [rows[span] for span in spans]

    def _place_of(self, key: Any) -> int:
        if (place := self._places.get(plain_key(key))) is None:
            raise KeyError(key)
        return place

    def _all(self) -> list[Any]:
        return list(self.values())

    def _gathered(self, keys: list[Any], table_of: Callable[[Any], Columns]) -> Columns:
        tables = [table_of(self[key]) for key in keys]
        groups = [key for key, table in zip(keys, tables, strict=True) for _ in table["area"]]
        return {"group": groups} | joined(table_of(self._blank), tables)

    def _table(self) -> Columns:
        return self._gathered(list(self), lambda result: result._summary())

    def _hulls(self) -> Columns:
        return self._gathered(list(self), lambda result: result._hulls())

    def _outlines(self) -> list[Outline]:
        return [outline for result in self._all() for outline in result._outlines()]

    def _save(self) -> State:
        results = [result._save() for result in self._all()]
        return {"keys": list(self), "group_of": pack(self._group_of), "results": results, "blank": self._blank}

    def _load(self, state: State) -> None:
        keys, blank, group_of = state["keys"], state["blank"], unpack(state["group_of"], np.int64)
        results = [object.__new__(type(blank)) for _ in keys]
        for result, saved in zip(results, state["results"], strict=True):
            result._load(saved)
        order, spans = sort_rows(group_of, len(keys))
        sizes = [span.stop - span.start for span in spans]
        expect(sizes == [len(result.points) for result in results], "its groups and its rows disagree")
        expect(len(set(keys)) == len(keys), "it has a key twice")
        xy = _scatter([result.points for result in (blank, *results)], order, len(group_of), np.nan)
        by_row = [getattr(result, _by_row_name(blank)) for result in results]
        table = Points.omitting(xy, blank._input.plane)
        Groups.__init__(self, table, keys, group_of, blank, lambda place, _rows: results[place], order, by_row)


def sort_rows(group_of: NDArray[np.int64], count: int) -> tuple[NDArray[np.intp], list[slice]]:
    """The rows that have a group, one group after another; and where each group lies among them."""
    grouped = group_of[group_of != NO_GROUP].astype(np.intp)
    ends = np.bincount(grouped, minlength=count).cumsum().tolist()
    order = np.argsort(group_of, kind="stable")[len(group_of) - len(grouped) :]
    return order, list(map(slice, [0, *ends], ends))


def _by_row_name(result: object) -> str:
    return next(name for name in _BY_ROW if hasattr(result, name))


def _scatter(parts: list[NDArray[Any]], rows: NDArray[np.intp], row_count: int, otherwise: object) -> NDArray[Any]:
    """An array that has the ``parts``, end to end, at ``rows``."""
    values = np.concatenate(parts)
    whole = np.full((row_count, *values.shape[1:]), otherwise, values.dtype)
    whole[rows] = values
    return whole
