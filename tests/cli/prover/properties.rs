//! Seeded tests of the prover and the checker against each other. PROPTEST_CASES raises the count.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::Value;

use super::{AXIOMS, attempt, proved};
use crate::proofs::records;

/// A truth table over P, Q and R, a bit a row.
type Table = u8;

/// Proofs that use every rule between them.
static PROOFS: LazyLock<String> = LazyLock::new(|| {
    let theorems = [
        "(PIP)",
        "(PV-P)",
        "(PI--P)",
        "(PI(PVQ))",
        "((PIQ)I((QIR)I(PIR)))",
        "((PV(QVR))I((PVQ)VR))",
        "(-(PVQ)I-P)",
        "-(P*-P)",
    ];
    let output = attempt(AXIOMS, &theorems);
    assert_eq!(proved(&output), [true; 8]);
    output
});

fn seeded(cases: u32) -> ProptestConfig {
    let asked: Option<u32> = std::env::var("PROPTEST_CASES")
        .ok()
        .and_then(|n| n.parse().ok());
    ProptestConfig {
        cases: asked.unwrap_or(cases),
        rng_seed: RngSeed::Fixed(1910),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A formula's text, with a truth table that owes nothing to the prover or the checker.
fn formulas() -> impl Strategy<Value = (String, Table)> {
    let letters = select(&[("P", 0xaa), ("Q", 0xcc), ("R", 0xf0)]);
    let leaf = letters.prop_map(|(letter, table)| (letter.to_owned(), table));
    leaf.prop_recursive(3, 10, 2, |part| {
        let binary = (
            part.clone(),
            select(&['V', 'I', 'I', '*', '=']),
            part.clone(),
        );
        prop_oneof![
            1 => part.prop_map(|(text, table): (String, Table)| (format!("-{text}"), !table)),
            4 => binary.prop_map(|((left, a), sign, (right, b))| {
                let table: Table = match sign {
                    'V' => a | b,
                    'I' => !a | b,
                    '*' => a & b,
                    _ => !(a ^ b),
                };
                (format!("({left}{sign}{right})"), table)
            }),
        ]
    })
}

#[derive(Clone, Copy, Debug)]
enum Corruption {
    Negate,
    /// It stays a tautology, so only the rule can tell.
    Weaken,
    MisnameGiven,
    AlterGiven,
    DropGiven,
    ChangeRule,
}

/// Spoils the step on `lines[at]`, whose GIVEN is the line before. Formulas start in column 51.
fn corrupt(lines: &mut [String], at: usize, corruption: Corruption) {
    let (step, given) = (lines[at].clone(), lines[at - 1].clone());
    let (label, formula) = step.split_at(50);
    match corruption {
        Corruption::Negate => lines[at] = format!("{label}-({formula})"),
        Corruption::Weaken => lines[at] = format!("{label}({formula})*(ZIZ)"),
        Corruption::MisnameGiven => lines[at - 1] = format!("GIVEN T99 {}", &given[50..]),
        Corruption::AlterGiven => lines[at - 1] = format!("{}{formula}*Z", &given[..50]),
        Corruption::DropGiven => lines[at - 1].clear(),
        Corruption::ChangeRule => {
            let is_replacement = label.contains("REPLACEMENT");
            let rule = if is_replacement {
                "DETACHMENT"
            } else {
                "REPLACEMENT"
            };
            lines[at] = format!("{rule} {}", &step[40..]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn no_random_non_tautology_is_proved(formulas in prop::collection::vec(formulas(), 60)) {
        let false_ones = formulas.iter().filter(|(_, table)| *table != Table::MAX);
        let texts: Vec<&str> = false_ones.map(|(text, _)| text.as_str()).collect();
        // The last axiom would prove any implication, were the formula's truth not tested.
        let output: String = attempt(&format!("{AXIOMS}X (AIB)\n"), &texts);
        prop_assert_eq!(output.matches("NO PROOF FOUND").count(), texts.len());
    }

    #[test]
    fn a_random_instance_of_a_theorem_is_proved(parts in prop::array::uniform2(formulas())) {
        let [(a, _), (b, _)] = parts;
        let instance: String = format!("({a}I({a}V{b}))");
        prop_assume!(instance.len() < 70);
        prop_assert_eq!(proved(&attempt(AXIOMS, &[&instance])), [true]);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_proof_with_one_step_corrupted_is_rejected(
        step in any::<Index>(),
        corruption in select(&[
            Corruption::Negate, Corruption::Weaken, Corruption::MisnameGiven,
            Corruption::AlterGiven, Corruption::DropGiven, Corruption::ChangeRule,
        ]),
    ) {
        let mut lines: Vec<String> = PROOFS.lines().map(str::to_owned).collect();
        let steps: Vec<usize> = (1..lines.len())
            .filter(|at| lines[at - 1].contains("GIVEN"))
            .collect();
        let at: usize = *step.get(&steps);
        corrupt(&mut lines, at, corruption);

        let spoiled: usize = lines[..at]
            .iter()
            .filter(|line| line.contains("TO PROVE"))
            .count()
            - 1;
        let records: Vec<Value> = records(&lines.join("\n"));
        for (index, record) in records.iter().enumerate() {
            prop_assert_eq!(&record["valid"], index != spoiled, "{}", record);
        }
        let fault: &str = records[spoiled]["fault"].as_str().unwrap();
        prop_assert!(fault.contains(&format!("line {})", at + 1)), "{}", fault);
    }
}
