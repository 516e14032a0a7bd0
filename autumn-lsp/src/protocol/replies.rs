//! Puts what the tree says into the protocol's terms.

use std::cmp::Reverse;
use std::ops::Range;

use lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, DocumentSymbol,
    DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, Position, SelectionRange,
    SemanticToken, SemanticTokens, SymbolInformation, SymbolKind, TextEdit,
};

use super::file::View;
use crate::syntax::outline::Entry;
use crate::syntax::roles::Symbol;

// These replies nest, and JSON is written and read by recursion. Common readers stop at 128 levels.
const DEEPEST_SYMBOL: usize = 32;
const DEEPEST_SELECTION: usize = 64;

/// A word that is no literal is a name of the text's own, but the grammar does not say of what.
fn completion_kind(view: &View, text: &str) -> CompletionItemKind {
    if view.analysis.is_keyword(text) {
        CompletionItemKind::Keyword
    } else if text.contains(char::is_alphanumeric) {
        CompletionItemKind::Reference
    } else {
        CompletionItemKind::Operator
    }
}

pub(super) fn completions(view: &View, position: Position) -> Vec<CompletionItem> {
    let mut all = view.analysis.completions(view.text.offset(position));
    // Editors pick the first, and punctuation is quicker typed than picked.
    all.sort_by_key(|it| !it.text.contains(char::is_alphanumeric));
    let items = all.into_iter().enumerate().map(|(index, it)| CompletionItem {
        label: it.text.trim().replace(char::is_control, " "),
        kind: Some(completion_kind(view, &it.text)),
        sort_text: Some(format!("{index:06}")),
        text_edit: Some(TextEdit::new(view.text.range(it.span.range()), it.text).into()),
        ..Default::default()
    });
    items.collect()
}

fn symbol_kind(view: &View, symbol: Symbol) -> SymbolKind {
    SymbolKind::from(
        if view.client.takes_any_symbol { symbol } else { symbol.in_first_version() } as u32
    )
}

pub(super) fn symbols(view: &View) -> DocumentSymbolResponse {
    let entries = view.analysis.outline();
    if view.client.takes_nested_symbols {
        nested_symbols(view, entries).into()
    } else {
        flat_symbols(view, entries).into()
    }
}

#[expect(deprecated, reason = "the field `deprecated` has to be named")]
fn nested_symbols(view: &View, entries: Vec<Entry>) -> Vec<DocumentSymbol> {
    let mut top = Vec::new();
    for entry in entries {
        let mut siblings: &mut Vec<DocumentSymbol> = &mut top;
        for _ in 0..entry.depth.min(DEEPEST_SYMBOL) {
            let last = siblings.len() - 1;
            siblings = siblings[last].children.get_or_insert_default();
        }
        siblings.push(DocumentSymbol {
            name: entry.name,
            detail: None,
            kind: symbol_kind(view, entry.symbol),
            tags: None,
            deprecated: None,
            range: view.text.range(entry.span),
            selection_range: view.text.range(entry.name_span),
            children: None,
        });
    }
    top
}

#[expect(deprecated, reason = "the field `deprecated` has to be named")]
fn flat_symbols(view: &View, entries: Vec<Entry>) -> Vec<SymbolInformation> {
    let mut containers: Vec<String> = Vec::new();
    let symbols = entries.into_iter().map(|Entry { name, symbol, span, depth, .. }| {
        containers.truncate(depth);
        let (kind, container_name) = (symbol_kind(view, symbol), containers.last().cloned());
        containers.push(name.clone());
        SymbolInformation {
            deprecated: None,
            location: Location { uri: view.uri.clone(), range: view.text.range(span) },
            base_symbol_information: BaseSymbolInformation {
                name,
                kind,
                tags: None,
                container_name,
            },
        }
    });
    symbols.collect()
}

pub(super) fn folds(view: &View) -> Vec<FoldingRange> {
    let mut folds = view.analysis.folds(view.text);
    if folds.len() > view.client.most_folds {
        folds.sort_by_key(|it| Reverse(it.last - it.first));
        folds.truncate(view.client.most_folds);
        folds.sort_by_key(|it| it.first);
    }
    let ranges = folds.into_iter().map(|fold| FoldingRange {
        start_line: fold.first as u32,
        end_line: fold.last as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    ranges.collect()
}

/// Of too many ranges, the innermost are kept, and the whole file.
pub(super) fn selection(view: &View, position: Position) -> SelectionRange {
    let spans = view.analysis.spans_around(view.text.offset(position));
    let mut ranges: Vec<_> = spans.into_iter().map(|span| view.text.range(span)).collect();
    ranges.dedup();
    ranges.truncate(DEEPEST_SELECTION);
    let whole = SelectionRange { range: view.text.range(0..usize::MAX), parent: None };
    ranges.into_iter().rfold(whole, |parent, range| match range == parent.range {
        true => parent,
        false => SelectionRange { range, parent: Some(Box::new(parent)) },
    })
}

/// A token of several lines is cut into one for each, which every editor can take.
pub(super) fn tokens(view: &View, asked: Range<usize>) -> SemanticTokens {
    let (text, mut data, mut previous) = (view.text, Vec::new(), Position::default());
    for (span, colour) in view.analysis.colours(asked.clone()) {
        for line in text.line(span.start.max(asked.start))..=text.line(span.end.min(asked.end)) {
            let line = text.line_span(line);
            let piece = span.start.max(line.start)..span.end.min(line.end);
            if piece.is_empty() {
                continue;
            }
            let start = text.position(piece.start);
            let from = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - from,
                length: text.width(piece) as u32,
                token_type: colour as u32,
                token_modifiers_bitset: 0,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}
