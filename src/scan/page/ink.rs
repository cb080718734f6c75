//! Tells ink from paper, whatever the paper's colour, shading and bars.

use crate::scan::image::GreyImage;

/// How many tiles the paper's brightness is measured in, along the page's longer side.
const TILES: usize = 700;
/// A dark patch that reaches this many tiles from its middle is paper, and a smaller one is ink.
const REACH: usize = 4;
/// Anything darker than this is the scanner's lid or a hole, and holds no type.
const DARKEST_PAPER: u8 = 48;
/// Ink is at least this much darker than the paper's grain, out of 255.
const LEAST_CONTRAST: usize = 16;

/// The ink of a page: 0 on bare paper, and 255 in a full stroke. A page with no ink gives `None`.
pub fn separate(page: &GreyImage) -> Option<GreyImage> {
    let mut ink = darkness(page);
    let mut counts = [0_usize; 256];
    for y in (0..ink.height()).step_by(1 + ink.height() / 1500) {
        for &value in ink.row(y) {
            counts[usize::from(value)] += 1;
        }
    }
    // Most of a page is paper, so the lower darknesses show its grain.
    let paper = quantile(&counts, 0.4)?;
    let grain = quantile(&counts, 0.7)? - paper;
    let faintest = (paper + 5 * grain.min(16) + LEAST_CONTRAST).min(255);
    let full = (faintest + quantile(&counts[faintest..], 0.88)?) as f32;
    let floor = (paper + 2 * grain.min(16)).min(faintest - 1) as f32;
    let gain = 255.0 / (full - floor);
    let levels: [u8; 256] = std::array::from_fn(|value| ((value as f32 - floor) * gain) as u8);
    for value in ink.pixels_mut() {
        *value = levels[usize::from(*value)];
    }
    Some(ink)
}

/// The value below which a share of a histogram lies.
fn quantile(counts: &[usize], share: f64) -> Option<usize> {
    let wanted = (counts.iter().sum::<usize>() as f64 * share) as usize;
    let mut seen = 0;
    counts.iter().position(|count| {
        seen += count;
        seen > wanted
    })
}

/// How much darker each pixel is than the paper around it, as a share of that paper's brightness.
fn darkness(page: &GreyImage) -> GreyImage {
    let tile = (page.width().max(page.height()) / TILES).max(3);
    // The second step reaches one tile further, so that the edge of a bar leaves no dark sliver.
    let paper = spread(
        &spread(&brightest(page, tile), REACH, u8::max),
        REACH + 1,
        u8::min,
    );
    let mut dark = page.clone();
    let mut gains = vec![0.0_f32; page.width()];
    for (y, band) in dark
        .pixels_mut()
        .chunks_mut(tile * page.width())
        .enumerate()
    {
        for (gains, &paper) in gains.chunks_mut(tile).zip(paper.row(y)) {
            gains.fill(255.0 / f32::from(paper.max(1)));
            if paper < DARKEST_PAPER {
                gains.fill(f32::NAN);
            }
        }
        for row in band.chunks_mut(page.width()) {
            for (value, gain) in row.iter_mut().zip(&gains) {
                // The cast takes what is negative, or not a number, to 0.
                *value = (255.5 - f32::from(*value) * gain) as u8;
            }
        }
    }
    dark
}

/// The brightest pixel of each square tile.
fn brightest(page: &GreyImage, tile: usize) -> GreyImage {
    let mut columns = vec![0; page.width()];
    GreyImage::from_fn(
        page.width().div_ceil(tile),
        page.height().div_ceil(tile),
        |x, y| {
            if x == 0 {
                columns.fill(0);
                for row in y * tile..page.height().min((y + 1) * tile) {
                    for (most, &value) in columns.iter_mut().zip(page.row(row)) {
                        *most = value.max(*most);
                    }
                }
            }
            columns[x * tile..]
                .iter()
                .take(tile)
                .fold(0, |most, &value| value.max(most))
        },
    )
}

/// Gives each pixel the least or greatest value in the square around it.
fn spread(image: &GreyImage, reach: usize, pick: impl Fn(u8, u8) -> u8 + Copy) -> GreyImage {
    let transposed = |image: &GreyImage| {
        GreyImage::from_fn(image.height(), image.width(), |y, x| {
            let row = image.row(y);
            let near = &row[x.saturating_sub(reach)..row.len().min(x + reach + 1)];
            near.iter().copied().fold(row[x], pick)
        })
    };
    transposed(&transposed(image))
}
