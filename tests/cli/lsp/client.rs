//! A client that speaks the protocol to the real binary. The benchmark uses it too.
#![allow(dead_code, reason = "the benchmark uses only part of this")]

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// A server that is silent for so long has hung, and its test fails.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    /// The last diagnostics that came for each URI.
    published: BTreeMap<String, Vec<Value>>,
    /// The text of each open document.
    pub texts: BTreeMap<String, String>,
    version: u32,
}

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim().parse();
    output.read_line(&mut header).ok()?;
    let mut body = vec![0; length.ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// The command that runs the server in a folder.
pub fn server_in(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iplv"));
    command.arg("lsp").current_dir(folder);
    command.env_remove("IPLV_LIBRARY");
    command
}

impl Client {
    /// Starts a server, and sends it nothing.
    pub fn spawn(command: &mut Command) -> Client {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("the binary");
        let mut output = BufReader::new(server.stdout.take().expect("a pipe"));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Client {
            server,
            messages,
            published: BTreeMap::new(),
            texts: BTreeMap::new(),
            version: 0,
        }
    }

    /// Starts a server, and initializes it.
    pub fn start(command: &mut Command) -> Client {
        let mut client = Client::spawn(command);
        client.request("initialize", json!({ "capabilities": {} }));
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        let input = self.server.stdin.as_mut().expect("a pipe");
        input.write_all(bytes.as_ref()).expect("a running server");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send_bytes(frame(&message.to_string()));
    }

    pub fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("a message");
        let params = &message["params"];
        if let (Some(uri), Some(list)) = (params["uri"].as_str(), params["diagnostics"].as_array())
        {
            self.published.insert(uri.to_owned(), list.clone());
        }
        message
    }

    /// The whole response to a request.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let message = json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params });
        self.send_bytes(frame(&message.to_string()));
        let mut messages = std::iter::repeat_with(|| self.receive());
        messages.find(|it| it["id"] == method).expect("a response")
    }

    /// The result of a request about a place in a document. Both numbers count from 0.
    pub fn ask(&mut self, method: &str, uri: &str, line: usize, character: usize) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": uri },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [] },
        });
        let response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response.get("error"), None);
        response["result"].clone()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.texts.insert(uri.to_owned(), text.to_owned());
        let document = json!({ "uri": uri, "languageId": "iplv", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, text: &str) {
        self.texts.insert(uri.to_owned(), text.to_owned());
        self.version += 1;
        let params = json!({
            "textDocument": { "uri": uri, "version": self.version },
            "contentChanges": [{ "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, uri: &str) {
        let params = json!({ "textDocument": { "uri": uri } });
        self.notify("textDocument/didClose", params);
    }

    /// The diagnostics of a document, once the server has dealt with all that was sent.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.request("$/wait", Value::Null);
        self.published.get(uri).cloned().unwrap_or_default()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn finish(mut self) -> Option<i32> {
        self.server.wait().expect("a status").code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
