"""Reads frames and columns from other libraries, which are known by their methods and never required.

Each library's own conversion to NumPy can round integers unseen: it gives a frame one common type, and turns a column
with nulls into floats. It also drops zones and units. So we take a column at a time, and take those things out first.
"""

import ctypes
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._column import Column, Values, name_of
from ._host import module
from ._rows import is_ordered, listed
from ._sources import unwrap
from ._times import frequency_of, zone_of
from ._units import split_quantity

_BUFFERS = (memoryview, ctypes.Array)


class Frame(NamedTuple):
    """Any container of named columns. pandas and Arrow let names repeat, so columns are taken by place."""

    names: list[Any]
    column_at: Callable[[int], Any]
    may_be_lazy: bool = False

    @staticmethod
    def of(columns: Any, names: list[Any]) -> "Frame":
        return Frame(names, lambda place: columns[names[place]])


def frame_of(data: Any) -> Frame | None:
    """None for what has no named columns."""
    if isinstance(data, np.ndarray):
        return Frame.of(data, list(data.dtype.names)) if data.ndim == 1 and data.dtype.names else None
    named = data if isinstance(data, Mapping) else _fields(data)
    if named is not None:
        return Frame.of(named, list(named))
    if _is_pandas(data):
        return Frame(list(data.columns), lambda place: data.iloc[:, place]) if data.ndim == 2 else None
    if _is_xarray(data) and data.ndim == 2 and data.dims[1] in data.indexes:
        return Frame(list(data.indexes[data.dims[1]]), lambda place: data[:, place])
    for attribute in ("column_names", "colnames", "columns"):
        if hasattr(type(data), attribute) and hasattr(data, "__getitem__"):
            names = list(getattr(data, attribute))
            if hasattr(type(data), "column"):
                return Frame(names, data.column)
            # polars and astropy have their frames in memory. Of other libraries we know nothing.
            is_known = hasattr(type(data), "get_column") or attribute == "colnames"
            return Frame.of(data, names)._replace(may_be_lazy=not is_known)
    return None


def read_column(data: Any, name: str | None = None) -> Column | None:
    """The items of a container, in an array of any shape if it has one. None if it has no items in order.

    Without a ``name``, the column has the container's.
    """
    if type(data) is np.ndarray or type(data) is list:
        return Column(data, name or "")
    name = name_of(getattr(data, "name", "")) if name is None else name
    index, unit_label = None, ""
    if _is_pandas(data) and data.ndim == 1:
        if isinstance(data.dtype, np.dtype):
            return Column(data.to_numpy(), name, index=data.index)
        index = data.index
    elif _is_xarray(data):
        index, unit_label = data.indexes.get(data.dims[0]) if data.ndim else None, name_of(data.attrs.get("units"))
    data, unit = split_quantity(unwrap(_inner(data)))
    if _is_arrow(data):
        column = _from_arrow(data)
    elif _is_polars(data):
        # Its methods would take a name such as "^y$" for a pattern.
        column = _from_polars(data.alias("values"))
    elif hasattr(data, "isna") and hasattr(data, "dtype"):
        column = _from_pandas(data)
    elif (values := _items(data)) is not None:
        column = Column(values)
    else:
        return None
    return Column(column.values, name, column.zone, column.frequency, unit, unit_label, index)


def own_order(data: Any) -> list[Any] | None:
    """The categories of a categorical column, in its own order. None for other columns."""
    if _is_arrow(data):
        if not getattr(data.type, "ordered", False):
            return None
        return [key for chunk in getattr(data, "chunks", [data]) for key in chunk.dictionary.to_pylist()]
    categories = getattr(getattr(data, "dtype", None), "categories", None)
    # The Categorical of polars, unlike its Enum, has no order of its own.
    return list(categories) if categories is not None and hasattr(categories, "dtype") else None


def items_at(data: Any, rows: list[int]) -> list[Any] | None:
    """Some items of a column of pandas, polars or Arrow, as that library gives them. None for anything else."""
    places = np.array(rows, dtype=np.int64)
    if _is_arrow(data):
        return list(data.take(places).to_pylist())
    if _is_polars(data):
        return list(data.alias("values").gather(places))
    return list(data.take(places)) if hasattr(data, "isna") and hasattr(data, "dtype") else None


def _fields(series: Any) -> dict[Any, Any] | None:
    """The columns within a polars or Arrow column of records, or of lists of two. None for anything else."""
    if _is_arrow(series):
        types, compute = module("pyarrow.types"), module("pyarrow.compute")
        if types.is_struct(series.type):
            return {field.name: part for field, part in zip(series.type, series.flatten(), strict=True)}
        if _is_arrow_list(series) and set(compute.list_value_length(series).unique().to_pylist()) <= {2, None}:
            return {axis: compute.list_element(series, axis) for axis in range(2)}
    elif _is_polars(series) and series.dtype.is_nested():
        series = series.alias("values")
        if hasattr(series.dtype, "fields"):
            return dict(series.struct.unnest().to_dict())
        lists = series.arr.to_list().list if hasattr(series.dtype, "size") else series.list
        if set(lists.len().unique()) <= {2, None}:
            return {axis: lists.get(axis) for axis in range(2)}
    return None


def _is_arrow(series: object) -> bool:
    return hasattr(series, "drop_null") and hasattr(series, "type")


def _is_arrow_list(series: Any) -> bool:
    return bool(series.type.num_fields == 1 and hasattr(series.type, "value_field"))


def _is_polars(series: object) -> bool:
    return hasattr(series, "to_physical") and hasattr(series, "dtype")


def _is_pandas(data: object) -> bool:
    return hasattr(type(data), "iloc") and hasattr(data, "ndim") and hasattr(data, "index")


def _is_xarray(data: object) -> bool:
    return hasattr(type(data), "variable") and hasattr(type(data), "indexes")


def _inner(data: Any) -> Any:
    """The quantity within a column of pandas or xarray, if there is one."""
    if _is_xarray(data):
        return data.variable.data if split_quantity(data.variable.data)[1] else data
    return getattr(data, "array", data).quantity if type(getattr(data, "dtype", None)).__name__ == "PintType" else data


def _items(data: Any) -> Values | None:
    if isinstance(data, np.ma.MaskedArray):
        return data
    # astropy has masked arrays of its own.
    if hasattr(type(data), "unmasked") and hasattr(type(data), "__array__"):
        return np.ma.MaskedArray(np.asarray(data.unmasked), data.mask)
    if hasattr(data, "__array__") or hasattr(data, "__array_interface__") or isinstance(data, _BUFFERS):
        array = np.asanyarray(data)
        return array if isinstance(array, np.ma.MaskedArray) else np.asarray(array)
    return listed(data) if is_ordered(data) else None


def _from_pandas(series: Any) -> Column:
    dtype = series.dtype
    if isinstance(dtype, np.dtype):
        return Column(np.asarray(series))
    if type(dtype).__name__ == "PeriodDtype":
        periods = getattr(series, "array", series)
        return Column(periods.asi8, frequency=frequency_of(periods))
    # Times with a zone are counted in UTC.
    present = np.asarray(series.dropna(), f"M8[{dtype.unit}]" if hasattr(dtype, "tz") else None)
    return Column(_with_gaps(present, series.isna()), zone=zone_of(getattr(dtype, "tz", None)))


def _from_polars(series: Any) -> Column:
    if series.dtype.is_nested() or str(series.dtype).startswith(("Decimal", "Int128", "UInt128")):
        return Column(list(series.to_list()))
    present = series.drop_nulls()
    is_time_of_day = str(series.dtype) == "Time"
    values = np.asarray(present.to_physical()).astype("m8[ns]") if is_time_of_day else np.asarray(present)
    return Column(_with_gaps(values, series.is_null()), zone=zone_of(getattr(series.dtype, "time_zone", None)))


def _from_arrow(series: Any) -> Column:
    types = module("pyarrow.types")
    if types.is_dictionary(series.type):
        series = series.cast(series.type.value_type)
    if getattr(series.type, "extension_name", "") == "pandas.period":
        return _from_pandas(series.to_pandas())
    if types.is_nested(series.type):
        return Column(list(series.to_pylist()))
    present = series.drop_null()
    if types.is_time(series.type):
        values = np.asarray(present.cast(f"int{series.type.bit_width}")).astype(f"m8[{series.type.unit}]")
    else:
        values = np.asarray(present)
    return Column(_with_gaps(values, series.is_null()), zone=zone_of(getattr(series.type, "tz", None)))


def _with_gaps(present: NDArray[Any], is_null: object) -> NDArray[Any]:
    missing = np.asarray(is_null, dtype=bool)
    if len(present) == len(missing):
        return present
    values = np.zeros(len(missing), present.dtype)
    values[~missing] = present
    return np.ma.MaskedArray(values, missing)
