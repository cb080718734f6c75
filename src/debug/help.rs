//! What `help` says.

use super::command::{self, COMMANDS, CommandSpec};
use super::{names, refusal};
use crate::card::Symbol;
use crate::diagnostic::Diagnostic;
use crate::machine::table::{self, Flow, H5Effect, Outputs, Process};
use crate::text::counted;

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
  1W0  2W0         the cell that W0 names; the cell that 1W0 names";

pub fn lines(topic: &str) -> Result<Vec<String>, Diagnostic> {
    if let Some(name @ Symbol::Regional(_, number)) =
        names::symbol(topic).filter(|_| topic.len() > 1)
    {
        return match table::process(number).filter(|_| topic.starts_with(['J', 'j'])) {
            Some(process) => Ok(explanation(process)),
            None => Err(refusal(
                format!("{name} is not a basic process"),
                format!("if the deck defines it, `list {name}` shows its cards"),
            )),
        };
    }
    let row = |entry: &CommandSpec| format!("  {:17}{}", entry.usage, entry.summary);

    let shown = match topic {
        "" => &COMMANDS,
        _ => std::slice::from_ref(command::find(topic)?),
    };
    let mut lines: Vec<_> = shown.iter().map(row).collect();
    if let [CommandSpec { aliases, .. }] = shown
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
        lines.push("You can shorten a command to any unique prefix.".to_owned());
        lines.push("Tab completes a name, and Ctrl-C stops a run.".to_owned());
    }
    Ok(lines)
}

/// A basic process in words, from its row of the process table.
fn explanation(process: &Process) -> Vec<String> {
    let inputs = match process.inputs {
        0 => "nothing".to_owned(),
        count => Vec::from_iter((0..count).map(|depth| format!("({depth})"))).join(", "),
    };
    let outputs = match process.outputs {
        Outputs::Always(0) => "nothing".to_owned(),
        Outputs::Always(count) => counted(count, "symbol"),
        Outputs::IfFound => "1 symbol with H5+, and none with H5-".to_owned(),
    };
    let h5 = match process.h5 {
        H5Effect::Safe => "left as it is",
        H5Effect::Set => "set to + or - by the result",
        H5Effect::Plus => "set to +",
        H5Effect::Minus => "set to -",
        H5Effect::Reversed => "reversed",
        H5Effect::Unknown => "as the routine that it executes leaves it",
    };
    let cells = |last: u8| match last {
        0 => "W0".to_owned(),
        _ => format!("W0 to W{last}"),
    };
    let also = match process.flow {
        Flow::Preserves(last) => Some(format!("preserves {}", cells(last))),
        Flow::Restores(last) => Some(format!("restores {}", cells(last))),
        Flow::Generates => Some("executes (0) for each element, until that leaves H5-".to_owned()),
        _ => None,
    };
    let (cycles, section) = (process.cycles, process.section);
    let mut lines = vec![
        format!("J{}  {}", process.number, process.title),
        format!("  Takes from H0  {inputs}"),
        format!("  Leaves in H0   {outputs}"),
        format!("  H5             {h5}"),
    ];
    lines.extend(also.map(|also| format!("  Also           {also}")));
    lines.push(format!(
        "  Cycles         {cycles}, and 1 for the instruction"
    ));
    lines.push(format!("  Manual         Part Two, section {section}"));
    lines
}
