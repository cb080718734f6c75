//! Gives each word its cell and each symbol its address, in one pass (manual 18.9).
//!
//! The assembler holds the next free cell in hand, so a local symbol that is mentioned before its
//! card gets the cell after that one. This gives the addresses of Fig. 1.

use std::collections::BTreeMap;
use std::ops::Range;

use super::places::{Target, internal_cell, regional_cell, take_from_current_space, vacate};
use crate::card::{Card, Contents, Field, Symbol, WordCard};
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
    pub fn starts_structure(target: &Target, word: &WordCard) -> bool {
        match word.name {
            Some(Symbol::Regional(..)) => true,
            Some(Symbol::Internal(_)) => target.internals.is_some(),
            _ => false,
        }
    }

    /// Assembles one word, and gives its cell.
    pub fn assemble(
        &mut self,
        target: &mut Target,
        word: WordCard,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let cell = self.cell_for(target, word, card)?;
        let is_list_cell = self.waiting.is_some_and(|waiting| waiting.for_link);
        if let Some(waiting) = self.waiting.take() {
            waiting.fill(target.storage, cell);
        }
        if self.in_hand.is_none() {
            self.in_hand = self.take_ahead(target.storage);
        }
        let owner = self
            .structure
            .get_or_insert((word.name.unwrap_or(Symbol::Internal(cell.0)), cell))
            .0;
        target.storage.sources.add(
            cell,
            Source {
                card: card.clone(),
                owner,
                is_instruction: matches!(word.contents, Contents::Instruction { .. }),
            },
        );

        let (p, q, symb, link) = match word.contents {
            Contents::Term(term) => {
                let word = Word::from_term(term);
                target.storage.set_word(cell, word);
                if is_list_cell {
                    target.storage.bench.terms.note_in_list_cell(cell, word);
                }
                return Ok(cell);
            }
            Contents::Instruction { q: 5.., .. } => {
                let error = Diagnostic::error(
                    "bad-prefix",
                    "Q = 5, 6 and 7 are the system's own marks, for machine \
                    code and auxiliary routines",
                )
                .help(
                    "Q is 0 to 4 on a card; a type-6 or type-7 header puts routines \
                        on auxiliary storage",
                );
                return Err(card.mark(error, Field::Q.columns()));
            }
            Contents::Instruction { p, q, symb, link } => (p, Some(q), symb, link),
            Contents::Data { p, symb, link } => (p, None, symb, link),
        };
        let held = self.resolve(target, symb.unwrap_or(Symbol::ZERO), card, Field::Symb)?;
        let next = self.resolve(target, link.unwrap_or(Symbol::ZERO), card, Field::Link)?;
        let word = Word::new(p, q.unwrap_or(held.q()), held.address(), next.address());
        target.storage.set_word(cell, word);
        target.storage.bench.terms.note_standard(cell, word);
        self.waiting = Some(Waiting {
            cell,
            for_symb: symb.is_none(),
            for_link: link.is_none(),
            is_data: q.is_none(),
        });
        Ok(cell)
    }

    /// Ends the domain of the local symbols, and gives the name and head of the structure.
    pub fn end_structure(&mut self, target: &mut Target) -> Option<(Symbol, Address)> {
        self.waiting = None;
        for (number, local) in std::mem::take(&mut self.locals) {
            if let Some((card, field)) = local.undefined_at {
                let note = Diagnostic::new(
                    Severity::Note,
                    "undefined-local",
                    format!("9-{number} is never defined, and names an empty cell"),
                );
                target.devices.warn(card.mark(note, field.columns()));
            }
        }
        self.structure.take()
    }

    /// Returns the cell in hand.
    pub fn end_set(&mut self, storage: &mut Storage) {
        if let Some(InHand {
            cell,
            space: Some(space),
        }) = self.in_hand.take()
        {
            storage.cells().give_to(space, cell);
        }
    }

    fn cell_for(
        &mut self,
        target: &mut Target,
        word: WordCard,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        match word.name {
            None => self.next_cell(target, card),
            Some(Symbol::Local(number)) => self.define_local(target, number, card),
            Some(name) => self.define_name(target, name, word.contents, card),
        }
    }

    /// The name of an auxiliary routine gets a control word, and its first word goes elsewhere.
    fn define_name(
        &mut self,
        target: &mut Target,
        name: Symbol,
        contents: Contents,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let cell = self.resolve(target, name, card, Field::Name)?.address();
        vacate(target, name, cell, card)?;
        self.in_hand.take_if(|in_hand| in_hand.cell == cell);
        let (Some(buffer), Contents::Instruction { .. }) = (&self.buffer, contents) else {
            return Ok(cell);
        };
        let q = buffer.speed.q();
        let load = Address(target.storage.auxiliary.loads.len() as u32);
        let first = self.next_cell(target, card)?;
        target.storage.set_word(cell, Word::new(0, q, first, load));
        let source = Source {
            card: card.clone(),
            owner: name,
            is_instruction: true,
        };
        target.storage.sources.add(cell, source);
        Ok(first)
    }

    fn define_local(
        &mut self,
        target: &mut Target,
        number: u32,
        card: &Card,
    ) -> Result<Address, Diagnostic> {
        let Some(local) = self.locals.get_mut(&number) else {
            let cell = self.next_cell(target, card)?;
            self.locals.insert(
                number,
                Local {
                    cell,
                    undefined_at: None,
                },
            );
            return Ok(cell);
        };
        if local.undefined_at.take().is_none() {
            let warning = Diagnostic::warning(
                "local-twice",
                format!("9-{number} is defined again, in place of its first card"),
            )
            .help("give one of the two another number");
            target
                .devices
                .warn(card.mark(warning, Field::Name.columns()));
        }
        Ok(local.cell)
    }

    fn resolve(
        &mut self,
        target: &mut Target,
        symbol: Symbol,
        card: &Card,
        field: Field,
    ) -> Result<Symb, Diagnostic> {
        if matches!(symbol, Symbol::Internal(_))
            && card
                .field(field)
                .bytes()
                .any(|byte| byte.is_ascii_uppercase())
        {
            let warning = Diagnostic::warning(
                "shifted-symbol",
                format!("the letter is ignored, and this is the internal symbol {symbol}"),
            )
            .help(format!(
                "a region character belongs in column {}",
                field.first_column()
            ));
            target.devices.warn(card.mark(warning, field.columns()));
        }
        match symbol {
            Symbol::Regional(..) => {
                regional_cell(target.storage, target.devices, symbol, card, field)
                    .map(Symb::regional)
            }
            Symbol::Local(number) => {
                if let Some(local) = self.locals.get(&number) {
                    return Ok(Symb::local(local.cell));
                }
                let cell = self.take(target, card)?;
                self.locals.insert(
                    number,
                    Local {
                        cell,
                        undefined_at: Some((card.clone(), field)),
                    },
                );
                Ok(Symb::local(cell))
            }
            Symbol::Internal(number) => {
                internal_cell(target, number, card, field).map(Symb::internal)
            }
        }
    }

    fn next_cell(&mut self, target: &mut Target, card: &Card) -> Result<Address, Diagnostic> {
        match self.in_hand.take() {
            Some(in_hand) => Ok(in_hand.cell),
            None => self.take(target, card),
        }
    }

    /// A set too large for the buffer overflows into main storage.
    fn take(&mut self, target: &mut Target, card: &Card) -> Result<Address, Diagnostic> {
        match self.take_from_buffer(target.storage) {
            Some(cell) => Ok(cell),
            None => take_from_current_space(target, card),
        }
    }

    fn take_from_buffer(&mut self, storage: &mut Storage) -> Option<Address> {
        let cell = Address(self.buffer.as_mut()?.free.next()?);
        storage.set_word(cell, Word::EMPTY);
        Some(cell)
    }

    /// No card may need this cell, so it is no fault if there is none.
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
            word = word.with_symb(if self.is_data {
                Symb::local(next)
            } else {
                Symb::new(word.q(), next)
            });
        }
        storage.set_word(self.cell, word);
        storage.bench.terms.note_standard(self.cell, word);
    }
}
