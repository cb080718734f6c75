//! The binding, called natively as a worker calls it. The tests in `web/tests` drive the page.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::Core;
use crate::listing::paper::{Carriage, paper_lines};
use crate::listing::render::Fanfold;

const ACKERMANN: &str = include_str!("../../decks/ackermann.deck");
const LISTS: &str = include_str!("../../decks/tutorial/3-lists.deck");
/// It prints A0, and then goes round for ever, printing again after each `turns` of an inner loop.
fn runaway(turns: u32) -> String {
    format!(
        "                                        2 E0            1
                                        2 A0            1
                                        2 N0            2
                                        5
                                          E0    10A0
                                                  J152
                                                10N0
                                                  J124
                                          9-1     J125
                                                40H0
                                                10N1
                                                  J114
                                                709-1
                                                  J8    E0
                                        5        1
                                          N0    01          0
                                          N1    01      {turns:5}
                                        5         E0"
    )
}

fn core_with(deck: &str) -> Core {
    let mut core = Core::new();
    core.put("a.deck".to_owned(), deck.into());
    core
}

fn reply(core: &mut Core, name: &str, operands: Value) -> Value {
    serde_json::from_str(&core.ask(&json!({ name: operands }).to_string())).unwrap()
}

fn ask(core: &mut Core, name: &str, operands: Value) -> Value {
    let mut reply = reply(core, name, operands);
    assert_eq!(reply["refusal"], Value::Null);
    reply["answer"].take()
}

fn job(cycles: u64) -> Value {
    let settings = json!({ "date": "1963-06-01", "cycles": cycles, "isAudited": false });
    json!({ "file": "a.deck", "job": 0, "settings": settings })
}

/// Obeys a command to its end, and counts its pauses.
fn obey(core: &mut Core, line: &str) -> (Value, usize) {
    let (mut stop, mut pauses) = (ask(core, "obey", json!({ "line": line })), 0);
    while stop["isPaused"] == true {
        (stop, pauses) = (
            ask(core, "goOn", json!({ "isStopping": false })),
            pauses + 1,
        );
    }
    (stop["state"].take(), pauses)
}

#[test]
fn the_sheets_of_all_slices_are_those_of_the_whole_listing() {
    let mut core = core_with(&runaway(2000));
    ask(&mut core, "submit", job(3_500_000));
    let (mut sheets, mut slices) = (Vec::new(), 0);
    loop {
        let progress = ask(&mut core, "advance", json!({ "isStopping": false }));
        sheets.truncate(progress["firstSheet"].as_u64().unwrap() as usize);
        sheets.extend(
            progress["sheets"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["strikes"].clone()),
        );
        slices += 1;
        if progress["isLast"] == true {
            break;
        }
    }
    assert!(slices > 3);
    assert_eq!(core.products(), ["spool/a.lst", "spool/a.json"]);
    let listing = String::from_utf8(core.take("spool/a.lst")).unwrap();
    let whole = Fanfold::feed("", &paper_lines("", &listing, Carriage::None).unwrap()).unwrap();
    let expected = whole.sheets.iter().map(|sheet| {
        Value::from_iter(
            sheet
                .strikes
                .iter()
                .map(|it| json!([whole.first_line + it.line, it.text])),
        )
    });
    assert_eq!(sheets, Vec::from_iter(expected));
}

#[test]
fn a_stop_ends_the_job_and_cancels_those_after_it() {
    let mut core = core_with(&format!("$JOB\n{}\n$JOB\n{LISTS}", runaway(2000)));
    assert_eq!(
        ask(&mut core, "submit", job(u64::MAX))["jobs"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    let progress = ask(&mut core, "advance", json!({ "isStopping": true }));
    assert_eq!(progress["end"]["findings"][0]["code"], "interrupted");
    assert_eq!(progress["isLast"], true);
    assert!(reply(&mut core, "advance", json!({ "isStopping": false }))["refusal"].is_object());
}

#[test]
fn a_command_that_pauses_still_reaches_its_goal() {
    let mut core = core_with(&runaway(99_999));
    ask(&mut core, "load", job(u64::MAX));
    obey(&mut core, "break J152");
    let mut stop_after = |command: &str| {
        obey(&mut core, "restart");
        obey(&mut core, command)
    };
    let [first, second] =
        ["continue", "continue 2"].map(|it| stop_after(it).0["cycles"].as_u64().unwrap());
    let (state, pauses) = stop_after("continue 4");
    assert!(pauses > 0);
    assert_eq!(state["cycles"], first + 3 * (second - first));
}

#[test]
fn a_paused_command_can_be_given_up_and_stepped_from() {
    let mut core = core_with(&runaway(2000));
    ask(&mut core, "load", job(u64::MAX));
    let paused = ask(&mut core, "obey", json!({ "line": "continue" }));
    assert_eq!(paused["isPaused"], true);
    let stop = ask(&mut core, "goOn", json!({ "isStopping": true }));
    assert_eq!(stop["typed"][0]["text"], "Interrupted.");
    obey(&mut core, "step");
    assert_eq!(obey(&mut core, "back").0, paused["state"]);
}

#[test]
fn a_list_is_drawn_as_its_linked_cells() {
    let mut core = core_with(LISTS);
    ask(&mut core, "load", job(100));
    obey(&mut core, "step 3");
    let cells = ask(&mut core, "structure", json!({ "cell": "L1" }));
    let cells = cells.as_array().unwrap();
    assert_eq!(
        Vec::from_iter(cells.iter().map(|it| &it["contents"])),
        ["0", "A1", "A2", "A3"]
    );
    assert!(
        cells
            .windows(2)
            .all(|pair| pair[0]["link"] == pair[1]["address"])
    );
    assert_eq!(cells[3]["link"], Value::Null);
}

#[test]
fn only_a_file_whose_lines_are_its_cards_is_shown_as_it_stands() {
    let file = json!({ "file": "a.deck" });
    let lower_case = ACKERMANN.to_lowercase();
    let cards = ask(&mut core_with(&lower_case), "cards", file.clone());
    assert_eq!(cards, json!({ "text": lower_case, "lines": null }));

    let table = "TYPE\tNAME\tPQ\tSYMB\tLINK\n5\t\t\t\t\n\tE0\t10\tA0\tJ152\n";
    let cards = ask(&mut core_with(table), "cards", file);
    assert_eq!(cards["lines"], json!([2, 3]));
    assert!(
        cards["text"]
            .as_str()
            .unwrap()
            .ends_with("E0    10A0    J152")
    );
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn every_question_about_a_damaged_deck_has_a_reply(
        at in 0..LISTS.len(),
        damage in prop::collection::vec(any::<u8>(), 0..6),
        typed in "\\PC{0,12}",
    ) {
        let mut core = Core::new();
        let (before, after) = LISTS.as_bytes().split_at(at);
        core.put("a.deck".to_owned(), [before, &damage, after].concat());
        let mut operands = job(500);
        for key in ["text", "line", "cell"] {
            operands[key] = typed.clone().into();
        }
        (operands["isStopping"], operands["isModern"]) = (false.into(), true.into());
        let names = "identify cards kinds check punch submit advance pdf proofs load obey goOn structure";
        for name in names.split(' ').chain([&*typed]) {
            let reply = reply(&mut core, name, operands.clone());
            prop_assert!(reply.get("answer").is_some() != reply.get("refusal").is_some());
        }
    }
}
