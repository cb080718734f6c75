//! Reads the fields of one card, and refuses a card that has no meaning (manual 1.6, 1.7 and 18).

mod locals;
mod slips;
mod type_cards;

use std::ops::RangeInclusive;

use nom::branch::alt;

use nom::character::complete::{anychar, char};
use nom::combinator::{map_opt, rest};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{
    Card, Contents, DataTerm, Destination, Field, Region, SetKind, Sign, Statement, Symbol,
    WordCard, p, q, spanning,
};
use crate::bcd::Bcd;
use crate::diagnostic::Diagnostic;
pub use locals::{may_hide_local, respell_locals};
pub use slips::{comment_overrun, indented_symbol};
use type_cards::{block, controlling_unit, header, region};

type Parsed<T> = Result<T, Diagnostic>;

/// SYMB and LINK together, which hold the digits of a number.
const DATA: RangeInclusive<usize> = spanning(Field::Symb, Field::Link);
/// All that follows TYPE, up to the end of LINK.
const AFTER_TYPE: RangeInclusive<usize> = Field::Type.gap_after()..=Field::Link.last_column();

/// Reads a card of a set of `kind`. Characters with no BCD code are for [`Card::flaws`] to report.
pub fn parse(card: &Card, kind: SetKind) -> Parsed<Statement> {
    match card.first_of(Field::Type) {
        ' ' if is_blank(card.columns(AFTER_TYPE)) => Ok(Statement::Blank),
        ' ' | '0' => word(card, kind).map(Statement::Word),
        '1' | '4' => Ok(Statement::Comment),
        '2' => region(card).map(Statement::Region),
        '3' => block(card).map(Statement::Block),
        '5' => match symbol(card, Field::Symb) {
            Some(routine @ Symbol::Regional(..)) => Ok(Statement::Start(routine)),
            _ => header(card, Destination::Main),
        },
        '6' => header(card, Destination::FastAuxiliary),
        '7' => header(card, Destination::SlowAuxiliary),
        '8' => header(card, Destination::Nowhere),
        '9' => Ok(Statement::First {
            controlling_unit: controlling_unit(card)?,
        }),
        other => Err(card
            .error(
                Field::Type,
                "bad-type",
                format!("{other:?} is not a card type"),
            )
            .help("TYPE is blank or a digit; a comment ends at column 40 unless TYPE is 1")),
    }
}

/// Reads a symbol by the rules of section 1.6, under which all that is no digit is ignored after
/// the first column. A field with neither a region character nor a digit holds no symbol.
///
/// An indented symbol that can only be regional or local, such as `  J30` or `  9-1`, is read as
/// such, though the manual would make it internal.
pub fn parse_symbol(mut field: &str) -> Option<Symbol> {
    if is_blank(field) {
        return None;
    }
    if field.starts_with(' ') && is_marked_symbol(field.trim_start()) {
        field = field.trim_start();
    }
    let regional = (map_opt(anychar, Region::from_char), digits)
        .map(|(region, number)| Symbol::Regional(region, number.unwrap_or(0)));
    // A lone 9 has no number after it, and so is internal until its structure shows otherwise.
    let local = map_opt(preceded(char('9'), digits), |number| {
        number.map(Symbol::Local)
    });
    let internal = map_opt(digits, |number| number.map(Symbol::Internal));
    let (_, symbol) = alt((regional, local, internal)).parse(field).ok()?;
    Some(symbol)
}

/// Whether `text` is a region character or `9-`, and then a number alone.
fn is_marked_symbol(text: &str) -> bool {
    let number = text
        .strip_prefix("9-")
        .or_else(|| text.strip_prefix(|first| Region::from_char(first).is_some()));
    number.is_some_and(|number| number.bytes().all(|it| matches!(it, b'0'..=b'9' | b' ')))
}

/// A copy of a card with other text in one field.
fn with_field(card: &Card, field: Field, text: &str) -> Card {
    let mut typed = text.chars();
    let columns = (1..).zip(card.text().chars()).map(|(column, old)| {
        if field.columns().contains(&column) {
            typed.next().unwrap_or(' ')
        } else {
            old
        }
    });
    let mut copy = Card::new(&String::from_iter(columns), card.place.clone());
    copy.is_alteration = card.is_alteration;
    copy
}

/// The digits of a field, with any spacing, as one number. It saturates.
fn digits(field: &str) -> IResult<&str, Option<u32>> {
    let append = |number: Option<u32>, digit: u8| {
        let tens = number.unwrap_or(0).saturating_mul(10);
        Some(tens.saturating_add(u32::from(digit - b'0')))
    };
    let number = |text: &str| text.bytes().filter(u8::is_ascii_digit).fold(None, append);
    rest.map(number).parse(field)
}

fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| byte == b' ')
}

fn symbol(card: &Card, field: Field) -> Option<Symbol> {
    parse_symbol(card.field(field))
}

/// A symbol of a word. Letters that are all ignored would leave the field blank, and so silently
/// name the next card: that is refused.
#[inline(always)]
fn word_symbol(card: &Card, field: Field) -> Parsed<Option<Symbol>> {
    match card.field(field) {
        "     " => Ok(None),
        text => parse_symbol(text)
            .map(Some)
            .ok_or_else(|| no_symbol(card, field)),
    }
}

fn no_symbol(card: &Card, field: Field) -> Diagnostic {
    let message = format!("{} holds no symbol", field.heading());
    let column = field.first_column();
    card.error(field, "bad-symbol", message)
        .help(format!("a region character belongs in column {column}"))
}

/// A number in `radix` whose digits may stand anywhere in `columns`.
fn number(card: &Card, columns: RangeInclusive<usize>, radix: u32) -> Parsed<Option<u64>> {
    let mut value: Option<u64> = None;
    for (column, character) in columns.clone().zip(card.columns(columns).chars()) {
        match character.to_digit(radix) {
            Some(digit) => value = Some(value.unwrap_or(0) * u64::from(radix) + u64::from(digit)),
            None if character == ' ' => {}
            None => {
                let kind = if radix == 8 { "an octal" } else { "a decimal" };
                let message = format!("{character:?} is not {kind} digit");
                let error = Diagnostic::error("bad-number", message)
                    .help("only digits and blanks belong here; a number's sign goes in column 48");
                return Err(card.mark(error, column..=column));
            }
        }
    }
    Ok(value)
}

fn prefix(card: &Card, field: Field) -> Parsed<u8> {
    match card.first_of(field) {
        ' ' => Ok(0),
        digit @ '0'..='7' => Ok(digit as u8 - b'0'),
        other => Err(
            slips::in_prefixes(card, field, "bad-prefix").unwrap_or_else(|| {
                let message = format!("{other:?} cannot be {}", field.heading());
                card.error(field, "bad-prefix", message).help(
                    "P (column 49) and Q (column 50) are blank or 0-7; SYMB starts in column 51",
                )
            }),
        ),
    }
}

fn sign(card: &Card) -> Parsed<Option<Sign>> {
    match card.first_of(Field::Sign) {
        ' ' => Ok(None),
        '+' | '&' => Ok(Some(Sign::Plus)),
        '-' => Ok(Some(Sign::Minus)),
        other => Err(
            slips::in_prefixes(card, Field::Sign, "bad-sign").unwrap_or_else(|| {
                card.error(Field::Sign, "bad-sign", format!("{other:?} is not a sign"))
                    .help("column 48 is blank, + or -; P and Q are in columns 49 and 50")
            }),
        ),
    }
}

fn word(card: &Card, kind: SetKind) -> Parsed<WordCard> {
    let name = match word_symbol(card, Field::Name)? {
        Some(Symbol::Internal(9)) if card.first_of(Field::Name) == '9' => Some(Symbol::Local(0)),
        name => name,
    };
    let sign = sign(card)?;
    let (p, q) = (prefix(card, Field::P)?, prefix(card, Field::Q)?);
    let is_data = kind == SetKind::Data || sign.is_some();
    if is_data && q == q::TERM {
        let contents = Contents::Term(term(card, p, sign.unwrap_or(Sign::Plus))?);
        return Ok(WordCard { name, contents });
    }
    let symb = word_symbol(card, Field::Symb)?;
    let link = word_symbol(card, Field::Link)?;
    let contents = match (is_data, q) {
        (false, _) => Contents::Instruction { p, q, symb, link },
        (true, q::REGIONAL | q::LOCAL | q::INTERNAL) => Contents::Data { p, symb, link },
        (true, _) => {
            let message = format!("Q = {q} has no meaning on a data card");
            let help = "Q is 1 in a data term, else blank; routines need a header with Q = 0";
            return Err(card.error(Field::Q, "bad-prefix", message).help(help));
        }
    };
    Ok(WordCard { name, contents })
}

fn term(card: &Card, p: u8, sign: Sign) -> Parsed<DataTerm> {
    let magnitude = |radix: u32| match number(card, DATA, radix)?.unwrap_or(0) {
        value if value <= u64::from(DataTerm::LARGEST) => Ok(value as u32),
        _ => {
            let help = format!("the largest is {0}, or {0:o} in octal", DataTerm::LARGEST);
            let error =
                Diagnostic::error("bad-number", "the number does not fit in 30 bits").help(help);
            Err(card.mark(error, DATA))
        }
    };
    match p {
        p::INTEGER => Ok(DataTerm::Integer(sign, magnitude(10)?)),
        p::FLOATING => floating(card, sign),
        p::ALPHANUMERIC => {
            let character = |at: usize| Bcd::or_blank(card.column(DATA.start() + at));
            Ok(DataTerm::Alphanumeric(std::array::from_fn(character)))
        }
        p::OCTAL => Ok(DataTerm::Octal(sign, magnitude(8)?)),
        _ => {
            let message = format!("the manual defines no data term with P = {p}");
            let help = "P is 0 (integer), 1 (floating point), 2 (alphanumeric) or 3 (octal)";
            Err(card.error(Field::P, "bad-prefix", message).help(help))
        }
    }
}

/// Six digits by position in columns 51-55 and 57, the exponent's sign in 59 and digits in 60-61.
fn floating(card: &Card, sign: Sign) -> Parsed<DataTerm> {
    let mut fraction: u32 = 0;
    for column in [51, 52, 53, 54, 55, 57] {
        fraction = fraction * 10 + number(card, column..=column, 10)?.unwrap_or(0) as u32;
    }
    let size = number(card, 60..=61, 10)?.unwrap_or(0) as i32;
    let is_plus = matches!(card.column(59), ' ' | '+');
    let exponent = if is_plus { size } else { -size };
    let is_in_place = card.column(58) == ' ' && !card.column(59).is_ascii_digit();
    match DataTerm::floating(sign, fraction, exponent) {
        term @ DataTerm::Floating { exponent, .. }
            if is_in_place && exponent.abs() <= DataTerm::LARGEST_EXPONENT =>
        {
            Ok(term)
        }
        _ => {
            let error =
                Diagnostic::error("bad-number", "the exponent is misplaced or out of range")
                    .help("it runs from -50 to 50, with its sign in column 59 and digits in 60-61");
            Err(card.mark(error, 58..=61))
        }
    }
}

#[cfg(test)]
mod tests;
