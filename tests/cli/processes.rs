//! The processes that reach the console, tapes and the paper, through the binary.

use assert_cmd::assert::Assert;
use tempfile::TempDir;

use crate::support::{deck, iplv, stderr, stdout};

const REGIONS: &str = "9|\n2|A|||10\n2|E|||10\n2|L|||10\n2|N|||10";
const TAPE: &str = "$ATTACH        KEPT\n$AS            SYSUT3";

fn run(folder: &TempDir, control_cards: &str, cards: &str) -> Assert {
    let job = format!(
        "$JOB           TEST\n{control_cards}\n$EXECUTE       IPL-V\n{}",
        deck(cards)
    );
    std::fs::write(folder.path().join("job.deck"), job).unwrap();
    iplv()
        .current_dir(folder)
        .args(["run", "job.deck"])
        .assert()
}

/// Each line with one blank between its words.
fn words(run: Assert) -> Vec<String> {
    let line = |line: &str| line.split_whitespace().collect::<Vec<&str>>().join(" ");
    stdout(&run.success().stderr(""))
        .lines()
        .map(line)
        .collect()
}

/// E3 is the interrupt routine of manual 20.0.
#[test]
fn an_interrupted_job_saves_itself_and_a_later_one_goes_on() {
    let folder = TempDir::new().unwrap();
    let program = format!(
        "{REGIONS}
        5|
        |E1|10|A1
        |||J152
        |||E2
        ||70|0
        ||10|A3|J152
        |E2|13|A2|J152
        |E3|40|H5
        ||10|9-1
        |||J166
        ||70||J7
        ||30|H5|0
        |9-1|+01||3
        5||1
        |W14||E3|0
        |W31||N0|0
        |N0|01||0
        5|||E1"
    );
    assert_eq!(words(run(&folder, "$*", &program)), ["A1", "A2", "A3"]);
    let interrupt = format!("{TAPE}\n$CONSOLE       INTERRUPT");
    let halted = run(&folder, &interrupt, &program).success();
    assert_eq!(stdout(&halted).trim(), "A1");
    assert!(stderr(&halted).contains("J7 has halted the program, in routine E3"));
    assert_eq!(words(run(&folder, TAPE, "9|\n5||40|3")), ["A2", "A3"]);
}

#[test]
fn j141_reads_what_the_operator_keyed() {
    let program = format!("{REGIONS}\n5|\n|E1||J141\n||70|0\n|||J152|E1\n5|||E1");
    let printed = words(run(
        &TempDir::new().unwrap(),
        "$CONSOLE       A7\n$CONSOLE       -12",
        &program,
    ));
    assert_eq!(printed.len(), 2);
    assert!(
        printed[0] == "A7" && printed[1].ends_with(" 01 -12"),
        "{printed:?}"
    );
}

#[test]
fn a_set_that_one_job_writes_in_binary_is_loaded_by_another() {
    let folder = TempDir::new().unwrap();
    let writer = format!("{REGIONS}\n8||1||  3 2\n|L1||0\n|||A5|0\n5|\n|E1||J0|0\n5|||E1");
    assert_eq!(words(run(&folder, TAPE, &writer)), [""; 0]);
    let reader = format!("{REGIONS}\n5||21|3\n5|\n|E1|10|L1|J151\n5|||E1");
    assert_eq!(words(run(&folder, TAPE, &reader)), ["L1 0", "A5"]);
}

#[test]
fn spacing_overprints_skips_a_line_and_starts_a_page() {
    let print = |spacing: u8| format!("||10|N{spacing}\n||20|W22\n|||J155\n");
    let prints = [1, 0, 2, 3].map(print).concat();
    let numbers: String = (0..4)
        .map(|number| format!("|N{number}|01||{number}\n"))
        .collect();
    let program = format!("{REGIONS}\n5|\n|E1|10|A1\n|||J156\n{prints}5||1\n{numbers}5|||E1");
    run(&TempDir::new().unwrap(), "$*", &program)
        .success()
        .stdout("A1\rA1\n\nA1\n\x0cA1\n");
}

#[test]
fn a_compressed_deck_is_refused_by_name_at_its_header() {
    let refused = run(&TempDir::new().unwrap(), "$*", "9|\n5||10").code(1);
    let message = stderr(&refused);
    assert!(
        message.contains("job.deck:5:49") && message.contains("IPL compressed"),
        "{message}"
    );
}
