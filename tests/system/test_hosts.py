"""Awkward hosts, memory checkers and other machines."""

import pytest
from cross import RUSTC as CROSS_RUSTC
from shell import BASELINE_ONLY, HARNESS, ROOT, STRICT, WRAPPER, build_archive, search_paths, sh

HOSTS = f"{ROOT}/c-tests/hosts.c"
SYSTEM = "-lm -pthread"
PANIC_MANIFEST = f"""
package = {{ name = "panics", edition = "2024" }}
bin = [{{ name = "panics", path = "{ROOT}/tests/system/panics.rs" }}]
dependencies = {{ convex-layers = {{ path = "{ROOT}", default-features = false }} }}
"""


def build_programs(folder, library, cc="cc", cxx="c++"):
    flags = f"-g -O1 {STRICT} -I{ROOT}/include"
    sh(
        f"{cc} {flags} -o harness {HARNESS} {library} {SYSTEM} && {cc} {flags} -o hosts {HOSTS} {library} {SYSTEM}",
        folder,
    )
    if cxx:
        sh(f"{cxx} -std=c++17 {flags} -o wrapper {WRAPPER} {library} {SYSTEM}", folder)
    return folder


@pytest.fixture(scope="module")
def programs(prefix, tmp_path_factory):
    return build_programs(
        tmp_path_factory.mktemp("programs"), f"-L{prefix}/lib -Wl,-rpath,{prefix}/lib -lconvex_layers"
    )


@pytest.mark.parametrize(
    "scene", ["threads", "small-stack", "fork", "float-modes", "address-limit", "guard-page", "huge-pages"]
)
def test_host(programs, scene):
    assert sh(f"./hosts {scene}", programs, silent=True) == ""


def test_loading_and_unloading(prefix, tmp_path):
    command = f"cc {STRICT} -I{prefix}/include {ROOT}/c-tests/reload.c -ldl && ./a.out libconvex_layers.so.1"
    sh(command, tmp_path, silent=True, **search_paths(prefix))


def test_valgrind(programs, digest):
    """Valgrind hides AVX-512, so this checks the AVX2 kernels."""
    valgrind = "valgrind -q --error-exitcode=1 --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all"
    assert sh(f"{valgrind} ./wrapper && {valgrind} ./hosts guard-page && {valgrind} ./harness", programs) == digest


def test_address_sanitizer(digest, tmp_path):
    """This checks the best kernels that the processor has."""
    host = sh("rustc --print host-tuple").strip()
    archive = build_archive(host, RUSTC_BOOTSTRAP=1, RUSTFLAGS="-Zsanitizer=address -Zexternal-clangrt")
    assert "__asan_report_load" in sh(f"nm {archive}")
    build_programs(tmp_path, archive, "cc -fsanitize=address -no-pie", "c++ -fsanitize=address -no-pie")
    assert sh("./wrapper && ./hosts guard-page threads && ./harness", tmp_path, silent=True) == digest


@pytest.mark.parametrize("processor", ["Nehalem", "qemu64"])
def test_x86_64_without_avx2(programs, digest, processor):
    assert sh(f"qemu-x86_64 -cpu {processor} ./harness", programs) == digest


def test_aarch64(digest, tmp_path):
    archive = build_archive("aarch64-unknown-linux-gnu", RUSTC=CROSS_RUSTC)
    build_programs(tmp_path, archive, "aarch64-linux-gnu-gcc -static", cxx=None)
    assert sh("qemu-aarch64 ./hosts float-modes && qemu-aarch64 ./harness", tmp_path) == digest


def test_32_bits_with_overflow_checks(digest, tmp_path):
    archive = build_archive("i686-unknown-linux-gnu", RUSTC=CROSS_RUSTC, CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS="true")
    # With SSE arithmetic of its own, the test cannot be what disturbs the x87.
    build_programs(tmp_path, archive, "i686-linux-gnu-gcc -static -msse2 -mfpmath=sse", cxx=None)
    assert sh("qemu-i386 -cpu max ./hosts float-modes && qemu-i386 -cpu max ./harness", tmp_path) == digest


def test_a_panic_is_silent_unless_it_aborts(tmp_path):
    (tmp_path / "Cargo.toml").write_text(PANIC_MANIFEST)
    build = f"cp {ROOT}/Cargo.lock . && cargo build --target-dir {ROOT}/target/panics"
    program = ROOT / "target/panics/debug/panics"
    sh(build, tmp_path, RUSTFLAGS=BASELINE_ONLY)
    assert sh(f"{program}", tmp_path, silent=True) == "status 7\n"
    sh(build, tmp_path, RUSTFLAGS=BASELINE_ONLY, CARGO_PROFILE_DEV_PANIC="abort")
    assert "with overflow" in sh(f"ulimit -c 0 && ! {program} 2>&1", tmp_path)
