"""With ``by``, each group's answer is that of a call on its rows alone."""

import datetime as dt
import enum
import pickle
from functools import partial

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray

from convex_layers import UNPEELED, compute, enclose, pare

RANDOM = np.random.default_rng(1)
POINTS = RANDOM.integers(0, 9, (120, 2)).astype(float)
# The last two groups have one point and two.
KEYS = RANDOM.permutation([*RANDOM.choice(list("abc"), 117), "y", "z", "z"])
FOUR = POINTS[:4]
JOBS = {
    "compute": compute,
    "compute with options": partial(compute, collinear="boundary", max_layers=2, resolution=2),
    "pare": partial(pare, share=0.7),
    "pare by count": partial(pare, count=2, duplicates="one_per_layer"),
    **{method: partial(enclose, share=0.6, method=method) for method in ("least", "pare", "peel", "centroid")},
    "several shares": partial(enclose, share=[0.9, 0.5], resolution=2),
}
jobs = pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
Colour = enum.Enum("Colour", "RED GREEN")


def by_row(result):
    return result.layer_of if hasattr(result, "layer_of") else result.kept


@jobs
@pytest.mark.parametrize("has_gaps", [False, True])
def test_each_group_is_solved_alone(job, has_gaps):
    points, keys = POINTS.copy(), KEYS.astype(object)
    if has_gaps:
        points[::7, 0] = points[KEYS == "y", 1] = np.nan
        keys[np.flatnonzero(KEYS == "a")[:5]] = None
    fresh = job(points, by=keys, nan_policy="omit")
    for groups in (fresh, pickle.loads(pickle.dumps(fresh))):
        assert list(groups) == list("abcyz")
        for key, result in groups.items():
            rows = np.flatnonzero(keys == key)
            alone = job(points[rows], nan_policy="omit")
            assert result.__getstate__() == alone.__getstate__()
            assert result is groups[key]
            assert np.array_equal(groups.rows_of(key), rows)
            assert np.array_equal(by_row(groups)[rows], by_row(alone))
        assert set(by_row(groups)[pd.isna(keys)].flat) <= {UNPEELED if hasattr(groups, "layer_of") else False}
        assert not by_row(groups).flags.writeable


@pytest.mark.parametrize(
    "container",
    [
        list,
        tuple,
        iter,
        np.array,
        partial(np.array, dtype=object),
        np.ma.array,
        pd.Series,
        pd.Index,
        pd.Categorical,
        lambda keys: pd.Series(keys).convert_dtypes(),
        lambda keys: pd.Series(keys).convert_dtypes(dtype_backend="pyarrow"),
        pl.Series,
        pa.array,
        lambda keys: list(pa.array(keys)),
        lambda keys: pa.chunked_array([keys[:1], keys[1:]]).dictionary_encode(),
        lambda keys: xarray.DataArray(pd.Series(keys)),
    ],
)
@pytest.mark.parametrize(
    ("low", "high"),
    [("a", "b"), (2**60, 2**60 + 1), (-1.5, 2.5), (False, True), (dt.datetime(2024, 1, 1), dt.datetime(2024, 1, 2))],
)
def test_keys_in_any_container(container, low, high):
    groups = compute(FOUR, by=container([high, low, high, high]))
    assert [(type(key), key) for key in groups] == [(type(low), low), (type(high), high)]
    assert groups.rows_of(np.array([high])[0]).tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("by", "keys"),
    [
        (pd.Categorical(list("lhhl"), ["unused", "l", "h"]), ["l", "h"]),
        (pl.Series(list("hlhl"), dtype=pl.Enum(["l", "unused", "h"])), ["l", "h"]),
        (pl.Series(list("lhhl"), dtype=pl.Categorical), ["h", "l"]),
        (pa.array(pd.Categorical(list("hlhl"), ["l", "h"], ordered=True)), ["l", "h"]),
        (pd.cut([9, 1, 1, 9], [0, 5, 10]), [pd.Interval(0, 5), pd.Interval(5, 10)]),
        (list(zip("bbaa", [2, 1, 1, 1], strict=True)), [("a", 1), ("b", 1), ("b", 2)]),
        (pd.MultiIndex.from_arrays([list("bbaa"), [1] * 4]), [("a", 1), ("b", 1)]),
        (np.rec.fromarrays([list("bbaa"), [1] * 4]), [("a", 1), ("b", 1)]),
        (np.array([2, 1, 1, 1], "M8[D]"), [dt.date(1970, 1, 2), dt.date(1970, 1, 3)]),
        (pd.PeriodIndex(["2024-02", *["2024-01"] * 3], freq="M"), [pd.Period("2024-01"), pd.Period("2024-02")]),
        (pd.DatetimeIndex(["2024"] * 4, tz="Asia/Tokyo"), [pd.Timestamp("2024", tz="Asia/Tokyo")]),
        ([Colour.GREEN, Colour.RED] * 2, [Colour.GREEN, Colour.RED]),
        (["b", 1, "a", 1], ["b", 1, "a"]),
    ],
)
def test_the_order_of_keys(by, keys):
    groups = compute(FOUR, by=by)
    assert list(groups) == list(pickle.loads(pickle.dumps(groups))) == keys
    assert all(key in groups for key in keys)
    assert groups.get("other") is None


@jobs
@pytest.mark.parametrize(
    "by",
    [
        ["a", "a", None, "a"],
        [1.0, 1.0, np.nan, 1.0],
        np.ma.array([1] * 4, mask=[0, 0, 1, 0]),
        list(np.ma.array([1] * 4, mask=[0, 0, 1, 0])),
        np.array([1, 1, "NaT", 1], "M8[ns]"),
        pd.array([1, 1, None, 1]),
        pd.Series(["a", "a", None, "a"]),
        pd.Categorical(["a", "a", None, "a"]),
        pl.Series([0, 0, None, 0]),
        pa.array(["a", "a", None, "a"]),
        [("a", 1), ("a", 1), ("a", None), ("a", 1)],
    ],
)
def test_a_missing_key(job, by):
    with pytest.raises(ValueError, match=r"^row 2 has a missing key in by.*nan_policy='omit'"):
        job(FOUR, by=by)
    groups = job(FOUR, by=by, nan_policy="omit")
    assert [groups.rows_of(key).tolist() for key in groups] == [[0, 1, 3]]


@jobs
@pytest.mark.parametrize(("bad", "fault"), [(None, "is missing"), (2**53 + 1, "has an integer"), ("x", "has 'x'")])
def test_an_error_names_the_group_and_the_tables_row(job, bad, fault):
    with pytest.raises((TypeError, ValueError), match=f"^in group 'b', row 3 {fault}"):
        job([0, 1, 2, bad], [0] * 4, by=list("abab"))


@pytest.mark.parametrize(
    ("points", "by", "message"),
    [
        (FOUR, [1, 2], "each of the 4 rows, but has 2"),
        (FOUR, 1, "by must be one column"),
        (FOUR, FOUR, "by must be one column"),
        (FOUR, pd.DataFrame(FOUR), "zip them"),
        (FOUR, {1, 2, 3, 4}, "by must be one column"),
        (FOUR, [1, [2], 3, 4], r"row 1 of by has \[2\]"),
        (FOUR, "abab", "unless the points are in a table"),
        (pd.DataFrame(FOUR, columns=["x", "y"]), "bird", r"\['x', 'y'\], not 'bird'"),
        (pd.DataFrame(FOUR), pd.Series(list("aabb"))[::-1], "another index"),
        (geopandas.GeoSeries.from_xy(*FOUR.T), pd.Series(list("aabb"))[::-1], "another index"),
        ({(0, 0), (1, 1)}, [1, 2], "no order"),
    ],
)
def test_wrong_keys(points, by, message):
    with pytest.raises((TypeError, ValueError), match=message):
        compute(points, by=by)


@pytest.mark.parametrize("by", [["a", "a "], ["1", 1], ["Ada", "ADA"], ["Ada", "Ada."], ["\u00e9", "e\u0301"]])
def test_keys_that_look_alike(by):
    with pytest.warns(UserWarning, match="look alike"):
        assert len(compute(FOUR, by=by * 2)) == 2


def test_short_codes_may_differ_in_case_alone():
    assert list(compute(FOUR, by=["aa", "Aa", "AA", "aa"])) == ["AA", "Aa", "aa"]


@pytest.mark.parametrize(
    "container",
    [
        lambda frame: frame,
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.to_dict("records"),
        lambda frame: iter(frame.to_dict("records")),
        lambda frame: frame.to_records(index=False),
        pl.from_pandas,
        pa.table,
        lambda frame: pa.table(frame).to_reader(),
        lambda frame: geopandas.GeoDataFrame(frame, geometry=geopandas.points_from_xy(frame.x, frame.y)),
    ],
)
def test_by_a_columns_name(container):
    groups = compute(container(pd.DataFrame({"x": POINTS[:, 0], "id": KEYS, "y": POINTS[:, 1]})), by="id")
    assert np.array_equal(groups.layer_of, compute(POINTS, by=KEYS).layer_of)


def test_tables():
    points, keys = [(0, 0), (4, 0), (0, 4), (1, 1), (9, 9)], list("bbbba")
    assert pd.DataFrame(compute(points, by=keys).table()).to_dict("list") == {
        "group": ["a", "b"],
        "points": [1, 4],
        "layers": [1, 2],
        "area": [0, 8],
    }
    assert compute(points, by=keys).to_geopandas()[["group", "layer", "area"]].values.tolist() == [
        ["a", 0, 0],
        ["b", 0, 8],
        ["b", 1, 0],
    ]
    groups = enclose(points, by=keys, share=[0.7, 1])
    assert pl.DataFrame(groups.table()).to_dict(as_series=False) == {
        "group": ["a", "a", "b", "b"],
        "asked": [0.7, 1, 0.7, 1],
        "points": [1, 1, 4, 4],
        "kept": [1, 1, 3, 4],
        "share": [1, 1, 0.75, 1],
        "area": [0, 0, 2, 8],
        "is_least": [True] * 4,
    }
    assert repr(pare(points, 0.7, by=keys)).splitlines() == [
        "<Groups: 2 of Paring>",
        "group  asked  points  kept  share  area  is_least",
        "    a    0.7       1     1      1     0      True",
        "    b    0.7       4     3   0.75     2     False",
    ]
    assert repr(compute(POINTS, by=range(120))).splitlines()[-2:] == ["   19       1       1     0", "..."]


@jobs
def test_no_rows(job):
    groups = pickle.loads(pickle.dumps(job([], by=[])))
    assert (len(groups), len(by_row(groups)), len(groups.to_geopandas())) == (0, 0, 0)
    assert list(groups.table()) == list(job(FOUR, by=[0] * 4).table())
    groups.plot().figure.canvas.draw()


@jobs
def test_one_plot(job):
    groups = job(POINTS, by=KEYS)
    ax = groups.plot()
    ax.figure.canvas.draw()
    dots, hulls = ax.collections
    assert (len(dots.get_offsets()), len(hulls.get_paths())) == (120, groups.to_geopandas().is_empty.eq(False).sum())
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list("abcyz")


def test_progress_is_that_of_the_whole_table():
    points, reports = RANDOM.random((20_100, 2)), []
    compute(points, by=np.arange(20_100) // 10_000, progress=lambda *report: reports.append(report))
    done, totals = zip(*reports, strict=True)
    assert (list(done), set(totals)) == (sorted(done), {20_100})
    assert {0, 10_000, 20_000, 20_100} <= set(done)
