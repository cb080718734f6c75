//! Finds the symbol under the cursor, and its other mentions, in `check`'s outline of a job.

use super::line::{Line, field_of};
use super::protocol::{Location, Position, Range};
use super::source::Source;
use super::workspace::{Reading, Workspace};
use crate::card::{Card, Field, SetKind, Statement, Symbol, parse};
use crate::transcribe::check::outline;
use crate::transcribe::check::program::{Program, ProgramWord, WordIndex};

/// A symbol, with what tells it from others that are spelled the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub symbol: Symbol,
    /// The structure of a local symbol, or the number of resets before an internal one.
    pub domain: usize,
}

/// A name in a field of a card.
#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub name: Name,
    pub card: &'a Card,
    pub field: Field,
}

/// One job, within which each name has one meaning.
pub struct Scope<'a> {
    pub reading: &'a Reading,
    pub program: Program<'a>,
    /// The position of each word among the program's cards.
    positions: Vec<usize>,
}

impl<'a> Scope<'a> {
    /// The jobs of a reading that have a card of some kind.
    pub fn all(
        reading: &'a Reading,
        is_wanted: impl Fn(&Card) -> bool,
    ) -> impl Iterator<Item = Scope<'a>> {
        let jobs = reading.stream.jobs.iter();
        jobs.filter(move |job| job.cards.iter().any(&is_wanted))
            .map(move |job| Scope::new(reading, outline::read(job, &mut Vec::new())))
    }

    fn new(reading: &'a Reading, program: Program<'a>) -> Scope<'a> {
        let cards = program.cards.iter().enumerate();
        Scope {
            positions: cards.filter_map(|(at, it)| it.word.and(Some(at))).collect(),
            reading,
            program,
        }
    }

    /// What a symbol means within a structure.
    pub fn name(&self, symbol: Symbol, structure: usize) -> Name {
        let domain = match symbol {
            Symbol::Local(_) => structure,
            _ => self.program.structures[structure].key(symbol).1,
        };
        Name { symbol, domain }
    }

    /// Every name in a NAME, SYMB or LINK.
    pub fn mentions(&self) -> Vec<Mention<'a>> {
        let mut mentions = Vec::new();
        let program = &self.program;
        for (cards, field) in [
            (&program.blocks, Field::Name),
            (&program.starts, Field::Symb),
        ] {
            for &(card, symbol) in cards {
                let name = Name { symbol, domain: 0 };
                mentions.push(Mention { name, card, field });
            }
        }
        for word in &program.words {
            for field in Field::SYMBOLS {
                if let Some(symbol) = word.symbol(field) {
                    let (name, card) = (self.name(symbol, word.structure), word.card);
                    mentions.push(Mention { name, card, field });
                }
            }
        }
        mentions
    }

    /// The word that the loader would give a name to.
    pub fn word_named(&self, Name { symbol, domain }: Name) -> Option<WordIndex> {
        match symbol {
            Symbol::Local(_) => self.program.structures[domain].locals.get(&symbol),
            _ => self.program.names.get(&(symbol, domain)),
        }
        .copied()
    }

    /// The word or block card that defines a name.
    pub fn definition(&self, name: Name) -> Option<&'a Card> {
        let mut blocks = self.program.blocks.iter().rev();
        let block = || Some(blocks.find(|block| block.1 == name.symbol)?.0);
        (self.word_named(name).map(|at| self.program.words[at].card)).or_else(block)
    }

    /// The type-2 card of a regional symbol's region.
    pub fn region_card(&self, symbol: Symbol) -> Option<&'a Card> {
        let Symbol::Regional(region, _) = symbol else {
            return None;
        };
        let declares_it = |card: &&Card| {
            card.first_of(Field::Type) == '2'
                && matches!(parse(card, SetKind::Routines), Ok(Statement::Region(it)) if it.region == region)
        };
        (self.program.cards.iter().map(|loaded| loaded.card)).rfind(declares_it)
    }

    pub fn locate(&self, card: &Card, field: Field) -> Option<Location> {
        Some(self.reading.source_of(&card.place)?.locate(card, field))
    }

    /// The comments that describe a word, a card a line. For the head of a structure they are the
    /// paragraph of comment cards above it. Its own comment follows, with any that are indented
    /// under that one.
    pub fn comment(&self, at: WordIndex) -> Vec<&'a str> {
        let cards = &self.program.cards;
        let own = self.positions[at];
        let text = |card: &'a Card| card.field(Field::Comments).trim_end();
        let indent = |text: &str| text.len() - text.trim_start().len();
        let has_words = |text: &&str| text.contains(char::is_alphanumeric);

        let above = (cards[..own].iter().rev())
            .take_while(|it| it.card.is_comment() && self.program.is_head(at));
        let mut lines = Vec::from_iter(above.map(|it| text(it.card)).take_while(has_words));
        lines.reverse();
        if let Some(first) = Some(text(cards[own].card)).filter(has_words) {
            let below = cards[own + 1..].iter().map(|it| text(it.card));
            lines.push(first);
            lines.extend(below.take_while(|text| indent(text) > indent(first)));
        }
        lines.into_iter().map(str::trim).collect()
    }
}

/// A position in an open document.
pub struct Cursor<'a> {
    pub workspace: &'a Workspace,
    pub source: &'a Source,
    pub position: Position,
    pub line: Line<'a>,
    pub card: &'a Card,
}

impl<'a> Cursor<'a> {
    /// `None` if the document is not open, or has no card on that line.
    pub fn new(workspace: &'a Workspace, uri: &str, position: Position) -> Option<Cursor<'a>> {
        let source = workspace.source(uri)?;
        let card = source.card(position.line.checked_add(1)?)?;
        Some(Cursor {
            workspace,
            source,
            position,
            line: source.line(card.place.line),
            card,
        })
    }

    /// The field that it is in, or whose text it directly follows.
    pub fn field(&self) -> Option<Field> {
        let Cursor { line, card, .. } = self;
        if line.is_image_of(card) {
            let column = line.column_of(self.position);
            return field_of(column).or_else(|| field_of(column - 1));
        }
        let is_touched = |range: Range| range.touches(self.position);
        (Field::ALL.into_iter()).find(|&field| line.field(card, field).is_some_and(is_touched))
    }

    /// The jobs that have its card, those of its own document first.
    pub fn scopes(&self) -> impl Iterator<Item = Scope<'a>> {
        let mut readings = self.workspace.readings_of(self.source);
        readings.sort_by_key(|reading| reading.root.uri != self.source.uri);
        (readings.into_iter())
            .flat_map(move |reading| Scope::all(reading, move |card| self.is_on(reading, card)))
    }

    pub fn is_on(&self, reading: &Reading, card: &Card) -> bool {
        card.place.line == self.card.place.line && reading.is_in(&card.place, self.source)
    }

    /// The word on its card.
    pub fn word<'s>(&self, scope: &'s Scope<'a>) -> Option<&'s ProgramWord<'a>> {
        (scope.program.words.iter()).find(|word| self.is_on(scope.reading, word.card))
    }

    /// The name in a field of its card.
    pub fn name(&self, scope: &Scope, field: Field) -> Option<Name> {
        let is_here = |it: &Mention| it.field == field && self.is_on(scope.reading, it.card);
        Some(scope.mentions().into_iter().find(is_here)?.name)
    }
}
