//! Works out which words can be reached at all, and which of them are executed.

use std::collections::BTreeSet;

use super::edits;
use super::program::{Body, Program, ProgramWord, Referent, WordIndex, reachable};
use crate::card::{Field, SetKind, Symbol};
use crate::diagnostic::Diagnostic;

/// What a list looks like. A set of routines may hold cells and lists that are not marked as data,
/// so their look has to decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Routine,
    /// No P or Q: a list of symbols, or a routine that only calls others.
    Either,
    Data,
}

/// How many words of a list are enough to judge its look.
const GLANCE: usize = 8;

/// Which words of a program may be executed, and where control enters them.
pub struct Reach {
    pub is_executed: Vec<bool>,
    /// The words at which a routine, local subroutine or subprocess begins.
    pub entries: BTreeSet<WordIndex>,
    /// The local entries that are handed to a generator or to J1.
    pub subprocesses: BTreeSet<WordIndex>,
}

pub fn look(program: &Program, head: WordIndex) -> Look {
    let first = &program.words[head];
    let is_empty_head = first.calls_symb() && first.symb == Some(Symbol::ZERO);
    if is_empty_head || matches!(first.body, Body::Data | Body::Term) {
        return Look::Data;
    }
    let begins_with_process = matches!(program.referent(head, Field::Symb), Referent::Process(_));
    let mut at = head;
    for _ in 0..GLANCE {
        let word = &program.words[at];
        let has_prefix = matches!(word.body, Body::Instruction { p, q } if p + q > 0);
        if has_prefix || matches!(word.link, Some(Symbol::Regional(..))) {
            return Look::Routine;
        }
        match program.referent(at, Field::Link) {
            Referent::Word(_) if begins_with_process => return Look::Routine,
            Referent::Word(next) => at = next,
            _ => break,
        }
    }
    Look::Either
}

impl Reach {
    pub fn new(program: &Program) -> Reach {
        let mut reach = Reach {
            is_executed: vec![false; program.words.len()],
            entries: roots(program),
            subprocesses: BTreeSet::new(),
        };
        let mut pending: Vec<WordIndex> = reach.entries.iter().copied().collect();
        while let Some(at) = pending.pop() {
            let word = &program.words[at];
            if matches!(word.body, Body::Data | Body::Term) || reach.is_executed[at] {
                continue;
            }
            reach.is_executed[at] = true;
            pending.extend(program.named_word(at, Field::Link));
            if let Referent::Word(named) = program.referent(at, Field::Symb) {
                pending.extend(reach.follow(program, word, named));
            }
        }
        reach.entries.retain(|&at| reach.is_executed[at]);
        reach
    }

    /// Whether control may pass to what the SYMB or LINK of a word names.
    pub fn passes_control(&self, program: &Program, at: WordIndex, field: Field) -> bool {
        self.is_executed[at] && (field == Field::Link || program.words[at].executes_symb())
    }

    /// The word that SYMB names, if this instruction leads to its being executed.
    fn follow(
        &mut self,
        program: &Program,
        word: &ProgramWord,
        named: WordIndex,
    ) -> Option<WordIndex> {
        if word.executes_symb() {
            if word.calls_symb() || program.is_head(named) {
                self.entries.insert(named);
            }
            return Some(named);
        }
        let is_subprocess = word.inputs_symb()
            && match look(program, named) {
                Look::Routine => true,
                Look::Either => {
                    matches!(program.referent(named, Field::Symb), Referent::Process(_))
                }
                Look::Data => false,
            };
        if is_subprocess && !program.is_head(named) {
            self.entries.insert(named);
            self.subprocesses.insert(named);
        }
        is_subprocess.then_some(named)
    }
}

/// The start routines, and each list in a set of routines that is not plainly used as data.
fn roots(program: &Program) -> BTreeSet<WordIndex> {
    let mut is_operand = vec![false; program.words.len()];
    for (at, word) in program.words.iter().enumerate() {
        if let Referent::Word(named) = program.referent(at, Field::Symb) {
            is_operand[named] |= !word.executes_symb();
        }
    }
    let is_root = |&head: &WordIndex| match look(program, head) {
        Look::Routine => true,
        Look::Either => !is_operand[head],
        Look::Data => false,
    };
    let routines = (program.structures.iter()).filter(|s| s.kind == SetKind::Routines);
    let starts = (program.starts.iter()).filter_map(|&(_, name)| program.definition(name));
    let heads = routines.map(|structure| structure.words.start);
    heads.filter(is_root).chain(starts).collect()
}

/// Reports the first card of each stretch that nothing in its own structure leads to.
pub fn check(program: &Program, findings: &mut Vec<Diagnostic>) {
    let count = program.words.len();
    let is_named =
        |&at: &WordIndex| !matches!(program.words[at].name, None | Some(Symbol::Local(_)));
    let next = |at| [Field::Symb, Field::Link].map(|field| program.named_word(at, field));
    let is_reached = reachable(count, (0..count).filter(is_named), |at| {
        next(at).into_iter().flatten()
    });
    for structure in &program.structures {
        let mut at = structure.words.start;
        for stretch in is_reached[structure.words.clone()].chunk_by(|a, b| a == b) {
            if !stretch[0] {
                findings.push(unreachable(program, at, stretch.len()));
            }
            at += stretch.len();
        }
    }
}

fn unreachable(program: &Program, at: WordIndex, length: usize) -> Diagnostic {
    let word = &program.words[at];
    let message = match length {
        1 => "nothing leads to this card".to_owned(),
        _ => format!("nothing leads to this card or the {} after it", length - 1),
    };
    let help = match word.name {
        Some(name) => format!("look for a lost card or a mistyped symbol that should name {name}"),
        None if program.is_head(at) => "the first card after a header needs a NAME".to_owned(),
        None => "give it its NAME, or blank the LINK of the card before it".to_owned(),
    };
    let join = (!program.is_head(at) && program.words[at - 1].link.is_some()).then(|| {
        let (title, before) = ("blank the LINK of the card before", program.words[at - 1]);
        edits::retype(title, before.card, Field::Link.columns(), "")
    });
    let finding = Diagnostic::warning("unreachable", message).help(help);
    word.mark(finding.fixes(join), Field::Name)
}
