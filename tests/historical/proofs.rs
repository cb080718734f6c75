//! The proof checker on the 1963 printout, and the prover on the historical data cards.

use std::path::Path;

use libtest_mimic::Trial;
use serde_json::Value;

use crate::files::{CARDS_1963, CHAPTER_2, PRINTOUT};
use crate::support::{historical, iplv, project, stdout};

pub fn trials() -> Vec<Trial> {
    vec![
        historical(
            "proofs::five_of_1963_are_invalid",
            PRINTOUT,
            five_of_1963_are_invalid,
        ),
        historical(
            "proofs::the_prover_proves_chapter_2",
            CHAPTER_2,
            the_prover_proves_chapter_2,
        ),
        historical(
            "proofs::the_prover_reads_the_1963_cards",
            CARDS_1963,
            the_prover_reads_the_1963_cards,
        ),
    ]
}

fn prove(cards: &Path) -> String {
    let ran = iplv()
        .arg("run")
        .arg(project("decks/prover.deck"))
        .arg(cards)
        .assert();
    stdout(&ran.success().stderr(""))
}

fn records(printout: String) -> Vec<Value> {
    let checked = iplv()
        .args(["proofs", "-", "--json"])
        .write_stdin(printout)
        .assert();
    let json: String = stdout(&checked.stderr(""));
    json.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn names(records: &[Value], test: fn(&Value) -> bool) -> Vec<&str> {
    let chosen = records.iter().filter(|record| test(record));
    chosen
        .map(|record| record["theorem"].as_str().unwrap())
        .collect()
}

fn five_of_1963_are_invalid(library: &Path) {
    let records: Vec<Value> = records(std::fs::read_to_string(library.join(PRINTOUT)).unwrap());
    assert_eq!(names(&records, |record| record["valid"] == true).len(), 18);
    assert_eq!(
        names(&records, |record| record["proved"] == false),
        ["*2.15"]
    );
    assert_eq!(
        names(&records, |record| record["fault"].is_string()),
        ["*2.13", "*4.13", "*4.20", "*4.24", "*4.25"]
    );
    assert_eq!(
        names(&records, |record| record["valid"] == true
            && record["leans_on"][0] == "*2.13"),
        ["*2.14", "*3.13"]
    );
}

fn the_prover_proves_chapter_2(library: &Path) {
    let records: Vec<Value> = records(prove(&library.join(CHAPTER_2)));
    assert_eq!(names(&records, |record| record["valid"] == true).len(), 67);
}

fn the_prover_reads_the_1963_cards(library: &Path) {
    let output: String = prove(&library.join(CARDS_1963));
    assert!(output.contains("BAD EXPRESSION   *2.33 "));
    let records: Vec<Value> = records(output);
    assert_eq!(records.len(), 24);
    assert!(names(&records, |record| record["fault"].is_string()).is_empty());
    assert_eq!(
        names(&records, |record| record["proved"] == false),
        ["*4.13", "*4.24", "*4.25"]
    );
}
