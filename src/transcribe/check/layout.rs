//! Slips that show on one card alone: look-alike characters and fields out of their columns.
//!
//! Where the mend is plain, the card is read as mended, so that one slip makes one finding.

use std::ops::RangeInclusive;

use super::program::mark_field;
use super::{note, shift};
use crate::card::{
    COLUMNS, Card, Contents, DataTerm, Field, Role, SetKind, Statement, Symbol, WordCard, parse,
    parse_symbol, spanning,
};
use crate::diagnostic::{Diagnostic, Severity};

/// Each letter with the digit that it is taken for.
const LOOK_ALIKES: [(char, char); 6] = [
    ('O', '0'),
    ('I', '1'),
    ('S', '5'),
    ('B', '8'),
    ('Z', '2'),
    ('L', '1'),
];

pub fn digit_like(letter: char) -> Option<char> {
    let pair = LOOK_ALIKES.iter().find(|pair| pair.0 == letter);
    pair.map(|pair| pair.1)
}

pub fn letter_like(digit: char) -> Option<char> {
    let pair = LOOK_ALIKES.iter().find(|pair| pair.1 == digit);
    pair.map(|pair| pair.0)
}

/// What the card says, or most likely meant to say. `None` follows an error.
pub fn read(card: &Card, kind: SetKind, findings: &mut Vec<Diagnostic>) -> Option<Statement> {
    let flaws: Vec<Diagnostic> = card.flaws(Role::Program);
    let parsed: Result<Statement, Diagnostic> = parse(card, kind);
    let is_sound: bool = parsed.as_ref().is_ok_and(|read| is_tidy(card, read));
    let has_stranger: bool = flaws.iter().any(|f| f.code == "not-bcd" && f.is_error());
    if is_sound || has_stranger {
        findings.extend(flaws);
        return parsed.ok().filter(|_| !has_stranger);
    }
    let mended = mend_look_alikes(card, kind, &parsed).or_else(|| shift::mend(card, kind, &parsed));
    if let Some((statement, mends)) = mended {
        let is_explained = |flaw: &Diagnostic| {
            flaw.code == "past-column-80" && mends.iter().any(|m| m.code == shift::CODE)
        };
        findings.extend(flaws.into_iter().filter(|flaw| !is_explained(flaw)));
        findings.extend(mends);
        return Some(statement);
    }
    findings.extend(flaws);
    match parsed {
        Ok(statement) => {
            findings.extend(untidiness(card, &statement));
            Some(statement)
        }
        Err(error) => {
            findings.push(error);
            None
        }
    }
}

/// The statement on a card, if nothing on it is out of place.
pub fn tidy_statement(card: &Card, kind: SetKind) -> Option<Statement> {
    parse(card, kind).ok().filter(|read| is_tidy(card, read))
}

/// An error if the loader would take the card in another sense than the mended one.
pub fn severity(typed: &Result<Statement, Diagnostic>, mended: &Statement) -> Severity {
    if typed.as_ref() == Ok(mended) {
        Severity::Warning
    } else {
        Severity::Error
    }
}

pub fn rewritten(card: &Card, columns: &[char]) -> Card {
    Card::new(&String::from_iter(columns), card.place.clone())
}

fn is_tidy(card: &Card, statement: &Statement) -> bool {
    untidiness(card, statement).is_empty()
}

fn symbol_fields(statement: &Statement) -> &'static [Field] {
    match statement {
        Statement::Blank | Statement::Comment | Statement::First { .. } => &[],
        Statement::Word(WordCard {
            contents: Contents::Term(_),
            ..
        })
        | Statement::Header(_) => &[Field::Name],
        Statement::Word(_) => &[Field::Name, Field::Symb, Field::Link],
        Statement::Region(_) | Statement::Block(_) | Statement::Start(_) => {
            &[Field::Name, Field::Symb]
        }
    }
}

/// The columns of a symbol that the loader passes over (manual 1.6), but for the dash of `9-1`.
fn ignored_columns(card: &Card, field: Field) -> impl Iterator<Item = usize> {
    let first: usize = field.first_column();
    field.columns().skip(1).filter(move |&at| {
        let character: char = card.column(at);
        let is_dash: bool = character == '-' && card.column(first) == '9';
        !(character == ' ' || character.is_ascii_digit() || is_dash)
    })
}

/// What is typed on a readable card that the loader would ignore.
fn untidiness(card: &Card, statement: &Statement) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = Vec::new();
    for &field in symbol_fields(statement) {
        if ignored_columns(card, field).next().is_some() {
            findings.push(ignored_characters(card, field));
        }
    }
    let gaps: &[usize] = match statement {
        Statement::Comment | Statement::First { .. } | Statement::Blank => &[],
        Statement::Word(WordCard {
            contents: Contents::Term(term),
            ..
        }) => {
            if matches!(term, DataTerm::Alphanumeric(_)) && card.column(56) != ' ' {
                findings.push(long_term(card));
            }
            &[42, 62]
        }
        _ => &[42, 56, 62],
    };
    // A remark that starts a column early does no harm.
    let is_stray = |at: usize| match card.column(at) {
        ' ' => false,
        character => at != 62 || character.is_ascii_digit(),
    };
    for at in gaps.iter().copied().filter(|&at| is_stray(at)) {
        let message: String = format!("column {at} belongs to no field, and is not read");
        let finding = Diagnostic::warning("between-fields", message)
            .mend("NAME is in columns 43-47, SYMB in 51-55 and LINK in 57-61");
        findings.push(card.mark(finding, at..=at));
    }
    findings
}

fn ignored_characters(card: &Card, field: Field) -> Diagnostic {
    let typed: &str = card.field(field).trim();
    let read: String = parse_symbol(card.field(field))
        .map_or_else(|| "a blank".to_owned(), |symbol: Symbol| symbol.to_string());
    let message: String = format!("{typed} is read as {read}");
    let is_word: bool = typed.chars().all(|c| c.is_ascii_alphabetic());
    let finding: Diagnostic = if is_word {
        note("ignored-character", message).mend(format!("if that is meant, write {read}"))
    } else {
        Diagnostic::warning("ignored-character", message)
            .mend("after a symbol's first column only digits count (manual 1.6)")
    };
    mark_field(card, finding, field)
}

fn long_term(card: &Card) -> Diagnostic {
    let message: String = format!(
        "{:?} does not fit the five columns of an alphanumeric term",
        card.columns(spanning(Field::Symb, Field::Link)).trim_end()
    );
    let finding = Diagnostic::error("long-term", message)
        .mend("keep five characters in columns 51-55, and put the rest in another term");
    card.mark(finding, 51..=56)
}

/// The runs of columns in which only digits belong.
fn numeric_columns(card: &Card, kind: SetKind) -> Vec<RangeInclusive<usize>> {
    let is_digit = |at: usize, digit: char| {
        card.column(at) == digit || digit_like(card.column(at)) == Some(digit)
    };
    let is_word: bool = card.first_of(Field::Type) == ' ' || is_digit(41, '0');
    let is_term: bool = is_word
        && is_digit(50, '1')
        && (kind == SetKind::Data || card.first_of(Field::Sign) != ' ');
    let mut runs: Vec<RangeInclusive<usize>> = vec![41..=41, 44..=47, 49..=50];
    match (is_term, is_word) {
        (true, _) if is_digit(49, '2') => {}
        (true, _) => runs.push(51..=61),
        (false, true) => runs.extend([52..=55, 58..=61]),
        (false, false) => runs.extend([52..=55, 57..=61]),
    }
    runs
}

/// Whether the letter at a column is the region of a symbol that stands too far right or left.
fn is_displaced_region(card: &Card, at: usize) -> bool {
    let is_second: bool = matches!(at, 44 | 52 | 58) && card.column(at - 1) == ' ';
    is_second || (at == 50 && card.first_of(Field::Symb).is_ascii_digit() && card.column(52) != '-')
}

fn mend_look_alikes(
    card: &Card,
    kind: SetKind,
    parsed: &Result<Statement, Diagnostic>,
) -> Option<(Statement, Vec<Diagnostic>)> {
    let mut columns: Vec<char> = card.text().chars().take(COLUMNS).collect();
    let mut slips: Vec<(usize, char)> = Vec::new();
    for at in numeric_columns(card, kind).into_iter().flatten() {
        if let Some(digit) = digit_like(card.column(at)) {
            columns[at - 1] = digit;
            slips.push((at, digit));
        }
    }
    let is_displaced: bool = slips.iter().any(|&(at, _)| is_displaced_region(card, at));
    if slips.is_empty() || (is_displaced && shift::mend(card, kind, parsed).is_some()) {
        return None;
    }
    let mended: Card = rewritten(card, &columns);
    let statement: Statement = tidy_statement(&mended, kind)?;
    let severity: Severity = severity(parsed, &statement);
    let finding = |&(at, digit): &(usize, char)| look_alike(card, &mended, at, digit, severity);
    Some((statement, slips.iter().map(finding).collect()))
}

fn look_alike(card: &Card, mended: &Card, at: usize, digit: char, level: Severity) -> Diagnostic {
    let letter: char = card.column(at);
    let field: Option<Field> = [Field::Name, Field::Symb, Field::Link]
        .into_iter()
        .find(|field| field.columns().contains(&at));
    let (place, meant) = match field {
        Some(field) => (card.field(field).trim(), mended.field(field).trim()),
        None if at == 41 => ("TYPE", mended.field(Field::Type)),
        None => (
            card.columns(spanning(Field::P, Field::Q)).trim(),
            mended.columns(spanning(Field::P, Field::Q)).trim(),
        ),
    };
    let message: String = format!("the letter {letter} in {place} looks like the digit {digit}");
    let finding = Diagnostic::new(level, "look-alike", message).mend(format!("type {meant}"));
    card.mark(finding, at..=at)
}
