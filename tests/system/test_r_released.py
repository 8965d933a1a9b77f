"""Each released R package and today's give the same answers, call by call, on odd but legal arguments."""

import pytest
from releases import RELEASES, unpack
from shell import ROOT, sh

CALLS = ROOT / "bindings/r/checks/calls.R"


@pytest.mark.parametrize("version", [version for version in RELEASES if version != "1.0.0"])
def test_calls(version, tmp_path):
    """The R package came with 1.1.0. Both link today's library, since test_released.py covers that."""
    sh("make r-library")
    release = unpack(version, "bindings/r include src Cargo.toml Cargo.lock", tmp_path)
    libraries = f"{ROOT}/build/libconvex_layers.a {(ROOT / 'build/native-libs').read_text().strip()}"
    sh("mkdir library && R CMD INSTALL --library=library bindings/r", release, CONVEX_LAYERS_LIBS=libraries)
    sh(f"Rscript {CALLS} record answers.rds", release, R_LIBS=release / "library")
    assert sh(f"Rscript {CALLS} compare answers.rds", release, R_LIBS=ROOT / "build/r/library") == ""
