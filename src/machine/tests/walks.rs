//! Every process that walks a list goes by LINK alone, whatever a cell's Q (manual 9.7).

use super::deck::{Run, machine_for, run};
use crate::device::page::Section;
use crate::machine::Ending;

/// Each has four words, and a Q of 1 in its head or in a list cell.
const ROUTINES: [&str; 7] = [
    "R1: J0; 11 W0; J8; 10 A1 0",
    "R1: 11 W0; 21 W1; 01 W2; 31 W3 0",
    "R1: 21 W0; 10 A1; 21 X1; 61 W0 0",
    "R1: 01 W0; J0; 41 W0; J0 0",
    "R1: 01 X1; 01 X1; 01 X1; 01 X1 0",
    "R1: 11 X1; 11 X1; 71 X1; J0 0",
    "R1: 31 X1; 51 X1; J0; 11 W0 0",
];

/// Runs `steps` with each routine. C1 counts the cells that a generator gives it in N1.
fn with_each_routine(steps: &str, check: impl Fn(&Run, &str)) {
    for routine in ROUTINES {
        let program = format!(
            "[5]; E1: {steps}; J0 0; C1: J8; 10 N1; J125; J8 J4; {routine}
            [5] 01; N1: 01 _ 0; N2: 01 _ 2; [5] E1"
        );
        check(&run(&program), routine);
    }
}

fn assert_prints(steps: &str, lines: &[&str]) {
    with_each_routine(steps, |run, routine| {
        assert_eq!(run.printed(), lines, "{steps} on {routine}")
    });
}

#[test]
fn a_count_and_a_copy_reach_the_last_cell() {
    for copies in ["J0", "J73", "J74", "J73; J73", "J74; 40 H0; J106; J105"] {
        assert_prints(&format!("10 R1; {copies}; J126; J153"), &["3"]);
    }
}

#[test]
fn a_copy_shares_no_cell_with_its_original() {
    for copy in ["J73", "J74"] {
        assert_prints(
            &format!("10 R1; {copy}; J61; 10 R1; J61; J2; 11 H5; J152"),
            &["J3"],
        );
    }
}

#[test]
fn erasing_a_copy_returns_every_cell() {
    for erase in ["J71", "J72"] {
        let space = "10 H2; J126; 40 H0; J153; J9";
        with_each_routine(
            &format!("{space}; 10 R1; J73; {erase}; {space}"),
            |run, routine| {
                assert_eq!(run.printed()[0], run.printed()[1], "{erase} on {routine}");
            },
        );
    }
}

#[test]
fn the_generators_give_every_cell() {
    for (generator, cells) in [("J100", "3"), ("J101", "5"), ("J102", "4")] {
        assert_prints(&format!("10 R1; 10 C1; {generator}; 10 N1; J153"), &[cells]);
    }
}

#[test]
fn printing_and_writing_give_every_cell() {
    for print in ["J150", "J151"] {
        with_each_routine(&format!("10 R1; {print}"), |run, routine| {
            assert_eq!(run.printed().len(), 4, "{routine}");
        });
    }
    with_each_routine("10 R1; J142", |run, routine| {
        let cards = run.machine.devices.punched.iter();
        assert_eq!(
            cards.filter(|card| !card.is_empty()).count(),
            4,
            "{routine}"
        );
    });
    let printed = run(&format!("[5]; E1: 10 R1; J151 0; {}; [5] E1", ROUTINES[1])).printed();
    assert_eq!(printed, ["R1 11W0", "21W1", "01W2", "31W3"]);
}

#[test]
fn a_q_that_a_program_sets_ends_no_list() {
    for cell in ["10 L1", "10 L1; J60"] {
        let run = run(&format!(
            "[5]; E1: 10 1; {cell}; J195; 10 L1; J73; J126; J153 0
            [5] 01; L1: 0; A1; A2; A3 0; [5] E1"
        ));
        assert_eq!(run.printed(), ["3"], "{cell}");
    }
}

#[test]
fn the_bits_of_a_data_term_are_never_a_link() {
    for term in [
        "01 _ 1700",
        "-01 99999 9999",
        "21 HELLO",
        "11 12345",
        "31 77777 77777",
    ] {
        for list in ["L1: 0; 9-1 0; 9-1:", "L1: 0;"] {
            let run = run(&format!(
                "[5]; E1: 10 L1; J74; 40 H0; J106; J105; 40 H0; J126; J153; J72 0
                [5] 01; {list} {term}; [5] E1"
            ));
            assert_eq!(run.printed(), ["1"], "{list} {term}");
        }
    }
}

#[test]
fn a_routine_is_still_a_list_after_a_restart() {
    let run = run(&format!(
        "[5]; E1: 10 N2; J166; 70 9-1; J165 0; 9-1: 10 R1; J126; J153 0; {}
        [5] 01; N2: 01 _ 2; [5] E1; [5] 40 2",
        ROUTINES[2]
    ));
    assert_eq!(run.printed(), ["3"]);
}

#[test]
fn a_block_returns_whole_to_available_space_whatever_it_has_held() {
    let sets = [
        "R1: 10 W0; J8 0",
        "R1: J0; 11 W0; 21 W1; 10 9-1 0; 9-1: +01 _ 5000",
    ];
    for (set, is_audited) in sets.into_iter().flat_map(|set| [(set, false), (set, true)]) {
        for erase_routine in ["J0", "10 R1; J201"] {
            let space = "10 H2; J126; 40 H0; J153; J9";
            let mut machine = machine_for(&format!(
                "[3] B1: 02 _ 100
                [5]; E1: 10 B1; J172; 20 X1; J165; 11 X1; 20 W34; {erase_routine}; {space}
                10 B1; J172; J71; {space}; J0 0; [5] E1; [5] B1: 00; {set}"
            ));
            machine.load().unwrap();
            if is_audited {
                machine.start_audit();
            }
            assert_eq!(
                super::deck::run_to_end(&mut machine),
                Ending::Completed,
                "{set}"
            );
            assert_eq!(machine.devices.take_warnings(), []);
            let counts: Vec<u32> = (machine.devices.printer.lines.iter())
                .filter(|line| line.section == Section::Output)
                .filter_map(|line| line.text.trim().parse().ok())
                .collect();
            assert_eq!(counts[1] - counts[0], 100, "{set}");
        }
    }
}
