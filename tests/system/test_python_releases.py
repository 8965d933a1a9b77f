"""Each odd call that an earlier release of the Python package answered gets the same answer today."""

import json
import zipfile

from releases import RELEASES, unpack
from shell import ROOT, sh

# Release 1.0.0 gave wrong answers for these, and later ones refuse them. It rounded whole numbers that a double cannot
# hold, and took a duration for a plain number.
CORRECTED = ["2**53 + 1", "np.timedelta64(1)"]


def test_call_by_call(wheel, wheel_python, tmp_path):
    """The old packages get today's library, whose own compatibility is tested in C."""

    def outcomes(**env):
        return json.loads(sh(f"{wheel_python} {ROOT}/tests/system/odd_calls.py", tmp_path, MPLBACKEND="agg", **env))

    with zipfile.ZipFile(wheel) as archive:
        library = archive.read("convex_layers/libconvex_layers.so")
    # Where two releases disagree, the later one broke the promise of the earlier.
    promised = {}
    for version in RELEASES:
        source = unpack(version, "bindings/python/src", tmp_path / version) / "bindings/python/src"
        (source / "convex_layers/libconvex_layers.so").write_bytes(library)
        answers = outcomes(PYTHONPATH=source)
        assert len(answers.keys() - promised.keys()) > 300
        promised = answers | promised

    today = outcomes()
    assert len(today) > len(promised)
    changed = {call: (answer, today.get(call)) for call, answer in promised.items() if answer != today.get(call)}
    refused = {call for call in changed if call not in today and any(value in call for value in CORRECTED)}
    assert {call: answers for call, answers in changed.items() if call not in refused} == {}
