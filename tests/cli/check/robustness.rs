//! Random decks, and very large ones.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{findings, program, report};
use crate::support::{deck, iplv, stderr, stdout};

/// Words of a routine, from few enough symbols that they refer to each other.
fn word() -> impl Strategy<Value = String> {
    let symbol = "(|||0|9-[123]|R[123]|[AN]1|[WH][015]|J(1|2|5|7|10|17|18|19|31|51|81|100)|7)";
    let pattern = format!(r"\|(||||9-[123]|R[123]|12)\|(|[0-7][00012]|\+01)\|{symbol}\|{symbol}");
    proptest::string::string_regex(&pattern).unwrap()
}

fn card() -> impl Strategy<Value = String> {
    prop_oneof![
        12 => (word(), "(|R00[12]R0[0-9][05]|[ 0-9AOé]{0,9})")
            .prop_map(|(word, id)| format!("{:72}{id}", deck(&word).trim_end())),
        2 => " {39}[ 0-9]{2}[    0-9AJOI+é\u{a0}-]{0,44}",
        1 => r" {40}[23569] [AR ] {5}[ 014]{2}[ R2][ 1] {4}[ 0-9]{5}",
    ]
}

/// Cards for the loader that are each well formed, so that only loading shows most faults.
fn type_card() -> impl Strategy<Value = String> {
    r"(2\|[BC]\|\|(||A1|700|99999)\|(5|99999)|3\|(|A3|R5|H1)\|[01][0-4]\|(||A4|700)\|(|5|99999))"
}

fn header() -> impl Strategy<Value = String> {
    r"[5-8]\|(||||A3)\|[000123][0-5]\|(||||2)\|(||||    [1239])"
}

fn config() -> Config {
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(20, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1964),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn random_decks_get_a_verdict(
        jobs in prop::collection::vec(prop::collection::vec(card(), 1..30), 20),
    ) {
        let job = |cards: &Vec<String>| format!("$JOB\n{}", program(&cards.join("\n")));
        let stream: String = jobs.iter().map(job).collect();
        let output = iplv()
            .args(["check", "--xref", "-"])
            .write_stdin(stream)
            .output()
            .unwrap();
        prop_assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    }

    #[test]
    fn a_deck_with_no_error_loads(
        first in prop::collection::vec(type_card(), 0..3),
        header in header(),
        word in r"\|(R2|A5|H3|W1|700|99999)\|\|(0|A1|N9999)\|(0|A1)",
    ) {
        let first = first.join("\n");
        let cards = deck(&format!(
            "2|A|||10\n2|N|||10\n2|R|||10\n{first}\n\n5|\n|R1||J0|0\n{header}\n{word}\n5|||R1"
        ));
        let is_passed = !findings(&cards).iter().any(|finding| finding.contains(" error "));
        let folder = tempfile::tempdir().unwrap();
        let run = iplv().current_dir(folder.path()).args(["run", "-"]).write_stdin(cards.clone()).assert();
        prop_assert!(!is_passed || run.get_output().status.success(), "{cards}{}", stderr(&run));
    }

    #[test]
    fn fixing_twice_changes_nothing_more(cards in prop::collection::vec(card(), 1..30)) {
        let fix = |cards: String| {
            let assert = iplv().args(["punch", "--fix", "--from", "cards", "-"]).write_stdin(cards).assert();
            stdout(&assert.code(predicates::ord::le(1)))
        };
        let once = fix(program(&cards.join("\n")));
        prop_assert_eq!(fix(once.clone()), once);
    }

    #[test]
    fn random_accept_files_are_read_or_refused(list in r#"([a-z{"*:#é0-9 -]{0,20}\n){0,3}"#) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("accept");
        std::fs::write(&path, list).unwrap();
        let mut command = iplv();
        command
            .args(["check", "-", "--accept"])
            .arg(path)
            .write_stdin(program("|R1||J0|0"));
        prop_assert!(matches!(
            command.output().unwrap().status.code(),
            Some(0 | 2)
        ));
    }
}

#[test]
fn thirty_thousand_cards_in_a_chain_of_calls() {
    let routine = |n: usize| format!("|R{n}||J40\n|||R{}\n|||J30|0\n", n + 1);
    let routines: String = (1..9999).map(routine).collect();
    let cards = deck(&format!(
        "2|R|||10000\n3||4||40000\n5|\n{routines}|R9999||J40|0\n5|||R1"
    ));
    assert_eq!(findings(&cards), ["29998:57 warning unrestored"]);
}

#[test]
fn thirty_thousand_cards_in_one_routine() {
    let branches = "||10|A1\n|||J78\n||70|\n".repeat(10_000);
    let cards = program(&format!("|R1||J0\n{branches}|||J0|0"));
    let with_space = cards.replacen('\n', &format!("\n{}", deck("3||4||40000")), 1);
    assert_eq!(findings(&with_space), [""; 0]);
    assert!(matches!(&findings(&cards)[..], [only] if only.ends_with("warning no-space")));
    assert!(report(&cards).contains("--cells"));
}

#[test]
fn subroutines_that_share_one_long_tail_stop_the_flow_analysis() {
    let calls: String = (1..3000).map(|n| format!("|||9{n}\n")).collect();
    let tail: String = (1..3000).map(|n| format!("|9{n}||J0\n")).collect();
    let found = findings(&program(&format!("|R1||J0\n{calls}|||J0|0\n{tail}|||J0|0")));
    assert!(
        matches!(found.as_slice(), [only] if only.ends_with("note flow-limit")),
        "{found:?}"
    );
}
