//! Completes symbols and the names of control cards.
//!
//! Each completion puts its symbol in the first column of its field. It also puts the rest of the
//! card back in its columns, since typing has pushed that to the right.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::line::Line;
use super::symbols::{Cursor, Name, Scope};
use super::{hover, meanings};
use crate::card::{COLUMNS, ControlName, Field, Region, Symbol};
use crate::transcribe::check::program::Body;

// These are the protocol's numbers for the kinds of completion.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

/// The operands of a control card begin in this column.
const OPERANDS: usize = 16;
/// The editor asks again after each keystroke, and so reaches the symbols beyond this many.
const MOST_OFFERED: usize = 500;

pub fn complete(cursor: &Cursor) -> Option<Value> {
    let column = cursor.line.column_of(cursor.position);
    let items = match cursor.line.at(1) {
        '$' if column < OPERANDS => control_names(&cursor.line, column)?,
        _ => symbols(cursor, column)?,
    };
    // An edit is right only for the line as it now stands, so the editor must not reuse the list.
    Some(json!({ "isIncomplete": true, "items": items }))
}

/// The first blank column from this one on.
fn end_of_word(line: &Line, column: usize) -> usize {
    let blank = (column..=line.width()).find(|&at| line.at(at) == ' ');
    blank.unwrap_or(column.max(line.width() + 1))
}

/// The first column from this one on that is not blank.
fn next_word(line: &Line, column: usize) -> Option<usize> {
    (column..=line.width()).find(|&at| line.at(at) != ' ')
}

fn control_names(line: &Line, column: usize) -> Option<Vec<Value>> {
    let end = Some(end_of_word(line, 1)).filter(|&end| column <= end)?;
    // A comment card or a table's row may begin with `$` too.
    let end = Some(next_word(line, end).unwrap_or(end)).filter(|&end| end < 2 * OPERANDS)?;
    let typed = line.typed(1..column).to_uppercase();
    let item = |name: String| {
        let edit = line.retype(1..end, &format!("{name:0$}", OPERANDS - 1));
        json!({ "label": name, "kind": KEYWORD, "textEdit": edit })
    };
    let names = ControlName::ALL.map(|(_, spelling)| format!("${spelling}"));
    let matching = names.into_iter().filter(|name| name.starts_with(&typed));
    Some(matching.map(item).collect())
}

fn symbols(cursor: &Cursor, column: usize) -> Option<Vec<Value>> {
    let Cursor { line, card, .. } = cursor;
    if !line.is_image_of(card) || !matches!(card.first_of(Field::Type), ' ' | '0' | '5') {
        return None;
    }
    let slot = Slot::around(line, column)?;
    let scope = cursor.scopes().next()?;
    let cards = &scope.program.cards;
    let own = (cards.iter()).position(|it| cursor.is_on(scope.reading, it.card))?;
    let is_term = (cursor.word(&scope)).is_some_and(|word| word.body == Body::Term);
    if is_term && slot.field != Field::Name {
        return None;
    }
    // A symbol half typed in NAME may seem to begin a structure, so the card before decides.
    let before = &cards[..own + usize::from(slot.field != Field::Name)];
    let structure =
        (before.iter().rev().find_map(|it| it.word)).map(|at| scope.program.words[at].structure);

    let typed = line.typed(slot.symbol..column).to_uppercase();
    let offered = (candidates(&scope, structure, slot.field).into_iter())
        .filter_map(|name| Some((name, name.symbol.field_text()?)))
        .filter(|(_, text)| text.starts_with(&typed))
        .take(MOST_OFFERED);
    let item = |(rank, (name, text)): (usize, (Name, String))| {
        let mut item = described(&scope, name);
        item["sortText"] = format!("{rank:03}").into();
        item["filterText"] = (line.typed(slot.start..slot.symbol) + &text).into();
        item["textEdit"] = slot.edit(line, &text);
        item
    };
    Some(offered.enumerate().map(item).collect())
}

/// For NAME these are the symbols that are used but not defined. For the other fields they are the
/// defined ones, the structure's locals first and the system's last.
fn candidates(scope: &Scope, structure: Option<usize>, field: Field) -> Vec<Name> {
    let is_visible = |name: &Name| match (name.symbol, structure) {
        (Symbol::Regional(..), _) => true,
        (symbol, structure) => structure.is_some_and(|at| scope.name(symbol, at) == *name),
    };
    let (mut defined, mut used) = (BTreeSet::new(), BTreeSet::new());
    for mention in scope.mentions().iter().filter(|it| is_visible(&it.name)) {
        match mention.field {
            Field::Name => defined.insert(mention.name),
            _ => used.insert(mention.name),
        };
    }
    let system = meanings::system_symbols().map(|symbol| Name { symbol, domain: 0 });
    let mut names = Vec::new();
    if field == Field::Name {
        names.extend(used.difference(&defined));
        names.retain(|name: &Name| meanings::of_system_symbol(name.symbol).is_none());
    } else {
        names.extend(&defined);
        names.extend(system.filter(|name| !defined.contains(name)));
    }
    names.sort_by_key(|name| !matches!(name.symbol, Symbol::Local(_)));
    names
}

fn described(scope: &Scope, name: Name) -> Value {
    let (text, is_routine) = if scope.definition(name).is_some() {
        let kind = hover::kind_of(scope, name);
        let comment = hover::comment_of(scope, name).join("\n");
        let is_routine = kind == hover::ROUTINE;
        (if comment.is_empty() { kind } else { comment }, is_routine)
    } else {
        let meaning = meanings::of_system_symbol(name.symbol);
        let is_process = matches!(name.symbol, Symbol::Regional(Region::J, _));
        let text = meaning.unwrap_or_else(|| "used, but not defined".to_owned());
        (text, is_process)
    };
    json!({
        "label": name.symbol.to_string(),
        "kind": if is_routine { FUNCTION } else { VARIABLE },
        "detail": text.lines().next(),
        "documentation": text,
    })
}

/// The columns that a completion replaces.
struct Slot {
    field: Field,
    /// Any P and Q are replaced too, by themselves, since an editor takes `10A` for one word.
    start: usize,
    /// Where the symbol has been begun, which may be off its field's first column.
    symbol: usize,
    end: usize,
    /// The column of the text that follows, and the one where it belongs.
    rest: Option<(usize, usize)>,
}

impl Slot {
    fn around(line: &Line, cursor: usize) -> Option<Slot> {
        let word = (1..cursor).rfind(|&at| line.at(at) == ' ').unwrap_or(0) + 1;
        let field = [Field::Link, Field::Symb, Field::Name]
            .into_iter()
            .zip([Field::Symb, Field::Name, Field::Type])
            .find(|(_, before)| word > before.last_column())
            .filter(|_| word <= Field::Link.last_column())?
            .0;
        let is_prefix = |&at: &usize| match line.at(at) {
            '+' | '-' => at == Field::Sign.first_column(),
            '0'..='7' => (Field::P.first_column()..=Field::Q.last_column()).contains(&at),
            _ => false,
        };
        let symbol = word + (word..).take_while(is_prefix).count();
        let start = word.min(field.first_column());
        if cursor < symbol || !line.typed(start..word).trim().is_empty() {
            return None;
        }
        let end = end_of_word(line, cursor);
        let rest = next_word(line, end).map(|next| (next, home(line, field, next, end - word)));
        Some(Slot {
            field,
            start,
            symbol,
            end,
            rest,
        })
    }

    /// The edit adds or takes away only as many blanks as it must. An editor that inserts its text
    /// and ignores its range then does no more harm than typing would.
    fn edit(&self, line: &Line, symbol: &str) -> Value {
        let first = self.field.first_column();
        let prefixes = line.typed(self.start..self.symbol.min(first));
        let text = format!("{prefixes:0$}{symbol}", first - self.start);
        let (gap, wanted) = self.rest.map_or((0, 0), |(next, home)| {
            let wanted = home.saturating_sub(first + symbol.len());
            (next - self.end, wanted.max(1))
        });
        let columns = self.start..self.end + gap.saturating_sub(wanted);
        json!(line.retype(columns, &(text + &" ".repeat(wanted.saturating_sub(gap)))))
    }
}

/// The column in which the text at `next` belongs. The `typed` characters before it may have
/// pushed it to the right, or erasing part of a symbol may have drawn it to the left.
fn home(line: &Line, field: Field, next: usize, typed: usize) -> usize {
    let after_name = match (line.at(next), line.at(next + 1)) {
        ('0'..='7', '0'..='7') => Some(Field::P),
        ('0'..='7', _) => None,
        _ => Some(Field::Symb),
    };
    let fields = (after_name.into_iter()).chain([Field::Link, Field::Remarks, Field::Id]);
    let last = (next..=line.width()).rfind(|&at| line.at(at) != ' ');
    let is_possible = |&home: &usize| match home.checked_sub(next) {
        Some(drawn @ 1..) => drawn < field.width() && last.is_some_and(|at| at + drawn <= COLUMNS),
        _ => next - home <= typed,
    };
    (fields.filter(|&it| it > field).map(Field::first_column))
        .filter(is_possible)
        .min_by_key(|&home| (home > next, home.abs_diff(next)))
        .unwrap_or(next)
}
