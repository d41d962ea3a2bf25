//! What could surprise a user, as tables of speed-ups over `BTreeMap`.
//!
//! `cargo bench --bench survey` prints them all. Name parts after `--` for fewer.

mod race;

use std::collections::BTreeMap;
use std::hint::black_box;
use std::sync::Barrier;
use std::thread;

use anyhow::{Result, ensure};
use greedy_map::{GreedyMap, PackedMap};

use race::contenders::{Contender, Racer, tally};
use race::display::{processor, score_table, table};
use race::edits::{Inputs, Job};
use race::timing::{Score, Stopwatch, geometric_mean, median, race_lookups, timed};
use race::workloads::{INTEGERS, SEED, WORKLOADS, Workload, integer_keys, queries, shuffled};

const ROUNDS: usize = 5;

type Part = fn() -> Result<()>;

const PARTS: [(&str, Part); 7] = [
    ("edits", edits),
    ("sizes", sizes),
    ("builds", builds),
    ("misses", misses),
    ("ranges", ranges),
    ("slowest", slowest),
    ("threads", threads),
];

fn main() -> Result<()> {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let names = PARTS.map(|(name, _)| name);
    ensure!(
        chosen.iter().all(|name| names.contains(&name.as_str())),
        "the parts are: {}",
        names.join(", ")
    );
    println!("u64 keys, median of {ROUNDS} rounds, on {}.", processor());
    for (name, part) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            part()?;
        }
    }
    Ok(())
}

fn print_scores(heading: &str, lines: &[(String, Vec<Score>)]) {
    let races = lines.iter().map(|(label, scores)| (vec![label.as_str()], &scores[..]));
    println!("{}", score_table(&[heading], races));
}

fn ranks(workload: &str, n: usize) -> Vec<usize> {
    Workload::named(workload).expect("it is built in").ranks(n, INTEGERS, SEED)
}

/// The two maps of this crate and their model, which all have the same methods.
struct Trio(BTreeMap<u64, u64>, GreedyMap<u64, u64>, PackedMap<u64, u64>);

impl Trio {
    fn new(keys: &[u64]) -> Self {
        let entries = || keys.iter().copied().zip(0..);
        Trio(entries().collect(), entries().collect(), entries().collect())
    }
}

/// Evaluates `$body` with `$map` bound to the map of a [`Trio`] at `$index`.
macro_rules! with_map {
    ($trio:expr, $index:expr, $map:ident => $body:expr) => {
        match (&$trio, $index) {
            (Trio($map, _, _), 0) => $body,
            (Trio(_, $map, _), 1) => $body,
            (Trio(_, _, $map), _) => $body,
        }
    };
}

fn edits() -> Result<()> {
    let (inputs, contenders) = (Inputs::new(INTEGERS, SEED), Contender::ORDERED);
    let mut lines = Vec::new();
    for job in Job::ALL {
        let mut stopwatch = Stopwatch::new(contenders, ROUNDS);
        for round in 0..ROUNDS {
            stopwatch.take_turns(round, |index| {
                let mut map = inputs.prepare(job, contenders[index]);
                timed(|| inputs.run(job, &mut *map))
            })?;
        }
        lines.push((job.name().into(), stopwatch.scores(INTEGERS)));
    }
    print_scores("ns a step", &lines);
    Ok(())
}

fn race_main(
    build: impl Fn(Contender) -> Box<dyn Racer<u64>>,
    keys: &[u64],
    ranks: &[usize],
) -> Result<Vec<Score>> {
    let mut maps: Vec<_> = Contender::MAIN.iter().copied().map(build).collect();
    race_lookups(Contender::MAIN, &mut maps, (keys, ranks), ROUNDS, |_| ())
}

fn sizes() -> Result<()> {
    let mut lines = Vec::new();
    for n in [10, 1_000, 100_000, 1_000_000, 10_000_000] {
        let keys = integer_keys(n, SEED);
        lines.push((
            n.to_string(),
            race_main(|map| map.collect(&keys), &keys, &ranks("walk-16", n))?,
        ));
    }
    print_scores("walk-16, entries", &lines);
    Ok(())
}

/// Races the local set, then uniform, with `race`, and prints the two lines.
fn local_and_uniform(
    heading: &str,
    mut race: impl FnMut(&[usize]) -> Result<Vec<Score>>,
) -> Result<()> {
    let local = WORKLOADS.iter().filter(|workload| workload.local);
    let local =
        local.map(|workload| race(&ranks(workload.name, INTEGERS))).collect::<Result<Vec<_>>>()?;
    let local = geometric_mean(&Vec::from_iter(local.iter().map(Vec::as_slice)));
    print_scores(
        heading,
        &[("local set".into(), local), ("uniform".into(), race(&ranks("uniform", INTEGERS))?)],
    );
    Ok(())
}

fn builds() -> Result<()> {
    let keys = integer_keys(INTEGERS, SEED);
    let disordered = shuffled(keys.clone(), SEED);
    let insert = |contender: Contender| -> Box<dyn Racer<u64>> {
        let mut map = contender.collect_ordered(&[]);
        map.insert_all(&disordered);
        map
    };
    local_and_uniform("after random inserts", |ranks| race_main(insert, &keys, ranks))
}

fn misses() -> Result<()> {
    let keys = integer_keys(INTEGERS, SEED);
    let absent: Vec<u64> = keys.iter().map(|key| key + 1).collect();
    local_and_uniform("misses", |ranks| race_main(|map| map.collect(&keys), &absent, ranks))
}

fn ranges() -> Result<()> {
    let keys = integer_keys(INTEGERS, SEED);
    local_and_uniform("range(k..).next()", |ranks| {
        let (trio, queries) = (Trio::new(&keys), queries(&keys, ranks));
        let mut stopwatch = Stopwatch::new(Contender::MAIN, ROUNDS);
        for round in 0..ROUNDS {
            stopwatch.take_turns(round, |index| {
                with_map!(trio, index, map => timed(|| {
                    queries.iter().fold(0, |sum, &key| tally(sum, map.range(key..).next().map(|(_, &value)| value)))
                }))
            })?;
        }
        Ok(stopwatch.scores(queries.len()))
    })
}

fn main_header(heading: &str) -> Vec<String> {
    [heading]
        .into_iter()
        .chain(Contender::MAIN.iter().map(|map| map.name()))
        .map(String::from)
        .collect()
}

/// After a scan, the first key's row is the whole map. The next lookup, in the
/// middle, rebuilds that row as a split tree.
fn slowest() -> Result<()> {
    let rows = [1_000, 1_000_000, 10_000_000].map(|n| {
        let keys = integer_keys(n, SEED);
        let trio = Trio::new(&keys);
        let micros = |index: usize| {
            median((0..ROUNDS).map(|_| {
                with_map!(trio, index, map => {
                    keys.iter().for_each(|key| _ = black_box(map.get(key)));
                    timed(|| map.get(&keys[0])).1.max(timed(|| map.get(&keys[n / 2])).1) / 1000.0
                })
            }))
        };
        [n.to_string()]
            .into_iter()
            .chain((0..3).map(|index| format!("{:.1}", micros(index))))
            .collect()
    });
    println!("{}", table(main_header("µs after a scan, entries"), 1, rows));
    Ok(())
}

/// The total rate of several readers, over that of one.
fn threads() -> Result<()> {
    let keys = integer_keys(INTEGERS, SEED);
    let mut rows = Vec::new();
    for (workload, apart) in
        [("walk-16", true), ("walk-16", false), ("scan", true), ("uniform", true)]
    {
        let ranks = ranks(workload, INTEGERS);
        let trio = Trio::new(&keys);
        // The readers share out the lookups. Each starts at a place of its own, or all at one.
        let nanos = |index: usize, readers: usize| {
            let share = INTEGERS / readers;
            let lookups_of = |reader: usize| {
                let offset = if apart { reader * share } else { 0 };
                Vec::from_iter(ranks[..share].iter().map(|rank| keys[(rank + offset) % INTEGERS]))
            };
            let (lookups, start) =
                (Vec::from_iter((0..readers).map(lookups_of)), Barrier::new(readers));
            let read = |lookups: &[u64]| {
                start.wait();
                with_map!(trio, index, map => lookups.iter().for_each(|key| _ = black_box(map.get(key))));
            };
            timed(|| {
                thread::scope(|scope| {
                    lookups.iter().for_each(|lookups| _ = scope.spawn(|| read(lookups)))
                })
            })
            .1
        };
        for readers in [2, 8] {
            let rate = |index| median((0..ROUNDS).map(|_| nanos(index, 1) / nanos(index, readers)));
            let label = format!(
                "{workload}{}, {readers} threads",
                if apart { "" } else { " in one place" }
            );
            rows.push(
                [label]
                    .into_iter()
                    .chain((0..3).map(|index| format!("{:.2}", rate(index))))
                    .collect(),
            );
        }
    }
    println!("{}", table(main_header("total rate over one thread's"), 1, rows));
    Ok(())
}
