"""Makes odd but legal calls on whichever release of the Python package it finds, and prints their outcomes as JSON.

A call that raises has no outcome.
"""

# ruff: noqa: E501, F401 (the calls are in text, which uses the imports)

import array
import collections
import contextlib
import copy
import ctypes
import dataclasses
import datetime
import enum
import io
import json
import pickle
import warnings
import weakref
from decimal import Decimal
from fractions import Fraction

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import xarray
from astropy import units
from matplotlib.figure import Figure

import convex_layers as cl

SEVEN = [(0, 0), (6, 0), (6, 6), (0, 6), (2, 2), (4, 2), (3, 5)]
ARRAY = np.array(SEVEN)
FRAME = pd.DataFrame(SEVEN, columns=["x", "y"])


class Index:
    def __index__(self):
        return 1


class Half:
    def __float__(self):
        return 0.5


class Rows:
    """The oldest kind of sequence."""

    def __len__(self):
        return 7

    def __getitem__(self, row):
        return SEVEN[row]


def array_like(**attributes):
    """An array, whose class has other attributes that merely sound like a frame's."""
    return type("ArrayLike", (), {"__array__": lambda *_, **__: ARRAY, **attributes})()


class Drawing:
    def __getattr__(self, name):
        return getattr(Figure().subplots(), name)


@dataclasses.dataclass(frozen=True, eq=False)
class Noted(cl.Trim):
    note: str = "mine"


class Slotted(cl.Trim):
    __slots__ = ("note",)


# Each of these is tried for each argument that is not the points.
VALUES = """
    None; True; False; 0; 1; 2; -1; 2**70; 2**53 + 1; 0.0; -0.0; 0.5; 1.0; 1e9; float("inf"); ""; "0"; "0.5"; b"1"; []; [0.5]; ()
    (1, 2); [0.5, 0]; ("1", "2"); (True, False); range(1, 3); {}; {1}; collections.deque([1, 2]); array.array("d", [1, 2])
    np.True_; np.int8(1); np.uint64(2); np.float16(0.5); np.longdouble(0.5); np.array(1); np.array(0.5); np.array([0.5])
    np.array([1, 2]); np.ma.array(0.5); np.ma.array([1, 2]); np.timedelta64(1); pd.Series([1, 2]); pl.Series([1, 2])
    Decimal("0.5"); Decimal(1); Fraction(1, 2); Index(); Half(); ctypes.c_double(0.5); enum.IntEnum("E", "A").A; object()
    50 * units.percent; xarray.DataArray(0.5); Drawing(); "boundary"; "one_per_layer"; "hull_tree"; "at_most"; "omit"; "magma"
    np.str_("boundary"); collections.UserString("boundary"); enum.Enum("E", {"A": "at_most"}, type=str).A
"""
WITH_A_VALUE = """
    cl.compute(SEVEN, collinear=V); cl.compute(SEVEN * 2, duplicates=V); cl.compute(SEVEN, max_layers=V)
    cl.compute(SEVEN, resolution=V); cl.compute(SEVEN, engine=V); cl.compute(SEVEN, progress=V); cl.compute(SEVEN, nan_policy=V)
    layers()[V]; layers()[V:]; layers().trim(V); layers().trim(0.5, V); layers().top_k(V, 1, 3); layers().top_k(1, 2, V)
    layers().half_plane(1, 1, V); layers().half_plane(V, 1, 3); layers().left_of(V, (3, 9)); layers().depth([V])
    layers().depth([(V, 1)]); cl.compute([*SEVEN, (V, 9)]); layers().plot(axes(), max_rings=V); layers().plot(axes(), cmap=V)
    layers().plot(V); pickled(dataclasses.replace(layers().trim(0.4), layer=V)).layer
    cl.pare(SEVEN, V); cl.pare(SEVEN, share=V); cl.pare(SEVEN, count=V); cl.pare(SEVEN, resolution=V); cl.pare(SEVEN, progress=V)
    filled(resolution=V); filled().ring(V); filled().area(V); filled().layer_of(V); filled().trim(V); V in filled()
    filled().insert(SEVEN, progress=V); (changing := filled(), changing.remove(V))
"""
POINTS = """
    Rows(); array_like(); array_like(collect=None); array_like(columns=2); array_like(name="n", to=None, execute=None)
    array_like(unit="m"); tuple(SEVEN); [range(2), range(1, 3)]; [bytearray(b"ab"), bytearray(b"ca")]; list(ARRAY)
    [array.array("i", row) for row in SEVEN]; [(np.array(x), np.array(y)) for x, y in SEVEN]; ARRAY > 2; ARRAY.astype(object)
    np.matrix(ARRAY); ARRAY.astype(">f4"); np.asfortranarray(ARRAY); np.ma.array(ARRAY); np.rec.fromarrays(ARRAY.T); memoryview(ARRAY)
    collections.UserList(SEVEN); collections.deque(SEVEN); np.empty((0, 2)); np.empty(0); []; set(SEVEN); iter(SEVEN)
    [(Decimal(2**53 + 1), 0)]; FRAME; FRAME[["y", "x"]]; FRAME[["x", "x"]]; FRAME.x.reset_index(); FRAME.T.T; FRAME.astype("category")
    FRAME.astype("Int64"); FRAME.set_axis(pd.MultiIndex.from_tuples(["ab", "ac"]), axis=1); FRAME.apply(tuple, axis=1)
    FRAME.set_index(["x", "y"]).index; [row for _, row in FRAME.iterrows()]; list(FRAME.itertuples(index=False))
    pl.from_pandas(FRAME); pa.table(FRAME); xarray.DataArray(ARRAY); xarray.DataArray(FRAME); FRAME.to_xarray(); ARRAY * units.km
    list(ARRAY * units.km); {"y": FRAME.y, "x": FRAME.x.sort_values()}; geopandas.GeoSeries.from_xy(*ARRAY.T, crs=4326)
    ARRAY.astype("M8[D]"); {"t": pd.period_range("2024", periods=7, freq="2M"), "y": FRAME.y}
    [(datetime.time(x, tzinfo=datetime.timezone.utc), datetime.date(2024, 1, 1 + y)) for x, y in SEVEN]
"""
WITH_POINTS = "cl.compute(V); layers().depth(V); cl.compute(FRAME).depth(V); cl.pare(V, count=2); filled().insert(V)"
# Each result, with each way to duplicate it.
RESULTS = """
    layers(); layers()[0]; layers().trim(0.4); cl.pare(SEVEN); filled(); Noted(1, 0.5, ARRAY[:, 0] > 2); Slotted(1, 0.5, None)
    cl.Trim(np.int8(1), Fraction(1, 2), [4, 5]); cl.Trim(0, 1.0, ARRAY > 2); cl.Trim(0, 1.0, np.ma.array([True], mask=True))
    cl.Trim(1, 0.5, np.array([4, 5, 6])); cl.Trim(0, 1.0, FRAME.x > 2); cl.Layer(layers(), np.int64(1))
"""
WITH_A_RESULT = """
    copy.copy(V); copy.deepcopy(V); pickled(V); weakref.ref(V)() is V; hash(V) == hash(V); V == copy.copy(V); bool(V); repr(V)
    copy.copy(noted(V)).note; copy.deepcopy(noted(V)).note; pickled(noted(V)).note; copy.deepcopy(noted(V, (x for x in ""))) is V
    pickled(noted(V, lambda: 0)) is V; [setattr(V, name, 1) or getattr(V, name) for name in ("crs", "table", "to_geopandas")]
    V.layer_of.setflags(write=True); V.indices.setflags(write=True); V.kept.setflags(write=True); dataclasses.astuple(V)
    list(reversed(V)); V.index(V[1]); np.asarray(V[0].points).flags.writeable
"""


def layers():
    return cl.compute(SEVEN)


def filled(**options):
    changing = cl.Dynamic(**options)
    changing.insert(SEVEN)
    return changing


def axes(figure=Figure()):  # noqa: B008
    return figure.gca()


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def noted(result, note="added"):
    object.__setattr__(result, "note", note)
    return result


def described(value):
    if isinstance(value, cl.Layers):
        return [described(part) for part in (value.points, value.layer_of, value.indices, value.areas)]
    if isinstance(value, cl.Trim):
        return [type(value).__name__, *map(described, dataclasses.astuple(value))]
    if isinstance(value, (list, tuple)):
        return list(map(described, value))
    if isinstance(value, (np.ndarray, np.generic)):
        return [type(value).__name__, value.dtype.str, repr(value.tolist())]
    parts = {"Layer": ["indices", "area"], "Paring": ["order", "areas", "kept"], "Dynamic": ["next_id", "layer_count"]}
    if type(value).__name__ in parts:
        return [described(getattr(value, name)) for name in parts[type(value).__name__]]
    return type(value).__name__ if " at 0x" in repr(value) or hasattr(value, "scatter") else repr(value)


def expressions(text):
    return [piece.strip() for line in text.strip().splitlines() for piece in line.split(";")]


def outcomes():
    for values, calls in [(VALUES, WITH_A_VALUE), (POINTS, WITH_POINTS), (RESULTS, WITH_A_RESULT)]:
        for value in expressions(values):
            for call in expressions(calls):
                make, act = compile(value, "value", "eval"), compile(call, "call", "eval")
                with contextlib.suppress(Exception), contextlib.redirect_stderr(io.StringIO()) as shown:
                    answer = described(eval(act, globals() | {"V": eval(make)}))
                    yield f"{call} with V = {value}", [answer, "shows a bar" if shown.getvalue() else ""]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(dict(outcomes())))
