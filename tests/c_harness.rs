//! Runs the C harness that build.rs compiled, and checks the committed header.

use convex_layers as _;

const HEADER: &str = include_str!("../include/convex_layers.h");
const HARNESS: &[&str] = &[
    include_str!("../c-tests/harness.c"),
    include_str!("../c-tests/harness_pare.c"),
    include_str!("../c-tests/harness_enclose.c"),
    include_str!("../c-tests/harness_dynamic.c"),
];

unsafe extern "C" {
    fn run_harness(digest: &mut u64) -> std::ffi::c_int;
}

#[test]
fn the_harness_passes() {
    // SAFETY: it only writes the digest.
    assert_eq!(unsafe { run_harness(&mut 0) }, 0);
}

#[test]
fn the_harness_calls_every_function() {
    let code = HEADER.lines().filter(|line| !line.trim_start().starts_with(['*', '/', '#']));
    let functions: Vec<&str> = code.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
    let functions: Vec<&str> = functions.into_iter().filter(|name| name.starts_with("cl_")).collect();
    assert!(functions.contains(&"cl_compute") && functions.contains(&"cl_onion_result"));
    for function in functions {
        assert!(HARNESS.iter().any(|part| part.contains(&format!("{function}("))), "{function}");
    }
}

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/convex_layers.h"));
    assert!(HEADER.lines().eq(generated.lines()), "run `make header`");
}
