//! A grey image, and places in one.

use std::ops::{Add, Mul, Sub};

/// An image with a byte a pixel, row by row from the top left. In a page, 0 is black and 255 white.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GreyImage {
    width: usize,
    height: usize,
    pixels: Vec<u8>,
}

/// Where a row of print lies in an image.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    /// The middle of its first cell.
    pub origin: Point,
    /// The step to the next column.
    pub across: Point,
    /// A step down the page, as long as `across`.
    pub down: Point,
}

/// A place or a step in an image. The middle of the top left pixel is at (0, 0).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl GreyImage {
    /// Returns `None` unless there are `width` times `height` pixels, and at least one.
    pub fn new(width: usize, height: usize, pixels: Vec<u8>) -> Option<GreyImage> {
        let is_whole = !pixels.is_empty() && width.checked_mul(height) == Some(pixels.len());
        is_whole.then_some(GreyImage {
            width,
            height,
            pixels,
        })
    }

    /// An image of at least one pixel, from the value at each column and row.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut value: impl FnMut(usize, usize) -> u8,
    ) -> GreyImage {
        let (width, height) = (width.max(1), height.max(1));
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| value(x, y)));
        }
        GreyImage {
            width,
            height,
            pixels,
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    pub fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    /// The image at half the size, each pixel the mean of four.
    pub fn halved(&self) -> GreyImage {
        GreyImage::from_fn(self.width / 2, self.height / 2, |x, y| {
            let right = (2 * x + 1).min(self.width - 1);
            let pair = |row: &[u8]| u16::from(row[2 * x]) + u16::from(row[right]);
            ((pair(self.row(2 * y)) + pair(self.row((2 * y + 1).min(self.height - 1)))) / 4) as u8
        })
    }

    /// The image with its rows as columns.
    pub fn transposed(&self) -> GreyImage {
        let mut pixels = vec![0; self.pixels.len()];
        // A band of rows at a time keeps both images in the cache.
        for top in (0..self.height).step_by(32) {
            for x in 0..self.width {
                for y in top..self.height.min(top + 32) {
                    pixels[x * self.height + y] = self.pixels[y * self.width + x];
                }
            }
        }
        GreyImage {
            width: self.height,
            height: self.width,
            pixels,
        }
    }

    /// The value at a place between pixels, by bilinear interpolation. It is 0 outside the image.
    #[inline]
    pub fn sample(&self, at: Point) -> f32 {
        let (x, y) = (at.x as usize, at.y as usize);
        if at.x < 0.0 || at.y < 0.0 || x >= self.width - 1 || y >= self.height - 1 {
            return 0.0;
        }
        let (across, down) = (at.x - x as f32, at.y - y as f32);
        let between = |index: usize| {
            let (left, right) = (
                f32::from(self.pixels[index]),
                f32::from(self.pixels[index + 1]),
            );
            left + (right - left) * across
        };
        let (upper, lower) = (
            between(y * self.width + x),
            between((y + 1) * self.width + x),
        );
        upper + (lower - upper) * down
    }
}

impl Point {
    pub const fn new(x: f32, y: f32) -> Point {
        Point { x, y }
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn dot(self, other: Point) -> f32 {
        self.x * other.x + self.y * other.y
    }

    /// The step of length 1 at an angle, in radians, clockwise from the x axis.
    pub fn at_angle(angle: f32) -> Point {
        Point::new(angle.cos(), angle.sin())
    }

    /// The step turned a quarter turn clockwise.
    pub fn turned(self) -> Point {
        Point::new(-self.y, self.x)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Point;

    fn mul(self, factor: f32) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}
