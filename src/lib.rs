//! A PEG parser generator with transactional state.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// Each file holds a grammar, which is a module of the same name.
#[path = "binary.rs"]
mod binary_grammar;
#[path = "layout.rs"]
mod layout_grammar;
#[path = "text.rs"]
mod text_grammar;

pub use binary_grammar::binary;
pub use layout_grammar::{LayoutStyle, layout};
pub use text_grammar::text;

pub use autumn_core::*;
#[doc(hidden)]
pub use autumn_macros::compile_grammar as __compile_grammar;

/// Compiles a grammar into a module of parsing functions.
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__compile_grammar! { [$crate] $($grammar)* }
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
