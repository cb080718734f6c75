//! Pictures of one proof, or of which theorem uses which.

mod dot;
mod layout;

use super::check::{Item, Report, Theorem, Validity};
use super::formula::Notation;
use super::table::{given_text, remarks, rule_text, validity_text};
use crate::listing::render::figure::Colour;

/// Boxes and arrows, before they are given a form.
pub struct Picture {
    layout: Layout,
    title: String,
    nodes: Vec<Node>,
    /// Each arrow leads from an earlier node to a later one.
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
    /// This says in words what the colour shows, for a reader who cannot tell the colours apart.
    remark: String,
    fill: Colour,
}

struct Arrow {
    from: usize,
    to: usize,
}

const GIVEN: Colour = Colour(0xe3ebf6);
const SOUND: Colour = Colour(0xdbf0db);
/// This marks a valid proof that uses a theorem whose proof is invalid.
const LEANING: Colour = Colour(0xfdf0c8);
const UNSOUND: Colour = Colour(0xf8d3cf);
const UNPROVED: Colour = Colour(0xeeeeee);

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
                fill: GIVEN,
            });
            nodes.push(Node {
                label: step.result.entry.formula_text(notation),
                remark: format!("{}. {}", index + 1, rule_text(step)),
                fill: match bad_step {
                    Some(bad) if index == bad => UNSOUND,
                    Some(bad) if index > bad => UNPROVED,
                    _ => SOUND,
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
    let (remark, fill) = match item.theorem() {
        None => ("assumed", GIVEN),
        Some(theorem) => match &theorem.validity {
            Validity::Valid if theorem.leans_on.is_empty() => ("valid", SOUND),
            Validity::Valid => ("valid, but leans on an unsound proof", LEANING),
            Validity::Invalid(_) => ("invalid", UNSOUND),
            other => (validity_text(other), UNPROVED),
        },
    };
    let formula = item.entry().formula_text(notation);
    Node {
        label: format!("{}  {formula}", item.entry().name),
        remark: remark.to_owned(),
        fill,
    }
}
