//! Writes figures as SVG.

use std::fmt;
use std::io::{self, Write};

use super::figure::{Colour, Document, Path, Pen, Point, Segment, Shape, Text};
use crate::listing::markup::escaped;

/// What text needs, here or in a page that holds the figure.
pub const STYLE: &str = "text { font-family: \"DejaVu Sans Mono\", Menlo, \"Liberation Mono\", \
    \"Courier New\", monospace; font-variant-ligatures: none; white-space: pre; \
    text-rendering: geometricPrecision; }\n";

/// A measure, to a hundredth of a point.
struct Short(f32);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", (self.0 * 100.0).round() / 100.0)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pair = |(x, y): Point| format!("{} {}", Short(x), Short(y));
        let mut pen: Option<Point> = None;
        for &step in &self.0 {
            match step {
                Segment::Move(to) => write!(f, "M{}", pair(to))?,
                Segment::Line(to) if pen.is_some_and(|at| at.0 == to.0) => {
                    write!(f, "V{}", Short(to.1))?;
                }
                Segment::Line(to) => write!(f, "L{}", pair(to))?,
                Segment::Curve(a, b, to) => write!(f, "C{} {} {}", pair(a), pair(b), pair(to))?,
                Segment::Close => write!(f, "Z")?,
            }
            pen = match step {
                Segment::Move(to) | Segment::Line(to) | Segment::Curve(_, _, to) => Some(to),
                Segment::Close => None,
            };
        }
        Ok(())
    }
}

/// One picture, with the pages under each other.
pub fn write_svg(document: &dyn Document, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = document.size();
    let top_of = |page: usize| page as f64 * f64::from(height);
    let length = top_of(document.pages());
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{length}pt\" \
         viewBox=\"0 0 {width} {length}\" xml:space=\"preserve\">\n\
         <title>{}</title>\n<style>{STYLE}</style>",
        escaped(document.title())
    )?;
    write_stock(&document.stock(), out)?;
    for page in 0..document.pages() {
        writeln!(out, "<g transform=\"translate(0 {})\">", top_of(page))?;
        write_page(&document.page(page), out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

/// Defines the stock once, for [`write_page`] to refer to.
pub fn write_stock(shapes: &[Shape], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<defs><g id=\"stock\">")?;
    write_shapes(shapes, out)?;
    writeln!(out, "</g></defs>")
}

pub fn write_page(shapes: &[Shape], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<use href=\"#stock\"/>")?;
    write_shapes(shapes, out)
}

fn write_shapes(shapes: &[Shape], out: &mut dyn Write) -> io::Result<()> {
    for shape in shapes {
        match shape {
            Shape::Fill(path, colour) => writeln!(out, "<path fill=\"{colour}\" d=\"{path}\"/>")?,
            Shape::Stroke(path, pen) => write_stroke(path, pen, out)?,
            Shape::Text(text) => write_text(text, out)?,
        }
    }
    Ok(())
}

fn write_stroke(path: &Path, pen: &Pen, out: &mut dyn Write) -> io::Result<()> {
    let (colour, width) = (pen.colour, Short(pen.width));
    write!(
        out,
        "<path fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\""
    )?;
    if let Some(dash) = pen.dash {
        write!(out, " stroke-dasharray=\"{dash}\"")?;
    }
    writeln!(out, " d=\"{path}\"/>")
}

fn write_text(text: &Text, out: &mut dyn Write) -> io::Result<()> {
    let (x, y, font) = (Short(text.start.0), Short(text.start.1), text.font);
    write!(
        out,
        "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\" fill=\"{}\"",
        font.size, font.colour
    )?;
    if font.spacing() != 0.0 {
        write!(out, " letter-spacing=\"{:.3}\"", font.spacing())?;
    }
    // The reader's font may be a little wider or narrower than the pitch.
    let characters = text.text.chars().count();
    if characters > 8 {
        write!(
            out,
            " textLength=\"{}\"",
            Short(characters as f32 * font.pitch)
        )?;
    }
    if text.runs_upward {
        write!(out, " transform=\"rotate(-90 {x} {y})\"")?;
    }
    writeln!(out, ">{}</text>", escaped(&text.text))
}
