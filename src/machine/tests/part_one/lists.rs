//! Sections 1 to 7: lists, structures, data terms and description lists.

use crate::machine::tests::deck::run;
use crate::machine::tests::harness::Harness;

#[test]
fn r1_finds_the_last_symbol() {
    let mut harness = Harness::new("[5]; R1: J60 9-5; 9-5: 70 9-7 R1; 9-7: 52 H0 0");
    assert_eq!(harness.apply("R1 (0 S1 S3 S4)"), "-S4");
}

/// Problem 5: each P with each Q, from the same cells. `X5` names `X7`, with `X8` under it.
#[test]
fn the_prefixes_do_what_problem_5_shows() {
    let effects = [
        ("10", "H0", "(X1 Y4 0)"),
        ("11", "H0", "(X3 Y4 0)"),
        ("12", "H0", "(X5 Y4 0)"),
        ("20", "X1", "(Y4 X4)"),
        ("21", "X3", "(Y4 X6)"),
        ("22", "X5", "(Y4 X8)"),
        ("30", "X1", "(X4)"),
        ("31", "X3", "(X6)"),
        ("32", "X5", "(X8)"),
        ("40", "X1", "(X3 X3 X4)"),
        ("41", "X3", "(X5 X5 X6)"),
        ("42", "X5", "(X7 X7 X8)"),
        ("50", "H0", "(X1 0)"),
        ("51", "H0", "(X3 0)"),
        ("52", "H0", "(X5 0)"),
        ("60", "X1", "(Y4 X4)"),
        ("61", "X3", "(Y4 X6)"),
        ("62", "X5", "(Y4 X8)"),
    ];
    for (prefixes, cell, after) in effects {
        let run = run(&format!(
            "[5]; E1: 10 Y4; {prefixes} X1 0
            [5] 01; X1: X3; X4 0;   X3: X5; X6 0;   X5: X7; X8 0;   [5] E1"
        ));
        assert_eq!(run.show(cell), after, "{prefixes}");
        assert_eq!(run.show("H0") == "(0)", prefixes.starts_with('2'));
    }
}

#[test]
fn a_program_may_code_j77_for_itself_and_r2_builds_on_it() {
    let mut harness = Harness::new(
        "[5]
        J77: 40 W0; 20 W0; 9-2: J60; 70 9-1; 12 H0; 11 W0; J2; 70 9-2; 9-1: 30 W0; 30 H0 0
        R2: J50; 9-2: J60; 70 9-1; 12 H0; 11 W0; J77; 70 9-2; 9-1: 30 H0 J30",
    );
    harness.set("L5", "(0 (0 S1 S2 S3) (0 S4 S5 S6) (0 S7 S8 S9))");
    assert_eq!(
        [harness.apply("R2 S5 L5"), harness.apply("R2 S0 L5")],
        ["+", "-"]
    );
}

#[test]
fn r62_locates_once_its_wrong_q_is_mended() {
    let mut harness = Harness::new(
        "[5]
        R62: J51; 9-1: 11 W1; J60; 70 J31; 20 W1; 12 W1; 11 W0; J2; 70 9-1; 11 W1 J31",
    );
    harness.set("L1", "(0 S1 S3 S4)");
    assert_eq!(
        [harness.apply("R62 S3 L1"), harness.apply("R62 S2 L1")],
        ["+L1/2", "-L1/3"]
    );
}

const L6: &str = "[5] 01; L6: 0; S1; 9-1; S2; 9-2 0;   9-1: 0; S3; 9-3; 9-3; S4 0
    9-2: 0; S5; S6 0;   9-3: 0; S7; S8; S9; S10 0";

#[test]
fn r3_takes_the_151_steps_of_figure_3() {
    let run = run(&format!(
        "[5]; E1: 13 L6; 10 S4; R3; 70 E2 0
        R3: 04 J50; 9-2: J60; 70 9-1; 12 H0; 11 W0; J2; 70 _ 9-1; 12 H0; J132; 70 9-2
        12 H0; 11 W0; R3; 70 9-2; 9-1: 30 H0 J30
        {L6};   [5] E1"
    ));
    let steps = run.traced();
    assert_eq!(steps.len(), 151);
    assert_eq!(
        [4, 25, 47, 85, 87, 100, 142, 146, 150, 151].map(|step| &steps[step - 1][..]),
        [
            "2 J50", "2 R3", "3 R3", "4 J60", "4 H0", "3 R3", "3 J60", "3 J2", "2 H0", "1 E2"
        ]
    );
    assert_eq!(run.show("H5"), "(J4)");
}

#[test]
fn the_r3_of_figure_4_marks_sublists_and_cleans_up() {
    let mut harness = Harness::new(&format!(
        "[5]
        R3: J90; J51; 9-10; 40 H5; 11 W0; 9-2: J60; 70 9-1; 32 H0 9-2; 9-1: 51 W0; J71; 30 H5 J31
        9-10: J137; 61 W0; 41 W0; 9-11: J60; 70 J8; 12 H0; 11 W1; J2; 70 _ J8
        12 H0; J132; 70 9-11; 12 H0; J133; 70 _ 9-11; 12 H0; 9-10; 70 9-11 J8
        {L6};   L7: 0; 9-1 0; 9-1: 0; 9-1; S1 0"
    ));
    let before = harness.show("L6");
    let calls = ["R3 S6 L6", "R3 S11 L6", "R3 S1 L7", "R3 S2 L7"];
    assert_eq!(calls.map(|call| harness.apply(call)), ["+", "-", "+", "-"]);
    assert_eq!(harness.show("L6"), before);
}

#[test]
fn s1_sums_only_the_integers() {
    let mut harness = Harness::new(
        "[5]
        S1: J90; J124; J51; 9-1: J60; 70 9-5; 12 H0; 11 W0; J127; 70 9-1
        12 H0; 11 W0; 40 H0; J110; 11 W1; J6; J115; 70 9-1; 9-5: 51 W0; J9 J31",
    );
    harness.set("L1", "(0 #3 #.5E3 'ABC' #4)");
    assert_eq!(
        [harness.apply("S1 #.65E1 L1"), harness.apply("S1 #.7E1 L1")],
        ["+", "-"]
    );
}

/// The bridge hand's cards, each with its suit Q5, its rank Q4, and for an honour its points Q3.
fn bridge_cards(hand: &str) -> String {
    let card = |name: &str| {
        let rank = name[1..]
            .parse()
            .map(|number| if number == 1 { 14 } else { number })
            .unwrap();
        let points = if rank > 10 {
            format!("Q3; N{};", rank - 10)
        } else {
            String::new()
        };
        format!(
            "{name}: 9-1 0; 9-1: 0; {points} Q4; N{rank}; Q5; {}0 0\n",
            &name[..1]
        )
    };
    let numbers = (1..=14).map(|number| format!("N{number}: 01 _ {number}\n"));
    hand.split(' ').map(card).chain(numbers).collect()
}

#[test]
fn r5_arranges_the_bridge_hand_and_r6_counts_its_points() {
    const HAND: &str = "S10 F7 D4 C3 S1 C13 F11 S3 D7 S11 F6 C12 S5";
    let mut harness = Harness::new(&format!(
        "[5]
        R5: 60 9-10; J75; 40 H0; 9-5: J60; 20 9-20; 70 J71; 12 9-20; 10 Q5; J10; 20 9-30
        10 9-10; 11 9-30; J10; 70 9-1; 12 9-20; 10 Q4; J10; 20 9-40
        9-3: J60; 70 9-2; 12 H0; 10 Q4; J10; 11 9-40; J116; 70 _ 9-3; 12 9-20; J63 9-4
        9-2: 12 9-20; J64; 9-4: 11 9-20 9-5
        9-1: J90; J136; 40 H0; 10 9-10; J6; 11 9-30; J11 9-2
        9-10: 0 0; 9-20: 0 0; 9-30: 0 0; 9-40: 0 0
        R6: J41; 20 W0; J90; J124; 9-1: 11 W0; J60; J60; 20 W0; 70 J31; 12 W0
        9-2: J60; 20 W1; 70 9-1; 12 W1; Q3; 70 9-1; J6; 40 H0; J110; 11 W1 9-2
        Q3: 10 Q3 J10
        [5] 01; {}",
        bridge_cards(HAND)
    ));
    harness.set("X1", &format!("(0 {HAND})"));
    harness.apply("R5 X1");
    assert_eq!(
        harness.show("X1"),
        "(0 C0 (0 C13 C12 C3) D0 (0 D7 D4) F0 (0 F11 F7 F6) S0 (0 S1 S11 S10 S5 S3))"
    );
    assert_eq!(harness.apply("R6 X1"), "-*#11");
}

/// The sample solutions to problems 11, 17, 19, 21, 25, 28 and 43.
#[test]
fn the_sample_solutions_solve_their_problems() {
    let mut harness          = Harness::new("[5]
        R66: J51; 11 W1; 11 W0; J77; J5; 70 J31; 11 W1; 11 W0; J65 J31
        P67: J6; J61; 52 H0 J2
        P69: J51; 9-1: 11 W1; J62; 70 9-2; 40 H0; 11 W0; J63; J60 9-1; 9-2: J31 J8
        P71: J51; 11 W1; 11 W0; J69; 70 J31; 9-1: 11 W1; 11 W0; J69; 70 _ 9-1; J31 J4
        P75: 40 H5; J51; 9-1: 11 W0; J60; 20 W0; 70 9-3; 9-2: 11 W1; 12 W0; J69; 70 9-1 9-2
        9-3: 30 H5 J31
        P77: J50; 9-1 J30; 9-1: 40 H0; J132; 70 9-2; 40 H0; J82; 9-1; 70 _ J8; J83 9-1; 9-2: 11 W0 J2
        P96: J50; 10 9-2; J124; 9-1: 11 W0; J114; 70 _ J30; J60; 70 J30; 10 9-2; J125 9-1
        9-2: +01 _ 0");
    harness.set("L1", "(0 A1 B1 A1)");
    let steps = [
        ("R66 B1 L1", "-", "(0 A1 B1 A1)"),
        ("R66 C1 L1", "+", "(0 A1 B1 A1 C1)"),
        ("P67 C1 L1", "+", "(0 A1 B1 A1 C1)"),
        ("P69 D1 A1 L1", "-", "(0 D1 A1 B1 D1 A1 C1)"),
        ("P71 A1 L1", "+", "(0 D1 B1 D1 C1)"),
        ("P96 #3 L1", "+L1/3", "(0 D1 B1 D1 C1)"),
        ("P75 (0 C1 D1) L1", "+", "(0 B1)"),
        ("P77 C0 (0 +0 A0 (0 -0 B0 C0))", "+", "(0 B1)"),
        ("P77 D0 (0 +0 A0 (0 -0 B0 C0))", "-", "(0 B1)"),
    ];
    for (call, result, list) in steps {
        assert_eq!(
            (&harness.apply(call)[..], &harness.show("L1")[..]),
            (result, list),
            "{call}"
        );
    }
}
