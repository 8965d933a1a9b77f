"""The Python package: its own tests in a clean environment, and the wheels that are made of it."""

import json
import runpy
import struct
import sys
import zipfile

import pytest
from shell import ROOT, UNOPTIMISED, sh

PACKAGE = ROOT / "bindings/python"
HOOK = runpy.run_path(str(PACKAGE / "hatch_build.py"))
OLDEST_AND_NEWEST = ["3.10", "3.14"]
EXAMPLE = "import convex_layers; print(convex_layers.compute([(0, 0), (4, 0), (2, 1), (2, 4)]).layer_of)"


@pytest.mark.parametrize("version", OLDEST_AND_NEWEST)
def test_from_the_wheel(version, wheel, tmp_path):
    """Each hears interrupts at different moments, and comes with other releases of NumPy and pandas."""
    sh(f"micromamba create -q -y -p ./env -c conda-forge python={version} pip", tmp_path)
    sh(f"env/bin/python -m pip install -q --no-compile '{wheel}[test]'", tmp_path)
    assert sh("env/bin/python --version", tmp_path).startswith(f"Python {version}.")
    # SIGINT is ignored, as it is for a command in the background.
    sh(f"cp -r {PACKAGE}/tests . && trap '' INT && env/bin/python -m pytest -q tests", tmp_path)


def test_the_wheel_is_fit_to_publish(wheel):
    assert "manylinux_2_17_" in wheel.name
    with zipfile.ZipFile(wheel) as archive:
        files = {name.partition(".dist-info/")[2]: archive.read(name) for name in archive.namelist()}
    assert files["METADATA"].endswith((PACKAGE / "README.md").read_bytes())
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"]:
        assert f"License-File: {licence}\n".encode() in files["METADATA"]
        assert files[f"licenses/{licence}"] == (ROOT / licence).read_bytes()


@pytest.mark.parametrize("name", ["libconvex_layers.dylib", "convex_layers.dll"])
def test_the_loader_knows_other_systems_names(name, wheel, wheel_python, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path)
    package = tmp_path / "convex_layers"
    (package / "libconvex_layers.so").rename(package / name)
    printed = sh(f"{wheel_python} -c '{EXAMPLE}; print(convex_layers.__file__)'", tmp_path)
    assert printed == f"[0 0 1 0]\n{package}/__init__.py\n"


def test_pip_builds_from_git_and_tags_honestly(tmp_path):
    source = f"git+file://{ROOT}#subdirectory=bindings/python"
    build = f"{sys.executable} -m venv env && env/bin/pip wheel -q --no-deps '{source}'"
    sh(build, tmp_path, CARGO_TARGET_DIR=ROOT / "target/python", **UNOPTIMISED)
    (wheel,) = tmp_path.glob("*.whl")
    audited = json.loads(sh(f"{sys.executable} -m auditwheel show --json {wheel}"))["overall_tag"]
    assert audited.startswith("manylinux")
    assert wheel.name.endswith(f"-{audited}.whl")
    assert (
        sh(f"env/bin/pip install -q --no-compile {wheel} && env/bin/python -c '{EXAMPLE}'", tmp_path) == "[0 0 1 0]\n"
    )


def test_a_library_that_needs_another_is_not_manylinux(tmp_path):
    (tmp_path / "a.c").write_text('#include <stdio.h>\nint f(void) { return puts(""); }\n')
    sh("cc -shared -fPIC a.c -o liba.so && cc -shared -fPIC a.c -Wl,--no-as-needed -L. -la -o libb.so", tmp_path)
    assert HOOK["platform_tag"](tmp_path / "liba.so").startswith("manylinux_2_17_")
    assert HOOK["platform_tag"](tmp_path / "libb.so").startswith("linux_")


@pytest.mark.parametrize(
    ("processor", "command", "tag"),
    [
        (0x0100000C, [0x32, 24, 1, 0x0B0000, 0x0E0000, 0], "macosx_11_0_arm64"),
        (0x0100000C, [0x32, 24, 1, 0x0D0300, 0x0E0000, 0], "macosx_14_0_arm64"),
        (0x01000007, [0x24, 16, 0x0A0C00, 0x0E0000], "macosx_10_12_x86_64"),
    ],
)
def test_a_macos_tag_comes_from_the_library(processor, command, tag, tmp_path, monkeypatch):
    monkeypatch.setattr("sysconfig.get_platform", lambda: "macosx-10.9-universal2")
    header, uuid = [0xFEEDFACF, processor, 0, 6, 2, 0, 0, 0], [0x1B, 24, 0, 0, 0, 0]
    words = header + uuid + command
    (tmp_path / "a.dylib").write_bytes(struct.pack(f"<{len(words)}I", *words))
    assert HOOK["platform_tag"](tmp_path / "a.dylib") == tag
