//! Listings on green-bar paper.

use super::*;

#[test]
fn the_text_of_a_pdf_reads_back_whole_with_nothing_added() {
    let full = "1234567890".repeat(13) + "AB";
    let text = format!("\x0c\n{full}\n\n   (A\\B)) = 'É'\n\x0cNEXT\n\x0c");
    assert_eq!(
        pdf_pages(&text, &[]),
        [vec![&*full, "   (A\\B)) = 'É'"], vec!["NEXT"]]
    );
}

#[test]
fn a_pdf_has_fanfold_sheets_and_an_outline_of_the_sections() {
    let document = Document::load_mem(&render(listing(), "pdf", &[]).1).unwrap();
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
    let full = "X".repeat(132);
    assert_eq!(pdf_pages(&format!("{:13}{full}\n", ""), &[]), [[&*full]]);
    let text = format!("A\n{full}YZ\n");
    assert_eq!(pdf_pages(&text, &[]), [["A", &*full, "YZ"]]);
    render(text, "pdf", &[])
        .0
        .stderr(contains("input:2: warning[long-line]"));
}

#[test]
fn overprinting_strikes_the_same_line() {
    let text = "TOTAL\r-----\nNEXT\n";
    assert!(markup(text, "html", &[]).contains("TOTAL<span class=\"over\">-----</span>\nNEXT"));
    let svg = markup(text, "svg", &[]);
    let baseline = |text: &str| {
        let element = svg.lines().find(|line| line.contains(text)).unwrap();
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
    let svg = markup(&listing(), "svg", &["--page", "3"]);
    assert!(svg.contains("SECOND") && !svg.contains("FIRST"));
    assert_eq!(pdf_pages(&listing(), &["--pages", "2-"]).len(), 2);
}

#[test]
fn the_index_leads_to_each_section() {
    let html = markup(&listing(), "html", &[]);
    assert!(html.contains("href=\"#page-2\"><span>PROGRAM OUTPUT</span><span>2-3</span>"));
    assert!(html.contains("id=\"page-2\"") && html.contains("<title>TREES</title>"));
}

#[test]
fn the_chart_is_drawn_from_tables_that_run_over_a_page() {
    let first = "  CYCLES ......... 12345\n  CARDS READ ..... 7\n\n  \
        BUSIEST ROUTINES\n    A1   9000\n\n  CALLS OF EACH PROCESS\n    J60  2000  LOCATE NEXT\n";
    let listing = spooled("CYCLE STATISTICS", 1, first)
        + &spooled("CYCLE STATISTICS", 2, "    J2    500  TEST IF EQUAL\n");
    let html = markup(&listing, "html", &[]);
    assert!(html.contains("<b>12,345</b> cycles"));
    assert_eq!(html.matches("<tr").count(), 3);
    for (name, percent, count) in [
        ("A1", 100, "9,000"),
        ("J60", 100, "2,000"),
        ("J2", 25, "500"),
    ] {
        let bar = format!("<td><div style=\"width:{percent}%\"></div></td>");
        assert!(
            html.contains(&format!("<th>{name}</th>{bar}<td>{count}</td>")),
            "{name}"
        );
    }
}

#[test]
fn the_chart_of_a_submitted_job_has_its_cycles_routine_and_process() {
    let spool = TempDir::new().unwrap();
    let mut submit = iplv();
    submit.args(["submit", "-", "--spool"]).arg(spool.path());
    submit.write_stdin(deck(PROGRAM)).assert().success();
    let spooled_file = |ending: &str| {
        let mut files = fs::read_dir(&spool)
            .unwrap()
            .map(|file| file.unwrap().path());
        fs::read_to_string(
            files
                .find(|file| file.extension().unwrap() == ending)
                .unwrap(),
        )
        .unwrap()
    };
    let statistics: serde_json::Value = serde_json::from_str(&spooled_file("json")).unwrap();
    let html = markup(&spooled_file("lst"), "html", &[]);
    assert!(html.contains(&format!("<b>{}</b> cycles", statistics["cycles"])));
    assert!(html.contains("<th>A1</th>") && html.contains("<th>J152</th>"));
}
