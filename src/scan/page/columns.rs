//! Finds the columns of print: their pitch, how they lean and spread, and where they start.

use std::f32::consts::TAU;

use super::search::{bounds, search};
use crate::scan::image::Point;

/// The most that columns may lean from square to the rows, in radians.
const MOST_SHEAR: f32 = 0.06;
/// The most that the pitch in one half of a page may differ from the whole's, as a share of it.
const MOST_SPREAD: f32 = 0.02;
/// Monospaced type keeps to its pitch with a coherence near 1, and proportional type near 0.
const LEAST_COHERENCE: f32 = 0.2;

/// The columns of a page whose rows are level.
#[derive(Clone, Copy)]
pub struct Columns {
    pub pitch: f32,
    /// How far a column moves to the right for each pixel down.
    shear: f32,
    /// How much the pitch grows for each pixel down, as when a camera was not square to the page.
    spread: f32,
    middle: Point,
}

/// The margin, followed down the page, since paper wanders and pages may be pasted together.
pub struct Phases {
    top: f32,
    band: f32,
    offsets: Vec<f32>,
}

impl Columns {
    /// The columns that glyphs of some height keep to, if they keep to any.
    pub fn fit(glyphs: &[Point], height: f32) -> Option<Columns> {
        let mut glyphs = glyphs.to_vec();
        glyphs.sort_by(|a, b| a.y.total_cmp(&b.y));
        let (rough, coherence) = pitch(&glyphs, height, 0.6 * height, 1.55 * height);
        if coherence < LEAST_COHERENCE {
            return None;
        }
        let near = |glyphs: &[Point]| {
            pitch(
                glyphs,
                height,
                rough * (1.0 - MOST_SPREAD),
                rough * (1.0 + MOST_SPREAD),
            )
            .0
        };
        let (upper, lower) = glyphs.split_at(glyphs.len() / 2);
        let spread = (near(lower) - near(upper))
            / rough
            / (mean(lower).y - mean(upper).y).max(10.0 * height);
        let (least, most) = bounds(&glyphs);
        let fit = |spread: f32| {
            let upright = Columns {
                pitch: rough,
                shear: 0.0,
                spread,
                middle: mean(&glyphs),
            };
            let squared = |columns: Columns| -> Vec<Point> {
                glyphs.iter().map(|&glyph| columns.squared(glyph)).collect()
            };
            let pitch = near(&squared(upright));
            let agreement = |shear: f32| {
                phasor(&squared(Columns { shear, ..upright }), pitch).length()
                    * (1.0 - shear.abs() * 0.5)
            };
            let (shear, agreement) = search(
                -MOST_SHEAR,
                MOST_SHEAR,
                0.2 * pitch / (most.y - least.y + pitch),
                agreement,
            );
            (
                Columns {
                    pitch,
                    shear,
                    ..upright
                },
                agreement,
            )
        };
        let (parallel, spreading) = (fit(0.0), fit(spread));
        Some(if spreading.1 > 1.1 * parallel.1 {
            spreading.0
        } else {
            parallel.0
        })
    }

    /// Where a place would be if the columns were upright and parallel.
    pub fn squared(&self, place: Point) -> Point {
        let Point { x, y } = place - self.middle;
        Point::new(self.middle.x + x / self.scale(y) - self.shear * y, place.y)
    }

    /// The inverse of `squared`.
    pub fn unsquared(&self, place: Point) -> Point {
        let Point { x, y } = place - self.middle;
        Point::new(
            self.middle.x + (x + self.shear * y) * self.scale(y),
            place.y,
        )
    }

    fn scale(&self, below_middle: f32) -> f32 {
        1.0 + (self.spread * below_middle).clamp(-0.1, 0.1)
    }
}

fn mean(places: &[Point]) -> Point {
    places
        .iter()
        .fold(Point::default(), |sum, &place| sum + place)
        * (1.0 / places.len() as f32)
}

/// The sum of the glyphs' places within their columns, as directions on a circle.
fn phasor(glyphs: &[Point], pitch: f32) -> Point {
    let phase = |glyph: &Point| Point::at_angle(TAU * (glyph.x / pitch).fract());
    glyphs
        .iter()
        .map(phase)
        .fold(Point::default(), |sum, phase| sum + phase)
}

/// The pitch at which the glyphs of each band of rows agree best, and their coherence there. Shear
/// hardly matters within a band. The glyphs are in order from the top down.
fn pitch(glyphs: &[Point], height: f32, narrowest: f32, widest: f32) -> (f32, f32) {
    let (least, most) = bounds(glyphs);
    let band = |glyph: &Point| ((glyph.y - least.y) / (5.0 * height)) as usize;
    let bands: Vec<&[Point]> = glyphs.chunk_by(|a, b| band(a) == band(b)).collect();
    let pairs: usize = bands.iter().map(|band| band.len() * (band.len() - 1)).sum();
    let coherence = |frequency: f32| {
        let agreement =
            |band: &&[Point]| phasor(band, 1.0 / frequency).length().powi(2) - band.len() as f32;
        bands.iter().map(agreement).sum::<f32>() / pairs.max(1) as f32
    };
    let (frequency, coherence) = search(
        1.0 / widest,
        1.0 / narrowest,
        0.25 / (most.x - least.x + height),
        coherence,
    );
    (1.0 / frequency, coherence)
}

impl Phases {
    pub fn follow(glyphs: &[Point], paper: (Point, Point), pitch: f32, band: f32) -> Phases {
        let top = paper.0.y;
        let mut sums = vec![Point::default(); ((paper.1.y - top) / band) as usize + 1];
        for glyph in glyphs {
            let phase = phasor(&[*glyph], pitch);
            let middle = (glyph.y - top) / band;
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = *sum + phase * (1.0 + (index as f32 + 0.5 - middle).powi(2) / 3.0).powi(-2);
            }
        }
        // Each band takes the place of column 0 that is nearest to that of the band above.
        let whole = phasor(glyphs, pitch);
        let mut last = whole.y.atan2(whole.x) / TAU;
        let offsets = sums.iter().map(|&sum| {
            let sum = sum + whole * (1.5 / glyphs.len() as f32);
            let phase = sum.y.atan2(sum.x) / TAU;
            last = phase + (last - phase).round();
            last * pitch
        });
        Phases {
            top,
            band,
            offsets: offsets.collect(),
        }
    }

    pub fn at(&self, y: f32) -> f32 {
        self.offsets[(((y - self.top) / self.band) as usize).min(self.offsets.len() - 1)]
    }
}
