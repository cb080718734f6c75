//! `iplv scan`, on pages printed from our own decks by `tests/samples/scans/make.sh`.
//!
//! `src/pages/tests/` covers the forms of file, and `web/tests/review.test.mjs` the review in a browser.

use std::fs;

use predicates::prelude::*;
use predicates::str::contains;
use serde_json::Value;

use crate::support::{TempDir, iplv, project, stderr, stdout};

/// A folder with the shipped pages, a page with pen marks, and a blank one.
fn folder() -> TempDir {
    let folder = TempDir::new();
    for name in ["fibonacci.png", "cubes.png", "cubes-printout.png"] {
        folder.write(name, fs::read(project("decks/scans").join(name)).unwrap());
    }
    folder.write("marked.png", sample("scans/marked.png"));
    folder.write("blank.pdf", pdf(&[""]));
    folder
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(project("tests/samples").join(name)).unwrap()
}

fn true_cards(name: &str) -> String {
    String::from_utf8(sample(&format!("scans/{name}.deck"))).unwrap()
}

/// A PDF with a page for each of these drawing instructions. `/Printout Do` draws that shipped page.
fn pdf(pages: &[&str]) -> Vec<u8> {
    let png = fs::read(project("decks/scans/cubes-printout.png")).unwrap();
    let number = |at: usize| u32::from_be_bytes(png[at..at + 4].try_into().unwrap()) as usize;
    let (width, height) = (number(16), number(20));
    let data_at = png.windows(4).position(|name| name == b"IDAT").unwrap();
    let data = &png[data_at + 4..][..number(data_at - 4)];

    let kids: String = (0..pages.len())
        .map(|index| format!("{} 0 R ", 4 + 2 * index))
        .collect();
    let mut bytes = format!(
        "%PDF-1.4\n1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj\n\
         2 0 obj <</Type /Pages /Kids [{kids}] /MediaBox [0 0 {width} {height}]\n\
         /Resources <</XObject <</Printout 3 0 R>>>>>> endobj\n\
         3 0 obj <</Width {width} /Height {height} /BitsPerComponent 1 /ColorSpace /DeviceGray /Filter /FlateDecode\n\
         /DecodeParms <</Predictor 15 /BitsPerComponent 1 /Columns {width}>>>> stream\n"
    )
    .into_bytes();
    bytes.extend([data, b"\nendstream endobj\n"].concat());
    for (page, instructions) in (4..).step_by(2).zip(pages) {
        let contents = page + 1;
        let objects = format!(
            "{page} 0 obj <</Type /Page /Contents {contents} 0 R>> endobj\n\
             {contents} 0 obj <<>> stream\n{width} 0 0 {height} 0 0 cm {instructions}\nendstream endobj\n"
        );
        bytes.extend(objects.bytes());
    }
    [&bytes[..], b"trailer <</Root 1 0 R>>\n"].concat()
}

fn doubts(folder: &TempDir, path: &str) -> Vec<Value> {
    let text = folder.read(path);
    assert!(text.starts_with("{\"format\":\"iplv-doubts\",\"version\":1}\n"));
    text.lines()
        .skip(1)
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_example_page_gives_its_deck_and_that_runs() {
    let folder = folder();
    let scanned = folder
        .iplv("scan fibonacci.png")
        .success()
        .stdout(true_cards("fibonacci"));
    let scanned = scanned.stderr(contains(
        "fibonacci.png: note[set-aside]: page 1, row 1: a page number: -1-",
    ));
    assert!(stderr(&scanned).contains("35 cards from 1 page, 1 row set aside, no card in doubt"));
    folder.write("fibonacci.deck", stdout(&scanned));
    folder
        .iplv("run fibonacci.deck")
        .success()
        .stdout(contains("12       144"));
}

#[test]
fn a_clear_wrong_digit_is_kept_and_the_scanned_printout_shows_it_up() {
    let folder = folder();
    let cards = stdout(&folder.iplv("scan cubes.png").success());
    let card = |process| format!("{:50}{process}", "  FORM THE CUBE,");
    assert_eq!(
        cards,
        true_cards("cubes").replace(&card("J112"), &card("J110"))
    );
    folder.write("wrong.deck", cards);
    folder.write("right.deck", true_cards("cubes"));
    folder
        .iplv("check wrong.deck")
        .success()
        .stdout("no findings\n");

    folder.write(
        "printout.txt",
        stdout(&folder.iplv("scan --text cubes-printout.png").success()),
    );
    for (deck, status) in [("wrong", 1), ("right", 0)] {
        folder.write("run.txt", stdout(&folder.iplv(&format!("run {deck}.deck"))));
        folder.iplv("compare run.txt printout.txt").code(status);
    }
}

#[test]
fn doubts_are_findings_and_are_kept_for_repair_and_shown_in_the_review() {
    let folder = folder();
    let scanned = folder
        .iplv("scan marked.png --review review.html")
        .success();
    let (cards, findings) = (stdout(&scanned), stderr(&scanned));
    let cards: Vec<&str> = cards.lines().collect();
    assert!(
        findings.contains("spool/marked.doubts: note[doubts-saved]"),
        "{findings}"
    );

    let doubts = doubts(&folder, "spool/marked.doubts");
    let major: Vec<&Value> = doubts
        .iter()
        .filter(|doubt| doubt["affects_run"] == true)
        .collect();
    assert!(
        major
            .iter()
            .any(|doubt| doubt["readings"][0]["card"].is_string())
    );
    assert_eq!(findings.matches("warning[doubt]").count(), major.len());
    for doubt in major {
        let (row, number) = (&doubt["row"], doubt["number"].as_u64().unwrap() as usize);
        assert_eq!(doubt["card"], cards[number - 1]);
        assert_ne!(doubt["readings"][0]["card"], doubt["card"]);
        assert!(findings.contains(&format!(
            "marked.png: warning[doubt]: page 1, row {row}, card {number}: "
        )));
    }
    let review = folder.read("review.html");
    assert_eq!(review.matches("data:image/png").count(), cards.len() + 1);
    assert_eq!(review.matches("\"affectsRun\"").count(), doubts.len());
}

#[test]
fn a_second_scan_replaces_the_doubts_of_its_own_pages_only() {
    let folder = folder();
    let earlier = String::from_utf8(sample("version-1.doubts")).unwrap();
    let same_page = earlier
        .lines()
        .last()
        .unwrap()
        .replace("report.pdf\",\"page\":2", "./fibonacci.png\",\"page\":1");
    folder.write("kept/fibonacci.doubts", format!("{earlier}{same_page}\n"));
    folder.iplv("scan fibonacci.png --spool kept").success();
    let doubts = doubts(&folder, "kept/fibonacci.doubts");
    let from = |file: &str| doubts.iter().filter(|doubt| doubt["file"] == file).count();
    assert_eq!((from("report.pdf"), from("./fibonacci.png")), (1, 0));
}

#[test]
fn a_spool_that_cannot_be_written_is_only_a_warning() {
    let scanned = folder().iplv("scan marked.png --spool cubes.png").success();
    scanned
        .stdout(contains("J154"))
        .stderr(contains("warning[unwritable]"));
}

#[test]
fn one_bad_page_loses_no_other() {
    let folder = folder();
    let pages = [
        "/Printout Do",
        "",
        "",
        "/Lost Do",
        "BT (PROSE) Tj ET",
        "/Printout Do",
    ];
    folder.write("report.pdf", pdf(&pages));
    let scanned = folder.iplv("scan --text report.pdf").code(1);
    let text = stdout(&scanned);
    let (first, second) = text.split_once('\x0c').unwrap();
    assert!(first == second && first.contains("1728"), "{text}");
    scanned
        .stderr(contains(
            "report.pdf: note[blank-page]: each of pages 2-3: it is blank",
        ))
        .stderr(contains("report.pdf: error[damaged]: page 4: "))
        .stderr(contains("report.pdf: warning[typeset]: page 5: "));
}

#[test]
fn pages_are_counted_through_all_the_files() {
    let folder = folder();
    folder.write("report.pdf", pdf(&["/Lost Do", "/Printout Do", "/Lost Do"]));
    let files = "scan --text blank.pdf report.pdf";
    folder
        .iplv(&format!("{files} missing.png --pages 3"))
        .success()
        .stdout(contains("1728"))
        .stderr("");
    folder
        .iplv(&format!("{files} --pages 5-"))
        .code(2)
        .stderr(contains("there is no page 5: it has 4 pages"));
}

#[test]
fn an_unreadable_file_gives_status_2_after_the_other_files_are_read() {
    let scanned = folder()
        .iplv("scan --text missing.png cubes-printout.png")
        .code(2);
    scanned
        .stdout(contains("1728"))
        .stderr(contains("missing.png: error[unreadable]"));
}

#[test]
fn a_printout_on_standard_input_has_no_cards_and_points_to_text() {
    let (folder, page) = (TempDir::new(), sample("scans/printout.png"));
    let scanned = iplv()
        .current_dir(folder.path(""))
        .args(["scan", "-"])
        .write_stdin(page)
        .assert()
        .code(1);
    scanned
        .stdout("")
        .stderr(contains("error[no-cards]").and(contains("--text")));
}

#[test]
fn what_is_no_scanned_listing_gets_a_clear_answer() {
    let folder = folder();
    folder.write("typeset.pdf", pdf(&["BT (A) Tj ET"; 3]));
    folder.write("encrypted.pdf", sample("pages/encrypted.pdf"));
    folder.write("cut.png", &sample("scans/marked.png")[..5000]);
    folder.write("cards.deck", true_cards("cubes"));
    let huge = String::from_utf8_lossy(&pdf(&["/Printout Do"])).replace("/Width ", "/Width 999");
    folder.write("huge.pdf", huge);
    let too_long = fs::File::create(folder.path("long.pdf")).unwrap();
    too_long.set_len((512 << 20) + 1).unwrap();
    for (file, code, advice) in [
        ("blank.pdf", "blank-page", "faint print"),
        ("typeset.pdf", "typeset", "pdftotext -layout"),
        ("encrypted.pdf", "encrypted", "qpdf --decrypt"),
        ("cut.png", "damaged", "page 1"),
        ("cards.deck", "not-a-scan", "iplv punch"),
        ("huge.pdf", "too-large", "100 million"),
        ("long.pdf", "too-large", "512 MiB"),
    ] {
        let answer = stderr(&folder.iplv(&format!("scan {file}")).code(2).stdout(""));
        assert!(
            answer.starts_with(&format!("{file}: error[{code}]")) && answer.contains(advice),
            "{answer}"
        );
        assert_eq!(answer.lines().count(), 2, "{answer}");
    }
    assert!(folder.list("spool").is_empty());
}

#[test]
fn the_review_never_replaces_a_scan() {
    let folder = folder();
    folder
        .iplv("scan marked.png --review marked.png")
        .code(2)
        .stderr(contains("one of the input files"));
    assert_eq!(
        fs::read(folder.path("marked.png")).unwrap(),
        sample("scans/marked.png")
    );
}
