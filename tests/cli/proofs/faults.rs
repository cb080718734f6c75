//! Each way in which a proof can be wrong.

use predicates::str::contains;

use super::{SAMPLE, changed, proofs, records};

#[track_caller]
fn assert_fault(text: &str, theorem: &str, why: &str) {
    let records = records(text);
    let record = records
        .iter()
        .find(|record| record["theorem"] == theorem)
        .unwrap();
    assert_eq!(
        (&record["proved"], &record["valid"]),
        (&true.into(), &false.into())
    );
    let fault = record["fault"].as_str().unwrap();
    assert!(fault.contains(why), "{fault}");
}

/// A run with one axiom or more and one proof, named T.
fn one_proof(axioms: &str, goal: &str, steps: &str) -> String {
    format!("{axioms}\n\nT {goal}\nTO PROVE\nT {goal}\nPROOF FOUND.\n{steps}\nQ.E.D.\n")
}

#[test]
fn a_step_must_follow_by_the_rule_that_it_names() {
    let cases = [
        (
            " TIT",
            " TIS",
            "*9.3",
            "step 1 (substitution, line 56): it is not an instance",
        ),
        ("-TVT", "TV-T", "*9.3", "not the two sides"),
        (
            "DETACHMENT ",
            "REPLACEMENT",
            "*9.3",
            "must be one definition",
        ),
        (
            "REPLACEMENT ",
            "DETACHMENT  ",
            "*9.3",
            "must be an axiom or a theorem",
        ),
        (
            "DETACHMENT ",
            "SUBLEVEL REPLACEMENT",
            "*9.3",
            "must be DEFINITIONS",
        ),
        (
            "DETACHMENT ",
            "FORWARD CHAINING",
            "*9.3",
            "the step before is a disjunction",
        ),
        ("DETACHMENT ", "TRANSPOSITION", "*9.3", "no known rule"),
        (
            "BACKWARD CHAINING",
            "DETACHMENT",
            "*9.2",
            "no instance of the GIVEN leads",
        ),
        (
            "(-(-SV-T))I(-(-SV-T))",
            "(-(-TV-S))I(-(-TV-S))",
            "*9.5",
            "by more than the definitions",
        ),
    ];
    for (old, new, theorem, why) in cases {
        assert_fault(&changed(old, new), theorem, why);
    }
}

#[test]
fn a_free_variable_has_one_filling_for_both_its_rules() {
    // The substitution makes C a T, and the chaining would make it an S.
    let steps = "GIVEN X (AVB)I(BVA)\nSUBSTITUTION 1. (CVS)I(SVT)\n\
                       GIVEN Y AI(AVA)\nFORWARD CHAINING T SI(SVT)";
    let text = one_proof("X (AVB)I(BVA)\nY AI(AVA)", "SI(SVT)", steps);
    assert_fault(&text, "T", "step 2 (forward chaining");
}

#[test]
fn a_free_variable_cannot_be_a_part_of_its_own_filling() {
    let steps = "GIVEN X AIA\nSUBSTITUTION 1. CI-C";
    assert_fault(&one_proof("X AIA", "PIP", steps), "T", "not an instance");
}

#[test]
fn the_letters_of_the_goal_are_never_free() {
    let steps = "GIVEN X AIA\nSUBSTITUTION T AI(BVA)";
    assert_fault(
        &one_proof("X AIA", "AI(BVA)", steps),
        "T",
        "not an instance",
    );
}

#[test]
fn sublevel_replacement_keeps_the_main_connective() {
    let steps = "GIVEN X AIA\nSUBSTITUTION 1. PIP\n\
                       GIVEN DEFINITIONS\nSUBLEVEL REPLACEMENT T -PVP";
    let text = one_proof("D (AIB).=.(-AVB) DEF.\nX AIA", "-PVP", steps);
    assert_fault(&text, "T", "changes the main connective");
}

#[test]
fn a_given_must_be_known_by_name_and_formula() {
    assert_fault(
        &changed("*1.4      (AVB)", "*1.3      (AVB)"),
        "*9.1",
        "not what *1.3 states",
    );
    assert_fault(
        &changed("*9.2      AIA", "*9.2      AIB"),
        "*9.3",
        "not what *9.2 states",
    );
    assert_fault(&changed("*9.2    AIA\n", ""), "*9.3", "*9.2 is no axiom");
}

#[test]
fn a_theorem_that_is_only_listed_is_no_axiom() {
    let circular = changed("*1.3      BI(AVB)", "*9.1      SI(SVT)");
    assert_fault(&circular, "*9.1", "*9.1 is no axiom");
    assert_fault(
        &circular.replace("\n\n", "\n").replace("\n\n", "\n"),
        "*9.1",
        "is no axiom",
    );
}

#[test]
fn only_what_was_proved_may_be_remembered() {
    let forged = SAMPLE.replace("AIA", "AIB");
    assert_fault(&forged, "*9.3", "*9.2 is no axiom");
    let unproved = changed(
        "NO PROOF FOUND",
        "NO PROOF FOUND\nREMEMBER PROVED THEOREM\n*9.4 AIB",
    );
    proofs(&unproved, &[])
        .code(1)
        .stderr(contains("*9.4 is not what was just proved"));
}

#[test]
fn a_proof_must_run_from_a_substitution_to_its_goal() {
    assert_fault(
        &changed("SUBSTITUTION", "DETACHMENT"),
        "*9.1",
        "no step before it",
    );
    assert_fault(
        &changed("PROVE\n*9.2    SIS", "PROVE\n*9.2    TIT"),
        "*9.2",
        "not the goal",
    );
    assert_fault(&one_proof("X AIA", "PIP", ""), "T", "no steps");
    assert_fault(
        &one_proof("X AIA", "PIP", "SUBSTITUTION T PIP"),
        "T",
        "no GIVEN",
    );
    assert_fault(&changed("Q.E.D.", ""), "*9.1", "breaks off");
    assert_fault(
        &changed(" TIT", " TI(T"),
        "*9.3",
        "it ends where ) should follow",
    );
}

#[test]
fn a_goal_must_be_a_tautology_whatever_the_axioms() {
    let text = one_proof("X AIB", "PIQ", "GIVEN X AIB\nSUBSTITUTION T PIQ");
    proofs(&text, &[])
        .code(1)
        .stdout(contains("not a tautology: false for P = true, Q = false"))
        .stderr(contains("-:1: warning[false-axiom]"));
}

#[test]
fn a_proof_under_no_heading_is_reported() {
    let text = changed("TO PROVE\n*9.5", "*9.5");
    proofs(&text, &[])
        .code(1)
        .stderr(contains("error[stray-proof]"));
}

#[test]
fn a_formula_past_the_limits_is_a_fault_and_no_crash() {
    let deep = format!(" {}P", "-".repeat(201));
    assert_fault(&changed(" TIT", &deep), "*9.3", "limit of 200 levels");
    assert_fault(
        &changed(" TIT", &" (".repeat(1_000_000)),
        "*9.3",
        "limit of 2000 characters",
    );
}

#[test]
fn definitions_that_double_at_each_level_take_no_time() {
    let nest = |inner: &str| (0..150).fold(inner.to_owned(), |rest, _| format!("(P={rest})"));
    let (folded, open) = (nest("(PIQ)"), nest("(-PVQ)"));
    let steps = format!(
        "GIVEN X AIA\nSUBSTITUTION 1. {open}I{open}\n\
         GIVEN DEFINITIONS\nSUBLEVEL REPLACEMENT T {folded}I{open}"
    );
    let axioms = "D (AIB).=.(-AVB)\nE (A=B).=.((AIB)*(BIA))\nX AIA";
    proofs(&one_proof(axioms, &format!("{folded}I{open}"), &steps), &[]).success();
}

#[test]
fn definitions_in_a_ring_do_not_hang() {
    let text = changed("*1.2 ", "*1.02   (AVB).=.(-AIB) DEF.\n*1.2 ");
    proofs(&text, &[]).success().stdout(contains("4 valid"));
}
