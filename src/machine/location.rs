//! Tells where in its cards a program stands, so that an error can show the card, the routine and
//! the chain of calls.

use super::{Machine, table};
use crate::card::{Field, Symbol, p, parse_symbol, q};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Source, Sources, Word, map};

/// The most calls shown from each end of a long chain.
const CALLS_SHOWN: usize = 12;

/// The current instruction, or the nearest one that led to it if it has no card or is none at all.
#[inline]
pub fn instruction_to_blame(
    [cia, previous]: [Address; 2],
    sources: &Sources,
    word: impl Fn(Address) -> Word,
) -> Address {
    let has_card = |cell: &Address| sources.number(*cell) != 0;
    let current = word(cia);
    if has_card(&cia) && current != Word::EMPTY && !current.is_available() {
        return cia;
    }
    let below = |frame: &Word| (!frame.link().ends_list()).then(|| word(frame.link()));
    let frames = std::iter::successors(below(&word(map::H1)), below).take(2 * CALLS_SHOWN);
    let mut earlier = std::iter::once(previous).chain(frames.map(Word::address));
    earlier.find(has_card).unwrap_or(cia)
}

impl Machine {
    /// The number of the basic process that the current instruction designates or is.
    pub fn current_process(&self) -> Option<u32> {
        let word = self.storage.word(self.control.cia);
        let named = |word: Word| self.storage.word(word.address());
        let primitive = match word.q() {
            _ if word.p() != p::EXECUTE => return None,
            q::PRIMITIVE => word,
            q::DIRECT | q::START_TRACE | q::CONTINUE_TRACE => named(word),
            q::INDIRECT => named(named(word)),
            q::DOUBLY_INDIRECT => named(named(named(word))),
            _ => return None,
        };
        let number = map::j_number(primitive.address());
        (primitive.is_primitive() && number < map::J_CELLS).then_some(number)
    }

    /// The instruction that an error or an audit is to name.
    pub fn current_instruction(&self) -> Address {
        let nearest = [self.control.cia, self.control.previous];
        instruction_to_blame(nearest, &self.storage.sources, |it| self.storage.word(it))
    }

    /// The routine or structure on whose card a cell was loaded, or else the cell's own name.
    pub(super) fn routine_of(&self, cell: Address) -> Symbol {
        let source = self.storage.sources.of(cell);
        source.map_or_else(|| self.storage.name(cell), |source| source.owner)
    }

    /// Describes a cell by its routine, card ID, file and line, as far as it has them.
    pub fn whereabouts(&self, cell: Address) -> String {
        let Some(Source { card, owner, .. }) = self.storage.sources.of(cell) else {
            return self.typed_name(cell).to_string();
        };
        match card.id() {
            "" => format!("{owner} ({})", card.place),
            id => format!("{owner}, card {id} ({})", card.place),
        }
    }

    /// The name of a cell as the cards have it. Loading gives each local and symbolic internal
    /// symbol a cell whose address is on no card.
    pub(super) fn typed_name(&self, cell: Address) -> Symbol {
        let name @ Symbol::Internal(_) = self.storage.name(cell) else {
            return self.storage.name(cell);
        };
        if let Some((&number, _)) = self.internals.iter().find(|(_, home)| **home == cell) {
            return Symbol::Internal(number);
        }
        // An erased cell is soon used again, so only a mention in the failing routine is trusted.
        let sources = &self.storage.sources;
        let owner = sources.of(self.current_instruction()).map(|it| it.owner);
        let is_of_routine = |source: &Source| source.is_instruction && Some(source.owner) == owner;
        let mut routine = sources.cells().filter(|(_, source)| is_of_routine(source));
        let local = routine.find_map(|(at, source)| {
            let word = self.storage.word(at);
            let fields = [(Field::Symb, word.address()), (Field::Link, word.link())];
            let (field, _) = fields.into_iter().find(|&(_, named)| named == cell)?;
            parse_symbol(source.card.field(field).trim())
                .filter(|it| matches!(it, Symbol::Local(_)))
        });
        local.unwrap_or(name)
    }

    /// Adds the program's place to an error. An error about a data card keeps that card.
    pub fn locate(&self, mut error: Diagnostic) -> Diagnostic {
        let (cia, cell) = (self.control.cia, self.current_instruction());
        if let (None, Some(Source { card, .. })) = (&error.place, self.storage.sources.of(cell)) {
            let is_link = cell != cia && self.storage.word(cell).link() == cia;
            let field = if is_link { Field::Link } else { Field::Symb };
            error = card.mark(error, field.columns());
        }
        let number = self.current_process();
        let process = number.map_or(String::new(), |number| format!("J{number}, in "));
        let (routine, cycle) = (self.whereabouts(cell), self.cycles);
        error = error.note(format!("in {process}routine {routine}, at cycle {cycle}"));
        let definition = (number.and_then(table::process))
            .map(|it| format!("J{} (manual {}): {}", it.number, it.section, it.title));
        let notes = self.chain_of_calls().into_iter().chain(definition);
        notes.fold(error, Diagnostic::note)
    }

    /// A line for each call that is under way, innermost first. A long chain loses its middle.
    pub fn chain_of_calls(&self) -> Vec<String> {
        let mut callers: Vec<Address> = self.callers().collect();
        let instruction = self.current_instruction();
        if self.control.cia != instruction && callers.first() == Some(&instruction) {
            callers.remove(0);
        }
        let line = |&cell: &Address| format!("called from {}", self.whereabouts(cell));
        let hidden @ 2.. = callers.len().saturating_sub(2 * CALLS_SHOWN) else {
            return callers.iter().map(line).collect();
        };
        let inner = callers[..CALLS_SHOWN].iter().map(line);
        let outer = callers[CALLS_SHOWN + hidden..].iter().map(line);
        let gap = format!("... {hidden} more calls ...");
        inner.chain([gap]).chain(outer).collect()
    }
}
