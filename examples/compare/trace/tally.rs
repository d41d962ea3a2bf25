//! Counts the lookups as they are read, within the limits, and ranks their keys.

use ahash::AHashMap;
use anyhow::{Context, Result, ensure};
use greedy_map::analysis::Sequence;

use super::keys::{Spelling, interpret, ranks};
use super::rows::quote;
use super::{KeyType, Keys, Options, PASS_OVER, Trace};
use crate::limits::{ANY_KEYS, KEY_BYTES, TEXT_KEYS, check_lookups};

/// Stands between the parts of a composite key. It is in no part, and sorts before any.
const JOINT: char = '\0';
const WAY_OUT: &str = "replay the start of the file with `--first N`";

/// A spelling as people read it.
pub fn label(spelling: &str) -> String {
    spelling.replace(JOINT, ", ")
}

/// Each spelling is kept once, and each lookup as the index of its spelling.
#[derive(Default)]
pub struct Tally {
    first: Option<usize>,
    indices: AHashMap<String, u32>,
    /// The first line and the number of lookups of each spelling.
    uses: Vec<(usize, usize)>,
    lookups: Vec<u32>,
    /// The length of all the spellings.
    bytes: usize,
    latest: String,
}

impl Tally {
    pub fn new(first: Option<usize>) -> Tally {
        Tally { first, ..Tally::default() }
    }

    /// How many more lookups to read.
    pub fn wanted(&self) -> usize {
        self.first.unwrap_or(usize::MAX) - self.lookups.len()
    }

    /// The first key, its line and its number of lookups.
    pub fn first(&self) -> Option<(String, usize, usize)> {
        let (text, _) = self.indices.iter().find(|(_, index)| **index == 0)?;
        Some((label(text), self.uses[0].0, self.uses[0].1))
    }

    pub fn add(
        &mut self,
        line: usize,
        parts: impl Iterator<Item = Result<impl AsRef<str>>>,
    ) -> Result<()> {
        let key = &mut self.latest;
        key.clear();
        for part in parts {
            let part = part?;
            let part = part.as_ref();
            ensure!(!part.is_empty(), "line {line}: the key is empty; {PASS_OVER}");
            ensure!(!part.contains(JOINT), "line {line}: the key holds a NUL; {PASS_OVER}");
            key.extend((!key.is_empty()).then_some(JOINT));
            key.push_str(part);
        }
        ensure!(
            key.len() <= KEY_BYTES,
            "line {line}: the key has {} bytes, and the limit is {KEY_BYTES}; put each lookup on a \
             line of its own, or take a part of the line with `--column` or `--pattern`",
            key.len()
        );
        let before = self.lookups.len();
        let place = || format!("line {line}, after {before} lookups");
        check_lookups(before + 1, WAY_OUT).with_context(place)?;
        let index = match self.indices.get(key) {
            Some(&index) => index,
            None => {
                self.bytes += key.len();
                ANY_KEYS.check(self.uses.len() + 1, self.bytes, WAY_OUT).with_context(place)?;
                let index = u32::try_from(self.uses.len())?;
                self.indices.insert(key.clone(), index);
                self.uses.push((line, 0));
                index
            }
        };
        self.uses[index as usize].1 += 1;
        self.lookups.push(index);
        Ok(())
    }

    pub fn into_trace(self, options: &Options, mut notes: Vec<String>) -> Result<Trace> {
        if self.wanted() == 0 {
            notes.push(format!("Reading stopped at lookup {}, for `--first`.", self.lookups.len()));
        }
        let Tally { indices, uses, lookups, bytes, .. } = self;
        let mut texts = vec![String::new(); uses.len()];
        indices.into_iter().for_each(|(text, index)| texts[index as usize] = text);

        let (types, columns): (Vec<_>, Vec<_>) =
            columns(&texts, &uses, options, &mut notes)?.into_iter().unzip();
        let has_text = types.contains(&KeyType::Text);
        if has_text {
            TEXT_KEYS.check(texts.len(), bytes, WAY_OUT)?;
        }
        let then = |before: Vec<u64>, column: &Vec<u64>| {
            ranks(&Vec::from_iter(before.into_iter().zip(column.iter().copied())))
        };
        let ranks = columns[1..].iter().fold(ranks(&columns[0]), then);

        // The first spelling of each key stands for it.
        let mut firsts = vec![None; ranks.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut merged = None;
        for (index, &rank) in ranks.iter().enumerate() {
            let first = *firsts[rank as usize].get_or_insert(index);
            merged = merged.or((first != index).then_some([first, index]));
        }
        if let Some(pair) = merged {
            let [a, b] =
                pair.map(|at| format!("{} on line {}", quote(&label(&texts[at])), uses[at].0));
            let pairs = match types[..] == [KeyType::Decimal] && !texts[pair[1]].contains(',') {
                true => r", and `--pattern '(\d+)\.(\d+)'` reads two numbers",
                false => "",
            };
            notes.push(format!(
                "Two spellings, {a} and {b}, are taken as one key; in all, {} spellings make {} keys. \
                 `--keys text` keeps them apart{pairs}.",
                texts.len(),
                firsts.len()
            ));
        }
        let firsts = Vec::from_iter(firsts.into_iter().flatten());
        let mut spellings = Vec::from_iter(firsts.iter().map(|&at| std::mem::take(&mut texts[at])));

        let keys = match types.len() {
            1 if has_text => Keys::Texts(std::mem::take(&mut spellings)),
            1 => Keys::Numbers(firsts.iter().map(|&at| columns[0][at]).collect()),
            _ if has_text => {
                let key =
                    |(text, &at): (&String, &usize)| sortable(text, &types, |n| columns[n][at]);
                let keys = Vec::from_iter(spellings.iter().zip(&firsts).map(key));
                TEXT_KEYS.check(keys.len(), keys.iter().map(String::len).sum(), WAY_OUT)?;
                Keys::Texts(keys)
            }
            _ => Keys::Numbers((0..firsts.len() as u64).collect()),
        };
        let key_type = if let [only] = types[..] { only } else { KeyType::Composite };
        if key_type == KeyType::Composite {
            let parts = Vec::from_iter(types.iter().map(KeyType::to_string)).join(", then ");
            let raced = if has_text { "String" } else { "u64" };
            notes.push(format!("Keys are ordered by {parts}, and each races as one {raced}."));
        }
        let lookups = lookups.into_iter().map(|index| ranks[index as usize] as usize).collect();
        let sequence = Sequence::from_ranks(firsts.len(), lookups)?;
        Ok(Trace { key_type, keys, spellings, sequence, notes })
    }
}

/// For each part of the keys, its type and the value that it has in each spelling.
fn columns(
    texts: &[String],
    uses: &[(usize, usize)],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Vec<(KeyType, Vec<u64>)>> {
    let (parts, given) = (texts[0].split(JOINT).count(), options.keys.len());
    ensure!(
        given <= 1 || given == parts,
        "--keys is given {given} times; give it once, or once for each part of the key ({parts})"
    );
    let column = |part: usize| {
        let spellings = Vec::from_iter(texts.iter().zip(uses).map(|(text, &(line, count))| {
            let text = text.split(JOINT).nth(part).expect("all keys have as many parts");
            Spelling { text, line, count }
        }));
        let given = options.keys.get(part).or(options.keys.first()).copied();
        interpret(&spellings, given, options.dates, notes)
    };
    (0..parts).map(column).collect()
}

/// A composite key as one text that sorts as its parts do, for which its values get a fixed width.
fn sortable(spelling: &str, types: &[KeyType], value: impl Fn(usize) -> u64) -> String {
    let parts = spelling.split(JOINT).enumerate().map(|(part, text)| match types[part] {
        KeyType::Text => format!("{text}{JOINT}"),
        _ => format!("{:016x}", value(part)),
    });
    parts.collect()
}
