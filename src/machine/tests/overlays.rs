//! Routines and data on auxiliary storage, from the loader on (manual 10 and 18.5).

use super::deck::{Run, run};
use super::notation::cell_named;

/// Z1 adds (0) to the list Y1.
fn with_buffer(cells: u32, program: &str) -> Run {
    run(&format!(
        "[3] B9: 03 _ {cells};   [5]; Z1: 10 Y1; J6; J65 0\n{program}\n[5] E1"
    ))
}

const NESTED: &str = "E1: R1; R3 0;   R4: 10 A4; Z1; R3 0
    [6]; R1: 10 A1; Z1; R2; R4; 10 A1; Z1 0;   R2: 10 A2; Z1; R3; 10 A2; Z1 0
    [7]; R3: 10 A3; 9-1 0; 9-1: Z1 0";

#[test]
fn a_routine_comes_back_into_the_buffer_after_another_has_used_it() {
    // The smaller buffers overflow into main storage.
    for cells in [1, 4, 11, 50] {
        let run = with_buffer(cells, NESTED);
        assert_eq!(run.show("Y1"), "(0 A1 A2 A3 A2 A4 A3 A1 A3)", "{cells}");
        assert_eq!(run.show("H4"), "(0)");
    }
}

#[test]
fn each_set_starts_at_the_first_cell_of_the_buffer() {
    let run = with_buffer(50, NESTED);
    let storage = &run.machine.storage;
    let origin = storage.word(cell_named(storage, "B9")).address().0;
    let control = |name: &str| {
        let word = storage.word(cell_named(storage, name));
        (word.q(), word.address().0 - origin)
    };
    assert_eq!(["R1", "R2", "R3"].map(control), [(6, 0), (6, 6), (7, 0)]);
}

#[test]
fn auxiliary_routines_need_no_buffer_and_count_the_same_cycles() {
    let deck = format!("[5]; Z1: 10 Y1; J6; J65 0\n{NESTED}\n[5] E1");
    let in_main = run(&deck.replace("[6]", "[5]").replace("[7]", "[5]"));
    for run in [run(&deck), with_buffer(50, NESTED)] {
        assert_eq!(
            (run.show("Y1"), run.show("H3")),
            (in_main.show("Y1"), in_main.show("H3"))
        );
    }
}

#[test]
fn links_between_buffer_loads_do_not_pile_up() {
    let run = with_buffer(
        20,
        "E1: R1; 10 A1 Z1;   N1: +01 _ 0; N2: +01 ____3 _0000
        [6]; R1: 10 N1; J125 R2;   [6]; R2: 10 N2; J114; 70 R1 0",
    );
    assert_eq!(
        (run.show("N1"), run.show("Y1")),
        ("#30000".to_owned(), "(0 A1)".to_owned())
    );
}

#[test]
fn a_generator_and_its_subprocess_may_be_in_different_loads() {
    let run = with_buffer(
        20,
        "E1: R1 0
        [6]; R1: 10 R2; R9; 10 A3; Z1 0
        [6]; R2: J0; Z1; J4 0
        [7]; R9: 10 W0; J17; 10 A1; J18; 10 A2; J18; J19 0",
    );
    assert_eq!(run.show("Y1"), "(0 A1 A2 A3)");
}

#[test]
fn an_auxiliary_routine_traces_like_any_other() {
    let run = with_buffer(
        20,
        "E1: 03 R1; J0 0;   [6]; R1: 04 J3; R2; J4 0;   [6]; R2: 03 J5 0",
    );
    assert_eq!(
        run.traced(),
        ["1 R1", "2 J3", "2 R2", "3 J5", "2 J4", "1 J0"]
    );
}

#[test]
fn a_routine_that_loads_another_set_is_still_there_afterwards() {
    let run = run("[3] 03 _ 20;   [6]; E1: J165; 10 A1; 20 X1 0;   [5] E1
        [6]; R1: 10 A2; 20 X2; J0; J0 0;   [5] R1");
    assert_eq!(
        (run.show("X1"), run.show("X2")),
        ("(A1)".to_owned(), "(A2)".to_owned())
    );
}

#[test]
fn data_is_filed_as_it_is_loaded() {
    let run = run("[5]; E1: 10 L1; J105 J8
        [6] 01; L1: 0; 9-1 0; 9-1: 01 _ 5; L2: 0; A1 0;   [7] 01; L3: 0 0;   [5] E1");
    assert_eq!(
        ["L1", "L2", "L3", "1W36"].map(|cell| run.show(cell)),
        ["(0 #5)", "fast", "slow", "#1"]
    );
}

#[test]
fn a_programmers_compacting_routine_follows_j105_and_leaves_it_its_sign() {
    let run = run("[5]; E1: 10 L1; J105 J8;   R1: 11 W35; J120; 20 X1 J3
        [5] 01; W38: R1 0;   [7] 01; L1: 0; A1 0;   [5] E1");
    assert_eq!(
        ["X1", "1W35", "H5"].map(|cell| run.show(cell)),
        ["(*#1)", "#1", "(J4)"]
    );
}
