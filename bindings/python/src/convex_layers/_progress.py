"""Runs a peeling call so that Python can interrupt it and watch it."""

import sys
import threading
from collections.abc import Callable

from ._library import Handle, Report, c, check

Progress = Callable[[int, int], object]

# Fewer points take a few milliseconds, which is not worth a thread.
_QUICK = 5_000
_POLL_SECONDS = 0.05
_BAR_WIDTH = 30


def run(call: Callable[[], int], options: Handle, total: int, progress: Progress | None) -> None:
    """Makes ``call``, which uses ``options``, and checks the status that it returns.

    The call goes to a worker thread. Signals raise exceptions in the main thread at any moment, and one that
    arrived within a ctypes callback would be lost.
    """
    if total < _QUICK and progress is None:
        check(call())
        return
    peeled, status, stop, done = 0, 7, False, threading.Event()

    def report(_user: object, so_far: int, _total: int) -> bool:
        nonlocal peeled
        peeled = so_far
        return stop

    def work() -> None:
        nonlocal status
        try:
            callback = Report(report)
            status = c.cl_options_set_progress(options, callback, None) or call()
        finally:
            done.set()

    show = progress or (lambda _peeled, _total: None)
    worker = threading.Thread(target=work, name="convex_layers")
    show(0, total)
    try:
        worker.start()
        while not done.wait(_POLL_SECONDS):
            show(peeled, total)
    finally:
        stop = True
        if worker.ident is not None:
            worker.join()
    check(status)
    show(peeled, total)


def bar(peeled: int, total: int) -> None:
    share = peeled / total if total else 1.0
    print(
        f"\rpeeling [{'#' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%}", end="", file=sys.stderr, flush=True
    )
