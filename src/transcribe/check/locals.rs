//! Finds local symbols that are used but not defined, defined but not used, or defined twice.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::edits::{self, MOST_GUESSES, near_misses, type_symbol};
use super::program::{Body, Program, Referent, Structure, WordIndex};
use super::reach::Reach;
use super::{error_if, note};
use crate::card::{Card, Field, Symbol};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix, Place};

/// A SYMB or LINK.
type Mention = (WordIndex, Field);

/// How the locals of one structure are used.
struct Uses {
    defined: BTreeMap<Symbol, Vec<Mention>>,
    undefined: BTreeMap<Symbol, Vec<Mention>>,
}

/// A local that is used but not defined, and one that is defined but not used: the two are one.
struct Mistyped {
    used: Symbol,
    mentions: Vec<Mention>,
    defined: Symbol,
    named: WordIndex,
    is_only_pair: bool,
}

impl Uses {
    fn of(program: &Program, structure: &Structure) -> Uses {
        let mut uses = Uses {
            defined: structure.locals.keys().map(|&l| (l, Vec::new())).collect(),
            undefined: BTreeMap::new(),
        };
        for at in structure.words.clone() {
            for field in [Field::Symb, Field::Link] {
                if let Some(local @ Symbol::Local(_)) = program.words[at].symbol(field) {
                    let mentions = (uses.defined.get_mut(&local))
                        .unwrap_or_else(|| uses.undefined.entry(local).or_default());
                    mentions.push((at, field));
                }
            }
        }
        uses
    }

    fn unused(&self) -> BTreeSet<Symbol> {
        let unused = self.defined.iter().filter(|(_, uses)| uses.is_empty());
        unused.map(|(&local, _)| local).collect()
    }
}

/// Reports each mistyped local once, and reads the program as corrected, so that the cards which
/// the slip cut off make no findings of their own.
pub fn correct_mistyped(program: &mut Program, findings: &mut Vec<Diagnostic>) {
    let pairs: Vec<Mistyped> = (program.structures.iter())
        .flat_map(|structure| mistyped(program, structure))
        .collect();
    if pairs.is_empty() {
        return;
    }
    for pair in &pairs {
        for &(at, field) in &pair.mentions {
            match field {
                Field::Symb => program.words[at].symb = Some(pair.defined),
                _ => program.words[at].link = Some(pair.defined),
            }
        }
    }
    let reach = Reach::new(program);
    // A lost card may have had the one local as its NAME, and the other in SYMB or LINK.
    let gaps = findings.iter().filter(|f| f.code == "dropped-card");
    let gaps: HashSet<Place> = gaps.filter_map(|gap| gap.place.clone()).collect();
    for pair in &pairs {
        let words = &program.words[program.structure_of(pair.named).words.clone()];
        let is_whole = gaps.is_empty() || !words.iter().any(|w| gaps.contains(&w.card.place));
        findings.push(pair.finding(program, &reach, is_whole));
    }
}

fn mistyped(program: &Program, structure: &Structure) -> Vec<Mistyped> {
    let uses = Uses::of(program, structure);
    if uses.undefined.is_empty() {
        return Vec::new();
    }
    let mut unused = uses.unused();
    let is_only_pair = uses.undefined.len() == 1 && unused.len() == 1;
    let pair = |(used, mentions): (Symbol, Vec<Mention>)| {
        let near: Vec<Symbol> = (near_misses(used).into_iter())
            .filter(|near| unused.contains(near))
            .collect();
        let defined = match near[..] {
            [only] => only,
            [] if is_only_pair => *unused.first()?,
            _ => return None,
        };
        unused.remove(&defined);
        Some(Mistyped {
            used,
            mentions,
            defined,
            named: structure.locals[&defined],
            is_only_pair: is_only_pair && !near.is_empty(),
        })
    };
    uses.undefined.into_iter().filter_map(pair).collect()
}

impl Mistyped {
    /// Whether the slip is in the NAME: several cards agree on the other spelling, or only that
    /// one continues the numbering of the structure's locals.
    fn is_in_name(&self, structure: &Structure) -> bool {
        let follows_another = |local: Symbol| match local {
            Symbol::Local(number @ 1..) => {
                let before = Symbol::Local(number - 1);
                before != self.defined && structure.locals.contains_key(&before)
            }
            _ => false,
        };
        self.mentions.len() > 1 || follows_another(self.used) && !follows_another(self.defined)
    }

    fn finding(&self, program: &Program, reach: &Reach, is_whole: bool) -> Diagnostic {
        let structure = program.structure_of(self.named);
        let (first, field) = self.mentions[0];
        let (user, named) = (&program.words[first], &program.words[self.named]);
        let (used, defined, line) = (self.used, self.defined, named.card.place.line);
        let is_executed =
            (self.mentions.iter()).any(|&(at, f)| reach.passes_control(program, at, f));
        let severity = error_if(is_executed);

        let rename = type_symbol(named.card, Field::Name, used);
        let retype = type_symbol(user.card, field, defined).filter(|_| self.mentions.len() == 1);
        let (help, fixes) = if self.is_in_name(structure) {
            let help = format!("type {used} in NAME on line {line}, or else type {defined} here");
            (help, [rename, retype])
        } else {
            (format!("type {defined}"), [retype, rename])
        };
        // The two fixes make the same program, so the likelier may be applied without asking.
        let is_sure = is_executed && is_whole && self.is_only_pair;
        let fixes = fixes.into_iter().flatten().map(|fix| fix.sure_if(is_sure));
        let message = format!("{used} is not defined in {}", structure.title());
        let finding = Diagnostic::new(severity, "undefined-local", message)
            .note(format!("nothing refers to {defined}, on line {line}"))
            .help(help)
            .fixes(fixes.take(if is_sure { 1 } else { 2 }));
        user.mark(finding, field)
    }
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    for structure in &program.structures {
        let uses = Uses::of(program, structure);
        for (&local, mentions) in &uses.undefined {
            for (index, &(at, field)) in mentions.iter().enumerate() {
                let is_executed = reach.passes_control(program, at, field);
                if index == 0 || is_executed {
                    findings.push(undefined(program, local, (at, field), is_executed));
                }
            }
        }
        let unused = uses.unused().into_iter();
        findings.extend(unused.map(|local| never_used(program, structure, &uses, local)));
        for at in structure.words.clone() {
            if let Some(local @ Symbol::Local(_)) = program.words[at].name
                && structure.locals[&local] != at
            {
                findings.push(defined_twice(program, &uses, local, at));
            }
        }
    }
}

fn undefined(
    program: &Program,
    local: Symbol,
    (at, field): Mention,
    is_executed: bool,
) -> Diagnostic {
    let (word, structure) = (&program.words[at], program.structure_of(at));
    let message = format!("{local} is not defined in {}", structure.title());
    let is_defined = |near: Symbol| structure.locals.contains_key(&near);
    let guesses = edits::type_near_miss(word.card, field, local, is_defined);
    let finding = if is_executed {
        let near = near_misses(local).into_iter().filter(|&n| is_defined(n));
        let near: Vec<String> = near.take(MOST_GUESSES).map(|n| n.to_string()).collect();
        let change = match near.len() {
            0 => "correct the symbol".to_owned(),
            _ => format!("type {}", near.join(" or ")),
        };
        Diagnostic::error("undefined-local", message)
            .help(format!("{change}, or look for a lost card or NAME"))
    } else {
        let last = program.words[structure.words.end - 1];
        let name = local.field_text().unwrap_or_default();
        let fields = [
            (Field::Name, &*name),
            (Field::Symb, "0"),
            (Field::Link, "0"),
        ];
        let cell = Change::InsertAfter(vec![edits::new_card(last.card, &fields)]);
        let edit = Edit::new(&last.card.place, cell);
        let add = Fix::guess(format!("add an empty cell {local}"), [edit]);
        let help = format!("if that is meant, add a card {local} with SYMB 0 and LINK 0");
        // Behind a blank LINK, the new card would become part of that list.
        let is_closed = last.link.is_some() || last.body == Body::Term;
        Diagnostic::warning("undefined-local", message)
            .note("the loader gives it an empty cell")
            .help(help)
            .fixes(is_closed.then_some(add))
    };
    word.mark(finding.fixes(guesses), field)
}

/// The guess that a card other than the finding's should hold `local`. Its title names the line.
fn type_elsewhere(card: &Card, field: Field, local: Symbol) -> Option<Fix> {
    let fix = type_symbol(card, field, local)?;
    let title = format!("{} on line {}", fix.title, card.place.line);
    Some(Fix { title, ..fix })
}

/// The guesses are that a mention of a similar local was meant for this one.
fn never_used(program: &Program, structure: &Structure, uses: &Uses, local: Symbol) -> Diagnostic {
    let named = structure.locals[&local];
    let similar = near_misses(local);
    let mentions = similar.iter().filter_map(|near| uses.defined.get(near));
    let retype = |&(at, field): &Mention| type_elsewhere(program.words[at].card, field, local);
    let follows_on = named > structure.words.start
        && program.referent(named - 1, Field::Link) == Referent::Word(named);
    let card = program.words[named].card;
    let unname = edits::retype("blank the NAME", card, Field::Name.columns(), "");
    let message = format!("{local} is never used in {}", structure.title());
    let finding = note("unused-local", message)
        .help("look for a lost card or a mistyped symbol that should name it")
        .fixes(mentions.flatten().filter_map(retype).take(MOST_GUESSES))
        .fixes(follows_on.then_some(unname));
    program.words[named].mark(finding, Field::Name)
}

/// The guesses are that one of the two should be a local that is used but not defined.
fn defined_twice(program: &Program, uses: &Uses, local: Symbol, at: WordIndex) -> Diagnostic {
    let structure = program.structure_of(at);
    let word = &program.words[at];
    let first = program.words[structure.locals[&local]].card;
    let renames = uses.undefined.keys().flat_map(|&wanted| {
        let other = type_elsewhere(first, Field::Name, wanted);
        [type_symbol(word.card, Field::Name, wanted), other]
    });
    let message = format!("{local} is defined twice in {}", structure.title());
    let finding = Diagnostic::error("local-twice", message)
        .note(format!("the first is at {}", first.place))
        .help("rename one, or look between them for a lost card that began a new routine")
        .fixes(renames.flatten().take(MOST_GUESSES))
        .fixes((first.text() == word.card.text()).then(|| edits::take_out(&word.card.place)));
    word.mark(finding, Field::Name)
}
