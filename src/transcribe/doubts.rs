//! The doubts file, in which `scan` leaves its other readings of cards for `repair`.
//!
//! It is JSON lines: a header with the version, and then one [`Doubt`] a line. A doubt names its
//! card by text and not by file, because `scan` never learns where its output is saved.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::card::COLUMNS;
use crate::diagnostic::{Diagnostic, Place};

/// How the name of a doubts file ends.
pub const EXTENSION: &str = "doubts";

/// How many cards a doubt records on each side of its own.
pub const NEIGHBOURS: usize = 2;

const FORMAT: &str = "iplv-doubts";
const VERSION: u32 = 1;

/// Some columns of a scanned card that may have been misread.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    /// The scan, as the user named it.
    pub file: String,
    pub page: usize,
    pub row: usize,
    /// The card's number in the output of `scan`, from 1.
    pub number: usize,
    pub card: String,
    /// The cards above it, nearest first.
    pub before: Vec<String>,
    /// The cards below it, nearest first.
    pub after: Vec<String>,
    pub columns: RangeInclusive<usize>,
    /// This is false for comments and IDs.
    pub affects_run: bool,
    /// The other readings, likeliest first. There may be none.
    pub readings: Vec<Reading>,
}

/// Another reading of a doubtful card.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// The whole card, without its trailing blanks.
    pub card: String,
    pub probability: f32,
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
}

/// Writes a doubts file.
pub fn write(doubts: &[Doubt], out: &mut dyn Write) -> io::Result<()> {
    let header = Header {
        format: FORMAT.to_owned(),
        version: VERSION,
    };
    writeln!(out, "{}", serde_json::to_string(&header)?)?;
    (doubts.iter()).try_for_each(|doubt| writeln!(out, "{}", serde_json::to_string(doubt)?))
}

/// Reads the text of a doubts file, whose name is `file`.
pub fn read(file: &str, text: &str) -> Result<Vec<Doubt>, Diagnostic> {
    let error = |line: u32, message: String| {
        Diagnostic::error("bad-doubts", message)
            .at(Place::new(file, line))
            .help("scan the pages again, or remove this file")
    };
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.trim().is_empty());
    let header = lines
        .next()
        .and_then(|(line, _)| serde_json::from_str::<Header>(line).ok());
    match header
        .filter(|header| header.format == FORMAT)
        .map(|header| header.version)
    {
        Some(VERSION) => {}
        Some(version) => {
            let message =
                format!("it is of version {version}, and this iplv reads version {VERSION}");
            return Err(error(1, message));
        }
        None => return Err(error(1, "it is not a doubts file".to_owned())),
    }
    let read_doubt = |(line, number): (&str, u32)| {
        let doubt: Doubt = serde_json::from_str(line).map_err(|cause| {
            error(number, "this line is not a doubt".to_owned()).columns(cause.column(), 1)
        })?;
        let (first, last) = doubt.columns.clone().into_inner();
        if first == 0 || first > last || last > COLUMNS {
            return Err(error(
                number,
                format!("a card has no columns {first}-{last}"),
            ));
        }
        Ok(doubt)
    };
    lines.map(read_doubt).collect()
}

/// The doubts that apply to `cards`, each with the index of its card.
///
/// A card that has been changed since the scan is found by its neighbours. If the change is in the
/// doubtful columns, the doubt is settled and is left out. Otherwise its readings take the change.
pub fn locate(doubts: &[Doubt], cards: &[&str]) -> Vec<(usize, Doubt)> {
    let cards: Vec<&str> = cards.iter().map(|card| card.trim_end()).collect();
    let mut indexes: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, card) in cards.iter().enumerate() {
        indexes.entry(card).or_default().push(index);
    }
    let holding = |text: &String| indexes.get(text.as_str()).into_iter().flatten().copied();

    let place = |doubt: &Doubt| {
        let below = doubt
            .before
            .first()
            .into_iter()
            .flat_map(holding)
            .map(|index| index + 1);
        let above = doubt
            .after
            .first()
            .into_iter()
            .flat_map(holding)
            .filter_map(|index| index.checked_sub(1));
        let (_, _, index) = (holding(&doubt.card).chain(below).chain(above))
            .filter_map(|index| {
                let distance = (index + 1).abs_diff(doubt.number);
                Some((doubt.likeness(&cards, index)?, Reverse(distance), index))
            })
            .max()?;
        Some((index, doubt.moved_to(cards[index])?))
    };
    doubts.iter().filter_map(place).collect()
}

impl Doubt {
    /// How well the card at `index` and its neighbours match this doubt's, if they match at all.
    fn likeness(&self, cards: &[&str], index: usize) -> Option<usize> {
        let is_same = *cards.get(index)? == self.card;
        let above = cards[..index].iter().rev().zip(&self.before);
        let below = cards[index + 1..].iter().zip(&self.after);
        let neighbours = above
            .chain(below)
            .filter(|(card, known)| *card == known)
            .count();
        // The card's own text counts for more than one neighbour and for less than two.
        (is_same || neighbours >= 2).then_some(2 * neighbours + 3 * usize::from(is_same))
    }

    /// The doubt as it applies to `card`, unless that differs in the doubtful columns.
    fn moved_to(&self, card: &str) -> Option<Doubt> {
        let with_columns_of = |other: &str| {
            let text: String = other.chars().skip(self.columns.start() - 1).collect();
            replace_columns(card, &self.columns, &text)
        };
        let reading = |reading: &Reading| Reading {
            card: with_columns_of(&reading.card),
            ..*reading
        };
        (with_columns_of(&self.card) == card).then(|| Doubt {
            card: card.to_owned(),
            readings: self.readings.iter().map(reading).collect(),
            ..self.clone()
        })
    }
}

/// `card` with `text` in `columns`, cut or padded to fill them.
pub fn replace_columns(card: &str, columns: &RangeInclusive<usize>, text: &str) -> String {
    let mut characters: Vec<char> = card.chars().collect();
    characters.resize(characters.len().max(*columns.end()), ' ');
    let mut text = text.chars();
    characters[columns.start() - 1..*columns.end()].fill_with(|| text.next().unwrap_or(' '));
    String::from_iter(characters).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::seeded::seeded;

    const SAMPLE: &str = include_str!("../../tests/samples/version-1.doubts");

    /// The doubt is about the second `J60`, which may be `J80`.
    const DECK: [&str; 8] = [
        "A1  J50", "    J60", "    J7", "B1  J51", "    J2", "    J60", "    J8", "    J9",
    ];

    fn located(cards: &[&str]) -> Vec<(usize, String)> {
        let found = locate(&read("sample", SAMPLE).unwrap(), cards);
        found
            .into_iter()
            .map(|(index, doubt)| (index, doubt.readings[0].card.clone()))
            .collect()
    }

    fn deck_with(index: usize, card: &'static str) -> [&'static str; 8] {
        let mut cards = DECK;
        cards[index] = card;
        cards
    }

    #[test]
    fn version_1_is_read_and_written_alike() {
        let mut written = Vec::new();
        write(&read("sample", SAMPLE).unwrap(), &mut written).unwrap();
        assert_eq!(String::from_utf8(written).unwrap(), SAMPLE);
        let resaved = format!("\u{feff}{}\r\n", SAMPLE.replace('\n', "\r\n"));
        assert_eq!(read("sample", &resaved), read("sample", SAMPLE));
    }

    #[test]
    fn neighbours_tell_twins_apart_wherever_the_cards_have_moved() {
        assert_eq!(located(&DECK), [(5, "    J80".to_owned())]);
        let moved = [&["$JOB"; 4][..], &deck_with(4, "    J3")].concat();
        assert_eq!(located(&moved), [(9, "    J80".to_owned())]);
    }

    #[test]
    fn a_change_elsewhere_on_the_card_passes_into_the_readings() {
        assert_eq!(
            located(&deck_with(5, "9-1 J60")),
            [(5, "9-1 J80".to_owned())]
        );
    }

    #[test]
    fn a_corrected_card_settles_its_doubt_and_its_twin_is_left_alone() {
        assert_eq!(located(&deck_with(5, "    J80")), []);
    }

    #[test]
    fn a_doubt_does_not_apply_to_another_deck() {
        assert_eq!(located(&["    J2", "C1  J60", "    J4"]), []);
    }

    #[test]
    fn a_bad_file_is_refused_at_its_line() {
        for (text, line, cause) in [
            (String::new(), 1, "not a doubts file"),
            (
                SAMPLE.replace("\"version\":1", "\"version\":2"),
                1,
                "version 2",
            ),
            (
                SAMPLE.replace("\"start\":5", "\"start\":0"),
                2,
                "no columns 0-9",
            ),
            (format!("{SAMPLE}{{"), 3, "not a doubt"),
        ] {
            let error = read("sample", &text).unwrap_err();
            assert!(
                error.line() == line && error.message.contains(cause),
                "{error}"
            );
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_damaged_file_is_refused_or_names_real_cards(at in 0..SAMPLE.len(), text in "[0-9 \"J,é]{0,3}") {
            let damaged = format!("{}{text}{}", &SAMPLE[..at], &SAMPLE[at + 1..]);
            for (index, doubt) in locate(&read("sample", &damaged).unwrap_or_default(), &DECK) {
                prop_assert_eq!(DECK[index], doubt.card);
            }
        }
    }
}
