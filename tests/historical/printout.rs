//! The 1963 Logic Theorist against its printout.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use libtest_mimic::Trial;
use predicates::str::{contains, ends_with};
use tempfile::TempDir;

use crate::files::{CARDS_1963, PRINTOUT, THEORIST};
use crate::support::{historical, iplv, project, stdout};

const LISTING_7094: &str = "7094/patched-logic-theorist.out";
const AGREEMENT: &str = "533 lines: 458 the same, 72 masked, 3 accepted slips, 0 differences\n";

pub fn trials() -> Vec<Trial> {
    let trial =
        |name: &str, test: fn(&Path)| historical(&format!("printout::{name}"), PRINTOUT, test);
    vec![
        historical(
            "printout::the_7094_listing_has_533_lines_of_output",
            LISTING_7094,
            the_7094_listing_has_533_lines_of_output,
        ),
        trial("the_spooled_job_agrees", the_spooled_job_agrees),
        trial("the_bare_files_agree", the_bare_files_agree),
        trial(
            "each_changed_effort_is_caught",
            each_changed_effort_is_caught,
        ),
        trial(
            "the_allow_file_excuses_nothing_else",
            the_allow_file_excuses_nothing_else,
        ),
    ]
}

fn the_7094_listing_has_533_lines_of_output(library: &Path) {
    let listing = library.join(LISTING_7094);
    let text = fs::read_to_string(&listing).unwrap();
    let output: Vec<&str> = text.lines().take(4631).skip(4071).collect();
    let mut command = iplv();
    command
        .args(["compare", "-"])
        .arg(&listing)
        .write_stdin(output.join("\n"));
    command
        .assert()
        .success()
        .stdout(contains("533 lines: 533 the same"));
    // The five of 1963 are invalid, and so is one whose step runs past the 71-column line.
    let checked = iplv().arg("proofs").arg(&listing).assert();
    checked
        .stderr("")
        .stdout(contains("24 theorems: 17 valid, 6 invalid"));
}

fn compare(library: &Path, listing: &str) -> Assert {
    iplv()
        .args(["compare", "-"])
        .arg(library.join(PRINTOUT))
        .arg("--allow")
        .arg(project("decks/lt-1963.allow"))
        .write_stdin(listing)
        .assert()
}

fn bare_output(library: &Path) -> String {
    let files = [library.join(THEORIST), library.join(CARDS_1963)];
    stdout(&iplv().arg("run").args(files).assert().success())
}

fn the_spooled_job_agrees(library: &Path) {
    let spool = TempDir::new().unwrap();
    iplv()
        .arg("submit")
        .arg(project("decks/lt-1963.deck"))
        .arg("--library")
        .arg(library)
        .arg("--spool")
        .arg(spool.path())
        .assert()
        .success();
    let mut files = fs::read_dir(&spool)
        .unwrap()
        .map(|file| file.unwrap().path());
    let listing = files
        .find(|file| file.extension() == Some("lst".as_ref()))
        .unwrap();
    compare(library, &fs::read_to_string(listing).unwrap())
        .success()
        .stdout(ends_with(AGREEMENT));
}

fn the_bare_files_agree(library: &Path) {
    compare(library, &bare_output(library))
        .success()
        .stdout(ends_with(AGREEMENT));
}

fn each_changed_effort_is_caught(library: &Path) {
    let changed = |line: &str| match line.contains("EFFORT") {
        true => format!("{}0\n", line.trim_end()),
        false => format!("{line}\n"),
    };
    let listing: String = bare_output(library).lines().map(changed).collect();
    compare(library, &listing)
        .code(1)
        .stdout(contains("ACTUAL 80620 | "))
        .stdout(ends_with("72 masked, 3 accepted slips, 24 differences\n"));
}

fn the_allow_file_excuses_nothing_else(library: &Path) {
    let output = bare_output(library);
    for (from, to) in [
        ("*2.02, DETACHMENT.  REJ", "*2.03, DETACHMENT.  REJ"),
        ("  *2.02, DETACHMENT.  REJ", " *2.02, DETACHMENT.  REJ"),
        (".  REJECTED", ". REJECTED"),
        ("DEF.", "DFF."),
        (", SUBLEVEL", "  SUBLEVEL"),
        (" 17.", " 71."),
    ] {
        compare(library, &output.replacen(from, to, 1))
            .code(1)
            .stdout(ends_with(", 1 difference\n"));
    }
}
