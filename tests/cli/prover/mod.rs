//! `decks/prover.deck`, with every proof put through `iplv proofs`.

mod properties;

use crate::proofs::{proofs, records};
use crate::support::{deck, iplv, project, stdout};

const AXIOMS: &str = "\
*1.01 ((PIQ).=.(-PVQ)) DEF.
*3.01 ((P*Q).=.-(-PV-Q)) DEF.
*4.01 ((P=Q).=.((PIQ)*(QIP))) DEF.
*1.2 ((AVA)IA)
*1.3 (BI(AVB))
*1.4 ((AVB)I(BVA))
*1.5 ((AV(BVC))I(BV(AVC)))
*1.6 ((BIC)I((AVB)I(AVC)))
";

fn prover() -> String {
    std::fs::read_to_string(project("decks/prover.deck")).unwrap()
}

fn run(cards: String) -> String {
    let ran = iplv().args(["run", "-"]).write_stdin(cards).assert();
    stdout(&ran.success().stderr(""))
}

/// What the prover prints for formulas named T1, T2 and so on. No proof in it is invalid.
fn attempt(axioms: &str, formulas: &[&str]) -> String {
    let cards = (1..)
        .zip(formulas)
        .map(|(number, formula)| format!("T{number} {formula}\n"));
    let output = run(format!(
        "{}{axioms}\n{}",
        prover(),
        cards.collect::<String>()
    ));
    proofs(&output, &[]).success();
    output
}

fn proved(output: &str) -> Vec<bool> {
    records(output)
        .iter()
        .map(|record| record["valid"] == true)
        .collect()
}

#[test]
fn principia_proves_chapter_2_and_peirces_law() {
    let spool = tempfile::tempdir().unwrap();
    let job = project("decks/principia.deck");
    iplv()
        .arg("submit")
        .arg(job)
        .arg("--spool")
        .arg(spool.path())
        .assert()
        .success();
    let files = std::fs::read_dir(spool.path())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let listings: Vec<_> = files
        .filter(|path| path.extension().unwrap() == "lst")
        .collect();
    assert_eq!(
        proved(&std::fs::read_to_string(&listings[0]).unwrap()),
        [true; 68]
    );
}

#[test]
fn a_proof_has_the_layout_of_1963() {
    let output = attempt(AXIOMS, &["(-(P*Q)I(-(Q*P)V-(P*Q)))", "(SV-S)"]);
    let is_count = |line: &&str| line.contains("LIMIT");
    let lines: Vec<&str> = output.lines().filter(|line| !is_count(line)).collect();
    assert_eq!(
        lines.join("\n").replace('\x0c', "") + "\n",
        include_str!("layout.txt")
    );
}

#[test]
fn it_builds_on_what_it_has_proved() {
    let output = attempt(AXIOMS, &["(PIP)", "((Q*R)I(Q*R))"]);
    let second = stdout(&proofs(&output, &["--theorem", "T2"]));
    assert!(second.contains("substitution, T1  AIA"), "{second}");
}

#[test]
fn every_letter_is_a_variable() {
    let formulas = [
        "((HVJ)I(JV(WVH)))",
        "((AIB)I((BIG)I(AIG)))",
        "(((((CVD)V(EVF))V((KVL)V(MVN)))V(((OVS)V(TVU))V(XVY)))I(ZIZ))",
    ];
    let output = attempt(AXIOMS, &formulas);
    assert_eq!(proved(&output), [true; 3]);
}

#[test]
fn other_axioms_serve_as_well() {
    let frege = "D ((PVQ).=.(-PIQ)) DEF.\nK (AI(BIA))\n\
                       S ((AI(BIC))I((AIB)I(AIC)))\nN ((-AI-B)I(BIA))\n";
    let output = attempt(frege, &["(QI(PVQ))", "((QIR)I((PIQ)I(PIR)))", "(-PI(PIQ))"]);
    assert_eq!(proved(&output), [true; 3]);
}

#[test]
fn a_tautology_needs_its_axioms() {
    assert_eq!(proved(&attempt("", &["(PIP)"])), [false]);
    assert_eq!(
        proved(&attempt("X ((AVB)I(BVA))\n", &["(PIP)", "((PVP)I(PVP))"])),
        [false, true]
    );
}

#[test]
fn a_false_axiom_proves_no_falsehood() {
    assert_eq!(proved(&attempt("X (AIB)\n", &["(PIQ)"])), [false]);
}

#[test]
fn a_non_theorem_is_not_searched() {
    for record in records(&attempt(AXIOMS, &["P", "(PI(-PVQ))", "((PIQ)=(QIP))"])) {
        assert_eq!(
            (&record["proved"], &record["subproblems"]),
            (&false.into(), &0.into())
        );
    }
}

#[test]
fn a_malformed_formula_is_reported_and_skipped() {
    let malformed = [
        "(PVQVR)", "(PIP", "(PIP))", "(PI)", "()", "(P/Q)", "(PI1)", "", "(P.=.P)", "(PIP).",
    ];
    let output = attempt(AXIOMS, &[&malformed[..], &["( P I P )  A REMARK"]].concat());
    assert_eq!(output.matches("BAD EXPRESSION").count(), malformed.len());
    assert!(output.contains("BAD EXPRESSION   T1      (PVQVR)\n"));
    let records = records(&output);
    assert_eq!((records.len(), &records[0]["valid"]), (1, &true.into()));
}

#[test]
fn a_definition_must_explain_a_new_connective() {
    let unusable = [
        "((PVQ).=.(-PIQ))",
        "((PIQ).=.(QV-P))",
        "((P*P).=.(PVP))",
        "((P*Q).=.(PV(QVR)))",
        "((P*Q).=.-P)",
        "((P*-Q).=.-(PIQ))",
    ];
    let cards = unusable
        .map(|definition| format!("D {definition} DEF.\n"))
        .concat();
    let axioms = format!("*1.01 ((PIQ).=.(-PVQ)) DEF.\n{cards}*1.3 (BI(AVB))\n");
    let output = attempt(&axioms, &["(QI(PIQ))"]);
    assert_eq!(output.matches("BAD EXPRESSION").count(), unusable.len());
    assert_eq!(proved(&output), [true]);
}

#[test]
fn a_long_formula_is_printed_whole() {
    let half = format!("{}(PVQ)", "-".repeat(28));
    let output = attempt(AXIOMS, &["(PIP)", &format!("({half}I{half})")]);
    assert_eq!(proved(&output), [true; 2]);
    assert!(
        output
            .lines()
            .all(|line| line.trim_start_matches('\x0c').len() <= 132)
    );
}

#[test]
fn a_nest_of_equivalences_does_not_exhaust_storage() {
    let nest = (0..15).fold("P".to_owned(), |rest, _| format!("(P={rest})"));
    let output = attempt(AXIOMS, &[&format!("(QV{nest})"), "(PIP)"]);
    assert!(proved(&output)[1]);
}

#[test]
fn theorems_past_those_listed_are_attempted_too() {
    assert_eq!(proved(&attempt(AXIOMS, &["(PI(QVP))"; 520])), [true; 520]);
}

#[test]
fn it_erases_what_it_no_longer_needs() {
    // A routine that runs the prover and then prints how many cells are free.
    let counter = deck("5||\n|M0||M1\n||10|H2\n|||J126\n|||J153|0\n5|||M0");
    let program = prover();
    let (program, _start) = program.trim_end().rsplit_once('\n').unwrap();
    let free_after = |rounds: usize| {
        // Two instances of the axiom, a non-theorem, a bad card, and a search that fails.
        let cards =
            "T1 ((PV-Q)I(QIP))\nT2 ((QIP)I(PV-Q))\nT3 (PIQ)\nT4 (PI\nT5 (PI(PVP))\n".repeat(rounds);
        let axioms = "D ((PIQ).=.(-PVQ)) DEF.\nX ((AVB)I(BVA))\n";
        let output = run(format!("{program}\n{counter}{axioms}\n{cards}"));
        assert_eq!(output.matches("Q.E.D.").count(), 2 * rounds);
        output
            .split_whitespace()
            .last()
            .unwrap()
            .parse::<u32>()
            .unwrap()
    };
    assert_eq!(free_after(1), free_after(9));
}
