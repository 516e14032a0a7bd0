//! An open file, whose text stays the editor's even while the grammar panics on it.

use std::panic::{self, AssertUnwindSafe};

use lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::capabilities::Client;
use crate::syntax::analysis::Analysis;
use crate::text::Text;

/// Makes a document from a URI and a text.
pub(crate) type Open<'o, 'a> = dyn FnMut(&str, String) -> Box<dyn Analysis + 'a> + 'o;

pub(super) struct File<'a> {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    /// The document of just that text, or why there is none.
    pub analysis: Result<Box<dyn Analysis + 'a>, String>,
}

/// Runs the user's code, and turns its panic into words.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    // A document is sound after a hook's panic, and the server changes nothing around this call.
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let (text, string) = (panic.downcast_ref::<&str>(), panic.downcast_ref::<String>());
        let message = text.copied().or(string.map(String::as_str));
        format!("the language server panicked: {}", message.unwrap_or("it gave no reason"))
    })
}

fn analyse<'a>(
    open: &mut Open<'_, 'a>,
    uri: &Uri,
    text: &Text,
) -> Result<Box<dyn Analysis + 'a>, String> {
    let analysis = guarded(|| open(uri.as_ref(), text.as_str().into()))?;
    let is_faithful = analysis.text() == text.as_str();
    is_faithful.then_some(analysis).ok_or("the document was opened with another text".into())
}

impl<'a> File<'a> {
    pub fn open(item: TextDocumentItem, client: Client, open: &mut Open<'_, 'a>) -> Self {
        let text = Text::new(&item.text, client.encoding);
        let analysis = analyse(open, &item.uri, &text);
        File { uri: item.uri, version: item.version, text, analysis }
    }

    /// All the changes become one edit, as the texts between them are of use to no one.
    pub fn change(&mut self, version: i32, changes: Vec<Change>, open: &mut Open<'_, 'a>) {
        for change in changes {
            let (span, new) = match change {
                Change::TextDocumentContentChangePartial(it) => (self.text.span(it.range), it.text),
                Change::TextDocumentContentChangeWholeDocument(it) => {
                    (0..self.text.as_str().len(), it.text)
                }
            };
            self.text.replace(span, &new);
        }
        self.version = version;
        let Ok(analysis) = &mut self.analysis else {
            self.analysis = analyse(open, &self.uri, &self.text);
            return;
        };
        let (span, new) = self.text.edit_from(analysis.text());
        let edited = guarded(|| analysis.edit(span, new).map_err(|error| error.to_string()));
        if let Err(reason) | Ok(Err(reason)) = edited {
            self.analysis = Err(reason);
        }
    }
}

/// A file that has its document: all that a reply is made from.
pub(super) struct View<'v> {
    pub uri: &'v Uri,
    pub text: &'v Text,
    pub analysis: &'v dyn Analysis,
    pub client: Client,
    /// The server's name.
    pub source: &'v str,
}
