//! Stepping, stopping and going back.

use super::{Session, on_deck, program, shipped};
use crate::support::stdout;

fn calling() -> String {
    program("|A1|10|N1\n|||A2\n|||J153|0\n|A2||J125\n|||J125|0", "")
}

#[test]
fn step_enters_a_routine_and_next_and_finish_pass_it() {
    let session = Session::clean(&calling(), "step 2; finish; restart; s; next; print N1");
    assert_eq!(session.cycles(), [2, 6, 0, 1, 6]);
    session
        .has(0, "level 2, in A2 (t.deck:8)")
        .has(1, "level 1, in A1 (t.deck:7)");
    session.has(5, "N1 = 3\n");
}

#[test]
fn next_passes_a_whole_generator_and_finish_leaves_one_firing() {
    let session = Session::clean(
        &shipped("tutorial/5-subprocess.deck"),
        "s 2; n; N0; goto 2; s; finish; N0",
    );
    session
        .has(1, "t.deck:8")
        .has(2, "= 42")
        .has(4, "t.deck:10");
    session
        .has(5, "t.deck:10")
        .has(5, "(0) N2 = 20")
        .has(6, "= 10");
}

#[test]
fn next_and_finish_keep_to_their_own_level_of_a_recursion() {
    let session = Session::clean(&shipped("hanoi.deck"), "until M002R090; next; s 8; finish");
    session
        .has(0, "level 2")
        .has(1, "level 2, in M2, card M002R100");
    session
        .has(1, " 7. MOVE")
        .has(2, "level 3, in M3")
        .has(3, "level 2, in M2, card M002R130");
}

#[test]
fn next_stays_in_a_routine_that_is_a_monitor_point() {
    let cards = program("|A1|03|A2\n|||J0|0\n|A2||J0|0", "");
    Session::clean(&cards, "next").has(0, "level 1, in A1 (t.deck:6)");
}

#[test]
fn each_kind_of_breakpoint_stops_where_it_should() {
    for (place, stop) in [
        ("m3", "level 6, in M3, card M003R000"),
        ("M1", "cycle 0, level 1"),
        ("m002r120", "card M002R120"),
        ("card M002R120", "card M002R120"),
        ("line 64", "(t.deck:64)"),
        ("t.deck:60", "(t.deck:62)"),
        ("J60", "J60: Locate"),
        ("process 33", "=> J33: Restore"),
        ("J157", "=> J157"),
        ("cycle 1,000", "cycle 1000,"),
        ("\"disk  4\"", " 8. MOVE DISK 4 FROM A TO C\nBreakpoint 1"),
        ("text moves in all", "15 MOVES IN ALL\nBreakpoint 1"),
    ] {
        let session = Session::clean(&shipped("hanoi.deck"), &format!("break {place}\ncontinue"));
        session.has(1, "Breakpoint 1").has(1, stop);
    }
    Session::clean(&shipped("ackermann.deck"), "b A1:9-2; c").has(1, "=> 9-2");
}

/// A watch keeps the debugger from running at full speed, and N0 never changes.
#[test]
fn full_speed_misses_no_stop_that_single_steps_find() {
    for place in ["P2", "M002R080", "J155", "\"13\"", "cycle 777777", "M3"] {
        let commands = format!("break {place}\n{}", "continue\n".repeat(32));
        let [fast, slow] = ["print N0", "watch N0"].map(|first| {
            Session::with_flags(
                &shipped("ackermann.deck"),
                &[],
                &format!("{first}\n{commands}"),
            )
            .cycles()
        });
        assert!(!fast.is_empty(), "{place} never stops");
        assert_eq!(fast, slow, "at {place}");
    }
}

#[test]
fn nor_does_it_pass_the_end_of_a_long_call() {
    let walks = [
        "goto 7000; until M002R080; next",
        "goto 300000; until M003R020; next; next",
        "goto 200000; until M3; finish; finish",
    ];
    for walk in walks {
        let [fast, slow] = ["print N0", "watch N0"].map(|first| {
            Session::with_flags(&shipped("ackermann.deck"), &[], &format!("{first}; {walk}"))
                .cycles()
        });
        assert!(
            fast.windows(2).any(|pair| pair[1] - pair[0] > 200_000),
            "{fast:?}"
        );
        assert_eq!(fast, slow, "in {walk}");
    }
}

#[test]
fn a_breakpoint_waits_for_a_routine_that_is_loaded_later() {
    let cards = program("|A1||J165|0", "") + &crate::support::deck("5|\n|A5||J0|0\n5|||A5");
    Session::clean(&cards, "break A5; continue").has(1, "=> A5");
}

#[test]
fn a_watch_and_who_name_the_instruction_and_both_values() {
    let session = Session::clean(&calling(), "who N1; watch N1; c; delete; c; who N1; who H5");
    session.has(0, "N1 has not changed since it was loaded");
    session.has(2, "  from 1\n  to   2\n  by   J125, in A2 (t.deck:8)");
    session.has(
        5,
        "at cycle 4\n  from 2\n  to   3\n  by   J125, in A2 (t.deck:9)",
    );
    session.has(6, "H5 has not changed since the program started");
}

#[test]
fn who_and_reverse_search_far_into_the_past() {
    let cards = program(
        "|A1|10|N1\n||20|W3\n|9-1|10|N2\n|||J125\n|||J118\n||70|9-1|0",
        "|N2|-01|10|0000",
    );
    let session = Session::clean(&cards, "c; who W3; break line 6; reverse; reverse");
    session
        .has(0, "ended, at cycle 600008")
        .has(1, "at cycle 1\n")
        .has(1, "t.deck:6");
    session.has(3, "cycle 1, ").has(4, "start of the run");
}

#[test]
fn back_undoes_each_step_exactly() {
    let commands = "step\n".repeat(300) + &"back\n".repeat(299) + "step 250\nback 200";
    let answers = Session::clean(&shipped("derivative.deck"), &commands).answers;
    let place = |index: usize| answers[index][answers[index].find("cycle ").unwrap()..].to_owned();
    for undone in 1..300 {
        assert_eq!(place(299 + undone), place(299 - undone));
    }
    assert_eq!(place(600), place(50));
}

#[test]
fn output_is_that_of_run_and_is_shown_once() {
    let cards = shipped("ackermann.deck");
    let printed = stdout(&on_deck(&cards, &["run"], "").success());
    let session = Session::clean(&cards, "goto 5000; goto 100; c; restart; c");
    let is_output = |line: &&str| printed.lines().any(|known| known == *line);
    let shown: Vec<&str> = session
        .answers
        .iter()
        .flat_map(|it| it.lines())
        .filter(is_output)
        .collect();
    assert_eq!(shown, printed.lines().collect::<Vec<&str>>());
}

#[test]
fn a_failure_leaves_the_machine_open_to_view_and_to_going_back() {
    let cards = program("|A1|10|N1\n|||A2|0\n|A2||J8\n|||J8|0", "");
    let session = Session::with_flags(&cards, &[], "c; bt; step; back 2; print H0");
    assert!(
        session.errors.contains("t.deck:8:51: error[empty-h0]"),
        "{}",
        session.errors
    );
    assert!(session.errors.contains("cannot go on"));
    session
        .has(0, "has failed")
        .has(1, "#1   A1 (t.deck:6)")
        .has(4, "(0) N1 = 1");
    assert_eq!(session.status, Some(1));
}

#[test]
fn a_runaway_ends_at_the_cycle_limit_however_it_is_run() {
    let cards = program("|A1||J0|A1", "");
    for commands in ["c; back", "watch N1; c; back", "step 9999999; back"] {
        let session = Session::with_flags(&cards, &["--max-cycles", "7000000"], commands);
        assert!(
            session
                .errors
                .contains("has run its limit of 7000000 cycles"),
            "{}",
            session.errors
        );
        assert!(session.cycles()[0] >= 6_999_998);
    }
}

#[test]
fn a_halt_stops_the_run_and_continue_starts_it_again() {
    let session = Session::clean(&program("|A1||J7\n||10|N1\n|||J125|J153", ""), "c; c");
    session
        .has(0, "J7 has halted the program, in A1 (t.deck:5)")
        .has(1, " 2\nThe program has ended");
}

#[test]
fn a_restart_within_the_job_is_followed_and_can_be_gone_back_through() {
    let first = program(
        "|A1|10|N1\n|||J166\n||70|9-1|0\n|9-1|10|N1\n|||J125|J153",
        "",
    );
    let cards = first + &crate::support::deck("9|\n5||40|1");
    let session = Session::clean(&cards, "break J125; c; back 2; back; c; c");
    session
        .has(1, "t.deck:9")
        .has(2, "H5-")
        .has(3, "H5+")
        .has(5, " 2\nThe program has ended");
}
