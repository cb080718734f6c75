//! Judges whether a card is tidy: whether the loader reads all that is typed in its fields.

use super::program::mark_field;
use super::{edits, note};
use crate::card::{
    Card, Contents, DataTerm, Field, SetKind, Statement, Symbol, WordCard, parse, parse_symbol,
    spanning,
};
use crate::diagnostic::Diagnostic;

/// The columns between fields, which the loader does not read.
pub const AFTER_TYPE: usize = Field::Type.gap_after();
pub const AFTER_SYMB: usize = Field::Symb.gap_after();
pub const AFTER_LINK: usize = Field::Link.gap_after();

pub fn is_blank(card: &Card, field: Field) -> bool {
    card.field(field).trim().is_empty()
}

/// Whether a field has text that starts after its first column.
pub fn is_indented(card: &Card, field: Field) -> bool {
    card.first_of(field) == ' ' && !is_blank(card, field)
}

/// Whether a field holds a regional or local symbol, which its first character marks as one.
pub fn is_marked(card: &Card, field: Field) -> bool {
    !matches!(
        parse_symbol(card.field(field)),
        None | Some(Symbol::Internal(_))
    )
}

/// The column at which a regional or dashed local symbol starts, if it is right-justified. One
/// blank before NAME or SYMB is more likely a slip.
pub fn indented_start(card: &Card, field: Field) -> Option<usize> {
    if card.first_of(field) != ' ' || card.column(field.last_column()) == ' ' {
        return None;
    }
    let start = field.columns().find(|&at| card.column(at) != ' ')?;

    (is_marked(card, field) && (field == Field::Link || start > field.first_column() + 1))
        .then_some(start)
}

/// The statement on a card, if nothing on it is out of place.
pub fn statement(card: &Card, kind: SetKind) -> Option<Statement> {
    parse(card, kind).ok().filter(|read| is_tidy(card, read))
}

pub fn is_tidy(card: &Card, statement: &Statement) -> bool {
    untidiness(card, statement).is_empty()
}

/// The fields in which a card of this kind holds symbols.
pub fn symbol_fields(statement: &Statement) -> &'static [Field] {
    match statement {
        Statement::Blank | Statement::Comment | Statement::First { .. } => &[],
        Statement::Word(WordCard {
            contents: Contents::Term(_),
            ..
        })
        | Statement::Header(_) => &[Field::Name],
        Statement::Word(_) => &Field::SYMBOLS,
        Statement::Region(_) | Statement::Block(_) | Statement::Start(_) => {
            &[Field::Name, Field::Symb]
        }
    }
}

/// The columns of a symbol that the loader passes over (manual 1.6), but for the dash of `9-1`.
pub fn ignored_columns(card: &Card, field: Field) -> impl Iterator<Item = usize> {
    let first = indented_start(card, field).unwrap_or(field.first_column());
    (first + 1..=field.last_column()).filter(move |&at| {
        let character = card.column(at);
        let is_dash = character == '-' && card.column(first) == '9';
        !(character == ' ' || character.is_ascii_digit() || is_dash)
    })
}

/// What is typed on a readable card that the loader would ignore.
pub fn untidiness(card: &Card, statement: &Statement) -> Vec<Diagnostic> {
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
            if matches!(term, DataTerm::Alphanumeric(_)) && card.column(AFTER_SYMB) != ' ' {
                findings.push(long_term(card));
            }
            &[AFTER_TYPE, AFTER_LINK]
        }
        _ => &[AFTER_TYPE, AFTER_SYMB, AFTER_LINK],
    };
    // A remark that starts a column early does no harm.
    let is_stray = |at: usize| match card.column(at) {
        ' ' => false,
        character => at != AFTER_LINK || character.is_ascii_digit(),
    };
    for at in gaps.iter().copied().filter(|&at| is_stray(at)) {
        let message = format!("column {at} belongs to no field, and is not read");
        let finding = Diagnostic::warning("between-fields", message)
            .help("NAME is in columns 43-47, SYMB in 51-55 and LINK in 57-61")
            .fix(edits::retype(
                format!("blank column {at}"),
                card,
                at..=at,
                "",
            ));
        findings.push(card.mark(finding, at..=at));
    }
    findings
}

fn ignored_characters(card: &Card, field: Field) -> Diagnostic {
    let typed = card.field(field).trim();
    let symbol = parse_symbol(card.field(field));
    let read = symbol.map_or("a blank".to_owned(), |symbol| symbol.to_string());
    let message = format!("{typed} is read as {read}");
    let is_word = typed.chars().all(|c| c.is_ascii_alphabetic());
    let finding = if is_word {
        note("ignored-character", message).help(format!("if that is meant, write {read}"))
    } else {
        Diagnostic::warning("ignored-character", message)
            .help("after a symbol's first column only digits count (manual 1.6)")
    };
    let spelt_out = symbol.and_then(|s| edits::type_symbol(card, field, s));
    mark_field(card, finding.fixes(spelt_out), field)
}

fn long_term(card: &Card) -> Diagnostic {
    let typed = card.columns(spanning(Field::Symb, Field::Link)).trim_end();
    let message = format!("{typed:?} does not fit the five columns of an alphanumeric term");
    let excess = AFTER_SYMB..=Field::Link.last_column();
    let cut = edits::retype("keep the first five characters", card, excess, "");
    let help = "keep five characters in columns 51-55, and put the rest in another term";
    let finding = Diagnostic::error("long-term", message).help(help).fix(cut);
    card.mark(finding, Field::Symb.first_column()..=AFTER_SYMB)
}
