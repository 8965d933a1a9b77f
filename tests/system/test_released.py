"""The test programs of each earlier release, taken from the history, pass against today's library."""

import re

import pytest
from releases import RELEASES, unpack
from shell import ROOT, STRICT, USERS_TARGET, VERSION, search_paths, sh

SCENES = "threads small-stack fork float-modes address-limit guard-page"
RUST_USER = f"""
package = {{ name = "released-tests", edition = "2024" }}
dependencies = {{ convex-layers = {{ path = "{ROOT}", default-features = false }} }}
dev-dependencies = {{ arithmetica = "0.1", num-bigint = "0.4" }}
"""
# Released Python tests that expect a refusal of what is now accepted: times as points, pickling, any true or
# false value for `progress`, and pickles of format 2.
NOW_ACCEPTED = {
    "1.0.0": ["test_values_that_are_not_real_numbers[points3]", "test_questions_without_an_answer[TypeError-dumps]"],
    "1.1.0": [
        *(f"test_wrong_arguments_are_named[{call}]" for call in ["compute", "pare", "insert", "remove"]),
        *(f"test_a_later_format_is_refused[{kind}]" for kind in ["layers", "layer", "trim", "paring", "dynamic"]),
    ],
}
# The lines of released R tests that no longer apply, as addresses for sed.
OUTDATED_IN_R = {
    "1.1.0": {
        # Groups, and times in other units, were refused.
        "test-input.R": ['/"groups")$/', '/"in mins")$/'],
        # New objects had the layout of version 1. That saved ones still answer is tested just above these lines.
        "test-stored.R": ["17,19"],
    },
}


@pytest.fixture(params=RELEASES)
def version(request):
    return request.param


@pytest.fixture
def release(version, tmp_path):
    return unpack(version, "c-tests include tests bindings", tmp_path)


def test_no_release_is_left_out():
    listed = re.findall(r"^convex-layers \(([\d.]+)-", (ROOT / "packaging/debian/changelog").read_text(), re.MULTILINE)
    assert set(listed) - {VERSION} == set(RELEASES)


@pytest.mark.parametrize("headers", ["released", "current"])
def test_c_and_cpp(release, prefix, headers):
    """With the released headers, these are the programs that users have already compiled."""
    include = prefix / "include"
    if headers == "released":
        # The harness wants the library's version to be the header's.
        old, number = release / "include/convex_layers.h", r"(#define CONVEX_LAYERS_VERSION_\w+) (\d+)"
        today = dict(re.findall(number, (include / old.name).read_text()))
        old.write_text(re.sub(number, lambda match: f"{match[1]} {today[match[1]]}", old.read_text()))
        include = old.parent
    flags = f"-O1 {STRICT} -I{include} -L{prefix}/lib"
    for command in [
        f"cc -std=c99 {flags} harness*.c main.c -lconvex_layers && ./a.out",
        f"cc {flags} hosts.c -lconvex_layers -lm -pthread && for scene in {SCENES}; do ./a.out $scene; done",
        f"cc {flags} reload.c -ldl && ./a.out libconvex_layers.so.1",
        f"for file in *.cpp; do c++ -std=c++17 {flags} $file -lconvex_layers; ./a.out; done",
        f"for file in *.cpp; do c++ -std=c++20 {flags} $file -lconvex_layers; ./a.out; done",
    ]:
        sh(command, release / "c-tests", silent=True, **search_paths(prefix))


def test_rust(release):
    (release / "Cargo.toml").write_text(RUST_USER)
    test = f"cargo test --target-dir {USERS_TARGET} --test rust_api --test scale"
    assert re.search(r"ok\. [1-9]\d* passed", sh(f"cp {ROOT}/Cargo.lock . && {test}", release))


def test_python(version, release, wheel_python):
    """The tests of 1.0.0 need SIGINT to have its usual handler."""
    (release / "bindings/python/tests").rename(release / "python-tests")
    (release / "conftest.py").write_text("import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n")
    printed = sh(f"{wheel_python} -m pytest -q --tb=short python-tests || true", release)
    assert re.search(r"[1-9]\d* passed", printed), printed
    assert re.findall(r"^(?:FAILED|ERROR) \S+::(\S+)", printed, re.MULTILINE) == NOW_ACCEPTED.get(version, []), printed


@pytest.mark.parametrize("version", [version for version in RELEASES if version != "1.0.0"])
def test_r(version, release):
    """The R package came with 1.1.0."""
    tests = release / "bindings/r/tests/testthat"
    for file, addresses in OUTDATED_IN_R.get(version, {}).items():
        for address in addresses:
            sh(f"sed -i '{address}d' {file}", tests)
    sh("make r-library")
    run = 'testthat::test_dir(".", reporter = "check", package = "convexlayers", load_package = "installed")'
    assert re.search(r"FAIL 0 .* PASS [1-9]", sh(f"Rscript -e '{run}'", tests, R_LIBS=ROOT / "build/r/library"))
