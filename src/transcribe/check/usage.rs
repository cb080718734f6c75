//! Words used against their nature: data executed, routines used as cells, lists left open.

use std::collections::HashMap;

use super::program::{Body, Program, ProgramWord, Referent, WordIndex, mark_field};
use super::reach::{Look, Reach, look};
use super::{edits, look_alike, note};
use crate::card::{Card, Field, Region, Symbol};
use crate::diagnostic::{Diagnostic, Severity};

/// The processes whose input (0) must be a data term that already has a value.
const TERM_READERS: [u32; 11] = [114, 115, 116, 117, 118, 119, 125, 157, 159, 160, 161];

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    let counts = program.mention_counts();
    for (at, word) in program.words.iter().enumerate() {
        if word.body == Body::Data {
            findings.extend(regional_link(program, word));
            findings.extend(letter_in_head(program, at));
        }
        if !reach.is_executed[at] || word.body == Body::Unreadable {
            continue;
        }
        findings.extend(routine_as_cell(program, at));
        findings.extend(idle_prefixes(program, at));
        for field in [Field::Symb, Field::Link] {
            if field == Field::Link || word.executes_symb() {
                let finding = data_executed(program, word.card, field, program.referent(at, field));
                findings.extend(finding.map(|finding| word.mark(finding, field)));
                findings.extend(not_a_term(program, at, field, &counts));
            }
        }
    }
    for &(card, name) in &program.starts {
        let referent = program.definition(name).map(Referent::Word);
        let finding = referent.and_then(|t| data_executed(program, card, Field::Symb, t));
        findings.extend(finding.map(|finding| mark_field(card, finding, Field::Symb)));
    }
    check_ends(program, reach, findings);
}

fn data_executed(
    program: &Program,
    card: &Card,
    field: Field,
    referent: Referent,
) -> Option<Diagnostic> {
    let has_prefixes = field == Field::Symb && card.first_of(Field::Type) != '5';
    let guesses = |prefixes: &'static [&str]| {
        let offered = prefixes.iter().filter(move |_| has_prefixes);
        offered.map(|digits| edits::type_prefixes(card, digits))
    };
    let help = "to put a symbol in H0 use PQ = 10, and to execute what a cell holds, 01";
    let at = match referent {
        Referent::Word(at) => at,
        Referent::Bare(cell @ Symbol::Regional(Region::H | Region::W, _)) => {
            let message = format!("the storage cell {cell} is executed");
            return Some(
                Diagnostic::warning("data-executed", message)
                    .help(help)
                    .fixes(guesses(&["11", "20", "60", "40", "30", "10", "01"])),
            );
        }
        _ => return None,
    };
    let data = &program.words[at];
    // A list of routines can be executed, as each of its words reads as P = 0.
    let (severity, what) = match (data.body, program.referent(at, Field::Symb)) {
        (Body::Term, _) => (Severity::Error, "a data term"),
        (Body::Data, Referent::Process(_)) => (Severity::Warning, "data"),
        (Body::Data, Referent::Word(named)) if look(program, named) != Look::Data => {
            (Severity::Warning, "data")
        }
        (Body::Data, _) => (Severity::Error, "data"),
        _ => return None,
    };
    let name = data
        .name
        .map_or("the next card".to_owned(), |n| n.to_string());
    let (help, fixes) = match look_alike::zero_for_o(card, field) {
        Some(zero) => (
            look_alike::TYPE_ZERO,
            vec![zero.sure_if(severity == Severity::Error)],
        ),
        None if card.field(field).trim().is_empty() => (
            "end the routine here with a LINK",
            vec![edits::type_text(card, field, "0")],
        ),
        None => (help, guesses(&["10", "11", "01"]).collect()),
    };
    let finding = Diagnostic::new(
        severity,
        "data-executed",
        format!("{name} is executed, but is {what}"),
    );
    Some(
        finding
            .note(format!("it is defined at {}", data.card.place))
            .help(help)
            .fixes(fixes),
    )
}

fn routine_as_cell(program: &Program, at: WordIndex) -> Option<Diagnostic> {
    let word = &program.words[at];
    let is_cell = word.reads_symb() || matches!(word.operation(), Some((2..=4 | 6, _)));
    let name = word
        .symb
        .map_or("the next card".to_owned(), |s| s.to_string());
    let help = "mend P, Q or the symbol";
    let finding = match program.referent(at, Field::Symb) {
        _ if !is_cell => return None,
        Referent::Process(_) | Referent::End if word.symb.is_some() => {
            let message = format!("{name} is used as a storage cell, but is the system's");
            Diagnostic::warning("not-a-cell", message).help(help)
        }
        Referent::Bare(
            Symbol::Regional(Region::H, 1..=4) | Symbol::Regional(Region::W, 11 | 33),
        ) => {
            let message = format!("{name} is used as a storage cell, but is the system's");
            note("not-a-cell", message).help(help)
        }
        // A routine may change a routine, so this is only a note.
        Referent::Word(named) if look(program, named) == Look::Routine => {
            let message = format!("{name} is used as a storage cell, but is an instruction");
            note("not-a-cell", message).help(help)
        }
        Referent::Word(named) if program.words[named].body == Body::Term && word.reads_symb() => {
            let message = format!("{name} is used as a storage cell, but is a data term");
            Diagnostic::warning("not-a-cell", message).help("to put its name in H0, use PQ = 10")
        }
        _ => return None,
    };
    let guesses = ["10", "00"].map(|digits| edits::type_prefixes(word.card, digits));
    Some(word.mark(finding.fixes(guesses), Field::Symb))
}

/// Instructions that can be executed, but that nobody would write.
fn idle_prefixes(program: &Program, at: WordIndex) -> Option<Diagnostic> {
    let word = &program.words[at];
    let message = match word.body {
        Body::Instruction { p: 0, .. }
            if word.symb == Some(Symbol::ZERO) && !program.is_head(at) =>
        {
            "this executes the termination symbol"
        }
        Body::Instruction { q: 4, .. } if word.name.is_none() => {
            "Q = 4 carries a trace into a list, but this is not the head of one"
        }
        _ => return None,
    };
    let finding = note("odd-instruction", message).help("compare P, Q and SYMB with the source");
    Some(word.card.mark(finding, 49..=51))
}

fn not_a_term(
    program: &Program,
    at: WordIndex,
    field: Field,
    counts: &HashMap<Symbol, usize>,
) -> Option<Diagnostic> {
    let Referent::Process(number) = program.referent(at, field) else {
        return None;
    };
    let input = program.input_before(at, field)?;
    let symbol = program.words[input].symb?;
    let could_be_term = match program.referent(input, Field::Symb) {
        Referent::Word(named) if look(program, named) == Look::Routine => false,
        Referent::Word(named) if program.words[named].body != Body::Data => true,
        Referent::Bare(Symbol::Regional(Region::W, ..=9)) => false,
        Referent::Bare(Symbol::Regional(Region::H | Region::W, _) | Symbol::Local(_)) => true,
        // Another instruction may turn it into one.
        _ => counts[&symbol] > 1 || program.is_partial(),
    };
    (TERM_READERS.contains(&number) && !could_be_term).then(|| {
        let message = format!("J{number} needs a data term, and {symbol} is none");
        let finding = Diagnostic::warning("not-a-term", message)
            .help("mend the symbol; for the term that a cell holds, use PQ = 11")
            .fix(edits::type_prefixes(program.words[input].card, "11"));
        program.words[input].mark(finding, Field::Symb)
    })
}

fn regional_link(program: &Program, word: &ProgramWord) -> Option<Diagnostic> {
    let link = word
        .link
        .filter(|link| matches!(link, Symbol::Regional(..)))?;
    let finding = match look_alike::zero_for_o(word.card, Field::Link) {
        Some(zero) => {
            let is_ring = program.structures[word.structure].name == Some(link);
            Diagnostic::error(
                look_alike::CODE,
                "the letter O in LINK looks like the digit 0",
            )
            .help("type 0")
            .fix(zero.sure_if(!is_ring))
        }
        None => note("regional-link", format!("a data list runs on into {link}"))
            .help("unless a ring or a shared tail is meant, end the list with LINK 0")
            .fix(edits::type_text(word.card, Field::Link, "0")),
    };
    Some(word.mark(finding, Field::Link))
}

/// The head of a list holds 0 or a description list, which an O0 with no card cannot be.
fn letter_in_head(program: &Program, at: WordIndex) -> Option<Diagnostic> {
    let word = &program.words[at];
    let is_bare =
        word.name.is_some() && matches!(program.referent(at, Field::Symb), Referent::Bare(_));
    let zero = look_alike::zero_for_o(word.card, Field::Symb).filter(|_| is_bare)?;
    // A cell that stands alone may hold any symbol.
    let is_head =
        program.is_head(at) || program.referent(at - 1, Field::Link) != Referent::Word(at);
    let is_list = is_head && matches!(program.referent(at, Field::Link), Referent::Word(_));
    let finding = Diagnostic::warning(
        look_alike::CODE,
        "the letter O in SYMB looks like the digit 0",
    )
    .help("type 0, or O0 if the symbol is meant")
    .fix(zero.sure_if(is_list && !program.is_partial()));
    Some(word.mark(finding, Field::Symb))
}

/// A blank LINK may end a routine, but where the deck always writes one, the last card is lost.
fn check_ends(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    const ROUTINES_FOR_EACH_EXCEPTION: usize = 10;
    let (closed, open): (Vec<&ProgramWord>, Vec<&ProgramWord>) = (program.structures.iter())
        .map(|structure| structure.words.end - 1)
        .filter(|&last| reach.is_executed[last] && program.words[last].body != Body::Unreadable)
        .map(|last| &program.words[last])
        .partition(|word| word.link.is_some() && word.symb.is_some());
    if open.len() * ROUTINES_FOR_EACH_EXCEPTION > closed.len() {
        return;
    }
    for word in open {
        let title = program.structures[word.structure].title();
        let field = word.link.map_or(Field::Link, |_| Field::Symb);
        let heading = field.heading();
        let message = format!("{title} ends with a blank {heading}, unlike the other routines");
        let finding = note("open-end", message)
            .help("look for a lost last card, or write 0 here")
            .fix(edits::type_text(word.card, field, "0"));
        findings.push(word.mark(finding, field));
    }
}
