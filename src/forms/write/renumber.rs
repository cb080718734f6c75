//! New card IDs in the style of the period: `M001R020` is the third card of routine M1.

use crate::card::{COLUMNS, Card, Field, SetKind, Symbol, parse_symbol, spanning};
use crate::diagnostic::Diagnostic;
use crate::forms::{Consumer, Walk, has_fields};

/// The three digits that end an ID.
const SERIALS: usize = 1000;
/// The IDs rise by the widest of these steps that fits, to leave room for cards put in later.
const STEPS: [usize; 4] = [10, 5, 2, 1];
/// The IDs of region and block cards begin with this.
const DECLARATIONS: &str = "0000 ";

/// The cards that share the first five characters of their IDs.
struct Series {
    stem: String,
    cards: Vec<usize>,
}

/// Numbers the cards of each routine and list. Control cards and data cards stay as they are.
pub fn renumber(cards: &mut [Card]) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for series in series(cards) {
        let length = series.cards.len();
        let step = STEPS
            .into_iter()
            .find(|step| (length - 1) * step < SERIALS)
            .unwrap_or(1);
        for (position, &at) in series.cards.iter().enumerate() {
            let id = format!("{}{:03}", series.stem, position * step % SERIALS);
            set_id(&mut cards[at], &id);
        }
        if let Some(&at) = series.cards.get(SERIALS) {
            let message = format!(
                "{length} cards are more than one series can number, so the IDs start again here"
            );
            let warning = Diagnostic::warning("ids-repeat", message);
            warnings.push(cards[at].mark(warning, Field::Id.columns()));
        }
    }
    warnings
}

/// Finds the series, and clears the old numbers of the cards that belong to none.
fn series(cards: &mut [Card]) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    let mut walk = Walk::default();
    for (at, card) in cards.iter_mut().enumerate() {
        let Consumer::Loader(kind) = walk.pass(card) else {
            continue;
        };
        let last = all.last().map(|series| &*series.stem);
        let is_word = has_fields(card);
        let new_stem = match card.field(Field::Type) {
            "2" | "3" => (last != Some(DECLARATIONS)).then(|| DECLARATIONS.to_owned()),
            " " | "0" if is_word => match parse_symbol(card.field(Field::Name)) {
                Some(name @ (Symbol::Regional(..) | Symbol::Internal(_))) => Some(stem(name, kind)),
                _ => last
                    .is_none_or(|last| last == DECLARATIONS)
                    .then(|| stem(Symbol::ZERO, kind)),
            },
            _ => {
                if is_numbered(card) {
                    set_id(card, "");
                }
                continue;
            }
        };
        all.extend(new_stem.map(|stem| Series {
            stem,
            cards: Vec::new(),
        }));
        if let Some(series) = all.last_mut() {
            series.cards.push(at);
        }
    }
    all
}

/// A comment may run on through these columns, and then it is no ID.
fn is_numbered(card: &Card) -> bool {
    let serial = card.columns(Field::Id.first_column() + DECLARATIONS.len()..=COLUMNS);
    card.field(Field::Remarks).ends_with("  ") && serial.bytes().all(|byte| byte.is_ascii_digit())
}

fn stem(name: Symbol, kind: SetKind) -> String {
    let letter = if kind == SetKind::Routines { 'R' } else { 'D' };
    let mut stem = match name {
        Symbol::Regional(region, number) => format!("{region}{number:03}{letter}"),
        Symbol::Local(number) | Symbol::Internal(number) => format!("{number:04}{letter}"),
    };
    // A long name takes the place of the letter.
    stem.truncate(DECLARATIONS.len());
    stem
}

fn set_id(card: &mut Card, id: &str) {
    let before = card.columns(spanning(Field::Comments, Field::Remarks));
    let text = format!("{before}{id:0$}{1}", Field::Id.width(), card.overflow());
    *card = Card::new(&text, card.place.clone());
}
