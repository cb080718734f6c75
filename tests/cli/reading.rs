//! A deck as people save it gives the cards of the clean one. `punch` shows what was read.

use assert_cmd::assert::Assert;
use predicates::str::contains;

use crate::support::{deck, iplv, stdout};

pub const DECK: &str = include_str!("fixtures/every-kind.deck");

pub fn punch(input: impl Into<Vec<u8>>, flags: &[&str]) -> Assert {
    iplv()
        .args(["punch", "-"])
        .args(flags)
        .write_stdin(input)
        .assert()
}

pub fn padded(text: &str) -> String {
    text.lines().map(|line| format!("{line:80}\n")).collect()
}

fn reads_as_clean(input: impl Into<Vec<u8>>) {
    punch(input, &[]).success().stdout(padded(DECK)).stderr("");
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn ebcdic(text: &str) -> Vec<u8> {
    let code = |byte: u8| match byte {
        b'A'..=b'I' => byte - b'A' + 0xc1,
        b'J'..=b'R' => byte - b'J' + 0xd1,
        b'S'..=b'Z' => byte - b'S' + 0xe2,
        b'0'..=b'9' => byte - b'0' + 0xf0,
        _ => {
            b"\x40\x4b\x4d\x4e\x5b\x5c\x5d\x60\x6b\x7d\x7e\x15"
                [" .(+$*)-,'=\n".find(char::from(byte)).unwrap()]
        }
    };
    text.bytes().map(code).collect()
}

fn with_tabs(line: &str) -> String {
    let stop = |eight: &[u8]| match std::str::from_utf8(eight).unwrap() {
        text if text.len() == 8 && text.ends_with(' ') => format!("{}\t", text.trim_end()),
        text => text.to_owned(),
    };
    line.as_bytes().chunks(8).map(stop).collect::<String>() + "\n"
}

/// Changes all but the control cards, whose operands are kept as typed.
fn retyped(change: impl Fn(&str) -> String) -> String {
    let line = |line: &str| if line.starts_with('$') { line.to_owned() } else { change(line) } + "\n";
    DECK.lines().map(line).collect()
}

#[test]
fn any_line_end_and_closing_mark() {
    for end in ["\r\n", "\r", "\r\r\n", "\u{85}"] {
        reads_as_clean(DECK.replace('\n', end));
    }
    reads_as_clean(DECK.trim_end());
    reads_as_clean(padded(DECK));
    reads_as_clean(format!("{DECK}\x1a"));
    reads_as_clean(format!("{}\x1a\r\n", DECK.replace('\n', "\r\n")));
}

#[test]
fn any_encoding() {
    reads_as_clean(format!("\u{feff}{DECK}"));
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        reads_as_clean(utf_16(DECK, unit));
        reads_as_clean(utf_16(&format!("\u{feff}{DECK}"), unit));
    }
    let typeset = retyped(|line| {
        line.replace(' ', "\u{a0}")
            .replace('-', "–")
            .replace('\'', "’")
            .replace('O', "Ø")
    });
    reads_as_clean(encoding_rs::WINDOWS_1252.encode(&typeset).0);
    reads_as_clean(typeset);
    reads_as_clean(ebcdic(DECK));
}

#[test]
fn records_with_no_line_ends() {
    let records = padded(DECK).replace('\n', "");
    reads_as_clean(ebcdic(&records));
    reads_as_clean(format!("{records}\n"));
    punch(&records[..records.len() - 3], &[])
        .code(2)
        .stderr(contains("--from records"));
    punch(records.trim_end(), &["--from", "records"])
        .success()
        .stdout(padded(DECK));
    reads_as_clean(records);
}

#[test]
fn lower_case_tabs_and_the_end_of_file() {
    reads_as_clean(retyped(str::to_lowercase));
    reads_as_clean(DECK.lines().map(with_tabs).collect::<String>());
    for spelling in ["~", "~78", "$eof"] {
        reads_as_clean(DECK.replace("$EOF", spelling));
    }
}

#[test]
fn a_control_card_keeps_its_file_name() {
    punch("$include\tZoë’s–Ø.deck\n", &[])
        .success()
        .stdout(padded("$INCLUDE        Zoë’s–Ø.deck"))
        .stderr("");
}

#[test]
fn columns_are_characters_and_a_comment_gets_only_a_warning() {
    for accented in ["é", "e\u{301}"] {
        let read = punch(DECK.replace("TWICE", &format!("TWIC{accented}")), &[]);
        read.success()
            .stdout(padded(&DECK.replace("TWICE", "TWICÉ")))
            .stderr(contains("-:9:30: warning[not-bcd]"));
    }
    let titled = format!("     CAFÉ\n{}", deck("|A1||J0|0"));
    punch(titled, &[])
        .success()
        .stderr(contains("warning[not-bcd]"));
}

#[test]
fn what_no_card_could_hold_is_kept_and_named() {
    punch(DECK.replace("J152", "J15!"), &[])
        .code(1)
        .stdout(contains("J15!"))
        .stderr(contains("-:11:54: error[not-bcd]"));
    punch(DECK.replace("A001R020", "A001R020XY"), &[])
        .code(1)
        .stdout(contains("A001R020XY"))
        .stderr(contains("-:11:81: error[past-column-80]"));
    punch(DECK.replace("LAST END", "LAST ENDING"), &[])
        .success()
        .stderr(contains("warning[past-column-80]"));
    punch(DECK.replace("(P*Q)", "(P∧Q)"), &[])
        .code(1)
        .stderr(contains("error[not-bcd]"));
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let slashed = DECK.replace('0', "Ø");
    punch(&*slashed, &[])
        .code(2)
        .stderr(contains("--slashed zero"));
    punch(slashed, &["--slashed", "zero"])
        .success()
        .stdout(padded(DECK));

    let mixed = ["É\n".as_bytes(), b"\xc9\n"].concat();
    punch(&*mixed, &[])
        .code(2)
        .stderr(contains("line 2"))
        .stderr(contains("--encoding"));
    assert!(stdout(&punch(mixed, &["--encoding", "latin1"])).contains("\nÉ "));

    let bare = "\t\tA1\t\t10\tB2\t0\t\t\n";
    punch(bare, &[]).code(2).stderr(contains("--from tsv"));
    punch(bare, &["--from", "tsv"])
        .success()
        .stdout(padded(&deck("|A1|10|B2|0")));
}

#[test]
fn a_deck_is_not_mistaken_for_another_form() {
    let decks = [
        "COMMENTS\t\t\t\t1\tNAME\tPQ\tSYMB\tLINK\n",
        "$* NAME,NAME,PQ,SYMB,LINK\n",
        "A,B,C,D,E,F,G,H,I\nA,B,C,D,E,F,G,H,I\n",
        "((PVQ)IP)\n(PIP)\n",
        "A1    B2\nA2    B3\nA3    B4\n  12   345\nPAGE 2\n",
    ];
    for text in decks {
        punch(text, &[])
            .success()
            .stdout(stdout(&punch(text, &["--from", "cards"])))
            .stderr("");
    }
}

#[test]
fn files_that_are_no_decks_are_refused_by_name() {
    punch("%PDF-1.4\n", &[])
        .code(2)
        .stderr(contains("the file is a PDF"));
    punch((0..=255).collect::<Vec<u8>>(), &[])
        .code(2)
        .stderr(contains("error[not-text]"));
    punch("PK\x03\x04 AND NO MORE", &[])
        .code(2)
        .stderr(contains("no whole xlsx workbook"));
    iplv()
        .args(["punch", "no-such.deck"])
        .assert()
        .code(2)
        .stderr(contains("no-such.deck: error[unreadable]"));
}

#[test]
fn the_limits_on_size_and_cards_are_refusals() {
    punch("\n".repeat(1_000_001), &[])
        .code(2)
        .stdout("")
        .stderr(contains("more cards than the limit of 1000000"));
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((128 << 20) + 1).unwrap();
    iplv()
        .arg("punch")
        .arg(file.path())
        .assert()
        .code(2)
        .stderr(contains("limit of 128 MiB"));
}
