//! Finds the move of one or more fields that makes an untidy card tidy.

use std::iter;

use super::layout;
use crate::card::{COLUMNS, Card, Field, SetKind, Statement, parse, spanning};
use crate::diagnostic::Diagnostic;
use crate::job::Job;
use crate::text::counted;

pub const CODE: &str = "shifted-field";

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

pub fn mend(
    card: &Card,
    kind: SetKind,
    parsed: &Result<Statement, Diagnostic>,
) -> Option<(Statement, Vec<Diagnostic>)> {
    let typed: Vec<char> = columns_of(card);
    let (_, statement, finding) = first_mend(card, kind, parsed, &typed, candidates(&typed))?;
    Some((statement, vec![finding]))
}

/// The job with each program card whose ID has moved with its fields put back in its columns.
/// This comes before all else, since a misread ID would make findings of the cards around it.
pub fn realigned(job: &Job, findings: &mut Vec<Diagnostic>) -> Job {
    const KINDS: [SetKind; 2] = [SetKind::Routines, SetKind::Data];
    let mut cards: Vec<Card> = job.cards.to_vec();
    let program: usize = cards
        .iter()
        .rposition(Card::is_start_card)
        .or(job.data_from)
        .unwrap_or(cards.len());
    for card in &mut cards[..program] {
        let typed: Vec<char> = columns_of(card);
        if with_id(&typed).next().is_none()
            || KINDS
                .iter()
                .any(|&kind| layout::tidy_statement(card, kind).is_some())
        {
            continue;
        }
        let mend =
            |kind: SetKind| first_mend(card, kind, &parse(card, kind), &typed, with_id(&typed));
        // Text that is still past column 80 must be reported from the card as it was typed.
        let is_whole: bool = card.overflow().chars().count() <= 1;
        if let Some((mended, _, finding)) = KINDS.into_iter().find_map(mend).filter(|_| is_whole) {
            findings.push(finding);
            *card = mended;
        }
    }
    Job {
        cards: cards.into(),
        ..job.clone()
    }
}

fn columns_of(card: &Card) -> Vec<char> {
    card.text()
        .chars()
        .chain(iter::repeat(' '))
        .take(COLUMNS + FARTHEST)
        .collect()
}

fn first_mend(
    card: &Card,
    kind: SetKind,
    parsed: &Result<Statement, Diagnostic>,
    typed: &[char],
    mut shifts: impl Iterator<Item = Shift>,
) -> Option<(Card, Statement, Diagnostic)> {
    shifts.find_map(|shift| {
        let mended: Card = layout::rewritten(card, &shift.undo(typed)?);
        let statement: Statement = layout::tidy_statement(&mended, kind)?;
        let is_plausible: bool = match statement {
            Statement::Blank => false,
            // Any text makes a good comment card, so only the 1 beside its column is evidence.
            Statement::Comment => {
                shift.offset.abs() == 1 && !card.first_of(Field::Type).is_alphabetic()
            }
            _ => is_typed_from_the_left(&mended, shift) && !is_long_term(card, kind, shift),
        };
        let severity = layout::severity(parsed, &statement);
        if !is_plausible {
            return None;
        }
        let finding: Diagnostic = shift.finding(
            card,
            &mended,
            Diagnostic::new(severity, CODE, shift.say(&mended)),
        );
        Some((mended, statement, finding))
    })
}

/// Shifts of the rest of the line, from each part on.
fn tails(offset: isize) -> impl Iterator<Item = Shift> {
    (0..LAST_PART).rev().map(move |first| Shift {
        first,
        last: LAST_PART,
        offset,
    })
}

/// The shifts that explain an ID out of its columns.
fn with_id(typed: &[char]) -> impl Iterator<Item = Shift> {
    let has_moved_right: bool = typed[COLUMNS] != ' ';
    let has_moved_left: bool = typed[71] != ' ' && typed[72] != ' ' && typed[COLUMNS - 1] == ' ';
    (tails(1).filter(move |_| has_moved_right)).chain(tails(-1).filter(move |_| has_moved_left))
}

/// The likeliest first: the rest of the line if the ID has moved too, else the fewest parts.
fn candidates(typed: &[char]) -> impl Iterator<Item = Shift> {
    let spans = (0..LAST_PART).flat_map(|extra| {
        (0..LAST_PART - extra).flat_map(move |first| {
            [1, -1].map(|offset| Shift {
                first,
                last: first + extra,
                offset,
            })
        })
    });
    with_id(typed)
        .chain(spans)
        .chain([1, -1, 2, -2, 3, -3].into_iter().flat_map(tails))
}

/// A mend that leaves one field with the debris of another is no mend.
fn is_typed_from_the_left(mended: &Card, shift: Shift) -> bool {
    let is_indented =
        |field: Field| mended.first_of(field) == ' ' && !mended.field(field).trim().is_empty();
    let is_term: bool = mended.first_of(Field::Q) == '1';
    let has_lone_p: bool = mended.first_of(Field::P) != ' ' && mended.first_of(Field::Q) == ' ';
    let spoils_name: bool = shift.moves(NAME) && is_indented(Field::Name);
    let spoils_pq: bool = shift.moves(PQ) && shift.offset > 0 && has_lone_p;
    let spoils_symb: bool =
        shift.moves(SYMB) && shift.offset < 0 && !is_term && is_indented(Field::Symb);
    let takes_q: bool = shift.first == SYMB
        && shift.offset < 0
        && matches!(mended.first_of(Field::Symb), '0'..='7');
    !(spoils_name || spoils_pq || spoils_symb || takes_q)
}

/// Six characters in a term are too many, wherever they are moved.
fn is_long_term(card: &Card, kind: SetKind, shift: Shift) -> bool {
    let is_data: bool = kind == SetKind::Data || card.first_of(Field::Sign) != ' ';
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
        let mut columns: Vec<char> = typed.to_vec();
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
        let verb: &str = if names.len() == 1 { "is" } else { "are" };
        let distance: String = counted(self.offset.unsigned_abs(), "column");
        let side: &str = if self.offset > 0 { "right" } else { "left" };
        format!("{} {verb} {distance} too far {side}", names.join(", "))
    }

    fn finding(self, card: &Card, mended: &Card, finding: Diagnostic) -> Diagnostic {
        let (first, last) = self.home();
        let mut typed = (first..=last).filter(|&at| mended.column(at) != ' ');
        let start: usize = typed.next().unwrap_or(first);
        let end: usize = typed.next_back().unwrap_or(start);
        let text: &str = mended.columns(start..=end.min(61).max(start)).trim_end();
        let moved = |at: usize| at.saturating_add_signed(self.offset);
        let mend: String = format!("start {text:?} in column {start}");
        card.mark(finding.mend(mend), moved(start)..=moved(end))
    }
}
