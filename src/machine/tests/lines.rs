//! The width of the standard print line, and fields that are wider than a data term.

use super::deck::{Run, machine_for, run};

/// Enters the letter A until the line is full, and prints the line.
const FILL: &str = "F1: J154; 9-1: 10 A0; J156; 70 J155 9-1";

fn at_width(columns: usize, program: &str) -> Run {
    let mut machine = machine_for(program);
    machine.set_print_columns(columns);
    Run::of(machine)
}

#[test]
fn the_standard_line_has_exactly_the_columns_set() {
    for columns in [1, 6, 7, 71, 120, 131, 132] {
        let run = at_width(columns, &format!("[5]; {FILL}; [5] F1")).well();
        assert_eq!(run.printed(), ["A".repeat(columns)]);
    }
}

#[test]
fn a_reserved_line_and_j152_keep_their_own_width() {
    let program =
        format!("[3] L1: 01 _ 3; [5]; E1: 10 B12; J152; 10 L1; 20 W24 F1; {FILL}; [5] E1");
    assert_eq!(
        at_width(5, &program).well().printed(),
        ["B12", &"A".repeat(18)]
    );
}

#[test]
fn the_width_holds_after_a_restart() {
    let program =
        format!("[5]; E1: 10 N2; J166; 70 F1 J165; {FILL}; [5] 01; N2: 01 _ 2; [5] E1; [5] 40 2");
    assert_eq!(at_width(71, &program).well().printed(), ["A".repeat(71)]);
}

#[test]
fn reading_into_a_narrowed_line_warns_once_of_what_is_lost() {
    let program = "[5]; E1: J180; J180 J155; [5] E1\n\"ABCDEFG\n\"HIJKLMN";
    let run = at_width(5, program);
    assert_eq!(run.printed(), ["HIJKL"]);
    assert_eq!(run.codes(), ["short-line"]);
    assert_eq!(at_width(7, program).well().printed(), ["HIJKLMN"]);
}

#[test]
fn j182_judges_a_wide_field_by_its_last_five_columns() {
    for (card, h5) in [("Z", "(J3)"), ("YZ", "(J4)"), ("     Z", "(J4)")] {
        let run = run(&format!(
            "[5]; E1: J180; 10 N1; 20 W30; 10 T1; J182 0
            [5] 01; N1: 01 _ 6; T1: 21 XXXXX; [5] E1\n\"{card}"
        ));
        assert_eq!(run.show("H5"), h5, "{card:?}");
    }
}
