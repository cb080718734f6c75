//! `iplv repair`, on slips in the project's own decks.

mod departures;
mod out;
mod slips;

use serde_json::Value;

use crate::support::{TempDir, deck, project, stderr, stdout};

/// A program that prints each of its data cards, and then how many there were.
fn echo() -> String {
    deck(
        "2|A|||5\n2|N|||5\n5|
        |A1||J180\n||70|9-1\n|||J155\n||10|N1\n|||J125\n|||J8|A1\n|9-1|10|N1\n|||J153|0
        5||1\n|N1|01||0\n5|||A1",
    ) + "ONE FOR SORROW\nTWO FOR MIRTH\nTHREE FOR A FUNERAL\nFOUR FOR BIRTH\n"
}

fn hanoi() -> String {
    std::fs::read_to_string(project("decks/hanoi.deck")).unwrap()
}

/// A folder with what a sound deck prints in `printout.txt`, and a faulty deck in `a.deck`.
fn folder(sound: &str, faulty: &str) -> TempDir {
    let folder = TempDir::new();
    folder.write("sound.deck", sound);
    folder.write(
        "printout.txt",
        stdout(&folder.iplv("run sound.deck").success()),
    );
    folder.write("a.deck", faulty);
    folder
}

/// The line of the card that holds a text, from 1, and the card.
fn card<'a>(deck: &'a str, text: &str) -> (usize, &'a str) {
    (1..)
        .zip(deck.lines())
        .find(|(_, card)| card.contains(text))
        .expect(text)
}

/// The deck with one text in place of another on the card that has an ID.
fn mistyped(deck: &str, id: &str, meant: &str, typed: &str) -> String {
    let (_, sound) = card(deck, id);
    assert!(sound.contains(meant), "{sound}");
    deck.replace(sound, &sound.replacen(meant, typed, 1))
}

const REPAIR: &str = "repair a.deck --printout printout.txt --seconds 600";

fn proposals(folder: &TempDir, flags: &str, status: i32) -> Vec<Value> {
    let printed = stdout(
        &folder
            .iplv(&format!("{REPAIR} --json {flags}"))
            .code(status),
    );
    Vec::from_iter(printed.lines().map(|it| serde_json::from_str(it).unwrap()))
}

#[test]
fn a_deck_that_matches_gets_no_proposals() {
    let folder = folder(&hanoi(), &hanoi());
    assert_eq!(proposals(&folder, "", 0), [] as [Value; 0]);
    assert!(stdout(&folder.iplv(REPAIR)).contains("nothing to repair"));
}

#[test]
fn a_proposal_has_the_card_before_and_after_and_the_lines_that_match() {
    let faulty = mistyped(&hanoi(), "M002R140", "11W2", "11W1");
    let folder = folder(&hanoi(), &faulty);
    let (line, was) = card(&faulty, "M002R140");
    let now = was.replace("11W1", "11W2");
    let best = &proposals(&folder, "", 0)[0];
    let lines = folder
        .read("printout.txt")
        .lines()
        .filter(|it| !it.is_empty())
        .count();
    let expected = serde_json::json!(["a.deck", line, 52, was, now, lines]);
    let keys = ["file", "line", "column", "was", "now", "lines_matched"];
    assert_eq!(
        Value::from_iter(keys.map(|key| best[key].clone())),
        expected
    );

    let repair = folder.iplv(REPAIR).success();
    let text = stdout(&repair);
    let proposal = format!("a.deck:{line}:52: a wrong character\n    was {was}\n    now {now}\n");
    assert!(text.contains(&proposal), "{text}");
    assert!(text.contains("more lines match") && text.contains("evidence and not proof"));
    assert!(stderr(&repair).contains("the search is complete"));
    assert_eq!(folder.read("a.deck"), faulty);
}

#[test]
fn a_change_that_does_as_well_is_shown_too() {
    let program = |term: &str| {
        deck(&format!(
            "2|A|||5\n2|N|||5\n5|\n|A1|10|{term}\n|||J153|0\n5||1\n|N1|01||7\n|N2|01||8\n5|||A1"
        ))
    };
    let folder = folder(&program("N1"), &program("N2"));
    let found = proposals(&folder, "", 0);
    let mut lines = Vec::from_iter(found.iter().map(|it| it["line"].as_u64().unwrap()));
    lines.sort();
    assert!(lines.contains(&4) && lines.contains(&8), "{found:?}");
    assert!(found.iter().all(|it| it["number"] == 1));
    assert!(stdout(&folder.iplv(REPAIR)).contains("This does as well"));
}

#[test]
fn the_allow_file_and_the_margins_and_pages_of_compare_hold() {
    let folder = folder(&hanoi(), &mistyped(&hanoi(), "M002R140", "11W2", "11W1"));
    let mut printout = String::new();
    for (index, line) in folder.read("printout.txt").lines().enumerate() {
        if index % 6 == 0 {
            printout += &format!("\x0c{:40}-{}-\n", "", index / 6 + 1);
        }
        let line = line
            .replace("12. MOVE", "12. M0VE")
            .replace("DISK 4", "DISK 44");
        printout += &format!("{:margin$}{line}\n", "", margin = 3 + index / 6);
    }
    folder.write("printout.txt", printout);
    let allow = "mask \"DISK {digits}\"\nreason A.\nslip \"MOVE\" as \"M0VE\"\nreason B.\n";
    folder.write("a.allow", allow);
    let best = &proposals(&folder, "--allow a.allow", 0)[0];
    assert!(best["now"].as_str().unwrap().contains("11W2"), "{best}");
}

#[test]
fn a_doubt_of_scan_offers_a_reading_that_no_single_slip_explains() {
    let faulty = mistyped(&echo(), "MIRTH", "MIRTH", "NIPTN");
    let folder = folder(&echo(), &faulty);
    let header = serde_json::json!({"format": "iplv-doubts", "version": 1});
    let doubt = serde_json::json!({
        "file": "page.png", "page": 1, "row": 2, "number": 2, "card": "TWO FOR NIPTN",
        "before": ["ONE FOR SORROW"], "after": ["THREE FOR A FUNERAL"],
        "columns": {"start": 9, "end": 13}, "affects_run": true,
        "readings": [{"card": "TWO FOR MIRTH", "probability": 0.1}],
    });
    folder.write("spool/page.doubts", format!("{header}\n{doubt}\n"));
    folder.write("spool/other.doubts", "not doubts");
    let best = &proposals(&folder, "", 0)[0];
    assert_eq!(
        [&best["now"], &best["slip"]],
        ["TWO FOR MIRTH", "reading-of-scan"]
    );
    let named = proposals(&folder, "--spool none --doubts spool/page.doubts", 0);
    assert_eq!(&named[0], best);
    let refusal = folder.iplv(&format!("{REPAIR} --doubts spool/other.doubts"));
    assert!(stderr(&refusal.code(2)).contains("bad-doubts"));
}

/// The example of docs/transcribing.md.
#[test]
fn the_scanned_page_of_the_guide_is_repaired_by_its_printout() {
    let folder = TempDir::new();
    for (page, flags, file) in [
        ("cubes", "", "a.deck"),
        ("cubes-printout", "--text", "printout.txt"),
    ] {
        folder.write(
            "page.png",
            std::fs::read(project(&format!("decks/scans/{page}.png"))).unwrap(),
        );
        folder.write(
            file,
            stdout(&folder.iplv(&format!("scan page.png {flags}")).success()),
        );
    }
    let best = &proposals(&folder, "", 0)[0];
    let [was, now] = ["was", "now"].map(|key| best[key].as_str().unwrap());
    assert_eq!(
        (&best["line"], was.replace("J110", "J112")),
        (&19.into(), now.to_owned())
    );
}

#[test]
fn what_cannot_be_searched_is_refused() {
    let folder = folder(&hanoi(), &hanoi());
    folder.write("two.deck", hanoi() + &hanoi());
    folder.write("blank.txt", "\n");
    folder.write("lost.deck", "$JOB\n$INCLUDE gone.deck\n");
    for (arguments, cause) in [
        ("two.deck --printout printout.txt", "repair takes one job"),
        ("lost.deck --printout printout.txt", "missing-file"),
        ("a.deck --printout gone.txt", "unreadable"),
        ("a.deck --printout blank.txt", "empty-printout"),
        ("- --printout -", "only one file can be standard input"),
        (
            "a.deck --printout printout.txt --seconds=-1",
            "a number of seconds",
        ),
        (
            "a.deck --printout printout.txt --cells 3000000",
            "cell-limit",
        ),
    ] {
        let said = stderr(&folder.iplv(&format!("repair {arguments}")).code(2));
        assert!(said.contains(cause), "{said}");
    }
}
