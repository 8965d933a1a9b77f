from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from convex_layers import compute

POINTS = [[4, 4], [0, 0], [2, 2], [4, 0], [2, 0], [0, 4]]
ARRAY = np.array(POINTS)
BIG = 2**53 + 1


@pytest.mark.parametrize(
    "points",
    [
        POINTS,
        tuple(map(tuple, POINTS)),
        list(ARRAY),
        [[Decimal(x), Fraction(y)] for x, y in POINTS],
        *(ARRAY.astype(dtype) for dtype in ["i1", "u2", ">i4", "i8", "u8", "f2", "f4", ">f8", "g", object]),
        np.asfortranarray(ARRAY),
        ARRAY[::-1, ::-1].astype(float)[::-1, ::-1],
        np.repeat(ARRAY, 3, axis=1)[:, ::3],
        np.broadcast_to(ARRAY, ARRAY.shape),
        np.ma.array(ARRAY),
        np.rec.fromarrays([ARRAY[:, 0].astype("i1"), ARRAY[:, 1].astype("f8")]),
        ARRAY * 2**60,
        pd.DataFrame(POINTS, index=list("abcdef")),
        pd.DataFrame(POINTS).astype({0: "Int64", 1: "Float32"}),
        pd.Series(POINTS),
    ],
)
def test_forms_of_input(points):
    assert compute(points).indices.tolist() == [1, 3, 0, 5, 4, 2]


@pytest.mark.parametrize("points", [[], np.empty((0, 2)), pd.DataFrame({"x": [], "y": []})])
def test_no_points(points):
    layers = compute(points)
    assert (len(layers), layers.layer_of.shape, layers.rings, layers.depth([(0, 0)]).tolist()) == (0, (0,), (), [0])


@pytest.mark.parametrize("points", [5, None, [1, 2], ARRAY.T, np.zeros((2, 2, 2)), [[1, 2, 3]], pd.DataFrame(ARRAY.T)])
def test_wrong_shapes(points):
    with pytest.raises(ValueError, match=r"shape \(n, 2\)"):
        compute(points)


@pytest.mark.parametrize(
    ("points", "fault"),
    [
        ([[0, 0], [1]], "is not a pair"),
        ([[0, 0], [1, None], [None, 1]], "is missing"),
        ([[0, 0], [pd.NA, 1]], "is missing"),
        (np.array([[0, 0], [1, np.inf]]), "is missing"),
        (np.ma.array([[0, 0], [1, BIG]], mask=[[0, 0], [0, 1]]), "is missing"),
        (list(np.ma.array([[0, 0], [1, 2]], mask=[[0, 0], [0, 1]])), "is missing"),
        (pd.DataFrame({"x": [0, 1], "y": pd.array([0, None], dtype="Int64")}), "is missing"),
        ([[0.5, 0], [BIG, 0]], "has an integer"),
        ([[0, 0], [10**400, 0]], "has an integer"),
        (np.array([[0, 0], [-BIG, 0]]), "has an integer"),
        (np.array([[0, 0], [2**64 - 1, 0]], dtype="u8"), "has an integer"),
        (pd.DataFrame({"x": [0.5, 1.5], "y": [0, BIG]}), "has an integer"),
    ],
)
def test_bad_values_name_their_row(points, fault):
    with pytest.raises(ValueError, match=f"row 1 {fault}"):
        compute(points)


@pytest.mark.parametrize("points", [[["1", "2"]], [[1j, 0]], ARRAY.astype(complex), ARRAY.astype("M8[s]")])
def test_values_that_are_not_real_numbers(points):
    with pytest.raises(TypeError, match="real number"):
        compute(points)


@pytest.mark.parametrize(
    "option",
    [
        {"collinear": "x"},
        {"duplicates": 1},
        {"engine": ""},
        {"max_layers": 0},
        {"resolution": -1},
        {"resolution": (1, 2, 3)},
        {"resolution": 1e-310},
    ],
)
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        compute(POINTS, **option)
