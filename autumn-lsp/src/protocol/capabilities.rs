//! What the editor and the server tell each other at the start.

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, PositionEncodingKind,
    SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

use super::messages::refusal;
use crate::syntax::roles::Colour;
use crate::text::Encoding;

/// What the builder has said about the server itself.
pub(crate) struct Profile {
    pub name: String,
    pub triggers: Vec<char>,
}

impl Default for Profile {
    fn default() -> Self {
        Profile { name: "autumn".into(), triggers: Vec::new() }
    }
}

/// What the editor can take.
#[derive(Clone, Copy)]
pub(super) struct Client {
    pub encoding: Encoding,
    pub takes_labels: bool,
    pub takes_fixes: bool,
    pub takes_nested_symbols: bool,
    /// Otherwise it knows only those of the protocol's first version.
    pub takes_any_symbol: bool,
    pub most_folds: usize,
}

impl Client {
    /// It picks out what it needs, so a slip in some other capability turns no editor away.
    pub fn read(params: &Value) -> Result<Self, ResponseError> {
        let all = &params["capabilities"];
        if !all.is_object() {
            return Err(refusal(ErrorCode::InvalidParams, "`capabilities` must be an object"));
        }
        let (document, encodings) = (&all["textDocument"], &all["general"]["positionEncodings"]);
        let offers_utf8 =
            encodings.as_array().is_some_and(|all| all.iter().any(|it| it == "utf-8"));
        let (symbols, limit) =
            (&document["documentSymbol"], &document["foldingRange"]["rangeLimit"]);
        Ok(Client {
            encoding: if offers_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            takes_labels: document["publishDiagnostics"]["relatedInformation"] == true,
            takes_fixes: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            takes_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            takes_any_symbol: symbols["symbolKind"]["valueSet"].is_array(),
            most_folds: limit.as_u64().and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX),
        })
    }
}

pub(super) fn announce(profile: &Profile, client: Client) -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        ..Default::default()
    };
    let fixes = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: Colour::NAMES.iter().map(ToString::to_string).collect(),
            token_modifiers: Vec::new(),
        },
        range: Some(true.into()),
        full: Some(true.into()),
        ..Default::default()
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(match client.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(profile.triggers.iter().map(char::to_string).collect()),
            ..Default::default()
        }),
        code_action_provider: client.takes_fixes.then(|| fixes.into()),
        document_symbol_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    };
    let server_info = Some(ServerInfo { name: profile.name.clone(), version: None });
    InitializeResult { capabilities, server_info }
}
