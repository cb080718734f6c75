//! Slips that show in columns 73-80.

use super::{findings, program};

const ROUTINES: &str = "
    |R1||J154
    |||J155
    |||J0
    |||J3
    |||J4
    |||R2|0
    |R2||J154
    |||J155
    |||J0|0";

const NAMED: &str =
    "R001R000 R001R010 R001R020 R001R030 R001R040 R001R050 R002R000 R002R010 R002R020";

/// The deck with these IDs on lines 11 to 19. An underscore is a blank.
fn numbered(ids: &str) -> Vec<String> {
    let mut cards: Vec<String> = program(ROUTINES).lines().map(String::from).collect();
    for (card, id) in cards[10..].iter_mut().zip(ids.split(' ')) {
        *card = format!("{card:72}{}", id.replace('_', " "));
    }
    cards
}

fn after(ids: &str, change: fn(&mut Vec<String>)) -> Vec<String> {
    let mut cards = numbered(ids);
    change(&mut cards);
    findings(&cards.join("\n"))
}

#[test]
fn slips_are_found_in_any_scheme_of_numbers() {
    for ids in [
        NAMED,
        "00000010 00000020 00000030 00000040 00000050 00000060 00000070 00000080 00000090",
        "DECK7 DECK8 DECK9 DECK10 DECK11 DECK12 DECK13 DECK14 DECK15",
        "R01_01 R01_02 R01_03 R01_04 R01_05 R01_06 R02_01 R02_02 R02_03",
        "MAIN_005 MAIN_010 MAIN_015 MAIN_020 MAIN_025 MAIN_030 SUB__005 SUB__010 SUB__015",
        "010 020 030 040 050 060 010 020 030",
    ] {
        assert_eq!(after(ids, |_| ()), [""; 0], "{ids}");
        let dropped = after(ids, |cards| drop(cards.remove(12)));
        assert_eq!(dropped, ["13:73 note dropped-card"], "{ids}");
        let doubled = after(ids, |cards| cards.insert(12, cards[12].clone()));
        assert_eq!(doubled, ["14:73 warning doubled-card"], "{ids}");
        let swapped = after(ids, |cards| cards.swap(12, 13));
        assert_eq!(swapped, ["14:73 warning swapped-cards"], "{ids}");
    }
}

#[test]
fn insertions_labels_and_jumps_between_routines_are_no_slips() {
    for ids in [
        "R001R000 R001R010 R001R015 R001R020 R001R030 R001R040 R002R000 R002R010 R002R020",
        "R01_01 R01_02 R01_021 R01_03 R01_04 R01_05 R02_01 R02_02 R02_03",
        "R1 R1 R1 R1 R1 R1 R2 R2 R2",
        "JOB7 JOB7 JOB7 JOB7 JOB7 JOB7 JOB7 JOB7 JOB7",
        "P1000 P1010 P1020 P1030 P1040 P1050 P2000 P2010 P2020",
        "R001R000 R001R010 _ R001R030 R001R040 R001R050 R001R060 R001R070 R001R080",
    ] {
        assert_eq!(after(ids, |_| ()), [""; 0], "{ids}");
    }
}

#[test]
fn an_id_that_disagrees_with_its_routine() {
    let wrong = |from: &str, to: &str| findings(&numbered(&NAMED.replace(from, to)).join("\n"));
    assert_eq!(wrong("R001R020", "R007R020"), ["13:73 warning id-mismatch"]);
    assert_eq!(wrong("R002", "R003"), ["17:73 warning id-mismatch"]);
    assert_eq!(wrong("R001R020", "R001RO20"), ["13:78 warning id-mismatch"]);
    assert_eq!(wrong("R001R050", "R001R040"), ["16:73 note id-repeated"]);
    let headless = after(NAMED, |cards| drop(cards.remove(16)));
    assert!(headless.contains(&"17:73 warning id-mismatch".to_owned()));
}

#[test]
fn a_whole_line_out_of_its_columns_is_one_finding() {
    let routine = crate::support::deck("|R1|10|L1\n||10|L1\n|||J8\n||40|H0\n|||J8|J8");
    let cards: Vec<String> = (0..)
        .zip(routine.lines())
        .map(|(at, card)| format!("{card:72}R001R0{at}0\n"))
        .collect();
    let around = |routine: &str| {
        crate::support::deck(&format!(
            "2|L|||2\n2|R|||2\n5|\n{routine}5||1\n|L1||0|0\n5|||R1"
        ))
    };
    assert_eq!(super::findings(&around(&cards.concat())), [""; 0]);
    for slipped in 0..cards.len() {
        for moved in [
            format!(" {}", cards[slipped]),
            cards[slipped][1..].to_owned(),
        ] {
            let routine = [&cards[..slipped], &[moved], &cards[slipped + 1..]]
                .concat()
                .concat();
            let found = super::findings(&around(&routine));
            let is_right = |finding: &String| {
                finding.starts_with(&format!("{}:", slipped + 4))
                    && finding.ends_with("shifted-field")
            };
            assert!(
                found.len() == 1 && is_right(&found[0]),
                "{routine}{found:?}"
            );
        }
    }
}

#[test]
fn alterations_upset_no_order() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("source"), numbered(NAMED).join("\n")).unwrap();
    let job = format!(
        "$INCLUDE       source\n$ALTER         R001R010\n$ALTER         R001R030\n{:50}{:22}FIX00001\n",
        "", "J5"
    );
    std::fs::write(folder.path().join("job"), job).unwrap();
    let mut command = crate::support::iplv();
    command.arg("check").arg(folder.path().join("job"));
    command.assert().stdout("no findings\n");
}
