//! Sections 8 and 9: using and constructing generators.

use crate::machine::tests::deck::run;
use crate::machine::tests::harness::Harness;

/// Z2 adds (0) to the list Y1, and Z3 adds H5 and the symbol in the cell (0).
const NOTES: &str = "[5]; Z2: 10 Y1; J6; J65 J4;   Z3: 11 H5; Z2; 52 H0 Z2";
const J77: &str = "J77: J50; 10 9-10; J100; J5 J30; 9-10: 11 W0; J2 J5";

#[test]
fn j77_works_on_the_basic_j100_and_on_one_coded_with_j17() {
    const J100: &str = "J100: 10 W0; J17; 9-1: J60; 20 W0; 70 J19; 12 W0; J18; 70 J19; 11 W0 9-1";
    for generator in ["", J100] {
        let mut harness = Harness::new(&format!("[5]; {J77}; {generator}"));
        harness.set("L1", "(0 S2 S4 S6)");
        assert_eq!(
            [harness.apply("J77 S4 L1"), harness.apply("J77 S5 L1")],
            ["+", "-"]
        );
    }
}

#[test]
fn a_generator_without_j17_hides_the_context_of_its_subprocess() {
    let mut harness = Harness::new(&format!(
        "[5]; {J77}
        J100: J51; 9-2: 11 W1; J60; 20 W1; 70 9-1; 12 W1; 01 W0; 70 J31 9-2; 9-1: J4 J31"
    ));
    assert_eq!(harness.apply("J77 S4 (0 S2 S4)"), "-");
}

#[test]
fn r6_counts_points_through_cascaded_generators() {
    let mut harness = Harness::new(
        "[5]
        R9: 10 W0; J17; 10 9-10; J100 J19; 9-10: 60 W0; J132; 70 J4; 11 W0 J18
        R6: J90; J124; J6; 10 9-10 R9; 9-10: 10 9-20; J100 J4; 9-20: Q3; 70 0; J6; 40 H0 J110
        Q3: 10 Q3 J10",
    );
    for (card, points) in [("C13", 3), ("C12", 2), ("S1", 4), ("S11", 1)] {
        harness.set(card, &format!("((0 Q3 #{points}))"));
    }
    assert_eq!(
        harness.apply("R6 (0 C0 (0 C13 C12 C3) D0 (0 D7) S0 (0 S1 S11 S5))"),
        "+*#10"
    );
}

#[test]
fn r77_stops_after_the_first_operator_for_want_of_h5() {
    let run = run(
        "[5]; R77: 10 L9; 10 9-10 J102; 9-10: 70 _ J8; 52 H0; 40 H0; J132; 70 J152 J8
        [5] 01; L9: 0; =; 9-1; C 0; 9-1: 0; +; A; B 0;   [5] R77",
    );
    assert_eq!(run.printed(), ["=0"]);
}

#[test]
fn j101_gives_sublists_in_print_order_and_each_once() {
    let mut harness = Harness::new(&format!(
        "{NOTES};   R1: 52 H0; 40 H0; J130; 70 _ Z2; J8 J4
        [5] 01; L1: 0; S1; 9-1; 9-2; S2 0;   9-1: 0; 9-3; S3; 9-3 0;   9-2: 0; 9-4; S4 0
        9-3: 0; S5; 9-1 0;   9-4: 0; S6 0"
    ));
    assert_eq!(harness.apply("J101 R1 L1"), "+");
    assert_eq!(harness.show("Y1"), "(0 S1 S2 S3 S4 S5 S6)");
}

#[test]
fn j72_can_be_coded_with_j101() {
    let mut harness = Harness::new(
        "[5]
        R72: 40 H5; 10 9-10; J101; 30 H5 0; 9-10: 70 9-11; J75 J9; 9-11: J9 J4",
    );
    let free = harness.census().unwrap().free;
    assert_eq!(harness.apply("R72 *((0 A1 #123456) (0 (0) B1 .) C1)"), "+");
    assert_eq!(harness.census().unwrap().free, free);
}

#[test]
fn r10_generates_a_tree_as_j102_does() {
    let generated = |generator: &str| {
        let mut harness = Harness::new(&format!(
            "{NOTES}
            R10: 10 W0; J17; J90; 20 W0; J4; 9-3: 61 W0; J18; 70 9-1; 12 W0; 12 H0; J132; 70 9-4
            52 H0; 41 W0 9-3;   9-4: J60; 70 9-2; J3 9-3;   9-2: 51 W0; J68; 70 9-1; 12 W0 9-4
            9-1: 11 W0; J71 J19"
        ));
        assert_eq!(
            harness.apply(&format!("{generator} Z3 (A0 (B0 (C0) B1) A1 (D0))")),
            "+"
        );
        harness.show("Y1")
    };
    assert_eq!(generated("R10"), generated("J102"));
    assert!(generated("R10").ends_with("J4 C0 J3 B1 J3 A1 J3 (D0) J4 D0)"));
}

/// The sample solutions to problems 58 and 61.
#[test]
fn q10_deletes_the_operators_and_q13_generates_pairs() {
    let mut harness = Harness::new(&format!(
        "{NOTES};   R1: Z2 Z2
        Q10: J90; J50; 10 9-1; J101; 11 W0; 10 J68; J100; 11 W0; J71 J30
        9-1: 12 H0; 10 9-3; J6; J77; 70 9-2; 21 W0; 41 W0 J4; 9-2: J8 J4; 9-3: 0; =; +; - 0
        Q13: 10 W0; J17; 9-1: 60 W0; J82; 70 J19; 11 W0; J81; J18; 70 J19; 11 W0; J60; J60 9-1
        [5] 01; L11: 0; =; 9-1; 9-1 0; 9-1: 0; +; A; B 0"
    ));
    harness.apply("Q10 L11");
    assert_eq!(harness.show("L11"), "(0 (0 A0 B0) (0 A0 B0))");
    assert_eq!(harness.apply("Q13 R1 (0 A1 A2 A3 A4 A5)"), "+");
    assert_eq!(harness.show("Y1"), "(0 A1 A2 A3 A4)");
}
