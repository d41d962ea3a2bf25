//! Keys that a regular expression finds in lines.

use anyhow::{Result, ensure};
use regex::Regex;

use super::decode::Line;
use super::rows::{quote, trim};
use super::tally::Tally;

/// Accepts a pattern whose every match gives a key of the same number of parts.
pub fn checked(pattern: &str) -> Result<String> {
    ensure!(
        Regex::new(pattern)?.static_captures_len().is_some(),
        "a match may leave a group out; write a group that is no part of the key as (?:…)"
    );
    Ok(pattern.into())
}

/// Counts the groups of each line's first match, or the whole match if there is no group.
pub fn read(
    mut lines: impl Iterator<Item = Result<Line>>,
    pattern: &str,
    tally: &mut Tally,
) -> Result<Vec<String>> {
    let regex = Regex::new(pattern)?;
    let (mut passed, mut example) = (0usize, String::new());
    while tally.wanted() > 0
        && let Some(Line { number, text }) = lines.next().transpose()?
    {
        if let Some(found) = regex.captures(&text) {
            let groups = found.iter().skip(usize::from(found.len() > 1)).flatten();
            tally.add(number, groups.map(|group| Ok(trim(group.as_str()))))?;
        } else {
            passed += 1;
            if passed == 1 {
                example = format!("line {number} ({})", quote(&text));
            }
        }
    }
    ensure!(tally.first().is_some(), "no line matches the pattern; the first is {example}");
    Ok(match passed {
        0 => Vec::new(),
        1 => vec![format!("1 line does not match the pattern, and is passed over: {example}.")],
        _ => vec![format!(
            "{passed} lines do not match the pattern, and are passed over. The first is {example}."
        )],
    })
}
