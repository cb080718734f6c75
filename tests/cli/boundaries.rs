//! Where jobs begin and end, and the text that lies outside them.

use predicates::prelude::*;
use predicates::str::contains;

use crate::support::{TempDir, deck, program, stderr, stdout};

fn hello() -> String {
    program("|A1|10|A2|J152", "")
}

#[test]
fn text_outside_any_job_is_a_comment() {
    let dir = TempDir::new();
    let first = deck("9|");
    for text in [
        "TYPED FROM PAGE 12\n",
        "Typed from page 12 of the report, by two people, in the spring of that year\n",
        &deck("1|"),
    ] {
        let hello = hello();
        for cards in [
            format!("{text}{first}{hello}"),
            format!("{text}{hello}"),
            format!("{text}$JOB\n{text}$EXECUTE IPL-V\n{text}{first}{hello}$IBSYS\n{text}"),
        ] {
            dir.write("x.deck", &cards);
            let output = stdout(&dir.iplv("run x.deck").success());
            assert_eq!(output.trim(), "A2", "{cards}");
        }
    }
    dir.write("x.deck", "ONLY A TITLE\n");
    dir.iplv("run x.deck").code(1).stderr(contains("no job"));
}

#[test]
fn a_heading_or_a_comment_may_begin_with_a_dollar() {
    let dir = TempDir::new();
    let cards = format!(
        "2|A|||9\n3|A5|11||20\n$AMOUNT  ITEM\n{:40}1\n5|\n|A1|10|A5\n||20|W24|J155\n5|||A1",
        "$SIGNS ARE DOLLARS"
    );
    dir.write("x.deck", deck(&cards));
    let run = dir.iplv("run x.deck").success();
    run.stdout("$AMOUNT  ITEM\n").stderr("");
}

#[test]
fn a_type_9_card_that_splits_a_program_is_named() {
    let dir = TempDir::new();
    dir.write(
        "x.deck",
        deck("2|A|||2\n5|\n|A1||J0|0\n9|\n5|\n|A1||J0|0\n5|||A1"),
    );
    for command in ["run x.deck", "check x.deck"] {
        let run = dir.iplv(command).code(1);
        let report = stdout(&run) + &stderr(&run);
        assert!(report.contains("x.deck:4:41: error[job-split]"), "{report}");
        assert!(!report.contains("missing-region"), "{report}");
    }
    dir.write("x.deck", hello() + &deck("9|\n5|\n|A1||J0|0\n5|||A1"));
    let run = dir.iplv("run x.deck").code(1).stdout(contains("A2"));
    run.stderr(contains("job-split").and(contains("regions of the job before")));
}
