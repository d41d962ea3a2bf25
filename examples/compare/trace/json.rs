//! Keys in the fields of JSON Lines.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::value::RawValue;

use super::PASS_OVER;
use super::decode::Line;
use super::rows::quote;
use super::tally::Tally;

/// The values keep their spelling, so that no number is rounded.
type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Whether most lines are objects. Other JSON is refused, as its lines are no keys.
pub fn is_json_lines(top: &[Line]) -> Result<bool> {
    let objects = top.iter().filter(|line| serde_json::from_str::<Object>(&line.text).is_ok());
    if 2 * objects.count() >= top.len() {
        return Ok(true);
    }
    let start = String::from_iter(top.iter().take(3).flat_map(|line| line.text.split_whitespace()));
    let opening = if top[0].text.trim() == "{" { "{\"" } else { "[{\"" };
    ensure!(
        !start.starts_with(opening),
        "this is JSON, but not one object a line; convert it, as with `jq -c '.[]'`, \
         or take the keys with `--pattern`"
    );
    Ok(false)
}

/// Counts the `fields` of each line. They need no name if the first line has only one.
pub fn read(
    lines: impl Iterator<Item = Result<Line>>,
    fields: &[String],
    tally: &mut Tally,
) -> Result<Vec<String>> {
    let mut fields = fields.to_vec();
    for line in lines.take(tally.wanted()) {
        let Line { number, text } = line?;
        let object: Object = serde_json::from_str(&text).map_err(|error| {
            let cause = error.to_string().replace(" at line 1 column ", " at byte ");
            anyhow!("line {number}: this is not a JSON object ({cause}); mend it, or {PASS_OVER}")
        })?;
        if fields.is_empty() {
            ensure!(
                object.len() == 1,
                "line {number}: the JSON has the fields {}; choose one with `--column NAME`",
                names(&object)
            );
            fields.extend(object.keys().cloned());
        }
        let key = |name: &String| key(&object, name).with_context(|| format!("line {number}"));
        tally.add(number, fields.iter().map(key))?;
    }
    Ok(Vec::new())
}

fn names(object: &Object) -> String {
    Vec::from_iter(object.keys().take(30).map(|name| quote(name))).join(", ")
}

fn key(object: &Object, name: &str) -> Result<String> {
    let value = field(object, name).with_context(|| {
        format!("there is no field {name:?}, only {}; name another, or {PASS_OVER}", names(object))
    })?;
    match value.as_bytes()[0] {
        b'"' => Ok(serde_json::from_str(value)?),
        b'{' => bail!("{name:?} is an object; name a field in it, as in `--column {name}.FIELD`"),
        b'[' | b'n' => bail!("{name:?} is {}, which is no key; {PASS_OVER}", quote(value)),
        _ => Ok(value.into()),
    }
}

/// The field of this name, or else the one that its dots lead to.
fn field<'a>(object: &Object<'a>, name: &str) -> Option<&'a str> {
    object.get(name).map(|value| value.get()).or_else(|| {
        let (outer, inner) = name.split_once('.')?;
        field(&serde_json::from_str(object.get(outer)?.get()).ok()?, inner)
    })
}
