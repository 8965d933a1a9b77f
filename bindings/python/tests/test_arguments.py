"""A wrong argument, anywhere, is a TypeError or a ValueError that names it."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from convex_layers import Dynamic, compute, enclose, pare

POINTS = [(0, 0), (4, 0), (2, 1), (2, 4)]
LAYERS, PARING, CHANGING = compute(POINTS), pare(POINTS), Dynamic()
CHANGING.insert(POINTS)
ALWAYS_WRONG = ["wrong", [0.9, 0.5, 0.1], np.ones((3, 3)), 1j, np.complex128(1j), object(), np.timedelta64(1, "ns")]

RULES = {"collinear": "vertices", "duplicates": "together", "resolution": 1}
INPUT = {"points": POINTS, "y": None, "nan_policy": "raise"}
# Each function, with right arguments.
CALLS = [
    (compute, {**INPUT, **RULES, "max_layers": 1, "engine": "auto", "progress": False}),
    (pare, {**INPUT, "share": 0.5, "duplicates": "together", "resolution": 1, "progress": False}),
    (enclose, {"points": POINTS, "method": "least", "resolution": 1, "progress": False}),
    (lambda by: compute(POINTS, by=by), {"by": [0, 0, 1, 1]}),
    (LAYERS.table, {"units": None}),
    (lambda count: pare(POINTS, count=count), {"count": 1}),
    (Dynamic, RULES),
    (Dynamic().insert, {**INPUT, "progress": False}),
    (CHANGING.remove, {"ids": [], "progress": False}),
    (CHANGING.layer_of, {"ids": [0]}),
    (CHANGING.ring, {"layer": 0}),
    (CHANGING.area, {"layer": 0}),
    (lambda index: LAYERS[index], {"index": 0}),
    (LAYERS.plot, {"ax": None, "max_rings": 3, "cmap": "magma"}),
    (PARING.plot, {"ax": None}),
    (PARING.plot_areas, {"ax": None}),
]
for index in (LAYERS, CHANGING):
    CALLS += [
        (index.trim, {"share": 0.5, "rule": "at_least"}),
        (index.depth, INPUT),
        (index.half_plane, {"a": 1, "b": 2, "c": 3}),
        (index.left_of, {"start": (0, 0), "end": (1, 1)}),
        (index.top_k, {"a": 1, "b": 2, "k": 3}),
    ]


@pytest.mark.parametrize(("function", "right"), CALLS, ids=[function.__name__ for function, _ in CALLS])
def test_wrong_arguments_are_named(function, right):
    function(**right)
    for name in right:
        # Any value that is true or false will do for progress.
        for wrong in [np.ones((3, 3))] if name == "progress" else ALWAYS_WRONG:
            with pytest.raises((TypeError, ValueError), match=rf"\b{name}\b"):
                function(**right | {name: wrong})


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("share", lambda: LAYERS.trim(float("nan"))),
        ("share", lambda: pare(POINTS, share=95)),
        ("share or count", lambda: pare(POINTS, share=0.5, count=1)),
        ("count", lambda: pare(POINTS, count=-1)),
        ("share", lambda: pare(POINTS, 3)),
        ("y", lambda: pare(POINTS, 0.5, share=0.5)),
        ("k", lambda: LAYERS.top_k(1, 0, 1.5)),
        ("a", lambda: LAYERS.top_k(10**400, 0, 1)),
        ("c", lambda: LAYERS.half_plane(1, 0, 2**53 + 1)),
        ("c", lambda: LAYERS.half_plane(1, 0, np.array(2**53 + 1))),
        ("max_rings", lambda: LAYERS.plot(max_rings=-1)),
        ("layer", lambda: CHANGING.ring(-1)),
        ("ids", lambda: CHANGING.remove(np.ma.array([0, 1], mask=[0, 1]))),
        ("ids", lambda: CHANGING.remove(np.array([True, False]))),
    ],
)
def test_values_out_of_range_are_named(name, call):
    with pytest.raises((TypeError, ValueError), match=f"^(give |each of )?{name}\\b"):
        call()


@pytest.mark.parametrize("half", [Decimal("0.5"), Fraction(1, 2), np.float16(0.5), np.array(0.5)])
def test_any_real_number_will_do(half):
    assert LAYERS.trim(half).layer == 0
    assert LAYERS.half_plane(0, half, 1).tolist() == [3]
    assert len(compute(POINTS, resolution=half)) == 2
