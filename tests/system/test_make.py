"""`make` builds what cargo built, wherever that is and whatever it is for."""

import pytest
from consumers import run_beside_another_rust_library
from cross import rust_for
from shell import sh

HOST = sh("rustc --print host-tuple").strip()
MOVES = {
    "target": f"CARGO_BUILD_TARGET={HOST} make",
    "target-for-make": f"make CARGO_BUILD_TARGET={HOST}",
    "build-target-dir": "CARGO_BUILD_TARGET_DIR='else where' make",
    "target-dir": "make CARGO_TARGET_DIR='else where'",
    "config-file": f"mkdir -p .cargo && echo 'build.target = \"{HOST}\"' > .cargo/config.toml && make",
}
TOOLS = {
    "gold": "LD=ld.gold LDFLAGS=-fuse-ld=gold",
    "lld": "LD=ld.lld LDFLAGS=-fuse-ld=lld",
    "lld-for-one-step": "LD=ld.lld",
    "all-of-llvm": "CC=clang LD=ld.lld LDFLAGS=-fuse-ld=lld AR=llvm-ar NM=llvm-nm OBJCOPY=llvm-objcopy",
}


@pytest.mark.parametrize("make", MOVES.values(), ids=MOVES)
@pytest.mark.parametrize("used", [False, True], ids=["clean", "used"])
def test_cargo_puts_the_archive_elsewhere(toy, make, used):
    if used:
        toy.run("make")
    toy.set_answer(2)
    toy.run(make)
    assert toy.answers() == [2, 2]


def test_a_change_of_target_alone_rebuilds(toy):
    def machines(folder):
        listing = toy.run(f"readelf -h {folder}/libconvex_layers.{{a,so}}")
        return {line.split()[-1] for line in listing.splitlines() if "Machine:" in line}

    toy.run("make")
    assert machines("build") == {"X86-64"}
    toy.run("make install PREFIX=arm", **rust_for("aarch64-unknown-linux-gnu"))
    assert machines("arm/lib") == {"AArch64"}
    toy.run("make CC=i686-linux-gnu-gcc", **rust_for("i686-unknown-linux-gnu"))
    # As under sudo, which drops the environment and has no cargo.
    toy.run("make install PREFIX=x86 CARGO=false")
    assert machines("x86/lib") == {"80386"}
    assert "4-byte pointers" in toy.run("cat x86/lib/cmake/ConvexLayers/ConvexLayersConfigVersion.cmake")


@pytest.mark.parametrize("tools", TOOLS.values(), ids=TOOLS)
def test_other_linkers(toy, tmp_path, tools):
    toy.run(f"make {tools}")
    assert toy.answers() == [1, 1]
    assert toy.run("nm -g --defined-only --format=just-symbols build/libconvex_layers.a").split() == ["cl_answer"]
    assert " RW " in toy.run("readelf -lW build/libconvex_layers.so | grep GNU_STACK")
    archive, program = toy.folder / "build/libconvex_layers.a", f"'{toy.folder}/answer.c'"
    assert run_beside_another_rust_library(tmp_path, archive, program) == ["1", "1"]


def test_a_linker_that_fails_is_named(toy):
    assert "convex-layers: LD failed" in toy.run("! make LD=false 2>&1")


def test_an_export_that_the_crate_lacks_is_an_error(toy):
    toy.export("cl_answer", "cl_missing")
    assert "names cl_missing" in toy.run("! make 2>&1")


@pytest.mark.parametrize("linker", ["ld", "ld.gold", "ld.lld"])
def test_a_compiler_for_another_target_is_an_error(toy, linker):
    with pytest.raises(AssertionError, match="have the same target"):
        toy.run(f"make CC=cc LD={linker}", **rust_for("aarch64-unknown-linux-gnu"))
    with pytest.raises(AssertionError):
        toy.run("make install PREFIX=out CARGO=false")


def test_a_compile_error_is_shown(toy):
    toy.set_answer("missing")
    with pytest.raises(AssertionError, match="cannot find value `missing`"):
        toy.run("make")


def test_only_what_is_stale_is_rebuilt(toy):
    toy.run("make && cp answer.c examples/demo.c && make build/demo")
    assert "demo.c" not in toy.run("make build/demo")
    toy.run("rm build/libconvex_layers.so.1 && make")
    assert toy.answers() == [1, 1]
    toy.run("rm build/libconvex_layers.a && make install PREFIX=out && test -f out/lib/libconvex_layers.a")
    toy.set_answer(2)
    assert toy.run("make -s build/demo && build/demo") == "2"


def test_an_exported_name_may_hold_digits(toy):
    toy.export("cl_answer", "cl_from_f32")
    toy.run("make")
    for listing in ["nm -g build/libconvex_layers.a", "nm -D build/libconvex_layers.so"]:
        assert " T cl_from_f32" in toy.run(listing)


def test_the_demo_and_the_tests_need_neither_r_nor_python(toy, tmp_path):
    for name in ["R", "Rscript", "python", "python3"]:
        (tmp_path / name).write_text(f"#!/bin/sh\necho {name} >> {tmp_path}/calls\nexit 127\n")
        (tmp_path / name).chmod(0o755)
    toy.run(f"cp answer.c examples/demo.c && PATH={tmp_path}:$PATH make demo test")
    assert not (tmp_path / "calls").exists()
