//! Names the characters in a page's windows: first by the network, then by the page's own glyphs.

use std::ops::Range;

use super::own_glyphs::{Fit, Templates, level_twins};
use super::window::Window;
use crate::scan::glyph::Cell;
use crate::scan::network::{BLANK, Costs, DASH, Network, class_of};
use crate::scan::words::Vocabulary;

/// What it costs to read anything in the margins, where the tractor holes are.
const MARGIN_COST: f32 = 7.0;

/// What it costs to read a lone, ill-formed character amid handwriting.
const HANDWRITING_COST: f32 = 5.0;
/// The most that it costs to read a dash where there is a trace of one.
const TRACE_COST: f32 = 4.5;
/// What a sign has in its favour where the rows around have it in the same column.
const COLUMN_CREDIT: f32 = 6.0;
/// What it costs to read a dash where a line runs right through the window.
const RULE_COST: f32 = 5.0;
/// The network is too sure of itself under a pen mark, so there its costs are scaled by this.
const MARKED_TRUST: f32 = 0.7;

/// A window with ink in it.
pub struct Inked {
    pub row: usize,
    pub column: usize,
    pub window: Window,
}

/// How plainly a window holds one character, from 0 to 1. O and 0 count as the same.
pub fn sureness(costs: &Costs) -> f32 {
    let cell = Cell::new(costs, false);
    let rival = cell
        .choices()
        .find(|choice| !is_alike(choice.0, cell.likeliest()));
    if cell.likeliest() == b' ' {
        0.0
    } else {
        rival.map_or(1.0, |rival| (rival.1 / 5.0).min(1.0))
    }
}

fn is_alike(one: u8, other: u8) -> bool {
    one == other || b"O0".contains(&one) && b"O0".contains(&other)
}

/// The range from the first `true` to the last.
pub fn span(marks: impl Iterator<Item = bool>) -> Option<Range<usize>> {
    let mut places = marks.enumerate().filter(|mark| mark.1).map(|mark| mark.0);
    let first = places.next()?;
    Some(first..places.last().unwrap_or(first) + 1)
}

/// The cells of a page, row by row, as the network and then the page's own glyphs read them.
pub fn recognise(inked: &[Inked], height: usize, width: usize) -> Vec<Vec<Cell>> {
    let windows: Vec<Window> = inked.iter().map(|inked| inked.window.clone()).collect();
    let mut costs = Network::trained().classify(&windows);
    for (costs, window) in costs.iter_mut().zip(&windows) {
        level_twins(costs);
        if window.has_rule() {
            costs[DASH] += RULE_COST;
        }
    }
    let mut cells = vec![vec![Cell::BLANK; width]; height];
    for (inked, costs) in inked.iter().zip(&costs) {
        cells[inked.row][inked.column] = cell(&inked.window, costs, Fit::Poor);
    }

    // The words label the glyphs, so that O and 0 each get their own template.
    let texts: Vec<Vec<u8>> = cells
        .iter()
        .map(|row| Vocabulary::default().read(row))
        .collect();
    let sure = |inked: &'_ Inked| {
        let (cell, character) = (
            cells[inked.row][inked.column],
            texts[inked.row][inked.column],
        );
        let is_sure = cell
            .choices()
            .all(|(other, cost)| is_alike(other, character) || cost > cell.cost(character) + 2.0);
        is_sure.then_some(character)
    };
    let labelled: Vec<(&Window, u8)> = inked
        .iter()
        .filter_map(|inked| Some((&inked.window, sure(inked)?)))
        .collect();
    let templates = Templates::learn(&labelled);

    let text = text_columns(&cells, width);
    let first = cells.clone();
    for (inked, mut costs) in inked.iter().zip(costs) {
        let fit = templates.weigh(&inked.window, &mut costs);
        if !text.contains(&inked.column) {
            costs[BLANK] -= MARGIN_COST;
        }
        if fit != Fit::Good && is_amid_handwriting(&first, inked.row, inked.column) {
            costs[BLANK] -= HANDWRITING_COST;
        }
        if inked.window.has_trace_of_dash() && !inked.window.has_rule() {
            costs[DASH] = costs[DASH].min(costs[BLANK] + TRACE_COST);
        }
        if let Some(sign) = sign_of_column(&first, inked.row, inked.column) {
            costs[sign] -= COLUMN_CREDIT;
        }
        let trust = if fit == Fit::Marked {
            MARKED_TRUST
        } else {
            1.0
        };
        cells[inked.row][inked.column] = cell(&inked.window, &costs.map(|cost| cost * trust), fit);
    }
    cells
}

fn cell(window: &Window, costs: &Costs, fit: Fit) -> Cell {
    let mut cell = Cell::new(costs, fit == Fit::Marked);
    cell.is_marked |= cell.likeliest() == b' ' && window.is_heavily_inked();
    cell
}

/// The class of the sign, if any, that most of the nearest rows have in a cell's column. Signs are
/// small and easily lost, and in a table they stand one under another.
fn sign_of_column(cells: &[Vec<Cell>], row: usize, column: usize) -> Option<usize> {
    let near = [row.wrapping_sub(2), row.wrapping_sub(1), row + 1, row + 2]
        .map(|row| cells.get(row).map_or(b' ', |row| row[column].likeliest()));
    let is_usual = |&sign: &u8| {
        sign.is_ascii_punctuation() && near.iter().filter(|&&other| other == sign).count() >= 3
    };
    class_of(near.into_iter().find(is_usual)?)
}

/// Whether a cell has no print beside it, and much ink around it that is no print.
fn is_amid_handwriting(cells: &[Vec<Cell>], row: usize, column: usize) -> bool {
    let around = |middle: usize, reach: usize, length: usize| {
        middle.saturating_sub(reach)..length.min(middle + reach + 1)
    };
    let width = cells[row].len();
    let has_neighbour =
        around(column, 1, width).any(|near| near != column && cells[row][near].is_solid());
    let near = cells[around(row, 1, cells.len())]
        .iter()
        .flat_map(|row| &row[around(column, 3, width)]);
    !has_neighbour && near.filter(|cell| cell.is_marked).count() >= 2
}

/// The columns between the margins. They reach from the first word to the last, and on through any
/// plain print that stands close by.
fn text_columns(cells: &[Vec<Cell>], width: usize) -> Range<usize> {
    let has_word = |column: usize| {
        cells.iter().any(|row| {
            row[column..]
                .iter()
                .take(2)
                .filter(|cell| cell.is_solid())
                .count()
                == 2
        })
    };
    let has_print = |column: &usize| cells.iter().any(|row| row[*column].cost(b' ') > 6.0);
    let Some(Range { mut start, mut end }) = span((0..width).map(has_word)) else {
        return 0..width;
    };
    while let Some(column) = (start.saturating_sub(2)..start).find(has_print) {
        start = column;
    }
    while let Some(column) = (end..width.min(end + 2)).rfind(has_print) {
        end = column + 1;
    }
    start.saturating_sub(1)..end + 1
}
