//! Fixes as edits, and `iplv punch --fix`.

use std::fs;

use serde_json::{Value, json};

use super::{findings, program};
use crate::support::{deck, iplv, project, stderr, stdout};

fn trimmed(cards: &str) -> String {
    let lines = cards.lines().map(|card| format!("{}\n", card.trim_end()));
    lines.collect()
}

/// The cards that `--fix` writes, and what it says.
fn fixed(cards: &str) -> (String, String) {
    let assert = iplv()
        .args(["punch", "--fix", "-"])
        .write_stdin(cards)
        .assert();
    (trimmed(&stdout(&assert)), stderr(&assert))
}

#[track_caller]
fn restores(typed: &str, meant: &str) {
    let (cards, said) = fixed(typed);
    assert_eq!(cards, trimmed(meant), "{said}");
}

#[track_caller]
fn leaves(cards: &str) {
    restores(cards, cards);
}

fn fixes(cards: &str) -> Value {
    let assert = iplv()
        .args(["check", "--json", "-"])
        .write_stdin(cards)
        .assert();
    let first: Value = serde_json::from_str(stdout(&assert).lines().next().unwrap()).unwrap();
    first["fixes"].clone()
}

const BRANCHING: &str = "|R1|10|A1\n|||J78\n||70|9-1|9-2\n|9-1||J3|0\n|9-2||J4|0";

#[test]
fn each_change_is_made_and_named() {
    let (cards, said) = fixed(&program("|R1|1O|A1\n|||J1S2|0"));
    assert_eq!(cards, trimmed(&program("|R1|10|A1\n|||J152|0")));
    let expected = "-:11: fixed[look-alike]: the letter O in 1O looks like the digit 0: type 10\n\
        -:12: fixed[look-alike]: the letter S in J1S2 looks like the digit 5: type J152\n\
        2 changes made\n";
    assert_eq!(said, expected);
}

#[test]
fn a_misread_page_is_restored_both_ways() {
    let meant = "2|S|||10\n2|B|||10\n5||00\n|S1|10|B0\n|||S5\n|||J153|0\n|S5||J0|0\n\
        5||01\n|B0||0\n|||B8|0\n|B8|01||15\n5|||S1";
    let typed = "Z|S|||IO\n2|8|||10\nS||OO\n|SI|1O|8O\n|||55\n|||JIS3|O\n|S5||JO|0\n\
        5||0I\n|B0||O\n|||BB|O\n|B8|01||1S\n5|||51";
    restores(&deck(typed), &deck(meant));
}

#[test]
fn a_mistyped_local_is_one_finding_and_is_fixed() {
    let meant = program(BRANCHING);
    let typed = program(&BRANCHING.replace("9-1|9-2", "9-1|9-3"));
    assert_eq!(findings(&typed), ["13:57 error undefined-local"]);
    assert!(super::report(&typed).contains("help: type 9-2\n"));
    restores(&typed, &meant);
    restores(&program(&BRANCHING.replace("|9-2||", "|9-7||")), &meant);
}

#[test]
fn a_doubtful_finding_has_candidates_and_is_left() {
    let cards = program("|R1||R4|0\n|R2||J0|0\n|R3||J0|0");
    let offered = fixes(&cards);
    let titles: Vec<&Value> = offered
        .as_array()
        .unwrap()
        .iter()
        .map(|f| &f["title"])
        .collect();
    assert_eq!(
        titles[1..],
        ["type R2 in SYMB", "type R3 in SYMB", "type 10 in P and Q"]
    );
    assert_eq!(offered[1]["unambiguous"], false);
    leaves(&cards);
    iplv()
        .args(["punch", "--fix", "-"])
        .write_stdin(cards)
        .assert()
        .code(1);
    // SYMB has struck over Q, which may have been 0, 1 or 2.
    leaves(&program(&format!("{:42}R1    1A1\n|||J152|0", "")));
}

#[test]
fn cards_out_of_order_are_put_right() {
    let routine = deck("|R1||J154\n|||J155\n|||J3\n|||J4\n|||J0\n|||J5|0");
    let numbered = (0..).zip(routine.lines());
    let cards: Vec<String> = numbered.map(|(n, c)| format!("{c:72}R001R0{n}0")).collect();
    let in_order = |order: &[usize]| {
        let cards: Vec<&str> = order.iter().map(|&at| cards[at].as_str()).collect();
        program(&cards.join("\n"))
    };
    let meant = in_order(&[0, 1, 2, 3, 4, 5]);
    restores(&in_order(&[0, 1, 3, 2, 4, 5]), &meant);
    restores(&in_order(&[0, 1, 2, 2, 3, 4, 5]), &meant);
    restores(&meant.replace("R001R030", "ROO1R03O"), &meant);
    leaves(&in_order(&[0, 1, 2, 2, 4, 5]));
}

#[test]
fn the_frame_is_supplied_and_the_deck_runs() {
    let bare = deck("|R1|10|N12\n|||R2|0\n|R2||J153|0\n|N12|01||7");
    let whole = "2|N|||   13\n2|R|||    3\n5||00\n|R1|10|N12\n|||R2|0\n|R2||J153|0\n\
        5||01\n|N12|01||7\n5|||R1";
    restores(&bare, &deck(whole));
    assert_eq!(findings(&deck(whole)), [""; 0]);
    let edit = json!({
        "file": "-", "line": 1, "action": "insert-before",
        "cards": deck("2|N|||   13\n2|R|||    3").lines().collect::<Vec<_>>(),
    });
    assert_eq!(fixes(&bare)[0]["edits"], json!([edit]));
}

#[test]
fn a_start_card_that_cannot_be_inferred_is_named() {
    let cards = deck("2|R|||9\n5|\n|R1||J3|J0\n|R2||J4|J0");
    let (written, said) = fixed(&cards);
    assert_eq!(written, trimmed(&cards));
    assert!(
        said.contains("cannot be inferred: perhaps add a start card for R1, or"),
        "{said}"
    );
}

#[test]
fn a_shifted_header_or_start_card_is_one_finding() {
    let meant = deck("2|R|||9\n2|N|||9\n5|\n|R1|10|N1\n|||J153|0\n5||01\n|N1|01||7\n5|||R1");
    let lines: Vec<&str> = meant.lines().collect();
    for at in [0, 2, 5, 7] {
        for blanks in [38, 39, 41, 42] {
            let moved = format!("{:blanks$}{}", "", lines[at].trim_start());
            let typed = [&lines[..at], &[&moved], &lines[at + 1..]]
                .concat()
                .join("\n");
            let expected = format!("{}:{} error shifted-field", at + 1, blanks + 1);
            assert_eq!(findings(&typed), [expected], "\n{typed}");
            restores(&typed, &meant);
        }
    }
    restores(&meant.replace("5       01", "5        01"), &meant);
}

#[test]
fn right_justified_symbols_are_one_warning() {
    let typed = program("|R1||J40\n|||J3|   90\n|90||J4|  J30\n|R2||J0|   J8");
    assert_eq!(findings(&typed), ["12:57 warning shifted-symbol"]);
    restores(
        &typed,
        &program("|R1||J40\n|||J3|90\n|90||J4|J30\n|R2||J0|J8"),
    );
}

#[test]
fn a_comment_that_runs_into_column_41_is_moved_back() {
    let with = |comment: &str| program(&format!("|R1|10|N1\n{comment:50}J125\n|||J153|0"));
    let typed = with(&format!("{:>41}", "ADD ONE TO N1"));
    assert_eq!(findings(&typed), ["12:41 warning comment-overrun"]);
    restores(&typed, &with(&format!("{:>40}", "ADD ONE TO N1")));
    leaves(&with(&format!("{:>41}", "NOT NEEDED SINCE 1961")));
}

#[test]
fn words_control_cards_and_data_stay() {
    leaves(&program("|R1|10|NIL\n|||J152|0"));
    let data = deck("|RI|1O|AI|O");
    leaves(&data.replace("   ", "X=Y"));
    let job = |routine: &str| {
        format!(
            "$JOB           SOIL\n{}$DATA\n{data}$STOP\n",
            program(routine)
        )
    };
    restores(&job("|R1||J18O|0"), &job("|R1||J180|0"));
}

#[test]
fn included_cards_inform_the_fixes_but_are_not_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("library"), deck("2|S|||9\n5|\n|S2||J1S4|0")).unwrap();
    let job = |call: &str| deck(&format!("$INCLUDE       library\n|S1||{call}|0\n5|||S1"));
    fs::write(path("job"), job("52")).unwrap();
    let assert = iplv()
        .args(["punch", "--fix"])
        .arg(path("job"))
        .assert()
        .code(1);
    assert_eq!(trimmed(&stdout(&assert)), trimmed(&job("S2")));
    assert!(stderr(&assert).contains("library:3: left[look-alike]"));
}

#[test]
fn no_shipped_deck_is_changed() {
    for folder in ["decks", "decks/tutorial"] {
        let paths = fs::read_dir(project(folder))
            .unwrap()
            .map(|e| e.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|e| e == "deck")) {
            let punch =
                |flags: &[&str]| stdout(&iplv().arg("punch").args(flags).arg(&path).assert());
            assert!(punch(&["--fix"]) == punch(&[]), "{}", path.display());
        }
    }
}
