//! Runs the tables in `cases/`, and holds each row of the process table against them.
//!
//! ```text
//! process | before | inputs, (0) first | outputs | H5 | cells taken | after
//! ```
//!
//! Symbols and structures are in the notation of [`super::notation`]. An output of `!code` is an
//! error. H5 is `+`, `-`, `=` for safe or `~` for reversed. The cells taken are those besides H0's
//! own, less the cells returned. Before and after are [`super::clauses`].
//!
//! A line that starts with `>` holds cards to load first, and one with `#` is a comment. Every case
//! runs from both signs of H5, in the fast interpreter and in the one that tallies and audits.

use std::collections::BTreeSet;
use std::path::Path;

use super::clauses::{Checked, clauses, expect, prepare, verify};
use super::harness::{Harness, Outcome};
use super::notation::{build_symbs, show_symbs};
use super::numbered;
use crate::machine::Tally;
use crate::machine::table::{self, Flow, H5Effect, Outputs, PROCESSES, Process};
use crate::storage::{Symb, map};

/// The errors that can be trapped with the inputs still in H0.
const TRAPPED: [&str; 4] = ["wrong-operand", "out-of-range", "overflow", "divide-check"];
/// These set H5- only on a restart or in a trap, which have their own tests.
const NEVER_MINUS: [u32; 2] = [166, 174];

struct Case<'a> {
    text: &'a str,
    process: &'static Process,
    before: &'a str,
    inputs: &'a str,
    outputs: &'a str,
    h5: &'a str,
    cells: &'a str,
    after: &'a str,
}

fn tables() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/machine/tests/cases");
    let files = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    files
        .map(|file| std::fs::read_to_string(file).unwrap())
        .chain([numbered::table()])
        .collect()
}

fn harness_for(table: &str) -> Harness {
    let fixture: Vec<&str> = table
        .lines()
        .filter_map(|line| line.strip_prefix('>'))
        .collect();
    Harness::new(&fixture.join("\n"))
}

fn cases(table: &str) -> impl Iterator<Item = Case<'_>> {
    let is_case = |line: &&str| !line.is_empty() && !line.starts_with(['#', '>']);
    table.lines().filter(is_case).map(|text| {
        let mut columns = text.split('|').map(str::trim);
        let [name, before, inputs, outputs, h5, cells, after] =
            std::array::from_fn(|_| columns.next().unwrap_or(""));
        let process: &Process = table::process(name[1..].parse().unwrap()).unwrap();
        Case {
            text,
            process,
            before,
            inputs,
            outputs,
            h5,
            cells,
            after,
        }
    })
}

impl Case<'_> {
    /// Sets the case up, and gives its inputs.
    fn set_up(&self, harness: &mut Harness) -> Result<Vec<Symb>, String> {
        clauses(self.before).try_for_each(|clause| prepare(harness, clause))?;
        Ok(build_symbs(&mut harness.machine.storage, self.inputs))
    }

    fn run(&self, mut harness: Harness, h5_before: bool, is_careful: bool) -> Checked {
        let inputs = self.set_up(&mut harness)?;
        harness.machine.storage.cells().set_h5(h5_before);
        let free_before = harness.census()?.free;
        let depths_before = working_depths(&harness);
        if is_careful {
            harness.machine.tally = Some(Box::new(Tally::new()));
            harness.machine.start_audit();
        }
        let outcome = harness.execute(self.process.number, &inputs)?;
        expect(
            "the ending",
            outcome.error.unwrap_or("well"),
            self.outputs.strip_prefix('!').unwrap_or("well"),
        )?;
        if let Some(code) = outcome.error {
            let is_ready = !TRAPPED.contains(&code) || outcome.outputs == inputs;
            return expect("H0's readiness for a trap", is_ready, true);
        }

        expect(
            "the output",
            show_symbs(&harness.machine.storage, &outcome.outputs),
            self.outputs,
        )?;
        let h5 = match self.h5 {
            "=" => h5_before,
            "~" => !h5_before,
            sign => sign == "+",
        };
        expect("H5+", harness.h5(), h5)?;
        expect(
            "the cells taken",
            free_before as i64 - harness.census()?.free as i64,
            self.cells,
        )?;
        self.check_row(inputs.len(), &outcome)?;
        self.check_flow(&outcome, depths_before, working_depths(&harness))?;
        self.check_after(&mut harness)
    }

    fn check_after(&self, harness: &mut Harness) -> Checked {
        clauses(self.after).try_for_each(|clause| verify(harness, clause))?;
        if !self.after.contains("lost = ") {
            verify(harness, "lost = 0")?;
        }
        let warnings = harness.machine.devices.take_warnings();
        warnings
            .first()
            .map_or(Ok(()), |warning| Err(warning.to_string()))
    }

    fn check_row(&self, inputs: usize, outcome: &Outcome) -> Checked {
        expect("the number of inputs", inputs, self.process.inputs)?;
        let outputs: u8 = match self.process.outputs {
            Outputs::Always(count) => count,
            Outputs::IfFound => u8::from(self.h5 == "+"),
        };
        expect("the number of outputs", outcome.outputs.len(), outputs)?;
        let signs: &[&str] = match self.process.h5 {
            H5Effect::Safe => &["="],
            H5Effect::Set => &["+", "-"],
            H5Effect::Plus => &["+"],
            H5Effect::Minus => &["-"],
            H5Effect::Reversed => &["~"],
            H5Effect::Unknown => &["=", "+", "-"],
        };
        expect(
            "the table's agreement on H5",
            signs.contains(&self.h5),
            true,
        )
    }

    fn check_flow(
        &self,
        outcome: &Outcome,
        mut depths: [usize; 10],
        after: [usize; 10],
    ) -> Checked {
        match self.process.flow {
            Flow::Preserves(n) => depths[..=usize::from(n)]
                .iter_mut()
                .for_each(|depth| *depth += 1),
            Flow::Restores(n) => depths[..=usize::from(n)]
                .iter_mut()
                .for_each(|depth| *depth = depth.saturating_sub(1)),
            Flow::SetsUpGenerator | Flow::CleansUpGenerator => depths = after,
            _ => {}
        }
        expect(
            "the depth of the W's",
            format!("{after:?}"),
            format!("{depths:?}"),
        )?;
        if matches!(
            self.process.flow,
            Flow::Executes | Flow::Generates | Flow::FiresSubprocess
        ) {
            return Ok(());
        }
        expect("the number of cycles", outcome.cycles, self.process.cycles)
    }
}

fn working_depths(harness: &Harness) -> [usize; 10] {
    std::array::from_fn(|n| harness.depth(map::w(n as u32)))
}

#[track_caller]
fn check_every_case(check: fn(&Case, &Harness) -> Checked) {
    let mut failures: Vec<String> = Vec::new();
    for table in tables() {
        let harness = harness_for(&table);
        let failure = |case: Case| {
            Some(format!(
                "{}\n    {}",
                case.text,
                check(&case, &harness).err()?
            ))
        };
        failures.extend(cases(&table).filter_map(failure));
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn every_case_holds() {
    check_every_case(|case, harness| {
        let ways = [(true, false), (false, false), (true, true), (false, true)];
        ways.into_iter()
            .try_for_each(|(h5, is_careful)| case.run(harness.clone(), h5, is_careful))
    });
}

#[test]
fn every_declared_input_is_needed() {
    check_every_case(|case, harness| {
        let mut harness = harness.clone();
        let mut inputs = case.set_up(&mut harness)?;
        if case.outputs.starts_with('!') || inputs.pop().is_none() {
            return Ok(());
        }
        harness.set("W26", "(0)");
        let outcome = harness.execute_bare(case.process.number, &inputs);
        expect("the ending", outcome.error.unwrap_or("well"), "empty-h0")
    });
}

#[test]
fn every_process_has_a_case_for_each_of_its_results() {
    let tables = tables();
    let tested: BTreeSet<(u32, &str)> = tables
        .iter()
        .flat_map(|table| cases(table))
        .map(|case| (case.process.number, case.h5))
        .collect();
    for &Process { number, h5, .. } in PROCESSES {
        let has = |sign: &str| tested.contains(&(number, sign));
        let is_covered = match h5 {
            H5Effect::Set => has("+") && (has("-") || NEVER_MINUS.contains(&number)),
            _ => ["+", "-", "=", "~"].into_iter().any(has),
        };
        assert!(is_covered, "J{number} lacks a case");
    }
}

#[test]
fn the_table_has_the_manuals_processes_in_order_and_no_others() {
    const UNASSIGNED: [u32; 14] = [
        104, 135, 139, 163, 164, 168, 169, 177, 178, 179, 187, 188, 198, 199,
    ];
    let numbers: Vec<u32> = PROCESSES.iter().map(|process| process.number).collect();
    assert_eq!(
        numbers,
        (0..=202)
            .filter(|number| !UNASSIGNED.contains(number))
            .collect::<Vec<u32>>()
    );
    for number in UNASSIGNED.into_iter().chain(203..map::J_CELLS) {
        let outcome = Harness::new("").execute_bare(number, &[]);
        assert_eq!(outcome.error, Some("undefined-routine"), "J{number}");
    }
}
