//! Fits the printer's grid to the blobs of a page: the size of type, skew, pitch and shear.

use super::blobs::Blob;
use super::columns::{Columns, Phases};
use super::drift::Drift;
use super::rows::{self, Row};
use super::search::{bounds, search};
use super::window::CellFrame;
use crate::scan::image::Point;

/// Type whose capitals are lower than this, in pixels, cannot be read.
const SMALLEST_TYPE: f32 = 6.0;
/// The most that rows may slope, in radians.
const MOST_SKEW: f32 = 0.18;
/// A grid that covers less than this is a chance pattern in something else.
const LEAST_COVERAGE: f32 = 0.3;
const FEWEST_GLYPHS: usize = 6;
/// The searches look at no more glyphs than this.
const SAMPLE: usize = 2500;
/// A grid has at most this many columns, and rows: twice those of the largest printed page.
const MOST_CELLS: f32 = 300.0;

/// Where the cells of a page lie. Its own places are measured along and across the rows, in pixels.
pub struct Grid {
    /// The direction of the rows in the image, as a step of length 1.
    along: Point,
    /// The height of a capital.
    height: f32,
    lattice: Columns,
    /// The place of column 0 in each band of rows, and how the columns and rows bend besides.
    phases: Phases,
    column_drift: Drift,
    row_drift: Drift,
    pub columns: std::ops::Range<i32>,
    pub rows: Vec<Row>,
    /// The share of the page's glyphs, and of all that is about their size, that keeps to the grid.
    pub coverage: f32,
}

/// The likely heights of a capital, likeliest first, if the rows run in the direction `along`.
pub fn type_sizes(blobs: &[Blob], along: Point) -> Vec<f32> {
    // Blots and tractor holes are solid, and glyphs are not.
    let is_glyph = |blob: &&Blob| {
        let size = upright(blob.size, along);
        size.y >= SMALLEST_TYPE
            && size.x < 1.3 * size.y
            && size.x > 0.25 * size.y
            && (size.y < 16.0 || blob.area < 0.75 * size.x * size.y)
    };
    let mut heights: Vec<f32> = blobs
        .iter()
        .filter(is_glyph)
        .map(|blob| upright(blob.size, along).y)
        .collect();
    heights.sort_by(f32::total_cmp);
    let mut sizes = Vec::new();
    while sizes.len() < 2 {
        let near = |height: f32| {
            heights.partition_point(|&other| other < height * 0.92 - 0.5)
                ..heights.partition_point(|&other| other <= height * 1.08 + 0.5)
        };
        let weight = |height: f32| near(height).len() as f32 * height;
        let commonest = heights
            .iter()
            .copied()
            .max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        let Some(alike) = commonest
            .map(near)
            .filter(|alike| alike.len() >= FEWEST_GLYPHS)
        else {
            break;
        };
        let size = heights[alike.clone()].iter().sum::<f32>() / alike.len() as f32;
        heights.retain(|&height| !(0.8..1.25).contains(&(height / size)));
        sizes.push(size);
    }
    sizes
}

/// Whether type of some height is the small or the tall letters of lower-case prose. The small ones
/// are about three quarters as high, and about twice as many.
fn is_lower_case(blobs: &[Blob], along: Point, height: f32) -> bool {
    let count = |height: f32, narrowest: f32| {
        let sizes = blobs
            .iter()
            .map(|blob| upright(blob.size, along) * (1.0 / height));
        sizes
            .filter(|size| (0.88..1.12).contains(&size.y) && (narrowest..1.3).contains(&size.x))
            .count()
    };
    [height, height * 0.74].into_iter().any(|small| {
        let (small, tall) = (count(small, 0.65), count(small / 0.74, 0.45));
        tall > 20 && (tall..5 * tall).contains(&small)
    })
}

/// A blob's width and height as a reader sees them.
pub fn upright(size: Point, along: Point) -> Point {
    if along.x.abs() > along.y.abs() {
        size
    } else {
        Point::new(size.y, size.x)
    }
}

impl Grid {
    /// The grid of type of some height whose rows run roughly in the direction `along`, if the
    /// blobs keep to one. `corner` is the image's bottom right.
    pub fn fit(blobs: &[Blob], along: Point, height: f32, corner: Point) -> Option<Grid> {
        let sized = |widest: f32| {
            blobs.iter().filter(move |blob| {
                let size = upright(blob.size, along) * (1.0 / height);
                (0.78..1.25).contains(&size.y) && (0.2..widest).contains(&size.x)
            })
        };
        let centres: Vec<Point> = sized(1.15).map(|blob| blob.centre).collect();
        if centres.len() < FEWEST_GLYPHS
            || is_lower_case(blobs, along, height)
            || corner.x.max(corner.y) > 4.0 * MOST_CELLS * height
        {
            return None;
        }
        let sample: Vec<Point> = centres
            .iter()
            .copied()
            .step_by(centres.len().div_ceil(SAMPLE))
            .collect();
        let along = skew(&sample, along, height);
        let level = |place: Point| Point::new(place.dot(along), place.dot(along.turned()));
        let sample: Vec<Point> = sample.into_iter().map(level).collect();
        let lattice = Columns::fit(&sample, height)?;
        let pitch = lattice.pitch;
        let square = |place: Point| lattice.squared(level(place));
        let corners = [
            Point::default(),
            Point::new(corner.x, 0.0),
            Point::new(0.0, corner.y),
            corner,
        ];
        let paper = bounds(&corners.map(square));

        let glyphs: Vec<Point> = centres.into_iter().map(square).collect();
        let phases = Phases::follow(&glyphs, paper, pitch, height);
        let mut column_drift = Drift::new(paper, Point::new(6.0 * pitch, 8.0 * height));
        let miss = |glyph: Point, drift: &Drift| {
            let columns = (glyph.x - phases.at(glyph.y) - drift.at(glyph)) / pitch;
            (columns - columns.round()) * pitch
        };
        for _ in 0..4 {
            let misses: Vec<(Point, f32)> = glyphs
                .iter()
                .map(|&glyph| (glyph, miss(glyph, &column_drift)))
                .collect();
            column_drift.follow(
                misses
                    .into_iter()
                    .filter(|(_, miss)| miss.abs() < 0.35 * pitch),
            );
        }

        // At a low resolution the glyphs of a word run together, but they still show their row.
        let is_in_place = |blob: &&Blob| {
            upright(blob.size, along).x > 1.15 * height
                || miss(square(blob.centre), &column_drift).abs() < 0.22 * pitch
        };
        let glyphs: Vec<Point> = sized(12.0)
            .filter(is_in_place)
            .map(|blob| square(blob.centre))
            .collect();
        let mut row_drift = Drift::new(paper, Point::new(8.0 * pitch, 4.0 * height));
        let rows = rows::find(&glyphs, height, paper, &mut row_drift);
        let columns = (paper.0.x / pitch) as i32..(paper.1.x / pitch) as i32 + 1;
        // Lines are further apart than columns, unless the page has been taken sideways.
        let close = rows
            .windows(2)
            .filter(|pair| pair[1].y - pair[0].y < 0.95 * pitch)
            .count();
        let in_line = rows
            .iter()
            .flat_map(|row| &row.glyphs)
            .filter(|glyph| glyph.y.abs() < 0.2 * height)
            .count();
        let coverage = in_line as f32
            / blobs
                .iter()
                .filter(|blob| {
                    blob.size.x.min(blob.size.y) > 0.3 * height && blob.size.length() > 0.8 * height
                })
                .count()
                .max(in_line)
                .max(1) as f32;
        let is_sane = coverage >= LEAST_COVERAGE
            && 2 * close < rows.len()
            && columns.len().max(rows.len()) as f32 <= MOST_CELLS;
        is_sane.then_some(Grid {
            along,
            height,
            lattice,
            phases,
            column_drift,
            row_drift,
            columns,
            rows,
            coverage,
        })
    }

    /// The frames of about `count` cells that hold a glyph, from all over the page.
    pub fn glyph_frames(&self, count: usize) -> Vec<CellFrame> {
        let glyphs: Vec<(&Row, f32)> = self
            .rows
            .iter()
            .flat_map(|row| row.glyphs.iter().map(move |glyph| (row, glyph.x)))
            .collect();
        let frame = |&(row, x): &(&Row, f32)| {
            self.frame(
                row,
                ((x - self.phases.at(row.y)) / self.lattice.pitch).round() as i32,
            )
        };
        glyphs
            .iter()
            .step_by(glyphs.len() / count + 1)
            .map(frame)
            .collect()
    }

    pub fn frame(&self, row: &Row, column: i32) -> CellFrame {
        let roughly = Point::new(
            column as f32 * self.lattice.pitch + self.phases.at(row.y),
            row.y,
        );
        let y = row.y + self.row_drift.at(roughly) + row.sag(roughly.x, self.lattice.pitch);
        let x = self
            .lattice
            .unsquared(Point::new(roughly.x + self.column_drift.at(roughly), y))
            .x;
        CellFrame {
            centre: self.along * x + self.along.turned() * y,
            across: self.along * self.lattice.pitch,
            down: self.along.turned() * self.height,
        }
    }
}

/// The direction in which the glyphs pile up most sharply into rows.
fn skew(glyphs: &[Point], along: Point, height: f32) -> Point {
    let (least, most) = bounds(glyphs);
    let reach = (most - least).length() + height;
    let direction = |angle: f32| along * angle.cos() + along.turned() * angle.sin();
    let sharpness = |angle: f32| {
        let (down, bin) = (direction(angle).turned(), height / 8.0);
        let mut piles = vec![0.0_f32; (2.0 * reach / bin) as usize + 4];
        for &glyph in glyphs {
            let place = ((glyph - least).dot(down) + reach) / bin;
            let shares = [
                1.0 - place.fract(),
                2.0 - place.fract(),
                1.0 + place.fract(),
                place.fract(),
            ];
            piles[place as usize..]
                .iter_mut()
                .zip(shares)
                .for_each(|(pile, share)| *pile += share);
        }
        piles.iter().map(|pile| pile * pile).sum::<f32>() * (1.0 - angle.abs() * 0.3)
    };
    direction(search(-MOST_SKEW, MOST_SKEW, 0.25 * height / reach, sharpness).0)
}
