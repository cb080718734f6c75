//! A reel of tape, and the SIMH `.tap` file that holds one.
//!
//! A file is a row of records, each between two copies of its 32-bit little-endian length and
//! padded to an even size. Length 0 is a tape mark. We end a file with the end-of-medium mark.

use std::sync::Arc;

use crate::bcd::Bcd;
use crate::card::{COLUMNS, Card};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;

const END_OF_MEDIUM: u32 = 0xffff_ffff;
const GAP: u32 = 0xffff_fffe;
const LONGEST_RECORD: usize = 0xff_ffff;
/// The two lengths of a record.
const FRAMING: u64 = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// The end-of-file mark.
    Mark,
    /// Never empty, and at most 2^24 - 1 bytes.
    Data(Arc<[u8]>),
}

#[derive(Clone, Debug)]
pub struct Tape {
    /// For messages: its file, or its unit.
    pub name: Arc<str>,
    records: Vec<Record>,
    position: usize,
    /// Where the last read began.
    read_from: usize,
    bytes: u64,
    limit_mebibytes: u64,
    pub is_written: bool,
    /// Whether a program has tried to read it while nothing was on it.
    pub is_read_blank: bool,
}

impl Record {
    fn size(&self) -> u64 {
        match self {
            Record::Mark => FRAMING,
            Record::Data(data) => FRAMING + data.len().next_multiple_of(2) as u64,
        }
    }
}

impl Tape {
    pub fn blank(name: impl Into<Arc<str>>, limits: Limits) -> Tape {
        Tape {
            name: name.into(),
            records: Vec::new(),
            position: 0,
            read_from: 0,
            bytes: 0,
            limit_mebibytes: limits.tape_mebibytes,
            is_written: false,
            is_read_blank: false,
        }
    }

    pub fn from_file(name: &str, file: &[u8], limits: Limits) -> Result<Tape, Diagnostic> {
        let mut tape: Tape = Tape::blank(name, limits);
        let mut rest: &[u8] = file;
        loop {
            // A file cut between two records would otherwise pass for whole.
            if rest.is_empty() && matches!(tape.records.last(), None | Some(Record::Mark)) {
                break;
            }
            let offset: usize = file.len() - rest.len();
            let damage = |what: &str| tape.damaged(&format!("at byte {offset}, {what}"));
            let (length, after) = rest.split_first_chunk::<4>().ok_or_else(|| {
                damage("it is cut short, with no tape mark or end-of-medium mark")
            })?;
            rest = after;
            let record: Record = match u32::from_le_bytes(*length) {
                END_OF_MEDIUM => break,
                GAP => continue,
                0 => Record::Mark,
                size if size as usize > LONGEST_RECORD => {
                    return Err(damage(
                        "a record is flagged as bad, or this is no .tap file",
                    ));
                }
                size => {
                    let (data, after) = rest
                        .split_at_checked((size as usize).next_multiple_of(2))
                        .ok_or_else(|| damage("a record is cut short"))?;
                    rest = after
                        .strip_prefix(length)
                        .ok_or_else(|| damage("a record is cut short or its lengths differ"))?;
                    Record::Data(data[..size as usize].into())
                }
            };
            tape.bytes += record.size();
            tape.records.push(record);
        }
        Ok(tape)
    }

    pub fn to_file(&self) -> Vec<u8> {
        let mut file: Vec<u8> = Vec::with_capacity(self.bytes as usize + 4);
        for record in &self.records {
            let Record::Data(data) = record else {
                file.extend(0_u32.to_le_bytes());
                continue;
            };
            let length: [u8; 4] = (data.len() as u32).to_le_bytes();
            file.extend(length);
            file.extend_from_slice(data);
            file.resize(file.len().next_multiple_of(2), 0);
            file.extend(length);
        }
        file.extend(END_OF_MEDIUM.to_le_bytes());
        file
    }

    pub fn damaged(&self, what: &str) -> Diagnostic {
        Diagnostic::error("bad-tape", format!("{} is damaged: {what}", self.name))
            .mend("attach a whole copy, or run again the job that wrote it")
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The number of records before the head.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Moves the head, no further than the end of what is written.
    pub fn seek(&mut self, position: usize) {
        self.position = position.min(self.records.len());
    }

    /// The next record, or `None` for a tape mark, which is passed, and at the end of the tape.
    pub fn read(&mut self) -> Option<Arc<[u8]>> {
        self.read_from = self.position;
        self.is_read_blank |= self.records.is_empty();
        let record: &Record = self.records.get(self.position)?;
        self.position += 1;
        match record {
            Record::Mark => None,
            Record::Data(data) => Some(data.clone()),
        }
    }

    pub fn unread(&mut self) {
        self.position = self.read_from;
    }

    /// The record just read, as a line of a file.
    pub fn place(&self) -> Place {
        Place::new(self.name.clone(), self.position as u32)
    }

    pub fn read_card(&mut self) -> Result<Option<Card>, Diagnostic> {
        let Some(frames) = self.read() else {
            return Ok(None);
        };
        let character = |&frame: &u8| {
            let is_sound: bool = frame < 0x80 && frame.count_ones().is_multiple_of(2);
            Bcd::from_tape(frame).filter(|_| is_sound).map(Bcd::to_char)
        };
        // A print line is the longest BCD record.
        let text: Option<String> = frames.iter().take(2 * COLUMNS).map(character).collect();
        match text.filter(|_| frames.len() <= 2 * COLUMNS) {
            Some(text) => Ok(Some(Card::new(&text, self.place()))),
            None => Err(Diagnostic::error(
                "bad-tape",
                format!(
                    "record {} of {} is not a BCD card",
                    self.position, self.name
                ),
            )
            .mend("it is binary, blocked or damaged: check the unit, the mode and the position")),
        }
    }

    /// As on a real drive, all that lay beyond the head is lost.
    pub fn write(&mut self, record: Record) -> Result<(), Diagnostic> {
        let lost: u64 = self.records[self.position..].iter().map(Record::size).sum();
        let bytes: u64 = self.bytes - lost + record.size();
        if bytes > self.limit_mebibytes.saturating_mul(1 << 20) {
            let message: String = format!(
                "{} has reached its limit of {} MiB",
                self.name, self.limit_mebibytes
            );
            return Err(Diagnostic::error("tape-limit", message).mend("raise it with --max-tape"));
        }
        self.records.truncate(self.position);
        self.records.push(record);
        (self.position, self.bytes, self.is_written) = (self.position + 1, bytes, true);
        Ok(())
    }

    pub fn write_text(&mut self, text: &str) -> Result<(), Diagnostic> {
        let frame = |character: char| Bcd::from_char(character).unwrap_or(Bcd::BLANK).to_tape();
        self.write(Record::Data(text.chars().map(frame).collect()))
    }
}
