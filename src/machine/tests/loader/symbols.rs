//! The cards of type 0: names, blank fields, and the three kinds of symbol.

use super::IDLE;
use crate::machine::tests::deck::{Run, attempt, run};

fn data(cards: &str) -> Run {
    attempt(&format!("[5] 01; {cards}\n{IDLE}"))
}

#[test]
fn a_blank_field_names_the_next_card_unless_that_starts_a_structure() {
    let run = data("L1: 0; A1; [1]; [4]; _ 0; 01 _ 5;   L2: 0; A1;   L3: _;   100: 0 0").well();
    assert_eq!(
        ["L1", "L2", "L3"].map(|name| run.show(name)),
        ["(0 A1 #5)", "(0 A1)", "(0)"]
    );
}

#[test]
fn list_cells_may_be_named_and_out_of_order() {
    let run = data("L1: 0 9-1; 9-2: A2 9-3; 9-1: A1 9-2; 9-3: A3 0").well();
    assert_eq!(run.show("L1"), "(0 A1 A2 A3)");
}

#[test]
fn a_local_symbol_belongs_to_its_structure() {
    let run = data("L1: 9-1 0; 9-1: A1 0;   L2: 9___1 0; 9001: A2 0").well();
    assert_eq!(
        (run.show("L1"), run.show("L2")),
        ("((A1))".to_owned(), "((A2))".to_owned())
    );
}

#[test]
fn a_sign_makes_data_among_routines() {
    let run = run(
        "[5]; E1: 01 X1; 10 9-1; J74; 20 X2 0; 9-1: +00 0; +00 9-2 0; 9-2: -01 _ 7
        X1: J3 0;   [5] E1",
    );
    assert_eq!(
        (run.show("X2"), run.show("H5")),
        ("(*(0 #-7))".to_owned(), "(J3)".to_owned())
    );
}

#[test]
fn the_latest_definition_holds() {
    assert_eq!(
        data("L1: 0; A1 0;   L1: 0; A2 0").well().show("L1"),
        "(0 A2)"
    );
}

#[test]
fn an_internal_symbol_is_symbolic_until_a_header_resets_the_table() {
    let run = data(
        "L1: 0; 500; 7 0;   [5] 01; 500: A1 0;   L2: 0; 500 0;   [5] 03; L3: 0; 500 0;   500: A2 0",
    )
    .well();
    assert_eq!(
        ["L1", "L2", "L3", "500"].map(|name| run.show(name)),
        ["(0 *(A1) 7)", "(0 *(A1))", "(0 *(A2))", "(0)"]
    );
}

#[test]
fn an_absolute_internal_symbol_is_an_address_and_starts_no_structure() {
    let run = run(&format!(
        "[5] 05; L1: 0; 5000: 9-1; 5001: A2 0; 9-1: A1 0\n{IDLE}"
    ));
    assert_eq!(
        (run.show("L1"), run.show("5001")),
        ("(0 (A1) A2)".to_owned(), "(A2)".to_owned())
    );
}

#[test]
fn an_absolute_name_may_be_the_next_free_cell() {
    // The regions end at 1663.
    let run = run("[5] 05; L1: 0 0; 1664: A1; A2 0;   [5]; E1: J90; J90; J90 0; [5] E1");
    assert_eq!(run.show("1664"), "(A1 A2)");
}

#[test]
fn a_routine_is_patched_at_its_address() {
    let run = run("[5]; E1: 10 A1; 20 X1; J104 0;   [5] 04; 1664: 20 X2 0;   [5] E1");
    assert_eq!(run.show("X2"), "(A1)");
}

#[test]
fn a_list_loaded_again_takes_its_head_back_from_a_push_down_list() {
    let run = run(
        "[5]; E1: 10 L1; J71; 10 A1; 10 A2; 10 A3; J165 0;   [5] 01; L1: 0; B1 0;   [5] E1
        [5] 01; L1: 0; B2 0",
    );
    assert_eq!(
        (run.show("L1"), run.show("H0")),
        ("(0 B2)".to_owned(), "(A3 A2 A1 0)".to_owned())
    );
}

#[test]
fn a_doubtful_card_is_reported_and_a_bad_one_refused() {
    let cards = [
        ("L1: 9-1 0", "undefined-local"),
        ("L1: 9-1 0; 9-1: 0 0; 9-1: 0 0", "local-twice"),
        ("L1: _A1 0", "shifted-symbol"),
        ("L1: A100 0", "beyond-region"),
        ("L1: G1; G2; G1 0", "missing-region"),
        ("H2: 0 0", "system-cell"),
        ("0: A1 0", "system-cell"),
        ("[5] 05; L1: 80000 0", "bad-symbol"),
        ("[5]; R1: 05 J0 0", "bad-prefix"),
        ("[6] 01; L1: 0; 9-1: A1 9-1", "not-filed"),
    ];
    for (card, code) in cards {
        assert_eq!(data(card).codes(), [code], "{card}");
    }
}

#[test]
fn every_bad_card_is_reported_with_its_line_and_column() {
    let run = attempt("[5]; E1: 80 A1; J0; 09 A1 0; [X]; [5] E1");
    let places: Vec<(u32, usize)> = run
        .errors()
        .iter()
        .map(|error| (error.place.as_ref().unwrap().line, error.column))
        .collect();
    // The type-9 card and 16 region cards come first.
    assert_eq!(places, [(19, 49), (21, 50), (22, 41)]);
}

#[test]
fn a_deck_needs_a_header_and_a_start_card_that_names_a_routine() {
    assert_eq!(attempt("E1: J0 0; [5] E1").codes(), ["missing-header"]);
    assert_eq!(attempt("[5]; E1: J0 0").codes(), ["missing-start"]);
    assert_eq!(
        attempt("[5]; E1: J0 0; [5] E2").codes(),
        ["undefined-routine"]
    );
}
