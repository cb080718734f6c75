//! Reading, punching and verifying the transcriptions that people really made.

use std::path::Path;

use assert_cmd::assert::Assert;
use libtest_mimic::Trial;
use predicates::str::contains;

use crate::files::{CARDS_1963, LANE, LANE_LIPLV, LANE_TSV, SHEETS, THEORIST};
use crate::support::{FORMS, historical, iplv, stderr, stdout};

// From github.com/dmoews/ipl-v-logic-theorist.
const LISTING_7094: &str = "7094/patched-logic-theorist.out";
const DECK_7094: &str = "7094/patched-logic-theorist.iplv";

// A model's reading of a listing in Simon's papers, which has an address in columns 1-5.
const SIMON_PAGES: [&str; 3] = [
    "scans/simon-epam3-1963-page-1.txt",
    "scans/simon-epam3-1963-page-2.txt",
    "scans/simon-epam3-1963-page-3.txt",
];

pub fn trials() -> Vec<Trial> {
    vec![
        historical(
            "transcriptions::the_7094_listing_gives_back_its_deck",
            LISTING_7094,
            the_7094_listing_gives_back_its_deck,
        ),
        historical(
            "transcriptions::simons_pages_give_every_card",
            SIMON_PAGES[0],
            simons_pages_give_every_card,
        ),
        historical(
            "transcriptions::lanes_tables_lost_13_blanks",
            LANE_LIPLV,
            lanes_tables_lost_13_blanks,
        ),
        historical(
            "transcriptions::lane_differs_from_moews",
            LANE,
            lane_differs_from_moews,
        ),
        historical(
            "transcriptions::the_sheets_faults_are_named",
            SHEETS[0],
            the_sheets_faults_are_named,
        ),
        historical(
            "transcriptions::the_deck_survives_every_form",
            THEORIST,
            the_deck_survives_every_form,
        ),
        historical(
            "transcriptions::the_deck_survives_a_scan",
            THEORIST,
            the_deck_survives_a_scan,
        ),
    ]
}

fn command(library: &Path, arguments: &[&str]) -> Assert {
    iplv().current_dir(library).args(arguments).assert()
}

fn lanes_tables_lost_13_blanks(library: &Path) {
    command(
        library,
        &["verify", LANE_TSV, LANE_LIPLV, "--spelling", "--comments"],
    )
    .success();
    for table in [LANE_TSV, LANE_LIPLV] {
        command(library, &["verify", LANE, table])
            .code(1)
            .stdout(contains("T022D030"))
            .stdout(contains("  SYMB ").count(13))
            .stdout(contains(
                "13 cards differ in meaning; 0 missing from B, 0 extra in B",
            ));
    }
}

fn lane_differs_from_moews(library: &Path) {
    command(library, &["verify", LANE, THEORIST])
        .code(1)
        .stdout(contains("\n0000 280 (A line 29"))
        .stdout(contains("\n0000 290 (A line 30"))
        .stdout(contains("69 cards (B lines 2738-2806): extra in B"))
        .stdout(contains(
            "2 cards differ in meaning; 0 missing from B, 69 extra in B",
        ));
}

fn the_sheets_faults_are_named(library: &Path) {
    let read = command(library, &[&["punch"], &SHEETS[..]].concat()).code(1);
    let messages = stderr(&read);
    let errors: Vec<&str> = messages
        .lines()
        .filter(|line| line.contains("error["))
        .collect();
    let count = |code: &str, card: &str| {
        errors
            .iter()
            .filter(|error| error.contains(code) && error.contains(card))
            .count()
    };
    let faults = [
        ("shifted-row", "X001R100", 1),
        ("too-wide", "/016D280", 1),
        ("too-wide", "K022D000", 2),
        ("placeholder", "[1 BLANK]", 1),
        ("placeholder", "/016D070", 1),
    ];
    for (code, card, expected) in faults {
        assert_eq!(count(code, card), expected, "{code} {card}");
    }
    assert_eq!(messages.matches("warning[too-wide]: 27 cards").count(), 1);
    // The guarded values are none of them.
    assert_eq!(
        errors.len(),
        faults.iter().map(|fault| fault.2).sum::<usize>()
    );
    assert!(
        stdout(&read)
            .lines()
            .any(|card| card.ends_with("K005D000") && &card[50..55] == "=1   ")
    );
}

fn the_deck_survives_every_form(library: &Path) {
    let files = ["punch", THEORIST, CARDS_1963];
    let cards = stdout(&command(library, &files).success().stderr(""));
    for form in FORMS {
        let written = command(library, &[&files[..], &["--to", form]].concat()).success();
        let read = iplv()
            .args(["punch", "-"])
            .write_stdin(written.get_output().stdout.clone())
            .assert();
        assert!(stdout(&read.success().stderr("")) == cards, "{form}");
    }
}

fn the_deck_survives_a_scan(library: &Path) {
    let cards = stdout(&command(library, &["punch", THEORIST]));
    let lines: Vec<&str> = cards.lines().collect();
    let mut scan = String::new();
    for (page, lines) in (129..).zip(lines.chunks(50)) {
        let margin = " ".repeat(page * 7 % 13);
        scan += &format!("{margin}{:>50}\n{margin}{page:40}\n\n", "A RUNNING HEAD");
        scan.extend(
            lines
                .iter()
                .map(|line| format!("{margin}{}\n", line.trim_end())),
        );
    }
    let read = iplv()
        .args(["punch", "-"])
        .write_stdin(scan)
        .assert()
        .success();
    assert!(stdout(&read) == cards);
    // The one symbol that is spelled as a word.
    assert_eq!(stderr(&read).matches("doubtful").count(), 1);
}

fn the_7094_listing_gives_back_its_deck(library: &Path) {
    let deck = stdout(&command(library, &["punch", DECK_7094]));
    command(library, &["punch", LISTING_7094])
        .success()
        .stdout(deck);
}

fn simons_pages_give_every_card(library: &Path) {
    let pages = SIMON_PAGES
        .map(|page| std::fs::read_to_string(library.join(page)).unwrap())
        .concat();
    let rows = pages.lines().filter(|row| *row != "?");
    let cards: String = rows.map(|row| format!("     {:75}\n", &row[5..])).collect();
    assert_eq!(cards.lines().count(), 175);
    iplv()
        .args(["punch", "-"])
        .write_stdin(pages)
        .assert()
        .success()
        .stdout(cards);
}
