//! Lays a picture out for SVG: a proof as a ladder, and the uses as a list with arcs beside it.

use super::{Arrow, Layout, Node, Picture};
use crate::listing::render::figure::{Path, Point, Segment};
use crate::listing::render::svg::{self, Element};

const MARGIN: usize = 20;
/// The width of a character in the 13-pixel monospaced font, rounded up.
const PITCH: usize = 8;
const TOP: usize = 56;
const LINE: usize = 20;
const BOX_HEIGHT: usize = 24;
const PADDING: usize = 10;
const LIST_ROW: usize = 30;
const LADDER_ROW: usize = 64;
/// The length of the arrow from a GIVEN to its step.
const RUNG: usize = 40;
/// No arc reaches farther from the list.
const WIDEST_ARC: usize = 260;

const STYLE: &str = "text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b1b1b;\
    white-space:pre}.title{font-weight:bold}.remark{fill:#555}rect.node{stroke:#777}\
    #head{fill:#66778a}.arrow{fill:none;stroke:#66778a;marker-end:url(#head)}\
    .use .arrow{stroke-opacity:.5}.use:hover .arrow{stroke:#c0392b;stroke-opacity:1;stroke-width:2}";

/// The elements drawn so far, and the corner that they reach to.
#[derive(Default)]
struct Canvas {
    elements: Vec<Element>,
    right: usize,
    bottom: usize,
}

impl Picture {
    pub fn svg(&self) -> String {
        let mut canvas = Canvas::default();
        canvas.text(MARGIN, MARGIN, "title", &self.title);
        match self.layout {
            Layout::Proof => self.draw_ladder(&mut canvas),
            Layout::Uses => self.draw_list(&mut canvas),
        }
        for caption in &self.captions {
            canvas.text(MARGIN, canvas.bottom + LINE / 2, "caption", caption);
        }
        let size = at(canvas.right + MARGIN, canvas.bottom + MARGIN);
        svg::diagram(&self.title, size, STYLE, &canvas.elements)
    }

    fn draw_ladder(&self, canvas: &mut Canvas) {
        let given_width = box_width(self.nodes.iter().step_by(2));
        let step_width = box_width(self.nodes.iter().skip(1).step_by(2));
        let left = MARGIN + given_width + RUNG;
        for (row, [given, step]) in self.nodes.as_chunks().0.iter().enumerate() {
            let top = TOP + LINE + row * LADDER_ROW;
            canvas.node(MARGIN, top, given_width, given);
            canvas.node(left, top, step_width, step);
            canvas.text(left + 3 * PADDING, top - BOX_HEIGHT, "remark", &step.remark);
            let (x, y) = (left + 2 * PADDING, top + BOX_HEIGHT / 2);
            canvas.arrow(at(left - RUNG, y), Segment::Line(at(left, y)));
            if row > 0 {
                let above = top + BOX_HEIGHT - LADDER_ROW;
                canvas.arrow(at(x, above), Segment::Line(at(x, top)));
            }
        }
    }

    fn draw_list(&self, canvas: &mut Canvas) {
        let reach = |arrow: &Arrow| {
            let rows = arrow.to - arrow.from;
            MARGIN + WIDEST_ARC * rows / (rows + 16)
        };
        let left = MARGIN + self.arrows.iter().map(reach).max().unwrap_or(0);
        let width = box_width(self.nodes.iter());
        let mut arrows = self.arrows.iter().peekable();
        for (row, node) in self.nodes.iter().enumerate() {
            let (top, first) = (TOP + row * LIST_ROW, canvas.elements.len());
            canvas.node(left, top, width, node);
            canvas.text(left + width + PADDING, top, "remark", &node.remark);
            while let Some(arrow) = arrows.next_if(|arrow| arrow.to == row) {
                let start = TOP + arrow.from * LIST_ROW + BOX_HEIGHT * 3 / 4;
                let (end, bend) = (top + BOX_HEIGHT / 3, left - reach(arrow));
                let arc = Segment::Curve(at(bend, start), at(bend, end), at(left, end));
                canvas.arrow(at(left, start), arc);
            }
            // A group holds a node and the arcs into it, which light up under the pointer.
            let group = canvas.elements.split_off(first);
            canvas.elements.push(Element::Group("use", group));
        }
    }
}

impl Canvas {
    fn node(&mut self, left: usize, top: usize, width: usize, node: &Node) {
        let outline = Element::Node(at(left, top), at(width, BOX_HEIGHT), node.fill);
        self.elements.push(outline);
        self.right = self.right.max(left + width);
        self.text(left + PADDING, top, "label", &node.label);
    }

    /// Centres the text in a strip as high as a box.
    fn text(&mut self, left: usize, top: usize, class: &'static str, text: &str) {
        let start = at(left, top + BOX_HEIGHT * 2 / 3);
        self.elements.push(Element::Text(class, start, text.into()));
        self.right = self.right.max(left + text.chars().count() * PITCH);
        self.bottom = self.bottom.max(top + BOX_HEIGHT);
    }

    fn arrow(&mut self, start: Point, segment: Segment) {
        let path = Path(vec![Segment::Move(start), segment]);
        self.elements.push(Element::Arrow(path));
    }
}

fn at(x: usize, y: usize) -> Point {
    (x as f32, y as f32)
}

fn box_width<'a>(nodes: impl Iterator<Item = &'a Node>) -> usize {
    let lengths = nodes.map(|node| node.label.chars().count());
    lengths.max().unwrap_or(0) * PITCH + 2 * PADDING
}
