//! Reads a file of lookups, as people save them.
//!
//! Bytes become lines ([`decode`]). The keys in them are found by a [`pattern`], in
//! the fields of [`json`], or in [`rows`] whose [`layout`] the top of the file shows.
//! Their spellings are counted ([`tally`]) and get a type and an order ([`keys`],
//! [`number`], [`date`]). Nothing is dropped or retyped without a note or an error.

mod date;
mod decode;
mod json;
mod keys;
mod layout;
mod number;
mod pattern;
mod rows;
mod tally;
#[cfg(test)]
mod tests;
mod totals;

use std::fmt::{self, Display};
use std::io::Read;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use greedy_map::analysis::Sequence;
use serde::Serialize;

use crate::cli::count;
use date::DateOrder;
use decode::{Line, Lines};
use layout::Layout;
use rows::Delimiter;
use tally::Tally;

/// The most lines, and roughly the most bytes, from which the layout is told.
const TOP: (usize, usize) = (1000, 1 << 20);
/// The advice for a line that holds no key.
const PASS_OVER: &str = "pass over such lines with a `--pattern` that only keys match";

#[derive(Args, Debug, Default, PartialEq)]
pub struct Options {
    /// The column that holds the keys: its heading, its number from 1, or a field
    /// of JSON Lines. Several make one key, ordered column by column
    #[arg(long, value_name = "NAME|N")]
    pub column: Vec<String>,

    /// Take each key from the group of this regular expression, and pass over the
    /// lines that do not match. Several groups make one key, as columns do
    #[arg(long, value_name = "REGEX", value_parser = pattern::checked, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["column", "delimiter"])]
    pub pattern: Option<String>,

    /// Read only this many lookups
    #[arg(long, value_name = "N", value_parser = count(u64::MAX))]
    pub first: Option<usize>,

    /// What the keys are; once, or once for each column [default: told from the file]
    #[arg(long, value_name = "TYPE")]
    pub keys: Vec<KeyType>,

    /// How to read a date such as 01/02/03 [default: told from the file]
    #[arg(long, value_name = "ORDER")]
    pub dates: Option<DateOrder>,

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

impl Options {
    fn is_text(&self) -> bool {
        self.keys == [KeyType::Text]
    }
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
    /// Dates, times of day, or both
    #[value(alias = "time")]
    Date,
    /// IPv4 and IPv6 addresses, with or without a port
    Ip,
    /// Text, ordered by its UTF-8 bytes
    Text,
    #[value(skip)]
    Composite,
}

impl Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            KeyType::Integer => "integers",
            KeyType::Hex => "hexadecimal integers",
            KeyType::Decimal => "decimals",
            KeyType::Date => "dates or times",
            KeyType::Ip => "IP addresses",
            KeyType::Text => "text",
            KeyType::Composite => "composite keys",
        })
    }
}

/// The distinct keys, ascending.
#[derive(Debug, PartialEq)]
pub enum Keys {
    /// Values of any type, mapped to `u64` in a way that keeps their order.
    Numbers(Vec<u64>),
    Texts(Vec<String>),
}

#[derive(Debug)]
pub struct Trace {
    pub key_type: KeyType,
    pub keys: Keys,
    /// How the file first wrote each key, unless the key is its own spelling.
    pub spellings: Vec<String>,
    pub sequence: Sequence,
    /// What the reader assumed.
    pub notes: Vec<String>,
}

impl Trace {
    pub fn label(&self, rank: usize) -> String {
        match (self.spellings.get(rank), &self.keys) {
            (Some(spelling), _) => tally::label(spelling),
            (None, Keys::Texts(keys)) => keys[rank].clone(),
            (None, Keys::Numbers(keys)) => keys[rank].to_string(),
        }
    }
}

pub fn read(input: impl Read, options: &Options) -> Result<Trace> {
    let mut lines = Lines::open(input, options.encoding)?;
    let skip = options.skip.unwrap_or(0);

    // `top` has the first lines that are skipped, for their headings, and the first that are not.
    let (mut top, mut held, mut fault) = (Vec::new(), [(0, 0); 2], None);
    let has_room = |(lines, bytes)| lines < TOP.0 && bytes < TOP.1;
    while fault.is_none() && has_room(held[1]) {
        match lines.next() {
            Some(Ok(line)) => {
                let part = &mut held[usize::from(line.number > skip)];
                if has_room(*part) {
                    *part = (part.0 + 1, part.1 + line.text.len());
                    top.push(line);
                }
            }
            Some(Err(error)) if held[1].0 > options.first.unwrap_or(TOP.0) => fault = Some(error),
            Some(Err(error)) => return Err(error),
            None => break,
        }
    }
    let unskipped: &[Line] = &top[held[0].0..];
    let after = if skip > 0 { " after the lines skipped" } else { "" };
    ensure!(!unskipped.is_empty(), "there are no keys{after}");
    let lines = unskipped.iter().cloned().map(Ok).chain(fault.map(Err)).chain(lines);

    let mut tally = Tally::new(options.first);
    let notes = match &options.pattern {
        Some(pattern) => pattern::read(lines, pattern, &mut tally)?,
        None if options.delimiter.is_none() && json::is_json_lines(unskipped)? => {
            json::read(lines, &options.column, &mut tally)?
        }
        None => Layout::detect(&top, options)?.read(lines, &mut tally)?,
    };
    tally.into_trace(options, notes)
}
