//! The slips of typing that the loader recognizes on a single card.

use super::{is_blank, is_marked_symbol, parse, with_field};
use crate::card::{Card, Contents, Field, SetKind, Statement, Symbol, WordCard, spanning};
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::text::counted;

/// The warning for a regional or local symbol that does not start in its field's first column.
#[inline]
pub fn indented_symbol(card: &Card, statement: &Statement) -> Option<Diagnostic> {
    let symbols = match *statement {
        Statement::Word(word) => word.symbols(),
        Statement::Start(routine) => [(Field::Symb, Some(routine)); 3],
        Statement::Region(defined) => [(Field::Name, Some(Symbol::Regional(defined.region, 0))); 3],
        _ => return None,
    };
    symbols.into_iter().find_map(|(field, symbol)| {
        let symbol = symbol.filter(|symbol| !matches!(symbol, Symbol::Internal(_)))?;
        (card.first_of(field) == ' ').then(|| indentation(card, field, symbol))
    })
}

#[cold]
fn indentation(card: &Card, field: Field, symbol: Symbol) -> Diagnostic {
    let (heading, column) = (field.heading(), field.first_column());
    let message = format!("{heading} does not start in column {column}, and is read as {symbol}");
    card.warning(field, "shifted-symbol", message)
        .note("other such symbols in this deck are read in the same way")
        .help("start each symbol in its field's first column, as manual 1.6 asks")
}

/// The warning for a word whose comment ends in a digit in column 41, which makes it a card of
/// another type. `set` is the kind of set that the card stands in, if a header has come before it.
#[inline]
pub fn comment_overrun(card: &Card, set: Option<SetKind>) -> Option<Diagnostic> {
    let digit = card.first_of(Field::Type);
    // The digit may be a word of its own, one blank after the rest of the comment.
    if !matches!(digit, '1'..='9') || is_blank(card.columns(39..=40)) {
        return None;
    }
    // A type-9 card starts a job of its own, so it is never seen within a set.
    let kind = set.or((digit == '9').then_some(SetKind::Routines))?;
    let meant = with_field(card, Field::Type, "");
    let Ok(Statement::Word(word)) = parse(&meant, kind) else {
        return None;
    };
    if !is_typed_as_word(card, &word) || !(card.is_comment() || is_odd_type_card(card, &word)) {
        return None;
    }
    let outcome = match digit {
        '1' | '4' => "a comment card",
        '2' => "a region card",
        '3' => "a block card",
        '9' => "the first card of a job",
        _ => "a header or start card",
    };
    let message = format!(
        "the comment runs into column 41, where its {digit} makes this {outcome}, and the word is not loaded"
    );
    let edit = Edit::replace(&card.place, meant.text());
    let warning = card
        .warning(Field::Type, "comment-overrun", message)
        .help("end the comment by column 40; if the type is meant, leave columns 39 and 40 blank");
    Some(warning.fix(Fix::guess("blank column 41", [edit])))
}

/// Prose that runs across a comment card may parse too, since letters in a symbol are ignored.
fn is_typed_as_word(card: &Card, word: &WordCard) -> bool {
    let is_symbol = |field: Field| {
        let mut rest = card.field(field).trim().chars().skip(1);
        rest.all(|character| character.is_ascii_digit() || matches!(character, ' ' | '-'))
    };
    let fields = card.columns(spanning(Field::Name, Field::Link));
    let has_digit = fields.contains(|c: char| c.is_ascii_digit());
    let is_term = matches!(word.contents, Contents::Term(_));
    has_digit
        && is_symbol(Field::Name)
        && (is_term || (is_symbol(Field::Symb) && is_symbol(Field::Link)))
}

/// A true header or start card with a long comment would also read as a word.
fn is_odd_type_card(card: &Card, word: &WordCard) -> bool {
    let has_name = |(_, symbol)| matches!(symbol, Some(Symbol::Regional(..) | Symbol::Local(_)));
    let is_plain = is_blank(card.field(Field::Name))
        && is_blank(card.field(Field::Link))
        && matches!(card.first_of(Field::P), ' ' | '0');
    word.symbols().into_iter().any(has_name) && (card.column(40) != ' ' || !is_plain)
}

/// The likely cause of a character that cannot stand in the sign, P or Q column: a letter typed
/// for a digit, or a field that starts too far left.
#[cold]
pub(super) fn in_prefixes(card: &Card, field: Field, code: &'static str) -> Option<Diagnostic> {
    let (column, symb) = (field.first_column(), Field::Symb.first_column());
    let typed = card.columns(column..=Field::Symb.last_column());
    let token = typed.split(' ').next().unwrap_or_default();
    let (message, help) = match (field, card.column(column)) {
        (Field::P | Field::Q, letter @ ('O' | 'I')) => {
            let (digit, heading) = (u8::from(letter == 'I'), field.heading());
            let message = format!("the letter {letter} in {heading} looks like the digit {digit}");
            (message, format!("type {digit}"))
        }
        (Field::Sign, '0'..='7') if card.first_of(Field::P).is_ascii_digit() => (
            "PQ starts in column 48, one column too far left".to_owned(),
            "put P and Q in columns 49 and 50, and start SYMB in column 51".to_owned(),
        ),
        _ if token.len() > 1 && is_marked_symbol(token) => {
            let columns = counted(symb - column, "column");
            let message = format!("{token} starts {columns} too far left");
            (message, format!("start SYMB in column {symb}"))
        }
        _ => return None,
    };
    Some(card.error(field, code, message).help(help))
}
