//! Finds the connected patches of ink. Most of them are glyphs, and so they show where the grid is.

use crate::scan::image::{GreyImage, Point};

/// A pixel with this much ink belongs to a blob.
const INKED: u8 = 96;
/// A page of type has far fewer runs of ink than this. The limit bounds the memory that noise takes.
const MOST_RUNS: usize = 3_000_000;

/// A connected patch of ink, by its box.
#[derive(Clone, Copy, Debug)]
pub struct Blob {
    pub centre: Point,
    pub size: Point,
    /// How many pixels it has.
    pub area: f32,
}

/// Inked pixels side by side.
struct Run {
    y: u32,
    start: u32,
    end: u32,
    /// An earlier run of the same blob, or this run itself.
    parent: u32,
}

/// The blobs of a page's ink, or `None` if there are too many for it to be type.
pub fn find(ink: &GreyImage) -> Option<Vec<Blob>> {
    let blobs = connected(ink)?;
    let shortest_rule = (ink.width().max(ink.height()) / 25).clamp(40, 250);
    let is_ruled = |blob: &&Blob| blob.size.x.max(blob.size.y) > 2.0 * shortest_rule as f32;
    let ruled: f32 = blobs.iter().filter(is_ruled).map(|blob| blob.area).sum();
    if ruled < 0.25 * blobs.iter().map(|blob| blob.area).sum::<f32>() {
        return Some(blobs);
    }
    // Glyphs that touch a rule are part of its blob until it is taken away.
    let transposed = without_upright_rules(ink, shortest_rule).transposed();
    connected(&without_upright_rules(&transposed, shortest_rule).transposed())
}

fn connected(ink: &GreyImage) -> Option<Vec<Blob>> {
    let mut runs: Vec<Run> = Vec::new();
    let mut above = 0;
    for y in 0..ink.height() {
        let (first, row, mut start) = (runs.len(), ink.row(y), 0);
        while let Some(gap) = row[start..].iter().position(|&ink| ink >= INKED) {
            start += gap;
            let end = start + row[start..].iter().take_while(|&&ink| ink >= INKED).count();
            let index = runs.len();
            runs.push(Run {
                y: y as u32,
                start: start as u32,
                end: end as u32,
                parent: index as u32,
            });
            while above < first && (runs[above].end as usize) < start {
                above += 1;
            }
            let mut touched = above;
            while touched < first && runs[touched].start as usize <= end {
                let (one, other) = (root(&mut runs, touched), root(&mut runs, index));
                runs[one.max(other)].parent = one.min(other) as u32;
                touched += 1;
            }
            start = end;
        }
        above = first;
        if runs.len() > MOST_RUNS {
            return None;
        }
    }

    // Each box is its left, top, right and bottom, and its area. Its first run says which it is.
    let mut boxes: Vec<[u32; 5]> = Vec::new();
    let mut box_of = vec![0_u32; runs.len()];
    for index in 0..runs.len() {
        let first = root(&mut runs, index);
        let Run { y, start, end, .. } = runs[index];
        if first == index {
            box_of[index] = boxes.len() as u32;
            boxes.push([start, y, end, y, 0]);
        }
        let [left, _, right, bottom, area] = &mut boxes[box_of[first] as usize];
        (*left, *right, *bottom, *area) = (
            start.min(*left),
            end.max(*right),
            y + 1,
            *area + end - start,
        );
    }
    let blob = |&bounds: &[u32; 5]| {
        let [left, top, right, bottom, area] = bounds.map(|value| value as f32);
        let centre = Point::new(left + right - 1.0, top + bottom - 1.0) * 0.5;
        Blob {
            centre,
            size: Point::new(right - left, bottom - top),
            area,
        }
    };
    Some(
        boxes
            .iter()
            .filter(|bounds| bounds[4] >= 5)
            .map(blob)
            .collect(),
    )
}

fn root(runs: &mut [Run], mut index: usize) -> usize {
    while runs[index].parent as usize != index {
        runs[index].parent = runs[runs[index].parent as usize].parent;
        index = runs[index].parent as usize;
    }
    index
}

/// Erases the pixels that lie on a long, nearly upright path of ink, except where a stroke crosses it.
fn without_upright_rules(ink: &GreyImage, shortest: usize) -> GreyImage {
    let (width, height) = (ink.width(), ink.height());
    // A path may step aside once in eight rows. `lengths` are those of the paths that end in a row.
    let extend = |lengths: &mut Vec<u8>, y: usize| {
        if y.is_multiple_of(8) {
            let longest = |x: usize| {
                lengths[x.saturating_sub(1)]
                    .max(lengths[x])
                    .max(lengths[(x + 1).min(width - 1)])
            };
            *lengths = (0..width).map(longest).collect();
        }
        for (length, &ink) in lengths.iter_mut().zip(ink.row(y)) {
            *length = if ink >= INKED {
                length.saturating_add(1)
            } else {
                0
            };
        }
    };
    let mut erased = ink.clone();
    let mut lengths = vec![0; width];
    for (y, row) in erased.pixels_mut().chunks_mut(width).enumerate() {
        extend(&mut lengths, y);
        row.copy_from_slice(&lengths);
    }
    lengths.fill(0);
    for (y, row) in (0..height).zip(erased.pixels_mut().chunks_mut(width)).rev() {
        extend(&mut lengths, y);
        for (above, &below) in row.iter_mut().zip(&lengths) {
            let length = usize::from(*above) + usize::from(below);
            *above = if length > 0 && length < shortest {
                255
            } else {
                0
            };
        }
        let mut last_kept = None;
        for (x, &ink) in ink.row(y).iter().enumerate() {
            if row[x] > 0 {
                row[last_kept.unwrap_or(x)..x].fill(255);
                last_kept = Some(x);
            } else if ink < INKED {
                last_kept = None;
            }
        }
    }
    erased
}
