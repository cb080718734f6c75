//! `iplv submit`: listings, statistics, the stream, and what a deck may reach.

use predicates::prelude::*;
use predicates::str::contains;
use serde_json::Value;

use crate::support::{TempDir, deck, program, project, stderr, stdout};

const DATE: &str = "--date 1963-06-01T09:00:00";

fn prints(symbol: &str) -> String {
    program(&format!("|A1|10|{symbol}|J152"), "")
}

fn job(name: &str, cards: &str) -> String {
    format!("$JOB           {name}\n$EXECUTE       IPL-V\n{cards}")
}

/// Prints the integers from 1 to `last`, one a line.
fn counts_to(last: u32) -> String {
    program(
        "|A1|10|N1\n|||J125\n|||J153\n||10|N1\n||10|N2\n|||J114\n||70|A1|0",
        &format!("|N1|01||0\n|N2|01||{last}"),
    )
}

fn submitted(cards: &str) -> (String, Value) {
    let dir = TempDir::new();
    dir.write("x.deck", job("TRIAL", cards));
    dir.iplv(&format!("submit x.deck {DATE}")).success();
    (
        dir.read("spool/trial.lst"),
        serde_json::from_str(&dir.read("spool/trial.json")).expect("JSON"),
    )
}

#[test]
fn a_listing_has_its_sections_on_numbered_pages_that_fit_the_paper() {
    let (listing, statistics) = submitted(&counts_to(130));
    let pages: Vec<&str> = listing.split('\x0c').collect();
    let sections: Vec<&str> = pages.iter().map(|page| page[55..95].trim_end()).collect();
    let output = "PROGRAM OUTPUT";
    assert_eq!(
        sections,
        [
            "JOB BANNER",
            "CONTROL CARDS",
            "ASSEMBLY LISTING",
            output,
            output,
            output,
            "CYCLE STATISTICS"
        ]
    );
    for (number, page) in (1..).zip(&pages) {
        let heading = page.lines().next().expect("a heading");
        assert!(
            heading.contains("06/01/63  09:00:00")
                && heading.ends_with(&format!("PAGE {number:6}")),
            "{heading}"
        );
        assert!(page.lines().count() <= 66);
    }
    assert!(listing.lines().all(|line| line.len() <= 132));
    assert!(pages[0].contains("TTTTTTTTTT  RRRRRRRR    IIIIIIIIII"));
    assert!(pages[1].contains("$EXECUTE       IPL-V"));
    assert_eq!(statistics["pages_printed"], 7);
}

#[test]
fn the_statistics_count_what_the_program_did() {
    let (listing, statistics) = submitted(&program(
        "|A1||A2\n|||A2|0\n|A2||J90\n|||A3|0\n|A3||J9|0",
        "",
    ));
    // Eight instructions and four processes.
    assert_eq!(statistics["cycles"], 12);
    assert_eq!(statistics["cards_read"], 12);
    assert_eq!(statistics["cells_loaded"], 5);
    // Those, the system's two levels, two calls, and the new cell with its place in H0.
    assert_eq!(statistics["cells_most_in_use"], 11);
    assert_eq!(statistics["deepest_level"], 3);
    assert_eq!(
        statistics["processes"],
        serde_json::json!([{"process": "J9", "calls": 2}, {"process": "J90", "calls": 2}])
    );
    assert_eq!(
        statistics["routines"][0],
        serde_json::json!({"routine": "A2", "instructions": 4})
    );
    assert!(statistics.get("host_seconds").is_none() && !listing.contains("HOST TIME"));
}

#[test]
fn a_second_submit_takes_new_names_and_repeats_byte_for_byte() {
    let dir = TempDir::new();
    dir.write("bare.deck", prints("A2"));
    dir.iplv(&format!("submit bare.deck {DATE}"))
        .success()
        .stdout(contains("bare.lst").and(contains("A2")));
    dir.iplv(&format!("submit bare.deck {DATE}"))
        .success()
        .stdout(contains("bare-2.lst"));
    assert_eq!(dir.read("spool/bare.lst"), dir.read("spool/bare-2.lst"));
    dir.iplv("submit bare.deck").success();
    assert!(dir.read("spool/bare-3.lst").contains("HOST TIME"));
    assert_eq!(dir.list("spool").len(), 6);
}

#[test]
fn a_header_can_suppress_the_listing_of_its_set() {
    let (listing, _) = submitted(&deck(
        "2|A|||10\n5||||   1\n|A1||J4|0\n5|\n|A2||J3|0\n5|||A1",
    ));
    assert!(!listing.contains("A1      J4") && listing.contains("A2      J3"));
}

#[test]
fn spacing_overprints_skips_and_turns_the_page() {
    let line = |code: u32| format!("||10|N{code}\n||20|W22\n||10|N{code}\n|||J153\n");
    let cards = program(
        &format!("|A1||J0\n{}|||J0|0", [1, 0, 2, 3].map(line).concat()),
        "|N0|01||0\n|N1|01||1\n|N2|01||2\n|N3|01||3",
    );
    let dir = TempDir::new();
    dir.write("x.deck", &cards);
    assert_eq!(
        stdout(&dir.iplv("run x.deck").success()).replace(' ', ""),
        "1\r0\n\n2\n\x0c3\n"
    );
    assert_eq!(submitted(&cards).0.matches("PROGRAM OUTPUT").count(), 2);
}

#[test]
fn failed_jobs_leave_their_causes_and_the_next_ones_run() {
    let dir = TempDir::new();
    let jobs = [
        job("FAILS", &program("|A1||J8|0", "")),
        job("LOOPS", &program("|A1||J0|A1", "")),
        job("NO START", &deck("2|A|||10\n5|\n|A1||J0|0")),
        job("BAD CARD", &program("|A1|90|A2|0", "")),
        job("SOUND", &prints("A2")),
    ];
    dir.write("x.deck", jobs.concat());
    dir.iplv("submit x.deck --max-cycles 5000").code(1);
    for (name, cause) in [
        ("fails", "H0 is empty"),
        ("loops", "limit of 5000 cycles"),
        ("no-start", "no start card"),
        ("bad-card", "'9' cannot be P"),
    ] {
        let listing = dir.read(&format!("spool/{name}.lst"));
        assert!(
            listing.contains(cause)
                && listing.contains("JOB FAILED")
                && listing.ends_with("END OF JOB.\n"),
            "{listing}"
        );
    }
    assert!(
        dir.read("spool/sound.lst")
            .contains("PROGRAM RAN TO COMPLETION")
    );
}

#[test]
fn jobs_run_together_give_the_listings_that_they_give_alone() {
    let jobs: Vec<String> = (1..=12)
        .map(|number| job(&format!("J{number}"), &counts_to(2600 - 200 * number)))
        .collect();
    let dir = TempDir::new();
    dir.write("x.deck", jobs.concat());
    dir.iplv(&format!("submit x.deck {DATE}")).success();
    let together = stdout(&dir.iplv("run x.deck").success());
    let mut alone = String::new();
    for (number, cards) in (1..).zip(&jobs) {
        dir.write("x.deck", cards);
        dir.iplv(&format!("submit x.deck {DATE} --spool alone"))
            .success();
        assert_eq!(
            dir.read(&format!("spool/j{number}.lst")),
            dir.read(&format!("alone/j{number}.lst"))
        );
        alone += &stdout(&dir.iplv("run x.deck").success());
    }
    assert_eq!(together, alone);
}

#[test]
fn the_other_control_cards_show_in_the_listing() {
    let before = "$DATE          112263\n$ATTACH        A6\n$AS            SYSUT3,H\n\
        $UNITS\n$PAUSE         MOUNT A6\n";
    let within = "$ID            ROOM 12\n$UNLIST\n$* HIDDEN\n$LIST\n$* SHOWN\n";
    let dir = TempDir::new();
    dir.write(
        "x.deck",
        format!(
            "{before}{}$IBSYS\n$STOP\n",
            job("TRIAL", &(within.to_owned() + &prints("A2")))
        ),
    );
    dir.iplv(&format!("submit x.deck {DATE}"))
        .success()
        .stderr("");
    let listing = dir.read("spool/trial.lst");
    for expected in [
        "11/22/63  09:00:00",
        "SYSUT3      3       A6.tap",
        "OPER. ACTION PAUSE",
        "ID    ROOM 12",
        "$* SHOWN",
        "$STOP",
    ] {
        assert!(listing.contains(expected), "{expected}");
    }
    assert!(!listing.contains("HIDDEN"));
}

#[test]
fn punched_cards_are_spooled_beside_the_listing() {
    let dir = TempDir::new();
    dir.write("x.deck", program("|A1|10|L1|J142", "|L1||0\n|||A2|0"));
    dir.iplv("submit x.deck")
        .success()
        .stdout(contains("x.pch"));
    assert_eq!(dir.read("spool/x.pch").replace(' ', ""), "L10\nA20\n");
}

#[test]
fn stacked_files_and_standard_input_are_one_hopper() {
    let dir = TempDir::new();
    dir.write("echo.deck", program("|A1||J180\n||70|0\n|||J155|A1", ""));
    dir.write("last.txt", "THIRD");
    let mut command = crate::support::iplv();
    command
        .current_dir(dir.path(""))
        .args(["run", "echo.deck", "-", "last.txt"])
        .write_stdin("FIRST\nSECOND\n");
    command.assert().success().stdout("FIRST\nSECOND\nTHIRD\n");
}

#[test]
fn a_job_name_is_never_a_path() {
    let dir = TempDir::new();
    dir.write(
        "in/x.deck",
        ["../../up", "/etc/x", "..", "A\\B:É"]
            .map(|name| job(name, &prints("A2")))
            .concat(),
    );
    dir.iplv("submit in/x.deck").success();
    assert_eq!(dir.list(""), ["in", "spool"]);
    let listings: Vec<String> = dir
        .list("spool")
        .into_iter()
        .filter(|name| name.ends_with(".lst"))
        .collect();
    assert_eq!(listings, ["a-b.lst", "etc-x.lst", "job.lst", "up.lst"]);
}

#[test]
#[cfg(unix)]
fn no_card_reaches_outside_by_dots_an_absolute_path_or_a_link() {
    let dir = TempDir::new();
    dir.write("secret.tap", prints("A7"));
    dir.write("in/x.deck", "");
    std::os::unix::fs::symlink(dir.path("secret.tap"), dir.path("in/link.tap")).expect("a link");
    std::os::unix::fs::symlink(dir.path(""), dir.path("in/up")).expect("a link");
    for name in [
        "../secret.tap",
        &dir.path("secret.tap").to_string_lossy(),
        "link.tap",
        "up/secret.tap",
    ] {
        for cards in [
            format!("$INCLUDE {name}\n"),
            format!("$ATTACH {name}\n$AS 1\n{}", prints("A2")),
        ] {
            dir.write("in/x.deck", job("TRIAL", &cards));
            dir.iplv("run in/x.deck")
                .code(1)
                .stdout("")
                .stderr(contains("outside-folder"));
        }
    }
}

#[test]
fn includes_look_beside_their_own_file_and_then_in_the_library() {
    let dir = TempDir::new();
    dir.write("x.deck", "$INCLUDE       parts/outer.deck\n");
    dir.write("parts/outer.deck", "$INCLUDE       inner.deck\n");
    dir.write("parts/inner.deck", "$INCLUDE       SHELVED.DECK\n");
    dir.write("shelf/shelved.deck", prints("A2"));
    dir.iplv("run x.deck --library shelf")
        .success()
        .stdout(contains("A2"));
    crate::support::iplv()
        .current_dir(dir.path(""))
        .env("IPLV_LIBRARY", "shelf")
        .args(["run", "x.deck"])
        .assert()
        .success();
    dir.iplv("run x.deck")
        .code(1)
        .stderr(contains("inner.deck:1:16").and(contains("--library")));
}

#[test]
fn includes_may_go_sixteen_files_deep_and_no_deeper() {
    let dir = TempDir::new();
    (0..16).for_each(|depth| {
        dir.write(
            &format!("{depth}.deck"),
            format!("$INCLUDE {}.deck\n", depth + 1),
        )
    });
    dir.write("16.deck", prints("A2"));
    dir.iplv("run 1.deck").success();
    dir.iplv("run 0.deck")
        .code(1)
        .stderr(contains("depth limit of 16"));
}

#[test]
fn includes_that_multiply_meet_the_card_limit() {
    let dir = TempDir::new();
    (0..8).for_each(|depth| {
        dir.write(
            &format!("{depth}.deck"),
            format!("$INCLUDE {}.deck\n", depth + 1).repeat(30),
        )
    });
    dir.write("8.deck", "\n".repeat(500));
    dir.iplv("run 0.deck")
        .code(2)
        .stderr(contains("limit of 1000000"));
}

#[test]
fn without_the_library_a_historical_job_says_what_to_clone() {
    for name in ["lt-1963", "lt-2026-paper", "lt-chapter-2"] {
        let run = crate::support::iplv()
            .arg("run")
            .arg(project(&format!("decks/{name}.deck")))
            .assert()
            .code(1);
        let message = stderr(&run);
        assert!(
            message.contains("git clone https://github.com/dmoews/ipl-v-logic-theorist"),
            "{message}"
        );
        assert!(
            message.contains("--library ipl-v-logic-theorist"),
            "{message}"
        );
    }
}

#[test]
fn a_recursion_a_million_deep_and_a_long_list_need_only_cells() {
    let dir = TempDir::new();
    let counts = "|N1|01||0\n|N2|01|  100| 0000\n|L1||0|0";
    let descend =
        "|A2|10|L1\n||10|A1\n|||J64\n||10|N1\n|||J125\n||10|N2\n|||J114\n||70|9-1|0\n|9-1||A2|J0";
    dir.write(
        "x.deck",
        program(
            &format!("|A1||A2\n||10|L1\n|||J74\n||40|H0\n|||J126\n|||J153|J72\n{descend}"),
            counts,
        ),
    );
    dir.iplv("submit x.deck --cells 2100000")
        .success()
        .stdout(contains("1000000"));
    assert!(
        dir.read("spool/x.json")
            .contains("\"deepest_level\": 1000001")
    );
    dir.iplv("run x.deck").code(1).stderr(contains("--cells"));
}

#[test]
fn a_listing_that_a_later_submit_has_superseded_is_pointed_out() {
    let dir = TempDir::new();
    dir.write("x-63.deck", program("|A1|10|A1|J152", ""));
    dir.write("printout.txt", "A1\n");
    for _ in 0..3 {
        dir.iplv("submit x-63.deck").success();
    }
    for command in [
        "compare spool/x-63.lst printout.txt",
        "compare spool/x-63-2.lst printout.txt",
        "render spool/x-63.lst --out x.html",
        "proofs spool/x-63.lst",
    ] {
        let warnings = stderr(&dir.iplv(command));
        assert!(warnings.contains("spooled spool/x-63-3.lst"), "{command}");
    }
    dir.iplv("compare spool/x-63-3.lst printout.txt")
        .success()
        .stderr("");
    dir.iplv("compare spool/x-63.lst spool/x-63-3.lst")
        .success()
        .stderr("");
}
