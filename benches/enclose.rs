//! Times the least hull, and prints the table of docs/performance.md.

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/support/families.rs"]
mod families;
#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/support/rng.rs"]
mod rng;

use convex_layers::{Options, enclose};
use families::Family;
use std::process::Command;
use std::time::Instant;

type Xy = [f64; 2];

const MILLION: usize = 1_000_000;
const UNIT_INPUT: &str = "build/bench/unit-input";

/// The seconds that release 1.1.0 takes for all layers of a million uniform points, if it has been built.
fn unit() -> Option<f64> {
    let arguments = ["default", "build/bench/released.so", UNIT_INPUT, &MILLION.to_string()];
    let output = Command::new("build/bench/contenders").args(arguments).output().ok()?;
    String::from_utf8(output.stdout).ok()?.split_whitespace().next()?.parse().ok()
}

/// Prints the slowest of `families`, with `n` points of which so many are `left_out`.
fn row(work: &str, families: &[&Family], n: usize, left_out: &[usize]) {
    let (mut slowest, mut proved, mut units) = ((0.0, "", 0), 0, vec![unit()]);
    for family in families {
        let points = family.doubles(n, 1);
        for keep in left_out.iter().map(|&count| points.len().saturating_sub(count).max(3)) {
            let start = Instant::now();
            proved += usize::from(enclose(&points, keep, &Options::new()).expect("there is memory").is_least());
            let seconds = start.elapsed().as_secs_f64();
            if seconds > slowest.0 {
                slowest = (seconds, family.name, keep);
            }
        }
        units.push(unit());
    }
    let (seconds, name, keep) = slowest;
    let mut units: Vec<f64> = units.into_iter().flatten().collect();
    units.sort_by(f64::total_cmp);
    let in_units = units.get(units.len() / 2).map_or("not built".into(), |unit| format!("{:.2}", seconds / unit));
    println!(
        "| {work} | {seconds:.3} | {in_units} | `{name}`, {keep} | {proved} of {} |",
        families.len() * left_out.len()
    );
}

fn main() {
    // `cargo test --benches` runs this too, without `--bench`.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let named = |names: &[&str]| families::all().filter(|family| names.contains(&family.name)).collect::<Vec<_>>();
    let uniform = families::SMOOTH[0].integers(MILLION, 1);
    let bytes: Vec<u8> = uniform.as_flattened().iter().flat_map(|value| value.to_le_bytes()).collect();
    std::fs::write(UNIT_INPUT, bytes).expect("`make bench` made the folder");
    let (all, smooth) = (Vec::from_iter(families::all()), Vec::from_iter(families::SMOOTH));

    println!("## The least hull\n\n| Work | Slowest, in seconds | In R | Its family and `keep` | Proved least |");
    println!("|{}", "---|".repeat(5));
    row("95% of 1,000 normal points", &named(&["gauss"]), 1000, &[50]);
    row("5% to 95% of 500 points", &all, 500, &[25, 250, 350, 425, 475]);
    row("95% of 3,000 points", &all, 3000, &[150]);
    row("95% of 10,000 smooth points", &smooth, 10_000, &[500]);
    row("All but 100 of a million smooth points", &smooth, MILLION, &[100]);
    let some = named(&["square", "celsius", "circle", "grid"]);
    row("0.01% to 99.9% of a million", &some, MILLION, &[800, 50_000, 500_000, 999_900]);
}
