//! A card image and the fields of the coding sheet.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::{ControlName, SetKind, Statement, is_control_text, parse};
use crate::bcd::Bcd;
use crate::diagnostic::{Diagnostic, Edit, Fix, Place, Severity};
use crate::text::lookalike::{Lookalike, with_twins};

pub const COLUMNS: usize = 80;
/// The columns that the loader reads.
pub const STATEMENT_COLUMNS: RangeInclusive<usize> = spanning(Field::Type, Field::Link);

/// The columns from the first of one field to the last of another.
pub const fn spanning(first: Field, last: Field) -> RangeInclusive<usize> {
    first.first_column()..=last.last_column()
}

/// The fields of the coding sheet. Columns 42, 56 and 62 belong to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    Comments,
    Type,
    Name,
    Sign,
    P,
    Q,
    Symb,
    Link,
    /// The second comments field, to the right of LINK.
    Remarks,
    Id,
}

impl Field {
    pub const ALL: [Field; 10] = [
        Field::Comments,
        Field::Type,
        Field::Name,
        Field::Sign,
        Field::P,
        Field::Q,
        Field::Symb,
        Field::Link,
        Field::Remarks,
        Field::Id,
    ];

    /// The fields that hold a symbol.
    pub const SYMBOLS: [Field; 3] = [Field::Name, Field::Symb, Field::Link];

    /// Its columns, counted from 1.
    pub const fn columns(self) -> RangeInclusive<usize> {
        match self {
            Field::Comments => 1..=40,
            Field::Type => 41..=41,
            Field::Name => 43..=47,
            Field::Sign => 48..=48,
            Field::P => 49..=49,
            Field::Q => 50..=50,
            Field::Symb => 51..=55,
            Field::Link => 57..=61,
            Field::Remarks => 63..=72,
            Field::Id => 73..=80,
        }
    }

    pub const fn last_column(self) -> usize {
        *self.columns().end()
    }

    /// The column after it, which for TYPE, SYMB and LINK belongs to no field.
    pub const fn gap_after(self) -> usize {
        self.last_column() + 1
    }

    pub const fn first_column(self) -> usize {
        *self.columns().start()
    }

    pub const fn width(self) -> usize {
        self.gap_after() - self.first_column()
    }

    pub const fn heading(self) -> &'static str {
        match self {
            Field::Comments => "COMMENTS",
            Field::Type => "TYPE",
            Field::Name => "NAME",
            Field::Sign => "SIGN",
            Field::P => "P",
            Field::Q => "Q",
            Field::Symb => "SYMB",
            Field::Link => "LINK",
            Field::Remarks => "REMARKS",
            Field::Id => "ID",
        }
    }
}

/// Who reads a card, which decides the columns that carry meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The loader reads columns 41-61, and only column 41 of a comment card.
    Program,
    /// J180 reads all 80 columns.
    Data,
}

/// One card, as typed. It keeps what a real card could not hold, for [`Card::flaws`] to report.
#[derive(Clone)]
pub struct Card {
    /// This holds its text, and perhaps that of many other cards.
    buffer: Arc<str>,
    /// Its text is padded to 80 characters, and is longer only if something was typed past them.
    bytes: Range<usize>,
    is_ascii: bool,
    /// Whether an `$ALTER` card brought it into the deck.
    pub is_alteration: bool,
    pub place: Place,
}

impl PartialEq for Card {
    fn eq(&self, other: &Card) -> bool {
        self.text() == other.text() && self.place == other.place
    }
}

impl Eq for Card {}

impl fmt::Debug for Card {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.place, self.text())
    }
}

impl Card {
    pub fn new(text: &str, place: Place) -> Card {
        let typed = text.trim_end_matches(' ');
        let is_ascii = text.is_ascii();
        let length = if is_ascii {
            typed.len()
        } else {
            typed.chars().count()
        };
        let padding = &BLANK_CARD[length.min(COLUMNS)..];
        let buffer: Arc<str> = [typed, padding].concat().into();
        Card {
            bytes: 0..buffer.len(),
            buffer,
            is_ascii,
            is_alteration: false,
            place,
        }
    }

    /// A card from part of a text. If that is a whole image already, it is shared and not copied.
    pub fn within(buffer: &Arc<str>, bytes: Range<usize>, place: Place) -> Card {
        let text = &buffer[bytes.clone()];
        let is_image = <&[u8; COLUMNS]>::try_from(text.as_bytes())
            .is_ok_and(|image| image.iter().fold(0_u8, |bits, byte| bits | byte).is_ascii());
        if !is_image {
            return Card::new(text, place);
        }
        Card {
            buffer: buffer.clone(),
            bytes,
            is_ascii: true,
            is_alteration: false,
            place,
        }
    }

    /// A card with the given fields, each from its first column and cut to its width.
    pub fn from_fields(fields: &[(Field, &str)], place: Place) -> Card {
        let mut columns = [' '; COLUMNS];
        for (field, value) in fields {
            for (column, character) in field.columns().zip(value.chars()) {
                columns[column - 1] = character;
            }
        }
        Card::new(&String::from_iter(columns), place)
    }

    /// All 80 columns, and whatever was typed past them.
    #[inline]
    pub fn text(&self) -> &str {
        &self.buffer[self.bytes.clone()]
    }

    /// The text of some columns within 1-80.
    #[inline(always)]
    pub fn columns(&self, columns: RangeInclusive<usize>) -> &str {
        let start = self.bytes.start;
        &self.buffer[start + self.offset(columns.start() - 1)..start + self.offset(*columns.end())]
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> char {
        if self.is_ascii {
            return char::from(self.buffer.as_bytes()[self.bytes.start + column - 1]);
        }
        self.wide_column(column)
    }

    #[cold]
    fn wide_column(&self, column: usize) -> char {
        self.text().chars().nth(column - 1).unwrap_or(' ')
    }

    #[inline(always)]
    pub fn field(&self, field: Field) -> &str {
        self.columns(field.columns())
    }

    pub fn id(&self) -> &str {
        self.field(Field::Id).trim_ascii()
    }

    /// What was typed past column 80.
    pub fn overflow(&self) -> &str {
        &self.text()[self.offset(COLUMNS)..]
    }

    pub fn is_blank(&self) -> bool {
        self.text() == BLANK_CARD
    }

    /// Whether it is for the supervisor. A type-1 card is a comment whatever it begins with. The
    /// text of a print line may begin with `$` too, which only a walk of the deck can tell.
    #[inline]
    pub fn is_control(&self) -> bool {
        is_control_text(self.text())
            && (self.first_of(Field::Type) != '1' || self.is_one_an_operand())
    }

    /// Whether the 1 in column 41 belongs to the operands of a control card, by chance.
    #[cold]
    fn is_one_an_operand(&self) -> bool {
        let stands_apart = self.columns(39..=42) == "  1 ";
        match ControlName::of(self.text()) {
            // After the file's name, a 1 selects its first card.
            Some(ControlName::Include) => {
                !stands_apart || self.text().split_whitespace().count() == 3
            }
            Some(_) => !stands_apart,
            None => self.text().starts_with("$*") && !stands_apart,
        }
    }

    /// The character in a field's first column, which for TYPE, SIGN, P and Q is the whole field.
    #[inline(always)]
    pub fn first_of(&self, field: Field) -> char {
        self.column(field.first_column())
    }

    pub fn is_start_card(&self) -> bool {
        self.first_of(Field::Type) == '5'
            && matches!(parse(self, SetKind::Routines), Ok(Statement::Start(_)))
    }

    /// Whether it is of type 1 or 4, which the loader only lists.
    pub fn is_comment(&self) -> bool {
        matches!(self.first_of(Field::Type), '1' | '4')
    }

    /// Points a diagnostic at some columns of this card.
    pub fn mark(&self, diagnostic: Diagnostic, columns: RangeInclusive<usize>) -> Diagnostic {
        let width = columns.end() + 1 - columns.start();
        diagnostic
            .at(self.place.clone())
            .columns(*columns.start(), width)
            .showing(self.text())
    }

    /// An error that points at one of its fields.
    pub fn error(
        &self,
        field: Field,
        code: &'static str,
        message: impl Into<String>,
    ) -> Diagnostic {
        self.mark(Diagnostic::error(code, message), field.columns())
    }

    /// A warning that points at one of its fields.
    pub fn warning(&self, field: Field, code: &'static str, text: impl Into<String>) -> Diagnostic {
        self.mark(Diagnostic::warning(code, text), field.columns())
    }

    /// What no real card could hold: an error where it carries meaning, else a warning.
    pub fn flaws(&self, role: Role) -> Vec<Diagnostic> {
        let is_read = |column: usize| match role {
            Role::Data => true,
            Role::Program => STATEMENT_COLUMNS.contains(&column) && !self.is_comment(),
        };
        let severity = |is_read: bool| match is_read {
            true => Severity::Error,
            false => Severity::Warning,
        };
        let mut flaws: Vec<Diagnostic> = Vec::new();

        let image = self.columns(1..=COLUMNS);
        if !Bcd::covers(image) {
            let strangers = (1..)
                .zip(image.chars())
                .filter(|&(_, c)| Bcd::from_char(c).is_none());
            // One finding a card: the first that matters, else the first.
            if let Some((column, stranger)) = strangers.min_by_key(|&(at, _)| (!is_read(at), at)) {
                let flaw = self.not_bcd(stranger, severity(is_read(column)));
                flaws.push(self.mark(flaw, column..=column));
            }
        }

        if self.bytes.len() > COLUMNS
            && let extra @ 1.. = self.overflow().chars().count()
        {
            let matters = role == Role::Data || !self.is_comment();
            let flaw = Diagnostic::new(severity(matters), "past-column-80", "text past column 80")
                .help("shorten the line, or look for a doubled blank that pushed it to the right");
            flaws.push(self.mark(flaw, COLUMNS + 1..=COLUMNS + extra));
        }
        flaws
    }

    fn not_bcd(&self, stranger: char, severity: Severity) -> Diagnostic {
        let Some(lookalike) = Lookalike::of(stranger) else {
            let code = match stranger {
                ' '..='~' => String::new(),
                _ => format!(" (U+{:04X})", stranger as u32),
            };
            let message = format!("{stranger:?}{code} has no BCD code");
            return Diagnostic::new(severity, "not-bcd", message)
                .help("a card holds A-Z, 0-9, blank and + - * / = . , $ ' ( )");
        };
        let flaw = Diagnostic::new(severity, "not-bcd", format!("{lookalike} has no BCD code"))
            .help(lookalike.help());
        // A comment may really be in Russian or Greek, and then other letters remain.
        let mended = with_twins(self.text());
        if !mended.is_ascii() {
            return flaw;
        }
        let edit = Edit::replace(&self.place, &mended);
        flaw.fix(Fix::sure(lookalike.help(), [edit]))
    }

    /// The byte at which the text after `columns` columns starts.
    #[inline(always)]
    fn offset(&self, columns: usize) -> usize {
        if self.is_ascii {
            return columns;
        }
        self.wide_offset(columns)
    }

    #[cold]
    fn wide_offset(&self, columns: usize) -> usize {
        let found = self.text().char_indices().nth(columns);
        found.map_or(self.text().len(), |(offset, _)| offset)
    }
}

const BLANK_CARD: &str =
    "                                                                                ";
