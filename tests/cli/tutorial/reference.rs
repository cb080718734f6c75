//! The example programs: their answers, and their listings in spool/reference/.

use std::collections::BTreeMap;

use expect_test::expect_file;
use tempfile::TempDir;

use super::files_in;
use crate::support::{iplv, project, stdout};

const PROGRAMS: [&str; 4] = ["ackermann", "derivative", "hanoi", "tapes"];

fn printed(program: &str) -> String {
    let spool = TempDir::new().unwrap();
    let mut command = iplv();
    command
        .arg("run")
        .arg(project(&format!("decks/{program}.deck")));
    stdout(
        &command
            .arg("--spool")
            .arg(spool.path())
            .assert()
            .success()
            .stderr(""),
    )
}

fn numbers(text: &str) -> Vec<u32> {
    text.split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect()
}

#[test]
fn the_reference_listings_are_current() {
    let spool = TempDir::new().unwrap();
    let mut command = iplv();
    command
        .current_dir(project(""))
        .args(["submit", "--date", "1963-06-01T09:00:00"]);
    command.args(PROGRAMS.map(|program| format!("decks/{program}.deck")));
    command.arg("--spool").arg(spool.path()).assert().success();
    let mut made = files_in(spool.path());
    made.retain(|name, _| name.extension().is_some_and(|it| it == "lst"));

    let reference = project("spool/reference");
    for (name, listing) in &made {
        expect_file![reference.join(name)].assert_eq(&String::from_utf8_lossy(listing));
    }
    assert!(files_in(&reference).keys().eq(made.keys()));
}

#[test]
fn ackermann_agrees_with_the_closed_forms() {
    let rows: [fn(u32) -> u32; 4] = [|n| n + 1, |n| n + 2, |n| 2 * n + 3, |n| (8 << n) - 3];
    let expected = (0..)
        .zip(rows)
        .map(|(m, row)| [m].into_iter().chain((0..6).map(row)).collect());
    let found: Vec<Vec<u32>> = printed("ackermann").lines().skip(1).map(numbers).collect();
    assert_eq!(found, expected.collect::<Vec<Vec<u32>>>());
}

#[test]
fn the_moves_of_hanoi_are_legal_and_bring_the_tower_across() {
    let text = printed("hanoi");
    let mut pegs = BTreeMap::from([("A", vec![4, 3, 2, 1]), ("B", vec![]), ("C", vec![])]);
    for line in text.lines().take(15) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let disk = pegs.get_mut(words[5]).unwrap().pop().unwrap();
        assert_eq!(numbers(line), [disk]);
        assert!(pegs[words[7]].last().is_none_or(|&under| under > disk));
        pegs.get_mut(words[7]).unwrap().push(disk);
    }
    assert_eq!(pegs["C"], [4, 3, 2, 1]);
    assert!(text.ends_with("15 MOVES IN ALL\n"));
}

#[test]
fn the_derivatives_are_right() {
    let expected = [
        "D/DX X = 1",
        "D/DX (X+3) = 1",
        "D/DX (X*X) = (X+X)",
        "D/DX ((A*X)+B) = A",
        "D/DX ((X+2)*((A*X)+B)) = (((A*X)+B)+((X+2)*A))",
    ];
    assert_eq!(Vec::from_iter(printed("derivative").lines()), expected);
}

#[test]
fn the_tapes_carry_ten_fibonacci_numbers_to_the_last_job() {
    let text = printed("tapes");
    let last_on_line: Vec<u32> = text
        .lines()
        .filter_map(|line| numbers(line).pop())
        .collect();
    let fibonacci: [u32; 10] = [1, 1, 2, 3, 5, 8, 13, 21, 34, 55];
    assert!(last_on_line.starts_with(&fibonacci) && last_on_line.ends_with(&fibonacci));
}

#[test]
fn check_finds_nothing_in_the_programs_or_the_tutorial() {
    let tutorial = project("decks/tutorial");
    let lessons = files_in(&tutorial)
        .into_keys()
        .map(|name| tutorial.join(name));
    let programs = PROGRAMS.map(|program| project(&format!("decks/{program}.deck")));
    for deck in lessons.chain(programs) {
        iplv()
            .args(["check", "--json"])
            .arg(deck)
            .assert()
            .success()
            .stdout("");
    }
}
