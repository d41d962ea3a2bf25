//! What a replay found, and which map to use.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::locality::Locality;
use crate::race::contenders::Contender;
use crate::race::display::table;
use crate::race::timing::Score;
use crate::trace::KeyType;

/// Speed-ups move by about this factor from run to run, so a smaller lead decides nothing.
const NOISE: f64 = 1.15;

#[derive(Serialize)]
pub struct Report {
    pub source: String,
    pub key_type: KeyType,
    pub keys: usize,
    pub lookups: usize,
    pub notes: Vec<String>,
    pub processor: String,
    pub rounds: usize,
    pub contenders: Vec<Standing>,
    pub per_lookup: Locality,
    pub verdict: Verdict,
}

#[derive(Serialize)]
pub struct Standing {
    #[serde(flatten)]
    pub score: Score,
    pub comparisons: f64,
}

#[derive(Serialize)]
pub struct Verdict {
    /// `None` if it is too close to call.
    pub map: Option<Contender>,
    pub sentence: String,
}

impl Verdict {
    /// Chooses between `BTreeMap` and the faster of the two maps that can replace it.
    pub fn of(standings: &[Standing]) -> Verdict {
        let scores = standings.iter().map(|standing| standing.score);
        let ours =
            scores.filter(|score| matches!(score.contender, Contender::Greedy | Contender::Packed));
        let best = ours.max_by(|a, b| a.speed_up.total_cmp(&b.speed_up)).expect("both raced");
        let (name, speed_up) = (best.contender.name(), best.speed_up);
        let (map, sentence) = if speed_up >= NOISE {
            (
                Some(best.contender),
                format!("Use {name}: on these lookups it is {speed_up:.1}× as fast as BTreeMap."),
            )
        } else if speed_up <= 1.0 / NOISE {
            let lead = 1.0 / speed_up;
            (
                Some(Contender::BTree),
                format!("Keep BTreeMap: on these lookups it is {lead:.1}× as fast as {name}."),
            )
        } else {
            (
                None,
                format!(
                    "It is too close to call: on these lookups {name} runs at {speed_up:.2}× the speed of BTreeMap."
                ),
            )
        };
        Verdict { map, sentence }
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { source, key_type, keys, lookups, rounds, processor, .. } = self;
        writeln!(f, "{source}: {lookups} lookups in a map of {keys} keys, taken as {key_type}.")?;
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;

        let header =
            ["map", "ns a lookup", "speed-up", "comparisons a lookup"].map(String::from).to_vec();
        let rows = self.contenders.iter().map(|Standing { score, comparisons }| {
            let order = if score.contender == Contender::Hash { " (unordered)" } else { "" };
            vec![
                format!("{}{order}", score.contender.name()),
                format!("{:.1}", score.nanos),
                format!("{:.2}×", score.speed_up),
                format!("{comparisons:.2}"),
            ]
        });
        writeln!(f, "\n{}", table(header, 1, rows))?;
        writeln!(f, "Median of {rounds} rounds on {processor}. All maps gave the same answers.")?;
        write!(f, "\n{}\n\n{}", self.per_lookup, self.verdict.sentence)
    }
}
