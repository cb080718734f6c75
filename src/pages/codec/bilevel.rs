//! CCITT fax and JBIG2, the compressions of black and white. Both give a 1 bit for black.

use std::sync::atomic::{AtomicUsize, Ordering};

pub use hayro_ccitt::EncodingMode;
use hayro_jbig2::{CancelHandle, Globals, Page};

use crate::pages::samples::{Packing, Samples};
use crate::pages::{DecodeError, Result, Size};

/// Some encoders drop the last rows of a page, which are margin.
const ROWS_THAT_MAY_BE_MISSING: usize = 4;

/// The bytes that the JBIG2 decoder may hold. The largest page takes a tenth of this.
const JBIG2_MEMORY: usize = 128 << 20;

/// How often the JBIG2 decoder may pause to ask whether to go on, which bounds its time.
/// It asks once in about 65,000 pixels, or once a row with the coding of Group 4.
const JBIG2_STEPS: usize = 40_000;

/// The rows of a fax so far.
struct FaxRows {
    packing: Packing,
    data: Vec<u8>,
}

impl hayro_ccitt::Decoder for FaxRows {
    fn push_row(&mut self, changes: &[u32]) {
        let (start, width) = (self.data.len(), self.packing.size.width);
        self.data.resize(start + self.packing.row_bytes(), 0);
        for black in changes.chunks(2) {
            let end = black.get(1).map_or(width, |&end| width.min(end as usize));
            for x in black[0] as usize..end {
                self.data[start + x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
}

pub fn ccitt(
    data: &[u8],
    size: Size,
    encoding: EncodingMode,
    rows_are_byte_aligned: bool,
) -> Result<Samples> {
    let settings = hayro_ccitt::DecodeSettings {
        columns: size.width as u32,
        rows: size.height as u32,
        end_of_block: true,
        end_of_line: false,
        rows_are_byte_aligned,
        encoding,
        strict: false,
        cancel: None,
    };
    let packing = Packing::new(size, 1, 1)?;
    let mut rows = FaxRows {
        packing,
        data: Vec::new(),
    };
    // The count of rows tells whether an error lost anything.
    let _ = hayro_ccitt::decode(data, &mut rows, &settings);
    let mut data = rows.data;
    if data.is_empty() || data.len() / packing.row_bytes() + ROWS_THAT_MAY_BE_MISSING < size.height
    {
        return Err(DecodeError::cut_short());
    }
    data.resize(packing.bytes(), 0);
    Ok(Samples { packing, data })
}

/// Decodes the segments of one page. `globals` holds the symbols that several pages share.
pub fn jbig2(data: &[u8], globals: Option<&[u8]>) -> Result<Samples> {
    let steps = AtomicUsize::new(0);
    let settings = hayro_jbig2::DecodeSettings {
        strict: false,
        memory_limit: Some(JBIG2_MEMORY),
        cancel: Some(CancelHandle::new(move || {
            steps.fetch_add(1, Ordering::Relaxed) > JBIG2_STEPS
        })),
    };
    let damaged = |_| DecodeError::damaged("its JBIG2 data is not valid");
    let globals = globals
        .map(|globals| Globals::new(globals, &settings))
        .transpose()
        .map_err(damaged)?;
    let page = Page::new_embedded(data, globals.as_ref(), &settings).map_err(damaged)?;
    let packing = Packing::new(
        Size::new(page.width() as usize, page.height() as usize)?,
        1,
        1,
    )?;
    let mut data = Vec::with_capacity(packing.bytes());
    for row in page.decode().map_err(damaged)?.rows() {
        data.extend(
            row.iter()
                .flat_map(|word| word.to_be_bytes())
                .take(packing.row_bytes()),
        );
    }
    Ok(Samples { packing, data })
}
