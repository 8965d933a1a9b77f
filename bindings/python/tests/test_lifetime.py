"""Memory is freed once, and only when nothing can reach it. Calls work until the interpreter's last moment."""

import gc
import tracemalloc

import numpy as np
import pytest

from convex_layers import Dynamic, compute, enclose, pare
from convex_layers._library import c

POINTS = np.random.default_rng(1).random((6000, 2))


def filled():
    changing = Dynamic()
    changing.insert(POINTS)
    return changing


@pytest.mark.parametrize("owner_is_older", [False, True])
@pytest.mark.parametrize(("make", "free"), [(lambda: compute(POINTS), "cl_onion_free"), (filled, "cl_dynamic_free")])
def test_a_finaliser_in_a_cycle_may_use_and_revive_it(make, free, owner_is_older, monkeypatch):
    expected = make().depth(POINTS).tolist()
    events, revived, really_free = [], [], getattr(c, free)
    monkeypatch.setattr(c, free, lambda pointer: (events.append("freed"), really_free(pointer)))

    class Owner:
        def __del__(self):
            events.append(not events and self.index.depth(POINTS).tolist() == expected)
            revived.append(self.index)

    if owner_is_older:
        owner, index = Owner(), make()
    else:
        index, owner = make(), Owner()
    owner.index, owner.cycle, index.cycle = index, owner, index
    del owner, index
    gc.collect()
    assert events == [True]
    assert revived.pop().depth(POINTS).tolist() == expected
    gc.collect()
    assert events == [True, "freed"]


def test_nothing_is_kept_for_each_size():
    def use(sizes):
        for size in sizes:
            compute(POINTS[:size].tolist()).half_plane(1, 0, 0)
            pare(POINTS[:size], count=1)
            enclose(POINTS[:size], count=1)
            changing = Dynamic()
            changing.layer_of(changing.insert(POINTS[:size]))
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = use(range(150))
        # One ctypes array type alone takes some 3,000 bytes.
        assert use(range(150, 350)) - before < 200 * 300
    finally:
        tracemalloc.stop()


def test_at_exit_and_later(python):
    program = """
        import atexit, numpy, convex_layers

        class Last:
            def __init__(self):
                self.library, self.points = convex_layers, numpy.arange(12_000).reshape(-1, 2)
                self.layers = convex_layers.compute(self.points)

            def __del__(self):
                reports = []
                layers = self.library.compute(self.points, progress=lambda *report: reports.append(report))
                ids = self.library.Dynamic().insert(self.points)
                print(len(layers), reports[-1], len(ids), self.layers.depth([(2, 3)]).tolist())

        last = Last()
        atexit.register(Last().__del__)
    """
    assert set(python(program).splitlines(keepends=True)) == {"3000 (6000, 6000) 6000 [2]\n"}


def test_when_no_thread_can_start(monkeypatch):
    def refuse(_function, _arguments):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    expected = compute(POINTS).layer_of
    monkeypatch.setattr("_thread.start_new_thread", refuse)
    assert np.array_equal(compute(POINTS).layer_of, expected)
    with pytest.raises(ZeroDivisionError):
        compute(POINTS, progress=lambda done, total: 1 / (total - done))
