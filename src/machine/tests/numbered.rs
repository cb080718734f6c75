//! The cases of the families that have ten members: J2n to J5n, J8n and J9n.

/// Such as `A0 A1 A2`.
fn symbols(region: char, numbers: impl Iterator<Item = usize>) -> String {
    numbers
        .map(|number| format!("{region}{number}"))
        .collect::<Vec<String>>()
        .join(" ")
}

/// Clauses for all ten W's: `reached` up to Wn, and B above C in the others. `@` is the W's number.
fn working_cells(n: usize, reached: &str) -> String {
    let clause = |w: usize| {
        let contents = if w <= n { reached } else { "B@ C@" };
        format!("W@ = ({contents}); ").replace('@', &w.to_string())
    };
    (0..10).map(clause).collect()
}

fn working_storage(n: usize) -> String {
    let (before, inputs) = (working_cells(n, "B@ C@"), symbols('A', 0..=n));
    let cells = n + 1;
    [
        format!(
            "J2{n} | {before} | {inputs} | | = | 0 | {}",
            working_cells(n, "A@ C@")
        ),
        format!(
            "J3{n} | {before} | | | = | -{cells} | {}",
            working_cells(n, "C@")
        ),
        format!("J3{n} | | | | = | 0 | W{n} = ."),
        format!(
            "J4{n} | {before} | | | = | {cells} | {}",
            working_cells(n, "B@ B@ C@")
        ),
        format!(
            "J5{n} | {before} | {inputs} | | = | {cells} | {}\n",
            working_cells(n, "A@ B@ C@")
        ),
    ]
    .join("\n")
}

fn find_nth(n: usize) -> String {
    let short = symbols('A', 0..n);
    [
        format!("J8{n} | L1 = ({}) | L1 | A{n} | + | 0", symbols('A', 0..12)),
        format!("J8{n} | L1 = ({short} (0 B1)) | L1 | (0 B1) | + | 0"),
        format!("J8{n} | L1 = ({short}) | L1 | | - | 0"),
        format!("J8{n} | L1 = ({short} .) | L1 | | - | -1 | L1 = ({short})"),
        format!("J8{n} | | L1 | | - | 0\n"),
    ]
    .join("\n")
}

fn create_list(n: usize) -> String {
    let (inputs, list) = (symbols('A', 1..=n), symbols('A', (1..=n).rev()));
    format!("J9{n} | | {inputs} | *(0 {list}) | = | {}\n", n + 1)
}

pub fn table() -> String {
    let families = (0..10).map(working_storage);
    families
        .chain((1..10).map(find_nth))
        .chain((1..10).map(create_list))
        .collect()
}
