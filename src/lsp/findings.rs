//! Turns the findings of `check` into the protocol's diagnostics, and keeps the editor's copy of
//! them current.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use super::line::field_of;
use super::protocol::Range;
use super::source::Source;
use super::workspace::{Reading, Workspace};
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Severity, printable};

/// Findings shown for one file. An editor slows down badly with many more.
const MOST_SHOWN: usize = 1000;

/// A finding, with the file that shows it.
pub struct Finding<'a> {
    pub diagnostic: &'a Diagnostic,
    pub reading: &'a Reading,
    source: &'a Source,
    /// The core's number for its line, or 0 if it is about the whole file.
    pub line: u32,
}

/// The findings for each URI. One that two jobs share comes once.
pub fn by_file(workspace: &Workspace) -> BTreeMap<&str, Vec<Finding<'_>>> {
    let mut files: BTreeMap<&str, Vec<Finding>> = BTreeMap::new();
    let mut seen = HashSet::new();
    for reading in workspace.readings() {
        for diagnostic in workspace.findings(reading) {
            let own = (diagnostic.place.as_ref()).and_then(|place| reading.source_of(place));
            let (source, line) = own.map_or((&*reading.root, 0), |it| (it, diagnostic.line()));
            if seen.insert((&source.uri, line, diagnostic.column, &diagnostic.message)) {
                files.entry(&source.uri).or_default().push(Finding {
                    diagnostic,
                    reading,
                    source,
                    line,
                });
            }
        }
    }
    files
}

impl Finding<'_> {
    pub fn to_json(&self) -> Value {
        to_json(self.diagnostic, self.range())
    }

    /// The columns at fault, as nearly as the line shows them.
    pub fn range(&self) -> Range {
        let Finding { diagnostic, .. } = self;
        let line = self.source.line(self.line);
        let marked = || {
            let card = Card::new(diagnostic.text.as_ref()?, diagnostic.place.clone()?);
            let first = Some(diagnostic.column).filter(|&at| at > 0 && self.line > 0)?;
            if line.is_image_of(&card) {
                return Some(line.range(first..first + diagnostic.width.max(1)));
            }
            line.field(&card, field_of(first)?)
        };
        // A blank field beyond the end of a short line would leave nothing to underline.
        (marked().filter(|range| range.start < range.end)).unwrap_or_else(|| line.trimmed())
    }
}

fn to_json(diagnostic: &Diagnostic, range: Range) -> Value {
    let help = (diagnostic.help.as_ref()).map(|help| format!("help: {help}"));
    let lines = (std::iter::once(&diagnostic.message).chain(&diagnostic.notes))
        .chain(&help)
        .chain(&diagnostic.cards);
    let severity = match diagnostic.severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    json!({
        "range": range,
        "severity": severity,
        "code": diagnostic.code,
        "source": "iplv",
        "message": Vec::from_iter(lines.map(|line| printable(line))).join("\n"),
    })
}

/// The diagnostics of one file. If there are too many, the gravest are kept.
fn shown(mut findings: Vec<Finding>) -> Vec<Value> {
    let hidden = findings.len().saturating_sub(MOST_SHOWN);
    if hidden == 0 {
        return findings.iter().map(Finding::to_json).collect();
    }
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.diagnostic.severity));
    let message = format!("only {MOST_SHOWN} findings are shown; `iplv check` lists {hidden} more");
    let note = Diagnostic::new(Severity::Note, "too-many-findings", message);
    let note = to_json(&note, findings[0].source.line(0).trimmed());
    let kept = findings[..MOST_SHOWN].iter().map(Finding::to_json);
    kept.chain([note]).collect()
}

/// Remembers what the editor has been told about each URI.
#[derive(Default)]
pub struct Publisher(BTreeMap<String, Value>);

impl Publisher {
    /// The parameters of a notification for each file whose findings or version have changed.
    pub fn updates(&mut self, workspace: &Workspace) -> Vec<Value> {
        let cleared = |uri: &str| json!({ "uri": uri, "diagnostics": [] });
        let mut current: BTreeMap<String, Value> = BTreeMap::new();
        for (uri, version) in workspace.versions() {
            let params = current.entry(uri.to_owned()).or_insert(cleared(uri));
            if let Some(version) = version {
                params["version"] = version.into();
            }
        }
        for (uri, findings) in by_file(workspace) {
            let params = current.entry(uri.to_owned()).or_insert(cleared(uri));
            params["diagnostics"] = Value::Array(shown(findings));
        }
        let before = std::mem::replace(&mut self.0, current);
        let gone = before.keys().filter(|&uri| !self.0.contains_key(uri));
        let changed = (self.0.iter()).filter(|&(uri, params)| before.get(uri) != Some(params));
        (gone.map(|uri| cleared(uri)))
            .chain(changed.map(|(_, params)| params.clone()))
            .collect()
    }
}
