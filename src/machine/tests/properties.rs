//! Random work on lists against a plain model, with every cell accounted for.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::harness::Harness;
use super::notation::{build_symbs, show_cell};
use crate::storage::{Address, Symb, Word};

/// A choice of process, of two symbols, and of a cell.
type Move = (u32, u8, u8, Index);

fn moves(processes: &'static [u32]) -> impl Strategy<Value = Vec<Move>> {
    vec((select(processes), 0..4_u8, 0..4_u8, any::<Index>()), 0..40)
}

impl Harness {
    fn symbs(&mut self, text: &str) -> Vec<Symb> {
        build_symbs(&mut self.machine.storage, text)
    }

    fn call(&mut self, process: u32, inputs: &[Symb]) -> Vec<Symb> {
        let outcome = self.execute(process, inputs).unwrap();
        assert_eq!(outcome.error, None, "J{process}");
        // What a test has not erased is to count as lost.
        self.held.clear();
        outcome.outputs
    }

    fn call_with(&mut self, process: u32, inputs: &str) -> Vec<Symb> {
        let inputs = self.symbs(inputs);
        self.call(process, &inputs)
    }

    fn assert_sound(&mut self) {
        assert_eq!(self.census().unwrap().lost, 0);
    }
}

fn list_text(symbols: &[u8]) -> String {
    let body: String = symbols.iter().map(|symbol| format!(" A{symbol}")).collect();
    format!("(0{body})")
}

/// Does a move to the model of L1, and gives the process's inputs, its outputs and any H5 it sets.
fn model_move(model: &mut Vec<u8>, (process, a, b, place): Move) -> (String, String, Option<bool>) {
    let (length, cell) = (model.len(), place.index(model.len() + 1));
    let found = model.iter().position(|&symbol| symbol == a);
    let (on_list, on_cell) = (format!("A{a} L1"), format!("A{a} L1/{cell}"));
    let (inputs, outputs, h5) = match process {
        60 => (
            format!("L1/{cell}"),
            format!("L1/{}", length.min(cell + 1)),
            Some(cell < length),
        ),
        61 => (
            format!("L1/{cell}"),
            format!("L1/{length}"),
            Some(cell < length),
        ),
        62 => (
            on_list,
            format!("L1/{}", found.map_or(length, |at| at + 1)),
            Some(found.is_some()),
        ),
        63 | 68 if cell == 0 => return model_move(model, (0, a, b, place)),
        63 | 64 => (on_cell, String::new(), None),
        65 | 66 => (on_list, String::new(), None),
        67 => (format!("A{b} {on_list}"), String::new(), None),
        68 => (format!("L1/{cell}"), String::new(), Some(cell < length)),
        69 | 77 => (on_list, String::new(), Some(found.is_some())),
        70 | 78 => ("L1".to_owned(), String::new(), Some(length > 0)),
        76 => (
            format!("*(0 A{a} A{b}) L1/{cell}"),
            format!("L1/{}", cell + 2),
            Some(true),
        ),
        82 => (
            "L1".to_owned(),
            model
                .get(1)
                .map(|symbol| format!("A{symbol}"))
                .unwrap_or_default(),
            Some(length > 1),
        ),
        _ => (String::new(), String::new(), None),
    };
    match (process, found) {
        (63, _) => model.insert(cell - 1, a),
        (64, _) => model.insert(cell, a),
        (65, _) | (66, None) => model.push(a),
        (67, Some(at)) => model[at] = b,
        (68, _) => drop(model.remove(cell - 1)),
        (69, Some(at)) => drop(model.remove(at)),
        (70, _) => drop(model.pop()),
        (76, _) => drop(model.splice(cell..cell, [a, b])),
        _ => {}
    }
    (inputs, outputs, h5)
}

/// Attributes in order, each with its local list of values.
type Description = Vec<(u8, Vec<u8>)>;

fn describe(model: &mut Description, (process, attribute, value, _): Move) -> String {
    let found = model.iter().position(|&(other, _)| other == attribute);
    match (process, found) {
        (11..=13, None) => model.insert(0, (attribute, vec![value])),
        (11, Some(at)) => model[at].1 = vec![value],
        (12, Some(at)) => model[at].1.insert(0, value),
        (13, Some(at)) => model[at].1.push(value),
        (14, Some(at)) => drop(model.remove(at)),
        (15, _) => model.clear(),
        _ => {}
    }
    match process {
        11 => format!("B{attribute} (0 A{value}) L1"),
        12 | 13 => format!("B{attribute} A{value} L1"),
        14 => format!("B{attribute} L1"),
        _ => "L1".to_owned(),
    }
}

/// A list of the structure: a data term, or symbols of which those below 6 name sublists.
#[derive(Clone, Debug)]
enum Part {
    Term(i64),
    List(Vec<usize>),
}

fn structures() -> impl Strategy<Value = Vec<Part>> {
    let list = || vec(0..9_usize, 1..5).prop_map(Part::List);
    let part = prop_oneof![1 => (-999_999..999_999_i64).prop_map(Part::Term), 3 => list()];
    (list(), vec(part, 6)).prop_map(|(main, sublists)| [vec![main], sublists].concat())
}

/// Builds under L1 the parts that the first one reaches. They may share sublists and name themselves.
fn build(harness: &mut Harness, parts: &[Part]) {
    let mut heads: Vec<(usize, Address)> = vec![(0, harness.cell("L1"))];
    let mut done: usize = 0;
    while let Some(&(part, head)) = heads.get(done) {
        done += 1;
        let numbers: &[usize] = match &parts[part] {
            Part::List(numbers) => numbers,
            Part::Term(value) => {
                harness
                    .machine
                    .storage
                    .set_word(head, Word::integer(*value));
                continue;
            }
        };
        for &number in numbers {
            let known = heads
                .iter()
                .find(|(part, _)| *part == number + 1)
                .map(|&(_, head)| head);
            let symb = match known {
                _ if number >= 6 => harness.symbs(&format!("A{number}"))[0],
                Some(sublist) => Symb::local(sublist),
                None => {
                    let sublist = harness.symbs("(0)")[0];
                    heads.push((number + 1, sublist.address()));
                    sublist
                }
            };
            harness.call(65, &[symb, Symb::internal(head)]);
        }
    }
}

/// The lists of a structure in print order, with its sublists by number.
fn shape(harness: &Harness, head: Address) -> Vec<String> {
    let storage = &harness.machine.storage;
    let (mut heads, mut shape): (Vec<Address>, Vec<String>) = (vec![head], Vec::new());
    while let Some(&list) = heads.get(shape.len()) {
        let mut text = String::new();
        for (cell, word) in storage.walk(list) {
            if word.symb().is_local() && !heads.contains(&word.address()) {
                heads.push(word.address());
            }
            text += &match heads.iter().position(|&head| head == word.address()) {
                _ if word.is_term() => show_cell(storage, cell),
                Some(number) if word.symb().is_local() => format!(" 9-{number}"),
                _ => format!(" {} {}", word.pq(), storage.name(word.address())),
            };
        }
        shape.push(text);
    }
    shape
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn list_processes_agree_with_a_vector(
        moves in moves(&[60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 76, 77, 78, 82]),
    ) {
        let (mut harness, mut model) = (Harness::new(""), Vec::new());
        for each in moves {
            let (inputs, outputs, h5) = model_move(&mut model, each);
            let h5_before: bool = harness.h5();
            let process: u32 = if inputs.is_empty() { 0 } else { each.0 };
            let found: Vec<Symb> = harness.call_with(process, &inputs);
            prop_assert_eq!(found, harness.symbs(&outputs));
            prop_assert_eq!(harness.h5(), h5.unwrap_or(h5_before));
            prop_assert_eq!(harness.show("L1").replace(" .", ""), list_text(&model));
            harness.assert_sound();
        }
    }

    #[test]
    fn dividing_copying_and_joining_keep_the_symbols(
        symbols in vec(0..4_u8, 0..12),
        place in any::<Index>(),
    ) {
        let mut harness: Harness = Harness::new("");
        harness.set("L1", &list_text(&symbols));
        let cell: usize = place.index(symbols.len() + 1);
        let rest: Vec<Symb> = harness.call_with(75, &format!("L1/{cell}"));
        prop_assert_eq!(harness.show("L1"), list_text(&symbols[..cell]));
        let copy: Symb = harness.call(73, &rest)[0];
        harness.call(71, &rest);
        let last: Symb = harness.call_with(61, "L1")[0];
        harness.call(76, &[copy, last]);
        prop_assert_eq!(harness.show("L1"), list_text(&symbols));
        harness.assert_sound();
    }

    #[test]
    fn description_processes_agree_with_a_table(
        moves in moves(&[11, 11, 12, 12, 13, 13, 14, 14, 15]),
    ) {
        let (mut harness, mut model) = (Harness::new(""), Description::new());
        for each in moves {
            harness.call_with(each.0, &describe(&mut model, each));
            for attribute in 0..4 {
                let found: Vec<Symb> = harness.call_with(10, &format!("B{attribute} L1"));
                let value = found
                    .first()
                    .map(|value| show_cell(&harness.machine.storage, value.address()));
                let wanted = model.iter().find(|&&(other, _)| other == attribute);
                prop_assert_eq!(value, wanted.map(|(_, values)| list_text(values)));
            }
            harness.assert_sound();
        }
    }

    #[test]
    fn a_structure_survives_copying_generating_and_filing(parts in structures()) {
        let mut harness: Harness = Harness::new("[5]; R1: J8 J4");
        let (free, head) = (harness.census().unwrap().free, harness.cell("L1"));
        build(&mut harness, &parts);
        let original: Vec<String> = shape(&harness, head);

        harness.call_with(101, "R1 L1");
        prop_assert_eq!(&shape(&harness, head), &original);
        harness.call_with(106, "L1");
        prop_assert_eq!(harness.census().unwrap().free, free);
        harness.call_with(105, "L1");
        prop_assert_eq!(&shape(&harness, head), &original);

        let copy: Vec<Symb> = harness.call_with(74, "L1");
        harness.call_with(72, "L1");
        prop_assert_eq!(&shape(&harness, copy[0].address()), &original);
        harness.call(72, &copy);
        prop_assert_eq!(harness.census().unwrap().free, free + 1);
        harness.assert_sound();
    }

    #[test]
    fn a_structure_survives_tape_in_both_modes(
        parts in structures(),
        mode in select(&["#0", "#2"][..]),
    ) {
        let mut harness: Harness = Harness::new("");
        for (cell, value) in [
            ("1W16", mode),
            ("1W17", mode),
            ("1W18", "#1"),
            ("1W19", "#1"),
        ] {
            harness.set(cell, value);
        }
        build(&mut harness, &parts);
        let head: Address = harness.cell("L1");
        let original: Vec<String> = shape(&harness, head);
        for (process, inputs) in [(142, "L1"), (72, "L1"), (143, "1W18"), (140, "")] {
            harness.call_with(process, inputs);
        }
        prop_assert_eq!(shape(&harness, head), original);
        harness.assert_sound();
    }
}

#[test]
fn random_choices_follow_their_weights() {
    const DRAWS: usize = 4000;
    let mut harness = Harness::new("");
    harness.set("L1", "((0 A1 #1 A2 #.3E1))");
    harness.set("N1", "#4");
    let (mut light, mut counts): (usize, [usize; 4]) = (0, [0; 4]);
    for _ in 0..DRAWS {
        light += usize::from(harness.call_with(16, "L1") == harness.symbs("A1"));
        let number = harness.call_with(129, "N1");
        counts[harness
            .machine
            .storage
            .word(number[0].address())
            .as_integer()
            .unwrap() as usize] += 1;
        harness.call(9, &number);
    }
    // Each is a quarter, to within four standard deviations.
    for count in counts.into_iter().chain([light]) {
        assert!(count.abs_diff(DRAWS / 4) < 110, "{light} {counts:?}");
    }
}
