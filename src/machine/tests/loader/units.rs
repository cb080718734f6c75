//! Sets on tape: alternate and controlling units, IPL binary, and restart.

use super::IDLE;
use crate::device::{Record, Tape, Unit};
use crate::limits::Limits;
use crate::machine::Machine;
use crate::machine::tests::deck::{Run, cards, machine_for, machine_for_deck, run};

const UNIT: u8 = 3;

fn tape_of(deck: &str) -> Tape {
    let mut tape = Tape::blank("tape", Limits::USUAL);
    for card in cards(deck) {
        tape.write_text(card.text()).unwrap();
    }
    tape
}

fn written_by(mut run: Run) -> Tape {
    run.machine
        .devices
        .tape(Unit::from_card(UNIT))
        .unwrap()
        .clone()
}

fn with_tape(mut machine: Machine, mut tape: Tape) -> Run {
    tape.seek(0);
    machine.devices.mount(Unit::from_card(UNIT), tape);
    Run::of(machine)
}

#[test]
fn a_set_on_an_alternate_unit_ends_at_a_header_a_blank_or_the_end() {
    let tape = tape_of(
        "[9]; [2] G: _ 5; [5] 00; L1: 0; A1 0;   [5] 00; L2: 0; A2 0
        \"
        L3: 0; A3 0",
    );
    let run = with_tape(
        machine_for(&format!("[5] 01 3; [8] 01 3; [5] 01 3\n{IDLE}")),
        tape,
    )
    .well();
    assert_eq!(
        ["L1", "L2", "L3"].map(|name| run.show(name)),
        ["(0 A1)", "(0)", "(0 A3)"]
    );
    assert!(run.listed().contains(&"2 G 5".to_owned()));
}

#[test]
fn the_first_card_names_the_controlling_unit() {
    let tape = tape_of("[2] E: _ 2; [5]; E1: J180 J155; [5] E1");
    let run = with_tape(machine_for_deck("[9] 3\n\"FROM THE HOPPER"), tape).well();
    assert_eq!(run.printed(), ["FROM THE HOPPER"]);
}

#[test]
fn j165_takes_1w18_as_its_controlling_unit() {
    let machine = machine_for("[5]; E1: 10 N3; 20 W18; J165; 10 A2 J152;   N3: +01 _ 3; [5] E1");
    let run = with_tape(machine, tape_of("[5]; R1: 10 A1 J152; [5] R1")).well();
    assert_eq!(run.printed(), ["A1", "A2"]);
}

const ROUTINES: &str = "E1: 13 9-1; J152; 10 L1; 70 _ J150; 9-1: -01 ____1 _2345";
const DATA: &str = "L1: 9-1; 500; 9-2; 9-3; 9-4 0; 9-1: 0; A1; 7 0
    9-2: -11 15 __-12; 9-3: 21 A_B; 9-4: 31 _ 17;   500: 0; A2 0";

#[test]
fn sets_written_in_either_form_load_as_their_cards_did() {
    for (output, input) in [(9, 0), (2, 2)] {
        let first = run(&format!(
            "[5] 00 _ __3_{output}; {ROUTINES}\n[5] 01 _ __3_{output}; {DATA}\n[5] E1"
        ));
        let printed = first.printed();
        assert_eq!(first.show("L1"), "((0 A1 7) *(0 A2) #-.15E-12 'A_B' #o17)");
        let machine = machine_for(&format!("[5] {input}0 3; [5] {input}1 3; [5] E1"));
        assert_eq!(
            with_tape(machine, written_by(first)).well().printed(),
            printed
        );
    }
}

#[test]
fn a_header_that_disagrees_with_its_tape_is_an_error() {
    let binary = || written_by(run(&format!("[8] 01 _ __3_2; {DATA}\n{IDLE}")));
    let loading =
        |header: &str, tape: Tape| with_tape(machine_for(&format!("{header}\n{IDLE}")), tape);
    assert_eq!(loading("[5] 01 3", binary()).codes(), ["bad-tape"]);
    assert_eq!(loading("[5] 21 3", tape_of(DATA)).codes(), ["bad-tape"]);
    assert_eq!(loading("[5] 01 3", tape_of("")).codes(), ["empty-tape"]);
    assert_eq!(loading("[5] 40 3", binary()).codes(), ["bad-restart"]);

    let Record::Data(card) = binary().records()[0].clone() else {
        panic!()
    };
    let (mut frames, mut altered) = (card.to_vec(), tape_of(""));
    frames[20] ^= 1;
    altered.write(Record::Data(frames.into())).unwrap();
    assert_eq!(loading("[5] 21 3", altered).codes(), ["bad-tape"]);
}

#[test]
fn a_restart_goes_on_after_j166_with_minus_and_all_of_storage() {
    let first = run(
        "[3] 03 _ 9;   [6]; R1: 10 N3; J166; 11 H5; J152; 10 L1; J105; J151 J165
        [5]; E1: R1 0;   N3: +01 _ 3;   [7] 01; L1: 0; A1 0;   [5] E1",
    );
    assert_eq!(first.printed()[1..], ["L1 0", "A1"]);
    assert!(first.printed()[0].starts_with("J4"));
    let machine = machine_for_deck("[9]; [5] 40 3;   [5]; R2: 10 A2 J152; [5] R2");
    let again = with_tape(machine, written_by(first)).well();
    assert_eq!(again.printed(), ["J3", "L1 0", "A1", "A2"]);
}
