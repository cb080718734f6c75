//! Reads the binary card files of the SIMH simulators.

use super::fold::END_OF_FILE;
use super::{DeckBuilder, encoding};
use crate::bcd::{Bcd, Holes, Keypunch};
use crate::card::COLUMNS;
use crate::diagnostic::Diagnostic;
use crate::text::counted;

/// This bit is set in the first byte of a CBN or BCD record.
pub const RECORD_START: u8 = 0x80;
/// A CBN or BCD record of this one byte ends a file.
pub const FILE_MARK: u8 = 0x8f;
/// Columns 1-4 of the period's end-of-file card: 7-8 twice, then 12-1-4-7 twice.
pub const END_OF_FILE_HOLES: [Holes; 4] =
    [Holes(0o0006), Holes(0o0006), Holes(0o4444), Holes(0o4444)];

/// BIN and CBN have two bytes for each column.
const CARD_BYTES: usize = 2 * COLUMNS;
/// A card on tape is filled out to 14 words.
const TAPE_CARD: usize = 84;
/// This many bytes are enough to tell the format by.
const SAMPLE: usize = 25 * CARD_BYTES;

/// The three kinds of binary card file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A little-endian word a column, with the holes in its top twelve bits.
    Bin,
    /// Six rows a byte, with odd parity.
    Cbn,
    /// A tape code a column, with even parity.
    Bcd,
}

/// One column: its character, or what was there instead.
type Column = Result<Bcd, String>;

impl Format {
    /// A few damaged bytes do not hide the format, so that they can be named.
    pub fn of(bytes: &[u8]) -> Option<Format> {
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        // Blank columns are zeros in both BIN and BCD, so a sparse deck may pass for either.
        let has_card_records = || records(sample).all(|record| record.len() <= TAPE_CARD);
        let fit = |format: Format| {
            let damage = format
                .damage(sample)
                .filter(|damage| damage * 20 <= sample.len())?;
            Some((damage, format == Format::Bcd && !has_card_records(), format))
        };
        let fits = [Format::Bcd, Format::Cbn, Format::Bin]
            .into_iter()
            .filter_map(fit);
        fits.min_by_key(|&(damage, is_blocked, _)| (damage, is_blocked))
            .map(|fit| fit.2)
    }

    /// The bytes that break the rules of this format, or `None` if it cannot be this one at all.
    fn damage(self, sample: &[u8]) -> Option<usize> {
        let starts_record =
            sample.first()? & RECORD_START != 0 && encoding_rs::Encoding::for_bom(sample).is_none();
        let count =
            |is_wrong: fn(u8) -> bool| sample.iter().filter(|&&byte| is_wrong(byte)).count();
        match self {
            Format::Bcd => {
                let is_enough = sample.len() > 8 || sample.ends_with(&[FILE_MARK]);
                (starts_record && is_enough).then(|| count(has_odd_parity))
            }
            Format::Cbn => {
                let first_card = || records(sample).map(<[u8]>::len).find(|&length| length > 1);
                (starts_record && first_card() == Some(CARD_BYTES))
                    .then(|| count(|byte| !has_odd_parity(byte) && byte != FILE_MARK))
            }
            Format::Bin => {
                let has_blanks = sample.contains(&0) && encoding::unmarked_utf_16(sample).is_none();
                let damaged = sample.iter().step_by(2).filter(|&&low| low & 0x0f != 0);
                (has_blanks && sample.len() >= COLUMNS).then(|| 2 * damaged.count())
            }
        }
    }
}

pub fn has_odd_parity(byte: u8) -> bool {
    (byte & !RECORD_START).count_ones() % 2 == 1
}

fn records(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|_, next| next & RECORD_START == 0)
}

pub(super) fn read(
    bytes: &[u8],
    format: Format,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    match format {
        Format::Bin => bytes
            .chunks(CARD_BYTES)
            .try_for_each(|card| read_holes(card, bin_holes, builder)),
        Format::Cbn => records(bytes).try_for_each(|record| match record {
            [FILE_MARK] => builder.push(END_OF_FILE, next_card(builder)),
            card => read_holes(card, cbn_holes, builder),
        }),
        Format::Bcd => records(bytes).try_for_each(|record| match record {
            [FILE_MARK] => builder.push(END_OF_FILE, next_card(builder)),
            block => read_block(block, builder),
        }),
    }
}

fn next_card(builder: &DeckBuilder) -> u32 {
    builder.deck.cards.len() as u32 + 1
}

fn bin_holes(bytes: [u8; 2]) -> Option<Holes> {
    let word = u16::from_le_bytes(bytes);
    (word & 0x0f == 0).then_some(Holes(word >> 4))
}

fn cbn_holes([upper, lower]: [u8; 2]) -> Option<Holes> {
    let holes = Holes(u16::from(upper & 0o77) << 6 | u16::from(lower & 0o77));
    (has_odd_parity(upper) && has_odd_parity(lower)).then_some(holes)
}

fn read_holes(
    card: &[u8],
    holes: fn([u8; 2]) -> Option<Holes>,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    if card.len() != CARD_BYTES {
        let (number, length) = (next_card(builder), counted(card.len(), "byte"));
        let message = format!("card {number} has {length}, not {CARD_BYTES}");
        return Err(Diagnostic::error("damaged", message)
            .help("the file was cut short or copied as text; copy it again as binary"));
    }
    let columns = card.as_chunks().0;
    if holes(columns[0]) == Some(END_OF_FILE_HOLES[0]) {
        return builder.push(END_OF_FILE, next_card(builder));
    }
    let column = |&[first, second]: &[u8; 2]| match holes([first, second]) {
        Some(holes) => character(holes),
        None => Err(format!("the bytes {first:02x} {second:02x} are damaged")),
    };
    push_columns(columns.iter().map(column), builder)
}

/// The codes of both the 026 and the 029 keypunch are read, since they never give one pattern of
/// holes to two different characters.
fn character(holes: Holes) -> Column {
    if holes == Holes::default() {
        return Ok(Bcd::BLANK);
    }
    let found = Bcd::from_holes(holes, Keypunch::Ibm026)
        .or_else(|| Bcd::from_holes(holes, Keypunch::Ibm029));
    found.ok_or_else(|| {
        let punched = (0..Holes::ROWS.len()).filter(|&row| holes.is_punched(row));
        let rows: Vec<String> = punched.map(|row| Holes::ROWS[row].to_string()).collect();
        format!("the holes {} are no BCD character", rows.join("-"))
    })
}

/// A BCD record holds one card, or several when it was blocked for tape.
fn read_block(block: &[u8], builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
    let length = [TAPE_CARD, COLUMNS]
        .into_iter()
        .find(|&length| block.len().is_multiple_of(length))
        .unwrap_or(block.len());
    let column = |&frame: &u8| match frame & 0o77 {
        _ if has_odd_parity(frame) => Err(format!("the byte {frame:02x} has the wrong parity")),
        0 => Ok(Bcd::BLANK),
        code => Bcd::from_tape(code)
            .ok_or_else(|| format!("the tape code {code:02o} is no BCD character")),
    };
    block
        .chunks(length)
        .try_for_each(|card| push_columns(card.iter().map(column), builder))
}

fn push_columns(
    columns: impl Iterator<Item = Column>,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    let number = next_card(builder);
    let mut first_fault: Option<(usize, String)> = None;
    let mut text = String::with_capacity(COLUMNS);
    for (at, column) in (1..).zip(columns) {
        match column {
            Ok(bcd) => text.push(bcd.to_char()),
            Err(cause) => {
                first_fault.get_or_insert((at, cause));
                text.push('?');
            }
        }
    }
    if let Some((column, cause)) = first_fault {
        let fault = Diagnostic::error("bad-punch", cause)
            .columns(column, 1)
            .showing(&text)
            .help("`iplv punch` shows the card as text, with ? for each such column");
        builder.report(fault, number);
    }
    builder.push(&text, number)
}
