//! Writes figures as PDF. The text is real text, in the Courier that every reader has.

use std::io::{self, Write};

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::PageMode;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use super::figure::{Colour, Document, Path, Segment, Shape, Text};

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const FONT: Ref = Ref::new(3);
const STOCK: Ref = Ref::new(4);
const INFORMATION: Ref = Ref::new(5);
const OUTLINE: Ref = Ref::new(6);
const FIRST_FREE: Ref = Ref::new(7);
const FONT_NAME: Name = Name(b"Type");
const STOCK_NAME: Name = Name(b"Stock");

pub fn write_pdf(document: &dyn Document, out: &mut dyn Write) -> io::Result<()> {
    let mut pdf = Pdf::new();
    let mut next = FIRST_FREE;
    let (width, height) = document.size();
    let paper = Rect::new(0.0, 0.0, width, height);

    pdf.document_info(INFORMATION)
        .title(TextStr(document.title()))
        .creator(TextStr("iplv"));
    pdf.type1_font(FONT)
        .base_font(Name(b"Courier-Bold"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    let stock = content_stream(Content::new(), &document.stock(), height);
    let mut form = pdf.form_xobject(STOCK, &stock);
    form.bbox(paper).filter(Filter::FlateDecode);
    form.resources().fonts().pair(FONT_NAME, FONT);
    drop(form);

    let pages: Vec<Ref> = (0..document.pages()).map(|_| next.bump()).collect();
    for (index, &page) in pages.iter().enumerate() {
        let mut content = Content::new();
        content.x_object(STOCK_NAME);
        let contents = next.bump();
        pdf.stream(
            contents,
            &content_stream(content, &document.page(index), height),
        )
        .filter(Filter::FlateDecode);
        write_page(&mut pdf, page, contents, paper);
    }
    pdf.pages(PAGE_TREE)
        .kids(pages.iter().copied())
        .count(pages.len() as i32);
    write_catalog(&mut pdf, &document.bookmarks(), &pages, next);
    out.write_all(&pdf.finish())
}

fn write_page(pdf: &mut Pdf, page: Ref, contents: Ref, paper: Rect) {
    let mut page = pdf.page(page);
    page.parent(PAGE_TREE).media_box(paper).contents(contents);
    let mut resources = page.resources();
    resources.fonts().pair(FONT_NAME, FONT);
    resources.x_objects().pair(STOCK_NAME, STOCK);
}

fn write_catalog(pdf: &mut Pdf, bookmarks: &[(&str, usize)], pages: &[Ref], mut next: Ref) {
    let items: Vec<Ref> = bookmarks.iter().map(|_| next.bump()).collect();
    let &[first, .., last] = items.as_slice() else {
        pdf.catalog(CATALOG).pages(PAGE_TREE);
        return;
    };
    pdf.catalog(CATALOG)
        .pages(PAGE_TREE)
        .outlines(OUTLINE)
        .page_mode(PageMode::UseOutlines);
    pdf.outline(OUTLINE)
        .first(first)
        .last(last)
        .count(items.len() as i32);
    for (index, &(title, page)) in bookmarks.iter().enumerate() {
        let mut item = pdf.outline_item(items[index]);
        item.title(TextStr(title)).parent(OUTLINE);
        if index > 0 {
            item.prev(items[index - 1]);
        }
        if let Some(&following) = items.get(index + 1) {
            item.next(following);
        }
        item.dest().page(pages[page]).fit();
    }
}

/// The compressed stream that draws `shapes`. A PDF measures from the foot of the page.
fn content_stream(mut content: Content, shapes: &[Shape], height: f32) -> Vec<u8> {
    for shape in shapes {
        match shape {
            Shape::Fill(path, colour) => {
                let [red, green, blue] = rgb(*colour);
                content.set_fill_rgb(red, green, blue);
                draw_path(&mut content, path, height).fill_nonzero();
            }
            Shape::Stroke(path, _) if path.0.is_empty() => {}
            Shape::Stroke(path, pen) => {
                let [red, green, blue] = rgb(pen.colour);
                content
                    .set_stroke_rgb(red, green, blue)
                    .set_line_width(pen.width)
                    .set_dash_pattern(pen.dash, 0.0);
                draw_path(&mut content, path, height).stroke();
            }
            Shape::Text(text) => draw_text(&mut content, text, height),
        }
    }
    compress_to_vec_zlib(&content.finish(), 4)
}

fn draw_path<'a>(content: &'a mut Content, path: &Path, height: f32) -> &'a mut Content {
    for &step in &path.0 {
        match step {
            Segment::Move((x, y)) => content.move_to(x, height - y),
            Segment::Line((x, y)) => content.line_to(x, height - y),
            Segment::Curve(a, b, (x, y)) => {
                content.cubic_to(a.0, height - a.1, b.0, height - b.1, x, height - y)
            }
            Segment::Close => content.close_path(),
        };
    }
    content
}

fn draw_text(content: &mut Content, text: &Text, height: f32) {
    let [red, green, blue] = rgb(text.font.colour);
    let sine = f32::from(text.runs_upward);
    let cosine = 1.0 - sine;
    let (x, y) = text.start;
    let codes = Vec::from_iter(text.text.chars().map(|c| code_of(c).unwrap_or(b'?')));
    content
        .set_fill_rgb(red, green, blue)
        .begin_text()
        .set_font(FONT_NAME, text.font.size)
        .set_char_spacing(text.font.spacing())
        .set_text_matrix([cosine, sine, -sine, cosine, x, height - y])
        .show(Str(&codes))
        .end_text();
}

/// A character's code in the font, which has those of Windows-1252.
pub fn code_of(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    // The currency sign is the usual stand-in for the printer's lozenge.
    let text = if character == '⌑' { '¤' } else { character }.to_string();
    let (codes, _, is_missing) = encoding_rs::WINDOWS_1252.encode(&text);
    (!is_missing).then(|| codes[0])
}

fn rgb(colour: Colour) -> [f32; 3] {
    let [_, red, green, blue] = colour.0.to_be_bytes();
    [red, green, blue].map(|part| f32::from(part) / 255.0)
}
