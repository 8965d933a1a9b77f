"""The Python package's own tests, in clean environments."""

import sys

from shell import ROOT, sh


def run_tests(python, folder):
    sh(f"cp -r {ROOT}/bindings/python/tests . && {python} -m pytest -q tests", folder)


def test_from_the_wheel(wheel_python, tmp_path):
    run_tests(wheel_python, tmp_path)


def test_from_git(tmp_path):
    source = f"git+file://{ROOT}#subdirectory=bindings/python"
    pip = "env/bin/pip install -q --no-compile"
    install = f"{sys.executable} -m venv env && {pip} '{source}' && {pip} matplotlib pandas pytest scipy shapely"
    sh(install, tmp_path, CARGO_TARGET_DIR=ROOT / "target/python")
    run_tests("env/bin/python", tmp_path)
