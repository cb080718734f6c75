//! List structures as text, both ways.
//!
//! ```text
//! (0 A1 (0 B1))   a list from its head on, here with a local sublist
//! (0 A1 .)        a list that ends in a private termination cell
//! *(0 A1)  *#5    a symbol that is internal, rather than local
//! #5  #-.15E2  #o17  'AB_C'     data terms: integer, floating point, octal, alphanumeric
//! L1/2  1W25      the second list cell of L1, and the cell that W25 names
//! ```
//!
//! A head that is marked processed shows as `!0`. A cell may also show as `erased`, `fast`, `slow`
//! (filed), or `.` (a termination cell).

use std::iter::Peekable;
use std::str::SplitWhitespace;

use crate::bcd::Bcd;
use crate::card::{DataTerm, Sign, Symbol, parse_symbol};
use crate::storage::{Address, Speed, Storage, Symb, Word};

/// Deeper than any structure of the tests that does not name itself.
const DEEPEST: usize = 8;

pub fn cell_named(storage: &Storage, name: &str) -> Address {
    if let Some((list, number)) = name.split_once('/') {
        let mut cells = storage.walk(cell_named(storage, list));
        return cells.nth(number.parse().unwrap()).unwrap().0;
    }
    if name.starts_with("1W") {
        return storage.word(cell_named(storage, &name[1..])).address();
    }
    match parse_symbol(name) {
        Some(Symbol::Regional(region, number)) => storage.find(region, number).unwrap(),
        Some(Symbol::Internal(address)) => Address(address),
        _ => panic!("{name} names no cell"),
    }
}

pub fn term(text: &str) -> DataTerm {
    if let Some(characters) = text.strip_prefix('\'') {
        let padded = format!("{:5}", characters.trim_end_matches('\'').replace('_', " "));
        let codes: Vec<Bcd> = padded.chars().filter_map(Bcd::from_char).collect();
        return DataTerm::Alphanumeric(codes.try_into().unwrap());
    }
    let sign = Sign::minus_if(text.starts_with("#-"));
    let number = text.trim_start_matches(['#', '-']);
    match (number.strip_prefix('o'), number.split_once('E')) {
        (Some(octal), _) => DataTerm::Octal(sign, u32::from_str_radix(octal, 8).unwrap()),
        (_, Some((fraction, exponent))) => {
            let digits = format!("{:0<6}", &fraction[1..]);
            DataTerm::floating(sign, digits.parse().unwrap(), exponent.parse().unwrap())
        }
        _ => DataTerm::Integer(sign, number.parse().unwrap()),
    }
}

struct Builder<'a> {
    storage: &'a mut Storage,
    tokens: Peekable<SplitWhitespace<'a>>,
}

impl Builder<'_> {
    fn take(&mut self, word: Word) -> Address {
        self.storage.cells().take(word).unwrap()
    }

    fn head(&mut self) -> Word {
        let first = self.tokens.next().unwrap();
        if first != "(" {
            return Word::from_term(term(first));
        }
        let (mut symbs, mut link): (Vec<Symb>, Address) = (Vec::new(), Address::ZERO);
        while self.tokens.next_if_eq(&")").is_none() {
            match self.tokens.next_if_eq(&".") {
                Some(_) => link = self.take(Word::TERMINATION),
                None => symbs.push(self.symb()),
            }
        }
        for &symb in symbs[1..].iter().rev() {
            link = self.take(Word::holding(symb, link));
        }
        Word::holding(symbs[0], link)
    }

    fn symb(&mut self) -> Symb {
        if let Some(name) = self
            .tokens
            .next_if(|token| !token.starts_with(['(', '#', '\'', '*']))
        {
            return self.storage.symb_for(cell_named(self.storage, name));
        }
        let is_internal = self.tokens.next_if_eq(&"*").is_some();
        let head = self.head();
        let cell = self.take(head);
        if is_internal {
            Symb::internal(cell)
        } else {
            Symb::local(cell)
        }
    }
}

fn build<T>(storage: &mut Storage, text: &str, read: fn(&mut Builder) -> T) -> T {
    let spaced = text
        .replace('(', " ( ")
        .replace(')', " ) ")
        .replace('*', " * ");
    read(&mut Builder {
        storage,
        tokens: spaced.split_whitespace().peekable(),
    })
}

/// The word for the head of a new structure.
pub fn build_head(storage: &mut Storage, text: &str) -> Word {
    build(storage, text, |builder| builder.head())
}

pub fn build_symbs(storage: &mut Storage, text: &str) -> Vec<Symb> {
    build(storage, text, |builder| {
        let mut symbs: Vec<Symb> = Vec::new();
        while builder.tokens.peek().is_some() {
            symbs.push(builder.symb());
        }
        symbs
    })
}

pub fn show_cell(storage: &Storage, cell: Address) -> String {
    cell_text(storage, cell, 0)
}

pub fn show_symbs(storage: &Storage, symbs: &[Symb]) -> String {
    let texts: Vec<String> = symbs
        .iter()
        .map(|&symb| symb_text(storage, symb, 0))
        .collect();
    texts.join(" ")
}

fn term_text(term: DataTerm) -> String {
    let sign = term.sign().prefix();
    match term {
        DataTerm::Integer(..) => format!("#{term}"),
        DataTerm::Octal(_, value) => format!("#{sign}o{value:o}"),
        DataTerm::Floating {
            fraction, exponent, ..
        } => {
            let digits = fraction.to_string();
            format!("#{sign}.{:0<1}E{exponent}", digits.trim_end_matches('0'))
        }
        DataTerm::Alphanumeric(_) => format!("'{}'", term.to_string().trim_end().replace(' ', "_")),
    }
}

fn cell_text(storage: &Storage, cell: Address, depth: usize) -> String {
    let head = storage.word(cell);
    let state = match head {
        _ if depth > DEEPEST => "...",
        _ if head.is_available() => "erased",
        _ if head.is_termination() => ".",
        _ if head.is_filed() && Speed::of(head) == Speed::Fast => "fast",
        _ if head.is_filed() => "slow",
        _ => "",
    };
    if !state.is_empty() {
        return state.to_owned();
    }
    let item = |(_, word): (Address, Word)| match word.as_term() {
        Some(term) => term_text(term),
        None if word.is_termination() => ".".to_owned(),
        None if word.is_marked_processed() => {
            format!("!{}", symb_text(storage, word.symb(), depth))
        }
        None => symb_text(storage, word.symb(), depth),
    };
    let items = storage
        .walk(cell)
        .map(item)
        .collect::<Vec<String>>()
        .join(" ");
    if head.is_term() {
        items
    } else {
        format!("({items})")
    }
}

fn symb_text(storage: &Storage, symb: Symb, depth: usize) -> String {
    let cell = symb.address();
    if symb.is_local() {
        return cell_text(storage, cell, depth + 1);
    }
    let name = storage.name(cell);
    if cell.ends_list() || matches!(name, Symbol::Regional(..)) {
        return name.to_string();
    }
    let place = |list: &str| {
        let mut cells = storage.walk(cell_named(storage, list));
        Some(format!(
            "{list}/{}",
            cells.position(|(other, _)| other == cell)?
        ))
    };
    ["L1", "L2"]
        .into_iter()
        .find_map(place)
        .unwrap_or_else(|| format!("*{}", cell_text(storage, cell, depth + 1)))
}
