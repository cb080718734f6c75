//! A picture as SVG: a proof as a ladder, and the uses as a list with arcs beside it.

use super::{Arrow, Layout, Node, Picture};
use crate::text::escape::for_markup;

const MARGIN: usize = 20;
/// Of a character in the 13-pixel monospaced font, rounded up.
const PITCH: usize = 8;
const TOP: usize = 56;
const LINE: usize = 20;
const BOX_HEIGHT: usize = 24;
const PADDING: usize = 10;
const LIST_ROW: usize = 30;
const LADDER_ROW: usize = 64;
/// Between a GIVEN and its step.
const RUNG: usize = 40;
/// No arc reaches farther from the list.
const WIDEST_ARC: usize = 260;

const STYLE: &str = "text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b1b1b;\
    white-space:pre}.title{font-weight:bold}.remark{fill:#555}rect.node{stroke:#777}\
    .arrow{fill:none;stroke:#66778a;marker-end:url(#head)}.uses .arrow{stroke-opacity:.5}\
    .uses g:hover .arrow{stroke:#c0392b;stroke-opacity:1;stroke-width:2}";
const ARROW_HEAD: &str = "<marker id=\"head\" markerUnits=\"userSpaceOnUse\" markerWidth=\"8\" \
    markerHeight=\"8\" refX=\"8\" refY=\"4\" orient=\"auto\">\
    <path d=\"M0 0L8 4L0 8z\" fill=\"#66778a\"/></marker>";

/// Elements, and the corner that they reach to.
struct Drawing {
    body: String,
    right: usize,
    bottom: usize,
}

impl Picture {
    pub fn svg(&self) -> String {
        let mut drawing = Drawing {
            body: String::new(),
            right: 0,
            bottom: 0,
        };
        drawing.text(MARGIN, MARGIN, "title", &self.title);
        match self.layout {
            Layout::Proof => self.draw_ladder(&mut drawing),
            Layout::Uses => self.draw_list(&mut drawing),
        }
        for caption in &self.captions {
            drawing.text(MARGIN, drawing.bottom + LINE / 2, "caption", caption);
        }
        let (width, height) = (drawing.right + MARGIN, drawing.bottom + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n<style>{STYLE}</style>\n\
             {ARROW_HEAD}\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            for_markup(&self.title),
            drawing.body
        )
    }

    fn draw_ladder(&self, drawing: &mut Drawing) {
        let given_width = box_width(self.nodes.iter().step_by(2));
        let step_width = box_width(self.nodes.iter().skip(1).step_by(2));
        let left = MARGIN + given_width + RUNG;
        for (row, [given, step]) in self.nodes.as_chunks().0.iter().enumerate() {
            let top = TOP + LINE + row * LADDER_ROW;
            drawing.node(MARGIN, top, given_width, given);
            drawing.node(left, top, step_width, step);
            drawing.text(left + 3 * PADDING, top - BOX_HEIGHT, "remark", &step.remark);
            drawing.arrow(&format!("M{} {}h{RUNG}", left - RUNG, top + BOX_HEIGHT / 2));
            if row > 0 {
                let drop = LADDER_ROW - BOX_HEIGHT;
                drawing.arrow(&format!("M{} {}v{drop}", left + 2 * PADDING, top - drop));
            }
        }
    }

    fn draw_list(&self, drawing: &mut Drawing) {
        let reach = |arrow: &Arrow| {
            let rows = arrow.to - arrow.from;
            MARGIN + WIDEST_ARC * rows / (rows + 16)
        };
        let left = MARGIN + self.arrows.iter().map(reach).max().unwrap_or(0);
        let width = box_width(self.nodes.iter());
        let mut arrows = self.arrows.iter().peekable();
        drawing.body += "<g class=\"uses\">\n";
        for (row, node) in self.nodes.iter().enumerate() {
            let top = TOP + row * LIST_ROW;
            // A group holds a node and the arcs into it, which light up under the pointer.
            drawing.body += "<g>\n";
            drawing.node(left, top, width, node);
            drawing.text(left + width + PADDING, top, "remark", &node.remark);
            while let Some(arrow) = arrows.next_if(|arrow| arrow.to == row) {
                let start = TOP + arrow.from * LIST_ROW + BOX_HEIGHT * 3 / 4;
                let end = top + BOX_HEIGHT / 3;
                let bend = left - reach(arrow);
                drawing.arrow(&format!(
                    "M{left} {start}C{bend} {start} {bend} {end} {left} {end}"
                ));
            }
            drawing.body += "</g>\n";
        }
        drawing.body += "</g>\n";
    }
}

impl Drawing {
    fn node(&mut self, left: usize, top: usize, width: usize, node: &Node) {
        self.body += &format!(
            "<rect class=\"node\" x=\"{left}\" y=\"{top}\" width=\"{width}\" \
             height=\"{BOX_HEIGHT}\" rx=\"5\" fill=\"{}\"/>\n",
            node.tone.fill()
        );
        self.right = self.right.max(left + width);
        self.text(left + PADDING, top, "label", &node.label);
    }

    /// Text centred in a strip as high as a box.
    fn text(&mut self, left: usize, top: usize, class: &str, text: &str) {
        self.body += &format!(
            "<text class=\"{class}\" x=\"{left}\" y=\"{}\">{}</text>\n",
            top + BOX_HEIGHT * 2 / 3,
            for_markup(text)
        );
        self.right = self.right.max(left + text.chars().count() * PITCH);
        self.bottom = self.bottom.max(top + BOX_HEIGHT);
    }

    fn arrow(&mut self, path: &str) {
        self.body += &format!("<path class=\"arrow\" d=\"{path}\"/>\n");
    }
}

fn box_width<'a>(nodes: impl Iterator<Item = &'a Node>) -> usize {
    let lengths = nodes.map(|node| node.label.chars().count());
    lengths.max().unwrap_or(0) * PITCH + 2 * PADDING
}
