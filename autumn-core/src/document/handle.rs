//! The document itself.

use alloc::{string::String, sync::Arc, vec::Vec};
use core::{error::Error, fmt, ops::Range};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::changes::changed;
use super::completion::{Completion, complete};
use super::engine::{Engine, Language, Runner};
use super::kind::Kind;
use super::mender::{Mended, Mender};
use super::node::Node;
use super::tree::Tree;
use crate::error::ParseError;
use crate::options::Options;
use crate::runtime::syntax::obstacles::ReuseProfile;

/// A text with its tree and its errors.
///
/// A grammar's own `Document` dereferences to this, and adds `new`, `with_options` and `value`.
pub struct Document<'p, L: Language<'p>> {
    text: String,
    tree: Tree,
    errors: Vec<ParseError>,
    profile: ReuseProfile,
    mender: Mender,
    /// Completions run passes too, but change nothing that shows.
    engine: Mutex<Engine<'p, L>>,
}

/// Why an edit was refused: its range is not one of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EditError {
    range: Range<usize>,
    len: usize,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let EditError { range, len } = self;
        match range {
            _ if range.start > range.end => write!(f, "the range {range:?} ends before it starts"),
            _ if range.end > *len => {
                write!(f, "the range {range:?} is outside a text of {len} bytes")
            }
            _ => write!(f, "the range {range:?} starts or ends inside a character"),
        }
    }
}

impl Error for EditError {}

impl<'p, L: Language<'p>> Document<'p, L> {
    /// Without options, repairs go on for as long as their budget lasts.
    #[doc(hidden)]
    pub fn __new(text: String, language: L, options: Option<&Options>) -> Self {
        let default = Options { max_errors: usize::MAX, ..Options::default() };
        let mut engine = Engine::new(language, options.unwrap_or(&default));
        let mut mender = Mender::default();
        let Mended { tree, errors } = mender.parse(&mut engine, &text);
        let profile = engine.profile().clone();
        Document { text, tree, errors, profile, mender, engine: Mutex::new(engine) }
    }

    fn engine(&self) -> MutexGuard<'_, Engine<'p, L>> {
        // After a hook's panic the engine starts afresh by itself.
        self.engine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value that `parse` gives for the repaired text.
    #[doc(hidden)]
    pub fn __value<'doc, T>(
        &'doc self,
        parse: impl Fn(&L, &'doc str, Options) -> Result<T, ParseError>,
    ) -> Result<T, ParseError> {
        if let Some(fatal) = self.errors.iter().find(|it| it.fix().is_none()) {
            return Err(fatal.clone());
        }
        let (draft, engine) = (self.mender.draft.whole(&self.text), self.engine());
        let plain = engine.options().clone();
        if self.errors.is_empty() {
            return parse(&engine.language, draft, plain);
        }
        let repairs = Some(Arc::clone(&self.tree.splices));
        // A guard that measures spans accepted the repair only with those of the repaired text.
        parse(&engine.language, draft, Options { repairs, ..plain.clone() })
            .or_else(|_| parse(&engine.language, draft, plain))
    }

    /// The text, as it was given and edited. Repairs do not change it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What is wrong with the text, in its order. Each that was repaired has a [`fix`](ParseError::fix).
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }

    /// The node of the whole text.
    pub fn root(&self) -> Node<'_, L::Kind> {
        Node::root(&self.text, &self.tree)
    }

    /// The leaf that has the byte at `offset`. At the end of the text that is the last one, and
    /// past it there is none.
    pub fn at(&self, offset: usize) -> Option<Node<'_, L::Kind>> {
        let is_end = offset == self.text.len();
        self.root().leaf_at(offset.checked_sub(usize::from(is_end))?)
    }

    /// Puts `new` in place of `range`, and brings the tree and the errors up to date.
    ///
    /// Returns the range of the new text outside which all nodes are as before, apart from having
    /// moved or holding that range.
    ///
    /// # Errors
    ///
    /// If the range is outside the text or inside a character. Nothing has changed then.
    ///
    /// # Panics
    ///
    /// If a hook does. The document is then as it was.
    pub fn edit(&mut self, range: Range<usize>, new: &str) -> Result<Range<usize>, EditError> {
        let Some(old) = self.text.get(range.clone()).map(String::from) else {
            return Err(EditError { range, len: self.text.len() });
        };
        let engine = self.engine.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.text.replace_range(range.clone(), new);
        self.mender.edit(engine, range.clone(), new.len());
        let parse = std::panic::AssertUnwindSafe(|| self.mender.parse(engine, &self.text));
        let Mended { tree, errors } = match std::panic::catch_unwind(parse) {
            Ok(mended) => mended,
            Err(panic) => {
                self.text.replace_range(range.start..range.start + new.len(), &old);
                self.mender = Mender::default();
                self.mender.parse(engine, &self.text);
                std::panic::resume_unwind(panic)
            }
        };
        let hull = changed(&self.tree, &tree, range, new.len());
        (self.tree, self.errors, self.profile) = (tree, errors, engine.profile().clone());
        let leaf_at =
            |offset| self.root().leaf_at(offset).map_or(offset..offset, |it| it.span().range());
        let first = leaf_at(hull.start);
        let last = if hull.end <= first.end { first.clone() } else { leaf_at(hull.end) };
        Ok(first.start..if last.start < hull.end { last.end } else { hull.end })
    }

    /// What could be typed at `offset`: the literals and `text(..)`s that the grammar takes there,
    /// and the strings of `#[complete]`. After the start of a word, those that go on with it come first.
    ///
    /// It is empty if the offset is outside the text or inside a character.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        if !self.text.is_char_boundary(offset) {
            return Vec::new();
        }
        complete(&mut *self.engine(), &self.text, &self.mender.steps, offset)
    }

    /// How much the latest edit had to parse, and what kept that from being less.
    pub fn profile(&self) -> &ReuseProfile {
        &self.profile
    }
}

impl<'p, L: Language<'p>> fmt::Debug for Document<'p, L> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Document")
            .field("root", &self.root())
            .field("errors", &self.errors)
            .finish()
    }
}

/// The `Document` of any grammar, for tools that serve them all. One without parameters is also
/// `From<String>`.
pub trait Editable {
    /// The grammar's `SyntaxKind`.
    type Kind: Kind;

    /// See [`Document::text`].
    fn text(&self) -> &str;
    /// See [`Document::errors`].
    fn errors(&self) -> &[ParseError];
    /// See [`Document::root`].
    fn root(&self) -> Node<'_, Self::Kind>;
    /// See [`Document::at`].
    fn at(&self, offset: usize) -> Option<Node<'_, Self::Kind>>;
    /// See [`Document::edit`].
    fn edit(&mut self, range: Range<usize>, new: &str) -> Result<Range<usize>, EditError>;
    /// See [`Document::completions`].
    fn completions(&self, offset: usize) -> Vec<Completion>;
    /// See [`Document::profile`].
    fn profile(&self) -> &ReuseProfile;
}

/// Writes the traits of a grammar's `Document`, which wraps the one here.
#[doc(hidden)]
#[macro_export]
macro_rules! __wrap_document {
    ([$($generics:tt)*] $wrapper:ty => $inner:ty, $kind:ty, [$($bounds:tt)*]) => {
        impl<$($generics)*> ::core::ops::Deref for $wrapper where $($bounds)* {
            type Target = $inner;

            fn deref(&self) -> &Self::Target { &self.0 }
        }

        impl<$($generics)*> ::core::ops::DerefMut for $wrapper where $($bounds)* {
            fn deref_mut(&mut self) -> &mut Self::Target { &mut self.0 }
        }

        impl<$($generics)*> ::core::fmt::Debug for $wrapper where $($bounds)* {
            fn fmt(&self, f: &mut ::core::fmt::Formatter) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl<$($generics)*> $crate::document::Editable for $wrapper where $($bounds)* {
            type Kind = $kind;

            fn text(&self) -> &str { self.0.text() }
            fn errors(&self) -> &[$crate::ParseError] { self.0.errors() }
            fn root(&self) -> $crate::document::Node<'_, $kind> { self.0.root() }
            fn at(&self, offset: usize) -> ::core::option::Option<$crate::document::Node<'_, $kind>> {
                self.0.at(offset)
            }
            fn edit(
                &mut self,
                range: ::core::ops::Range<usize>,
                new: &str,
            ) -> ::core::result::Result<::core::ops::Range<usize>, $crate::document::EditError> {
                self.0.edit(range, new)
            }
            fn completions(&self, offset: usize) -> $crate::__private::Vec<$crate::document::Completion> {
                self.0.completions(offset)
            }
            fn profile(&self) -> &$crate::document::ReuseProfile { self.0.profile() }
        }
    };
}
