//! How well a line of text sits in the columns of the coding sheet, given its left margin.

use std::ops::RangeInclusive;

use crate::bcd::Bcd;
use crate::card::{COLUMNS, Field};

/// The blanks before column 1. A copy that lost its blank left edge has a margin below zero.
pub const MARGINS: RangeInclusive<isize> = -50..=77;
const LEFT_ROOM: usize = 50;
const ROOM: usize = LEFT_ROOM + 77 + COLUMNS;
const ID_WIDTH: usize = Field::Id.width();

/// A line with a byte a column, and blanks enough on both sides for any margin.
pub struct Typed {
    columns: [u8; ROOM],
    pub indent: isize,
    /// The columns up to its last character.
    pub length: isize,
}

/// What columns 41-62 hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fields {
    /// More for each field that holds what it should, and for what is unlikely to be chance.
    pub points: i32,
    /// Whether no field holds what it should not.
    pub is_sound: bool,
    /// Whether it has a type or a prefix beside a symbol, as no table or prose would.
    pub is_telling: bool,
}

impl Typed {
    pub fn new(line: &str) -> Typed {
        let line = line.trim_end_matches(' ');
        let mut columns = [b' '; ROOM];
        for (column, character) in columns[LEFT_ROOM..].iter_mut().zip(line.chars()) {
            *column = if character.is_ascii() {
                character as u8
            } else {
                b'?'
            };
        }
        Typed {
            columns,
            indent: (line.len() - line.trim_start_matches(' ').len()) as isize,
            length: line.chars().count() as isize,
        }
    }

    fn card(&self, margin: isize) -> &[u8] {
        &self.columns[LEFT_ROOM.saturating_add_signed(margin)..][..COLUMNS]
    }

    /// Whether all its text is within columns 1-80.
    pub fn is_within(&self, margin: isize) -> bool {
        self.indent >= margin && self.length <= margin + COLUMNS as isize
    }

    /// The margin that would put its last characters in columns 73-80, if they are a card ID.
    pub fn margin_by_id(&self) -> Option<isize> {
        let margin = self.length - COLUMNS as isize;
        if !MARGINS.contains(&margin) {
            return None;
        }
        let (before, id) = self.card(margin).split_at(COLUMNS - ID_WIDTH);
        // A date and a page number can look like the ID of a region card.
        let stands_alone = id[4] != b' ' || before.ends_with(b"  ");
        (is_id(id) && stands_alone).then_some(margin)
    }

    pub fn is_telling(&self, margin: isize) -> bool {
        let card = self.card(margin);
        // Nearly every margin fails on these two columns, which are quick to test.
        let has_digit = [Field::Type, Field::Q]
            .iter()
            .any(|field| card[field.first_column() - 1].is_ascii_digit());
        has_digit && self.fields(margin).is_some_and(|fields| fields.is_telling)
    }

    pub fn fields(&self, margin: isize) -> Option<Fields> {
        fields_of(self.card(margin))
    }
}

/// What the fields of 80 columns hold. It is `None` if the type, or a column that belongs to no
/// field, shows that they are no card.
pub fn fields_of(card: &[u8]) -> Option<Fields> {
    let column = |column: usize| card[column - 1];
    let field = |field: Field| &card[field.first_column() - 1..][..field.width()];
    let kind = column(41);
    if matches!(kind, b'1' | b'4') {
        let is_bare = column(40) == b' ' && is_blank(&card[41..62]);
        return Some(Fields {
            points: 2 * i32::from(is_bare),
            is_sound: true,
            is_telling: false,
        });
    }
    if !matches!(kind, b' ' | b'0'..=b'9') || column(42) != b' ' || column(62) != b' ' {
        return None;
    }
    let prefixes = &card[48..50];
    let is_term = column(50) == b'1';
    let symb: Option<i32> = match symbol_points(field(Field::Symb)) {
        None if prefixes == b"21" => Some(0),
        points => points.map(|points| points + i32::from(points > 1)),
    };
    let link = symbol_points(field(Field::Link))
        .or((is_term && is_number(field(Field::Link))).then_some(0));
    let has_prefixes = prefixes.iter().all(|byte| matches!(byte, b'0'..=b'7'));
    let parts = [
        Some(2 * i32::from(kind != b' ')),
        symbol_points(field(Field::Name)),
        matches!(column(48), b' ' | b'+' | b'-' | b'&').then_some(0),
        prefixes
            .iter()
            .all(|byte| matches!(byte, b' ' | b'0'..=b'7'))
            .then_some(2 * i32::from(has_prefixes)),
        symb,
        (column(56) == b' ' || is_term && column(56).is_ascii_digit()).then_some(0),
        link,
    ];
    let points: i32 = parts.iter().flatten().sum();
    let is_sound = !parts.contains(&None);
    Some(Fields {
        points,
        is_sound,
        is_telling: is_sound && points >= 5 && (has_prefixes || kind != b' '),
    })
}

fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|&byte| byte == b' ')
}

fn is_number(text: &[u8]) -> bool {
    text.iter()
        .all(|byte| matches!(byte, b' ' | b'+' | b'-' | b'0'..=b'9'))
}

/// `None` for what is no symbol as people write one.
pub fn symbol_points(field: &[u8]) -> Option<i32> {
    let is_digits = |text: &[u8]| text.iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9'));
    match field.trim_ascii_end() {
        [] => Some(0),
        [b'0'] => Some(2),
        [b'9', b'-', number @ ..] => is_digits(number).then_some(2),
        number if is_digits(number) => Some(1),
        [b' ', ..] => None,
        [region, number @ ..] => {
            let is_symbol = Bcd::from_char(char::from(*region)).is_some() && is_digits(number);
            is_symbol.then_some(if number.is_empty() { 1 } else { 2 })
        }
    }
}

/// Whether it is like `M001R020` or `0000 010`, allowing for one misread digit.
pub fn is_id(text: &[u8]) -> bool {
    let &[region, a, b, c, kind, d, e, f] = text else {
        return false;
    };
    let digits = [a, b, c, d, e, f]
        .into_iter()
        .filter(u8::is_ascii_digit)
        .count();
    region != b' ' && (kind.is_ascii_uppercase() && digits >= 5 || kind == b' ' && digits == 6)
}
