//! `iplv punch`: every form both ways, and new card IDs.

mod binary;
mod listings;
mod scans;
mod sheets;
mod typing;

use crate::reading::{DECK, padded, punch};
use crate::support::{FORMS, deck, iplv, project, stdout};

fn converted(text: &str, form: &str) -> Vec<u8> {
    punch(text, &["--to", form])
        .success()
        .stderr("")
        .get_output()
        .stdout
        .clone()
}

fn ids(cards: &str) -> Vec<&str> {
    cards.lines().map(|card| card[72..].trim()).collect()
}

#[test]
fn every_kind_of_card_comes_back_from_every_form() {
    let text = format!("\n{DECK}\n");
    for form in FORMS {
        punch(converted(&text, form), &[])
            .success()
            .stdout(padded(&text))
            .stderr("");
    }
}

#[test]
fn files_in_different_forms_are_stacked() {
    let file = project("tests/cli/fixtures/every-kind.deck");
    let stacked = iplv()
        .arg("punch")
        .arg(file)
        .arg("-")
        .write_stdin(converted(DECK, "xlsx"))
        .assert();
    stacked.success().stdout(padded(DECK).repeat(2));
}

#[test]
fn renumbering_follows_the_names_and_touches_nothing_else() {
    let text =
        deck("2|A|||10\n2|B|||10\n5|\n|A1||J1\n1|\n|9-1||J2|0\n5||1\n|B12||0\n|||A1|0\n5|||A1")
            + &"X".repeat(80);
    let cards = stdout(&punch(&*text, &["--renumber"]).success());
    let expected = [
        "0000 000", "0000 010", "", "A001R000", "", "A001R010", "", "B012D000", "B012D010", "",
        "XXXXXXXX",
    ];
    assert_eq!(ids(&cards), expected);
    assert!(
        cards
            .lines()
            .zip(padded(&text).lines())
            .all(|(new, old)| new[..72] == old[..72])
    );
}

#[test]
fn a_long_routine_is_numbered_in_smaller_steps() {
    let routine = |length: usize| deck("|A1||J1") + &deck("|||J2").repeat(length - 1);
    assert_eq!(
        ids(&stdout(&punch(routine(100), &["--renumber"])))[99],
        "A001R990"
    );
    assert_eq!(
        ids(&stdout(&punch(routine(101), &["--renumber"])))[100],
        "A001R500"
    );
    punch(routine(1001), &["--renumber"])
        .success()
        .stderr(predicates::str::contains("-:1001:73: warning[ids-repeat]"));
}

#[test]
fn a_shortened_execute_card_starts_a_program_as_the_whole_name_does() {
    let renumbered = |card: &str| {
        let text = format!("{card}\n{}", deck("2|A|||5\n5|\n|A1||J0|0\n5|||A1")).repeat(2);
        stdout(&punch(text, &["--renumber"]).success())
    };
    let (short, whole) = (renumbered("$EXECU  iplv"), renumbered("$EXECUTE  IPL-V"));
    assert_eq!(ids(&short), ids(&whole));
}
