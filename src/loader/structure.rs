//! Single data list structures to and from cards, for J140, J142 and J167 (manual 14.0).

use std::collections::HashMap;

use super::assembler::Assembler;
use super::places::Context;
use super::reading::{Warned, statement, words_as_meant};
use crate::card::{
    Card, Contents, Field, Internals, SetKind, Statement, Symbol, WordCard, may_hide_local,
};
use crate::device::{Devices, Mode, Unit, decode_binary, encode_binary};
use crate::diagnostic::{Diagnostic, Place};
use crate::storage::{Address, Storage, Symb, Word};

type Cards = Vec<(WordCard, Card)>;

/// Reads the next structure into storage and gives its name, or `None` at the end of a file.
pub fn read_structure(
    storage: &mut Storage,
    devices: &mut Devices,
    unit: Unit,
    mode: Mode,
    warned: &mut Warned,
) -> Result<Option<Symb>, Diagnostic> {
    let mut cards = next_cards(devices, unit, mode, warned)?;
    if mode == Mode::Standard && cards.iter().any(|(word, card)| may_hide_local(word, card)) {
        let typed: Vec<Card> = cards.iter().map(|(_, card)| card.clone()).collect();
        for (index, word) in
            words_as_meant(&typed, SetKind::Data, Internals::Absolute, devices, warned)
        {
            cards[index].0 = word;
        }
    }
    let mut context = Context {
        storage,
        devices,
        internals: None,
        has_run: true,
    };
    let mut assembler = Assembler::default();
    for (word, card) in &cards {
        assembler.assemble(&mut context, *word, card)?;
    }
    assembler.end_set(context.storage);
    let structure = assembler.end_structure(&mut context);
    Ok(structure.map(|(name, head)| match name {
        Symbol::Regional(..) => Symb::regional(head),
        Symbol::Local(_) => Symb::local(head),
        Symbol::Internal(_) => Symb::internal(head),
    }))
}

/// Passes over the next structure. It gives false at the end of a file.
pub fn skip_structure(
    devices: &mut Devices,
    unit: Unit,
    mode: Mode,
    warned: &mut Warned,
) -> Result<bool, Diagnostic> {
    Ok(!next_cards(devices, unit, mode, warned)?.is_empty())
}

/// The cards of the next structure, which are none at the end of a file.
fn next_cards(
    devices: &mut Devices,
    unit: Unit,
    mode: Mode,
    warned: &mut Warned,
) -> Result<Cards, Diagnostic> {
    if mode == Mode::Binary {
        loop {
            match binary_cards(devices, unit, SetKind::Data)? {
                Some(cards) if cards.is_empty() => {}
                cards => return Ok(cards.unwrap_or_default()),
            }
        }
    }
    let mut cards: Cards = Vec::new();
    loop {
        let Some(card) = devices.read_card(unit)? else {
            if !cards.is_empty() {
                devices.unread(unit, false);
            }
            return Ok(cards);
        };
        match statement(&card, Some(SetKind::Data), devices, warned)? {
            Statement::Word(WordCard {
                name: Some(Symbol::Regional(..) | Symbol::Internal(_)),
                ..
            }) if !cards.is_empty() => {
                devices.unread(unit, true);
                return Ok(cards);
            }
            Statement::Word(word) => cards.push((word, card)),
            Statement::Blank if !cards.is_empty() => return Ok(cards),
            Statement::Blank | Statement::Comment => {}
            _ => {
                let message = "a list structure that a program reads has no type cards";
                let error = card.error(Field::Type, "bad-card", message);
                return Err(error.help("take this card out, or load the set with J165"));
            }
        }
    }
}

/// The next structure in IPL binary, with a card made for each word.
pub(super) fn binary_cards(
    devices: &mut Devices,
    unit: Unit,
    kind: SetKind,
) -> Result<Option<Cards>, Diagnostic> {
    let tape = devices.needed_tape(unit)?;
    let before = tape.position();
    let Some(words) = decode_binary(tape, kind == SetKind::Data)? else {
        return Ok(None);
    };
    let place = tape.place();
    devices.cards_read += (tape.position() - before) as u64;
    let with_card = |word: WordCard| {
        let card = word.to_card(place.clone());
        (word, card.unwrap_or_else(|_| Card::new("", place.clone())))
    };
    Ok(Some(words.into_iter().map(with_card).collect()))
}

/// The words of a structure as the coding sheet would have them, from its lists in print order.
/// Its sublists are 9-1, 9-2 and so on.
pub fn structure_cards(storage: &Storage, lists: &[Vec<Address>]) -> Vec<WordCard> {
    let numbers: HashMap<Address, u32> =
        lists.iter().map(|list| list[0]).zip(0..).skip(1).collect();
    let name = |cell: Address| match numbers.get(&cell) {
        Some(&number) => Symbol::Local(number),
        None => storage.name(cell),
    };
    let mut cards: Vec<WordCard> = Vec::new();
    for list in lists {
        let mut above = Word::PROCESSED;
        for (index, &cell) in list.iter().enumerate() {
            let word = storage.word(cell);
            let symb = Some(match word.symb().is_local() {
                true => name(word.address()),
                false => storage.name(word.address()),
            });
            let (p, link) = (word.p(), (index + 1 == list.len()).then_some(Symbol::ZERO));
            let term = storage.term_in_list(cell, std::mem::replace(&mut above, word));
            cards.push(WordCard {
                name: (index == 0).then(|| name(cell)),
                contents: term.map_or(Contents::Data { p, symb, link }, Contents::Term),
            });
        }
    }
    cards
}

pub fn write_structure(
    devices: &mut Devices,
    unit: Unit,
    mode: Mode,
    words: &[WordCard],
) -> Result<(), Diagnostic> {
    if mode == Mode::Binary {
        return encode_binary(words, devices.needed_tape(unit)?);
    }
    let place = Place::new("", 0);
    for word in words {
        let card = word.to_card(place.clone()).map_err(|symbol| {
            let message = format!("the symbol {symbol} does not fit the five columns of a card");
            Diagnostic::error("bad-symbol", message)
                .help("give the list a regional name, or write the structure in parts")
        })?;
        devices.write_card(unit, card.text())?;
    }
    Ok(())
}

pub fn write_end_of_set(devices: &mut Devices, unit: Unit, mode: Mode) -> Result<(), Diagnostic> {
    match mode {
        Mode::Standard => devices.write_card(unit, ""),
        Mode::Binary => write_structure(devices, unit, mode, &[]),
    }
}
