//! The liberties that typists take, and the messages that name their slips.

use assert_cmd::assert::Assert;
use predicates::str::contains;

use crate::reading::{padded, punch};
use crate::support::{deck, iplv, stderr, stdout};

const PROGRAM: &str = "2|A|||2\n5||00\n|A1|10|A1\n|||J152|0\n5|||A1";

fn run(text: &str, flags: &[&str]) -> Assert {
    iplv()
        .args(["run", "-"])
        .args(flags)
        .write_stdin(text)
        .assert()
}

fn converted(form: &str) -> String {
    stdout(&punch(deck(PROGRAM), &["--to", form]))
}

#[test]
fn long_comments_and_ids_bring_one_warning_in_every_form() {
    let long = "THIS COMMENT HAS RATHER MORE THAN FORTY CHARACTERS";
    let mut cards: Vec<String> = padded(&deck(PROGRAM)).lines().map(String::from).collect();
    cards[2].replace_range(..40, long);
    cards[3].replace_range(72.., "A0001R0010");
    let texts = [
        converted("tsv").replace("\n\t", &format!("\n{long}\t")),
        converted("csv").replace(",\n", ",A0001R0010\n"),
        converted("liplv").replace("(\"\"", &format!("(\"{long}\"")),
        cards.join("\n"),
    ];
    for text in texts {
        let ran = run(&text, &[]).success().stdout(contains("A1"));
        assert_eq!(stderr(&ran).matches("warning[").count(), 1, "{text}");
        ran.stderr(contains("warning[too-wide]"));
    }
}

#[test]
fn a_card_typed_into_a_comment_cell_is_not_cut_as_a_long_comment() {
    let card = format!("{:48}10A1", "X");
    let text = converted("tsv").replace("\t\t\t\t\tJ152\t0", &format!("{card}\t\t\t\t\t\t"));
    punch(text, &[]).code(1).stderr(contains("error[too-wide]"));
}

#[test]
fn plain_lines_after_the_start_card_of_a_liplv_file_are_data_cards() {
    let data = " A DATA CARD\n\n(PVQ)IP\n";
    punch(format!("{}\n; A NOTE\n{data}\n", converted("liplv")), &[])
        .success()
        .stdout(padded(&(deck(PROGRAM) + data)));
}

#[test]
fn a_table_with_no_headings_is_named_as_one_whatever_its_columns() {
    let table = converted("tsv");
    let rows = || table.lines().skip(1);
    let paged: String = rows().map(|row| format!("21\t{row}\n")).collect();
    let reversed: String = rows()
        .map(|row| row.rsplit('\t').collect::<Vec<_>>().join(",") + "\n")
        .collect();
    for text in [&paged, &reversed] {
        punch(&**text, &[])
            .code(2)
            .stderr(contains("looks like a table"));
    }
    punch(paged, &["--from", "tsv"])
        .success()
        .stdout(stdout(&punch(&*table, &[])));
}

#[test]
fn a_letter_of_another_script_is_named_with_the_one_to_type() {
    for (letter, name) in [("\u{410}", "Cyrillic"), ("\u{391}", "Greek")] {
        let code = letter.chars().next().unwrap() as u32;
        run(&deck(PROGRAM).replace("10A1", &format!("10{letter}1")), &[])
            .code(1)
            .stderr(contains(format!("{name} '{letter}' (U+{code:04X})")))
            .stderr(contains("type the Latin letter A"));
    }
}

#[test]
fn other_tab_stops_are_named_and_can_be_given() {
    for stop in [2, 4, 5] {
        let text = deck(PROGRAM).replace(&" ".repeat(40), &"\t".repeat(40 / stop));
        let refused = run(&text, &[])
            .code(1)
            .stderr(contains(format!("stops of {stop} would fit")));
        assert_eq!(stderr(&refused).matches("error[").count(), 1);
        run(&text, &["--tabs", &stop.to_string()])
            .success()
            .stdout(contains("A1"));
    }
}

#[test]
fn a_comment_may_begin_with_a_dollar_and_a_file_name_may_reach_column_41() {
    for comment in [
        "$AMOUNT IS THE TOTAL",
        "$DATA FOLLOW THE START CARD",
        "$amount is small",
    ] {
        let text = format!("{comment:40}1\n{}", deck(PROGRAM));
        run(&text, &[]).success().stdout(contains("A1")).stderr("");
    }
    let include = format!("{:x<40}1963.deck\n", "$INCLUDE       ");
    run(&include, &[]).failure().stderr(contains("x1963.deck"));
}

#[test]
fn every_word_of_a_file_name_counts_for_its_case() {
    punch("$INCLUDE       my Program.deck\n", &["--to", "bin"])
        .code(1)
        .stderr(contains("error[not-punchable]"));
    punch("$INCLUDE       my program.deck\n", &["--to", "bin"]).success();
}
