//! Follows a deck card by card, to tell program from data without loading it.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::DeckFile;
use super::fit::{Typed, fits};
use crate::card::{
    BlockCard, BlockKind, Card, ControlName, Field, Role, SetKind, Statement, parse,
};
use crate::diagnostic::Diagnostic;

/// TYPE, with the column on each side of it.
const AROUND_TYPE: RangeInclusive<usize> = Field::Comments.last_column()..=Field::Type.gap_after();

/// Who will read a card when the deck is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumer {
    Supervisor,
    Loader(SetKind),
    /// The running program, or the print line whose text it is.
    Program,
}

/// The part of a deck that a [`Walk`] is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeckPart {
    /// Either may follow, as at the start of a file or after a control card.
    Unknown,
    Program,
    Data,
}

/// What the cards so far tell about the next one.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    pub part: DeckPart,
    pub kind: SetKind,
    is_text_next: bool,
}

impl Default for Walk {
    fn default() -> Walk {
        Walk {
            part: DeckPart::Unknown,
            kind: SetKind::Routines,
            is_text_next: false,
        }
    }
}

impl Walk {
    /// Whether the next card may be 80 columns of free text.
    pub fn takes_text(&self) -> bool {
        self.is_text_next || self.part != DeckPart::Program
    }

    /// Whether the next card is the text of a print line.
    pub fn is_text_next(&self) -> bool {
        self.is_text_next
    }

    /// Whether this card, coming next, is the text of a print line. That text may begin with `$`,
    /// unless it is a remark or has the name of a control card.
    fn is_text(&self, card: &Card) -> bool {
        self.is_text_next
            && ControlName::of(card.text()).is_none()
            && !card.text().starts_with("$*")
    }

    /// Takes the next card, and tells who will read it.
    pub fn pass(&mut self, card: &Card) -> Consumer {
        if card.is_control() && !self.is_text(card) {
            self.pass_control(card);
            return Consumer::Supervisor;
        }
        if std::mem::take(&mut self.is_text_next) {
            return Consumer::Program;
        }
        let consumer = Consumer::Loader(self.kind);
        if !self.is_in_program(card) {
            // Alone, a 1 between blanks in column 41 is too little to say that a program has begun.
            let is_comment = self.part == DeckPart::Unknown && card.columns(AROUND_TYPE) == " 1 ";
            return if is_comment {
                consumer
            } else {
                Consumer::Program
            };
        }
        self.part = DeckPart::Program;
        // Only a card with a type can change what follows it.
        if card.field(Field::Type) == " " {
            return consumer;
        }
        match parse(card, self.kind) {
            Ok(Statement::Start(_)) => self.part = DeckPart::Data,
            Ok(Statement::Header(header)) => self.kind = header.kind,
            Ok(Statement::First { .. }) => self.kind = SetKind::Routines,
            Ok(Statement::Block(BlockCard {
                kind: BlockKind::PrintLine { has_text },
                ..
            })) => self.is_text_next = has_text,
            _ => {}
        }
        consumer
    }

    fn pass_control(&mut self, card: &Card) {
        use ControlName::{Alter, Data, EndOfFile, Execute, Ibsys, Include, Job};
        match ControlName::of(card.text()) {
            Some(Data) => self.part = DeckPart::Data,
            Some(Job | Execute | Ibsys | EndOfFile) => *self = Walk::default(),
            Some(Include | Alter) if self.part == DeckPart::Program => {
                self.part = DeckPart::Unknown
            }
            _ => {}
        }
    }

    fn is_in_program(&self, card: &Card) -> bool {
        match self.part {
            DeckPart::Program => true,
            DeckPart::Unknown => Typed::new(card.text())
                .fields(0)
                .is_some_and(|fields| fields.points >= 2),
            // A program may go back to loading, which starts with a header or a first card.
            DeckPart::Data => {
                matches!(card.first_of(Field::Type), '5'..='9') && fits(card.text(), 0)
            }
        }
    }
}

impl DeckFile {
    /// Each card with its consumer.
    pub fn walk(&self) -> impl Iterator<Item = (&Card, Consumer)> {
        let mut walk = Walk::default();
        let mut consumers: Vec<Consumer> = Vec::with_capacity(self.cards.len());
        let mut first_undecided: usize = 0;
        for card in &self.cards {
            let was_unknown = walk.part == DeckPart::Unknown;
            let consumer = walk.pass(card);
            // What leads up to a program, such as a title, is read by the loader too.
            if was_unknown && walk.part != DeckPart::Unknown && consumer != Consumer::Supervisor {
                consumers[first_undecided..].fill(consumer);
            }
            consumers.push(consumer);
            if consumer == Consumer::Supervisor {
                first_undecided = consumers.len();
            }
        }
        self.cards.iter().zip(consumers)
    }

    /// The findings, and what no real card could hold, in the order of the file.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let errors = self.findings.iter().filter(|finding| finding.is_error());
        let faulty: HashSet<u32> = errors.map(Diagnostic::line).collect();
        let mut faults = self.findings.clone();
        for (card, consumer) in self.walk() {
            match consumer {
                _ if faulty.contains(&card.place.line) => {}
                Consumer::Supervisor => {}
                Consumer::Loader(_) => faults.extend(card.flaws(Role::Program)),
                Consumer::Program => faults.extend(card.flaws(Role::Data)),
            }
        }
        faults.sort_by_key(Diagnostic::line);
        faults
    }
}
