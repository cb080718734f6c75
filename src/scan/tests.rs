//! Prints our own cards in a face that the classifier has never seen, and reads them back.

use std::sync::LazyLock;

use proptest::prelude::*;

use super::image::Point;
use super::synthetic::face::Face;
use super::synthetic::random::Random;
use super::synthetic::{Sheet, Style, listing, print, strokes};
use super::transcript::{Reason, SetAside};
use super::*;
use crate::card::Field;
use crate::seeded::seeded;

static FACE: LazyLock<Face> = LazyLock::new(strokes::face);

const CARDS: [&str; 14] = [
    "     ROUTINES OF OUR OWN                2 R0               20",
    "     ROUTINE HEADER                     5       00",
    "     R1 COUNTS THE CELLS OF LIST (0).     R1      J50                   R001R000",
    "     MAKE A COUNTER, SET TO 0.                  10N0                    R001R010",
    "                                                  J120                  R001R020",
    "     LOCATE THE NEXT SYMBOL.              9-1   11W0                    R001R030",
    "                                                  J60                   R001R040",
    "          IF NONE, GO ON TO OUTPUT.             20W0                    R001R050",
    "                                                709-2                   R001R060",
    "     ADD ONE TO THE TOTAL.                        J125  9-1             R001R070",
    "     RESTORE W0 AND QUIT.                 9-2     J30   0               R001R080",
    "     DATA HEADER                        5       01",
    "     ZERO                                 N0   +01          0           N000D000",
    "     START                              5         R1",
];

/// A small, slightly worn and slightly skewed page.
fn style() -> Style {
    Style {
        pitch: 16.0,
        wear: 0.2,
        skew: 0.7,
        shear: -0.4,
        ..Style::default()
    }
}

fn sheet(lines: &[impl AsRef<str>], style: &Style) -> Sheet {
    print(lines, &FACE, style, &mut Random::new(7))
}

fn page(lines: &[impl AsRef<str>]) -> Page {
    read_page(&sheet(lines, &style()).image).unwrap()
}

fn cards(rows: &[Row]) -> Vec<&str> {
    let texts = rows.iter().filter_map(|row| match &row.kind {
        RowKind::Card { text, .. } => Some(text.as_str()),
        RowKind::SetAside(_) => None,
    });
    texts.collect()
}

fn doubts(row: &Row) -> Vec<&Doubt> {
    match &row.kind {
        RowKind::Card { doubts, .. } => doubts.iter().filter(|doubt| doubt.affects_run()).collect(),
        RowKind::SetAside(_) => Vec::new(),
    }
}

fn set_aside(rows: &[Row]) -> Vec<(SetAside, &str)> {
    let kinds = rows.iter().filter_map(|row| match row.kind {
        RowKind::SetAside(kind) => Some((kind, row.text.trim())),
        RowKind::Card { .. } => None,
    });
    kinds.collect()
}

/// Columns 41-61 of each card.
fn fields(cards: &[&str]) -> Vec<String> {
    cards
        .iter()
        .map(|card| format!("{card:80}")[40..61].to_owned())
        .collect()
}

#[test]
fn a_listing_comes_back_card_for_card_with_its_comments_and_no_doubts() {
    let rows = transcribe(&[page(&CARDS)]);
    assert_eq!(cards(&rows), CARDS);
    assert_eq!(
        rows.iter().flat_map(doubts).collect::<Vec<_>>(),
        Vec::<&Doubt>::new()
    );
}

#[test]
fn the_fields_survive_other_papers_and_scanners() {
    let styles = [
        Style {
            pitch: 10.0,
            ..style()
        },
        Style {
            pitch: 24.0,
            threshold: Some(0.45),
            wear: 0.35,
            ..style()
        },
        Style {
            paper: 170.0,
            bars: 135.0,
            has_holes: true,
            grain: 6.0,
            ..style()
        },
        Style {
            rules: Some(0.55),
            skew: -3.0,
            ..style()
        },
        Style {
            uneven_feed: 0.15,
            jitter: Point::new(0.03, 0.05),
            ..style()
        },
    ];
    for style in styles {
        let rows = transcribe(&[read_page(&sheet(&CARDS, &style).image).unwrap()]);
        assert_eq!(fields(&cards(&rows)), fields(&CARDS), "{style:?}");
    }
}

#[test]
fn a_turned_page_is_set_upright_and_its_rows_are_placed_in_the_image_as_given() {
    let Sheet { mut image, cells } = sheet(&CARDS[2..8], &style());
    let mut first_cell = cells[0][5].centre;
    for turns in 1..4 {
        first_cell = Point::new(image.height() as f32 - 1.0 - first_cell.y, first_cell.x);
        image = GreyImage::from_fn(image.height(), image.width(), |x, y| {
            image.row(image.height() - 1 - x)[y]
        });
        let page = read_page(&image).unwrap();
        let origin = page.frames().next().unwrap().origin;
        let rows = transcribe(&[page]);
        assert_eq!(cards(&rows), CARDS[2..8], "{turns}");
        assert!((origin - first_cell).length() < 4.0, "{turns}");
        assert_eq!(
            rows[0].layout[Field::Name.first_column() - 1],
            rows[0].text.rfind("R1 ")
        );
    }
}

#[test]
fn headings_page_numbers_and_output_are_set_aside_and_each_page_has_its_own_margin() {
    let number = format!("{:38}-17-", "");
    let first = [
        &[
            "     REPORT ON COUNTING, WITH A PROGRAM FOR THE WHOLE OF IT, IN TWO PAGES",
            "",
        ],
        &CARDS[..6],
    ]
    .concat();
    let second = [
        &[number.as_str(), ""],
        &CARDS[6..],
        &["", "     THE LIST HAS 12 CELLS"],
    ]
    .concat();
    let second: Vec<String> = second
        .iter()
        .map(|line| format!("{:30}{line}", ""))
        .collect();
    let rows = transcribe(&[page(&first), page(&second)]);
    assert_eq!(cards(&rows), CARDS);
    let others = [
        (SetAside::Heading, first[0].trim()),
        (SetAside::PageNumber, "-17-"),
        (SetAside::Output, "THE LIST HAS 12 CELLS"),
    ];
    assert_eq!(set_aside(&rows), others);
    assert_eq!((rows[8].page, rows[8].number), (1, 3));
}

#[test]
fn a_program_that_reads_cards_keeps_its_data_and_its_control_cards() {
    let reader = CARDS[4].replace("J120", "J180");
    let data = ["       (A+B)*C", "", "       END OF DATA"];
    let deck = [
        &["$JOB           COUNT"],
        &CARDS[..4],
        &[reader.as_str()],
        &CARDS[5..],
        &data,
    ]
    .concat();
    assert_eq!(cards(&transcribe(&[page(&deck)])), deck);
}

#[test]
fn an_assembly_listing_with_its_fields_spread_out_gives_its_cards() {
    let list = |(address, card): (usize, &&str)| {
        let card = format!("{card:80}");
        let [comments, name, p, q, symb, link] =
            [5..40, 42..47, 48..49, 49..50, 50..55, 56..61].map(|columns| &card[columns]);
        format!("{address:<8}{name}   {p} {q} {symb} {link}      {comments}")
    };
    let lines: Vec<String> = (230..).zip(&CARDS[2..11]).map(list).collect();
    assert_eq!(
        fields(&cards(&transcribe(&[page(&lines)]))),
        fields(&CARDS[2..11])
    );
}

#[test]
fn a_page_of_lists_with_no_instruction_gives_its_cards() {
    let list = |(number, symb): (usize, &str)| {
        format!(
            "{:42}{:8}{symb:22}L001D0{number}0",
            "",
            if number == 0 { "L1" } else { "" }
        )
    };
    let lines: Vec<String> = ["0", "A1", "B27", "C3", "D4"]
        .into_iter()
        .enumerate()
        .map(list)
        .collect();
    assert_eq!(cards(&transcribe(&[page(&lines)])), lines);
}

#[test]
fn a_slip_that_is_clearly_printed_comes_through_as_printed() {
    let mut lines = CARDS.map(str::to_owned);
    for (at, right, slip) in [
        (4, "J120", "J1Z0"),
        (6, "J60", "J6O"),
        (8, "709-2", "709-7"),
        (9, "R070", "R010"),
    ] {
        lines[at] = lines[at].replace(right, slip);
    }
    let rows = transcribe(&[page(&lines)]);
    assert_eq!(cards(&rows), lines);
    let found: Vec<(Field, Reason)> = doubts(&rows[4])
        .iter()
        .map(|doubt| (doubt.field, doubt.reason))
        .collect();
    assert_eq!(found, [(Field::Symb, Reason::Ungrammatical)]);
}

#[test]
fn a_blotted_glyph_is_a_doubt_with_its_other_readings_likeliest_first() {
    let Sheet { mut image, cells } = sheet(&CARDS, &style());
    // A blot covers the left half of the 3 in J30, after which it could be an 8.
    let (centre, width) = (cells[10][51].centre, image.width());
    for y in centre.y as usize - 10..centre.y as usize + 11 {
        image.pixels_mut()[y * width..][centre.x as usize - 7..centre.x as usize + 1].fill(40);
    }
    let rows = transcribe(&[read_page(&image).unwrap()]);
    let [doubt] = doubts(&rows[10])[..] else {
        panic!("{:?}", rows[10]);
    };
    assert_eq!((doubt.field, doubt.columns.clone()), (Field::Symb, 51..=55));
    assert_eq!(doubt.reason, Reason::Marked);
    let read = &cards(&rows)[10][50..55];
    assert!(doubt.others.iter().all(|other| other.text != read));
    assert!(
        !doubt.others.is_empty()
            && doubt
                .others
                .is_sorted_by(|a, b| a.probability >= b.probability)
    );
}

#[test]
fn under_pen_marks_no_card_of_a_whole_deck_is_lost_and_every_wrong_one_is_flagged() {
    let deck: Vec<&str> = include_str!("../../decks/ackermann.deck")
        .lines()
        .skip(18)
        .take(70)
        .collect();
    let style = Style {
        pen_marks: 0.7,
        ..style()
    };
    let pages: Vec<Page> = listing::pages(&deck, &FACE, &style, 3)
        .map(|image| read_page(&image).unwrap())
        .collect();
    let mut rows = transcribe(&pages);
    rows.retain(|row| matches!(row.kind, RowKind::Card { .. }));
    assert_eq!(rows.len(), deck.len());
    let (read, printed) = (fields(&cards(&rows)), fields(&deck));
    let wrong: Vec<usize> = (0..deck.len())
        .filter(|&at| read[at] != printed[at])
        .collect();
    assert!(wrong.len() <= 3, "{wrong:?}");
    assert!(
        wrong.iter().all(|&at| !doubts(&rows[at]).is_empty()),
        "{wrong:?}"
    );
}

#[test]
fn a_printout_is_given_as_it_stands_and_has_no_cards() {
    let lines = [
        "MOVE DISC 10 FROM POLE A TO POLE B",
        "----------------------------------",
        "",
        "",
        "    TOTAL = 1020 MOVES (NO MORE)",
    ];
    let pages = [page(&lines)];
    assert_eq!(page_texts(&pages), [lines.join("\n") + "\n"]);
    assert_eq!(cards(&transcribe(&pages)), [""; 0]);
}

#[test]
fn what_is_no_listing_is_named() {
    let mut random = Random::new(1);
    let blank = GreyImage::from_fn(400, 500, |_, _| (220.0 + random.around(4.0)) as u8);
    assert_eq!(read_page(&blank), Err(Unreadable::Blank));
    let hills =
        |x: usize, y: usize| 128.0 + 60.0 * (x as f32 / 31.0).sin() + 50.0 * (y as f32 / 7.0).cos();
    assert_eq!(
        read_page(&GreyImage::from_fn(400, 500, |x, y| hills(x, y) as u8)),
        Err(Unreadable::Photograph)
    );
    let prose = ["THESE CAPITALS KEEP TO THEIR LINES BUT TO NO COLUMNS AT ALL"; 12];
    let uneven = Style {
        jitter: Point::new(0.5, 0.0),
        letter_width: 0.55,
        ..style()
    };
    assert_eq!(
        read_page(&sheet(&prose, &uneven).image),
        Err(Unreadable::NotMonospaced)
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: (seeded().cases / 16).max(1), ..seeded() })]

    #[test]
    fn any_small_image_gets_an_answer(width in 1_usize..70, height in 1_usize..70, ink in 0.0_f32..1.0, seed: u64) {
        let mut random = Random::new(seed);
        let image = GreyImage::from_fn(width, height, |_, _| if random.chance(ink) { 0 } else { 255 });
        prop_assert!(read_page(&image).is_err());
    }

    #[test]
    fn any_print_gives_cards_that_fit_and_doubts_that_fit_them(
        scraps in prop::collection::vec((0_usize..6, 0_usize..90, "[ A-Z0-9=.()$*-]{0,24}"), 0..8),
        first in 0_usize..9,
        seed: u64,
    ) {
        let mut lines: Vec<String> = CARDS[first..first + 6].iter().map(|card| format!("{card:120}")).collect();
        for (line, column, scrap) in scraps {
            lines[line].replace_range(column..column + scrap.len(), &scrap);
        }
        let style = Style { pitch: 11.0, pen_marks: 1.0, margin: 0.5, ..style() };
        let pages = Vec::from_iter(read_page(&print(&lines, &FACE, &style, &mut Random::new(seed)).image));
        for row in transcribe(&pages) {
            if let RowKind::Card { text, doubts } = row.kind {
                prop_assert!(text.len() <= 80);
                for Doubt { columns, others, .. } in doubts {
                    prop_assert!(*columns.start() >= 1 && *columns.end() <= 80);
                    prop_assert!(others.iter().all(|other| other.text.len() == columns.clone().count()));
                }
            }
        }
    }
}
