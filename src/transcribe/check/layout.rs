//! Slips that show on one card alone: look-alike characters and fields out of their columns.
//!
//! Where the mend is plain, the card is read as mended, so that one slip makes one finding.

use super::candidates::{Candidate, Damaged};
use super::program::mark_field;
use super::vocabulary::Surroundings;
use super::{edits, indented, look_alike, note, shift};
use crate::card::{
    Card, Contents, DataTerm, Field, SetKind, Statement, Symbol, WordCard, comment_overrun, parse,
    parse_symbol, spanning,
};
use crate::diagnostic::{Change, Diagnostic, Fix};

/// What the card says, or most likely meant to say. `None` follows an error.
pub fn read(
    card: &Card,
    kind: SetKind,
    flaws: Vec<Diagnostic>,
    surroundings: Surroundings,
    findings: &mut Vec<Diagnostic>,
) -> Option<Statement> {
    let damaged = Damaged::new(card, kind, surroundings);
    if let Some(stranger) = flaws.iter().find(|f| f.code == "not-bcd" && f.is_error()) {
        let mended = stranger
            .unambiguous_fix()
            .and_then(|fix| match &fix.edits.first()?.change {
                Change::Replace(text) => parse(&Card::new(text, card.place.clone()), kind).ok(),
                _ => None,
            });
        findings.extend(flaws);
        return mended;
    }
    if damaged
        .parsed
        .as_ref()
        .is_ok_and(|read| is_tidy(card, read))
    {
        findings.extend(flaws);
        return damaged.parsed.ok();
    }
    let mut kinds_of_slip = [
        look_alike::candidates(&damaged),
        shift::candidates(&damaged),
    ];
    if look_alike::has_displaced_region(card) {
        kinds_of_slip.reverse();
    }
    let candidates = kinds_of_slip
        .into_iter()
        .flatten()
        .chain(long_comment(&damaged));
    if let Some(mended) = damaged.choose(candidates.collect()) {
        let is_explained =
            |flaw: &Diagnostic| flaw.code == "past-column-80" && mended.card.overflow().is_empty();
        findings.extend(flaws.into_iter().filter(|flaw| !is_explained(flaw)));
        findings.extend(mended.findings);
        return Some(mended.statement);
    }
    findings.extend(flaws);
    match damaged.parsed {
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

/// The warning for a word whose comment ends in a digit in TYPE, with the card that was meant.
pub fn overrun(
    card: &Card,
    set: Option<SetKind>,
    surroundings: Surroundings,
) -> Option<(Diagnostic, Card)> {
    let warning = comment_overrun(card, set)?;
    let (meant, is_whole) = without_long_comment(card)?;
    // The digit is surely the comment's if it completes one of the deck's symbols.
    let last_word = card.columns(1..=41).rsplit(' ').next().filter(|word| {
        (2..=5).contains(&word.len()) && word.chars().skip(1).all(|c| c.is_ascii_digit())
    });
    let is_symbol = last_word
        .and_then(parse_symbol)
        .is_some_and(|s| surroundings.knows(s));
    let fix = Fix::guess(END_COMMENT, [edits::replacement(&meant)]).sure_if(is_whole && is_symbol);
    Some((warning.only_fix(fix), meant))
}

/// A word whose comment has run on into TYPE.
fn long_comment(damaged: &Damaged) -> Option<Candidate> {
    let error = damaged
        .parsed
        .as_ref()
        .err()
        .filter(|e| e.code == "bad-type")?;
    let (card, is_whole) = without_long_comment(damaged.card)?;
    let statement =
        tidy_statement(&card, damaged.kind).filter(|s| matches!(s, Statement::Word(_)))?;
    Some(Candidate {
        title: END_COMMENT.to_owned(),
        findings: vec![error.clone()],
        doubts: damaged.unknown_symbols(&statement).len() + usize::from(!is_whole),
        card,
        statement,
    })
}

const END_COMMENT: &str = "end the comment at column 40";

/// The card with a comment that reaches column 41 or 42 moved left, and whether all of it is kept.
fn without_long_comment(card: &Card) -> Option<(Card, bool)> {
    let comment = card.columns(1..=42).trim_end();
    let excess = comment.chars().count().checked_sub(40)?;
    let room = comment.len() - comment.trim_start_matches(' ').len();
    let moved = edits::retyped(card, 1..=42, &comment[room.min(excess)..]);
    let mended = edits::retyped(&moved, 41..=42, "");
    (!card.columns(39..=40).trim().is_empty()).then_some((mended, room >= excess))
}

/// The statement on a card, if nothing on it is out of place.
pub fn tidy_statement(card: &Card, kind: SetKind) -> Option<Statement> {
    parse(card, kind).ok().filter(|read| is_tidy(card, read))
}

fn is_tidy(card: &Card, statement: &Statement) -> bool {
    untidiness(card, statement).is_empty()
}

pub fn symbol_fields(statement: &Statement) -> &'static [Field] {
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
pub fn ignored_columns(card: &Card, field: Field) -> impl Iterator<Item = usize> {
    let first = indented::start(card, field).unwrap_or(field.first_column());
    (first + 1..=field.last_column()).filter(move |&at| {
        let character = card.column(at);
        let is_dash = character == '-' && card.column(first) == '9';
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
        let message = format!("column {at} belongs to no field, and is not read");
        let finding = Diagnostic::warning("between-fields", message)
            .help("NAME is in columns 43-47, SYMB in 51-55 and LINK in 57-61")
            .fix(Fix::guess(
                format!("blank column {at}"),
                [edits::replacement(&edits::retyped(card, at..=at, ""))],
            ));
        findings.push(card.mark(finding, at..=at));
    }
    findings
}

fn ignored_characters(card: &Card, field: Field) -> Diagnostic {
    let typed = card.field(field).trim();
    let read = parse_symbol(card.field(field))
        .map_or_else(|| "a blank".to_owned(), |symbol: Symbol| symbol.to_string());
    let message = format!("{typed} is read as {read}");
    let is_word = typed.chars().all(|c| c.is_ascii_alphabetic());
    let finding = if is_word {
        note("ignored-character", message).help(format!("if that is meant, write {read}"))
    } else {
        Diagnostic::warning("ignored-character", message)
            .help("after a symbol's first column only digits count (manual 1.6)")
    };
    let spelt_out =
        parse_symbol(card.field(field)).and_then(|s| edits::type_symbol(card, field, s));
    mark_field(card, finding.fixes(spelt_out), field)
}

fn long_term(card: &Card) -> Diagnostic {
    let message = format!(
        "{:?} does not fit the five columns of an alphanumeric term",
        card.columns(spanning(Field::Symb, Field::Link)).trim_end()
    );
    let finding = Diagnostic::error("long-term", message)
        .help("keep five characters in columns 51-55, and put the rest in another term")
        .fix(Fix::guess(
            "keep the first five characters",
            [edits::replacement(&edits::retyped(card, 56..=61, ""))],
        ));
    card.mark(finding, 51..=56)
}
