//! Finds the columns of TYPE, NAME, SIGN, P, Q, SYMB and LINK by letting the lines vote.
//!
//! SYMB comes first, since instructions such as `10W0` are unlike anything else on a page. The
//! other fields are looked for on both sides of it. That first guess shows the margin of each page,
//! and then the cards of all the pages vote again.

use std::cmp::Reverse;
use std::ops::Range;

use super::line::WIDTH;
use super::voter::{Voter, count};
use super::{Layout, ListedLine, margins, sides};
use crate::card::Field;
use crate::forms::trial_card;

/// The first guess rests on so many lines, about a page.
const PAGE: usize = 60;
/// So many lines, from the first instruction on, are enough to show every field.
const SAMPLE: usize = 4000;
/// Fewer instructions than this in one column of a page may be there by chance.
const QUORUM: usize = 3;
const SYMBOL_WIDTH: isize = Field::Symb.width() as isize;

/// The column with the most votes, if any has one. Of equals, the nearest to `usual` wins.
fn elect(columns: Range<isize>, usual: isize, votes: impl Fn(isize) -> usize) -> Option<isize> {
    let tallies = columns.map(|column| (votes(column), Reverse((column - usual).abs()), column));
    let (votes, _, column) = tallies.max()?;
    (votes > 0).then_some(column)
}

/// The layout that the lines show, if any column of them holds instructions.
pub fn layout(lines: &[ListedLine]) -> Option<Layout> {
    let (first, symb) = first_instructions(lines)?;
    let page: Vec<Voter> = (lines[first..].iter().take(PAGE))
        .take_while(|line| !line.ends_loading())
        .filter(|line| line.symbol_at(symb).is_some())
        .map(|line| Voter { line, margin: 0 })
        .collect();
    let mut layout = coded_fields(&page, symb);
    let sample = &lines[first.saturating_sub(SAMPLE / 8)..lines.len().min(first + SAMPLE)];
    for is_last in [false, true] {
        let voters = voters(&layout, sample, lines[first].number);
        layout = coded_fields(&voters, symb);
        if is_last {
            sides::add(&mut layout, &voters);
        }
    }
    Some(layout)
}

/// The lines that look like cards under a layout, up to the end of the first loading.
fn voters<'a>(layout: &Layout, lines: &'a [ListedLine], first: u32) -> Vec<Voter<'a>> {
    let mut voters = Vec::new();
    for (line, margin) in lines.iter().zip(margins::find(layout, lines)) {
        if line.number > first && line.ends_loading() {
            break;
        }
        // Until TYPE is known, a header looks like a line with nothing in its fields.
        let voter = Voter { line, margin };
        let likeness = layout.likeness(line, margin);
        let is_heading = line.text.contains("PAGE") && !likeness.is_certain();
        if !is_heading && (likeness.is_card || likeness.points > 0 || has_lone_digit(voter, layout))
        {
            voters.push(voter);
        }
        if line.number > first
            && likeness.is_card
            && trial_card(&layout.text(line, margin)).is_start_card()
        {
            break;
        }
    }
    voters
}

fn has_lone_digit(voter: Voter, layout: &Layout) -> bool {
    let coded = layout.coded();
    let is_lone = |at: isize| {
        voter.at(at).is_ascii_digit() && voter.at(at - 1) == b' ' && voter.at(at + 1) == b' '
    };
    (coded.start - 12..coded.start + 4).any(is_lone)
        && !coded.into_iter().any(|at| voter.has_word_at(at))
}

/// The first line and the column of the first group of instructions. A trace of the run may have
/// many more, but it comes later.
fn first_instructions(lines: &[ListedLine]) -> Option<(usize, isize)> {
    let mut seen: Vec<Vec<usize>> = vec![Vec::new(); WIDTH as usize];
    let mut end = lines.len();
    for (at, line) in lines.iter().enumerate() {
        if at > end || line.ends_loading() && seen.iter().any(|lines| !lines.is_empty()) {
            break;
        }
        for column in line.columns().filter(|&at| is_instruction(line, at)) {
            let lines = &mut seen[column as usize];
            lines.push(at);
            if lines.len() >= QUORUM && at - lines[lines.len() - QUORUM] < PAGE {
                // LINK may get there first, so a few more lines are heard.
                end = end.min(at + 2 * QUORUM);
            }
        }
    }
    let column = elect(0..WIDTH, 0, |column| seen[column as usize].len())?;
    let lines = &seen[column as usize];
    let last = lines.last()?;
    Some((*lines.iter().find(|&at| last - at < PAGE)?, column))
}

/// Whether a symbol starts here that has prefixes or is one of the system's, and is not in prose.
fn is_instruction(line: &ListedLine, column: isize) -> bool {
    let Some(length) = line.symbol_at(column) else {
        return false;
    };
    let is_prose = (column - 5..column - 2)
        .chain(column + length..column + length + 3)
        .any(|at| line.has_word_at(at));
    let has_prefixes = matches!(
        line.bytes_from(column - 5),
        [_, _, b' ' | b'+' | b'-', b'0'..=b'7', b'0'..=b'7']
            | [_, b' ', b'0'..=b'7', b'0'..=b'7', b' ']
            | [b' ', b'0'..=b'7', b' ', b'0'..=b'7', b' ']
    );
    let is_system = matches!(
        line.bytes_from(column - 1),
        [b' ' | b'0'..=b'7', b'J' | b'H' | b'W']
    );
    let follows_symbol = (column - 9..column - 5)
        .any(|at| line.symbol_at(at).is_some() && line.at(at - 1).is_ascii_digit());
    !is_prose && (has_prefixes || is_system && !follows_symbol)
}

fn coded_fields(voters: &[Voter], symb: isize) -> Layout {
    let (p, q) = prefixes(voters, symb);
    let name = name(voters, p);
    let link = link(voters, symb);
    let mut layout = Layout::empty();
    layout.put_field(Field::Name, name, p);
    layout.put_field(Field::P, p, q);
    layout.put_field(Field::Q, q, symb);
    // The digits of a number may run through the column after SYMB.
    let symb_end = link.min(symb + SYMBOL_WIDTH + 1);
    layout.put(Field::Symb.first_column(), symb..symb_end);
    layout.put_field(Field::Link, link, isize::MAX);
    let signs = |at| count(voters, |voter| matches!(voter.at(at), b'+' | b'-'));
    let room = name + SYMBOL_WIDTH..p;
    if let Some(sign) = elect(room.clone(), p, signs).or(room.last()) {
        layout.put_field(Field::Sign, sign, p);
    }
    if let Some(kind) = kind(voters, name, symb) {
        // A comment card may have text in the column after TYPE.
        layout.put(Field::Type.first_column(), kind..name.min(kind + 2));
    }
    layout
}

/// P and Q are the first two columns to the left of SYMB that hold digits.
fn prefixes(voters: &[Voter], symb: isize) -> (isize, isize) {
    let instructions = count(voters, |voter| voter.symbol_at(symb).is_some());
    let is_used = |&at: &isize| {
        let digits = count(voters, |voter| {
            voter.symbol_at(symb).is_some() && matches!(voter.at(at), b'0'..=b'7')
        });
        digits > instructions / 16
    };
    let Some(nearest) = (symb - 6..symb).rev().find(is_used) else {
        return (symb - 2, symb - 1);
    };
    // The digits of a long NAME follow its letter, and P follows a blank.
    let is_in_name = |at: isize| {
        let spans = |voter: Voter, back| voter.symbol_at(at - back) > Some(back);
        let names = count(voters, |voter| (1..4).any(|back| spans(voter, back)));
        2 * names > count(voters, |voter| voter.at(at).is_ascii_digit())
    };
    match (nearest - 3..nearest).rev().find(is_used) {
        _ if is_in_name(nearest) => (symb - 2, symb - 1),
        Some(p) if !is_in_name(p) => (p, nearest),
        _ if nearest == symb - 1 => (nearest - 1, nearest),
        _ => (nearest, (nearest + symb) / 2),
    }
}

fn name(voters: &[Voter], p: isize) -> isize {
    let usual = p - 6;
    let is_name = |voter: Voter, at: isize| {
        !voter.at(at - 1).is_ascii_uppercase()
            && voter
                .symbol_at(at)
                .is_some_and(|length| voter.is_blank(at + length..p - 3))
    };
    // The last word of a comment may be a symbol too, but other comments run through its column.
    let votes = |at| {
        let words = count(voters, |voter| voter.has_word_at(at));
        count(voters, |voter| is_name(voter, at)).saturating_sub(words)
    };
    elect(p - 18..p - 3, usual, votes).unwrap_or(usual)
}

/// LINK is the first field to the right of SYMB that holds symbols, or the 0 that ends a list.
fn link(voters: &[Voter], symb: isize) -> isize {
    let usual = symb + SYMBOL_WIDTH + 1;
    let length = |voter: Voter, at: isize| {
        let is_zero = voter.at(at) == b'0' && voter.at(at + 1) == b' ';
        let is_first = voter.is_blank((symb + SYMBOL_WIDTH).min(at - 1)..at);
        voter
            .symbol_at(at)
            .or(is_zero.then_some(1))
            .filter(|_| is_first)
    };
    let starts = |at| count(voters, |voter| length(voter, at).is_some());
    let ends = |end: isize| {
        count(voters, |voter| {
            (1..=SYMBOL_WIDTH).any(|size| length(voter, end - size) == Some(size))
        })
    };
    let columns = symb + SYMBOL_WIDTH..symb + 16;
    let most = columns.clone().map(starts).max().unwrap_or(0);
    let Some(first) = columns.clone().find(|&at| starts(at) > most / 5) else {
        return usual;
    };
    // Some typists set LINK against the right edge of its field.
    let votes = |at| 3 * starts(at) + 2 * ends(at + SYMBOL_WIDTH);
    let is_right_justified = first > usual && ends(usual + SYMBOL_WIDTH) >= most;
    match is_right_justified {
        true => usual,
        false => elect(first..first + SYMBOL_WIDTH, usual, votes).unwrap_or(usual),
    }
}

/// TYPE is a column of single digits to the left of NAME, which instructions leave blank.
fn kind(voters: &[Voter], name: isize, symb: isize) -> Option<isize> {
    let is_free = |at: isize| {
        let is_instruction =
            |voter: Voter| voter.symbol_at(symb).is_some() && !matches!(voter.at(at), b'3' | b'5');
        let taken = count(voters, |voter| {
            is_instruction(voter) && !matches!(voter.at(at), b' ' | b'0' | b'1')
        });
        taken <= count(voters, is_instruction) / 12
    };
    let is_type = |voter: Voter, at: isize| {
        matches!(voter.at(at), b'1'..=b'9')
            && voter.at(at - 1) == b' '
            && voter.is_blank(at + 1..name)
    };
    let is_instruction = |voter: Voter| voter.symbol_at(symb).is_some();
    let votes = |at| match is_free(at) {
        true => count(voters, |voter| {
            is_type(voter, at) && (!is_instruction(voter) || voter.at(at) == b'5')
        }),
        false => 0,
    };
    let usual = name - 2;
    elect(name - 10..name, usual, votes).or(is_free(usual).then_some(usual))
}
