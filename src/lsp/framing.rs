//! Cuts the input into messages. The reader of `lsp_server` stops at the first malformed one and
//! allocates whatever length is declared, so this one takes its place.
//!
//! A JSON string cannot hold a line end. A line that ends in `Content-Length: N` is therefore a
//! header wherever it stands, and reading picks up there after any damage.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde_json::{Value, json};

use super::MESSAGE_BYTES;

const LENGTH_HEADER: &str = "content-length:";
/// Only the end of a line can be a header, so no more than this is kept of it.
const TAIL_BYTES: usize = 256;

/// Input that is no message.
#[derive(Debug)]
pub struct Malformed {
    /// The ID of the request that it was meant to be, if that can be read.
    id: Option<RequestId>,
    code: ErrorCode,
    pub cause: String,
    /// Whether it was refused for its size. It may have held a document, so the user is told.
    pub is_too_large: bool,
}

impl Malformed {
    fn new(code: ErrorCode, cause: impl Into<String>) -> Malformed {
        Malformed {
            id: None,
            code,
            cause: cause.into(),
            is_too_large: false,
        }
    }

    /// Writes the error response. `lsp_server` has no response whose ID is null.
    pub fn answer(&self, out: &mut dyn Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.cause });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
}

/// The messages of a stream, until it ends or fails. Responses are left out, since the server
/// sends no requests.
pub struct MessageReader<R> {
    input: R,
    /// The end of a body that could not be read. The next header may have begun in it.
    leftover: Vec<u8>,
}

impl<R: BufRead> Iterator for MessageReader<R> {
    type Item = Result<Message, Malformed>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let body = match self.header()? {
                Ok(length) => self.body(length)?,
                Err(malformed) => return Some(Err(malformed)),
            };
            match serde_json::from_slice::<Value>(&body) {
                Ok(value) if is_response(&value) => {}
                Ok(value) => return Some(message(value)),
                Err(cause) => {
                    self.leftover = tail(&body).to_vec();
                    let cause = format!("the message is not JSON: {cause}");
                    return Some(Err(Malformed::new(ErrorCode::ParseError, cause)));
                }
            }
        }
    }
}

impl<R: BufRead> MessageReader<R> {
    pub fn new(input: R) -> MessageReader<R> {
        MessageReader {
            input,
            leftover: Vec::new(),
        }
    }

    /// Reads up to the blank line that ends a header, and gives the length that it declares.
    fn header(&mut self) -> Option<Result<usize, Malformed>> {
        let mut declared: Option<String> = None;
        let mut has_begun = false;
        loop {
            let line = self.end_of_line()?;
            if !line.trim_ascii().is_empty() {
                has_begun = true;
                declared = declared_length(&line).or(declared);
            } else if has_begun {
                return Some(length(declared));
            }
        }
    }

    fn end_of_line(&mut self) -> Option<Vec<u8>> {
        let mut line = std::mem::take(&mut self.leftover);
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(TAIL_BYTES));
            self.read_line(&mut line, 16 * TAIL_BYTES)?;
        }
        Some(line)
    }

    /// Reads `length` bytes, or fewer if the next header comes first.
    fn body(&mut self, length: usize) -> Option<Vec<u8>> {
        let is_number = |text: String| text.parse::<u64>().is_ok();
        let mut body = Vec::new();
        while body.len() < length {
            let start = body.len();
            self.read_line(&mut body, length - start)?;
            if declared_length(&body[start..]).is_some_and(is_number) {
                break;
            }
        }
        Some(body)
    }

    /// Appends the rest of a line, up to `most` bytes. `None` means that the input has ended.
    fn read_line(&mut self, bytes: &mut Vec<u8>, most: usize) -> Option<()> {
        let count = (&mut self.input).take(most as u64).read_until(b'\n', bytes);
        (count.ok()? > 0).then_some(())
    }
}

fn tail(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.len().saturating_sub(TAIL_BYTES)..]
}

/// What follows `Content-Length:` near the end of a line.
fn declared_length(line: &[u8]) -> Option<String> {
    let line = String::from_utf8_lossy(tail(line)).to_ascii_lowercase();
    let (_, value) = line.rsplit_once(LENGTH_HEADER)?;
    Some(value.trim().to_owned())
}

fn length(declared: Option<String>) -> Result<usize, Malformed> {
    let unreadable = |cause: String| Malformed::new(ErrorCode::ParseError, cause);
    let text = declared.ok_or_else(|| unreadable("the header has no Content-Length".into()))?;
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(unreadable(format!("Content-Length {text:?} is no number")));
    }
    let within_limit = text.parse().ok().filter(|&bytes| bytes <= MESSAGE_BYTES);
    within_limit.ok_or_else(|| {
        let limit = MESSAGE_BYTES >> 20;
        let cause = format!("a message of {text} bytes is larger than the limit of {limit} MiB");
        Malformed {
            is_too_large: true,
            ..Malformed::new(ErrorCode::InvalidRequest, cause)
        }
    })
}

fn is_response(value: &Value) -> bool {
    let has = |key: &str| value.get(key).is_some();
    !has("method") && (has("result") || has("error"))
}

fn message(mut value: Value) -> Result<Message, Malformed> {
    let invalid = |cause: &str| Malformed::new(ErrorCode::InvalidRequest, cause);
    let mut take = |key: &str| value.get_mut(key).map(Value::take);
    let id = take("id").map(serde_json::from_value).transpose();
    let id = id.map_err(|_| invalid("the ID is neither an integer of 32 bits nor a string"))?;
    let params = take("params").unwrap_or_default();
    let Some(Value::String(method)) = take("method") else {
        let error = invalid("the message is not an object with the name of a method");
        return Err(Malformed { id, ..error });
    };
    Ok(match id {
        Some(id) => Request { id, method, params }.into(),
        None => Notification { method, params }.into(),
    })
}
