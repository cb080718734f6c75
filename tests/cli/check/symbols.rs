//! Names, regions, headers and start cards.

use super::{findings, finds, program, report};
use crate::support::deck;

#[test]
fn locals_undefined_unused_and_defined_twice() {
    finds("|R1||J0|9-1", &["11:57 error undefined-local"]);
    finds("|R1||J90\n||20|9-1|0", &["12:51 warning undefined-local"]);
    finds("|R1||J0\n|9-1||J0|0", &["12:43 note unused-local"]);
    finds(
        "|R1||J0|9-1\n|9-1||J0\n|9-1||J0|0",
        &["13:43 error local-twice"],
    );
    finds(
        "|R1||R2|9-1\n|9-1||J0|0\n|R2||J0|9-1",
        &["13:57 error undefined-local"],
    );
}

#[test]
fn a_stretch_of_unreachable_cards_is_one_finding() {
    finds("|R1||J0|0\n|||J3\n|||J4|0", &["12:43 warning unreachable"]);
}

#[test]
fn routines_and_processes_that_are_never_defined() {
    finds("|R1||J0|0\n| 7||J0|0", &["12:44 note unused-internal"]);
    finds("|R1||R2|0", &["11:51 error undefined-routine"]);
    finds("|R1||J0|R2", &["11:57 error undefined-routine"]);
    finds("|R2||J0|0", &["12:51 error undefined-routine"]);
    finds("|R1||J104|0", &["11:51 error undefined-process"]);
    finds("|R1||J165\n|||R2|0", &["12:51 warning undefined-routine"]);
}

#[test]
fn data_executed_and_routines_taken_for_data() {
    finds("|R1||N1|0", &["11:51 error data-executed"]);
    finds("|R1||A1|0", &["11:51 error data-executed"]);
    finds("|R1||W0|0", &["11:51 warning data-executed"]);
    finds(
        "|R1|10|9-1\n|||J152\n|9-1|+01||5",
        &["12:57 error data-executed"],
    );
    finds("|R1|11|J4\n|||J152|0", &["11:51 warning not-a-cell"]);
    finds("|R1|11|N1\n|||J152|0", &["11:51 warning not-a-cell"]);
    finds("|R1|10|N2\n|||J160|0", &["11:51 warning not-a-term"]);
    finds("|R1|11|A7\n|||J152|0", &["11:51 warning empty-cell"]);
    finds("|R1||J0\n||04|J0|0", &["12:49 note odd-instruction"]);
}

#[test]
fn cells_and_lists_among_routines_are_not_executed() {
    finds(
        "|R1|11|A3\n||10|9-1\n|||J65|0\n|9-1||0|0\n|A3||A4|0\n|A4||0\n|||A5|0",
        &[],
    );
}

#[test]
fn symbols_beyond_their_region() {
    finds("|R1|10|A10\n|||J152|0", &["11:51 warning beyond-region"]);
    finds("|R1|10|W44\n|||J152|0", &["11:51 warning beyond-region"]);
    finds("|R1|10|A9\n||50|$99\n||50|Z\n|||J152|0", &[]);
    finds(
        "|R1|10|Z3\n||50|Z7\n|||J152|0",
        &["11:51 error missing-region"],
    );
}

#[test]
fn a_second_definition_is_a_correction_only_in_a_later_set() {
    finds("|R1||J0|0\n|R1||J4|0", &["12:43 warning defined-twice"]);
    finds("|R1||J0|0\n5|\n|R1||J4|0", &[]);
}

#[test]
fn the_systems_names_and_the_order_of_cards() {
    finds("|R1||J0|0\n|J8||J4|0", &["12:43 warning system-cell"]);
    finds("|R1||J0|0\n|H2||0|0", &["12:43 error system-cell"]);
    finds("|R1||J0|0\n2|B|||5", &["12:41 error card-order"]);
    let cards = deck("2|W|||5\n2|R|||5\n2|R|||5\n5|\n|R1||J0|0\n5|||R1");
    assert_eq!(
        findings(&cards),
        ["1:43 error system-region", "3:43 warning region-twice"]
    );
}

#[test]
fn bare_routines_are_told_each_card_to_add() {
    let cards = deck("|R1|10|N12\n|||J153|0\n|N12|01||7");
    let expected = [
        "1:1 error missing-region",
        "1:43 error missing-header",
        "3:41 error missing-start",
        "3:43 error missing-header",
    ];
    assert_eq!(findings(&cards), expected);
    let told = report(&cards);
    assert!(told.contains(&deck("2|N|||   13\n2|R|||    2")), "{told}");
    assert!(told.contains("routines that nothing calls: R1"));
}

#[test]
fn a_lost_header_makes_one_finding() {
    finds(
        "|R1|10|N2\n|||J153|0\n|N2|01||7\n|A3|21|TEXT",
        &["13:43 error missing-header"],
    );
    let cards = program("|R1|10|N1\n||50|A1\n|||J152|0");
    let mut lines: Vec<&str> = cards.lines().collect();
    lines.remove(9);
    assert_eq!(findings(&lines.join("\n")), ["10:43 error missing-header"]);
}

#[test]
fn a_second_load_belongs_to_the_same_program() {
    let first = program("|R1||J165|0");
    assert_eq!(
        findings(&(first.clone() + &deck("5|\n|R2|10|A1\n|||J150|0\n5|||R2"))),
        [""; 0]
    );
    let restart = deck("9|\n5||40|2\n5|\n|R2||R3|0\n5|||R2");
    assert_eq!(
        findings(&(first + &restart)),
        ["16:51 error undefined-routine"]
    );
    assert_eq!(findings(&restart), [""; 0]);
}

#[test]
fn a_deck_is_held_to_its_own_habits() {
    let routine = |n: usize| format!("|R{n}||J50\n||11|W0\n|||J152|J30\n");
    let others: String = (3..19).map(routine).collect();
    let with = |cards: &str| format!("|R1||J0|0\n{cards}\n{others}");
    finds(&with("|R2||J50\n||11|W0\n|||J30"), &["14:57 note open-end"]);
    finds(
        &with("|R2||J50\n||11|W0\n||20|W1|J30"),
        &["14:51 note w-unsafe"],
    );
    finds(&with("|R2||J41\n||20|W1|J31"), &["13:51 note w-unused"]);
    finds(&with("|R2||J41\n||11|W0|J31"), &["13:51 note w-unset"]);
    finds(&with("|R2|10|R19|J152"), &["12:51 note lone-symbol"]);
}

#[test]
fn what_only_loading_shows_is_reported() {
    finds("|R1||J0|0\n5||30\n|R2||J0|0", &["12:49 error bad-mode"]);
    finds("|R1||J0|0\n5||30", &[]);
    finds("|R1||J0|0\n5|A1\n|R2||J0|0", &["12:43 error bad-block"]);
    finds("|R1||J0|0\n5|||3", &["12:51 error empty-tape"]);
    let attached = format!(
        "$ATTACH        set.tap\n$AS            3\n{}",
        program("|R1||J0|0\n5|||3")
    );
    assert_eq!(findings(&attached), [""; 0]);
}

#[test]
fn the_forms_of_surviving_decks_are_clean() {
    finds(
        "|R1|10|A3\n|||J150|0\n5||01\n|A3||0\n|||9|0\n|9||0\n|||A1|0",
        &[],
    );
    let first_edition = deck("2|R|||9\n3||1|R2|5\n5|\n|R1|11|R2|J152\n5|||R1");
    assert_eq!(findings(&first_edition), [""; 0]);
}

#[test]
fn a_foreign_letter_or_a_colon_is_one_finding() {
    finds("|R1|10|A3|J152\n|\u{410}3||0|0", &["12:43 error not-bcd"]);
    finds(
        &format!("{:42}R1      J0    0", "WHY: SO"),
        &["11:4 warning not-bcd"],
    );
}
