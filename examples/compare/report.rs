//! What a replay found.

use std::fmt::{self, Display};

use indicatif::DecimalBytes;
use serde::Serialize;

use crate::locality::Locality;
use crate::race::contenders::Contender;
use crate::race::display::{printable, table};
use crate::race::timing::Score;
use crate::trace::KeyType;
use crate::verdict::Verdict;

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
    pub bytes: u64,
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { source, key_type, keys, lookups, rounds, processor, .. } = self;
        let source = printable(source);
        writeln!(f, "{source}: {lookups} lookups in a map of {keys} keys, taken as {key_type}.")?;
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;

        let header = ["map", "ns a lookup", "speed-up", "spread", "comparisons a lookup", "memory"]
            .map(String::from)
            .to_vec();
        let rows = self.contenders.iter().map(|Standing { score, comparisons, bytes }| {
            let order = if score.contender == Contender::Hash { " (unordered)" } else { "" };
            vec![
                format!("{}{order}", score.contender.name()),
                format!("{:.1}", score.nanos),
                format!("{:.2}×", score.speed_up),
                format!("{:.2}–{:.2}×", score.spread[0], score.spread[1]),
                format!("{comparisons:.2}"),
                DecimalBytes(*bytes).to_string(),
            ]
        });
        writeln!(f, "\n{}", table(header, 1, rows))?;
        let (method, lap) = match rounds {
            1 => ("One round".into(), "part of the round"),
            _ => (format!("Median of {rounds} rounds"), "round"),
        };
        writeln!(f, "{method} on {processor}. All maps gave the same answers.")?;
        writeln!(f, "The spread runs from the lowest speed-up of any {lap} to the highest.")?;
        write!(f, "\n{}\n\n{}", self.per_lookup, self.verdict)
    }
}
