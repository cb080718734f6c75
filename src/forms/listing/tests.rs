//! Our own decks, listed in invented layouts and read back.

use proptest::prelude::*;

use super::Layout;
use crate::card::{Card, Field, spanning};
use crate::forms::{DeckFile, Form, ReadOptions, STATEMENT_FIELDS, deck_from_bytes};
use crate::seeded::seeded;

const DECKS: [&str; 3] = [
    include_str!("../../../decks/ackermann.deck"),
    include_str!("../../../decks/hanoi.deck"),
    include_str!("../../../decks/derivative.deck"),
];

/// Each names what a line shows, with its blanks as they are printed.
const LAYOUTS: [&str; 9] = [
    "{card}  {cell} {word}",
    "{octal} {word}   {card}",
    "{id}    {comments}{type} {name}{sign}{p}{q}{symb} {link} {remarks}     {cell} {word}",
    "{left} {word}  {type} {name}  {sign}{p} {q} {symb} {link}    {comments}",
    "{type}  {name} {sign} {p}{q} {symb}   {link}   {octal} {word}",
    "{cell}  {comments}  {type}   {name}  {sign}{p}  {q}  {symb}  {link}  {id}",
    "{id} {octal}  {type} {name}{sign}{p}{q}{symb} {link}  {comments}",
    "{comments} {type} {name} {sign} {p} {q} {symb} {link}    {cell}   {id}",
    "{type} {name}{sign}{p}{q}{symb} {link}   {id}  {comments} {octal}",
];

/// How the lines are put on pages.
#[derive(Clone, Copy, Debug)]
enum Paper {
    Endless,
    Headed,
    Shifting,
    Asa,
}

fn read(text: &str, options: &ReadOptions) -> DeckFile {
    deck_from_bytes("listing", text.as_bytes(), options).unwrap()
}

fn as_listing() -> ReadOptions {
    ReadOptions {
        form: Some(Form::Listing),
        ..ReadOptions::default()
    }
}

/// The cards of a job from its first to its start card.
fn program(deck: &str) -> Vec<Card> {
    let mut cards = read(deck, &ReadOptions::default()).cards;
    cards.retain(|card| !card.is_control() && !card.is_blank());
    cards.truncate(cards.iter().position(Card::is_start_card).unwrap() + 1);
    cards
}

fn line(layout: &str, card: &Card, number: usize) -> String {
    let cell = 100 + number * 7919 % 20_000;
    let (p, q, symb, link) = (number % 8, number % 3, cell * 3 % 25_000, cell + 1);
    let cells = [
        ("{cell}", format!("{cell:5}")),
        ("{left}", format!("{cell:<5}")),
        ("{octal}", format!("{cell:05o}")),
        ("{word}", format!("{p} {q} {symb:5} {link:5}")),
    ];
    let mut line = layout.replace("{card}", card.text());
    for (name, text) in cells {
        let is_word = card.first_of(Field::Type) == ' ';
        let blanks = " ".repeat(text.len());
        line = line.replace(name, if is_word { &text } else { &blanks });
    }
    for field in Field::ALL {
        let name = format!("{{{}}}", field.heading().to_lowercase());
        line = line.replace(&name, card.field(field));
    }
    line
}

fn listing(layout: &str, paper: Paper, cards: &[Card]) -> String {
    let mut lines: Vec<String> = cards
        .iter()
        .enumerate()
        .map(|(number, card)| line(layout, card, number))
        .collect();
    lines.extend(
        [
            "",
            "THE ANSWER IS   61",
            "   1  M1    + 00 J154   85",
            "   2  85    + 10 T1     86",
        ]
        .map(String::from),
    );
    let mut text = String::new();
    for (page, lines) in lines.chunks(45).enumerate() {
        let heading = format!(
            "COMPUTING CENTER   RUN 7   12 MAY 62        PAGE {}",
            page + 1
        );
        let (top, margin) = match paper {
            Paper::Endless => (String::new(), 0),
            Paper::Headed => (format!("\u{c}{heading}\n\n"), 0),
            Paper::Shifting => (
                format!("\n      -{}-\n\n", page + 11),
                [6, 9, 2, 13, 5][page % 5],
            ),
            Paper::Asa => (format!("1{heading}\n0\n"), 1),
        };
        text += &top;
        text.extend(
            lines
                .iter()
                .map(|line| format!("{:margin$}{}\n", "", line.trim_end())),
        );
    }
    text
}

/// What a layout shows of a card. Where the comments stand alone, their common indent is lost.
fn shown(layout: &str, card: &Card) -> String {
    let has = |name: &str| layout.contains(name) || layout.contains("{card}");
    let comments = if has("{comments}") {
        card.field(Field::Comments).trim()
    } else {
        ""
    };
    let id = if has("{id}") { card.id() } else { "" };
    format!(
        "{comments}|{}|{id}",
        card.columns(spanning(Field::Type, Field::Link))
    )
}

#[test]
fn the_cards_come_back_from_each_layout_on_each_paper() {
    let unasked = ReadOptions {
        takes_scans: true,
        takes_listings: true,
        ..ReadOptions::default()
    };
    let mut failures = Vec::new();
    // The decks take turns at each layout and paper. With PROPTEST_CASES set, each has them all.
    let is_thorough = std::env::var_os("PROPTEST_CASES").is_some();
    let papers = [Paper::Endless, Paper::Headed, Paper::Shifting, Paper::Asa];
    for (turn, cards) in DECKS.map(program).into_iter().enumerate() {
        for (row, layout) in LAYOUTS.into_iter().enumerate() {
            for (column, paper) in papers.into_iter().enumerate() {
                if !is_thorough && (row + column) % DECKS.len() != turn {
                    continue;
                }
                let deck = read(&listing(layout, paper, &cards), &unasked);
                let [found, wanted] = [&deck.cards, &cards]
                    .map(|cards| Vec::from_iter(cards.iter().map(|card| shown(layout, card))));
                if found != wanted {
                    let first = found.iter().zip(&wanted).find(|pair| pair.0 != pair.1);
                    let counts = format!("{} of {}", found.len(), wanted.len());
                    failures.push(format!("{layout} {paper:?}: {counts}, {first:?}"));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn misread_characters_hide_neither_the_layout_nor_a_card() {
    let cards = program(DECKS[2]);
    for layout in LAYOUTS {
        let clean = listing(layout, Paper::Headed, &cards);
        let mut marks = 0;
        let misread = |c: char| {
            marks += usize::from(c.is_ascii_alphanumeric());
            match c {
                _ if marks % 29 != 0 || !c.is_ascii_alphanumeric() => c,
                '0'..='9' => ['O', 'I', 'B'][marks % 3],
                _ => ['0', '8', 'N'][marks % 3],
            }
        };
        let noisy: String = clean.chars().map(misread).collect();
        let columns = |text: &str| {
            let found = Layout::find(&text.lines().collect::<Vec<_>>()).unwrap();
            STATEMENT_FIELDS.map(|field| found.columns(field))
        };
        assert_eq!(columns(&noisy), columns(&clean), "{layout}");
        let kept = read(&noisy, &as_listing()).cards;
        let mut lost = read(&clean, &as_listing()).cards;
        lost.retain(|card| !card.is_comment() && kept.iter().all(|c| c.place != card.place));
        assert_eq!(lost, [], "{layout}");
    }
}

#[test]
fn a_card_listed_again_after_a_message_is_one_card_and_two_equal_cards_are_two() {
    let text = "\
        \x20 2 A       10\n\
        \x20 5\n\
        \x20   A1    11W0          MULTIPLE NAME\n\
        \x20   A1    11W0          101\n\
        \x20         11W0          230\n\
        \x20         11W0          231\n\
        \x20           J152  0     232\n\
        PROGRAM STARTS AT A1\n";
    let deck = read(text, &as_listing());
    let lines: Vec<u32> = deck.cards.iter().map(|card| card.place.line).collect();
    assert_eq!(lines, [1, 2, 3, 5, 6, 7, 8]);
    assert!(deck.cards[6].is_start_card());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 4, ..seeded() })]

    #[test]
    fn a_damaged_listing_gives_cards_in_order_or_a_refusal(
        layout in prop::sample::select(&LAYOUTS[..]),
        first in 0..80_usize,
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[ \n\u{c}\t0159AJØ$-]{0,12}"), 0..12),
    ) {
        let mut text: Vec<char> = listing(layout, Paper::Headed, &program(DECKS[0])[first..][..24]).chars().collect();
        for (at, scrap) in damage {
            let at = at.index(text.len());
            text.splice(at..=at, scrap.chars());
        }
        match deck_from_bytes("listing", String::from_iter(text).as_bytes(), &as_listing()) {
            Ok(deck) => {
                prop_assert!(deck.cards.is_sorted_by_key(|card| card.place.line));
                prop_assert!(deck.cards.iter().all(|card| card.overflow().is_empty()));
            }
            Err(refusal) => prop_assert!(["not-a-listing", "ambiguous"].contains(&refusal.code)),
        }
    }
}
