//! `$ALTER`, `$WIDTH` and several library folders.

use predicates::prelude::*;
use predicates::str::contains;

use crate::support::{TempDir, deck, iplv, program, stderr, stdout};

/// A card that prints a symbol, with an ID.
fn prints(symbol: &str, id: &str) -> String {
    let cards = deck(&format!("||10|{symbol}\n|||J152"));
    let (input, print) = cards.split_once('\n').expect("two cards");
    format!("{input:72}{id}\n{print}")
}

/// Cards 6, 8, 10 and 12 of `base.deck` each give a symbol to print.
fn dir() -> TempDir {
    let dir = TempDir::new();
    let ids = ["A001R010", "A001R020", "0000 030", "A001R020"];
    let body = (1..).zip(ids).map(|(n, id)| prints(&format!("L{n}"), id));
    let routine = format!("|A1||J0\n{}|||J0|0", body.collect::<String>());
    dir.write("base.deck", program(&routine, ""));
    dir
}

fn altered(dir: &TempDir, cards: &str) -> assert_cmd::assert::Assert {
    let cards = deck(&cards.replace(';', "\n"));
    dir.write("x.deck", format!("$INCLUDE base.deck\n{cards}"));
    dir.iplv("run x.deck")
}

#[test]
fn cards_are_replaced_deleted_and_put_in_by_id_or_number() {
    let dir = dir();
    for (cards, printed) in [
        ("$ALTER A001R010;||10|N1", "N1 L2 L3 L4"),
        ("$ALTER 8;||10|N1", "L1 N1 L3 L4"),
        ("$ALTER 0000 030;||10|N1", "L1 L2 N1 L4"),
        ("$ALTER a001r010,0000 030;||10|N1", "N1 L4"),
        ("$ALTER 6-9", "L3 L4"),
        ("$ALTER AFTER 7;||10|N1;|||J152", "L1 N1 L2 L3 L4"),
        ("$ALTER BEFORE 6;||10|N1;|||J152", "N1 L1 L2 L3 L4"),
        (
            "$* WHY;$ALTER 12;||10|N2;$* WHY;$ALTER 6;||10|N1;$ENDALTER;DATA",
            "N1 L2 L3 N2",
        ),
    ] {
        let output = stdout(&altered(&dir, cards).success().stderr(""));
        let symbols: Vec<&str> = output.split_whitespace().collect();
        assert_eq!(symbols.join(" "), printed, "{cards}");
    }
}

#[test]
fn a_card_that_cannot_be_found_keeps_the_job_from_running_and_names_the_candidates() {
    let dir = dir();
    for (cards, expected) in [
        ("$ALTER A001R020", ["2 cards", "card 8: ", "card 12: "]),
        ("$ALTER A001R011", ["no card", "card 6: ", "x.deck:2:8"]),
        ("$ALTER 99", ["only cards 1-", "base.deck", "x.deck:2:8"]),
        ("$ALTER 8,6", ["ends before", "bad-alter", "x.deck:2:8"]),
        ("$ALTER 6,8;$ALTER 7", ["line 2", "overlap", "x.deck:3:8"]),
        ("$DATA;$ALTER 6", ["no deck", "bad-alter", "x.deck:3:8"]),
    ] {
        let errors = stderr(&altered(&dir, cards).code(1).stdout(""));
        assert!(expected.iter().all(|it| errors.contains(it)), "{errors}");
    }
}

#[test]
fn numbers_count_from_the_start_of_the_file_and_ids_reach_into_its_includes() {
    let dir = dir();
    dir.write("outer.deck", "$INCLUDE base.deck\n");
    let new = deck("||10|N1");
    for cards in [
        format!("$INCLUDE base.deck 1-4\n$INCLUDE base.deck 5-\n$ALTER 6\n{new}"),
        format!("$INCLUDE outer.deck\n$ALTER A001R010\n{new}"),
    ] {
        dir.write("x.deck", cards);
        let run = dir.iplv("run x.deck").success();
        run.stdout(contains("N1").and(contains("L1").not()));
    }
}

#[test]
fn the_listing_marks_the_new_cards_and_no_others() {
    let dir = dir();
    altered(&dir, "$ALTER 6;||10|N1").success();
    dir.iplv("submit x.deck").success();
    let listing = dir.read("spool/base.lst");
    let marked = listing.lines().filter(|line| line.ends_with("ALTERED"));
    let marked: Vec<&str> = marked.map(|line| line[48..55].trim()).collect();
    assert_eq!(marked, ["10N1"]);
    assert!(listing.contains("$ALTER 6"));
}

#[test]
fn a_width_card_holds_for_its_job_or_for_all_that_follow() {
    let dir = TempDir::new();
    // It enters five characters until the line has no room for more.
    let fills = program("|A1|10|N1\n|||J157\n||70|J155|A1", "|N1|21|ABCDE");
    let jobs = format!("$JOB\n$WIDTH 17\n{fills}$JOB\n{fills}");
    let lengths = |cards: &str| -> Vec<usize> {
        dir.write("x.deck", cards);
        let output = stdout(&dir.iplv("run x.deck").success());
        output.lines().map(str::len).collect()
    };
    assert_eq!(lengths(&jobs), [15, 120]);
    assert_eq!(lengths(&format!("$WIDTH 71\n{jobs}")), [15, 70]);
    dir.write("x.deck", format!("$JOB\n$WIDTH 133\n{fills}"));
    dir.iplv("run x.deck").code(1).stderr(contains("1 to 132"));
}

#[test]
fn the_libraries_are_searched_in_order() {
    let dir = TempDir::new();
    dir.write("x.deck", "$INCLUDE program.deck\n$INCLUDE data.txt\n");
    dir.write("one/data.txt", "FIRST\n");
    dir.write("two/data.txt", "SECOND\n");
    dir.write("two/program.deck", program("|A1||J180|J155", ""));
    let run = dir.iplv("run x.deck --library one --library two");
    run.success().stdout("FIRST\n");
    let list = std::env::join_paths(["none", "two", "one"]).expect("plain names");
    let mut command = iplv();
    command.current_dir(dir.path("")).env("IPLV_LIBRARY", list);
    let run = command.args(["run", "x.deck"]).assert();
    run.success().stdout("SECOND\n");
    let run = dir.iplv("run x.deck --library one --library none");
    run.code(1).stderr(contains("the libraries one, none"));
}
