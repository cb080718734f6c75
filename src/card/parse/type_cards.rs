//! The cards that direct the loader: types 2, 3 and 5 to 9 (manual 18.2 to 18.6).

use std::ops::RangeInclusive;

use super::{Parsed, is_blank, number, prefix, symbol, word_symbol};
use crate::card::{
    BlockCard, BlockKind, Card, Destination, Field, Header, Internals, RegionCard, SetKind,
    Statement, Symbol,
};
use crate::diagnostic::Diagnostic;

fn bad_card(card: &Card, field: Field, message: &str, help: &str) -> Diagnostic {
    card.error(field, "bad-card", message).help(help)
}

fn size(card: &Card) -> Parsed<Option<u32>> {
    Ok(number(card, Field::Link.columns(), 10)?.map(|size| size as u32))
}

fn needed_size(card: &Card) -> Parsed<u32> {
    let help = "put the number of cells in LINK";
    let size = size(card)?.filter(|&size| size > 0);
    size.ok_or_else(|| bad_card(card, Field::Link, "no size is given", help))
}

fn origin(card: &Card) -> Parsed<Option<Symbol>> {
    match word_symbol(card, Field::Symb)? {
        Some(Symbol::Local(_)) => Ok(number(card, Field::Symb.columns(), 10)?
            .map(|address| Symbol::Internal(address as u32))),
        Some(Symbol::ZERO) => Ok(None),
        origin => Ok(origin),
    }
}

pub fn region(card: &Card) -> Parsed<RegionCard> {
    let Some(Symbol::Regional(region, 0)) = symbol(card, Field::Name) else {
        let message = "a type-2 card must name the first symbol of a region";
        let help = "put, say, A or A0 in NAME, from column 43";
        return Err(bad_card(card, Field::Name, message, help));
    };
    Ok(RegionCard {
        region,
        origin: origin(card)?,
        size: needed_size(card)?,
    })
}

fn block_name(card: &Card) -> Parsed<Option<Symbol>> {
    match word_symbol(card, Field::Name)? {
        name @ (None | Some(Symbol::Regional(..))) => Ok(name),
        _ => Err(card
            .error(Field::Name, "bad-card", "a block's name must be regional")
            .help("use a name such as B1")),
    }
}

pub fn block(card: &Card) -> Parsed<BlockCard> {
    let kind = match prefix(card, Field::Q)? {
        0 => BlockKind::RegionalSymbols,
        1 => BlockKind::PrintLine {
            has_text: prefix(card, Field::P)? != 0,
        },
        2 => BlockKind::Block,
        3 => BlockKind::AuxiliaryBuffer,
        4 => BlockKind::AvailableSpace,
        q => {
            let message = format!("the manual defines no type-3 card with Q = {q}");
            let help = "Q is 0 to 4 here (manual 18.3)";
            return Err(card.error(Field::Q, "bad-prefix", message).help(help));
        }
    };
    let (name, origin) = match (kind, block_name(card)?, origin(card)?) {
        // The manual's first edition put the name of a print line in SYMB (25.3).
        (BlockKind::PrintLine { .. }, None, name @ Some(Symbol::Regional(..))) => (name, None),
        (_, name, origin) => (name, origin),
    };
    let size = match (kind, name, origin) {
        (BlockKind::PrintLine { .. } | BlockKind::Block, None, _) => {
            let help = "put a regional symbol in NAME";
            return Err(bad_card(card, Field::Name, "the block has no name", help));
        }
        (BlockKind::RegionalSymbols, _, None | Some(Symbol::Internal(_))) => {
            let error = card.error(Field::Symb, "bad-card", "no regional symbols are named");
            return Err(error.help("put the first regional symbol to reserve in SYMB"));
        }
        (BlockKind::AvailableSpace, ..) => size(card)?,
        _ => Some(needed_size(card)?),
    };
    Ok(BlockCard {
        kind,
        name,
        origin,
        size,
    })
}

/// The unit in SYMB of a type-9 card. Before the manual's second edition that card could hold any
/// text (25.3), so a number counts only if it is no part of a sentence.
pub fn controlling_unit(card: &Card) -> Parsed<u8> {
    let has_text = |columns| !is_blank(card.columns(columns));
    let is_number = number(card, Field::Symb.columns(), 10).is_ok();
    let unit = unit(card, Field::Symb.columns());
    match (has_text(42..=50), has_text(56..=61)) {
        (false, false) if is_number => unit,
        (true, true) => Ok(0),
        _ if card.column(50).is_alphabetic() || has_text(56..=56) => Ok(0),
        _ => Ok(unit.unwrap_or(0)),
    }
}

fn unit(card: &Card, columns: RangeInclusive<usize>) -> Parsed<u8> {
    match number(card, columns.clone(), 10) {
        Ok(None) => Ok(0),
        Ok(Some(unit @ 0..=10)) => Ok(unit as u8),
        _ => {
            let message = format!("{:?} is not a unit", card.columns(columns.clone()).trim());
            let help = "leave it blank for the normal unit, or give a tape from 1 to 10";
            Err(card.mark(Diagnostic::error("bad-unit", message).help(help), columns))
        }
    }
}

pub fn header(card: &Card, destination: Destination) -> Parsed<Statement> {
    let q = prefix(card, Field::Q)?;
    let internals = match q {
        0 | 1 => Internals::Symbolic,
        2 | 3 => Internals::SymbolicAfterReset,
        4 | 5 => Internals::Absolute,
        _ => {
            let message = format!("the manual defines no header card with Q = {q}");
            let help = "Q is 0 for routines and 1 for data";
            return Err(card.error(Field::Q, "bad-prefix", message).help(help));
        }
    };
    let output_mode: u8 = match card.column(61) {
        ' ' => 0,
        digit @ ('0'..='3' | '9') => digit as u8 - b'0',
        other => {
            let message = format!("the manual defines no output mode {other}");
            let error = Diagnostic::error("bad-card", message)
                .help("column 61 of a header is blank, or 9 for a copy in IPL standard form");
            return Err(card.mark(error, 61..=61));
        }
    };
    Ok(Statement::Header(Header {
        destination,
        block: match destination {
            Destination::Main => block_name(card)?,
            _ => None,
        },
        input_mode: prefix(card, Field::P)?,
        kind: [SetKind::Routines, SetKind::Data][usize::from(q % 2)],
        internals,
        input_unit: unit(card, Field::Symb.columns())?,
        output_unit: Some(unit(card, 57..=59)?).filter(|&unit| unit != 0),
        is_listed: matches!(card.column(60), ' ' | '0'),
        output_mode,
    }))
}
