//! Finds the move of one or more fields that makes an untidy card tidy.

use std::iter;

use super::candidates::{Candidate, Damaged};
use super::{edits, layout};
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
    let spans = (0..=LINK).flat_map(|extra| {
        (0..=LINK - extra).flat_map(move |first| {
            [1, -1].map(|offset| Shift {
                first,
                last: first + extra,
                offset,
            })
        })
    });
    let with_id = id_offset(damaged.card).into_iter();
    let shifts = (with_id.flat_map(|offset| tails(LAST_PART, offset)))
        .chain(spans)
        .chain(
            [2, -2, 3, -3]
                .into_iter()
                .flat_map(|offset| tails(LINK, offset)),
        )
        .chain(
            [1, -1, 2, -2, 3, -3]
                .into_iter()
                .flat_map(|offset| tails(LAST_PART, offset)),
        );
    undo_each(damaged, shifts)
}

/// Only those that also bring the ID back to its columns.
pub fn candidates_with_id(damaged: &Damaged) -> Vec<Candidate> {
    let offset = id_offset(damaged.card).into_iter();
    undo_each(damaged, offset.flat_map(|offset| tails(LAST_PART, offset)))
}

/// Only those that move TYPE by `offset`, with all the fields or alone.
pub fn candidates_from_type(damaged: &Damaged, offset: isize) -> Vec<Candidate> {
    let has_id_moved = id_offset(damaged.card) == Some(offset);
    let lasts = has_id_moved
        .then_some(LAST_PART)
        .into_iter()
        .chain([LINK, 0]);
    undo_each(
        damaged,
        lasts.map(|last| Shift {
            first: 0,
            last,
            offset,
        }),
    )
}

/// How far the ID stands from its columns, where that shows.
pub fn id_offset(card: &Card) -> Option<isize> {
    let past = card.overflow().chars().count();
    let is_early = card.column(72) != ' ' && card.column(73) != ' ' && card.column(COLUMNS) == ' ';
    let before = (73 - FARTHEST..=72)
        .rev()
        .take_while(|&at| card.column(at) != ' ');
    match past {
        0 if is_early && card.column(COLUMNS - 1) != ' ' => Some(-1),
        0 if is_early => match before.count() {
            FARTHEST if card.column(72 - FARTHEST) != ' ' => Some(-1),
            count => Some(-(count as isize)),
        },
        1..=FARTHEST => Some(past as isize),
        _ => None,
    }
}

/// Shifts of the parts up to `last`, from each part on.
fn tails(last: usize, offset: isize) -> impl Iterator<Item = Shift> {
    (0..=LINK).rev().map(move |first| Shift {
        first,
        last,
        offset,
    })
}

fn undo_each(damaged: &Damaged, shifts: impl Iterator<Item = Shift>) -> Vec<Candidate> {
    let card = damaged.card;
    let typed: Vec<char> = card
        .text()
        .chars()
        .chain(iter::repeat_n(' ', FARTHEST))
        .collect();
    let mut tried = vec![typed.clone()];
    let candidate = |shift: Shift| {
        let columns = shift
            .undo(&typed)
            .filter(|columns| !tried.contains(columns))?;
        let mended = edits::rewritten(card, &columns);
        let statement = layout::tidy_statement(&mended, damaged.kind)?;
        let is_plausible = match statement {
            Statement::Blank => false,
            // Any text makes a good comment card, so only the 1 beside its column is evidence.
            Statement::Comment => {
                shift.offset.abs() == 1 && !card.first_of(Field::Type).is_alphabetic()
            }
            Statement::Word(_) => {
                is_typed_from_the_left(&mended, shift) && !is_long_term(card, damaged.kind, shift)
            }
            _ => is_typed_from_the_left(&mended, shift),
        };
        if !is_plausible {
            return None;
        }
        tried.push(columns);
        let finding = Diagnostic::new(damaged.severity(&statement), CODE, shift.say(&mended));
        let finding = shift.finding(card, &mended, finding);
        Some(Candidate {
            title: finding.help.clone().unwrap_or_default(),
            findings: vec![finding],
            doubts: doubts(damaged, &mended, &statement, shift),
            card: mended,
            statement,
        })
    };
    shifts.filter_map(candidate).collect()
}

/// How many things speak against a mended card.
fn doubts(damaged: &Damaged, mended: &Card, statement: &Statement, shift: Shift) -> usize {
    let card = damaged.card;
    let has_id_moved = shift.last == LAST_PART && id_offset(card) == Some(shift.offset);
    let is_changed = |field: Field| card.field(field) != mended.field(field);
    let symbols = layout::symbol_fields(statement).iter();
    let odd = symbols.filter(|&&field| damaged.surroundings.is_oddly_spaced(mended, field));
    // A symbol may be new to the deck, but not one that only this shift has put together.
    let is_rearranged = |field: Field| {
        card.columns(41..=62).split(' ').all(|typed| {
            let text = mended.field(field).trim();
            typed != text && (field != Field::Symb || typed.get(2..) != Some(text))
        })
    };
    let is_start = matches!(statement, Statement::Start(_));
    let unknown = damaged
        .unknown_symbols(statement)
        .into_iter()
        .filter(|&(field, symbol)| {
            let is_regional = matches!(symbol, Symbol::Regional(..));
            is_changed(field) && (!is_regional || is_start || is_rearranged(field))
        });
    let is_half_blank = (mended.first_of(Field::P) == ' ') != (mended.first_of(Field::Q) == ' ');
    let signs = match statement {
        // One digit alone may be a P whose Q was struck over, or a Q.
        Statement::Word(WordCard { contents, .. }) => [
            is_half_blank
                && !matches!(contents, Contents::Term(_))
                && (is_changed(Field::P) || is_changed(Field::Q))
                && !has_id_moved,
            // What stood in TYPE, or now stands there, may belong to the column where it was typed.
            is_changed(Field::Type) && shift.offset < 0 && !has_id_moved && card.column(42) == ' ',
            // The start of a remark is not the end of LINK.
            shift.last == LINK
                && card.column(62) != ' '
                && card.column(62 + shift.offset.unsigned_abs()) != ' ',
        ],
        Statement::Comment | Statement::First { .. } => {
            let at = 41_usize.saturating_add_signed(shift.offset);
            let is_word =
                layout::tidy_statement(&edits::retyped(mended, 41..=41, ""), damaged.kind)
                    .is_some_and(|rest| rest != Statement::Blank);
            [
                card.column(at - 1) != ' ',
                card.column(at + 1) != ' ',
                is_word,
            ]
        }
        Statement::Header(header) => [header.input_unit != 0, header.input_mode != 0, false],
        _ => [false; 3],
    };
    odd.count() + unknown.count() + signs.into_iter().filter(|&sign| sign).count()
}

/// A mend that leaves one field with the debris of another is no mend.
fn is_typed_from_the_left(mended: &Card, shift: Shift) -> bool {
    let is_indented =
        |field: Field| mended.first_of(field) == ' ' && !mended.field(field).trim().is_empty();
    let is_term = mended.first_of(Field::Q) == '1';
    let has_lone_p = mended.first_of(Field::P) != ' ' && mended.first_of(Field::Q) == ' ';
    let spoils_name = shift.moves(NAME) && is_indented(Field::Name);
    let spoils_pq = shift.moves(PQ) && shift.offset > 0 && has_lone_p;
    let spoils_symb = shift.moves(SYMB) && shift.offset < 0 && !is_term && is_indented(Field::Symb);
    let takes_q = shift.first == SYMB
        && shift.offset < 0
        && matches!(mended.first_of(Field::Symb), '0'..='7');
    !(spoils_name || spoils_pq || spoils_symb || takes_q)
}

/// Six characters in a term are too many, wherever they are moved.
fn is_long_term(card: &Card, kind: SetKind, shift: Shift) -> bool {
    let is_data = kind == SetKind::Data || card.first_of(Field::Sign) != ' ';
    is_data
        && card.columns(spanning(Field::P, Field::Q)) == "21"
        && card.column(56) != ' '
        && shift.first != SYMB
}

impl Shift {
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

    /// The parts that are moved and not blank.
    fn parts(self, mended: &Card) -> impl Iterator<Item = (&'static str, usize, usize)> {
        let is_typed = |&(_, first, last): &(&str, usize, usize)| {
            !mended.columns(first..=last).trim().is_empty()
        };
        PARTS[self.first..=self.last]
            .iter()
            .copied()
            .filter(is_typed)
    }

    fn say(self, mended: &Card) -> String {
        let names: Vec<&str> = self.parts(mended).map(|part| part.0).collect();
        let verb = if names.len() == 1 { "is" } else { "are" };
        let distance = counted(self.offset.unsigned_abs(), "column");
        let side = if self.offset > 0 { "right" } else { "left" };
        format!("{} {verb} {distance} too far {side}", names.join(", "))
    }

    fn finding(self, card: &Card, mended: &Card, finding: Diagnostic) -> Diagnostic {
        let (first, last) = self.home();
        let mut typed = (first..=last).filter(|&at| mended.column(at) != ' ');
        let start = typed.next().unwrap_or(first);
        let end = typed.next_back().unwrap_or(start);
        let text = mended.columns(start..=end.min(61).max(start)).trim_end();
        let moved = |at: usize| at.saturating_add_signed(self.offset);
        let help = format!("start {text:?} in column {start}");
        card.mark(finding.help(help), moved(start)..=moved(end))
    }
}
