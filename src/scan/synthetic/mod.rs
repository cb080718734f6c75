//! Prints text as a worn line printer would, and scans the sheet. The same seed gives the same page.
//! The pages train the classifier, and test and time the recogniser.

mod canvas;
pub mod face;
pub mod listing;
mod marks;
pub mod random;
pub mod strokes;

use super::image::{GreyImage, Point};
use super::page::window::CellFrame;
use canvas::{Canvas, Strike};
use face::Face;
use random::Random;

/// The printer, the paper, the reader and the scanner. Small lengths are in heights of a capital.
#[derive(Clone, Debug)]
pub struct Style {
    /// Pixels to a column, which is a tenth of the dots to an inch.
    pub pitch: f32,
    /// The height of a capital, the width of an H and the distance between lines, in columns.
    pub capital: f32,
    pub letter_width: f32,
    pub line_spacing: f32,
    /// The blank paper on each side, in columns.
    pub margin: f32,
    /// The angle of the rows, and that by which the columns lean besides, in degrees.
    pub skew: f32,
    pub shear: f32,
    /// The deviation of a line from its place, and of a glyph from its own.
    pub uneven_feed: f32,
    pub jitter: Point,
    /// The thickness of a stroke.
    pub stroke: f32,
    /// How ragged, broken and unevenly struck the glyphs are: 0 is crisp, and 1 is barely legible.
    pub wear: f32,
    /// How far each glyph strays from the face's shape and proportions, from 0 to 1.
    pub variety: f32,
    /// Pen marks, and specks, to a hundred cells.
    pub pen_marks: f32,
    pub specks: f32,
    /// Where a rule lies under each line, measured from the line's middle.
    pub rules: Option<f32>,
    /// The number of columns between upright rules.
    pub upright_rules: Option<usize>,
    pub has_holes: bool,
    /// The brightness of the paper, of every other band of three lines, and of the ink.
    pub paper: f32,
    pub bars: f32,
    pub ink: f32,
    pub blur: f32,
    /// The deviation of the scanner's noise, in grey levels.
    pub grain: f32,
    /// The share of ink from which a one-bit scanner sees black. `None` scans in grey.
    pub threshold: Option<f32>,
}

impl Default for Style {
    /// A fair copy of a worn listing, at 300 dots an inch.
    fn default() -> Style {
        Style {
            pitch: 30.0,
            capital: 1.0,
            letter_width: 0.7,
            line_spacing: 1.667,
            margin: 6.0,
            skew: 0.0,
            shear: 0.0,
            uneven_feed: 0.04,
            jitter: Point::new(0.02, 0.03),
            stroke: 0.125,
            wear: 0.4,
            variety: 0.0,
            pen_marks: 0.0,
            specks: 2.0,
            rules: None,
            upright_rules: None,
            has_holes: false,
            paper: 235.0,
            bars: 235.0,
            ink: 40.0,
            blur: 0.2,
            grain: 3.0,
            threshold: None,
        }
    }
}

/// A scanned sheet, and where each cell of each line should have been printed on it.
pub struct Sheet {
    pub image: GreyImage,
    pub cells: Vec<Vec<CellFrame>>,
}

/// Prints lines on a sheet that is just large enough for them and the margins.
pub fn print(lines: &[impl AsRef<str>], face: &Face, style: &Style, random: &mut Random) -> Sheet {
    let columns = lines
        .iter()
        .map(|line| line.as_ref().len())
        .max()
        .unwrap_or(0);
    let across = Point::at_angle(style.skew.to_radians()) * style.pitch;
    let down = Point::at_angle((style.skew + style.shear).to_radians()).turned() * style.pitch;
    let text = Point::new(columns as f32, lines.len() as f32 * style.line_spacing);
    let size = Point::new(
        text.x * across.x.abs() + text.y * down.x.abs() + 2.0 * style.margin * style.pitch,
        text.x * across.y.abs() + text.y * down.y.abs() + 2.0 * style.margin * style.pitch,
    );
    let mut canvas = Canvas::new(size.x as usize + 2, size.y as usize + 2, random);
    let place = |column: f32, line: f32| {
        size * 0.5
            + across * (column + 0.5 - text.x / 2.0)
            + down * ((line + 0.5) * style.line_spacing - text.y / 2.0)
    };

    let mut cells = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        let feed = down * random.around(style.uneven_feed * style.capital);
        let frame = |column: usize| CellFrame {
            centre: place(column as f32, number as f32) + feed,
            across,
            down: across.turned() * style.capital,
        };
        let frames: Vec<CellFrame> = (0..columns).map(frame).collect();
        for (character, &frame) in line.as_ref().bytes().zip(&frames) {
            type_character(&mut canvas, character, frame, face, style, random);
        }
        cells.push(frames);
    }
    mark(
        &mut canvas,
        &place,
        (columns, lines.len()),
        face,
        style,
        random,
    );
    canvas.blur(style.blur);
    let band = |x: usize, y: usize| {
        let line = (Point::new(x as f32, y as f32) - place(0.0, -0.5)).dot(across.turned());
        (line / (3.0 * style.line_spacing * style.pitch * style.pitch)).floor() as i32
    };
    let image = GreyImage::from_fn(canvas.width, canvas.height, |x, y| {
        let paper = if band(x, y) % 2 == 0 {
            style.bars
        } else {
            style.paper
        };
        let ink = canvas.ink[y * canvas.width + x];
        let noise = random.around(style.grain);
        match style.threshold {
            Some(threshold) => u8::from(ink + noise / 200.0 < threshold) * 255,
            None => (paper + (style.ink - paper) * ink + noise) as u8,
        }
    });
    Sheet { image, cells }
}

fn type_character(
    canvas: &mut Canvas,
    character: u8,
    cell: CellFrame,
    face: &Face,
    style: &Style,
    random: &mut Random,
) {
    let Some(shapes) = face.glyphs.get(&character) else {
        return;
    };
    let glyph = if style.variety > 0.0 {
        random.pick(shapes)
    } else {
        &shapes[0]
    };
    let mut vary = |deviation: f32| random.around(deviation * style.variety);
    let width = style.letter_width / face.glyphs[&b'H'][0].size().x * (1.0 + vary(0.06));
    let frame = CellFrame {
        across: cell.across * width.min(1.0 / glyph.size().x) + cell.down * vary(0.015),
        down: cell.down * (1.0 + vary(0.04)) + cell.across * vary(0.025),
        centre: cell.centre
            + cell.across * random.around(style.jitter.x)
            + cell.down * random.around(style.jitter.y),
    };
    // A stop takes the hammer's whole blow on a small face, so it prints heavy and whole.
    let is_stop = b".,:'".contains(&character);
    let wear = style.stroke * style.wear * if is_stop { 0.4 } else { 1.0 };
    let strike = Strike {
        spread: (style.stroke - face.stroke) / 2.0
            + random.around(0.13 * wear)
            + if is_stop { 0.015 } else { 0.0 },
        tilt: Point::new(random.around(0.55 * wear), random.around(0.45 * wear)),
        clip: *random.pick(&[
            Point::new(0.0, 2.9),
            Point::new(0.0, 2.9),
            Point::new(0.0, -2.8),
            Point::new(4.0, 0.0),
            Point::new(-4.0, 0.0),
        ]) * if !is_stop && random.chance(0.2 * style.wear * style.wear) {
            random.between(0.8, 1.05)
        } else {
            0.0
        },
        roughness: 0.3 * wear,
        breaks: random.between(0.0, 1.6) * wear,
        bend: 0.025 * style.variety,
        darkness: 1.0 - random.between(0.0, 0.35) * style.wear,
    };
    canvas.strike(glyph, frame, strike, random);
}

/// Adds everything but the type. `place` gives the middle of a cell from its column and line.
fn mark(
    canvas: &mut Canvas,
    place: &impl Fn(f32, f32) -> Point,
    (columns, lines): (usize, usize),
    face: &Face,
    style: &Style,
    random: &mut Random,
) {
    let (right, foot, size) = (columns as f32, lines as f32, style.capital * style.pitch);
    let count = |in_a_hundred: f32| (in_a_hundred * right * foot / 100.0).round() as usize;
    let anywhere =
        |random: &mut Random| place(random.between(-1.0, right), random.between(-1.0, foot));
    for _ in 0..count(style.pen_marks) {
        marks::pen_mark(canvas, face, anywhere(random), size, random);
    }
    for _ in 0..count(style.specks) {
        marks::speck(canvas, anywhere(random), size, random);
    }
    let (thickness, darkness) = (size * random.between(0.04, 0.11), random.between(0.45, 1.0));
    if let Some(below) = style.rules {
        for line in (0..lines).map(|line| line as f32 + below * style.capital / style.line_spacing)
        {
            marks::rule(
                canvas,
                (place(-2.0, line), place(right + 1.0, line)),
                thickness,
                darkness,
                random,
            );
        }
    }
    if let Some(apart) = style.upright_rules {
        for column in (0..=columns)
            .step_by(apart)
            .map(|column| column as f32 - 0.5)
        {
            marks::rule(
                canvas,
                (place(column, -1.0), place(column, foot)),
                thickness,
                darkness,
                random,
            );
        }
    }
    if style.has_holes {
        let is_black = random.chance(0.5);
        for line in (0..lines).step_by(3) {
            for column in [-4.2, right + 3.2] {
                marks::hole(
                    canvas,
                    place(column, line as f32 + 0.3),
                    style.pitch,
                    is_black,
                    random,
                );
            }
        }
    }
}
