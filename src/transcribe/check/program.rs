//! A deck as the loader would understand it, with each word still tied to its card.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use crate::card::{Card, Field, Region, SetKind, Symbol, p, q};
use crate::diagnostic::Diagnostic;
use crate::machine::table::{self, Process};

/// A position in [`Program::words`].
pub type WordIndex = usize;

/// What kind of word a card holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    Instruction {
        p: u8,
        q: u8,
    },
    Data,
    Term,
    /// The card has an error that has been reported. Only its symbols are known.
    Unreadable,
}

/// An instruction, a cell of a data list or a data term. A blank field is `None`.
#[derive(Clone, Copy, Debug)]
pub struct ProgramWord<'a> {
    pub card: &'a Card,
    pub name: Option<Symbol>,
    pub body: Body,
    pub symb: Option<Symbol>,
    pub link: Option<Symbol>,
    pub structure: usize,
}

/// A routine or a data list structure: the domain of its local symbols (manual 2.9).
#[derive(Clone, Debug)]
pub struct Structure {
    pub name: Option<Symbol>,
    pub words: Range<WordIndex>,
    pub kind: SetKind,
    /// How many headers come before it.
    pub set: usize,
    /// How many times the table of internal symbols has been reset before it.
    pub resets: usize,
    pub locals: HashMap<Symbol, WordIndex>,
}

/// A card that the loader reads, as opposed to one that the program reads.
#[derive(Clone, Copy, Debug)]
pub struct LoadedCard<'a> {
    pub card: &'a Card,
    pub word: Option<WordIndex>,
}

/// The loaded cards of one job. Every pass of `check` after `outline` works on this.
#[derive(Clone, Debug, Default)]
pub struct Program<'a> {
    pub cards: Vec<LoadedCard<'a>>,
    pub words: Vec<ProgramWord<'a>>,
    pub structures: Vec<Structure>,
    /// The latest definition of each regional or internal name, by [`Structure::key`].
    pub names: HashMap<(Symbol, usize), WordIndex>,
    pub region_sizes: BTreeMap<Region, u32>,
    /// The names that type-3 cards define.
    pub blocks: Vec<(&'a Card, Symbol)>,
    pub starts: Vec<(&'a Card, Symbol)>,
    /// The first card behind the last start card that is neither blank nor a comment.
    pub first_data_card: Option<&'a Card>,
    /// It begins from a saved image, whose regions and routines are not on these cards.
    pub is_restarted: bool,
    /// Some set is on tape, or names cells by absolute address.
    pub has_unseen_sets: bool,
    /// An `$ALTER` card has put cards in or taken some out.
    pub is_altered: bool,
}

/// What a SYMB or LINK names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    /// The termination symbol.
    End,
    Word(WordIndex),
    /// A J that the deck does not redefine.
    Process(u32),
    /// A cell that no card defines.
    Bare(Symbol),
}

impl Structure {
    /// A name's entry in [`Program::names`]. Only internal symbols are forgotten by a reset.
    pub fn key(&self, name: Symbol) -> (Symbol, usize) {
        match name {
            Symbol::Internal(_) => (name, self.resets),
            _ => (name, 0),
        }
    }

    pub fn title(&self) -> String {
        self.name
            .map_or_else(|| "this unnamed list".to_owned(), |name| name.to_string())
    }
}

impl ProgramWord<'_> {
    pub fn symbol(&self, field: Field) -> Option<Symbol> {
        match field {
            Field::Name => self.name,
            Field::Symb => self.symb,
            _ => self.link,
        }
    }

    /// P and Q of an instruction, with the trace marks read as the Q = 0 that they stand for.
    pub fn operation(&self) -> Option<(u8, u8)> {
        match self.body {
            Body::Instruction {
                p,
                q: q::START_TRACE | q::CONTINUE_TRACE,
            } => Some((p, q::DIRECT)),
            Body::Instruction { p, q } => Some((p, q)),
            _ => None,
        }
    }

    /// Whether it is an instruction with this P.
    pub fn does(&self, operation: u8) -> bool {
        matches!(self.body, Body::Instruction { p, .. } if p == operation)
    }

    /// Whether it is an instruction with no P or Q, which calls SYMB.
    pub fn calls_symb(&self) -> bool {
        self.operation() == Some((p::EXECUTE, q::DIRECT))
    }

    /// Whether control may pass to SYMB itself.
    pub fn executes_symb(&self) -> bool {
        matches!(self.operation(), Some((p::EXECUTE | p::BRANCH, q::DIRECT)))
    }

    /// Whether SYMB itself is put in H0.
    pub fn inputs_symb(&self) -> bool {
        matches!(self.operation(), Some((p::INPUT | p::REPLACE, q::DIRECT)))
    }

    pub fn stores_in_symb(&self) -> bool {
        matches!(self.operation(), Some((p::OUTPUT | p::COPY, q::DIRECT)))
    }

    pub fn reads_symb(&self) -> bool {
        matches!(
            self.operation(),
            Some((_, q::INDIRECT | q::DOUBLY_INDIRECT))
        )
    }

    pub fn mark(&self, finding: Diagnostic, field: Field) -> Diagnostic {
        mark_field(self.card, finding, field)
    }
}

/// Points at what is typed in a field, or at the whole of a blank one.
pub fn mark_field(card: &Card, finding: Diagnostic, field: Field) -> Diagnostic {
    let mut typed = field.columns().filter(|&at| card.column(at) != ' ');
    match typed.next() {
        Some(first) => card.mark(finding, first..=typed.next_back().unwrap_or(first)),
        None => card.mark(finding, field.columns()),
    }
}

/// For each of `count` things, whether some start leads to it, given what each leads to directly.
pub fn reachable<I: IntoIterator<Item = usize>>(
    count: usize,
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> I,
) -> Vec<bool> {
    let mut is_reached = vec![false; count];
    let mut pending = Vec::from_iter(starts);
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut is_reached[at], true) {
            pending.extend(next(at));
        }
    }
    is_reached
}

impl Program<'_> {
    pub fn structure_of(&self, at: WordIndex) -> &Structure {
        &self.structures[self.words[at].structure]
    }

    pub fn is_head(&self, at: WordIndex) -> bool {
        self.structure_of(at).words.start == at
    }

    pub fn definition(&self, name: Symbol) -> Option<WordIndex> {
        self.names.get(&(name, 0)).copied()
    }

    /// What the SYMB or LINK of a word names.
    pub fn referent(&self, at: WordIndex, field: Field) -> Referent {
        let word = &self.words[at];
        let structure = self.structure_of(at);
        let symbol = match word.symbol(field) {
            None if word.body != Body::Term && at + 1 < structure.words.end => {
                return Referent::Word(at + 1);
            }
            None | Some(Symbol::ZERO) => return Referent::End,
            Some(symbol) => symbol,
        };
        let definition = match symbol {
            Symbol::Local(_) => structure.locals.get(&symbol),
            _ => self.names.get(&structure.key(symbol)),
        };
        match (definition, symbol) {
            (Some(&word), _) => Referent::Word(word),
            (None, Symbol::Regional(Region::J, number)) => Referent::Process(number),
            (None, _) => Referent::Bare(symbol),
        }
    }

    /// The word of the deck that the SYMB or LINK of a word names.
    pub fn named_word(&self, at: WordIndex, field: Field) -> Option<WordIndex> {
        match self.referent(at, field) {
            Referent::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The basic process that the SYMB or LINK of a word names.
    pub fn process(&self, at: WordIndex, field: Field) -> Option<&'static Process> {
        match self.referent(at, field) {
            Referent::Process(number) => table::process(number),
            _ => None,
        }
    }

    /// How often each symbol is written in a SYMB or LINK.
    pub fn mention_counts(&self) -> HashMap<Symbol, usize> {
        let mut counts: HashMap<Symbol, usize> = HashMap::default();
        for (.., symbol) in self.mentions() {
            *counts.entry(symbol).or_default() += 1;
        }
        counts
    }

    /// Every symbol written in a SYMB or LINK, in card order.
    pub fn mentions(&self) -> impl Iterator<Item = (WordIndex, Field, Symbol)> {
        self.words.iter().enumerate().flat_map(|(at, word)| {
            [Field::Symb, Field::Link]
                .into_iter()
                .filter_map(move |field| Some((at, field, word.symbol(field)?)))
        })
    }

    /// Every SYMB or LINK whose symbol names a word of the deck, with that word.
    pub fn references(&self) -> impl Iterator<Item = (WordIndex, Field, WordIndex)> {
        self.mentions()
            .filter_map(|(at, field, _)| Some((at, field, self.named_word(at, field)?)))
    }

    /// Whether a SYMB or LINK has the name of such a process.
    pub fn mentions_process(&self, is_wanted: impl Fn(&Process) -> bool) -> bool {
        self.mentions().any(|(.., symbol)| match symbol {
            Symbol::Regional(Region::J, number) => table::process(number).is_some_and(&is_wanted),
            _ => false,
        })
    }

    /// The word that surely puts its SYMB in H0 just before `field` of this word is executed.
    pub fn input_before(&self, at: WordIndex, field: Field) -> Option<WordIndex> {
        if field == Field::Link {
            return self.words[at].inputs_symb().then_some(at);
        }
        let before = self.words.get(at.checked_sub(1)?)?;
        let is_only_way_in =
            self.words[at].name.is_none() && !self.is_head(at) && before.link.is_none();
        (is_only_way_in && before.inputs_symb()).then_some(at - 1)
    }

    /// Whether names may be defined by something other than these cards.
    pub fn is_partial(&self) -> bool {
        self.is_restarted || self.has_unseen_sets
    }
}
