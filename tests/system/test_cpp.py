"""The C++ header: lifetimes, and a process whose parts were built with different releases of it."""

import re
import shutil
from functools import cache
from itertools import permutations, product

import pytest
from releases import RELEASES, unpack
from shell import ROOT, STRICT, search_paths, sh

# The types that keep one name in every release, and so may never change.
COMMON_TYPES = {"Collinear", "Duplicates", "Engine", "TrimRule", "Error", "Options", "Trim", "Paring", "Enclosure"}
OTHERS = [*RELEASES, "next"]
MAIN = """
namespace ours { int count_failures(); }
namespace theirs { int count_failures(); }
int main() { return ours::count_failures() + theirs::count_failures(); }
"""
# How the two sides and the library are put together.
SHARED, STATIC = "-L$PREFIX/lib -lconvex_layers", "$PREFIX/lib/libconvex_layers.a"
LINKS = {
    "shared": f"c++ -shared $PLUGIN {SHARED} -o plugin.so && c++ main.o $HOST ./plugin.so {SHARED}",
    "a copy each": f"c++ -shared $PLUGIN {STATIC} -o plugin.so && c++ main.o $HOST {STATIC} ./plugin.so",
    "static": f"c++ -static main.o $HOST $PLUGIN {STATIC}",
}


@pytest.mark.parametrize(("program", "standard"), [("ranges", "c++17"), ("ranges", "c++20"), ("moves", "c++17")])
def test_lifetimes(prefix, tmp_path, program, standard):
    build = f"c++ -std={standard} -fsanitize=address,undefined {STRICT} {ROOT}/c-tests/{program}.cpp"
    sh(f"{build} $(pkg-config --cflags --libs convex-layers) && ./a.out", tmp_path, silent=True, **search_paths(prefix))


def substitute(file, pattern, replacement):
    text, count = re.subn(pattern, replacement, file.read_text())
    assert count
    file.write_text(text)


@pytest.fixture(scope="module")
def headers(tmp_path_factory):
    """Each release's include folder. In "next", a later release that is made up, the classes have other layouts."""
    folder = tmp_path_factory.mktemp("headers")
    found = {version: unpack(version, "include", folder / version) / "include" for version in RELEASES}
    found |= {name: shutil.copytree(ROOT / "include", folder / name) for name in ["today", "next"]}
    substitute(found["next"] / "convex_layers.h", r"(_VERSION_PATCH) \d+", r"\1 99")
    substitute(found["next"] / "convex_layers.hpp", r"(class \w+ \{)\n", r"\1 long added[3] = {};\n")
    return found


@pytest.fixture(scope="module")
def side(headers):
    """Compiles one side of the process, once for each release and level of optimisation."""

    @cache
    def compile_side(version, level):
        names = "-DSIDE=ours -DOTHER_SIDE=theirs" if version == "today" else "-DSIDE=theirs -DOTHER_SIDE=ours"
        source = f"-I. -I{ROOT}/c-tests {ROOT}/tests/system/side.cpp"
        sh(f"c++ -std=c++17 {level} -fPIC {names} -c {source} -o side{level}.o", headers[version])
        return headers[version] / f"side{level}.o"

    return compile_side


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("other", OTHERS)
def test_two_releases_share_a_process(prefix, side, tmp_path, other, link):
    """The side that is linked first supplies any function that both define, so each takes a turn as the host."""
    (tmp_path / "main.cpp").write_text(MAIN)
    sh("c++ -c main.cpp", tmp_path)
    for our_level, their_level in product(["-O0", "-O2"], repeat=2):
        for host, plugin in permutations([side("today", our_level), side(other, their_level)]):
            env = search_paths(prefix) | {"PREFIX": prefix, "HOST": host, "PLUGIN": plugin}
            sh(f"{LINKS[link]} && ./a.out", tmp_path, **env)


def test_only_the_common_types_share_symbols(headers):
    """A clash need not crash, so this looks at the name of every function in the header."""

    @cache
    def symbols(version):
        sh("c++ -std=c++17 -fkeep-inline-functions -c -x c++ convex_layers.hpp -o all.o", headers[version])
        return set(sh("nm --demangle --defined-only --format=just-symbols all.o", headers[version]).splitlines())

    def names_in_both(first, second):
        return set(re.findall(r"convex_layers::(\w+)", " ".join(symbols(first) & symbols(second))))

    assert "Span" in names_in_both("1.0.0", "1.1.0"), "the clash between these two is known"
    for other in OTHERS:
        assert {"Error"} <= names_in_both("today", other) <= COMMON_TYPES


def outer_types(folder):
    """The definition of each type that is outside the release's own namespace, without comments or spacing."""
    code = re.sub(r"//.*", "", (folder / "convex_layers.hpp").read_text())
    code = re.sub(r"^inline namespace.*^\} *\n(?=\} *\n)", "", code, flags=re.DOTALL | re.MULTILINE)
    found = re.finditer(r"^(?:enum class (\w+) .*|(?:class|struct) (\w+) [^{;]*\{(?s:.*?)^\};)", code, re.MULTILINE)
    return {match[1] or match[2]: match[0].split() for match in found}


@pytest.mark.parametrize("version", RELEASES)
def test_the_common_types_never_change(headers, version):
    today, then = outer_types(headers["today"]), outer_types(headers[version])
    assert set(today) == COMMON_TYPES
    in_both = today.keys() & then.keys()
    assert "Options" in in_both
    assert [name for name in in_both if today[name] != then[name]] == []


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_a_class_that_crosses_releases_does_not_link(prefix, headers, tmp_path, compiler):
    """Returning one is the harder case, since a result's type is not usually part of a function's symbol."""
    start = "#include <convex_layers.hpp>\nusing convex_layers::Layers;\nLayers give();\nint take(const Layers &);\n"
    (tmp_path / "library.cpp").write_text(start + "Layers give() { return {}; } int take(const Layers &) { return 0; }")
    (tmp_path / "main.cpp").write_text(start + "int main() { return take(give()); }")
    sh(f"{compiler} -std=c++17 -I{headers['today']} -c main.cpp", tmp_path)

    def link(version):
        return f"{compiler} -std=c++17 -I{headers[version]} library.cpp main.o {STATIC}"

    sh(f"{link('today')} && ./a.out", tmp_path, PREFIX=prefix)
    errors = sh(f"! {link('1.1.0')} 2>&1", tmp_path, PREFIX=prefix, LC_ALL="C")
    assert set(re.findall(r"undefined reference to .(give|take)", errors)) == {"give", "take"}


def compiles(code, folder):
    program = f"{code}\n".replace("INCLUDE", "\n#include <convex_layers.hpp>\nnamespace cl = convex_layers;\n")
    command = 'echo "$CODE" | c++ -std=c++17 -I. -fsyntax-only -x c++ - && echo yes || true'
    return sh(command, folder, CODE=program) == "yes\n"


def test_what_users_may_write_round_our_names(headers):
    code = """
        namespace convex_layers { class Error; struct Options; struct Trim; struct Paring; } INCLUDE
        namespace convex_layers { inline int mine(const Span &) { return 0; } }
        template <> struct std::hash<cl::Span> {};
        class Friendly { friend class cl::Onion; };
        int by_argument(const cl::Points &points) { return mine(compute(points)[0]); }
        auto by_options(const cl::Options &options) { return compute({nullptr, nullptr, 0}, options); }
        auto addresses = std::make_tuple(&cl::compute, &cl::Layers::layer_of, &cl::Onion::depth, &cl::Span::size);
    """
    assert [version for version in [*RELEASES, "today"] if not compiles(code, headers[version])] == []


@pytest.mark.parametrize(
    "code",
    [
        "namespace convex_layers { class Onion; } INCLUDE cl::Onion *onion;",
        "INCLUDE auto address = &cl::Onion::layers;",
        "INCLUDE const cl::Layers &(cl::Onion::*address)() const = &cl::Onion::layers;",
        "INCLUDE static_assert(std::is_same_v<decltype(std::declval<cl::Onion>().layers()), const cl::Layers &>);",
        "INCLUDE auto address(cl::Onion &onion) { return &std::move(onion).layers(); }",
        "INCLUDE static_assert(std::is_trivially_copyable_v<cl::Span>);",
    ],
)
def test_what_the_promise_leaves_out_is_a_compile_error(headers, code):
    """docs/guarantees.md lists these."""
    assert compiles(code, headers["1.0.0"])
    assert not compiles(code, headers["today"])
