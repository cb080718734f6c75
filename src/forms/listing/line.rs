//! One printed line of a listing, by columns.

use std::ops::Range;

use crate::card::{Symbol, parse_symbol};
use crate::forms::{fit::narrow, fold};

/// Nothing is looked for beyond this column, which is twice the widest printer's line.
pub const WIDTH: isize = 264;

/// What loaders print when the cards end and the program starts.
const END_OF_LOADING: [&str; 3] = ["END OF LOADING", "END OF INITIAL LOAD", "PROGRAM STARTS AT"];

/// A line of a listing, whose columns are counted from 0.
#[derive(Clone, Debug)]
pub struct ListedLine {
    pub number: u32,
    /// It is in capitals, with a character a column and no blanks at its end.
    pub text: String,
    pub starts_page: bool,
    /// A byte a column, if the text is not ASCII and so cannot serve.
    narrowed: Option<Box<[u8]>>,
}

impl ListedLine {
    pub fn new(number: u32, typed: &str) -> ListedLine {
        let text = fold::field_text(typed).trim_end().to_owned();

        ListedLine {
            number,
            starts_page: typed.contains('\u{c}'),
            narrowed: (!text.is_ascii()).then(|| text.chars().map(narrow).collect()),
            text,
        }
    }

    /// The lines of a listing, with any ASA carriage control in their first column blanked out.
    pub fn all(typed: &[&str]) -> Vec<ListedLine> {
        let is_control =
            |line: &&str| line.is_empty() || line.starts_with([' ', '0', '1', '-', '+']);
        let first = typed.iter().find(|line| !line.is_empty());
        let has_control =
            typed.iter().all(is_control) && first.is_some_and(|line| line.starts_with([' ', '1']));
        let line = |(number, typed): (u32, &&str)| match typed.split_at_checked(1) {
            Some((control, rest)) if has_control => ListedLine {
                // An address may begin with a 1 too, but then a digit follows.
                starts_page: control == "1" && !rest.starts_with(|c: char| c.is_ascii_digit()),
                ..ListedLine::new(number, &format!(" {rest}"))
            },
            _ => ListedLine::new(number, typed),
        };
        (1..).zip(typed).map(line).collect()
    }

    fn bytes(&self) -> &[u8] {
        self.narrowed.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub fn columns(&self) -> Range<isize> {
        0..WIDTH.min(self.bytes().len() as isize)
    }

    /// The byte in a column, from 0. All is blank on both sides of the text.
    pub fn at(&self, column: isize) -> u8 {
        *self.bytes().get(column as usize).unwrap_or(&b' ')
    }

    pub fn character(&self, column: isize) -> char {
        match self.at(column) {
            b'?' => self.text.chars().nth(column as usize).unwrap_or('?'),
            byte => char::from(byte),
        }
    }

    pub fn bytes_from<const N: usize>(&self, column: isize) -> [u8; N] {
        std::array::from_fn(|offset| self.at(column + offset as isize))
    }

    pub fn is_blank(&self, mut columns: Range<isize>) -> bool {
        columns.all(|column| self.at(column) == b' ')
    }

    /// The length of the regional or local symbol, such as `J60` or `9-1`, that starts in a column.
    pub fn symbol_at(&self, column: isize) -> Option<isize> {
        let bytes: [u8; 6] = self.bytes_from(column);
        let length = bytes.iter().position(|&byte| byte == b' ')?;
        let number = match &bytes[..length] {
            [b'9', b'-', number @ ..] => number,
            [b'A'..=b'Z', number @ ..] if length <= 4 => number,
            _ => return None,
        };
        // A number with a leading zero is part of a card's ID.
        let is_number =
            matches!(number, [b'0'] | [b'1'..=b'9', ..]) && number.iter().all(u8::is_ascii_digit);
        is_number.then_some(length as isize)
    }

    /// Whether three letters in a row start in a column, as they do in prose and in no field.
    pub fn has_word_at(&self, column: isize) -> bool {
        self.bytes_from::<3>(column)
            .iter()
            .all(u8::is_ascii_uppercase)
    }

    /// The routine at which the program starts, if this line names it.
    pub fn first_routine(&self) -> Option<&str> {
        let after = self.text.split_once("PROGRAM STARTS AT")?.1;
        let name = after.split_whitespace().next()?;
        (self.ends_loading() && matches!(parse_symbol(name), Some(Symbol::Regional(..))))
            .then_some(name)
    }

    /// Whether it is the loader's word that the cards have ended.
    pub fn ends_loading(&self) -> bool {
        let text = self.text.trim_start();
        END_OF_LOADING.iter().any(|words| text.starts_with(words))
    }
}
