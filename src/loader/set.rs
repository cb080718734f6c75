//! One set of routines or data, under the options of its header card (manual 18.5, 18.7).

use super::assembler::{Assembler, Buffer};
use super::places::{Context, regional_cell};
use super::structure::{binary_cards, write_end_of_set};
use super::{Loader, listing};
use crate::card::{
    COLUMNS, Card, Destination, Field, Header, Internals, SetKind, Statement, WordCard,
};
use crate::device::{Mode, Unit, encode_binary};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, BufferLoad, Speed, Symb, map};

/// The state of loading between one header card and the next.
pub struct Set {
    pub header: Header,
    assembler: Assembler,
    /// These cards are not listed yet, since a blank SYMB or LINK gets its address from the next
    /// word.
    unlisted: Vec<(Card, Option<Address>)>,
    output: Option<(Unit, Mode)>,
    /// The words of the present structure, for output in IPL binary.
    unwritten: Vec<WordCard>,
    /// What W34 held before the header named a block.
    earlier_space: Option<Symb>,
    /// This is the error for a mode that cannot be read or written. It counts only if the set has a
    /// card.
    pub(super) refusal: Option<Diagnostic>,
    /// Where the cards of the present structure start among the sources.
    pub(super) first_source: usize,
    /// Once a card has a symbol that may prove to be local, it and the cards after it wait here
    /// until their structure ends. See [`super::held`].
    pub(super) held: Vec<(Card, Option<WordCard>)>,
}

impl Set {
    /// Whether its words are neither loaded nor copied.
    pub fn is_skipped(&self) -> bool {
        self.header.destination == Destination::Nowhere && self.output.is_none()
    }

    fn speed(&self) -> Option<Speed> {
        match self.header.destination {
            Destination::FastAuxiliary => Some(Speed::Fast),
            Destination::SlowAuxiliary => Some(Speed::Slow),
            Destination::Main | Destination::Nowhere => None,
        }
    }
}

impl Loader<'_> {
    /// Starts a set. One on an alternate unit, or in binary, is loaded whole and not given back.
    pub(super) fn open_set(
        &mut self,
        header: Header,
        card: &Card,
    ) -> Result<Option<Set>, Diagnostic> {
        let unit = self.input_unit(&header);
        let modes = Mode::new(i64::from(header.input_mode), unit)
            .map_err(|error| card.mark(error, Field::P.columns()))
            .and_then(|mode| match self.output(&header) {
                Ok(output) => Ok((mode, output)),
                Err(error) => Err(card.mark(error, Field::Link.columns())),
            });
        let is_inline = unit == self.controlling_unit
            && Mode::new(i64::from(header.input_mode), unit) != Ok(Mode::Binary);
        let ((mode, output), refusal) = match modes {
            Ok(modes) => (modes, None),
            Err(refusal) if is_inline => ((Mode::Standard, None), Some(refusal)),
            Err(refusal) => return Err(refusal),
        };
        let mut set = Set {
            header,
            assembler: Assembler::default(),
            unlisted: Vec::new(),
            output,
            refusal,
            first_source: self.storage.sources.all.len(),
            held: Vec::new(),
            unwritten: Vec::new(),
            earlier_space: self.enter_block(&header, card)?,
        };
        if header.internals == Internals::SymbolicAfterReset {
            self.internals.clear();
        }
        if let (Some(speed), SetKind::Routines) = (set.speed(), header.kind) {
            if self.storage.auxiliary.loads.len() >= map::HIGH_STORAGE.index() {
                let message = "there are too many sets of auxiliary routines";
                let error = card.error(Field::Type, "auxiliary-limit", message);
                return Err(error.help("put more routines in each"));
            }
            let (origin, size) = self.storage.auxiliary.buffer;
            let free = origin.0..origin.0 + size;
            set.assembler.buffer = Some(Buffer { speed, free });
        }
        let cards_before = self.devices.cards_read;
        match mode {
            Mode::Standard if unit == self.controlling_unit => return Ok(Some(set)),
            Mode::Standard => self.load_from_alternate(&mut set, unit)?,
            Mode::Binary => self.load_binary(&mut set, unit)?,
        }
        if self.devices.cards_read == cards_before {
            let message = format!("tape {} has no set to load", unit.code());
            let help = "attach it with $ATTACH and $AS, or rewind it; a start card has a regional \
                symbol here";
            return Err(card.error(Field::Symb, "empty-tape", message).help(help));
        }
        self.close_set(set).map(|()| None)
    }

    fn output(&mut self, header: &Header) -> Result<Option<(Unit, Mode)>, Diagnostic> {
        let code = match header.output_mode {
            0 => return Ok(None),
            Header::STANDARD_OUTPUT => 0,
            code => code,
        };
        let usual = self.storage.cells().setting(map::WRITE_UNIT).ok();
        let named = header.output_unit.map(Unit::from_card);
        let Some(unit) = named.or(usual.and_then(Unit::new)) else {
            let error = Diagnostic::error("bad-unit", "W19 names no unit");
            return Err(error.help("give the output unit in columns 57-59"));
        };
        Ok(Some((unit, Mode::new(i64::from(code), unit)?)))
    }

    fn enter_block(&mut self, header: &Header, card: &Card) -> Result<Option<Symb>, Diagnostic> {
        let Some(name) = header.block else {
            return Ok(None);
        };
        let control_word = regional_cell(self.storage, self.devices, name, card, Field::Name)?;
        let (origin, _) = self.storage.block(control_word).ok_or_else(|| {
            let message = format!("{name} is not a block control word");
            card.error(Field::Name, "bad-block", message)
                .help("leave NAME blank, or name a block of a type-3 card")
        })?;
        let earlier = self.storage.word(map::CURRENT_SPACE).symb();
        self.storage
            .set_symb(map::CURRENT_SPACE, Symb::internal(origin));
        Ok(Some(earlier))
    }

    /// A blank record, a header after the first word, or the end of the file ends the set.
    fn load_from_alternate(&mut self, set: &mut Set, unit: Unit) -> Result<(), Diagnostic> {
        let mut has_words = false;
        while let Some(card) = self.devices.read_card(unit)? {
            match self.statement(&card, Some(set))? {
                Statement::Blank => break,
                Statement::Header(_) | Statement::Start(_) if has_words => break,
                Statement::Word(word) => {
                    has_words = true;
                    self.accept_word(set, word, card)?;
                }
                _ => self.list_comment(set, card),
            }
        }
        Ok(())
    }

    fn load_binary(&mut self, set: &mut Set, unit: Unit) -> Result<(), Diagnostic> {
        while let Some(cards) =
            binary_cards(self.devices, unit, set.header.kind)?.filter(|cards| !cards.is_empty())
        {
            for (word, card) in cards {
                self.load_word(set, word, card)?;
            }
        }
        Ok(())
    }

    fn context(&mut self, header: &Header) -> Context<'_> {
        let internals = (header.internals != Internals::Absolute).then_some(&mut *self.internals);
        Context {
            storage: self.storage,
            devices: self.devices,
            internals,
            has_run: !self.is_initial,
        }
    }

    pub(super) fn load_word(
        &mut self,
        set: &mut Set,
        word: WordCard,
        card: Card,
    ) -> Result<(), Diagnostic> {
        if Assembler::starts_structure(&self.context(&set.header), &word) {
            self.end_structure(set)?;
            set.first_source = self.storage.sources.all.len();
        }
        match set.output {
            Some((unit, Mode::Standard)) => {
                self.devices.write_card(unit, card.columns(1..=COLUMNS))?
            }
            Some((_, Mode::Binary)) => set.unwritten.push(word),
            None => {}
        }
        let mut cell: Option<Address> = None;
        if set.header.destination != Destination::Nowhere {
            let context = &mut self.context(&set.header);
            match set.assembler.assemble(context, word, &card) {
                Ok(assembled) => cell = Some(assembled),
                Err(fatal) if fatal.code == "no-space" => return Err(fatal),
                Err(error) => self.error(error)?,
            }
        }
        self.list_waiting_cards(set);
        self.list_in_turn(set, card, cell);
        Ok(())
    }

    pub(super) fn list_comment(&mut self, set: &mut Set, card: Card) {
        if set.held.is_empty() {
            self.list_in_turn(set, card, None);
        } else {
            set.held.push((card, None));
        }
    }

    fn list_in_turn(&mut self, set: &mut Set, card: Card, cell: Option<Address>) {
        let is_always_listed = !matches!(card.first_of(Field::Type), ' ' | '0' | '1');
        if self.devices.printer.is_listing && (set.header.is_listed || is_always_listed) {
            set.unlisted.push((card, cell));
        }
    }

    fn list_waiting_cards(&mut self, set: &mut Set) {
        for (card, cell) in set.unlisted.drain(..) {
            let cells = cell.map(|cell| {
                let source = self.storage.sources.of(cell);
                let is_data = source.is_some_and(|source| !source.is_instruction);
                let word = self.storage.word(cell);
                listing::word(cell, word, word.as_term().filter(|_| is_data))
            });
            self.list(&card, &cells.unwrap_or_default());
        }
    }

    fn end_structure(&mut self, set: &mut Set) -> Result<(), Diagnostic> {
        self.list_waiting_cards(set);
        if let Some((unit, _)) = set.output.filter(|_| !set.unwritten.is_empty()) {
            let words = std::mem::take(&mut set.unwritten);
            encode_binary(&words, self.devices.needed_tape(unit)?)?;
        }
        let ended = set.assembler.end_structure(&mut self.context(&set.header));
        if let (Some((name, head)), Some(speed), SetKind::Data) =
            (ended, set.speed(), set.header.kind)
            && self.storage.file(head, speed).is_err()
        {
            let message = format!("{name} cannot go to auxiliary storage");
            let help =
                "only a data list structure can: no ring, no merged lists, and no system cell";
            let error = Diagnostic::error("not-filed", message).help(help);
            let source = self.storage.sources.of(head);
            let place = source.map(|source| source.card.place.clone());
            self.error(place.into_iter().fold(error, Diagnostic::at))?;
        }
        Ok(())
    }

    pub(super) fn close_set(&mut self, mut set: Set) -> Result<(), Diagnostic> {
        self.load_held(&mut set)?;
        self.end_structure(&mut set)?;
        set.assembler.end_set(self.storage);
        if let Some(space) = set.earlier_space {
            self.storage.set_symb(map::CURRENT_SPACE, space);
        }
        if let Some(buffer) = &set.assembler.buffer {
            let filled = (self.storage.auxiliary.buffer.0.0..buffer.free.start).map(Address);
            let load: BufferLoad = filled
                .map(|cell| (self.storage.word(cell), self.storage.sources.number(cell)))
                .collect();
            self.storage.auxiliary.loads.push(load);
            // J165 may have been called from a routine that this set has just overwritten.
            self.storage.bring_in_current();
        }
        match set.output {
            Some((unit, mode)) if unit != Unit::NORMAL => {
                write_end_of_set(self.devices, unit, mode)
            }
            _ => Ok(()),
        }
    }
}
