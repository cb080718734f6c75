//! JPEG, in a file of its own or within a PDF or a TIFF.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::pages::samples::{Colours, Model, Packing, Samples};
use crate::pages::{DecodeError, Result, Size, tiff};
use crate::scan::GreyImage;

type Decoder<'a> = JpegDecoder<ZCursor<&'a [u8]>>;

pub fn size(data: &[u8]) -> Result<Size> {
    Ok(open(data)?.1)
}

/// Decodes a JPEG file, and shows it as its Exif and JFIF headers say.
pub fn page(data: &[u8]) -> Result<GreyImage> {
    let samples = decode(data)?;
    let model = Model::for_channels(samples.packing.channels);
    // Files of four channels follow Adobe, which stores them inverted.
    let image = samples.into_grey(&Colours {
        is_inverted: model == Model::Cmyk,
        ..model.into()
    })?;

    let mut geometry = tiff::exif_geometry(open(data)?.0.exif().map(Vec::as_slice));
    if let Some(
        &[
            b'J',
            b'F',
            b'I',
            b'F',
            _,
            _,
            _,
            _,
            x_high,
            x_low,
            y_high,
            y_low,
        ],
    ) = data.get(6..18)
    {
        let dots = |high, low| f64::from(u16::from_be_bytes([high, low]));
        geometry = geometry.with_resolution(dots(x_high, x_low), dots(y_high, y_low));
    }
    geometry.apply(image)
}

/// Gives the lightness alone if that is stored apart, as it usually is, and otherwise RGB or CMYK.
pub fn decode(data: &[u8]) -> Result<Samples> {
    let (mut decoder, size) = open(data)?;
    let output = match decoder.input_colorspace() {
        Some(stored @ (ColorSpace::RGB | ColorSpace::CMYK | ColorSpace::YCCK)) => stored,
        _ => ColorSpace::Luma,
    };
    let packing = Packing::new(size, output.num_components(), 8)?;
    // The lenient mode would fill the rest of a broken image with grey, and its cards would be lost.
    decoder.set_options(
        options()
            .set_strict_mode(true)
            .jpeg_set_out_colorspace(output),
    );
    let mut data = decoder.decode().map_err(|_| DecodeError::cut_short())?;
    if output == ColorSpace::YCCK {
        for pixel in data.chunks_exact_mut(4) {
            let ink = !pixel[0];
            pixel[..3].fill(ink);
        }
    }
    Ok(Samples { packing, data })
}

fn options() -> DecoderOptions {
    let side = usize::from(u16::MAX);
    DecoderOptions::default()
        .set_max_width(side)
        .set_max_height(side)
}

fn open(data: &[u8]) -> Result<(Decoder<'_>, Size)> {
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(data), options().set_strict_mode(false));
    let (width, height) = (decoder
        .decode_headers()
        .ok()
        .and_then(|()| decoder.dimensions()))
    .ok_or_else(|| {
        DecodeError::damaged(
            "its JPEG header is not valid, or is of a rare kind such as arithmetic coding",
        )
    })?;
    Ok((decoder, Size::new(width, height)?))
}
