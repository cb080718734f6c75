//! A TIFF directory: the tags of one image. Exif data has the same form.

/// The tags that matter here, by their numbers in TIFF 6.0.
#[derive(Clone, Copy)]
pub enum Tag {
    NewSubfileType = 254,
    ImageWidth = 256,
    ImageLength = 257,
    BitsPerSample = 258,
    Compression = 259,
    PhotometricInterpretation = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    XResolution = 282,
    YResolution = 283,
    PlanarConfiguration = 284,
    T4Options = 292,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
}

/// No real directory has more entries than this.
const MOST_ENTRIES: usize = 1000;

/// The bytes of a TIFF file, and the way that it writes numbers.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub bytes: &'a [u8],
    pub is_little_endian: bool,
    /// The bytes in an offset: 4, or 8 in a BigTIFF.
    word: usize,
}

/// The entries of one directory.
#[derive(Clone, Copy)]
pub struct Directory<'a> {
    pub file: File<'a>,
    entries: &'a [u8],
    /// The offset of the next directory, or 0 after the last.
    pub next: usize,
}

/// The values of one tag.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    file: File<'a>,
    pub bytes: &'a [u8],
    width: usize,
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8]) -> File<'a> {
        let is_big = matches!(bytes, [_, _, 43, 0, ..] | [_, _, 0, 43, ..]);
        File {
            bytes,
            is_little_endian: bytes.starts_with(b"II"),
            word: if is_big { 8 } else { 4 },
        }
    }

    pub fn first_offset(self) -> Option<usize> {
        Some(self.number(self.slice(self.word, self.word)?))
    }

    pub fn directory(self, offset: usize) -> Option<Directory<'a>> {
        let count_bytes = if self.word == 8 { 8 } else { 2 };
        let count = Some(self.number(self.slice(offset, count_bytes)?))
            .filter(|&count| count <= MOST_ENTRIES)?;
        let entries = self.slice(offset + count_bytes, count * self.entry_bytes())?;
        let next = self.slice(offset + count_bytes + entries.len(), self.word);
        Some(Directory {
            file: self,
            entries,
            next: next.map_or(0, |next| self.number(next)),
        })
    }

    pub fn slice(self, offset: usize, length: usize) -> Option<&'a [u8]> {
        self.bytes.get(offset..)?.get(..length)
    }

    fn entry_bytes(self) -> usize {
        4 + 2 * self.word
    }

    fn number(self, bytes: &[u8]) -> usize {
        let append = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
        if self.is_little_endian {
            bytes.iter().rev().fold(0, append)
        } else {
            bytes.iter().fold(0, append)
        }
    }
}

impl<'a> Directory<'a> {
    /// The values of a tag. A fraction counts as two values.
    pub fn values(self, tag: Tag) -> Option<Values<'a>> {
        let file = self.file;
        let mut entries = self.entries.chunks(file.entry_bytes());
        let entry = entries.find(|entry| file.number(&entry[..2]) == tag as usize)?;
        let (width, parts) = match file.number(&entry[2..4]) {
            1 | 2 | 6 | 7 => (1, 1),
            3 | 8 => (2, 1),
            4 | 9 => (4, 1),
            5 | 10 => (4, 2),
            16 => (8, 1),
            _ => return None,
        };
        let (count, place) = entry[4..].split_at(file.word);
        let length = file.number(count).checked_mul(width * parts)?;
        // Values that fit in the place of their offset are stored there.
        let bytes = place
            .get(..length)
            .or_else(|| file.slice(file.number(place), length))?;
        Some(Values { file, bytes, width })
    }

    /// The first value of a tag.
    pub fn number(self, tag: Tag) -> Option<usize> {
        self.values(tag)?.get(0)
    }

    pub fn fraction(self, tag: Tag) -> Option<f64> {
        let values = self.values(tag)?;
        Some(values.get(0)? as f64 / values.get(1).unwrap_or(1) as f64)
    }
}

impl Values<'_> {
    pub fn get(self, index: usize) -> Option<usize> {
        Some(
            self.file
                .number(self.bytes.chunks_exact(self.width).nth(index)?),
        )
    }
}
