//! Trace marks, trace modes, snapshots and the external interrupt (manual 15).

use super::deck::{Run, attempt, machine_for, run};
use crate::machine::Ending;

/// Z1 adds (0) to the list Y1, for a test to see what was executed, and in what order.
const NOTE: &str = "[5]; Z1: 10 Y1; J6; J65 0";
/// A generator of one symbol, that traces if its caller does.
const GENERATOR: &str = "R9: 14 W0; J17; 10 A1; J18 J19";

#[test]
fn a_trace_goes_down_a_level_only_by_q_4() {
    let run = run("[5]; E1: 03 R1; R2; J0 0
        R1: 04 J3; R3; R2 0;   R2: J4; R3 0;   R3: 04 J5 0
        [5] E1");
    assert_eq!(
        run.traced(),
        ["1 R1", "2 J3", "2 R3", "3 J5", "2 R2", "1 R2", "1 J0"]
    );
}

#[test]
fn a_trace_starts_at_its_mark_and_ends_with_its_list() {
    let run = run("[5]; E1: R1; J4 0;   R1: J3; 03 J5; J0 R2;   R2: J4 0;   [5] E1");
    assert_eq!(run.traced(), ["2 J5", "2 J0", "2 J4"]);
}

#[test]
fn q_4_takes_the_mark_of_the_level_above() {
    let run = run("[5]; E1: R1 0;   R1: 03 R2; J0 0;   R2: J3; 04 J4; J5 0;   [5] E1");
    assert_eq!(run.traced(), ["2 R2", "3 J4", "3 J5", "2 J0"]);
}

#[test]
fn a_subprocess_traces_on_the_level_of_its_superroutine() {
    let run = run("[5]; E1: 13 L1; 10 R1; J100; J0 0;   R1: J8 0
        [5] 01; L1: 0; A1; A2 0;   [5] E1");
    assert_eq!(
        run.traced(),
        ["1 L1", "1 R1", "1 J100", "1 J8", "1 J8", "1 J0"]
    );
}

#[test]
fn a_marked_generator_traces_a_level_down() {
    let run = run(&format!(
        "[5]; E1: 13 R1; R9; J0 0;   R1: J8 0;   {GENERATOR};   [5] E1"
    ));
    assert_eq!(
        run.traced(),
        [
            "1 R1", "1 R9", "2 W0", "2 J17", "2 A1", "2 J18", "1 J8", "1 J0"
        ]
    );
}

#[test]
fn generator_and_subprocess_keep_their_own_marks() {
    let deck = |caller: &str, generator: &str| {
        format!(
            "[5]; E1: {caller} R1; R9 0;   R1: J8 0;   R9: {generator} W0; J17; 10 \
                A1; J18; J19 0;   [5] E1"
        )
    };
    assert_eq!(run(&deck("13", "10")).traced(), ["1 R1", "1 R9", "1 J8"]);
    assert_eq!(
        run(&deck("10", "13")).traced(),
        ["2 W0", "2 J17", "2 A1", "2 J18", "2 J19"]
    );
}

#[test]
fn the_trace_shows_data_terms_and_local_symbols() {
    let run = run("[5]; E1: 10 L1; J81; 03 J8 0;   [5] 01; L1: 0; 9-1 0; 9-1: -01 _ 7;   [5] E1");
    assert_eq!(run.printed()[1], "1 1665 + 0 3 J8 0 2 1668 0 1 -7 8");
}

#[test]
fn a_change_of_1w31_waits_for_a_monitor_point() {
    let deck = |mode: u8| {
        format!(
            "[5]; E1: 10 N1; 20 W31; R1; R2; R1 0;   R1: J3 0;   R2: 03 J4 0
            N1: +01 _ {mode};   [5] E1"
        )
    };
    assert_eq!(run(&deck(0)).traced(), [""; 0]);
    assert_eq!(run(&deck(1)).traced(), ["2 J4", "1 R1", "2 J3"]);
    assert_eq!(run(&deck(2)).traced(), ["2 J4"]);
    assert_eq!(attempt(&deck(3)).codes(), ["out-of-range"]);
}

#[test]
fn a_full_trace_from_the_start_needs_no_monitor_point() {
    let run = run("[5]; E1: R1 0;   R1: J3 0;   [5] 01; W31: 9-1 0; 9-1: 01 _ 1;   [5] E1");
    assert_eq!(run.traced(), ["1 R1", "2 J3"]);
}

#[test]
fn a_trace_changes_no_count_of_cycles() {
    let cycles = |q: u8| {
        let deck = format!(
            "[5]; E1: 1{q} R1; R9; 10 L1; 10 R1; J100 0;   R1: J8 J5;   {GENERATOR}
            [5] 01; L1: 0; A1; A2 0;   [5] E1"
        );
        run(&deck).show("H3")
    };
    assert_eq!(cycles(3), cycles(0));
}

#[test]
fn snapshots_come_before_and_after_a_marked_routine_in_any_mode() {
    for mode in [0, 2] {
        let run = run(&format!(
            "{NOTE}; E1: R1; 10 A4 Z1
            R1: 13 A1; Z1; R2; 10 A3 Z1;   R2: 13 A2 Z1
            S1: 10 B1; Z1; 11 W29 Z1;   S2: 10 B2; Z1; 11 W29 Z1
            [5] 01; W12: S1 0; W13: S2 0; W31: 9-1 0; 9-1: 01 _ {mode};   [5] E1"
        ));
        assert_eq!(run.show("Y1"), "(0 B1 R1 A1 B1 R2 A2 B2 R2 A3 B2 R1 A4)");
        assert_eq!(run.show("W29"), "(0)");
        assert_eq!(run.traced().len(), if mode == 0 { 0 } else { 11 });
    }
}

#[test]
fn a_loop_through_a_monitor_point_ends_once() {
    let run = run(&format!(
        "{NOTE}; E1: 10 L1; R1 J8;   R1: 03 J60; 70 0 R1
        S1: 10 B1 Z1;   S2: 10 B2 Z1
        [5] 01; W12: S1 0; W13: S2 0; L1: 0; A1; A2 0;   [5] E1"
    ));
    assert_eq!(run.show("Y1"), "(0 B1 B1 B1 B2)");
    assert_eq!(run.show("W29"), "(0)");
}

#[test]
fn a_snapshot_may_take_the_mark_off_its_routine() {
    let run = run(&format!(
        "{NOTE}; E1: 10 R1; J147; R1; R1; 10 R1; J147; R1 0
        R1: 11 X1 Z1;   S1: 11 W29; J149; 10 B1 Z1
        [5] 01; W12: S1 0; X1: A1 0;   [5] E1"
    ));
    assert_eq!(run.show("Y1"), "(0 B1 A1 A1 B1 A1)");
    assert_eq!(run.traced(), ["2 X1", "2 Y1", "2 J6", "2 J65"].repeat(2));
}

#[test]
fn a_basic_process_may_be_marked_to_trace() {
    let run = run(
        "[5]; E1: 10 J66; J147; 10 L1; 10 A1; J66; 10 J66; J149; 10 L1; 10 A2; J66 0
        S1: 10 L1; J151 0;   [5] 01; W13: S1 0;   [5] E1",
    );
    assert_eq!(run.traced(), ["2 J0"]);
    assert_eq!(run.printed()[2..], ["L1 0", "A1"]);
    assert_eq!(run.show("L1"), "(0 A1 A2)");
}

fn interrupted(action: &str) -> Run {
    let mut machine = machine_for(&format!(
        "{NOTE}; E1: 10 A1; Z1; R1; R1 0;   R1: 13 A2 Z1
        S1: 10 B1 Z1;   S2: 10 B2 Z1;   [5] 01; W12: S1 0; W14: {action} 0;   [5] E1"
    ));
    machine.console.is_interrupting = true;
    Run::of(machine)
}

#[test]
fn the_interrupt_is_taken_once_before_the_first_snapshot() {
    assert_eq!(interrupted("S2").well().show("Y1"), "(0 A1 B2 B1 A2 B1 A2)");
    assert_eq!(interrupted("0").well().show("Y1"), "(0 A1 B1 A2 B1 A2)");
}

#[test]
fn j7_in_w14_ends_the_run_at_the_monitor_point() {
    let run = interrupted("J7");
    assert_eq!(
        (run.show("Y1").as_str(), run.ending),
        ("(0 A1)", Ending::Halted)
    );
}

#[test]
fn q_4_keeps_a_sublist_tracing_with_its_routine() {
    let run = run("[5]; E1: E2 0; E2: 03 J3; 70 9-1 0; 9-1: 04 J4 9-2; 9-2: 04 J0 0; [5] E1");
    let traced = run.traced();
    assert_eq!(traced.len(), 4);
    assert_eq!(traced[2..], ["2 J4", "2 J0"]);
}
