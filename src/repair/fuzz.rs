//! Damaged decks and printouts never make the search panic, and what it proposes is true.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::Config;

use super::runner::Runner;
use super::{Host, Problem, Progress, Repair, altered_job, repair, write_json, write_report};
use crate::files::Memory;
use crate::forms::ReadOptions;
use crate::job::stream::{self, Stream};
use crate::job::{Job, Library, Settings, TapeRack};
use crate::limits::Limits;
use crate::seeded::seeded;

const HANOI: &str = include_str!("../../decks/hanoi.deck");

/// A host whose time is up after it has been asked a number of times.
struct Counting {
    looks_left: AtomicU64,
    is_backward: bool,
}

impl Host for Counting {
    fn is_time_up(&self) -> bool {
        let look = |left: u64| left.checked_sub(1);
        let order = Ordering::Relaxed;
        self.looks_left.try_update(order, order, look).is_err()
    }

    fn share(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        match self.is_backward {
            true => (0..count).rev().for_each(work),
            false => (0..count).for_each(work),
        }
    }

    fn show(&self, _: Progress) {}
}

fn library(deck: &str) -> Library {
    let files = Memory::default();
    files.insert(Path::new("a.deck"), deck.into());
    Library {
        files: Arc::new(files),
        folders: Vec::new(),
    }
}

fn settings() -> Settings {
    Settings {
        limits: Limits {
            cycles: 50_000,
            ..Limits::USUAL
        },
        tapes: TapeRack::new(Path::new("spool"), library("")),
        is_audited: false,
        is_listing: false,
    }
}

fn read(deck: &str) -> Option<Stream> {
    stream::read(&["a.deck".into()], &library(deck), &ReadOptions::default()).ok()
}

fn output(job: &Job) -> String {
    let mut runner = Runner::start(&settings(), job);
    let mut text = String::new();
    while runner.ending.is_none() {
        text.extend(runner.advance(10_000).into_iter().map(|it| it.text + "\n"));
    }
    text
}

fn search(job: &Job, printout: &str, looks: u64, is_backward: bool) -> Option<Repair> {
    let problem = Problem {
        job,
        settings: settings(),
        printout: ("printout", printout.as_bytes()),
        options: Default::default(),
        allowances: Default::default(),
        doubts: Vec::new(),
    };
    let host = Counting {
        looks_left: AtomicU64::new(looks),
        is_backward,
    };
    repair(&problem, &host).ok()
}

fn report(repair: &Repair) -> String {
    let mut text = Vec::new();
    write_report(repair, &|finding| finding.to_string(), &mut text).unwrap();
    write_json(repair, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The text with some characters typed over, each by its line and column.
fn damaged(text: &str, damage: &[(Index, usize, char)]) -> String {
    let mut lines: Vec<Vec<char>> = text.lines().map(|it| it.chars().collect()).collect();
    for &(line, column, character) in damage {
        let line = line.get_mut(&mut lines);
        line.resize(line.len().max(column + 1), ' ');
        line[column] = character;
    }
    let lines = lines.into_iter().map(|line| String::from_iter(line) + "\n");
    lines.collect()
}

fn damage(columns: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(Index, usize, char)>> {
    let characters = Vec::from_iter(" 01234579JWM-\té\x0c".chars());
    let slip = (any::<Index>(), columns, prop::sample::select(characters));
    prop::collection::vec(slip, 0..3)
}

proptest! {
    #![proptest_config(Config { cases: seeded().cases / 16, ..seeded() })]

    #[test]
    fn the_job_that_is_written_has_the_cards_that_were_confirmed(
        in_deck in damage(39..62),
        in_printout in damage(0..30),
    ) {
        let printout = damaged(&output(&read(HANOI).unwrap().jobs[0]), &in_printout);
        let deck = damaged(HANOI, &in_deck);
        let Some(Stream { jobs, .. }) = read(&deck).filter(|it| it.jobs.len() == 1) else {
            return Ok(());
        };
        let Some(repair) = search(&jobs[0], &printout, 400, false) else {
            return Ok(());
        };
        prop_assert!(!report(&repair).is_empty());

        let options = ReadOptions::default();
        let (items, _) = stream::stack(&["a.deck".into()], &library(&deck), &options).unwrap();
        let written = altered_job(&repair, &items, &mut |_| Ok(None)).unwrap();
        let again = &read(&written).unwrap().jobs[0];
        let texts = |job: &Job| Vec::from_iter(job.cards.iter().map(|it| it.text().to_owned()));
        prop_assert_eq!(texts(again), texts(&repair.repaired.job));
        if repair.is_match() {
            prop_assert!(search(again, &printout, 0, false).unwrap().departure.is_none());
        }
    }
}

#[test]
fn the_order_in_which_the_cores_work_does_not_change_the_result() {
    let printout = output(&read(HANOI).unwrap().jobs[0]);
    let deck = HANOI.replacen("11W3", "11W1", 1);
    let job = &read(&deck).unwrap().jobs[0];
    let [forward, backward] = [false, true].map(|it| search(job, &printout, u64::MAX, it).unwrap());
    assert!(forward.is_match() && !forward.is_cut_short);
    assert_eq!(report(&forward), report(&backward));
    assert_eq!(forward.progress.trials, backward.progress.trials);
}
