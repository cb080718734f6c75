//! The ways in which a PDF can draw a scan. Each test writes a one-page file of 75 by 44 points.

use miniz_oxide::deflate::compress_to_vec_zlib;

use super::{assert_is_original, drawing, first_page, original, replaced, sample};
use crate::pages::geometry::Geometry;
use crate::pages::{DecodeError, Document, Result};
use crate::scan::GreyImage;

const WHOLE_PAGE: &str = "75 0 0 44 0 0 cm /A Do";
const GREY: &str = "/Width 75 /Height 44 /ColorSpace /DeviceGray /BitsPerComponent 8";
const BILEVEL: &str = "/Width 75 /Height 44 /ColorSpace /DeviceGray /BitsPerComponent 1";
const STENCIL: &str = "/Width 75 /Height 44 /ImageMask true";
const ONE_PIXEL: &str = "/Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8";

/// The streams are objects 5, 6 and 7, and have the names A, B and C. The file has no table of
/// objects, which a reader has to rebuild.
fn file(page_entries: &str, instructions: &[u8], streams: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = format!(
        "%PDF-1.4\n1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj\n\
         2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 75 44]>> endobj\n\
         3 0 obj <</Type /Page /Parent 2 0 R /Contents 4 0 R {page_entries}\n\
         /Resources <</XObject <</A 5 0 R /B 6 0 R /C 7 0 R>>>>>> endobj\n"
    )
    .into_bytes();
    for (number, (entries, data)) in (4..).zip([&("", instructions)].into_iter().chain(streams)) {
        bytes.extend(
            format!(
                "{number} 0 obj <<{entries} /Length {}>> stream\n",
                data.len()
            )
            .bytes(),
        );
        bytes.extend([data, &b"\nendstream endobj\n"[..]].concat());
    }
    [&bytes[..], b"trailer <</Root 1 0 R>>\n%%EOF\n"].concat()
}

fn page(instructions: &str, streams: &[(&str, &[u8])]) -> Result<GreyImage> {
    first_page(file("", instructions.as_bytes(), streams))
}

/// The picture with a bit for each pixel, and 0 for black.
fn bits() -> Vec<u8> {
    let byte = |pixels: &[u8]| {
        pixels
            .iter()
            .zip(0..)
            .map(|(pixel, place)| (pixel & 0x80) >> place)
            .sum()
    };
    original()
        .pixels()
        .chunks(75)
        .flat_map(|row| row.chunks(8).map(byte))
        .collect()
}

fn inverted(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|byte| !byte).collect()
}

/// The picture's Group 4 code, which lies between the header of the TIFF and its directory.
fn group_4() -> Vec<u8> {
    let tiff = sample("forms/group-4.tif");
    tiff[8..usize::from(u16::from_le_bytes([tiff[4], tiff[5]]))].to_vec()
}

/// The picture as a JBIG2 page of one generic region, whose coding is that of Group 4.
pub fn jbig2_file() -> Vec<u8> {
    let segment = |number: u8, kind: u8, data: &[u8]| {
        [
            &[0, 0, 0, number, kind, 0, 1][..],
            &(data.len() as u32).to_be_bytes(),
            data,
        ]
        .concat()
    };
    let size_and_place = [75_u32, 44, 0, 0].map(u32::to_be_bytes).concat();
    let information = segment(0, 48, &[&size_and_place[..], &[0, 0, 0]].concat());
    let region = segment(1, 38, &[&size_and_place[..], &[0, 1], &group_4()].concat());
    let entries = format!("{BILEVEL} /Filter /JBIG2Decode /DecodeParms <</JBIG2Globals 6 0 R>>");
    file(
        "",
        WHOLE_PAGE.as_bytes(),
        &[(&entries, &[information, region].concat()), ("", b"")],
    )
}

#[test]
fn jbig2_is_read() {
    assert_is_original(first_page(jbig2_file()), "JBIG2");
}

#[test]
fn decode_arrays_palettes_inks_and_stencils_keep_the_print_black() {
    let size = "/Width 75 /Height 44 /BitsPerComponent 1";
    let fax = "/Filter /CCITTFaxDecode /DecodeParms <</K -1 /Columns 75";
    for (entries, data) in [
        (format!("{BILEVEL} /Decode [1 0]"), inverted(&bits())),
        (
            format!("{size} /ColorSpace [/Indexed /DeviceRGB 1 <ffffe0 000040>]"),
            inverted(&bits()),
        ),
        (
            format!("{size} /ColorSpace [/Separation /Black /DeviceGray null]"),
            inverted(&bits()),
        ),
        (STENCIL.to_owned(), bits()),
        (format!("{STENCIL} /Decode [1 0]"), inverted(&bits())),
        (format!("{STENCIL} {fax}>>"), group_4()),
        (
            format!("{BILEVEL} /Decode [1 0] {fax} /BlackIs1 true>>"),
            group_4(),
        ),
    ] {
        assert_is_original(page(WHOLE_PAGE, &[(&entries, &data)]), &entries);
    }
}

#[test]
fn filters_may_follow_one_another() {
    let hex: String = compress_to_vec_zlib(&bits(), 6)
        .iter()
        .map(|byte| format!("{byte:02x} "))
        .collect();
    let runs: Vec<u8> = bits()
        .chunk_by(u8::eq)
        .flat_map(|run| [(257 - run.len()) as u8, run[0]])
        .collect();
    let mut lzw = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let mut differences = bits();
    for row in differences.chunks_mut(10) {
        let shifted: Vec<u8> = (0..10)
            .map(|at| row[at] >> 1 | if at > 0 { row[at - 1] << 7 } else { 0 })
            .collect();
        row.iter_mut()
            .zip(shifted)
            .for_each(|(byte, left)| *byte ^= left);
    }
    for (filters, data) in [
        ("[/ASCIIHexDecode /FlateDecode]", hex.into_bytes()),
        ("/RunLengthDecode", runs),
        (
            "/LZWDecode /DecodeParms <</Predictor 2 /Columns 75 /BitsPerComponent 1>>",
            lzw.encode(&differences).unwrap(),
        ),
        (
            "[/FlateDecode /DCTDecode]",
            compress_to_vec_zlib(&sample("forms/progressive.jpg"), 6),
        ),
    ] {
        assert_is_original(
            page(
                WHOLE_PAGE,
                &[(&format!("{BILEVEL} /Filter {filters}"), &data)],
            ),
            filters,
        );
    }
}

#[test]
fn matrices_that_turn_or_mirror_are_followed() {
    // Each orientation here undoes the matrix beside it.
    for (orientation, matrix) in [
        (2, "-75 0 0 44 75 0"),
        (3, "-75 0 0 -44 75 44"),
        (4, "75 0 0 -44 0 44"),
        (5, "0 -44 -75 0 75 44"),
        (6, "0 44 -75 0 75 0"),
        (7, "0 44 75 0 0 0"),
        (8, "0 -44 75 0 0 44"),
    ] {
        let stored = Geometry::from_tag(orientation).apply(original()).unwrap();
        let entries = format!(
            "/Width {} /Height {} /ColorSpace /G",
            stored.width(),
            stored.height()
        );
        assert_is_original(
            page(
                &format!("{matrix} cm /A Do"),
                &[(&entries, stored.pixels())],
            ),
            matrix,
        );
    }
}

#[test]
fn a_slightly_turned_image_keeps_its_own_pixels() {
    assert_is_original(
        page("75 0.4 -0.2 44 0 0 cm /A Do", &[(BILEVEL, &bits())]),
        "the skewed image",
    );
}

#[test]
fn strips_are_joined_even_within_forms_and_inline() {
    let bits = bits();
    let strip = "/Width 75 /Height 15 /BitsPerComponent 1 /ColorSpace /DeviceGray";
    let inline =
        b"q 75 0 0 15 0 29 cm /A Do Q /C Do 75 0 0 14 0 0 cm BI /W 75 /H 14 /BPC 1 /CS /G ID ";
    let form = (
        "/Subtype /Form /Matrix [1 0 0 1 0 14]",
        &b"75 0 0 15 0 0 cm /B Do"[..],
    );
    let instructions = [inline, &bits[300..], b" EI"].concat();
    let strips = file(
        "",
        &instructions,
        &[(strip, &bits[..150]), (strip, &bits[150..300]), form],
    );
    assert_is_original(first_page(strips), "three strips");
}

#[test]
fn print_is_laid_over_a_coarse_background_through_its_mask() {
    let (paper, ink) = ((ONE_PIXEL, &[220_u8][..]), &[30_u8][..]);
    let layers = "75 0 0 44 0 0 cm /A Do 0.2 g /B Do";
    let soft_mask = inverted(original().pixels());
    for (streams, darkest) in [
        (vec![paper, (STENCIL, &bits())], 51),
        (
            vec![
                paper,
                (&format!("{ONE_PIXEL} /Mask 7 0 R"), ink),
                (STENCIL, &bits()),
            ],
            30,
        ),
        (
            vec![
                paper,
                (&format!("{ONE_PIXEL} /SMask 7 0 R"), ink),
                (GREY, &soft_mask),
            ],
            30,
        ),
    ] {
        let image = page(layers, &streams).unwrap();
        assert!(
            image
                .pixels()
                .iter()
                .all(|&pixel| pixel == 220 || pixel == darkest)
        );
        assert_is_original(Ok(image), streams[1].0);
    }
}

#[test]
fn the_crop_box_is_kept_to() {
    let cropped = first_page(file(
        "/CropBox [0 24 75 44]",
        WHOLE_PAGE.as_bytes(),
        &[(BILEVEL, &bits())],
    ));
    assert_eq!(drawing(&cropped.unwrap()), drawing(&original())[..20 * 76]);
}

#[test]
fn recognised_text_over_or_under_a_scan_is_passed_over() {
    for instructions in [
        format!("q {WHOLE_PAGE} Q BT 3 Tr (A1 J6O) Tj ET"),
        format!("BT (A1) Tj ET {WHOLE_PAGE}"),
    ] {
        assert_is_original(page(&instructions, &[(BILEVEL, &bits())]), &instructions);
    }
}

#[test]
fn a_typeset_page_is_named_as_that_even_with_a_logo_and_an_empty_one_is_white() {
    for instructions in [
        "BT (A1) Tj ET",
        "BT [(A1)] TJ ET 9 0 0 9 0 0 cm /A Do",
        "0 0 m 9 9 l f",
    ] {
        assert_eq!(
            page(instructions, &[(BILEVEL, &bits())]),
            Err(DecodeError::Typeset)
        );
    }
    assert!(!drawing(&page("", &[]).unwrap()).contains('#'));
}

#[test]
fn missing_parts_are_damage() {
    let whole = file("", WHOLE_PAGE.as_bytes(), &[(BILEVEL, &bits())]);
    assert!(!Document::open(whole.clone()).unwrap().has_lost_pages());
    assert!(
        Document::open(replaced(
            &whole,
            b"[3 0 R] /Count 1",
            b"[3 0 R 9 0 R] /Count 2"
        ))
        .unwrap()
        .has_lost_pages()
    );
    let treeless = replaced(&whole, b"/Pages 2 0 R", b"/Pages 9 0 R");
    assert!(Document::open(treeless).unwrap().has_lost_pages());
    let fax = format!("{BILEVEL} /Filter /CCITTFaxDecode /DecodeParms <</K -1 /Columns 75>>");
    for (outcome, cause) in [
        (page(WHOLE_PAGE, &[]), "its image is missing"),
        (page(WHOLE_PAGE, &[(BILEVEL, &bits()[..200])]), "breaks off"),
        (page(WHOLE_PAGE, &[(&fax, &group_4()[..60])]), "breaks off"),
        (
            page("/A Do", &[("/Subtype /Form", b"/A Do")]),
            "draws itself",
        ),
    ] {
        assert!(outcome.unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_small_file_cannot_ask_for_endless_work() {
    let large = ("/Width 9000 /Height 9000 /ImageMask true", &b""[..]);
    let many = "/B Do ".repeat(200);
    let packed = compress_to_vec_zlib(&vec![0; 5 << 20], 1);
    let table = (
        "/Type /ObjStm /N 1 /First 4 /Filter /FlateDecode",
        &packed[..],
    );
    for (outcome, cause) in [
        (
            page(&format!("{WHOLE_PAGE} /A Do /A Do /A Do"), &[large]),
            "million pixels",
        ),
        (
            page(
                &"/A Do ".repeat(200),
                &[("/Subtype /Form", many.as_bytes()), (ONE_PIXEL, b"x")],
            ),
            "drawing instructions",
        ),
        (page("", &[table; 26]), "tables of objects"),
    ] {
        let error = outcome.unwrap_err();
        assert!(
            error.code() == "too-large" && error.to_string().contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_stream_is_unpacked_no_further_than_its_image_needs() {
    let packed = compress_to_vec_zlib(&[bits(), vec![0; 1 << 20]].concat(), 1);
    // The damage at the end is never reached.
    let streams = [(
        &*format!("{BILEVEL} /Filter /FlateDecode"),
        &packed[..packed.len() - 100],
    )];
    assert_is_original(page(WHOLE_PAGE, &streams), "the long stream");
}
