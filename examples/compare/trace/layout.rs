//! Tells from the top of a file how it is split, which column holds the keys,
//! and where they start.

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use super::keys::Spelling;
use super::number::looks_numeric;
use super::rows::{Delimiter, Row, rows};
use super::{KeyType, Options};

/// How many rows are looked at.
const SAMPLE: usize = 200;
/// The most rows of titles and headings that are recognised without `--skip`.
const PREAMBLE: usize = 10;
/// Over a column of text, nothing else tells a heading from a key.
const USUAL_HEADINGS: [&str; 14] = [
    "key", "keys", "lookup", "lookups", "id", "name", "word", "words", "path", "url", "symbol",
    "text", "value", "query",
];

pub struct Layout {
    pub delimiter: Delimiter,
    /// The line of the first key, or one after which only blank lines come before it.
    pub first_line: usize,
    column: usize,
    /// The most cells that a row may have.
    width: usize,
    /// The rows above the keys, if they were told from the file.
    guessed_preamble: Option<Vec<Row>>,
}

impl Layout {
    pub fn detect(text: &str, options: &Options) -> Result<Layout> {
        let from = options.skip.unwrap_or(0).saturating_add(1);
        let delimiter = options.delimiter.unwrap_or_else(|| guess_delimiter(text, from, options));
        let mut sample = sample(text, delimiter, from);
        if sample.is_empty() {
            rows(text, delimiter, from).next().transpose()?;
            bail!("there are no keys{}", if from > 1 { " after the lines skipped" } else { "" });
        }

        // A heading given by name settles everything.
        let wanted = options.column.as_deref().map(str::trim);
        if let Some(name) = wanted.filter(|name| name.parse::<usize>().is_err()) {
            let mut top = self::sample(text, delimiter, 1);
            let (index, column) = find_heading(&top, name)?;
            top.truncate(index + 1);
            let width = top[index].cells.len().max(usual_width(&sample));
            let first_line = from.max(top[index].line + 1);
            let guessed_preamble = options.skip.is_none().then_some(top);
            return Ok(Layout { delimiter, first_line, column, width, guessed_preamble });
        }

        let column = match wanted {
            Some(number) => {
                number.parse::<usize>()?.checked_sub(1).context("columns are numbered from 1")?
            }
            None => only_column(&sample, delimiter)?,
        };
        let width = sample
            .iter()
            .take(PREAMBLE)
            .map(|row| row.cells.len())
            .fold(usual_width(&sample), usize::max);
        ensure!(
            column < width,
            "there is no column {}; line {} is {}",
            column + 1,
            sample[0].line,
            show(&sample[0])
        );
        if options.skip.is_some() {
            return Ok(Layout {
                delimiter,
                first_line: from,
                column,
                width,
                guessed_preamble: None,
            });
        }
        let above = preamble_length(&sample, column, options.keys);
        let width = sample[above.saturating_sub(1)].cells.len().max(usual_width(&sample));
        sample.truncate(above);
        let first_line = sample.last().map_or(1, |row| row.line + 1);
        Ok(Layout { delimiter, first_line, column, width, guessed_preamble: Some(sample) })
    }

    pub fn key_of<'r>(&self, row: &'r Row) -> Result<&'r str> {
        let (line, column) = (row.line, self.column + 1);
        // In a log split at spaces, the last field is often free text.
        ensure!(
            row.cells.len() <= self.width || self.delimiter == Delimiter::Space,
            "line {line}: {} has {} columns, but the lines at the top have {}; quote a cell that holds the delimiter",
            show(row),
            row.cells.len(),
            self.width
        );
        let cell = row.cells.get(self.column).filter(|cell| !cell.is_empty());
        let cell = cell.with_context(|| {
            format!("line {line}: {} has nothing in column {column}", show(row))
        })?;
        ensure!(
            !cell.contains('\n'),
            "line {line}: the key runs over several lines; is a quote out of place?"
        );
        Ok(cell)
    }

    /// What was assumed about the top of the file.
    pub fn notes(&self, spellings: &[Spelling]) -> Vec<String> {
        let first = &spellings[0];
        match self.guessed_preamble.as_deref() {
            Some([]) if first.count == 1 && !looks_numeric(&first.text) => {
                vec![format!(
                    "Line {} ({:?}) is taken as a key. If it is a heading, pass `--skip {0}`.",
                    first.line, first.text
                )]
            }
            Some(preamble) => preamble
                .iter()
                .map(|row| {
                    format!(
                        "Line {} ({}) is skipped as a title or heading; `--skip` overrides that.",
                        row.line,
                        show(row)
                    )
                })
                .collect(),
            None => Vec::new(),
        }
    }
}

/// The first rows. One that is broken is left for the full reading to report.
fn sample(text: &str, delimiter: Delimiter, from: usize) -> Vec<Row> {
    rows(text, delimiter, from).map_while(Result::ok).take(SAMPLE).collect()
}

/// The part of a sample that is sure to hold no title.
fn body(sample: &[Row]) -> &[Row] {
    &sample[PREAMBLE.min(sample.len() / 2)..]
}

fn most(rows: &[Row], test: impl Fn(&Row) -> bool) -> bool {
    2 * rows.iter().filter(|row| test(row)).count() > rows.len()
}

fn is_number_in(row: &Row, column: usize) -> bool {
    row.cells.get(column).is_some_and(|cell| looks_numeric(cell))
}

/// The median number of cells.
fn usual_width(sample: &[Row]) -> usize {
    let mut widths: Vec<usize> = body(sample).iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied().unwrap_or(0)
}

fn show(row: &Row) -> String {
    let cells = row
        .cells
        .iter()
        .take(8)
        .map(|cell| format!("{:?}", cell.chars().take(40).collect::<String>()));
    cells.chain((row.cells.len() > 8).then(|| "…".into())).collect::<Vec<_>>().join(", ")
}

/// The first delimiter that splits nearly all rows.
fn guess_delimiter(text: &str, from: usize, options: &Options) -> Delimiter {
    let splits = |&delimiter: &Delimiter| {
        let sample = sample(text, delimiter, from);
        let rows = body(&sample);
        if delimiter != Delimiter::Space {
            let split = rows.iter().filter(|row| row.is_split).count();
            return split > 0 && 10 * split >= 7 * rows.len();
        }
        // Text keys hold spaces, so columns need another sign: a request, or numbers.
        let width = usual_width(&sample);
        let asked = options.column.as_deref().map(|name| {
            let lines = self::sample(text, Delimiter::None, 1);
            !lines.iter().any(|line| line.cells[0].eq_ignore_ascii_case(name))
        });
        let has_numbers = (0..width).any(|column| rows.iter().all(|row| is_number_in(row, column)));
        width > 1 && asked.unwrap_or(has_numbers && options.keys != Some(KeyType::Text))
    };
    Delimiter::value_variants().iter().copied().find(splits).unwrap_or(Delimiter::None)
}

/// The row and the column of the heading `name`. An exact match wins over one in another case.
fn find_heading(top: &[Row], name: &str) -> Result<(usize, usize)> {
    let tests: [&dyn Fn(&str) -> bool; 2] = [&|cell| cell == name, &|cell| {
        cell.trim_start_matches(['#', ' ']).to_lowercase() == name.to_lowercase()
    }];
    for test in tests {
        for (index, row) in top.iter().enumerate() {
            let columns: Vec<usize> =
                (0..row.cells.len()).filter(|&column| test(&row.cells[column])).collect();
            match columns[..] {
                [] => {}
                [column] => return Ok((index, column)),
                _ => bail!(
                    "line {}: several columns are headed {name:?}; choose one by number",
                    row.line
                ),
            }
        }
    }
    let header = likely_header(top);
    bail!("no column is headed {name:?}; line {} is {}", header.line, show(header))
}

/// The first row of full width.
fn likely_header(sample: &[Row]) -> &Row {
    let width = usual_width(sample);
    sample.iter().find(|row| row.cells.len() >= width).unwrap_or(&sample[0])
}

/// The column of the keys, if no other holds anything.
fn only_column(sample: &[Row], delimiter: Delimiter) -> Result<usize> {
    let last = usual_width(sample) - 1;
    if body(sample).iter().all(|row| row.cells.iter().take(last).all(String::is_empty)) {
        return Ok(last);
    }
    let header = likely_header(sample);
    let delimiter = delimiter.to_possible_value().expect("none is hidden");
    bail!(
        "line {}: there are {} {}-separated columns ({}); choose one with `--column NAME` or `--column NUMBER`, \
         or pass `--delimiter none` if each whole line is a key",
        header.line,
        header.cells.len(),
        delimiter.get_name(),
        show(header)
    )
}

/// How many rows at the top are titles and headings.
fn preamble_length(sample: &[Row], column: usize, key_type: Option<KeyType>) -> usize {
    let top = &sample[..PREAMBLE.min(sample.len() - 1)];
    let leading = |test: &dyn Fn(&Row) -> bool| top.iter().take_while(|row| test(row)).count();
    let width = usual_width(sample);

    // Numbers start where the words stop. A cell such as "12x" is a broken number, not a word.
    let is_words_in = |row: &Row, column: usize| {
        row.cells.get(column).is_none_or(|cell| {
            !looks_numeric(cell)
                && (cell.contains(' ') || !cell.starts_with(|first: char| first.is_ascii_digit()))
        })
    };
    let has_numbers = |column: &usize| most(body(sample), |row| is_number_in(row, *column));
    if key_type != Some(KeyType::Text) && has_numbers(&column) {
        let header = likely_header(sample).line;
        return leading(&|row| {
            is_words_in(row, column) || row.line < header && row.cells.len() == 1
        });
    }
    let numeric: Vec<usize> =
        (0..width).filter(|other| *other != column).filter(has_numbers).collect();
    if !numeric.is_empty() {
        return leading(&|row| numeric.iter().all(|&other| is_words_in(row, other)));
    }

    // All is text. A usual heading that never comes again ends the preamble, if
    // there is no room above it for anything but titles.
    let is_title = |row: &Row| row.cells.len() < width || row.cells[0].starts_with("# ");
    let titles = leading(&|row| is_title(row) && !most(body(sample), is_title));
    let is_phrase = |row: &Row| row.cells[0].contains(' ');
    let phrases = leading(&|row| is_title(row) || is_phrase(row) && !most(body(sample), is_phrase));
    let is_heading = |index: &usize| {
        let usual = |(column, cell): (usize, &String)| {
            USUAL_HEADINGS.contains(&cell.to_lowercase().as_str())
                && sample[index + 1..].iter().all(|row| row.cells.get(column) != Some(cell))
        };
        top.get(*index).is_some_and(|row| row.cells.iter().enumerate().any(usual))
    };
    [titles, phrases].into_iter().find(is_heading).map_or(titles, |index| index + 1)
}
