"""The source keeps to the floors that CONTRIBUTING.md describes."""

import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
FLOORS = [{"ffi"}, {"peel", "pare", "enclose", "dynamic", "query"}, {"engine"}, {"input"}, {"base"}, {"geometry"}]
FLOOR = {folder: depth for depth, folders in enumerate(FLOORS) for folder in folders}


def module_of(file):
    parts = file.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def paths_in(text):
    """Each path that the code names, with the braces of a `use` multiplied out."""
    text = re.sub(r"//.*", "", text.split("#[cfg(test)]\nmod tests {")[0])
    group = re.compile(r"([\w:]+::)\{([^{}]*)\}")
    while group.search(text):
        text = group.sub(lambda found: ",".join(found[1] + name.strip() for name in found[2].split(",")), text)
    return [path.split("::") for path in re.findall(r"\w+(?:::\w+)+", text)]


def imports():
    """The pairs (module, module that it uses), tests apart."""
    files = {module_of(file): file for file in SOURCE.rglob("*.rs") if not {"tests", "testing"} & {*module_of(file)}}
    pairs = set()
    for module, file in files.items():
        for first, *rest in paths_in(file.read_text()):
            path = (*{"crate": (), "super": module[:-1]}.get(first, (*module, first)), *rest)
            used = next(path[:length] for length in range(len(path), -1, -1) if path[:length] in files)
            if used != module and path[:1] not in [("tests",), ("support",)]:
                pairs.add((module, used))
    assert (("peel", "ring_list"), ("engine", "ledger")) in pairs
    return pairs


def test_imports_point_down():
    def climbs(module, used):
        if not module or module[0] not in FLOOR:
            return False
        # The C interface alone may use the Rust front door.
        return (FLOOR.get(used[0], len(FLOORS)) if used else 0) < FLOOR[module[0]]

    assert [pair for pair in imports() if climbs(*pair)] == []


def test_no_two_files_import_each_other():
    pairs = imports()
    assert [(module, used) for module, used in pairs if module < used and (used, module) in pairs] == []
