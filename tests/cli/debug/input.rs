//! Where commands and jobs come from, and what is written.

use predicates::prelude::*;
use predicates::str::contains;

use super::{Session, on_deck, program, shipped};
use crate::support::{TempDir, iplv, project, stdout};

#[test]
fn the_usual_names_and_abbreviations_are_taken() {
    let commands       = "S; stepi 2; step over; b M3; cont; fin; back 1; where; i b; info registers
        p h0; x L1; show H5; show tree L1; W0; l; last changed W0?; rc; d 1; goto cycle 7; h; ? b; exit; step";
    let session = Session::clean(&shipped("hanoi.deck"), commands);
    assert_eq!(session.answers.len(), 23);
    assert!(
        session.answers[..22]
            .iter()
            .all(|answer| !answer.is_empty())
    );
}

#[test]
fn a_bad_command_is_refused_with_its_line_and_the_rest_go_on() {
    let refusals = [
        ("contnue", "try `continue`"),
        ("step many", "not a whole number"),
        ("break M9", "no routine M9"),
        ("break J168", "no process J168"),
        ("break N1", "`watch N1`"),
        ("watch", "needs an operand"),
        ("print 99999", "no cell 99999"),
        ("print (0)", "no input (0)"),
        ("delete 4", "no breakpoint"),
        ("dot L1 t.deck", "end it with .dot"),
    ];
    let commands = refusals.map(|(command, _)| command).join("\n") + "\nstep";
    let session = Session::with_flags(&shipped("hanoi.deck"), &[], &commands);
    let errors: Vec<&str> = session.errors.split("-:").skip(1).collect();
    assert_eq!(errors.len(), refusals.len());
    for ((line, error), (_, cause)) in (1..).zip(errors).zip(refusals) {
        assert!(
            error.starts_with(&format!("{line}: ")) && error.contains(cause),
            "{error}"
        );
    }
    assert_eq!((session.cycles(), session.status), (vec![1], Some(0)));
}

#[test]
fn commands_read_the_same_however_they_were_saved() {
    let answer = |bytes: Vec<u8>| {
        let mut command = iplv();
        command.arg("debug").arg(project("decks/hanoi.deck"));
        stdout(&command.write_stdin(bytes).assert().success().stderr(""))
    };
    let plain = answer("step 2\nprint H0\n".into());
    assert!(plain.contains("(1) B0"));
    let utf_16 = "\u{feff}step 2\r\nprint H0\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    assert_eq!(answer(utf_16.collect()), plain);
    assert_eq!(
        answer("\u{feff}step 2\r\n\r\n# a remark\r\n print H0".into()),
        plain
    );
    assert_eq!(answer("step\t2\rprint H0 # a remark\r".into()), plain);
}

#[test]
fn a_deck_on_standard_input_takes_its_commands_from_a_script() {
    let dir = TempDir::new();
    dir.write("script", "continue\ndot L1 > list.dot\n");
    let debug = |flags: &[&str]| {
        let mut command = iplv();
        command
            .current_dir(dir.path(""))
            .args(["debug", "-"])
            .args(flags);
        command.write_stdin(shipped("hanoi.deck")).assert()
    };
    debug(&["--script", "script"])
        .success()
        .stdout(contains("15 MOVES"));
    let graph = dir.read("list.dot");
    assert!(graph.starts_with("digraph \"L1\" {") && graph.contains("D4"));
    debug(&[]).code(2).stderr(contains("--script FILE"));
    debug(&["--script", "missing"])
        .code(2)
        .stderr(contains("missing"));
}

#[test]
fn a_deck_that_does_not_load_is_reported_with_no_prompt() {
    let assert = on_deck(&program("|A1|90|J0|0", ""), &["debug"], "step");
    assert
        .code(1)
        .stdout("")
        .stderr(contains("t.deck:5:49: error[bad-prefix]"));
    on_deck("", &["debug"], "step")
        .code(1)
        .stderr(contains("no job"));
}

#[test]
fn a_later_job_finds_its_tapes_and_none_reaches_the_spool() {
    let dir = TempDir::new();
    let debug = |job: &str| {
        let mut command = iplv();
        command
            .current_dir(dir.path(""))
            .arg("debug")
            .arg(project("decks/tapes.deck"));
        command
            .args(["--job", job])
            .write_stdin("continue")
            .assert()
    };
    debug("1")
        .success()
        .stdout(contains("job 1 of 3").and(contains(" 5\nThe program has ended")));
    debug("2")
        .success()
        .stdout(contains(" 55\nThe program has ended"));
    debug("tapes read").success().stdout(contains("9-10"));
    debug("4")
        .code(2)
        .stderr(contains("TAPES SAVE, TAPES RESTART, TAPES READ"));
    assert!(dir.list("").is_empty());
}
