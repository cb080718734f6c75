//! Reads the cards of a job in the loader's order (manual 18.9), but never stops at an error.

use foldhash::HashMap;

use super::indented::Indented;
use super::kinds::{self, Guesser};
use super::program::{Body, LoadedCard, Program, ProgramWord, Structure, WordIndex, mark_field};
use super::vocabulary::{Surroundings, Vocabulary};
use super::{edits, note, one_card};
use crate::card::{
    BlockCard, BlockKind, Card, Contents, Destination, Field, Header, Internals, RegionCard, Role,
    SetKind, Statement, Symbol, WordCard, parse, parse_symbol, q,
};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix};
use crate::job::Job;

/// The state of the reading, which mirrors that of the loader.
struct Outliner<'a, 'f> {
    program: Program<'a>,
    findings: &'f mut Vec<Diagnostic>,
    guesser: Guesser,
    indented: Indented,
    vocabulary: &'f Vocabulary<'f>,
    /// The position of the card being read.
    position: usize,
    header: Option<Header>,
    first_header: Option<&'a Card>,
    /// The kind of the cards being read, which is the header's unless one seems to be missing.
    kind: Option<SetKind>,
    set: usize,
    /// The last set whose first word has been held against its header.
    settled_set: Option<usize>,
    resets: usize,
}

pub fn read<'a>(job: &'a Job, findings: &mut Vec<Diagnostic>) -> Program<'a> {
    let cards = &job.cards;
    let vocabulary = Vocabulary::new(cards);
    let is_altered = cards.iter().any(|card| card.is_alteration)
        || job.echo.iter().any(|line| line.starts_with("$ALTER"));
    let mut outliner = Outliner {
        program: Program {
            is_altered,
            ..Program::default()
        },
        vocabulary: &vocabulary,
        position: 0,
        findings,
        guesser: Guesser::new(cards),
        indented: Indented::new(cards),
        header: None,
        first_header: None,
        kind: None,
        set: 0,
        settled_set: None,
        resets: 0,
    };
    let mut rest: &[Card] = cards;
    while !rest.is_empty() {
        outliner.position = cards.len() - rest.len();
        // `$DATA` ends the first load, though J165 may read on.
        if job.data_from == Some(outliner.position) && outliner.program.starts.is_empty() {
            break;
        }
        let data_cards = outliner.read_card(rest).min(rest.len() - 1);
        for card in &rest[1..=data_cards] {
            outliner.findings.extend(card.flaws(Role::Data));
        }
        rest = &rest[1 + data_cards..];
    }
    outliner.findings.extend(outliner.indented.finding());
    outliner.program
}

fn is_meaningful(card: &&Card) -> bool {
    !card.is_blank() && !card.is_comment()
}

/// Whether the cards behind a start card are a further load, for J165.
fn goes_on_loading(cards: &[Card]) -> bool {
    let meaningful = cards.iter().filter(is_meaningful);
    let mut statements = meaningful.map(|card| parse(card, SetKind::Routines));
    match statements.next() {
        Some(Ok(Statement::Header(_) | Statement::Start(_))) => true,
        Some(Ok(Statement::First { .. })) => {
            matches!(statements.next(), Some(Ok(Statement::Header(_))))
        }
        _ => false,
    }
}

impl<'a> Outliner<'a, '_> {
    /// Reads the first of `cards`, and tells how many of those behind it are text, not statements.
    fn read_card(&mut self, cards: &'a [Card]) -> usize {
        let card = &cards[0];
        if kinds::is_word(card) && (self.settled_set != Some(self.set) || kinds::is_head(card)) {
            self.settled_set = Some(self.set);
            self.settle_kind(cards);
        }
        self.program.cards.push(LoadedCard { card, word: None });
        let kind = self.kind.unwrap_or(SetKind::Routines);
        match self.statement(card, kind) {
            None if matches!(card.first_of(Field::Type), '2' | '3' | '5'..='9') => {
                self.salvage(card)
            }
            None => self.add_word(card, unreadable_name(card), None),
            Some(Statement::Word(word)) => self.add_word(card, word.name, Some(word)),
            Some(Statement::Region(region)) => self.add_region(card, region),
            Some(Statement::Block(block)) => return self.add_block(card, block),
            Some(Statement::Header(header)) => {
                self.first_header.get_or_insert(card);
                self.begin_set(header);
                if header.input_mode == Header::RESTART_MODE {
                    return self.hand_over(&cards[1..]);
                }
            }
            Some(Statement::Start(routine)) => return self.start(cards, routine),
            Some(Statement::First { controlling_unit }) => {
                self.program.has_unseen_sets |= controlling_unit != 0;
            }
            Some(Statement::Blank | Statement::Comment) => {}
        }
        0
    }

    /// What a card says, or most likely meant to say. `None` follows an error.
    fn statement(&mut self, card: &Card, kind: SetKind) -> Option<Statement> {
        let surroundings = Surroundings::new(self.vocabulary, self.position);
        if let Some((warning, meant)) = one_card::overrun(card, self.kind, surroundings) {
            self.findings.push(warning);
            if let Err(error) = parse(card, kind) {
                self.findings.push(error);
                return parse(&meant, kind).ok();
            }
        }
        let flaws = card.flaws(Role::Program);
        if !flaws.iter().any(Diagnostic::is_error)
            && let Some(statement) = self.indented.read(card, self.position, kind)
        {
            self.findings.extend(flaws);
            return Some(statement);
        }
        one_card::read(card, kind, flaws, surroundings, self.findings)
    }

    /// Keeps one bad region or header card from making findings of the cards that rely on it.
    fn salvage(&mut self, card: &Card) {
        match (card.first_of(Field::Type), unreadable_name(card)) {
            ('2', Some(Symbol::Regional(region, _))) => {
                self.program.region_sizes.insert(region, u32::MAX);
            }
            ('5'..='8', _) => {
                self.set += 1;
                self.header = None;
                self.kind = Some(SetKind::Routines);
            }
            _ => {}
        }
    }

    fn is_set_empty(&self) -> bool {
        let last = self.program.structures.last();
        last.is_none_or(|structure| structure.set != self.set)
    }

    /// Reports a missing header where a list structure is not of the kind being read.
    fn settle_kind(&mut self, cards: &[Card]) {
        let is_declared = self.kind.is_some() && self.header.map(|h| h.kind) == self.kind;
        let guess = if is_declared {
            kinds::sure_kind(cards)
        } else {
            Some(self.guesser.likely_kind(cards))
        };
        let Some(kind) = guess.filter(|&kind| Some(kind) != self.kind) else {
            return;
        };
        let follows_bad_header = self.header.is_none() && self.set > 0;
        if !follows_bad_header {
            let finding = kinds::missing_header(&cards[0], kind, self.kind, self.header);
            self.findings.push(finding);
        }
        self.kind = Some(kind);
    }

    fn begin_set(&mut self, header: Header) {
        self.set += 1;
        if header.input_mode == Header::RESTART_MODE {
            self.program.is_restarted |= self.program.starts.is_empty();
        } else if header.input_unit != 0 || header.internals == Internals::Absolute {
            self.program.has_unseen_sets = true;
        }
        self.resets += usize::from(header.internals == Internals::SymbolicAfterReset);
        self.header = Some(header);
        self.kind = Some(header.kind);
    }

    fn start(&mut self, cards: &'a [Card], routine: Symbol) -> usize {
        self.program.starts.push((&cards[0], routine));
        self.set += 1;
        self.hand_over(&cards[1..])
    }

    /// How many of the cards left in the hopper are data for the running program.
    fn hand_over(&mut self, rest: &'a [Card]) -> usize {
        if goes_on_loading(rest) {
            return 0;
        }
        self.program.first_data_card = rest.iter().find(is_meaningful);
        rest.len()
    }

    fn check_order(&mut self, card: &Card) {
        if self.set > 0 {
            let finding = Diagnostic::error("card-order", "this card comes after a header")
                .help("move all type-2 and type-3 cards ahead of the first header (manual 18.9)")
                .fixes(self.move_before_header(card));
            self.findings.push(mark_field(card, finding, Field::Type));
        }
    }

    fn move_before_header(&self, card: &Card) -> Option<Fix> {
        let header = self.first_header?;
        let moved = vec![card.text().trim_end().to_owned()];
        let edits = [
            Edit::new(&header.place, Change::InsertBefore(moved)),
            Edit::new(&card.place, Change::Delete),
        ];
        // A type-3 card may have a card of text behind it, and so is left to the user.
        (card.first_of(Field::Type) == '2')
            .then(|| Fix::guess("move this card before the first header", edits))
    }

    fn add_region(&mut self, card: &Card, declared: RegionCard) {
        self.check_order(card);
        let RegionCard { region, size, .. } = declared;
        let finding = if region.is_system() {
            Diagnostic::error("system-region", format!("region {region} is the system's"))
                .help("take this card out: H, J and W need no region card")
        } else if self.program.region_sizes.insert(region, size).is_some() {
            let message = format!("region {region} already has a type-2 card");
            Diagnostic::warning("region-twice", message).help("keep one of the two cards")
        } else {
            return;
        };
        let finding = finding.fix(edits::take_out(&card.place));
        self.findings.push(mark_field(card, finding, Field::Name));
    }

    fn add_block(&mut self, card: &'a Card, block: BlockCard) -> usize {
        self.check_order(card);
        let named = block.name.map(|name| (card, name));
        self.program.blocks.extend(named);
        usize::from(block.kind == BlockKind::PrintLine { has_text: true })
    }

    fn add_word(&mut self, card: &'a Card, name: Option<Symbol>, read: Option<WordCard>) {
        if self.header.map(|h| h.destination) == Some(Destination::Nowhere) {
            return;
        }
        let at = self.program.words.len();
        let is_absolute = self.header.map(|h| h.internals) == Some(Internals::Absolute);
        let is_head = match name {
            Some(Symbol::Regional(..)) => true,
            Some(Symbol::Internal(_)) => !is_absolute,
            Some(Symbol::Local(_)) | None => false,
        };
        if is_head || self.is_set_empty() {
            self.program.structures.push(Structure {
                name: name.filter(|_| is_head),
                words: at..at,
                kind: self.kind.unwrap_or(SetKind::Routines),
                set: self.set,
                resets: self.resets,
                locals: HashMap::default(),
            });
        }
        let structure = self.program.structures.len() - 1;
        self.program.structures[structure].words.end = at + 1;
        let (body, symb, link) = self.contents(card, read);
        self.program.words.push(ProgramWord {
            card,
            name,
            body,
            symb,
            link,
            structure,
        });
        if let Some(loaded) = self.program.cards.last_mut() {
            loaded.word = Some(at);
        }
        if let Some(name) = name {
            self.define(name, at);
        }
    }

    fn contents(
        &mut self,
        card: &Card,
        read: Option<WordCard>,
    ) -> (Body, Option<Symbol>, Option<Symbol>) {
        match read.map(|word| word.contents) {
            Some(Contents::Instruction { p, q, symb, link }) if q < q::PRIMITIVE => {
                (Body::Instruction { p, q }, symb, link)
            }
            Some(Contents::Instruction { q, symb, link, .. }) => {
                let message = format!("Q = {q} is set by the system, never by a card");
                let finding = Diagnostic::error("bad-prefix", message)
                    .help("Q is 0 to 4 (manual 3.10); if this is P, it belongs in column 49")
                    .fix(edits::type_prefixes(card, &format!("{q}0")));
                self.findings.push(mark_field(card, finding, Field::Q));
                (Body::Unreadable, symb, link)
            }
            Some(Contents::Data { p, symb, link }) => {
                if p != 0 {
                    let finding = note("data-prefix", format!("P = {p} on a word of a data list"))
                        .help("P is blank in a data list; a data term has Q = 1 in column 50")
                        .fix(edits::type_prefixes(card, &format!("{p}1")))
                        .fix(edits::type_prefixes(card, "00"));
                    self.findings.push(mark_field(card, finding, Field::P));
                }
                (Body::Data, symb, link)
            }
            Some(Contents::Term(_)) => (Body::Term, None, None),
            None => {
                let local = |field: Field| {
                    parse_symbol(card.field(field)).filter(|s| matches!(s, Symbol::Local(_)))
                };
                (Body::Unreadable, local(Field::Symb), local(Field::Link))
            }
        }
    }

    fn define(&mut self, name: Symbol, at: WordIndex) {
        let word = self.program.words[at];
        let structure = &mut self.program.structures[word.structure];
        if matches!(name, Symbol::Local(_)) {
            structure.locals.entry(name).or_insert(at);
            return;
        }
        // A definition in a later set or file is a correction, as the manual intends.
        let earlier = self.program.names.insert(structure.key(name), at);
        let is_slip = |&other: &WordIndex| {
            let other_card = self.program.words[other].card;
            other_card.place.file == word.card.place.file
                && other_card.is_alteration == word.card.is_alteration
                && self.program.structure_of(other).set == self.set
        };
        let Some(earlier) = earlier.filter(is_slip) else {
            return;
        };
        let message = format!("{name} is defined twice in one set");
        let first = &self.program.words[earlier].card.place;
        let finding = Diagnostic::warning("defined-twice", message)
            .note(format!("the first is at {first}"))
            .help("the later one wins; if it is a correction, put a header card before it");
        self.findings.push(word.mark(finding, Field::Name));
    }
}

/// The name on a card that cannot be read as a whole. An internal one is more likely debris.
fn unreadable_name(card: &Card) -> Option<Symbol> {
    parse_symbol(card.field(Field::Name)).filter(|name| !matches!(name, Symbol::Internal(_)))
}
