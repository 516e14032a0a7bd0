//! Errors as diagnostics, and their repairs as quick fixes.

use std::collections::HashMap;
use std::ops::Range;

use autumn_core::{Label, ParseError};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextEdit, WorkspaceEdit,
};

use super::file::View;
use crate::text::Text;

/// Without a range, it is at the start of the file.
pub(super) fn plain(message: String, source: &str) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::Error),
        source: Some(source.into()),
        message: message.into(),
        ..Default::default()
    }
}

pub(super) fn diagnostic(view: &View, error: &ParseError) -> Diagnostic {
    let (mut message, mut related_information) = (error.message(), None);
    let related = |label: &Label| DiagnosticRelatedInformation {
        location: Location { uri: view.uri.clone(), range: view.text.range(label.span()) },
        message: label.text().into(),
    };
    if !view.client.takes_labels {
        message.extend(error.labels().iter().map(|label| format!("\n{label}")));
    } else if !error.labels().is_empty() {
        related_information = Some(error.labels().iter().map(related).collect());
    }
    let range = view.text.range(error.span());
    Diagnostic { range, related_information, ..plain(message, view.source) }
}

/// An edit cannot start or end between a CR and its LF, so it takes in both.
fn text_edit(text: &Text, mut span: Range<usize>, new: &str) -> TextEdit {
    let mut new_text = String::from(new);
    if text.is_inside_line_break(span.start) {
        span.start -= 1;
        new_text.insert(0, '\r');
    }
    if text.is_inside_line_break(span.end) {
        span.end += 1;
        new_text.push('\n');
    }
    TextEdit { range: text.range(span), new_text }
}

/// The ways to mend an error, each with its title: the repair, and the keyword that may be meant.
fn remedies(text: &Text, error: &ParseError) -> Vec<(String, Vec<TextEdit>)> {
    let repair = error.fix().filter(|fix| !fix.changes().is_empty()).map(|fix| {
        let mut title = fix.to_string();
        title.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        let edits = fix.changes().iter().map(|it| text_edit(text, it.span.range(), &it.text));
        (title, edits.collect())
    });
    let keyword = error.suggestion().and_then(|(span, keyword)| {
        let title = format!("Replace {:?} with {keyword:?}", text.as_str().get(span.clone())?);
        Some((title, vec![text_edit(text, span, keyword)]))
    });
    let mut all: Vec<_> = repair.into_iter().chain(keyword).collect();
    all.dedup_by(|a, b| a.0 == b.0 || a.1 == b.1);
    all
}

/// Goes by lines, as a cursor cannot be put on a token that is missing.
pub(super) fn quick_fixes(view: &View, params: CodeActionParams) -> Vec<CodeActionResponse> {
    let covers =
        |it: &CodeActionKind| matches!(it, CodeActionKind::Empty | CodeActionKind::QuickFix);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(covers)) {
        return Vec::new();
    }
    let (text, asked) = (view.text, view.text.span(params.range));
    let is_near = |span: Range<usize>| {
        text.line(span.start) <= text.line(asked.end)
            && text.line(asked.start) <= text.line(span.end)
    };
    let mut actions = Vec::new();
    for error in view.analysis.errors() {
        let changes = error.fix().into_iter().flat_map(|fix| fix.changes());
        if !changes.map(|it| it.span.range()).chain([error.span()]).any(is_near) {
            continue;
        }
        actions.extend(remedies(text, error).into_iter().map(|(title, edits)| {
            let changes = Some(HashMap::from([(view.uri.clone(), edits)]));
            CodeActionResponse::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostic(view, error)]),
                edit: Some(WorkspaceEdit { changes, ..Default::default() }),
                ..Default::default()
            })
        }));
    }
    actions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Encoding;

    #[test]
    fn an_edit_inside_a_line_break_makes_the_same_text() {
        for (span, expected) in [(1..2, "ax\nb"), (2..2, "a\rx\nb"), (2..4, "a\rx")] {
            let mut text = Text::new("a\r\nb", Encoding::Utf16);
            let edit = text_edit(&text, span, "x");
            text.replace(text.span(edit.range), &edit.new_text);
            assert_eq!(text.as_str(), expected);
        }
    }
}
