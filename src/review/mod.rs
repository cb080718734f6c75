//! The page that `iplv scan --review` writes, on which each card stands under its strip of the scan.
//!
//! The rows go into the page as one block of JSON, which its script turns into elements. So no
//! text from a scan is ever parsed as markup.

mod strip;

use std::io::{self, Write};
use std::sync::Arc;

use maud::{DOCTYPE, PreEscaped, html};
use serde::Serialize;

pub use strip::Strips;

use crate::card::{Card, Field};
use crate::diagnostic::{Diagnostic, Place};
use crate::files::Memory;
use crate::forms::ReadOptions;
use crate::job::{Library, stream};
use crate::scan::{self, RowKind};
use crate::transcribe::check::check_stream;

const STYLE: &str = concat!(
    include_str!("../listing/base.css"),
    include_str!("review.css")
);
const BODY: &str = include_str!("review.html");
const SCRIPT: &str = concat!(
    include_str!("deck.js"),
    include_str!("draw.js"),
    include_str!("review.js")
);

/// The page may run its own script, and can fetch nothing.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// All that the page shows. `deck.js` declares the same types.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Review<'a> {
    name: String,
    /// The corrections are kept in the browser under this, so those of another scan never apply.
    key: u32,
    /// The heading and the first and last column of each field.
    fields: Vec<(&'static str, usize, usize)>,
    /// What to call each page.
    pages: Vec<String>,
    /// The findings of `check` that are about no one card.
    findings: Vec<Finding>,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Row<'a> {
    page: usize,
    number: usize,
    /// The card, or for a row that is set aside, the card that it would make.
    text: String,
    /// Why it is no card.
    set_aside: Option<String>,
    strip: &'a str,
    strip_columns: usize,
    slices: Vec<Slice>,
    doubts: Vec<Doubt<'a>>,
    findings: Vec<Finding>,
}

/// Some columns of a card, and the columns of the strip that show them. Both are counted from 0.
#[derive(Serialize)]
struct Slice {
    card: usize,
    strip: usize,
    width: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Doubt<'a> {
    field: &'static str,
    first: usize,
    last: usize,
    reason: String,
    affects_run: bool,
    others: Vec<&'a str>,
}

#[derive(Serialize)]
struct Finding {
    severity: String,
    message: String,
    help: Option<String>,
}

impl<'a> Review<'a> {
    /// `pages` and `strips` have an entry for each page that the rows were transcribed from.
    pub fn new(
        name: &str,
        pages: Vec<String>,
        rows: &'a [scan::Row],
        strips: &'a [Strips],
    ) -> Review<'a> {
        let mut rows: Vec<Row<'a>> = rows
            .iter()
            .map(|row| Row::new(row, &strips[row.page]))
            .collect();
        let mut checksum = crc32fast::Hasher::new();
        rows.iter()
            .for_each(|row| checksum.update(format!("{}{}", row.text, row.strip).as_bytes()));

        let mut cards: Vec<&mut Row<'a>> = rows
            .iter_mut()
            .filter(|row| row.set_aside.is_none())
            .collect();
        let mut findings = Vec::new();
        for finding in check(name, &cards) {
            let card = (finding.line() as usize)
                .checked_sub(1)
                .and_then(|index| cards.get_mut(index));
            card.map_or(&mut findings, |card| &mut card.findings)
                .push(Finding {
                    severity: finding.severity.to_string(),
                    message: finding.message.clone(),
                    help: finding.help.clone(),
                });
        }
        let fields =
            Field::ALL.map(|field| (field.heading(), field.first_column(), field.last_column()));
        Review {
            name: name.to_owned(),
            key: checksum.finalize(),
            fields: fields.into(),
            pages,
            findings,
            rows,
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // With no `<` in it, the data cannot end its element.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { "Review of " (self.name) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    (PreEscaped(BODY))
                    script id="data" type="application/json" { (PreEscaped(data)) }
                    "\n"
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        };
        writeln!(out, "{}", page.into_string())
    }
}

impl<'a> Row<'a> {
    fn new(row: &'a scan::Row, strips: &'a Strips) -> Row<'a> {
        let mut layout = row.layout;
        if layout.iter().all(Option::is_none) {
            layout = std::array::from_fn(Some);
        }
        let (text, set_aside, doubts) = match &row.kind {
            RowKind::Card { text, doubts } => {
                (text.clone(), None, doubts.iter().map(Doubt::new).collect())
            }
            RowKind::SetAside(kind) => {
                let character =
                    |place: &Option<usize>| place.and_then(|place| row.text.chars().nth(place));
                let text: String = layout
                    .iter()
                    .map(|place| character(place).unwrap_or(' '))
                    .collect();
                (
                    text.trim_end().to_owned(),
                    Some(kind.to_string()),
                    Vec::new(),
                )
            }
        };
        let places: Vec<(usize, usize)> = (0..)
            .zip(layout)
            .filter_map(|(card, place)| Some((card, place?)))
            .collect();
        let slices =
            (places.chunk_by(|&(card, place), &next| next == (card + 1, place + 1))).map(|run| {
                Slice {
                    card: run[0].0,
                    strip: run[0].1 + strip::MARGIN,
                    width: run.len(),
                }
            });
        Row {
            page: row.page,
            number: row.number,
            text,
            set_aside,
            strip: &strips.urls[row.number - 1],
            strip_columns: strips.columns,
            slices: slices.collect(),
            doubts,
            findings: Vec::new(),
        }
    }
}

impl Doubt<'_> {
    fn new(doubt: &scan::Doubt) -> Doubt<'_> {
        Doubt {
            field: doubt.field.heading(),
            first: *doubt.columns.start(),
            last: *doubt.columns.end(),
            reason: doubt.reason.to_string(),
            affects_run: doubt.affects_run(),
            others: doubt
                .others
                .iter()
                .map(|other| other.text.as_str())
                .collect(),
        }
    }
}

/// The findings of `check`, whose lines are the numbers of the cards. A scanned `$INCLUDE` finds no file.
fn check(name: &str, rows: &[&mut Row<'_>]) -> Vec<Diagnostic> {
    let file: Arc<str> = name.into();
    let card =
        |(row, line): (&&mut Row<'_>, u32)| Card::new(&row.text, Place::new(file.clone(), line));
    let cards: Vec<Card> = rows.iter().zip(1..).map(card).collect();
    let library = Library {
        files: Arc::new(Memory::default()),
        folders: Vec::new(),
    };
    match stream::of_cards(&cards, &library, &ReadOptions::default()) {
        Ok(stream) => check_stream(&stream, name),
        Err(error) => vec![error],
    }
}
