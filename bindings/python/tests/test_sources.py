"""Lazy sources are evaluated once, and no common container ends in a stray exception."""

import itertools
import sqlite3

import astropy.table
import astropy.time
import dask
import dask.array
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
import xarray
from entries import FIRST, LATER

from convex_layers import compute

X = np.array([0.0, 6, 6, 0, 2, 4, 3])
Y = np.array([40.0, 40, 46, 46, 42, 42, 45])
FRAME = pd.DataFrame({"x": X, "y": Y})
ROWS = sorted(FRAME.to_numpy().tolist())
TURNS = itertools.count()

first_calls = pytest.mark.parametrize("call", FIRST.values(), ids=FIRST)


def turned(frame):
    """Its rows in an order that is never that of the time before, as a join's may be."""
    return frame.iloc[np.roll(np.arange(len(frame)), next(TURNS))].reset_index(drop=True)


def lazy(frame=FRAME):
    return dd.from_pandas(frame, npartitions=1).map_partitions(turned, meta=frame[:0])


class Unsteady:
    """A frame of a library that we do not know."""

    columns = ("x", "y")

    def __getitem__(self, name):
        return turned(FRAME)[name].to_numpy()


class Query(Unsteady):
    def execute(self):
        return turned(FRAME)

    def __array__(self, dtype=None, copy=None):
        return self.execute().to_numpy()

    def __arrow_c_stream__(self, requested_schema=None):
        return pa.table(self.execute()).__arrow_c_stream__(requested_schema)


def one_buffer():
    row = np.empty(2)
    for row[:] in zip(X, Y, strict=True):
        yield row


def cursor():
    database = sqlite3.connect(":memory:")
    try:
        yield from database.execute("values " + ", ".join(map(str, map(tuple, ROWS))))
    finally:
        database.close()


def columns(frame):
    return frame.x, frame.y


SOURCES = {
    "dask frame": lambda: [lazy()],
    "dask columns": lambda: columns(lazy()),
    "dask columns in a dict": lambda: [dict(zip("xy", columns(lazy()), strict=True))],
    "dask on arrow": lambda: [lazy(FRAME.astype("float64[pyarrow]"))],
    "dask arrays": lambda: dask.array.from_delayed(dask.delayed(turned)(FRAME).values, (7, 2), float).T,
    "xarray on dask": lambda: [FRAME.to_xarray().chunk()],
    "a query": lambda: [Query()],
    "one buffer": lambda: [one_buffer()],
    "a cursor": lambda: [cursor()],
    "records": lambda: [({"x": x, "y": y} if x else {"y": y, "x": x} for x, y in np.c_[X, Y][[1, 0, 2, 3, 4, 5, 6]])],
    "astropy table": lambda: [astropy.table.Table({"x": X, "y": Y})],
    "astropy masked table": lambda: [astropy.table.Table({"x": X, "y": Y}, masked=True)],
    "astropy rows": lambda: [list(astropy.table.Table({"x": X, "y": Y}))],
    "xarray array": lambda: [xarray.DataArray(np.c_[X, Y])],
    "xarray dataset": lambda: [FRAME.to_xarray()],
    "sparse pandas": lambda: [FRAME.astype(pd.SparseDtype(float, 0))],
}


@first_calls
@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_rows_stay_whole(call, source):
    assert sorted(call(*source()).points.tolist()) == ROWS


@pytest.mark.parametrize("ask", LATER.values(), ids=LATER)
@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_later_rows_stay_whole(ask, source):
    assert sorted(ask([X, Y], source())) == [1, 1, 1, 1, 2, 2, 2]


def test_keys_stay_with_their_rows():
    frame = lazy(FRAME.assign(key=X > 2))
    for groups in (compute(frame, by="key"), compute(frame[["x", "y"]], by=frame.key)):
        assert [sorted(layers.points[:, 0]) for layers in groups.values()] == [[0, 0, 2], [3, 4, 6, 6]]


@first_calls
def test_what_cannot_be_read_once(call):
    with pytest.raises(ValueError, match=r"lazy frame .* other rows each time"):
        call(Unsteady())
    joined = dd.from_pandas(FRAME, npartitions=2).shuffle("x")
    with pytest.warns(UserWarning, match="evaluated apart"):
        call(joined.x.values, joined.y.values)


@first_calls
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([scipy.sparse.csr_matrix(np.c_[X, Y])], "shape|pair"),
        ([astropy.time.Time(X + 60_000, format="mjd"), Y], "row 0 .* convert its column"),
        ([astropy.table.Table({"a": X, "b": X, "c": X})], "pick two"),
        ([FRAME.groupby("x")], "shape|pair|real number|by must"),
        ([[{"x": 0, "y": 0}, {"x": 0, "z": 0}]], "row 1 does not have the first row's keys"),
    ],
)
def test_refusals_are_ours(call, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(*arguments)
