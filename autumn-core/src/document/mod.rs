//! Texts that may be broken and changing: a lossless tree, repairs, edits and completions.
//!
//! `#[document]` on a `pub` rule gives its grammar a `Document`, which dereferences to the
//! [`Document`] here, and a `SyntaxKind`.
//!
//! ```
//! autumn::grammar! {
//!     grammar lang for str {
//!         skip = [' ']*;
//!         token number -> u32 = digits:$(['0'..='9']+) {? digits.parse() };
//!         #[document]
//!         pub rule list -> Vec<u32> = "[" items:number ** "," "]" { items };
//!     }
//! }
//!
//! let mut document = lang::Document::new("[1, 2 3]");
//! assert_eq!(document.errors()[0].fix().unwrap().to_string(), r#"insert ",""#);
//! assert_eq!(document.value(), Ok(vec![1, 2, 3]));
//! assert_eq!(document.at(6).unwrap().kind(), lang::SyntaxKind::Number);
//!
//! document.edit(5..6, "").unwrap();
//! assert_eq!((document.errors(), document.value()), (&[][..], Ok(vec![1, 23])));
//! ```

mod changes;
mod completion;
mod draft;
mod engine;
mod handle;
mod kind;
mod mender;
mod node;
mod repair;
#[cfg(feature = "rowan")]
mod rowan;
mod terminals;
mod tree;

pub use completion::Completion;
pub use handle::{Document, EditError, Editable};
pub use kind::Kind;
pub use node::{Children, Descendants, Node};
#[cfg(feature = "rowan")]
pub use rowan::RowanLanguage;
#[doc(hidden)]
pub use {engine::Language, tree::Roots};

pub use crate::runtime::syntax::obstacles::{Cause, Obstacle, ReuseProfile};
