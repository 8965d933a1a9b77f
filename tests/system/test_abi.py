"""The interface only grows. `abi_baseline.txt` has a line for each fact that a compiled program may rely on."""

import re

from shell import ROOT, sh

BASELINE = "tests/system/abi_baseline.txt"


def describe(prefix, folder):
    header = f"{prefix}/include/convex_layers.h"
    code = sh(f"cc -E -P {header}")
    constants = re.findall(r"#define (CL_\w+)", sh(f"cc -E -dM {header}"))
    lines = [f'printf("constant {name} %lld, %zu bytes\\n", (long long){name}, sizeof({name}));' for name in constants]
    facts = re.findall(r"typedef [\w ]+ cl_\w+;", code)
    for struct, body in re.findall(r"struct (cl_\w+) \{(.*?)\}", code, re.DOTALL):
        lines.append(f'printf("struct {struct}, %zu bytes\\n", sizeof({struct}));')
        for kind, field in re.findall(r"\s*(.*?) ?(\w+);", body):
            lines.append(f'printf("field {struct}.{field}, {kind} at %zu\\n", offsetof({struct}, {field}));')
    (folder / "main.c").write_text(f'#include "{header}"\n#include <stdio.h>\nint main(void) {{ {" ".join(lines)} }}')
    facts += sh("cc -aux-info prototypes main.c && ./a.out", folder).splitlines()
    facts += re.findall(r"convex_layers\.h:.*? extern (.*)", (folder / "prototypes").read_text())
    library = f"{prefix}/lib/libconvex_layers.so"
    facts += [f"symbol {name}" for name in sh(f"nm -D --defined-only --format=just-symbols {library}").split()]
    return {*facts, *re.findall(r"soname: .*", sh(f"readelf -d {library}"))}


def test_the_library_matches_the_baseline(prefix, tmp_path):
    baseline, current = set((ROOT / BASELINE).read_text().splitlines()), describe(prefix, tmp_path)
    assert not baseline - current, "these were changed or removed"
    assert not current - baseline, f"add these to {BASELINE}"
    declared = {re.search(r"(cl_\w+) \(", fact)[1] for fact in current if fact.endswith(");")}
    assert declared == {fact.split()[1].split("@")[0] for fact in current if fact.startswith("symbol cl_")}


def test_no_line_ever_left_the_baseline():
    history = sh(f"git log --format= --patch -- {BASELINE}")
    once_there = set(re.findall(r"^\+(?!\+\+)(.*)", history, re.MULTILINE))
    assert once_there
    assert once_there <= set((ROOT / BASELINE).read_text().splitlines())
