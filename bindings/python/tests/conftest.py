import signal
import subprocess
import sys
import textwrap

import matplotlib
import pytest
from matplotlib import pyplot

matplotlib.use("agg")


def pytest_configure(config):
    """An ordinary call must not warn, and no exception may be lost."""
    config.addinivalue_line("filterwarnings", "error::UserWarning")


@pytest.fixture
def ctrl_c():
    """A process that is started in the background inherits SIGINT as ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def python():
    """Runs a program in a new interpreter, which must end well and without complaint, and returns what it printed."""

    def run(program):
        done = subprocess.run([sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")
