//! The machine's equipment: the card hopper, the printer, the punch and ten tapes (manual 13.2).
//!
//! All of it is in memory. The supervisor fills the hopper and mounts the tapes before a job, and
//! takes away the printed lines as it runs.

mod binary;
mod hopper;
pub mod page;
mod printer;
mod tape;
mod tape_cards;
mod tape_file;

pub use binary::{decode_binary, encode_binary};
pub use hopper::Hopper;
pub use printer::{PrintedLine, Printer, Spacing, split_off_overrun};
pub use tape::{Bookmark, Tape};
pub use tape_file::{Record, is_tape_file};

use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::text::counted;

pub const TAPE_UNITS: u8 = 10;
const MOST_WARNINGS: usize = 100;

/// A unit code: 0 is the hopper, the printer or the punch, and 1 to 10 are tapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit(u8);

/// The representation modes that can be read and written (manual 13.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Standard,
    Binary,
}

/// All the equipment of one job, in memory, and the warnings for its user.
#[derive(Clone, Debug)]
pub struct Devices {
    pub hopper: Hopper,
    pub printer: Printer,
    /// Card images, without their trailing blanks.
    pub punched: Vec<String>,
    /// A unit with no file attached has a scratch tape.
    tapes: Vec<Tape>,
    warnings: Vec<Diagnostic>,
    warnings_dropped: u64,
    /// Cards read from the hopper and from tapes.
    pub cards_read: u64,
    limits: Limits,
}

impl Unit {
    pub const NORMAL: Unit = Unit(0);

    pub fn new(code: i64) -> Option<Unit> {
        let code = u8::try_from(code).ok()?;
        (code <= TAPE_UNITS).then_some(Unit(code))
    }

    /// A unit from a card, whose parser has checked it.
    pub fn from_card(code: u8) -> Unit {
        Unit(code.min(TAPE_UNITS))
    }

    pub fn code(self) -> u8 {
        self.0
    }
}

impl Mode {
    /// Refuses by name a mode whose card form the manual does not define.
    pub fn new(code: i64, unit: Unit) -> Result<Mode, Diagnostic> {
        let form = match code {
            0 => return Ok(Mode::Standard),
            2 if unit != Unit::NORMAL => return Ok(Mode::Binary),
            2 => {
                let message = "IPL binary (mode 2) is read and written on tape only";
                let error = Diagnostic::error("bad-mode", message);
                return Err(error.help("name a unit from 1 to 10, or use IPL standard"));
            }
            1 => "IPL compressed",
            3 => "machine code",
            4 => "restart mode, outside J166 and a header card,",
            _ => "machine language",
        };
        let message =
            format!("mode {code}, {form}, is a card form that the manual does not define");
        Err(Diagnostic::error("bad-mode", message).help("use IPL standard, one word a card"))
    }
}

impl Devices {
    pub fn new(hopper: Hopper, limits: Limits, is_listing: bool) -> Devices {
        Devices {
            hopper,
            printer: Printer::new(limits.lines, is_listing),
            punched: Vec::new(),
            tapes: (1..=TAPE_UNITS)
                .map(|unit| Tape::blank(format!("tape {unit}"), limits))
                .collect(),
            warnings: Vec::new(),
            warnings_dropped: 0,
            cards_read: 0,
            limits,
        }
    }

    pub fn tape(&mut self, unit: Unit) -> Option<&mut Tape> {
        self.tapes.get_mut(usize::from(unit.0).checked_sub(1)?)
    }

    /// The tape of a process that has no meaning on cards.
    pub fn needed_tape(&mut self, unit: Unit) -> Result<&mut Tape, Diagnostic> {
        self.tape(unit).ok_or_else(|| {
            Diagnostic::error("bad-unit", "unit 0 is not a tape").help("name a unit from 1 to 10")
        })
    }

    /// The next card, or `None` at the end of a file.
    pub fn read_card(&mut self, unit: Unit) -> Result<Option<Card>, Diagnostic> {
        let card = match self.tape(unit) {
            Some(tape) => tape.read_card()?,
            None => self.hopper.read(),
        };
        self.cards_read += u64::from(card.is_some());
        Ok(card)
    }

    /// Takes back the last read, so that the next one meets the same card or tape mark.
    pub fn unread(&mut self, unit: Unit, was_card: bool) {
        self.cards_read -= u64::from(was_card);
        match self.tape(unit) {
            Some(tape) => tape.unread(),
            None if was_card => self.hopper.unread(),
            None => {}
        }
    }

    pub fn write_card(&mut self, unit: Unit, text: &str) -> Result<(), Diagnostic> {
        if let Some(tape) = self.tape(unit) {
            return tape.write_text(&format!("{text:80}"));
        }
        if self.punched.len() as u64 >= self.limits.punched_cards {
            let limit = counted(self.punched.len(), "card");
            let message = format!("the job has punched its limit of {limit}");
            let error = Diagnostic::error("punch-limit", message);
            return Err(error.help("raise it with --max-punched"));
        }
        self.punched.push(text.trim_end().to_owned());
        Ok(())
    }

    /// Prints for the program. On tape the line starts with an ASA control character.
    pub fn print(&mut self, unit: Unit, spacing: Spacing, text: String) -> Result<(), Diagnostic> {
        match self.tape(unit) {
            Some(tape) => tape.write_text(&format!("{}{text:80}", spacing.asa_control())),
            None => self.printer.print(spacing, text),
        }
    }

    /// Keeps a finding that does not stop the job.
    pub fn warn(&mut self, warning: Diagnostic) {
        // Errors come only from an audit, which reports each place once.
        if self.warnings.len() < MOST_WARNINGS || warning.is_error() {
            self.warnings.push(warning);
        } else {
            self.warnings_dropped += 1;
        }
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        if let count @ 1.. = std::mem::take(&mut self.warnings_dropped) {
            let message = format!("{} not shown", counted(count, "more warning"));
            let warning = Diagnostic::warning("more-warnings", message)
                .help("`iplv check` lists all that are in the deck");
            self.warnings.push(warning);
        }
        std::mem::take(&mut self.warnings)
    }

    pub fn mount(&mut self, unit: Unit, tape: Tape) {
        if let Some(drive) = self.tape(unit) {
            *drive = tape;
        }
    }
}
