//! Symbols that are used but not defined, or defined but not used.

use std::collections::{HashMap, HashSet};

use super::layout::letter_like;
use super::note;
use super::program::{Body, Program, Structure, Target, Word, WordIndex, mark_field};
use super::reach::Reach;
use crate::card::{Field, Region, Symbol, parse_symbol};
use crate::diagnostic::{Diagnostic, Severity};
use crate::machine::table;

/// Internal symbols up to this are always defined (manual 18.5).
const LAST_ABSOLUTE: u32 = 9;

struct Checker<'p, 'a> {
    program: &'p Program<'a>,
    reach: &'p Reach,
    /// The symbols that the running program may fill.
    filled: HashSet<Symbol>,
    /// How often each symbol is mentioned.
    counts: HashMap<Symbol, usize>,
    odd_ones: HashSet<Symbol>,
    /// How sure it is that a routine not on the cards will be missing when it is called.
    certainty: Severity,
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    let checker = Checker::new(program, reach);
    for structure in &program.structures {
        checker.check_locals(structure, findings);
    }
    for (at, field, symbol) in program.mentions() {
        let finding: Option<Diagnostic> = match (program.target(at, field), symbol) {
            (Target::Process(number), _) => undefined_process(number),
            (Target::Bare(_), _) if program.is_partial() => None,
            (Target::Bare(_), Symbol::Regional(..)) => checker.bare_regional(at, field, symbol),
            (Target::Bare(_), Symbol::Internal(_)) => checker.bare_internal(at, field, symbol),
            _ => None,
        };
        findings.extend(finding.map(|finding| program.words[at].mark(finding, field)));
    }
    for &(card, name) in program.starts.iter().filter(|_| !program.is_partial()) {
        let is_process: bool = matches!(name, Symbol::Regional(Region::J, _));
        if program.definition(name).is_none() && !is_process {
            let finding: Diagnostic = undefined_routine(Severity::Error, name);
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
        let mut bare: HashMap<Region, HashSet<Symbol>> = HashMap::new();
        for (at, field, symbol) in program.mentions() {
            let word: &Word = &program.words[at];
            if field == Field::Symb && (word.stores_in_symb() || word.inputs_symb()) {
                filled.insert(symbol);
            }
            if let Target::Bare(Symbol::Regional(region, 1..)) = program.target(at, field) {
                bare.entry(region).or_default().insert(symbol);
            }
        }
        let loads_more: bool = program.mentions_process(&[140])
            || (program.mentions_process(&[165]) && program.starts.len() < 2);
        Checker {
            program,
            reach,
            filled,
            counts: program.mention_counts(),
            odd_ones: odd_ones(program, &bare),
            certainty: if loads_more {
                Severity::Warning
            } else {
                Severity::Error
            },
        }
    }

    fn is_executed(&self, at: WordIndex, field: Field) -> bool {
        self.reach.is_executed[at]
            && (field == Field::Link || self.program.words[at].executes_symb())
    }

    fn check_locals(&self, structure: &Structure, findings: &mut Vec<Diagnostic>) {
        let mut used: HashSet<WordIndex> = HashSet::new();
        let mut reported: HashSet<Symbol> = HashSet::new();
        let fields = |at: WordIndex| [(at, Field::Symb), (at, Field::Link)];
        for (at, field) in structure.words.clone().flat_map(fields) {
            let word: &Word = &self.program.words[at];
            match self.program.target(at, field) {
                Target::Word(named) if word.symbol(field).is_some() => drop(used.insert(named)),
                Target::Bare(local @ Symbol::Local(_)) => {
                    let is_executed: bool = self.is_executed(at, field);
                    if reported.insert(local) || is_executed {
                        let finding: Diagnostic = undefined_local(local, structure, is_executed);
                        findings.push(word.mark(finding, field));
                    }
                }
                _ => {}
            }
        }
        for (local, at) in structure.locals.iter().filter(|(_, at)| !used.contains(at)) {
            let message: String = format!("{local} is never used in {}", structure.title());
            let finding = note("unused-local", message)
                .mend("look for a lost card or a mistyped symbol that should name it");
            findings.push(self.program.words[*at].mark(finding, Field::Name));
        }
    }

    fn bare_regional(&self, at: WordIndex, field: Field, symbol: Symbol) -> Option<Diagnostic> {
        if matches!(symbol, Symbol::Regional(Region::H | Region::W, _)) {
            return None;
        }
        let word: &Word = &self.program.words[at];
        let is_filled: bool = self.filled.contains(&symbol);
        if self.is_executed(at, field) {
            let severity: Severity = if is_filled {
                Severity::Warning
            } else {
                self.certainty
            };
            return Some(undefined_routine(severity, symbol));
        }
        // A cell that is mentioned twice may be filled through a list that names it.
        let is_lone: bool = self.counts[&symbol] == 1 && self.certainty == Severity::Error;
        let finding: Diagnostic = if !is_lone || field == Field::Link {
            return None;
        } else if word.reads_symb() && !is_filled {
            let message: String = format!("{symbol} is read, but nothing defines or fills it");
            Diagnostic::warning("empty-cell", message)
        } else if self.odd_ones.contains(&symbol) {
            let message: String =
                format!("{symbol} is used once, and alone in its region has no card");
            note("lone-symbol", message)
        } else {
            return None;
        };
        Some(finding.mend("mend the symbol, or define it"))
    }

    fn bare_internal(&self, at: WordIndex, field: Field, symbol: Symbol) -> Option<Diagnostic> {
        let word: &Word = &self.program.words[at];
        let is_executed: bool = self.is_executed(at, field);
        let is_cell: bool = field == Field::Link || word.reads_symb() || word.stores_in_symb();
        let is_absolute: bool = matches!(symbol, Symbol::Internal(..=LAST_ABSOLUTE));
        if !is_executed && (is_absolute && !is_cell || !is_absolute && self.counts[&symbol] > 1) {
            return None;
        }
        let severity: Severity = if is_executed {
            self.certainty
        } else {
            Severity::Warning
        };
        let message: String = format!("{symbol} is an internal symbol that no card defines");
        let mend: String = self.internal_mend(word, field);
        Some(Diagnostic::new(severity, "undefined-internal", message).mend(mend))
    }

    /// The symbol of a declared region that a field would hold if its first digit were a letter.
    fn with_letter(&self, word: &Word, field: Field) -> Option<Symbol> {
        let mut characters = word.card.field(field).chars();
        let letter: char = letter_like(characters.next()?)?;
        let symbol: Symbol = parse_symbol(&format!("{letter}{}", characters.as_str()))?;
        let sizes = &self.program.region_sizes;
        matches!(symbol, Symbol::Regional(region, _) if sizes.contains_key(&region))
            .then_some(symbol)
    }

    /// An internal NAME that nothing uses is a regional one that has lost or changed its letter.
    fn unused_internal(&self, word: &Word) -> Option<Diagnostic> {
        let is_unused =
            |name: &Symbol| matches!(name, Symbol::Internal(_)) && !self.counts.contains_key(name);
        let name: Symbol = word
            .name
            .filter(is_unused)
            .filter(|_| !self.program.is_partial())?;
        let meant: Option<Symbol> = self.with_letter(word, Field::Name);
        let finding: Diagnostic =
            match meant.filter(|&meant| self.program.definition(meant).is_none()) {
                Some(meant) => {
                    let message: String = format!("the internal symbol {name} looks like {meant}");
                    Diagnostic::error("look-alike", message).mend(format!("type {meant}"))
                }
                None => note(
                    "unused-internal",
                    format!("the internal symbol {name} is never used"),
                )
                .mend("a region character, or the 9 of a local symbol, belongs in column 43"),
            };
        Some(word.mark(finding, Field::Name))
    }

    /// An internal symbol is seldom meant: it is what remains when the first column is wrong.
    fn internal_mend(&self, word: &Word, field: Field) -> String {
        let first: char = word.card.first_of(field);
        let column: usize = field.first_column();
        match self.with_letter(word, field) {
            Some(symbol) => format!("the digit {first} may be a letter: type {symbol}"),
            None if word.card.field(field).trim().starts_with('9') => {
                format!("a local symbol has its 9 in column {column}")
            }
            None if word.body == (Body::Instruction { p: 0, q: 1 }) => {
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

fn undefined_local(local: Symbol, structure: &Structure, is_executed: bool) -> Diagnostic {
    let message: String = format!("{local} is not defined in {}", structure.title());
    if is_executed {
        return Diagnostic::error("undefined-local", message)
            .mend("mend the symbol, or look for a lost card or NAME");
    }
    Diagnostic::warning("undefined-local", message)
        .note("the loader gives it an empty cell")
        .mend(format!(
            "if that is meant, add a card {local} with SYMB 0 and LINK 0"
        ))
}

fn undefined_routine(severity: Severity, name: Symbol) -> Diagnostic {
    let mend: &str = match name {
        Symbol::Regional(region, 0) if region.to_string() == "O" => {
            "the letter O looks like the digit 0: type 0"
        }
        _ => "mend the symbol or its P and Q, or add the routine",
    };
    let message: String = format!("{name} is executed, but no card defines it");
    Diagnostic::new(severity, "undefined-routine", message).mend(mend)
}

fn undefined_process(number: u32) -> Option<Diagnostic> {
    let message: String = format!("the manual defines no process J{number}");
    let finding = Diagnostic::error("undefined-process", message).mend("mend the number");
    table::process(number).is_none().then_some(finding)
}

/// A card may give H0 or a W its first contents, but not every cell of the system.
fn system_name(word: &Word) -> Option<Diagnostic> {
    let name: Symbol = word.name?;
    let severity: Severity = match name {
        Symbol::ZERO | Symbol::Regional(Region::H, 1 | 2 | 4) => Severity::Error,
        Symbol::Regional(Region::J, _) => Severity::Warning,
        _ => return None,
    };
    let message: String = format!("{name} belongs to the system, and this card redefines it");
    let finding = Diagnostic::new(severity, "system-cell", message)
        .mend("use a name from a region of your own (manual 4.1)");
    Some(word.mark(finding, Field::Name))
}
