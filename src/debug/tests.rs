//! That a replay is the run itself, that history stays bounded, and that no command line can panic.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use proptest::prelude::*;

use super::command::{COMMANDS, command_names, find};
use super::cursor::{Cursor, Events, Moment};
use super::history::History;
use super::{Debugger, Screen};
use crate::card::Card;
use crate::device::{Devices, Hopper};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;
use crate::machine::Machine;

const ACKERMANN: &str = include_str!("../../decks/ackermann.deck");
const DERIVATIVE: &str = include_str!("../../decks/derivative.deck");

fn loaded(deck: &str) -> (Machine, Arc<[Card]>) {
    let cards = (1..)
        .zip(deck.lines())
        .map(|(line, text)| Card::new(text, Place::new("deck", line)));
    let cards: Arc<[Card]> = cards.filter(|card| !card.is_control()).collect();
    let hopper = Hopper::new(cards.clone(), None, Vec::new());
    let mut machine = Machine::new(Devices::new(hopper, Limits::USUAL, false), Limits::USUAL);
    machine.load().unwrap();
    (machine, cards)
}

fn assert_replays_agree(deck: &str, is_audited: bool, one_stop_in: u64) {
    let mut cursor = Cursor::new(loaded(deck).0, is_audited);
    let mut history = History::new(&cursor);
    let (mut stops, mut compared): (u64, u64) = (0, 0);
    while cursor.ending.is_none() {
        cursor.act();
        cursor.events = Events::default();
        history.note(&cursor);
        stops += u64::from(cursor.is_stop());
        if cursor.is_stop() && (stops % one_stop_in == 0 || cursor.ending.is_some()) {
            let replayed = history.at(cursor.moment);
            assert_eq!(replayed.moment, cursor.moment);
            assert_eq!(replayed.machine.control.cia, cursor.machine.control.cia);
            assert_eq!(replayed.machine.control.level, cursor.machine.control.level);
            assert!(replayed.machine.storage.words == cursor.machine.storage.words);
            compared += 1;
        }
    }
    assert!(compared > 20, "only {compared} moments were compared");
}

#[test]
fn a_replay_at_full_speed_reaches_the_storage_that_single_steps_did() {
    assert_replays_agree(ACKERMANN, false, 20_011);
    assert_replays_agree(DERIVATIVE, false, 7);
}

#[test]
fn so_does_a_replay_under_an_audit_or_through_monitor_points() {
    assert_replays_agree(DERIVATIVE, true, 23);
    let traced = DERIVATIVE.replace("D1      J50", "D1    03J50");
    assert_ne!(traced, DERIVATIVE);
    assert_replays_agree(&traced, false, 7);
}

#[test]
fn a_long_run_keeps_few_checkpoints_and_can_still_reach_any_cycle() {
    let endless = DERIVATIVE.replace("10M2    J100", "  J8    M1  ");
    let mut cursor = Cursor::new(loaded(&endless).0, false);
    let mut history = History::new(&cursor);
    while cursor.moment.cycles < 400 * history.leap_cycles {
        assert!(cursor.leap(cursor.moment.cycles + history.leap_cycles / 2, || false));
        history.note(&cursor);
    }
    assert!((32..=128).contains(&history.checkpoints_kept()));
    for cycle in [0, 3, 3_000_000, 21_000_000] {
        assert_eq!(history.at(Moment::of_cycle(cycle)).moment.cycles, cycle);
    }
}

#[test]
fn every_name_and_alias_leads_to_its_own_command() {
    for entry in &COMMANDS {
        for word in entry.aliases.iter().chain([&entry.name()]) {
            assert_eq!(find(word).unwrap().usage, entry.usage);
        }
    }
}

#[test]
fn the_manual_page_has_every_command() {
    let page = include_str!("../../docs/debugger.md");
    for entry in &COMMANDS {
        let row = format!("| `{}` |", entry.usage.replace('|', "\\|"));
        assert!(page.contains(&row), "docs/debugger.md lacks {row}");
    }
}

struct NullScreen;

impl Write for NullScreen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Screen for NullScreen {
    fn report(&mut self, _: &Diagnostic) -> io::Result<()> {
        Ok(())
    }

    fn save(&mut self, _: &str, _: &str) -> Result<(), Diagnostic> {
        Ok(())
    }
}

fn command_line() -> impl Strategy<Value = String> {
    let verb = prop_oneof![
        8 => prop::sample::select(command_names().chain(["info"]).collect::<Vec<&str>>()).prop_map(str::to_owned),
        1 => "\\PC{0,4}",
    ];
    let operand = prop_oneof![
        3 => Just(String::new()),
        3 => "[12]?[DFHJLMNPW+*][0-9]{0,2}",
        2 => "[0-9]{1,3}|2[2-4][0-9]{3}|[0-9]{18,21}",
        2 => "(cycle|line|card|text|on|off|all|end|start|to|9-[12]|D1:9-1|D001R0[0-9]0|\\([0-3]\\)) ?[0-9]{0,3}",
        1 => "[\"':(), é9-]{0,4}\\PC{0,4}",
    ];
    (verb, operand).prop_map(|(verb, operand)| format!("{verb} {operand}"))
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    /// The deck has one symbol changed, so that many of the runs fail or spoil their storage.
    #[test]
    fn random_commands_leave_the_debugger_at_a_stop(
        lines in prop::collection::vec(command_line(), 1..30),
        old in prop::sample::select(vec!["J50 ", "J81 ", "J93 ", "J6  ", "J130", "J71 ", "J154"]),
        new in "J(1|9|7|30|65|72|75|147|197|201) {0,2}|H[012] {2}",
    ) {
        let (mut machine, cards) = loaded(&DERIVATIVE.replacen(
            &format!("        {old}"),
            &format!("        {new:4.4}"),
            1,
        ));
        machine.limits.cycles = 5000;
        let is_interrupted = AtomicBool::new(false);
        let mut debugger =
            Debugger::open(machine, cards, false, NullScreen, &is_interrupted).unwrap();
        for line in lines {
            // Many of the commands are wrong, and are refused.
            let _ = debugger.obey(&line);
            prop_assert!(debugger.cursor.is_stop());
        }
    }
}
