//! Tape files, and restart images from one process to the next.

use predicates::prelude::*;
use predicates::str::contains;

use crate::support::{TempDir, deck, program, project, stderr, stdout};

const ATTACH: &str = "$ATTACH        t.tap\n$AS            SYSUT2\n";

fn restart() -> String {
    format!("$JOB\n{ATTACH}{}", deck("9|\n5||4 |2"))
}

/// Writes L1 on unit 2, with `symbol` on it.
fn writer(symbol: &str) -> String {
    program(
        "|A1|10|N2\n||20|W19\n||10|L1|J142",
        &format!("|N2|01||2\n|L1||0\n|||{symbol}|0"),
    )
}

/// Prints the first symbol of each list that is left on unit 2.
fn reader() -> String {
    program(
        "|A1|10|N2\n||20|W18\n|9-1||J140\n||70|0\n|||J81\n|||J152|9-1",
        "|N2|01||2",
    )
}

fn words(output: &assert_cmd::assert::Assert) -> String {
    stdout(output)
        .split_whitespace()
        .collect::<Vec<&str>>()
        .join(" ")
}

#[test]
fn a_tape_is_a_simh_file_of_even_parity_bcd_records() {
    let dir = TempDir::new();
    dir.write("x.deck", format!("$JOB\n{ATTACH}{}", writer("A5")));
    dir.iplv("submit x.deck")
        .success()
        .stdout(contains("t.tap"));
    let file = std::fs::read(dir.path("spool/t.tap")).expect("the tape");
    assert_eq!(file.len(), 2 * (4 + 80 + 4) + 4);
    assert_eq!(
        [&file[..4], &file[84..88], &file[176..]],
        [[80, 0, 0, 0], [80, 0, 0, 0], [255; 4]]
    );
    // A blank, and L1 in columns 43 and 44.
    assert_eq!(file[4 + 41..4 + 44], [0o120, 0o143, 0o101]);
}

#[test]
fn jobs_that_share_a_tape_stay_in_order_and_find_it_where_it_was_left() {
    let dir = TempDir::new();
    let writers: String = (2..10)
        .map(|number| format!("$JOB\n{}", writer(&format!("A{number}"))))
        .collect();
    dir.write(
        "x.deck",
        format!(
            "{ATTACH}{writers}$JOB\n{}$JOB\n$REWIND        SYSUT2\n{}",
            reader(),
            reader()
        ),
    );
    assert_eq!(
        words(&dir.iplv("run x.deck").success()),
        "A2 A3 A4 A5 A6 A7 A8 A9"
    );
}

#[test]
fn a_tape_beside_the_deck_is_read_but_never_written() {
    let dir = TempDir::new();
    dir.write("write.deck", format!("$JOB\n{ATTACH}{}", writer("A5")));
    dir.iplv("run write.deck --spool .").success();
    let before = std::fs::read(dir.path("t.tap")).expect("the tape");
    dir.write(
        "x.deck",
        format!(
            "$JOB\n{ATTACH}{}$JOB\n{ATTACH}{}$JOB\n{ATTACH}{}",
            reader(),
            writer("A6"),
            reader()
        ),
    );
    assert_eq!(words(&dir.iplv("run x.deck").success()), "A5 A6");
    assert_eq!(std::fs::read(dir.path("t.tap")).expect("the tape"), before);
}

#[test]
fn a_cut_or_altered_tape_of_cards_is_refused_by_name() {
    let dir = TempDir::new();
    dir.write("write.deck", format!("$JOB\n{ATTACH}{}", writer("A5")));
    dir.write("x.deck", format!("$JOB\n{ATTACH}{}", reader()));
    dir.iplv("run write.deck").success();
    let whole = std::fs::read(dir.path("spool/t.tap")).expect("the tape");
    let mut altered = whole.clone();
    altered[50] ^= 2;
    for damaged in [&whole[..100], &whole[..178], &altered] {
        dir.write("spool/t.tap", damaged);
        dir.iplv("run x.deck")
            .code(1)
            .stdout("")
            .stderr(contains("t.tap").and(contains("bad-tape")));
    }
}

/// Prints every card on unit 2.
fn lister(file: &str) -> String {
    let cards = program(
        "|A1|10|N2\n||20|W18\n|9-1||J180\n||70|0\n|||J155|9-1",
        "|N2|01||2",
    );
    format!("$JOB\n$ATTACH {file}\n$AS 2\n{cards}")
}

fn tap_record(frames: &[u8]) -> Vec<u8> {
    let length = (frames.len() as u32).to_le_bytes();
    [&length, frames, &length].concat()
}

/// A card with one letter, as frames with even parity.
fn frames(letter: u8, length: usize) -> Vec<u8> {
    let mut frames = vec![0o120; length];
    frames[0] = letter;
    frames
}

#[test]
fn the_tapes_of_other_simulators_are_read() {
    const A: u8 = 0o161;
    const B: u8 = 0o162;
    let mark = vec![0; 4];
    let no_parity = |letter| {
        frames(letter, 80)
            .iter()
            .map(|it| it & 0o77)
            .collect::<Vec<_>>()
    };
    let padded = |letter| [frames(letter, 80), vec![0o12; 4]].concat();
    let dir = TempDir::new();
    for (file, contents) in [
        (
            "i1401.tap",
            [
                tap_record(&no_parity(A)),
                tap_record(&no_parity(B)),
                mark.clone(),
            ],
        ),
        (
            "i7094.tap",
            [tap_record(&padded(A)), tap_record(&padded(B)), mark.clone()],
        ),
        (
            "blocked.tap",
            [
                tap_record(&[padded(A), padded(B)].concat()),
                mark.clone(),
                mark.clone(),
            ],
        ),
        (
            "p7b.bcd",
            [frames(A | 0x80, 84), frames(B | 0x80, 84), vec![0x8f]],
        ),
        (
            "reel.7",
            [frames(A | 0x80, 80), frames(B | 0x80, 80), vec![0x8f]],
        ),
    ] {
        dir.write(file, contents.concat());
        dir.write("x.deck", lister(file));
        dir.iplv("run x.deck").success().stdout("A\nB\n").stderr("");
    }
    dir.write("open.tap", tap_record(&frames(A, 80)));
    dir.write("x.deck", lister("open.tap"));
    let run = dir.iplv("run x.deck").success().stdout("A\n");
    run.stderr(contains("warning[unclosed-tape]: open.tap"));

    dir.write("text.bcd", "NO TAPE AT ALL");
    dir.write("x.deck", lister("text.bcd"));
    dir.iplv("run x.deck")
        .code(1)
        .stderr(contains("text.bcd is damaged"));
}

/// `samples/saver.deck` wrote `samples/version-1.tap`, which is kept as it was released.
#[test]
fn a_version_1_tape_restarts_with_its_lists_blocks_and_cards() {
    let dir = TempDir::new();
    dir.write(
        "t.tap",
        std::fs::read(project("tests/samples/version-1.tap")).expect("the sample"),
    );
    dir.write("x.deck", restart());
    let restarted = words(&dir.iplv("run x.deck").success());
    assert_eq!(restarted, "L1 A2 L2 A3 A4 A5 A6 A7 A8 A9");

    // Today's writer and reader agree with it.
    dir.write(
        "saver.deck",
        std::fs::read(project("tests/samples/saver.deck")).expect("the sample"),
    );
    dir.iplv("run saver.deck").success().stdout("");
    assert_eq!(words(&dir.iplv("run x.deck").success()), restarted);
}

#[test]
fn a_cut_or_altered_restart_image_is_refused_by_name() {
    let dir = TempDir::new();
    dir.write(
        "saver.deck",
        format!("$JOB\n{ATTACH}{}", program("|A1|10|N2|J166", "|N2|01||2")),
    );
    dir.write("x.deck", restart());
    dir.iplv("run x.deck")
        .code(1)
        .stderr(contains("t.tap: there is none"));
    dir.iplv("run saver.deck").success();
    let whole = std::fs::read(dir.path("spool/t.tap")).expect("the tape");
    let ends: [usize; 4] = [32, whole.len() / 2, whole.len() - 36, whole.len() - 5];
    let cuts = ends.map(|end| [&whole[..end], &[255; 4]].concat());
    let changes = (0..whole.len() - 4)
        .step_by(whole.len() / 23)
        .chain([4, 16, 20, 24])
        .map(|at| {
            let mut altered = whole.clone();
            altered[at] ^= 1;
            altered
        });
    for damaged in cuts.into_iter().chain(changes) {
        dir.write("spool/t.tap", damaged);
        dir.iplv("run x.deck").code(1).stderr(contains("t.tap"));
    }
}

#[test]
fn an_image_punched_on_cards_restarts_and_errors_still_name_their_cards() {
    let dir = TempDir::new();
    dir.write(
        "saver.deck",
        program("|A1|10|N0\n|||J166\n||70|J8|0", "|N0|01||0"),
    );
    dir.iplv("submit saver.deck").success();
    dir.write("header.deck", deck("5||40"));
    dir.iplv("run header.deck spool/saver.pch")
        .code(1)
        .stderr(contains("saver.deck:7").and(contains("H0 is empty")));
}

#[test]
fn a_failed_job_does_not_replace_a_good_tape() {
    let dir = TempDir::new();
    let fails = program("|A1|10|N2\n||20|W19\n|||J146|J8", "|N2|01||2");
    dir.write(
        "x.deck",
        [writer("A5"), fails, reader()]
            .map(|cards| format!("$JOB\n{ATTACH}{cards}"))
            .concat(),
    );
    assert_eq!(
        words(
            &dir.iplv("run x.deck")
                .code(1)
                .stderr(contains("t.failed.tap"))
        ),
        "A5"
    );
    assert_eq!(dir.list("spool"), ["t.failed.tap", "t.tap"]);
}

#[test]
fn reading_a_tape_that_has_no_file_is_warned_of() {
    let dir = TempDir::new();
    dir.write("x.deck", format!("$JOB\n{ATTACH}{}", reader()));
    dir.iplv("run x.deck")
        .success()
        .stderr(contains("t.tap was read, but it is empty or has no file"));
}

#[test]
fn a_tape_stays_on_past_ibsys_until_the_next_job() {
    let dir = TempDir::new();
    let system = "$ATTACH B3\n$AS SYSOU1\n";
    let again = format!("$EOF\n$IBSYS\n$REWIND SYSUT2\n$EXECUTE IPL-V\n{}", reader());
    dir.write(
        "x.deck",
        format!(
            "{system}$JOB\n{ATTACH}$IBSYS\n$EXECUTE IPL-V\n{}{again}$JOB\n{}",
            writer("A5"),
            reader()
        ),
    );
    assert_eq!(
        words(
            &dir.iplv("run x.deck")
                .success()
                .stderr(contains("tape 2 was read"))
        ),
        "A5"
    );
}

#[test]
fn a_tape_that_is_taken_off_before_any_use_brings_a_warning() {
    let dir = TempDir::new();
    let warnings = |cards: &str| {
        let cards = cards.replace(';', "\n");
        dir.write("x.deck", cards.replace("RUN\n", &program("|A1||J0|0", "")));
        stderr(&dir.iplv("run x.deck"))
    };
    for cards in [
        "$JOB;$ATTACH t;$AS 1;$ATTACH t;$AS 2;RUN;",
        "$JOB;$ATTACH t;$AS 1;$ATTACH u;$AS 1;RUN;",
        "$ATTACH t;$AS 1;$ATTACH t;$AS 2;$JOB;RUN;",
    ] {
        assert!(
            warnings(cards).contains("takes t.tap off unit 1"),
            "{cards}"
        );
    }
    for cards in [
        "$JOB;$ATTACH t;$AS 1;RUN;$JOB;$ATTACH t;$AS 2;RUN;",
        "$JOB;$ATTACH t;$AS 1;RUN;$EOF;$ATTACH t;$AS 2;RUN;",
        "$ATTACH t;$AS 1;$JOB;$ATTACH u;$AS 1;RUN;",
    ] {
        assert_eq!(warnings(cards), "", "{cards}");
    }
    let refused = warnings("$JOB;$ATTACH t;$AS 11;RUN;");
    assert_eq!(refused.matches("error[").count(), 1, "{refused}");
}
