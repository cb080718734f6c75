//! What `help` says.

use super::command::{self, ENTRIES, Entry};
use crate::diagnostic::Diagnostic;

const PLACES: &str = "\
A PLACE is one of:
  M12              the first instruction of a routine
  9-1  M12:9-1     a local name, in this routine or another
  M012R030         a card ID; `card 120` if it is all digits
  line 40          a line of the deck; FILE:40 for another file
  J60              a basic process, however it is reached
  cycle 500        a cycle
  \"NO PROOF\"       a printed line that holds this text";

const CELLS: &str = "\
A CELL is one of:
  L1  W0  H0       a regional symbol
  148              an address
  9-1  M12:9-1     a local name, in this routine or another
  (0)  (1)         the cell that a symbol in H0 names
  1W0  2W0         the cell that W0 names, and the cell that this names";

pub fn lines(topic: &str) -> Result<Vec<String>, Diagnostic> {
    let row = |entry: &Entry| format!("  {:17}{}", entry.usage, entry.summary);
    let mut lines: Vec<String> = Vec::new();
    let shown: &[Entry] = match topic {
        "" => &ENTRIES,
        _ => std::slice::from_ref(command::find(topic)?),
    };
    lines.extend(shown.iter().map(row));
    if let [Entry { aliases, .. }] = shown
        && !aliases.is_empty()
    {
        lines.push(format!("Also: {}", aliases.join(", ")));
    }
    for (operand, text) in [("PLACE", PLACES), ("CELL", CELLS)] {
        if shown.iter().any(|entry| entry.usage.contains(operand)) {
            lines.extend(text.lines().map(str::to_owned));
        }
    }
    if topic.is_empty() {
        lines.push("A command may be cut short. Ctrl-C stops a run.".to_owned());
    }
    Ok(lines)
}
