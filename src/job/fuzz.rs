//! Seeded fuzzing of control cards, tapes, restart images and the machine. `PROPTEST_CASES` makes
//! it longer.

use std::io;
use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::include::Item;
use super::library::{Folder, Library};
use super::supervisor::{Finished, Operator, Settings};
use super::{Job, TapeRack, control, stream};
use crate::card::{Card, Field};
use crate::device::{PrintedLine, Record, Tape, Unit};
use crate::diagnostic::Place;
use crate::files::Memory;
use crate::limits::Limits;
use crate::machine::table::PROCESSES;
use crate::machine::{Ending, Machine};

const LIMITS: Limits = Limits {
    cells: Some(300),
    cycles: 3000,
    lines: 500,
    punched_cards: 2000,
    tape_mebibytes: 1,
};

impl Operator for Vec<PrintedLine> {
    fn tear_off(&mut self, lines: &[PrintedLine], _: u64) -> io::Result<()> {
        self.extend_from_slice(lines);
        Ok(())
    }
}

fn settings(is_listing: bool, is_audited: bool) -> Settings {
    let library = Library {
        files: Arc::new(Memory::default()),
        folders: Vec::new(),
    };
    Settings {
        limits: LIMITS,
        tapes: TapeRack::new(Path::new(""), library),
        is_audited,
        is_listing,
    }
}

fn stream_with_base(job: &str, base: &str) -> stream::Stream {
    let files = Memory::default();
    files.insert(Path::new("base"), base.into());
    let library = Library {
        files: Arc::new(files),
        folders: Vec::new(),
    };
    stream::from_bytes("job", job.as_bytes(), &library, &Default::default()).expect("plain text")
}

/// From `TYPE|NAME|SIGN P Q|SYMB|LINK`.
fn card(line: &str) -> Card {
    let mut parts = line.split('|');
    let [kind, name, prefixes, symb, link] = std::array::from_fn(|_| parts.next().unwrap_or(""));
    let prefixes = format!("{prefixes:>3}");
    let fields = [
        (Field::Type, kind),
        (Field::Name, name),
        (Field::Sign, &prefixes[..1]),
        (Field::P, &prefixes[1..2]),
        (Field::Q, &prefixes[2..]),
        (Field::Symb, symb),
        (Field::Link, link),
    ];
    Card::from_fields(&fields, Place::new("fuzz", 1))
}

fn job(text: &str) -> Job {
    Job {
        cards: text.lines().map(card).collect(),
        ..Job::default()
    }
}

fn process() -> impl Strategy<Value = String> {
    select(PROCESSES).prop_map(|process| format!("J{}", process.number))
}

fn symbol() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => "[LN][0-5]|A[1-4]|B[1-3]|W[0-2]",
        2 => "H[0-5]|W[1-3][0-9]|W4[0-3]|[0-9]|9-[12]",
        1 => process(),
    ]
}

/// Mostly a process with its inputs, so that a program gets some way before it goes wrong.
fn step() -> impl Strategy<Value = String> {
    let call =
        (select(PROCESSES), prop::collection::vec(symbol(), 10)).prop_map(|(process, inputs)| {
            let inputs: String = inputs[..usize::from(process.inputs)]
                .iter()
                .map(|input| format!("||10|{input}\n"))
                .collect();
            format!("{inputs}|||J{}\n", process.number)
        });
    let any = (0..8, select(&[0, 0, 0, 1, 1, 2, 3, 4][..]), symbol())
        .prop_map(|(p, q, symb)| format!("||{p}{q}|{symb}\n"));
    prop_oneof![6 => call, 4 => any, 1 => "\\|\\|\\|A[2-4]\n"]
}

/// Its trap action goes on after every error that can be trapped.
fn program() -> impl Strategy<Value = String> {
    let routine = || {
        (
            prop::collection::vec(step(), 0..14),
            prop_oneof!["0|0|A[1-4]", process()],
        )
    };
    (
        [routine(), routine(), routine(), routine()],
        "[5-7]",
        "[0-2]",
    )
        .prop_map(|(routines, storage, unit)| {
            let mut text = "2|A|||9\n2|B|||9\n2|L|||9\n2|N|||9\n3|B1|1||4\n3|B2|2||6\n\
            3||3||30\n5|\n"
                .to_owned();
            for (number, (steps, link)) in (1..).zip(routines) {
                let header = if number > 2 {
                    format!("{storage}|\n")
                } else {
                    String::new()
                };
                text += &format!(
                    "{header}|A{number}||J0\n{}|9-1||J0|{link}\n|9-2|+01||3\n",
                    steps.concat()
                );
            }
            text + "5||1\n|L0||0|0\n|L1||9-1\n|||A1\n|||9-2|0\n|9-1||0\n|||N1\n|||N2|0\n\
            |9-2|21|TEXT\n|L2||0\n|||L1\n|||L2\n|||0|0\n"
                + "|L3||0\n|9-1||N1|9-1\n|L4||0\n|||0\n|||J0|0\n|W26||L4|0\n|H0||L1\n\
                |||N1\n|||L2\n|||N2|0\n"
                + &format!(
                    "|N0|01||0\n|N1|01||{unit}\n|N2|-01|10737|41823\n|N3|11|99999|9  50\n\
                |N4|31||777\n|N5|01||1\n|W18||N1|0\n|W19||N1|0\n"
                )
                + "5|||A1\n|L5||0\n|||A2|0\n5|\n|A4||J4|0\n5|||A4\n"
        })
}

fn run(settings: &Settings, job: &Job) -> (Machine, Finished, Vec<PrintedLine>) {
    let mut lines: Vec<PrintedLine> = Vec::new();
    let (machine, finished) = settings
        .run(job, &mut lines)
        .expect("memory takes any output");
    (machine, finished, lines)
}

fn run_to_end(machine: &mut Machine, cycles_a_turn: u64) -> Ending {
    std::iter::repeat_with(|| machine.run(cycles_a_turn))
        .flatten()
        .next()
        .expect("the limits end every run")
}

fn mutate(bytes: &mut [u8], changes: &[(Index, u8)]) {
    for (at, value) in changes {
        bytes[at.index(bytes.len())] = *value;
    }
}

/// A tape that holds a restart image, saved in a generator and with a list filed.
fn saved_tape() -> Tape {
    let text = "2|A|||5\n5|\n|A1|10|A2\n|||J106\n||10|A2\n||10|9-1\n|||J100\n\
        ||10|A2|J150\n|9-1|50|A3\n|||J166|J4\n5||1\n|A2||0\n|||9-1\n|||A1|0\n|9-1||0|0\n\
        |A3|01||1\n5|||A1";
    let (mut machine, finished, _) = run(&settings(false, false), &job(text));
    assert_eq!(finished.ending, Ending::Completed);
    machine
        .devices
        .tape(Unit::from_card(1))
        .expect("unit 1")
        .clone()
}

fn run_with_tape(text: &str, tape: Tape) {
    let mut machine = settings(true, false).machine_for(&job(text));
    machine.devices.mount(Unit::from_card(1), tape);
    if machine.load().is_ok() && matches!(run_to_end(&mut machine, 1000), Ending::Failed(_)) {
        machine.terminal_post_mortem();
    }
    assert!(
        machine
            .storage
            .words
            .iter()
            .all(|word| word.fits(machine.storage.words.len()))
    );
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn a_random_program_ends_within_its_limits_with_every_address_in_storage(
        text in program(),
        is_audited: bool,
    ) {
        let (machine, _, lines) = run(&settings(true, is_audited), &job(&text));
        let storage = &machine.storage;
        prop_assert!(machine.cycles <= LIMITS.cycles + 2);
        prop_assert!(
            storage
                .words
                .iter()
                .all(|word| word.fits(storage.words.len()))
        );
        prop_assert!(lines.iter().all(|line| line.text.chars().count() <= 132));
    }

    #[test]
    fn single_steps_with_statistics_give_what_full_speed_gives(text in program()) {
        // H3 is current to processes, but is no storage cell for P = 1 to 6 to work on.
        let text: String = text.replace("H3", "H0");
        let [fast, slow] = [(false, 1 << 20), (true, 1)].map(|(is_listing, cycles_a_turn)| {
            let mut machine: Machine = settings(is_listing, false).machine_for(&job(&text));
            machine.load().expect("a sound deck");
            let ending: Ending = run_to_end(&mut machine, cycles_a_turn);
            machine
                .devices
                .printer
                .lines
                .retain(|line| line.section == crate::device::page::Section::Output);
            (ending, machine.cycles, machine.devices.printer.lines)
        });
        prop_assert_eq!(fast, slow);
    }

    #[test]
    fn a_deck_with_random_slips_loads_or_is_refused(
        text in program(),
        slips in prop::collection::vec((any::<Index>(), 40..61_usize, "[ 0-9A-C+$é-]"), 1..12),
    ) {
        let mut cards: Vec<Card> = text.lines().map(card).collect();
        for (at, column, character) in slips {
            let card: &mut Card = at.get_mut(&mut cards);
            let text: String = card
                .text()
                .chars()
                .take(column)
                .chain(character.chars())
                .chain(card.text().chars().skip(column + 1))
                .collect();
            *card = Card::new(&text, card.place.clone());
        }
        let (_, finished, _) = run(
            &settings(true, false),
            &Job {
                cards: cards.into(),
                ..Job::default()
            },
        );
        prop_assert!(!matches!(&finished.ending, Ending::Failed(errors) if errors.is_empty()));
    }

    #[test]
    fn control_cards_in_any_order_lose_no_card_of_any_job(lines in prop::collection::vec(
        prop_oneof![
            4 => "\\$(JOB|ID|DATE|EXECUTE|DATA|ATTACH|AS|REWIND|UNITS|UNLIST|PAUSE|IBSYS|EOF|INCLUDE|CONSOLE|\\*) {1,70}(IPL-V|SYSUT2|A6|x 1-[0-9]{0,25}|[-+]?[0-9]{0,11}|\\PC{0,12})",
            1 => "\\$[^Ss]\\PC{0,90}",
            3 => " {40}[1259] {7}[ 4] [ A]",
        ], 0..30)) {
        let item = |line: &String| match Card::new(line, Place::new("fuzz", 1)) {
            card if !card.is_control() => Item::Card(card),
            card => match control::parse(&card) {
                Ok(control) => Item::Control(card, control, Folder::new(Path::new(""))),
                Err(error) => Item::Refused(card, error),
            },
        };
        let jobs: Vec<Job> = stream::split(lines.iter().map(item).collect(), Vec::new()).jobs;
        let kept: Vec<&str> = jobs
            .iter()
            .flat_map(|job| job.cards.iter())
            .map(|card| card.text().trim_end())
            .collect();
        let given: Vec<&str> = lines
            .iter()
            .filter(|line| !crate::card::is_control_text(line))
            .map(|line| line.trim_end())
            .collect();
        let mut kept = kept.into_iter().peekable();
        for line in given {
            // Only a comment can lie outside every job.
            let is_of_program = line.starts_with(' ') && !line.trim_start().starts_with('1');
            prop_assert!(kept.next_if_eq(&line).is_some() || !is_of_program, "{line}");
        }
        prop_assert_eq!(kept.next(), None);
    }

    /// The model is a list of cards, changed from the last alteration to the first.
    #[test]
    fn alterations_in_any_order_do_what_editing_the_file_would(
        changes in prop::collection::btree_map(0..12_usize, (0..4, 0..3_usize, any::<bool>()), 0..6)
            .prop_map(Vec::from_iter)
            .prop_shuffle(),
    ) {
        let mut cards: Vec<String> = (1..=36).map(|n| format!("{:72}ID{n}", "OLD")).collect();
        let base = cards.join("\n");
        let mut job = "$JOB\n$DATA\n$INCLUDE base\n".to_owned();
        let mut edits = Vec::new();
        for (slot, (kind, count, by_id)) in changes {
            let (at, id) = (3 * slot + 1, if by_id { "ID" } else { "" });
            let (operands, span) = match kind {
                0 => (format!("{id}{at}"), at - 1..at),
                1 => (format!("{id}{at},{}", at + 1), at - 1..at + 1),
                2 => (format!("AFTER {id}{at}"), at..at),
                _ => (format!("BEFORE {id}{at}"), at - 1..at - 1),
            };
            job += &format!("$ALTER {operands}\n{}", format!("NEW {slot}\n").repeat(count));
            edits.push((span, vec![format!("NEW {slot}"); count]));
        }
        edits.sort_by_key(|(span, _)| span.start);
        for (span, new) in edits.into_iter().rev() {
            cards.splice(span, new);
        }
        let stream = stream_with_base(&job, &base);
        let altered = stream.jobs[0].cards.iter().map(|card| card.text().trim_end());
        prop_assert_eq!(Vec::from_iter(altered), cards);
    }

    #[test]
    fn an_alter_card_with_any_operands_is_applied_or_refused(
        operands in "(AFTER |BEFORE |CARD |ID |[0-3]|[0-9]{20}|A1|[-, ]|\\PC){1,6}",
    ) {
        let base = ["A1", "2", "-", "A1"].map(|id| format!("{:40}{:32}{id}\n", "", "5")).concat();
        let stream = stream_with_base(&format!("$INCLUDE base\n$ALTER {operands}\nNEW\n"), &base);
        let job = &stream.jobs[0];
        let is_applied = job.cards.iter().any(|card| card.is_alteration);
        prop_assert_ne!(is_applied, job.findings.iter().any(|finding| finding.is_error()));
    }

    #[test]
    fn a_damaged_tape_file_is_refused_or_read_safely(
        changes in prop::collection::vec(any::<(Index, u8)>(), 1..4),
        mode in "[02]",
    ) {
        let set: &str = "2|A|||5\n2|B|||5\n3|B1|2||3\n5||1||  1 2\n|A2||0\n|||9-1|0\n|9-1|11|5\n\
            5||1||  1 9\n|A3||A1|0\n5|\n|A1|10|9-1\n||20|W19\n||10|B1|J174\n|9-1|+01||1\n\
            5|||A1";
        let (mut machine, ..) = run(&settings(false, false), &job(set));
        let mut file: Vec<u8> = machine
            .devices
            .tape(Unit::from_card(1))
            .expect("unit 1")
            .to_file();
        mutate(&mut file, &changes);
        if let Ok(tape) = Tape::from_file("fuzz", &file, LIMITS) {
            run_with_tape(
                &format!(
                    "2|A|||5\n2|B|||5\n3|B1|2||3\n5||{mode}1|1\n5||1|1\n5|\n\
                        |A1|10|9-1\n||20|W19\n||10|B1|J173\n|9-1|+01||1\n5|||A1"
                ),
                tape,
            );
        }
    }

    /// The checksum is made right again, so that the changes reach the reader behind it.
    #[test]
    fn a_forged_restart_image_is_refused_or_runs_safely(
        changes in prop::collection::vec((any::<Index>(), prop_oneof![0..4_u8, any::<u8>()]), 1..4),
    ) {
        let saved: Tape = saved_tape();
        let [Record::Data(label), Record::Data(image), ..] = saved.records() else {
            panic!("a label and an image")
        };
        let mut image: Vec<u8> = image.to_vec();
        mutate(&mut image[4..], &changes);
        let label: Vec<u8> = [&label[..20], &crc32fast::hash(&image).to_le_bytes()].concat();
        let mut tape: Tape = Tape::blank("fuzz", LIMITS);
        for record in [&label, &image, &label] {
            tape.write(Record::Data(record[..].into()))
                .expect("room on the tape");
        }
        run_with_tape("5||4 |1", tape);
    }
}
