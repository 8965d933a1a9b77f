"""One table gives one result, or one refusal, from every container and at every entry point."""

import datetime as dt
from decimal import Decimal

import narwhals
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from convex_layers import Dynamic, compute, enclose, pare

T = 1_760_000_000_000_000_000
NAN = float("nan")
INEXACT = "has an integer that a double cannot hold"


def values(column):
    """As NumPy's scalars where Python's would lose the unit."""
    if pa.types.is_timestamp(column.type) or pa.types.is_duration(column.type):
        return list(np.asarray(column))
    return column.to_pylist()


def masked(column):
    present, missing = np.asarray(column.drop_null()), np.asarray(column.is_null())
    data = np.zeros(len(column), present.dtype)
    data[~missing] = present
    return np.ma.array(data, mask=missing)


def records(table):
    x, y = map(masked, table.columns)
    array = np.ma.empty(len(x), [("x", x.dtype), ("y", y.dtype)])
    array["x"], array["y"] = x, y
    return array


def nullable(table):
    return table.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}.get)


# Each makes the arguments of a call from an Arrow table.
CONTAINERS = {
    "arrow table": lambda table: [table],
    "arrow chunks": lambda table: [pa.concat_tables([table[:1], table[1:]])],
    "arrow batch": lambda table: table.to_batches(),
    "arrow stream": lambda table: [table.to_reader(1)],
    "arrow columns": lambda table: table.columns,
    "arrow records": lambda table: [table.to_struct_array()],
    "arrow dictionaries": lambda table: [column.dictionary_encode("encode") for column in table.columns],
    "polars frame": lambda table: [pl.from_arrow(table)],
    "polars columns": lambda table: pl.from_arrow(table).get_columns(),
    "polars records": lambda table: [pl.from_arrow(table).to_struct()],
    "narwhals frame": lambda table: [narwhals.from_native(table)],
    "pandas frame": lambda table: [nullable(table)],
    "pandas on arrow": lambda table: [table.to_pandas(types_mapper=pd.ArrowDtype)],
    "pandas columns": lambda table: [column for _, column in nullable(table).items()],
    "pandas indexes": lambda table: [pd.Index(column) for _, column in nullable(table).items()],
    "pandas categories": lambda table: [nullable(table).astype("category")],
    "pandas tuples": lambda table: [nullable(table).itertuples(index=False)],
    "masked columns": lambda table: list(map(masked, table.columns)),
    "masked records": lambda table: [records(table)],
    "lists": lambda table: list(map(values, table.columns)),
    "mapping": lambda table: [dict(zip("xy", map(values, table.columns), strict=True))],
    "pairs": lambda table: [list(zip(*map(values, table.columns), strict=True))],
}
V = [0.0, 1.0, 2.0]
# The two columns, then the x that they give, or the refusal: first by default, and then when omitting if that differs.
TABLES = {
    "small integers": ([3, 1, 2], V, [3, 1, 2]),
    "large integers": ([T, T + 256, T], V, [T, T + 256, T]),
    "inexact integers": ([T, T + 100, T], V, f"row 1 {INEXACT}"),
    "inexact unsigned": (pa.array([0, 2**64 - 1, 0], pa.uint64()), V, f"row 1 {INEXACT}"),
    "inexact beside a null": ([T, None, T + 100], V, "row 1 is missing", f"row 2 {INEXACT}"),
    "inexact in an omitted row": ([T, T + 100, T], [0.0, None, 2.0], f"row 1 {INEXACT}", [T, T + 100.0, T]),
    "the first of two faults": ([T, T, T + 1], [0, T + 1, 0], f"row 1 {INEXACT}"),
    "a null": ([1, None, 2], V, "row 1 is missing", [1, NAN, 2]),
    "a NaN": ([1.5, NAN, 2.5], V, "row 1 is missing", [1.5, NAN, 2.5]),
    "an infinity": ([1.5, float("inf"), 2.5], V, "row 1 is missing, masked, NaN or infinite", "row 1 is infinite"),
    "decimals": ([Decimal("1.5"), None, Decimal("0.1")], V, "row 1 is missing", [1.5, NAN, 0.1]),
    "inexact decimals": ([Decimal(T), Decimal(T + 100), Decimal(T)], V, f"row 1 {INEXACT}"),
    "booleans": ([True, False, True], V, [1, 0, 1]),
    "strings": (["1", "2", "3"], V, "row 0 has '1', which is not a real number"),
    "milliseconds": (pa.array([5, 7, 9], pa.timestamp("ms")), V, [5, 7, 9]),
    "a zone": (pa.array([5, 7, 9], pa.timestamp("us", "Asia/Tokyo")), V, [5, 7, 9]),
    "nanoseconds": (pa.array([T, T + 100, T], pa.timestamp("ns")), V, f"row 1 {INEXACT}"),
    "a missing time": (pa.array([5, None, 9], pa.timestamp("ns", "UTC")), V, "row 1 is missing", [5, NAN, 9]),
    "dates": (pa.array([5, 7, 9], pa.date32()), V, [5, 7, 9]),
    "durations": (pa.array([5, -7, 9], pa.duration("ms")), V, [5, -7, 9]),
    "two units": (pa.array([5, 7, 9], pa.date32()), pa.array([0, 1, 2], pa.timestamp("ms")), [5, 7, 9]),
}


def inserted(*arguments, **options):
    changing = Dynamic()
    changing.insert(*arguments, **options)
    return changing.points()[1]


ENTRY_POINTS = [
    lambda *arguments, **options: compute(*arguments, **options).points,
    lambda *arguments, **options: pare(*arguments, **options).points,
    inserted,
    lambda *arguments, **options: enclose(*arguments, **options).points,
    compute([]).depth,
    Dynamic().depth,
]


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("name", TABLES)
def test_one_rule(name, container):
    x, y, *outcomes = TABLES[name]
    table = pa.table({"x": x, "y": y})
    for policy, expected in [("raise", outcomes[0]), ("omit", outcomes[-1])]:
        if isinstance(expected, str):
            for enter in ENTRY_POINTS:
                with pytest.raises((TypeError, ValueError), match=expected):
                    enter(*CONTAINERS[container](table), nan_policy=policy)
            continue
        xy = np.column_stack([np.array(expected, float), np.array(y if isinstance(y, list) else V, float)])
        for enter in ENTRY_POINTS:
            found = enter(*CONTAINERS[container](table), nan_policy=policy)
            np.testing.assert_array_equal(found, enter(xy, nan_policy=policy))


@pytest.mark.parametrize(
    ("column", "count"),
    [
        ([dt.date(1970, 1, 3)], 2),
        ([dt.datetime(1970, 1, 1, 0, 0, 2)], 2e6),
        ([dt.datetime(1970, 1, 1, 1, tzinfo=dt.timezone(dt.timedelta(hours=1)))], 0),
        ([dt.timedelta(milliseconds=2)], 2000),
        ([dt.time(0, 1)], 60e6),
        (pl.Series([dt.time(0, 1)]), 60e9),
        (pa.array([60], pa.time32("s")), 60),
        (pa.array([1], pa.time64("ns")), 1),
        (list(pa.array([7])), 7),
        (pd.period_range("1970-03", periods=1, freq="M"), 2),
    ],
)
def test_other_kinds_of_time(column, count):
    assert compute(column, [0]).points.tolist() == [[count, 0]]


def test_times_of_several_units_are_counted_in_the_finest():
    times = [dt.date(1970, 1, 2), None, pd.Timestamp(3, unit="s").as_unit("s"), np.datetime64(-5, "ms")]
    np.testing.assert_array_equal(compute(times, [0] * 4, nan_policy="omit").points[:, 0], [86_400_000, NAN, 3000, -5])
    with pytest.raises(ValueError, match="row 1 has a time that"):
        compute([np.datetime64(0, "ns"), dt.date(9999, 1, 1)], [0, 0])
    with pytest.raises(ValueError, match="row 0 has a duration too long"):
        compute([dt.timedelta(microseconds=2**64)], [0])


def test_later_times_are_counted_in_the_unit_of_the_first():
    days = np.array(["2025-01-01", "2025-01-09", "2025-01-05"], "M8[D]")
    changing = Dynamic()
    changing.insert(days[:2], [0, 0])
    changing.insert(days[2:].astype("M8[ms]"), [4])
    for index in (compute(days, [0, 0, 4]), changing, changing.to_layers()[0]):
        assert index.depth([(dt.datetime(2025, 1, 5), 1), (dt.datetime(2025, 1, 1), 1)]).tolist() == [1, 0]
        assert index.left_of((dt.datetime(2025, 1, 6), 1), (np.datetime64("2025-01-06"), 0)).tolist() == [1]
        with pytest.raises(ValueError, match=r"row 0 has a time that this axis's type, datetime64\[D\], cannot hold"):
            index.depth([(dt.datetime(2025, 1, 5, 12), 1)])
        with pytest.raises(TypeError, match="timedelta64"):
            index.depth([(dt.timedelta(1), 1)])


def test_numpy_is_the_only_library_needed(python):
    program = """
        import sys, convex_layers
        convex_layers.pare({"x": [0, 1], "y": iter([0, 1])}).hull.__geo_interface__
        convex_layers.Dynamic().insert(zip([0, 1], [0, 1]))
        print({"geopandas", "matplotlib", "pandas", "polars", "pyarrow", "shapely"} & set(sys.modules))
    """
    assert python(program) == "set()\n"
