//! A PEG parser generator whose state survives backtracking and memoization.
//!
//! Write a grammar in [`grammar!`], whose page is the language reference. Give it [states](state)
//! to recall what it has read, and build its tree with [`#[derive(Ast)]`](derive@Ast).
//!
//! ```
//! autumn::grammar! {
//!     grammar heredoc for str {
//!         state marker: CopyState<&str>;
//!
//!         token name -> &str = $(['A'..='Z']+);
//!         rule end = "\n" text(marker.get()) eof;
//!         pub rule body -> &str =
//!             "<<" it:name do { marker.set(it) } "\n" body:$((!end [_])*) end { body };
//!     }
//! }
//!
//! assert_eq!(heredoc::body("<<END\nEOF\nEND").unwrap(), "EOF");
//! ```
//!
//! The manual is in the package's `docs` folder.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// Each file holds a grammar, which is a module of the same name.
#[path = "binary.rs"]
mod binary_grammar;
#[path = "bits.rs"]
mod bits_grammar;
#[path = "endian.rs"]
mod endian_grammar;
#[path = "layout.rs"]
mod layout_grammar;
#[path = "text.rs"]
mod text_grammar;
pub mod unicode;

pub use binary_grammar::binary;
pub use bits_grammar::{BitOrder, bits};
pub use endian_grammar::{ByteOrder, endian};
pub use layout_grammar::{LayoutStyle, layout};
pub use text_grammar::text;

pub use autumn_core::*;
/// A language server for any grammar with `#[document]`. Start with [`serve`](lsp::serve).
#[cfg(feature = "lsp")]
pub mod lsp {
    pub use autumn_lsp::*;
}
#[doc(hidden)]
pub use autumn_macros::compile_grammar as __compile_grammar;

/// Compiles a grammar into a module of parsing functions.
///
#[doc = include_str!("../docs/language.md")]
#[cfg(not(feature = "document"))]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__compile_grammar! { [$crate] $($grammar)* }
    };
}

// The compiler is told of the feature, as its own may be on for the sake of a build script.
/// Compiles a grammar into a module of parsing functions.
///
#[doc = include_str!("../docs/language.md")]
#[cfg(feature = "document")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__compile_grammar! { [$crate] [] $($grammar)* }
    };
}

/// Makes a struct of states a state.
///
/// Each operation is done on every field, and `same` holds when it does for all of them. The
/// snapshot and the delta are opaque, and `Clone` if the fields' are. Wrap a field that takes no
/// part in backtracking in `InertState`.
///
/// ```
/// use autumn::{CopyState, StackState, State};
///
/// #[derive(Default, State)]
/// struct Layout {
///     indents: StackState<usize>,
///     brackets: CopyState<u32>,
/// }
///
/// let mut layout = Layout::default();
/// let before = layout.snapshot();
/// layout.indents.push(4);
/// layout.brackets.set(1);
/// layout.restore(&before);
/// assert_eq!((layout.indents.len(), layout.brackets.get()), (0, 0));
/// ```
pub use autumn_macros::State;

/// Makes a struct or an enum a node of a syntax tree: `=> Path` can build it, and the [`ast`] module
/// can walk, print and drop it.
///
/// | Option | On | Meaning |
/// |---|---|---|
/// | `#[ast(span)]` | a field | Filled with the span of the match: a [`Span`], a `Range<usize>`, or anything `From` one. |
/// | `#[ast(default)]` | a field | Filled with its `Default`. |
/// | `#[ast(parse)]` | a field | Made from text by `FromStr`, also inside `Option` and `Vec`. An `Err` fails the match. |
/// | `#[ast(transparent)]` | a variant, a type | Not a node itself: what it holds takes its place. |
/// | `#[ast(leaf)]` | a type | Not a node, but shown on its parent's line, as operators are. |
pub use autumn_macros::Ast;

/// Lets [`ast::visit`] and [`ast::rewrite`] find the nodes of a type. It goes beside
/// [`Ast`](derive@Ast), on each type of the tree.
pub use autumn_macros::Traverse;

/// Gives a struct, or each variant of an enum, an `#[ast(span)]` field. It goes above the derives.
///
/// The field is named `span`, or is the last of a tuple. Its type is [`Span`], or the one given as in
/// `#[spans(Range<usize>)]`. A variant stays as it is if it has a span already, is `transparent`, or
/// is named after the one thing that it holds, as `Class(Class)` is.
///
/// ```
/// #[autumn::spans]
/// #[derive(autumn::Ast)]
/// enum Value {
///     Digit(char),
///     Nothing,
/// }
///
/// autumn::grammar! {
///     grammar g for str {
///         pub rule value -> Value = c:['0'..='9'] => Value::Digit(c) / "nil" => Value::Nothing;
///     }
/// }
///
/// fn main() {
///     assert!(matches!(g::value("7"), Ok(Value::Digit('7', span)) if span == (0..1)));
///     assert!(matches!(g::value("nil"), Ok(Value::Nothing { span }) if span == (0..3)));
/// }
/// ```
pub use autumn_macros::spans;

/// Makes the examples in the README and the manual tests. `language.md` is the page of [`grammar!`].
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($page:ident)*) => {$(
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*};
    }

    pages!(ast binary checks composition documents errors limits migrating recipes server state streams tools tutorial);

    #[doc = include_str!("../README.md")]
    mod readme {}
}
