//! The life of a server, from `initialize` to `exit`. It takes one message at a time, in order.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::{
    CodeActionRequest, CompletionRequest, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolRequest, FoldingRangeRequest, LogMessageNotification,
    LogMessageParams, LspNotificationMethod, LspRequestMethod, MessageType,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, SelectionRangeRequest,
    SemanticTokensRangeRequest, SemanticTokensRequest, TextDocumentContentChangeEvent,
    TextDocumentIdentifier, Uri,
};
use serde::Serialize;
use serde_json::Value;

use super::capabilities::{Client, Profile, announce};
use super::file::{File, Open, View, guarded};
use super::frames::{Frame, Frames};
use super::messages::{self, Rejection, notify, parameters, refusal};
use super::{diagnostics, replies};

/// How a conversation with an editor has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// The editor asked for a shutdown first.
    Orderly,
    /// It said `exit` without that, or went away.
    Abrupt,
}

#[derive(Clone, Copy)]
enum Phase {
    Starting,
    Serving(Client),
    ShutDown,
}

struct Session<'s, 'a> {
    profile: &'s Profile,
    open: &'s mut Open<'s, 'a>,
    phase: Phase,
    files: HashMap<Uri, File<'a>>,
}

pub(crate) fn run<'s>(
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    profile: &'s Profile,
    open: &'s mut Open<'s, '_>,
) -> io::Result<Ending> {
    let mut session = Session { profile, open, phase: Phase::Starting, files: HashMap::new() };
    let mut frames = Frames::new(input);
    while let Some(frame) = frames.read()? {
        let message = match frame {
            Frame::Body(body) => messages::decode(body),
            Frame::Malformed(fault) => {
                Err(Rejection { id: Value::Null, error: refusal(ErrorCode::ParseError, fault) })
            }
        };
        match message {
            Ok(Some(Message::Request(Request { id, method, params }))) => {
                let response_result = session.answer(&method, &params);
                messages::send(output, Response { id, response_result })?;
            }
            Ok(Some(Message::Notification(it))) if it.method == "exit" => break,
            Ok(Some(Message::Notification(it))) => session.take_note(output, it)?,
            Ok(_) => {}
            Err(rejection) => messages::reject(output, rejection)?,
        }
    }
    Ok(if matches!(session.phase, Phase::ShutDown) { Ending::Orderly } else { Ending::Abrupt })
}

fn to_json(result: impl Serialize) -> Result<Value, ResponseError> {
    serde_json::to_value(result).map_err(|it| refusal(ErrorCode::InternalError, it.to_string()))
}

fn not_open(uri: &Uri) -> ResponseError {
    refusal(ErrorCode::InvalidParams, format!("{uri} is not open"))
}

/// The protocol's type takes a change with a bad range for the whole text.
fn changes(params: &Value) -> Result<DidChangeTextDocumentParams, ResponseError> {
    let read: DidChangeTextDocumentParams = parameters(params)?;
    for (index, change) in read.content_changes.iter().enumerate() {
        if let TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(_) = change
            && !params["contentChanges"][index]["range"].is_null()
        {
            return Err(refusal(ErrorCode::InvalidParams, "bad parameters: a malformed range"));
        }
    }
    Ok(read)
}

impl Session<'_, '_> {
    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, ResponseError> {
        match (self.phase, method.into()) {
            (Phase::Starting, LspRequestMethod::Initialize) => {
                let client = Client::read(params)?;
                self.phase = Phase::Serving(client);
                to_json(announce(self.profile, client))
            }
            (Phase::Starting, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => {
                Err(refusal(ErrorCode::InvalidRequest, "only `exit` can follow `shutdown`"))
            }
            (_, LspRequestMethod::Initialize) => {
                Err(refusal(ErrorCode::InvalidRequest, "`initialize` can come only once"))
            }
            (_, LspRequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving(client), method) => self.query(client, method, params),
        }
    }

    fn query(
        &self,
        client: Client,
        method: LspRequestMethod,
        params: &Value,
    ) -> Result<Value, ResponseError> {
        use LspRequestMethod::*;
        let asked = (client, params);
        match method {
            TextDocumentCodeAction => self.reply::<CodeActionRequest>(asked, |view, it| {
                Some(diagnostics::quick_fixes(view, it))
            }),
            TextDocumentCompletion => self.reply::<CompletionRequest>(asked, |view, it| {
                Some(replies::completions(view, it.text_document_position_params.position).into())
            }),
            TextDocumentDocumentSymbol => {
                self.reply::<DocumentSymbolRequest>(asked, |view, _| Some(replies::symbols(view)))
            }
            TextDocumentFoldingRange => {
                self.reply::<FoldingRangeRequest>(asked, |view, _| Some(replies::folds(view)))
            }
            TextDocumentSelectionRange => self.reply::<SelectionRangeRequest>(asked, |view, it| {
                Some(it.positions.into_iter().map(|at| replies::selection(view, at)).collect())
            }),
            TextDocumentSemanticTokensFull => self
                .reply::<SemanticTokensRequest>(asked, |view, _| {
                    Some(replies::tokens(view, 0..usize::MAX))
                }),
            TextDocumentSemanticTokensRange => self
                .reply::<SemanticTokensRangeRequest>(asked, |view, it| {
                    Some(replies::tokens(view, view.text.span(it.range)))
                }),
            _ => Err(refusal(ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    /// Answers a request about a file.
    fn reply<R: lsp_types::Request>(
        &self,
        (client, params): (Client, &Value),
        result: fn(&View, R::Params) -> R::Result,
    ) -> Result<Value, ResponseError> {
        let read = parameters(params)?;
        let TextDocumentIdentifier { uri } = parameters(&params["textDocument"])?;
        let view = self.view(self.files.get(&uri).ok_or_else(|| not_open(&uri))?, client);
        let result = view.and_then(|view| guarded(|| result(&view, read)));
        to_json(result.map_err(|reason| refusal(ErrorCode::InternalError, reason))?)
    }

    fn view<'v>(&'v self, file: &'v File, client: Client) -> Result<View<'v>, String> {
        let analysis = file.analysis.as_deref().map_err(String::clone)?;
        Ok(View { uri: &file.uri, text: &file.text, analysis, client, source: &self.profile.name })
    }

    /// A notification has no reply, so what is wrong with one goes to the editor's log.
    fn take_note(&mut self, output: &mut dyn Write, note: Notification) -> io::Result<()> {
        let Phase::Serving(client) = self.phase else { return Ok(()) };
        match self.synchronize(client, &note) {
            Ok(None) => Ok(()),
            Ok(Some(uri)) => {
                notify::<PublishDiagnosticsNotification>(output, self.diagnostics(uri, client))
            }
            Err(error) => {
                let message = format!("`{}` was ignored: {}", note.method, error.message);
                let params = LogMessageParams { kind: MessageType::Error, message };
                notify::<LogMessageNotification>(output, params)
            }
        }
    }

    /// Gives the file that was opened, changed or closed.
    fn synchronize(
        &mut self,
        client: Client,
        note: &Notification,
    ) -> Result<Option<Uri>, ResponseError> {
        Ok(Some(match note.method.as_str().into() {
            LspNotificationMethod::TextDocumentDidOpen => {
                let DidOpenTextDocumentParams { text_document } = parameters(&note.params)?;
                let uri = text_document.uri.clone();
                self.files.insert(uri.clone(), File::open(text_document, client, self.open));
                uri
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let read = changes(&note.params)?;
                let uri = read.text_document.text_document_identifier.uri;
                let file = self.files.get_mut(&uri).ok_or_else(|| not_open(&uri))?;
                file.change(read.text_document.version, read.content_changes, self.open);
                uri
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let DidCloseTextDocumentParams { text_document } = parameters(&note.params)?;
                let uri = text_document.uri;
                self.files.remove(&uri).ok_or_else(|| not_open(&uri))?;
                uri
            }
            _ => return Ok(None),
        }))
    }

    /// A file that is closed has none, which clears those that the editor still shows.
    fn diagnostics(&self, uri: Uri, client: Client) -> PublishDiagnosticsParams {
        let file = self.files.get(&uri);
        let diagnostics = match file.map(|file| self.view(file, client)) {
            Some(Ok(view)) => {
                view.analysis.errors().iter().map(|it| diagnostics::diagnostic(&view, it)).collect()
            }
            Some(Err(reason)) => vec![diagnostics::plain(reason, &self.profile.name)],
            None => Vec::new(),
        };
        PublishDiagnosticsParams { uri, version: file.map(|it| it.version), diagnostics }
    }
}
