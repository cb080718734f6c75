//! Seeded random tests of the alignment. `PROPTEST_CASES` sets how many.

use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;

use super::align::{Pair, align};
use super::meaning::entries;
use super::{Difference, Report, Shown};
use crate::card::{Card, Field};
use crate::diagnostic::Place;
use crate::forms::DeckFile;
use crate::seeded::seeded;

const LINE: &str = r" {40}[ 0-59] [ A9][ 0-2]   [ +-][ 0-3][ 01][ J9É][ 0-2-]{4}[ 1][ 0J][ 1]{4}( {11}A001R0[0-3]0)?|[ $*A1É]{0,90}";

fn deck(lines: &[String]) -> DeckFile {
    let cards: Vec<Card> = lines
        .iter()
        .map(|line| Card::new(line, Place::new("deck", 1)))
        .collect();
    DeckFile {
        cards,
        findings: Vec::new(),
    }
}

fn numbered(processes: &[u8]) -> DeckFile {
    let card = |(at, process): (usize, &u8)| {
        let fields: [(Field, &str); 2] = [
            (Field::Symb, &format!("J{process}")),
            (Field::Id, &format!("A001R{at:03}")),
        ];
        Card::from_fields(&fields, Place::new("deck", 1))
    };
    DeckFile {
        cards: processes.iter().enumerate().map(card).collect(),
        findings: Vec::new(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 8, ..seeded() })]

    #[test]
    fn every_card_is_accounted_for_once_and_in_order(a in vec(LINE, 0..90), b in vec(LINE, 0..90)) {
        let (a, b) = (deck(&a), deck(&b));
        let pairs = align(&entries(&a), &entries(&b));
        let in_a = pairs.iter().filter_map(|pair| match *pair {
            Pair::Both(at, _) | Pair::OnlyA(at) => Some(at),
            Pair::OnlyB(_) => None,
        });
        let in_b = pairs.iter().filter_map(|pair| match *pair {
            Pair::Both(_, at) | Pair::OnlyB(at) => Some(at),
            Pair::OnlyA(_) => None,
        });
        prop_assert!(in_a.eq(0..a.cards.len()) && in_b.eq(0..b.cards.len()));

        let all = Shown {
            spelling: true,
            comments: true,
        };
        prop_assert!(Report::new(&a, &a, all).shows_none());
        let mut text: Vec<u8> = Vec::new();
        Report::new(&a, &b, all).write([Path::new("a"), Path::new("b")], &mut text)?;
        prop_assert!(text.ends_with(b".\n"));
    }

    /// Side by side, the two slips can equally be one mistyped ID and a dropped card.
    #[test]
    fn a_dropped_card_and_a_changed_one_are_found_among_many_alike(
        processes in vec(0..3u8, 200..300),
        dropped in 0..99usize,
        changed in 100..200usize,
    ) {
        let mut retyped: Vec<u8> = processes.clone();
        retyped[changed] += 1;
        let (a, mut b) = (numbered(&processes), numbered(&retyped));
        b.cards.remove(dropped);
        let found = Report::new(&a, &b, Shown::default()).differences;
        let is_right = matches!(found[..], [Difference::Missing(missing), Difference::Fields(at, ..)] if (missing, at) == (dropped, changed));
        prop_assert!(is_right, "{found:?}");
    }
}
