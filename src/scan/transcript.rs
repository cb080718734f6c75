//! What a document's rows turn out to be: cards with their doubts, and rows that are set aside.

use std::fmt;
use std::ops::RangeInclusive;

use crate::card::{COLUMNS, Field};

/// One printed row of a page.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Its page's place among those that were transcribed, from 0.
    pub page: usize,
    /// Its line in the page's text, from 1.
    pub number: usize,
    /// For each column of a card, the place in `text` that shows it. That may be past its end.
    pub layout: [Option<usize>; COLUMNS],
    /// The row as it stands on the page, from the origin of its frame on.
    pub text: String,
    pub kind: RowKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RowKind {
    /// The text has at most 80 columns and no blanks at its end.
    Card {
        text: String,
        doubts: Vec<Doubt>,
    },
    SetAside(SetAside),
}

/// What a row is, if it is no card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SetAside {
    Heading,
    PageNumber,
    Output,
}

/// A field of a card, or a word of its comments, that may have been misread.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub field: Field,
    /// The columns of the card, from 1.
    pub columns: RangeInclusive<usize>,
    pub reason: Reason,
    /// What else the columns may hold, likeliest first.
    pub others: Vec<Reading>,
    /// Whether the loader or the program reads these columns.
    pub(super) is_read: bool,
}

/// A text for exactly the columns of a doubt.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub text: String,
    pub probability: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Unclear,
    Marked,
    Ungrammatical,
    MayBeNoCard,
}

impl Doubt {
    /// Whether a wrong reading would change the run. One in a comment or an ID would not.
    pub fn affects_run(&self) -> bool {
        self.is_read
    }
}

impl fmt::Display for SetAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            SetAside::Heading => "a heading or a message",
            SetAside::PageNumber => "a page number",
            SetAside::Output => "the program's output",
        })
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::Unclear => "the print is unclear",
            Reason::Marked => "a pen mark or dirt lies on it",
            Reason::Ungrammatical => "it is not what this field usually holds",
            Reason::MayBeNoCard => "the row may not be a card",
        })
    }
}
