//! Reads one page: from a grey image to a grid of cells, each with the characters that it may hold.

mod blobs;
mod cells;
mod columns;
mod drift;
mod grid;
pub mod ink;
mod own_glyphs;
mod rows;
mod search;
pub mod window;

use std::ops::Range;

use super::glyph::Cell;
use super::image::{Frame, GreyImage, Point};
use super::network::Network;
use blobs::Blob;
use cells::{Inked, recognise, span, sureness};
use grid::Grid;
use window::{CellFrame, STOP, TRACE, Window};

/// About this many windows are read to see which way up a page is.
const TRIAL: usize = 120;
/// A grid is of type if this share of its windows is legible, and no other is tried above the second.
const LEAST_LEGIBILITY: f32 = 0.5;
const GOOD_LEGIBILITY: f32 = 0.8;
/// A smaller copy must do better, since any type that is blurred enough looks a little like capitals.
const LEAST_WHEN_REDUCED: f32 = 0.68;
/// What was read from one page. It keeps no part of the image.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// From the first row with print to the last, with the blank ones between them.
    pub(super) rows: Vec<PrintedRow>,
    /// How many columns there are from the image's edge to the leftmost print.
    pub(super) indent: usize,
    width: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct PrintedRow {
    pub frame: Frame,
    /// The cells that are not bare paper, each with its column.
    inked: Box<[(u16, Cell)]>,
}

/// Why a page gives no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("it is blank")]
    Blank,
    #[error("it looks like a photograph, and not like a page of print")]
    Photograph,
    #[error("it has no rows of monospaced capitals")]
    NotMonospaced,
}

/// A grid in the image, and which way up it is.
struct Placement {
    grid: Grid,
    is_inverted: bool,
    legibility: f32,
}

impl Unreadable {
    pub fn help(self) -> &'static str {
        match self {
            Unreadable::Blank => {
                "if the page has faint print, scan it again in grey or with a darker setting"
            }
            Unreadable::Photograph => {
                "give a flat scan of a listing, with dark print on light paper"
            }
            Unreadable::NotMonospaced => {
                "only the capitals of a line printer or typewriter can be read, at about 90 dots an inch or more"
            }
        }
    }
}

impl Page {
    /// Where each row lies in the image, from row 1 on. The image may be at any quarter turn.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.rows.iter().map(|row| row.frame)
    }

    /// How many columns there are from the leftmost print to the rightmost.
    pub fn width(&self) -> usize {
        self.width
    }
}

impl PrintedRow {
    /// Its cells in a line of some width, with the page's leftmost print in column `indent`.
    pub fn cells(&self, indent: usize, width: usize) -> Vec<Cell> {
        let mut cells = vec![Cell::BLANK; width];
        for &(column, cell) in &self.inked {
            cells[indent + usize::from(column)] = cell;
        }
        cells
    }

    /// Whether it has print for certain, and not only marks that look a little like it.
    pub fn has_print(&self) -> bool {
        self.inked
            .iter()
            .any(|(_, cell)| cell.is_solid() && !cell.is_marked)
    }
}

/// Reads a page, at any resolution and any quarter turn.
pub fn read_page(image: &GreyImage) -> Result<Page, Unreadable> {
    let ink = ink::separate(image).ok_or(Unreadable::Blank)?;
    let blobs = blobs::find(&ink);
    let mut best = blobs
        .as_ref()
        .and_then(|blobs| Placement::find(&ink, blobs));
    let is_bare =
        blobs.is_some_and(|blobs| blobs.iter().filter(|blob| blob.area > 20.0).count() < 6);
    let (mut ink, mut scale) = (ink, 1.0);
    // In a smaller copy the pieces of broken or dotted glyphs join, and a halftone turns grey.
    let mut smaller: Option<GreyImage> = None;
    for factor in [2.0, 4.0] {
        if best
            .as_ref()
            .is_some_and(|best| best.legibility >= GOOD_LEGIBILITY)
        {
            break;
        }
        let smaller = smaller.insert(smaller.as_ref().unwrap_or(image).halved());
        if let Some(less_ink) = ink::separate(smaller)
            && let Some(placement) =
                blobs::find(&less_ink).and_then(|blobs| Placement::find(&less_ink, &blobs))
            && placement.legibility
                > best
                    .as_ref()
                    .map_or(0.0, |best| best.legibility + 0.1)
                    .max(LEAST_WHEN_REDUCED)
        {
            (best, ink, scale) = (Some(placement), less_ink, factor);
        }
    }
    best.and_then(|placement| placement.read(&ink, scale))
        .ok_or(match () {
            () if has_many_tones(image) => Unreadable::Photograph,
            () if is_bare => Unreadable::Blank,
            () => Unreadable::NotMonospaced,
        })
}

/// Most of a page has the one tone of its paper, and most of a photograph has not.
fn has_many_tones(image: &GreyImage) -> bool {
    let mut counts = [0_usize; 32];
    let sample = image.pixels().iter().step_by(7);
    sample.for_each(|&value| counts[usize::from(value / 8)] += 1);
    let commonest = counts
        .windows(5)
        .map(|tones| tones.iter().sum::<usize>())
        .max();
    commonest.unwrap_or(0) * 5 < counts.iter().sum::<usize>() * 3
}

impl Placement {
    /// The most legible of the grids that the blobs allow.
    fn find(ink: &GreyImage, blobs: &[Blob]) -> Option<Placement> {
        let corner = Point::new(ink.width() as f32, ink.height() as f32);
        let mut directions = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
        // Glyphs are taller than they are wide, which shows the likelier direction of the rows.
        let tallness = |blob: &Blob| {
            ((blob.size.y - blob.size.x) / (blob.size.y + blob.size.x)).clamp(-0.2, 0.2)
                * blob.area.min(200.0)
        };
        if blobs.iter().map(tallness).sum::<f32>() < 0.0 {
            directions.reverse();
        }
        let mut best: Option<Placement> = None;
        for along in directions {
            for grid in grid::type_sizes(blobs, along)
                .into_iter()
                .filter_map(|height| Grid::fit(blobs, along, height, corner))
            {
                let placement = Placement::try_both_ways(ink, grid);
                if placement.legibility >= GOOD_LEGIBILITY {
                    return Some(placement);
                }
                if placement.legibility
                    > best
                        .as_ref()
                        .map_or(LEAST_LEGIBILITY, |best| best.legibility)
                {
                    best = Some(placement);
                }
            }
        }
        best
    }

    fn try_both_ways(ink: &GreyImage, grid: Grid) -> Placement {
        let frames = grid.glyph_frames(TRIAL);
        let legibility = |way: f32| {
            let turned = |frame: &CellFrame| {
                Window::cut(
                    ink,
                    CellFrame {
                        across: frame.across * way,
                        down: frame.down * way,
                        ..*frame
                    },
                    STOP,
                )
            };
            let windows: Vec<Window> = frames.iter().filter_map(turned).collect();
            let costs = Network::trained().classify(&windows);
            costs.iter().map(sureness).sum::<f32>() / frames.len().max(1) as f32
        };
        let (upright, inverted) = (legibility(1.0), legibility(-1.0));
        let legibility = upright.max(inverted) * grid.coverage.powf(0.25);
        Placement {
            grid,
            is_inverted: inverted > upright + 0.02,
            legibility,
        }
    }

    /// The frame of a cell, by its row and column as a reader counts them.
    fn frame(&self, row: usize, column: usize) -> CellFrame {
        let Grid { rows, columns, .. } = &self.grid;
        if !self.is_inverted {
            return self.grid.frame(&rows[row], columns.start + column as i32);
        }
        let frame = self
            .grid
            .frame(&rows[rows.len() - 1 - row], columns.end - 1 - column as i32);
        CellFrame {
            across: frame.across * -1.0,
            down: frame.down * -1.0,
            ..frame
        }
    }

    /// Reads every cell. The original image is `scale` times the size of `ink`.
    fn read(&self, ink: &GreyImage, scale: f32) -> Option<Page> {
        let (height, width) = (self.grid.rows.len(), self.grid.columns.len());
        let places = (0..height).flat_map(|row| (0..width).map(move |column| (row, column)));
        let cut = |(row, column)| {
            Some(Inked {
                row,
                column,
                window: Window::cut(ink, self.frame(row, column), TRACE)?,
            })
        };
        let inked: Vec<Inked> = places
            .filter_map(cut)
            .filter(|inked| !inked.window.is_faint())
            .collect();
        let cells = recognise(&inked, height, width);

        let is_print = |cell: &Cell| cell.likeliest() != b' ';
        let columns =
            span((0..width).map(|column| cells.iter().any(|row| is_print(&row[column]))))?;
        let row = |row: usize| {
            let cells = (0..).zip(cells[row][columns.clone()].iter().copied());
            PrintedRow {
                frame: self.row_frame(row, &columns, scale),
                inked: cells.filter(|(_, cell)| *cell != Cell::BLANK).collect(),
            }
        };
        let rows = span(cells.iter().map(|row| row.iter().any(is_print)))?
            .map(row)
            .collect();
        Some(Page {
            rows,
            indent: columns.start,
            width: columns.len(),
        })
    }

    /// The straight line from a row's first cell to its last, in an image `scale` times as large.
    fn row_frame(&self, row: usize, columns: &Range<usize>, scale: f32) -> Frame {
        let (first, last) = (self.frame(row, columns.start), self.frame(row, columns.end));
        let across = (last.centre - first.centre) * (scale / columns.len() as f32);
        let half = Point::new(0.5, 0.5);
        Frame {
            origin: (first.centre + half) * scale - half,
            across,
            down: across.turned(),
        }
    }
}
