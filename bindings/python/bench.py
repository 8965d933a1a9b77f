"""Times what the installed package adds to the library: reading a list, a call on a few points, and groups."""

import gc
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from convex_layers import compute

ROUNDS = 15


def best_times(tasks: dict[str, Callable[[], object]], calls: int, rounds: int = ROUNDS) -> dict[str, float]:
    """The seconds for one call of each. They take turns, so that a busy spell slows them all."""
    # timeit turns the cycle collector off, which would flatter whatever keeps many objects.
    timers = [timeit.Timer(task, setup=gc.enable) for task in tasks.values()]
    times = [[timer.timeit(calls) / calls for timer in timers] for _ in range(rounds)]
    return dict(zip(tasks, np.min(times, axis=0).tolist(), strict=True))


def many_points() -> None:
    array = np.random.default_rng(1).random((100_000, 2))
    forms = {
        "array": array,
        "list of lists": array.tolist(),
        "list of tuples": list(map(tuple, array.tolist())),
        "list of tuples of NumPy's floats": list(map(tuple, array)),
    }
    times = best_times({name: partial(compute, points) for name, points in forms.items()}, 1)
    for name, seconds in times.items():
        print(f"100,000 points, {name}: {seconds * 1e3:.1f} ms, {seconds / times['array']:.2f} times the array's")


def few_points() -> None:
    array = np.random.default_rng(1).random((10, 2))
    tasks: dict[str, Callable[[], object]] = {
        "array": partial(compute, array),
        "list of lists": partial(compute, array.tolist()),
    }
    for name, seconds in best_times(tasks, 500).items():
        print(f"10 points, {name}: {seconds * 1e6:.1f} microseconds")


def many_groups() -> None:
    random = np.random.default_rng(1)
    array, numbers = random.random((200_000, 2)), np.arange(200_000) // 10
    names = [f"animal {number}" for number in random.permutation(numbers)]

    def loop() -> None:
        for start in range(0, len(array), 10):
            compute(array[start : start + 10])

    tasks: dict[str, Callable[[], object]] = {
        "a loop over slices": loop,
        "by sorted numbers": lambda: compute(array, by=numbers).layer_of,
        "by shuffled names": lambda: compute(array, by=names).layer_of,
        "by sorted numbers, with the table": lambda: compute(array, by=numbers).table(),
    }
    times = best_times(tasks, 1, rounds=5)
    for name, seconds in times.items():
        print(f"20,000 groups of 10, {name}: {seconds:.2f} s, {seconds / times['a loop over slices']:.2f} of the loop")


if __name__ == "__main__":
    many_points()
    few_points()
    many_groups()
