//! The storage audit, under `run`, `submit` and the debugger.

use super::{Session, on_deck, program, shipped};
use crate::support::{TempDir, stderr, stdout};

/// L1 has one local sublist.
const DATA: &str = "|L1||0\n|||9-1|0\n|9-1||0\n|||N1|0";
/// Leaves the name of an erased cell in H0 and W0. Line 8 erases it, and line 9 comes next.
const STALE: &str = "|A1||J90\n||60|W0\n||40|H0\n|||J9";

fn audited(routines: &str, status: i32) -> String {
    stderr(&on_deck(&program(routines, DATA), &["run", "--audit"], "").code(status))
}

#[track_caller]
fn assert_both_cards(report: &str, code: &str, here: u32, erased: u32) {
    let first = format!("t.deck:{here}:51: error[{code}]");
    let second = format!("it was erased in routine A1 (t.deck:{erased})");
    assert!(
        report.starts_with(&first) && report.contains(&second),
        "{report}"
    );
}

#[test]
fn every_kind_of_use_after_an_erasure_names_both_cards() {
    let uses = [
        "|||J60|J8",
        "|||J151|0",
        "|||J152|0",
        "|||J131|0",
        "|||J125|J8",
        "|||J73|J8",
        "|||J126|J8",
        "|||J1|0",
        "||12|W0|J8",
        "||21|W0|0",
        "||41|W0|0",
    ];
    for last in uses {
        assert_both_cards(
            &audited(&format!("{STALE}\n{last}"), 1),
            "used-after-erase",
            9,
            8,
        );
    }
}

#[test]
fn a_use_is_found_though_other_cells_were_taken_meanwhile() {
    let routines = format!("{STALE}\n|||J90\n||20|W1\n|||J78|0");
    on_deck(&program(&routines, DATA), &["run"], "")
        .success()
        .stderr("");
    assert_both_cards(&audited(&routines, 1), "used-after-erase", 11, 8);
}

#[test]
fn erasing_twice_names_both_cards() {
    for eraser in ["J9", "J71", "J72"] {
        assert_both_cards(
            &audited(&format!("{STALE}\n|||{eraser}|0"), 1),
            "erased-twice",
            9,
            8,
        );
    }
}

#[test]
fn so_does_erasing_a_structure_after_its_sublist() {
    let report = audited("|A1|10|L1\n|||J81\n|||J72\n||10|L1\n|||J72|0", 1);
    assert_both_cards(&report, "erased-twice", 9, 7);
}

#[test]
fn a_sublist_that_occurs_twice_is_no_fault() {
    assert_eq!(audited("|A1||J90\n|||J136\n||40|H0\n|||J92|J72", 0), "");
}

#[test]
fn a_fault_in_a_loop_is_told_once() {
    let routines = format!("{STALE}\n|9-1|11|W0\n|||J78|9-1");
    let assert = on_deck(
        &program(&routines, DATA),
        &["run", "--audit", "--max-cycles", "500"],
        "",
    );
    assert_eq!(stderr(&assert).matches("used-after-erase").count(), 1);
}

#[test]
fn lost_cells_are_counted_by_the_routine_that_took_them() {
    // A2 drops a list of two cells. A3 erases only the top list of a copy. A4 drops a ring.
    let report = audited(
        "|A1||A2\n|||A2\n|||A3|A4
         |A2|10|N1\n|||J91|J8
         |A3|10|L1\n|||J74|J71
         |A4||J90\n||40|H0|J65",
        0,
    );
    for loss in [
        "4 cells lost: taken by routine A2",
        "2 cells lost: taken by routine A3",
        "2 cells lost: taken by routine A4",
    ] {
        assert!(report.contains(loss), "{report}");
    }
    assert_eq!(report.matches("lost-cells").count(), 3);
}

#[test]
fn cells_that_something_still_names_are_not_lost() {
    for keep in [
        "|||J0|0",
        "||20|W5|0",
        "||20|L2|0",
        "||10|L1\n|||J6|J65",
        "||60|W0|J106",
    ] {
        assert_eq!(
            audited(&format!("|A1|10|L1\n|||J74\n{keep}"), 0),
            "",
            "{keep}"
        );
    }
}

#[test]
fn erased_cells_are_used_again_when_no_others_are_left() {
    let cards = program(
        "|A1||J90\n|||J9\n||10|N2\n|||J125\n|||J117\n||70|A1|0",
        "|N2|-01||900",
    );
    on_deck(&cards, &["run", "--audit", "--cells", "100"], "")
        .success()
        .stderr("");
}

#[test]
fn our_own_programs_pass_and_print_the_same() {
    for name in [
        "ackermann.deck",
        "derivative.deck",
        "hanoi.deck",
        "tutorial/6-generator.deck",
    ] {
        let plain = stdout(&on_deck(&shipped(name), &["run"], "").success());
        on_deck(&shipped(name), &["run", "--audit"], "")
            .success()
            .stdout(plain)
            .stderr("");
    }
}

#[test]
fn submit_puts_the_findings_in_the_listing() {
    let dir = TempDir::new();
    dir.write("t.deck", program(&format!("{STALE}\n|||J78|0"), DATA));
    dir.iplv("submit --audit t.deck").code(1);
    let listing = dir.read("spool/t.lst");
    assert!(listing.contains("is used after it was erased") && listing.contains("(t.deck:8)"));
}

#[test]
fn the_debugger_stops_at_a_finding_and_can_go_back_to_it() {
    let cards = program(&format!("{STALE}\n|||J78\n|||J90|J8"), DATA);
    for (flags, first) in [(&["--audit"][..], "step"), (&[], "audit on")] {
        let session =
            Session::with_flags(&cards, flags, &format!("{first}; c; back; who (0); c; c"));
        assert_both_cards(&session.errors, "used-after-erase", 9, 8);
        session
            .has(1, "The audit has stopped")
            .has(2, "(erased)")
            .has(3, "J9, in A1 (t.deck:8)");
        assert!(session.errors.contains("1 cell lost"));
        assert_eq!(session.status, Some(1));
    }
}

#[test]
fn the_audit_command_looks_back_over_a_run_that_had_none() {
    let cards = program(&format!("{STALE}\n|||J78\n|||J90|J8"), DATA);
    let session = Session::with_flags(&cards, &[], "step 4; audit; continue; audit");
    session
        .has(1, "no cell is used after")
        .has(3, "used-after-erase")
        .has(3, "1 cell lost");
    session.has(3, "has 2 findings");
}
