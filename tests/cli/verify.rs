//! `iplv verify`.

use assert_cmd::assert::Assert;
use predicates::str::contains;

use crate::reading::{DECK, punch};
use crate::support::{deck, iplv, stdout};

fn verify(a: &str, b: impl Into<Vec<u8>>, flags: &[&str]) -> Assert {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.deck"), a).unwrap();
    iplv()
        .current_dir(&folder)
        .args(["verify", "a.deck", "-"])
        .args(flags)
        .write_stdin(b)
        .assert()
}

fn numbered(lines: &str) -> Vec<String> {
    stdout(&punch(deck(lines), &["--renumber"]))
        .split_inclusive('\n')
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_deck_agrees_with_itself_in_any_form() {
    for form in ["tsv", "xlsx", "liplv", "cbn"] {
        let other = punch(DECK, &["--to", form]).get_output().stdout.clone();
        verify(DECK, other, &["--spelling", "--comments"])
            .success()
            .stdout(contains("The two agree in meaning."));
    }
}

#[test]
fn each_field_whose_meaning_differs_is_shown_by_card_id() {
    let b = DECK
        .replace("709-1", "609-2")
        .replace("21TO DO", "21TODO ")
        .replace("   25", "   26");
    let expected = "\
A: a.deck, 21 cards
B: -, 21 cards

A001R010 (A line 10, B line 10)
  P         A |7|  B |6|
  SYMB      A |9-1  |  B |9-2  |

T001D000 (A line 13, B line 13)
  SYMB      A |TO DO|  B |TODO |

T002D000 (A line 14, B line 14)
  SYMB+LINK A |         25|  B |         26|

3 cards differ in meaning; 0 missing from B, 0 extra in B, 0 out of order.
";
    verify(DECK, b, &[]).code(1).stdout(expected);
}

#[test]
fn spelling_is_shown_only_on_request() {
    let a = deck("2|A|||90\n|A||A0|9-1\n5||1\n|N1|01||5\n|T1|21|A=B");
    let b = deck("2|A0|||   90\n0|A  0|00|A|90001\n5||01\n|N1|+ 1|    0| 0005\n|T1|21|A#B");
    verify(&a, &*b, &[]).success().stdout(contains(
        "Spelling differs on 5 cards; --spelling shows where.",
    ));
    verify(&a, b, &["--spelling"])
        .code(1)
        .stdout(contains("  NAME      A |A    |  B |A  0 |  (spelling)"));
}

#[test]
fn what_looks_like_spelling_may_be_meaning() {
    for (a, b) in [
        ("|A1||J1|0", "|A1||J1"),
        ("|A1||91|0", "|A1|| 91|0"),
        ("|A1|01||5", "|A1|+01||5"),
        ("|N1|+01||0", "|N1|-01||0"),
        ("5||||    9", "5||||9"),
    ] {
        verify(&deck(a), deck(b), &[])
            .code(1)
            .stdout(contains("1 card differs in meaning"));
    }
}

#[test]
fn comments_are_shown_only_on_request_but_data_cards_always() {
    let b = DECK
        .replace("TWICE.", "THRICE")
        .replace("A001R020", "A001R025")
        .replace("\n\n     A1", "\n     A1");
    verify(DECK, &*b, &[])
        .success()
        .stdout(contains("Comments or IDs differ on 3 cards"));
    verify(DECK, b, &["--comments"])
        .code(1)
        .stdout(contains("THRICE"))
        .stdout(contains("B |A001R025|"));
    verify(DECK, DECK.replace("(P*Q)", "(PVQ)"), &[])
        .code(1)
        .stdout(contains("B |FIRST DATA CARD, (PVQ)|"));
    verify(DECK, DECK.replace("\n\nLAST", "\nLAST"), &[])
        .code(1)
        .stdout(contains("1 missing from B"));
}

#[test]
fn dropped_doubled_and_swapped_cards_are_named() {
    let a = numbered("|A1||J1\n|||J2\n|||J2\n|||J3\n|||J4\n|||J5\n|||J6\n|||J7|0");
    let b = [0, 2, 3, 3, 4, 6, 5, 7].map(|at| &*a[at]).concat();
    verify(&a.concat(), b, &[])
        .code(1)
        .stdout(contains("A001R010 (A line 2): missing from B"))
        .stdout(contains("A001R030 (B line 4): extra in B"))
        .stdout(contains(
            "0 cards differ in meaning; 1 missing from B, 1 extra in B, 1 out of order.",
        ));
}

#[test]
fn a_renumbered_deck_is_aligned_by_meaning() {
    let lines: Vec<String> = (0..90).map(|process| format!("|||J{process}\n")).collect();
    let a = numbered(&lines.concat()).concat();
    let b = numbered(&[&lines[..10], &lines[11..]].concat().concat()).concat();
    verify(&a, b, &[])
        .stdout(contains("0000R100 (A line 11): missing"))
        .stdout(contains(
            "0 cards differ in meaning; 1 missing from B, 0 extra",
        ));
}

#[test]
fn a_fault_in_either_file_is_not_agreement() {
    let long = DECK.replace("A001R020", "A001R020X");
    verify(&long, &*long, &[])
        .code(1)
        .stderr(contains("a.deck:11:81: error[past-column-80]"));
    iplv()
        .args(["verify", "-", "-"])
        .assert()
        .code(2)
        .stderr(contains("standard input"));
}

#[test]
fn long_decks_that_are_repetitive_or_wholly_different() {
    let same = deck("|||J1").repeat(30_000);
    verify(&same, deck("|||J1").repeat(29_999), &[])
        .stdout(contains("0 cards differ in meaning; 1 missing from B"));
    verify(&same, deck("|||J2").repeat(30_000), &[])
        .stdout(contains("30000 cards differ in meaning; 0 missing"));
}
