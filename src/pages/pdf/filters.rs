//! Unpacks the streams of a PDF, each within a limit.

use std::borrow::Cow;

use hayro_syntax::object::{Dict, Name, Object, Stream};

use crate::pages::codec::{Codec, lossless};
use crate::pages::samples::Packing;
use crate::pages::{DecodeError, Result, Size};

/// The bytes that a file's tables of objects may unpack to, all together.
const MOST_STRUCTURE_BYTES: usize = 128 << 20;

/// Real streams have one filter or two.
const MOST_FILTERS: usize = 4;

/// A filter of plain bytes.
#[derive(Clone, Copy)]
enum Filter {
    Flate(Option<Predictor>),
    Lzw {
        predictor: Option<Predictor>,
        changes_early: bool,
    },
    RunLength,
    Ascii85,
    AsciiHex,
}

#[derive(Clone, Copy)]
enum Predictor {
    Differences(Packing),
    Png(Packing),
}

/// A stream that is still packed: the filters to undo first, and the codec that comes after them.
pub struct Packed<'a> {
    source: Source<'a>,
    filters: Vec<Filter>,
    pub codec: Codec,
}

/// The bytes of an object stay in the file. Those of an inline image have to be copied.
enum Source<'a> {
    Object(Stream<'a>),
    Copied(Vec<u8>),
}

/// Gets an entry by its name, or by the short name that inline images use.
pub fn entry<'a, T: TryFrom<Object<'a>>>(
    dict: &Dict<'a>,
    name: &str,
    short_name: &str,
) -> Option<T> {
    dict.get::<Object<'a>>(name)
        .or_else(|| dict.get(short_name))?
        .try_into()
        .ok()
}

/// The parameters of a stream's last filter, which is its codec if it has one.
pub fn codec_parameters<'a>(dict: &Dict<'a>) -> Dict<'a> {
    named_filters(dict)
        .pop()
        .map(|(_, parameters)| parameters)
        .unwrap_or_default()
}

/// The first `limit` bytes of a stream that is no image.
pub fn unpack(stream: &Stream<'_>, limit: usize) -> Result<Vec<u8>> {
    Ok(Packed::new(stream)?.unpack(limit)?.into_owned())
}

impl<'a> Packed<'a> {
    pub fn new(stream: &Stream<'a>) -> Result<Packed<'a>> {
        Packed::with_source(stream.dict(), Source::Object(stream.clone()))
    }

    pub fn copied(stream: &Stream<'_>) -> Result<Packed<'a>> {
        Packed::with_source(
            stream.dict(),
            Source::Copied(stream.raw_data().into_owned()),
        )
    }

    fn with_source(dict: &Dict<'_>, source: Source<'a>) -> Result<Packed<'a>> {
        let (mut filters, mut codec) = (Vec::new(), Codec::None);
        for (name, parameters) in named_filters(dict) {
            match &*name {
                b"FlateDecode" | b"Fl" => filters.push(Filter::Flate(predictor(&parameters)?)),
                b"LZWDecode" | b"LZW" => filters.push(Filter::Lzw {
                    predictor: predictor(&parameters)?,
                    changes_early: parameters.get::<usize>("EarlyChange") != Some(0),
                }),
                b"RunLengthDecode" | b"RL" => filters.push(Filter::RunLength),
                b"ASCII85Decode" | b"A85" => filters.push(Filter::Ascii85),
                b"ASCIIHexDecode" | b"AHx" => filters.push(Filter::AsciiHex),
                b"CCITTFaxDecode" | b"CCF" => codec = Codec::Ccitt,
                b"JBIG2Decode" => codec = Codec::Jbig2,
                b"DCTDecode" | b"DCT" => codec = Codec::Jpeg,
                b"JPXDecode" => codec = Codec::Jpx,
                // The library has already decrypted the stream.
                b"Crypt" => {}
                _ => {
                    return Err(DecodeError::damaged(
                        "one of its streams has an unknown filter",
                    ));
                }
            }
        }
        Ok(Packed {
            source,
            filters,
            codec,
        })
    }

    /// Undoes the filters of plain bytes. None of them gives more than `limit` bytes.
    pub fn unpack(&self, limit: usize) -> Result<Cow<'_, [u8]>> {
        let mut data = match &self.source {
            Source::Object(stream) => stream.raw_data(),
            Source::Copied(bytes) => Cow::Borrowed(bytes.as_slice()),
        };
        for filter in &self.filters {
            let (mut output, predictor) = match *filter {
                Filter::Flate(_) if data.is_empty() => (Vec::new(), None),
                Filter::Flate(predictor) => (lossless::inflate(&data, limit)?, predictor),
                Filter::Lzw {
                    predictor,
                    changes_early,
                } => (lossless::lzw(&data, limit, changes_early), predictor),
                Filter::RunLength => (lossless::run_length(&data, limit), None),
                Filter::Ascii85 => (ascii_85(&data, limit), None),
                Filter::AsciiHex => (ascii_hex(&data), None),
            };
            match predictor {
                Some(Predictor::Differences(packing)) => {
                    lossless::undo_differences(&mut output, packing)
                }
                Some(Predictor::Png(packing)) => lossless::undo_png_filters(&mut output, packing),
                None => {}
            }
            data = output.into();
        }
        Ok(data)
    }
}

fn named_filters<'a>(dict: &Dict<'a>) -> Vec<(Name<'a>, Dict<'a>)> {
    let list = |name, short_name| match entry(dict, name, short_name) {
        Some(Object::Array(array)) => array.iter::<Object<'a>>().take(MOST_FILTERS).collect(),
        single => Vec::from_iter(single),
    };
    let mut parameters = list("DecodeParms", "DP").into_iter();
    (list("Filter", "F")
        .into_iter()
        .filter_map(Object::into_name))
    .map(|name| {
        (
            name,
            parameters
                .next()
                .and_then(Object::into_dict)
                .unwrap_or_default(),
        )
    })
    .collect()
}

fn predictor(parameters: &Dict<'_>) -> Result<Option<Predictor>> {
    let number = |name, default| parameters.get::<usize>(name).unwrap_or(default);
    let row = || {
        Packing::new(
            Size::new(number("Columns", 1), 1)?,
            number("Colors", 1),
            number("BitsPerComponent", 8),
        )
    };
    Ok(match number("Predictor", 1) {
        2 => Some(Predictor::Differences(row()?)),
        10.. => Some(Predictor::Png(row()?)),
        _ => None,
    })
}

fn ascii_85(text: &[u8], limit: usize) -> Vec<u8> {
    let word = |digits: &[u8]| {
        let padded = digits.iter().chain(&[84; 5]).take(5);
        padded
            .fold(0_u32, |word, &digit| {
                word.wrapping_mul(85).wrapping_add(digit.into())
            })
            .to_be_bytes()
    };
    let (mut output, mut digits) = (Vec::new(), Vec::new());
    for &character in text {
        match character {
            _ if character == b'~' || output.len() >= limit => break,
            b'z' => digits.resize(5, 0),
            b'!'..=b'u' => digits.push(character - b'!'),
            _ => {}
        }
        if digits.len() == 5 {
            output.extend(word(&digits));
            digits.clear();
        }
    }
    output.extend(&word(&digits)[..digits.len().saturating_sub(1)]);
    output
}

fn ascii_hex(text: &[u8]) -> Vec<u8> {
    let text = text.iter().take_while(|&&character| character != b'>');
    let mut digits = text.filter_map(|&character| char::from(character).to_digit(16));
    std::iter::from_fn(|| Some((digits.next()? << 4 | digits.next().unwrap_or(0)) as u8)).collect()
}

/// Refuses a file whose tables of objects unpack to too much.
///
/// The library unpacks these streams itself and without a limit as it opens the file, so they have
/// to be found first in the raw bytes.
pub fn check_structure(bytes: &[u8]) -> Result<()> {
    let has = |text: &[u8], word: &[u8]| text.windows(word.len()).any(|window| window == word);
    let mut left = MOST_STRUCTURE_BYTES;
    let mut object = 0;
    for at in 0..bytes.len() {
        let data = match &bytes[at..] {
            [b'o', b'b', b'j', ..] => {
                object = at;
                continue;
            }
            [b's', b't', b'r', b'e', b'a', b'm', data @ ..] => data.trim_ascii_start(),
            _ => continue,
        };
        let dict = &bytes[std::mem::replace(&mut object, at)..at];
        if !(has(dict, b"/ObjStm") || has(dict, b"/XRef") || has(dict, b"/First")) {
            continue;
        }
        let mut data = Cow::Borrowed(data);
        for _ in dict
            .windows(3)
            .filter(|window| window == b"/Fl")
            .take(MOST_FILTERS)
        {
            data = lossless::inflate(&data, left).unwrap_or_default().into();
            left -= data.len();
        }
        if left == 0 {
            let cause = format!(
                "its tables of objects unpack to more than {} MiB",
                MOST_STRUCTURE_BYTES >> 20
            );
            return Err(DecodeError::TooLarge(cause));
        }
    }
    Ok(())
}
