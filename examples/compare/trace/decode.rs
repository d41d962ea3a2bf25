//! From a stream of bytes to numbered lines of text.

use std::io::{Cursor, ErrorKind, Read};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use crate::limits::LINE_BYTES;

/// Bytes are decoded this many at a time.
pub const CHUNK: usize = 1 << 16;

/// The first bytes of files that people may offer, but that hold no plain text.
const OTHER_FORMATS: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it in with `zstdcat`"),
    (b"BZh91AY&SY", "compressed with bzip2; pipe it in with `bzcat`"),
    (b"\xfd7zXZ", "compressed with xz; pipe it in with `xzcat`"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes()).context("no encoding has this name")
}

#[derive(Clone)]
pub struct Line {
    /// From 1.
    pub number: usize,
    pub text: String,
}

/// The lines that are not blank. A fault in the bytes comes after the whole lines before it.
pub struct Lines<'a> {
    input: Box<dyn Read + 'a>,
    decoder: Decoder,
    /// Decoded text, of which `taken` bytes and `number` lines have been handed out.
    text: String,
    taken: usize,
    number: usize,
    /// Why no more text will come.
    end: Option<Result<()>>,
}

impl<'a> Lines<'a> {
    pub fn open(input: impl Read + 'a, given: Option<&'static Encoding>) -> Result<Self> {
        let (mut start, mut input) = peek(input)?;
        if start.starts_with(b"\x1f\x8b") {
            (start, input) = peek(MultiGzDecoder::new(input))?;
        }
        if let Some((_, format)) = OTHER_FORMATS.iter().find(|(magic, _)| start.starts_with(magic))
        {
            bail!("this is {format}");
        }
        let marked = Encoding::for_bom(&start).map(|(encoding, _)| encoding);
        let encoding = marked.or(given).or_else(|| unmarked_utf16(&start)).unwrap_or(UTF_8);
        ensure!(
            !is_binary(&encoding.decode(&start).0),
            "this is not a text file; write the keys out as text, one a line"
        );
        let decoder = encoding.new_decoder_with_bom_removal();
        Ok(Lines { input, decoder, text: String::new(), taken: 0, number: 0, end: None })
    }

    /// Decodes another chunk, and tells whether it was the last.
    fn fill(&mut self) -> Result<bool> {
        self.text.drain(..std::mem::take(&mut self.taken));
        let bytes = read_up_to(&mut self.input, CHUNK)?;
        let is_last = bytes.len() < CHUNK;
        let room = self.decoder.max_utf8_buffer_length_without_replacement(CHUNK);
        self.text.reserve(room.expect("a chunk is small"));
        let (outcome, _) =
            self.decoder.decode_to_string_without_replacement(&bytes, &mut self.text, is_last);
        ensure!(
            outcome == DecoderResult::InputEmpty,
            "this is not valid {}; name the encoding, as in `--encoding windows-1252`",
            self.decoder.encoding().name()
        );
        Ok(is_last)
    }

    /// The next line, blank or not.
    fn line(&mut self) -> Result<Option<&str>> {
        let (length, ending) = loop {
            let rest = &self.text[self.taken..];
            let found = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = found.unwrap_or(rest.len());
            ensure!(
                length <= LINE_BYTES,
                "the limit for a line is {LINE_BYTES} bytes; put each lookup on a line of its own"
            );
            // Two bytes more show which line end this is.
            if length + 2 < rest.len() || found.is_some() && self.end.is_some() {
                let ending =
                    ["\r\r\n", "\r\n"].iter().find(|end| rest[length..].starts_with(**end));
                break (length, ending.map_or(1, |end| end.len()));
            }
            match self.end.replace(Ok(())) {
                Some(Err(fault)) => return Err(fault),
                Some(Ok(())) if rest.is_empty() => return Ok(None),
                Some(Ok(())) => break (length, 0),
                None => self.end = self.fill().map(|is_last| is_last.then_some(())).transpose(),
            }
        };
        let line = &self.text[self.taken..][..length];
        self.taken += length + ending;
        ensure!(!line.contains('\0'), "there is a NUL character, so this is not a text file");
        // Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
        Ok(Some(line.trim_start_matches('\u{feff}').trim_end_matches('\x1a')))
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Result<Line>> {
        loop {
            self.number += 1;
            let number = self.number;
            match self.line().transpose()? {
                Ok(text) if text.trim().is_empty() => {}
                Ok(text) => return Some(Ok(Line { number, text: text.into() })),
                Err(fault) => return Some(Err(fault.context(format!("line {number}")))),
            }
        }
    }
}

/// The first bytes, and a stream that still has them.
fn peek<'a>(mut input: impl Read + 'a) -> Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let start = read_up_to(&mut input, 4096)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

fn read_up_to(input: impl Read, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(most);
    input.take(most as u64).read_to_end(&mut bytes).map_err(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::UnexpectedEof if error.raw_os_error().is_none() => {
            anyhow!("the gzip data is damaged or cut short: {error}")
        }
        _ => Error::from(error),
    })?;
    Ok(bytes)
}

/// Logs hold few control characters besides white space, separators and escapes for colour.
fn is_binary(start: &str) -> bool {
    let odd = start.matches(|letter| matches!(letter, '\0' | '\x02'..='\x08' | '\x0e'..='\x19'));
    odd.count() > 1 + start.len() / 64
}

/// UTF-16 gives itself away by the zero half of its digits and line ends.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| start.chunks_exact(2).filter(|unit| unit[half] == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 8 * even && odd * 16 > start.len() => Some(UTF_16LE),
        (even, odd) if even > 8 * odd && even * 16 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}
