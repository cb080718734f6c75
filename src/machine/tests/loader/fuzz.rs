//! Random decks of plausible cards, which must load and run without a panic or a hang.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::machine::tests::deck::{Run, machine_for};
use crate::machine::{Ending, Machine};

const SYMBOLS: &[&str] = &[
    "_", "_", "0", "7", "9-1", "9-2", "E1", "L1", "B1", "D0", "500", "1664", "W34", "W0", "H0",
    "J165", "J140", "J201", "J171", "J172", "J72", "J106", "9", "___91", "____9", "___L1", "J73",
    "J74",
];
const TYPE_CARDS: &[&str] = &[
    "[5] 00",
    "[5] 01",
    "[5] 03",
    "[5] 04",
    "[5] 05",
    "[6] 00",
    "[7] 01",
    "[7] 04",
    "[6] 05",
    "[8] 01 _ __1_2",
    "[5] 01 _ __1_9",
    "[5] 21 1",
    "[5] 00 1",
    "[5] B1: 01",
    "[5] B1: 00",
    "[5] E1",
    "[5] E1",
    "[5] 30",
    "[1]",
    "[9]",
    "N1: +01 _ 1",
];

fn card() -> impl Strategy<Value = String> {
    let name = select(
        &[
            "", "", "", "", "9-1:", "9-2:", "E1:", "L1:", "500:", "1664:", "D0:", "W34:", "9:",
        ][..],
    );
    let prefixes = select(
        &[
            "00", "00", "00", "10", "10", "20", "30", "40", "70", "+00", "11", "21",
        ][..],
    );
    let word = (name, prefixes, select(SYMBOLS), select(SYMBOLS))
        .prop_map(|(name, pq, symb, link)| format!("{name} {pq} {symb} {link}"));
    prop_oneof![4 => word, 1 => select(TYPE_CARDS).prop_map(String::from)]
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn any_deck_ends_well_or_with_a_cause(
        cards in vec(card(), 0..40),
        is_in_process in any::<bool>(),
    ) {
        let first: &str = if is_in_process {
            "E1: 10 B1; J172; J8; J165 0; [5] E1; [5]"
        } else {
            "E1: J0"
        };
        let deck: String = format!(
            "[3] B1: 00 D0 4; [3] 03 _ 5; [3] 04 _ 200; [5]; {first}; {}; [5] E1",
            cards.join(";")
        );
        let mut machine: Machine = machine_for(&deck);
        machine.limits.cycles = 2000;
        let run: Run = Run::of(machine);
        prop_assert_ne!(run.ending, Ending::Failed(Vec::new()));
    }
}
