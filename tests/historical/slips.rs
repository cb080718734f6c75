//! `iplv check` and `iplv punch --fix` on the historical decks, clean and with seeded slips.
//!
//! `IPLV_SLIPS=500 cargo test --test historical slips -- --nocapture` gives the published rates.

use std::collections::HashSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use libtest_mimic::Trial;
use serde_json::Value;

use crate::files::{ACKERMANN, EPAM, LANE, SHEETS, THEORIST};
use crate::support::{historical, iplv, project, stdout};

pub fn trials() -> Vec<Trial> {
    vec![
        historical("slips::clean_theorist", THEORIST, clean_theorist),
        historical("slips::accepted_theorist", THEORIST, accepted_theorist),
        historical("slips::lanes_look_alike", LANE, lanes_look_alike),
        historical("slips::epam_is_told_what_to_add", EPAM, epam),
        historical("slips::ackermann_is_clean", ACKERMANN, ackermann),
        historical("slips::sheets_faults_are_named", SHEETS[0], sheets),
        historical("slips::seeded_in_the_theorist", THEORIST, |library| {
            seeded(&library.join(THEORIST))
        }),
        historical(
            "slips::fix_leaves_the_theorist",
            THEORIST,
            fix_leaves_the_theorist,
        ),
        historical("slips::fix_frames_epam", EPAM, fix_frames_epam),
        historical("slips::fixed_in_the_theorist", THEORIST, |library| {
            seeded_and_fixed(&library.join(THEORIST))
        }),
        Trial::test("slips::fixed_in_the_prover", || {
            seeded_and_fixed(&project("decks/prover.deck"));
            Ok(())
        }),
        Trial::test("slips::seeded_in_the_prover", || {
            seeded(&project("decks/prover.deck"));
            Ok(())
        }),
    ]
}

fn findings(command: &mut assert_cmd::Command) -> Vec<Value> {
    let printed = stdout(&command.arg("--json").assert());
    let parse = |line: &str| serde_json::from_str(line).unwrap();
    printed.lines().map(parse).collect()
}

fn check(file: &Path) -> Vec<Value> {
    findings(iplv().arg("check").arg(file))
}

fn check_lines(lines: &[String]) -> Vec<Value> {
    findings(iplv().args(["check", "-"]).write_stdin(lines.join("\n")))
}

pub fn lines(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    text.lines()
        .map(|line| format!("{:80}", line.trim_end()))
        .collect()
}

fn line(finding: &Value) -> usize {
    finding["line"].as_u64().unwrap() as usize
}

fn code(finding: &Value) -> &str {
    finding["code"].as_str().unwrap()
}

fn clean_theorist(library: &Path) {
    let found = check(&library.join(THEORIST));
    assert!(found.iter().all(|finding| finding["severity"] != "error"));
    assert!(found.len() <= 80, "{} findings", found.len());
    let undefined: Vec<&Value> = (found.iter())
        .filter(|finding| code(finding) == "undefined-local")
        .map(|finding| &finding["message"])
        .collect();
    let expected = [
        "9-1 is not defined in M14",
        "9-1 is not defined in M15",
        "9-10 is not defined in M111",
    ];
    assert_eq!(undefined, expected);
}

fn accepted_theorist(library: &Path) {
    let mut command = iplv();
    command.arg("check").arg(library.join(THEORIST));
    command.arg("--accept").arg(project("decks/lt-1963.accept"));
    assert_eq!(findings(&mut command), [] as [Value; 0]);
}

fn lanes_look_alike(library: &Path) {
    let found = check(&library.join(LANE));
    let slip = found.iter().find(|f| code(f) == "look-alike").unwrap();
    assert_eq!((line(slip), &slip["column"]), (2175, &Value::from(52)));
}

/// Does as the diagnosis says, and finds that nothing of the frame is missing any more.
fn epam(library: &Path) {
    let told = stdout(&iplv().arg("check").arg(library.join(EPAM)).assert().code(1));
    let is_region_card = |line: &&str| line.starts_with(&format!("{:40}2 ", ""));
    let mut mended: Vec<String> = told
        .lines()
        .filter(is_region_card)
        .map(String::from)
        .collect();
    let found = check(&library.join(EPAM));
    for (number, card) in (1..).zip(lines(&library.join(EPAM))) {
        let here = |finding: &&Value| line(finding) == number && code(finding) == "missing-header";
        if let Some(finding) = found.iter().find(here) {
            let message = finding["message"].as_str().unwrap();
            let q = u8::from(message.starts_with("data"));
            mended.push(format!("{:40}5{q:9}", ""));
        }
        mended.push(card);
    }
    mended.push(format!("{:40}5{:9}F10", "", ""));

    let missing = |found: &[Value]| -> HashSet<String> {
        let codes = found.iter().map(|finding| code(finding).to_owned());
        codes.filter(|code| code.starts_with("missing-")).collect()
    };
    let all = ["missing-region", "missing-header", "missing-start"].map(String::from);
    assert_eq!(missing(&found), HashSet::from(all));
    assert_eq!(missing(&check_lines(&mended)), HashSet::new());
}

fn ackermann(library: &Path) {
    assert_eq!(check(&library.join(ACKERMANN)), [] as [Value; 0]);
}

fn sheets(library: &Path) {
    let found = findings(iplv().arg("check").args(SHEETS.map(|s| library.join(s))));
    let has_error = |sheet: usize, row: usize| {
        let is_in_sheet = |f: &Value| f["file"].as_str().unwrap().ends_with(SHEETS[sheet]);
        (found.iter()).any(|f| is_in_sheet(f) && line(f) == row && f["severity"] == "error")
    };
    assert!(has_error(2, 14), "the shifted row X001R100");
    assert!(has_error(1, 547), "six characters in /016D280");
    assert!(has_error(1, 262), "the placeholder in T005D020");
    for (row, text) in (1..).zip(lines(&library.join(SHEETS[1]))) {
        assert!(!(text.contains("\"=1\"") && has_error(1, row)), "row {row}");
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    LookAlike,
    ShiftedField,
    Dropped,
    Doubled,
    Swapped,
    WrongDigit,
}

/// A fixed sequence, so that the rates repeat.
pub struct Dice(pub u64);

impl Dice {
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        self.0 = (self.0.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        let at = ((self.0 >> 33) as usize).checked_rem(choices.len())?;
        Some(choices[at].clone())
    }
}

/// NAME, PQ, SYMB and LINK, counted from 0.
pub const FIELDS: [RangeInclusive<usize>; 4] = [42..=46, 48..=49, 50..=54, 56..=60];

/// The card with one character of its fields changed to one that `changes` offers for it.
pub fn mistype(card: &str, dice: &mut Dice, changes: fn(char) -> Vec<char>) -> Option<String> {
    let mut columns: Vec<char> = card.chars().collect();
    let can_change = |&at: &usize| !changes(columns[at]).is_empty();
    let places: Vec<usize> = FIELDS.into_iter().flatten().filter(can_change).collect();
    let at = dice.pick(&places)?;
    columns[at] = dice.pick(&changes(columns[at]))?;
    Some(String::from_iter(columns))
}

pub fn look_alikes(typed: char) -> Vec<char> {
    let pairs = "O0I1S5B8Z2".chars().zip("0O1I5S8B2Z".chars());
    pairs
        .filter(|pair| pair.0 == typed)
        .map(|pair| pair.1)
        .collect()
}

pub fn other_digits(typed: char) -> Vec<char> {
    ('0'..='9')
        .filter(|&digit| typed.is_ascii_digit() && digit != typed)
        .collect()
}

/// The card with the text of one field a column to the left or right, over whatever was there.
pub fn shift(card: &str, dice: &mut Dice) -> Option<String> {
    let is_typed = |field: &RangeInclusive<usize>| !card[field.clone()].trim().is_empty();
    let field = dice.pick(&FIELDS.into_iter().filter(is_typed).collect::<Vec<_>>())?;
    let offset = dice.pick(&[-1, 1])?;
    let mut columns: Vec<char> = card.chars().collect();
    columns[field.clone()].fill(' ');
    for (at, typed) in card
        .char_indices()
        .filter(|&(at, c)| field.contains(&at) && c != ' ')
    {
        columns[at.strict_add_signed(offset)] = typed;
    }
    Some(String::from_iter(columns))
}

/// Each card of a deck, with its position in the clean one.
type Traced = Vec<(usize, String)>;

fn seed(clean: &[String], at: usize, slip: Slip, dice: &mut Dice) -> Option<Traced> {
    let mut deck: Traced = clean.iter().cloned().enumerate().collect();
    match slip {
        Slip::LookAlike => deck[at].1 = mistype(&clean[at], dice, look_alikes)?,
        Slip::WrongDigit => deck[at].1 = mistype(&clean[at], dice, other_digits)?,
        Slip::ShiftedField => deck[at].1 = shift(&clean[at], dice)?,
        Slip::Dropped => drop(deck.remove(at)),
        Slip::Doubled => deck.insert(at, deck[at].clone()),
        Slip::Swapped if &clean[at + 1][40..41] == " " => deck.swap(at, at + 1),
        Slip::Swapped => return None,
    }
    Some(deck)
}

/// The positions of the instruction cards in sets of routines.
pub fn routine_cards(deck: &[String]) -> Vec<usize> {
    let mut is_routines = false;
    let mut is_instruction = |card: &str| {
        if &card[40..41] == "5" {
            is_routines = &card[49..50] != "1";
        }
        is_routines && &card[40..41] == " "
    };
    (0..deck.len())
        .filter(|&at| is_instruction(&deck[at]))
        .collect()
}

/// The findings on the clean deck, by the position of their card and their code.
type Known = HashSet<(usize, String)>;

/// Each slip costs a run of the program, so there are few unless IPLV_SLIPS asks for more.
fn slips_of_each_kind(usual: usize) -> usize {
    std::env::var("IPLV_SLIPS").map_or(usual, |text| text.parse().unwrap())
}

/// How many of `count` slips bring a new finding next to them, and how many bring one anywhere.
fn measure(clean: &[String], known: &Known, slip: Slip, count: usize) -> (usize, usize) {
    let cards = routine_cards(clean);
    let mut dice = Dice(1963 + slip as u64);
    let (mut seeded, mut near, mut anywhere) = (0, 0, 0);
    while seeded < count {
        let at = dice.pick(&cards).unwrap();
        let Some(deck) = seed(clean, at, slip, &mut dice) else {
            continue;
        };
        let (origins, texts): (Vec<usize>, Vec<String>) = deck.into_iter().unzip();
        let new: Vec<usize> = (check_lines(&texts).iter())
            .map(|finding| (origins[line(finding) - 1], code(finding).to_owned()))
            .filter(|finding| !known.contains(finding))
            .map(|(origin, _)| origin)
            .collect();
        seeded += 1;
        near += usize::from(new.iter().any(|origin| origin.abs_diff(at) <= 1));
        anywhere += usize::from(!new.is_empty());
    }
    (near, anywhere)
}

fn seeded(deck: &Path) {
    let count = slips_of_each_kind(3);
    let clean = lines(deck);
    let known: Known = (check_lines(&clean).iter())
        .map(|finding| (line(finding) - 1, code(finding).to_owned()))
        .collect();
    let floors = [
        (Slip::LookAlike, 90),
        (Slip::ShiftedField, 90),
        (Slip::Dropped, 90),
        (Slip::Doubled, 90),
        (Slip::Swapped, 90),
        (Slip::WrongDigit, 40),
    ];
    for (slip, floor) in floors {
        let (near, anywhere) = measure(&clean, &known, slip, count);
        let rates = format!("{slip:?}: of {count}, {near} at the slip, {anywhere} anywhere");
        println!("{}: {rates}", deck.display());
        assert!(near * 100 >= floor * count, "{rates}");
    }
}

fn fix(cards: &[String]) -> Vec<String> {
    let mut command = iplv();
    // Naming the form spares each run the search for a listing.
    command
        .args(["punch", "--fix", "--from", "cards", "-"])
        .write_stdin(cards.join("\n"));
    stdout(&command.assert())
        .lines()
        .map(String::from)
        .collect()
}

fn fix_leaves_the_theorist(library: &Path) {
    let clean = lines(&library.join(THEORIST));
    assert!(fix(&clean) == clean);
}

fn fix_frames_epam(library: &Path) {
    let found = check_lines(&fix(&lines(&library.join(EPAM))));
    for gone in [
        "missing-region",
        "missing-header",
        "look-alike",
        "shifted-field",
    ] {
        assert!(found.iter().all(|finding| code(finding) != gone), "{gone}");
    }
}

/// Counts the slips that `--fix` undoes exactly, and those that it turns into a third deck.
fn seeded_and_fixed(deck: &Path) {
    let count = slips_of_each_kind(2);
    let clean = lines(deck);
    let cards = routine_cards(&clean);
    for (slip, floor) in [
        (Slip::LookAlike, 85),
        (Slip::ShiftedField, 40),
        (Slip::Dropped, 0),
        (Slip::Doubled, 75),
        (Slip::Swapped, 75),
        (Slip::WrongDigit, 0),
    ] {
        let mut dice = Dice(1963 + slip as u64);
        let seeded = std::iter::repeat_with(|| seed(&clean, dice.pick(&cards)?, slip, &mut dice));
        let (mut restored, mut changed) = (0, 0);
        for traced in seeded.flatten().take(count) {
            let typed: Vec<String> = traced.into_iter().map(|(_, card)| card).collect();
            let fixed = fix(&typed);
            restored += usize::from(fixed == clean);
            changed += usize::from(fixed != clean && fixed != typed);
        }
        let rates =
            format!("{slip:?}: of {count}, {restored} restored, {changed} changed otherwise");
        println!("{}: {rates}", deck.display());
        assert!(
            restored * 100 >= floor * count && changed * 10 <= count,
            "{rates}"
        );
    }
}
