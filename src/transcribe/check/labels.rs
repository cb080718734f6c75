//! Finds IDs that disagree with the name of their routine, or with the cards on both sides.

use super::look_alike::digit_like;
use super::program::{Program, ProgramWord, Structure};
use super::{edits, ids};
use crate::card::{Card, Field, Region, SetKind, Symbol};
use crate::diagnostic::{Diagnostic, Fix};

pub fn check(program: &Program, findings: &mut Vec<Diagnostic>) {
    for kind in [SetKind::Routines, SetKind::Data] {
        let structures = || program.structures.iter().filter(|s| s.kind == kind);
        let (mut labelled, mut agreeing) = (0_usize, 0_usize);
        for structure in structures() {
            for word in &program.words[structure.words.clone()] {
                labelled += usize::from(!word.card.id().is_empty());
                agreeing += usize::from(agrees(word, structure));
            }
        }
        for structure in structures() {
            if agreeing * 2 >= labelled {
                check_names(program, structure, findings);
            } else {
                check_strays(&program.words[structure.words.clone()], findings);
            }
        }
    }
}

/// The symbol that an ID begins with: M12 in `M012R030`.
fn label(card: &Card) -> Option<Symbol> {
    let mut characters = card.id().chars();
    let region = Region::from_char(characters.next()?)?;
    let rest = characters.as_str();
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    Some(Symbol::Regional(region, digits.parse().ok()?))
}

fn agrees(word: &ProgramWord, structure: &Structure) -> bool {
    // The card's number may follow with no break: `D0507` is card 7 of D5.
    let is_numbered = |digits: u32| match (label(word.card), structure.name) {
        (Some(Symbol::Regional(own, both)), Some(Symbol::Regional(region, number))) => {
            let (series, typed) = ids::split(word.card);
            own == region
                && series.len() == 1
                && typed.len() as u32 >= digits + 2
                && both / 10_u32.pow(digits) == number
        }
        _ => false,
    };
    structure.name.is_some() && label(word.card) == structure.name
        || is_numbered(2)
        || is_numbered(3)
}

/// Whether the IDs run on from the structure before, as they do when one label covers a group.
fn is_grouped(program: &Program, structure: &Structure) -> bool {
    let head = structure.words.start;
    head > 0 && ids::follows(program.words[head - 1].card, program.words[head].card)
}

fn check_names(program: &Program, structure: &Structure, findings: &mut Vec<Diagnostic>) {
    let words = &program.words[structure.words.clone()];
    let Some(name @ Symbol::Regional(..)) = structure.name else {
        return;
    };
    // A routine's own label, such as MAIN or that of its group, is the programmer's choice.
    let has_own_label = !agrees(&words[0], structure)
        && (is_grouped(program, structure) || !words.iter().any(|w| label(w.card).is_some()));
    if has_own_label {
        return check_strays(words, findings);
    }
    let mut reported: Option<&str> = None;
    let mut agreed: Option<&Card> = None;
    let model = words
        .iter()
        .find(|word| agrees(word, structure) && !has_look_alike(word.card));
    for (at, word) in structure.words.clone().zip(words) {
        if word.card.id().is_empty() || word.card.is_alteration {
            continue;
        }
        let series = ids::split(word.card).0;
        if agrees(word, structure) {
            findings.extend(agreed.and_then(|before| misspelt(word, before)));
            agreed.get_or_insert(word.card);
            reported = None;
        } else if reported.replace(series) != Some(series) {
            let respelt = model.and_then(|model| respelt(word.card, model.card));
            let fix = respelt.or_else(|| exchange_with_head(program, at));
            findings.push(disagreement(word, name).fixes(fix));
        }
    }
}

/// Whether the ID has a letter that looks like a digit, past its first character.
fn has_look_alike(card: &Card) -> bool {
    card.id().chars().skip(1).any(|c| digit_like(c).is_some())
}

/// The ID with its look-alikes typed as in a neighbour's, if that brings it into the same series.
fn respelt(card: &Card, model: &Card) -> Option<Fix> {
    let respell = |at: usize| match (card.column(at), model.column(at)) {
        (own, '0'..='9') => digit_like(own).unwrap_or(own),
        (own, other) if digit_like(other) == Some(own) => other,
        (own, _) => own,
    };
    let id: String = Field::Id.columns().map(respell).collect();
    let corrected = edits::retyped(card, Field::Id.columns(), &id);
    let is_in_series =
        ids::split(&corrected).0 == ids::split(model).0 && corrected.id() != card.id();
    is_in_series.then(|| edits::type_text(card, Field::Id, &id).sure_if(true))
}

/// The last card of one structure may have changed places with the head of the next.
fn exchange_with_head(program: &Program, at: usize) -> Option<Fix> {
    let [before, head, own] = program.words.get(at.checked_sub(2)?..=at)? else {
        return None;
    };
    let continues = ids::follows(before.card, own.card);
    let is_adjacent = head.card.place.line + 1 == own.card.place.line;
    let is_sure = before.link.is_none() || own.name.is_some();
    (program.is_head(at - 1) && continues && is_adjacent && agrees(head, program.structure_of(at)))
        .then(|| edits::exchange(head.card, own.card).sure_if(is_sure))
}

fn disagreement(word: &ProgramWord, name: Symbol) -> Diagnostic {
    let message = format!("the ID {} is on a card of {name}", word.card.id());
    let help = match (label(word.card), word.name == Some(name)) {
        (Some(label), true) => format!("correct the ID, or else NAME should be {label}"),
        (Some(label), false) => {
            format!("correct the ID, or else the card that names {label} is lost or out of place")
        }
        (None, _) => "correct the ID, which may be out of columns 73-80".to_owned(),
    };
    let finding = Diagnostic::warning("id-mismatch", message).help(help);
    word.mark(finding, Field::Id)
}

/// An ID that names the right routine, but has a letter where the routine's first has a digit.
fn misspelt(word: &ProgramWord, first: &Card) -> Option<Diagnostic> {
    let is_letter_for_digit =
        |&at: &usize| first.column(at).is_ascii_digit() && word.card.column(at).is_alphabetic();
    let at = Field::Id.columns().find(is_letter_for_digit)?;
    let (id, model) = (word.card.id(), first.id());
    let message = format!("the ID {id} is not of the form of {model}");
    let finding = Diagnostic::warning("id-mismatch", message)
        .help("type a digit here")
        .fixes(respelt(word.card, first));
    Some(word.card.mark(finding, at..=at))
}

fn check_strays(words: &[ProgramWord], findings: &mut Vec<Diagnostic>) {
    for three in words.windows(3) {
        let [before, own, after] = [0, 1, 2].map(|at| three[at].card);
        let (series, number) = ids::split(before);
        let is_in_series = !number.is_empty() && ids::follows(before, after);
        let id = own.id();
        if is_in_series
            && !own.is_alteration
            && ![ids::split(own).0, id].contains(&series)
            && !id.is_empty()
        {
            let message = format!(
                "the ID {id} stands between {} and {}",
                before.id(),
                after.id()
            );
            let finding = Diagnostic::warning("id-mismatch", message)
                .help("correct the ID, or move the card to where it belongs")
                .fixes(respelt(own, before));
            findings.push(three[1].mark(finding, Field::Id));
        }
    }
}
