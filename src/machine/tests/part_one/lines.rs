//! Sections 10 and 11: printing and reading lines.

use crate::machine::tests::deck::{Run, run};

const PRINTING: &str = "[5]; R80: J154; J100; J155 0
    R81: 60 9-30; J157; 70 _ 0; J155; J154; 11 9-30 J157; 9-30: +00 0 0
    R82: 60 9-30; 9-10: 10 9-40; J161; J157; 70 _ 0; J155; J154; 11 9-30 9-10
    9-30: +00 0 0; 9-40: +01 _ 5";

fn lines(run: &Run) -> Vec<&str> {
    let lines = run.machine.devices.printer.lines.iter();
    lines
        .skip(run.listed().len())
        .map(|line| &line.text[..])
        .collect()
}

#[test]
fn r83_prints_a_sentence_and_a_row_of_numbers() {
    let run = run(&format!(
        "{PRINTING};   R83: 10 L15; 10 R81; R80; 10 L16; 10 R82 R80
        [5] 01; L15: 0; 9-1; 9-2; 9-3; 9-4 0
        9-1: +21 THIS; 9-2: +21 _IS_A; 9-3: +21 _SENT; 9-4: +21 ENCE.
        L16: 0; 9-1; 9-2; 9-3 0; 9-1: -01 _ 33; 9-2: -11 33 __-29; 9-3: -31 77777 77777
        [5] R83"
    ));
    assert_eq!(
        lines(&run),
        [
            "THIS IS A SENTENCE.",
            "     -33     -330000 -29     -7777777777"
        ]
    );
}

/// The manual's R95 tests the column with J116, which would end it after one data term. Its comment
/// asks for J115. M1, its minus one, is N0 here.
#[test]
fn r95_reads_a_sentence_that_r80_prints_again() {
    const SENTENCE: &str = "THIS IS A SAMPLE SENTENCE FOR R95 TO READ.";
    let run = run(&format!(
        "[3] X1: 01 _ 80;   {PRINTING};   E1: R95; 10 R81 R80
        R95: 10 X1; R96; J180; 70 R97; 11 W25; J184; 30 H0; 70 R97; J90; J50
        9-10: 10 B1; J90; J121; J136; J182; 70 9-200; 11 W0; J6; J65; 11 W25; 10 N80; J115; 70 9-300
        10 N0; J161; J186; 70 9-10; 50 N1; J161 9-10;   9-200: J9; 9-300: 11 W0; J30; R97 J4
        R96: 40 W24; 20 W24; 40 W21; 40 W25; 40 W30; J90; J124; 20 W21; J90; J124; 20 W25
        10 N5; J120; 20 W30; J154 0
        R97: 11 W21; 11 W25; 11 W30; J9; J9; J9; 30 W21; 30 W24; 30 W25; 30 W30 0
        [5] 01; N0: -01 _ 1; N1: +01 _ 1; N5: +01 _ 5; N80: +01 _ 80; B1: 21
        [5] E1
        \"   {SENTENCE}"
    ));
    assert_eq!(lines(&run), [SENTENCE]);
}

/// The sample solution to problem 73.
#[test]
fn q21_reads_numbers_from_several_cards() {
    let run = run("[3] X1: 01 _ 14;   [5]; E1: Q21; 20 X2 0
        Q21: 40 W21; 40 W24; 40 W25; 40 W30; 10 9-0; 20 W21; 10 X1; 20 W24; 10 9-1; 60 W25
        10 9-2; 20 W30; 10 J3; J90; J51; 9-3; J8; 30 W21; 30 W24; 30 W25; 30 W30
        11 W0; 01 W1; J31; 70 J9 0;   9-0: +01 _ 0; 9-1: +01 _ 0; 9-2: +01 _ 0
        9-3: J154; J180; 70 J7; 9-4: J184; 70 9-3; J186; 10 /; J2; 70 _ 0
        11 W30; J124; J183; 51 W0; 10 9-0; J120; J136; J182; J65; 10 J4; 20 W1 9-4
        [5] E1
        \"1 22   333
        \"
        \"  12345678 0 /");
    assert_eq!(run.show("X2"), "(*(0 #1 #22 #333 #12345678 #0))");
}
