//! Finds words used against their nature: data executed, routines used as cells, lists left open.

use foldhash::HashMap;

use super::program::{Body, Program, ProgramWord, Referent, WordIndex, mark_field};
use super::reach::{Look, Reach, look};
use super::{edits, look_alike, note, tidy};
use crate::card::{Card, Field, Region, Symbol, p, q};
use crate::diagnostic::{Diagnostic, Severity};

/// Whether the system keeps a cell for itself: H1 to H4, the remainder W11 or the cycle count W33.
fn is_kept_by_system(cell: Symbol) -> bool {
    matches!(
        cell,
        Symbol::Regional(Region::H, 1..=4) | Symbol::Regional(Region::W, 11 | 33)
    )
}

/// A blank field names the next card.
fn name_or_next(symbol: Option<Symbol>) -> String {
    symbol.map_or("the next card".to_owned(), |symbol| symbol.to_string())
}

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
            let finding = Diagnostic::warning("data-executed", message).help(help);
            return Some(finding.fixes(guesses(&["11", "20", "60", "40", "30", "10", "01"])));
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
    let message = format!("{} is executed, but is {what}", name_or_next(data.name));
    let finding = Diagnostic::new(severity, "data-executed", message)
        .note(format!("it is defined at {}", data.card.place));
    Some(match look_alike::zero_for_o(card, field) {
        Some(zero) => {
            (finding.help(look_alike::TYPE_ZERO)).fix(zero.sure_if(severity == Severity::Error))
        }
        None if tidy::is_blank(card, field) => (finding.help("end the routine here with a LINK"))
            .fix(edits::type_text(card, field, "0")),
        None => finding.help(help).fixes(guesses(&["10", "11", "01"])),
    })
}

fn routine_as_cell(program: &Program, at: WordIndex) -> Option<Diagnostic> {
    let word = &program.words[at];
    let changes_cell = [p::OUTPUT, p::RESTORE, p::PRESERVE, p::COPY].map(|p| word.does(p));
    let (name, help) = (name_or_next(word.symb), "correct P, Q or the symbol");
    let misused = |what: &str| format!("{name} is used as a storage cell, but is {what}");
    let finding = match program.referent(at, Field::Symb) {
        _ if !word.reads_symb() && !changes_cell.contains(&true) => return None,
        Referent::Process(_) | Referent::End if word.symb.is_some() => {
            Diagnostic::warning("not-a-cell", misused("the system's")).help(help)
        }
        Referent::Bare(cell) if is_kept_by_system(cell) => {
            note("not-a-cell", misused("the system's")).help(help)
        }
        // A routine may change a routine, so this is only a note.
        Referent::Word(named) if look(program, named) == Look::Routine => {
            note("not-a-cell", misused("an instruction")).help(help)
        }
        Referent::Word(named) if program.words[named].body == Body::Term && word.reads_symb() => {
            Diagnostic::warning("not-a-cell", misused("a data term"))
                .help("to put its name in H0, use PQ = 10")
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
        _ if word.does(p::EXECUTE) && word.symb == Some(Symbol::ZERO) && !program.is_head(at) => {
            "this executes the termination symbol"
        }
        Body::Instruction { q, .. } if q == q::CONTINUE_TRACE && word.name.is_none() => {
            "Q = 4 carries a trace into a list, but this is not the head of one"
        }
        _ => return None,
    };
    let finding = note("odd-instruction", message).help("compare P, Q and SYMB with the source");
    let columns = Field::P.first_column()..=Field::Symb.first_column();
    Some(word.card.mark(finding, columns))
}

fn not_a_term(
    program: &Program,
    at: WordIndex,
    field: Field,
    counts: &HashMap<Symbol, usize>,
) -> Option<Diagnostic> {
    let number = program
        .process(at, field)
        .filter(|j| j.needs_term())?
        .number;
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
    (!could_be_term).then(|| {
        let message = format!("J{number} needs a data term, and {symbol} is none");
        let finding = Diagnostic::warning("not-a-term", message)
            .help("correct the symbol; for the term that a cell holds, use PQ = 11")
            .fix(edits::type_prefixes(program.words[input].card, "11"));
        program.words[input].mark(finding, Field::Symb)
    })
}

fn regional_link(program: &Program, word: &ProgramWord) -> Option<Diagnostic> {
    let link = word.link.filter(|s| matches!(s, Symbol::Regional(..)))?;
    let finding = match look_alike::zero_for_o(word.card, Field::Link) {
        Some(zero) => {
            let is_ring = program.structures[word.structure].name == Some(link);
            let message = "the letter O in LINK looks like the digit 0";
            Diagnostic::error(look_alike::CODE, message)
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
    let message = "the letter O in SYMB looks like the digit 0";
    let finding = Diagnostic::warning(look_alike::CODE, message)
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
