//! The life of a session, and the table from each method to the function that answers it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::findings::Publisher;
use super::framing::Malformed;
use super::protocol::{DocumentParams, PositionParams, QueryParams};
use super::source::Source;
use super::symbols::Cursor;
use super::{Workspace, completion, fixes, hover, navigation, outline, tokens, uri};

/// The protocol's type for a message that reports an error.
const ERROR_MESSAGE: u8 = 1;
/// The editor sends the whole text with each change, so the two copies cannot drift apart.
const FULL_SYNC: u8 = 1;
const DID_CHANGE: &str = "textDocument/didChange";

type Refusal = (ErrorCode, String);

/// How far a session has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Uninitialized,
    Running,
    ShutDown,
    Exited { was_shut_down: bool },
}

/// One session with an editor.
pub struct Server {
    pub stage: Stage,
    workspace: Workspace,
    publisher: Publisher,
    /// Whether a document has changed since the findings were last published.
    has_changed: bool,
    /// Whether the editor can show an outline as a tree.
    takes_trees: bool,
}

impl Server {
    pub fn new(workspace: Workspace) -> Server {
        Server {
            stage: Stage::Uninitialized,
            workspace,
            publisher: Publisher::default(),
            has_changed: false,
            takes_trees: false,
        }
    }

    /// Acts on one message. The findings after a change wait for [`Server::publish`] or for a
    /// message of another kind, so that a burst of keystrokes is checked only once.
    pub fn handle(
        &mut self,
        message: Result<Message, Malformed>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if !matches!(&message, Ok(Message::Notification(it)) if it.method == DID_CHANGE) {
            self.publish(out)?;
        }
        match message {
            Ok(Message::Request(Request { id, method, params })) => {
                let response = match guarded(|| self.answer(&method, params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, cause)) => Response::new_err(id, code as i32, cause),
                };
                send(response.into(), out)
            }
            Ok(Message::Notification(Notification { method, params })) => {
                match guarded(|| self.take_notice(&method, params)) {
                    Ok(()) if method == DID_CHANGE => Ok(()),
                    Ok(()) => self.publish(out),
                    Err((_, cause)) => {
                        tell("window/logMessage", &format!("{method}: {cause}"), out)
                    }
                }
            }
            Ok(Message::Response(_)) => Ok(()),
            Err(malformed) if malformed.is_too_large => {
                tell("window/showMessage", &malformed.cause, out)?;
                malformed.answer(out)
            }
            Err(malformed) => malformed.answer(out),
        }
    }

    /// Sends the findings that the changes so far have brought or cleared.
    pub fn publish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if !std::mem::take(&mut self.has_changed) {
            return Ok(());
        }
        match guarded(|| Ok(self.publisher.updates(&self.workspace))) {
            Ok(updates) => (updates.into_iter())
                .try_for_each(|params| notify("textDocument/publishDiagnostics", params, out)),
            Err((_, cause)) => tell("window/showMessage", &cause, out),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let out_of_turn = |cause: &str| Err((ErrorCode::InvalidRequest, cause.to_owned()));
        match (self.stage, method) {
            (Stage::Uninitialized, "initialize") => self.initialize(params),
            (Stage::Uninitialized, _) => Err((
                ErrorCode::ServerNotInitialized,
                "the first request must be initialize".to_owned(),
            )),
            (Stage::Running, "initialize") => out_of_turn("the server is initialized already"),
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => self.query(method, params),
            _ => out_of_turn("the server has been shut down"),
        }
    }

    fn initialize(&mut self, params: Value) -> Result<Value, Refusal> {
        let params = Value::from_iter(parsed::<BTreeMap<String, Value>>(params)?);
        let folders = [&params["workspaceFolders"][0]["uri"], &params["rootUri"]];
        if let Some(folder) = folders.iter().find_map(|it| uri::to_path(it.as_str()?)) {
            self.workspace.folder = folder;
        }
        let outlines = &params["capabilities"]["textDocument"]["documentSymbol"];
        self.takes_trees = outlines["hierarchicalDocumentSymbolSupport"] == true;
        self.stage = Stage::Running;
        Ok(json!({
            "serverInfo": { "name": "iplv", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": FULL_SYNC, "save": true },
                "codeActionProvider": { "codeActionKinds": [fixes::KIND] },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "completionProvider": { "triggerCharacters": ["$", "-"] },
                "semanticTokensProvider": { "legend": tokens::legend(), "full": true, "range": true },
            },
        }))
    }

    fn query(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        let workspace = &self.workspace;
        match method {
            "textDocument/hover" => self.at_cursor(params, &|cursor, _| hover::hover(cursor)),
            "textDocument/completion" => {
                self.at_cursor(params, &|cursor, _| completion::complete(cursor))
            }
            "textDocument/definition" => self.at_cursor(params, &|cursor, _| {
                Some(json!(navigation::definitions(cursor)))
            }),
            "textDocument/references" => self.at_cursor(params, &|cursor, params| {
                let with_definitions = params.context.include_declaration;
                Some(json!(navigation::references(cursor, with_definitions)))
            }),
            "textDocument/codeAction" => self.on_document(params, &|source, params| {
                fixes::code_actions(workspace, source, params)
            }),
            "textDocument/documentSymbol" if self.takes_trees => {
                self.on_document(params, &|source, _| outline::tree(workspace, source))
            }
            "textDocument/documentSymbol" => {
                self.on_document(params, &|source, _| outline::list(workspace, source))
            }
            "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => {
                self.on_document(params, &|source, params| tokens::of(source, params.range))
            }
            "workspace/symbol" => Ok(outline::search(
                workspace,
                &parsed::<QueryParams>(params)?.query,
            )),
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("the server has no method {method:?}"),
            )),
        }
    }

    /// The answer about a document that is not open is null.
    fn on_document(
        &self,
        params: Value,
        answer: &dyn Fn(&Source, &DocumentParams) -> Value,
    ) -> Result<Value, Refusal> {
        let params: DocumentParams = parsed(params)?;
        let source = self.workspace.source(&params.text_document.uri);
        Ok(source.map_or(Value::Null, |source| answer(source, &params)))
    }

    fn at_cursor(
        &self,
        params: Value,
        answer: &dyn Fn(&Cursor, &PositionParams) -> Option<Value>,
    ) -> Result<Value, Refusal> {
        let params: PositionParams = parsed(params)?;
        let cursor = Cursor::new(&self.workspace, &params.text_document.uri, params.position);
        Ok(cursor
            .and_then(|cursor| answer(&cursor, &params))
            .unwrap_or_default())
    }

    fn take_notice(&mut self, method: &str, params: Value) -> Result<(), Refusal> {
        if method == "exit" {
            let was_shut_down = self.stage == Stage::ShutDown;
            self.stage = Stage::Exited { was_shut_down };
        }
        if self.stage != Stage::Running {
            return Ok(());
        }
        match method {
            "textDocument/didOpen" => self.workspace.open(parsed(params)?),
            DID_CHANGE => (self.workspace.change(parsed(params)?))
                .map_err(|cause| (ErrorCode::InvalidParams, cause.to_owned()))?,
            "textDocument/didClose" => self.workspace.close(&parsed(params)?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_readings()
            }
            _ => return Ok(()),
        }
        self.has_changed = true;
        Ok(())
    }
}

fn parsed<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params)
        .map_err(|cause| (ErrorCode::InvalidParams, format!("bad parameters: {cause}")))
}

/// A bug that one half-typed card brings out must not end the session.
fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let cause = "internal error; the server's standard error has the details";
        Err((ErrorCode::InternalError, cause.to_owned()))
    })
}

fn tell(method: &str, cause: &str, out: &mut dyn Write) -> io::Result<()> {
    let params = json!({ "type": ERROR_MESSAGE, "message": cause });
    notify(method, params, out)
}

fn notify(method: &str, params: Value, out: &mut dyn Write) -> io::Result<()> {
    let method = method.to_owned();
    send(Notification { method, params }.into(), out)
}

fn send(message: Message, mut out: &mut dyn Write) -> io::Result<()> {
    message.write(&mut out)
}
