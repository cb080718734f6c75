//! `iplv lsp`, through the protocol. `tests/editors` drives it from real editors.

mod client;
mod completion;
mod findings;
mod fixes;
mod messages;
mod reading;

use serde_json::Value;

use crate::support::TempDir;
use client::{Client, server_in};

/// A server in a scratch folder.
fn session() -> (TempDir, Client) {
    let dir = TempDir::new();
    let client = Client::start(&mut server_in(&dir.path("")));
    (dir, client)
}

/// A server with one document open, and that document's URI.
fn editing(text: &str) -> (Client, &'static str) {
    let mut client = Client::start(&mut server_in(&std::env::temp_dir()));
    client.open("untitled:1", text);
    (client, "untitled:1")
}

/// The URI of a file whose name is percent-encoded already.
fn uri(dir: &TempDir, name: &str) -> String {
    let folder = dir.path("").canonicalize().unwrap();
    format!("file://{}/{name}", folder.display())
}

/// A range on one line, as `LINE:START-END`.
fn span(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    assert_eq!(start["line"], end["line"]);
    let (first, last) = (&start["character"], &end["character"]);
    format!("{}:{first}-{last}", start["line"])
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value}"))
}

/// Each finding of a document, as its code and its range.
fn findings(client: &mut Client, uri: &str) -> Vec<String> {
    let brief = |it: &Value| format!("{} {}", it["code"].as_str().unwrap(), span(&it["range"]));
    client.diagnostics(uri).iter().map(brief).collect()
}

/// A text after some edits, applied as an editor would apply them.
fn edited(text: &str, edits: &[Value]) -> String {
    let offset = |position: &Value| {
        let number = |key: &str| position[key].as_u64().unwrap() as usize;
        let before = text.split_inclusive('\n').take(number("line"));
        before.flat_map(str::encode_utf16).count() + number("character")
    };
    let mut edits = edits.to_vec();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut units = Vec::from_iter(text.encode_utf16());
    for edit in edits.iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
