"""Reads frames and columns from pandas, polars and Arrow, which are known by their methods and never required.

Each library's own conversion to NumPy can round integers unseen: it gives a frame one common type, and turns a column
with nulls into floats. So we take a column at a time, and take its nulls out first.
"""

from importlib.util import find_spec
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._host import module
from ._types import Column


def unwrap(data: Any) -> Any:
    """The data within one of narwhals's objects, behind a pandas column on Arrow, or in a stream of Arrow batches."""
    if hasattr(type(data), "collect"):
        raise TypeError("points are in a lazy frame: call its collect() first")
    if hasattr(type(data), "to_native"):
        data = data.to_native()
    if hasattr(getattr(data, "dtype", None), "pyarrow_dtype"):
        return getattr(data, "array", data).__arrow_array__()
    # Its methods would take a name such as "^y$" for a pattern.
    if _is_polars(data):
        return data.alias("values")
    # Frames have this protocol too, but are read without Arrow.
    if hasattr(type(data), "__arrow_c_stream__") and not hasattr(data, "__array__") and find_spec("pyarrow"):
        return module("pyarrow").chunked_array(data)
    return data


def column_names(frame: Any) -> list[Any] | None:
    """None for what is not a frame."""
    if hasattr(frame, "iloc"):
        return list(frame.columns) if frame.ndim == 2 else None
    for names in ("column_names", "colnames", "columns"):
        if hasattr(type(frame), names) and hasattr(frame, "__getitem__"):
            return list(getattr(frame, names))
    return None


def column_at(frame: Any, place: int, name: object) -> object:
    # pandas and Arrow let names repeat.
    if hasattr(frame, "iloc"):
        return frame.iloc[:, place]
    return frame.column(place) if hasattr(type(frame), "column") else frame[name]


def read_column(series: Any) -> Column | None:
    """None for what is not a column of these libraries."""
    if _is_arrow(series):
        return _from_arrow(series)
    if _is_polars(series):
        return _from_polars(series)
    if hasattr(series, "isna") and hasattr(series, "dtype"):
        return _from_pandas(series)
    return None


def fields(series: Any) -> dict[Any, Any] | None:
    """The columns within a polars or Arrow column of records, or of lists of two. None for anything else."""
    if _is_arrow(series):
        types, compute = module("pyarrow.types"), module("pyarrow.compute")
        if types.is_struct(series.type):
            return {field.name: part for field, part in zip(series.type, series.flatten(), strict=True)}
        if _is_arrow_list(series) and set(compute.list_value_length(series).unique().to_pylist()) <= {2, None}:
            return {axis: compute.list_element(series, axis) for axis in range(2)}
    elif _is_polars(series) and series.dtype.is_nested():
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


def _from_pandas(series: Any) -> Column:
    if isinstance(series.dtype, np.dtype):
        return np.asarray(series)
    # Times with a zone are counted in UTC.
    present = np.asarray(series.dropna(), f"M8[{series.dtype.unit}]" if hasattr(series.dtype, "tz") else None)
    return _with_gaps(present, series.isna())


def _from_polars(series: Any) -> Column:
    if series.dtype.is_nested() or str(series.dtype).startswith(("Decimal", "Int128", "UInt128")):
        return list(series.to_list())
    present = series.drop_nulls()
    is_time_of_day = str(series.dtype) == "Time"
    values = np.asarray(present.to_physical()).astype("m8[ns]") if is_time_of_day else np.asarray(present)
    return _with_gaps(values, series.is_null())


def _from_arrow(series: Any) -> Column:
    types = module("pyarrow.types")
    if types.is_dictionary(series.type):
        series = series.cast(series.type.value_type)
    if types.is_nested(series.type):
        return list(series.to_pylist())
    present = series.drop_null()
    if types.is_time(series.type):
        values = np.asarray(present.cast(f"int{series.type.bit_width}")).astype(f"m8[{series.type.unit}]")
    else:
        values = np.asarray(present)
    return _with_gaps(values, series.is_null())


def _with_gaps(present: NDArray[Any], is_null: object) -> Column:
    missing = np.asarray(is_null, dtype=bool)
    if len(present) == len(missing):
        return present
    values = np.zeros(len(missing), present.dtype)
    values[~missing] = present
    return np.ma.MaskedArray(values, missing)
