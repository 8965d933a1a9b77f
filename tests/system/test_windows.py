"""Cross-built with MinGW, and run under Wine."""

import re
from itertools import permutations

import pytest
from consumers import KINDS, write_cmake_project, write_other_rust_library
from cross import rust_for
from shell import HARNESS, STRICT, copy_sources, exported_functions, listing, sh

TARGET = "x86_64-pc-windows-gnu"
MINGW = "x86_64-w64-mingw32"
TOOLCHAIN = f"-DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER={MINGW}-gcc"


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """Runs a program, which finds DLLs beside itself and in `path`. Its Wine server ends with this module."""
    env = {"WINEPREFIX": tmp_path_factory.mktemp("wine"), "WINEDEBUG": "-all"}
    sh("/usr/lib/wine/wine64 wineboot --init > /dev/null 2>&1", **env)
    yield lambda program, path="": sh(f"/usr/lib/wine/wine64 '{program}'", WINEPATH=path, **env)
    sh("/usr/lib/wine/wineserver --wait && rm -r $WINEPREFIX", **env)


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    """The prefix that `make install` fills."""
    folder = tmp_path_factory.mktemp("windows")
    sh(f"make install PREFIX={folder}/prefix", copy_sources(folder / "sources"), **rust_for(TARGET))
    return folder / "prefix"


def imported_dlls(file):
    return {name.lower() for name in re.findall(r"DLL Name: (.*)", sh(f"{MINGW}-objdump -p {file}"))}


def exported_names(file):
    table = sh(f"{MINGW}-objdump -p {file}").partition("[Ordinal/Name Pointer] Table\n")[2].partition("\n\n")[0]
    return {line.split()[-1] for line in table.splitlines()}


def test_the_dll_exports_our_functions_and_needs_only_windows(windows):
    dll = windows / "bin/convex_layers.dll"
    assert exported_names(dll) == exported_functions()
    assert [name for name in imported_dlls(dll) if name.startswith("lib")] == []


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(windows, wine, digest, tmp_path, static):
    flags = f"{'-static' * static} $(pkg-config {'--static' * static} --cflags --libs convex-layers)"
    sh(f"{MINGW}-gcc -std=c99 -O1 {STRICT} {HARNESS} {flags}", tmp_path, PKG_CONFIG_PATH=windows / "lib/pkgconfig")
    assert wine(tmp_path / "a.exe", windows / "bin") == digest
    assert ("convex_layers.dll" in imported_dlls(tmp_path / "a.exe")) == (not static)
    assert exported_names(tmp_path / "a.exe") == set()


def test_find_package(windows, wine, digest, tmp_path):
    copy_dll = 'file(COPY "${dll}" DESTINATION .)'
    how = f"find_package(ConvexLayers REQUIRED)\nget_target_property(dll ConvexLayers::shared LOCATION)\n{copy_dll}"
    write_cmake_project(tmp_path, how, {"c": HARNESS})
    sh(f"cmake -B build {TOOLCHAIN} -DCMAKE_PREFIX_PATH={windows} && cmake --build build", tmp_path)
    assert [wine(tmp_path / f"build/c_{kind}.exe") for kind in KINDS] == [digest, digest]


def test_beside_another_rust_library(windows, wine, digest, tmp_path):
    env = rust_for(TARGET)
    write_other_rust_library(tmp_path, f"{env['RUSTC']} {env['RUSTFLAGS']} --target {TARGET}")
    system = "$(pkg-config --static --libs-only-l convex-layers | sed s/-lconvex_layers//)"
    for archives in permutations([f"{windows}/lib/libconvex_layers.a", "libother.a"]):
        build = f"{MINGW}-gcc -I{windows}/include {HARNESS} use.c {' '.join(archives)} {system}"
        sh(build, tmp_path, PKG_CONFIG_PATH=windows / "lib/pkgconfig")
        assert wine(tmp_path / "a.exe") == digest


def test_cmake_builds_and_installs_what_make_does(toy, wine, tmp_path):
    """The toy also shows that a panic is caught inside both libraries, once the runtime has been renamed."""
    env = rust_for(TARGET)
    toy.run(f"make install DESTDIR={tmp_path}/make prefix=/p", **env)
    del env["CARGO_BUILD_TARGET"]
    toy.add_to_cmake_project(tmp_path)
    sh(f"cmake -B build {TOOLCHAIN} && cmake --build build", tmp_path, CARGO_PROFILE_RELEASE_LTO="fat", **env)
    sh("DESTDIR=$PWD/cmake cmake --install build --prefix /p", tmp_path)
    sh("diff -r --exclude '*.a' --exclude '*.dll' make cmake", tmp_path)
    assert listing(tmp_path / "make") == listing(tmp_path / "cmake")
    assert [wine(tmp_path / f"build/answer_{kind}.exe", tmp_path / "cmake/p/bin") for kind in KINDS] == ["1", "1"]
    toy.run(f"make uninstall DESTDIR={tmp_path}/make prefix=/p")
    assert sh("find make ! -type d", tmp_path) == ""
