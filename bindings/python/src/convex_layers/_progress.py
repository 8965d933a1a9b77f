"""Runs a long call so that Python can interrupt it and watch it."""

import _thread
import atexit
import os
import sys
import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from ._arguments import wrong_type
from ._host import finishing
from ._library import Report, check
from ._types import Answer, Progress

Part = TypeVar("Part")

Call = Callable[[Any], int]
"""Calls the library with the ``Report`` that it is given, which may be null, and returns the status."""

_NO_REPORT = Report()
# Fewer points take a few milliseconds, which is not worth a thread.
_QUICK = 5_000
_POLL_SECONDS = 0.05
_BAR_WIDTH = 30
# The lock that each worker holds while it works, and its process.
_workers: dict[Any, int] = {}


def run(call: Call, size: int, progress: object) -> None:
    """Makes ``call``, which is about as much work as peeling ``size`` points, and checks its status."""
    if progress is None or progress is False:
        _run(call, size, None)
    else:
        _showing(progress, lambda show: _run(call, size, show))


def run_each(
    solve: Callable[[Part, object], Answer], parts: Sequence[Part], sizes: Sequence[int], progress: object
) -> list[Answer]:
    """``solve(part, progress)`` for each part, with the progress of them all shown as one."""

    def solve_all(show: Progress | None) -> list[Answer]:
        if show is None:
            return [solve(part, None) for part in parts]
        answers, total = [], sum(sizes)
        before, size, due = 0, 0, time.monotonic()

        def show_part(done: int, part_total: int) -> None:
            show(before + size * done // max(part_total, 1), total)

        for part, size in zip(parts, sizes, strict=True):
            if time.monotonic() >= due:
                show(before, total)
                due = time.monotonic() + _POLL_SECONDS
            answers.append(solve(part, show_part if size >= _QUICK else None))
            before += size
        show(total, total)
        return answers

    return _showing(progress, solve_all)


def _showing(progress: object, task: Callable[[Progress | None], Answer]) -> Answer:
    """Runs ``task`` with the function that ``progress`` stands for, or with None."""
    if callable(progress):
        return task(progress)
    try:
        wants_bar = bool(progress)
    except (TypeError, ValueError):
        raise wrong_type("progress", "True, False or a function of (done, total)", progress) from None
    if not wants_bar:
        return task(None)
    try:
        answer = task(_bar)
        # The work may end before every point has been taken.
        _bar(1, 1)
        return answer
    finally:
        print(file=sys.stderr)


def _run(call: Call, size: int, progress: Progress | None) -> None:
    if (progress is not None or size >= _QUICK) and _hears_signals() and _run_on_worker(call, progress):
        return
    if progress is None:
        check(call(_NO_REPORT))
    else:
        _run_watched(call, progress)


def _hears_signals() -> bool:
    return threading.get_ident() == threading.main_thread().ident and not sys.is_finalizing()


def _run_watched(call: Call, progress: Progress) -> None:
    """Passes on the first report, the last, and one now and then between. An exception from that cancels the call."""
    raised: list[BaseException] = []
    latest: tuple[int, int] | None = None
    shown, due = latest, time.monotonic()

    def report(_user: object, done: int, total: int) -> bool:
        nonlocal latest, shown, due
        try:
            latest = done, total
            if not raised and (time.monotonic() >= due or (done == total and latest != shown)):
                progress(done, total)
                shown, due = latest, time.monotonic() + _POLL_SECONDS
        except BaseException as error:
            raised.append(error)
        return bool(raised)

    status = call(Report(report))
    if raised:
        raise raised.pop()
    check(status)
    if latest is not None and latest != shown:
        progress(*latest)


def _run_on_worker(call: Call, progress: Progress | None) -> bool:
    """Makes the call on a new thread, and calls ``progress`` on this one. False if no thread can start, as at exit.

    Signals raise exceptions in the main thread at any moment, and one that arrived within a ctypes callback would be
    lost. The worker waits while ``progress`` runs, so that an exception from it never comes too late to cancel.
    """
    # Reports, and then None or the exception that ended the call.
    news: SimpleQueue[tuple[int, int] | BaseException | None] = SimpleQueue()
    # Whether to stop.
    replies: SimpleQueue[bool] = SimpleQueue()
    # Whoever takes it first decides: the worker, to work, or this thread, to call the work off before it starts.
    turn = threading.RLock()
    process = os.getpid()

    def relay(done: int, total: int) -> None:
        if progress is not None:
            news.put((done, total))
        if (progress is not None or not replies.empty()) and replies.get():
            raise InterruptedError

    def work() -> None:
        if not turn.acquire(blocking=False):
            return
        try:
            _workers[turn] = process
            _run_watched(call, relay)
            news.put(None)
        except BaseException as error:
            news.put(error)
        finally:
            _workers.pop(turn, None)
            turn.release()

    def serve() -> bool:
        try:
            # A `threading.Thread` is started, joined and dropped by Python code that an interrupt can derail.
            _thread.start_new_thread(work, ())
        except RuntimeError:
            return False
        while (item := _wait_for(news, process)) is not None:
            if isinstance(item, BaseException):
                raise item
            if progress is not None:
                progress(*item)
            replies.put(False)
        return True

    try:
        return finishing(serve, partial(replies.put, True))
    finally:
        # A second interrupt may cut this wait short. The worker then stops by itself, at its next report.
        if os.getpid() == process:
            turn.acquire()


@atexit.register
def _wait_for_workers() -> None:
    """Python ends the threads that are left by unwinding them, which would abort the process within the library."""
    for turn, process in _workers.copy().items():
        if process == os.getpid():
            turn.acquire()


def _wait_for(news: "SimpleQueue[Any]", process: int) -> Any:
    """A signal that is delivered to another thread does not wake this one, so it wakes itself."""
    while os.getpid() == process:
        try:
            return news.get(timeout=_POLL_SECONDS)
        except Empty:
            continue
    raise RuntimeError("this process was forked in the middle of a call, which goes on only in its parent")


def _bar(done: int, total: int) -> None:
    share = done / total if total else 1.0
    print(
        f"\rpeeling [{'#' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%}", end="", file=sys.stderr, flush=True
    )
