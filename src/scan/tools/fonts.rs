//! Turns font files into faces, and lists the fonts that the classifier is trained on.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

use ab_glyph::{Font, FontVec};

use crate::scan::image::Point;
use crate::scan::network::ALPHABET;
use crate::scan::synthetic::face::{CAPITAL, Face, Glyph, SIDE, distance_to_segment};

/// The training fonts, under Debian's font folder. Each has the characters to leave out of it, such
/// as an I that is a bare stroke, and the number of times that it is drawn for another's once.
pub const TRAINING: [(&str, &str, usize); 22] = [
    ("opentype/courier-prime/Courier Prime Sans.otf", "", 4),
    ("opentype/courier-prime/Courier Prime Code.otf", "", 1),
    ("opentype/courier-prime/Courier Prime.otf", "", 2),
    ("opentype/league-mono/LeagueMono-Light.otf", "", 3),
    ("opentype/league-mono/LeagueMono-NarrowRegular.otf", "", 1),
    ("opentype/ocr-b/OCRB.otf", "", 3),
    ("opentype/jura/Jura-Medium.otf", "I", 1),
    ("truetype/routed-gothic/routed-gothic.ttf", "I1", 3),
    ("truetype/ocr-a/OCRA.ttf", "'", 1),
    ("truetype/3270/3270-Regular.ttf", "", 1),
    ("truetype/gnutypewriter/GNUTypewriter.ttf", "", 1),
    ("truetype/cmu/cmuntt.ttf", "", 1),
    ("truetype/freefont/FreeMono.ttf", "", 1),
    ("truetype/freefont/FreeMonoBold.ttf", "", 1),
    ("truetype/dejavu/DejaVuSansMono.ttf", "", 2),
    ("truetype/noto/NotoSansMono-Regular.ttf", "", 1),
    ("truetype/inconsolata/Inconsolata.otf", "", 1),
    ("truetype/jetbrains-mono/JetBrainsMono-Light.ttf", "", 2),
    ("truetype/anonymous-pro/Anonymous Pro.ttf", "", 1),
    ("truetype/mononoki/mononoki-Regular.ttf", "", 1),
    ("truetype/firacode/FiraCode-Regular.ttf", "", 1),
    ("fonts-go/Go-Mono.ttf", "", 1),
];

/// Outlines are drawn at this many times the size of a glyph's field.
const FINENESS: f32 = 2.0;

/// The face of a font file. The first shape of each character is the font's own, and the others
/// are the forms that it had on line printers.
pub fn load(path: &Path, left_out: &str) -> Result<Face, Box<dyn Error>> {
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let font = FontVec::try_from_vec(bytes)?;
    let outline = |character: u8, scale: f32| {
        font.outline_glyph(font.glyph_id(char::from(character)).with_scale(scale))
    };
    let height = outline(b'H', 1000.0)
        .ok_or("the font has no H")?
        .px_bounds()
        .height();
    let scale = 1000.0 * CAPITAL * FINENESS / height;

    let side = SIDE * FINENESS as usize;
    let mut glyphs = BTreeMap::new();
    for &character in ALPHABET
        .iter()
        .filter(|&character| !left_out.as_bytes().contains(character))
    {
        let Some(outline) = outline(character, scale) else {
            continue;
        };
        let bounds = outline.px_bounds();
        let left = (side as f32 - bounds.width()) / 2.0;
        let top = (side as f32 + CAPITAL * FINENESS) / 2.0 + bounds.min.y;
        let mut is_ink = vec![false; side * side];
        outline.draw(|x, y, coverage| {
            let (x, y) = ((left + x as f32) as usize, (top + y as f32) as usize);
            is_ink[y.min(side - 1) * side + x.min(side - 1)] = coverage > 0.5;
        });
        glyphs.insert(character, vec![from_pixels(&is_ink, side)]);
    }
    let stem = &glyphs[&b'L'][0];
    let is_stem = |step: &i32| stem.depth(Point::new(*step as f32 / 400.0, -0.05)) > 0.0;
    let stroke = (-200..100).filter(is_stem).count() as f32 / 400.0;
    add_period_forms(&mut glyphs, stroke);
    Ok(Face { glyphs, stroke })
}

fn from_pixels(is_ink: &[bool], side: usize) -> Glyph {
    let is_edge = |&index: &usize| {
        is_ink[index]
            && [index - 1, index + 1, index - side, index + side]
                .iter()
                .any(|&near| !is_ink[near])
    };
    let pixel = |index: usize| Point::new((index % side) as f32, (index / side) as f32);
    let edge: Vec<Point> = (side..side * side - side)
        .filter(is_edge)
        .map(pixel)
        .collect();
    Glyph::new(|place| {
        let at = place * (CAPITAL * FINENESS) + Point::new(side as f32, side as f32) * 0.5;
        let squares = edge.iter().map(|&edge| (edge - at).dot(edge - at));
        let distance = squares.fold(f32::MAX, f32::min).sqrt();
        let is_inside = is_ink[at.y.round() as usize * side + at.x.round() as usize];
        (0.5 + if is_inside { distance } else { -distance }) / (CAPITAL * FINENESS)
    })
}

/// Line printers had a plain zero, large stops, and signs that keep within the height of a capital.
fn add_period_forms(glyphs: &mut BTreeMap<u8, Vec<Glyph>>, stroke: f32) {
    // Each form is that of a source character, with its new width and height and its new middle.
    let size = |character: u8| {
        glyphs
            .get(&character)
            .map_or(Point::default(), |shapes| shapes[0].size())
    };
    let (zero, letter) = (size(b'0'), size(b'H').x);
    let forms = [
        (
            b'0',
            b'O',
            Point::new(zero.x.min(size(b'O').x) * 0.95, zero.y),
            0.0,
        ),
        (b'0', b'O', Point::new(letter * 0.8, 1.0), 0.0),
        (b'0', b'O', Point::new(letter * 0.98, 1.0), 0.0),
        (b'*', b'*', Point::new(letter * 0.95, 0.66), 0.0),
        (b'*', b'*', Point::new(letter * 0.8, 0.55), 0.03),
        (b'+', b'+', Point::new(letter * 0.9, 0.62), 0.0),
        (b'-', b'-', Point::new(letter * 1.05, stroke * 1.1), 0.02),
        (b'=', b'=', Point::new(letter * 0.85, 0.38), 0.0),
        (b'/', b'/', Point::new(letter * 0.9, 1.0), 0.0),
        (b'(', b'(', Point::new(letter * 0.45, 1.04), 0.0),
        (b')', b')', Point::new(letter * 0.45, 1.04), 0.0),
        (b'$', b'$', Point::new(letter, 1.08), 0.0),
        (b'Q', b'Q', Point::new(size(b'Q').x, 1.12), 0.05),
        (b'.', b'.', Point::new(0.34, 0.34), 0.34),
        (b',', b',', Point::new(0.34, 0.56), 0.42),
        (b',', b',', Point::new(0.36, 0.42), 0.4),
        (b',', b',', Point::new(0.36, 0.58), 0.3),
        (b'.', b'.', Point::new(0.28, 0.28), 0.3),
        (b'0', b'O', Point::new(letter * 0.72, 0.97), 0.0),
        (b'\'', b',', Point::new(0.25, 0.45), -0.3),
    ];
    for (character, source, size, middle) in forms {
        let Some(source) = glyphs.get(&source).map(|shapes| shapes[0].clone()) else {
            continue;
        };
        let ratio = Point::new(source.size().x / size.x, source.size().y / size.y);
        let form = Glyph::new(|place| {
            source.depth(
                source.centre() + Point::new(place.x * ratio.x, (place.y - middle) * ratio.y),
            )
        });
        glyphs.entry(character).or_default().push(form);
    }
    // Many printers had an O with square shoulders, to tell it from the zero. Its upper half is
    // the foot of a U, turned over.
    let cup = glyphs[&b'U'][0].clone();
    let square = Glyph::new(|place| cup.depth(Point::new(place.x * 0.96, place.y.abs())));
    let shapes = glyphs.entry(b'O').or_default();
    shapes.extend([shapes[0].clone(), square.clone()]);
    // Their Q kept to the line, with its tail across the bowl, and their 1 had a short level flag.
    let line = |place: Point, from: (f32, f32), to: (f32, f32)| {
        stroke / 2.0
            - distance_to_segment(
                place,
                Point::new(from.0 * letter, from.1),
                Point::new(to.0 * letter, to.1),
            )
    };
    for bowl in [glyphs[&b'O'][0].clone(), square] {
        let form = Glyph::new(|place| {
            bowl.depth(place)
                .max(line(place, (0.03, 0.15), (0.48, 0.5)))
        });
        glyphs.entry(b'Q').or_default().push(form);
    }
    let end = 0.5 - stroke / 2.0;
    let one = [
        ((0.0, -end), (0.0, end)),
        ((-0.25, end), (0.25, end)),
        ((-0.22, 0.06 - end), (0.0, -end)),
    ];
    glyphs.entry(b'1').or_default().push(Glyph::new(|place| {
        one.iter()
            .map(|&(from, to)| line(place, from, to))
            .fold(f32::MIN, f32::max)
    }));
}
