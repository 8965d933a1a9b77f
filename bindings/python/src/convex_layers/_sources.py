"""Evaluates lazy data once. A join or a query need not give its rows in the same order twice."""

from collections.abc import Mapping
from functools import lru_cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from ._host import module
from ._plane import warn

_IN_MEMORY = {list, tuple, np.ndarray, str, type(None)}
# How Dask names the tasks that move a frame's rows between partitions, in whatever order they arrive.
_SHUFFLES = ("diskshuffle", "shuffle-transfer", "shuffle_p2p", "shuffle-p2p", "hash-join", "hashjoin")
_APART = (
    "the columns are lazy and are evaluated apart, so their rows may not match: pass their frame, or compute() it first"
)


def load(points: Any, y: Any, by: Any) -> tuple[Any, Any, Any]:
    """The three arguments, with all that is lazy in them evaluated together."""
    if type(points) is dict:
        *columns, y, by = _evaluate([*points.values(), y, by])
        return dict(zip(points, columns, strict=True)), y, by
    points, y, by = _evaluate([points, y, by])
    return points, y, by


def unwrap(data: Any) -> Any:
    """The data behind a pandas column on Arrow, in a stream of Arrow batches, or in the answer to a query."""
    kind = type(data)
    if kind in _IN_MEMORY:
        return data
    if hasattr(getattr(data, "dtype", None), "pyarrow_dtype"):
        return getattr(data, "array", data).__arrow_array__()
    # Frames in memory have this protocol too, but are read without Arrow.
    is_stream = hasattr(kind, "__arrow_c_stream__") and (_is_query(data) or not hasattr(data, "__array__"))
    if is_stream and find_spec("pyarrow"):
        return module("pyarrow").chunked_array(data)
    if _is_query(data) and hasattr(kind, "columns"):
        raise TypeError("points are a lazy query: run it first, and pass the frame that it gives")
    return data


def _evaluate(arguments: list[Any]) -> list[Any]:
    if not any(map(_may_be_lazy, set(map(type, arguments)))):
        return arguments
    arguments = list(map(_native, arguments))
    if sum(map(_is_query, arguments)) > 1:
        warn(_APART)
    lazy = {place: data for place, data in enumerate(arguments) if _is_dask(data)}
    if lazy:
        # Columns of one frame share their tasks, unless they are optimised or have been turned into arrays.
        if len(lazy) > 1 and any(not hasattr(type(data), "iloc") and _is_shuffled(data) for data in lazy.values()):
            warn(_APART)
        values = module("dask").compute(*lazy.values(), optimize_graph=len(lazy) == 1)
        for place, value in zip(lazy, values, strict=True):
            arguments[place] = value
    return arguments


@lru_cache(maxsize=64)
def _may_be_lazy(kind: type) -> bool:
    return any(hasattr(kind, method) for method in ("collect", "to_native", "execute", "__dask_graph__"))


def _native(data: Any) -> Any:
    if isinstance(data, Mapping):
        return data
    if hasattr(type(data), "collect") and not hasattr(type(data), "__array__"):
        raise TypeError("points are in a lazy frame: call its collect() first")
    # narwhals wraps the other libraries' frames.
    return data.to_native() if hasattr(type(data), "to_native") else data


def _is_query(data: object) -> bool:
    """As those of DuckDB and Ibis are."""
    return hasattr(type(data), "execute") and hasattr(type(data), "__getitem__")


def _is_dask(data: object) -> bool:
    return hasattr(type(data), "__dask_graph__") and _has_dask_graph(data)


def _has_dask_graph(data: Any) -> bool:
    """The objects of xarray and Pint have the method even when they hold no lazy data."""
    return hasattr(type(data), "npartitions") or data.__dask_graph__() is not None


def _is_shuffled(data: Any) -> bool:
    return any(shuffle in str(key) for key in data.__dask_graph__() for shuffle in _SHUFFLES)
