//! `iplv render`.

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
    let folder: TempDir = TempDir::new().unwrap();
    let out: String = format!("out.{ending}");
    fs::write(folder.path().join("input"), input).unwrap();
    let assert: Assert = iplv()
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
    let document: Document = Document::load_mem(&pdf).unwrap();
    let lines = |page: u32| {
        let text: String = document.extract_text(&[page]).unwrap();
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
fn the_text_of_a_pdf_reads_back_whole_with_nothing_added() {
    let full: String = "1234567890".repeat(13) + "AB";
    let text: String = format!("\x0c\n{full}\n\n   (A\\B)) = 'É'\n\x0cNEXT\n\x0c");
    assert_eq!(
        pdf_pages(&text, &[]),
        [vec![&*full, "   (A\\B)) = 'É'"], vec!["NEXT"]]
    );
}

#[test]
fn a_pdf_has_fanfold_sheets_and_an_outline_of_the_sections() {
    let document: Document = Document::load_mem(&render(listing(), "pdf", &[]).1).unwrap();
    let page = document.get_dictionary(document.get_pages()[&1]).unwrap();
    let edges = page.get(b"MediaBox").unwrap().as_array().unwrap().iter();
    let inches: Vec<f32> = edges.map(|edge| edge.as_float().unwrap() / 72.0).collect();
    assert_eq!(inches, [0.0, 0.0, 14.875, 11.0]);

    let outline = document.get_toc().unwrap().toc;
    let entries: Vec<(&str, usize)> = outline.iter().map(|it| (&*it.title, it.page)).collect();
    assert_eq!(entries, [("JOB BANNER", 1), ("PROGRAM OUTPUT", 2)]);
}

#[test]
fn a_sheet_holds_66_lines() {
    let lengths = |text: String| {
        pdf_pages(&text, &[])
            .iter()
            .map(Vec::len)
            .collect::<Vec<_>>()
    };
    assert_eq!(lengths("A\n".repeat(66)), [66]);
    assert_eq!(lengths("A\n".repeat(67)), [66, 1]);
    assert_eq!(lengths("A\n".repeat(66) + "\x0cB\n"), [66, 1]);
    assert_eq!(lengths("\n".repeat(70) + "A\n" + &"\n".repeat(70)), [1]);
    assert_eq!(lengths("A\n\x0c\x0cB\n".to_owned()), [1, 0, 1]);
}

#[test]
fn a_line_too_wide_loses_its_margin_or_goes_on_below() {
    let full: String = "X".repeat(132);
    assert_eq!(pdf_pages(&format!("{:13}{full}\n", ""), &[]), [[&*full]]);
    let text: String = format!("A\n{full}YZ\n");
    assert_eq!(pdf_pages(&text, &[]), [["A", &*full, "YZ"]]);
    render(text, "pdf", &[])
        .0
        .stderr(contains("input:2: warning[long-line]"));
}

#[test]
fn overprinting_strikes_the_same_line() {
    let text: &str = "TOTAL\r-----\nNEXT\n";
    assert!(markup(text, "html", &[]).contains("TOTAL<span class=\"over\">-----</span>\nNEXT"));
    let svg: String = markup(text, "svg", &[]);
    let baseline = |text: &str| {
        let element: &str = svg.lines().find(|line| line.contains(text)).unwrap();
        element
            .split(" y=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse::<f32>()
            .unwrap()
    };
    assert_eq!(baseline("TOTAL"), baseline("-----"));
    assert_eq!((baseline("NEXT") - baseline("TOTAL")).round(), 12.0);
}

#[test]
fn an_svg_shows_the_first_page_or_the_chosen_one() {
    render(listing(), "svg", &[])
        .0
        .stdout("out.svg: page 1 of 3\n");
    let svg: String = markup(&listing(), "svg", &["--page", "3"]);
    assert!(svg.contains("SECOND") && !svg.contains("FIRST"));
    assert_eq!(pdf_pages(&listing(), &["--pages", "2-"]).len(), 2);
}

#[test]
fn the_index_leads_to_each_section() {
    let html: String = markup(&listing(), "html", &[]);
    assert!(html.contains("href=\"#page-2\"><span>PROGRAM OUTPUT</span><span>2-3</span>"));
    assert!(html.contains("id=\"page-2\"") && html.contains("<title>TREES</title>"));
}

#[test]
fn text_stays_text_and_no_page_needs_a_network() {
    let hostile: &str = "</PRE><SCRIPT>&LT;";
    let cards: String = format!("{hostile:40}1\n");
    for (input, ending) in [
        (hostile, "html"),
        (hostile, "svg"),
        (&cards, "html"),
        (&cards, "svg"),
    ] {
        let page: String = markup(input, ending, &[]).replace("http://www.w3.org/2000/svg", "");
        assert!(page.contains("&lt;/PRE&gt;&lt;SCRIPT&gt;&amp;LT;"));
        assert!(!page.contains("<SCRIPT") && !page.contains("://") && !page.contains("url("));
    }
}

/// The column and row of each hole in the SVG of one card, from the measures of a real card.
fn holes(svg: &str) -> Vec<(i32, u8)> {
    let card: &str = svg.split("<use ").nth(1).unwrap();
    let path: &str = card
        .split(" d=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let hole = |stroke: &str| {
        let inches = |points: &str| (points.parse::<f32>().unwrap() - 9.0) / 72.0;
        let ends: Vec<f32> = stroke.split([' ', 'V']).map(inches).collect();
        let row: usize = ((ends[1] + ends[2]) / 2.0 / 0.25).round() as usize;
        let column: i32 = ((ends[0] - 0.251) / 0.087).round() as i32 + 1;
        (column, [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9][row - 1])
    };
    path.split('M').skip(1).map(hole).collect()
}

#[test]
fn a_card_has_the_holes_of_an_026_its_top_line_and_its_fields() {
    let svg: String = markup(&format!("{:79}9\n", "A -(Z"), "svg", &["--cards", "1"]);
    let expected = [
        (1, 12),
        (1, 1),
        (3, 11),
        (4, 0),
        (4, 4),
        (4, 8),
        (5, 0),
        (5, 9),
        (80, 9),
    ];
    assert_eq!(holes(&svg), expected);
    for text in [
        ">A -(Z  ", ">TYPE<", ">NAME<", ">SIGN<", ">P<", ">Q<", ">SYMB<", ">LINK<",
    ] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn the_end_of_file_card_has_its_own_holes() {
    let svg: String = markup("$EOF\n", "svg", &[]);
    assert_eq!(
        holes(&svg)[..6],
        [(1, 7), (1, 8), (2, 7), (2, 8), (3, 12), (3, 1)]
    );
}

#[test]
fn decks_and_listings_are_told_apart_by_their_contents() {
    let data: String = "*2.01   (PI-P)I-P\n".repeat(30);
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
fn a_range_selects_cards_in_every_format() {
    let html: String = markup(&deck(PROGRAM), "html", &["--cards", "3-4"]);
    assert_eq!(html.matches("<figure").count(), 2);
    assert!(html.contains("id=\"card-3\"") && html.contains("J152"));
    let pages: Vec<Vec<String>> = pdf_pages(&deck(PROGRAM), &["--cards", "4-99"]);
    assert_eq!(pages.len(), 2);
    assert!(pages[0].iter().any(|line| line.contains("J152")));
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
    let folder: TempDir = TempDir::new().unwrap();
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
    let html: String = markup(&deck("|||J152|0").repeat(30_000), "html", &[]);
    assert_eq!(html.matches("<figure").count(), 30_000);
}

#[test]
fn the_chart_is_drawn_from_tables_that_run_over_a_page() {
    let first: &str = "  CYCLES ......... 12345\n  CARDS READ ..... 7\n\n  \
        BUSIEST ROUTINES\n    A1   9000\n\n  CALLS OF EACH PROCESS\n    J60  2000  LOCATE NEXT\n";
    let listing: String = spooled("CYCLE STATISTICS", 1, first)
        + &spooled("CYCLE STATISTICS", 2, "    J2    500  TEST IF EQUAL\n");
    let html: String = markup(&listing, "html", &[]);
    assert!(html.contains("<b>12,345</b> cycles"));
    assert_eq!(html.matches("<tr").count(), 3);
    for (name, percent, count) in [
        ("A1", 100, "9,000"),
        ("J60", 100, "2,000"),
        ("J2", 25, "500"),
    ] {
        let bar: String = format!("<td><div style=\"width:{percent}%\"></div></td>");
        assert!(
            html.contains(&format!("<th>{name}</th>{bar}<td>{count}</td>")),
            "{name}"
        );
    }
}

#[test]
fn a_deck_gives_the_same_cards_in_every_form() {
    let cards: String = markup(&deck(PROGRAM), "svg", &[]);
    for form in ["tsv", "csv", "xlsx", "liplv", "bin", "cbn", "bcd"] {
        let mut punch = iplv();
        punch
            .args(["punch", "-", "--to", form])
            .write_stdin(deck(PROGRAM));
        let (assert, svg) = render(&punch.assert().success().get_output().stdout, "svg", &[]);
        assert.success();
        assert!(svg == cards.as_bytes(), "{form}");
    }
}
