"""Copies and pickles. The files in samples/ were written by the releases that they name: never write them again."""

import copy
import io
import multiprocessing
import pickle
import threading
from pathlib import Path

import astropy.units as au
import geopandas
import numpy as np
import pandas as pd
import pytest

import convex_layers
from convex_layers import UNPEELED, Dynamic, IncompleteError, NoSuchLayerError, compute, enclose, pare

SAMPLES = Path(__file__).parent / "samples"
# With a resolution of 0.5 in y, row 5 is on an edge. Rows 4 and 7 are copies.
X = np.array([0, 6, 6, 0, 2, 3, "NaT", 2, 4, 3], "M8[D]")
Y = [0, 0, 6, 6, 2, 0.1, 1, 2, 2, 5]


def everything():
    """What samples/1.1.0.pickle holds."""
    options = {"duplicates": "one_per_layer", "resolution": (0, 0.5)}
    layers = compute(X, Y, collinear="boundary", max_layers=2, nan_policy="omit", **options)
    changing = Dynamic(collinear="boundary", **options)
    changing.insert(X, Y, nan_policy="omit")
    changing.remove([0, 8])
    return {
        "layers": layers,
        "layer": layers[1],
        "trim": layers.trim(0.4),
        "paring": pare(X, Y, count=2, nan_policy="omit", **options),
        "dynamic": changing,
        "dynamic trim": changing.trim(0.3),
        "error": IncompleteError("why"),
    }


def check(found):
    layers, trim, paring, changing = found["layers"], found["trim"], found["paring"], found["dynamic"]
    second_day = [(np.datetime64(48, "h"), 0.9)]
    assert layers.layer_of.tolist() == [0, 0, 0, 0, 1, 0, UNPEELED, UNPEELED, 1, 1]
    assert [ring.tolist() for ring in layers.rings] == [[0, 5, 1, 2, 3], [4, 8, 9]]
    assert (layers.areas.tolist(), layers.points[5].tolist(), layers.omitted.argmax()) == ([36, 3], [3, 0.1], 6)
    assert (layers.depth(second_day).tolist(), layers.top_k(-1, -2, 2).tolist()) == ([1], [0, 5])
    assert not any(array.flags.writeable for array in (layers.points, layers.layer_of, layers.offsets, layers.indices))
    with pytest.raises(IncompleteError):
        layers.median()
    assert found["layer"].points.tolist() == [[2, 2], [4, 2], [3, 5]]
    assert (trim.layer, trim.share, np.flatnonzero(trim.kept).tolist()) == (1, 4 / 9, [4, 7, 8, 9])
    assert (paring.order.tolist(), paring.areas.tolist(), paring.share) == ([2, 0], [24, 15], 7 / 9)
    assert (paring.hull.indices.tolist(), paring.kept.sum()) == ([3, 5, 1, 9], 7)
    assert (changing.points()[0].tolist(), changing.points()[1][4].tolist()) == ([1, 2, 3, 4, 5, 6, 7], [3, 0.1])
    assert [changing.ring(layer).tolist() for layer in range(changing.layer_count)] == [[3, 4, 5, 1, 2], [6, 7]]
    assert changing.insert(second_day).tolist() == [9]
    assert changing.points()[1][-1].tolist() == [2, 0.9]
    assert found["dynamic trim"].share == 1
    assert (type(found["error"]), found["error"].args) == (IncompleteError, ("why",))


def everything_with_meanings():
    """What samples/1.2.0.pickle holds, beside all that the one before does."""
    x, y = np.array([0, 6, 6, 0, 2, 4, 3]), np.array([0, 0, 6, 6, 2, 2, 5])
    places = geopandas.GeoSeries.from_xy(500_000 + 100 * x, 5_000_000 + 100 * y, crs=32631)
    months = pd.period_range("2024-01", periods=7, freq="M")[x]
    changing = Dynamic(resolution=(0, 1 * au.km))
    changing.insert(pd.DatetimeIndex(x.astype("M8[s]")).tz_localize("Asia/Tokyo"), y * au.km)
    layer = compute({"month": months, "depth": y * au.km})[1]
    layer.label = "inner"
    return {
        "labelled layer": layer,
        "zoned set": changing,
        "enclosure": enclose(places, 0.5),
        "enclosures": enclose(places, share=[0.4, 1], method="peel"),
        "layers by": compute(places, by=[2, 2, 2, 2, 1, None, 1], nan_policy="omit"),
        "parings by": pare(places, 0.7, by=list("aaaabbb")),
        "enclosures by": enclose(places, share=[0.5, 1], by=list("aaaabbb")),
    }


def check_meanings(found):
    layer, enclosure, by_layers = found["labelled layer"], found["enclosure"], found["layers by"]
    assert (layer.label, layer.area) == ("inner", 3)
    assert layer._layers.depth({"z": [0], "depth": [3000] * au.m, "month": [pd.Period("2024Q2")]}).tolist() == [2]
    with pytest.warns(UserWarning, match="naive"):
        assert found["zoned set"].depth([np.datetime64("1969-12-31T15:00:03")], [3400] * au.m).tolist() == [2]
    assert repr(enclosure) == "<Enclosure by 'least': 4 of 7 points, area 60000 square m, proved least>"
    assert (enclosure.area_in("ha"), enclosure.crs.to_epsg(), enclosure.kept.sum()) == (6, 32631, 4)
    assert found["enclosures"].table("ha")["area"].tolist() == [3, 36]
    assert (list(by_layers), by_layers.layer_of.tolist()) == ([1, 2], [0, 0, 0, 0, 0, UNPEELED, 0])
    assert by_layers[2].depth(geopandas.GeoSeries.from_xy([3.004], [45.156], crs=4326)).tolist() == [1]
    assert found["parings by"].kept.tolist() == [False] + [True] * 6
    assert found["parings by"].table()["asked"].tolist() == [0.7, 0.7]
    assert found["enclosures by"].to_geopandas("ha")["area"].tolist() == [0, 36, 0, 3]


def test_the_sample_from_1_2_0():
    found = pickle.loads((SAMPLES / "1.2.0.pickle").read_bytes())
    check(found)
    check_meanings(found)


def test_the_sample_from_1_1_0():
    check(pickle.loads((SAMPLES / "1.1.0.pickle").read_bytes()))


def test_the_sample_from_1_0_0():
    trim, *errors = pickle.loads((SAMPLES / "1.0.0.pickle").read_bytes())
    assert (trim.layer, trim.share, trim.kept.tolist()) == (1, 0.25, [False, False, True, False])
    assert list(map(type, errors)) == [IncompleteError, NoSuchLayerError]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(protocol):
    check(pickle.loads(pickle.dumps(everything(), protocol)))
    check_meanings(pickle.loads(pickle.dumps(everything_with_meanings(), protocol)))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_copies_stand_alone(duplicate):
    originals = everything()
    check({name: duplicate(value) for name, value in originals.items()})
    check(originals)
    check_meanings({name: duplicate(value) for name, value in everything_with_meanings().items()})


def test_a_pickle_names_only_public_classes():
    class Watchful(pickle.Unpickler):
        def find_class(self, module, name):
            assert (module, name in convex_layers.__all__) == ("convex_layers", True)
            return super().find_class(module, name)

    check(Watchful(io.BytesIO(pickle.dumps(everything() | everything_with_meanings()))).load())


@pytest.mark.parametrize("name", ["layers", "layer", "trim", "paring", "dynamic"])
def test_a_later_format_is_refused(name):
    data = pickle.dumps(everything()[name], 0)
    with pytest.raises(pickle.UnpicklingError, match="format 3: upgrade"):
        pickle.loads(data.replace(b"\nI2\ns", b"\nI3\ns", 1))


def test_empty_things():
    layers, paring, changing = pickle.loads(pickle.dumps([compute([]), pare([]), Dynamic()]))
    assert (layers.depth([(0, 0)]).tolist(), paring.area, changing.insert([(0, 0)]).tolist()) == ([0], 0, [0])


def test_a_pool_of_processes():
    points = np.random.default_rng(1).random((500, 2))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        layers = pool.apply(compute, [points])
        assert np.array_equal(pool.apply(layers.depth, [points]), compute(points).layer_of + 1)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_what_a_program_added_is_kept(duplicate):
    for result in (everything() | everything_with_meanings()).values():
        if hasattr(result, "_save"):
            vars(result).update(label=["mine"], _itself=result)
            twin = duplicate(result)
            assert (twin.label, twin.label is result.label) == (["mine"], duplicate is copy.copy)
            assert twin._itself is (result if duplicate is copy.copy else twin)


def test_layers_that_refer_to_one_of_their_own():
    layers = compute(X, Y, nan_policy="omit")
    layers.outer = layers[0]
    for twin in (pickle.loads(pickle.dumps(layers)), copy.deepcopy(layers)):
        assert twin.outer == twin[0]


def test_an_attribute_that_cannot_be_pickled_is_left_out():
    layers = compute([(0, 0)])
    layers.lock, layers.label = threading.Lock(), "mine"
    assert copy.deepcopy(layers).lock is layers.lock
    with pytest.warns(UserWarning, match="'lock' cannot be pickled"):
        assert pickle.loads(pickle.dumps(layers)).label == "mine"


def test_a_result_that_has_been_used_saves_no_more():
    for make, use in [(everything, check), (everything_with_meanings, check_meanings)]:
        results = make()
        use(results)
        for name, result in results.items():
            if hasattr(result, "_save") and name != "labelled layer":
                assert result.__getstate__()["added"] == {}
