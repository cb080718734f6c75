//! Seeded random tests of every reader and writer. `PROPTEST_CASES` sets how many.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Form, ReadOptions, deck_from_bytes};
use crate::bcd::Keypunch;
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::forms::write::{OutputForm, renumber, write};

/// Lines that between them take every path of the layout: fields, free text and control cards.
const CARD: &str = concat!(
    r"( {5}[A-Z$' ]{35}| {40})[ 1-359] ( {5}|[A-Z=+9][0-9 -]{4})[ +-](  |[ 0-3][ 01])",
    r"( {5}|[A-Z=+'9 -][0-9 .]{4}|[A-Z ]{5}) ( {5}|[J9 -][0-9 ]{4}) {11}( {8}|[A=+][0-9]{3}R[0-9]{3})",
    r"|[A-Z0-9 (),.*=+'/-]{0,80}|\$(JOB|EOF|DATA|INCLUDE A\.DECK)| {40}5 {9}A1| {40}5 {8}1|"
);
const ODD_CARD: &str = r#"\$INCLUDE [a-zé_ "]{1,90}|[ _"'=#\[\];,\\É?A1]{0,100}"#;
const PIECES: [&[u8]; 16] = [
    b"\t",
    b",",
    b";",
    b"\"",
    b"\n",
    b"\r",
    b"\x0c",
    b"(",
    b")",
    b"\\",
    b"    ",
    b"\0",
    b"\x8f",
    "\u{301}".as_bytes(),
    "é\u{a0}Ø".as_bytes(),
    b"\n  -12-\n",
];

type Edit = (Index, usize, Vec<u8>);

fn cards(lines: &[String]) -> Vec<Card> {
    lines
        .iter()
        .map(|line| Card::new(line, Place::new("deck", 1)))
        .collect()
}

fn texts(cards: &[Card]) -> Vec<&str> {
    cards.iter().map(Card::text).collect()
}

fn targets() -> Vec<OutputForm> {
    <OutputForm as clap::ValueEnum>::value_variants().to_vec()
}

fn options() -> impl Strategy<Value = ReadOptions> {
    let forms = <Form as clap::ValueEnum>::value_variants().to_vec();
    (proptest::option::of(select(forms)), any::<bool>()).prop_map(|(form, takes_scans)| {
        ReadOptions {
            form,
            takes_scans,
            ..ReadOptions::default()
        }
    })
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let piece = prop_oneof![
        select(&PIECES[..]).prop_map(<[u8]>::to_vec),
        vec(any::<u8>(), 0..3)
    ];
    vec((any::<Index>(), 0..4usize, piece), 0..6)
}

fn edited(mut bytes: Vec<u8>, edits: Vec<Edit>) -> Vec<u8> {
    for (at, cut, piece) in edits {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + cut), piece);
    }
    bytes
}

/// Whatever is read has whole cards, can be written again, and names its file in each fault.
fn read_and_use(bytes: &[u8], options: &ReadOptions) {
    let faults = match deck_from_bytes("deck", bytes, options) {
        Err(refusal) => vec![refusal],
        Ok(mut deck) => {
            renumber(&mut deck.cards);
            assert!(
                deck.cards
                    .iter()
                    .all(|card| card.text().chars().count() >= 80 && !card.text().contains('\n'))
            );
            for target in [OutputForm::Tsv, OutputForm::Bin] {
                assert!(write(&deck.cards, target, Keypunch::Ibm026).is_ok());
            }
            OutputForm::Bin.faults(&deck)
        }
    };
    assert!(
        faults
            .iter()
            .all(|fault| fault.to_string().starts_with("deck"))
    );
}

/// A workbook round the XML of one worksheet, which is packed with deflate.
fn workbook(sheet: &[u8]) -> Vec<u8> {
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |to: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{kind}/{to}" Target="{target}"/></Relationships>"#
        )
    };
    let (package, book) = (
        link("officeDocument", "xl/workbook.xml"),
        link("worksheet", "worksheets/s.xml"),
    );
    let parts = [
        ("_rels/.rels", package.as_bytes()),
        ("xl/_rels/workbook.xml.rels", book.as_bytes()),
        (
            "xl/workbook.xml",
            br#"<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>"#,
        ),
        ("xl/worksheets/s.xml", sheet),
    ];
    let (mut zip, mut directory): (Vec<u8>, Vec<u8>) = (Vec::new(), Vec::new());
    for (name, part) in parts {
        let packed = miniz_oxide::deflate::compress_to_vec(part, 1);
        let sizes = [
            crc32fast::hash(part),
            packed.len() as u32,
            part.len() as u32,
            name.len() as u32,
        ];
        let header = [
            &[20, 0, 0, 0, 8, 0, 0, 0, 33, 0],
            sizes.map(u32::to_le_bytes).as_flattened(),
        ]
        .concat();
        let offset = (zip.len() as u32).to_le_bytes();
        directory.extend(
            [
                &b"PK\x01\x02\x14\0"[..],
                &header,
                &[0; 10],
                &offset,
                name.as_bytes(),
            ]
            .concat(),
        );
        zip.extend([&b"PK\x03\x04"[..], &header, name.as_bytes(), &packed].concat());
    }
    let place = [directory.len() as u32, zip.len() as u32].map(u32::to_le_bytes);
    [
        &zip[..],
        &directory,
        b"PK\x05\x06\0\0\0\0\x04\0\x04\0",
        place.as_flattened(),
        &[0, 0],
    ]
    .concat()
}

fn worksheet(rows: &str) -> Vec<u8> {
    let heading = |name: &str| format!(r#"<c t="inlineStr"><is><t>{name}</t></is></c>"#);
    let headings = ["Type", "Name", "PQ", "Symb", "Link"].map(heading).concat();
    format!(r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData><row r="1">{headings}</row>{rows}</sheetData></worksheet>"#).into_bytes()
}

const ROW: &str = r#"<row r="2"><c r="C2"><v>3</v></c><c r="D2"><f>1</f><v>1</v></c><c r="E2"><v>0</v></c></row>"#;

#[test]
fn a_symbol_that_became_a_formula_is_read_as_typed() {
    let deck =
        deck_from_bytes("deck", &workbook(&worksheet(ROW)), &ReadOptions::default()).unwrap();
    assert_eq!(deck.cards[0].columns(49..=57), " 3=1    0");
}

#[test]
fn a_sheet_with_cells_in_its_far_corners_gives_just_its_cards() {
    let far =
        r#"<row r="1048576"><c r="D1048576"><v>0</v></c><c r="XFD1048576"><v>7</v></c></row>"#;
    let bytes = workbook(&worksheet(&[ROW, far].concat()));
    let deck = deck_from_bytes("deck", &bytes, &ReadOptions::default()).unwrap();
    let lines: Vec<u32> = deck.cards.iter().map(|card| card.place.line).collect();
    assert_eq!(lines, [2, 1_048_576]);
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    // Eight entries of a seventh of the limit each.
    let bomb = workbook(&vec![b' '; crate::limits::FILE_BYTES as usize / 7]).repeat(8);
    let refusal = deck_from_bytes("deck", &bomb, &ReadOptions::default()).unwrap_err();
    assert!(
        refusal.message.starts_with("unpacked, it is larger"),
        "{refusal}"
    );
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn every_form_gives_back_the_cards_that_were_punched(
        lines in vec(CARD, 1..12),
        target in select(targets()),
    ) {
        let cards: Vec<Card> = cards(&lines);
        let bytes = write(&cards, target, Keypunch::Ibm029).unwrap();
        let deck = deck_from_bytes("deck", &bytes, &ReadOptions::default()).unwrap();
        prop_assert_eq!(texts(&deck.cards), texts(&cards));
        prop_assert!(!deck.findings.iter().any(Diagnostic::is_error));
    }

    #[test]
    fn sheets_give_back_even_what_no_card_could_hold(
        lines in vec(prop_oneof![CARD, ODD_CARD], 1..8),
        target in select(vec![OutputForm::Tsv, OutputForm::Csv, OutputForm::CsvSemicolon, OutputForm::Liplv]),
    ) {
        let cards: Vec<Card> = cards(&lines);
        let bytes = write(&cards, target, Keypunch::Ibm026).unwrap();
        let deck = deck_from_bytes("deck", &bytes, &ReadOptions::default()).unwrap();
        let is_kept = texts(&deck.cards) == texts(&cards);
        prop_assert!(is_kept, "{:#?}\n{}", deck, String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn damaged_files_are_read_or_refused(
        lines in vec(CARD, 0..12),
        target in select(targets()),
        edits in edits(),
        options in options(),
    ) {
        let bytes = write(&cards(&lines), target, Keypunch::Ibm026).unwrap();
        read_and_use(&edited(bytes, edits), &options);
    }

    #[test]
    fn damaged_worksheets_are_read_or_refused(edits in edits()) {
        read_and_use(
            &workbook(&edited(worksheet(ROW), edits)),
            &ReadOptions::default(),
        );
    }

    #[test]
    fn random_bytes_are_read_or_refused(bytes in vec(any::<u8>(), 0..400), options in options()) {
        read_and_use(&bytes, &options);
    }

    #[test]
    fn a_scan_loses_no_line_in_silence(
        lines in vec((0..130usize, prop_oneof![CARD, ODD_CARD, " *-?[0-9]{1,3}-?"]), 0..20),
        cut in 0..50usize,
    ) {
        let line = |(margin, text): &(usize, String)| {
            format!("{:margin$}{text}", "")
                .chars()
                .skip(cut)
                .collect::<String>()
                + "\n"
        };
        let text: String = lines.iter().map(line).collect();
        let options = ReadOptions {
            form: Some(Form::Scan),
            ..ReadOptions::default()
        };
        if let Ok(deck) = deck_from_bytes("deck", text.as_bytes(), &options) {
            let ink = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count();
            let kept: usize = deck.cards.iter().map(|card| ink(card.text())).sum();
            let is_told = deck
                .findings
                .iter()
                .any(|finding| matches!(finding.code, "left-out" | "doubtful-line"));
            prop_assert!(kept == ink(&text) || is_told);
        }
    }
}
