//! Finds the rows of print. Each is found by its own glyphs, since paper feeds unevenly.

use super::drift::Drift;
use crate::scan::image::Point;

/// A row with this many glyphs in line is certainly print, and a weaker one may be handwriting.
const STRONG: f32 = 3.5;

/// A line of the page, which may turn out to be blank.
pub struct Row {
    pub y: f32,
    /// Its glyphs: how far along the row each is, and how far below it.
    pub glyphs: Vec<Point>,
}

impl Row {
    /// How far the row runs below its `y` at some place, as when the paper slipped on one side.
    pub fn sag(&self, x: f32, pitch: f32) -> f32 {
        let (sum, weight) = self.glyphs.iter().fold((0.0, 1.0), |(sum, total), glyph| {
            let weight = 1.0 / (1.0 + ((glyph.x - x) / (5.0 * pitch)).powi(2));
            (sum + weight * glyph.y, total + weight)
        });
        sum / weight
    }
}

/// The rows from the top down, with an empty one wherever a line was skipped. `drift` learns how
/// the rows bend together.
pub fn find(glyphs: &[Point], height: f32, paper: (Point, Point), drift: &mut Drift) -> Vec<Row> {
    let straightened = |drift: &Drift| -> Vec<f32> {
        glyphs
            .iter()
            .map(|&glyph| glyph.y - drift.at(glyph))
            .collect()
    };
    for _ in 0..3 {
        let levels = straightened(drift);
        let (lines, _) = lines(&levels, height);
        let misses = glyphs
            .iter()
            .zip(levels)
            .filter_map(|(&glyph, y)| Some((glyph, y - lines[nearest(&lines, y, 0.5 * height)?])));
        drift.follow(misses);
    }
    let levels = straightened(drift);
    let (lines, spacing) = lines(&levels, height);
    let mut found: Vec<Row> = lines
        .iter()
        .map(|&y| Row {
            y,
            glyphs: Vec::new(),
        })
        .collect();
    for (glyph, y) in glyphs.iter().zip(levels) {
        if let Some(row) = nearest(&lines, y, 0.45 * height) {
            found[row].glyphs.push(Point::new(glyph.x, y - lines[row]));
        }
    }

    // A row of dashes, or one that is faint or struck through, has no glyph to show it. So every
    // place where a line could be is read too.
    let empty = |y: f32| Row {
        y,
        glyphs: Vec::new(),
    };
    let beyond = |y: f32, step: f32| {
        (1..=3)
            .map(move |line| y + line as f32 * step)
            .filter(|y| (paper.0.y..paper.1.y).contains(y))
            .map(empty)
    };
    for pair in lines.windows(2) {
        let count = ((pair[1] - pair[0]) / spacing).round();
        found.extend(
            (1..count as usize)
                .map(|line| empty(pair[0] + (pair[1] - pair[0]) * line as f32 / count)),
        );
    }
    found.extend(lines.first().into_iter().flat_map(|&y| beyond(y, -spacing)));
    found.extend(lines.last().into_iter().flat_map(|&y| beyond(y, spacing)));
    found.sort_by(|a, b| a.y.total_cmp(&b.y));
    found
}

/// The line that is nearest to `y`, if it is within reach.
fn nearest(lines: &[f32], y: f32, reach: f32) -> Option<usize> {
    let next = lines.partition_point(|&line| line < y);
    let distance = |line: &usize| (lines[*line] - y).abs();
    (next.saturating_sub(1)..lines.len().min(next + 1))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .filter(|line| distance(line) < reach)
}

/// The levels at which glyphs gather, from the top down, and the usual distance between them.
fn lines(levels: &[f32], height: f32) -> (Vec<f32>, f32) {
    let mut levels = levels.to_vec();
    levels.sort_by(f32::total_cmp);
    let reach = 0.3 * height;
    // A peak is the mean of the levels around one of them, with how many those are.
    let peak = |&y: &f32| {
        let near = &levels[levels.partition_point(|&other| other < y - reach)
            ..levels.partition_point(|&other| other <= y + reach)];
        let weight = |other: &f32| 1.0 - ((other - y) / reach).powi(2);
        let strength: f32 = near.iter().map(weight).sum();
        (
            y + near
                .iter()
                .map(|other| (other - y) * weight(other))
                .sum::<f32>()
                / strength,
            strength,
        )
    };
    let mut peaks: Vec<(f32, f32)> = levels.iter().map(peak).collect();
    peaks.sort_by(|a, b| b.1.total_cmp(&a.1));

    let mut lines: Vec<f32> = Vec::new();
    let add = |lines: &mut Vec<f32>, y: f32, room: f32| {
        if nearest(lines, y, room).is_none() {
            lines.insert(lines.partition_point(|&line| line < y), y);
        }
    };
    let (strong, weak) = peaks.split_at(peaks.partition_point(|peak| peak.1 >= STRONG));
    strong
        .iter()
        .for_each(|peak| add(&mut lines, peak.0, 0.9 * height));
    let spacing = spacing(&lines, height);
    weak.iter()
        .for_each(|peak| add(&mut lines, peak.0, (0.7 * spacing).max(0.9 * height)));
    (lines, spacing)
}

/// The distance between lines where none is skipped. Printers set six or eight lines to the inch,
/// so a page whose lines are all much further apart is double spaced.
fn spacing(lines: &[f32], height: f32) -> f32 {
    let mut gaps: Vec<f32> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_by(f32::total_cmp);
    let single = &gaps[..gaps.partition_point(|&gap| gap < 2.4 * height)];
    let usual = 1.65 * height;
    match (single.get(single.len() / 2), gaps.first()) {
        (Some(&median), _) if single.len() * 8 >= gaps.len() => median,
        (_, Some(_)) => gaps[gaps.len() / 4] / (gaps[gaps.len() / 4] / usual).round().max(1.0),
        _ => usual,
    }
}
