//! A picture in Graphviz's DOT language.

use super::{Arrow, Picture};

impl Picture {
    pub fn dot(&self) -> String {
        let heading: Vec<String> = std::iter::once(&self.title)
            .chain(&self.captions)
            .map(|line| escaped(line))
            .collect();
        let mut text: String = format!(
            "digraph proofs {{\n  label=\"{}\";\n  labelloc=t;\n  \
             node [shape=box, style=\"filled,rounded\", fontname=monospace];\n",
            heading.join("\\n")
        );
        for (index, node) in self.nodes.iter().enumerate() {
            text += &format!(
                "  n{index} [label=\"{}\\n{}\", fillcolor=\"{}\"];\n",
                escaped(&node.label),
                escaped(&node.remark),
                node.tone.fill()
            );
        }
        for Arrow { from, to } in &self.arrows {
            text += &format!("  n{from} -> n{to};\n");
        }
        text + "}\n"
    }
}

/// Graphviz reads character entities in a label, as well as backslashes.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
