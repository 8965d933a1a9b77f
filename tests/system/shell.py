"""Runs commands for the system tests."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]
STRICT = "-Wall -Wextra -pedantic -Werror"
HARNESS = " ".join(map(str, [*sorted(ROOT.glob("c-tests/harness*.c")), ROOT / "c-tests/main.c"]))
WRAPPER = f"{ROOT}/c-tests/wrapper.cpp"
# The kernels for other instruction sets take half of the time of an unoptimised build.
BASELINE_ONLY = " ".join(f"--cfg disable_dispatch_{name}" for name in ["avx512", "avx2", "sse4_2"])
# For a build of which only the route is in question.
UNOPTIMISED = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": 0, "CARGO_PROFILE_RELEASE_LTO": "off", "RUSTFLAGS": BASELINE_ONLY}
# Where Rust programs that depend on the crate are built. In `target` they would overwrite the library under test.
USERS_TARGET = ROOT / "target/users"


def sh(command, cwd=ROOT, silent=False, **env):
    """The output of a shell command that must succeed, and, if `silent`, must write nothing to standard error."""
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", command],
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in env.items()},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    assert not (silent and done.stderr), done.stderr
    return done.stdout


def search_paths(prefix):
    """The environment in which tools find a library installed under `prefix`."""
    return {
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        "LD_LIBRARY_PATH": f"{prefix}/lib",
        "CMAKE_PREFIX_PATH": prefix,
    }


def build_archive(target, **env):
    """Builds the static library for a Rust target, in a folder of its own, and returns its path."""
    folder = ROOT / "target" / ("cross" if "RUSTC" in env else "instrumented")
    only_the_archive = "--no-default-features --lib --crate-type staticlib"
    sh(f"cargo rustc --locked --release {only_the_archive} --target {target} --target-dir {folder}", **env)
    return folder / target / "release/libconvex_layers.a"


def copy_sources(folder):
    """Copies the working tree to `folder`, without what git ignores."""
    folder.mkdir(exist_ok=True)
    sh(f"git ls-files -co --exclude-standard | tar -cf - --ignore-failed-read -T - | tar -xf - -C '{folder}'")
    return folder


def commit_all(folder, **env):
    """Makes `folder` a git repository with one commit, on the branch main."""
    sh("git init -q -b main && git add -A && git -c user.name=test -c user.email= commit -qm sources", folder, **env)


def listing(folder):
    """The name, type and mode of everything in `folder`, and where its links point."""
    return sh("find . -printf '%p %y %m %l\\n' | sort", folder)


def exported_functions():
    """The functions that the header declares."""
    return set(re.findall(r"\b(cl_\w+)\(", sh("cc -E -P include/convex_layers.h")))
