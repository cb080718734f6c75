//! Decodes the bytes of a file, and takes off the marks that close it.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::Diagnostic;

/// The bytes at the start of a file that are enough to tell its kind.
const SAMPLE: usize = 4096;
const CONTROL_Z: u8 = 0x1a;
const EBCDIC_BLANK: u8 = 0x40;

/// Code page 037 from 0x40 on. encoding_rs has no EBCDIC.
const EBCDIC: &str = " \u{a0}âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"\
    Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×\
    {ABCDEFGHI\u{ad}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9f}";

/// Files that people take for text, by their first bytes, and how to get the text out.
const FOREIGN: [(&[u8], &str, &str); 8] = [
    (
        b"%PDF-",
        "a PDF",
        "copy its text out with the layout kept, as `pdftotext -layout` does",
    ),
    (b"{\\rtf", "rich text", "save it as plain text"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or locked Office file",
        "save it as xlsx, CSV or plain text",
    ),
    (
        b"PK\x03\x04",
        "a zip archive",
        "unpack it, or save it as plain text",
    ),
    (b"\x1f\x8b\x08", "compressed with gzip", "unpack it first"),
    (b"\x89PNG", "a picture", "type its text, or run OCR on it"),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32", "save it as UTF-8"),
];

/// The encoding of a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Ebcdic,
    Standard(&'static encoding_rs::Encoding),
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Encoding, &'static str> {
        if matches!(&*name.to_ascii_lowercase(), "ebcdic" | "cp037" | "ibm037") {
            return Ok(Encoding::Ebcdic);
        }
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Encoding::Standard)
            .ok_or("try utf-8, utf-16le, utf-16be, windows-1252, macintosh or ebcdic")
    }
}

/// The text of a file. A byte-order mark outranks `chosen`, which outranks the look of the bytes.
pub fn decode(bytes: &[u8], chosen: Option<Encoding>) -> Result<Cow<'_, str>, Diagnostic> {
    if let Some((_, kind, help)) = FOREIGN.iter().find(|foreign| bytes.starts_with(foreign.0)) {
        return Err(Diagnostic::error("not-text", format!("the file is {kind}")).help(*help));
    }
    let (encoding, body): (Encoding, &[u8]) = match encoding_rs::Encoding::for_bom(bytes) {
        Some((marked, length)) => (Encoding::Standard(marked), &bytes[length..]),
        None => (chosen.map_or_else(|| guess(bytes), Ok)?, bytes),
    };
    let mut text = match encoding {
        Encoding::Ebcdic => Cow::Owned(from_ebcdic(body)),
        Encoding::Standard(standard) => {
            let units = whole_units(body, standard);
            standard.decode_without_bom_handling(units).0
        }
    };
    let length = without_closing_marks(&text).len();
    if length < text.len() {
        text.to_mut().truncate(length);
    }
    if chosen.is_none() && is_binary(&text) {
        return Err(
            Diagnostic::error("not-text", "the file is not text in any known encoding")
                .help("for a deck, name its form with --from or its encoding with --encoding"),
        );
    }
    Ok(text)
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE)]
}

fn guess(bytes: &[u8]) -> Result<Encoding, Diagnostic> {
    if let Some(wide) = unmarked_utf_16(bytes) {
        return Ok(Encoding::Standard(wide));
    }
    if is_ebcdic(sample(bytes)) && std::str::from_utf8(bytes).is_err() {
        return Ok(Encoding::Ebcdic);
    }
    let valid = encoding_rs::Encoding::utf8_valid_up_to(bytes);
    if valid == bytes.len() {
        return Ok(Encoding::Standard(UTF_8));
    }
    // Other pairs of Windows-1252 bytes, such as a slashed O and a no-break space, pass for UTF-8.
    let is_telling = |c: char| matches!(c, '\u{a0}'..='\u{ff}' | '\u{2000}'..='\u{23ff}');
    let has_utf_8 = bytes
        .utf8_chunks()
        .any(|chunk| chunk.valid().contains(is_telling));
    if !has_utf_8 || is_binary(&String::from_utf8_lossy(sample(bytes))) {
        return Ok(Encoding::Standard(WINDOWS_1252));
    }
    let line: usize = 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count();
    let message = format!(
        "the encoding is mixed: part is UTF-8, but byte {:#04x} on line {line} is not",
        bytes[valid]
    );
    Err(Diagnostic::error("ambiguous", message)
        .help("retype that character; for a deck, --encoding utf-8 or windows-1252 settles it"))
}

/// Latin text in UTF-16 has a zero in every second byte, and never in both bytes of a unit.
pub fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = sample(bytes);
    if !sample.contains(&0) {
        return None;
    }
    let units = sample.as_chunks().0;
    let is_mostly_ascii = |high: usize| {
        let is_ascii =
            |unit: &&[u8; 2]| unit[high] == 0 && matches!(unit[1 - high], 9..=13 | 32..=126 | 0xa0);
        units.iter().filter(is_ascii).count() * 2 > units.len()
    };
    if units.contains(&[0, 0]) {
        None
    } else if is_mostly_ascii(1) {
        Some(UTF_16LE)
    } else {
        is_mostly_ascii(0).then_some(UTF_16BE)
    }
}

/// DOS closes a file with a one-byte Ctrl-Z, even a file of two-byte units.
fn whole_units<'a>(bytes: &'a [u8], encoding: &'static encoding_rs::Encoding) -> &'a [u8] {
    let has_odd_byte = (encoding == UTF_16LE || encoding == UTF_16BE) && bytes.len() % 2 == 1;
    match bytes {
        [units @ .., CONTROL_Z] if has_odd_byte => units,
        _ => bytes,
    }
}

fn is_ebcdic(sample: &[u8]) -> bool {
    let is_usual = |byte: &&u8| {
        matches!(byte, 0x40 | 0x4b..=0x50 | 0x5b..=0x61 | 0x6b | 0x6c | 0x7b..=0x7e | 0x05 | 0x15 | 0x25
            | 0x81..=0x89 | 0x91..=0x99 | 0xa2..=0xa9 | 0xc1..=0xc9 | 0xd1..=0xd9 | 0xe2..=0xe9 | 0xf0..=0xf9)
    };
    sample.contains(&EBCDIC_BLANK) && sample.iter().filter(is_usual).count() * 10 > sample.len() * 9
}

fn from_ebcdic(bytes: &[u8]) -> String {
    let table: Vec<char> = EBCDIC.chars().collect();
    let character = |&byte: &u8| match byte {
        0x05 => '\t',
        0x0a | 0x15 | 0x25 => '\n',
        0 | 0x0c | 0x0d | CONTROL_Z => char::from(byte),
        0x3f => char::from(CONTROL_Z),
        EBCDIC_BLANK.. => table[usize::from(byte - EBCDIC_BLANK)],
        _ => char::REPLACEMENT_CHARACTER,
    };
    bytes.iter().map(character).collect()
}

/// Takes off a closing Ctrl-Z, and the NULs that fill a last block.
fn without_closing_marks(text: &str) -> &str {
    let marks = [char::from(CONTROL_Z), '\0'];
    let last_line = text.trim_end_matches(['\r', '\n']);
    if last_line.ends_with(marks) {
        last_line.trim_end_matches(marks)
    } else {
        text
    }
}

/// A stray control character is a fault of its card. Many of them mean that this is no text.
/// Backspaces do not count, since printouts underline with them.
fn is_binary(text: &str) -> bool {
    let sample = sample(text.as_bytes());
    let is_control = |byte: &&u8| matches!(byte, 0..=7 | 14..=31);
    let controls = sample.iter().filter(is_control).count();
    controls > 3 && controls * 20 > sample.len()
}
