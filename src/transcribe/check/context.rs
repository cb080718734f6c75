//! Finds a W that a routine reads but never sets, or sets to no purpose.
//!
//! A routine may share its caller's W's, so most of this is reported only in a deck whose
//! routines nearly all keep to their own.

use foldhash::HashMap;

use super::program::{Program, ProgramWord, Structure, WordIndex};
use super::reach::Reach;
use super::{edits, note};
use crate::card::{Field, Region, Symbol, p, q};
use crate::diagnostic::Diagnostic;
use crate::machine::table::Flow;

/// A set of W0 to W9, a bit a cell.
type Cells = u16;

const ALL: Cells = 0x3ff;
const ROUTINES_FOR_EACH_EXCEPTION: usize = 15;

/// What one routine does with W0 to W9.
#[derive(Clone, Copy, Default)]
struct Context {
    preserved: Cells,
    set: Cells,
    read: Cells,
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    let contexts: Vec<Context> = (program.structures.iter())
        .map(|structure| context(program, reach, structure))
        .collect();
    let union = |part: fn(&Context) -> Cells| contexts.iter().fold(0, |all, c| all | part(c));
    // A routine that preserves nothing works in the W's of whoever calls it.
    let shared = union(|c| if c.preserved == 0 { c.set | c.read } else { 0 });
    let borrowed = union(|c| c.read & !c.set);
    let set_anywhere = union(|c| c.set);
    let owners = contexts.iter().filter(|c| c.preserved != 0).count();
    let borrowers = contexts.iter().filter(|c| c.borrows()).count();
    let is_habit = borrowers.max(1) * ROUTINES_FOR_EACH_EXCEPTION <= owners;
    let lent = lent_cells(program, &contexts);

    for (at, word) in program.words.iter().enumerate() {
        let Some(cell) = working_cell(word).filter(|_| reach.is_executed[at]) else {
            continue;
        };
        let own = contexts[word.structure];
        let has = |cells: Cells| cells & (1 << cell) != 0;
        let is_judged = is_habit && own.preserved != 0 && !has(shared);
        let is_lent = lent.get(&word.structure).is_some_and(|&cells| has(cells));
        let title = program.structure_of(at).title();
        let is_loaded =
            program.is_partial() || word.symb.and_then(|w| program.definition(w)).is_some();
        let (code, fault) = if word.reads_symb() && !has(own.set) && !is_loaded {
            if has(set_anywhere) && (!is_judged || is_lent) {
                continue;
            }
            ("w-unset", format!("is read, but {title} never sets it"))
        } else if !word.stores_in_symb() || !is_judged {
            continue;
        } else if !has(own.preserved) && !is_lent {
            (
                "w-unsafe",
                format!("is set, but {title} does not preserve it"),
            )
        } else if has(own.preserved) && !has(own.read | borrowed) {
            ("w-unused", format!("is set, but {title} never reads it"))
        } else {
            continue;
        };
        let finding = note(code, format!("W{cell} {fault}"));
        let help = "look for a wrong digit here, or for a lost card";
        let own_cells =
            (0..=9).filter(|&other| other != cell && (own.preserved | own.set) & (1 << other) != 0);
        let guesses = own_cells.filter_map(|other| {
            edits::type_symbol(word.card, Field::Symb, Symbol::Regional(Region::W, other))
        });
        findings.push(word.mark(finding.help(help).fixes(guesses), Field::Symb));
    }
}

impl Context {
    fn borrows(&self) -> bool {
        self.preserved != 0 && (self.read & !self.set != 0 || self.set & !self.preserved != 0)
    }
}

fn working_cell(word: &ProgramWord) -> Option<u32> {
    match word.symb {
        Some(Symbol::Regional(Region::W, cell @ 0..=9)) => Some(cell),
        _ => None,
    }
}

fn up_to(last: u32) -> Cells {
    (2 << last) - 1
}

fn context(program: &Program, reach: &Reach, structure: &Structure) -> Context {
    let mut context = Context::default();
    for at in structure.words.clone() {
        let word = &program.words[at];
        if let Some(cell) = working_cell(word).map(|cell| 1 << cell) {
            // Once its name is in H0 or on a list, anything may be done with it.
            let is_named = word.inputs_symb() || word.operation().is_none();
            let only_if = |holds: bool| if holds { cell } else { 0 };
            context.preserved |= only_if(word.operation() == Some((p::PRESERVE, q::DIRECT)));
            context.set |= only_if(is_named || word.stores_in_symb());
            context.read |= only_if(is_named || word.reads_symb());
        }
        if reach.is_executed[at] {
            add_processes(program, at, &mut context);
        }
    }
    context
}

fn add_processes(program: &Program, at: WordIndex, context: &mut Context) {
    for field in [Field::Symb, Field::Link] {
        let Some(process) = program.process(at, field) else {
            continue;
        };
        context.set |= process.last_w_set().map_or(0, |last| up_to(last.into()));
        match process.flow {
            Flow::Preserves(last) => context.preserved |= up_to(last.into()),
            Flow::SetsUpGenerator => {
                let input = program.input_before(at, field);
                let last = input.and_then(|at| working_cell(&program.words[at]));
                context.preserved |= last.map_or(ALL, up_to);
            }
            _ => {}
        }
    }
}

/// For each structure, the W's that all the routines which name it have made their own.
fn lent_cells(program: &Program, contexts: &[Context]) -> HashMap<usize, Cells> {
    let mut lent: HashMap<usize, Cells> = HashMap::default();
    for (at, _, named) in program.references() {
        let caller = &program.words[at];
        if program.words[named].structure != caller.structure && caller.operation().is_some() {
            let Context { preserved, set, .. } = contexts[caller.structure];
            let cells = if preserved == 0 { ALL } else { preserved | set };
            *lent.entry(program.words[named].structure).or_insert(ALL) &= cells;
        }
    }
    lent
}
