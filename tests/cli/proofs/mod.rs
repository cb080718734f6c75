//! `iplv proofs` on a small printout that uses every rule, and on changed copies of it.

mod faults;
mod forms;

use assert_cmd::assert::Assert;
use predicates::str::contains;
use serde_json::{Value, json};

use crate::support::{iplv, stdout};

const SAMPLE: &str = include_str!("every-rule.txt");

pub fn proofs(text: &str, flags: &[&str]) -> Assert {
    iplv()
        .args(["proofs", "-"])
        .args(flags)
        .write_stdin(text)
        .assert()
}

/// An object for each theorem.
pub fn records(text: &str) -> Vec<Value> {
    let json = stdout(&proofs(text, &["--json"]));
    json.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The sample with the first `old` replaced.
fn changed(old: &str, new: &str) -> String {
    assert!(SAMPLE.contains(old), "the sample has no {old:?}");
    SAMPLE.replacen(old, new, 1)
}

fn drawn(text: &str, name: &str, flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    proofs(text, &[&["--out", path.to_str().unwrap()], flags].concat());
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_table_gives_each_verdict_and_the_counts() {
    proofs(SAMPLE, &[]).success().stderr("").stdout(
        "\
theorem  verdict        effort  subproblems  formula
*9.1     valid             100            1  SI(SVT)
*9.2     valid             200            1  SIS
*9.3     valid             300            2  TV-T
*9.4     not found         400            0  SIT
           not a tautology: false for S = true, T = false
*9.5     valid             500            1  (S*T)I(-(SI-T))

assumed: *1.01 *3.01 *1.2 *1.3 *1.4
5 theorems: 4 valid, 0 invalid, 1 not found
",
    );
}

#[test]
fn json_has_an_object_a_theorem() {
    let records = records(SAMPLE);
    assert_eq!(records.len(), 5);
    let unproved = json!({
        "theorem": "*9.4", "proved": false, "valid": false, "formula": "SIT", "effort": 400,
        "subproblems": 0, "fault": null, "falsified_by": "S = true, T = false", "leans_on": [],
    });
    assert_eq!(records[3], unproved);
    assert_eq!(
        (&records[4]["proved"], &records[4]["valid"]),
        (&json!(true), &json!(true))
    );
}

#[test]
fn one_proof_is_shown_in_modern_notation() {
    proofs(SAMPLE, &["--theorem", "9.3", "--modern"])
        .success()
        .stdout(
            "\
*9.3  t ∨ ¬t  (valid)
   1  t → t   substitution, *9.2  a → a
   2  ¬t ∨ t  replacement, *1.01  a → b := ¬a ∨ b
   3  t ∨ ¬t  detachment, *1.4  (a ∨ b) → (b ∨ a)
",
        );
}

#[test]
fn leaning_on_an_invalid_proof_is_reported_apart_from_validity() {
    let text = changed("FORWARD CHAINING", "BACKWARD CHAINING");
    proofs(&text, &[])
        .code(1)
        .stdout(contains("leaning on an unsound proof: 3"));
    let records = records(&text);
    assert_eq!(records[0]["valid"], false);
    // *9.3 uses *9.1 only through *9.2.
    assert_eq!(records[2]["valid"], true);
    assert_eq!(records[2]["leans_on"], json!(["*9.1"]));
}

#[test]
fn the_graph_has_an_arrow_for_each_use() {
    let dot = drawn(SAMPLE, "uses.dot", &[]);
    assert!(dot.contains("n6 [label=\"*9.2  SIS\\nvalid\""));
    assert!(dot.contains("n2 -> n6;\n  n5 -> n6;"));
    assert_eq!(dot.matches(" -> ").count(), 8);
    let svg = drawn(SAMPLE, "uses.svg", &[]);
    assert_eq!(svg.matches("<path class=\"arrow\"").count(), 8);
    assert_eq!(svg.matches("<rect class=\"node\"").count(), 10);
}

#[test]
fn a_drawn_proof_marks_its_bad_step() {
    let text = changed("-TVT", "-TVS");
    let dot = drawn(&text, "proof.dot", &["--theorem", "*9.3"]);
    assert!(dot.contains("n3 [label=\"-TVS\\n2. replacement\", fillcolor=\"#f8d3cf\"]"));
    let svg = drawn(&text, "proof.SVG", &["--theorem", "*9.3"]);
    assert!(svg.contains("not the two sides of the definition</text>"));
    assert_eq!(svg.matches("<path class=\"arrow\"").count(), 5);
}

#[test]
fn a_name_stays_text_in_a_drawing() {
    let text = SAMPLE.replace("*9.1", "<B>\"&\\");
    assert!(drawn(&text, "uses.svg", &[]).contains(">&lt;B&gt;&quot;&amp;\\  SI(SVT)<"));
    assert!(drawn(&text, "uses.dot", &[]).contains(r#""<B>\"&amp;\\  SI(SVT)"#));
}

#[test]
fn wrong_usage_is_refused_with_its_cause() {
    let refused = |text: &str, flags: &[&str], cause: &str| {
        proofs(text, flags)
            .code(2)
            .stdout("")
            .stderr(contains(cause));
    };
    refused("", &[], "no line TO PROVE");
    refused(SAMPLE, &["--theorem", "7"], "run from *9.1 to *9.5");
    refused(SAMPLE, &["--out", "uses.png"], "must end in .svg or .dot");
    refused(
        SAMPLE,
        &["--out", "no-such-folder/uses.svg"],
        "cannot write it",
    );
}
