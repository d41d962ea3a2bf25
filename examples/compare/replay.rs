//! The race and the analysis of one sequence of lookups.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use greedy_map::analysis::Sequence;

use crate::cli::{Cli, check_picture_path};
use crate::race::contenders::{Contender, Key};
use crate::race::display::{Progress, processor};
use crate::race::timing::race_lookups;
use crate::race::workloads::{INTEGERS, STRINGS, WORKLOADS, Workload, integer_keys, string_keys};
use crate::report::{Report, Standing};
use crate::trace::{self, KeyType, Keys, Trace};
use crate::verdict::Verdict;
use crate::{counting, locality, plot};

/// A shorter sequence is repeated to fill a round, so that the clock can time it.
const SHORTEST_ROUND: usize = 10_000;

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
    if lookups < SHORTEST_ROUND {
        trace.notes.push(
            "So few lookups are repeated to be timed, and may not show how a long run behaves."
                .into(),
        );
    }

    let rounds = cli.rounds.unwrap_or((5_000_000 / lookups).clamp(5, 31) | 1);
    let contenders = match &trace.keys {
        Keys::Numbers(keys) => race(keys, trace.sequence.ranks(), rounds, &progress)?,
        Keys::Texts(keys) => race(keys, trace.sequence.ranks(), rounds, &progress)?,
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
    let bytes = if is_stdin { trace::read_all(std::io::stdin()) } else { std::fs::read(input) };
    match bytes.map_err(Into::into).and_then(|bytes| trace::parse(bytes, &cli.format, progress)) {
        Ok(trace) => Ok((name, trace)),
        Err(error) => Err(error.context(name)),
    }
}

fn built_in(cli: &Cli, workload: Workload) -> Result<(String, Trace)> {
    let only_keys = trace::Options { keys: cli.format.keys, ..Default::default() };
    ensure!(
        cli.format == only_keys,
        "of the options for reading a file, a built-in workload takes only --keys"
    );
    let (key_type, seed) = (cli.format.keys.unwrap_or(KeyType::Integer), cli.seed());
    let size = cli.size.unwrap_or(if key_type == KeyType::Text { STRINGS } else { INTEGERS });
    let keys = match key_type {
        KeyType::Integer => Keys::Numbers(integer_keys(size, seed)),
        KeyType::Text => Keys::Texts(string_keys(size, seed)),
        _ => bail!("a built-in workload has `--keys integer` or `--keys text`"),
    };
    let sequence =
        Sequence::from_ranks(size, workload.ranks(size, cli.lookups.unwrap_or(size), seed))?;
    let trace = Trace { key_type, keys, spellings: Vec::new(), sequence, notes: Vec::new() };
    Ok((format!("workload {}, seed {seed}", workload.name), trace))
}

fn race<K: Key>(
    keys: &[K],
    ranks: &[usize],
    rounds: usize,
    progress: &Progress,
) -> Result<Vec<Standing>> {
    let repeated;
    let mut timed = ranks;
    if ranks.len() < SHORTEST_ROUND {
        repeated = ranks.repeat(SHORTEST_ROUND.div_ceil(ranks.len()));
        timed = &repeated;
    }
    progress.stage("racing", rounds * timed.len());
    let mut maps = Contender::ALL.map(|contender| contender.collect(keys));
    let scores =
        race_lookups(&Contender::ALL, &mut maps, (keys, timed), rounds, |n| progress.advance(n))?;
    drop(maps);

    progress.stage("counting comparisons and memory", scores.len() * ranks.len());
    let standing = |score: crate::race::timing::Score| {
        let total = counting::comparisons(score.contender, keys, ranks, progress);
        let bytes = counting::bytes(score.contender, keys);
        Standing { score, comparisons: total as f64 / ranks.len() as f64, bytes }
    };
    Ok(scores.into_iter().map(standing).collect())
}
