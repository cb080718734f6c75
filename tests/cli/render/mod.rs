//! `iplv render`.

mod cards;
mod paper;

use std::fs;

use assert_cmd::assert::Assert;
use lopdf::Document;
use predicates::str::contains;
use tempfile::TempDir;

use crate::compare::spooled;
use crate::support::{deck, iplv};

const PROGRAM: &str = "
    2|A|||10
    5||00||
    |A1|10|A2|
    |||J152|0
    5|||A1|
";

/// Renders `input` to a file with this ending, and gives what was written.
fn render(input: impl AsRef<[u8]>, ending: &str, flags: &[&str]) -> (Assert, Vec<u8>) {
    let folder = TempDir::new().unwrap();
    let out = format!("out.{ending}");
    fs::write(folder.path().join("input"), input).unwrap();
    let assert = iplv()
        .current_dir(&folder)
        .args(["render", "input", "--out", &out])
        .args(flags)
        .assert();
    (
        assert,
        fs::read(folder.path().join(out)).unwrap_or_default(),
    )
}

fn markup(input: &str, ending: &str, flags: &[&str]) -> String {
    let (assert, page) = render(input, ending, flags);
    assert.success();
    String::from_utf8(page).unwrap()
}

/// The lines of text on each page of the PDF.
fn pdf_pages(input: &str, flags: &[&str]) -> Vec<Vec<String>> {
    let (assert, pdf) = render(input, "pdf", flags);
    assert.success();
    let document = Document::load_mem(&pdf).unwrap();
    let lines = |page: u32| {
        let text = document.extract_text(&[page]).unwrap();
        let printed = text.lines().filter(|line| !line.is_empty());
        printed.map(str::to_owned).collect()
    };
    document.get_pages().into_keys().map(lines).collect()
}

fn listing() -> String {
    spooled("JOB BANNER", 1, "TTTTT\n")
        + &spooled("PROGRAM OUTPUT", 2, "FIRST\n")
        + &spooled("PROGRAM OUTPUT", 3, "SECOND\n")
}

#[test]
fn text_stays_text_and_no_page_needs_a_network() {
    let hostile = "</PRE><SCRIPT>&LT;";
    let cards = format!("{hostile:40}1\n");
    for (input, ending) in [
        (hostile, "html"),
        (hostile, "svg"),
        (&cards, "html"),
        (&cards, "svg"),
    ] {
        let page = markup(input, ending, &[]).replace("http://www.w3.org/2000/svg", "");
        assert!(page.contains("&lt;/PRE&gt;&lt;SCRIPT&gt;&amp;LT;"));
        assert!(!page.contains("<SCRIPT") && !page.contains("://") && !page.contains("url("));
    }
}

#[test]
fn decks_and_listings_are_told_apart_by_their_contents() {
    let data = "*2.01   (PI-P)I-P\n".repeat(30);
    for (input, extent) in [
        (deck(PROGRAM), "5 cards"),
        (deck(PROGRAM) + &data, "35 cards"),
        (
            format!("$JOB           TREES\n$INCLUDE       trees.iplv\n{data}"),
            "32 cards",
        ),
        (data.clone(), "1 page"),
        ("61\n".to_owned(), "1 page"),
        (spooled("ASSEMBLY LISTING", 1, &deck(PROGRAM)), "1 page"),
    ] {
        render(input, "html", &[])
            .0
            .stdout(format!("out.html: {extent}\n"));
    }
    render(data, "html", &["--cards", "1-"])
        .0
        .stdout("out.html: 30 cards\n");
    render(deck(PROGRAM), "html", &["--pages", "1-"])
        .0
        .stdout("out.html: 1 page\n");
}

#[test]
fn what_cannot_be_punched_or_set_in_type_is_reported() {
    let (assert, svg) = render(deck(PROGRAM).replace("J152", "J15!"), "svg", &[]);
    assert
        .code(1)
        .stderr(contains("input:4:54: error[not-bcd]"));
    assert!(!svg.is_empty());
    render("P ⊃ Q\n", "pdf", &[])
        .0
        .success()
        .stderr(contains("no type for '⊃' on page 1"));
}

#[test]
fn a_refusal_says_why_and_leaves_no_file() {
    let (listing, cards) = (listing(), deck(PROGRAM));
    let binary: Vec<u8> = (0..=255).cycle().take(4001).collect();
    let cases: [(&[u8], &str, &[&str], &str); 8] = [
        (listing.as_bytes(), "png", &[], ".pdf, .html or .svg"),
        (
            listing.as_bytes(),
            "pdf",
            &["--pages", "4"],
            "no page 4: it has 3 pages",
        ),
        (
            listing.as_bytes(),
            "pdf",
            &["--cards", "1"],
            "it is a listing",
        ),
        (
            cards.as_bytes(),
            "svg",
            &["--cards", "6-"],
            "no card 6: it has 5 cards",
        ),
        (
            cards.as_bytes(),
            "svg",
            &["--cards", "3-2"],
            "ends before it starts",
        ),
        (cards.as_bytes(), "svg", &["--cards", "0"], "counted from 1"),
        (b"\n\x0c\n", "pdf", &[], "nothing to draw"),
        (&binary, "pdf", &[], "input"),
    ];
    for (input, ending, flags, message) in cases {
        let (assert, written) = render(input, ending, flags);
        assert.code(2).stderr(contains(message));
        assert!(written.is_empty());
    }
}

#[test]
fn standard_input_is_drawn_and_a_missing_folder_is_named() {
    let folder = TempDir::new().unwrap();
    let render_to = |out: &str| {
        let mut command = iplv();
        command
            .current_dir(&folder)
            .args(["render", "-", "--out", out]);
        command.write_stdin(listing()).assert()
    };
    render_to("a.pdf").stdout("a.pdf: 3 pages\n");
    render_to("none/a.pdf")
        .code(2)
        .stderr(contains("its folder does not exist"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_long_listing_and_a_long_deck_are_drawn_whole() {
    let lines: String = (1..=100_000).map(|line| format!("LINE {line}\n")).collect();
    render(&lines, "pdf", &[]).0.stdout("out.pdf: 1516 pages\n");
    assert!(markup(&lines, "html", &[]).contains("LINE 100000</pre>"));
    let html = markup(&deck("|||J152|0").repeat(30_000), "html", &[]);
    assert_eq!(html.matches("<figure").count(), 30_000);
}

#[test]
fn carriage_control_and_backspaces_move_the_paper_and_are_not_printed() {
    let page = markup("1HEAD\n+____\n0LINE\n1NEXT\n", "html", &[]);
    assert!(page.contains("\nHEAD<span class=\"over\">____</span>\n\nLINE</pre>"));
    assert!(page.contains("id=\"page-2\""));
    let page = markup(&"A\x08_B\x08_ DONE\n".repeat(9), "html", &[]);
    assert!(page.contains("AB DONE<span class=\"over\">__</span>"));

    let table = "0  0  1\n0  1  0\n1  0  0\n";
    let (assert, page) = render(table, "html", &[]);
    assert.success().stderr(contains("give --carriage asa"));
    assert!(String::from_utf8(page).unwrap().contains(table.trim_end()));
    render(table, "html", &["--carriage", "none"])
        .0
        .success()
        .stderr("");
}

#[test]
fn the_index_leads_to_each_routine() {
    let listing = spooled("ASSEMBLY LISTING", 1, &deck(PROGRAM));
    let page = markup(&listing, "html", &[]);
    assert!(page.contains("<summary><span>ROUTINES</span><span>A1</span></summary>"));
    let (_, link) = page.split_once("<a class=\"name\" href=\"#").unwrap();
    let (anchor, rest) = link.split_once('"').unwrap();
    assert!(rest.starts_with("><b>A1</b>"));
    assert!(page.contains(&format!("id=\"{anchor}\"")));
}
