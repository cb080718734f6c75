//! SIMH card files, byte by byte.

use predicates::str::contains;

use super::converted;
use crate::reading::{DECK, padded, punch};
use crate::support::{TempDir, program};

#[test]
fn each_format_has_the_layout_of_simh() {
    // A is 12-1, 9 is row 9, and = is 3-8.
    let bin = converted("A9=\n$EOF\n", "bin");
    assert_eq!(bin[..8], [0x00, 0x90, 0x10, 0x00, 0x20, 0x04, 0, 0]);
    assert_eq!(
        bin[160..170],
        [0x60, 0, 0x60, 0, 0x40, 0x92, 0x40, 0x92, 0, 0]
    );
    assert_eq!(bin.len(), 320);

    let cbn = converted("A9=\n$EOF\n", "cbn");
    assert_eq!(cbn[..8], [0xe4, 0x40, 0x40, 0x01, 0x01, 0x02, 0x40, 0x40]);
    assert_eq!(cbn[160..], [0x8f]);

    let bcd = converted("A9=\n$EOF\n", "bcd");
    assert_eq!(bcd[..4], [0xf1, 0x09, 0x4b, 0x50]);
    assert_eq!(bcd[80..], [0x8f]);
}

#[test]
fn short_records_and_blanks_written_as_zero_are_read() {
    punch([0xf1, 0x00, 0x09, 0x8f], &[])
        .success()
        .stdout(padded("A 9\n$EOF"));
}

#[test]
fn a_nearly_blank_deck_is_not_taken_for_the_other_format() {
    for text in ["6\n", "W\n\n", "F A\n"] {
        punch(converted(text, "bin"), &[])
            .success()
            .stdout(padded(text));
        let blank_as_zero = |byte: u8| {
            if byte & 0x7f == 0x50 {
                byte & 0x80
            } else {
                byte
            }
        };
        let bcd: Vec<u8> = converted(text, "bcd")
            .into_iter()
            .map(blank_as_zero)
            .collect();
        punch(bcd, &[]).success().stdout(padded(text));
    }
}

#[test]
fn cards_from_either_keypunch_are_read() {
    let from_029 = punch(DECK, &["--to", "bin", "--keypunch", "029"])
        .get_output()
        .stdout
        .clone();
    assert_ne!(from_029, converted(DECK, "bin"));
    punch(from_029, &[]).success().stdout(padded(DECK));
}

#[test]
fn damage_is_named_by_card_and_column() {
    for (form, byte) in [("bin", 164), ("cbn", 164), ("bcd", 82)] {
        let mut bytes = converted(DECK, form);
        bytes[byte] ^= 1;
        punch(bytes, &[])
            .code(1)
            .stderr(contains("-:2:3: error[bad-punch]"));
    }
    for form in ["bin", "cbn"] {
        punch(&converted(DECK, form)[..400], &[])
            .code(2)
            .stderr(contains("card 3 has 80 bytes"));
    }
}

#[test]
fn what_cannot_be_punched_is_never_lost_in_silence() {
    let to_bin = |text: String| punch(text, &["--to", "bin"]);
    to_bin(DECK.replace("J152", "J15!")).code(1).stdout("");
    for name in ["Mixed.deck", "A#.DECK"] {
        to_bin(format!("$INCLU         {name}\n"))
            .code(1)
            .stdout("")
            .stderr(contains("-:1:17: error[not-punchable]"));
    }
    to_bin(DECK.replace("TWICE.", "TWICE!"))
        .success()
        .stderr(contains("punched as a blank"));
    to_bin("$* a remark\n".into())
        .success()
        .stderr(contains("warning[not-punchable]"));
}

#[test]
fn a_punched_job_still_finds_its_file_of_lower_case_name() {
    let dir = TempDir::new();
    dir.write("five.deck", program("|A1|10|N1|J153", "|N1|01||5"));
    dir.write("job.deck", "$INCLUDE       five.deck\n");
    let punched = dir.iplv("punch job.deck --to bin").success();
    dir.write("job.bin", &punched.get_output().stdout);
    punched.stderr(contains("job.deck:1:16: warning[not-punchable]"));
    dir.iplv("run job.bin").success().stdout(contains("5"));
}
