//! Generates the C header into `OUT_DIR`, and compiles the C harness for the tests.

use std::env;
use std::path::{Path, PathBuf};

/// The files that declare the C interface, in the header's order.
const INTERFACE: [&str; 4] = ["src/ffi/status.rs", "src/ffi/options.rs", "src/ffi/compute.rs", "src/ffi/onion.rs"];

fn main() {
    let out_dir = PathBuf::from(variable("OUT_DIR"));
    generate_header(&out_dir);
    // The Python source distribution carries the crate without its tests.
    if Path::new("c-tests").is_dir() {
        compile_harness(&out_dir);
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

fn generate_header(out_dir: &Path) {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let define =
        |part| format!("\n#define CONVEX_LAYERS_VERSION_{part} {}", variable(&format!("CARGO_PKG_VERSION_{part}")));
    config.after_includes = Some(["MAJOR", "MINOR", "PATCH"].map(define).concat());
    let mut builder = cbindgen::Builder::new().with_config(config);
    for file in INTERFACE {
        println!("cargo::rerun-if-changed={file}");
        builder = builder.with_src(file);
    }
    builder.generate().expect("the C interface parses").write_to_file(out_dir.join("convex_layers.h"));
}

/// The objects go to the tests' linker only. An archive, which is what `cc` makes by default, would end up in the
/// libraries.
fn compile_harness(out_dir: &Path) {
    println!("cargo::rerun-if-changed=c-tests");
    let mut build = cc::Build::new();
    build.cargo_metadata(false).include(out_dir).file("c-tests/harness.c").std("c99");
    match build.try_compile_intermediates() {
        Ok(objects) => objects.iter().for_each(|object| println!("cargo::rustc-link-arg-tests={}", object.display())),
        // The library itself needs no C compiler.
        Err(error) => println!("cargo::warning=the C harness did not compile, so its test will not link: {error}"),
    }
}
