import itertools
import math

import numpy as np
import pytest
import shapely

from convex_layers import NoSuchLayerError, compute, enclose, pare

CLOUD = np.random.default_rng(1).normal(size=(100, 2))
STRAYS = np.vstack([CLOUD[:58], [(20, 20), (20.01, 19.99)]])
METHODS = ["least", "pare", "peel", "centroid"]
methods = pytest.mark.parametrize("method", METHODS)


def hull_area(points):
    return shapely.MultiPoint(points).convex_hull.area


def lattice(seed, count):
    return np.random.default_rng(seed).integers(0, 5, (count, 2))


@pytest.mark.parametrize("seed", range(6))
def test_least_agrees_with_brute_force(seed):
    points = lattice(seed, 9) if seed else CLOUD[:9]
    for keep in range(1, 10):
        least = min(hull_area(points[list(rows)]) for rows in itertools.combinations(range(9), keep))
        found = enclose(points, keep / 9)
        assert (found.area, found.is_least) == (pytest.approx(least), True)
        assert found.kept.sum() >= keep
        assert enclose(points, count=9 - keep).area == found.area
        for method in METHODS:
            other = enclose(points, keep / 9, method)
            assert not other.is_least or (other.area == pytest.approx(least) and other.kept.sum() >= keep)


@methods
@pytest.mark.parametrize("options", [{}, {"duplicates": "one_per_layer"}, {"resolution": 2}])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 1])
def test_kept_marks_the_closed_hull(method, options, share):
    points = lattice(1, 60)
    found = enclose(points, share, method, **options)
    rounded = points + points % 2 if "resolution" in options else points
    assert np.array_equal(found.kept, shapely.intersects(found.geometry, shapely.points(rounded)))
    assert found.area == found.hull.area == found.geometry.area == shapely.geometry.shape(found).area
    assert found.share == found.kept.mean() >= share - (method == "centroid") / 60
    assert not any(array.flags.writeable for array in (found.kept, found.points))


def test_strays_that_shield_each_other():
    least, pared = enclose(STRAYS), enclose(STRAYS, method="pare")
    assert (least.kept[-2:].tolist(), pared.kept[-2:].tolist()) == ([False] * 2, [True] * 2)
    assert repr(least) == f"<Enclosure by 'least': 57 of 60 points, area {least.area:.6g}, proved least>"
    assert repr(pared).endswith(", not proved least>")


def test_beyond_the_budget():
    points = np.random.default_rng(2).normal(size=(20_000, 2))
    found = enclose(points, 0.5)
    assert (found.is_least, found.share >= 0.5, found.area <= pare(points, 0.5).area) == (False, True, True)


@pytest.mark.parametrize("share", [0.07, 0.5, 0.95])
def test_the_methods_are_those_of_the_other_calls(share):
    assert np.array_equal(enclose(CLOUD, share, "pare").kept, pare(CLOUD, share).kept)
    assert np.array_equal(enclose(CLOUD, share, "peel").kept, compute(CLOUD).trim(share).kept)


@pytest.mark.parametrize("total", [1, 2, 10, 21, 100])
def test_centroid_is_the_quantile_of_distances_from_the_mean(total):
    points = CLOUD[:total] * [1, 5]
    distances = np.hypot(*(points - points.mean(axis=0)).T)
    for share in [0, 0.25, 0.5, 0.95, 1]:
        expected = distances <= np.quantile(distances, share) * (1 + 1e-15)
        for scale in [1, 2.0**1019, 2.0**-1000]:
            assert np.array_equal(enclose(points * scale, share, "centroid").kept, expected)
    assert enclose(CLOUD, count=7, method="centroid").kept.sum() == 93


def test_centroid_with_an_axis_that_does_not_spread():
    points = [(1e300, y * 1e-300) for y in range(4)]
    assert enclose(points, 0.5, "centroid").kept.tolist() == [False, True, True, False]


@methods
def test_several_shares(method):
    shares = [0.9, 0.3, 0.6]
    for given in (shares, np.array(shares), iter(shares)):
        found = enclose(CLOUD, share=given, method=method)
        alone = [enclose(CLOUD, share, method) for share in shares]
        assert [each.__getstate__() for each in found] == [each.__getstate__() for each in alone]
    assert np.array_equal(found.kept.T, [each.kept for each in alone])
    assert (found.table()["asked"].tolist(), found.table()["area"].tolist()) == (shares, [it.area for it in alone])
    assert list(shapely.geometry.shape(found).geoms) == found.to_geopandas().geometry.tolist()
    assert repr(found).splitlines()[1].split() == ["asked", "points", "kept", "share", "area", "is_least"]
    assert [text.get_text() for text in found.plot().get_legend().get_texts()] == ["90%", "30%", "60%"]


def test_the_second_argument_is_a_column_or_the_shares():
    assert enclose(CLOUD).share == 0.95
    assert enclose(CLOUD, np.float32(0.5)).share == enclose(CLOUD, share=np.array(0.5)).share == 0.5
    for points in (CLOUD, CLOUD.tolist(), {"x": CLOUD[:, 0], "y": CLOUD[:, 1]}, shapely.points(CLOUD)):
        assert [each.share for each in enclose(points, [0.9, 1])] == [0.9, 1]
    assert enclose([0, 1], [0.5, 1]).points.tolist() == [[0, 0.5], [1, 1]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"share": []}, "share must be"),
        ({"share": [50, 95]}, r"share must be in \[0, 1\]"),
        ({"share": [0.5, None]}, "share must be a real"),
        ({"share": [0.5], "count": 1}, "not both"),
        ({"method": "mcp"}, "method must be .*'centroid'"),
    ],
)
def test_wrong_arguments(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        enclose(CLOUD, **options)


@methods
def test_omitted_rows(method):
    gappy = np.insert(CLOUD, [0, 50], math.nan, axis=0)
    found, clean = enclose(gappy, 0.8, method, nan_policy="omit"), enclose(CLOUD, 0.8, method)
    assert np.array_equal(found.kept, np.insert(clean.kept, [0, 50], False))
    assert np.array_equal(gappy[found.hull.indices], clean.hull.points)
    assert (found.share, found.area) == (clean.share, clean.area)
    ax = found.plot()
    ax.figure.canvas.draw()
    assert [len(dots.get_offsets()) for dots in ax.collections] == [found.kept.sum(), 100 - found.kept.sum()]


@methods
def test_no_points(method):
    found = enclose([], method=method)
    assert (found.area, found.share, found.is_least, found.geometry.is_empty) == (0, 1, True, True)
    with pytest.raises(NoSuchLayerError):
        _ = found.hull


def test_an_area_too_small_for_a_double_proves_nothing():
    found = enclose(STRAYS * 1e-200, method="pare")
    assert (found.area, found.is_least) == (0, False)


@methods
@pytest.mark.parametrize("share", [0.5, [0.5, 0.9]])
def test_progress_can_cancel(method, share):
    with pytest.raises(ZeroDivisionError):
        enclose(CLOUD, share=share, method=method, progress=lambda *_: 1 / 0)
