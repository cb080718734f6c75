//! Measures how often `iplv repair` finds seeded slips. It runs only if `IPLV_REPAIRS` gives the
//! number of cases for each row, and it prints its times without asserting them.
//!
//! ```sh
//! IPLV_REPAIRS=20 cargo test --release --test historical repair::rates -- --nocapture --test-threads 1
//! ```
//!
//! `IPLV_SEED` chooses other cases.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use libtest_mimic::Trial;
use serde_json::Value;

use crate::files::{CARDS_1963, PRINTOUT, THEORIST};
use crate::slips::{Dice, FIELDS, lines, look_alikes, mistype, other_digits, routine_cards, shift};
use crate::support::{TempDir, library_with, project, stderr, stdout};

const SECONDS: u32 = 25;
/// The true card must be among this many proposals.
const FIRST: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    /// In a routine, and unseen by `check`.
    WrongDigit,
    ThreeDigits,
    LookAlike,
    WrongLetter,
    MissingCharacter,
    ExtraCharacter,
    ShiftedField,
    Swapped,
    Doubled,
    Dropped,
    InData,
    OnDataCard,
}

const SLIPS: [(Slip, &str); 12] = [
    (Slip::WrongDigit, "wrong_digit"),
    (Slip::ThreeDigits, "three_digits"),
    (Slip::LookAlike, "look_alike"),
    (Slip::WrongLetter, "wrong_letter"),
    (Slip::MissingCharacter, "missing_character"),
    (Slip::ExtraCharacter, "extra_character"),
    (Slip::ShiftedField, "shifted_field"),
    (Slip::Swapped, "swapped"),
    (Slip::Doubled, "doubled"),
    (Slip::Dropped, "dropped"),
    (Slip::InData, "in_data"),
    (Slip::OnDataCard, "on_data_card"),
];

/// A sound deck with its data cards, in a folder with its printout and allow file.
struct Subject {
    folder: TempDir,
    cards: Vec<String>,
    first_data_card: usize,
    output: String,
    findings: usize,
}

#[derive(Default)]
struct Tally {
    found: usize,
    matched: usize,
    seconds: Vec<f64>,
    processor_seconds: Vec<f64>,
    trials: u64,
}

fn setting(name: &str) -> Option<usize> {
    std::env::var(name).ok()?.parse().ok()
}

pub fn trials() -> Vec<Trial> {
    let subjects = [
        ("theorist", theorist as fn() -> Subject),
        ("prover", prover),
    ];
    let count = setting("IPLV_REPAIRS");
    let mut trials = Vec::new();
    for (deck, subject) in subjects {
        let is_missing = deck == "theorist" && library_with(PRINTOUT).is_none();
        for (slip, kind) in SLIPS {
            let name = format!("repair::rates::{deck}::{kind}");
            let trial = Trial::test(name.clone(), move || {
                measure(&name, &subject(), slip, count.unwrap_or(1));
                Ok(())
            });
            trials.push(trial.with_ignored_flag(count.is_none() || is_missing));
        }
    }
    trials
}

fn theorist() -> Subject {
    let in_library = |file: &str| library_with(file).expect(file).join(file);
    let [program, data] = [THEORIST, CARDS_1963].map(|file| lines(&in_library(file)));
    let allow = project("decks/lt-1963.allow");
    Subject::new(program, data, Some([in_library(PRINTOUT), allow]))
}

/// The project's own prover, on the axioms and the first theorems of `principia.deck`.
fn prover() -> Subject {
    let data = lines(&project("decks/principia.deck"))[9..24].to_vec();
    Subject::new(lines(&project("decks/prover.deck")), data, None)
}

impl Subject {
    /// Without a printout and an allow file, the deck's own output is the printout.
    fn new(program: Vec<String>, data: Vec<String>, files: Option<[PathBuf; 2]>) -> Subject {
        let mut subject = Subject {
            folder: TempDir::new(),
            first_data_card: program.len(),
            cards: [program, data].concat(),
            output: String::new(),
            findings: 0,
        };
        subject.output = subject.output_of(&subject.cards);
        subject.findings = subject.findings();
        let texts = files.map(|files| files.map(|file| fs::read_to_string(file).unwrap()));
        let [printout, allow] = texts.unwrap_or([subject.output.clone(), String::new()]);
        subject.folder.write("printout.txt", printout);
        subject.folder.write("printout.allow", allow);
        subject
    }

    fn output_of(&self, cards: &[String]) -> String {
        self.folder.write("case.deck", cards.join("\n") + "\n");
        let run = "run case.deck --max-cycles 8000000 --max-lines 5000";
        stdout(&self.folder.iplv(run))
    }

    fn findings(&self) -> usize {
        let printed = stdout(&self.folder.iplv("check case.deck --json"));
        printed.lines().count()
    }

    /// The deck with one slip, and the index of its card.
    fn seed(&self, slip: Slip, dice: &mut Dice) -> Option<(usize, Vec<String>)> {
        let (mut cards, routines) = (self.cards.clone(), routine_cards(&self.cards));
        let is_data = |at: &usize| &cards[*at][40..41] == " " && !routines.contains(at);
        let at = dice.pick(&match slip {
            Slip::InData => (0..self.first_data_card).filter(is_data).collect(),
            Slip::OnDataCard => (self.first_data_card..cards.len()).collect(),
            _ => Vec::from_iter(
                routines
                    .iter()
                    .copied()
                    .filter(|&it| it < self.first_data_card),
            ),
        })?;
        let card = &self.cards[at];
        match slip {
            Slip::WrongDigit | Slip::ThreeDigits => cards[at] = mistype(card, dice, other_digits)?,
            Slip::LookAlike => cards[at] = mistype(card, dice, look_alikes)?,
            Slip::WrongLetter => cards[at] = mistype(card, dice, other_letters)?,
            Slip::InData => {
                let changes = |typed| [other_digits(typed), other_letters(typed)].concat();
                cards[at] = mistype(card, dice, changes)?;
            }
            Slip::MissingCharacter | Slip::ExtraCharacter => {
                let field = dice.pick(&FIELDS)?;
                let text = retype(&card[field.clone()], slip, "0123456789", dice)?;
                cards[at].replace_range(field, &text);
            }
            Slip::OnDataCard => {
                let slip = dice.pick(&[Slip::MissingCharacter, Slip::ExtraCharacter, slip])?;
                cards[at] = retype(card, slip, "PQRIV-()*=.0123456789", dice)?;
            }
            Slip::ShiftedField => cards[at] = shift(card, dice)?,
            Slip::Swapped if routines.contains(&(at + 1)) => cards.swap(at, at + 1),
            Slip::Swapped => return None,
            Slip::Doubled => cards.insert(at, card.clone()),
            Slip::Dropped => drop(cards.remove(at)),
        }
        Some((at, cards))
    }

    /// A slip that changes what `compare` sees. A wrong digit must also bring no finding of `check`.
    fn telling_slip(&self, slip: Slip, dice: &mut Dice) -> (usize, Vec<String>) {
        let is_telling = |(_, cards): &(usize, Vec<String>)| {
            let output = self.output_of(cards);
            self.folder.write("output.txt", &output);
            let compare = "compare output.txt printout.txt --allow printout.allow";
            let is_digit = matches!(slip, Slip::WrongDigit | Slip::ThreeDigits);
            output != self.output
                && !(is_digit && self.findings() > self.findings)
                && self.folder.iplv(compare).try_success().is_err()
        };
        let seeded = std::iter::repeat_with(|| self.seed(slip, dice));
        seeded.flatten().find(is_telling).unwrap()
    }
}

fn other_letters(typed: char) -> Vec<char> {
    let letters = ('A'..='Z').filter(|&letter| letter != typed);
    letters.filter(|_| typed.is_ascii_uppercase()).collect()
}

/// A text of the same width, with one character missing, extra or wrong.
fn retype(text: &str, slip: Slip, alphabet: &str, dice: &mut Dice) -> Option<String> {
    let typed: Vec<usize> = text.match_indices(|it| it != ' ').map(|it| it.0).collect();
    let (at, new) = (
        dice.pick(&typed)?,
        dice.pick(&Vec::from_iter(alphabet.chars()))?,
    );
    let (before, own, after) = (&text[..at], &text[at..=at], &text[at + 1..]);
    match slip {
        Slip::MissingCharacter => Some(format!("{before}{after} ")),
        Slip::ExtraCharacter => Some(format!("{before}{own}{new}{}", after.strip_suffix(' ')?)),
        _ => Some(format!("{before}{new}{after}")),
    }
}

/// The processor time of all the commands that have ended, where the host tells it.
fn processor_seconds() -> f64 {
    let status = fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let fields = status
        .rsplit(')')
        .next()
        .unwrap_or_default()
        .split_whitespace();
    let ticks = fields
        .skip(13)
        .take(2)
        .filter_map(|it| it.parse::<f64>().ok());
    ticks.sum::<f64>() / 100.0
}

fn measure(name: &str, subject: &Subject, slip: Slip, count: usize) {
    let mut dice = Dice(setting("IPLV_SEED").unwrap_or(1963) as u64 * 100 + slip as u64);
    let mut tally = Tally::default();
    for case in 0..count {
        let (at, mut cards) = subject.telling_slip(slip, &mut dice);
        let mut slips = BTreeMap::from([(at, cards[at.min(cards.len() - 1)].clone())]);
        while slip == Slip::ThreeDigits && slips.len() < 3 {
            let (at, other) = subject.telling_slip(slip, &mut dice);
            cards[at].clone_from(slips.entry(at).or_insert(other[at].clone()));
        }
        subject.folder.write("case.deck", cards.join("\n") + "\n");

        let (started, processor_before) = (Instant::now(), processor_seconds());
        let repair = subject.folder.iplv(&format!(
            "repair case.deck --printout printout.txt --allow printout.allow --json --seconds {SECONDS}"
        ));
        tally.seconds.push(started.elapsed().as_secs_f64());
        tally
            .processor_seconds
            .push(processor_seconds() - processor_before);

        let line_of = |text: &str| serde_json::from_str::<Value>(text).unwrap()["line"].as_u64();
        let proposed: Vec<u64> = stdout(&repair).lines().filter_map(line_of).collect();
        // Either card of a pair will do, and a dropped card has one on each side.
        let leeway = u64::from(matches!(
            slip,
            Slip::Swapped | Slip::Doubled | Slip::Dropped
        ));
        let is_found = slips.keys().all(|&at| {
            let mut first = proposed.iter().take(FIRST);
            first.any(|line| line.abs_diff(at as u64 + 1) <= leeway)
        });
        let said = stderr(&repair);
        let trials = said.lines().last().and_then(|line| line.split(' ').next());
        tally.trials += trials.map_or(0, |it| it.replace(',', "").parse().unwrap_or(0));
        tally.found += usize::from(is_found);
        tally.matched += usize::from(repair.get_output().status.success());
        let (lines, time) = (slips.keys().map(|at| at + 1), tally.processor_seconds[case]);
        let verdict = if is_found { "found" } else { "MISSED" };
        println!(
            "  {verdict} {:?} in {time:.1} s; proposed {proposed:?}",
            Vec::from_iter(lines)
        );
    }
    println!("{name}: {}", tally.summary());
    assert!(tally.found > 0, "no slip was found at all");
}

impl Tally {
    fn summary(&mut self) -> String {
        let rate = self.trials as f64 / self.processor_seconds.iter().sum::<f64>();
        let [wall, processor] = [&mut self.seconds, &mut self.processor_seconds].map(|times| {
            times.sort_by(f64::total_cmp);
            let (median, most) = (times[times.len() / 2], times[times.len() - 1]);
            format!("median {median:.1} s, most {most:.1} s")
        });
        format!(
            "of {}, {} found, {} match to the end; clock {wall}; processor {processor}, \
             {rate:.0} trials a second",
            self.seconds.len(),
            self.found,
            self.matched
        )
    }
}
