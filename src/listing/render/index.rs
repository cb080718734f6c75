//! Finds what the index of a listing names within its assembly listing: the sections that header
//! cards begin, and the routines and lists in each.

use super::fanfold::Sheet;
use crate::card::{COLUMNS, Card, Field, Symbol, parse_symbol};
use crate::diagnostic::Place;

/// A line of the assembly listing that the index leads to.
pub struct IndexEntry {
    pub page: usize,
    /// Its line on the sheet, counted from 0.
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

impl CardSection {
    fn titled(title: &str) -> CardSection {
        let (title, names) = (title.to_owned(), Vec::new());
        CardSection { title, names }
    }
}

impl IndexEntry {
    pub fn anchor(&self) -> String {
        format!("line-{}-{}", self.page, self.line)
    }
}

/// The sections on these sheets of an assembly listing. One with no names in it is left out.
pub fn sections(sheets: &[Sheet]) -> Vec<CardSection> {
    let mut sections = Vec::new();
    // The chosen pages may begin in the middle of a section.
    let mut section = CardSection::titled("CONTINUED");
    // This is the first line of the latest run of comment cards.
    let mut introduction = String::new();
    for sheet in sheets {
        for strike in sheet.strikes.iter().skip(1).filter(|it| !it.is_overprint) {
            let text: String = strike.text.chars().take(COLUMNS).collect();
            let card = Card::new(&text, Place::new("", 0));
            let comment = card.field(Field::Comments).trim();
            if introduction.is_empty() {
                introduction = comment.to_owned();
            }
            if card.is_blank() || card.is_comment() {
                continue;
            }
            if let Some(kind) = kind_of_header(&card) {
                let next = CardSection::titled(if comment.is_empty() { kind } else { comment });
                sections.push(std::mem::replace(&mut section, next));
            } else if let Some(name @ Symbol::Regional(..)) = parse_symbol(card.field(Field::Name))
                && is_word(&card)
            {
                section.names.push(IndexEntry {
                    page: sheet.number,
                    line: strike.line,
                    name: name.to_string(),
                    comment: without_name(&introduction, name).to_owned(),
                });
            }
            introduction.clear();
        }
    }
    sections.push(section);
    sections.retain(|section| !section.names.is_empty());
    sections
}

/// A comment often begins with the name that stands beside it in the index.
fn without_name(comment: &str, name: Symbol) -> &str {
    match comment.strip_prefix(&name.to_string()) {
        Some(rest) if rest.starts_with(['.', ' ', ',']) => {
            rest.trim_start_matches(['.', ' ', ',', '-'])
        }
        _ => comment,
    }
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
    let kind = match card.first_of(Field::Q) {
        '1' | '3' => "DATA",
        _ => "ROUTINES",
    };
    matches!(card.first_of(Field::Type), '5'..='8').then_some(kind)
}
