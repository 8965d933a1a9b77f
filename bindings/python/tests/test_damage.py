"""A pickle whose parts disagree is refused. A sound one never is."""

import itertools
import pickle

import numpy as np
import pytest
from test_pickles import everything, everything_with_meanings

from convex_layers import Dynamic, compute, pare

SEVEN = [(0, 0), (6, 0), (6, 6), (0, 6), (2, 2), (4, 2), (3, 5), (np.nan, 0)]
LAYERS, PARING = compute(SEVEN, nan_policy="omit"), pare(SEVEN, count=3, nan_policy="omit")
CHANGING = Dynamic()
CHANGING.insert(SEVEN[:7])
STORED = {name: it for name, it in (everything() | everything_with_meanings()).items() if hasattr(it, "_save")}


def opened(result, state):
    twin = object.__new__(type(result))
    twin.__setstate__(state)
    return twin


def in_format_1(result):
    """It had no checksum, so its parts can only be checked against each other."""
    newer = {"checksum", "added", "names", "kinds", "zones", "metres", "crs", "asked"}
    return {name: part for name, part in result.__getstate__().items() if name not in newer} | {"format": 1}


def changes_to(part):
    if isinstance(part, bytes):
        yield from (part[:-1], part[:-8], part + part[:8], bytes([part[0] ^ 1]) + part[1:])
    elif isinstance(part, (int, float)):
        yield part + 1
    elif isinstance(part, str):
        yield part + "s"
    elif isinstance(part, (list, tuple)):
        yield part[:-1]
        yield from (type(part)([change, *part[1:]]) for change in changes_to(part[0]))
    elif isinstance(part, dict):
        yield from (part | {name: change} for name in part for change in changes_to(part[name]))
    yield None


@pytest.mark.parametrize("result", STORED.values(), ids=STORED)
def test_any_change_to_any_part(result):
    state = result.__getstate__()
    for name in state.keys() - {"added"}:
        without = {other: part for other, part in state.items() if other != name}
        for damaged in [without, *(state | {name: change} for change in changes_to(state[name]))]:
            with pytest.raises(pickle.UnpicklingError):
                opened(result, damaged)


def rows(*values):
    return np.array(values, "<u4").tobytes()


def doubles(values):
    return np.array(values, "<f8").tobytes()


@pytest.mark.parametrize(
    ("result", "damage", "cause"),
    [
        (LAYERS, {"indices": rows(0, 1, 2, 3, 4, 5, 0)}, "row twice"),
        (LAYERS, {"indices": rows(0, 1, 2, 3, 4, 5, 8)}, "row that it does not have"),
        (LAYERS, {"indices": rows(0, 1, 2, 3, 4, 5, 7)}, "omitted"),
        (LAYERS, {"indices": rows(0, 1, 2, 3, 4, 5)}, "rings and rows"),
        (LAYERS, {"indices": rows(0, 1, 6, 3, 4, 5, 2)}, "not within"),
        (LAYERS, {"indices": rows(0, 2, 1, 3, 4, 5, 6)}, "not convex"),
        (LAYERS, {"indices": rows(1, 2, 3, 0, 4, 5, 6)}, "leftmost"),
        (LAYERS, {"offsets": rows(0, 9, 7)}, "rings and rows"),
        (LAYERS, {"offsets": rows(0, 4, 4, 7)}, "rings and rows"),
        (LAYERS, {"offsets": rows(0, 7)}, "not convex"),
        (LAYERS, {"offsets": b""}, "malformed"),
        (LAYERS, {"offsets": rows(0, 4), "indices": rows(0, 1, 2, 3)}, "fewer layers"),
        (LAYERS, {"max_layers": 1}, "more or fewer"),
        (LAYERS, {"points": doubles([*SEVEN[:6], (3, 50), SEVEN[7]])}, "not within"),
        (LAYERS, {"points": doubles([*SEVEN[:6], (3, np.inf), SEVEN[7]])}, "not finite"),
        (LAYERS, {"collinear": 2}, "options"),
        (LAYERS, {"resolution": (-1, 0)}, "options"),
        (LAYERS, {"units": ("float64", "")}, "units"),
        (LAYERS[1], {"number": 2}, "none of its number"),
        (LAYERS[1], {"number": -1}, "none of its number"),
        (LAYERS[1], {"layers": PARING}, "no layers"),
        (LAYERS.trim(0.4), {"kept": np.array([4, 5, 6]).tobytes()}, "other than true and false"),
        (PARING, {"areas": doubles(PARING.areas[:2])}, "one area for each step"),
        (PARING, {"areas": doubles(PARING.areas[::-1])}, "do not fall"),
        (PARING, {"areas": doubles(PARING.areas / 2)}, "not that of its hull"),
        (PARING, {"order": rows(0, 0, 1)}, "row twice"),
        (PARING, {"order": rows(4, 5, 6)}, "not that of its hull"),
        (CHANGING, {"ids": np.arange(6, dtype="<u8").tobytes()}, "differ in number"),
        (CHANGING, {"ids": np.zeros(7, dtype="<u8").tobytes()}, "ids"),
        (CHANGING, {"next_id": 6}, "ids"),
        (CHANGING, {"next_id": 2**64 + 7}, "ids"),
        (CHANGING, {"next_id": -1}, "negative"),
    ],
)
def test_parts_that_disagree_in_format_1(result, damage, cause):
    opened(result, in_format_1(result))
    with pytest.raises(pickle.UnpicklingError, match=f"is damaged: .*{cause}"):
        opened(result, in_format_1(result) | damage)


def test_damage_that_only_peeling_shows_is_found_by_the_first_question():
    points = [(0, 0), (4, 0), (2, 0), (2, 4)]
    layers = opened(compute(points), in_format_1(compute(points)) | {"collinear": 1})
    with pytest.raises(ValueError, match="damaged"):
        layers.depth(points)


@pytest.mark.parametrize("seed", range(12))
def test_sound_pickles_of_format_1_open(seed):
    random = np.random.default_rng(seed)
    along = random.random(40)
    shapes = [random.integers(0, 4, (40, 2)), np.c_[along, 0.3 * along + 0.1], random.standard_cauchy((40, 2))]
    for shape, scale in itertools.product(shapes, [1, 1e-160, 1e-320, 1e160, [1e300, 1e-300]]):
        options = {
            "duplicates": ["together", "one_per_layer"][seed % 2],
            "resolution": [0, 0, 0.1 * np.max(scale)][seed % 3],
        }
        layers = compute(shape * scale, collinear=["vertices", "boundary"][seed // 6], max_layers=1 + seed, **options)
        paring = pare(shape * scale, count=4 * seed, **options)
        assert np.array_equal(opened(layers, in_format_1(layers)).areas, layers.areas)
        assert opened(paring, in_format_1(paring)).area == paring.area
