//! A finding in the form that `check --json` prints.

use serde::Serialize;

use crate::diagnostic::{Change, Diagnostic, Edit, Fix};

#[derive(Serialize)]
pub struct JsonFinding<'a> {
    file: &'a str,
    line: u32,
    column: usize,
    severity: String,
    code: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<JsonFix<'a>>,
}

#[derive(Serialize)]
struct JsonFix<'a> {
    title: &'a str,
    unambiguous: bool,
    edits: Vec<JsonEdit<'a>>,
}

#[derive(Serialize)]
struct JsonEdit<'a> {
    file: &'a str,
    line: u32,
    action: &'static str,
    cards: &'a [String],
}

impl<'a> JsonFinding<'a> {
    pub fn new(finding: &'a Diagnostic) -> JsonFinding<'a> {
        JsonFinding {
            file: finding.place.as_ref().map_or("", |place| &place.file),
            line: finding.line(),
            column: finding.column,
            severity: finding.severity.to_string(),
            code: finding.code,
            message: &finding.message,
            fixes: (finding.fixes.iter())
                .map(|fix| JsonFix::new(fix, finding.unambiguous_fix().is_some()))
                .collect(),
        }
    }
}

impl<'a> JsonFix<'a> {
    fn new(fix: &'a Fix, unambiguous: bool) -> JsonFix<'a> {
        let edit = |edit: &'a Edit| {
            let (action, cards) = match &edit.change {
                Change::Replace(card) => ("replace", std::slice::from_ref(card)),
                Change::Delete => ("delete", &[][..]),
                Change::InsertBefore(cards) => ("insert-before", &cards[..]),
                Change::InsertAfter(cards) => ("insert-after", &cards[..]),
            };
            JsonEdit {
                file: &edit.place.file,
                line: edit.place.line,
                action,
                cards,
            }
        };
        JsonFix {
            title: &fix.title,
            unambiguous,
            edits: fix.edits.iter().map(edit).collect(),
        }
    }
}
