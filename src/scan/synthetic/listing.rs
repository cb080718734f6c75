//! Prints a whole deck as the numbered pages of a report.

use super::face::Face;
use super::random::Random;
use super::{Style, print};
use crate::card::COLUMNS;
use crate::scan::image::GreyImage;

const CARDS_TO_A_PAGE: usize = 54;

/// The pages of a deck, one at a time. Each lies differently on the scanner: its margin differs, and
/// its skew and shear are anything up to those of `style`, either way.
pub fn pages<'a>(
    cards: &'a [&str],
    face: &'a Face,
    style: &'a Style,
    seed: u64,
) -> impl Iterator<Item = GreyImage> + 'a {
    let mut random = Random::new(seed);
    (1..)
        .zip(cards.chunks(CARDS_TO_A_PAGE))
        .map(move |(number, cards)| {
            let mut lines = vec![
                format!("{:^COLUMNS$}", format!("-{number}-")),
                String::new(),
            ];
            lines.extend(cards.iter().map(|card| card.trim_end().to_owned()));
            lines.resize(2 + CARDS_TO_A_PAGE, String::new());
            let style = Style {
                margin: style.margin + random.between(0.0, 2.0),
                skew: random.between(-style.skew, style.skew),
                shear: random.between(-style.shear, style.shear),
                ..style.clone()
            };
            print(&lines, face, &style, &mut random).image
        })
}

/// Draws a reader's pen marks all over a page whose capitals are `size` pixels high.
#[cfg(feature = "scan-tools")]
pub fn draw_on(page: &mut GreyImage, count: usize, size: f32, face: &Face, random: &mut Random) {
    let mut canvas = super::Canvas::new(page.width(), page.height(), random);
    for _ in 0..count {
        let at = super::Point::new(
            random.between(0.1, 0.9) * page.width() as f32,
            random.between(0.05, 0.95) * page.height() as f32,
        );
        super::marks::pen_mark(&mut canvas, face, at, size, random);
    }
    for (pixel, ink) in page.pixels_mut().iter_mut().zip(canvas.ink) {
        *pixel = if ink > 0.45 { 0 } else { *pixel };
    }
}
