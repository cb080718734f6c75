//! Seeded random text, drawn as a listing and as a deck. `PROPTEST_CASES` sets how much.

use proptest::prelude::*;

use super::*;
use crate::card::Card;
use crate::device::page::{Heading, PAGE_LINES, PAGE_WIDTH, Section};
use crate::diagnostic::Place;
use crate::listing::fuzz_text::text_of;
use crate::listing::paper::{Carriage, paper_lines};

fn listing() -> impl Strategy<Value = String> {
    let heading = Heading {
        job: "<X>",
        section: Section::Statistics,
        date: "<X>",
        page: 1,
    };
    let mut fuzz_text = vec![
        format!("\x0c{}\n", heading.line()),
        "\n".repeat(40),
        "W".repeat(70),
        " ".repeat(60),
    ];
    fuzz_text.extend(
        [
            "\n",
            "\n",
            "\r",
            "\x0c",
            "\t",
            "  ",
            "<X>",
            "&",
            "é",
            "⌑",
            "\0",
            "J60",
            "0",
            "12",
            "99999999999999999999",
            "CYCLES .... ",
            "CALLS OF EACH PROCESS\n",
            "BUSIEST ROUTINES\n",
        ]
        .map(str::to_owned),
    );
    text_of(fuzz_text, 60)
}

/// How many there are of two characters that the listings are full of.
fn ink(text: &str) -> usize {
    text.matches(['W', '&']).count()
}

fn markup(drawing: &Drawing) -> String {
    let mut pages: Vec<u8> = Vec::new();
    drawing.write(Format::Pdf, &mut Vec::new()).unwrap();
    drawing.write(Format::Html, &mut pages).unwrap();
    drawing.write(Format::Svg, &mut pages).unwrap();
    String::from_utf8(pages).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn all_of_a_listing_lands_on_the_paper_as_text(text in listing()) {
        let text = text.replace('\x08', "");
        let lines = paper_lines("file", &text, Carriage::None).unwrap();
        let Ok(fanfold) = Fanfold::feed("file", &lines) else {
            prop_assert_eq!(ink(&text), 0);
            return Ok(());
        };
        prop_assert!(!fanfold.sheets[0].strikes.is_empty());
        let mut printed: usize = 0;
        for strike in fanfold.sheets.iter().flat_map(|sheet| &sheet.strikes) {
            prop_assert!(fanfold.first_line + strike.line < PAGE_LINES);
            prop_assert!(strike.text.chars().count() <= PAGE_WIDTH);
            printed += ink(&strike.text);
        }
        prop_assert_eq!(printed, ink(&text));
        prop_assert!(!markup(&Drawing::Listing(fanfold)).contains("<X"));
    }

    #[test]
    fn any_card_is_drawn_as_text(text in listing()) {
        let card = |line: &str| Card::new(line, Place::new("file", 1));
        let cards: Vec<Card> = text.split('\n').take(4).map(card).collect();
        is_deck(&cards);
        let deck = PunchedDeck::new("<X>", cards).unwrap();
        prop_assert!(!markup(&Drawing::Deck(deck)).contains("<X"));
    }
}
