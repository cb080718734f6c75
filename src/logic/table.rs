//! A report as text: the table, one proof step by step, and JSON.

use std::collections::HashSet;
use std::io::{self, Write};

use serde::Serialize;

use super::check::{Fault, Report, Theorem, Validity};
use super::formula::Notation;
use super::printout::{Given, Step};
use crate::diagnostic::printable;
use crate::text::counted;

/// A longer cell runs on, and does not widen its whole column.
const WIDEST_COLUMN: usize = 60;

/// One theorem as `--json` writes it.
#[derive(Serialize)]
struct Record<'a> {
    theorem: &'a str,
    proved: bool,
    valid: bool,
    formula: String,
    effort: Option<u64>,
    subproblems: Option<u64>,
    fault: Option<String>,
    falsified_by: Option<&'a str>,
    leans_on: Vec<&'a str>,
}

pub fn write_json(
    out: &mut impl Write,
    report: &Report,
    theorem: &Theorem,
    notation: Notation,
) -> io::Result<()> {
    let record = Record {
        theorem: theorem.name(),
        proved: theorem.is_proved(),
        valid: theorem.validity == Validity::Valid,
        formula: theorem.attempt.goal.entry.formula_text(notation),
        effort: theorem.attempt.effort,
        subproblems: theorem.attempt.subproblems,
        fault: theorem.fault().map(|fault| fault_text(theorem, fault)),
        falsified_by: theorem.falsified_by.as_deref(),
        leans_on: report.names(&theorem.leans_on),
    };
    writeln!(out, "{}", serde_json::to_string(&record)?)
}

pub fn write_table(out: &mut impl Write, report: &Report, notation: Notation) -> io::Result<()> {
    for line in &report.set_aside {
        writeln!(out, "{}", printable(line))?;
    }
    if !report.set_aside.is_empty() {
        writeln!(out)?;
    }
    let names = report.theorems().map(Theorem::name);
    let width = column_width(names.chain(["theorem"]));
    let mut row = |[name, validity, effort, subproblems, formula]: [&str; 5],
                   remarks: &[String]| {
        writeln!(
            out,
            "{name:width$}  {validity:10}  {effort:>9}  {subproblems:>11}  {formula}"
        )?;
        remarks
            .iter()
            .try_for_each(|remark| writeln!(out, "{:width$}    {remark}", ""))
    };
    let headings = ["theorem", "verdict", "effort", "subproblems", "formula"];
    row(headings, &[])?;
    for theorem in report.theorems() {
        let count = |count: Option<u64>| count.map_or("-".to_owned(), |count| count.to_string());
        let cells = [
            theorem.name(),
            validity_text(&theorem.validity),
            &count(theorem.attempt.effort),
            &count(theorem.attempt.subproblems),
            &theorem.attempt.goal.entry.formula_text(notation),
        ];
        row(cells, &remarks(report, theorem))?;
    }
    writeln!(out, "\n{}\n{}", assumptions(report), summary(report))
}

/// The verdicts rest on these, and a printout does not mark where they end.
pub fn assumptions(report: &Report) -> String {
    let mut seen: HashSet<&str> = HashSet::new();
    let names = report.axioms().map(|entry| entry.name.as_str());
    let names: Vec<_> = names.filter(|name| seen.insert(name)).collect();
    if names.is_empty() {
        return "assumed: nothing".to_owned();
    }
    format!("assumed: {}", names.join(" "))
}

pub fn write_proof(
    out: &mut impl Write,
    report: &Report,
    theorem: &Theorem,
    notation: Notation,
) -> io::Result<()> {
    let goal = theorem.attempt.goal.entry.formula_text(notation);
    let validity = validity_text(&theorem.validity);
    writeln!(out, "{}  {goal}  ({validity})", theorem.name())?;
    let steps = &theorem.attempt.steps;
    let result = |step: &Step| step.result.entry.formula_text(notation);
    let results: Vec<_> = steps.iter().map(result).collect();
    let width = column_width(results.iter().map(String::as_str));
    for ((number, step), result) in (1..).zip(steps).zip(&results) {
        let (rule, given) = (rule_text(step), given_text(step, notation));
        writeln!(out, "{number:4}  {result:width$}  {rule}, {given}")?;
    }
    remarks(report, theorem)
        .iter()
        .try_for_each(|remark| writeln!(out, "  {remark}"))
}

pub fn validity_text(validity: &Validity) -> &'static str {
    match validity {
        Validity::Valid => "valid",
        Validity::Invalid(_) => "invalid",
        Validity::NotFound => "not found",
        Validity::Unfinished => "unfinished",
    }
}

pub fn rule_text(step: &Step) -> String {
    step.rule
        .map_or("unknown rule".to_owned(), |rule| rule.to_string())
}

pub fn given_text(step: &Step, notation: Notation) -> String {
    match &step.given {
        None => "nothing given".to_owned(),
        Some(Given::Definitions) => "definitions".to_owned(),
        Some(Given::Named(entry)) => format!("{}  {}", entry.name, entry.formula_text(notation)),
    }
}

/// The faults of a theorem and of the proofs that it leans on, a line for each.
pub fn remarks(report: &Report, theorem: &Theorem) -> Vec<String> {
    let mut remarks: Vec<String> = Vec::new();
    remarks.extend(theorem.fault().map(|fault| fault_text(theorem, fault)));
    if let Some(row) = &theorem.falsified_by {
        remarks.push(format!("not a tautology: false for {row}"));
    }
    if !theorem.leans_on.is_empty() {
        let names = report.names(&theorem.leans_on).join(", ");
        remarks.push(format!("leans on the unsound proof of {names}"));
    }
    remarks
}

fn fault_text(theorem: &Theorem, Fault { step, line, why }: &Fault) -> String {
    match step {
        None => format!("line {line}: {why}"),
        Some(index) => {
            let rule = rule_text(&theorem.attempt.steps[*index]);
            format!("step {} ({rule}, line {line}): {why}", index + 1)
        }
    }
}

pub fn summary(report: &Report) -> String {
    let count = |test: &dyn Fn(&Theorem) -> bool| report.theorems().filter(|t| test(t)).count();
    let total = report.theorems().count();
    let mut text = format!(
        "{}: {} valid, {} invalid, {} not found",
        counted(total, "theorem"),
        count(&|theorem| theorem.validity == Validity::Valid),
        count(&|theorem| theorem.fault().is_some()),
        count(&|theorem| theorem.validity == Validity::NotFound),
    );
    match count(&|theorem| theorem.validity == Validity::Unfinished) {
        0 => {}
        unfinished => text += &format!(", {unfinished} unfinished"),
    }
    match count(&|theorem| theorem.validity == Validity::Valid && !theorem.leans_on.is_empty()) {
        0 => text,
        leaning => format!("{text}\nvalid, but leaning on an unsound proof: {leaning}"),
    }
}

fn column_width<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    let widths = cells.map(|cell| cell.chars().count());
    widths.max().unwrap_or(0).min(WIDEST_COLUMN)
}
