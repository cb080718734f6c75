//! The jobs of docs/programs.md, against the evidence that survives of each.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use libtest_mimic::Trial;
use predicates::str::{contains, ends_with};

use crate::files::{
    ANNEXER, CARDS_1963, CHAPTER_2, LISTING_7094, THEORIST, THEORIST_7094, YNGVE, YNGVE_SENTENCES,
};
use crate::grammar::Grammar;
use crate::job::{run, run_text, text};
use crate::support::{historical, iplv, project, stdout};

pub fn trials() -> Vec<Trial> {
    let trial = |name: &str, file: &str, test: fn(&Path)| {
        historical(&format!("corpus::{name}"), file, test)
    };
    vec![
        trial("sound_proves_16_of_24", THEORIST, sound),
        trial("sound_proves_17_of_chapter_2", CHAPTER_2, sound_chapter_2),
        trial("sound_needs_each_alteration", THEORIST, sound_alterations),
        trial("sound_proves_no_falsehood", THEORIST, sound_small_goals),
        trial("maryland_has_437_lines_the_same", THEORIST_7094, maryland),
        trial("maryland_allows_nothing_else", LISTING_7094, maryland_allow),
        trial("yngve_keeps_to_its_grammar", YNGVE, yngve),
        trial("yngve_1620_agrees", YNGVE_SENTENCES, yngve_1620),
        trial("annexer_stores_its_statements", ANNEXER, annexer),
    ]
}

/// What `iplv proofs` says of the output of a job.
fn proofs(job: &str, library: &Path) -> Assert {
    let output = stdout(&run_text(job, library));
    iplv().args(["proofs", "-"]).write_stdin(output).assert()
}

fn sound(library: &Path) {
    let checked = proofs(&text("lt-sound"), library)
        .success()
        .stdout(ends_with("24 theorems: 16 valid, 0 invalid, 8 not found\n"));
    let table = stdout(&checked);
    let unproved: Vec<&str> = table
        .lines()
        .filter(|line| line.starts_with('*') && line.contains("not found"))
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(
        unproved.join(" "),
        "*2.13 *2.14 *2.15 *3.13 *4.13 *4.20 *4.24 *4.25"
    );
}

fn sound_chapter_2(library: &Path) {
    proofs(&text("lt-sound").replace(CARDS_1963, CHAPTER_2), library)
        .success()
        .stdout(ends_with("17 valid, 0 invalid, 50 not found\n"));
}

/// Every connective is tried between a few small formulas, which gives mostly false goals.
/// The program refuses two of the 36 unattempted, since they have the form XVX.
fn sound_small_goals(library: &Path) {
    let mut cards = format!("{CARDS_1963} 1-10");
    let mut number = 500;
    for left in ["P", "-P", "(PVQ)"] {
        for connective in ["I", "V", "*", "="] {
            for right in ["P", "-P", "(QVP)"] {
                number += 1;
                cards += &format!("\n       *{number}    ({left}{connective}{right})");
            }
        }
    }
    proofs(&text("lt-1963").replace(CARDS_1963, &cards), library)
        .code(1)
        .stdout(contains("34 theorems: 9 valid, 18 invalid"));
    proofs(&text("lt-sound").replace(CARDS_1963, &cards), library)
        .success()
        .stdout(ends_with("34 theorems: 8 valid, 0 invalid, 26 not found\n"));
}

/// Each case has true axioms, and a goal that gets an invalid proof if one alteration is left out.
fn sound_alterations(library: &Path) {
    let cases: [(&str, &[&str], &str); 4] = [
        ("M014R090", &["(AV-A)", "(-AI-(A*A))"], "(PV-(P*P))"),
        ("AFTER M015R010", &["(AIA)"], "(P*P)"),
        (
            "AFTER M110R000",
            &["(AI--A)", "((AI(-A*-A))I(BV-B))", "(--AI(A*A))"],
            "(PV-P)",
        ),
        ("M111R250", &["(A=A)", "((A=-A)IB)"], "(P*Q)"),
    ];
    for (alteration, axioms, goal) in cases {
        let axioms: String = (1..)
            .zip(axioms)
            .map(|(number, axiom)| format!("       *1.{number}    {axiom}\n"))
            .collect();
        let job = text("lt-sound").replace(
            &format!("$INCLUDE       {CARDS_1963}"),
            &format!("{axioms}\n       *2.1    {goal}"),
        );
        proofs(&job, library)
            .success()
            .stdout(ends_with("0 valid, 0 invalid, 1 not found\n"));
        // The two alterations of M14 make sense only together.
        let routine = &alteration[..alteration.len() - "R000".len()];
        proofs(&without_alterations(&job, routine), library)
            .code(1)
            .stdout(ends_with("0 valid, 1 invalid, 0 not found\n"));
    }
}

/// The job without each `$ALTER` whose operand starts with `operand`, and without its new cards.
fn without_alterations(job: &str, operand: &str) -> String {
    let start = format!("ALTER         {operand}");
    let kept = job.split("\n$").filter(|part| !part.starts_with(&start));
    kept.collect::<Vec<_>>().join("\n$")
}

fn compare_with_maryland(output: &str, library: &Path) -> Assert {
    iplv()
        .args(["compare", "-"])
        .arg(library.join(LISTING_7094))
        .arg("--allow")
        .arg(project("decks/lt-7094.allow"))
        .write_stdin(output)
        .assert()
}

fn maryland(library: &Path) {
    compare_with_maryland(&stdout(&run("lt-7094", library)), library)
        .success()
        .stdout(ends_with(
            "533 lines: 437 the same, 96 masked, 0 accepted slips, 0 differences\n",
        ));
}

fn maryland_allow(library: &Path) {
    let output = stdout(&run("lt-7094", library));
    for (from, to) in [
        ("*2.02, DETACHMENT.  REJ", "*2.03, DETACHMENT.  REJ"),
        (".  REJEC", ".  REJEK"),
        (" 17.", " 71."),
        ("LIMIT 50", "LIMIT 60"),
        ("ACTUAL 1\n", "ACTUAL 7\n"),
    ] {
        compare_with_maryland(&output.replacen(from, to, 1), library)
            .code(1)
            .stdout(ends_with(", 1 difference\n"));
    }
}

fn yngve(library: &Path) {
    let grammar = Grammar::read(&fs::read_to_string(library.join(YNGVE)).unwrap());
    let output = stdout(&run("yngve", library)).replace('\n', " ");
    let sentences: Vec<&str> = output.trim().split_terminator('.').map(str::trim).collect();
    assert_eq!(sentences.len(), 20);
    for sentence in sentences {
        assert!(grammar.allows(sentence), "{sentence}");
    }
    assert!(grammar.allows("WHEN IT IS BIG, HE KEEPS IT SHINY"));
    for wrong in ["IT IS", "WHEN IT IS BIG HE KEEPS IT", "HE KEEPS SHINY IT"] {
        assert!(!grammar.allows(wrong), "{wrong}");
    }
}

fn yngve_1620(library: &Path) {
    assert_eq!(
        stdout(&run("yngve-1620", library)),
        fs::read_to_string(library.join(YNGVE_SENTENCES)).unwrap()
    );
}

fn annexer(library: &Path) {
    let output = stdout(&run("annexer", library));
    let bare = iplv().arg("run").arg(library.join(ANNEXER)).assert();
    assert_eq!(stdout(&bare.success()), output);

    // Each printed structure becomes one line of its symbols, without the addresses.
    let is_symbol = |word: &&str| *word == "0" || word.starts_with('X') || word.contains('-');
    let structures: Vec<String> = output
        .split("\n\n")
        .map(|lines| lines.split_whitespace().filter(is_symbol))
        .map(|symbols| symbols.collect::<Vec<_>>().join(" "))
        .collect();

    // The first is the list of the three statements, which is where the 1963 printout begins.
    let cards = fs::read_to_string(library.join(ANNEXER)).unwrap();
    let statements = cards.lines().filter(|card| card.starts_with('X'));
    let sublists: String = (1..)
        .zip(statements)
        .map(|(number, card)| format!(" 9-{number} 0 {}", card.trim()))
        .collect();
    assert_eq!(structures[0], format!("0 9-1 9-2 9-3{sublists}"));

    // After the third statement, one object is the X25 of X105 and has both X33 and X34.
    assert_eq!(
        structures[3],
        "X105 9-1 9-1 0 X25 9-2 X20 9-3 9-2 9-4 9-3 9-5 \
         9-4 0 X34 9-6 X33 X114 9-5 0 X31 X113 9-6 0 X115 X116"
    );
}
