//! `iplv compare`.

use std::fs;

use assert_cmd::assert::Assert;
use predicates::str::contains;
use tempfile::TempDir;

use crate::support::{iplv, stdout};

const OUTPUT: &str = "\
SEARCH BEGINS
    512   OAK          LOST
    1.    ELM          KEPT
TOTAL 61
SEARCH BEGINS
    77   ASH           LOST
TOTAL 62
";

const MASK: &str = "mask \"{digits} {same} LOST\"\nreason An address.\n";

fn compare_in(folder: &TempDir, listing: &str, printout: &str, allow: &str) -> Assert {
    for (name, text) in [("ours", listing), ("theirs", printout), ("allow", allow)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    iplv()
        .current_dir(folder)
        .args(["compare", "ours", "theirs", "--allow", "allow"])
        .args(["--html", "report.html"])
        .assert()
}

fn compare(listing: &str, printout: &str, allow: &str) -> Assert {
    compare_in(&TempDir::new().unwrap(), listing, printout, allow)
}

fn assert_counts(assert: Assert, counts: &str) {
    assert_eq!(stdout(&assert).lines().last(), Some(counts), "{assert}");
    assert.code(i32::from(!counts.ends_with(" 0 differences")));
}

/// `OUTPUT` on two pages with different margins, each begun and ended by `frame`.
fn transcribed(frame: impl Fn(u32, String) -> String) -> String {
    let lines: Vec<&str> = OUTPUT.lines().collect();
    let page = |lines: &[&str], margin: usize| -> String {
        let indent = |line: &&str| format!("{:margin$}{line}\n\n", "");
        lines.iter().map(indent).collect()
    };
    frame(82, page(&lines[..4], 13)) + &frame(83, page(&lines[4..], 9))
}

/// A page of a spooled listing.
pub fn spooled(section: &str, page: u32, body: &str) -> String {
    let feed = if page > 1 { "\x0c" } else { "" };
    let date = "06/01/63  09:00:00";
    format!(
        "{feed}IPL-V  {:48}{section:40}{date:24}PAGE {page:6}\n\n{body}",
        "TREES"
    )
}

const ALL_SAME: &str = "7 lines: 7 the same, 0 masked, 0 accepted slips, 0 differences";

#[test]
fn margins_and_page_numbers_in_any_style_are_no_differences() {
    let frames: [fn(u32, String) -> String; 9] = [
        |n, page| format!("REPORT 7{:30}Page {n}\n{page}", ""),
        |n, page| format!("\x0c\n{:60}-{n}-\n\n{page}", ""),
        |n, page| format!("\u{2013} {n} \u{2013}\n{page}"),
        |n, page| format!("{page}[Page {n}]\n"),
        |n, page| format!("p. {n}\n{page}"),
        |n, page| format!("{n}\n\n{page}"),
        |n, page| format!("{page}{:40}{n}\n\x0c", ""),
        |_, page| format!("{page}--- page break ---\n"),
        |_, page| format!("\x0c{page}").replace('\n', "  \r\n"),
    ];
    for frame in frames {
        assert_counts(compare(OUTPUT, &transcribed(frame), ""), ALL_SAME);
    }
}

#[test]
fn a_difference_is_shown_side_by_side_with_line_page_and_carets() {
    let printout = transcribed(|n, page| format!("-{n}-\n{page}")).replace("62", "72");
    compare(OUTPUT, &printout, "").code(1).stdout(contains(
        "listing line 7, page 1 | printout line 15, page 83\n\
         TOTAL 62               | TOTAL 72\n      \
               ^                |       ^\n",
    ));
}

#[test]
fn a_number_at_the_foot_names_the_page_above_it() {
    let printout = transcribed(|n, page| format!("{page}-{n}-\n")).replace("62", "72");
    compare(OUTPUT, &printout, "").stdout(contains("printout line 14, page 83"));
}

#[test]
fn spacing_and_relative_indentation_count() {
    for (from, to) in [
        ("ELM ", "ELM"),
        ("    1.", "     1."),
        ("TOTAL 61", " TOTAL 61"),
    ] {
        assert_counts(
            compare(OUTPUT, &OUTPUT.replace(from, to), ""),
            "7 lines: 6 the same, 0 masked, 0 accepted slips, 1 difference",
        );
    }
}

#[test]
fn a_number_that_the_program_printed_is_no_page_number() {
    for (listing, printout) in [
        ("61\n", "62\n"),
        ("61\nEND\n", "62\nEND\n"),
        ("SUM\n61\n", "SUM\n"),
        ("SUM\n", "SUM\n61\n"),
        ("A\nB\n", "A\n\n61\n\nB\n"),
    ] {
        compare(listing, printout, "").code(1);
    }
    assert_counts(
        compare("SUM\n61\nEND\n", "SUM\n61\n\x0c83\nEND\n", ""),
        "3 lines: 3 the same, 0 masked, 0 accepted slips, 0 differences",
    );
}

#[test]
fn missing_and_extra_lines_do_not_put_the_rest_out_of_step() {
    let printout = OUTPUT
        .replace("    512   OAK          LOST\n", "")
        .replace("KEPT", "KEPF")
        + "THE END\n";
    let assert = compare(OUTPUT, &printout, "").stdout(contains("KEPT | 1.    ELM"));
    assert_counts(
        assert,
        "8 lines: 5 the same, 0 masked, 0 accepted slips, 3 differences \
         (1 only in the listing, 1 only in the printout)",
    );
}

#[test]
fn of_a_spooled_listing_on_either_side_only_the_output_is_compared() {
    let (first, second) = OUTPUT.split_at(OUTPUT.find("TOTAL").unwrap());
    let listing = spooled("JOB BANNER", 1, "TTTTT\n")
        + &spooled("PROGRAM OUTPUT", 2, first)
        + &spooled("PROGRAM OUTPUT", 3, second)
        + &spooled("CYCLE STATISTICS", 4, "CYCLES ..... 9\n");
    let printout = transcribed(|n, page| format!("{n}\n{page}"));
    assert_counts(compare(&listing, &printout, ""), ALL_SAME);
    assert_counts(compare(&printout, &listing, ""), ALL_SAME);
    assert_counts(
        compare(&listing, &listing.replace(". 9", ". 8"), ""),
        ALL_SAME,
    );
}

#[test]
fn tabs_lower_case_and_overprinting_are_read_as_the_paper_shows_them() {
    assert_counts(
        compare(
            "A       B\nSUM\r    61\rSUM\r------\n",
            "a\tb\nSUM 61\n------\n",
            "",
        ),
        "3 lines: 3 the same, 0 masked, 0 accepted slips, 0 differences",
    );
}

#[test]
fn a_masked_field_may_differ_in_width() {
    let printout = OUTPUT
        .replace("512   OAK          LOST", "20481   OAK        LOST")
        .replace("77   ASH           LOST", "9   ASH            LOST");
    let assert = compare(OUTPUT, &printout, MASK)
        .stdout(contains("mask at allow:1: 2 lines\n    An address."));
    assert_counts(
        assert,
        "7 lines: 5 the same, 2 masked, 0 accepted slips, 0 differences",
    );

    let mask = "mask {digits} CELLS\nreason Set to the right.\n";
    compare("USED\n  99 CELLS\n", "USED\n1000 CELLS\n", mask).success();
}

#[test]
fn a_mask_excuses_nothing_but_its_field() {
    for line in [
        "20481   OAF        LOST",
        "20481   OAK         LOST",
        "20481   OAK          LOST",
        "20481    OAK       LOST",
        " 999   OAK          LOST",
        "5X2   OAK          LOST",
        "      OAK          LOST",
    ] {
        let printout = OUTPUT.replace("512   OAK          LOST", line);
        compare(OUTPUT, &printout, MASK).code(1);
    }
}

#[test]
fn a_slip_is_accepted_once_and_only_in_its_place() {
    let slip = "slip \"BEGINS\" as \"BFGINS\"\nreason A broken E.\n";
    assert_counts(
        compare(OUTPUT, &OUTPUT.replace("BEGINS", "BFGINS"), slip),
        "7 lines: 5 the same, 0 masked, 1 accepted slip, 1 difference",
    );
    let first = OUTPUT.replacen("BEGINS", "BFGINS", 1);
    compare(OUTPUT, &first, &format!("{slip}above OAK\n")).success();
    compare(OUTPUT, &first, &format!("{slip}below \"TOTAL 61\"\n"))
        .code(1)
        .stdout(contains("slip at allow:1: not needed"));
    compare(OUTPUT, &first.replacen("SEARCH", "SFARCH", 1), slip).code(1);
}

#[test]
fn a_slip_may_be_a_whole_line_or_share_a_line_with_a_mask() {
    let allow = format!(
        "{MASK}slip \"OAK\" as \"0AK\"\nreason Zero.\nslip \"\" as \"SEE NOTE\"\nreason In ink.\n"
    );
    let printout = OUTPUT.replace("512   OAK", "513   0AK") + "  see note\n";
    assert_counts(
        compare(OUTPUT, &printout, &allow),
        "8 lines: 6 the same, 0 masked, 2 accepted slips, 0 differences",
    );
}

#[test]
fn a_bad_allow_file_is_refused_with_line_and_mend() {
    for (allow, place, message) in [
        ("mask \"{digits}\"\n", "allow:1", "has no reason"),
        (
            "# A remark.\nmaks \"{digits}\"\n",
            "allow:2",
            "write `mask`",
        ),
        ("mask \"{digit}\"\n", "allow:1", "`{digit}` is no field"),
        ("mask \"TOTAL\"\n", "allow:1", "no field that may differ"),
        ("slip \"A\" \"B\"\n", "allow:1", "cannot read this slip"),
        ("above \"A\"\n", "allow:1", "follows no slip"),
    ] {
        let assert = compare(OUTPUT, OUTPUT, allow).code(2);
        assert.stderr(contains(place)).stderr(contains(message));
    }
}

#[test]
fn the_html_report_tells_the_kinds_apart_and_keeps_text_as_text() {
    let folder = TempDir::new().unwrap();
    let allow = format!("{MASK}slip \"ELM\" as \"FLM\"\nreason \"><script>\n");
    let printout = OUTPUT
        .replace("512", "513")
        .replace("ELM", "FLM")
        .replace("61", "<B>&")
        .replace("62", "63");
    compare_in(&folder, OUTPUT, &printout, &allow).code(1);
    let html = fs::read_to_string(folder.path().join("report.html")).unwrap();
    for wanted in [
        "class=\"row Masked\" id=\"mask-1\"",
        "class=\"row Slip\" id=\"slip-1\"",
        "id=\"diff-1\"><a href=\"#diff-2\"",
        "id=\"diff-2\"><a href=\"#diff-1\"",
        "TOTAL 6<mark>3</mark>",
        "&lt;B&gt;&amp;",
    ] {
        assert!(html.contains(wanted), "{wanted}");
    }
    assert!(!html.contains("<script") && !html.contains("://"));
}

#[test]
fn the_report_never_replaces_an_input() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("theirs"), OUTPUT).unwrap();
    iplv()
        .current_dir(&folder)
        .args(["compare", "-", "theirs", "--out", "./theirs"])
        .write_stdin("A\n")
        .assert()
        .code(2)
        .stderr(contains("one of the input files"));
    assert_eq!(
        fs::read_to_string(folder.path().join("theirs")).unwrap(),
        OUTPUT
    );
}

#[test]
fn long_listings_are_compared_whether_alike_repetitive_or_wholly_different() {
    let lines = |line: fn(usize) -> String| (0..100_000).map(line).collect::<String>();
    assert_counts(
        compare(
            &lines(|n| format!("A{n}\n")),
            &lines(|n| format!("B{n}\n")),
            "",
        ),
        "100000 lines: 0 the same, 0 masked, 0 accepted slips, 100000 differences",
    );
    let changed = lines(|n| if n % 10_000 == 5 { "B\n" } else { "A\n" }.to_owned());
    assert_counts(
        compare(&"A\n".repeat(100_000), &changed, ""),
        "100000 lines: 99990 the same, 0 masked, 0 accepted slips, 10 differences",
    );
}

#[test]
fn an_empty_line_before_a_listing_does_not_hide_its_sections() {
    let banner = spooled("JOB BANNER", 1, "NOT OUTPUT\n");
    let listing = format!("\n{banner}{}", spooled("PROGRAM OUTPUT", 2, OUTPUT));
    assert_counts(compare(&listing, OUTPUT, ""), ALL_SAME);
}

#[test]
fn typographic_signs_are_no_differences() {
    let typeset = "\u{2217}2.1 P\u{2215}Q \u{ff08}\u{2205}\u{ff09}\n";
    compare("*2.1 P/Q (0)\n", typeset, "").success();
}

/// `OUTPUT` as an installation might list it, with an address before each card.
fn period_listing() -> String {
    let card = |address: &str, rest: &str| format!("{address:>5}{:35}{rest}\n", "");
    [
        "$EXECUTE       IPL-V\n".to_owned(),
        card("", "5"),
        card("7301", "  E1    10L1"),
        card("7302", "          J150  0"),
        card("12", "5         E1"),
        OUTPUT.to_owned(),
        "END OF PROGRAM\n$IBSYS\n".to_owned(),
    ]
    .concat()
}

fn with_flags(listing: &str, printout: &str, flags: &[&str]) -> Assert {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("theirs"), printout).unwrap();
    let mut command = iplv();
    command
        .current_dir(&folder)
        .args(["compare", "-", "theirs"]);
    command.args(flags).write_stdin(listing).assert()
}

#[test]
fn the_output_is_found_in_a_period_listing_on_either_side() {
    let whole = period_listing();
    for (listing, printout) in [(OUTPUT, &*whole), (&whole, OUTPUT)] {
        compare(listing, printout, "")
            .success()
            .stdout(contains("    lines 2-5 set aside as an assembly listing"))
            .stdout(contains(
                "line 13 set aside as the system's closing message",
            ))
            .stdout(contains("7 lines: 7 the same"));
    }
    with_flags(OUTPUT, &whole, &["--whole"])
        .code(1)
        .stdout(contains("7 only in the printout"));
}

#[test]
fn a_line_that_the_program_prints_is_not_taken_for_the_systems() {
    compare(&format!("{OUTPUT}END OF PROGRAM\n"), &period_listing(), "")
        .success()
        .stdout(contains("8 lines: 8 the same"));
}

#[test]
fn carriage_control_is_settled_by_content_by_the_other_file_or_by_a_flag() {
    let read_as_asa = || contains("read as ASA carriage control");
    compare("HEAD\n\nLINE\n", "1HEAD\n0LINE\n", "")
        .success()
        .stdout(read_as_asa());
    compare("1HEAD\n0LINE\n", "HEAD\n\nLINE\n", "")
        .success()
        .stdout(read_as_asa());
    compare("A\nB\n", "1 A\n0 B\n", "")
        .success()
        .stdout(read_as_asa());
    compare("1 A\n0 B\n", "1 A\n0 B\n", "").success().stderr("");
    compare("1 A\n0 B\n", "0 A\n1 B\n", "").code(1);
    compare("5\n7\n", "15\n 7\n", "").code(1);
    with_flags("5\n7\n", "15\n 7\n", &["--carriage", "asa"]).success();
    with_flags("15\n 7\n", "5\n7\n", &["--listing-carriage", "asa"]).success();
    with_flags("HEAD\nLINE\n", "1HEAD\n0LINE\n", &["--carriage", "none"]).code(1);
}

#[test]
fn backspaces_overprint_as_carriage_returns_do() {
    compare("AB DONE\r__\n", "A\x08_B\x08_ DONE\n", "").success();
    compare("AB DONE\n", "A\x08AB\x08B DONE\n", "").success();
}

#[test]
fn a_slashed_o_that_may_be_zero_is_settled_by_the_flag() {
    let run = |flags| with_flags("COMMAND 100\n", "COMMAND 1ØØ\n", flags);
    run(&[])
        .code(2)
        .stderr(contains("theirs: error[ambiguous]"));
    run(&["--slashed", "zero"]).success();
    run(&["--slashed", "letter"]).code(1);
}

#[test]
fn a_lookalike_is_named_with_the_letter_to_type() {
    compare("TOTAL\n", "\u{422}\u{3bf}TAL\n", "")
        .code(1)
        .stdout(contains(
            "the printout has Cyrillic '\u{422}' (U+0422); type the Latin letter T",
        ))
        .stdout(contains(
            "Greek '\u{3bf}' (U+03BF); type the Latin letter O",
        ));
}

#[test]
fn too_many_lines_are_refused_by_each_command_that_reads_a_listing() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("long"), "A\n".repeat(2_000_001)).unwrap();
    for arguments in [
        &["compare", "long", "long"][..],
        &["proofs", "long"],
        &["render", "long", "--out", "long.pdf"],
    ] {
        let assert = iplv().current_dir(&folder).args(arguments).assert();
        assert
            .code(2)
            .stderr(contains("more lines than the limit of 2,000,000"));
    }
}

#[test]
fn a_listing_may_begin_with_a_line_of_blanks() {
    let listing = spooled("JOB BANNER", 1, "TTT\n") + &spooled("PROGRAM OUTPUT", 2, OUTPUT);
    assert_counts(compare(&format!("  \t\n{listing}"), OUTPUT, ""), ALL_SAME);
}
