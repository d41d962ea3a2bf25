//! From lines to rows of cells.
//!
//! Quoting is that of CSV. Logs also quote and bracket in the middle of a cell,
//! where a CSV parser would split.

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::decode::Line;
use crate::limits::LINE_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Delimiter {
    #[value(alias = "\t")]
    Tab,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = ",")]
    Comma,
    #[value(alias = "|")]
    Pipe,
    /// Any run of spaces and tabs
    #[value(alias = " ")]
    Space,
    /// Each whole line is a key
    None,
}

pub struct Row {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Without padding and quotes. Empty cells at the end are left off.
    pub cells: Vec<String>,
    /// Whether it had several cells, counting empty ones.
    pub is_split: bool,
}

impl Delimiter {
    fn is(self, letter: char) -> bool {
        match self {
            Delimiter::Tab => letter == '\t',
            Delimiter::Semicolon => letter == ';',
            Delimiter::Comma => letter == ',',
            Delimiter::Pipe => letter == '|',
            Delimiter::Space => letter.is_whitespace(),
            Delimiter::None => false,
        }
    }
}

impl Row {
    /// Its first cells, for a message.
    pub fn show(&self) -> String {
        let cells = self.cells.iter().take(12).map(|cell| quote(cell));
        Vec::from_iter(cells.chain((self.cells.len() > 12).then(|| "…".into()))).join(", ")
    }
}

/// The start of `text`, for a message.
pub fn quote(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// The rows that are not empty.
pub fn rows(
    mut lines: impl Iterator<Item = Result<Line>>,
    delimiter: Delimiter,
) -> impl Iterator<Item = Result<Row>> {
    let row = move || {
        Some(lines.next()?.and_then(|Line { number: line, text }| {
            let mut cells = match delimiter {
                Delimiter::None => vec![unquote(&text)],
                _ => split(text, delimiter, &mut lines, line)?,
            };
            let is_split = cells.len() > 1;
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            Ok(Row { line, cells, is_split })
        }))
    };
    std::iter::from_fn(row).filter(|row| !row.as_ref().is_ok_and(|row| row.cells.is_empty()))
}

/// Splits outside quotes and brackets. A quoted cell may run on into `more` lines.
fn split(
    mut text: String,
    delimiter: Delimiter,
    more: &mut impl Iterator<Item = Result<Line>>,
    line: usize,
) -> Result<Vec<String>> {
    let spaced = delimiter == Delimiter::Space;
    let cell = |text: &str| (!spaced || !trim(text).is_empty()).then(|| unquote(text));
    let (mut cells, mut start, mut at) = (Vec::new(), 0, 0);
    // Tab-separated text is not escaped, so its brackets need not pair. After one
    // that is left open no more are tried, which keeps the time linear.
    let mut brackets = delimiter != Delimiter::Tab;
    while let Some(letter) = text[at..].chars().next() {
        let (is_first, before) = (at == start, &text[start..at]);
        let opens = is_first || before.ends_with([' ', '=']);
        at += letter.len_utf8();
        match letter {
            _ if delimiter.is(letter) => {
                cells.extend(cell(before));
                start = at;
            }
            '"' if is_first && !spaced => {
                at = loop {
                    if let Some(length) = past_quote(&text[at..], false) {
                        break at + length;
                    }
                    let next = more.next().transpose()?.filter(|_| text.len() <= LINE_BYTES);
                    let next =
                        next.with_context(|| format!("line {line}: a quote is never closed"))?;
                    at = text.len();
                    text.extend(["\n", &next.text]);
                }
            }
            '"' if spaced || opens && delimiter != Delimiter::Tab => {
                at += past_quote(&text[at..], spaced).unwrap_or(0);
            }
            '[' | '(' | '{' if opens && brackets => match past_bracket(&text[at..]) {
                Some(length) => at += length,
                None => brackets = false,
            },
            _ => {}
        }
    }
    cells.extend(cell(&text[start..]));
    // A stray quote would otherwise swallow the rows up to the next quoted cell.
    ensure!(
        !text.contains('\n') || text.matches('"').count().is_multiple_of(2),
        "line {line}: a quote is never closed"
    );
    Ok(cells)
}

/// The length of `text` through its closing quote. CSV doubles an inner quote,
/// and a web server puts a backslash before it.
fn past_quote(text: &str, backslashes: bool) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().peekable();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if backslashes => _ = bytes.next(),
            b'"' if bytes.next_if(|&(_, next)| next == b'"').is_none() => return Some(at + 1),
            _ => {}
        }
    }
    None
}

/// The length of `text` through the bracket that closes the one before it.
fn past_bracket(text: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |byte: u8| {
        depth += i32::from(b"[({".contains(&byte)) - i32::from(b"])}".contains(&byte));
        depth == 0
    };
    text.bytes().position(closes).map(|at| at + 1)
}

/// Padding includes zero-width spaces, and the byte-order marks of files that were joined.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
    })
}

fn unquote(cell: &str) -> String {
    let cell = trim(cell);
    let inside = |(open, close): (char, char)| cell.strip_prefix(open)?.strip_suffix(close);
    match [('"', '"'), ('\'', '\''), ('“', '”')].into_iter().find_map(inside) {
        Some(inside) => trim(inside).replace("\"\"", "\""),
        None => cell.into(),
    }
}
