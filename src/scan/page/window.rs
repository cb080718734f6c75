//! Cuts the window that the classifier sees out of a page's ink.

use crate::scan::image::{GreyImage, Point};

pub const WIDTH: usize = 24;
pub const HEIGHT: usize = 32;
/// In a window, one column of print is this many pixels wide.
pub const PITCH: f32 = 14.0;
/// In a window, a capital is this many pixels high.
pub const CAPITAL: f32 = 17.0;

/// The least ink of a stop, and of a mere trace of print, in a window's pixels.
pub const STOP: f32 = 2.5;
pub const TRACE: f32 = 0.3;

/// One cell of print with the edges of its neighbours, upright and at a fixed size. Ink is 255.
#[derive(Clone)]
pub struct Window(pub [u8; WIDTH * HEIGHT]);

/// Where a cell of print lies in an image.
#[derive(Clone, Copy, Debug)]
pub struct CellFrame {
    pub centre: Point,
    /// The step to the next column.
    pub across: Point,
    /// The step from the top of a capital to its foot.
    pub down: Point,
}

impl Window {
    /// The pixels of the cell itself.
    fn inner(&self) -> impl Iterator<Item = usize> {
        self.0
            .chunks(WIDTH)
            .take(26)
            .skip(7)
            .flat_map(|row| &row[6..18])
            .map(|&ink| usize::from(ink))
    }

    /// Whether the cell holds nothing darker than the grain of paper.
    pub fn is_faint(&self) -> bool {
        self.inner().all(|ink| ink < 56)
    }

    /// Whether the cell holds as much ink as a glyph does.
    pub fn is_heavily_inked(&self) -> bool {
        self.inner().sum::<usize>() > 55 * 255
    }

    /// Whether the cell's only ink is a little at the height of a dash. A dash is one thin stroke, and
    /// so may print as no more than a speck.
    pub fn has_trace_of_dash(&self) -> bool {
        let level = self
            .0
            .chunks(WIDTH)
            .take(21)
            .skip(14)
            .flat_map(|row| &row[7..17]);
        3 * level.map(|&ink| usize::from(ink)).sum::<usize>() > 2 * self.inner().sum::<usize>()
    }

    /// Whether an unbroken level line runs across it at about the height of a dash.
    pub fn has_rule(&self) -> bool {
        let is_inked =
            |x: usize, y: usize| self.0[y * WIDTH + x].max(self.0[(y + 1) * WIDTH + x]) > 70;
        (12..20).any(|y| (0..WIDTH).all(|x| is_inked(x, y)))
    }

    /// The window of a cell, or `None` if the cell has less ink than `least` of the window's pixels hold.
    pub fn cut(ink: &GreyImage, frame: CellFrame, least: f32) -> Option<Window> {
        let (across, down) = (frame.across * (1.0 / PITCH), frame.down * (1.0 / CAPITAL));
        let at = |x: f32, y: f32| {
            frame.centre + across * (x - WIDTH as f32 / 2.0) + down * (y - HEIGHT as f32 / 2.0)
        };
        let inner = (7..27).flat_map(|y| (7..17).map(move |x| (x as f32 + 0.5, y as f32 + 0.5)));
        if inner.map(|(x, y)| ink.sample(at(x, y))).sum::<f32>() < least * 255.0 {
            return None;
        }
        // A fine scan is sampled several times a pixel, so that no thin stroke falls between samples.
        let samples = ((down.length() / 1.25).ceil() as usize).clamp(1, 4);
        let offset = |step: usize| (step as f32 + 0.5) / samples as f32;
        let steps: Vec<Point> = (0..samples * samples)
            .map(|step| across * offset(step % samples) + down * offset(step / samples))
            .collect();
        Some(Window(std::array::from_fn(|index| {
            let corner = at((index % WIDTH) as f32, (index / WIDTH) as f32);
            let sum: f32 = steps.iter().map(|&step| ink.sample(corner + step)).sum();
            (sum / steps.len() as f32) as u8
        })))
    }
}
