//! The proof checker on the 1963 printout, and the prover on the historical data cards.

use std::path::Path;

use libtest_mimic::Trial;
use serde_json::Value;

use crate::files::{CARDS_1963, CHAPTER_2, PRINTOUT};
use crate::support::{historical, iplv, project, stdout};

pub fn trials() -> Vec<Trial> {
    vec![
        historical(
            "proofs::a_slip_in_any_line_spoils_one_proof_at_most",
            PRINTOUT,
            a_slip_in_any_line_spoils_one_proof_at_most,
        ),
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
    let json = stdout(&checked.stderr(""));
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
    let records = records(std::fs::read_to_string(library.join(PRINTOUT)).unwrap());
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

/// A line gets one slip, at a place and of a kind that vary from line to line. Every 19th line is
/// tried, which meets all seven kinds, and `IPLV_EVERY_SLIP=1` tries them all.
fn a_slip_in_any_line_spoils_one_proof_at_most(library: &Path) {
    let text = std::fs::read_to_string(library.join(PRINTOUT)).unwrap();
    let step = std::env::var_os("IPLV_EVERY_SLIP").map_or(19, |_| 1);
    let mut start = 0;
    for (index, line) in text.split_inclusive('\n').enumerate() {
        let places: Vec<_> = line.match_indices(|c: char| c.is_ascii_graphic()).collect();
        if let Some(choice) = (index * 31).checked_rem(places.len())
            && index % step == 0
        {
            let at = start + places[choice].0;
            let new = ["", "X", " ", "0", "3", "V", "("][index % 7];
            let slipped = [&text[..at], new, &text[at + 1..]].concat();
            let checked = iplv()
                .args(["proofs", "-", "--json"])
                .write_stdin(slipped)
                .assert();
            let valid = stdout(&checked).matches("\"valid\":true").count();
            assert!(valid >= 17, "{new:?} in line {} leaves {valid}", index + 1);
        }
        start += line.len();
    }
}

fn the_prover_proves_chapter_2(library: &Path) {
    let records = records(prove(&library.join(CHAPTER_2)));
    assert_eq!(names(&records, |record| record["valid"] == true).len(), 67);
}

fn the_prover_reads_the_1963_cards(library: &Path) {
    let output = prove(&library.join(CARDS_1963));
    assert!(output.contains("BAD EXPRESSION   *2.33 "));
    let records = records(output);
    assert_eq!(records.len(), 24);
    assert!(names(&records, |record| record["fault"].is_string()).is_empty());
    assert_eq!(
        names(&records, |record| record["proved"] == false),
        ["*4.13", "*4.24", "*4.25"]
    );
}
