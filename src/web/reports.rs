//! The comparison of a listing with a printout, and the verdicts on a prover's proofs.

use serde_json::{Value, json};

use super::{Answer, Shelf, finding, written_text};
use crate::forms::text_from_bytes;
use crate::listing::compare::{Allowances, CompareOptions, Comparison, write_html};
use crate::listing::paper::PrintoutOptions;
use crate::logic::check::{Theorem, check_file};
use crate::logic::formula::Notation;
use crate::logic::table;

pub fn compare(shelf: &Shelf, listing: &str, printout: &str, allow: Option<&str>) -> Answer {
    let allowances = match allow {
        Some(file) => Allowances::parse(file, &text_from_bytes(shelf.get(file)?, None)?)?,
        None => Allowances::default(),
    };
    let files = [
        (listing, shelf.get(listing)?),
        (printout, shelf.get(printout)?),
    ];
    let (comparison, warnings) =
        Comparison::of_files(files, allowances, &CompareOptions::default())?;
    Ok(json!({
        "html": written_text(|out| write_html(&comparison, out))?,
        "differences": comparison.differences(),
        "findings": finding::list(&warnings),
    }))
}

pub fn proofs(file: &str, bytes: &[u8], is_modern: bool) -> Answer {
    let report = check_file(file, bytes, &PrintoutOptions::default())?;
    let notation = if is_modern {
        Notation::Modern
    } else {
        Notation::Printed
    };
    let page_starts = page_starts(bytes);
    let theorem = |theorem: &Theorem| {
        let goal = &theorem.attempt.goal;
        let page = page_starts
            .partition_point(|&start| start <= goal.line)
            .max(1)
            - 1;
        json!({
            "name": theorem.name(),
            "formula": goal.entry.formula_text(notation),
            "verdict": table::validity_text(&theorem.validity),
            "effort": theorem.attempt.effort,
            "remarks": table::remarks(&report, theorem),
            "steps": steps(theorem, notation),
            "position": [page, goal.line.saturating_sub(page_starts[page])],
        })
    };
    Ok(json!({
        "theorems": Value::from_iter(report.theorems().map(theorem)),
        "summary": table::summary(&report),
        "assumptions": table::assumptions(&report),
        "findings": finding::list(&report.findings),
    }))
}

fn steps(theorem: &Theorem, notation: Notation) -> Value {
    let faulty = theorem.fault().and_then(|fault| fault.step);
    let steps = theorem.attempt.steps.iter().enumerate();
    Value::from_iter(steps.map(|(index, step)| {
        json!({
            "result": step.result.entry.formula_text(notation),
            "rule": table::rule_text(step),
            "given": table::given_text(step, notation),
            "isFaulty": faulty == Some(index),
        })
    }))
}

/// The number of the first line of each page of a spooled listing.
fn page_starts(listing: &[u8]) -> Vec<u32> {
    let lines = (1..).zip(listing.split(|&byte| byte == b'\n'));
    let starts = lines.filter(|(number, line)| *number == 1 || line.starts_with(b"\x0c"));
    starts.map(|(number, _)| number).collect()
}
