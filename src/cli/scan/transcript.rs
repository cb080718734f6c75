//! The rows of a scan with the names of their pages, and what is made of them.

use std::path::Path;

use super::reading::ReadPages;
use crate::host::scans::PageName;
use crate::review::Review;
use crate::scan::{Doubt, Row, RowKind, transcribe};
use crate::transcribe::doubts::{self, NEIGHBOURS, replace_columns};

/// Every row of the pages that were read.
pub struct Transcript<'a> {
    pub rows: Vec<Row>,
    read: &'a ReadPages,
}

/// A row that is a card.
pub struct ScannedCard<'a> {
    /// Its number in the output, from 1.
    pub number: usize,
    pub row: &'a Row,
    pub text: &'a str,
    pub doubts: &'a [Doubt],
}

impl<'a> Transcript<'a> {
    pub fn of(read: &'a ReadPages) -> Transcript<'a> {
        Transcript {
            rows: transcribe(&read.pages),
            read,
        }
    }

    pub fn page_names(&self) -> &[PageName] {
        &self.read.names
    }

    /// Whether this page was read. The folder may have been spelt otherwise in an earlier scan.
    pub fn has_page(&self, file: &str, number: usize) -> bool {
        let is_file =
            |name: &PageName| Path::new(&*name.file).file_name() == Path::new(file).file_name();
        self.read
            .names
            .iter()
            .any(|name| name.number == number && is_file(name))
    }

    pub fn scanned_cards(&self) -> impl Iterator<Item = ScannedCard<'_>> {
        let cards = self.rows.iter().filter_map(|row| match &row.kind {
            RowKind::Card { text, doubts } => Some((row, text, doubts)),
            RowKind::SetAside(_) => None,
        });
        cards
            .zip(1..)
            .map(|((row, text, doubts), number)| ScannedCard {
                number,
                row,
                text,
                doubts,
            })
    }

    pub fn cards(&self) -> Vec<&str> {
        self.scanned_cards().map(|card| card.text).collect()
    }

    /// How many cards have a doubt that could change the run.
    pub fn doubtful_cards(&self) -> usize {
        self.scanned_cards()
            .filter(|card| card.doubts.iter().any(Doubt::affects_run))
            .count()
    }

    /// The doubts in the form of the doubts file.
    pub fn doubts(&self) -> Vec<doubts::Doubt> {
        let texts = self.cards();
        let stored = |card: &ScannedCard<'_>, doubt: &Doubt| {
            let name = &self.read.names[card.row.page];
            let (above, below) = (&texts[..card.number - 1], &texts[card.number..]);
            let readings = doubt.others.iter().map(|other| doubts::Reading {
                card: replace_columns(card.text, &doubt.columns, &other.text),
                probability: other.probability,
            });
            doubts::Doubt {
                file: name.file.to_string(),
                page: name.number,
                row: card.row.number,
                number: card.number,
                card: card.text.to_owned(),
                before: above
                    .iter()
                    .rev()
                    .take(NEIGHBOURS)
                    .map(ToString::to_string)
                    .collect(),
                after: below
                    .iter()
                    .take(NEIGHBOURS)
                    .map(ToString::to_string)
                    .collect(),
                columns: doubt.columns.clone(),
                affects_run: doubt.affects_run(),
                readings: readings.collect(),
            }
        };
        let mut all = Vec::new();
        for card in self.scanned_cards() {
            all.extend(card.doubts.iter().map(|doubt| stored(&card, doubt)));
        }
        all
    }

    /// The review page. It needs the strips to have been cut.
    pub fn review(&self, name: &str) -> Review<'_> {
        let names = &self.read.names;
        let has_one_file = names.iter().all(|name| name.file == names[0].file);
        let label = |page: &PageName| {
            let file = Path::new(&*page.file)
                .file_name()
                .unwrap_or_default()
                .display();
            match (has_one_file, page.pages_in_file) {
                (true, _) => format!("page {}", page.number),
                (false, 1) => file.to_string(),
                (false, _) => format!("{file}, page {}", page.number),
            }
        };
        Review::new(
            name,
            names.iter().map(label).collect(),
            &self.rows,
            &self.read.strips,
        )
    }
}
