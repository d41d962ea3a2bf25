//! Which map to use, and what that advice leaves out.

use std::fmt::{self, Display};

use indicatif::DecimalBytes;
use serde::Serialize;

use crate::race::contenders::Contender;
use crate::race::timing::Score;
use crate::report::Standing;

/// Speed-ups move by about this factor from run to run, so a smaller lead decides nothing.
const NOISE: f64 = 1.15;
/// Fewer lookups than this say nothing of a program, and a processor learns them by heart.
const FEWEST_LOOKUPS: usize = 1000;
const SCOPE: &str =
    "Only lookups that hit were raced, on one thread: no misses, inserts, removals or ranges.";

#[derive(Serialize)]
pub struct Verdict {
    /// `None` if it is too close to call, or there are too few lookups.
    pub map: Option<Contender>,
    pub sentence: String,
    /// What to weigh besides the speed.
    pub caveats: [String; 2],
}

impl Verdict {
    /// Chooses between `BTreeMap` and the faster of the two maps that can replace it.
    pub fn of(standings: &[Standing], lookups: usize) -> Verdict {
        let main = || standings.iter().filter(|s| Contender::MAIN.contains(&s.score.contender));
        let ours = main().map(|s| s.score).filter(|score| score.contender != Contender::BTree);
        let best = ours.max_by(|a, b| a.speed_up.total_cmp(&b.speed_up)).expect("both raced");
        let (map, sentence) = advice(best, lookups);
        let sizes = Vec::from_iter(
            main().map(|s| format!("{} {}", s.score.contender.name(), DecimalBytes(s.bytes))),
        );
        let memory = format!("Memory with 8-byte values: {}.", sizes.join(", "));
        Verdict { map, sentence, caveats: [SCOPE.into(), memory] }
    }
}

fn advice(best: Score, lookups: usize) -> (Option<Contender>, String) {
    let Score { contender, speed_up, spread: [low, high], .. } = best;
    let name = contender.name();
    let spread = |low: f64, high: f64| format!("({low:.2}× to {high:.2}× between rounds)");
    if lookups < FEWEST_LOOKUPS {
        let need = format!("it takes {FEWEST_LOOKUPS} lookups or more to choose a map");
        (None, format!("No advice: {need}, and this run has {lookups}."))
    } else if speed_up >= NOISE {
        let lead = format!("{speed_up:.1}× as fast as BTreeMap {}", spread(low, high));
        (Some(contender), format!("Use {name}: on these lookups it is {lead}."))
    } else if speed_up <= 1.0 / NOISE {
        let lead =
            format!("{:.1}× as fast as {name} {}", 1.0 / speed_up, spread(1.0 / high, 1.0 / low));
        (Some(Contender::BTree), format!("Keep BTreeMap: on these lookups it is {lead}."))
    } else {
        let pace = format!("{speed_up:.2}× the speed of BTreeMap {}", spread(low, high));
        (None, format!("It is too close to call: on these lookups {name} runs at {pace}."))
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.caveats.join("\n"), self.sentence)
    }
}
