"""Cross-linked with clang and lld, and inspected. Nothing here can run it."""

import re
from importlib.util import find_spec
from pathlib import Path

import pytest
from consumers import write_cmake_project
from cross import rust_for
from shell import HARNESS, UNOPTIMISED, VERSION, copy_sources, exported_functions, listing, sh

TARGET = "aarch64-apple-darwin"
CLANG_TARGET = "arm64-apple-macos11"
INSTALL_NAME = "@rpath/libconvex_layers.1.dylib"
# CMake knows these only when it runs on a Mac.
RUN_PATHS = "set(CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG -Wl,-rpath,)\nset(CMAKE_EXECUTABLE_RUNTIME_C_FLAG -Wl,-rpath,)\n"
LIBRARY_STUB = """--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: /usr/lib/libSystem.B.dylib
exports:
  - targets: [ arm64-macos ]
    symbols: [ dyld_stub_binder, {symbols} ]
...
"""


@pytest.fixture(scope="module")
def sdk(tmp_path_factory):
    """The system's headers and the names in libSystem, from zig. Its list is in a form too new for Debian's lld."""
    folder = tmp_path_factory.mktemp("sdk")
    libc = Path(find_spec("ziglang").origin).parent / "lib/libc"
    (folder / "usr/lib").mkdir(parents=True)
    (folder / "usr/include").symlink_to(libc / "include/any-darwin-any")
    symbols = set(re.findall(r"\s('?_[\w$]+'?)(?=[,\s])", (libc / "darwin/libSystem.tbd").read_text()))
    for name in ["libSystem", "libm"]:
        (folder / f"usr/lib/{name}.tbd").write_text(LIBRARY_STUB.format(symbols=", ".join(symbols)))
    return folder


@pytest.fixture(scope="module")
def cc(sdk):
    return f"clang --target={CLANG_TARGET} -isysroot {sdk}"


@pytest.fixture(scope="module")
def macos(cc, tmp_path_factory):
    """The prefix that `make install` fills."""
    folder = tmp_path_factory.mktemp("macos")
    install = f"make install PREFIX={folder}/prefix CC='{cc}' LDFLAGS=-fuse-ld=lld"
    sh(install, copy_sources(folder / "sources"), **(UNOPTIMISED | rust_for(TARGET)))
    return folder / "prefix"


def dylibs_used(file):
    return [line.strip() for line in sh(f"llvm-objdump --macho --dylibs-used {file}").splitlines()[1:]]


def test_the_dylib(macos):
    dylib = macos / "lib/libconvex_layers.dylib"
    own, *others = dylibs_used(dylib)
    assert own == f"{INSTALL_NAME} (compatibility version {VERSION.rpartition('.')[0]}.0, current version {VERSION})"
    assert {line.split()[0] for line in others} == {"/usr/lib/libSystem.B.dylib"}
    exports = re.findall(r"^0x\w+ +_(\S+)", sh(f"llvm-objdump --macho --exports-trie {dylib}"), re.MULTILINE)
    assert set(exports) == exported_functions()


def test_pkg_config(macos, cc, tmp_path):
    flags = "$(pkg-config --cflags --libs convex-layers)"
    sh(f"{cc} -fuse-ld=lld {HARNESS} {flags}", tmp_path, PKG_CONFIG_PATH=macos / "lib/pkgconfig")
    assert dylibs_used(tmp_path / "a.out")[0].startswith(INSTALL_NAME)
    assert sh("llvm-objdump --macho --rpaths a.out", tmp_path).splitlines()[1:] == [f"{macos}/lib"]


def cmake_for(sdk):
    return (
        f"cmake -B build -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_SYSTEM_VERSION=20 -DCMAKE_OSX_ARCHITECTURES=arm64"
        f" -DCMAKE_OSX_SYSROOT={sdk} -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET={CLANG_TARGET}"
    )


def test_find_package(macos, sdk, tmp_path):
    write_cmake_project(tmp_path, RUN_PATHS + "find_package(ConvexLayers REQUIRED)", {"c": HARNESS})
    sh(f"{cmake_for(sdk)} -DCMAKE_PREFIX_PATH={macos} && cmake --build build", tmp_path, LDFLAGS="-fuse-ld=lld")
    assert INSTALL_NAME in str(dylibs_used(tmp_path / "build/c_shared"))
    assert INSTALL_NAME not in str(dylibs_used(tmp_path / "build/c_static"))
    assert sh("llvm-objdump --macho --rpaths build/c_shared", tmp_path).splitlines()[1:] == [f"{macos}/lib"]


def test_cmake_builds_and_installs_what_make_does(toy, sdk, cc, tmp_path):
    env = rust_for(TARGET) | {"LDFLAGS": "-fuse-ld=lld"}
    toy.run(f"make install DESTDIR={tmp_path}/make prefix=/p CC='{cc}'", **env)
    del env["CARGO_BUILD_TARGET"]
    toy.add_to_cmake_project(tmp_path, before=RUN_PATHS)
    sh(f"{cmake_for(sdk)} && cmake --build build", tmp_path, **env)
    sh("DESTDIR=$PWD/cmake cmake --install build --prefix /p", tmp_path)
    sh("diff -r --exclude 'libconvex_layers.*' make cmake", tmp_path)
    assert listing(tmp_path / "make") == listing(tmp_path / "cmake")
    assert sh("stat -L -c %a make/p/lib/libconvex_layers.dylib", tmp_path) == "755\n"
