//! Seeded properties: no input ends a session, and every range that is sent lies in its document.

use std::sync::Arc;

use lsp_server::{ErrorCode, Message};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::protocol::Range;
use super::text::Text;
use super::{MessageReader, Server, Workspace};
use crate::files::Memory;
use crate::forms::ReadOptions;
use crate::job::Library;
use crate::seeded::seeded;
use crate::transcribe::check::Accepted;

const URI: &str = "file:///decks/a.deck";
const DECK: &str = include_str!("../../decks/tutorial/4-loop.deck");
const QUERIES: [&str; 7] = [
    "hover",
    "completion",
    "definition",
    "references",
    "codeAction",
    "documentSymbol",
    "semanticTokens/full",
];
const KEYS: [&str; 17] = [
    "",
    " ",
    "\t",
    "\n",
    "\r\n",
    "\r",
    "\u{c}",
    "\u{2028}",
    "\u{301}",
    "\u{feff}",
    "😀",
    "O",
    "9-",
    "j",
    "1",
    "\n$",
    "\n$INCLUDE a.deck\n",
];

fn frame(body: &Value) -> Vec<u8> {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

fn request(method: &str, params: Value) -> Vec<u8> {
    frame(&json!({ "id": method, "method": method, "params": params }))
}

fn opening(text: &str) -> Vec<u8> {
    let params = json!({ "textDocument": { "uri": URI, "version": 1, "text": text } });
    let open = frame(&json!({ "method": "textDocument/didOpen", "params": params }));
    [request("initialize", json!({})), open].concat()
}

/// What the server sends in a session. None of it may be an internal error.
fn session(input: &[u8]) -> Vec<Value> {
    let library = Library {
        files: Arc::new(Memory::default()),
        folders: Vec::new(),
    };
    let workspace = Workspace::new(library, ReadOptions::default(), Accepted::default());
    let mut server = Server::new(workspace);
    let mut output = Vec::new();
    for message in MessageReader::new(input) {
        server.handle(message, &mut output).unwrap();
    }
    let output = String::from_utf8(output).unwrap();
    assert!(!output.contains("internal error"), "{output}");
    let bodies = output.split("\r\n\r\n").skip(1);
    let first_value = |body| serde_json::Deserializer::from_str(body).into_iter().next();
    bodies.map(|it| first_value(it).unwrap().unwrap()).collect()
}

fn assert_ranges_lie_in(text: &Text, value: &Value) {
    match value {
        Value::Object(_) if let Ok(range) = serde_json::from_value::<Range>(value.clone()) => {
            assert!(range.start <= range.end && range.end.line <= text.last_line());
            for end in [range.start, range.end] {
                let units = Vec::from_iter(text.line(end.line).encode_utf16());
                assert!(String::from_utf16(&units[..end.character as usize]).is_ok());
            }
        }
        Value::Object(members) => (members.values()).for_each(|it| assert_ranges_lie_in(text, it)),
        Value::Array(items) => items.iter().for_each(|it| assert_ranges_lie_in(text, it)),
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_message_after_any_damage_is_read(
        changes in vec((any::<Index>(), 0..12_usize, vec(any::<u8>(), 0..4)), 1..6),
    ) {
        let mut input = request("workspace/symbol", json!({ "query": "é" })).repeat(3);
        for (at, count, bytes) in changes {
            let at = at.index(input.len());
            input.splice(at..(at + count).min(input.len()), bytes);
        }
        input.extend(request("last", Value::Null));
        let last = MessageReader::new(&input[..]).last();
        prop_assert!(matches!(&last, Some(Ok(Message::Request(it))) if it.method == "last"), "{last:?}");
    }

    #[test]
    fn parameters_of_the_wrong_type_are_refused(
        query in select(&QUERIES[..4]),
        key in select(&["/textDocument", "/textDocument/uri", "/position", "/position/line"][..]),
        wrong in select(vec![json!(null), json!(-1), json!(0.5), json!(true), json!({}), json!([[]])]),
    ) {
        let mut params = json!({ "textDocument": { "uri": URI }, "position": { "line": 0, "character": 0 } });
        *params.pointer_mut(key).unwrap() = wrong;
        let sent = session(&[opening(""), request(&format!("textDocument/{query}"), params)].concat());
        prop_assert_eq!(&sent.last().unwrap()["error"]["code"], ErrorCode::InvalidParams as i32);
    }

    #[test]
    fn every_request_on_a_damaged_deck_is_answered_within_its_lines(
        changes in vec((any::<Index>(), 0..3_usize, select(&KEYS[..])), 0..8),
        line in 0..32_u32,
        character in prop_oneof![8 => 38..64_u32, 1 => 0..8_u32, 1 => any::<u32>()],
    ) {
        let mut characters = Vec::from_iter(DECK.chars());
        for (at, count, key) in changes {
            let at = at.index(characters.len());
            characters.splice(at..(at + count).min(characters.len()), key.chars());
        }
        let text = Text::new(String::from_iter(characters));
        let params = json!({
            "textDocument": { "uri": URI },
            "position": { "line": line, "character": character },
        });
        let requests = QUERIES.map(|query| request(&format!("textDocument/{query}"), params.clone()));
        let sent = session(&[opening(text.as_str()), requests.concat()].concat());
        let answers = sent.iter().filter(|message| message.get("result").is_some());
        prop_assert_eq!(answers.count(), 1 + QUERIES.len());
        sent.iter().for_each(|message| assert_ranges_lie_in(&text, message));
    }
}
