"""Hulls of spatial points keep their reference system, and have areas in stated units."""

import pickle

import astropy.units as au
import geopandas
import numpy as np
import pytest
from entries import FIRST

from convex_layers import compute, enclose, pare

# Their hull is a square of side 600.
EAST = 100 * np.array([0.0, 6, 6, 0, 2, 4, 3])
NORTH = 100 * np.array([0.0, 0, 6, 6, 2, 2, 5])
METRES = geopandas.GeoSeries.from_xy(EAST + 500_000, NORTH + 5_000_000, crs=32631)

first_calls = pytest.mark.parametrize("call", FIRST.values(), ids=FIRST)


def hull_of(result):
    return result[0] if hasattr(result, "rings") else result


@first_calls
def test_out_to_geopandas(call):
    fresh = call(METRES)
    for result in (fresh, hull_of(fresh), pickle.loads(pickle.dumps(fresh))):
        frame = result.to_geopandas("ha")
        assert result.crs == frame.crs == METRES.crs
        assert (frame["area"][0], frame.area[0], result.table()["area"][0]) == (36, 360_000, 360_000)
    assert call(EAST, NORTH).crs is call(EAST, NORTH).to_geopandas().crs is None


@pytest.mark.parametrize("job", [compute, pare, enclose])
def test_groups_out_to_geopandas(job):
    groups = job(METRES, by=list("aaaabbb"))
    frame = groups.to_geopandas("ha")
    assert (frame.crs, frame["group"].tolist(), frame["area"].tolist()) == (METRES.crs, ["a", "b"], [36, 3])
    assert groups.table("km2")["area"].tolist() == [0.36, 0.03]
    assert "areas in square m" in repr(groups)
    assert groups.plot().get_aspect() == 1


@first_calls
def test_units(call):
    hull = hull_of(call(METRES))
    assert [hull.area_in(units) for units in ("m2", "km2", "ha")] == [360_000, 0.36, 36]
    assert hull.area_in("mi2") * 640 == pytest.approx(hull.area_in("acre")) == pytest.approx(88.9579)
    assert hull_of(call(EAST * au.km, NORTH * au.cm)).area_in("ha") == pytest.approx(360)
    feet = geopandas.GeoSeries.from_xy(EAST + 1e6, NORTH + 2e5, crs=2263)
    assert hull_of(call(feet)).area_in("m2") == pytest.approx(360_000 * (1200 / 3937) ** 2)
    with pytest.raises(ValueError, match=r"units must be .*'ha'"):
        hull.area_in("furlongs")


@first_calls
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([EAST, NORTH], "not known to be lengths: pass GeoPandas"),
        ([EAST * au.m, NORTH * au.s], "not known to be lengths"),
        ([METRES.to_crs(4326)], "square degrees cannot be had in ha: project"),
    ],
)
def test_units_that_cannot_be_had(call, arguments, message):
    result = call(*arguments)
    for ask in (result.table, result.to_geopandas, hull_of(result).area_in):
        with pytest.raises(ValueError, match=message):
            ask("ha")


def test_a_projection_that_distorts_areas():
    hull = compute(METRES.to_crs(3857))[0]
    with pytest.warns(UserWarning, match=r"2\.0\d times their size"):
        assert hull.area_in("ha") == pytest.approx(72, rel=0.02)


@first_calls
def test_square_degrees_say_so(call):
    degrees = METRES.to_crs(4326)
    for arguments in ([degrees], [{"Lon": degrees.x, "Lat": degrees.y}], [EAST * au.deg, NORTH * au.deg]):
        result = call(*arguments)
        assert "square degrees" in repr(result)
        assert "square degrees" in repr(hull_of(result))
    for arguments in ([METRES], [{"lon": METRES.x, "lat": METRES.y}], [EAST, NORTH]):
        assert "degrees" not in repr(call(*arguments))


def test_tables_of_square_degrees_say_so():
    degrees = METRES.to_crs(4326)
    for result in (enclose(degrees, share=[0.5, 1]), compute(degrees, by=[0] * 7)):
        assert "areas in square degrees" in repr(result)
