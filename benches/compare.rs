//! Runs the contenders in turn on the same inputs, and prints the tables of docs/performance.md.

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/support/families.rs"]
mod families;
#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/support/rng.rs"]
mod rng;

use std::fmt::Write as _;
use std::process::Command;
use std::time::Instant;

type Xy = [f64; 2];

const USAGE: &str = "make bench ARGS='...', where a LIST has commas:
  --tables LIST        of layers, engines, sizes, hull, queries, pare; default: all
  --families LIST      in place of each table's own. A path names a text file with one `x y` on each line
  --sizes LIST         in place of each table's own
  --columns LIST       in place of each table's own: default, boundary, one-per-layer, first-10, first-1, avx2,
                       first-1-avx2, portable, hull-tree, released, rescan, cgal, scipy
  --doubles            full-precision coordinates, not distinct integers. The everyday families always have them
  --outside LIST       more columns for all layers: programs that docs/performance.md describes
  --outside-hull LIST  the same for the table `hull`: programs that find only the first layer
  --rounds N           default: 3
  --limit SECONDS      drops a column before the size at which it would take longer; default: 5
  --queries            short for --tables queries
With no ARGS it also times the least hull, and runs `make bench-dynamic`, which has choices of its own.";
const INPUT: &str = "build/bench/input";
const RESULTS: &str = "build/bench/results.tsv";
/// Small inputs come as many different sets, so that no branch predictor can learn them.
const MIN_POINTS: usize = 50_000;

/// Each column's name and command. The main table's use AVX2, which is the most that many processors have.
const COLUMNS: [(&str, &str); 14] = [
    ("one-hull", "build/bench/contenders one-hull"),
    ("default", "build/bench/contenders default build/bench/lib-default.so"),
    ("boundary", "build/bench/contenders boundary build/bench/lib-avx2.so"),
    ("one-per-layer", "build/bench/contenders one-per-layer build/bench/lib-avx2.so"),
    ("first-10", "build/bench/contenders first-10 build/bench/lib-avx2.so"),
    ("first-1", "build/bench/contenders first-1 build/bench/lib-default.so"),
    ("avx2", "build/bench/contenders default build/bench/lib-avx2.so"),
    ("first-1-avx2", "build/bench/contenders first-1 build/bench/lib-avx2.so"),
    ("portable", "build/bench/contenders default build/bench/lib-portable.so"),
    ("hull-tree", "build/bench/contenders hull-tree build/bench/lib-default.so"),
    ("released", "build/bench/contenders default build/bench/released.so"),
    ("rescan", "build/bench/contenders rescan"),
    ("cgal", "build/bench/cgal"),
    ("scipy", "python3 benches/scipy_loop.py"),
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// These columns, in textbook hulls.
    Layers(&'static str),
    /// These columns, in nanoseconds a point.
    Hull(&'static str),
    /// The program that has the table's name prints it.
    Program,
}

struct Table {
    name: &'static str,
    title: &'static str,
    /// `all` stands for every family.
    families: &'static str,
    sizes: &'static str,
    kind: Kind,
}

const TABLES: [Table; 6] = [
    Table {
        name: "layers",
        title: "Each kind of input, with AVX2 and no more, in textbook hulls",
        families: "all",
        sizes: "1000000",
        kind: Kind::Layers("avx2,boundary,one-per-layer,first-10"),
    },
    Table {
        name: "engines",
        title: "Older processors and the hull tree, in textbook hulls",
        families: "square,ratings,triangles",
        sizes: "1000000",
        kind: Kind::Layers("default,avx2,portable,hull-tree"),
    },
    Table {
        name: "sizes",
        title: "Each size, in textbook hulls",
        families: "square",
        sizes: "10,100,1000,10000,100000,1000000,10000000",
        kind: Kind::Layers("default,rescan,cgal,scipy"),
    },
    Table {
        name: "hull",
        title: "The first layer alone, in nanoseconds a point",
        families: "square,disc,gauss,clusters",
        sizes: "1000,1000000,10000000",
        kind: Kind::Hull("first-1,first-1-avx2"),
    },
    Table { name: "queries", title: "Queries", families: "square", sizes: "1000000", kind: Kind::Program },
    Table { name: "pare", title: "Paring", families: "square", sizes: "1000000", kind: Kind::Program },
];

fn option(name: &str) -> Option<String> {
    std::env::args().skip_while(|arg| arg != name).nth(1)
}

fn flag(name: &str) -> bool {
    std::env::args().any(|arg| arg == name)
}

fn list(name: &str, default: &str) -> Vec<String> {
    option(name).as_deref().unwrap_or(default).split_terminator(',').map(String::from).collect()
}

fn parse<T: std::str::FromStr>(word: &str) -> T {
    word.parse().unwrap_or_else(|_| refuse(word))
}

fn refuse(word: &str) -> ! {
    eprintln!("cannot use `{word}`\n{USAGE}");
    std::process::exit(2)
}

/// What is in the input file.
#[derive(Clone, Copy)]
struct Input {
    points: usize,
    sets: usize,
}

fn write_input(name: &str, size: usize) -> Input {
    let sets: Vec<Vec<Xy>> = match families::all().find(|family| family.name == name) {
        Some(family) => {
            let doubles = flag("--doubles") || families::EVERYDAY.iter().any(|family| family.name == name);
            let set = |seed| if doubles { family.doubles(size, seed) } else { family.integers(size, seed) };
            (1..=MIN_POINTS.div_ceil(size) as u64).map(set).collect()
        }
        None => {
            let text = std::fs::read_to_string(name).unwrap_or_else(|_| refuse(name));
            let numbers: Vec<f64> = text.split_whitespace().map(parse).collect();
            vec![numbers.as_chunks().0.to_vec()]
        }
    };
    let points = sets.iter().map(Vec::len).min().filter(|&points| points > 0).unwrap_or_else(|| refuse(name));
    let values = sets.iter().flat_map(|set| set[..points].as_flattened());
    let bytes: Vec<[u8; 8]> = values.map(|value| value.to_le_bytes()).collect();
    std::fs::write(INPUT, bytes.as_flattened()).expect("`make bench` made the folder");
    Input { points, sets: sets.len() }
}

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    layers: f64,
    peak_bytes: f64,
}

#[derive(Clone)]
struct Column {
    name: String,
    command: String,
    /// The time at the size before, from which the next is foreseen.
    last_seconds: Option<f64>,
    dropped: bool,
}

impl Column {
    /// `None` if the program is missing or fails.
    fn run(&self, input: Input) -> Option<Run> {
        if self.dropped {
            return None;
        }
        let mut words = self.command.split(' ');
        let output = Command::new(words.next()?).args(words).arg(INPUT).arg(input.points.to_string()).output().ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        let mut numbers = text.split_whitespace().map(|word| word.parse().ok());
        Some(Run { seconds: numbers.next()??, layers: numbers.next()??, peak_bytes: numbers.next()?? })
    }

    fn drop_if_slow(&mut self, seconds: f64) {
        let growth = self.last_seconds.replace(seconds).map_or(1.0, |last| seconds / last);
        self.dropped = seconds * growth > option("--limit").map_or(5.0, |limit| parse(&limit));
    }
}

/// The chosen columns, after the textbook hull if that is the unit.
fn columns(defaults: &str, in_hulls: bool) -> Vec<Column> {
    let own = in_hulls.then(|| "one-hull".to_string()).into_iter().chain(list("--columns", defaults)).map(|name| {
        let (_, command) = COLUMNS.iter().find(|(known, _)| *known == name).unwrap_or_else(|| refuse(&name));
        (name, command.to_string())
    });
    let outside = list(if in_hulls { "--outside" } else { "--outside-hull" }, "").into_iter().enumerate();
    let outside =
        outside.map(|(i, command)| (if i == 0 { "outside".into() } else { format!("outside-{}", i + 1) }, command));
    own.chain(outside).map(|(name, command)| Column { name, command, last_seconds: None, dropped: false }).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// To three significant digits.
fn rounded(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

impl Table {
    /// Each family with its sizes. A file has only the one that it has.
    fn inputs(&self) -> Vec<(String, Vec<usize>)> {
        let mut names = list("--families", self.families);
        if names == ["all"] {
            names = families::all().map(|family| family.name.into()).collect();
        }
        let size = |word: &String| parse::<std::num::NonZeroUsize>(word).get();
        let sizes: Vec<usize> = list("--sizes", self.sizes).iter().map(size).collect();
        let is_family = |name: &str| families::all().any(|family| family.name == name);
        names.into_iter().map(|name| (name.clone(), if is_family(&name) { sizes.clone() } else { vec![1] })).collect()
    }

    fn run_program(&self) {
        for (family, sizes) in self.inputs() {
            for size in sizes {
                println!("{family}, {} points:\n", write_input(&family, size).points);
                let status = Command::new(format!("build/bench/{}", self.name)).arg(INPUT).status();
                assert!(status.is_ok_and(|status| status.success()), "build/bench/{} failed", self.name);
                println!();
            }
        }
    }

    fn compare(&self, columns: &[Column], results: &mut String) {
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        println!("| Family | Points | {} | Bytes a point |", names.join(" | "));
        println!("|{}", "---|".repeat(columns.len() + 3));
        for (family, sizes) in self.inputs() {
            let mut columns = columns.to_vec();
            for size in sizes {
                self.row(&family, write_input(&family, size), &mut columns, results);
            }
            std::fs::write(RESULTS, &results).expect("`make bench` made the folder");
        }
        println!();
    }

    /// Times the columns in interleaved rounds. The memory shown is that of the first one after the unit.
    fn row(&self, family: &str, input: Input, columns: &mut [Column], results: &mut String) {
        let Input { points, sets } = input;
        let in_hulls = matches!(self.kind, Kind::Layers(_));
        let round_count = option("--rounds").map_or(3, |word| parse::<std::num::NonZeroUsize>(&word).get());
        let round = |_| columns.iter().map(|column| column.run(input)).collect();
        let rounds: Vec<Vec<Option<Run>>> = (0..round_count).map(round).collect();
        let mut memory = String::new();
        print!("| {family} | {points} |");
        for (index, column) in columns.iter_mut().enumerate() {
            let runs: Option<Vec<[Run; 2]>> = rounds.iter().map(|round| Some([round[0]?, round[index]?])).collect();
            let Some(runs) = runs else {
                print!(" {} |", if column.dropped { "" } else { "failed" });
                column.dropped = true;
                continue;
            };
            let seconds = median(runs.iter().map(|[_, run]| run.seconds));
            let ratio = median(runs.iter().map(|[unit, run]| run.seconds / unit.seconds));
            let (layers, bytes) = (runs[0][1].layers / sets as f64, runs[0][1].peak_bytes / points as f64);
            let (table, name) = (self.name, &column.name);
            writeln!(
                results,
                "{table}\t{family}\t{points}\t{name}\t{seconds:.3e}\t{ratio:.3}\t{layers:.0}\t{bytes:.1}"
            )
            .expect("a string takes any text");
            if index == usize::from(in_hulls) && sets == 1 {
                memory = format!("{bytes:.0}");
            }
            if in_hulls && index == 0 {
                print!(" {} ms |", rounded(seconds * 1e3));
            } else {
                print!(" {} |", rounded(if in_hulls { ratio } else { seconds * 1e9 / points as f64 }));
                column.drop_if_slow(seconds);
            }
        }
        println!(" {memory} |");
    }
}

fn main() {
    // `cargo test --benches` runs this too, without `--bench`.
    if flag("--help") || !flag("--bench") {
        return println!("{USAGE}");
    }
    if let Some(unknown) = std::env::args().find(|arg| arg.starts_with("--") && arg != "--bench" && !is_option(arg)) {
        refuse(&unknown);
    }
    let all = TABLES.map(|table| table.name).join(",");
    let names = list("--tables", if flag("--queries") { "queries" } else { &all });
    let find = |name: &String| TABLES.into_iter().find(|table| table.name == name).unwrap_or_else(|| refuse(name));
    let tables: Vec<Table> = names.iter().map(find).collect();
    let mut results = String::from("table\tfamily\tpoints\tcolumn\tseconds\tratio\tlayers\tbytes_a_point\n");
    let start = Instant::now();
    for table in tables {
        println!("## {}\n", table.title);
        match table.kind {
            Kind::Layers(defaults) => table.compare(&columns(defaults, true), &mut results),
            Kind::Hull(defaults) => table.compare(&columns(defaults, false), &mut results),
            Kind::Program => table.run_program(),
        }
    }
    println!("That took {:.0} s.", start.elapsed().as_secs_f64());
}

fn is_option(word: &str) -> bool {
    USAGE.lines().any(|line| line.split_whitespace().next() == Some(word))
}
