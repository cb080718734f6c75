//! Each kind of slip is found and undone.

use super::{card, echo, folder, hanoi, mistyped, proposals};
use crate::support::deck;

/// Checks that a proposal of this kind gives back the sound card that holds `id`.
fn assert_restores(sound: &str, id: &str, meant: &str, typed: &str, slip: &str) {
    let found = proposals(&folder(sound, &mistyped(sound, id, meant, typed)), "", 0);
    let (line, card) = card(sound, id);
    let true_one = found
        .iter()
        .take(5)
        .find(|it| it["line"] == line && it["now"] == card.trim_end());
    let kind = &true_one.unwrap_or_else(|| panic!("{typed}: {found:#?}"))["slip"];
    assert!(kind == slip || kind == "fix-of-check", "{typed}: {kind}");
}

#[test]
fn one_character_of_an_instruction() {
    assert_restores(&hanoi(), "M003R020", "31W0", "21W0", "wrong-character");
    assert_restores(&hanoi(), "P002R140", "J161", "J16 ", "missing-character");
    assert_restores(&hanoi(), "M002R110", "11W1 ", "11W11", "extra-character");
    assert_restores(&hanoi(), "P002R130", "10N1", "10M1", "wrong-character");
}

#[test]
fn a_slip_that_keeps_the_deck_from_loading() {
    assert_restores(&hanoi(), "M002R060", "11W3", "19W3", "wrong-character");
    assert_restores(&hanoi(), "M002R060", " 11W3", "11W3 ", "shifted-field");
}

#[test]
fn a_name_or_a_local_symbol() {
    assert_restores(&hanoi(), "T002D000", "T2 ", "T0 ", "wrong-character");
    assert_restores(&hanoi(), "T001D020", "9-2", "9-3", "wrong-character");
}

#[test]
fn a_data_term_and_a_data_card() {
    assert_restores(&hanoi(), "D003D000", "   3 ", "   8 ", "wrong-character");
    assert_restores(&hanoi(), "T002D020", "FROM", "FROG", "wrong-character");
    assert_restores(&echo(), "FUNERAL", "FUNERAL", "FUNRAL", "missing-character");
}

#[test]
fn a_slip_that_makes_a_loop() {
    let sound = deck(
        "2|A|||5\n2|N|||5\n5|\n|A1|10|N1\n|9-1||J125\n||40|H0\n||10|N2\n|||J114\n||70|9-1
        |||J153|0\n5||1\n|N1|01||0\n|N2|01||9\n5|||A1",
    );
    let folder = folder(&sound, &sound.replace("J125", "J124"));
    let found = proposals(&folder, "--max-cycles 300000", 0);
    let is_true = |it: &serde_json::Value| it["now"].as_str().unwrap().ends_with("J125");
    assert!(found.iter().take(5).any(is_true), "{found:?}");
}

#[test]
fn whole_cards_in_a_deck_without_ids() {
    let cards: Vec<String> = hanoi()
        .lines()
        .map(|it| it.chars().take(72).collect())
        .collect();
    let sound = cards.join("\n");
    let at = card(&hanoi(), "M002R060").0 - 1;
    let best_of = |change: &dyn Fn(&mut Vec<String>)| {
        let mut faulty = cards.clone();
        change(&mut faulty);
        let best = proposals(&folder(&sound, &faulty.join("\n")), "", 0).remove(0);
        (
            best["slip"].as_str().unwrap().to_owned(),
            best["line"].as_u64().unwrap() as usize - 1,
        )
    };
    assert_eq!(
        best_of(&|it| it.swap(at, at + 1)),
        ("swapped-cards".into(), at)
    );
    assert_eq!(
        best_of(&|it| it.insert(at, it[at].clone())),
        ("doubled-card".into(), at + 1)
    );
    assert_eq!(
        best_of(&|it| drop(it.remove(at))),
        ("dropped-card".into(), at)
    );
}

#[test]
fn a_dropped_data_card() {
    let found = proposals(
        &folder(&echo(), &echo().replace("TWO FOR MIRTH\n", "")),
        "",
        0,
    );
    assert_eq!(found[0]["line"], card(&echo(), "MIRTH").0);
    assert_eq!([&found[0]["was"], &found[0]["now"]], ["", "TWO FOR MIRTH"]);
}

#[test]
fn three_slips_of_which_two_spoil_the_first_line() {
    let slips = [
        ("P002R110", "10T2", "10T1"),
        ("P002R160", "10T3", "10T4"),
        ("T004D060", "ALL", "ALE"),
    ];
    let faulty = (slips.iter()).fold(hanoi(), |deck, (id, meant, typed)| {
        mistyped(&deck, id, meant, typed)
    });
    let found = proposals(&folder(&hanoi(), &faulty), "", 0);
    for (id, ..) in slips {
        let sound = hanoi();
        assert!(
            found[..3].iter().any(|it| it["now"] == card(&sound, id).1),
            "{id}: {found:#?}"
        );
    }
}

#[test]
fn slips_on_both_sides_of_a_save_and_restart() {
    let sound = deck(
        "2|A|||5\n2|N|||5\n5|\n|A1|10|N2\n|||J166|J165\n|A2|10|N1\n|||J153|A3\n|A3|10|N1\n|||J153|0
        5||1\n|N1|01||41\n|N2|01||2\n|N3|01||73\n5|||A1
        9|\n5||40|2\n5|\n|A3|10|N3\n|||J125\n|||J153|0\n5|||A2",
    );
    let faulty = sound.replace(" 41", " 47").replace("J125", "J124");
    let found = proposals(&folder(&sound, &faulty), "", 0);
    let lines = [" 41", "J125"].map(|text| card(&sound, text).0);
    assert_eq!(
        [&found[0]["line"], &found[1]["line"]],
        [&lines[0], &lines[1]].map(|it| *it)
    );
}
