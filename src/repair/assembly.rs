//! The deck as the loader has understood it: its list structures, their cells and their symbols.
//!
//! It can assemble one structure again, with each card kept in the cell that it had. That is trusted
//! only where assembling the unchanged cards gives exactly the words that the loader made.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::survey::Survey;
use super::version::Version;
use crate::card::{
    BlockKind, Card, Contents, Region, SetKind, Statement, Symbol, WordCard, parse, q,
};
use crate::machine::table;
use crate::storage::{Address, Storage, Symb, Word};

/// These stand for an added card's cell and for a new empty one, until a trial takes real ones.
pub const ADDED: Address = Address((1 << 26) - 1);
pub const EMPTY: Address = Address((1 << 26) - 2);
/// The last internal symbol that is always its own address.
const LAST_ABSOLUTE: u32 = 9;
/// How much less likely a candidate is if it brings in a symbol that nothing else uses or defines.
pub const STRANGE_SYMBOL: f64 = 0.03;

/// The local symbols of a structure.
#[derive(Default)]
pub struct Locals {
    pub defined: BTreeSet<u32>,
    pub undefined: BTreeSet<u32>,
}

/// A word with its cell, and the index of its card unless that is an added one.
#[derive(Clone, Copy)]
pub struct Placed {
    pub card: Option<usize>,
    pub cell: Address,
    pub word: WordCard,
}

/// A routine, or a list structure of data.
pub struct Structure {
    pub cards: Range<usize>,
    pub words: Vec<Placed>,
    /// The cells of its undefined local symbols.
    empty_cells: BTreeMap<u32, Address>,
    pub is_patchable: bool,
}

pub struct Assembly {
    /// For each card, the kind of the set that it stands in, and what it says there.
    pub statements: Vec<(SetKind, Option<Statement>)>,
    structures: Vec<Structure>,
    internals: BTreeMap<u32, Address>,
    defined: BTreeSet<Symbol>,
    mentioned: BTreeSet<Symbol>,
}

impl Assembly {
    pub fn new(version: &Version, survey: &Survey) -> Assembly {
        let mut assembly = Assembly {
            statements: Vec::new(),
            structures: Vec::new(),
            internals: BTreeMap::new(),
            defined: BTreeSet::new(),
            mentioned: BTreeSet::new(),
        };
        let (mut kind, mut is_open) = (SetKind::Routines, false);
        for (index, (card, trace)) in version.cards().iter().zip(&survey.traces).enumerate() {
            let is_text = trace.is_text || assembly.is_line_text(index);
            let statement = parse(card, kind).ok().filter(|_| !is_text);
            match statement {
                Some(Statement::Word(word)) => {
                    assembly.add_word(index, word, trace.loaded, is_open);
                    is_open = true;
                }
                Some(Statement::Blank | Statement::Comment) => {}
                Some(Statement::Header(header)) => (kind, is_open) = (header.kind, false),
                // What follows a start card is data, until another header says otherwise.
                Some(Statement::Start(_)) => (kind, is_open) = (SetKind::Data, false),
                _ => is_open = false,
            }
            assembly.statements.push((kind, statement));
        }
        for index in 0..assembly.structures.len() {
            let structure = &assembly.structures[index];
            let words =
                assembly.assemble(structure, &structure.words, &survey.last.machine.storage);
            let loaded = survey.traces[structure.cards.clone()].iter();
            let loaded = loaded.filter_map(|trace| Some(trace.loaded?.1));
            assembly.structures[index].is_patchable = words.is_some_and(|it| loaded.eq(it));
        }
        assembly
    }

    /// Whether a card is the text of the print line that the card before it reserves.
    pub fn is_line_text(&self, index: usize) -> bool {
        let before = self.statements.get(index.wrapping_sub(1));
        matches!(before, Some((_, Some(Statement::Block(block))))
            if block.kind == BlockKind::PrintLine { has_text: true })
    }

    fn add_word(
        &mut self,
        card: usize,
        word: WordCard,
        at: Option<(Address, Word)>,
        is_open: bool,
    ) {
        if !is_open || starts_structure(&word) {
            self.structures.push(Structure {
                cards: card..card,
                words: Vec::new(),
                empty_cells: BTreeMap::new(),
                is_patchable: false,
            });
        }
        let Some(structure) = self.structures.last_mut() else {
            return;
        };
        let (cell, loaded) = at.unwrap_or((EMPTY, Word::EMPTY));
        structure.cards.end = card + 1;
        structure.words.push(Placed {
            card: Some(card),
            cell,
            word,
        });
        let [name, symb, link] = word.symbols().map(|(_, symbol)| symbol);
        self.defined.extend(name);
        self.mentioned.extend([symb, link].into_iter().flatten());
        for (symbol, cell) in [
            (name, cell),
            (symb, loaded.address()),
            (link, loaded.link()),
        ] {
            match symbol.filter(|_| at.is_some()) {
                Some(Symbol::Internal(number)) => self.internals.insert(number, cell),
                Some(Symbol::Local(number)) => structure.empty_cells.insert(number, cell),
                _ => None,
            };
        }
    }

    /// The structure that a card stands in or after.
    pub fn structure_at(&self, card: usize) -> Option<&Structure> {
        let after = self.structures.partition_point(|it| it.cards.start <= card);
        self.structures.get(after.checked_sub(1)?)
    }

    pub fn cards_of_structure(&self, card: usize) -> Range<usize> {
        (self.structure_at(card)).map_or(card..card, |structure| structure.cards.clone())
    }

    pub fn locals(&self, card: usize) -> Locals {
        (self.structure_at(card)).map_or_else(Locals::default, |it| locals_of(&it.words))
    }

    /// How likely it is that a card which says `old` should say `new`, by the deck's other symbols.
    pub fn plausibility(&self, old: Option<WordCard>, new: &WordCard) -> f64 {
        let old = old.map_or([None; 3], |old| old.symbols().map(|(_, symbol)| symbol));
        let [name, symb, link] = new.symbols().map(|(_, symbol)| symbol);
        let changed = |symbol: &Symbol| !old.contains(&Some(*symbol));
        let used = [symb, link].into_iter().flatten().filter(changed);
        let of_use = used.map(|symbol| match symbol {
            Symbol::Regional(Region::J, number) if table::process(number).is_some() => 1.0,
            _ if self.defined.contains(&symbol) || self.mentioned.contains(&symbol) => 1.0,
            Symbol::Regional(Region::J, _) => 0.0,
            Symbol::Regional(region, _) if region.is_system() => 0.5,
            Symbol::Local(_) => 1.0,
            _ => STRANGE_SYMBOL,
        });
        // A NAME that is in use is seldom the wrong one.
        let is_in_use = old[0].is_some_and(|name| self.mentioned.contains(&name));
        let strange_name = STRANGE_SYMBOL * if is_in_use { STRANGE_SYMBOL } else { 1.0 };
        let of_name = match name.filter(changed) {
            None | Some(Symbol::Local(_)) => 1.0,
            Some(name) if self.defined.contains(&name) => strange_name,
            Some(Symbol::Regional(region, _)) if region.is_system() => strange_name,
            // A symbol that is used and never defined may be just the one that is missing.
            Some(name) if self.mentioned.contains(&name) => 20.0,
            Some(_) => strange_name,
        };
        of_use.product::<f64>() * of_name
    }

    /// The words as the loader would make them, or `None` if it would refuse or warn.
    pub fn assemble(
        &self,
        of: &Structure,
        words: &[Placed],
        storage: &Storage,
    ) -> Option<Vec<Word>> {
        let mut locals = BTreeMap::new();
        for placed in words {
            if let Some(Symbol::Local(number)) = placed.word.name
                && locals.insert(number, placed.cell).is_some()
            {
                return None;
            }
        }
        let is_free = |cell: &&Address| words.iter().all(|placed| placed.cell != **cell);
        let resolve = |symbol: Symbol| match symbol {
            Symbol::Regional(region, number) => storage.find(region, number).map(Symb::regional),
            Symbol::Local(number) => {
                let undefined = || of.empty_cells.get(&number).filter(is_free);
                let cell = locals.get(&number).or_else(undefined);
                Some(Symb::local(*cell.unwrap_or(&EMPTY)))
            }
            Symbol::Internal(number @ ..=LAST_ABSOLUTE) => Some(Symb::internal(Address(number))),
            Symbol::Internal(number) => Some(Symb::internal(
                *self.internals.get(&number).unwrap_or(&EMPTY),
            )),
        };
        let assemble = |(index, placed): (usize, &Placed)| {
            let (p, q, symb, link) = match placed.word.contents {
                Contents::Term(term) => return Some(Word::from_term(term)),
                Contents::Instruction {
                    q: q::PRIMITIVE.., ..
                } => return None,
                Contents::Instruction { p, q, symb, link } => (p, Some(q), symb, link),
                Contents::Data { p, symb, link } => (p, None, symb, link),
            };
            let next = (words.get(index + 1)).map_or(Symb::ZERO, |next| Symb::local(next.cell));
            let (symb, link) = (
                symb.map_or(Some(next), resolve)?,
                link.map_or(Some(next), resolve)?,
            );
            Some(Word::new(
                p,
                q.unwrap_or(symb.q()),
                symb.address(),
                link.address(),
            ))
        };
        words.iter().enumerate().map(assemble).collect()
    }

    /// The cards of the deck that are words, each with the kind of its set.
    pub fn words<'a>(&self, cards: &'a [Card]) -> impl Iterator<Item = (&'a Card, SetKind)> {
        let cards = cards.iter().zip(&self.statements);
        cards.filter_map(|(card, (kind, statement))| {
            matches!(statement, Some(Statement::Word(_))).then_some((card, *kind))
        })
    }
}

pub fn starts_structure(word: &WordCard) -> bool {
    matches!(word.name, Some(Symbol::Regional(..) | Symbol::Internal(_)))
}

fn locals_of(words: &[Placed]) -> Locals {
    let number = |symbol: Option<Symbol>| match symbol {
        Some(Symbol::Local(number)) => Some(number),
        _ => None,
    };
    let defined: BTreeSet<u32> = words.iter().filter_map(|it| number(it.word.name)).collect();
    let symbols = words.iter().flat_map(|placed| placed.word.symbols());
    let undefined = symbols.filter_map(|(_, symbol)| number(symbol));
    Locals {
        undefined: undefined.filter(|it| !defined.contains(it)).collect(),
        defined,
    }
}
