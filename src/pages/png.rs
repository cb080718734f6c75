//! PNG files.

use std::io::Cursor;

use png::{ColorType, Decoder, DecodingError, Reader, Transformations};

use super::samples::{Colours, Model, Packing, Samples};
use super::{DecodeError, Result, Size, tiff};
use crate::scan::GreyImage;

pub fn size(bytes: &[u8]) -> Result<Size> {
    Ok(open(bytes)?.1)
}

pub fn page(bytes: &[u8]) -> Result<GreyImage> {
    let (mut reader, size) = open(bytes)?;
    let (kind, bits) = reader.output_color_type();
    let packing = Packing::new(size, kind.samples(), bits as usize)?;
    let mut data = vec![0; packing.bytes()];
    reader.next_frame(&mut data).map_err(damaged)?;

    let has_alpha = matches!(kind, ColorType::GrayscaleAlpha | ColorType::Rgba);
    let model = Model::for_channels(kind.samples() - usize::from(has_alpha));
    let image = Samples { packing, data }.into_grey(&Colours {
        has_alpha,
        ..model.into()
    })?;

    let mut geometry = tiff::exif_geometry(reader.info().exif_metadata.as_deref());
    if let Some(dots) = reader.info().pixel_dims {
        geometry = geometry.with_resolution(dots.xppu.into(), dots.yppu.into());
    }
    geometry.apply(image)
}

fn open(bytes: &[u8]) -> Result<(Reader<Cursor<&[u8]>>, Size)> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = Size::new(header.width as usize, header.height as usize)?;
    Ok((decoder.read_info().map_err(damaged)?, size))
}

fn damaged(cause: DecodingError) -> DecodeError {
    match cause {
        DecodingError::IoError(_) => DecodeError::cut_short(),
        _ => DecodeError::damaged("its PNG data is not valid"),
    }
}
