//! JPEG 2000, in a file of its own or within a PDF.

use hayro_jpeg2000::{DecodeSettings, DecoderContext, Image};

use crate::pages::samples::{Colours, Model, Packing, Samples};
use crate::pages::{DecodeError, Result, Size};
use crate::scan::GreyImage;

/// The decoder holds several copies of each sample in four bytes. An image with more samples than
/// this is decoded at half its resolution, which the format makes cheap.
const MOST_SAMPLES: usize = 64_000_000;

/// The decoder keeps a record for each block of samples. Real blocks are 32 or 64 samples wide.
const MOST_BLOCKS: usize = 400_000;

const START_OF_CODESTREAM: [u8; 4] = [0xff, 0x4f, 0xff, 0x51];
const END_OF_CODESTREAM: [u8; 2] = [0xff, 0xd9];

pub fn size(data: &[u8]) -> Result<Size> {
    Ok(open(data, None)?.1.size)
}

pub fn page(data: &[u8]) -> Result<GreyImage> {
    let (samples, colours) = decode(data)?;
    samples.into_grey(&colours)
}

/// Gives the samples, and the colours that the image itself declares.
pub fn decode(data: &[u8]) -> Result<(Samples, Colours)> {
    let (mut image, mut packing) = open(data, None)?;
    if packing.bytes() >> smallest_block(data) > MOST_BLOCKS {
        return Err(DecodeError::TooLarge(format!(
            "its JPEG 2000 image has more than {MOST_BLOCKS} blocks"
        )));
    }
    if packing.bytes() > MOST_SAMPLES {
        (image, packing) = open(data, Some((image.width() / 2, image.height() / 2)))?;
    }
    if packing.bytes() > 2 * MOST_SAMPLES {
        let cause = format!(
            "its JPEG 2000 image has more than {} million samples",
            2 * MOST_SAMPLES / 1_000_000
        );
        return Err(DecodeError::TooLarge(cause));
    }
    // The decoder would give a blurred or partial image for data that breaks off.
    if !data
        .windows(2)
        .rev()
        .any(|marker| marker == END_OF_CODESTREAM)
    {
        return Err(DecodeError::cut_short());
    }
    let mut context = DecoderContext::default();
    let data = image
        .decode(&mut context)
        .ok()
        .and_then(|decoded| decoded.data_u8().ok());
    let model = Model::for_channels(image.color_space().num_channels().into());
    let colours = Colours {
        has_alpha: image.has_alpha(),
        ..model.into()
    };
    Ok((
        Samples {
            packing,
            data: data.ok_or_else(damaged)?,
        },
        colours,
    ))
}

fn open(data: &[u8], target_resolution: Option<(u32, u32)>) -> Result<(Image<'_>, Packing)> {
    let settings = DecodeSettings {
        target_resolution,
        ..DecodeSettings::default()
    };
    let image = Image::new(data, &settings).map_err(|_| damaged())?;
    let size = Size::new(image.width() as usize, image.height() as usize)?;
    let channels = usize::from(image.color_space().num_channels()) + usize::from(image.has_alpha());
    Ok((image, Packing::new(size, channels, 8)?))
}

/// The fewest samples to a block that any header of the codestream asks for, as a power of 2.
fn smallest_block(data: &[u8]) -> u8 {
    let start = data
        .windows(4)
        .position(|markers| markers == START_OF_CODESTREAM)
        .unwrap_or(0);
    let mut rest = data.get(start + 2..).unwrap_or_default();
    let (mut smallest, mut next_tile) = (12, &[][..]);
    while let [0xff, marker, high, low, body @ ..] = rest {
        let length = usize::from(u16::from_be_bytes([*high, *low]));
        match (marker, &body[..length.saturating_sub(2).min(body.len())]) {
            // COD and COC give the style of coding for all channels and for one.
            (0x52, [_, _, _, _, _, style @ ..]) | (0x53, [_, _, style @ ..]) => {
                smallest = smallest.min(block(style))
            }
            // SOT starts a tile's header, and says where the tile ends.
            (0x90, &[_, _, a, b, c, d, ..]) => {
                let tile_length = u32::from_be_bytes([a, b, c, d]) as usize;
                next_tile = rest
                    .get(tile_length..)
                    .filter(|_| tile_length > 0)
                    .unwrap_or_default();
            }
            _ => {}
        }
        // SOD ends a tile's header.
        rest = if *marker == 0x93 {
            std::mem::take(&mut next_tile)
        } else {
            rest.get(2 + length..).unwrap_or_default()
        };
    }
    smallest
}

/// The samples to a block in one style of coding, as a power of 2.
///
/// A small precinct cuts the blocks within it. Each coarser level has a quarter of the samples.
fn block(style: &[u8]) -> u8 {
    let [_, width, height, _, _, precincts @ ..] = style else {
        return 0;
    };
    let (width, height) = ((width & 15) + 2, (height & 15) + 2);
    let at_level = |(precinct, level): (&u8, u8)| {
        let half = |side: u8| side.saturating_sub(1);
        width.min(half(precinct & 15)) + height.min(half(precinct >> 4)) + 2 * level
    };
    precincts
        .iter()
        .rev()
        .zip(0..32)
        .map(at_level)
        .fold(width + height, u8::min)
}

fn damaged() -> DecodeError {
    DecodeError::damaged("its JPEG 2000 data is not valid")
}
