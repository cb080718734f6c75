//! Findings and their fixes, as the page takes them.

use serde_json::{Value, json};

use crate::diagnostic::{Change, Diagnostic, Edit, Fix, Place};

pub fn to_json(finding: &Diagnostic) -> Value {
    let fix = |Fix { title, edits, .. }: &Fix| json!({ "title": title, "edits": Value::from_iter(edits.iter().map(edit)) });
    json!({
        "severity": finding.severity.to_string(),
        "code": finding.code,
        "message": finding.message,
        "place": finding.place.as_ref().map(place),
        "column": finding.column,
        "width": finding.width,
        "notes": finding.notes,
        "help": finding.help,
        "cards": finding.cards,
        "fixes": Value::from_iter(finding.fixes.iter().map(fix)),
    })
}

pub fn list<'a>(findings: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    findings.into_iter().map(to_json).collect()
}

fn place(place: &Place) -> Value {
    json!({ "file": &*place.file, "line": place.line })
}

fn edit(Edit { place, change }: &Edit) -> Value {
    let (how, cards): (&str, &[String]) = match change {
        Change::Replace(card) => ("replace", std::slice::from_ref(card)),
        Change::Delete => ("replace", &[]),
        Change::InsertBefore(cards) => ("before", cards),
        Change::InsertAfter(cards) => ("after", cards),
    };
    json!({ "file": &*place.file, "line": place.line, "how": how, "cards": cards })
}
