import signal
import threading

import numpy as np
import pytest

from convex_layers import compute

POINTS = np.random.default_rng(1).random((1_000_000, 2))


def test_reports_arrive_on_the_calling_thread_while_the_library_runs():
    reports = []
    compute(
        POINTS[:400_000], engine="hull_tree", progress=lambda *report: reports.append((*report, threading.get_ident()))
    )
    peeled, totals, threads = zip(*reports, strict=True)
    assert list(peeled) == sorted(peeled)
    assert (peeled[0], peeled[-1], set(totals), set(threads)) == (0, 400_000, {400_000}, {threading.get_ident()})
    assert len(reports) > 2


def test_the_bar(capsys):
    compute(POINTS[:10], progress=True)
    assert capsys.readouterr().err.endswith("#] 100%\n")


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_cancels_the_work(monkeypatch):
    from convex_layers._library import c

    statuses, onion_new = [], c.cl_onion_new

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        statuses.append(onion_new(*arguments))
        return statuses[0]

    monkeypatch.setattr(c, "cl_onion_new", interrupted)
    with pytest.raises(KeyboardInterrupt):
        compute(POINTS, engine="hull_tree")
    assert statuses == [6]


def test_an_exception_in_the_callback_reaches_the_caller():
    def fail(peeled, total):
        if peeled > 0:
            raise OSError(total)

    with pytest.raises(OSError, match="100000"):
        compute(POINTS[:100_000], progress=fail)
