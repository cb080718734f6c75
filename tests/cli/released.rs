//! What was written against the first release still works.
//!
//! That release wrote or was given every file in `samples/released/`, and `commands.txt` records
//! what it answered. None of them is ever written afresh. Only the status of a command is recorded
//! where its output is prose, and a JSON object may gain keys.

use std::fs;

use serde_json::Value;

use crate::support::{TempDir, project, stdout};

/// Whether `now` has all that `then` had.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (_, Value::Object(then)) => then.iter().all(|(key, value)| match key.as_str() {
            "message" | "reason" => now[key].is_string(),
            _ => now.get(key).is_some_and(|now| keeps(now, value)),
        }),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        _ => now == then,
    }
}

fn json(text: &str) -> Value {
    let values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    values.map(|value| value.expect("JSON")).collect()
}

#[test]
fn the_commands_flags_cards_keys_and_files_of_the_first_release_still_work() {
    let dir = TempDir::new();
    for file in fs::read_dir(project("tests/samples/released")).expect("the samples") {
        let file = file.expect("a sample");
        let contents = fs::read(file.path()).expect("a sample");
        dir.write(&file.file_name().to_string_lossy(), contents);
    }
    let record = dir.read("commands.txt");
    let exchanges: Vec<&str> = record.split("\n$ iplv ").skip(1).collect();
    assert!(exchanges.len() > 30);
    for exchange in exchanges {
        let (command, answer) = exchange.split_once("\nstatus ").expect("a status");
        let (status, then) = answer.split_once('\n').expect("a line");
        let now = stdout(
            &dir.iplv(command)
                .code(status.parse::<i32>().expect("a number")),
        );
        if then.starts_with('{') {
            assert!(keeps(&json(&now), &json(then)), "{command}: {now}");
        } else if let Some(file) = then.strip_prefix("the same as ") {
            let kept = fs::read(dir.path(file.trim())).expect("a sample");
            assert_eq!(dir.iplv(command).get_output().stdout, kept, "{command}");
        } else if !then.is_empty() {
            assert_eq!(now, then, "{command}");
        }
    }
    let [now, then] = ["out/every-card.json", "every-card.json"].map(|file| json(&dir.read(file)));
    assert!(keeps(&now, &then), "{now}");
}
