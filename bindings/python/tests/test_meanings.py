"""Later points are read against what the first ones meant. Any warning that a test does not expect is an error."""

import collections
import datetime as dt

import astropy.table
import astropy.units as au
import geopandas
import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pytest
import xarray
from astropy.utils.masked import Masked
from entries import FIRST, LATER, filled

from convex_layers import Dynamic, compute

X = np.array([0.0, 6, 6, 0, 2, 4, 3])
Y = np.array([40.0, 40, 46, 46, 42, 42, 45])
DEPTHS = [1, 1, 1, 1, 2, 2, 2]
FRAME = pd.DataFrame({"lon": X, "lat": Y})
PINT = pint.UnitRegistry()
MONTHS = pd.period_range("2024-01", periods=7, freq="M")[X.astype(int)]
CLOCK = pd.Timestamp("2024-01-01").as_unit("s") + pd.to_timedelta(X.astype(int), unit="h").as_unit("s")
TOKYO = CLOCK.tz_localize("Asia/Tokyo")
LonLat, LatLon = collections.namedtuple("LonLat", "lon lat"), collections.namedtuple("LatLon", "lat lon")

first_calls = pytest.mark.parametrize("call", FIRST.values(), ids=FIRST)
later_calls = pytest.mark.parametrize("ask", LATER.values(), ids=LATER)


def cases(**named):
    return pytest.mark.parametrize("case", named.values(), ids=named)


def places(x=X, y=Y, crs=4326, **columns):
    return geopandas.GeoDataFrame(columns, geometry=geopandas.points_from_xy(x, y), crs=crs)


def labelled(values, units):
    return xarray.DataArray(values, attrs={"units": units})


@later_calls
@cases(
    no_names=([FRAME], [np.c_[X, Y]]),
    unrelated_names=([FRAME], [FRAME.set_axis(["b", "a"], axis=1)]),
    one_new_name=([FRAME], [FRAME.set_axis(["lon", "fitted"], axis=1)]),
    numbered_columns=([pd.DataFrame({0: X, 1: Y})], [pd.DataFrame({1: X, 0: Y})]),
    names_only_later=([X, Y], [FRAME]),
    more_columns=([FRAME], [FRAME.assign(z=1)[["z", "lat", "lon"]]]),
    records=([FRAME], [FRAME.assign(z=1)[["lat", "z", "lon"]].to_dict("records")]),
    geometry_of_those_columns=([FRAME], [places(lon=X, lat=Y)]),
    astropy_units=([X * au.km, Y * au.km], [1000 * X * au.m, 1000 * Y * au.m]),
    astropy_array=([np.c_[X, Y] * au.km], [1000 * np.c_[X, Y] * au.m]),
    astropy_rows=([X * au.km, Y * au.km], [list(1000 * np.c_[X, Y] * au.m)]),
    astropy_table=([astropy.table.Table([X * au.km, Y])], [astropy.table.QTable([1000 * X * au.m, Y])]),
    astropy_table_rows=([X * au.km, Y], [list(astropy.table.Table([1000 * X * au.m, Y]))]),
    pint_units=([X * PINT.km, Y * PINT.hour], [1000 * X * PINT.m, 60 * Y * PINT.minute]),
    pint_in_xarray=([X * PINT.km, Y], [xarray.DataArray(1000 * X * PINT.m), Y]),
    two_libraries=([X * PINT.km, Y], [1000 * X * au.m, Y]),
    a_unit_for_each_value=([X * au.km, Y], [[x * au.km if x < 3 else 1000 * x * au.m for x in X], Y]),
    thousandths=([(X + 9) / 1000 * au.km, Y], [(X + 9) * au.m, Y]),
    plain_numbers_on_units=([X * au.km, Y * au.km], [X, Y]),
    one_label=([labelled(X, "km"), Y], [labelled(X, "km"), Y]),
    a_label_only_later=([X, Y], [labelled(X, "km"), Y]),
    days_on_months=([MONTHS, Y], [MONTHS.asfreq("D", "start"), Y]),
    times_on_months=([MONTHS, Y], [MONTHS.to_timestamp(), Y]),
    dates_on_months=([list(MONTHS), Y], [MONTHS.to_timestamp().date, Y]),
    months_on_times=([MONTHS.to_timestamp(), Y], [pd.Categorical(MONTHS), Y]),
    periods_in_arrow=([pa.array(MONTHS), Y], [MONTHS.to_timestamp(), Y]),
    another_zone=([TOKYO, Y], [pl.Series(TOKYO.tz_convert("Europe/Paris").as_unit("ms")), Y]),
    naive_and_utc=([CLOCK.tz_localize("UTC"), Y], [CLOCK, Y]),
    plain_numbers_on_times=([CLOCK, Y], [CLOCK.asi8, Y]),
    one_crs_in_other_words=([places()], [places(crs="OGC:CRS84")]),
    plain_numbers_on_a_map=([places()], [FRAME]),
    lengths_on_a_map=([places(1000 * X, 1000 * Y, 32631)], [X * au.km, Y * PINT.km]),
)
def test_a_plain_meaning_is_followed(ask, case):
    assert ask(*case) == DEPTHS


@later_calls
@pytest.mark.parametrize("form", [lambda frame: frame, lambda frame: frame.geometry, lambda it: it.geometry.array])
def test_another_reference_system(ask, form):
    """No point is near an edge, which the round trip could move it across."""
    later = [1, 3, 9], [41, 43, 50]
    assert ask([form(places())], [form(places(*later).to_crs(3857))]) == ask([X, Y], later)


@later_calls
@cases(
    frame=([FRAME], [FRAME[["lat", "lon"]]], r"\['lat', 'lon'\] are not in the order \['lon', 'lat'\]"),
    series=([FRAME.lon, FRAME.lat], [FRAME.lat, FRAME.lon], "not in the order"),
    mapping=([FRAME], [{"lat": Y, "lon": X}], "not in the order"),
    polars=([pl.from_pandas(FRAME)], [pl.DataFrame({"lat": Y, "lon": X})], "not in the order"),
    arrow=([pa.table(FRAME)], [pa.table({"lat": Y, "lon": X}).to_struct_array()], "not in the order"),
    fields=([FRAME.to_records(False)], [FRAME[["lat", "lon"]].to_records(False)], "not in the order"),
    named_tuples=([list(map(LonLat, X, Y))], [list(map(LatLon, Y, X))], "not in the order"),
    series_as_rows=([FRAME], [[row for _, row in FRAME[["lat", "lon"]].iterrows()]], "not in the order"),
    xarray=([FRAME.to_xarray()], [xarray.DataArray(FRAME[["lat", "lon"]])], "not in the order"),
    other_spellings=([FRAME], [{"Latitude": Y, "Longitude": X}], "not in the order"),
    one_name=([FRAME], [{"lat": Y, "other": X}], "not in the order"),
    on_a_map=([places()], [FRAME[["lat", "lon"]]], "not in the order"),
)
def test_names_in_another_order_are_read_by_place_with_a_warning(ask, case):
    first, later, message = case
    with pytest.warns(UserWarning, match=message):
        found = ask(first, later)
    assert found == ask([X, Y], [Y, X])


@later_calls
@cases(
    naive_on_zoned=([TOKYO, Y], [TOKYO.tz_convert(None), Y], "zone.*naive"),
    zoned_on_naive=([TOKYO.tz_convert(None), Y], [pa.array(TOKYO), Y], "zone.*naive"),
    zoned_objects=([TOKYO.tz_convert(None), Y], [list(TOKYO.to_pydatetime()), Y], "zone.*naive"),
    zoned_polars=([pl.Series(TOKYO.as_unit("ms")), Y], [TOKYO.tz_convert(None), Y], "zone.*naive"),
    times_on_numbers=([CLOCK.asi8, Y], [CLOCK, Y], r"datetime64\[s\].*plain numbers"),
    units_on_numbers=([X, Y], [X * au.km, Y], "km.*plain numbers"),
    a_map_on_numbers=([X, Y], [places()], "crs.*plain numbers"),
    degrees_on_metres=([places(crs=32631)], [FRAME], "projected crs"),
    another_label=([labelled(X, "km"), Y], [labelled(X, "m"), Y], "'m'.*'km'.*not converted"),
    attributes=([{"a": X, "b": Y}], [places(crs=None, a=Y, b=X)], r"geometry.*\['a', 'b'\]"),
)
def test_a_doubtful_meaning_is_read_as_ever_with_a_warning(ask, case):
    first, later, message = case
    with pytest.warns(UserWarning, match=message):
        assert ask(first, later) == DEPTHS


@later_calls
@cases(
    seconds_on_km=([X * au.km, Y], [X * au.s, Y], "unit s on an axis that holds km"),
    pint_seconds=([X * PINT.km, Y], [X * PINT.s, Y], "unit second on an axis that holds kilometer"),
    an_offset=([X * PINT.kelvin, Y], [PINT.Quantity(X, "degC"), Y], "convert them first"),
    units_on_times=([CLOCK, Y], [X * au.s, Y], "unit s on an axis that holds datetime64"),
    times_on_units=([X * au.s, Y], [CLOCK, Y], "datetime64.* on an axis that holds s"),
    within_a_month=([MONTHS, Y], [MONTHS.asfreq("D", "end"), Y], r"row 0 .*period\[M\], cannot hold"),
    durations_on_periods=([MONTHS, Y], [CLOCK - CLOCK[0], Y], r"timedelta64.*period\[M\]"),
    metres_on_degrees=([places()], [X * au.m, Y * au.m], "unit m on an axis that holds deg"),
    a_map_on_km=([X * au.km, Y * au.km], [places(crs=32631)], "crs is m, but the first points were in km"),
    off_the_map=([places(crs="+proj=ortho")], [places(X + 170)], "row 0 has no place in the crs"),
    other_columns=([FRAME], [FRAME.assign(z=1).rename(columns={"lat": "y"})], "pick two"),
)
def test_what_cannot_be_converted_is_refused(ask, case):
    first, later, message = case
    with pytest.raises((TypeError, ValueError), match=message):
        ask(first, later)


@pytest.mark.parametrize("make", [compute, filled])
def test_the_ends_of_a_line(make):
    east = [1, 2, 5]
    lengths, named, mapped = make(X * au.km, Y * au.km), make(FRAME), make(places())
    assert sorted(lengths.left_of([3500, 1] * au.m, (3500 * PINT.m, 0))) == east
    assert sorted(named.left_of({"z": 0, "lat": 1, "lon": 3.5}, LonLat(3.5, 0))) == east
    ends = places([3.5, 3.5], [1, 0]).to_crs(3857)
    assert sorted(mapped.left_of(ends[:1], ends.geometry[1:])) == east
    with pytest.warns(UserWarning, match="not in the order"):
        named.left_of(LatLon(1, 3.5), (0, 0))
    with pytest.raises(TypeError, match=r"^end must be .*unit s"):
        lengths.left_of((0, 0), [1, 1] * au.s)
    with pytest.raises(ValueError, match=r"^start must be one"):
        mapped.left_of(ends, (0, 0))
    with pytest.raises(TypeError, match=r"^c must be .*in the units of the points"):
        lengths.half_plane(1, 0, 3500 * au.m)


@first_calls
@cases(
    saved_row_numbers=([{"Unnamed: 0": np.arange(7), "x": X}], "'Unnamed: 0' looks like row numbers"),
    reset_index=([FRAME.lon.reset_index()], "'index' looks like"),
    an_id=([pl.DataFrame({"animal_id": [1] * 7, "x": X})], "'animal_id' looks like"),
    an_id_second=([{"x": X, "ID": list(range(7))}], "'ID' looks like"),
    reordered_index=([FRAME.lon, FRAME.lat.sort_values()], "different indexes"),
    other_rows_dropped=(
        [pd.Series(X, [0, 2, 3, 4, 5, 6, 7]), pd.Series(Y, [0, 1, 2, 3, 5, 6, 7])],
        "different indexes",
    ),
    xarray_coordinates=([FRAME.lon.to_xarray(), FRAME.lat[::-1].to_xarray()], "different indexes"),
    rows_in_two_orders=([[*map(LonLat, X[:6], Y[:6]), LatLon(1, 2)]], "some rows are in the order"),
    times_of_day=([[dt.time(9, tzinfo=dt.timezone(dt.timedelta(hours=x))) for x in X], Y], "different time zones"),
    some_times_naive=([[*TOKYO[:6], CLOCK[6]], Y], "zone.*naive"),
)
def test_doubtful_first_points_warn_at_the_callers_line(call, case):
    with pytest.warns(UserWarning, match=case[1]) as caught:
        call(*case[0])
    assert all("convex_layers" not in warning.filename.rsplit("/", 2)[-2] for warning in caught)


@first_calls
@cases(
    days=[{"day": np.arange(1, 8), "count": Y}],
    a_price_index=[{"index": X + 0.5, "humid": Y}],
    an_index_by_choice=[FRAME.index.to_series(name="index"), FRAME.lat],
    latitude_first=[FRAME[["lat", "lon"]]],
    a_lag=[pd.Series(X, range(1, 8)), pd.Series(Y, range(2, 9))],
    a_fresh_series=[pd.Series(X, range(0, 14, 2)), pd.Series(Y)],
    unrelated_indexes=[pd.Series(X, list("abcdefg")), pd.Series(Y, pd.MultiIndex.from_arrays([X, Y]))],
)
def test_ordinary_first_points_do_not_warn(call, case):
    assert len(call(*case).points) == 7


@first_calls
def test_periods_of_several_frequencies_are_counted_in_the_first(call):
    periods = [*MONTHS[:5], pd.Period("2024Q2"), pd.Period("2024-05-01")]
    assert (call(periods, Y).points[:, 0] - MONTHS[0].ordinal).tolist() == [0, 6, 6, 0, 2, 3, 4]
    with pytest.raises(ValueError, match=r"row 6 .*period\[M\], cannot hold"):
        call([*periods[:6], pd.Period("2024-05-02")], Y)


@first_calls
@cases(
    a_number_among_lengths=([*X[:6] * au.m, 1], "row 6 .* column of quantities"),
    a_number_among_periods=([*MONTHS[:6], 1], "row 6 .* column of times"),
    a_masked_quantity=(Masked(X * au.m, X == 4), "row 5 is missing"),
    a_masked_column=(astropy.table.MaskedColumn(X, mask=X == 4, unit="m"), "row 5 is missing"),
    a_missing_period=(MONTHS.where(X != 4), "row 5 is missing"),
    a_decimal_comma=(["1,5"] * 7, "row 0 has '1,5'.*decimal comma"),
)
def test_faults_in_columns_with_meanings_name_their_row(call, case):
    with pytest.raises((TypeError, ValueError), match=case[1]):
        call(case[0], Y)


def corners(result):
    hull = result[0] if hasattr(result, "rings") else result.hull
    return hull.points.tolist()


@pytest.mark.parametrize("call", [call for name, call in FIRST.items() if name != "insert"])
@cases(
    metres_on_km=([X * au.km, Y * au.km], 4000 * au.m, 4),
    a_pair=([X * au.km, Y * PINT.m], (4000 * PINT.m, 0), (4, 0)),
    an_array=([X * au.km, Y * au.km], [4000, 5000] * au.m, (4, 5)),
    km_on_a_map=([places(crs=32631)], 0.004 * au.km, 4),
    a_duration=([CLOCK, Y], (dt.timedelta(hours=4), 0), (4 * 3600, 0)),
    a_numpy_duration=([CLOCK.as_unit("ms"), Y], (np.timedelta64(4, "h"), 5), (4 * 3600_000, 5)),
    durations=([CLOCK, CLOCK], np.array([4, 5], "m8[h]"), (4 * 3600, 5 * 3600)),
    a_pandas_duration=([CLOCK, CLOCK], pd.Timedelta("4h"), 4 * 3600),
    named=([FRAME], pd.Series({"lon": 4, "lat": 5}), (4, 5)),
)
def test_a_resolution_is_converted(call, case):
    arguments, given, plain = case
    assert corners(call(*arguments, resolution=given)) == corners(call(*arguments, resolution=plain))
    assert corners(call(*arguments, resolution=given)) != corners(call(*arguments))


@first_calls
def test_a_doubtful_resolution(call):
    with pytest.warns(UserWarning, match="order"):
        assert corners(call(FRAME, resolution=LatLon(4, 5))) == corners(call(FRAME, resolution=(4, 5)))
    with pytest.raises((TypeError, ValueError), match="resolution"):
        call(X * au.km, Y * au.km, resolution=1 * au.s)
    with pytest.raises(TypeError, match=r"resolution .* duration"):
        call(CLOCK, Y, resolution=dt.timedelta(hours=1))


def test_a_resolution_with_a_unit_on_plain_numbers():
    with pytest.warns(UserWarning, match="resolution has the unit km"):
        assert corners(compute(X, Y, resolution=4 * au.km)) == corners(compute(X, Y, resolution=4))
    with pytest.raises(TypeError, match="no fixed number"):
        compute(CLOCK, Y, resolution=(np.timedelta64(1, "M"), 0))


def test_a_set_wants_its_first_points_in_the_unit_of_its_resolution():
    changing = Dynamic(resolution=1 * au.km)
    for other in ([X * au.m, Y * au.m], [places(crs=32631)]):
        with pytest.raises(ValueError, match="resolution is in km"):
            changing.insert(*other)
    changing.insert(X * au.km, Y * au.km)
    changing.insert([9400] * au.m, [43000] * au.m)
    assert (len(changing), changing.area(0)) == (8, 45)


def test_a_refused_insertion_teaches_a_set_nothing():
    changing = Dynamic()
    with pytest.raises(ValueError, match="row 1"):
        changing.insert([1, np.inf] * au.m, [0, 0])
    with pytest.raises(ZeroDivisionError):
        changing.insert(places(), progress=lambda *_: 1 / 0)
    changing.insert([(None, None)], nan_policy="omit")
    changing.insert(X * au.km, Y)
    assert changing.points()[1][:, 0].tolist() == X.tolist()


@pytest.mark.parametrize(("unit", "agrees"), [(au.km, True), (au.m, False)])
def test_an_insertion_that_is_overtaken_by_another(unit, agrees):
    changing = Dynamic()

    def overtaken():
        changing.insert(X * au.km, Y)
        yield 1 * unit

    if agrees:
        changing.insert(overtaken(), [0])
    else:
        with pytest.raises(TypeError, match="another thread"):
            changing.insert(overtaken(), [0])
    assert len(changing) == 7 + agrees
