//! The report, the flags, and job decks.

use std::fs;

use assert_cmd::assert::Assert;
use predicates::str::contains;
use serde_json::{Value, json};

use super::{program, report};
use crate::support::{deck, iplv, project, stdout};

/// Runs `iplv check` in a folder that holds these files.
fn check(files: &[(&str, &str)], arguments: &[&str]) -> Assert {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    iplv()
        .current_dir(folder.path())
        .arg("check")
        .args(arguments)
        .assert()
}

fn slipped() -> String {
    program(&format!("{:42}R1    10A1{:20}R001R000\n|||J1S2|0", "", "")).replace("10A1", "10AI")
}

#[test]
fn a_finding_shows_card_ruler_caret_code_and_help() {
    let expected = [
        "-:11:52: error[look-alike]: the letter I in AI looks like the digit 1",
        "    ....+....1....+....2....+....3....+....4....+....5....+....6....+....7....+....8",
        "                                              R1    10AI                    R001R000",
        "                                                       ^",
        "  help: type A1",
    ]
    .join("\n");
    let told = report(&slipped());
    assert!(told.starts_with(&expected), "{told}");
    assert!(told.ends_with("\n2 errors\n"));
    assert_eq!(report(&program("|R1||J0|0")), "no findings\n");
}

#[test]
fn json_has_the_promised_keys() {
    let printed = stdout(&check(&[("a.deck", &slipped())], &["a.deck", "--json"]).code(1));
    let first: Value = serde_json::from_str(printed.lines().next().unwrap()).unwrap();
    let expected = json!({
        "file": "a.deck", "line": 11, "column": 52, "severity": "error", "code": "look-alike",
        "message": "the letter I in AI looks like the digit 1",
        "fixes": [{
            "title": "type A1", "unambiguous": true,
            "edits": [{
                "file": "a.deck", "line": 11, "action": "replace",
                "cards": [format!("{:42}R1    10A1{:20}R001R000", "", "")],
            }],
        }],
    });
    assert_eq!((first, printed.lines().count()), (expected, 2));
}

#[test]
fn findings_are_accepted_by_id_line_code_or_json() {
    let cards = slipped();
    let json = stdout(&check(&[("a.deck", &cards)], &["./a.deck", "--json"]));
    let with = |list: &str| {
        check(
            &[("a.deck", &cards), ("ok", list)],
            &["a.deck", "--accept", "ok"],
        )
    };
    let by_card = "# As printed.\nlook-alike R001R000 so in the source\nlook-alike a.deck:12";
    for list in [by_card, "look-alike *", &json] {
        with(list).code(0).stdout("no findings, 2 accepted\n");
    }
    with("look-alike R001R000")
        .code(1)
        .stdout(contains("1 error, 1 accepted"));
    with("look-alike *\nunreachable R001R000")
        .code(0)
        .stdout(contains("ok:2:1: note[unneeded-accept]"));
    with("look-alike")
        .code(2)
        .stderr(contains("ok:1:1: error[bad-accept]"));
}

#[test]
fn the_cross_reference_lists_definitions_and_uses() {
    let cards = program("|R1|10|N1|9-1\n|9-1||J152|0");
    let printed = stdout(&check(&[("a", &cards)], &["a", "--xref"]).code(0));
    for line in [
        "A2            9; -",
        "J152          -; R1@12",
        "N1            6; A1@8 R1@11",
        "R1            11; start@13",
        "R1 9-1        12; R1@11",
    ] {
        assert!(printed.lines().any(|own| own == line), "{line}\n{printed}");
    }
}

#[test]
fn files_are_stacked_and_jobs_kept_apart() {
    let (regions, routines) = (deck("2|R|||5"), deck("5|\n|R1||R2|0\n|R2||J0|0\n5|||R1"));
    check(&[("a", &regions), ("b", &routines)], &["a", "b"]).code(0);
    let second = deck("5|\n|R1||R2|0\n5|||R1");
    let stream = format!("$JOB\n$INCLUDE       a\n{routines}$JOB\n$INCLUDE       a\n{second}");
    check(&[("a", &regions), ("jobs", &stream)], &["jobs"])
        .code(1)
        .stdout(contains("jobs:10:51: error[undefined-routine]"))
        .stdout(contains("\n1 error\n"));
}

#[test]
fn a_missing_file_is_status_2_and_an_empty_one_an_error() {
    check(&[], &["absent"]).code(2).stdout("");
    check(&[("empty", "")], &["empty"])
        .code(1)
        .stdout(contains("empty: error[empty-deck]"));
}

#[test]
fn the_prover_is_clean_with_and_without_its_card_ids() {
    let cards = fs::read_to_string(project("decks/prover.deck")).unwrap();
    let unnumbered: String = cards.lines().map(|card| format!("{card:.72}\n")).collect();
    assert_ne!(cards, unnumbered);
    assert_eq!(report(&cards), "no findings\n");
    assert_eq!(report(&unnumbered), "no findings\n");
}
