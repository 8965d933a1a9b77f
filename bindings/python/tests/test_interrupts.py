"""After an interrupt at any moment, the exception arrives and every object is usable. A fork never hangs."""

import contextlib
import gc
import inspect
import itertools
import os
import pickle
import random
import signal
import sys
import threading
import time

import numpy as np
import pytest

from convex_layers import Dynamic, compute, enclose, pare
from convex_layers._library import c

POINTS = np.random.default_rng(1).random((12, 2))
DAYS = np.arange(12).astype("M8[D]")
# Long enough for a slow machine. Only a test that fails waits for it.
PATIENCE = 20

TASKS = {
    "compute": lambda _: compute(POINTS, resolution=0.1).depth(POINTS),
    "on a worker": lambda _: compute(POINTS, progress=lambda *_: None),
    "pare": lambda _: pare(POINTS).hull,
    "enclose": lambda _: enclose(POINTS, by=[0, 1] * 6).table(),
    "pickle": lambda changing: pickle.loads(pickle.dumps(changing)),
    "ask": len,
    "ask in vain": lambda changing: 99 in changing,
    "insert": lambda changing: changing.insert(DAYS, POINTS[:, 1]),
    "insert on a worker": lambda changing: changing.insert(DAYS, POINTS[:, 1], progress=lambda *_: None),
}
tasks = pytest.mark.parametrize("task", TASKS.values(), ids=TASKS)


@pytest.fixture(autouse=True)
def _no_garbage_of_others():
    """That of other tests, such as their figures, has callbacks in which an interrupt would be lost."""
    while gc.collect():
        pass


def check_usable(changing):
    """From another thread too, which a lock that was left behind would stop."""
    counts = []
    asker = threading.Thread(target=lambda: counts.append(len(changing)), daemon=True)
    asker.start()
    asker.join(PATIENCE)
    assert len(counts) == 1
    # An insertion happened wholly or not at all, and so did the choice of its unit.
    state = changing.__getstate__()
    assert (state["next_id"] % 12, state["units"][0]) == (0, "datetime64[D]" if state["ids"] else "")


def is_interrupted_at(moment, task):
    """Python hears signals as a function starts and as a built-in one returns. This interrupts at one such moment."""
    moments = itertools.count()

    def interrupt(frame, event, _argument):
        # A generator that is being closed is reported as a call, but runs nothing.
        is_generator = frame.f_code.co_flags & inspect.CO_GENERATOR
        if (event == "c_return" or (event == "call" and not is_generator)) and next(moments) == moment:
            raise KeyboardInterrupt

    try:
        sys.setprofile(interrupt)
        task()
        sys.setprofile(None)
    except KeyboardInterrupt:
        return True
    assert next(moments) <= moment, "the interrupt was lost"
    return False


@tasks
def test_every_moment_in_turn(task):
    task(Dynamic())
    for moment in itertools.count():
        changing = Dynamic()
        # NumPy's own `errstate` can be interrupted between setting its state and promising to restore it.
        with np.errstate():
            if not is_interrupted_at(moment, lambda changing=changing: task(changing)):
                break
        check_usable(changing)
    assert moment > 5


@tasks
def test_real_signals(task):
    """They also come between the steps of a statement, where each version of Python has its own gaps."""
    before, delays = signal.signal(signal.SIGALRM, signal.default_int_handler), random.Random(1)
    try:
        for _ in range(400):
            changing, was_lost = Dynamic(), False
            try:
                signal.setitimer(signal.ITIMER_REAL, delays.uniform(1e-5, 5e-4))
                while signal.getitimer(signal.ITIMER_REAL)[0]:
                    task(changing)
                # The signal may be on its way to another thread.
                for _ in range(1000 * PATIENCE):
                    time.sleep(0.001)
                was_lost = True
            except KeyboardInterrupt:
                pass
            assert not was_lost
            check_usable(changing)
    finally:
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("name", ["ask", "insert", "insert on a worker"])
def test_interrupts_in_quick_succession(name):
    """The later ones arrive while the first is being cleaned up after."""
    delays, left = random.Random(1), 0

    def interrupt(_signal, frame):
        nonlocal left
        is_within = frame.f_globals.get("__package__") == "convex_layers"
        if left > is_within:
            signal.setitimer(signal.ITIMER_REAL, delays.uniform(1e-6, 2e-5))
        if left and is_within:
            left -= 1
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    try:
        for _ in range(1000):
            changing, left = Dynamic(), 3
            signal.setitimer(signal.ITIMER_REAL, delays.uniform(1e-5, 3e-4))
            with contextlib.suppress(KeyboardInterrupt):
                for _ in range(100):
                    TASKS[name](changing)
            left = 0
            check_usable(changing)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_an_exit_waits_for_a_worker_that_two_interrupts_left_behind(python):
    program = """
        import atexit, signal, threading, time
        atexit.register(lambda: print("the worker's status:", statuses))
        import convex_layers
        from convex_layers._library import c

        signal.signal(signal.SIGINT, signal.default_int_handler)
        main, statuses, onion_new, is_left = threading.get_ident(), [], c.cl_onion_new, False

        def interrupted(*arguments):
            while not is_left:
                signal.pthread_kill(main, signal.SIGINT)
                time.sleep(0.2)
            statuses.append(onion_new(*arguments))
            return statuses[0]

        c.cl_onion_new = interrupted
        try:
            convex_layers.compute([(0, 0)] * 6000)
        except KeyboardInterrupt:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            is_left = True
    """
    assert python(program) == "the worker's status: [6]\n"


def in_a_child(task):
    """What ``task`` returns or raises in a forked process, as text. It is empty if that hangs."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(PATIENCE)
            os.write(writer, repr(task()).encode())
        except Exception as error:
            os.write(writer, repr(error).encode())
        finally:
            os._exit(0)
    os.close(writer)
    os.waitpid(child, 0)
    with os.fdopen(reader) as text:
        return text.read()


def forked_during(function, other_task, task, monkeypatch):
    """Runs ``task`` in a child that is forked while ``other_task``, on another thread, is in the C ``function``."""
    arrived, may_go_on, real = threading.Event(), threading.Event(), getattr(c, function)

    def held(*arguments):
        if not arrived.is_set():
            arrived.set()
            may_go_on.wait()
        return real(*arguments)

    monkeypatch.setattr(c, function, held)
    other = threading.Thread(target=other_task)
    other.start()
    try:
        assert arrived.wait(PATIENCE)
        return in_a_child(task)
    finally:
        may_go_on.set()
        other.join()


forks = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning", "ignore:.*fork:RuntimeWarning")


@forks
def test_a_fork_during_an_update(monkeypatch):
    changing = Dynamic()
    found = forked_during("cl_dynamic_insert", lambda: changing.insert(POINTS), changing.__len__, monkeypatch)
    assert found.startswith("RuntimeError('this process was forked in the middle of an update")
    assert in_a_child(lambda: len(changing.insert(POINTS)) + len(changing)) == "36"


@forks
def test_a_fork_during_a_question(monkeypatch):
    changing = Dynamic()
    found = forked_during("cl_dynamic_point_count", changing.__len__, lambda: len(changing.insert(POINTS)), monkeypatch)
    assert found == "12"


@forks
def test_a_fork_while_an_opened_pickle_peels_again(monkeypatch):
    layers = pickle.loads(pickle.dumps(compute(POINTS)))
    assert forked_during("cl_onion_new", layers.median, lambda: layers[0].area, monkeypatch) == repr(layers[0].area)


@forks
def test_a_fork_within_a_progress_callback():
    def task():
        children = []
        try:
            compute(POINTS, progress=lambda *_: children or children.append(os.fork()) or signal.alarm(PATIENCE))
        finally:
            if children[0]:
                os.waitpid(children[0], 0)

    assert in_a_child(task).startswith("RuntimeError('this process was forked in the middle of a call")
