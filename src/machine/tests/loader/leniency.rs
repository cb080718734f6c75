//! Cards that break the letter of the manual, as those of surviving decks do.

use super::IDLE;
use crate::machine::tests::deck::{Run, attempt, machine_for_deck, run};

fn data(cards: &str) -> Run {
    attempt(&format!("[5] 01; {cards}\n{IDLE}"))
}

/// A card with `comment` ending in column 41, and `rest` from column 43.
fn overrun(comment: &str, rest: &str) -> String {
    format!("\n\"{comment:>41} {rest}\n")
}

#[test]
fn right_justified_symbols_are_read_as_meant_with_one_warning() {
    let routines = [
        "E1: J4; 70 _ ___90; J7 0; 90: 10 A1 _J152",
        "E1: J3 ___91; 90: 10 A1 _J152; [1]; 91: 70 ___90 0",
        "E1: J3 __9-1; 9-1: 10 ___A1 _J152",
        "E1: J3 90; \n\"                                             90 10A1    J152\n",
        "E1: 10 ___A1; ___90 0; 90: _J152 0",
    ];
    for routine in routines {
        let run = attempt(&format!("[5]; {routine}; E2: J0 __J30; [5] ___E1"));
        assert_eq!(run.printed(), ["A1"], "{routine}");
        assert_eq!(run.codes(), ["shifted-symbol"], "{routine}");
    }
}

#[test]
fn an_indented_number_stays_internal_where_the_manual_may_be_meant() {
    let run = data("L1: 00 90; A1; ___90; _90; ____9 0; 90: 0 0; [5] 01; L2: 0 0\n\"                                           90     A2    0").well();
    assert_eq!(run.show("L1"), "((0) A1 *(A2) *(A2) 9)");
}

#[test]
fn a_symbol_that_runs_out_of_its_field_has_a_warning_of_its_own() {
    let cut = format!("\"{:50} A0012", "");
    let run = data(&format!("L1: _A1\n{cut}\n{cut}\n0 0"));
    assert_eq!(run.codes(), ["shifted-symbol"; 3]);
}

#[test]
fn a_lone_9_is_local_where_its_structure_defines_it() {
    let run =
        data("L1: 0; 9 0; 9: A1 0;   L2: 0 9; 9-0: A2 0;   L3: 0; 9 0;   L4: 00 90 0; 9: A4 0")
            .well();
    assert_eq!(
        ["L1", "L2", "L3", "L4"].map(|name| run.show(name)),
        ["(0 (A1))", "(0 A2)", "(0 9)", "((A4))"]
    );
}

#[test]
fn j140_reads_a_lone_9_in_the_same_way() {
    let run = run("[5]; E1: J140; J8 0; [5] E1;   L1: 0; 9 0; 9: A1 0");
    assert_eq!(run.show("L1"), "(0 (A1))");
}

#[test]
fn an_error_names_a_symbol_as_it_was_typed() {
    for (routine, name) in [
        ("E1: J0 30", "30"),
        ("E1: 9-3 0", "9-3"),
        ("E1: J0 9-12", "9-12"),
    ] {
        let run = attempt(&format!("[5]; {routine}; [5] E1"));
        let expected = format!("routine {name} is executed, but is not defined");
        assert_eq!(run.errors()[0].message, expected);
    }
}

#[test]
fn a_comment_that_changes_the_type_of_a_word_gets_a_warning() {
    for comment in [
        "IN N1", "BY 1", "N4", "W2", "W3", "H5", "J6", "J7", "J8", "J9",
    ] {
        let card = overrun(comment, "      10A1    0");
        let run = attempt(&format!("[5]; E1: J0 0{card}[5] E1"));
        assert_eq!(run.codes().first(), Some(&"comment-overrun"), "{comment}");
    }
    let harmless = [
        overrun("1", "      10A1    0"),
        overrun("SEE N1", "AND THE NOTES ON IT"),
        overrun("THE DATA5", "      01"),
    ];
    for card in harmless {
        run(&format!("[5]; E1: J0 0{card}[5] E1"));
    }
}

#[test]
fn strange_characters_in_a_comment_pass_in_silence() {
    run(&format!("\"{:40}1 WHY? NOTE: THIS\n{IDLE}", ""));
}

#[test]
fn a_print_line_may_be_named_in_symb() {
    let run = run("[3] 11 L1 2\n\"HEADING\n[5]; E1: 10 L1; 20 W24 J155; [5] E1");
    assert_eq!(run.printed(), ["HEADING"]);
}

#[test]
fn a_set_in_an_unknown_mode_is_passed_over_only_if_it_is_empty() {
    for header in ["[5] 30", "[5] 10", "[6] 71", "[5] 20", "[5] 00 _ ____3"] {
        run(&format!("{header}; [1]; {IDLE}"));
        for card in ["R1: J0 0", "\"4X7Q/1"] {
            let filled = attempt(&format!("{header}\n{card}\n{IDLE}"));
            assert_eq!(filled.codes(), ["bad-mode"], "{header}");
        }
    }
}

#[test]
fn a_type_9_card_may_hold_any_text() {
    for text in [
        " SORTING PROGRAM OF 1961",
        " RUN OF  3 MAY 1962",
        " VERSION 12",
        "         MINE",
    ] {
        let deck = format!("\"{:40}9{text}\n[2] E: _ 2; {IDLE}", "");
        Run::of(machine_for_deck(&deck)).well();
    }
}

#[test]
fn a_missing_region_card_is_shown_in_its_own_columns() {
    let error = data("L1: G7 0").errors()[0].to_string();
    assert!(
        error
            .lines()
            .any(|line| line == format!("{:40}2 G{:17}8", "", "")),
        "{error}"
    );
}

#[test]
fn the_listing_has_headings_and_the_values_of_data_terms() {
    let listed = data("N1: 01 __100 _0000; T1: 21 A_B; [5]; R1: 01 W0 0")
        .well()
        .listed();
    assert!(listed[0].ends_with("ID CELL P Q SYMB LINK"));
    for ending in ["0 1 1000000", "2 1 'A B'", "0 1 24587 0"] {
        assert!(listed.iter().any(|line| line.ends_with(ending)), "{ending}");
    }
}
