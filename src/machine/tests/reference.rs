//! Writes `docs/processes.md` from the process table, and keeps it current.

use std::path::Path;

use crate::machine::table::{Flow, H5Effect, Outputs, PROCESSES, Process};

const INTRODUCTION: &str = "\
# The basic processes

This page lists every built-in process of Part Two of the 1964 manual, with what it takes from H0 and
leaves there. Use it to look up a J while you read a routine. In a title, (0) is the symbol on top of
H0, and (1) is the one under it.

For example, this asks whether A1 is on the list L1:

```text
THIS WILL BE (1)                                10L1
THIS IS (0)                                     10A1
TEST IF (0) IS ON LIST (1)                        J77
BRANCH TO 9-1 IF IT IS NOT                      709-1
```

The row for J77 says that it takes both symbols, leaves none, and answers in H5.

A J that is not listed is undefined, and executing it is an error. [choices.md](choices.md) tells what a
process does where the manual leaves it open. The extra cycles of J5, J21 and the generators were fitted
to the 1963 efforts, as [cycles.md](cycles.md) explains.

| Column | Meaning |
|---|---|
| In | The symbols that it takes from H0. (0) is the top one |
| Out | The symbols that it leaves there, counting any input that stays. `1 if +` means one with H5+ and none with H5- |
| H5 | `safe` if it is left alone, `+ or -` if it tells the result, and `routine` if it is as the routine executed leaves it |
| Cycles | What the process adds to H3, besides 1 for the instruction. `+` marks one that also runs routines, which count their own; a generator adds 1 more as each subprocess returns |
| Manual | The section of Part Two |

This page is generated from `src/machine/table.rs` by `UPDATE_EXPECT=1 cargo test --lib reference`.
";

/// Each with its first process.
const FAMILIES: [(u32, &str); 17] = [
    (0, "General"),
    (10, "Description lists"),
    (17, "Generator housekeeping"),
    (20, "Working storage"),
    (60, "Lists"),
    (100, "Generators"),
    (105, "Auxiliary storage"),
    (110, "Arithmetic"),
    (130, "Data prefixes"),
    (140, "Reading and writing"),
    (147, "Trace marks"),
    (150, "Printing"),
    (165, "Loading, restart and traps"),
    (171, "Blocks"),
    (180, "Line reading"),
    (190, "Partial words"),
    (200, "Miscellaneous"),
];

fn row(process: &Process) -> String {
    let Process {
        number,
        title,
        inputs,
        cycles,
        section,
        ..
    } = process;
    let outputs = match process.outputs {
        Outputs::Always(count) => count.to_string(),
        Outputs::IfFound => "1 if +".to_owned(),
    };
    let h5 = match process.h5 {
        H5Effect::Safe => "safe",
        H5Effect::Set => "+ or -",
        H5Effect::Plus => "+",
        H5Effect::Minus => "-",
        H5Effect::Reversed => "reversed",
        H5Effect::Unknown => "routine",
    };
    let runs_routines = matches!(
        process.flow,
        Flow::Executes | Flow::Generates | Flow::FiresSubprocess
    );
    let more = if runs_routines { "+" } else { "" };
    format!("| J{number} | {title} | {inputs} | {outputs} | {h5} | {cycles}{more} | {section} |\n")
}

fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for process in PROCESSES {
        if let Some((_, family)) = FAMILIES.iter().find(|&&(first, _)| first == process.number) {
            page += &format!("\n## {family}\n\n");
            page += "| Name | Process | In | Out | H5 | Cycles | Manual |\n|---|---|---|---|---|---|---|\n";
        }
        page += &row(process);
    }
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/processes.md");
    expect_test::expect_file![path].assert_eq(&page());
}
