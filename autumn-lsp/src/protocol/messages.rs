//! Turns bodies into messages, and messages into output.

use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, ResponseError};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};

pub(super) fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

pub(super) fn parameters<P: DeserializeOwned>(params: &Value) -> Result<P, ResponseError> {
    P::deserialize(params)
        .map_err(|error| refusal(ErrorCode::InvalidParams, format!("bad parameters: {error}")))
}

/// The error for what is no message. Its id may be one that a `Response` cannot hold, such as `null`.
pub(super) struct Rejection {
    pub id: Value,
    pub error: ResponseError,
}

/// Gives nothing for a response, as the server asks no questions.
pub(super) fn decode(body: Vec<u8>) -> Result<Option<Message>, Rejection> {
    let parsed =
        serde_json::from_slice(&body).or_else(|_| serde_json::from_slice(&as_unicode(body)));
    let mut value: Value = parsed.map_err(|error| Rejection {
        id: Value::Null,
        error: refusal(ErrorCode::ParseError, format!("a message is not JSON: {error}")),
    })?;
    let [id, method, params, result, error] = ["id", "method", "params", "result", "error"]
        .map(|member| value.get_mut(member).map(Value::take));
    let params = params.unwrap_or_default();
    let reject = |message: &str| Rejection {
        id: id.clone().filter(|it| it.is_number() || it.is_string()).unwrap_or_default(),
        error: refusal(ErrorCode::InvalidRequest, message),
    };
    match (method, id.as_ref().map(RequestId::deserialize)) {
        (Some(Value::String(method)), None) => Ok(Some(Notification { method, params }.into())),
        (Some(Value::String(method)), Some(Ok(id))) => {
            Ok(Some(Request { id, method, params }.into()))
        }
        (Some(Value::String(_)), _) => Err(reject("an id is a string or an integer of 32 bits")),
        (None, _) if result.is_some() || error.is_some() => Ok(None),
        _ => Err(reject("a message is an object whose `method` is a string")),
    }
}

/// An editor's buffer may hold stray bytes or half a surrogate pair. Refusing it would lose track of
/// the file, so each becomes a character of the same width.
fn as_unicode(body: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        bytes.extend(chunk.valid().bytes().chain(chunk.invalid().iter().map(|_| b'?')));
    }
    let unit = |bytes: &[u8], at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < bytes.len() {
        at += match unit(&bytes, at) {
            Some(0xD800..=0xDBFF) if matches!(unit(&bytes, at + 6), Some(0xDC00..=0xDFFF)) => 12,
            Some(0xD800..=0xDFFF) => {
                bytes[at..at + 6].copy_from_slice(br"\uFFFD");
                6
            }
            _ if bytes[at] == b'\\' => 2,
            _ => 1,
        };
    }
    bytes
}

pub(super) fn send(mut output: &mut dyn Write, message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut output)
}

pub(super) fn notify<N: lsp_types::Notification>(
    output: &mut dyn Write,
    params: N::Params,
) -> io::Result<()> {
    send(output, Notification::new(N::METHOD.to_string(), params))
}

pub(super) fn reject(output: &mut dyn Write, Rejection { id, error }: Rejection) -> io::Result<()> {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
