//! Cards recovered from our own assembly listings, and from scraps of scanned ones.

use predicates::str::contains;

use crate::reading::{padded, punch};
use crate::support::{deck, iplv, project, stdout};

#[test]
fn a_spooled_listing_gives_back_every_card_of_its_program() {
    for name in ["ackermann", "derivative", "hanoi"] {
        let read = |path: String| std::fs::read_to_string(project(&path)).unwrap();
        let job = padded(&read(format!("decks/{name}.deck")));
        let cards = job
            .split_inclusive('\n')
            .filter(|card| !card.starts_with('$'));
        punch(read(format!("spool/reference/{name}.lst")), &[])
            .success()
            .stdout(cards.collect::<String>())
            .stderr(contains("note[left-out]"));
    }
}

#[test]
fn a_listing_runs_only_when_it_is_named_as_one() {
    let listing = project("spool/reference/ackermann.lst");
    let run = |flags: &[&str]| iplv().arg("run").arg(&listing).args(flags).assert();
    run(&[]).failure().stderr(contains("--from listing"));
    run(&["--from", "listing"])
        .success()
        .stdout(contains("61   125   253"));
}

#[test]
fn a_deck_numbered_in_its_first_columns_is_no_listing() {
    let cards = deck("|A1|10|W0\n|||J60\n||70|J4\n||11|W1\n|||J152|0").repeat(4);
    let numbered = |(number, card): (usize, &str)| format!("{:5}{}\n", 10 * number, &card[5..]);
    let text: String = cards.lines().enumerate().map(numbered).collect();
    punch(&*text, &[])
        .success()
        .stdout(padded(&text))
        .stderr("");
}

#[test]
fn a_text_with_no_instructions_is_refused() {
    punch("NOTHING BUT PROSE\n", &["--from", "listing"])
        .code(2)
        .stderr(contains("not-a-listing"));
}

#[test]
fn a_scan_keeps_the_cards_that_ocr_has_pushed_out_of_their_columns() {
    let sound = deck("|A1|10|W0\n||11|W1\n||70|J4\n||10|W2");
    let fuzz_text = [
        "   201 TEST IT  11WO   A001 0020",
        "   7091",
        "  202  JLL  A001-0040",
        " 10K5",
    ];
    let page = fuzz_text.map(|scrap| format!("{sound}{scrap}\n")).concat() + &sound;
    let cards = stdout(&punch(
        format!("{page}\u{c}{page}\u{c}{page}"),
        &["--from", "scan"],
    ));
    assert_eq!(cards.lines().count(), 3 * page.lines().count());
}

#[test]
fn the_message_of_a_save_for_restart_is_no_card() {
    let listing = std::fs::read(project("spool/reference/tapes-save.lst")).unwrap();
    let cards = stdout(&punch(listing, &[]).success());
    assert!(cards.trim_end().ends_with("5         M1"), "{cards}");
}
