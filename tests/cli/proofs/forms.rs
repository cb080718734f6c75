//! A printout as people transcribe it gives the same verdicts as the clean one.

use predicates::str::contains;

use super::{SAMPLE, changed, proofs, records};

#[track_caller]
fn assert_same(text: &str) {
    assert_eq!(records(text), records(SAMPLE), "{text}");
}

fn each_line(change: impl Fn(&str) -> String) -> String {
    SAMPLE.lines().map(change).collect()
}

#[test]
fn margins_case_and_spacing_do_not_matter() {
    assert_same(&each_line(|line| format!("             {line}  \r\n")));
    assert_same(&each_line(|line| format!("{line}\n\n")));
    assert_same(&each_line(|line| line.replace("  ", "\t") + "\n"));
    assert_same(&SAMPLE.to_lowercase());
    assert_same(&SAMPLE.replace('-', "\u{2013}").replace(' ', "\u{a0}"));
    assert_same(&SAMPLE.replace('O', "Ø").replace('*', "\u{2217}"));
    assert_same(&SAMPLE.replace("(SVT)", "(S V T)"));
    assert_same(&SAMPLE.replace("DEF.", "DFF."));
}

#[test]
fn blank_lines_may_be_left_out() {
    let lines: Vec<&str> = SAMPLE.lines().filter(|line| !line.is_empty()).collect();
    assert_same(&lines.join("\n"));
}

#[test]
fn a_page_may_end_after_any_line() {
    let lines: Vec<&str> = SAMPLE.lines().collect();
    for page_break in [
        "\x0c\n      -83-\n\n",
        "\n\nMEMORANDUM RM-3731\n\n84\n",
        "\n[p. 85]\n",
    ] {
        for at in 0..lines.len() {
            assert_same(
                &[&lines[..at], &[page_break], &lines[at..]]
                    .concat()
                    .join("\n"),
            );
        }
    }
}

#[test]
fn a_bad_expression_is_no_axiom_and_no_theorem() {
    assert_same(&changed(
        "*1.2 ",
        "BAD EXPRESSION   ((S/T).=.(-SV-T)\n*1.2 ",
    ));
}

#[test]
fn each_job_of_a_stream_has_its_own_axioms() {
    let second: String = changed("*1.2    (AVA)IA\n", "");
    proofs(&format!("{SAMPLE}{second}"), &[])
        .code(1)
        .stdout(contains("10 theorems: 7 valid, 1 invalid, 2 not found"));
}

#[test]
fn a_job_that_was_cut_off_leaves_a_theorem_unfinished() {
    let (start, _) = SAMPLE.split_once("NO PROOF FOUND").unwrap();
    proofs(start, &[]).success().stdout(contains(
        "4 theorems: 3 valid, 0 invalid, 0 not found, 1 unfinished",
    ));
}
