"""Other people's projects, which several tests build against the library."""

from itertools import permutations

from shell import HARNESS, WRAPPER, sh

KINDS = ["shared", "static"]
OTHER_RUST_LIBRARY = """
#[unsafe(no_mangle)]
pub extern "C" fn other() -> bool { std::panic::catch_unwind(|| panic!("the other library's panic")).is_err() }
"""


def write_cmake_project(folder, how, programs=None, kinds=KINDS):
    """A project that gets the library by the commands `how`, and links NAME_KIND to ConvexLayers::KIND."""
    programs = programs or {"c": HARNESS, "cpp": WRAPPER}
    languages = "C CXX" if "cpp" in programs else "C"
    lines = ["cmake_minimum_required(VERSION 3.16)", f"project(user {languages})", "set(CMAKE_CXX_STANDARD 17)", how]
    for name, sources in programs.items():
        for kind in kinds:
            lines.append(f"add_executable({name}_{kind} {sources})")
            lines.append(f"target_link_libraries({name}_{kind} ConvexLayers::{kind})")
    (folder / "CMakeLists.txt").write_text("\n".join(lines))


def write_other_rust_library(folder, rustc="rustc"):
    """Leaves libother.a, and use.c, which makes a program call it on the way out."""
    (folder / "other.rs").write_text(OTHER_RUST_LIBRARY)
    (folder / "use.c").write_text(
        "_Bool other(void); __attribute__((destructor)) void use(void) { if (!other()) __builtin_trap(); }"
    )
    sh(f"{rustc} --edition 2024 -O -C lto --crate-type staticlib other.rs", folder)


def run_beside_another_rust_library(folder, archive, sources):
    """Links both libraries into one program, in each order. Returns what the two programs print."""
    write_other_rust_library(folder)
    printed = []
    for archives in permutations([f"'{archive}'", "libother.a"]):
        printed.append(sh(f"cc {sources} use.c {' '.join(archives)} -lm && ./a.out 2> errors", folder))
        assert "the other library's panic" in (folder / "errors").read_text()
    return printed


def needs_shared_library(program):
    return "[libconvex_layers.so.1]" in sh(f"readelf -d '{program}'")
