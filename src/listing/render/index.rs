//! Finds what the index of a listing names within its assembly listing: the sections that header
//! cards begin, and the routines and lists in each.

use super::fanfold::{Sheet, Strike};
use crate::card::{Card, Field, Symbol, parse_symbol};
use crate::diagnostic::Place;

/// The columns of an assembly listing that hold the card.
const CARD_COLUMNS: usize = 80;

/// A line of the assembly listing that the index leads to.
pub struct IndexEntry {
    pub page: usize,
    /// From 0, at the sheet's first line.
    pub line: usize,
    pub name: String,
    /// The first words of the comment that introduces it.
    pub comment: String,
}

/// A header card, and the routines or lists that follow it.
pub struct CardSection {
    /// The header's comment, or else what it loads.
    pub title: String,
    pub names: Vec<IndexEntry>,
}

impl IndexEntry {
    pub fn anchor(&self) -> String {
        format!("line-{}-{}", self.page, self.line)
    }
}

/// The sections on these sheets of an assembly listing. One with no names in it is left out.
pub fn sections(sheets: &[Sheet]) -> Vec<CardSection> {
    let mut sections: Vec<CardSection> = Vec::new();
    // The first line of the latest run of comment cards.
    let mut introduction = String::new();
    for sheet in sheets {
        for strike in sheet.strikes.iter().skip(1).filter(|it| !it.is_overprint) {
            let card = card_on(strike);
            let own_comment = card.field(Field::Comments).trim();
            if card.is_blank() {
                continue;
            }
            if card.is_comment() {
                if introduction.is_empty() {
                    introduction = own_comment.to_owned();
                }
                continue;
            }
            let introduction = std::mem::take(&mut introduction);
            let comment = if introduction.is_empty() {
                own_comment
            } else {
                &introduction
            };
            if let Some(kind) = kind_of_header(&card) {
                let title = if own_comment.is_empty() {
                    kind
                } else {
                    own_comment
                }
                .to_owned();
                sections.push(CardSection {
                    title,
                    names: Vec::new(),
                });
            } else if let Some(name @ Symbol::Regional(..)) = parse_symbol(card.field(Field::Name))
                && is_word(&card)
            {
                // The chosen pages may begin in the middle of a section.
                if sections.is_empty() {
                    let title = "CONTINUED".to_owned();
                    sections.push(CardSection {
                        title,
                        names: Vec::new(),
                    });
                }
                let last = sections.len() - 1;
                sections[last].names.push(IndexEntry {
                    page: sheet.number,
                    line: strike.line,
                    name: name.to_string(),
                    comment: comment.to_owned(),
                });
            }
        }
    }
    sections.retain(|section| !section.names.is_empty());
    sections
}

fn card_on(strike: &Strike) -> Card {
    let text: String = strike.text.chars().take(CARD_COLUMNS).collect();
    Card::new(&text, Place::new("", 0))
}

/// Whether it is an instruction or list cell, and not a message of the loader's that runs across.
fn is_word(card: &Card) -> bool {
    let mut number = card.field(Field::Name).trim().chars().skip(1);
    let is_figure = |character: char| matches!(character, ' ' | '0'..='9');
    matches!(card.first_of(Field::Type), ' ' | '0')
        && number.all(is_figure)
        && [Field::P, Field::Q]
            .into_iter()
            .all(|it| is_figure(card.first_of(it)))
}

/// What a header card loads. An even Q means routines, and an odd one data.
fn kind_of_header(card: &Card) -> Option<&'static str> {
    let is_data = matches!(card.first_of(Field::Q), '1' | '3');
    matches!(card.first_of(Field::Type), '5'..='8').then_some(if is_data {
        "DATA"
    } else {
        "ROUTINES"
    })
}
