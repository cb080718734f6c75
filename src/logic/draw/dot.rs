//! A picture in Graphviz's DOT language.

use super::{Arrow, Picture};
use crate::text::escape::for_dot;

impl Picture {
    pub fn dot(&self) -> String {
        let heading: Vec<String> = std::iter::once(&self.title)
            .chain(&self.captions)
            .map(|line| for_dot(line))
            .collect();
        let mut text = format!(
            "digraph proofs {{\n  label=\"{}\";\n  labelloc=t;\n  \
             node [shape=box, style=\"filled,rounded\", fontname=monospace];\n",
            heading.join("\\n")
        );
        for (index, node) in self.nodes.iter().enumerate() {
            text += &format!(
                "  n{index} [label=\"{}\\n{}\", fillcolor=\"{}\"];\n",
                for_dot(&node.label),
                for_dot(&node.remark),
                node.fill
            );
        }
        for Arrow { from, to } in &self.arrows {
            text += &format!("  n{from} -> n{to};\n");
        }
        text + "}\n"
    }
}
