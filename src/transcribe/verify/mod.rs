//! Compares two transcriptions of one deck, as a keypunch room compared its two typings.
//!
//! `meaning` says what each card means, `align` pairs the cards, and `report` writes the result.

mod align;
#[cfg(test)]
mod fuzz;
mod meaning;
mod report;

use std::collections::{HashMap, VecDeque};

use crate::forms::DeckFile;
use align::Pair;
use meaning::{Entry, FieldDifference, Level};

/// The lesser differences that the user asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shown {
    pub spelling: bool,
    pub comments: bool,
}

/// The differences between deck A and deck B.
pub struct Report<'a> {
    a: Vec<Entry<'a>>,
    b: Vec<Entry<'a>>,
    differences: Vec<Difference>,
    shown: Shown,
}

/// One difference. It names cards by their positions in A and in B.
#[derive(Clone, Debug)]
enum Difference {
    Fields(usize, usize, Vec<FieldDifference>),
    /// In A only.
    Missing(usize),
    /// In B only.
    Extra(usize),
    /// In both, but among other cards.
    Moved(usize, usize),
}

impl Shown {
    fn includes(self, level: Level) -> bool {
        match level {
            Level::Meaning => true,
            Level::Spelling => self.spelling,
            Level::Comment => self.comments,
        }
    }
}

impl<'a> Report<'a> {
    pub fn new(a: &'a DeckFile, b: &'a DeckFile, shown: Shown) -> Report<'a> {
        let (a, b) = (meaning::entries(a), meaning::entries(b));
        let difference = |pair: Pair| match pair {
            Pair::Both(in_a, in_b) => {
                let fields = meaning::differences(&a[in_a], &b[in_b]);
                (!fields.is_empty()).then_some(Difference::Fields(in_a, in_b, fields))
            }
            Pair::OnlyA(in_a) => Some(Difference::Missing(in_a)),
            Pair::OnlyB(in_b) => Some(Difference::Extra(in_b)),
        };
        let pairs = align::align(&a, &b).into_iter();
        let differences = pairs.filter_map(difference).collect();
        Report {
            differences: with_moves(differences, &a, &b),
            a,
            b,
            shown,
        }
    }

    pub fn shows_none(&self) -> bool {
        !self.differences.iter().any(|one| self.is_shown(one))
    }

    fn is_shown(&self, difference: &Difference) -> bool {
        Level::ALL
            .into_iter()
            .any(|level| self.shown.includes(level) && self.has(difference, level))
    }

    fn has(&self, difference: &Difference, level: Level) -> bool {
        match *difference {
            Difference::Fields(_, _, ref fields) => fields.iter().any(|field| field.level == level),
            Difference::Missing(in_a) | Difference::Moved(in_a, _) => self.a[in_a].level() == level,
            Difference::Extra(in_b) => self.b[in_b].level() == level,
        }
    }
}

/// A card missing in one place and extra in another, with the same ID and meaning, was moved.
fn with_moves(differences: Vec<Difference>, a: &[Entry<'_>], b: &[Entry<'_>]) -> Vec<Difference> {
    let mut extras: HashMap<(&str, &str), VecDeque<usize>> = HashMap::new();
    for difference in &differences {
        if let Difference::Extra(in_b) = *difference
            && !b[in_b].id.is_empty()
        {
            let key = (b[in_b].id, b[in_b].meaning.as_str());
            extras.entry(key).or_default().push_back(in_b);
        }
    }
    let mut is_moved = vec![false; b.len()];
    let mut found: Vec<Difference> = Vec::with_capacity(differences.len());
    for difference in differences {
        if let Difference::Missing(in_a) = difference
            && let Some(in_b) = extras
                .get_mut(&(a[in_a].id, &a[in_a].meaning))
                .and_then(VecDeque::pop_front)
        {
            is_moved[in_b] = true;
            found.push(Difference::Moved(in_a, in_b));
        } else {
            found.push(difference);
        }
    }
    found.retain(|difference| !matches!(*difference, Difference::Extra(in_b) if is_moved[in_b]));
    found
}
