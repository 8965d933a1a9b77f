"""`make install`, and building against what it installs."""

import shlex

import pytest
from consumers import needs_shared_library, run_beside_another_rust_library
from shell import HARNESS, STRICT, WRAPPER, search_paths, sh


@pytest.mark.parametrize(
    ("compiler", "header"),
    [
        ("cc -std=c99 -x c", "h"),
        ("c++ -std=c++11 -x c++", "h"),
        ("c++ -std=c++17 -x c++", "hpp"),
        ("c++ -std=c++20 -x c++", "hpp"),
        ("clang++ -std=c++17 -Wdeprecated -x c++", "hpp"),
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


def test_only_our_names_are_global(prefix):
    for listing in [f"nm -D {prefix}/lib/libconvex_layers.so", f"nm -g {prefix}/lib/libconvex_layers.a"]:
        names = sh(f"{listing} --defined-only --format=just-symbols").split()
        assert len(names) > 20
        assert [name for name in names if not name.startswith(("cl_", "CONVEX_LAYERS_"))] == []
    assert "run_harness" not in sh("nm build/rust.a")


def test_beside_another_rust_library(prefix, digest, tmp_path):
    archive = prefix / "lib/libconvex_layers.a"
    assert run_beside_another_rust_library(tmp_path, archive, f"-I{prefix}/include {HARNESS}") == [digest, digest]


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


@pytest.mark.parametrize(
    ("on_debian", "setting", "mode"),
    [(True, "", "644"), (False, "", "755"), (True, "SHARED_MODE=755", "755"), (False, "SHARED_MODE=555", "555")],
)
def test_the_shared_library_has_the_systems_mode(toy, on_debian, setting, mode):
    """The script is pointed at a stand-in for the file that marks a Debian system."""
    toy.run("sed -i s,/etc/debian_version,debian_version, packaging/install.sh")
    if on_debian:
        toy.run("touch debian_version")
    toy.run(f"umask 077 && make install PREFIX=out {setting}")
    assert toy.run("stat -L -c %a out/lib/libconvex_layers.{so,a}").split() == [mode, "644"]


def staged_folders(settings, stage):
    """The folders that `make install` fills. Uninstalling must empty them."""
    sh(f"make install DESTDIR={stage} {settings}")
    folders = {"/" + str(path.parent.relative_to(stage)) for path in stage.rglob("*") if path.is_file()}
    sh(f"make uninstall DESTDIR={stage} {settings}")
    assert sh(f"find {stage} ! -type d") == ""
    return folders


@pytest.mark.parametrize(
    ("settings", "lib", "include", "man"),
    [
        ("", "/usr/local/lib", "/usr/local/include", "/usr/local/share/man"),
        ("PREFIX=", "/lib", "/include", "/share/man"),
        ("prefix=/opt/x/", "/opt/x/lib", "/opt/x/include", "/opt/x/share/man"),
        ("'prefix=~/x' HOME=/h", "/h/x/lib", "/h/x/include", "/h/x/share/man"),
        ("prefix=/p LIBDIR=lib64 datarootdir=/d", "/p/lib64", "/p/include", "/d/man"),
        ("prefix=/p exec_prefix=/e", "/e/lib", "/p/include", "/p/share/man"),
        ("PREFIX=/p libdir=/l includedir='$(prefix)/i/cl' mandir=/m", "/l", "/p/i/cl", "/m"),
    ],
)
def test_folder_names(prefix, tmp_path, settings, lib, include, man):
    expected = {lib, f"{lib}/pkgconfig", f"{lib}/cmake/ConvexLayers", include, f"{man}/man3"}
    assert staged_folders(settings, tmp_path) == expected


@pytest.mark.parametrize("name", ["R&D x", "it's #1|a", 'a "b" \\ c', "@VERSION@"])
def test_an_awkward_prefix(prefix, tmp_path, name):
    place = tmp_path / name
    sh('make install prefix="$PLACE" includedir="$PLACE headers"', PLACE=place)
    flags = sh("pkg-config --cflags --libs convex-layers", **search_paths(place))
    assert shlex.split(flags) == [f"-I{place} headers", f"-L{place}/lib", "-lconvex_layers"]
    sh(f"cc {HARNESS} {flags}", tmp_path)
