//! From text to rows of cells.

use anyhow::{Result, ensure};
use clap::ValueEnum;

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

impl Row {
    fn new(line: usize, mut cells: Vec<String>) -> Row {
        let is_split = cells.len() > 1;
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Row { line, cells, is_split }
    }
}

/// The rows that are not blank, from `first_line` on.
pub fn rows(
    text: &str,
    delimiter: Delimiter,
    first_line: usize,
) -> impl Iterator<Item = Result<Row>> {
    let skipped: usize = text.split_inclusive('\n').take(first_line - 1).map(str::len).sum();
    let text = &text[skipped..];
    let lines = (first_line..).zip(text.lines());
    let rows: Box<dyn Iterator<Item = Result<Row>>> = match delimiter {
        Delimiter::Tab => Box::new(records(text, b'\t', first_line)),
        Delimiter::Semicolon => Box::new(records(text, b';', first_line)),
        Delimiter::Comma => Box::new(records(text, b',', first_line)),
        Delimiter::Pipe => Box::new(records(text, b'|', first_line)),
        Delimiter::Space => Box::new(lines.map(|(line, text)| Ok(Row::new(line, words(text))))),
        Delimiter::None => {
            Box::new(lines.map(|(line, text)| Ok(Row::new(line, vec![unquote(text)]))))
        }
    };
    rows.filter(|row| !row.as_ref().is_ok_and(|row| row.cells.is_empty()))
}

fn records(text: &str, delimiter: u8, first_line: usize) -> impl Iterator<Item = Result<Row>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut next = move || {
        let before = reader.position().clone();
        if !reader.read_record(&mut record)? {
            return Ok(None);
        }
        // The reader's position is from before the empty lines that it skips.
        let source = &text[before.byte() as usize..reader.position().byte() as usize];
        let blank = source.len() - source.trim_start_matches('\n').len();
        let line = first_line - 1 + before.line() as usize + blank;
        let runs_on = record.iter().any(|cell| cell.contains('\n'));
        ensure!(
            !runs_on || source.matches('"').count().is_multiple_of(2),
            "line {line}: a quote is never closed"
        );
        // The reader has undone quotes, except those after padding and single ones.
        let cell =
            |cell: &str| if cell.starts_with('"') { trim(cell).into() } else { unquote(cell) };
        Ok(Some(Row::new(line, record.iter().map(cell).collect())))
    };
    std::iter::from_fn(move || next().transpose())
}

/// Splits at white space that is outside double quotes.
fn words(line: &str) -> Vec<String> {
    let mut quoted = false;
    let parts = line.split(|letter: char| {
        quoted ^= letter == '"';
        letter.is_whitespace() && !quoted
    });
    parts.filter(|part| !trim(part).is_empty()).map(unquote).collect()
}

/// Padding includes zero-width spaces, and the byte-order marks of files that were joined.
fn trim(cell: &str) -> &str {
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
