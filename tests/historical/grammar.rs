//! Reads the grammar from the cards of Yngve's generator, and tells which sentences it allows.
//! It shares no code with the loader or the machine.

use std::collections::HashMap;

/// One named list of the deck, with its local lists run together.
#[derive(Default)]
struct Rule {
    /// The value of attribute T0, from T1 to T5.
    kind: String,
    /// The names of the rules that it is rewritten as.
    parts: Vec<String>,
    /// The letters of its alphanumeric terms.
    word: String,
}

/// The rules by name. Those in region A are phrases, and those in region B are words.
pub struct Grammar(HashMap<String, Rule>);

impl Grammar {
    pub fn read(cards: &str) -> Grammar {
        let mut rules = HashMap::<String, Rule>::new();
        let mut current = String::new();
        for card in cards.lines() {
            let card = format!("{card:80}");
            let [kind, name, pq, symb] = [40..41, 42..47, 48..50, 50..55].map(|at| card[at].trim());
            if !kind.is_empty() {
                continue;
            }
            if name.starts_with(char::is_alphabetic) {
                current = name.to_owned();
            }
            let rule = rules.entry(current.clone()).or_default();
            if pq == "21" {
                rule.word.push_str(symb);
            } else if symb.starts_with(['A', 'B']) {
                rule.parts.push(symb.to_owned());
            } else if symb.starts_with('T') {
                rule.kind = symb.to_owned();
            }
        }
        Grammar(rules)
    }

    /// Whether the sentence, without its period, follows from the first rule.
    pub fn allows(&self, sentence: &str) -> bool {
        self.derives(vec!["A0"], &format!(" {sentence}"))
    }

    /// Whether the pending rules, taken from the last, can give exactly `text`.
    fn derives<'a>(&'a self, mut pending: Vec<&'a str>, text: &str) -> bool {
        let Some(name) = pending.pop() else {
            return text.is_empty();
        };
        let Rule { kind, parts, word } = &self.0[name];
        match (kind.as_str(), parts.as_slice()) {
            ("T1" | "T2", choices) => choices
                .iter()
                .any(|choice| self.derives([&pending[..], &[choice]].concat(), text)),
            ("T3" | "T5", [left, right]) => {
                // The second half of a discontinuous phrase waits behind the next pending rule.
                pending.insert(pending.len() - usize::from(kind == "T5"), right);
                pending.push(left);
                self.derives(pending, text)
            }
            ("T4", []) => {
                let blank = if word == "," || word == "S" { "" } else { " " };
                text.strip_prefix(&format!("{blank}{word}"))
                    .is_some_and(|rest| self.derives(pending, rest))
            }
            _ => panic!("{name} is no rule of the grammar"),
        }
    }
}
