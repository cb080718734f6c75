//! What lies on a page besides its type: pen marks, dirt, rules and tractor holes.

use std::f32::consts::{PI, TAU};

use super::canvas::{Canvas, Strike};
use super::face::Face;
use super::random::Random;
use crate::scan::image::Point;
use crate::scan::page::window::CellFrame;

/// Draws one mark of a reader's pen, or a patch of dirt. `size` is the height of a printed capital.
pub fn pen_mark(canvas: &mut Canvas, face: &Face, at: Point, size: f32, random: &mut Random) {
    let path = match random.below(13) {
        0 | 1 => tick(random),
        2 | 3 => ring(random),
        4 | 5 => handwriting(random),
        6 => curve(
            random.around(0.04),
            random.between(2.0, 14.0),
            0.012,
            random,
        ),
        7 => curve(
            PI / 2.0 + random.around(0.1),
            random.between(1.5, 7.0),
            0.03,
            random,
        ),
        8 => curve(
            random.between(0.0, TAU),
            random.between(1.5, 8.0),
            0.05,
            random,
        ),
        9 => curve(
            random.between(0.0, TAU),
            random.between(1.0, 6.0),
            0.3,
            random,
        ),
        10 => return block_letters(canvas, face, at, size, random),
        11 => {
            return hole(
                canvas,
                at,
                size * random.between(0.85, 1.1),
                random.chance(0.3),
                random,
            );
        }
        _ => return smudge(canvas, at, size, random),
    };
    let middle = path[path.len() / 2];
    let places: Vec<Point> = path
        .iter()
        .map(|&place| at + (place - middle) * size)
        .collect();
    let is_pencil = random.chance(0.25);
    let thickness = size
        * if is_pencil {
            random.between(0.03, 0.08)
        } else {
            random.between(0.06, 0.22)
        };
    let skipping = if is_pencil {
        random.between(0.0, 0.5)
    } else {
        0.0
    };
    canvas.line(
        &places,
        thickness,
        random.between(0.65, 1.0),
        skipping,
        random,
    );
}

/// A stroke that sets out at an angle and wanders.
fn curve(mut angle: f32, length: f32, wander: f32, random: &mut Random) -> Vec<Point> {
    let (mut place, mut turn) = (Point::default(), random.around(wander));
    let step = |_| {
        turn = turn * 0.8 + random.around(wander * 0.6);
        angle += turn;
        place = place + Point::at_angle(angle) * 0.15;
        place
    };
    (0..(length / 0.15) as usize + 2).map(step).collect()
}

/// A tick, or at another angle an arrow's head.
fn tick(random: &mut Random) -> Vec<Point> {
    let angle = if random.chance(0.7) {
        -0.85 + random.around(0.2)
    } else {
        random.between(0.0, TAU)
    };
    let mut path = curve(
        angle - random.between(0.8, 1.7),
        random.between(0.15, 0.6),
        0.06,
        random,
    );
    path.reverse();
    path.push(Point::default());
    path.extend(curve(angle, random.between(0.5, 2.2), 0.04, random));
    path
}

fn ring(random: &mut Random) -> Vec<Point> {
    let radii = Point::new(random.between(0.8, 3.5), random.between(0.75, 2.2));
    let (start, axis) = (
        random.between(0.0, TAU),
        Point::at_angle(random.around(0.25)),
    );
    let (growth, steps) = (random.around(0.002), 40 + random.below(30));
    let place = |step: usize| {
        let round = Point::at_angle(start + step as f32 * 0.1) * (1.0 + growth * step as f32);
        axis * (round.x * radii.x) + axis.turned() * (round.y * radii.y)
    };
    (0..steps).map(place).collect()
}

/// A word of joined loops and humps.
fn handwriting(random: &mut Random) -> Vec<Point> {
    let (axis, slant) = (
        Point::at_angle(random.around(0.35) - 0.15),
        random.between(0.0, 0.7),
    );
    let (scale, mut x, mut path) = (random.between(0.7, 1.5), 0.0, Vec::new());
    for _ in 0..2 + random.below(9) {
        let height = random.pick(&[0.5, 0.6, 0.7, 0.8, 1.6, 2.0, -1.3]) * random.between(0.8, 1.2);
        let (advance, looping) = (random.between(0.3, 0.8), random.between(-0.2, 0.35));
        for step in 0..14 {
            let share = step as f32 / 14.0;
            let rise = height * (1.0 - (share * TAU).cos()) / 2.0;
            let along = x + advance * share + looping * (share * TAU).sin() + slant * rise;
            path.push((axis * along - axis.turned() * rise) * scale);
        }
        x += advance;
    }
    path
}

/// A few characters written one by one, larger than type and askew.
fn block_letters(canvas: &mut Canvas, face: &Face, mut at: Point, size: f32, random: &mut Random) {
    let (axis, size) = (
        Point::at_angle(random.around(0.25)),
        size * random.between(1.4, 2.3),
    );
    for _ in 0..1 + random.below(4) {
        let glyph = &face.glyphs[random.pick(b"02345678902345ABCDEFHJKMNRSWX")][0];
        let down = (axis.turned() - axis * random.between(-0.1, 0.45)) * size;
        let frame = CellFrame {
            centre: at,
            across: axis * (size * random.between(0.6, 1.1)),
            down,
        };
        let spread = (random.between(0.05, 0.1) - face.stroke) / 2.0;
        let strike = Strike {
            spread,
            tilt: Point::default(),
            clip: Point::default(),
            roughness: 0.005,
            breaks: 0.0,
            bend: 0.06,
            darkness: 0.9,
        };
        canvas.strike(glyph, frame, strike, random);
        at = at + axis * (size * random.between(0.6, 0.9));
    }
}

fn smudge(canvas: &mut Canvas, at: Point, size: f32, random: &mut Random) {
    let reach = Point::new(random.between(0.2, 1.5), random.between(0.1, 0.7)) * size;
    for _ in 0..5 + random.below(120) {
        let place = at + Point::new(random.around(reach.x), random.around(reach.y));
        speck(canvas, place, size, random);
    }
}

pub fn speck(canvas: &mut Canvas, at: Point, size: f32, random: &mut Random) {
    let end = at + Point::new(random.around(0.04), random.around(0.04)) * size;
    let thickness = size * (0.02 + 0.12 * random.between(0.0, 1.0).powi(4));
    canvas.line(&[at, end], thickness, random.between(0.5, 1.0), 0.0, random);
}

pub fn rule(
    canvas: &mut Canvas,
    ends: (Point, Point),
    thickness: f32,
    darkness: f32,
    random: &mut Random,
) {
    let step = ends.1 - ends.0;
    let pieces = (step.length() / 24.0) as usize + 1;
    let places: Vec<Point> = (0..=pieces)
        .map(|piece| ends.0 + step * (piece as f32 / pieces as f32))
        .collect();
    canvas.line(&places, thickness, darkness, 0.0, random);
}

/// A tractor hole, seen either as a black disc or as the shadow of its rim.
pub fn hole(canvas: &mut Canvas, at: Point, pitch: f32, is_black: bool, random: &mut Random) {
    if is_black {
        return canvas.line(&[at, at], pitch * 1.56, 1.0, 0.0, random);
    }
    let start = random.between(0.0, TAU);
    let rim = (0..8 + random.below(30))
        .map(|step| at + Point::at_angle(start + step as f32 * 0.2) * (pitch * 0.78));
    canvas.line(&rim.collect::<Vec<Point>>(), pitch * 0.17, 1.0, 0.0, random);
}
