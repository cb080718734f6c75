//! A typeface as distance fields, which can be printed at any size and weight.

use std::collections::BTreeMap;

use crate::scan::image::{GreyImage, Point};

/// The side of a glyph's field, in pixels.
pub const SIDE: usize = 96;
/// The height of a capital in a glyph's field. The capital's middle is the field's middle.
pub const CAPITAL: f32 = 52.0;
/// The field's steps to one capital's height.
const STEPS: f32 = 400.0;

/// The shape of one character. Its lengths are in heights of a capital, from the cell's middle.
#[derive(Clone)]
pub struct Glyph {
    /// How deep inside the ink each pixel is. The edge of the ink is at 128.
    depths: GreyImage,
    /// The top left and bottom right corners of the ink.
    pub corners: (Point, Point),
}

pub struct Face {
    /// The shapes of each character. A style without variety prints only the first.
    pub glyphs: BTreeMap<u8, Vec<Glyph>>,
    /// The thickness of a stroke.
    pub stroke: f32,
}

impl Glyph {
    /// A glyph from how deep inside the ink each place is, which is negative outside it.
    pub fn new(depth: impl Fn(Point) -> f32) -> Glyph {
        let (mut least, mut most) = (Point::new(1.0, 1.0), Point::new(-1.0, -1.0));
        let depths = GreyImage::from_fn(SIDE, SIDE, |x, y| {
            let place = (Point::new(x as f32, y as f32) - middle()) * (1.0 / CAPITAL);
            let depth = depth(place);
            if depth > 0.0 {
                least = Point::new(least.x.min(place.x), least.y.min(place.y));
                most = Point::new(most.x.max(place.x), most.y.max(place.y));
            }
            (128.5 + depth * STEPS) as u8
        });
        Glyph {
            depths,
            corners: (least, most),
        }
    }

    pub fn depth(&self, place: Point) -> f32 {
        (self.depths.sample(place * CAPITAL + middle()) - 128.0) / STEPS
    }

    pub fn size(&self) -> Point {
        self.corners.1 - self.corners.0
    }

    pub fn centre(&self) -> Point {
        (self.corners.0 + self.corners.1) * 0.5
    }
}

fn middle() -> Point {
    Point::new(SIDE as f32 / 2.0, SIDE as f32 / 2.0)
}

/// The distance from a place to the nearest part of a straight stroke.
pub fn distance_to_segment(place: Point, from: Point, to: Point) -> f32 {
    let step = to - from;
    let along = ((place - from).dot(step) / step.dot(step).max(1e-9)).clamp(0.0, 1.0);
    (place - from - step * along).length()
}
