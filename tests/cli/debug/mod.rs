//! `iplv debug` under scripts, and the storage audit.

mod audit;
mod input;
mod looking;
mod moving;

use std::fs;

use assert_cmd::assert::Assert;

use crate::support::{self, TempDir, iplv, project, stderr, stdout};

/// A deck with the integer N1 among its data. Its first routine card is line 5.
fn program(routines: &str, data: &str) -> String {
    support::program(routines, format!("{data}\n|N1|01||1").trim())
}

/// Runs `iplv` in a folder where the deck is t.deck.
fn on_deck(cards: &str, arguments: &[&str], input: &str) -> Assert {
    let dir = TempDir::new();
    dir.write("t.deck", cards);
    let mut command = iplv();
    command
        .current_dir(dir.path(""))
        .args(arguments)
        .arg("t.deck");
    command.write_stdin(input).assert()
}

fn shipped(name: &str) -> String {
    fs::read_to_string(project("decks").join(name)).unwrap()
}

/// What each command answered on standard output, in order.
struct Session {
    answers: Vec<String>,
    errors: String,
    status: Option<i32>,
}

impl Session {
    fn with_flags(cards: &str, flags: &[&str], commands: &str) -> Session {
        let assert = on_deck(cards, &[&["debug"], flags].concat(), commands);
        let answer = |part: &str| part.split_once('\n').unwrap().1.to_owned();
        Session {
            answers: stdout(&assert)
                .split("(iplv) ")
                .skip(1)
                .map(answer)
                .collect(),
            errors: stderr(&assert),
            status: assert.get_output().status.code(),
        }
    }

    /// A session in which nothing goes wrong.
    fn clean(cards: &str, commands: &str) -> Session {
        let session = Session::with_flags(cards, &[], commands);
        assert_eq!((&*session.errors, session.status), ("", Some(0)));
        session
    }

    #[track_caller]
    fn has(&self, command: usize, text: &str) -> &Session {
        let answer = &self.answers[command];
        assert!(answer.contains(text), "no {text:?} in:\n{answer}");
        self
    }

    /// The cycles at which it has stopped.
    fn cycles(&self) -> Vec<u64> {
        let lines = self.answers.iter().flat_map(|answer| answer.lines());
        lines
            .filter_map(|line| line.strip_prefix("cycle ")?.split_once(',')?.0.parse().ok())
            .collect()
    }
}
