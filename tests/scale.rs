//! A hundred million points, checked in linear time.

mod support;

use std::time::Instant;

#[test]
#[ignore = "needs 7 GiB; `make scale` runs it"]
fn a_hundred_million_points() {
    let points = support::families::SMOOTH[0].doubles(100_000_000, 1);
    let start = Instant::now();
    let layers = convex_layers::compute(&points).unwrap();
    println!("{} layers in {:.1?}", layers.layer_count(), start.elapsed());
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().filter(|line| line.starts_with("VmHWM")).for_each(|line| println!("with the input, {line}"));
    assert_eq!(support::verify::verify(&points, layers.layer_of(), layers.offsets(), layers.indices()), Ok(()));
}
