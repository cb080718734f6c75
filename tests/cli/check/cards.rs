//! Slips that show on one card.

use super::{findings, finds, program, report};
use crate::support::deck;

/// A routine whose second card, on line 12, is `columns` from column 41 on.
fn with_card(columns: &str) -> String {
    format!("|R1|10|A1\n{:40}{columns}\n|||J152|0", "")
}

#[test]
fn each_look_alike_is_found_and_corrected() {
    for (typed, column, meant) in [
        ("J12O", 54, "J120"),
        ("JI20", 52, "J120"),
        ("J7S", 53, "J75"),
        ("J13B", 54, "J138"),
        ("J1Z0", 53, "J120"),
    ] {
        let routine = with_card(&format!("{:10}{typed}", ""));
        finds(&routine, &[&format!("12:{column} error look-alike")]);
        assert!(report(&program(&routine)).contains(&format!("help: type {meant}\n")));
    }
}

#[test]
fn a_look_alike_that_changes_nothing_is_a_warning() {
    finds("|R1|10|AO\n|||J152|0", &["11:52 warning look-alike"]);
}

#[test]
fn look_alikes_in_prefixes_numbers_and_links() {
    finds("|R1|1O|A1\n|||J152|0", &["11:50 error look-alike"]);
    finds("|R1||J0|0\n5||01\n|N2|01||1O", &["13:58 error look-alike"]);
    finds("|R1||J0|0\n5||01\n|A3||0|O", &["13:57 error look-alike"]);
    assert!(report(&program("|R1||J0|O")).contains("type 0"));
}

#[test]
fn a_digit_for_a_region_letter_is_named() {
    let cards = deck("2|S|||9\n2|R|||9\n5|\n|R1||51|0\n|S1||J0|0\n5|||R1");
    assert_eq!(findings(&cards), ["4:51 error undefined-internal"]);
    assert!(report(&cards).contains("type S1"));
    let cards = deck("2|S|||9\n2|R|||9\n5|\n|R1||J0|0\n|51||J0|0\n5|||R1");
    assert_eq!(findings(&cards), ["5:43 error look-alike"]);
}

#[test]
fn a_shifted_field_makes_one_finding() {
    for (columns, column, said) in [
        ("           J120", 52, "SYMB is 1 column too far right"),
        ("         J120", 50, "SYMB is 1 column too far left"),
        ("         50A2", 50, "PQ, SYMB are 1 column too far right"),
        ("       50A2", 48, "PQ, SYMB are 1 column too far left"),
        ("       50 A2", 48, "PQ is 1 column too far left"),
        (
            "           50A2",
            52,
            "PQ, SYMB are 3 columns too far right",
        ),
    ] {
        let routine = with_card(columns);
        finds(&routine, &[&format!("12:{column} error shifted-field")]);
        assert!(report(&program(&routine)).contains(said), "{said}");
    }
}

#[test]
fn a_shifted_name_or_link_still_joins_its_routine() {
    finds("|R1||J0|9-1\n| 9-1||J0|0", &["12:44 error shifted-field"]);
    finds("|R1||J0| 9-1\n|9-1||J0|0", &["11:58 error shifted-field"]);
    let early = format!("{:42}R1      J0   9-1\n|9-1||J0|0", "");
    finds(&early, &["11:56 error shifted-field"]);
}

#[test]
fn a_whole_card_pushed_to_the_right_makes_one_finding() {
    let routine = with_card(&format!("{:9}50A2{:20}R001R010", "", ""));
    finds(&routine, &["12:50 error shifted-field"]);
}

#[test]
fn impossible_prefixes_and_types() {
    finds("|R1|80|A1\n|||J152|0", &["11:49 error bad-prefix"]);
    finds("|R1|19|A1\n|||J152|0", &["11:50 error bad-prefix"]);
    finds("|R1|15|A1\n|||J152|0", &["11:50 error bad-prefix"]);
    finds("X|R1|10|A1\n|||J152|0", &["11:41 error bad-type"]);
    finds("|R1||J0|0\n5||01\n|A3|20|N1|0", &["13:49 note data-prefix"]);
}

#[test]
fn what_the_loader_would_ignore() {
    finds("|R1|10|ANY\n|||J152|0", &["11:51 note ignored-character"]);
    finds(
        "|R1|10|A1.\n|||J152|0",
        &["11:51 warning ignored-character"],
    );
    finds(
        "|R1||J0|0\n5||01\n|A3|21|LONGER",
        &["13:51 error long-term"],
    );
    let stray = format!("{:41}*R1      J0    0", "");
    finds(&stray, &["11:42 warning between-fields"]);
}

#[test]
fn every_spelling_that_the_manual_allows_is_clean() {
    finds(
        "|R   1|10|A0001\n|||J 152|9  10\n|910|10|A\n|||J8|    0",
        &[],
    );
}

#[test]
fn text_and_data_cards_are_not_statements() {
    let text = format!("{:40}X 9 IS NO STATEMENT", "");
    let cards = deck(&format!(
        "2|R|||9\n3|R2|11||20\n{text}\n5|\n|R1||J180|0\n5|||R1\n{text}"
    ));
    assert_eq!(findings(&cards), [""; 0]);
    assert_eq!(
        findings(&cards.replace("J180", "J0  ")),
        ["7:1 warning after-start"]
    );
}
