//! `iplv check`.

mod cards;
mod command;
mod fix;
mod flow;
mod ids;
mod robustness;
mod symbols;

use serde_json::Value;

use crate::support::{deck, iplv, stdout};

/// The findings on a deck, each as `line:column severity code`.
fn findings(cards: &str) -> Vec<String> {
    let assert = iplv()
        .args(["check", "--json", "-"])
        .write_stdin(cards)
        .assert();
    let describe = |line: &str| {
        let finding: Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| finding[key].as_str().unwrap().to_owned();
        let (line, column) = (&finding["line"], &finding["column"]);
        format!("{line}:{column} {} {}", text("severity"), text("code"))
    };
    let found: Vec<String> = stdout(&assert).lines().map(describe).collect();
    assert.code(i32::from(
        found.iter().any(|finding| finding.contains(" error ")),
    ));
    found
}

fn report(cards: &str) -> String {
    stdout(&iplv().args(["check", "-"]).write_stdin(cards).assert())
}

/// A whole deck around some routines, which begin on line 11 and start at R1.
fn program(routines: &str) -> String {
    let before = "
        9|
        2|A|||10
        2|N|||10
        2|R|||20
        5||01
        |N1|01||1
        |A1||0|
        |||N1|0
        |A2||0|0
        5|";
    [deck(before), deck(routines), deck("5|||R1")].concat()
}

#[track_caller]
fn finds(routines: &str, expected: &[&str]) {
    let cards = program(routines);
    assert_eq!(findings(&cards), expected, "\n{}", report(&cards));
}
