//! A sheet on which type and pen strokes are drawn.

use super::face::{Glyph, distance_to_segment};
use super::random::{Noise, Random};
use crate::scan::image::Point;
use crate::scan::page::window::CellFrame;

/// How much of each pixel is inked, from 0 to 1.
pub struct Canvas {
    pub width: usize,
    pub height: usize,
    pub ink: Vec<f32>,
    noise: Noise,
}

/// How one glyph met the paper. Lengths are in heights of a capital.
#[derive(Clone, Copy)]
pub struct Strike {
    /// How far the ink spreads past the glyph's outline. It is negative for a light strike.
    pub spread: f32,
    /// How much the spread changes from the middle of the glyph to one side, as when a hammer is late.
    pub tilt: Point,
    /// A step towards a side of the glyph that missed the paper. The longer it is, the more is lost.
    pub clip: Point,
    /// How ragged the edges are.
    pub roughness: f32,
    /// How deep the bites are that a dry ribbon takes out of the strokes.
    pub breaks: f32,
    /// How far the shape is bent from the face's own.
    pub bend: f32,
    pub darkness: f32,
}

impl Canvas {
    pub fn new(width: usize, height: usize, random: &mut Random) -> Canvas {
        Canvas {
            width,
            height,
            ink: vec![0.0; width * height],
            noise: Noise::new(random),
        }
    }

    /// Prints a glyph. Both steps of the frame are one unit of the glyph's own lengths.
    pub fn strike(&mut self, glyph: &Glyph, frame: CellFrame, strike: Strike, random: &mut Random) {
        let CellFrame {
            centre,
            across,
            down,
        } = frame;
        let area = across.x * down.y - across.y * down.x;
        let (to_x, to_y) = (
            down.turned() * (-1.0 / area),
            across.turned() * (1.0 / area),
        );
        let half = glyph.size() * 0.5
            + Point::new(1.0, 1.0) * (0.07 + strike.spread.max(0.0) + strike.bend);
        let reach = Point::new(
            across.x.abs() * half.x + down.x.abs() * half.y + 1.0,
            across.y.abs() * half.x + down.y.abs() * half.y + 1.0,
        );
        let middle = centre + across * glyph.centre().x + down * glyph.centre().y;
        let [edges, bites] = [(); 2].map(|()| Noise::place(random));
        let bends = [(); 6].map(|()| random.around(strike.bend));
        let (sharpness, noise) = (down.length(), &self.noise);
        let ink_at = |pixel: Point| {
            let Point { x, y } = Point::new((pixel - centre).dot(to_x), (pixel - centre).dot(to_y));
            // These terms move a glyph's waist and taper its sides, as faces differ from each other.
            let (waist, belly) = (1.0 - 4.0 * y * y, 1.0 - 9.0 * x * x);
            let place = Point::new(
                x + bends[0] * waist * 0.5 + bends[1] * x * y * 5.0 + bends[2] * x * waist * 2.0,
                y + bends[3] * waist * 1.3 + bends[4] * x * y * 3.0 + bends[5] * y * belly * 0.7,
            );
            let mut depth = glyph.depth(place) + strike.spread + strike.tilt.dot(place);
            depth -= (strike.clip.dot(place) - 1.0).max(0.0) * 0.5;
            if depth > -0.1 {
                depth += strike.roughness * noise.at(edges + place * 13.0);
                depth -= strike.breaks * (noise.at(bites + place * 4.5) - 0.1).max(0.0);
            }
            (depth * sharpness + 0.5).clamp(0.0, 1.0) * strike.darkness
        };
        paint(
            &mut self.ink,
            self.width,
            (middle - reach, middle + reach),
            ink_at,
        );
    }

    /// Draws a line through some places. A `skipping` pen leaves that share of the line undrawn.
    pub fn line(
        &mut self,
        places: &[Point],
        thickness: f32,
        darkness: f32,
        skipping: f32,
        random: &mut Random,
    ) {
        let mut pressure = 1.0;
        for pair in places.windows(2) {
            pressure = (pressure + random.around(0.08)).clamp(0.65, 1.3);
            if random.chance(skipping) {
                continue;
            }
            let (from, to, radius) = (pair[0], pair[1], thickness * pressure / 2.0);
            let reach = Point::new((to.x - from.x).abs(), (to.y - from.y).abs()) * 0.5
                + Point::new(radius + 1.0, radius + 1.0);
            let middle = (from + to) * 0.5;
            paint(
                &mut self.ink,
                self.width,
                (middle - reach, middle + reach),
                |pixel| {
                    (radius - distance_to_segment(pixel, from, to) + 0.5).clamp(0.0, 1.0) * darkness
                },
            );
        }
    }

    /// Blurs the ink a little, as a lens does. At an `amount` of 1/3 three pixels count alike.
    pub fn blur(&mut self, amount: f32) {
        for step in [1, self.width] {
            let sharp = self.ink.clone();
            let neighbours = sharp.iter().zip(&sharp[(2 * step).min(sharp.len())..]);
            for (ink, (before, after)) in self.ink[step..].iter_mut().zip(neighbours) {
                *ink += amount * (before + after - 2.0 * *ink);
            }
        }
    }
}

/// Adds ink to the pixels between two corners.
fn paint(ink: &mut [f32], width: usize, corners: (Point, Point), ink_at: impl Fn(Point) -> f32) {
    let (least, most) = corners;
    for y in least.y as usize..((most.y + 1.0) as usize).min(ink.len() / width) {
        for x in least.x as usize..((most.x + 1.0) as usize).min(width) {
            let pixel = &mut ink[y * width + x];
            *pixel = pixel.max(ink_at(Point::new(x as f32, y as f32)));
        }
    }
}
