//! TIFF files, of one page or many.
//!
//! The `tiff` crate is not used, because it reads neither Group 3 faxes nor palettes, and it would
//! add a second fax decoder to the build.

mod directory;
mod image;

use std::collections::HashSet;

use super::geometry::Geometry;
use super::{DecodeError, Result};
use crate::limits::SCAN_PAGES;
use crate::scan::GreyImage;
use directory::{Directory, File, Tag};
use image::Image;

/// The bits of NewSubfileType that mark a thumbnail or a mask.
const NOT_A_PAGE: usize = 0b101;

/// A TIFF file, and where its pages are.
pub struct Tiff {
    bytes: Vec<u8>,
    /// The offset of each page's directory.
    offsets: Vec<usize>,
    pub has_lost_pages: bool,
}

impl Tiff {
    pub fn open(bytes: Vec<u8>) -> Result<Tiff> {
        let file = File::new(&bytes);
        let mut offset = file
            .first_offset()
            .ok_or_else(|| DecodeError::damaged("its header is cut short"))?;
        let (mut offsets, mut seen) = (Vec::new(), HashSet::new());
        while offset != 0 && seen.insert(offset) && seen.len() <= 4 * SCAN_PAGES {
            let Some(directory) = file.directory(offset) else {
                break;
            };
            if directory.number(Tag::NewSubfileType).unwrap_or(0) & NOT_A_PAGE == 0 {
                offsets.push(offset);
            }
            offset = directory.next;
        }
        Ok(Tiff {
            bytes,
            offsets,
            has_lost_pages: offset != 0,
        })
    }

    pub fn page_count(&self) -> usize {
        self.offsets.len()
    }

    pub fn memory_needed(&self, index: usize) -> Result<usize> {
        Ok(Image::new(self.directory(index))?.memory_needed())
    }

    pub fn page(&self, index: usize) -> Result<GreyImage> {
        let directory = self.directory(index);
        let dots = |tag| directory.fraction(tag).unwrap_or(f64::NAN);
        let geometry = orientation(Some(directory))
            .with_resolution(dots(Tag::XResolution), dots(Tag::YResolution));
        geometry.apply(Image::new(directory)?.decode()?)
    }

    fn directory(&self, index: usize) -> Directory<'_> {
        File::new(&self.bytes)
            .directory(self.offsets[index])
            .expect("it was read when the file was opened")
    }
}

/// The geometry that the Exif data of a JPEG or a PNG asks for.
pub fn exif_geometry(exif: Option<&[u8]>) -> Geometry {
    orientation(
        exif.map(File::new)
            .and_then(|file| file.directory(file.first_offset()?)),
    )
}

fn orientation(directory: Option<Directory<'_>>) -> Geometry {
    Geometry::from_tag(
        directory
            .and_then(|directory| directory.number(Tag::Orientation))
            .unwrap_or(1),
    )
}
