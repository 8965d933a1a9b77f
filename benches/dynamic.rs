//! Times a changing set against fresh peels in the same process, and measures its memory.

#[path = "../tests/support/mod.rs"]
mod support;

use convex_layers::{Collinear, Duplicates, Dynamic, Onion, Options, TrimRule, compute, compute_with};
use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
use support::rng::Rng;
use support::{Xy, families};

const USAGE: &str = "cargo bench --bench dynamic -- ..., where a LIST has commas:
  --tables LIST    of memory, window, calls and questions; default: window
  --families LIST  default: square,cauchy,circle; `levels3` is (t, t mod 3), and so on for any number
  --size N         default: 1000000
  --rounds N       default: 3
  --updates N      for the memory table, which is best run alone; default: half the size
  --sorted         points arrive by increasing x, so that the window drifts
  --slanted        the points are sheared, so that levels lie along no axis
  --boundary       points on an edge belong to its layer
  --one-per-layer  copies of a point go to successive layers";
/// A window is timed over this many updates, or for this many seconds if that ends sooner.
const WINDOW_LIMITS: (usize, f64) = (4000, 0.5);
/// Memory is read after each of this many STAGES of a run.
const STAGES: usize = 5;

fn option(name: &str) -> Option<String> {
    std::env::args().skip_while(|arg| arg != name).nth(1)
}

fn flag(name: &str) -> bool {
    std::env::args().any(|arg| arg == name)
}

fn list(name: &str, default: &str) -> Vec<String> {
    option(name).unwrap_or(default.into()).split(',').map(String::from).collect()
}

fn number(name: &str, default: usize) -> usize {
    option(name).map_or(default, |text| text.parse().expect(USAGE))
}

fn options() -> Options<'static> {
    Options::new()
        .collinear(if flag("--boundary") { Collinear::Boundary } else { Collinear::Vertices })
        .duplicates(if flag("--one-per-layer") { Duplicates::OnePerLayer } else { Duplicates::Together })
}

fn points(name: &str, count: usize) -> Vec<Xy> {
    let mut points = match name.strip_prefix("levels").and_then(|levels| levels.parse::<usize>().ok()) {
        Some(levels) => (0..count).map(|t| [t as f64, (t % levels) as f64]).collect(),
        None => families::all().find(|family| family.name == name).expect(USAGE).doubles(count, 1),
    };
    if flag("--slanted") {
        points.iter_mut().for_each(|[x, y]| (*x, *y) = (*x + *y, 2.0 * *x + 3.0 * *y));
    }
    if flag("--sorted") {
        points.sort_by(|p, q| p[0].total_cmp(&q[0]));
    }
    points
}

fn loaded(points: &[Xy]) -> Dynamic {
    let mut set = Dynamic::new(&options()).unwrap();
    set.insert(points).unwrap();
    set
}

/// The time of `task`, without that of dropping its result.
fn seconds<T>(task: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = black_box(task());
    start.elapsed().as_secs_f64()
}

/// The median of each figure over the rounds.
fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..number("--rounds", 3)).map(|_| round()).collect();
    std::array::from_fn(|figure| {
        let mut values: Vec<f64> = rounds.iter().map(|figures| figures[figure]).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    })
}

/// Two updates, each followed by a question: `point` comes, and the oldest point goes.
fn slide(set: &mut Dynamic, point: Xy) {
    let oldest = set.next_id() - set.point_count() as u64;
    let id = set.insert(&[point]).unwrap().start;
    black_box(set.layer_of(id).unwrap());
    set.remove(&[oldest]).unwrap();
    black_box(set.depth(point).unwrap());
}

fn window(family: &str, size: usize) {
    let (most_updates, most_seconds) = WINDOW_LIMITS;
    let (uniform, stream) = (families::SMOOTH[0].doubles(size, 1), points(family, size + most_updates / 2));
    let (first, later) = stream.split_at(stream.len() - most_updates / 2);
    let [micros, in_own_peel, in_uniform_peel] = medians(|| {
        let (own_peel, uniform_peel) = (seconds(|| compute_with(first, &options())), seconds(|| compute(&uniform)));
        let mut set = loaded(first);
        let start = Instant::now();
        let in_time = later.iter().take_while(|_| start.elapsed().as_secs_f64() < most_seconds);
        let updates = 2 * in_time.map(|&point| slide(&mut set, point)).count();
        let update = start.elapsed().as_secs_f64() / updates as f64;
        [update * 1e6, own_peel / update, uniform_peel / update]
    });
    println!("| {family} | {micros:.1} | {in_own_peel:.0} | {in_uniform_peel:.0} |");
}

/// The longest of the updates that add a point far outside the set, or take a corner of its hull, and undo that.
fn worst_outer_update(set: &mut Dynamic, points: &[Xy]) -> f64 {
    let reach = 100.0 * points.as_flattened().iter().fold(1.0, |reach: f64, value| reach.max(value.abs()));
    let mut worst: f64 = 0.0;
    for (&corner, angle) in set.ring(0).unwrap().iter().zip([0.3_f64, 1.35, 4.0]) {
        let far = set.next_id();
        worst = worst.max(seconds(|| set.insert(&[[reach * angle.cos(), reach * angle.sin()]]).unwrap()));
        worst = worst.max(seconds(|| set.remove(&[far]).unwrap()));
        worst = worst.max(seconds(|| set.remove(&[corner]).unwrap()));
        worst = worst.max(seconds(|| set.insert(&[points[corner as usize]]).unwrap()));
    }
    worst
}

/// The longest of so many trivial updates that one of them must take back the room of removed points.
fn worst_trivial_update(set: &mut Dynamic, points: &[Xy]) -> f64 {
    let innermost = points[set.ring(set.layer_count() - 1).unwrap()[0] as usize];
    let come_and_go = |_| seconds(|| set.insert(&[innermost]).and_then(|ids| set.remove(&[ids.start])).unwrap());
    (0..points.len() / 7).map(come_and_go).fold(0.0, f64::max)
}

/// The longest of batches of growing size, on both sides of that at which a fresh peel takes over.
fn worst_batch(set: &mut Dynamic, points: &[Xy]) -> f64 {
    let (mut start, mut worst) = (0, 0.0_f64);
    for count in [10_000, 1000, 100, 25].map(|parts| points.len() / parts) {
        let ids: Vec<u64> = (start as u64..).take(count).collect();
        worst = worst.max(seconds(|| set.remove(&ids).unwrap()));
        worst = worst.max(seconds(|| set.insert(&points[start..start + count]).unwrap()));
        start += count;
    }
    worst
}

/// Removes a random half of a set whose ids are as scattered as a long life of random removals leaves them.
fn removing_half(points: &[Xy]) -> f64 {
    let (mut rng, mut next_id) = (Rng(1), 0);
    let mut id_of = |rank: usize| {
        next_id += 1 + rng.below(2 * points.len() / rank - 1) as u64;
        next_id - 1
    };
    let mut ids: Vec<u64> = (1..=points.len()).map(&mut id_of).collect();
    let mut set = Dynamic::restore(&ids, points, next_id, &options()).unwrap();
    rng.shuffle(&mut ids);
    seconds(|| set.remove(&ids[..points.len() / 2]).unwrap())
}

fn calls(family: &str, size: usize) {
    let points = points(family, size);
    let [millis, load, half, outer, trivial, batch] = medians(|| {
        let peel = seconds(|| compute_with(&points, &options()));
        let calls = [
            seconds(|| loaded(&points)),
            removing_half(&points),
            worst_outer_update(&mut loaded(&points), &points),
            worst_trivial_update(&mut loaded(&points), &points),
            worst_batch(&mut loaded(&points), &points),
        ];
        let [load, half, outer, trivial, batch] = calls.map(|call| call / peel);
        [peel * 1e3, load, half, outer, trivial, batch]
    });
    println!("| {family} | {millis:.0} | {load:.2} | {half:.2} | {outer:.2} | {trivial:.2} | {batch:.2} |");
}

fn questions(family: &str, size: usize) {
    let points = points(family, size);
    let (set, onion) = (loaded(&points), Onion::new(&points, &options()).unwrap());
    let micros = |question: &dyn Fn(Xy, f64)| {
        let (mut rng, count) = (Rng(1), 2000);
        seconds(|| (0..count).for_each(|_| question(rng.pick(&points), rng.unit()))) * 1e6 / count as f64
    };
    macro_rules! both {
        ($index:ident, $onion:expr, $question:expr) => {
            let [of_set, of_onion] = medians(|| {
                let $index = &set;
                let of_set = micros(&$question);
                let $index = $onion;
                [of_set, micros(&$question)]
            });
            print!(" {of_set:.2} ({of_onion:.2}) |");
        };
    }
    print!("| {family} |");
    both!(index, &onion, |point, _| _ = black_box(index.depth(point)));
    both!(index, &onion, |_, turn| _ = black_box(index.top_k((7.0 * turn).cos(), (7.0 * turn).sin(), 10)));
    both!(index, onion.layers(), |_, share| _ = black_box(index.trim(share, TrimRule::AtLeast)));
    println!();
}

/// Counts the bytes that the allocator has handed out. The library maps large blocks itself, so those are left out.
struct Counting(AtomicUsize);

// SAFETY: it hands out the system's blocks.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.0.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATED: Counting = Counting(AtomicUsize::new(0));

/// The process's resident bytes, now and at their highest, where the system tells.
fn resident() -> Option<[f64; 2]> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let bytes = |name: &str| Some(1024.0 * status.split(name).nth(1)?.split_whitespace().next()?.parse::<f64>().ok()?);
    Some([bytes("VmRSS:")?, bytes("VmHWM:")?])
}

/// Prints the bytes for each point of a window of uniform points, once loaded and after each stage. Resident bytes tell
/// about a large window, and allocated ones about a small one, which the program and its free blocks outweigh.
fn memory(size: usize, updates: usize) -> Option<()> {
    let (first, mut rng) = (families::SMOOTH[0].doubles(size, 1), Rng(2));
    let [before, _] = resident()?;
    let allocated_before = ALLOCATED.0.load(Relaxed);
    let mut set = loaded(&first);
    for stage in 0..=STAGES {
        if stage > 0 {
            (0..updates / STAGES / 2).for_each(|_| slide(&mut set, [rng.unit(), rng.unit()]));
        }
        let allocated = (ALLOCATED.0.load(Relaxed) - allocated_before) as f64 / size as f64;
        let [now, peak] = resident()?.map(|bytes| (bytes - before) / size as f64);
        println!("| {size} | {} | {now:.0} | {peak:.0} | {allocated:.1} |", updates / STAGES * stage);
    }
    Some(())
}

fn print_heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}

fn main() {
    if flag("--help") || !flag("--bench") {
        return println!("{USAGE}");
    }
    let size = number("--size", 1_000_000);
    let for_families = |columns: &[&str], row: fn(&str, usize)| {
        print_heading(&[&["Family"], columns].concat());
        list("--families", "square,cauchy,circle").iter().for_each(|family| row(family, size));
    };
    for table in list("--tables", "window") {
        match table.as_str() {
            "window" => for_families(&["µs an update", "Updates in a peel", "In a peel of square"], window),
            "calls" => for_families(&["Peel, ms", "Load", "Remove half", "Outer update", "Tidying", "Batch"], calls),
            "questions" => for_families(&["Depth, µs (an onion's)", "Top 10", "Trim"], questions),
            "memory" => {
                print_heading(&["Points", "Updates", "Resident bytes a point", "At the peak", "Allocated"]);
                memory(size, number("--updates", size / 2)).expect("the system tells the resident size");
            }
            _ => return println!("{USAGE}"),
        }
    }
}
