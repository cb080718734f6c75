//! Error traps and the post mortem (manual 21.0 and 15.4).

use super::deck::{attempt, run};
use crate::device::page::Section;
use crate::machine::Ending;

/// T1 is an action that adds 1W28 and 1W27 to the list Y1. Z1 adds (0).
const ACTION: &str = "[5]; T1: 11 W28; Z1; 11 W27 Z1;   Z1: 10 Y1; J6; J65 0";

/// A program whose E1 runs with `action` as the value of `attribute` on 1W26.
fn trapping(attribute: &str, action: &str, program: &str) -> String {
    format!("{ACTION}\n{program}\n[5] 01; W26: 9-1 0; 9-1: 0; {attribute}; {action} 0;   [5] E1")
}

#[test]
fn an_action_finds_h0_h5_and_the_ws_as_they_were() {
    let run = run(&trapping(
        "J113",
        "T1",
        "E1: 10 A1; 20 W0; 10 N0; 10 N1; 10 N2; J3 E2
        E2: J113; 10 A2 Z1;   N0: +01 _ 0; N1: +01 _ 1",
    ));
    assert_eq!(run.show("Y1"), "(0 J113 E2 A2)");
    assert_eq!(
        ["H0", "H5", "W0", "W27", "W28"].map(|cell| run.show(cell)),
        ["(N2 N1 N0 0)", "(J3)", "(A1)", "(0)", "(0)"]
    );
}

#[test]
fn an_action_may_repeat_the_process() {
    let run = run(&trapping(
        "J125",
        "T2",
        "E1: 10 N1; J125; J125 J8;   T2: J124 J125",
    ));
    assert_eq!(run.show("N1"), "#2");
}

#[test]
fn the_address_of_a_process_executed_as_a_link_is_its_name() {
    let run = run(&trapping("0", "T1", "E1: R1; 10 A1 J170;   R1: 10 L1 J125"));
    assert_eq!(run.show("Y1"), "(0 J125 J125 A1 J170)");
}

#[test]
fn an_empty_h0_traps_on_h0() {
    let run = run(&trapping("H0", "T1", "E1: 30 H0 E2;   E2: J2 0"));
    assert_eq!(run.show("Y1"), "(0 H0 E1 H0 E2)");
}

#[test]
fn traps_nest() {
    let run = run(&trapping(
        "0",
        "T2",
        "E1: 10 A1; J170 0
        T2: 11 W28; 10 A1; J2; 70 T3; 10 A2; J170 T3;   T3: 11 W28 Z1",
    ));
    assert_eq!(run.show("Y1"), "(0 A2 A1)");
}

#[test]
fn an_action_with_q_4_traces_if_the_trapped_routine_does() {
    let deck = |q: u8| {
        trapping(
            "A1",
            "T2",
            &format!("E1: 1{q} A1; J170; J0 0;   T2: 04 J3 0"),
        )
    };
    assert_eq!(run(&deck(3)).traced(), ["1 A1", "1 J170", "2 J3", "1 J0"]);
    assert_eq!(run(&deck(0)).traced(), [""; 0]);
}

#[test]
fn an_error_that_spoils_storage_is_not_trapped() {
    let errors = [
        ("E1: 10 H2 J71", "system-cell"),
        ("E1: J104 0", "undefined-routine"),
        ("E1: J19 0", "no-generator"),
        ("E1: 10 L1 J61;   L1: +00 0; 9-1: +00 A1 9-1", "ring"),
    ];
    for (program, code) in errors {
        let run = attempt(&trapping("0", "T1", program));
        assert_eq!((run.codes(), run.show("Y1").as_str()), (vec![code], "(0)"));
    }
}

#[test]
fn a_block_process_on_no_block_sets_minus_gives_a_message_and_traps_on_h0() {
    for process in ["J173", "J174"] {
        let run = attempt(&trapping(
            "H0",
            "T1",
            &format!("E1: 10 L1 E2;   E2: {process} 0"),
        ));
        assert_eq!(
            (run.show("Y1"), run.show("H5")),
            ("(0 H0 E2)".to_owned(), "(J3)".to_owned())
        );
        assert_eq!(
            (run.codes(), &run.ending),
            (vec!["wrong-operand"], &Ending::Completed)
        );
    }
}

#[test]
fn the_wrong_block_traps_on_j173_with_its_control_word_named_in_h0() {
    let program = trapping(
        "J173",
        "T2",
        "E1: 10 N1; 20 W19; 10 B1; J174; 10 N1; J143; 10 B2; J173 0
        T2: J192 Z1;   N1: +01 _ 1",
    );
    assert_eq!(
        run(&format!("[3] B1: 00 D0 3; [3] B2: 00 D5 3\n{program}")).show("Y1"),
        "(0 D0)"
    );
}

#[test]
fn h3_traps_when_it_equals_w33_and_the_program_goes_on() {
    // The first instruction is cycle 5, and an input takes one cycle.
    let program = "E1: 10 A1; 10 A2; 10 A3; 10 A4 0;   W33: +01 _ 6;   T2: 11 H0 Z1";
    let run = run(&trapping("H3", "T2", program));
    assert_eq!(run.show("Y1"), "(0 A2)");
    assert_eq!(run.show("H0"), "(A4 A3 A2 A1 0)");
}

#[test]
fn h3_traps_once_and_changes_nothing_at_whatever_cycle_it_comes() {
    for cycle in 5..60 {
        let program         = format!("E1: 10 L1; 10 R1; J100; 10 R1; R9; 10 A1; 10 A2; J21; R2 0
            R1: 20 X1; 03 J5 J5;   R2: J0; J0; J0; J0; J0; J0; J0; J0 0;   R9: 10 W0; J17; 10 A3; J18 J19
            S1: 10 N2; J125 J8;   T2: 13 N1; J125 J8;   W33: +01 _ {cycle};   N1: +01 _ 0; N2: +01 _ 0
            [5] 01; L1: 0; A1; A2 0; W12: S1 0");
        let run = run(&trapping("H3", "T2", &program));
        assert_eq!(
            ["N1", "N2", "X1", "H0"].map(|cell| run.show(cell)),
            ["#1", "#4", "(A3)", "(0)"],
            "{cycle}"
        );
    }
}

#[test]
fn an_h3_trap_that_falls_due_as_a_subprocess_ends_is_not_put_off() {
    for cycle in 10..20 {
        let program = format!(
            "E1: 10 L1; 10 J8; J100 0;   T2: 10 H3; J120; 20 X1 0
            W33: +01 _ {cycle};   [5] 01; L1: 0; {} A1 0",
            "A1; ".repeat(40)
        );
        let run = run(&trapping("H3", "T2", &program));
        let seen: i64 = run
            .show("X1")
            .trim_matches(['(', '*', '#', ')'])
            .parse()
            .unwrap();
        // The action's own J120 comes three cycles in.
        assert!((cycle + 3..=cycle + 4).contains(&seen), "{cycle} {seen}");
    }
}

#[test]
fn h3_with_no_action_passes_w33() {
    assert_eq!(
        run("[5]; E1: 10 A1; 10 A2 0;   W33: +01 _ 5;   [5] E1").show("H0"),
        "(A2 A1 0)"
    );
}

/// Adds to the list L1 for ever, in 100 cells, and counts in N1.
const FILLING: &str = "E1: 10 L1; 10 A1; J64; 10 N1; J125; 10 N2; J116; 70 E1 0;   N1: +01 _ 0";

#[test]
fn the_h2_action_regains_space_and_the_reserve_is_withheld_again() {
    let program = format!(
        "{FILLING}; N2: +01 _ 500; N3: +01 _ 0
        T2: 10 L1; J75; J71; 10 N3; J125 J8"
    );
    let run = run(&format!("[3] 04 _ 100\n{}", trapping("H2", "T2", &program)));
    assert_eq!(run.show("N1"), "#501");
    let traps: i64 = run.show("N3")[1..].parse().unwrap();
    assert!((6..=9).contains(&traps), "{traps}");
    assert_eq!(
        run.machine
            .storage
            .walk(crate::storage::map::RESERVE)
            .count(),
        11
    );
}

#[test]
fn the_h2_trap_comes_in_time_wherever_a_generator_stands() {
    for cells in 130..145 {
        let program = format!(
            "E1: 10 L2; 10 R1; J100; 10 L2; 10 R1 J102;   R1: 10 L1; J6; J64; 03 J4 0
            T2: 10 L1; J75 J71;   [5] 01; W31: 9-1 0; 9-1: 01 _ 0;   L2: 0; {} A1 0",
            "A1; ".repeat(69)
        );
        for program in [program.replace("03 J4", "J4"), program] {
            let run = run(&format!(
                "[3] 04 _ {cells}\n{}",
                trapping("H2", "T2", &program)
            ));
            assert_eq!(
                (run.show("H0"), run.show("H5")),
                ("(0)".to_owned(), "(J4)".to_owned())
            );
        }
    }
}

#[test]
fn space_that_is_not_regained_ends_the_job() {
    for (attribute, action) in [("A1", "J0"), ("H2", "J0"), ("H2", "E1")] {
        let program = trapping(attribute, action, &format!("{FILLING}; N2: +01 _ 500"));
        assert_eq!(
            attempt(&format!("[3] 04 _ 100\n{program}")).codes(),
            ["no-space"]
        );
    }
}

#[test]
fn a_copy_that_needs_more_than_the_reserve_is_done_again_after_the_h2_action() {
    let list = |name: &str| format!("{name}: 0; {} A2 0;", "A1; ".repeat(39));
    let program = format!(
        "E1: 10 L1; J73; J126; 20 X1 0;   T2: 10 L2; J75 J71
        [5] 01; {} {}",
        list("L1"),
        list("L2")
    );
    let run = run(&format!("[3] 04 _ 130\n{}", trapping("H2", "T2", &program)));
    assert_eq!(
        (run.show("X1"), run.show("L2")),
        ("(*#40)".to_owned(), "(0)".to_owned())
    );
}

#[test]
fn a_change_of_1w32_waits_for_a_monitor_point() {
    let run = run(
        "[5]; E1: 10 N1; 20 W32; R1; 20 X1; R2; R1; 11 X1; J6; 10 N2; J111 J8
        R1: 10 H2 J126;   R2: 03 J0 0;   N1: +01 _ 50;   [5] E1",
    );
    // 40 more are withheld, and the first count has taken a cell.
    assert_eq!(run.show("N2"), "#-41");
}

#[test]
fn a_failed_job_prints_where_it_stood_and_then_executes_1w15() {
    let run = attempt(
        "[5]; E1: 10 A1; 20 W0; R1 0;   R1: 10 N1; 10 L1; J3 R2;   R2: J125 0
        P1: 10 B1 J152;   [5] 01; N1: 01 _ 5; W15: P1 0;   [5] E1",
    );
    assert_eq!(run.codes(), ["wrong-operand"]);
    let lines = run.section(Section::PostMortem);
    assert_eq!(
        lines[..8],
        [
            "POST MORTEM",
            "LEVEL 2, CIA R2, ROUTINE R2",
            "H0 L1",
            "N1 = 5",
            "0",
            "H3 13",
            "H5 J3 -",
            "W0 A1"
        ]
    );
    assert_eq!(lines[16..], ["W9 0", "B1"]);
}

#[test]
fn a_post_mortem_ends_though_its_lists_are_rings_and_its_routine_loops() {
    let run = attempt(
        "[5]; E1: J104 0;   P1: J0 P1
        [5] 01; W15: P1 0; W23: L1 0; L1: 0; 9-1: L1 9-1;   [5] E1",
    );
    assert_eq!(run.codes(), ["undefined-routine"]);
    assert_eq!(run.section(Section::PostMortem).last().unwrap(), "AND MORE");
}

#[test]
fn j202_executes_1w15_and_goes_on() {
    let run = run(
        "[5]; E1: 11 W23; 10 X1; J65; J202; 10 B2 J152;   P1: 10 B1 J152
        [5] 01; X1: A1 0; W15: P1 0;   [5] E1",
    );
    assert!(
        run.printed()
            .ends_with(&["W9 0", "X1 A1", "B1", "B2"].map(String::from))
    );
}
