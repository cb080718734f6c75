//! H0, the W's, the chain of calls, cards, and list structures however long or tangled.

use super::{Session, program, shipped};

const IDLE: &str = "|A1||J0|0";

#[test]
fn state_shows_h0_h3_h5_and_the_working_cells() {
    let cards = program(
        "|A1|10|L1\n|||J50\n||10|N1\n||10|L1\n|||J3\n|||J0|0",
        "|L1||0\n|||N1\n||||0\n||21|TEXT",
    );
    let session = Session::clean(&cards, "step 5; state; print 1W0; print (1)");
    session.has(
        1,
        "H0  (0) L1 = (N1 [\"TEXT\"])\n    (1) N1 = 1\nH3  11\nH5-\n",
    );
    session.has(
        1,
        "W0  L1 = (N1 [\"TEXT\"])   [1 preserved]\nThe other W's are empty",
    );
    session.has(2, "L1\n  N1 = 1 ").has(3, "N1 = 1\n");
}

#[test]
fn the_chain_of_calls_has_cards_and_comments() {
    let session = Session::clean(&shipped("hanoi.deck"), "until M3; bt; list");
    session.has(1, "#0   M3, card M003R000 (t.deck:62)");
    session
        .has(1, "#2-4 M2, card M002R090")
        .has(1, "MOVE THE OTHERS TO THE SPARE PEG.");
    session
        .has(1, "#5   M1, card M001R040")
        .has(2, "=>    62    W0 FROM, W1 TO.");
}

#[test]
fn a_deep_chain_comes_in_parts() {
    let cards = program("|A1||A2|0\n|A2||A1|0", "");
    let session = Session::with_flags(&cards, &["--cells", "300000"], "c; bt; more; more 3");
    assert!(session.errors.contains("no-space"));
    let lengths: Vec<usize> = session.answers[1..]
        .iter()
        .map(|it| it.lines().count())
        .collect();
    assert_eq!(lengths, [41, 41, 4]);
    session.has(1, "#19 ").has(2, "#20 ").has(3, "#40 ");
}

#[test]
fn a_long_list_comes_in_parts_with_nothing_left_out() {
    let cards = program(IDLE, &format!("|L1||0\n{}|||N1|0", "|||L2\n".repeat(2499)));
    let session = Session::clean(&cards, "tree L1; more; more all; dot L1");
    assert_eq!(session.answers[0].lines().count(), 41);
    assert_eq!(
        session.answers[..3].concat().matches(" in cell ").count(),
        2500
    );
    assert_eq!(session.answers[3].matches("label=").count(), 1001);
    session.has(3, "(not drawn)\"];\n}\n");
}

#[test]
fn rings_and_shared_parts_are_told_and_not_followed() {
    let data = "
        |L1||0\n|9-1||N1\n|||L2|9-1
        |L2||9-3\n|||9-1\n|||9-1|0\n|9-1||0\n|||9-1|0\n|9-3||0\n|||N1\n|||L1|0";
    let session = Session::clean(&program(IDLE, data), "tree L1; tree L2; dot L1");
    let shape = |line: &str| {
        let symbol = line.split(" in cell").next().unwrap().trim_end();
        symbol
            .replace(|it: char| it.is_ascii_digit(), "")
            .replace("local  ", "local ")
            .trim_end()
            .to_owned()
    };
    let shapes = |answer: usize| {
        session.answers[answer]
            .lines()
            .map(shape)
            .collect::<Vec<String>>()
    };
    assert_eq!(
        shapes(0),
        ["L", "  N =", "  L", "  (a ring: it links back to cell )"]
    );
    let expected = [
        "L",
        "  head: local",
        "    N =",
        "    L",
        "  local",
        "    local (a ring: this list lies within itself)",
        "  local (shown above)",
    ];
    assert_eq!(shapes(1), expected);
    assert_eq!(session.answers[2].matches("label=").count(), 3);
    assert_eq!(session.answers[2].matches(" -> ").count(), 3);
}

#[test]
fn a_structure_nested_very_deep_keeps_its_lines_short() {
    let cards = program("|A1|10|N1\n|9-1||J91\n|||J136|9-1", "");
    let session = Session::clean(&cards, "goto 20001; tree (0); more all");
    session.has(2, "[5000] N1 = 1");
    assert!(
        session
            .answers
            .iter()
            .flat_map(|it| it.lines())
            .all(|line| line.len() < 120)
    );
}

#[test]
fn an_instruction_that_the_program_has_changed_is_shown_as_it_stands() {
    let cards = program("|A1|10|J3\n||20|A2|A2\n|A2||J4|0", "");
    Session::clean(&cards, "step 2")
        .has(0, "[now 00 J3, link 0]")
        .has(0, "J3: Set H5-");
}

#[test]
fn help_explains_a_basic_process() {
    let deck = shipped("hanoi.deck");
    Session::clean(&deck, "help j10\nhelp J51\n")
        .has(0, "J10  Find the value of attribute (0) of (1)")
        .has(0, "Takes from H0  (0), (1)")
        .has(0, "1 symbol with H5+, and none with H5-")
        .has(1, "preserves W0 to W1");
    let refused = Session::with_flags(&deck, &[], "help J999\n");
    assert!(refused.errors.contains("J999 is not a basic process"));
}

#[test]
fn a_list_of_full_cards_fits_80_columns() {
    let deck = shipped("hanoi.deck");
    let full = |line: &str| match line.len() == 80 && line.as_bytes()[40] == b' ' {
        true => format!(
            "{}{}REMARKABLE{}\n",
            "C".repeat(40),
            &line[40..62],
            &line[72..]
        ),
        false => format!("{line}\n"),
    };
    let session = Session::clean(&deck.lines().map(full).collect::<String>(), "list\n");
    session.has(0, "CCC> ").has(0, "REMARKABLE ").has(0, "=> ");
    assert!(session.answers[0].lines().all(|line| line.len() <= 80));
}
