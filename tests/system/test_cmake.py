"""The installed CMake package, and the top CMakeLists.txt."""

import shutil

import pytest
from consumers import KINDS, needs_shared_library, write_cmake_project
from cross import RUSTC
from shell import HARNESS, UNOPTIMISED, VERSION, commit_all, copy_sources, listing, sh

FIND = "find_package(ConvexLayers 1.0 REQUIRED)"


def check_programs(build, digest):
    for kind in KINDS:
        assert sh(f"./cpp_{kind} && ./c_{kind}", build) == digest
        assert needs_shared_library(build / f"c_{kind}") == (kind == "shared")


def found_headers(folder, where, request="", cc="cc"):
    """The include folder of the package that CMake finds under `where`, or None if it accepts none."""
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.19)
        project(user C)
        find_package(ConvexLayers {request} QUIET NO_DEFAULT_PATH PATHS "{where}")
        if(ConvexLayers_FOUND)
          get_target_property(headers ConvexLayers::static INTERFACE_INCLUDE_DIRECTORIES)
          file(WRITE found "${{headers}}")
        endif()
    """)
    sh("rm -f found && cmake -B build -U ConvexLayers_DIR", folder, CC=cc)
    return (folder / "found").read_text() if (folder / "found").exists() else None


def test_before_and_after_a_move(digest, tmp_path):
    write_cmake_project(tmp_path, FIND)
    libdir = "lib/" + sh("cc -print-multiarch").strip()
    sh(f"make install PREFIX={tmp_path}/first LIBDIR={libdir}")
    assert found_headers(tmp_path / "first", tmp_path / "first") == f"{tmp_path}/first/include"
    shutil.move(tmp_path / "first", tmp_path / "moved")
    sh(f"cmake -B build -DCMAKE_PREFIX_PATH={tmp_path}/moved && cmake --build build -j2", tmp_path)
    check_programs(tmp_path / "build", digest)


@pytest.mark.parametrize("route", ["find_package", "add_subdirectory", "FetchContent"])
def test_the_main_target_follows_build_shared_libs(toy, tmp_path, route):
    how = {
        "find_package": FIND,
        "add_subdirectory": f'add_subdirectory("{toy.folder}" layers EXCLUDE_FROM_ALL)',
        "FetchContent": f"""include(FetchContent)
            FetchContent_Declare(ConvexLayers SOURCE_DIR "{toy.folder}")
            FetchContent_MakeAvailable(ConvexLayers)""",
    }
    if route == "find_package":
        toy.run(f"make install PREFIX={tmp_path}/prefix")
    write_cmake_project(tmp_path, how[route], {"answer": f'"{toy.folder}/answer.c"'}, ["ConvexLayers"])
    for setting, shared in [("", False), ("-DBUILD_SHARED_LIBS=ON", True), ("-DBUILD_SHARED_LIBS=OFF", False)]:
        build = f"cmake -B build {setting} && cmake --build build"
        sh(build, tmp_path, CMAKE_PREFIX_PATH=tmp_path / "prefix")
        assert sh("build/answer_ConvexLayers", tmp_path) == "1"
        assert needs_shared_library(tmp_path / "build/answer_ConvexLayers") == shared


def test_the_main_target_where_only_the_shared_library_is_packaged(prefix, digest, tmp_path):
    sh(f"cp -a {prefix} prefix && rm prefix/lib/libconvex_layers.a", tmp_path)
    write_cmake_project(tmp_path, FIND, {"c": HARNESS}, ["ConvexLayers"])
    sh("cmake -B build && cmake --build build", tmp_path, CMAKE_PREFIX_PATH=tmp_path / "prefix")
    assert sh("build/c_ConvexLayers", tmp_path) == digest


def test_versions_and_ranges(prefix, tmp_path):
    accepted = ["", "0.1", "1.0", f"{VERSION} EXACT", f"1.0...{VERSION}", "1.0...<99", f"{VERSION}...99"]
    refused = ["99", "0.1 EXACT", "0.1...<1.0", "0.1...0.9", f"0.1...<{VERSION}", "98...99"]
    assert [request for request in accepted + refused if found_headers(tmp_path, prefix, request)] == accepted


def test_a_32_bit_project_is_refused(prefix, tmp_path):
    assert found_headers(tmp_path, prefix, cc="i686-linux-gnu-gcc") is None


def test_lib_is_a_symbolic_link(prefix, tmp_path):
    def headers_from(folder):
        return found_headers(tmp_path, tmp_path / folder)

    sh("mkdir -p usr disk/lib root && ln -s ../disk/lib usr/lib", tmp_path)
    sh(f"make install PREFIX={tmp_path}/usr")
    assert headers_from("usr") == headers_from("disk") == f"{tmp_path}/usr/include"
    sh("mv usr moved", tmp_path)
    assert headers_from("moved") == f"{tmp_path}/moved/include"
    assert headers_from("disk") is None
    # As /lib is for /usr/lib.
    sh("mv moved/include disk && ln -s ../disk/lib root/lib", tmp_path)
    assert headers_from("root") == f"{tmp_path}/disk/include"


def test_fetch_content(digest, tmp_path):
    """git is set to convert line ends, as it is on Windows."""
    origin = copy_sources(tmp_path / "origin")
    commit_all(origin)
    how = f"""
        include(FetchContent)
        FetchContent_Declare(ConvexLayers GIT_REPOSITORY file://{origin} GIT_TAG main GIT_CONFIG core.autocrlf=true)
        FetchContent_MakeAvailable(ConvexLayers)
    """
    write_cmake_project(tmp_path, how)
    sh("cmake -B build && cmake --build build -j2", tmp_path, **UNOPTIMISED)
    check_programs(tmp_path / "build", digest)
    assert sh("git status --porcelain --ignored", tmp_path / "build/_deps/convexlayers-src") == ""


@pytest.mark.parametrize("generator", ["Unix Makefiles", "Ninja", "Ninja Multi-Config"])
def test_add_subdirectory_follows_the_source(toy, tmp_path, generator):
    toy.add_to_cmake_project(tmp_path, option="EXCLUDE_FROM_ALL")
    build, run = "cmake --build 'R&D build'", "find 'R&D build' -type f -name 'answer_s*' -exec {} ';'"
    assert sh(f"cmake -G '{generator}' -B 'R&D build' >&2 && {build} >&2 && {run}", tmp_path) == "11"
    assert "Linking" not in sh(build, tmp_path)
    toy.set_answer(2)
    assert sh(f"{build} >&2 && {run}", tmp_path) == "22"


def test_a_build_among_the_sources_is_refused(toy):
    assert "folder of its own" in toy.run("! cmake . 2>&1")
    toy.run("make")


def test_a_cross_build_finds_the_rust_target(toy, tmp_path):
    toy.add_to_cmake_project(tmp_path)
    cross = "-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc"
    sh(f"cmake -B build {cross} && cmake --build build", tmp_path, RUSTC=RUSTC)
    assert (
        sh("for program in build/answer_s*; do qemu-aarch64 -L /usr/aarch64-linux-gnu $program; done", tmp_path) == "11"
    )


@pytest.mark.parametrize(
    ("for_make", "for_cmake"),
    [("", ""), ("SHARED_MODE=755", "-DCMAKE_INSTALL_SO_NO_EXE=OFF")],
    ids=["usual", "executable"],
)
def test_cmake_installs_what_make_does(toy, tmp_path, for_make, for_cmake):
    toy.run(f"make install DESTDIR={tmp_path}/make prefix='/opt/R&D x' libdir=lib/64 includedir=/i {for_make}")
    folders = "-DCMAKE_INSTALL_LIBDIR=lib/64 -DCMAKE_INSTALL_INCLUDEDIR=/i"
    toy.run(f"cmake -B cmake-build {folders} {for_cmake} && cmake --build cmake-build")
    toy.run("cmake --install cmake-build --prefix '/opt/R&D x'", DESTDIR=tmp_path / "cmake")
    assert listing(tmp_path / "make") == listing(tmp_path / "cmake")
    sh("diff -r --exclude 'libconvex_layers.*' make cmake", tmp_path)
