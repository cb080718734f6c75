//! Finds regional and internal symbols that are used but not defined, or defined but not used.

use foldhash::{HashMap, HashSet};

use super::program::{Body, Program, ProgramWord, Referent, WordIndex, mark_field};
use super::reach::Reach;
use super::{edits, error_if, look_alike, note};
use crate::card::{Card, Field, Region, Symbol, p, parse_symbol, q};
use crate::diagnostic::{Diagnostic, Fix, Severity};
use crate::machine::table;

/// The cells for available space and for routines on auxiliary storage.
const H2: Symbol = Symbol::Regional(Region::H, 2);
const H4: Symbol = Symbol::Regional(Region::H, 4);

/// Internal symbols up to this are always defined (manual 18.5).
const LAST_ABSOLUTE: u32 = 9;

/// An integer that lacks its sign is read as this instruction in a set of routines.
const UNSIGNED_INTEGER: Body = Body::Instruction {
    p: p::INTEGER,
    q: q::TERM,
};

/// What the whole program shows about its symbols.
struct Checker<'p, 'a> {
    program: &'p Program<'a>,
    reach: &'p Reach,
    /// The symbols that the running program may fill.
    filled: HashSet<Symbol>,
    /// How often each symbol is mentioned.
    counts: HashMap<Symbol, usize>,
    odd_ones: HashSet<Symbol>,
    /// Whether the program loads no more routines, so that one not on the cards is surely missing.
    is_complete: bool,
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    let checker = Checker::new(program, reach);
    for (at, field, symbol) in program.mentions() {
        let finding = match (program.referent(at, field), symbol) {
            (Referent::Process(number), _) => {
                undefined_process(program.words[at].card, field, number)
            }
            (Referent::Bare(_), _) if program.is_partial() => None,
            (Referent::Bare(_), Symbol::Regional(..)) => checker.bare_regional(at, field, symbol),
            (Referent::Bare(_), Symbol::Internal(_)) => checker.bare_internal(at, field, symbol),
            _ => None,
        };
        findings.extend(finding.map(|finding| program.words[at].mark(finding, field)));
    }
    for &(card, name) in program.starts.iter().filter(|_| !program.is_partial()) {
        let is_process = matches!(name, Symbol::Regional(Region::J, _));
        if program.definition(name).is_none() && !is_process {
            let finding = checker.undefined_routine(Severity::Error, card, Field::Symb, name);
            findings.push(mark_field(card, finding, Field::Symb));
        }
    }
    for word in &program.words {
        findings.extend(system_name(word).or_else(|| checker.unused_internal(word)));
    }
}

impl<'p, 'a> Checker<'p, 'a> {
    fn new(program: &'p Program<'a>, reach: &'p Reach) -> Checker<'p, 'a> {
        let mut filled: HashSet<Symbol> = program.blocks.iter().map(|block| block.1).collect();
        let mut bare: HashMap<Region, HashSet<Symbol>> = HashMap::default();
        for (at, field, symbol) in program.mentions() {
            let word = &program.words[at];
            if field == Field::Symb && (word.stores_in_symb() || word.inputs_symb()) {
                filled.insert(symbol);
            }
            if let Referent::Bare(Symbol::Regional(region, 1..)) = program.referent(at, field) {
                bare.entry(region).or_default().insert(symbol);
            }
        }
        let loads_more = program.mentions_process(|j| j.number == table::READ_STRUCTURE)
            || (program.mentions_process(|j| j.number == table::LOAD) && program.starts.len() < 2);
        Checker {
            program,
            reach,
            filled,
            counts: program.mention_counts(),
            odd_ones: odd_ones(program, &bare),
            is_complete: !loads_more,
        }
    }

    fn bare_regional(&self, at: WordIndex, field: Field, symbol: Symbol) -> Option<Diagnostic> {
        if matches!(symbol, Symbol::Regional(Region::H | Region::W, _)) {
            return None;
        }
        let word = &self.program.words[at];
        let is_filled = self.filled.contains(&symbol);
        if self.reach.passes_control(self.program, at, field) {
            let severity = error_if(self.is_complete && !is_filled);
            return Some(self.undefined_routine(severity, word.card, field, symbol));
        }
        // A cell that is mentioned twice may be filled through a list that names it.
        let is_lone = self.counts[&symbol] == 1 && self.is_complete;
        let finding = if !is_lone || field == Field::Link {
            return None;
        } else if word.reads_symb() && !is_filled {
            let message = format!("{symbol} is read, but nothing defines or fills it");
            Diagnostic::warning("empty-cell", message)
        } else if self.odd_ones.contains(&symbol) {
            let message = format!("{symbol} is used once, and alone in its region has no card");
            note("lone-symbol", message)
        } else {
            return None;
        };
        let guesses = self.defined_near(word.card, field, symbol);
        Some(
            finding
                .help("correct the symbol, or define it")
                .fixes(guesses),
        )
    }

    fn defined_near(&self, card: &Card, field: Field, symbol: Symbol) -> Vec<Fix> {
        edits::type_near_miss(card, field, symbol, |near| {
            self.program.definition(near).is_some()
        })
    }

    fn undefined_routine(
        &self,
        severity: Severity,
        card: &Card,
        field: Field,
        name: Symbol,
    ) -> Diagnostic {
        let message = format!("{name} is executed, but no card defines it");
        let finding = Diagnostic::new(severity, "undefined-routine", message);
        if let Some(zero) = look_alike::zero_for_o(card, field) {
            return finding
                .help(look_alike::TYPE_ZERO)
                .fix(zero.sure_if(severity == Severity::Error));
        }
        let may_be_input = field == Field::Symb && card.first_of(Field::Type) != '5';
        finding
            .help("correct the symbol or its P and Q, or add the routine")
            .fixes(self.defined_near(card, field, name))
            .fixes(may_be_input.then(|| edits::type_prefixes(card, "10")))
    }

    fn bare_internal(&self, at: WordIndex, field: Field, symbol: Symbol) -> Option<Diagnostic> {
        let word = &self.program.words[at];
        let is_executed = self.reach.passes_control(self.program, at, field);
        let is_cell = field == Field::Link || word.reads_symb() || word.stores_in_symb();
        let is_absolute = matches!(symbol, Symbol::Internal(..=LAST_ABSOLUTE));
        if !is_executed && (is_absolute && !is_cell || !is_absolute && self.counts[&symbol] > 1) {
            return None;
        }
        let severity = error_if(self.is_complete && is_executed);
        let message = format!("{symbol} is an internal symbol that no card defines");
        let help = self.internal_help(word, field);
        let is_integer = word.body == UNSIGNED_INTEGER;
        // P and Q that stand a column late have struck over the first character of SYMB.
        let may_be_struck_over = field == Field::Symb
            && word.card.first_of(Field::P) == ' '
            && word.card.first_of(Field::Q) != ' ';
        let meant = self.with_letter(word, field);
        let is_sure = matches!(meant[..], [only] if self.is_known(only))
            && !(is_integer && is_absolute)
            && !may_be_struck_over
            && self.is_complete;
        let fixes = with_regions(word.card, field, &meant, is_sure);
        let is_indented = word.card.first_of(field) == ' ';
        let typed = word.card.field(field).trim();
        let as_local = (is_indented && typed.starts_with('9')).then(|| {
            let structure = self.program.structure_of(at);
            let is_defined = parse_symbol(typed).is_some_and(|l| structure.locals.contains_key(&l));
            let title = format!("start {typed:?} in column {}", field.first_column());
            edits::retype(title, word.card, field.columns(), typed).sure_if(is_defined)
        });
        let signed =
            (is_integer && !is_sure).then(|| edits::type_text(word.card, Field::Sign, "+"));
        let finding = Diagnostic::new(severity, "undefined-internal", message).help(help);
        Some(finding.fixes(fixes).fixes(as_local).fixes(signed))
    }

    fn is_known(&self, symbol: Symbol) -> bool {
        self.counts.contains_key(&symbol)
            || self.program.definition(symbol).is_some()
            || self.program.starts.iter().any(|start| start.1 == symbol)
    }

    /// The symbols that a field would hold if its first digit were a letter: those that the deck
    /// has elsewhere or, failing them, those of its declared regions.
    fn with_letter(&self, word: &ProgramWord, field: Field) -> Vec<Symbol> {
        let mut characters = word.card.field(field).chars();
        let letters = look_alike::letters_like(characters.next().unwrap_or(' '));
        let symbols = letters.filter_map(|l| parse_symbol(&format!("{l}{}", characters.as_str())));
        let (known, mut others): (Vec<Symbol>, Vec<Symbol>) =
            symbols.partition(|&s| self.is_known(s));
        let sizes = &self.program.region_sizes;
        others.retain(|s| matches!(s, Symbol::Regional(region, _) if sizes.contains_key(region)));
        if known.is_empty() { others } else { known }
    }

    /// An internal NAME that nothing uses is a regional one that has lost or changed its letter.
    fn unused_internal(&self, word: &ProgramWord) -> Option<Diagnostic> {
        let is_unused =
            |name: &Symbol| matches!(name, Symbol::Internal(_)) && !self.counts.contains_key(name);
        let name = (word.name).filter(|name| is_unused(name) && !self.program.is_partial())?;
        let mut meant = self.with_letter(word, Field::Name);
        meant.retain(|&meant| self.program.definition(meant).is_none());
        let is_sure = matches!(meant[..], [only] if self.is_known(only));
        let fixes = with_regions(word.card, Field::Name, &meant, is_sure);
        let finding = match meant.first() {
            Some(meant) => {
                let message = format!("the internal symbol {name} looks like {meant}");
                Diagnostic::error(look_alike::CODE, message)
                    .help(format!("type {meant}"))
                    .fixes(fixes)
            }
            None => note(
                "unused-internal",
                format!("the internal symbol {name} is never used"),
            )
            .help("a region character, or the 9 of a local symbol, belongs in column 43"),
        };
        Some(word.mark(finding, Field::Name))
    }

    /// An internal symbol is seldom meant: it is what remains when the first column is wrong.
    fn internal_help(&self, word: &ProgramWord, field: Field) -> String {
        let first = word.card.first_of(field);
        let column = field.first_column();
        match self.with_letter(word, field).first() {
            Some(symbol) => format!("the digit {first} may be a letter: type {symbol}"),
            None if word.card.field(field).trim().starts_with('9') => {
                format!("a local symbol has its 9 in column {column}")
            }
            None if word.body == UNSIGNED_INTEGER => {
                "if this is an integer, put its sign in column 48 to mark it as data".to_owned()
            }
            None => format!("a region character may be missing from column {column}"),
        }
    }
}

/// A symbol needs no card, but it stands out as the only one without in a well-filled region.
fn odd_ones(program: &Program, bare: &HashMap<Region, HashSet<Symbol>>) -> HashSet<Symbol> {
    const WELL_FILLED: usize = 8;
    let defined = |region: Region| {
        let is_in_region =
            |key: &&(Symbol, usize)| matches!(key.0, Symbol::Regional(own, _) if own == region);
        program.names.keys().filter(is_in_region).count()
    };
    (bare.iter())
        .filter(|&(&region, symbols)| symbols.len() == 1 && defined(region) >= WELL_FILLED)
        .flat_map(|(_, symbols)| symbols.iter().copied())
        .collect()
}

/// The fixes that type the region of each symbol over a field's first digit, and keep its spacing.
fn with_regions(card: &Card, field: Field, meant: &[Symbol], is_sure: bool) -> Vec<Fix> {
    let fix = |meant: &Symbol| {
        let Symbol::Regional(region, _) = meant else {
            return None;
        };
        let text = format!("{region}{}", card.field(field).get(1..)?);
        Some(edits::type_text(card, field, &text).sure_if(is_sure))
    };
    meant.iter().filter_map(fix).collect()
}

fn undefined_process(card: &Card, field: Field, number: u32) -> Option<Diagnostic> {
    if table::process(number).is_some() {
        return None;
    }
    let exists = |near| matches!(near, Symbol::Regional(_, near) if table::process(near).is_some());
    let guesses = edits::type_near_miss(card, field, Symbol::Regional(Region::J, number), exists);
    let message = format!("the manual defines no process J{number}");
    let finding = Diagnostic::error("undefined-process", message);
    Some(finding.help("correct the number").fixes(guesses))
}

/// A card may give H0 or a W its first contents, but not every cell of the system.
fn system_name(word: &ProgramWord) -> Option<Diagnostic> {
    let name = word.name?;
    let severity = match name {
        Symbol::ZERO | Symbol::H1 | H2 | H4 => Severity::Error,
        Symbol::Regional(Region::J, _) => Severity::Warning,
        _ => return None,
    };
    let message = format!("{name} belongs to the system, and this card redefines it");
    let finding = Diagnostic::new(severity, "system-cell", message)
        .help("use a name from a region of your own (manual 4.1)");
    Some(word.mark(finding, Field::Name))
}
