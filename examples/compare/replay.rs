//! The race and the analysis of one sequence of lookups.

use std::fs::File;
use std::io::stdin;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use greedy_map::analysis::Sequence;

use crate::cli::{Cli, check_picture_path};
use crate::race::contenders::{Contender, Key};
use crate::race::display::{Progress, processor};
use crate::race::timing::{BATCH, race_in_batches};
use crate::race::workloads::{INTEGERS, STRINGS, WORKLOADS, Workload, integer_keys, string_keys};
use crate::report::{Report, Standing};
use crate::trace::{self, KeyType, Keys, Trace};
use crate::verdict::Verdict;
use crate::{counting, limits, locality, plot};

/// A shorter sequence is repeated to fill a round, so that the clock can time it.
const SHORTEST_ROUND: usize = 10_000;
/// The rounds together make about this many lookups, unless one round has more.
const RACE_LOOKUPS: usize = 5_000_000;
/// About the most text that is laid out for one turn.
const BATCH_BYTES: usize = 64 << 20;

pub fn run(cli: &Cli, input: &Path) -> Result<Report> {
    cli.plot.as_deref().map(check_picture_path).transpose()?;
    let progress = Progress::new();
    let (source, mut trace) = load(cli, input, &progress)?;
    let lookups = trace.sequence.len();
    if let Some(path) = &cli.plot {
        ensure!(
            cli.from <= lookups,
            "--from is {}, but there are only {lookups} lookups",
            cli.from
        );
        progress.stage("drawing", 1);
        plot::draw(&trace, cli.from - 1, cli.window, path)?;
    }
    // Only the picture needs them, and the maps need the room.
    trace.spellings = Vec::new();
    if lookups < SHORTEST_ROUND {
        trace.notes.push(
            "So few lookups are repeated to be timed, and may not show how a long run behaves."
                .into(),
        );
    }

    let rounds = cli.rounds.unwrap_or((RACE_LOOKUPS / lookups).min(31) | 1);
    let ranks = trace.sequence.ranks();
    let contenders = match &trace.keys {
        Keys::Numbers(keys) => race(keys, ranks, (rounds, BATCH), &progress)?,
        Keys::Texts(keys) => race(keys, ranks, (rounds, text_batch(keys, ranks)), &progress)?,
    };
    Ok(Report {
        source,
        key_type: trace.key_type,
        keys: trace.sequence.keys(),
        lookups,
        processor: processor(),
        rounds,
        verdict: Verdict::of(&contenders, lookups),
        contenders,
        per_lookup: locality::measure(&trace.sequence, &progress)?,
        notes: trace.notes,
    })
}

/// The lookups, and words for where they came from. A file wins over a workload of its name.
fn load(cli: &Cli, input: &Path, progress: &Progress) -> Result<(String, Trace)> {
    let is_stdin = input == Path::new("-");
    if !is_stdin && (!input.exists() || input.is_dir()) {
        match input.to_str().and_then(Workload::named) {
            Some(workload) => return built_in(cli, workload),
            None if input.is_dir() => bail!("{} is a folder, not a file", input.display()),
            None => {
                let names = WORKLOADS.map(|workload| workload.name).join(", ");
                bail!("{} is neither a file nor a built-in workload ({names})", input.display())
            }
        }
    }
    let unused = cli.size.is_some() || cli.lookups.is_some() || cli.seed.is_some();
    let name = if is_stdin { "standard input".into() } else { input.display().to_string() };
    ensure!(
        !unused,
        "--size, --lookups and --seed shape a built-in workload, but {name} is read as it is"
    );
    progress.stage(format!("reading {name}"), 1);
    let trace = match is_stdin {
        true => trace::read(stdin(), &cli.format),
        false => {
            File::open(input).map_err(Into::into).and_then(|file| trace::read(file, &cli.format))
        }
    };
    Ok((name.clone(), trace.context(name)?))
}

fn built_in(cli: &Cli, workload: Workload) -> Result<(String, Trace)> {
    let only_keys = trace::Options { keys: cli.format.keys.clone(), ..Default::default() };
    ensure!(
        cli.format == only_keys,
        "of the options for reading a file, a built-in workload takes only --keys"
    );
    let (key_type, size, room) = match cli.format.keys[..] {
        [] | [KeyType::Integer] => (KeyType::Integer, INTEGERS, limits::ANY_KEYS),
        [KeyType::Text] => (KeyType::Text, STRINGS, limits::TEXT_KEYS),
        _ => bail!("a built-in workload has `--keys integer` or `--keys text`"),
    };
    let (size, seed) = (cli.size.unwrap_or(size), cli.seed());
    room.check_workload(size, cli.lookups)?;
    let keys = match key_type {
        KeyType::Text => Keys::Texts(string_keys(size, seed)),
        _ => Keys::Numbers(integer_keys(size, seed)),
    };
    let sequence =
        Sequence::from_ranks(size, workload.ranks(size, cli.lookups.unwrap_or(size), seed))?;
    let trace = Trace { key_type, keys, spellings: Vec::new(), sequence, notes: Vec::new() };
    Ok((format!("workload {}, seed {seed}", workload.name), trace))
}

/// How many lookups a turn may have, so that long keys do not fill the memory.
pub fn text_batch(keys: &[String], ranks: &[usize]) -> usize {
    let bytes = |turn: &[usize]| turn.iter().map(|&rank| keys[rank].len()).sum::<usize>();
    let mut batch = BATCH;
    while ranks.chunks(batch).any(|turn| bytes(turn) > BATCH_BYTES) {
        batch /= 2;
    }
    batch
}

fn race<K: Key>(
    keys: &[K],
    ranks: &[usize],
    (rounds, batch): (usize, usize),
    progress: &Progress,
) -> Result<Vec<Standing>> {
    let repeated;
    let mut timed = ranks;
    if ranks.len() < SHORTEST_ROUND {
        repeated = ranks.repeat(SHORTEST_ROUND.div_ceil(ranks.len()));
        timed = &repeated;
    }
    progress.stage("racing", rounds * timed.len());
    let racing = Contender::for_keys(keys);
    let mut maps = Vec::from_iter(racing.iter().map(|contender| contender.collect(keys)));
    let scores = race_in_batches(racing, &mut maps, (keys, timed), (rounds, batch), |n| {
        progress.advance(n)
    })?;
    drop(maps);

    progress.stage("counting comparisons and memory", scores.len() * ranks.len());
    let standing = |score: crate::race::timing::Score| {
        let total = counting::comparisons(score.contender, keys, ranks, batch, progress);
        let bytes = counting::bytes(score.contender, keys);
        Standing { score, comparisons: total as f64 / ranks.len() as f64, bytes }
    };
    Ok(scores.into_iter().map(standing).collect())
}
