//! Sets one line of a page in the columns of a card, and says when that is in doubt.

use super::margins::Margin;
use crate::card::{COLUMNS, Field};
use crate::forms::fit::{MARGINS, Typed};
use crate::forms::lines::split_at_column;
use crate::forms::trial_card;
use crate::text::counted;

/// How far from its page's margin a line's fields are looked for.
const DRIFT: isize = 3;
/// The points of a symbol in SYMB, which a heading is unlikely to have by chance.
const SYMBOL_POINTS: i32 = 3;

/// The text of a card, and why its columns are in doubt, if they are.
pub type Placed = (String, Option<String>);

pub fn place(line: &str, margin: Margin) -> Placed {
    let typed = Typed::new(line);
    let page = margin.blanks;
    let fields = typed.sound(page);
    let by_id = typed.margin_by_id();
    if fields.is_some() && typed.is_within(page) && by_id.is_none_or(|by_id| by_id == page) {
        let text = shifted(line, page);
        let has_fields = text.chars().skip(Field::Comments.width()).any(|c| c != ' ');
        let doubt = match margin.rival {
            _ if !has_fields => Some("all of this line falls in the comments field".to_owned()),
            Some(rival) => Some(format!("this line may belong {}", distance(page - rival))),
            None => None,
        };
        return (text, doubt);
    }
    let found = drifted(&typed, page);
    let doubt = match found.map(|found| page - found) {
        Some(0) => "the comments or ID of this line are out of line with its page".to_owned(),
        Some(by) => format!("the fields of this line were moved {} to fit", distance(by)),
        None => "this line does not fit the columns of its page".to_owned(),
    };
    let text = match by_id {
        Some(_) => with_id_in_place(line, found.unwrap_or(page)),
        None => shifted(line, found.unwrap_or(page)),
    };
    (text, Some(doubt))
}

/// Whether a line that is no sure card has enough of one to be kept: an ID, a symbol or a type.
pub fn is_like_card(line: &str, margin: Margin) -> bool {
    let typed = Typed::new(line);
    let points = |margin: isize| typed.fields(margin).map_or(0, |fields| fields.points);
    let near = drifted(&typed, margin.blanks).unwrap_or(margin.blanks);
    let has_symbol = points(near).max(points(margin.blanks)) >= SYMBOL_POINTS;
    let card = trial_card(&shifted(line, margin.blanks));
    let is_in_place = margin.is_founded && typed.is_within(margin.blanks);
    // A heading may have its page number in a field, but then its words are in the comments.
    let has_number = typed
        .sound(margin.blanks)
        .is_some_and(|fields| fields.points > 0)
        && (card.field(Field::Comments).trim().is_empty() || !card.id().is_empty());
    typed.margin_by_id().is_some()
        || has_symbol
        || is_in_place && (card.field(Field::Type) == "1" || has_number)
}

/// The margin, near the page's or shown by the ID, at which a line has the best fields.
fn drifted(typed: &Typed, page: isize) -> Option<isize> {
    let by_id = typed.margin_by_id();
    let near = (page - DRIFT..=page + DRIFT).filter(|margin| MARGINS.contains(margin));
    let rated = |margin: isize| {
        let points = typed.sound(margin)?.points;
        let nearness = -(margin - page).abs();
        (points >= 2).then_some((points, by_id == Some(margin), nearness, margin))
    };
    Some(near.chain(by_id).filter_map(rated).max()?.3)
}

fn distance(columns: isize) -> String {
    let side = if columns < 0 { "left" } else { "right" };
    format!("{} to the {side}", counted(columns.abs(), "column"))
}

/// Takes the margin off. Text that stands in the margin is kept, at the cost of blanks after it.
pub fn shifted(line: &str, margin: isize) -> String {
    if margin <= 0 {
        return " ".repeat(margin.unsigned_abs()) + line;
    }
    let width = Field::Comments.width();
    let (comments, rest) = split_at_column(line, margin as usize + width);
    let comments = match comments.strip_prefix(&" ".repeat(margin as usize)) {
        Some(comments) => comments,
        None => comments.trim_matches(' '),
    };
    format!("{comments:width$}{rest}")
}

fn with_id_in_place(line: &str, margin: isize) -> String {
    let (body, id) = split_at_column(line, line.chars().count().saturating_sub(Field::Id.width()));
    let width = COLUMNS - Field::Id.width();
    format!("{:width$}{id}", shifted(body, margin).trim_end())
}
