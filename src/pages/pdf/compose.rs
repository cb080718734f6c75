//! Lays the images of a page on one canvas.
//!
//! A scan may be one image, a stack of strips, or a coarse background under a fine stencil of the
//! print. The canvas takes the pixel grid of the finest large image, so that the print is copied
//! and never resampled. It is turned upright only at the end.

use super::content::Layer;
use super::matrix::{Bounds, Matrix};
use crate::limits::IMAGE_PIXELS;
use crate::pages::geometry::Geometry;
use crate::pages::samples::blend;
use crate::pages::{DecodeError, Result, Size};
use crate::scan::GreyImage;

/// The pixels that the layers of a page may decode and paint, all together.
const MOST_WORK: usize = 6 * IMAGE_PIXELS;

/// An image with fewer pixels than the largest by this factor, such as a logo, does not set the grid.
const SMALL: usize = 16;

/// The grid of pixels that a page is painted on.
struct Canvas {
    size: Size,
    from_page: Matrix,
}

/// Paints `layers`, of which there is at least one, on a page that is `width` by `height` points.
pub fn compose(layers: &[Layer<'_>], width: f64, height: f64) -> Result<GreyImage> {
    let canvas = Canvas::for_layers(layers, Matrix::scale(width, height))?;
    let work = |layer: &Layer<'_>| {
        let (width, height) = canvas.covered_by(layer).lengths();
        width * height + layer.image.finest_size().pixels()
    };
    if layers.iter().map(work).fold(0, usize::saturating_add) > MOST_WORK {
        return Err(DecodeError::TooLarge(format!(
            "it draws more than {} million pixels",
            MOST_WORK / 1_000_000
        )));
    }
    let mut page = canvas.size.white_image();
    for layer in layers {
        canvas.paint(layer, &mut page)?;
    }
    canvas.geometry().apply(page)
}

impl Canvas {
    fn for_layers(layers: &[Layer<'_>], page: Matrix) -> Result<Canvas> {
        let pixels = |layer: &&Layer<'_>| layer.image.finest_size().pixels();
        let density = |layer: &&Layer<'_>| pixels(layer) as f64 / layer.placement.area();
        let largest = layers
            .iter()
            .max_by_key(pixels)
            .expect("a page with no layers is not composed");
        let large = layers
            .iter()
            .filter(|layer| pixels(layer) * SMALL >= pixels(&largest));
        let finest = large
            .max_by(|one, other| density(one).total_cmp(&density(other)))
            .unwrap_or(largest);
        Canvas::on_grid_of(finest, layers, page)
            .or_else(|_| Canvas::on_grid_of(largest, layers, page))
    }

    /// The canvas covers as much of the layers as lies within the page.
    fn on_grid_of(grid: &Layer<'_>, layers: &[Layer<'_>], page: Matrix) -> Result<Canvas> {
        let size = grid.image.finest_size();
        let to_grid = grid
            .placement
            .inverse()
            .then(Matrix::scale(size.width as f64, size.height as f64));
        let bounds = |placement: Matrix| placement.then(to_grid).bounds();
        let all = layers.iter().fold(bounds(grid.placement), |all, layer| {
            all.union(bounds(layer.placement))
        });
        let shown = all.intersection(bounds(page));
        let (width, height) = shown.lengths();
        Ok(Canvas {
            size: Size::new(width.max(1), height.max(1))?,
            from_page: to_grid.then(Matrix::translate(-shown.left, -shown.top)),
        })
    }

    fn covered_by(&self, layer: &Layer<'_>) -> Bounds {
        let whole = Matrix::scale(self.size.width as f64, self.size.height as f64).bounds();
        layer
            .placement
            .then(self.from_page)
            .bounds()
            .intersection(whole)
    }

    fn paint(&self, layer: &Layer<'_>, page: &mut GreyImage) -> Result<()> {
        let (grey, opacity) = if layer.image.is_stencil {
            (
                Size::new(1, 1)?.image(vec![layer.fill]),
                Some(layer.image.opacity()?),
            )
        } else {
            (
                layer.image.grey()?,
                layer
                    .image
                    .mask
                    .as_ref()
                    .map(|mask| mask.opacity())
                    .transpose()?,
            )
        };
        let covered = self.covered_by(layer);
        let (left, top, (width, height)) = (
            covered.left as usize,
            covered.top as usize,
            covered.lengths(),
        );
        let to_unit = layer.placement.then(self.from_page).inverse();

        let is_at = |x: usize, y: usize, corner: (f64, f64)| {
            let (u, v) = to_unit.apply(x as f64, y as f64);
            (u - corner.0).abs() + (v - corner.1).abs() < 1e-6
        };
        let Size {
            width: right,
            height: bottom,
        } = self.size;
        let fills_canvas =
            is_at(0, 0, (0.0, 0.0)) && is_at(right, 0, (1.0, 0.0)) && is_at(0, bottom, (0.0, 1.0));
        if fills_canvas && opacity.is_none() && Size::of(&grey) == self.size {
            *page = grey;
            return Ok(());
        }

        for y in top..top + height {
            for x in left..left + width {
                let (u, v) = to_unit.apply(x as f64 + 0.5, y as f64 + 0.5);
                if (0.0..1.0).contains(&u) && (0.0..1.0).contains(&v) {
                    let at = |image: &GreyImage| {
                        image.row((v * image.height() as f64) as usize)
                            [(u * image.width() as f64) as usize]
                    };
                    let pixel = &mut page.pixels_mut()[y * right + x];
                    *pixel = blend(at(&grey), *pixel, opacity.as_ref().map_or(u8::MAX, at));
                }
            }
        }
        Ok(())
    }

    /// The nearest quarter turn. The recogniser measures any skew that is left.
    fn geometry(&self) -> Geometry {
        let [a, b, c, d, ..] = self.from_page.inverse().0;
        let is_transposed = b.abs() > a.abs();
        let (along_x, along_y) = if is_transposed { (b, c) } else { (a, d) };
        Geometry {
            is_transposed,
            reverses_x: along_x < 0.0,
            reverses_y: along_y < 0.0,
            aspect: c.hypot(d) / a.hypot(b),
        }
    }
}
