"""What ``enclose`` returns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

import numpy as np

from ._host import cached
from ._kept import Kept
from ._maps import area_unit
from ._options import Options
from ._parts import load_input, pack, save_input, unpack_mask
from ._points import Points, has_nan, read_only
from ._shapes import Outline
from ._stored import State, Stored, expect
from ._tables import Columns, Tabular, joined
from ._types import Doubles, Mask

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Enclosure(Kept):
    """What ``enclose`` returns: a hull that holds a share of the points. Its arrays are read-only.

    Attributes:
        points: The input, as doubles. An omitted row has a NaN.
        kept: Marks the rows that are in the hull or on its edge.
    """

    _OWN = ("_input", "_options", "_asked", "points", "kept", "_area", "_method", "_was_searched")

    def __init__(
        self, points: Points, options: Options, kept: Mask, asked: float, area: float, method: str, was_searched: bool
    ) -> None:
        super().__init__(points, options, kept, asked)
        self._area, self._method, self._was_searched = area, method, was_searched

    @property
    def area(self) -> float:
        """The area of ``hull``, or 0 if no point is kept."""
        return self._area

    @property
    def is_least(self) -> bool:
        """Whether it is proved that no hull that holds the share asked for is smaller, to one part in 10**12."""
        return self._is_proved()

    def __repr__(self) -> str:
        area = f"area {self.area:.6g} {area_unit(self._input)}".rstrip()
        proof = "proved least" if self.is_least else "not proved least"
        return f"<Enclosure by {self._method!r}: {self._kept_count} of {len(self._input.used)} points, {area}, {proof}>"

    def _is_proved(self) -> bool:
        return self._was_searched or super()._is_proved()

    def _save_answer(self) -> State:
        figures = {"asked": self._asked, "area": self._area, "method": self._method, "is_least": self._was_searched}
        return {"kept": pack(self.kept)} | figures

    def _load_answer(self, points: Points, options: Options, state: State) -> None:
        kept = unpack_mask(state["kept"])
        expect(len(kept) == len(points.all) and not (kept & has_nan(points.all)).any(), "it keeps rows that it lacks")
        figures = state["asked"], state["area"], state["method"], state["is_least"]
        Enclosure.__init__(self, points, options, kept, *figures)

    def _save(self) -> State:
        return save_input(self._input, self._options) | self._save_answer()

    def _load(self, state: State) -> None:
        self._load_answer(*load_input(state), state)


class Enclosures(Sequence[Enclosure], Tabular, Stored):
    """What ``enclose`` returns for several shares: an ``Enclosure`` for each, in the order given.

    Least hulls need not nest: that of a smaller share may reach outside that of a larger one.

    Attributes:
        points: The input, as doubles. An omitted row has a NaN.
    """

    _OWN = ("_each", "_input", "points")

    def __init__(self, each: Sequence[Enclosure]) -> None:
        self._each, self._input = tuple(each), each[0]._input
        self.points: Doubles = each[0].points

    def __len__(self) -> int:
        return len(self._each)

    @overload
    def __getitem__(self, index: int) -> Enclosure: ...
    @overload
    def __getitem__(self, index: slice) -> list[Enclosure]: ...
    def __getitem__(self, index: int | slice) -> Enclosure | list[Enclosure]:
        if isinstance(index, float):
            raise TypeError(
                f"enclosures go by their place among the shares, from 0, and not by a share such as {index}"
            )
        return list(self._each[index]) if isinstance(index, slice) else self._each[index]

    def __repr__(self) -> str:
        return self._as_text(f"Enclosures by {self[0]._method!r}", self._hulls())

    @property
    def __geo_interface__(self) -> Outline:
        return {"type": "GeometryCollection", "geometries": self._outlines()}

    @cached
    def kept(self) -> Mask:
        """Each enclosure's ``kept``, as a column."""
        return read_only(np.column_stack([enclosure.kept for enclosure in self]))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the points, and each hull, labelled with its share. Needs matplotlib."""
        from ._plot import plot_shares

        return plot_shares(ax, self._input.used, [each._asked for each in self], self._rings(), self._input.plane)

    def _rings(self) -> list[Doubles]:
        return [enclosure._rings()[0] for enclosure in self._each]

    def _hulls(self) -> Columns:
        tables = [enclosure._hulls() for enclosure in self._each]
        return joined(tables[0], tables)

    def _outlines(self) -> list[Outline]:
        return [enclosure.__geo_interface__ for enclosure in self._each]

    def _save(self) -> State:
        return save_input(self._input, self[0]._options) | {"each": [each._save_answer() for each in self._each]}

    def _load(self, state: State) -> None:
        given, each = load_input(state), [object.__new__(Enclosure) for _ in state["each"]]
        for enclosure, answer in zip(each, state["each"], strict=True):
            enclosure._load_answer(*given, answer)
        Enclosures.__init__(self, each)
