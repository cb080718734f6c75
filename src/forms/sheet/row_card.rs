//! Sets the values of one row in the columns of a card.

use super::guard::{self, GUARD};
use super::headings::Slot;
use crate::card::{COLUMNS, Field, SetKind};
use crate::forms::{Walk, fit, fold, trial_card};
use crate::text::counted;

const COMMENTS: Slot = Slot::Field(Field::Comments);
const TYPE: Slot = Slot::Field(Field::Type);

/// A value that no card can hold.
#[derive(Clone, Debug)]
pub struct CellFault {
    pub slot: Slot,
    pub code: &'static str,
    pub cause: String,
    pub help: String,
}

impl CellFault {
    /// Whether it is only a comment or an ID that is too long.
    pub fn is_long_text(&self) -> bool {
        self.code == "too-wide" && is_free_text(self.slot)
    }
}

/// The card that a row stands for, with the faults of its cells.
#[derive(Clone, Debug)]
pub struct RowCard {
    pub text: String,
    pub faults: Vec<CellFault>,
}

/// What SYMB and LINK hold, which decides where in them a short value stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Holding {
    Symbols,
    /// The size of a region or block, or the options of a header, in LINK.
    Size,
    Integer,
    Floating,
    Characters,
}

/// The card for the cells of a row at some point in a deck, or `None` if the row is empty.
pub fn lay_out(cells: &[(Slot, &str)], walk: &Walk) -> Option<RowCard> {
    let mut faults = Vec::new();
    if let Some(text) = whole_card(cells, walk) {
        return Some(RowCard { text, faults });
    }
    let values: Vec<(Slot, String)> = cells
        .iter()
        .map(|&(slot, cell)| (slot, value(slot, cell)))
        .collect();
    if values.iter().all(|value| value.1.trim().is_empty()) {
        return None;
    }
    let holding = holding(&values, walk);
    let mut columns = [' '; COLUMNS];

    for (slot, value) in &values {
        let mut text = justified(*slot, value, holding);
        if let Some(fault) = fault(*slot, text.trim_end(), holding) {
            faults.push(fault);
            // What is left of a value must not pass for the whole of it.
            if !is_free_text(*slot) {
                text = "?".repeat(slot.width());
            }
        }
        for (column, character) in slot.columns().zip(text.chars()) {
            columns[column - 1] = if character == '\n' { ' ' } else { character };
        }
    }
    // A comment that starts with $ must not turn its card into a control card.
    let is_control = columns[0] == '$'
        && (columns[Field::Type.first_column() - 1] != '1'
            || trial_card(&String::from_iter(columns)).is_control());
    let comments = &mut columns[..Field::Comments.width()];
    if is_control && comments.ends_with(&[' ']) {
        comments.rotate_right(1);
    }
    let text = String::from_iter(columns);
    Some(RowCard { text, faults })
}

/// A card that has no fields stands whole under Comments: a control card, a data card, a comment
/// across the fields, or any card at all if it is filled out to 80 columns.
fn whole_card(cells: &[(Slot, &str)], walk: &Walk) -> Option<String> {
    let cell = |slot: Slot| in_slot(cells, slot);
    let mut others = cells
        .iter()
        .filter(|cell| cell.0 != COMMENTS && cell.0 != TYPE);
    if others.any(|cell| !cell.1.trim().is_empty()) || cell(COMMENTS).contains(['\n', '\r']) {
        return None;
    }
    let text = fold::card_text(guard::unguarded_text(cell(COMMENTS)));
    let is_padded = text.chars().count() >= COLUMNS;
    if text.trim().is_empty() && !is_padded && !cell(COMMENTS).starts_with(GUARD) {
        return None;
    }
    let kind = text.chars().nth(Field::Type.first_column() - 1);
    let is_whole = match cell(TYPE).trim() {
        "" => is_padded || text.starts_with('$') || text.trim().is_empty() || walk.takes_text(),
        typed => kind.is_some_and(|kind| typed == kind.to_string()),
    };
    is_whole.then(|| text.into_owned())
}

/// The text that a row has for a slot, which is empty if the sheet has no such column.
fn in_slot(cells: &[(Slot, impl AsRef<str>)], slot: Slot) -> &str {
    let cell = cells.iter().find(|cell| cell.0 == slot);
    cell.map_or("", |cell| cell.1.as_ref())
}

fn is_free_text(slot: Slot) -> bool {
    matches!(
        slot,
        Slot::Field(Field::Comments | Field::Remarks | Field::Id)
    )
}

fn value(slot: Slot, cell: &str) -> String {
    let text = fold::field_text(cell.trim_end_matches(['\n', '\r']));
    let value = match slot {
        Slot::Field(Field::Comments | Field::Remarks) => guard::unguarded_text(&text),
        Slot::Prefixes => guard::unguarded(text.trim_start_matches('\'')),
        Slot::Field(_) => guard::unguarded(&text),
    };
    value.replace('\r', "\n")
}

fn holding(values: &[(Slot, String)], walk: &Walk) -> Holding {
    let value = |slot: Slot| in_slot(values, slot);
    let field = |field: Field| without_fraction(value(Slot::Field(field)).trim());
    match field(Field::Type) {
        "" | "0" => {}
        "1" => return Holding::Characters,
        _ => return Holding::Size,
    }
    let prefixes = match value(Slot::Prefixes) {
        "" => format!("{:1}{:1}", field(Field::P), field(Field::Q)),
        both => justified(Slot::Prefixes, both, Holding::Symbols),
    };
    let is_data = walk.kind == SetKind::Data || !field(Field::Sign).is_empty();
    // A sheet may hold data whose header is on another sheet.
    let is_symbol = fit::symbol_points(field(Field::Symb).as_bytes()).is_some();
    match &*prefixes {
        "21" if is_data || !is_symbol => Holding::Characters,
        " 1" | "01" | "31" if is_data => Holding::Integer,
        "11" if is_data => Holding::Floating,
        _ => Holding::Symbols,
    }
}

/// A program that holds a column as floating point saves 10 as `10.0`.
fn without_fraction(text: &str) -> &str {
    match text.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_digits(whole) => whole,
        _ => text,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value as it stands from the first column of its field.
fn justified(slot: Slot, value: &str, holding: Holding) -> String {
    let width = slot.width();
    let is_word = matches!(slot, Slot::Field(Field::Symb | Field::Link));
    if is_free_text(slot) || is_word && holding == Holding::Characters {
        let text = value.trim_end_matches(' ');
        let is_indent_spare = is_free_text(slot) && text.chars().count() > width;
        return text
            .trim_start_matches(|c| c == ' ' && is_indent_spare)
            .to_owned();
    }
    // Digits that fill their field with blanks on one side were put in place by the typist.
    let is_centred = value.starts_with(' ') && value.ends_with(' ');
    if value.len() == width && is_digits(&value.replace(' ', "")) && !is_centred {
        return value.to_owned();
    }
    let text = without_fraction(value.trim_matches(' '));
    let is_to_right = match (slot, holding) {
        (Slot::Prefixes, _) => true,
        (Slot::Field(Field::Link), Holding::Size | Holding::Integer)
        | (Slot::Field(Field::Symb), Holding::Integer) => is_digits(text),
        // One digit is the last of the fraction; an exponent has two, or a sign.
        (Slot::Field(Field::Link), Holding::Floating) => text.len() > 1,
        _ => false,
    };
    if is_to_right {
        format!("{text:>width$}")
    } else {
        text.to_owned()
    }
}

fn fault(slot: Slot, text: &str, holding: Holding) -> Option<CellFault> {
    const SHOWN: usize = 90;
    let (length, width) = (text.chars().count(), slot.width());
    let is_read = !is_free_text(slot);
    let fault = |code, cause: &str, help: &str| {
        let (cause, help) = (format!("`{text:.SHOWN$}` {cause}"), help.to_owned());
        Some(CellFault {
            slot,
            code,
            cause,
            help,
        })
    };
    if is_spreadsheet_error(text) {
        let cause = "is a spreadsheet's error, not what was typed";
        fault("spreadsheet-value", cause, RETYPE)
    } else if is_read && (holding != Holding::Characters || length > width) && guard::is_date(text)
    {
        let cause = "is a date, which a spreadsheet makes of a symbol such as 9-1";
        fault("spreadsheet-value", cause, RETYPE)
    } else if is_read && is_placeholder(text) {
        let help = "type the characters themselves, and leave blanks blank";
        fault(
            "placeholder",
            "is a placeholder, not what the card holds",
            help,
        )
    } else if text.contains('\n') {
        let help = "give each card a row of its own";
        fault("line-break", "has a line break in it", help)
    } else if length > width {
        let columns = counted(width, "column");
        let cause = format!("has {length} characters, too wide for a field of {columns}");
        fault("too-wide", &cause, &narrowing(slot, text, holding))
    } else {
        None
    }
}

const RETYPE: &str =
    "type the value again with _ before it, as in _=1 or _9-1, or format the column as text";

fn is_spreadsheet_error(text: &str) -> bool {
    let errors = [
        "#NAME?", "#ERROR!", "#VALUE!", "#REF!", "#DIV/0!", "#N/A", "#NUM!", "#NULL!",
    ];
    errors.contains(&text) || text.starts_with("ERR:5")
}

fn is_placeholder(text: &str) -> bool {
    let text = text.trim_start();
    let is_bracketed = text.starts_with(['[', '<', '{']) && text.ends_with([']', '>', '}']);
    is_bracketed
        || text.len() >= 3
            && (text.bytes().all(|byte| byte == b'#') || text.bytes().all(|byte| byte == b'?'))
}

fn narrowing(slot: Slot, text: &str, holding: Holding) -> String {
    match (slot, holding) {
        (Slot::Field(Field::Link), Holding::Integer) if is_digits(text) && text.len() <= 9 => {
            let (high, low) = text.split_at(text.len() - 4);
            format!("a long number runs over two fields: put {high} in SYMB and _{low} in LINK")
        }
        (Slot::Field(Field::Symb), Holding::Characters) => {
            "an alphanumeric term holds five characters, blanks included".to_owned()
        }
        (Slot::Field(Field::Comments | Field::Remarks), _) => {
            "shorten it, or go on in the next row".to_owned()
        }
        _ => "compare it with the page: a character may be doubled, or belong to the next field"
            .to_owned(),
    }
}
