//! Notices the row of sums that a spreadsheet may end with, in which no cell is a key.

use anyhow::{Result, bail};

use super::rows::Row;

const LABELS: [&str; 4] = ["total", "totals", "sum", "grand total"];

#[derive(Default)]
pub struct Totals {
    /// How many rows have one of the labels, and then something else.
    labelled: usize,
    /// The line of the latest row, if it is one of them.
    last: Option<usize>,
}

impl Totals {
    pub fn see(&mut self, row: &Row) {
        let first = row.cells.iter().find(|cell| !cell.is_empty()).expect("the row is not empty");
        let is = |label: &&str| first.trim_end_matches(':').eq_ignore_ascii_case(label);
        let is_label = *first != row.cells[row.cells.len() - 1] && LABELS.iter().any(is);
        self.labelled += usize::from(is_label);
        self.last = is_label.then_some(row.line);
    }

    /// Fails if the last row, and no other, is labelled as a total.
    pub fn check(&self) -> Result<()> {
        match self.last {
            Some(line) if self.labelled == 1 => {
                bail!(
                    "line {line}: this looks like a row of totals, not a lookup; remove it, or reword its first cell"
                )
            }
            _ => Ok(()),
        }
    }
}
