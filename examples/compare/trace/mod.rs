//! Reads a file of lookups, as people save them.
//!
//! Bytes become text ([`decode`]), text becomes rows ([`rows`]), the top of the
//! file shows where the keys are ([`layout`]), and their spellings become keys
//! ([`keys`], [`number`]). Nothing is dropped or retyped without a note or an error.

mod decode;
mod keys;
mod layout;
mod number;
mod rows;
#[cfg(test)]
mod tests;
mod totals;

use std::fmt::{self, Display};
use std::io::{self, Read};

use ahash::AHashMap;
use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use greedy_map::analysis::Sequence;
use serde::Serialize;

use crate::race::display::Progress;
use keys::Spelling;
use layout::Layout;
use rows::Delimiter;
use totals::Totals;

#[derive(Args, Debug, Default, PartialEq)]
pub struct Options {
    /// The column that holds the keys: its heading, or its number from 1
    #[arg(long, value_name = "NAME|N")]
    pub column: Option<String>,

    /// What the keys are [default: told from the file]
    #[arg(long, value_name = "TYPE")]
    pub keys: Option<KeyType>,

    /// What separates columns [default: told from the file]
    #[arg(long)]
    pub delimiter: Option<Delimiter>,

    /// How many lines come before the first key; 0 if there is no header
    /// [default: told from the file]
    #[arg(long, value_name = "LINES")]
    pub skip: Option<usize>,

    /// The encoding, such as windows-1252, if it is neither UTF-8 nor UTF-16
    #[arg(long, value_name = "NAME", value_parser = decode::encoding_named)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum KeyType {
    /// Whole numbers of 64 bits, signed or not; 0x marks one as hexadecimal
    Integer,
    /// Hexadecimal integers, with or without 0x
    Hex,
    /// Numbers with a fraction or an exponent
    Decimal,
    /// Text, ordered by its UTF-8 bytes
    Text,
}

impl Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            KeyType::Integer => "integers",
            KeyType::Hex => "hexadecimal integers",
            KeyType::Decimal => "decimals",
            KeyType::Text => "text",
        })
    }
}

/// The distinct keys, ascending.
#[derive(Debug, PartialEq)]
pub enum Keys {
    /// Numbers of any type, mapped to `u64` in a way that keeps their order.
    Numbers(Vec<u64>),
    Texts(Vec<String>),
}

#[derive(Debug)]
pub struct Trace {
    pub key_type: KeyType,
    pub keys: Keys,
    /// How the file first wrote each of the `Keys::Numbers`.
    pub spellings: Vec<String>,
    pub sequence: Sequence,
    /// What the reader assumed.
    pub notes: Vec<String>,
}

impl Trace {
    pub fn label(&self, rank: usize) -> String {
        match &self.keys {
            Keys::Texts(keys) => keys[rank].clone(),
            Keys::Numbers(keys) => {
                self.spellings.get(rank).cloned().unwrap_or_else(|| keys[rank].to_string())
            }
        }
    }
}

pub fn read_all(mut input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map(|_| bytes)
}

pub fn parse(bytes: Vec<u8>, options: &Options, progress: &Progress) -> Result<Trace> {
    let text = decode::text(bytes, options.encoding)?;
    let layout = Layout::detect(&text, options)?;

    // Each spelling is kept once, and each lookup as the index of its spelling.
    let mut indices: AHashMap<String, usize> = AHashMap::new();
    let mut spellings: Vec<Spelling> = Vec::new();
    let mut lookups = Vec::new();
    progress.stage("finding the keys", text.lines().count());
    let mut totals = Totals::default();
    for row in rows::rows(&text, layout.delimiter, layout.first_line) {
        let row = row?;
        let cell = layout.key_of(&row)?;
        totals.see(&row, cell);
        let index = indices.get(cell).copied().unwrap_or_else(|| {
            indices.insert(cell.into(), spellings.len());
            spellings.push(Spelling { text: cell.into(), line: row.line, count: 0 });
            spellings.len() - 1
        });
        spellings[index].count += 1;
        lookups.push(index);
        if lookups.len().is_multiple_of(1 << 16) {
            progress.advance(1 << 16);
        }
    }
    ensure!(!lookups.is_empty(), "there are no keys after line {}", layout.first_line - 1);

    totals.check()?;

    let mut notes = layout.notes(&spellings);
    let (key_type, numbers) =
        keys::interpret(&spellings, options.keys, layout.delimiter, &mut notes)?;
    let texts = spellings.into_iter().map(|spelling| spelling.text);
    let (keys, spellings, sequence) = match numbers {
        Some(numbers) => {
            let (sorted, sequence) = rank(numbers.into_iter().zip(texts).collect(), lookups)?;
            let (numbers, spellings) = sorted.into_iter().unzip();
            (Keys::Numbers(numbers), spellings, sequence)
        }
        None => {
            let (sorted, sequence) = rank(texts.map(|text| (text, ())).collect(), lookups)?;
            (Keys::Texts(sorted.into_iter().map(|(text, ())| text).collect()), Vec::new(), sequence)
        }
    };
    Ok(Trace { key_type, keys, spellings, sequence, notes })
}

/// Sorts `keys`, keeps the first of equal ones, and turns indices into them into ranks.
fn rank<K: Ord + std::hash::Hash, T>(
    mut keys: Vec<(K, T)>,
    mut lookups: Vec<usize>,
) -> Result<(Vec<(K, T)>, Sequence)> {
    let ranked = Sequence::new(keys.iter().map(|(key, _)| key));
    lookups.iter_mut().for_each(|index| *index = ranked.ranks()[*index]);
    keys.sort_by(|a, b| a.0.cmp(&b.0));
    keys.dedup_by(|a, b| a.0 == b.0);
    Ok((keys, Sequence::from_ranks(ranked.keys(), lookups)?))
}
