//! Cells as a user names them: `L1`, `148`, `9-1`, `M12:9-1`, `(0)` and `1W0`.

use super::refusal;
use crate::card::{Card, Field, Region, Symbol, parse_symbol};
use crate::diagnostic::Diagnostic;
use crate::machine::Machine;
use crate::storage::{Address, Storage, map};

/// Reads a symbol as a user types it. Unlike the parser of cards, it ignores no character.
pub fn symbol(text: &str) -> Option<Symbol> {
    let digits = |text: &str| -> Option<u32> {
        let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse().ok().filter(|_| is_digits)
    };
    if let Some(number) = text.strip_prefix("9-") {
        return digits(number).map(Symbol::Local);
    }
    let first = text.chars().next()?;
    let Some(region) = Region::from_char(first.to_ascii_uppercase()) else {
        return digits(text).map(Symbol::Internal);
    };
    match &text[first.len_utf8()..] {
        "" => Some(Symbol::Regional(region, 0)),
        number => Some(Symbol::Regional(region, digits(number)?)),
    }
}

/// Whether a word that is no command can be taken for a cell to print.
pub fn is_plainly_a_cell(word: &str) -> bool {
    let is_regional = |word: &str| matches!(symbol(word), Some(Symbol::Regional(..)));
    word.eq_ignore_ascii_case("w")
        || input_number(word).is_some()
        || (word.len() > 1 && is_regional(word.trim_start_matches(['1', '2'])))
}

pub fn name_on(card: &Card) -> Option<Symbol> {
    parse_symbol(card.field(Field::Name)).filter(|_| !card.is_comment())
}

/// The n of `(n)`.
fn input_number(text: &str) -> Option<usize> {
    text.strip_prefix('(')?.strip_suffix(')')?.parse().ok()
}

/// The cell that a user's text names.
pub fn cell(machine: &Machine, text: &str) -> Result<Address, Diagnostic> {
    let storage = &machine.storage;
    if let Some(depth) = input_number(text) {
        return input(storage, depth);
    }
    if let Some(found) = local(machine, text) {
        return found;
    }
    let (hops, name) = match (symbol(text), text.split_at_checked(1)) {
        (None, Some(("1", name))) => (1, name),
        (None, Some(("2", name))) => (2, name),
        _ => (0, text),
    };
    let named = match symbol(name) {
        Some(Symbol::Regional(region, number)) => storage.find(region, number),
        Some(Symbol::Internal(address)) => {
            Some(Address(address)).filter(|cell| cell.index() < storage.words.len())
        }
        _ => {
            return Err(refusal(
                format!("{text:?} does not name a cell"),
                "name one as L1, 148, 9-1, (0) or 1W0",
            ));
        }
    };
    let named = named.ok_or_else(|| {
        refusal(
            format!("there is no cell {}", name.to_uppercase()),
            "it lies beyond its region, or beyond the end of storage",
        )
    })?;
    Ok((0..hops).fold(named, |cell, _| storage.word(cell).address()))
}

fn input(storage: &Storage, depth: usize) -> Result<Address, Diagnostic> {
    let found = storage.walk(map::H0).nth(depth);
    // The last cell of H0 lies under all inputs.
    match found.filter(|(_, word)| word.link() != Address::ZERO) {
        Some((_, word)) => Ok(word.address()),
        None => Err(refusal(
            format!("H0 holds no input ({depth})"),
            "`print H0` shows what it holds",
        )),
    }
}

/// The cell of `9-1` or `M12:9-1`. `None` if the text has neither form.
pub fn local(machine: &Machine, text: &str) -> Option<Result<Address, Diagnostic>> {
    let sources = &machine.storage.sources;
    let (owner, name) = match text.split_once([':', ' ']) {
        Some((owner, name)) => (symbol(owner)?, name.trim()),
        None => (sources.of(machine.current_instruction())?.owner, text),
    };
    let name = symbol(name).filter(|name| matches!(name, Symbol::Local(_)))?;
    // A routine that was loaded again leaves its old cells behind.
    let newest = sources
        .cells()
        .filter(|(_, source)| source.owner == owner && name_on(&source.card) == Some(name))
        .map(|(cell, _)| cell)
        .max_by_key(|&cell| sources.number(cell));
    Some(newest.ok_or_else(|| {
        refusal(
            format!("{owner} has no local name {name}"),
            format!("for another routine's, write its name first: M12:{name}"),
        )
    }))
}
