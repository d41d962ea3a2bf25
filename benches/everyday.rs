//! The everyday table, and the time to parse a JSON document.
//!
//! `cargo bench --bench everyday` takes some minutes. Give sizes after `--` for fewer.

mod race;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use greedy_map::{GreedyMap, PackedMap};

use race::contenders::Contender;
use race::display::{processor, score_table, table};
use race::everyday::{Crowd, Everyday, Laps, RandomKey, SIZES, STEPS, capped_mean};
use race::json;
use race::timing::{Score, Stopwatch, timed};
use race::workloads::SEED;

const ROUNDS: usize = 3;

/// A key type, a size, and the scores of each step.
type Line = (&'static str, usize, Vec<Vec<Score>>);

fn main() -> Result<()> {
    let words = std::env::args().skip(1).filter(|word| word != "--bench");
    let chosen: Option<Vec<usize>> =
        words.map(|word| word.parse().ok().filter(|&size| size > 0)).collect();
    let chosen = chosen.context("the arguments are sizes of maps, from 1 up")?;
    let sizes = if chosen.is_empty() { &SIZES } else { &chosen[..] };

    let mut lines = Vec::new();
    for race in [race::<u64>, race::<(u64, u64)>, race::<String>] {
        for &size in sizes {
            lines.push(race(size)?);
        }
    }
    println!("Speed-up over BTreeMap, median of {ROUNDS} rounds, on {}.", processor());
    [2, 1].into_iter().for_each(|contender| print_table(&lines, contender));
    parse_document()
}

fn race<K: RandomKey>(size: usize) -> Result<Line> {
    eprintln!("{} keys, maps of {size}", K::NAME);
    let crowd = Crowd::<K>::new(size, SEED);
    let runs: [fn(&Crowd<K>) -> Laps; 3] = [BTreeMap::run, GreedyMap::run, PackedMap::run];
    let mut watches = STEPS.map(|_| Stopwatch::new(Contender::MAIN, ROUNDS));
    for round in 0..ROUNDS {
        let mut laps: [Laps; 3] = Default::default();
        for index in (round..round + runs.len()).map(|turn| turn % runs.len()) {
            laps[index] = runs[index](&crowd);
        }
        for (step, watch) in watches.iter_mut().enumerate() {
            watch.take_turns(round, |index| laps[index][step])?;
        }
    }
    Ok((K::NAME, size, watches.iter().map(|watch| watch.scores(crowd.inserted.len())).collect()))
}

fn print_table(lines: &[Line], contender: usize) {
    let speed_ups = |steps: &[Vec<Score>]| {
        Vec::from_iter(steps.iter().map(|scores| scores[contender].speed_up))
    };
    let header = ["keys", "entries"].into_iter().chain(STEPS).map(String::from).collect();
    let rows = lines.iter().map(|(keys, size, steps)| {
        let cells = speed_ups(steps).into_iter().map(|speed_up| format!("{speed_up:.2}"));
        [keys.to_string(), size.to_string()].into_iter().chain(cells).collect()
    });
    println!("\n## {}\n\n{}", Contender::MAIN[contender].name(), table(header, 1, rows));
    let all = Vec::from_iter(lines.iter().flat_map(|(_, _, steps)| speed_ups(steps)));
    let worst = all.iter().copied().fold(f64::INFINITY, f64::min);
    println!(
        "\nMean {:.2}, with no cell counted above 2. Worst cell {worst:.2}.",
        capped_mean(&all)
    );
}

fn parse_document() -> Result<()> {
    const ROUNDS: usize = 15;
    let text = json::document(SEED);
    let mut stopwatch = Stopwatch::new(Contender::MAIN, ROUNDS);
    for round in 0..ROUNDS {
        stopwatch.take_turns(round, |index| (0, timed(|| json::PARSERS[index](&text)).1))?;
    }
    let scores = stopwatch.scores(1_000_000);
    println!("\n{}", score_table(&["ms"], [(vec!["parsing small JSON objects"], &scores[..])]));
    Ok(())
}
