//! The options of a header card: listing, inhibiting, and loading into a block.

use super::IDLE;
use crate::machine::tests::deck::{Run, attempt, run};

#[test]
fn a_header_suppresses_the_listing_of_types_0_and_1_only() {
    let run = run("[5] 01 _ ___1; L1: A1 0; [1] A2; [4] A3;   [5]; E1: J0 0; [1] A4; [5] E1");
    assert_eq!(
        run.listed()[18..24],
        [
            "5 01 1",
            "4 A3",
            "5",
            "E1 J0 0 465 0 0 24760 0",
            "1 A4",
            "5 E1"
        ]
    );
}

#[test]
fn a_type_8_set_is_listed_but_not_loaded_whatever_it_holds() {
    let run = run(&format!("[8] 01; L1: A1 0; L2: 99 G7\n{IDLE}"));
    assert_eq!(run.show("L1"), "(0)");
    assert_eq!(run.listed()[18..21], ["8 01", "L1 A1 0", "L2 99G7"]);
}

#[test]
fn a_set_is_punched_in_standard_form() {
    let run = run(&format!("[8] 01 _ ____9; L1: 0; [1]; A1 0\n{IDLE}"));
    let punched: Vec<&str> = run
        .machine
        .devices
        .punched
        .iter()
        .map(|card| card.trim())
        .collect();
    assert_eq!(punched, ["L1      0", "A1    0"]);
}

#[test]
fn a_form_that_the_manual_does_not_define_is_refused_by_name() {
    let headers = [
        ("[5] 10", "IPL compressed"),
        ("[5] 20", "IPL binary"),
        ("[5] 30", "machine code"),
        ("[5] 70", "machine language"),
        ("[5] 00 _ ____1", "IPL compressed"),
        ("[5] 00 _ ____2", "IPL binary"),
        ("[5] 00 _ ____3", "machine code"),
    ];
    for (header, form) in headers {
        let run = attempt(&format!("{header}; R1: J0 0\n{IDLE}"));
        assert_eq!(run.codes(), ["bad-mode"], "{header}");
        assert!(run.errors()[0].message.contains(form), "{header}");
    }
}

/// Makes a list of the block D0 to D3, and loads `sets`.
fn loading_a_block(before: &str, sets: &str) -> Run {
    attempt(&format!(
        "[3] B1: 00 D0 4;   [5]; E1: 10 B1; J172; {before}; J165 0;   [5] E1\n{sets}"
    ))
}

fn cells_of(run: &Run, list: &str) -> Vec<String> {
    let storage = &run.machine.storage;
    let head = crate::machine::tests::notation::cell_named(storage, list);
    storage
        .walk(head)
        .skip(1)
        .map(|(cell, _)| storage.name(cell).to_string())
        .collect()
}

#[test]
fn a_header_that_names_a_block_loads_its_set_there_and_no_other() {
    let run = loading_a_block("J8", "[5] B1: 01; L1: 0; A1; A2 0;   [5] 01; L2: 0; A1 0").well();
    assert_eq!(cells_of(&run, "L1"), ["D1", "D2"]);
    assert_eq!(cells_of(&run, "D0"), ["D3"]);
    assert!(!cells_of(&run, "L2")[0].starts_with('D'));
    assert_eq!(run.show("W34"), "(H2)");
}

#[test]
fn a_set_may_just_fill_the_list_1w34() {
    let run = loading_a_block("20 W34", "[5] 01; L1: 0; A1; A2; A3 0").well();
    assert_eq!(cells_of(&run, "L1"), ["D1", "D2", "D3"]);
    assert_eq!(run.show("W34"), "(D0)");
}

#[test]
fn a_set_that_overflows_its_block_goes_on_from_h2_with_a_message() {
    let run = loading_a_block("20 W34", "[5] 01; L1: 0; A1; A2; A3; A4 0");
    assert_eq!(run.codes(), ["block-full"]);
    assert_eq!(
        (run.show("L1"), run.show("W34")),
        ("(0 A1 A2 A3 A4)".to_owned(), "(H2)".to_owned())
    );
}

#[test]
fn j140_reads_into_the_list_1w34() {
    let run = loading_a_block("20 W34; J140", "L1: 0; A1 0").well();
    assert_eq!(cells_of(&run, "L1"), ["D1"]);
}

#[test]
fn j201_returns_a_routine_to_the_list_1w34() {
    let run = run(
        "[3] B1: 02 _ 4;   [5]; E1: 10 B1; J172; 20 W34; J165; R2; 10 R1; J201; R2 0
        R2: 11 W34; J126; 10 Y1; J6; J65 0;   [5] E1
        [5]; R1: J0; J0; J0 0",
    );
    assert_eq!(run.show("Y1"), "(0 *#1 *#3)");
}

#[test]
fn a_header_may_name_only_a_block() {
    assert_eq!(attempt(&format!("[5] B1:\n{IDLE}")).codes(), ["bad-block"]);
}
