//! Times the real binary from start to exit, as a user would meet it.
//! `start` is the cost that every other figure includes.

#[path = "../tests/cli/lsp/client.rs"]
mod client;
#[path = "../tests/support/mod.rs"]
mod support;

use std::path::Path;

use client::{Client, server_in};
use criterion::{Criterion, criterion_group, criterion_main};
use support::{deck, iplv, library_with, project};

const THEORIST: &str = "logic-theorist-1963-stefferud.iplv";

/// 30,000 cards under a header of the given type: 8 only parses them, and 5 loads them.
fn long_deck(header: char) -> String {
    let routine = |number: u32| {
        format!("|R{number}|40|W0\n|9-1||J60\n||70|9-2\n||12|H0\n||20|W0|9-1\n|9-2|30|W0|J8\n")
    };
    let routines: String = (0..5000).map(routine).collect();
    deck(&format!(
        "3||4||60000\n2|A|||2\n2|R|||5000\n{header}|\n{routines}5|\n|A1||J0|0\n5|||A1"
    ))
}

/// Executes `A2` a million times.
fn repeated(routines: &str, data: &str) -> String {
    let driver = "|A1||A2\n||10|N1\n|||J125\n||10|N2\n|||J114\n||70|A1|0";
    let counts = "|N1|01||0\n|N2|01|  100| 0000";
    deck(&format!(
        "2|A|||9\n2|L|||9\n2|N|||9\n5|\n{driver}\n{routines}\n5||1\n{counts}\n{data}\n5|||A1"
    ))
}

fn run(criterion: &mut Criterion, name: &str, file: &Path) {
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            iplv()
                .arg("run")
                .arg(file)
                .arg("--library")
                .arg(library_with(THEORIST).unwrap_or_default())
                .assert()
                .success()
        });
    });
}

fn own_decks(criterion: &mut Criterion) {
    let calls = "|A2||A3\n|||A3\n|||A3|0\n|A3||A4\n|||A4\n|||A4|0\n|A4|40|W0\n||30|W0|0";
    let list_work = "|A2|10|L1\n|||J74\n||40|H0\n||10|A5\n|||J66\n||40|H0\n||10|J8\n|||J100|J72";
    let structure = "|L1||0\n|||A1\n|||9-1\n|||A2|0\n|9-1||0\n|||A3\n|||A4|0";
    let decks = [
        ("start", deck("2|A|||2\n5|\n|A1||J0|0\n5|||A1")),
        ("parsing", long_deck('8')),
        ("loading", long_deck('5')),
        ("calls", repeated(calls, "")),
        ("list work", repeated(list_work, structure)),
    ];
    let folder = tempfile::tempdir().expect("a scratch folder");
    for (name, cards) in decks {
        let file = folder.path().join("bench.deck");
        std::fs::write(&file, cards).expect("a scratch file");
        run(criterion, name, &file);
    }
}

fn historical_jobs(criterion: &mut Criterion) {
    if library_with(THEORIST).is_none() {
        return eprintln!(
            "the historical jobs are left out: IPLV_LIBRARY does not name their folder"
        );
    }
    run(criterion, "1963 job", &project("decks/lt-1963.deck"));
    run(
        criterion,
        "chapter 2 job",
        &project("decks/lt-chapter-2.deck"),
    );
}

/// Times a change in an editor, until its findings arrive. Every other change makes a slip.
fn edit(criterion: &mut Criterion, name: &str, text: &str) {
    let slip = text.replacen("  J60 ", "  J6O ", 1);
    assert_ne!(slip, text);
    let mut versions = [&slip, text].into_iter().cycle();
    let mut client = Client::start(&mut server_in(&project("")));
    client.open("untitled:1", text);
    client.receive();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            client.change("untitled:1", versions.next().expect("an endless cycle"));
            assert!(client.receive()["params"]["diagnostics"].is_array());
        });
    });
}

fn editor(criterion: &mut Criterion) {
    let shipped = |name: &str| std::fs::read_to_string(project(name)).expect("a shipped deck");
    let stream = shipped("decks/prover.deck") + &shipped("decks/derivative.deck").repeat(3);
    assert!(stream.lines().count() >= 3000);
    edit(criterion, "editor, 3,000 cards", &stream);
    if let Some(folder) = library_with(THEORIST) {
        let text = std::fs::read_to_string(folder.join(THEORIST)).expect("the deck");
        edit(criterion, "editor, Logic Theorist", &text);
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = own_decks, historical_jobs, editor
}
criterion_main!(benches);
