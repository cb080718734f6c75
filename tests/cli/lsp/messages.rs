//! The life of a session, and malformed messages.

use serde_json::{Value, json};

use super::client::{Client, frame, server_in};
use super::{editing, findings, session};
use crate::support::{TempDir, program};

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;

fn error_of(client: &mut Client, method: &str, params: Value) -> Value {
    client.request(method, params)["error"]["code"].clone()
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let dir = TempDir::new();
    let mut client = Client::spawn(server_in(&dir.path("")).arg("--stdio"));
    assert_eq!(
        error_of(&mut client, "shutdown", json!(null)),
        NOT_INITIALIZED
    );
    assert_eq!(
        error_of(&mut client, "initialize", json!(7)),
        INVALID_PARAMS
    );
    let answer = client.request("initialize", json!({}));
    assert_eq!(answer["result"]["capabilities"]["hoverProvider"], true);
    assert_eq!(
        error_of(&mut client, "initialize", json!({})),
        INVALID_REQUEST
    );
    let answer = client.request("shutdown", Value::Null);
    assert_eq!(answer.get("result"), Some(&Value::Null));
    assert_eq!(
        error_of(&mut client, "workspace/symbol", json!({})),
        INVALID_REQUEST
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.finish(), Some(0));
}

#[test]
fn exit_without_shutdown_has_status_1_and_the_end_of_input_has_0() {
    let (_dir, mut client) = session();
    client.notify("exit", Value::Null);
    assert_eq!(client.finish(), Some(1));
    let (_dir, mut client) = session();
    client.send_bytes("Content-Length: 90\r\n\r\n{\"id\":");
    assert_eq!(client.finish(), Some(0));
}

#[test]
fn each_malformed_message_gets_its_error_and_the_next_is_answered() {
    let cases: [(Vec<u8>, i32, Value); 12] = [
        ("no header\r\n\r\n".into(), PARSE_ERROR, json!(null)),
        (
            "Content-Length: ten\r\n\r\n{}".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (
            "Content-Length: -2\r\n\r\n{}".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (
            "Content-Length: 3\r\n\r\n{\"id\":1}".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (
            "Content-Length: 9\r\n\r\n{}".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (
            "Content-Length: 9000\r\n\r\n{}".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (
            b"Content-Length: 3\r\n\r\n\"\xff\"".into(),
            PARSE_ERROR,
            json!(null),
        ),
        (frame("").into(), PARSE_ERROR, json!(null)),
        (frame(&"[".repeat(100_000)).into(), PARSE_ERROR, json!(null)),
        (frame("[1]").into(), INVALID_REQUEST, json!(null)),
        (
            frame(r#"{"id":4,"method":5}"#).into(),
            INVALID_REQUEST,
            json!(4),
        ),
        (
            frame(r#"{"id":{},"method":"a"}"#).into(),
            INVALID_REQUEST,
            json!(null),
        ),
    ];
    let (_dir, mut client) = session();
    let next = frame(r#"{"id":1,"method":"workspace/symbol","params":{"query":""}}"#);
    for (bytes, code, id) in cases {
        client.send_bytes([&bytes, next.as_bytes()].concat());
        let error = client.receive();
        assert_eq!(error["error"]["code"], code, "{error}");
        assert_eq!(error.get("id"), Some(&id));
        assert_eq!(client.receive()["result"], json!([]));
    }
}

#[test]
fn a_message_over_the_limit_is_refused_without_waiting_for_it() {
    let (_dir, mut client) = session();
    for length in ["16777217", "99999999999999999999999"] {
        client.send_bytes(format!("Content-Length: {length}\r\n\r\n"));
        let shown = client.receive();
        assert_eq!(shown["method"], "window/showMessage");
        assert!(shown["params"]["message"].to_string().contains("16 MiB"));
        assert_eq!(client.receive()["error"]["code"], INVALID_REQUEST);
        client.send_bytes(json!(["Content-Length: 5\r\n\r\n".repeat(9000)]).to_string());
        assert_eq!(
            error_of(&mut client, "no/such", json!({})),
            METHOD_NOT_FOUND
        );
    }
}

#[test]
fn headers_may_vary_and_responses_and_unknown_notifications_are_ignored() {
    let (_dir, mut client) = session();
    client.send_bytes(frame(r#"{"id":1,"result":null}"#));
    client.notify("$/cancelRequest", json!({ "id": 1 }));
    let body = "{\n\"id\": 2,\n\"method\": \"Content-Length: 1\"\n}";
    let length = body.len();
    client.send_bytes(format!(
        "\r\ncontent-length:{length}\nContent-Type: text\n\n{body}"
    ));
    let answer = client.receive();
    assert_eq!(answer["id"], 2);
    assert_eq!(answer["error"]["code"], METHOD_NOT_FOUND);
}

#[test]
fn wrong_parameters_lose_no_document() {
    let (mut client, uri) = editing(&program("|A1||J1O|0", ""));
    let before = findings(&mut client, uri);
    let params = json!({ "textDocument": { "uri": uri }, "contentChanges": "all" });
    assert_eq!(
        error_of(&mut client, "textDocument/hover", params.clone()),
        INVALID_PARAMS
    );
    client.notify("textDocument/didChange", params);
    assert_eq!(client.receive()["method"], "window/logMessage");
    assert_eq!(findings(&mut client, uri), before);
    assert_eq!(client.ask("hover", uri, 4, 50)["range"]["start"]["line"], 4);
    assert_eq!(client.ask("hover", uri, 4_000_000_000, 0), Value::Null);
    assert_eq!(client.ask("hover", "file:///not/open", 0, 0), Value::Null);
}
