"""`make install`, and building against what it installs."""

import shutil

import pytest
from shell import HARNESS, ROOT, STRICT, WRAPPER, search_paths, sh

CMAKE_PROJECT = f"""
cmake_minimum_required(VERSION 3.16)
project(user C CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(ConvexLayers 99 QUIET)
if(ConvexLayers_FOUND)
  message(FATAL_ERROR "a version from the future was accepted")
endif()
find_package(ConvexLayers 1.0 REQUIRED)
foreach(kind shared static)
  add_executable(c_${{kind}} {HARNESS})
  add_executable(cpp_${{kind}} {WRAPPER})
  target_link_libraries(c_${{kind}} ConvexLayers::${{kind}})
  target_link_libraries(cpp_${{kind}} ConvexLayers::${{kind}})
endforeach()
"""

OTHER_RUST_LIBRARY = """
#[unsafe(no_mangle)]
pub extern "C" fn other() -> bool { std::panic::catch_unwind(|| panic!("the other library's panic")).is_err() }
"""


def needs_shared_library(program):
    return "[libconvex_layers.so.1]" in sh(f"readelf -d {program}")


@pytest.mark.parametrize(
    ("compiler", "header"),
    [
        ("cc -std=c99 -x c", "h"),
        ("c++ -std=c++11 -x c++", "h"),
        ("c++ -std=c++17 -x c++", "hpp"),
        ("c++ -std=c++20 -x c++", "hpp"),
    ],
)
def test_headers_compile_cleanly(prefix, compiler, header):
    sh(
        f"echo '#include <convex_layers.{header}>' | {compiler} {STRICT} -fsyntax-only -I{prefix}/include -",
        silent=True,
    )


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(prefix, digest, tmp_path, static):
    flags = f"{'-static' * static} $(pkg-config {'--static' * static} --cflags --libs convex-layers)"
    build = f"cc -std=c99 {STRICT} -o c {HARNESS} {flags} && c++ -std=c++17 {STRICT} -o cpp {WRAPPER} {flags}"
    assert sh(f"{build} && ./cpp && ./c", tmp_path, **search_paths(prefix)) == digest
    assert needs_shared_library(tmp_path / "c") == needs_shared_library(tmp_path / "cpp") == (not static)


def test_cmake_before_and_after_a_move(digest, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(CMAKE_PROJECT)
    libdir = "lib/" + sh("cc -print-multiarch").strip()
    sh(f"make install PREFIX={tmp_path}/first LIBDIR={libdir}")
    for place in ["first", "moved"]:
        sh(
            f"cmake -B build-{place} -DCMAKE_PREFIX_PATH={tmp_path}/{place} && cmake --build build-{place} -j2",
            tmp_path,
        )
        for kind in ["shared", "static"]:
            assert sh(f"./cpp_{kind} && ./c_{kind}", tmp_path / f"build-{place}") == digest
            assert needs_shared_library(tmp_path / f"build-{place}/c_{kind}") == (kind == "shared")
        shutil.move(tmp_path / place, tmp_path / f"{'moved' if place == 'first' else 'gone'}")


def test_only_our_names_are_global(prefix):
    for listing in [f"nm -D {prefix}/lib/libconvex_layers.so", f"nm -g {prefix}/lib/libconvex_layers.a"]:
        names = sh(f"{listing} --defined-only --format=just-symbols").split()
        assert len(names) > 20
        assert [name for name in names if not name.startswith(("cl_", "CONVEX_LAYERS_"))] == []
    assert "run_harness" not in sh("nm build/rust.a")


@pytest.mark.parametrize("order", [1, -1])
def test_beside_another_rust_library(prefix, digest, tmp_path, order):
    (tmp_path / "other.rs").write_text(OTHER_RUST_LIBRARY)
    (tmp_path / "use.c").write_text(
        "_Bool other(void); __attribute__((destructor)) void use(void) { if (!other()) __builtin_trap(); }"
    )
    archives = " ".join([f"{prefix}/lib/libconvex_layers.a", "libother.a"][::order])
    sh("rustc --edition 2024 -O -C lto --crate-type staticlib other.rs", tmp_path)
    sh(f"cc -I{prefix}/include {HARNESS} use.c {archives} -lm", tmp_path)
    assert sh("./a.out 2> errors", tmp_path) == digest
    assert "the other library's panic" in (tmp_path / "errors").read_text()


def test_staged_install_and_uninstall(prefix, tmp_path):
    places = f"DESTDIR='{tmp_path}/a stage' PREFIX=/opt/cl LIBDIR=/opt/cl/lib64"
    sh(f"make install {places}")
    staged = tmp_path / "a stage/opt/cl"
    assert sh("pkg-config --libs convex-layers", PKG_CONFIG_PATH=staged / "lib64/pkgconfig").split() == [
        "-L/opt/cl/lib64",
        "-lconvex_layers",
    ]
    assert "cl_compute" in sh(
        f"man --warnings -l '{staged}/share/man/man3/convex_layers.3'", silent=True, LC_ALL="C.UTF-8"
    )
    sh(f"make uninstall {places}")
    assert sh(f"find {tmp_path} ! -type d") == ""


def test_cargo_package():
    sh("cargo package --locked --allow-dirty", CARGO_TARGET_DIR=ROOT / "target")
