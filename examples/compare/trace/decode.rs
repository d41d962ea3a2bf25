//! From bytes to text whose lines end in `\n`.

use anyhow::{Context, Result, bail};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

/// The first bytes of files that people may offer, but that hold no plain text.
const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it in with `zstdcat`"),
    (b"\xfd7zXZ", "compressed with xz; pipe it in with `xzcat`"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes()).context("no encoding has this name")
}

pub fn text(mut bytes: Vec<u8>, given: Option<&'static Encoding>) -> Result<String> {
    if bytes.starts_with(b"\x1f\x8b") {
        bytes = super::read_all(MultiGzDecoder::new(&bytes[..]))
            .context("the gzip data is damaged or cut short")?;
    }
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        bail!("this is {format}");
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let encoding = marked.or(given).or_else(|| unmarked_utf16(&bytes)).unwrap_or(UTF_8);

    let mut decoder = encoding.new_decoder_with_bom_removal();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.context("the file is too large")?);
    let (outcome, _) = decoder.decode_to_string_without_replacement(&bytes, &mut text, true);
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }

    let line_of = |offset: usize| 1 + text[..offset].matches('\n').count();
    if let Some(offset) = text.find('\0') {
        bail!("line {}: there is a NUL character, so this is not a text file", line_of(offset));
    }
    if outcome != DecoderResult::InputEmpty {
        bail!(
            "line {}: this is not valid {}; name the encoding, as in `--encoding windows-1252`",
            line_of(text.len()),
            encoding.name()
        );
    }
    // DOS marks the end of a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

/// UTF-16 gives itself away by the zero half of its digits and line ends.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |half: usize| start.chunks_exact(2).filter(|unit| unit[half] == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 8 * even && odd * 16 > start.len() => Some(UTF_16LE),
        (even, odd) if even > 8 * odd && even * 16 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}
