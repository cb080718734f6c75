//! Seeded tests on random formulas and mangled printouts. PROPTEST_CASES raises the count.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::check::{Report, Validity, check};
use super::draw::Picture;
use super::formula::{Connective, Formula, Letter, Notation};
use super::{parse, printout, table, truth};
use crate::listing::paper::{Carriage, paper_lines};

const SAMPLE: &str = include_str!("../../tests/cli/proofs/every-rule.txt");
const LETTERS: [char; 3] = ['P', 'Q', 'A'];

fn formulas() -> impl Strategy<Value = Formula> {
    use Connective::{And, Equivalent, Implies, Or};
    let variable = select(&LETTERS).prop_map(|c| Formula::Variable(Letter::new(c).unwrap()));
    variable.prop_recursive(5, 24, 2, |part| {
        let binary = (
            select(&[Or, Implies, And, Equivalent]),
            part.clone(),
            part.clone(),
        );
        prop_oneof![
            1 => part.prop_map(Formula::negation),
            3 => binary.prop_map(|(sign, left, right)| Formula::binary(sign, left, right)),
        ]
    })
}

/// The plain model of a truth table: `row` has a bit for each of `LETTERS`.
fn holds(formula: &Formula, row: u8) -> bool {
    let operand = |index: usize| holds(&formula.operands()[index], row);
    match formula {
        Formula::Variable(letter) => {
            let rank = LETTERS
                .iter()
                .position(|c| Letter::new(*c) == Some(*letter));
            row >> rank.unwrap() & 1 == 1
        }
        Formula::Compound(Connective::Not, _) => !operand(0),
        Formula::Compound(Connective::Or, _) => operand(0) || operand(1),
        Formula::Compound(Connective::Implies, _) => !operand(0) || operand(1),
        Formula::Compound(Connective::And, _) => operand(0) && operand(1),
        Formula::Compound(Connective::Equivalent, _) => operand(0) == operand(1),
    }
}

#[derive(Clone, Debug)]
enum Mangling {
    Drop(Index),
    Copy(Index, Index),
    Swap(Index, Index),
    Overtype(Index, Index, char),
    Restate(Index, Formula),
}

fn manglings() -> impl Strategy<Value = Vec<Mangling>> {
    let place = any::<Index>;
    let character = prop_oneof![
        select(b"ABCPQIV*=-(). \r\x0c").prop_map(char::from),
        any::<char>()
    ];
    let one = prop_oneof![
        place().prop_map(Mangling::Drop),
        (place(), place()).prop_map(|(from, to)| Mangling::Copy(from, to)),
        (place(), place()).prop_map(|(one, other)| Mangling::Swap(one, other)),
        (place(), place(), character).prop_map(|(line, at, c)| Mangling::Overtype(line, at, c)),
        (place(), formulas()).prop_map(|(line, formula)| Mangling::Restate(line, formula)),
    ];
    prop::collection::vec(one, 1..12)
}

fn mangled(manglings: &[Mangling]) -> String {
    let mut lines: Vec<String> = SAMPLE.lines().map(str::to_owned).collect();
    for mangling in manglings {
        let count = lines.len();
        match mangling {
            Mangling::Drop(line) => drop(lines.remove(line.index(count))),
            Mangling::Copy(from, to) => lines.insert(to.index(count), from.get(&lines).clone()),
            Mangling::Swap(one, other) => lines.swap(one.index(count), other.index(count)),
            Mangling::Overtype(line, at, character) => {
                let mut characters: Vec<char> = line.get(&lines).chars().chain([' ']).collect();
                *at.get_mut(&mut characters) = *character;
                lines[line.index(count)] = characters.into_iter().collect();
            }
            Mangling::Restate(line, formula) => {
                let (start, _) = line.get(&lines).rsplit_once(' ').unwrap_or_default();
                lines[line.index(count)] = format!("{start} {}", formula.text(Notation::Printed));
            }
        }
    }
    lines.join("\n")
}

/// Checks a text, and shows the report in every form.
fn checked(text: &str) -> Report {
    let lines = paper_lines("fuzz", text, Carriage::None).unwrap();
    let report = check("fuzz", printout::read(&lines));
    let out = &mut std::io::sink();
    table::write_table(out, &report, Notation::Modern).unwrap();
    Picture::of_uses(&report, Notation::Printed).svg();
    for theorem in report.theorems() {
        table::write_json(out, &report, theorem, Notation::Printed).unwrap();
        table::write_proof(out, &report, theorem, Notation::Modern).unwrap();
        let picture = Picture::of_proof(&report, theorem, Notation::Modern);
        picture.svg();
        picture.dot();
    }
    report
}

#[test]
fn a_slip_at_any_place_spoils_one_proof_at_most() {
    let mut replacements = ["", "X", " ", "0", "3", "V", "(", "P", "1"]
        .into_iter()
        .cycle();
    // A sample of the places keeps the test quick. `IPLV_EVERY_SLIP=1` tries them all.
    let step = std::env::var_os("IPLV_EVERY_SLIP").map_or(17, |_| 1);
    let places = SAMPLE.match_indices(|c: char| !c.is_whitespace());
    for (at, _) in places.step_by(step) {
        for new in replacements.by_ref().take(2) {
            let text = [&SAMPLE[..at], new, &SAMPLE[at + 1..]].concat();
            let lines = paper_lines("slip", &text, Carriage::None).unwrap();
            let report = check("slip", printout::read(&lines));
            let valid = report
                .theorems()
                .filter(|it| it.validity == Validity::Valid);
            assert!(valid.count() >= 3, "{text}");
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn a_printed_formula_reads_back(formula in formulas()) {
        prop_assert_eq!(
            parse::formula(&formula.text(Notation::Printed)),
            Ok(formula)
        );
    }

    #[test]
    fn the_truth_table_agrees_with_a_plain_one(formula in formulas()) {
        let is_tautology = (0..8).all(|row| holds(&formula, row));
        prop_assert_eq!(truth::falsifying(&formula).is_none(), is_tautology);
    }

    #[test]
    fn any_text_is_refused_or_reads_back(text in "([PQIV*=()-]|\\.=\\.|\\(PIQ\\)|-P|\\PC){0,12}") {
        if let Ok(expression) = parse::expression(&text) {
            let printed = expression.text(Notation::Printed);
            prop_assert_eq!(parse::expression(&printed), Ok(expression));
        }
    }

    #[test]
    fn a_mangled_printout_proves_only_tautologies(manglings in manglings()) {
        let report = checked(&mangled(&manglings));
        for theorem in report
            .theorems()
            .filter(|theorem| theorem.validity == Validity::Valid)
        {
            let goal = parse::formula(&theorem.attempt.goal.entry.text).unwrap();
            prop_assert_eq!(truth::falsifying(&goal), None);
        }
    }

    #[test]
    fn lines_in_any_order_are_survived(picks in prop::collection::vec(any::<Index>(), 0..60)) {
        let lines: Vec<&str> = SAMPLE.lines().collect();
        let picked: Vec<&str> = picks.iter().map(|pick| *pick.get(&lines)).collect();
        let attempts = picked
            .iter()
            .filter(|line| line.trim() == "TO PROVE")
            .count();
        let report = checked(&picked.join("\n"));
        let headed = report.theorems().filter(|theorem| !theorem.attempt.is_stray);
        prop_assert_eq!(headed.count(), attempts);
    }
}
