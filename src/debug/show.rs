//! Shows a symbol, a word or an instruction in one line or less.

use super::cursor::{Actor, word_at};
use super::names::name_on;
use crate::card::{Card, DataTerm, Field, Symbol, parse_symbol, q, spanning};
use crate::machine::{Machine, table};
use crate::storage::{Address, Storage, Symb, Word, map};
use crate::text::counted;

/// How much of a list is shown in a line.
const SYMBOLS_IN_BRIEF: usize = 8;
const LEVELS_IN_BRIEF: usize = 2;
const WIDEST_BRIEF: usize = 100;
/// H5 holds one of these two symbols.
const MINUS: Address = map::j(3);
const PLUS: Address = map::j(4);

/// Lines that are made only as they are shown, since a list can be very long.
pub type Lines<'a> = Box<dyn Iterator<Item = String> + 'a>;

pub fn term(term: DataTerm) -> String {
    match term {
        DataTerm::Integer(..) => term.to_string(),
        DataTerm::Floating { .. } => format!("{term} floating"),
        DataTerm::Alphanumeric(_) => format!("\"{term}\""),
        DataTerm::Octal(..) => format!("{term} octal"),
    }
}

pub fn h5(machine: &Machine) -> &'static str {
    let is_minus = machine.storage.word(map::H5).address() == MINUS;
    if is_minus { "H5-" } else { "H5+" }
}

/// Describes a cell that is not the head of a list, in words to follow its name.
pub fn other_than_list(machine: &Machine, cell: Address) -> Option<String> {
    let (storage, word) = (&machine.storage, machine.storage.word(cell));
    let routine = storage.sources.of(cell).filter(|it| it.is_instruction);
    Some(match (storage.term(cell), routine) {
        _ if cell.ends_list() => String::new(),
        _ if word.is_never_used() => " (on available space)".to_owned(),
        _ if word.is_available() => " (erased)".to_owned(),
        (_, Some(source)) => match name_on(&source.card) {
            Some(local @ Symbol::Local(_)) => format!(" (routine {local} of {})", source.owner),
            Some(_) => " (routine)".to_owned(),
            None => format!(" (an instruction of {})", source.owner),
        },
        (Some(value), _) => format!(" = {}", term(value)),
        _ if word.is_term() => " (process)".to_owned(),
        _ if word.is_block_control() => {
            let cells = counted(word.link(), "cell");
            format!(" (block of {cells} from {})", word.address())
        }
        _ if word.is_filed() => " (on auxiliary storage)".to_owned(),
        _ => return None,
    })
}

/// Whether a symbol belongs to the structure that holds it, as a regional one does not.
pub fn is_part(storage: &Storage, symb: Symb) -> bool {
    matches!(storage.spell(symb), Symbol::Internal(_))
}

/// A symbol with the start of what it names: `148 = (A1 5 (B1 B2) ...)`.
pub fn brief(machine: &Machine, symb: Symb) -> String {
    let (name, cell) = (machine.storage.spell(symb), symb.address());
    if let Some(what) = other_than_list(machine, cell) {
        return format!("{name}{what}");
    }
    if machine.storage.word(cell) == Word::EMPTY && !is_part(&machine.storage, symb) {
        return name.to_string();
    }
    let list = list_in_brief(machine, cell, LEVELS_IN_BRIEF);
    match list.char_indices().nth(WIDEST_BRIEF) {
        Some((end, _)) => format!("{name} = {}...", &list[..end]),
        None => format!("{name} = {list}"),
    }
}

/// A list on one line. A symbol in its head comes first, with a colon, and data terms are in square
/// brackets.
fn list_in_brief(machine: &Machine, head: Address, levels: usize) -> String {
    let storage = &machine.storage;
    let item = |symb: Symb| match (storage.term(symb.address()), storage.spell(symb)) {
        (_, name) if !is_part(storage, symb) => name.to_string(),
        (Some(value), _) if !machine.is_instruction(symb.address()) => format!("[{}]", term(value)),
        _ if levels > 1 && other_than_list(machine, symb.address()).is_none() => {
            list_in_brief(machine, symb.address(), levels - 1)
        }
        (_, name) => name.to_string(),
    };
    let mut words = storage.walk(head).map(|(_, word)| word);
    let in_head = words.next().map(Word::symb).filter(|it| !it.is_zero());
    let mut items = Vec::from_iter(in_head.map(|it| format!("{}:", storage.spell(it))));
    let shown = words.by_ref().take(SYMBOLS_IN_BRIEF);
    let shown = shown.filter(|word| !word.is_termination());
    items.extend(shown.map(|word| item(word.symb())));
    items.extend(words.next().map(|_| "...".to_owned()));
    format!("({})", items.join(" "))
}

/// A word that `cell` holds or once held.
pub fn word(machine: &Machine, cell: Address, word: Option<Word>) -> String {
    let storage = &machine.storage;
    let Some(word) = word else {
        return "beyond storage".to_owned();
    };
    let (symb, link) = (storage.spell(word.symb()), storage.name(word.link()));
    match word.as_term() {
        _ if word.is_available() => "on available space".to_owned(),
        _ if machine.is_instruction(cell) => {
            let symb = storage.name(word.address());
            format!("{}{} {symb}, link {link}", word.p(), word.q())
        }
        Some(value) => term(value),
        None if cell == map::H5 && word.address() == MINUS => "- (J3)".to_owned(),
        None if cell == map::H5 && word.address() == PLUS => "+ (J4)".to_owned(),
        None if word.is_termination() => "a termination cell".to_owned(),
        None if word.p() != 0 => format!("{:02o} {symb}, link {link}", word.pq()),
        None if word.symb().is_local() => format!("local {symb}, link {link}"),
        None => format!("{symb}, link {link}"),
    }
}

/// Describes how a cell went from one word to another, and what changed it.
pub fn change(
    machine: &Machine,
    cell: Address,
    words: [Option<Word>; 2],
    by: Actor,
) -> [String; 4] {
    let [old, new] = words.map(|held| word(machine, cell, held));
    let agent = match by.process {
        Some(number) => format!("J{number}, in "),
        None if by.is_system => "the system, for ".to_owned(),
        None => String::new(),
    };
    [
        format!("  from {old}"),
        format!("  to   {new}"),
        format!("  by   {agent}{}", machine.whereabouts(by.instruction)),
        format!("       {}", instruction(machine, by.instruction)),
    ]
}

/// The loader's columns of a card, and then its comments.
pub fn card(card: &Card) -> String {
    let comments = [Field::Comments, Field::Remarks].map(|it| card.field(it).trim());
    let word = card.columns(spanning(Field::Name, Field::Link));
    format!("{word}  {}", comments.join("  ").trim())
}

/// An instruction as its card has it, and as it stands if the program has changed it.
pub fn instruction(machine: &Machine, cell: Address) -> String {
    let held = word_at(machine, cell);
    let (Some(source), Some(now)) = (machine.storage.sources.of(cell), held) else {
        return held.map(|_| machine.contents(cell)).unwrap_or_default();
    };
    let prefix = |field: Field| source.card.field(field).parse::<u8>().unwrap_or(0);
    let agrees = |field: Field, named: Address| match parse_symbol(source.card.field(field)) {
        Some(symbol @ (Symbol::Regional(..) | Symbol::ZERO)) => {
            symbol == machine.storage.name(named)
        }
        _ => matches!(machine.storage.name(named), Symbol::Internal(_)),
    };
    let is_as_punched = (now.p(), now.q()) == (prefix(Field::P), prefix(Field::Q))
        && agrees(Field::Symb, now.address())
        && (agrees(Field::Link, now.link()) || source.card.field(Field::Link).trim().is_empty());
    let punched = card(&source.card);
    if is_as_punched || !source.is_instruction || now.q() >= q::FAST_AUXILIARY {
        return punched;
    }
    format!("{punched}  [now {}]", word(machine, cell, held))
}

pub fn process(number: u32) -> String {
    match table::process(number) {
        Some(process) => format!("J{number}: {}", process.title),
        None => format!("J{number}, which is undefined"),
    }
}
