"""Results as tables: of plain columns, of GeoPandas, and of text."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._host import cached, module
from ._maps import area_unit, areas_in, crs_object, is_in_degrees
from ._points import Points
from ._shapes import Outline, to_shapely
from ._types import AreaUnits

Columns = dict[str, list[Any]]

_TYPES = {"asked": np.float64, "share": np.float64, "area": np.float64, "is_least": np.bool_}


class Tabular:
    """A result that has hulls."""

    _input: Points

    def _hulls(self) -> Columns:
        """A row for each hull. One column is "area"."""
        raise NotImplementedError

    def _outlines(self) -> list[Outline]:
        """The shape for each row of ``_hulls``."""
        raise NotImplementedError

    def _table(self) -> Columns:
        return self._hulls()

    def _summary(self) -> Columns:
        """Its rows in a table of groups."""
        return self._hulls()

    @cached
    def crs(self) -> Any:
        """The points' reference system, as a ``pyproj.CRS``, or None if they had none."""
        return crs_object(self._input.plane.crs) if self._input.plane.crs else None

    def table(self, units: AreaUnits | None = None) -> dict[str, Any]:
        """Its figures as a dictionary of columns, of which pandas, polars and Arrow can each make a frame.

        Args:
            units: Those of the column "area": "m2", "km2", "ha", "acre", "ft2" or "mi2". The points must then be
                lengths, by their projected reference system or as quantities. By default, areas are in the points' own.
        """
        return self._arrays(self._table(), units)

    def to_geopandas(self, units: AreaUnits | None = None) -> Any:
        """A ``GeoDataFrame`` with a row for each hull, in the points' ``crs``. ``units`` is as for ``table``."""
        try:
            geopandas = module("geopandas")
        except ImportError as error:
            raise ImportError("to_geopandas() needs GeoPandas: pip install geopandas") from error
        shapes = list(map(to_shapely, self._outlines()))
        return geopandas.GeoDataFrame(self._arrays(self._hulls(), units), geometry=shapes, crs=self.crs)

    def _arrays(self, columns: Columns, units: object) -> dict[str, Any]:
        # Keys can be of any type, and each library knows best what to make of them.
        arrays: dict[str, Any] = {
            name: column if name == "group" else np.array(column, _TYPES.get(name, np.int64))
            for name, column in columns.items()
        }
        return arrays if units is None else arrays | {"area": areas_in(units, arrays["area"], self._input)}

    def _note_on_degrees(self) -> str:
        """For printing a result that shows no area itself."""
        return f", areas in {area_unit(self._input)}" if is_in_degrees(self._input) else ""

    def _as_text(self, title: str, columns: Columns, is_whole: bool = True) -> str:
        unit = area_unit(self._input)
        cells = [[name, *map(_cell, column)] for name, column in columns.items()]
        widths = [max(map(len, column)) for column in cells]
        rows = ["  ".join(map(str.rjust, row, widths)) for row in zip(*cells, strict=True)]
        return "\n".join([f"<{title}{unit and f', areas in {unit}'}>", *rows, *([] if is_whole else ["..."])])


class OneHull(Tabular):
    """A result that is one hull."""

    @property
    def area(self) -> float:
        raise NotImplementedError

    @property
    def __geo_interface__(self) -> Outline:
        raise NotImplementedError

    @property
    def geometry(self) -> Any:
        """The hull as a Shapely Polygon, or as a LineString or Point if it has no area. Needs Shapely."""
        return to_shapely(self.__geo_interface__)

    def area_in(self, units: AreaUnits) -> float:
        """``area`` in stated ``units``, as for ``table``."""
        return float(areas_in(units, self.area, self._input))

    def _outlines(self) -> list[Outline]:
        return [self.__geo_interface__]


def joined(names: Iterable[str], tables: Iterable[Columns]) -> Columns:
    """The rows of all ``tables``, one after another."""
    whole: Columns = {name: [] for name in names}
    for table in tables:
        for name, column in table.items():
            whole[name] += column
    return whole


def _cell(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
