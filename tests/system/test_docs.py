"""Runs each page's code samples in order, in one folder. A `text` block is what the sample before it prints."""

import re

import pytest
from shell import ROOT, STRICT, search_paths, sh

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LINK = "$(pkg-config --cflags --libs convex-layers)"
CARGO_MANIFEST = f"""
package = {{ name = "example", edition = "2024" }}
bin = [{{ name = "example", path = "example.rs" }}]
dependencies = {{ convex-layers = {{ path = "{ROOT}" }} }}
"""
# For each language, the file to write and the command that runs it.
RUNNERS = {
    "c": ("example.c", f"cc -std=c99 {STRICT} example.c {LINK} && ./a.out"),
    "cpp": ("example.cpp", f"c++ -std=c++17 {STRICT} example.cpp {LINK} && ./a.out"),
    "cmake": ("CMakeLists.txt", "cmake -B build >&2 && cmake --build build >&2 && build/example"),
    "js": ("example.js", "npm install --silent koffi >&2 && node example.js"),
    "python": ("example.py", "$PYTHON -W error example.py"),
    "rust": ("example.rs", f"cp {ROOT}/Cargo.lock . && cargo run --quiet --target-dir {ROOT}/target"),
}


def samples(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if samples(page)], ids=lambda page: page.name)
def test_samples(page, prefix, wheel_python, tmp_path):
    env = search_paths(prefix) | {"PYTHON": wheel_python, "MPLBACKEND": "agg"}
    (tmp_path / "Cargo.toml").write_text(CARGO_MANIFEST)
    (tmp_path / "example.c").write_text(next(code for language, code in samples(PAGES[0]) if language == "c"))
    printed = None
    for language, code in samples(page):
        if language == "text":
            assert printed == code
        elif language == "sh" and code.startswith(("make", "sudo", "pip")):
            # These install things or take minutes, and CI runs them elsewhere.
            for target in re.findall(r"\bmake ([a-z]+)", code):
                sh(f"make --dry-run {target}")
        elif language == "sh":
            printed = sh(code, tmp_path, **env)
        else:
            (tmp_path / RUNNERS[language][0]).write_text(code)
            printed = sh(RUNNERS[language][1], tmp_path, **env)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
