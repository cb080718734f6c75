//! Turns the paths through one routine into findings.

use super::super::edits;
use super::super::program::{Program, ProgramWord, Referent, WordIndex};
use super::state::{HIDEOUT, Pushes, SIGNS, Signal, State};
use super::walk::{Meeting, PathEnd, Paths, Visit};
use crate::card::{Field, Region, Sign, Symbol, p};
use crate::diagnostic::{Diagnostic, Fix};
use crate::machine::table::{self, Flow};
use crate::text::counted;

/// How far past a meeting of H5+ and H5- to look for a use of H0.
const LOOK_AHEAD: usize = 8;

const H0_HELP: &str = "look on both paths for a lost card, a wrong P, or an input left in H0";

/// The first place at which two paths disagree about H0. Later ones are its echoes.
pub fn uneven_h0(program: &Program, paths: &Paths, is_unheard: bool) -> Option<Diagnostic> {
    let is_uneven = |states: &[State; 2]| difference(states) != 0;
    let meeting = (paths.meetings.iter())
        .find(|meeting| is_uneven(&meeting.states) && !meeting.states[0].signal.is_unheeded)
        .map(|meeting| uneven_meeting(program, meeting));
    meeting
        .or_else(|| uneven_signs(program, paths, is_unheard))
        .or_else(|| {
            let pair = disagreeing_endings(paths, is_uneven)?;
            let amount = counted(difference(&pair.map(|e| e.state)), "symbol");
            let what = format!("H0 differs by {amount}");
            Some(uneven_endings(program, &pair, "uneven-h0", &what).help(H0_HELP))
        })
}

/// The first place at which two paths disagree about the W's.
pub fn uneven_w(program: &Program, paths: &Paths) -> Option<Diagnostic> {
    let meeting = |meeting: &&Meeting| meeting.states[0].pushes != meeting.states[1].pushes;
    let Meeting { at, states } = paths.meetings.iter().find(meeting)?;
    let [mut deep, mut shallow] = *states;
    if deep.pushes.above(shallow.pushes).is_empty() {
        (deep, shallow) = (shallow, deep);
    }
    let cells = names(&deep.pushes.above(shallow.pushes));
    let message = format!("two paths meet here, and only on one is {cells} still preserved");
    let [deep, shallow] = [deep, shallow].map(|state| origin(program, &state));
    let finding = Diagnostic::warning("unrestored", message)
        .note(format!("it is preserved on the path {deep}"))
        .note(format!("it is not on the path {shallow}"))
        .help("preserve and restore it on both paths or on neither");
    Some(mark_word(&program.words[*at], finding))
}

/// A local subroutine may leave the W's changed, but in one way for each sign of H5.
pub fn uneven_w_endings(program: &Program, paths: &Paths) -> Option<Diagnostic> {
    let pair = disagreeing_endings(paths, |[a, b]| a.pushes != b.pushes)?;
    let [one, other] = pair.map(|ending| ending.state.pushes);
    let cells = [one.above(other), other.above(one)].concat();
    let what = format!("{} is restored on only one", names(&cells));
    let help = "restore it on every way out";
    Some(uneven_endings(program, &pair, "unrestored", &what).help(help))
}

/// Each way out of a routine that does not leave the W's as it found them (manual 3.6).
pub fn unbalanced(program: &Program, paths: &Paths, entry: WordIndex) -> Vec<Diagnostic> {
    let name = program.words[entry].name;
    let title = name.map_or("the routine".to_owned(), |name| name.to_string());
    let finding = |ending: &PathEnd| {
        let left = ending.state.pushes.above(Pushes::NONE);
        let taken = Pushes::NONE.above(ending.state.pushes);
        let finding = if !left.is_empty() {
            let message = format!("{title} ends here with {} still preserved", names(&left));
            Diagnostic::warning("unrestored", message).help(restoration(&left))
        } else if !taken.is_empty() {
            let cells = names(&taken);
            let message = format!("{title} ends here having restored {cells} once too often");
            Diagnostic::warning("over-restored", message)
                .help("preserve it first, or restore fewer cells")
        } else {
            return None;
        };
        let word = &program.words[ending.at];
        let fix = balancing_exit(word, ending.field, ending.state.pushes);
        Some(word.mark(finding.fixes(fix), ending.field))
    };
    paths.endings.iter().filter_map(finding).collect()
}

/// The guess that a path which ends with 0 or a J3n should end with another of them.
fn balancing_exit(word: &ProgramWord, field: Field, pushes: Pushes) -> Option<Fix> {
    let restored = match word.symbol(field)? {
        Symbol::ZERO => 0,
        Symbol::Regional(Region::J, number) => match table::process(number)?.flow {
            Flow::Restores(last) => usize::from(last) + 1,
            _ => return None,
        },
        _ => return None,
    };
    let before = pushes.plus(Pushes::of(0..restored, 1));
    let exit = match (0..=10).find(|&cells| before == Pushes::of(0..cells, 1))? {
        0 => Symbol::ZERO,
        cells => Symbol::Regional(Region::J, table::RESTORE_W0 + cells as u32 - 1),
    };
    edits::type_symbol(word.card, field, exit)
}

/// The start routine has no inputs, unless the deck itself puts some in H0.
pub fn underflow(program: &Program, paths: &Paths) -> Option<Diagnostic> {
    let visits = paths.visits.iter().filter(|(_, visit)| is_borrowing(visit));
    let at = visits.map(|(key, _)| key.0).min()?;
    let finding = Diagnostic::warning("empty-h0", "this takes more symbols than H0 holds")
        .help("the start routine begins with H0 empty: look for a lost input");
    Some(mark_word(&program.words[at], finding))
}

/// Whether the instruction takes a symbol that was in H0 before the routine began.
fn is_borrowing(visit: &Visit) -> bool {
    visit.state.h0.since.is_none() && visit.lowest < visit.state.h0.symbols.min(0)
}

fn difference([one, other]: &[State; 2]) -> usize {
    if one.h0.since == other.h0.since {
        one.h0.symbols.abs_diff(other.h0.symbols) as usize
    } else {
        0
    }
}

fn mark_word(word: &ProgramWord, finding: Diagnostic) -> Diagnostic {
    let field = word.name.map_or(Field::Symb, |_| Field::Name);
    word.mark(finding, field)
}

fn origin(program: &Program, state: &State) -> String {
    let Some(from) = state.from.map(|at| program.words[at].card) else {
        return "from the caller".to_owned();
    };
    match from.id() {
        "" => format!("from line {}", from.place.line),
        id => format!("from line {} ({id})", from.place.line),
    }
}

fn names(cells: &[usize]) -> String {
    let name = |&cell: &usize| match cell {
        HIDEOUT => "the context of J17".to_owned(),
        _ => format!("W{cell}"),
    };
    cells.iter().map(name).collect::<Vec<String>>().join(", ")
}

fn restoration(cells: &[usize]) -> String {
    match *cells {
        [.., HIDEOUT] => "end every path of a generator with J19".to_owned(),
        [.., last @ 0..=9] if cells.len() == last + 1 => {
            format!(
                "restore with J{} on this path",
                table::RESTORE_W0 as usize + last
            )
        }
        _ => format!("restore with 30W{} on this path", cells[0]),
    }
}

fn uneven_meeting(program: &Program, meeting: &Meeting) -> Diagnostic {
    let mut states = meeting.states;
    states.sort_by_key(|state| state.h0.symbols);
    let amount = counted(difference(&states), "symbol");
    let message = format!("two paths meet here with depths of H0 that differ by {amount}");
    let [less, more] = states.map(|state| origin(program, &state));
    let paths = format!("H0 holds more on the path {more} than on that {less}");
    let finding = Diagnostic::warning("uneven-h0", message).note(paths);
    mark_word(&program.words[meeting.at], finding.help(H0_HELP))
}

/// H5+ may come to a word with one symbol more than H5-, as after a find. That is a fault only if
/// the path without it then takes one of the caller's instead, or if no caller will branch.
fn uneven_signs(program: &Program, paths: &Paths, is_unheard: bool) -> Option<Diagnostic> {
    let uneven = |at: WordIndex| {
        let [plus, minus] = SIGNS.map(|h5: Sign| paths.visits.get(&(at, Signal::hard(h5))));
        let (plus, minus) = (plus?, minus?);
        (difference(&[plus.state, minus.state]) != 0).then_some([*plus, *minus])
    };
    let is_used = |first: WordIndex| {
        let mut at = first;
        for _ in 0..LOOK_AHEAD {
            let is_branch = program.words[at].does(p::BRANCH);
            match (uneven(at), program.referent(at, Field::Link)) {
                (None, _) => break,
                _ if is_branch => break,
                (Some(visits), _) if visits.iter().any(is_borrowing) => return true,
                (_, Referent::Word(next)) => at = next,
                _ => return is_unheard,
            }
        }
        false
    };
    let meeting = |at: WordIndex| {
        let states = uneven(at)?.map(|visit| visit.state);
        let is_fault = states[0].from != states[1].from && is_used(at);
        is_fault.then_some(Meeting { at, states })
    };
    let meetings = paths.visits.keys().filter_map(|key| meeting(key.0));
    let first = meetings.min_by_key(|meeting| meeting.at)?;
    Some(uneven_meeting(program, &first))
}

/// Two ways out with the same H5 that `differ`. The second is one of the rarer sort.
fn disagreeing_endings(
    paths: &Paths,
    differ: impl Fn(&[State; 2]) -> bool,
) -> Option<[PathEnd; 2]> {
    SIGNS.into_iter().find_map(|h5| {
        let mut endings = (paths.endings.iter()).filter(|e| e.state.signal == Signal::hard(h5));
        let first = *endings.next()?;
        let (unlike, like): (Vec<PathEnd>, Vec<PathEnd>) =
            endings.partition(|ending| differ(&[first.state, ending.state]));
        let other = *unlike.first()?;
        Some(if unlike.len() > like.len() + 1 {
            [other, first]
        } else {
            [first, other]
        })
    })
}

fn uneven_endings(
    program: &Program,
    [usual, odd]: &[PathEnd; 2],
    code: &'static str,
    what: &str,
) -> Diagnostic {
    let sign = match odd.state.signal.h5 {
        Sign::Plus => '+',
        Sign::Minus => '-',
    };
    let message = format!("two paths end with H5{sign}, and {what}");
    let other = format!("the other is the path {}", origin(program, &usual.state));
    program.words[odd.at].mark(Diagnostic::warning(code, message).note(other), odd.field)
}
