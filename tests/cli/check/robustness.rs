//! Random decks, and very large ones.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{findings, finds, program};
use crate::support::{deck, iplv};

/// Words of a routine, from few enough symbols that they refer to each other.
fn word() -> impl Strategy<Value = String> {
    let symbol: &str =
        "(|||0|9-[123]|R[123]|[AN]1|[WH][015]|J(1|2|5|7|10|17|18|19|31|51|81|100)|7)";
    let pattern: String =
        format!(r"\|(||||9-[123]|R[123]|12)\|(|[0-7][00012]|\+01)\|{symbol}\|{symbol}");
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
    let cards: String = deck(&format!("2|R|||10000\n5|\n{routines}|R9999||J40|0\n5|||R1"));
    assert_eq!(findings(&cards), ["29997:57 warning unrestored"]);
}

#[test]
fn thirty_thousand_cards_in_one_routine() {
    finds(
        &format!(
            "|R1||J0\n{}|||J0|0",
            "||10|A1\n|||J78\n||70|\n".repeat(10_000)
        ),
        &[],
    );
}

#[test]
fn subroutines_that_share_one_long_tail_stop_the_flow_analysis() {
    let calls: String = (1..3000).map(|n| format!("|||9{n}\n")).collect();
    let tail: String = (1..3000).map(|n| format!("|9{n}||J0\n")).collect();
    let found: Vec<String> = findings(&program(&format!("|R1||J0\n{calls}|||J0|0\n{tail}|||J0|0")));
    assert!(
        matches!(found.as_slice(), [only] if only.ends_with("note flow-limit")),
        "{found:?}"
    );
}
