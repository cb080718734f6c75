//! The SVG writer, for sheets and cards and for the diagrams of proofs.
//!
//! A [`Shape`] carries its own colours, because it may go into a PDF too. The parts of a diagram
//! take theirs from a style sheet, so that they can light up under the pointer.

use std::fmt;
use std::io::{self, Write};

use maud::{Markup, PreEscaped, Render, html};

use super::figure::{Colour, Document, Path, Point, Segment, Shape, Text};
use crate::listing::markup::escaped;
use crate::text::escape::for_markup;

pub const NAMESPACE: &str = "http://www.w3.org/2000/svg";
/// What text needs, here or in a page that holds the figure.
pub const STYLE: &str = "text { font-family: \"DejaVu Sans Mono\", Menlo, \"Liberation Mono\", \
    \"Courier New\", monospace; font-variant-ligatures: none; white-space: pre; \
    text-rendering: geometricPrecision; }\n";

/// A measure, to a hundredth of a point.
fn short(measure: f32) -> String {
    ((measure * 100.0).round() / 100.0).to_string()
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pair = |(x, y): Point| format!("{} {}", short(x), short(y));
        let mut pen: Option<Point> = None;
        for &step in &self.0 {
            match step {
                Segment::Move(to) => write!(f, "M{}", pair(to))?,
                Segment::Line(to) if pen.is_some_and(|at| at.0 == to.0) => {
                    write!(f, "V{}", short(to.1))?;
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

impl Render for Shape {
    fn render(&self) -> Markup {
        html! {
            @match self {
                Shape::Fill(path, colour) => { path fill=(colour) d=(path) {} }
                Shape::Stroke(path, pen) => {
                    path fill="none" stroke=(pen.colour) stroke-width=(short(pen.width))
                        stroke-dasharray=[pen.dash] d=(path) {}
                }
                Shape::Text(text) => { (fixed_pitch(text)) }
            }
            "\n"
        }
    }
}

fn fixed_pitch(text: &Text) -> Markup {
    let (x, y, font) = (short(text.start.0), short(text.start.1), text.font);
    let spacing = (font.spacing() != 0.0).then(|| format!("{:.3}", font.spacing()));
    // The reader's font may be a little wider or narrower than the pitch.
    let characters = text.text.chars().count();
    let length = (characters > 8).then(|| short(characters as f32 * font.pitch));
    let rotation = text.runs_upward.then(|| format!("rotate(-90 {x} {y})"));
    html! {
        text x=(x) y=(y) font-size=(font.size.to_string()) fill=(font.colour)
            letter-spacing=[spacing] textLength=[length] transform=[rotation] { (escaped(&text.text)) }
    }
}

pub fn view_box((width, height): Point) -> String {
    format!("0 0 {width} {height}")
}

/// The start of an SVG file, whose size is measured in `unit`.
fn opening(title: Markup, (width, height): (f32, f64), unit: &str, style: &str) -> String {
    format!(
        "<svg xmlns=\"{NAMESPACE}\" width=\"{width}{unit}\" height=\"{height}{unit}\" \
         viewBox=\"0 0 {width} {height}\" xml:space=\"preserve\">\n\
         <title>{}</title>\n<style>{style}</style>\n",
        title.0
    )
}

/// Writes a document as one picture, with its pages under each other.
pub fn write_svg(document: &dyn Document, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = document.size();
    let top_of = |page: usize| page as f64 * f64::from(height);
    let size = (width, top_of(document.pages()));
    let opening = opening(escaped(document.title()), size, "pt", STYLE);
    writeln!(out, "{opening}{}", stock(&document.stock()).0)?;
    for index in 0..document.pages() {
        let place = format!("translate(0 {})", top_of(index));
        let page = html! { g transform=(place) { "\n" (page(&document.page(index))) } };
        writeln!(out, "{}", page.0)?;
    }
    writeln!(out, "</svg>")
}

/// Defines the stock once, for each [`page`] to refer to.
pub fn stock(shapes: &[Shape]) -> Markup {
    html! { defs { g id="stock" { @for shape in shapes { (shape) } } } }
}

pub fn page(shapes: &[Shape]) -> Markup {
    html! { (PreEscaped("<use href=\"#stock\"/>")) @for shape in shapes { (shape) } }
}

/// A part of a diagram of boxes and arrows. Its name is a class in the diagram's style sheet.
pub enum Element {
    /// A rounded box of the class `node`, given by its top left corner and its size.
    Node(Point, Point, Colour),
    Text(&'static str, Point, String),
    /// A path of the class `arrow`. The style sheet can end it with the marker `#head`.
    Arrow(Path),
    Group(&'static str, Vec<Element>),
}

impl Render for Element {
    fn render(&self) -> Markup {
        html! {
            @match self {
                Element::Node((x, y), (width, height), fill) => {
                    rect.node x=(short(*x)) y=(short(*y)) width=(short(*width)) height=(short(*height))
                        rx="5" fill=(fill) {}
                }
                Element::Text(class, (x, y), text) => {
                    text class=(class) x=(short(*x)) y=(short(*y)) { (PreEscaped(for_markup(text))) }
                }
                Element::Arrow(path) => { path.arrow d=(path) {} }
                Element::Group(class, elements) => { g class=(class) { @for it in elements { (it) } } }
            }
            "\n"
        }
    }
}

/// A diagram on a white ground, as a whole file.
pub fn diagram(title: &str, (width, height): Point, style: &str, elements: &[Element]) -> String {
    let body = html! {
        marker id="head" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8"
            refX="8" refY="4" orient="auto" { path d="M0 0L8 4L0 8z" {} }
        rect width="100%" height="100%" fill="#fff" {}
        @for element in elements { (element) }
    };
    let title = PreEscaped(for_markup(title));
    opening(title, (width, height.into()), "", style) + &body.0 + "</svg>\n"
}
