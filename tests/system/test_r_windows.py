"""The R package for Windows, as far as it goes without an R for Windows: configured, compiled, linked and loaded."""

import re

import pytest
from cross import rust_for
from shell import STRICT, VERSION, sh
from test_windows import MINGW, TARGET, imported_dlls, wine  # noqa: F401 (`wine` is a fixture)

# Stands in for R.dll. It prints the routines that a package registers. R's other names need only be found.
REGISTRY = """
#include <stdio.h>
struct routine { const char *name; void *address; int arguments; };
void R_registerRoutines(void *dll, void *c, struct routine *call) { for (; call->name; call++) puts(call->name); }
"""
HOST = """
#include <windows.h>
int main(void) {
  HMODULE dll = LoadLibraryA("convexlayers.dll");
  if (!dll) return 1;
  ((void (*)(void *))GetProcAddress(dll, "R_init_convexlayers"))(NULL);
  return !FreeLibrary(dll);
}
"""


@pytest.fixture
def package(tmp_path):
    sh(f"make r-package && tar -xzf build/convexlayers_{VERSION}.tar.gz -C {tmp_path}")
    return tmp_path / "convexlayers"


def configure(package, compiler, **env):
    """Runs configure.win as R would, if its C compiler were `compiler`."""
    (package / "compiler.mk").write_text(f"CC = {compiler}\n")
    return sh("R_HOME=$(R RHOME) sh ./configure.win", package, R_MAKEVARS_USER=package / "compiler.mk", **env)


def write_stand_in_for_r(src):
    """R.dll, with those of the names that the package's objects lack which R for Linux exports."""
    wanted = set(re.findall(r" U (?:__imp_)?(\w+)", sh(f"{MINGW}-nm *.o", src)))
    exported = set(sh("nm -D --defined-only --format=just-symbols $(R RHOME)/lib/libR.so").split())
    names = wanted & exported - {"R_registerRoutines"}
    (src.parent / "r.c").write_text(REGISTRY + "".join(f"void {name}(void) {{}}\n" for name in names))
    sh(f"{MINGW}-gcc -shared -o R.dll ../r.c", src)


def test_the_archive_builds_a_dll_that_loads(package, wine):  # noqa: F811
    env = rust_for(TARGET)
    del env["CARGO_BUILD_TARGET"]
    assert "using rustc" in configure(package, f"{MINGW}-gcc", **env)
    src = package / "src"
    assert not re.search("gcc_eh|gcc_s|msvcrt", (src / "Makevars").read_text())
    # R's own headers cast every routine to one type.
    sh(f"{MINGW}-gcc -O2 {STRICT} -Wno-cast-function-type -Wno-attributes $(R CMD config --cppflags) -c *.c", src)
    write_stand_in_for_r(src)

    # R's own rule for linking a package on Windows, with what its Makeconf would set.
    settings = (
        f"SHLIB=convexlayers.dll OBJECTS=\"$(echo *.o)\" SHLIB_LD={MINGW}-gcc SHLIB_LDFLAGS='-shared -static-libgcc' "
        f"NM={MINGW}-nm SED=sed SYMPAT=\"'s/^.* [BCDRT] / /p'\" NM_FILTER='| sed /.refptr./d' "
        "ALL_LIBS='$(PKG_LIBS) -L. -lR'"
    )
    sh(f"make -f Makevars -f $(Rscript -e 'cat(R.home(\"share\"))')/make/winshlib.mk {settings}", src)
    assert not (src / "rust-build").exists()
    assert [name for name in imported_dlls(src / "convexlayers.dll") if name.startswith("lib")] == []

    (package / "host.c").write_text(HOST)
    sh(f"{MINGW}-gcc -o host.exe ../host.c", src)
    called = set(re.findall(r"\bC_(\w+)", sh("cat R/*.R", package)))
    assert set(wine(src / "host.exe").split()) == called

    sh("sh ./cleanup.win", package)
    assert not (src / "Makevars").exists()


@pytest.mark.parametrize(
    ("compiler", "target"),
    [
        ("clang --target=aarch64-w64-mingw32", "aarch64-pc-windows-gnullvm"),
        ("clang --target=x86_64-w64-mingw32", "x86_64-pc-windows-gnullvm"),
        ("gcc -m32", "i686-pc-windows-gnu"),
    ],
)
def test_a_missing_target_is_named_with_its_cure(package, compiler, target):
    with pytest.raises(AssertionError, match=f"rustup target add {target}\n"):
        configure(package, compiler, RUSTFLAGS=f"--sysroot={package}/nowhere")
