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
    assert_same(&changed("*1.4 ", ".  *1.4 "));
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
    let second = changed("*1.2    (AVA)IA\n", "");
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

#[test]
fn carriage_control_and_overprinting_do_not_matter() {
    assert_same(&each_line(|line| match line {
        "TO PROVE" => "1TO PROVE\n+________\n".to_owned(),
        line => format!(" {line}\n"),
    }));
    assert_same(&SAMPLE.replace("GIVEN", "G\x08_I\x08_V\x08_E\x08_N\x08_"));
    assert_same(&SAMPLE.replace("TO PROVE", "TO PROVE\rTO PROVE\r________"));
}

#[test]
fn a_slashed_zero_is_settled_by_the_flag() {
    let text = SAMPLE.replace('0', "Ø");
    proofs(&text, &[])
        .code(2)
        .stderr(contains("--slashed zero"));
    proofs(&text, &["--slashed", "zero", "--json"])
        .success()
        .stdout(contains("\"effort\":100,"));
}

#[test]
fn a_misspelt_keyword_is_read_and_named() {
    let text = changed("TO PROVE\n*9.2", "T0 PROVE\n*9.2");
    assert_same(&text);
    proofs(&text, &[]).success().stderr(contains(
        "-:32: warning[misspelt]: this line was read as TO PROVE",
    ));
}

#[test]
fn a_lost_heading_spoils_no_proof() {
    for (old, new) in [
        ("TO PROVE\n*9.1", "*9.1"),
        ("TO PROVE\n*9.2", "?? ?????\n*9.2"),
        ("REMEMBER PROVED THEOREM\n\n*9.2", "*9.2"),
        ("PROOF FOUND.", ""),
    ] {
        assert_same(&changed(old, new));
    }
}

#[test]
fn a_slip_in_an_axiom_is_one_error() {
    let text = changed("*1.4    (AVB)I(BVA)", "*1.4    (AVB)I(BVC)");
    assert_same(&text);
    proofs(&text, &[]).code(1).stderr(contains(
        "-:5: error[mistyped-axiom]: this line has a slip, and was read as *1.4 (AVB)I(BVA)",
    ));
}
