//! Cuts a page into straightened strips, one a row, with every column the same width.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::scan::{Frame, GreyImage, Page};

/// The pixels that one column takes in a strip. The height shows a little of the rows on each side.
const CELL_WIDTH: usize = 18;
const CELL_HEIGHT: usize = 36;

/// The columns of paper at each end of a strip.
pub const MARGIN: usize = 2;

/// The strips of one page.
pub struct Strips {
    /// A PNG in a data URL for each row.
    pub urls: Vec<String>,
    /// The columns in a strip, with both margins.
    pub columns: usize,
}

impl Strips {
    pub fn cut(image: &GreyImage, page: &Page) -> Strips {
        let columns = page.width() + 2 * MARGIN;
        let strips: Vec<GreyImage> = page
            .frames()
            .map(|frame| straightened(image, frame, columns))
            .collect();
        let levels = levels(&strips);
        Strips {
            urls: strips
                .iter()
                .map(|strip| data_url(strip, &levels))
                .collect(),
            columns,
        }
    }
}

fn straightened(image: &GreyImage, frame: Frame, columns: usize) -> GreyImage {
    let (right, bottom) = ((image.width() - 1) as f32, (image.height() - 1) as f32);
    // Several samples go into each pixel of a fine scan, so that no thin stroke falls between them.
    let samples = (frame.across.length() / CELL_WIDTH as f32)
        .ceil()
        .clamp(1.0, 4.0) as usize;
    let step = 1.0 / (CELL_WIDTH * samples) as f32;
    let (left, top) = (
        -0.5 - MARGIN as f32,
        -0.5 * CELL_HEIGHT as f32 / CELL_WIDTH as f32,
    );
    let sample = |x: usize, y: usize| {
        let (across, down) = (
            left + (x as f32 + 0.5) * step,
            top + (y as f32 + 0.5) * step,
        );
        let at = frame.origin + frame.across * across + frame.down * down;
        if (0.0..right).contains(&at.x) && (0.0..bottom).contains(&at.y) {
            image.sample(at)
        } else {
            255.0
        }
    };
    GreyImage::from_fn(columns * CELL_WIDTH, CELL_HEIGHT, |x, y| {
        let count = samples * samples;
        let sum: f32 = (0..count)
            .map(|n| sample(x * samples + n % samples, y * samples + n / samples))
            .sum();
        (sum / count as f32) as u8
    })
}

/// Maps each grey to one of 16, with the ink black and the paper white.
///
/// The grain of the paper would otherwise take most of the review's bytes.
fn levels(strips: &[GreyImage]) -> [u8; 256] {
    let mut greys: Vec<u8> = strips
        .iter()
        .flat_map(|strip| strip.pixels().iter().step_by(23))
        .copied()
        .collect();
    greys.sort_unstable();
    let at_share = |share: f32| {
        greys
            .get((greys.len() as f32 * share) as usize)
            .map_or(0.0, |&grey| f32::from(grey))
    };
    let paper = at_share(0.5);
    let ink = at_share(0.002).min(paper - 32.0);
    let white = paper - 0.12 * (paper - ink);
    std::array::from_fn(|grey| {
        (15.0 * (grey as f32 - ink) / (white - ink))
            .round()
            .clamp(0.0, 15.0) as u8
    })
}

fn data_url(strip: &GreyImage, levels: &[u8; 256]) -> String {
    let level = |grey: u8| levels[usize::from(grey)];
    let packed: Vec<u8> = strip
        .pixels()
        .chunks(2)
        .map(|pair| level(pair[0]) << 4 | level(pair[1]))
        .collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, strip.width() as u32, strip.height() as u32);
    encoder.set_depth(png::BitDepth::Four);
    encoder.set_filter(png::Filter::NoFilter);
    (encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&packed)))
    .expect("the pixels fill the strip, and writing to memory cannot fail");
    format!("data:image/png;base64,{}", STANDARD.encode(bytes))
}
