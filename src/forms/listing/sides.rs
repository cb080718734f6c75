//! Finds what stands on either side of the coded fields: comments, card IDs, and the addresses and
//! contents of cells, which are no part of a card.

use std::ops::Range;

use super::Layout;
use super::line::WIDTH;
use super::voter::{Voter, count};
use crate::card::{COLUMNS, Field};
use crate::forms::fit::is_id;

const ID_WIDTH: isize = Field::Id.width() as isize;
const COMMENTS_WIDTH: isize = Field::Comments.width() as isize;

/// The voters, and the columns that are known not to hold comments.
struct Sides<'a> {
    /// The cards that fill a cell.
    words: Vec<Voter<'a>>,
    /// All the cards but the alphanumeric terms, whose cells may be listed as text.
    prose: Vec<Voter<'a>>,
    /// The columns in which nearly every card that fills a cell has a digit.
    numbers: Vec<isize>,
    id: Option<isize>,
}

/// Adds the comments, the remarks, the ID and the address to a layout of the coded fields.
pub fn add(layout: &mut Layout, voters: &[Voter]) {
    let sides = Sides::new(layout, voters);
    let coded = layout.coded();
    let left = sides.room_before(coded.start)..coded.start;
    let right = coded.end..sides.room_after(coded.end);
    let (far_left, far_right) = (-COMMENTS_WIDTH..coded.start, coded.end..WIDTH);
    let is_on_right =
        sides.comments_in(far_right.clone()) > 4 * sides.comments_in(far_left.clone());
    let comments = sides.first_comment(if is_on_right { far_right } else { far_left });

    let origin = layout.origin();
    let is_in_card = |at: isize| {
        origin.is_some_and(|origin| match is_on_right {
            true => {
                right.contains(&at)
                    && sides.comments_in(origin + COLUMNS as isize - 2..WIDTH) == 0
                    && sides.id.is_none_or(|id| id > at + 8)
            }
            false => at >= left.start && at >= origin,
        })
    };
    match (comments, origin) {
        (Some(start), _) if !is_in_card(start) => {
            let limit = if is_on_right { isize::MAX } else { coded.start };
            layout.put_field(Field::Comments, start, sides.room_after(start).min(limit));
        }
        (_, Some(origin)) => {
            let start = origin.max(left.start);
            layout.put((start - origin) as usize + 1, start..coded.start);
        }
        _ => {}
    }

    let is_right_free = comments.is_none_or(|start| !is_on_right || is_in_card(start));
    if origin.is_some() && is_right_free {
        let end = match sides.id {
            Some(_) => right
                .end
                .min(right.start + 1 + Field::Remarks.width() as isize),
            None => right.end,
        };
        layout.put(Field::Link.gap_after(), right.start..end);
    } else if is_right_free && let Some(start) = sides.first_mark(right.clone()) {
        layout.put_field(Field::Remarks, start, right.end);
    }
    if let Some(id) = sides.id {
        layout.put_field(Field::Id, id, isize::MAX);
    }
    layout.address = sides.numbers.first().copied();
}

impl<'a> Sides<'a> {
    fn new(layout: &Layout, voters: &[Voter<'a>]) -> Sides<'a> {
        let holds = |voter: Voter, field: Field, byte: u8| {
            layout.start(field).is_some_and(|at| voter.at(at) == byte)
        };
        let those = |test: &dyn Fn(Voter) -> bool| -> Vec<Voter<'a>> {
            voters.iter().copied().filter(|&one| test(one)).collect()
        };
        let is_card = |voter: Voter| layout.likeness(voter.line, voter.margin).is_card;
        let is_typed = |voter: Voter| (b'1'..=b'9').any(|kind| holds(voter, Field::Type, kind));
        let words = those(&|voter| is_card(voter) && !is_typed(voter));
        let prose = those(&|voter| {
            is_card(voter) && !(holds(voter, Field::P, b'2') && holds(voter, Field::Q, b'1'))
        });

        let coded = layout.coded();
        let outside = |width: isize| (-ID_WIDTH..=coded.start - width).chain(coded.end..WIDTH);
        let ids = |at: isize| count(&words, |voter| has_id(voter, at));
        let id = outside(ID_WIDTH)
            .max_by_key(|&at| ids(at))
            .filter(|&at| ids(at) > words.len() / 10);
        let is_number = |&at: &isize| {
            !id.is_some_and(|id| (id..id + ID_WIDTH).contains(&at))
                && 4 * count(&words, |voter| voter.at(at).is_ascii_digit()) > 3 * words.len()
                && !is_part_of_card(layout, &words, at)
        };
        let numbers = outside(1).filter(is_number).collect();
        Sides {
            words,
            prose,
            numbers,
            id,
        }
    }

    /// The first column of the room that reaches up to `end` without meeting numbers or the ID.
    fn room_before(&self, end: isize) -> isize {
        let after_number = self.numbers.iter().rfind(|&&at| at < end).map(|&at| {
            let runs_on = |&at: &isize| self.is_in_number(at, -1);
            (at + 1..end).take_while(runs_on).last().unwrap_or(at) + 1
        });
        let after_id = self.id.map(|id| id + ID_WIDTH).filter(|&at| at <= end);
        after_number.max(after_id).unwrap_or(-COMMENTS_WIDTH)
    }

    /// The end of the room that reaches from `start` to the next numbers or the ID.
    fn room_after(&self, start: isize) -> isize {
        let number = self.numbers.iter().find(|&&at| at >= start).map(|&at| {
            let runs_on = |&at: &isize| self.is_in_number(at, 1);
            (start..at).rev().take_while(runs_on).last().unwrap_or(at)
        });
        let id = self.id.filter(|&id| id >= start);
        number.into_iter().chain(id).min().unwrap_or(WIDTH)
    }

    /// Whether a column holds the further digits of the longer numbers in the column beside it.
    fn is_in_number(&self, at: isize, side: isize) -> bool {
        let is_digit =
            |voter: Voter| voter.at(at).is_ascii_digit() && voter.at(at + side).is_ascii_digit();
        2 * count(&self.words, is_digit) > count(&self.words, |voter| voter.at(at) != b' ')
    }

    /// How many cards have words in some columns.
    fn comments_in(&self, columns: Range<isize>) -> usize {
        count(&self.prose, |voter| {
            columns.clone().any(|at| voter.has_word_at(at))
        })
    }

    /// The column where the comments begin, if there are any within some columns.
    fn first_comment(&self, columns: Range<isize>) -> Option<isize> {
        let words = |at: isize| count(&self.prose, |voter| voter.has_word_at(at));
        let most = columns.clone().map(words).max()?;
        let surest = columns.clone().find(|&at| words(at) > most / 2)?;
        // Most comments may be indented, and a few not.
        let room = self.room_before(surest).max(columns.start).max(surest - 12);
        let is_start = |&at: &isize| {
            let starts = count(&self.prose, |voter| {
                voter.at(at).is_ascii_uppercase() && (at..at + 8).any(|at| voter.has_word_at(at))
            });
            starts > most / 100
        };
        (room..surest).find(is_start).or(Some(surest))
    }

    fn first_mark(&self, mut columns: Range<isize>) -> Option<isize> {
        let has_letter = |voter: Voter, at: isize| {
            voter.at(at) != b' ' && (at..at + 4).any(|at| voter.at(at).is_ascii_uppercase())
        };
        columns
            .find(|&at| count(&self.prose, |voter| has_letter(voter, at)) > self.prose.len() / 200)
    }
}

/// An ID starts with its routine's region, unlike the numbers of a cell.
fn has_id(voter: Voter, at: isize) -> bool {
    let id: [u8; ID_WIDTH as usize] = voter.line.bytes_from(at + voter.margin);
    is_id(&id)
        && !id[0].is_ascii_digit()
        && voter.at(at - 1) == b' '
        && !voter.at(at + ID_WIDTH).is_ascii_digit()
}

/// Whether the digits in a column are a typist's own numbering in the last columns of a card. Such
/// numbers follow a letter, or else they stand in the ID and only ever rise.
fn is_part_of_card(layout: &Layout, words: &[Voter], at: isize) -> bool {
    let Some(origin) = layout.origin() else {
        return false;
    };
    let columns = layout.coded().end..origin + COLUMNS as isize;
    let id = columns.end - ID_WIDTH;
    let has_letter = |voter: Voter| {
        (columns.start.max(at - ID_WIDTH)..at).any(|at| voter.at(at).is_ascii_uppercase())
    };
    let id_of = |voter: &Voter| {
        voter
            .line
            .bytes_from::<{ Field::Id.width() }>(id + voter.margin)
    };
    let ids = words.iter().map(id_of);
    columns.contains(&at)
        && (2 * count(words, has_letter) > words.len() || at >= id && ids.is_sorted())
}
