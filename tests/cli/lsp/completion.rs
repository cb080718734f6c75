//! Completion.

use serde_json::Value;

use super::{edited, editing, list};
use crate::support::program;

/// The completions on a card of a routine, where `^` is the cursor, and the text around it.
fn completions(card: &str) -> (Vec<Value>, String) {
    let routines = format!(
        "|A1|70|9-7\n{}\n|9-10||A5|A2\n|A2||J0|9-11\n|9-11||J0|0",
        card.replace('^', "")
    );
    let text = program(&routines, "");
    let (mut client, uri) = editing(&text);
    let answer = client.ask("completion", uri, 5, card.find('^').unwrap());
    let items = answer.get("items").map(list).unwrap_or_default();
    (items.to_vec(), text)
}

/// A card from its columns 41 on.
fn card(fields: &str) -> String {
    format!("{:40}{fields}", "")
}

fn labels(card: &str) -> Vec<String> {
    let label = |item: &Value| item["label"].as_str().unwrap().to_owned();
    completions(card).0.iter().map(label).collect()
}

fn completed(card: &str, label: &str) -> String {
    let (items, text) = completions(card);
    let item = items.iter().find(|item| item["label"] == label);
    let edit = item.unwrap_or_else(|| panic!("{card}"))["textEdit"].clone();
    edited(&text, &[edit]).lines().nth(5).unwrap().to_owned()
}

#[test]
fn a_completion_puts_every_field_in_its_columns() {
    let cases = [
        ("        10J12^", "        10J120"),
        ("        10j12^      J8", "        10J120  J8"),
        ("        10J12^   J8", "        10J120  J8"),
        ("        10J1^   J8", "        10J120  J8"),
        ("        10J1^26  J8", "        10J120  J8"),
        ("        J12^", "          J120"),
        ("            J12^", "          J120"),
        (
            "          J0    J1^                A001R010",
            "          J0    J120            A001R010",
        ),
        ("          ^      J8    WHY", "          J120  J8    WHY"),
    ];
    for (typed, expected) in cases {
        assert_eq!(completed(&card(typed), "J120"), card(expected));
    }
    assert_eq!(
        completed(&card("  9-^      10N1"), "9-7"),
        card("  9-7   10N1")
    );
    assert_eq!(
        completed("\t\t\t\t\t\t10J1^\tJ8", "J120"),
        "\t\t\t\t\t\t10J120  J8"
    );
    assert_eq!(
        completed("$inc^ a.deck", "$INCLUDE"),
        "$INCLUDE       a.deck"
    );
}

#[test]
fn only_symbols_that_fit_the_place_are_offered() {
    assert_eq!(labels(&card("        709^")), ["9-10"]);
    assert_eq!(labels(&card("          A^")), ["A1", "A2"]);
    assert_eq!(labels(&card("  ^")), ["9-7", "A5"]);
    assert_eq!(labels("$A^"), ["$ATTACH", "$AS", "$ALTER"]);
    assert_eq!(labels("A COMMENT ON J1^"), [""; 0]);
    assert_eq!(labels(&card("1         J1^")), [""; 0]);
}

#[test]
fn a_process_comes_with_its_title_and_matches_the_word_that_the_editor_sees() {
    let (items, _) = completions(&card("        70J60^"));
    assert_eq!(items[0]["filterText"], "70J60");
    assert!(items[0]["detail"].as_str().unwrap().starts_with("Locate"));
}
