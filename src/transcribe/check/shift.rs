//! Finds the move of one or more fields that makes an untidy card tidy.

use super::candidates::{Candidate, Damaged};
use super::tidy::{AFTER_LINK, AFTER_SYMB, AFTER_TYPE, is_indented};
use super::{edits, tidy};
use crate::card::{COLUMNS, Card, Contents, Field, SetKind, Statement, Symbol, WordCard, spanning};
use crate::diagnostic::Diagnostic;
use crate::text::counted;

const CODE: &str = "shifted-field";

/// The parts of a card that slip as one, with their first and last columns.
const PARTS: [(&str, usize, usize); 6] = [
    part("TYPE", Field::Type, Field::Type),
    part("NAME", Field::Name, Field::Name),
    part("PQ", Field::Sign, Field::Q),
    part("SYMB", Field::Symb, Field::Symb),
    part("LINK", Field::Link, Field::Link),
    part("ID", Field::Remarks, Field::Id),
];
const NAME: usize = 1;
const PQ: usize = 2;
const SYMB: usize = 3;
const LINK: usize = 4;
const LAST_PART: usize = PARTS.len() - 1;
const FARTHEST: usize = 3;
/// The distances to the right by which a part may have moved, the likeliest first.
pub const OFFSETS: [isize; 2 * FARTHEST] = [1, -1, 2, -2, 3, -3];

/// The column of a TYPE that has moved so far to the right.
pub fn type_column(offset: isize) -> usize {
    Field::Type.first_column().saturating_add_signed(offset)
}

const fn part(name: &str, first: Field, last: Field) -> (&str, usize, usize) {
    (name, first.first_column(), last.last_column())
}

/// The parts `first..=last` stand `offset` columns to the right of where they belong.
#[derive(Clone, Copy)]
struct Shift {
    first: usize,
    last: usize,
    offset: isize,
}

/// The tidy cards that some shift makes. Those that move the ID go first if it is out of its
/// columns, and after them those that move the fewest parts the least.
pub fn candidates(damaged: &Damaged) -> Vec<Candidate> {
    let spans = (0..=LINK).flat_map(|extra| (0..=LINK - extra).map(move |at| (at, at + extra)));
    let shifts = (tails(LAST_PART, id_offset(damaged.card)))
        .chain(spans.flat_map(|(first, last)| [1, -1].map(|by| Shift::new(first, last, by))))
        .chain(tails(LINK, OFFSETS.into_iter().filter(|by| by.abs() > 1)))
        .chain(tails(LAST_PART, OFFSETS));
    undo_each(damaged, shifts)
}

/// The candidates that also bring the ID back to its columns.
pub fn candidates_with_id(damaged: &Damaged) -> Vec<Candidate> {
    undo_each(damaged, tails(LAST_PART, id_offset(damaged.card)))
}

/// The candidates that move TYPE by `offset`, with all the fields or alone.
pub fn candidates_from_type(damaged: &Damaged, offset: isize) -> Vec<Candidate> {
    let has_id_moved = id_offset(damaged.card) == Some(offset);
    let lasts = [LAST_PART, LINK, 0]
        .into_iter()
        .skip(usize::from(!has_id_moved));
    undo_each(damaged, lasts.map(|last| Shift::new(0, last, offset)))
}

/// How far the ID stands from its columns, where that shows.
pub fn id_offset(card: &Card) -> Option<isize> {
    let id = Field::Id.first_column();
    let is_typed = |at: usize| card.column(at) != ' ';
    let is_early = is_typed(id - 1) && is_typed(id) && !is_typed(COLUMNS);
    let before = (id - FARTHEST..id).rev().take_while(|&at| is_typed(at));
    let past = card.overflow().chars().count();
    match past {
        0 if is_early && is_typed(COLUMNS - 1) => Some(-1),
        0 if is_early => match before.count() {
            FARTHEST if is_typed(id - 1 - FARTHEST) => Some(-1),
            count => Some(-(count as isize)),
        },
        1..=FARTHEST => Some(past as isize),
        _ => None,
    }
}

/// For each offset, the shifts of the parts up to `last`, from each part on.
fn tails(last: usize, offsets: impl IntoIterator<Item = isize>) -> impl Iterator<Item = Shift> {
    let by = move |offset| (0..=LINK).rev().map(move |at| Shift::new(at, last, offset));
    offsets.into_iter().flat_map(by)
}

fn undo_each(damaged: &Damaged, shifts: impl Iterator<Item = Shift>) -> Vec<Candidate> {
    let card = damaged.card;
    let mut typed: Vec<char> = card.text().chars().collect();
    typed.extend([' '; FARTHEST]);
    let mut tried = vec![typed.clone()];
    let candidate = |shift: Shift| {
        let columns = shift.undo(&typed).filter(|new| !tried.contains(new))?;
        let corrected = edits::rewritten(card, &columns);
        let statement = tidy::statement(&corrected, damaged.kind)?;
        let is_plausible = match statement {
            Statement::Blank => false,
            // Any text makes a good comment card, so only the 1 beside its column is evidence.
            Statement::Comment => {
                shift.offset.abs() == 1 && !card.first_of(Field::Type).is_alphabetic()
            }
            Statement::Word(_) => {
                is_typed_from_the_left(&corrected, shift)
                    && !is_long_term(card, damaged.kind, shift)
            }
            _ => is_typed_from_the_left(&corrected, shift),
        };
        if !is_plausible {
            return None;
        }
        tried.push(columns);
        let finding = Diagnostic::new(damaged.severity(&statement), CODE, shift.say(&corrected));
        let finding = shift.finding(card, &corrected, finding);
        Some(Candidate {
            title: finding.help.clone().unwrap_or_default(),
            findings: vec![finding],
            doubts: doubts(damaged, &corrected, &statement, shift),
            card: corrected,
            statement,
        })
    };
    shifts.filter_map(candidate).collect()
}

/// How many things speak against a corrected card.
fn doubts(damaged: &Damaged, corrected: &Card, statement: &Statement, shift: Shift) -> usize {
    let card = damaged.card;
    let has_id_moved = shift.last == LAST_PART && id_offset(card) == Some(shift.offset);
    let is_typed = |at: usize| card.column(at) != ' ';
    let is_changed = |field: Field| card.field(field) != corrected.field(field);
    let symbols = tidy::symbol_fields(statement).iter();
    let odd = symbols.filter(|&&field| damaged.surroundings.is_oddly_spaced(corrected, field));
    // A symbol may be new to the deck, but not one that only this shift has put together.
    let is_rearranged = |field: Field| {
        let text = corrected.field(field).trim();
        let mut words = card.columns(type_column(0)..=AFTER_LINK).split(' ');
        words.all(|typed| typed != text && (field != Field::Symb || typed.get(2..) != Some(text)))
    };
    let is_start = matches!(statement, Statement::Start(_));
    let mut unknown = damaged.unknown_symbols(statement);
    unknown.retain(|&(field, symbol)| {
        let is_regional = matches!(symbol, Symbol::Regional(..));
        is_changed(field) && (!is_regional || is_start || is_rearranged(field))
    });
    let is_half_blank =
        (corrected.first_of(Field::P) == ' ') != (corrected.first_of(Field::Q) == ' ');
    let signs = match statement {
        // One digit alone may be a P whose Q was struck over, or a Q.
        Statement::Word(WordCard { contents, .. }) => [
            is_half_blank
                && !matches!(contents, Contents::Term(_))
                && (is_changed(Field::P) || is_changed(Field::Q))
                && !has_id_moved,
            // What stood in TYPE, or now stands there, may belong to the column where it was typed.
            is_changed(Field::Type) && shift.offset < 0 && !has_id_moved && !is_typed(AFTER_TYPE),
            // The start of a remark is not the end of LINK.
            shift.last == LINK
                && is_typed(AFTER_LINK)
                && is_typed(AFTER_LINK + shift.offset.unsigned_abs()),
        ],
        Statement::Comment | Statement::First { .. } => {
            let at = type_column(shift.offset);
            let untyped = edits::retyped(corrected, Field::Type.columns(), "");
            let rest = tidy::statement(&untyped, damaged.kind);
            let is_word = rest.is_some_and(|rest| rest != Statement::Blank);
            [is_typed(at - 1), is_typed(at + 1), is_word]
        }
        Statement::Header(header) => [header.input_unit != 0, header.input_mode != 0, false],
        _ => [false; 3],
    };
    odd.count() + unknown.len() + signs.into_iter().filter(|&sign| sign).count()
}

/// Whether the shift leaves no field with the debris of another, as a true correction would not.
fn is_typed_from_the_left(corrected: &Card, shift: Shift) -> bool {
    let is_indented = |field: Field| is_indented(corrected, field);
    let is_term = corrected.first_of(Field::Q) == '1';
    let has_lone_p = corrected.first_of(Field::P) != ' ' && corrected.first_of(Field::Q) == ' ';
    let spoils_name = shift.moves(NAME) && is_indented(Field::Name);
    let spoils_pq = shift.moves(PQ) && shift.offset > 0 && has_lone_p;
    let spoils_symb = shift.moves(SYMB) && shift.offset < 0 && !is_term && is_indented(Field::Symb);
    let takes_q = shift.first == SYMB
        && shift.offset < 0
        && matches!(corrected.first_of(Field::Symb), '0'..='7');
    !(spoils_name || spoils_pq || spoils_symb || takes_q)
}

/// Six characters in a term are too many, wherever they are moved.
fn is_long_term(card: &Card, kind: SetKind, shift: Shift) -> bool {
    let is_data = kind == SetKind::Data || card.first_of(Field::Sign) != ' ';
    is_data
        && card.columns(spanning(Field::P, Field::Q)) == "21"
        && card.column(AFTER_SYMB) != ' '
        && shift.first != SYMB
}

impl Shift {
    fn new(first: usize, last: usize, offset: isize) -> Shift {
        Shift {
            first,
            last,
            offset,
        }
    }

    fn moves(self, part: usize) -> bool {
        (self.first..=self.last).contains(&part)
    }

    fn home(self) -> (usize, usize) {
        (PARTS[self.first].1, PARTS[self.last].2)
    }

    /// The columns with the parts moved home, unless that would overwrite something.
    fn undo(self, typed: &[char]) -> Option<Vec<char>> {
        let (first, last) = self.home();
        let source = |at: usize| (at - 1).saturating_add_signed(self.offset);
        let mut columns = typed.to_vec();
        columns[source(first)..=source(last)].fill(' ');
        for at in first..=last {
            if columns[at - 1] != ' ' {
                return None;
            }
            columns[at - 1] = typed[source(at)];
        }
        Some(columns)
    }

    /// Names the parts that have moved and are not blank, and says how far.
    fn say(self, corrected: &Card) -> String {
        let is_typed = |part: &&(_, usize, usize)| corrected.columns(part.1..=part.2).trim() != "";
        let moved = PARTS[self.first..=self.last].iter().filter(is_typed);
        let names: Vec<&str> = moved.map(|part| part.0).collect();
        let verb = if names.len() == 1 { "is" } else { "are" };
        let distance = counted(self.offset.unsigned_abs(), "column");
        let side = if self.offset > 0 { "right" } else { "left" };
        format!("{} {verb} {distance} too far {side}", names.join(", "))
    }

    fn finding(self, card: &Card, corrected: &Card, finding: Diagnostic) -> Diagnostic {
        let (first, last) = self.home();
        let mut typed = (first..=last).filter(|&at| corrected.column(at) != ' ');
        let start = typed.next().unwrap_or(first);
        let end = typed.next_back().unwrap_or(start);
        let text = corrected
            .columns(start..=end.min(AFTER_LINK - 1).max(start))
            .trim_end();
        let moved = |at: usize| at.saturating_add_signed(self.offset);
        let help = format!("start {text:?} in column {start}");
        card.mark(finding.help(help), moved(start)..=moved(end))
    }
}
