"""Puts the compiled library into the wheel, and the Rust crate into the source distribution."""

import json
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]
CRATE = ["Cargo.toml", "Cargo.lock", "build.rs", "cbindgen.toml", "src", "benches/compare.rs", *LICENCES]


def build_library(crate: Path) -> Path:
    command = [
        "cargo",
        "rustc",
        "--locked",
        "--release",
        "--lib",
        "--crate-type=cdylib",
        "--message-format=json-render-diagnostics",
    ]
    try:
        output = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE, text=True).stdout
    except FileNotFoundError:
        raise RuntimeError("building convex-layers from source needs Rust's `cargo` on the PATH") from None
    messages = [json.loads(line) for line in output.splitlines()]
    built = [message for message in messages if message.get("target", {}).get("name") == "convex_layers"]
    return next(Path(name) for name in built[-1]["filenames"] if name.endswith((".so", ".dylib", ".dll")))


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        here = Path(self.root)
        crate = here / "crate" if (here / "crate").is_dir() else here.parents[1]
        if self.target_name == "sdist":
            build_data["force_include"].update({str(crate / name): f"crate/{name}" for name in CRATE})
            return
        library = build_library(crate)
        build_data["force_include"][str(library)] = f"convex_layers/libconvex_layers{library.suffix}"
        build_data["force_include"].update({str(crate / name): f"convex_layers/{name}" for name in LICENCES})
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
