//! One image of a PDF: what its dictionary says, and its pixels.

use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::Resources;

use super::filters::{self, Packed, entry};
use crate::limits::IMAGE_BYTES;
use crate::pages::codec::bilevel::{self, EncodingMode};
use crate::pages::codec::{Codec, jpeg, jpx};
use crate::pages::samples::{Colours, Model, Packing, Samples};
use crate::pages::{DecodeError, Result, Size};
use crate::scan::GreyImage;

/// The bytes that the shared symbols of JBIG2 pages may unpack to.
const MOST_GLOBAL_BYTES: usize = 64 << 20;

/// A colour space may name another, which may be a palette over a third.
const DEEPEST_COLOUR_SPACE: usize = 4;

/// An image that is not yet decoded.
pub struct Image<'a> {
    packed: Packed<'a>,
    pub size: Size,
    bits: usize,
    /// This is `None` if only the codec knows the colours.
    space: Option<ColourSpace>,
    /// Whether its Decode array runs backwards.
    is_inverted: bool,
    /// A stencil has no colours. It paints the page's fill colour where it is black.
    pub is_stencil: bool,
    fax: Fax,
    jbig2_globals: Option<Stream<'a>>,
    /// A second image, which says where this one is opaque.
    pub mask: Option<Box<Image<'a>>>,
}

#[derive(Clone)]
struct ColourSpace {
    colours: Colours,
    channels: usize,
}

/// The parameters of CCITTFaxDecode.
struct Fax {
    columns: usize,
    encoding: EncodingMode,
    rows_are_byte_aligned: bool,
    black_is_1: bool,
}

impl<'a> Image<'a> {
    pub fn new(stream: &Stream<'a>, resources: &Resources<'_>) -> Result<Image<'a>> {
        let without_mask = |stream: &Stream<'a>| -> Result<Image<'a>> {
            let jbig2_globals = filters::codec_parameters(stream.dict()).get("JBIG2Globals");
            Ok(Image {
                jbig2_globals,
                ..Image::described(stream.dict(), Packed::new(stream)?, resources)?
            })
        };
        let mask = stream
            .dict()
            .get("SMask")
            .or_else(|| stream.dict().get("Mask"));
        let mask = mask.as_ref().map(without_mask).transpose()?.map(Box::new);
        Ok(Image {
            mask,
            ..without_mask(stream)?
        })
    }

    /// An image that stands within the page's instructions.
    pub fn inline(stream: &Stream<'_>, resources: &Resources<'_>) -> Result<Image<'a>> {
        Image::described(stream.dict(), Packed::copied(stream)?, resources)
    }

    fn described(
        dict: &Dict<'_>,
        packed: Packed<'a>,
        resources: &Resources<'_>,
    ) -> Result<Image<'a>> {
        let size = Size::new(
            entry(dict, "Width", "W").unwrap_or(0),
            entry(dict, "Height", "H").unwrap_or(0),
        )?;
        let is_stencil = entry(dict, "ImageMask", "IM") == Some(true);
        let range: Vec<f64> = entry::<Array<'_>>(dict, "Decode", "D")
            .iter()
            .flat_map(Array::iter)
            .take(2)
            .collect();
        let parameters = filters::codec_parameters(dict);
        Ok(Image {
            packed,
            size,
            bits: if is_stencil {
                1
            } else {
                entry(dict, "BitsPerComponent", "BPC").unwrap_or(8)
            },
            space: entry(dict, "ColorSpace", "CS")
                .and_then(|space| colour_space(space, resources, 0)),
            is_inverted: matches!(range[..], [low, high] if low > high),
            is_stencil,
            fax: Fax {
                columns: parameters.get("Columns").unwrap_or(1728),
                encoding: match parameters.get::<i32>("K").unwrap_or(0) {
                    ..0 => EncodingMode::Group4,
                    0 => EncodingMode::Group3_1D,
                    1.. => EncodingMode::Group3_2D,
                },
                rows_are_byte_aligned: parameters.get("EncodedByteAlign") == Some(true),
                black_is_1: parameters.get("BlackIs1") == Some(true),
            },
            jbig2_globals: None,
            mask: None,
        })
    }

    /// The size of the image or of its mask, whichever shows more detail.
    pub fn finest_size(&self) -> Size {
        let mask = self.mask.as_ref().map(|mask| mask.size);
        mask.filter(|mask| mask.pixels() > self.size.pixels())
            .unwrap_or(self.size)
    }

    pub fn memory_needed(&self) -> usize {
        let mask = self.mask.as_ref().map_or(0, |mask| mask.memory_needed());
        self.packed
            .codec
            .memory_needed(self.size)
            .saturating_add(mask)
    }

    /// Decodes a stencil or a mask, to 255 where it is opaque.
    pub fn opacity(&self) -> Result<GreyImage> {
        self.decode(self.is_stencil)
    }

    pub fn grey(&self) -> Result<GreyImage> {
        self.decode(false)
    }

    fn decode(&self, mut is_inverted: bool) -> Result<GreyImage> {
        let mut colours = self.space.as_ref().map(|space| space.colours.clone());
        let channels = self.space.as_ref().map_or(1, |space| space.channels);
        let coded = || self.packed.unpack(IMAGE_BYTES / 2);
        let samples = match self.packed.codec {
            Codec::None => {
                let packing = Packing::new(self.size, channels, self.bits)?;
                // A predictor adds a byte to each row, and a first filter may give more than the last.
                let limit = packing.bytes() + self.size.height + (packing.bytes() / 8).max(1 << 16);
                Samples {
                    packing,
                    data: self.packed.unpack(limit)?.into_owned(),
                }
            }
            Codec::Ccitt => {
                is_inverted ^= !self.fax.black_is_1;
                let size = self.check(Size::new(self.fax.columns, self.size.height)?)?;
                bilevel::ccitt(
                    &coded()?,
                    size,
                    self.fax.encoding,
                    self.fax.rows_are_byte_aligned,
                )?
            }
            Codec::Jbig2 => {
                is_inverted ^= true;
                let globals = self
                    .jbig2_globals
                    .as_ref()
                    .map(|globals| filters::unpack(globals, MOST_GLOBAL_BYTES));
                bilevel::jbig2(&coded()?, globals.transpose()?.as_deref())?
            }
            Codec::Jpeg => {
                let data = coded()?;
                self.check(jpeg::size(&data)?)?;
                jpeg::decode(&data)?
            }
            Codec::Jpx => {
                let data = coded()?;
                self.check(jpx::size(&data)?)?;
                let (samples, own) = jpx::decode(&data)?;
                colours = colours
                    .filter(|_| samples.packing.channels == channels)
                    .or(Some(own));
                samples
            }
        };
        self.check(samples.packing.size)?;
        let mut colours =
            colours.unwrap_or_else(|| Model::for_channels(samples.packing.channels).into());
        colours.is_inverted ^= is_inverted ^ self.is_inverted;
        samples.into_grey(&colours)
    }

    /// The work on a page is budgeted by the sizes in its dictionaries, so a codec must keep near them.
    fn check(&self, coded: Size) -> Result<Size> {
        if coded.pixels() > 2 * self.size.pixels() + (1 << 12) {
            return Err(DecodeError::damaged("its image is larger than it says"));
        }
        Ok(coded)
    }
}

fn colour_space(space: Object<'_>, resources: &Resources<'_>, depth: usize) -> Option<ColourSpace> {
    let plain = |channels| {
        Some(ColourSpace {
            colours: Model::for_channels(channels).into(),
            channels,
        })
    };
    let inks = |channels| {
        Some(ColourSpace {
            colours: Colours {
                is_inverted: true,
                ..Model::Grey.into()
            },
            channels,
        })
    };
    let mut parts = match space {
        _ if depth == DEEPEST_COLOUR_SPACE => return None,
        Object::Array(array) => array.iter::<Object<'_>>().take(4).collect(),
        name => vec![name],
    }
    .into_iter();
    let family: Name<'_> = parts.next()?.into_name()?;
    match &*family {
        b"DeviceGray" | b"G" | b"CalGray" => plain(1),
        b"DeviceRGB" | b"RGB" | b"CalRGB" => plain(3),
        b"DeviceCMYK" | b"CMYK" => plain(4),
        b"ICCBased" => plain(parts.next()?.into_stream()?.dict().get("N")?),
        b"Lab" => Some(ColourSpace {
            colours: Model::Grey.into(),
            channels: 3,
        }),
        b"Separation" => inks(1),
        b"DeviceN" => inks(parts.next()?.into_array()?.raw_iter().count()),
        b"Indexed" | b"I" => {
            let base = colour_space(parts.next()?, resources, depth + 1)
                .filter(|base| base.channels > 0)?;
            let table = match parts.nth(1)? {
                Object::Stream(stream) => filters::unpack(&stream, 1 << 12).ok()?,
                other => other.into_string()?.as_bytes().to_vec(),
            };
            let flip = if base.colours.is_inverted { u8::MAX } else { 0 };
            let greys = table
                .chunks_exact(base.channels)
                .take(256)
                .map(|entry| base.colours.model.grey(entry) ^ flip);
            Some(ColourSpace {
                colours: Model::Palette(greys.collect()).into(),
                channels: 1,
            })
        }
        _ => colour_space(resources.get_color_space(&family)?, resources, depth + 1),
    }
}
