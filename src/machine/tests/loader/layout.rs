//! Regions, blocks and available space: the cards of types 2 and 3.

use super::IDLE;
use crate::machine::tests::deck::{Run, attempt, machine_for_deck, run};
use crate::machine::tests::notation::cell_named;
use crate::storage::{Address, map};

fn laid_out(cards: &str) -> Run {
    Run::of(machine_for_deck(&format!(
        "[9]; {cards}\n[2] E: _ 2\n{IDLE}"
    )))
}

fn address(run: &Run, name: &str) -> u32 {
    cell_named(&run.machine.storage, name).0
}

fn block(run: &Run, name: &str) -> (u32, u32) {
    let (origin, size) = run
        .machine
        .storage
        .block(Address(address(run, name)))
        .unwrap();
    (origin.0, size)
}

fn available(run: &Run) -> u32 {
    run.listed()
        .last()
        .unwrap()
        .split_once('=')
        .unwrap()
        .1
        .parse()
        .unwrap()
}

#[test]
fn a_region_starts_at_an_address_at_a_symbol_or_in_the_first_room() {
    let run = laid_out(
        "[2] B: 1000 50; [2] C: 9000 5; [2] D: 100 5; [2] M: B37 10; [2] A: _ 40; [2] F: _ 10",
    )
    .well();
    assert_eq!(
        ["B0", "C4", "M0", "B37", "A0", "F0"].map(|name| address(&run, name)),
        [1000, 9004, 1037, 1037, 105, 145]
    );
    assert_eq!(available(&run), 22_000 - 64 - 112);
}

#[test]
fn the_first_symbol_of_every_region_needs_no_card() {
    let run = run("[5]; E1: 10 G; 10 (; 10 $5; J93; 20 X1 0; [5] E1");
    assert_eq!(run.show("X1"), "(*(0 G0 (0 $5))");
}

#[test]
fn blocks_get_their_control_words() {
    let run = laid_out(
        "[2] B: 500 20; [3] B1: 02 64 10; [3] B2: 00 B10 5; [3] B3: 02 _ 7; \
        [3] B4: 03 _ 8; [3] B5: 04 _ 300",
    )
    .well();
    assert_eq!(
        ["B1", "B2", "B3", "B4", "B5"].map(|name| block(&run, name)),
        [(64, 10), (510, 5), (74, 7), (81, 8), (520, 300)]
    );
    assert_eq!(available(&run), 300);
}

#[test]
fn a_print_line_takes_the_next_card_as_its_text() {
    let run = run("[3] X1: 11 _ 2
        \"A HEADING TOO LONG                      5
        [3] X2: 01 _ 20
        [5]; E1: 10 X1; 20 W24; J155; 10 X2; 20 W24; J155 0; [5] E1");
    assert_eq!(run.printed(), ["A HEADING TO", ""]);
}

#[test]
fn a_deck_may_ask_for_more_space_than_the_usual() {
    let run = laid_out("[2] B: _ 2; [3] B1: 04 _ 90000").well();
    assert_eq!(
        (block(&run, "B1"), available(&run)),
        ((map::HIGH_STORAGE.0, 90_000), 90_000)
    );
}

#[test]
fn j171_keeps_what_is_used_or_reserved() {
    let deck = "[9]; [2] A: _ 50; [2] E: _ 2; [3] 00 A10 3
        [5]; E1: J171; 10 A5; J175; J193; 10 H2; J126; J152 J152; [5] E1";
    let run = Run::of(machine_for_deck(deck)).well();
    // 52 regional cells, of which 5 stay; 6 instructions, the reserve, and 2 each on H1 and H0.
    let count: u32 = 22_000 - 64 - 5 - 6 - 10 - 4;
    assert!(
        run.printed()[0].ends_with(&format!(" 01 {count}")),
        "{:?}",
        run.printed()
    );
    assert_eq!(run.printed()[1], "13");
}

#[test]
fn a_symbol_read_after_j171_leaves_available_space() {
    let run = run(
        "[5]; E1: 10 N1; 20 W30; J171; J180; J181; 10 A9; J6; 20 X1 0;   N1: +01 _ 2; [5] E1
        \"A5",
    );
    assert_eq!(
        (run.show("X1"), run.show("A5"), run.show("A4")),
        ("(A5)".to_owned(), "(0)".to_owned(), "erased".to_owned())
    );
}

#[test]
fn a_wrong_card_is_named() {
    let cards = [
        ("[2] H: _ 10", "bad-block"),
        ("[2] A1: _ 10", "bad-card"),
        ("[2] A:", "bad-card"),
        ("[2] A: B5 10", "bad-block"),
        ("[2] A: 21995 10", "bad-block"),
        ("[2] A: _ 5; [3] 00 A2 4", "bad-block"),
        ("[3] 03 _ 5; [3] 03 _ 5", "bad-block"),
        ("[3] 02 _ 5", "bad-card"),
        ("[3] W0: 02 _ 5", "bad-block"),
        ("[3] 05 _ 5", "bad-prefix"),
        ("[2] A: _ 5; [2] A: _ 6", "region-twice"),
        ("[2] A: _ 5; [2] B: 500 5", "card-order"),
    ];
    for (card, code) in cards {
        assert_eq!(laid_out(card).codes(), [code], "{card}");
    }
    assert_eq!(
        attempt("[5]; E1: J0 0; [2] G: _ 5; [5] E1").codes(),
        ["card-order"]
    );
    assert_eq!(
        attempt("[3] 04 _ 2; [5]; E1: J0; J0; J0; J0 0; [5] E1").codes(),
        ["no-space"]
    );
}
