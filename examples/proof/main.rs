//! The paper's proof, checked on `GreedyMap` lookup by lookup.
//!
//! John Iacono and Stefan Langerman, in *Weighted dynamic finger in binary search trees*,
//! pay for Greedy's rows from a potential that is defined by a reference tree. This computes
//! that potential from the rows that `touched` reports, and fails if a lookup violates one of
//! the three [`lemmas`]. Sections and lemmas have the paper's numbers. See `docs/algorithm.md`.

mod cases;
mod lemmas;
mod plot;
mod potential;
mod reference;
mod survey;
#[cfg(test)]
mod tests;
mod worked;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use survey::Survey;
use worked::Worked;

/// The numbers of keys in the survey.
const SIZES: &[usize] = &[3, 10, 32, 100, 256];

/// Checks Lemmas 3.1, 3.3 and 3.19 of Iacono and Langerman on each lookup of a GreedyMap.
#[derive(Parser)]
#[command(name = "proof")]
struct Cli {
    /// Also draw the end of the worked run, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    let worked = Worked::run()?;
    if let Some(path) = &cli.plot {
        plot::draw(&worked.tree, &worked.lookups, path)?;
    }
    match writeln!(io::stdout(), "{worked}\n\n{}", Survey::run(SIZES)?) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
