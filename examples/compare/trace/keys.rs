//! Decides what type the keys have, and turns numbers into `u64`s in the same order.

use ahash::AHashMap;
use anyhow::{Result, anyhow, bail, ensure};

use super::KeyType;
use super::number::{
    decimal, integer, is_bare_hex, is_grouped, looks_decimal, looks_numeric, significant_digits,
};
use super::rows::Delimiter;

/// One way in which the file writes a key. They come in the order of their first lines.
pub struct Spelling {
    pub text: String,
    pub line: usize,
    pub count: usize,
}

const SIGN_BIT: u64 = 1 << 63;

/// The type of the keys, and unless that is text, the value of each spelling.
pub fn interpret(
    spellings: &[Spelling],
    given: Option<KeyType>,
    delimiter: Delimiter,
    notes: &mut Vec<String>,
) -> Result<(KeyType, Option<Vec<u64>>)> {
    let point = decimal_point(spellings, delimiter);
    let key_type = given.map_or_else(|| infer(spellings, point), Ok)?;
    let values = match key_type {
        KeyType::Integer => integers(spellings, 10)?,
        KeyType::Hex => integers(spellings, 16)?,
        KeyType::Decimal => decimals(spellings, point)?,
        KeyType::Text => {
            notes.extend(why_text(spellings).filter(|_| given.is_none()));
            return Ok((key_type, None));
        }
    };
    if key_type == KeyType::Decimal && point == ',' {
        notes.push("A comma in a key is taken as a decimal point.".into());
    }
    Ok((key_type, Some(values)))
}

/// A note for keys that were taken as text, though their owner may think of them as numbers.
fn why_text(spellings: &[Spelling]) -> Option<String> {
    if let Some(Spelling { text, line, .. }) = spellings.iter().find(|s| looks_decimal(&s.text)) {
        return Some(format!("Most keys are not numbers, so {text:?} on line {line} is text too."));
    }
    let has_unit = |spelling: &Spelling| {
        looks_decimal(spelling.text.trim_matches(|letter: char| !letter.is_ascii_digit()))
    };
    let first = &spellings[0].text;
    spellings.iter().all(has_unit).then(|| {
        format!("Keys such as {first:?} hold more than a number, so they are ordered as text, not by value.")
    })
}

/// A comma, if some key such as "1,25" shows that it does not set thousands apart.
fn decimal_point(spellings: &[Spelling], delimiter: Delimiter) -> char {
    let commas = || spellings.iter().filter(|spelling| spelling.text.contains(','));
    let proof =
        commas().any(|Spelling { text, .. }| decimal(text, ',').is_some() && !is_grouped(text));
    // In a file of one column, a rare "1,25" is more likely two keys on one line.
    let common = delimiter != Delimiter::None || 10 * commas().count() >= spellings.len();
    if proof && common && !spellings.iter().any(|spelling| spelling.text.contains('.')) {
        ','
    } else {
        '.'
    }
}

/// The type of most lookups. The others then fail to parse, with their line.
fn infer(spellings: &[Spelling], point: char) -> Result<KeyType> {
    let lookups_that = |test: &dyn Fn(&str) -> bool| -> usize {
        spellings
            .iter()
            .filter(|spelling| test(&spelling.text))
            .map(|spelling| spelling.count)
            .sum()
    };
    let all = lookups_that(&|_| true);
    if 2 * lookups_that(&looks_numeric) < all {
        return Ok(KeyType::Text);
    }
    if 10 * lookups_that(&|text| is_bare_hex(text) && !looks_decimal(text)) >= all {
        return Ok(KeyType::Hex);
    }
    let is_fraction = |text: &str| integer(text, 10).is_none() && decimal(text, point).is_some();
    let Some(Spelling { text, line, .. }) =
        spellings.iter().find(|spelling| is_fraction(&spelling.text))
    else {
        return Ok(KeyType::Integer);
    };
    ensure!(
        20 * lookups_that(&is_fraction) >= all,
        "line {line}: {text:?} is not an integer, as nearly all other keys are; mend it, or pass `--keys decimal`"
    );
    // Sorted as decimals, "999" would come after "1.000".
    let reads_as_thousands = |Spelling { text, .. }: &Spelling| {
        is_grouped(text) && !text.starts_with('0')
            || integer(text, 10).is_some_and(|value| value.abs() < 1000)
    };
    ensure!(
        !spellings.iter().all(reads_as_thousands) || lookups_that(&is_fraction) == all,
        "line {line}: {text:?} may be a decimal, or have its thousands set apart; pass `--keys decimal`, or remove the dots"
    );
    Ok(KeyType::Decimal)
}

fn unreadable(Spelling { text, line, .. }: &Spelling, wanted: &str) -> anyhow::Error {
    let shown: String = text.chars().take(60).collect();
    let cause = if is_grouped(text) { ", or has its thousands set apart" } else { "" };
    anyhow!(
        "line {line}: {shown:?} is not {wanted}{cause}; mend that line, or choose the type with \
         `--keys text`, `--keys hex` or `--keys decimal`"
    )
}

fn integers(spellings: &[Spelling], radix: u32) -> Result<Vec<u64>> {
    let wanted = if radix == 10 { "an integer" } else { "a hexadecimal integer" };
    let parse = |spelling: &Spelling| {
        integer(&spelling.text, radix).ok_or_else(|| unreadable(spelling, wanted))
    };
    let values = spellings.iter().map(parse).collect::<Result<Vec<i128>>>()?;
    let signed = values.iter().any(|&value| value < 0);
    let convert = |(value, Spelling { text, line, .. }): (i128, &Spelling)| {
        let (converted, kind) = match signed {
            true => (
                i64::try_from(value).map(|value| value.cast_unsigned() ^ SIGN_BIT),
                "i64, which negative keys need",
            ),
            false => (u64::try_from(value), "u64"),
        };
        converted.map_err(|_| anyhow!("line {line}: {text} does not fit in {kind}; pass `--keys text` to race the keys as text"))
    };
    values.into_iter().zip(spellings).map(convert).collect()
}

fn decimals(spellings: &[Spelling], point: char) -> Result<Vec<u64>> {
    let mut seen: AHashMap<u64, &Spelling> = AHashMap::new();
    let mut values = Vec::new();
    for spelling @ Spelling { text, line, .. } in spellings {
        let value = decimal(text, point).ok_or_else(|| unreadable(spelling, "a decimal number"))?;
        ensure!(value.is_finite(), "line {line}: {text} is too large for f64; pass `--keys text`");
        // This order of the bits is that of `f64::total_cmp`.
        let bits = if value < 0.0 { !value.to_bits() } else { value.to_bits() | SIGN_BIT };
        if let Some(other) = seen.insert(bits, spelling)
            && significant_digits(&other.text) != significant_digits(text)
        {
            bail!(
                "line {line}: f64 cannot tell {text} from {} on line {}; pass `--keys text` to keep them apart",
                other.text,
                other.line
            );
        }
        values.push(bits);
    }
    Ok(values)
}
