//! Tests on one small picture, which `tests/samples/pages/make.sh` stores in every form.

mod fuzz;
mod pdf;

use std::fs;
use std::path::{Path, PathBuf};

use super::geometry::Geometry;
use super::{DecodeError, Document, Result, Size, catching_panics};
use crate::scan::GreyImage;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/pages")
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(folder().join(name)).unwrap()
}

/// The name and the bytes of each form of the picture.
fn forms() -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(folder().join("forms")).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| format!("forms/{}", entry.unwrap().file_name().display()))
        .collect();
    names.sort();
    names
        .into_iter()
        .map(|name| (name.clone(), sample(&name)))
        .collect()
}

/// This leaves a negative as it is, so that an image that is wrongly inverted fails its test.
fn first_page(bytes: Vec<u8>) -> Result<GreyImage> {
    Document::open(bytes)?.stored_page(0)
}

fn original() -> GreyImage {
    first_page(sample("original.png")).unwrap()
}

/// The image in black and white, as lines of text.
fn drawing(image: &GreyImage) -> String {
    let line = |y| {
        image
            .row(y)
            .iter()
            .map(|&pixel| if pixel < 128 { '#' } else { '.' })
            .chain(['\n'])
    };
    (0..image.height()).flat_map(line).collect()
}

#[track_caller]
fn assert_is_original(image: Result<GreyImage>, name: &str) {
    let drawn = drawing(&image.unwrap_or_else(|error| panic!("{name}: {error}")));
    assert!(drawn == drawing(&original()), "{name} gives\n{drawn}");
}

/// `bytes` with the first `old` replaced.
fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = bytes
        .windows(old.len())
        .position(|window| window == old)
        .unwrap();
    [&bytes[..at], new, &bytes[at + old.len()..]].concat()
}

/// The entry of a little-endian TIFF directory for a tag with one short value.
fn tiff_entry(tag: u16, value: u16) -> Vec<u8> {
    [tag, 3, 1, 0, value, 0].map(u16::to_le_bytes).concat()
}

#[test]
fn every_form_gives_the_same_picture() {
    assert_eq!(
        Size::of(&original()),
        Size {
            width: 75,
            height: 44
        }
    );
    assert!((400..1000).contains(&drawing(&original()).matches('#').count()));
    assert!(forms().len() > 20);
    for (name, bytes) in forms() {
        assert_is_original(first_page(bytes), &name);
    }
}

#[test]
fn a_negative_is_inverted() {
    assert_is_original(
        Document::open(sample("negative.png")).unwrap().page(0),
        "the negative",
    );
}

#[test]
fn narrow_pixels_are_made_square() {
    let image = first_page(sample("narrow-pixels.tif")).unwrap();
    assert_is_original(Ok(image.halved()), "600 by 300 dots an inch");
}

#[test]
fn each_orientation_puts_the_first_row_and_column_where_tiff_says() {
    let shown = [
        b"abcdef", b"cbafed", b"fedcba", b"defabc", b"adbecf", b"daebfc", b"fcebda", b"cfbead",
    ];
    for (tag, pixels) in (1..).zip(shown) {
        let stored = GreyImage::new(3, 2, b"abcdef".to_vec()).unwrap();
        assert_eq!(
            Geometry::from_tag(tag).apply(stored).unwrap().pixels(),
            pixels,
            "orientation {tag}"
        );
    }
}

#[test]
fn exif_turns_a_jpeg() {
    let exif = [
        b"\xff\xd8\xff\xe1\0\x22Exif\0\0II*\0\x08\0\0\0\x01\0",
        &tiff_entry(274, 6)[..],
        &[0; 4],
    ]
    .concat();
    let turned = first_page(replaced(&sample("forms/colour.jpg"), b"\xff\xd8", &exif)).unwrap();
    assert_is_original(Geometry::from_tag(8).apply(turned), "orientation 6");
}

#[test]
fn a_bad_page_of_a_tiff_loses_no_other() {
    let bytes = replaced(
        &sample("three-pages.tif"),
        &tiff_entry(259, 5),
        &tiff_entry(259, 6),
    );
    let document = Document::open(bytes).unwrap();
    assert_eq!(
        (document.page_count(), document.has_lost_pages()),
        (3, false)
    );
    assert_is_original(document.page(0), "page 1");
    assert_eq!(
        document.page(1),
        Err(DecodeError::Unsupported("TIFF compression 6".to_owned()))
    );
    assert_is_original(document.page(2), "page 3");
}

#[test]
fn a_tiff_that_is_cut_short_keeps_its_first_pages_and_says_so() {
    let mut bytes = sample("three-pages.tif");
    bytes.truncate(bytes.len() - 300);
    let document = Document::open(bytes).unwrap();
    assert_eq!(
        (document.page_count(), document.has_lost_pages()),
        (2, true)
    );
    assert_is_original(document.page(1), "page 2");
}

#[test]
fn an_image_that_is_cut_short_is_never_given_in_part() {
    for (name, mut bytes) in forms() {
        bytes.truncate(bytes.len() * 2 / 3);
        match first_page(bytes) {
            Err(DecodeError::Damaged(_)) => {}
            whole => assert_is_original(whole, &name),
        }
    }
}

#[test]
fn a_huge_image_is_refused_by_its_header() {
    let mut png = replaced(
        &sample("original.png"),
        &[0, 0, 0, 75, 0, 0, 0, 44],
        &[0, 0, 255, 0, 0, 0, 255, 0],
    );
    let checksum = crc32fast::hash(&png[12..29]);
    png[29..33].copy_from_slice(&checksum.to_be_bytes());
    let jpeg = replaced(
        &sample("forms/colour.jpg"),
        &[8, 0, 44, 0, 75],
        &[8, 255, 0, 255, 0],
    );
    let tiff = replaced(
        &sample("forms/group-4.tif"),
        &tiff_entry(256, 75),
        &tiff_entry(256, 65280),
    );
    let tiff = replaced(&tiff, &tiff_entry(257, 44), &tiff_entry(257, 65280));
    let pdf = replaced(&sample("forms/ccitt.pdf"), b"/Width 75", b"/Width 65280");
    let pdf = replaced(&pdf, b"/Height 44", b"/Height 65280");
    for bytes in [png, jpeg, tiff, pdf] {
        let error = first_page(bytes).unwrap_err();
        assert!(
            error.code() == "too-large" && error.to_string().contains("65280 by 65280"),
            "{error}"
        );
    }
}

#[test]
fn a_jpeg_2000_image_of_countless_tiny_blocks_is_refused() {
    let size = |width: u32, height: u32| {
        [width, height, 0, 0, width, height]
            .map(u32::to_be_bytes)
            .concat()
    };
    let large = replaced(
        &sample("forms/colour.jp2"),
        &size(75, 44),
        &size(4000, 4000),
    );
    let style = b"\xff\x52\0\x0c\0\0\0\x01\x01\x02";
    let with_blocks = |exponents: [u8; 2]| [&style[..], &exponents].concat();
    let error =
        first_page(replaced(&large, &with_blocks([4, 4]), &with_blocks([0, 0]))).unwrap_err();
    assert!(
        error.code() == "too-large" && error.to_string().contains("blocks"),
        "{error}"
    );
}

#[test]
fn other_files_are_told_apart() {
    for (bytes, answer) in [
        (&b""[..], "it is empty"),
        (b"$JOB  HANOI\n", "it is text"),
        (b"GIF89a\x01\0", "the GIF format"),
        (b"AT&TFORM\0\0", "the DjVu format"),
        (b"\0\x01\x02", "not a PDF, PNG"),
        (b"%PDF-1.4\n", "it is damaged"),
        (&sample("encrypted.pdf"), "needs a password"),
    ] {
        let error = first_page(bytes.to_vec()).unwrap_err().to_string();
        assert!(error.contains(answer), "{error}");
    }
}

#[test]
fn a_decoder_that_panics_gives_an_error() {
    let outcome: Result<()> = catching_panics(|| panic!("an index is out of bounds"));
    assert_eq!(outcome.unwrap_err().code(), "damaged");
}
