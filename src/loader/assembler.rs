//! Gives each word its cell and each symbol its address, in one pass (manual 18.9).
//!
//! The assembler holds the next free cell in hand, so a local symbol that is mentioned before its
//! card gets the cell after that one. This is so that addresses match those of the
//! manual's sample listing (its Fig. 1).

use std::collections::BTreeMap;
use std::ops::Range;

use super::places::{Context, internal_cell, regional_cell, take_from_current_space, vacate};
use crate::card::{Card, Contents, Field, Symbol, WordCard, q};
use crate::diagnostic::{Diagnostic, Severity};
use crate::storage::{Address, Source, Speed, Storage, Symb, Word, map};

/// The part of the auxiliary routines buffer that a set has not filled yet.
pub struct Buffer {
    pub speed: Speed,
    pub free: Range<u32>,
}

/// A word whose blank SYMB or LINK waits for the next card.
#[derive(Clone, Copy)]
struct Waiting {
    cell: Address,
    for_symb: bool,
    for_link: bool,
    is_data: bool,
}

/// A local symbol of the present structure.
struct Local {
    cell: Address,
    /// The card that first mentioned it, until one defines it.
    undefined_at: Option<(Card, Field)>,
}

/// The cell for the next card that names none.
#[derive(Clone, Copy)]
struct InHand {
    cell: Address,
    /// The available space list that it came from, or `None` for the buffer.
    space: Option<Address>,
}

/// What must be remembered from one word of a set to the next.
#[derive(Default)]
pub struct Assembler {
    pub buffer: Option<Buffer>,
    in_hand: Option<InHand>,
    waiting: Option<Waiting>,
    locals: BTreeMap<u32, Local>,
    /// The name and head of the present routine or list structure.
    structure: Option<(Symbol, Address)>,
}

impl Assembler {
    pub fn starts_structure(context: &Context, word: &WordCard) -> bool {
        match word.name {
            Some(Symbol::Regional(..)) => true,
            Some(Symbol::Internal(_)) => context.internals.is_some(),
            _ => false,
        }
    }

    /// Assembles one word, and gives its cell.
    pub fn assemble(
        &mut self,
        context: &mut Context,
        word: WordCard,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let cell = match word.name {
            None => self.next_cell(context, card)?,
            Some(Symbol::Local(number)) => self.define_local(context, number, card)?,
            Some(name) => self.define_name(context, name, word.contents, card)?,
        };
        let is_list_cell = self.waiting.is_some_and(|waiting| waiting.for_link);
        if let Some(waiting) = self.waiting.take() {
            waiting.fill(context.storage, cell);
        }
        if self.in_hand.is_none() {
            self.in_hand = self.take_ahead(context.storage);
        }
        let name = word.name.unwrap_or(Symbol::Internal(cell.0));
        let source = Source {
            card: card.clone(),
            owner: self.structure.get_or_insert((name, cell)).0,
            is_instruction: matches!(word.contents, Contents::Instruction { .. }),
        };
        context.storage.sources.add(cell, source);

        let (p, q, symb, link) = match word.contents {
            Contents::Term(term) => {
                let word = Word::from_term(term);
                match is_list_cell {
                    true => context.storage.set_term_in_list(cell, word),
                    false => context.storage.set_word(cell, word),
                }
                return Ok(cell);
            }
            Contents::Instruction { q, .. } if q >= q::PRIMITIVE => {
                let message = "Q = 5, 6 and 7 are the system's own marks, for machine code and \
                    auxiliary routines";
                let help = "Q is 0 to 4 on a card; a type-6 or type-7 header puts routines on \
                    auxiliary storage";
                return Err(card.error(Field::Q, "bad-prefix", message).help(help));
            }
            Contents::Instruction { p, q, symb, link } => (p, Some(q), symb, link),
            Contents::Data { p, symb, link } => (p, None, symb, link),
        };
        let held = self.resolve(context, symb.unwrap_or(Symbol::ZERO), card, Field::Symb)?;
        let next = self.resolve(context, link.unwrap_or(Symbol::ZERO), card, Field::Link)?;
        let word = Word::new(p, q.unwrap_or(held.q()), held.address(), next.address());
        context.storage.set_standard_word(cell, word);
        self.waiting = Some(Waiting {
            cell,
            for_symb: symb.is_none(),
            for_link: link.is_none(),
            is_data: q.is_none(),
        });
        Ok(cell)
    }

    /// Ends the domain of the local symbols, and gives the name and head of the structure.
    pub fn end_structure(&mut self, context: &mut Context) -> Option<(Symbol, Address)> {
        self.waiting = None;
        for (number, local) in std::mem::take(&mut self.locals) {
            if let Some((card, field)) = local.undefined_at {
                let message = format!("9-{number} is never defined, and names an empty cell");
                let note = Diagnostic::new(Severity::Note, "undefined-local", message);
                context.devices.warn(card.mark(note, field.columns()));
            }
        }
        self.structure.take()
    }

    /// Returns the cell in hand.
    pub fn end_set(&mut self, storage: &mut Storage) {
        if let Some(in_hand) = self.in_hand.take()
            && let Some(space) = in_hand.space
        {
            storage.cells().give_to(space, in_hand.cell);
        }
    }

    /// The name of an auxiliary routine gets a control word, and its first word goes elsewhere.
    fn define_name(
        &mut self,
        context: &mut Context,
        name: Symbol,
        contents: Contents,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let cell = self.resolve(context, name, card, Field::Name)?.address();
        vacate(context, name, cell, card)?;
        self.in_hand.take_if(|in_hand| in_hand.cell == cell);
        let (Some(buffer), Contents::Instruction { .. }) = (&self.buffer, contents) else {
            return Ok(cell);
        };
        let q = buffer.speed.q();
        let load = Address(context.storage.auxiliary.loads.len() as u32);
        let first = self.next_cell(context, card)?;
        context.storage.set_word(cell, Word::new(0, q, first, load));
        let source = Source {
            card: card.clone(),
            owner: name,
            is_instruction: true,
        };
        context.storage.sources.add(cell, source);
        Ok(first)
    }

    fn define_local(
        &mut self,
        context: &mut Context,
        number: u32,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let Some(local) = self.locals.get_mut(&number) else {
            let cell = self.next_cell(context, card)?;
            let undefined_at = None;
            self.locals.insert(number, Local { cell, undefined_at });
            return Ok(cell);
        };
        if local.undefined_at.take().is_none() {
            let message = format!("9-{number} is defined again, in place of its first card");
            let warning = card.warning(Field::Name, "local-twice", message);
            context
                .devices
                .warn(warning.help("give one of the two another number"));
        }
        Ok(local.cell)
    }

    fn resolve(
        &mut self,
        context: &mut Context,
        symbol: Symbol,
        card: &Card,
        field: Field,
    ) -> Result<Symb, Diagnostic> {
        match symbol {
            Symbol::Regional(..) => {
                regional_cell(context.storage, context.devices, symbol, card, field)
                    .map(Symb::regional)
            }
            Symbol::Local(number) => {
                if let Some(local) = self.locals.get(&number) {
                    return Ok(Symb::local(local.cell));
                }
                let cell = self.take(context, card)?;
                let undefined_at = Some((card.clone(), field));
                self.locals.insert(number, Local { cell, undefined_at });
                Ok(Symb::local(cell))
            }
            Symbol::Internal(number) => {
                if card.field(field).bytes().any(|it| it.is_ascii_uppercase()) {
                    let message =
                        format!("the letter is ignored, and this is the internal symbol {symbol}");
                    let help = format!(
                        "a region character belongs in column {}",
                        field.first_column()
                    );
                    let warning = card.warning(field, "shifted-symbol", message);
                    context.devices.warn(warning.help(help));
                }
                internal_cell(context, number, card, field).map(Symb::internal)
            }
        }
    }

    fn next_cell(&mut self, context: &mut Context, card: &Card) -> Result<Address, Diagnostic> {
        match self.in_hand.take() {
            Some(in_hand) => Ok(in_hand.cell),
            None => self.take(context, card),
        }
    }

    /// A set too large for the buffer overflows into main storage.
    fn take(&mut self, context: &mut Context, card: &Card) -> Result<Address, Diagnostic> {
        match self.take_from_buffer(context.storage) {
            Some(cell) => Ok(cell),
            None => take_from_current_space(context, card),
        }
    }

    fn take_from_buffer(&mut self, storage: &mut Storage) -> Option<Address> {
        let cell = Address(self.buffer.as_mut()?.free.next()?);
        storage.set_word(cell, Word::EMPTY);
        Some(cell)
    }

    /// Takes the cell for the next card. No card may need it, so it is no fault if there is none.
    fn take_ahead(&mut self, storage: &mut Storage) -> Option<InHand> {
        if let Some(cell) = self.take_from_buffer(storage) {
            return Some(InHand { cell, space: None });
        }
        let space = storage.word(map::CURRENT_SPACE).address();
        let cell = storage.cells().take_from(space)?;
        Some(InHand {
            cell,
            space: Some(space),
        })
    }
}

impl Waiting {
    fn fill(self, storage: &mut Storage, next: Address) {
        let mut word = storage.word(self.cell);
        if self.for_link {
            word.set_link(next);
        }
        if self.for_symb {
            let kind = if self.is_data { q::LOCAL } else { word.q() };
            word.set_symb(Symb::new(kind, next));
        }
        storage.set_standard_word(self.cell, word);
    }
}
