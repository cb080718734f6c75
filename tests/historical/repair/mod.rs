//! `iplv repair` on the Logic Theorist and its 1963 printout.

mod rates;

use std::fs;
use std::path::Path;

use libtest_mimic::Trial;
use serde_json::Value;

use crate::files::{CARDS_1963, PRINTOUT, THEORIST};
use crate::support::{TempDir, historical, iplv, project, stdout};

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        historical("repair::nothing_in_the_theorist", PRINTOUT, nothing),
        historical("repair::the_papers_theorem", PRINTOUT, papers_theorem),
        historical(
            "repair::a_correction_after_the_restart",
            PRINTOUT,
            correction,
        ),
    ];
    trials.extend(rates::trials());
    trials
}

/// The proposals for the 1963 job, where `change` has made a faulty copy of one of its files.
fn proposals(library: &Path, file: &str, change: impl Fn(&str) -> String) -> Vec<Value> {
    let folder = TempDir::new();
    folder.write(
        file,
        change(&fs::read_to_string(library.join(file)).unwrap()),
    );
    folder.write("lt.deck", crate::job::text("lt-1963"));
    let mut repair = iplv();
    repair.current_dir(folder.path(""));
    repair.args([
        "repair",
        "lt.deck",
        "--json",
        "--seconds",
        "900",
        "--library",
    ]);
    repair
        .arg(library)
        .arg("--printout")
        .arg(library.join(PRINTOUT));
    repair.arg("--allow").arg(project("decks/lt-1963.allow"));
    let printed = stdout(&repair.assert().success());
    Vec::from_iter(printed.lines().map(|it| serde_json::from_str(it).unwrap()))
}

fn nothing(library: &Path) {
    assert!(proposals(library, THEORIST, str::to_owned).is_empty());
}

/// The 2026 paper has OR for the second IMPLIES of *2.24.
fn papers_theorem(library: &Path) {
    let cards = fs::read_to_string(library.join(CARDS_1963)).unwrap();
    let card = cards
        .lines()
        .find(|card| card.contains("*2.24"))
        .unwrap()
        .trim_end();
    let found = proposals(library, CARDS_1963, |it| {
        it.replace(card, &card.replace("PIQ", "PVQ"))
    });
    assert_eq!(found[0]["now"], card);
    assert_eq!(found[0]["lines_matched"], 533);
}

/// The limit on effort is on a card that supersedes an earlier one, after the restart.
fn correction(library: &Path) {
    let cards = fs::read_to_string(library.join(THEORIST)).unwrap();
    let card = cards
        .lines()
        .rfind(|card| card.contains("K022D000"))
        .unwrap()
        .trim_end();
    let found = proposals(library, THEORIST, |it| {
        it.replace(card, &card.replace(" 20 ", " 28 "))
    });
    assert_eq!(found[0]["now"], card);
}
