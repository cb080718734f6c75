//! Turns, mirrors and stretches a stored image into the page that a viewer shows.

use super::samples::blend;
use super::{Result, Size};
use crate::scan::GreyImage;

/// How a stored image is to be shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    /// Whether the stored rows become columns.
    pub is_transposed: bool,
    /// Whether the stored columns are taken from right to left.
    pub reverses_x: bool,
    /// Whether the stored rows are taken from bottom to top.
    pub reverses_y: bool,
    /// The height of a stored pixel divided by its width.
    pub aspect: f64,
}

impl Geometry {
    /// The geometry for a value of the Orientation tag of TIFF and Exif, from 1 to 8.
    pub fn from_tag(orientation: usize) -> Geometry {
        Geometry {
            is_transposed: matches!(orientation, 5..=8),
            reverses_x: matches!(orientation, 2 | 3 | 7 | 8),
            reverses_y: matches!(orientation, 3 | 4 | 6 | 7),
            aspect: 1.0,
        }
    }

    /// Takes the shape of a pixel from the dots per unit of length, across and down.
    pub fn with_resolution(self, across: f64, down: f64) -> Geometry {
        Geometry {
            aspect: across / down,
            ..self
        }
    }

    pub fn apply(self, image: GreyImage) -> Result<GreyImage> {
        Ok(self.orient(self.square_pixels(image)?))
    }

    /// Stretches the coarser direction. No scanner has an aspect beyond 8, so that is a bad tag.
    fn square_pixels(self, image: GreyImage) -> Result<GreyImage> {
        if !(1.03..=8.0).contains(&self.aspect.max(1.0 / self.aspect)) {
            return Ok(image);
        }
        let longer =
            |length: usize, factor: f64| (length as f64 * factor.max(1.0)).round() as usize;
        let size = Size::new(
            longer(image.width(), 1.0 / self.aspect),
            longer(image.height(), self.aspect),
        )?;
        let columns = sources(image.width(), size.width);
        let rows = sources(image.height(), size.height);
        Ok(GreyImage::from_fn(size.width, size.height, |x, y| {
            let ((left, right, across), (upper, lower, down)) = (columns[x], rows[y]);
            let in_row = |y: usize| blend(image.row(y)[right], image.row(y)[left], across);
            blend(in_row(lower), in_row(upper), down)
        }))
    }

    fn orient(self, image: GreyImage) -> GreyImage {
        if !(self.is_transposed || self.reverses_x || self.reverses_y) {
            return image;
        }
        let Size { width, height } = Size::of(&image);
        let stored = |x: usize, y: usize| {
            let x = if self.reverses_x { width - 1 - x } else { x };
            let y = if self.reverses_y { height - 1 - y } else { y };
            image.pixels()[y * width + x]
        };
        if self.is_transposed {
            GreyImage::from_fn(height, width, |x, y| stored(y, x))
        } else {
            GreyImage::from_fn(width, height, stored)
        }
    }
}

/// For each of `new` pixels, the two of `old` that it lies between, and the second one's weight.
fn sources(old: usize, new: usize) -> Vec<(usize, usize, u8)> {
    let source = |index: usize| {
        let at = ((index as f64 + 0.5) * old as f64 / new as f64 - 0.5).max(0.0);
        (
            at as usize,
            (at as usize + 1).min(old - 1),
            (at.fract() * 255.0) as u8,
        )
    };
    (0..new).map(source).collect()
}
