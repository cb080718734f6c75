//! Judges how well a line of text sits in the columns of the coding sheet, at a given left margin.
//!
//! The readers use this to recognise cards in text whose columns they cannot trust. It is looser
//! and much quicker than parsing, and gives points for each field that looks right.

use std::ops::RangeInclusive;

use crate::bcd::Bcd;
use crate::card::{COLUMNS, Field};

/// The blanks before column 1. A copy that lost its blank left edge has a margin below zero.
pub const MARGINS: RangeInclusive<isize> = -50..=77;
const LEFT_ROOM: usize = MARGINS.start().unsigned_abs();
const ROOM: usize = LEFT_ROOM + *MARGINS.end() as usize + COLUMNS;
const ID_WIDTH: usize = Field::Id.width();

/// A line with a byte a column, and blanks enough on both sides for any margin.
pub struct Typed {
    columns: [u8; ROOM],
    pub indent: isize,
    /// The columns up to its last character.
    pub length: isize,
}

/// How well the fields from TYPE to LINK hold what they should.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fields {
    /// There are points for each field that holds what it should, and for what is unlikely to be
    /// chance.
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
            *column = narrow(character);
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

    /// Whether it is a card beyond doubt at this margin.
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

    /// Its fields, if none of them holds what it should not.
    pub fn sound(&self, margin: isize) -> Option<Fields> {
        self.fields(margin).filter(|fields| fields.is_sound)
    }
}

/// Whether a line is a sound card as it stands, with at least so many points.
pub fn fits(line: &str, points: i32) -> bool {
    Typed::new(line)
        .sound(0)
        .is_some_and(|fields| fields.points >= points)
}

/// The byte that stands for a character where each column must be one byte.
pub fn narrow(character: char) -> u8 {
    if character.is_ascii() {
        character as u8
    } else {
        b'?'
    }
}

/// One field of a card that has a byte a column.
pub fn field_of(card: &[u8], field: Field) -> &[u8] {
    &card[field.first_column() - 1..field.last_column()]
}

/// Whether a card is blank from its TYPE up to its remarks.
pub fn is_blank_after_type(card: &[u8]) -> bool {
    card[Field::Type.last_column()..Field::Link.gap_after()]
        .iter()
        .all(|&byte| byte == b' ')
}

/// What the fields of 80 columns hold. It is `None` if the type, or a column that belongs to no
/// field, shows that they are no card.
pub fn fields_of(card: &[u8]) -> Option<Fields> {
    let field = |field: Field| field_of(card, field);
    let after = |field: Field| card[field.gap_after() - 1];
    let kind = field(Field::Type)[0];
    if matches!(kind, b'1' | b'4') {
        let is_bare = field(Field::Comments).ends_with(b" ") && is_blank_after_type(card);
        return Some(Fields {
            points: 2 * i32::from(is_bare),
            is_sound: true,
            is_telling: false,
        });
    }
    if !matches!(kind, b' ' | b'0'..=b'9')
        || after(Field::Type) != b' '
        || after(Field::Link) != b' '
    {
        return None;
    }
    let prefixes = &[field(Field::P)[0], field(Field::Q)[0]];
    let is_term = prefixes[1] == b'1';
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
        matches!(field(Field::Sign)[0], b' ' | b'+' | b'-' | b'&').then_some(0),
        prefixes
            .iter()
            .all(|byte| matches!(byte, b' ' | b'0'..=b'7'))
            .then_some(2 * i32::from(has_prefixes)),
        symb,
        (after(Field::Symb) == b' ' || is_term && after(Field::Symb).is_ascii_digit()).then_some(0),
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

fn is_number(text: &[u8]) -> bool {
    text.iter()
        .all(|byte| matches!(byte, b' ' | b'+' | b'-' | b'0'..=b'9'))
}

/// The points for a field that should hold a symbol: 2 for a clear one, 1 for what could be one by
/// chance, and 0 for a blank. It is `None` for what nobody would write as a symbol.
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
