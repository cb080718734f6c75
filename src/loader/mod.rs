//! The loader, which turns cards into cells in one pass (manual 18 and 19).
//!
//! A deck has three parts. Type-2 and type-3 cards come first, and [`layout`] reserves their regions
//! and blocks. Then each type-5 header opens a [`set`] of routines or data, whose words the
//! [`assembler`] puts in cells. A start card ends the deck, and names the first routine to run.
//!
//! [`structure`] reads and writes single list structures for a running program (14.0).

mod advice;
mod assembler;
mod held;
mod layout;
mod listing;
mod places;
mod reading;
mod set;
mod structure;
mod taken;

use std::collections::BTreeMap;

pub use listing::HEADING as LISTING_HEADING;
pub use reading::Warned;
pub use structure::{
    read_structure, skip_structure, structure_cards, write_end_of_set, write_structure,
};

use crate::card::{BlockKind, Card, Field, Header, Statement, Symbol, spanning};
use crate::device::{Devices, Unit};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Storage, Word, map};
use layout::Layout;
use set::Set;

/// Loading stops after this many errors, since the rest would mostly follow from them.
const MOST_ERRORS: usize = 50;

/// A set may use the numbers above 9 as labels, and not as addresses. The manual calls those
/// symbolic internal symbols. This gives the cell of each, and lasts from one loading to the next.
pub type InternalSymbols = BTreeMap<u32, Address>;

/// How loading ended.
#[derive(Clone, Debug)]
pub enum Loaded {
    Start(Address),
    /// A header in restart mode asks for the image on this unit.
    Restart(Unit, Card),
    NoStartCard,
}

/// One loading, from its first card to its start card.
pub struct Loader<'a> {
    storage: &'a mut Storage,
    devices: &'a mut Devices,
    internals: &'a mut InternalSymbols,
    warned: &'a mut Warned,
    /// The controlling unit is the hopper or tape that supplies the cards.
    controlling_unit: Unit,
    /// This is present until the first header of initial loading closes it.
    layout: Option<Layout>,
    is_initial: bool,
    /// Whether the listing has its column headings yet.
    has_heading: bool,
    errors: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    /// Makes a loader for J165, whose controlling unit is 1W18.
    pub fn in_process(
        storage: &'a mut Storage,
        devices: &'a mut Devices,
        internals: &'a mut InternalSymbols,
        warned: &'a mut Warned,
        controlling_unit: Unit,
    ) -> Loader<'a> {
        Loader {
            storage,
            devices,
            internals,
            warned,
            has_heading: false,
            controlling_unit,
            layout: None,
            is_initial: false,
            errors: Vec::new(),
        }
    }

    /// Makes a loader for fresh storage. `cells` overrides the deck's choice of available space.
    pub fn initial(
        storage: &'a mut Storage,
        devices: &'a mut Devices,
        internals: &'a mut InternalSymbols,
        warned: &'a mut Warned,
        cells: Option<u32>,
    ) -> Loader<'a> {
        storage.sources.reserve(devices.hopper.rest().len());
        let loader = Loader::in_process(storage, devices, internals, warned, Unit::NORMAL);
        Loader {
            layout: Some(Layout::new(cells)),
            is_initial: true,
            ..loader
        }
    }

    /// Loads up to a start card, and reports every bad card on the way.
    pub fn load(mut self) -> Result<Loaded, Vec<Diagnostic>> {
        match self.load_cards() {
            Ok(loaded) if self.errors.is_empty() => return Ok(loaded),
            Ok(_) => {}
            Err(fatal) => self.errors.push(fatal),
        }
        Err(self.errors)
    }

    fn load_cards(&mut self) -> Result<Loaded, Diagnostic> {
        let mut set: Option<Set> = None;
        while let Some(card) = self.next_card()? {
            let statement = self.statement(&card, set.as_ref())?;
            match (statement, &mut set) {
                (Statement::Word(word), Some(set)) => self.accept_word(set, word, card)?,
                (Statement::Word(_), None) => {
                    let rest = self.devices.hopper.rest();
                    return Err(advice::no_header(&card, self.storage, rest));
                }
                (Statement::Blank | Statement::Comment, Some(set)) => self.list_comment(set, card),
                (Statement::Blank | Statement::Comment, None) => self.list(&card, ""),
                _ => {
                    set.take().map_or(Ok(()), |set| self.close_set(set))?;
                    if let Some(loaded) = self.obey(statement, card, &mut set)? {
                        return Ok(loaded);
                    }
                }
            }
        }
        // The start card may be among cards that could not be read.
        let refusal = set.as_ref().and_then(|set| set.refusal.as_ref());
        if let Some(refusal) = refusal.filter(|_| self.is_initial) {
            return Err(refusal.clone());
        }
        set.map_or(Ok(()), |set| self.close_set(set))?;
        Ok(Loaded::NoStartCard)
    }

    fn next_card(&mut self) -> Result<Option<Card>, Diagnostic> {
        if self.controlling_unit == Unit::NORMAL {
            if self.is_initial && self.devices.hopper.is_at_data() {
                return Ok(None);
            }
            if self.devices.hopper.rest().is_empty() {
                self.devices.hopper.open_restart();
            }
        }
        self.devices.read_card(self.controlling_unit)
    }

    /// A bad card is reported, unless it is a word that is skipped, and then taken for a comment.
    fn statement(&mut self, card: &Card, set: Option<&Set>) -> Result<Statement, Diagnostic> {
        self.storage.renew_meter();
        let is_word = || matches!(card.first_of(Field::Type), ' ' | '0');
        let kind = set.map(|set| set.header.kind);
        let read = reading::statement(card, kind, self.devices, self.warned);
        if let Some(refusal) = set.and_then(|set| set.refusal.as_ref()) {
            // A card in another form may be punched only where a standard one has its comment.
            let text = card.columns(spanning(Field::Comments, Field::Remarks));
            let is_of_set = match read {
                Ok(Statement::Blank) => !text.trim().is_empty(),
                Ok(Statement::Word(_)) | Err(_) => true,
                Ok(_) => false,
            };
            if is_of_set {
                return Err(refusal.clone());
            }
        }
        match read {
            Ok(statement) => Ok(statement),
            Err(_) if set.is_some_and(Set::is_skipped) && is_word() => Ok(Statement::Comment),
            Err(error) => self.error(error).map(|()| Statement::Comment),
        }
    }

    fn error(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        self.errors.push(error);
        if self.errors.len() < MOST_ERRORS {
            return Ok(());
        }
        let message = format!("loading stopped after {MOST_ERRORS} errors");
        Err(Diagnostic::error("too-many-errors", message).help("`iplv check` lists them all"))
    }

    /// Acts on a card that is no part of a set.
    fn obey(
        &mut self,
        statement: Statement,
        card: Card,
        set: &mut Option<Set>,
    ) -> Result<Option<Loaded>, Diagnostic> {
        match statement {
            Statement::Header(header) if header.input_mode == Header::RESTART_MODE => {
                self.list(&card, "");
                return Ok(Some(Loaded::Restart(self.input_unit(&header), card)));
            }
            Statement::Header(header) => {
                self.close_layout()?;
                self.list(&card, "");
                *set = self.open_set(header, &card)?;
            }
            Statement::Start(routine) => {
                self.close_layout()?;
                self.list(&card, "");
                return self.start(routine, &card).map(Some);
            }
            Statement::First { controlling_unit } => {
                self.list(&card, "");
                if controlling_unit != 0 {
                    self.controlling_unit = Unit::from_card(controlling_unit);
                }
            }
            _ => self.reserve(statement, &card)?,
        }
        Ok(None)
    }

    /// Acts on a type-2 or type-3 card.
    fn reserve(&mut self, statement: Statement, card: &Card) -> Result<(), Diagnostic> {
        let text = match statement {
            Statement::Block(block) if block.kind == (BlockKind::PrintLine { has_text: true }) => {
                self.devices.read_card(self.controlling_unit)?
            }
            _ => None,
        };
        let Some(layout) = &mut self.layout else {
            let message = "regions and blocks cannot be defined after a header card";
            let help = "move this card up, before the first type-5 card (manual 18.9)";
            return Err(card.error(Field::Type, "card-order", message).help(help));
        };
        match layout.reserve(self.storage, self.devices, statement, card, text.as_ref()) {
            Ok(cells) => self.list(card, &cells.map(listing::block).unwrap_or_default()),
            Err(error) => self.error(error)?,
        }
        text.iter().for_each(|text| self.list(text, ""));
        Ok(())
    }

    fn close_layout(&mut self) -> Result<(), Diagnostic> {
        self.layout
            .take()
            .map_or(Ok(()), |layout| layout.close(self.storage, self.devices))
    }

    fn input_unit(&self, header: &Header) -> Unit {
        match header.input_unit {
            0 => self.controlling_unit,
            code => Unit::from_card(code),
        }
    }

    fn start(&mut self, routine: Symbol, card: &Card) -> Result<Loaded, Diagnostic> {
        let cell = places::regional_cell(self.storage, self.devices, routine, card, Field::Symb)?;
        if self.storage.word(cell) == Word::EMPTY && self.errors.is_empty() {
            let message = format!("the start card names {routine}, which is not defined");
            let error = card.error(Field::Symb, "undefined-routine", message);
            return Err(error.help("name a routine that a card of this deck has in its NAME field"));
        }
        if self.devices.printer.is_listing && self.errors.is_empty() {
            let (mut cells, printer) = (self.storage.cells(), &mut self.devices.printer);
            let mut count = |list| cells.end_of_space(list).map_or(0, |(_, count)| count);
            let available = count(map::H2) + count(map::RESERVE);
            printer.list(String::new);
            printer.list(|| format!("END OF LOADING.  PROGRAM STARTS AT {routine}"));
            printer.list(|| format!("NUMBER OF CELLS ON AVAILABLE SPACE={available}"));
        }
        Ok(Loaded::Start(cell))
    }

    fn list(&mut self, card: &Card, cells: &str) {
        if !std::mem::replace(&mut self.has_heading, true) {
            self.devices.printer.list(|| LISTING_HEADING.to_owned());
        }
        self.devices.printer.list(|| listing::line(card, cells));
    }
}

/// The error for a deck that ends, or reaches its data, before any start card.
pub fn no_start_card(devices: &Devices) -> Diagnostic {
    let error = Diagnostic::error("missing-start", "the deck has no start card").help(
        "end the program with a card that has 5 in column 41 and the first routine's \
            name in columns 51-55",
    );
    match devices.hopper.last_read() {
        Some(card) => error.at(card.place.clone()),
        None => error,
    }
}
