//! Runs the contenders in turn on the same inputs, and prints their times in units of one textbook hull (Y).

#[path = "../tests/support/mod.rs"]
mod support;

use std::fmt::Write as _;
use std::process::Command;
use support::{Xy, families};

const USAGE: &str = "make bench ARGS='...', where a LIST has commas:
  --families LIST  default: all. A path names a text file with one `x y` on each line
  --sizes LIST     default: 10 to 10000000
  --columns LIST   default: all that can run here
  --doubles        full-precision coordinates, not distinct integers
  --outside PATH   one more column: a program that docs/performance.md describes
  --rounds N       default: 3
  --limit SECONDS  drops a column before the size at which it would take longer; default: 15
  --queries        times max_layers, queries and cancelling instead";
const INPUT: &str = "build/bench/input";
const RESULTS: &str = "build/bench/results.tsv";
/// Small inputs come as many different sets, so that no branch predictor can learn them.
const MIN_POINTS: usize = 50_000;

struct Column {
    name: &'static str,
    command: Vec<String>,
}

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    layers: f64,
    peak_bytes: f64,
}

impl Column {
    fn run(&self, n: usize) -> Option<Run> {
        let output =
            Command::new(&self.command[0]).args(&self.command[1..]).arg(INPUT).arg(n.to_string()).output().ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        let mut numbers = text.split_whitespace().map(|word| word.parse().ok());
        Some(Run { seconds: numbers.next()??, layers: numbers.next()??, peak_bytes: numbers.next()?? })
    }
}

fn option(name: &str) -> Option<String> {
    std::env::args().skip_while(|arg| arg != name).nth(1)
}

fn flag(name: &str) -> bool {
    std::env::args().any(|arg| arg == name)
}

fn list(name: &str) -> Option<Vec<String>> {
    option(name).map(|list| list.split(',').map(String::from).collect())
}

fn number(name: &str, default: usize) -> usize {
    option(name).map_or(default, |text| text.parse().expect(USAGE))
}

/// The yardstick, then the chosen columns.
fn columns() -> Vec<Column> {
    let commands = [
        ("one-hull", "build/bench/contenders one-hull"),
        ("default", "build/bench/contenders default build/bench/lib-default.so"),
        ("boundary", "build/bench/contenders boundary build/bench/lib-default.so"),
        ("avx2", "build/bench/contenders default build/bench/lib-avx2.so"),
        ("portable", "build/bench/contenders default build/bench/lib-portable.so"),
        ("hull-tree", "build/bench/contenders hull-tree build/bench/lib-default.so"),
        ("rescan", "build/bench/contenders rescan"),
        ("cgal", "build/bench/cgal"),
        ("scipy", "python3 benches/scipy_loop.py"),
    ];
    let chosen = |name: &str| name == "one-hull" || list("--columns").is_none_or(|list| list.iter().any(|n| n == name));
    let own = commands.into_iter().filter(|(name, _)| chosen(name));
    own.map(|(name, command)| Column { name, command: command.split(' ').map(String::from).collect() })
        .chain(option("--outside").map(|path| Column { name: "outside", command: vec![path] }))
        .collect()
}

/// Writes the input file, and returns the number of points in each set and the number of sets.
fn write_input(name: &str, size: usize) -> (usize, usize) {
    let sets: Vec<Vec<Xy>> = match families::all().find(|family| family.name == name) {
        Some(family) => (1..=MIN_POINTS.div_ceil(size) as u64)
            .map(|seed| if flag("--doubles") { family.doubles(size, seed) } else { family.integers(size, seed) })
            .collect(),
        None => {
            let text = std::fs::read_to_string(name).expect(USAGE);
            let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().expect(USAGE)).collect();
            vec![numbers.as_chunks().0.to_vec()]
        }
    };
    let n = sets.iter().map(Vec::len).min().unwrap_or(0);
    let bytes: Vec<u8> = sets.iter().flat_map(|set| set[..n].as_flattened()).flat_map(|v| v.to_le_bytes()).collect();
    std::fs::write(INPUT, bytes).expect("`make bench` made the folder");
    (n, sets.len())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn compare(family: &str, sizes: &[usize], results: &mut String) {
    let mut columns: Vec<(Column, Option<f64>)> = columns().into_iter().map(|column| (column, None)).collect();
    for &size in sizes {
        let (n, sets) = write_input(family, size);
        let round = |_| columns.iter().map(|(column, _)| column.run(n)).collect();
        let rounds: Vec<Vec<Option<Run>>> = (0..number("--rounds", 3)).map(round).collect();
        let mut index = 0;
        print!("{family:10} {n:9}");
        columns.retain_mut(|(column, last_seconds)| {
            let runs: Option<Vec<[Run; 2]>> = rounds.iter().map(|round| Some([round[0]?, round[index]?])).collect();
            index += 1;
            let Some(runs) = runs else { return false };
            let (name, seconds) = (column.name, median(runs.iter().map(|[_, run]| run.seconds)));
            let ratio = median(runs.iter().map(|[unit, run]| run.seconds / unit.seconds));
            let (layers, bytes) = (runs[0][1].layers / sets as f64, runs[0][1].peak_bytes / n as f64);
            writeln!(results, "{family}\t{n}\t{name}\t{seconds:.3e}\t{ratio:.3}\t{layers:.0}\t{bytes:.1}").unwrap();
            match index {
                1 => print!("  Y = {seconds:.2e} s"),
                _ if sets > 1 => print!("  {name} {ratio:.2}"),
                _ => print!("  {name} {ratio:.2} ({bytes:.0} B)"),
            }
            let growth = last_seconds.replace(seconds).map_or(10.0, |last| seconds / last);
            index == 1 || seconds * growth < number("--limit", 15) as f64
        });
        println!();
    }
}

fn main() {
    if flag("--help") || !flag("--bench") {
        return println!("{USAGE}");
    }
    let families = list("--families").unwrap_or_else(|| families::all().map(|family| family.name.into()).collect());
    let sizes = list("--sizes").map(|list| list.iter().map(|size| size.parse().expect(USAGE)).collect());
    let sizes: Vec<usize> = sizes.unwrap_or_else(|| (1..=7).map(|power| 10_usize.pow(power)).collect());
    let mut results = String::from("family\tpoints\tcolumn\tseconds\tY\tlayers\tbytes_a_point\n");
    for family in &families {
        if flag("--queries") {
            println!("{family}, {} points", write_input(family, sizes[0]).0);
            assert!(Command::new("build/bench/queries").arg(INPUT).status().is_ok_and(|status| status.success()));
        } else {
            let is_file = !families::all().any(|known| known.name == family);
            compare(family, if is_file { &sizes[..1] } else { &sizes }, &mut results);
            std::fs::write(RESULTS, &results).expect("`make bench` made the folder");
        }
    }
}
