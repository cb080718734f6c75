//! Pictures of one proof, or of which theorem uses which.

mod dot;
mod svg;

use super::check::{Item, Report, Theorem, Validity};
use super::formula::Notation;
use super::table::{given_text, remarks, rule_text, validity_text};

/// Boxes and arrows, before they are given a form.
pub struct Picture {
    layout: Layout,
    title: String,
    nodes: Vec<Node>,
    /// From an earlier node to a later one.
    arrows: Vec<Arrow>,
    captions: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// The nodes take turns: a GIVEN, then the step that uses it.
    Proof,
    Uses,
}

struct Node {
    label: String,
    /// Said in words too, for a reader who cannot tell the colours apart.
    remark: String,
    tone: Tone,
}

struct Arrow {
    from: usize,
    to: usize,
}

#[derive(Clone, Copy)]
enum Tone {
    Given,
    Sound,
    Leaning,
    Unsound,
    Unproved,
}

impl Tone {
    fn fill(self) -> &'static str {
        match self {
            Tone::Given => "#e3ebf6",
            Tone::Sound => "#dbf0db",
            Tone::Leaning => "#fdf0c8",
            Tone::Unsound => "#f8d3cf",
            Tone::Unproved => "#eeeeee",
        }
    }
}

impl Picture {
    pub fn of_proof(report: &Report, theorem: &Theorem, notation: Notation) -> Picture {
        let bad_step = theorem.fault().and_then(|fault| fault.step);
        let mut nodes: Vec<Node> = Vec::new();
        let mut arrows: Vec<Arrow> = Vec::new();
        for (index, step) in theorem.attempt.steps.iter().enumerate() {
            let (given, to) = (nodes.len(), nodes.len() + 1);
            nodes.push(Node {
                label: given_text(step, notation),
                remark: "given".to_owned(),
                tone: Tone::Given,
            });
            nodes.push(Node {
                label: step.result.entry.formula_text(notation),
                remark: format!("{}. {}", index + 1, rule_text(step)),
                tone: match bad_step {
                    Some(bad) if index == bad => Tone::Unsound,
                    Some(bad) if index > bad => Tone::Unproved,
                    _ => Tone::Sound,
                },
            });
            arrows.push(Arrow { from: given, to });
            arrows.extend(given.checked_sub(1).map(|from| Arrow { from, to }));
        }
        let goal = theorem.attempt.goal.entry.formula_text(notation);
        let validity = validity_text(&theorem.validity);
        Picture {
            layout: Layout::Proof,
            title: format!("{}  {goal}  ({validity})", theorem.name()),
            nodes,
            arrows,
            captions: remarks(report, theorem),
        }
    }

    pub fn of_uses(report: &Report, notation: Notation) -> Picture {
        let mut arrows: Vec<Arrow> = Vec::new();
        for (to, item) in report.items.iter().enumerate() {
            let uses = item.theorem().into_iter().flat_map(|theorem| &theorem.uses);
            arrows.extend(uses.map(|&from| Arrow { from, to }));
        }
        let node = |item: &Item| item_node(item, notation);
        Picture {
            layout: Layout::Uses,
            title: "Which theorem uses which".to_owned(),
            nodes: report.items.iter().map(node).collect(),
            arrows,
            captions: Vec::new(),
        }
    }
}

fn item_node(item: &Item, notation: Notation) -> Node {
    let (remark, tone) = match item.theorem() {
        None => ("assumed", Tone::Given),
        Some(theorem) => match &theorem.validity {
            Validity::Valid if theorem.leans_on.is_empty() => ("valid", Tone::Sound),
            Validity::Valid => ("valid, but leans on an unsound proof", Tone::Leaning),
            Validity::Invalid(_) => ("invalid", Tone::Unsound),
            other => (validity_text(other), Tone::Unproved),
        },
    };
    let formula = item.entry().formula_text(notation);
    Node {
        label: format!("{}  {formula}", item.entry().name),
        remark: remark.to_owned(),
        tone,
    }
}
