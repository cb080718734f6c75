//! A reel of tape on its drive.

use std::sync::Arc;

use super::tape_cards::{self, Code};
use super::tape_file::{self, Record};
use crate::bcd::Bcd;
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;

/// Where a tape stands.
#[derive(Clone, Debug, Default)]
pub struct Bookmark {
    /// The number of records before the head.
    records: usize,
    /// The cards of the blocked record that the head has just passed, and how many have been read.
    block: Option<(Arc<[String]>, usize)>,
}

/// The records of a tape, and the place of the head among them.
#[derive(Clone, Debug)]
pub struct Tape {
    /// Messages call it this: the name of its file, or else of its unit.
    pub name: Arc<str>,
    records: Vec<Record>,
    code: Code,
    head: Bookmark,
    /// Where the last read began.
    read_from: Bookmark,
    bytes: u64,
    limit_mebibytes: u64,
    pub is_written: bool,
    /// Whether a program has tried to read it while nothing was on it.
    pub is_read_blank: bool,
    /// What was amiss with its file, which could still be read.
    pub warning: Option<Diagnostic>,
}

impl Tape {
    pub fn blank(name: impl Into<Arc<str>>, limits: Limits) -> Tape {
        Tape {
            name: name.into(),
            records: Vec::new(),
            code: Code::Tape,
            head: Bookmark::default(),
            read_from: Bookmark::default(),
            bytes: 0,
            limit_mebibytes: limits.tape_mebibytes,
            is_written: false,
            is_read_blank: false,
            warning: None,
        }
    }

    pub fn from_file(name: &str, file: &[u8], limits: Limits) -> Result<Tape, Diagnostic> {
        let mut tape = Tape::blank(name, limits);
        let contents = tape_file::read(file).map_err(|damage| tape.damaged(&damage))?;
        if !contents.is_closed {
            let message = format!("{name} ends with no tape mark, so it may have been cut short");
            let warning = Diagnostic::warning("unclosed-tape", message)
                .help("check that its last record is there; all that it holds is read");
            tape.warning = Some(warning);
        }
        if contents.is_p7b {
            tape.code = Code::of(&contents.records);
        }
        tape.bytes = contents.records.iter().map(Record::size).sum();
        tape.records = contents.records;
        Ok(tape)
    }

    pub fn to_file(&self) -> Vec<u8> {
        tape_file::write(&self.records)
    }

    pub fn damaged(&self, what: &str) -> Diagnostic {
        Diagnostic::error("bad-tape", format!("{} is damaged: {what}", self.name))
            .help("attach a whole copy, or run again the job that wrote it")
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The number of records before the head.
    pub fn position(&self) -> usize {
        self.head.records
    }

    /// Moves the head, no further than the end of what is written.
    pub fn seek(&mut self, records: usize) {
        self.go_to(Bookmark {
            records,
            block: None,
        });
    }

    pub fn bookmark(&self) -> Bookmark {
        self.head.clone()
    }

    pub fn go_to(&mut self, bookmark: Bookmark) {
        self.head = bookmark;
        self.head.records = self.head.records.min(self.records.len());
    }

    /// The next record, or `None` for a tape mark, which is passed, and at the end of the tape.
    pub fn read(&mut self) -> Option<Arc<[u8]>> {
        self.read_from = self.bookmark();
        self.head.block = None;
        self.is_read_blank |= self.records.is_empty();
        let record = self.records.get(self.head.records)?;
        self.head.records += 1;
        match record {
            Record::Mark => None,
            Record::Data(data) => Some(data.clone()),
        }
    }

    pub fn unread(&mut self) {
        self.head = self.read_from.clone();
    }

    /// The record just read, as a line of a file.
    pub fn place(&self) -> Place {
        Place::new(self.name.clone(), self.position() as u32)
    }

    /// The next card. A blocked record holds several, which are given one at a time.
    pub fn read_card(&mut self) -> Result<Option<Card>, Diagnostic> {
        if let Some((cards, next)) = self.head.block.clone()
            && let Some(text) = cards.get(next)
        {
            self.read_from = self.bookmark();
            self.head.block = Some((cards.clone(), next + 1));
            return Ok(Some(Card::new(text, self.place())));
        }
        let Some(frames) = self.read() else {
            return Ok(None);
        };
        let cards = tape_cards::read(&frames, self.code).map_err(|cause| {
            let (record, name) = (self.position(), &self.name);
            let message = format!("record {record} of {name} is not a BCD card: {cause}");
            Diagnostic::error("bad-tape", message)
                .help("it is binary or damaged: check the unit, the mode and the position")
        })?;
        let card = Card::new(&cards[0], self.place());
        self.head.block = (cards.len() > 1).then(|| (cards.into(), 1));
        Ok(Some(card))
    }

    /// As on a real drive, all that lay beyond the head is lost.
    pub fn write(&mut self, record: Record) -> Result<(), Diagnostic> {
        let lost = self.records[self.position()..].iter().map(Record::size);
        let bytes = self.bytes - lost.sum::<u64>() + record.size();
        if bytes > self.limit_mebibytes.saturating_mul(1 << 20) {
            let (name, limit) = (&self.name, self.limit_mebibytes);
            let message = format!("{name} has reached its limit of {limit} MiB");
            return Err(Diagnostic::error("tape-limit", message).help("raise it with --max-tape"));
        }
        if std::mem::replace(&mut self.code, Code::Tape) == Code::Core {
            self.records = tape_cards::in_tape_code(&self.records);
        }
        self.records.truncate(self.position());
        self.records.push(record);
        self.seek(self.records.len());
        (self.bytes, self.is_written) = (bytes, true);
        Ok(())
    }

    pub fn write_text(&mut self, text: &str) -> Result<(), Diagnostic> {
        let frame = |character: char| Bcd::or_blank(character).to_tape();
        self.write(Record::Data(text.chars().map(frame).collect()))
    }
}
