//! A sheet of green-bar fanfold, 14 7/8 by 11 inches, and the type on it.

use super::fanfold::{Fanfold, Strike};
use super::figure::{Colour, Document, Font, Path, Pen, Point, Shape};
use crate::device::page::{PAGE_LINES, PAGE_WIDTH};

const INCH: f32 = 72.0;
const WIDTH: f32 = 14.875 * INCH;
const HEIGHT: f32 = 11.0 * INCH;
pub const SIZE: Point = (WIDTH, HEIGHT);
const LINE: f32 = HEIGHT / PAGE_LINES as f32;
const BAR: f32 = INCH / 2.0;
/// The strip at each side that the tractors grip.
const STRIP: f32 = INCH / 2.0;
const HOLE_RADIUS: f32 = 5.0 / 64.0 * INCH;
/// The outer and inner edges of the two scales of line numbers.
const FRAME: f32 = 41.0;
const SCALE: f32 = 54.0;
const FRAME_TOP: f32 = INCH;
const FRAME_BOTTOM: f32 = HEIGHT - 0.25;

const PAPER: Colour = Colour(0xfffef8);
const STRIP_PAPER: Colour = Colour(0xfaf8ee);
const GREEN: Colour = Colour(0xdbf0db);
const RULING: Colour = Colour(0x94c79b);
const NUMERALS: Colour = Colour(0x6fae79);
const PERFORATION: Colour = Colour(0xb4b2a4);
const SHADOW: Colour = Colour(0x8a8f8a);
/// What shows through the holes of a sheet that lies on nothing in particular.
const BEHIND: Colour = Colour(0xc6cac5);
/// A chain printer's characters are small for their pitch of ten to the inch.
const TYPE: Font = Font {
    pitch: INCH / 10.0,
    ..Font::new(Colour(0x1d2230), 10.75)
};

/// Each digit as a line through a grid of 5 by 9 points, two figures a point. The form's numbers
/// are drawn, not set in type, so that a search or a copy finds only what the job printed.
const DIGITS: [&str; 10] = [
    "10 30 41 47 38 18 07 01 10",
    "11 20 28",
    "01 10 30 41 43 07 08 48",
    "01 10 30 41 43 34 24 34 45 47 38 18 07",
    "38 30 06 46",
    "40 00 04 13 33 44 47 38 18 07",
    "41 30 10 01 07 18 38 47 44 33 13 04",
    "00 40 18",
    "14 03 01 10 30 41 43 34 14 05 07 18 38 47 45 34",
    "07 18 38 47 41 30 10 01 04 15 35 44",
];

impl Document for Fanfold {
    fn title(&self) -> &str {
        &self.title
    }

    fn size(&self) -> Point {
        SIZE
    }

    fn pages(&self) -> usize {
        self.sheets.len()
    }

    fn stock(&self) -> Vec<Shape> {
        blank_sheet(SHADOW, BEHIND)
    }

    fn page(&self, index: usize) -> Vec<Shape> {
        let left = (WIDTH - PAGE_WIDTH as f32 * TYPE.pitch + TYPE.spacing()) / 2.0;
        let print = |strike: &Strike| {
            let baseline = (self.first_line + strike.line) as f32 * LINE + 0.77 * LINE;
            // A second strike never falls quite on the first, which is what makes it bold.
            let slip: f32 = if strike.is_overprint { 0.3 } else { 0.0 };
            Shape::Text(TYPE.at((left + slip, baseline), &strike.text))
        };
        self.sheets[index].strikes.iter().map(print).collect()
    }

    fn bookmarks(&self) -> Vec<(&'static str, usize)> {
        let groups = self.groups().into_iter();
        groups.map(|it| (it.title, it.sheets.start)).collect()
    }
}

/// The unprinted form. Its holes show `behind`, and `shadow` under their upper edge.
pub fn blank_sheet(shadow: Colour, behind: Colour) -> Vec<Shape> {
    let (mut sheet, mut between_strips) = (Path::default(), Path::default());
    sheet.rectangle((0.0, 0.0), (WIDTH, HEIGHT));
    between_strips.rectangle((STRIP, 0.0), (WIDTH - STRIP, HEIGHT));
    let perforating = Pen {
        dash: Some(2.25),
        ..Pen::new(PERFORATION, 0.6)
    };
    vec![
        Shape::Fill(sheet, STRIP_PAPER),
        Shape::Fill(between_strips, PAPER),
        Shape::Fill(bars(), GREEN),
        Shape::Stroke(ruling(), Pen::new(RULING, 0.5)),
        Shape::Stroke(line_numbers(), Pen::new(NUMERALS, 0.5)),
        Shape::Stroke(perforations(), perforating),
        Shape::Fill(feed_holes(0.0), shadow),
        Shape::Fill(feed_holes(0.7), behind),
    ]
}

/// The top of each half inch under the clear first inch.
fn bands() -> impl Iterator<Item = f32> {
    (0..20).map(|band| FRAME_TOP + band as f32 * BAR)
}

fn bars() -> Path {
    let mut path = Path::default();
    for top in bands().step_by(2) {
        path.rectangle((SCALE, top), (WIDTH - SCALE, top + BAR));
    }
    path
}

fn ruling() -> Path {
    let mut path = Path::default();
    path.rounded((FRAME, FRAME_TOP), (WIDTH - FRAME, FRAME_BOTTOM), 6.0);
    for top in bands().skip(1) {
        path.lines([(SCALE, top), (WIDTH - SCALE, top)]);
    }
    for x in [SCALE, WIDTH - SCALE] {
        path.lines([(x, FRAME_TOP), (x, FRAME_BOTTOM)]);
    }
    // The targets by which the operator lines the form up.
    for x in [(FRAME + SCALE) / 2.0, WIDTH - (FRAME + SCALE) / 2.0] {
        path.circle((x, BAR / 2.0), 3.5);
        path.lines([(x - 6.0, BAR / 2.0), (x + 6.0, BAR / 2.0)]);
        path.lines([(x, BAR / 2.0 - 6.0), (x, BAR / 2.0 + 6.0)]);
    }
    path
}

/// The form numbers six lines to the inch on the left, and eight on the right.
fn line_numbers() -> Path {
    let mut path = Path::default();
    let middle = (FRAME + SCALE) / 2.0;
    for (x, lines) in [(middle, 60), (WIDTH - middle, 80)] {
        let step = (HEIGHT - FRAME_TOP) / lines as f32;
        for line in 1..=lines {
            numeral(&mut path, (x, FRAME_TOP + (line as f32 - 0.5) * step), line);
        }
    }
    path
}

fn numeral(path: &mut Path, (x, y): Point, number: u32) {
    const GRID: f32 = 0.55;
    let digits = number.to_string();
    for (place, digit) in digits.bytes().enumerate() {
        let left = (place as f32 - digits.len() as f32 / 2.0) * 6.5 + 1.25;
        let point = |figures: &str| {
            let [across, down] = [0, 1].map(|at| f32::from(figures.as_bytes()[at] - b'0'));
            (x + (left + across) * GRID, y + (down - 4.0) * GRID)
        };
        path.lines(DIGITS[usize::from(digit - b'0')].split(' ').map(point));
    }
}

fn perforations() -> Path {
    let mut path = Path::default();
    for x in [STRIP, WIDTH - STRIP] {
        path.lines([(x, 0.0), (x, HEIGHT)]);
    }
    path.lines([(0.0, 0.3), (WIDTH, 0.3)]);
    path
}

/// The holes, made smaller by `inset` and moved down so that a crescent is left above.
fn feed_holes(inset: f32) -> Path {
    let mut path = Path::default();
    for hole in 0..22 {
        let y = (hole as f32 + 0.5) * BAR + inset * 0.6;
        for x in [STRIP / 2.0, WIDTH - STRIP / 2.0] {
            path.circle((x, y), HOLE_RADIUS - inset);
        }
    }
    path
}
