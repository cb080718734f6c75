//! An endless, seeded supply of labelled windows, cut from sheets of random text in random styles.

use crate::scan::image::Point;
use crate::scan::network::{ALPHABET, class_of};
use crate::scan::page::ink;
use crate::scan::page::window::{CellFrame, STOP, Window};
use crate::scan::synthetic::face::Face;
use crate::scan::synthetic::random::Random;
use crate::scan::synthetic::{Style, print};

/// The windows wait in a pool of this size, so that a batch draws on many sheets.
const POOL: usize = 30_000;
/// How often a window is drawn, on average, before it leaves the pool.
const USES: usize = 2;

pub struct Samples<'a> {
    faces: Vec<&'a Face>,
    pool: Vec<(Window, usize)>,
    random: Random,
}

impl<'a> Samples<'a> {
    pub fn new(faces: Vec<&'a Face>, seed: u64) -> Samples<'a> {
        Samples {
            faces,
            pool: Vec::new(),
            random: Random::new(seed),
        }
    }

    /// The next window, with its class.
    pub fn draw(&mut self) -> (Window, usize) {
        while self.pool.len() < POOL {
            self.add_sheet();
        }
        let index = self.random.below(self.pool.len());
        if self.random.below(USES) == 0 {
            self.pool.swap_remove(index)
        } else {
            self.pool[index].clone()
        }
    }

    fn add_sheet(&mut self) {
        let random = &mut self.random;
        let (face, style) = (*random.pick(&self.faces), style(random));
        let blanks = if style.pen_marks > 0.0 {
            random.between(0.2, 0.7)
        } else {
            0.2
        };
        let lines: Vec<String> = (0..6).map(|_| line(face, blanks, random)).collect();
        let sheet = print(&lines, face, &style, random);
        let Some(ink) = ink::separate(&sheet.image) else {
            return;
        };
        // The recogniser measures the ink's height, and never finds a grid exactly.
        let height = 1.0 + style.stroke - face.stroke + random.around(0.04);
        for (line, frames) in lines.iter().zip(sheet.cells) {
            for (character, cell) in line.bytes().zip(frames) {
                let centre = cell.centre
                    + cell.across * random.around(0.035)
                    + cell.down * random.around(0.03);
                let window = Window::cut(
                    &ink,
                    CellFrame {
                        centre,
                        down: cell.down * height,
                        ..cell
                    },
                    STOP,
                );
                self.pool.extend(window.zip(class_of(character)));
            }
        }
    }
}

/// A line of random characters, with digits and runs of blanks as common as they are in a listing.
fn line(face: &Face, blanks: f32, random: &mut Random) -> String {
    let mut is_blank = false;
    let character = |_| {
        if random.chance(0.6) {
            is_blank = random.chance(blanks);
        }
        let character = *if random.chance(0.15) {
            random.pick(b"0000000112345678899")
        } else {
            random.pick(&ALPHABET[1..])
        };
        if is_blank || !face.glyphs.contains_key(&character) {
            ' '
        } else {
            char::from(character)
        }
    };
    (0..20).map(character).collect()
}

fn style(random: &mut Random) -> Style {
    let pitch = if random.chance(0.3) {
        random.between(8.5, 15.0)
    } else {
        random.between(15.0, 32.0)
    };
    let (capital, paper) = (random.between(0.85, 1.3), random.between(150.0, 255.0));
    let is_one_bit = pitch > 12.0 && random.chance(0.6);
    let thinnest = if is_one_bit {
        (1.5 / pitch / capital).max(0.06)
    } else {
        0.06
    };
    Style {
        pitch,
        capital,
        letter_width: random.between(0.56, 0.86),
        line_spacing: capital * random.between(1.15, 1.9),
        margin: 1.0,
        skew: random.around(1.0),
        shear: random.around(0.5),
        uneven_feed: random.between(0.0, 0.07),
        jitter: Point::new(random.between(0.01, 0.05), random.between(0.01, 0.07)),
        stroke: random.between(thinnest, 0.17)
            + if random.chance(0.25) {
                random.between(0.0, 0.08)
            } else {
                0.0
            },
        wear: random.between(0.0, 1.0),
        variety: random.between(0.3, 1.2),
        pen_marks: if random.chance(0.6) {
            random.between(2.0, 14.0)
        } else {
            0.0
        },
        specks: random.between(0.0, 1.0).powi(5) * 400.0,
        rules: random.chance(0.1).then(|| random.between(-0.9, 0.9)),
        upright_rules: random.chance(0.06).then(|| 1 + random.below(6)),
        has_holes: false,
        paper,
        bars: paper
            * if random.chance(0.2) {
                random.between(0.75, 1.0)
            } else {
                1.0
            },
        ink: paper * random.between(0.0, 0.5),
        blur: random.between(0.0, 0.33),
        grain: random.between(0.0, 1.0).powi(2) * 12.0,
        threshold: is_one_bit.then(|| random.between(0.3, 0.55)),
    }
}
