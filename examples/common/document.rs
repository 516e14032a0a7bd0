//! What the command line needs of a document, whatever its grammar.

use std::fmt::Debug;

use autumn::ast::Node;
use autumn::{Options, ParseError};

pub type Opener = fn(&str, &Options) -> Box<dyn Repaired>;

pub trait Repaired {
    fn errors(&self) -> Vec<ParseError>;
    fn root(&self) -> Box<dyn Debug + '_>;
    fn value(&self) -> Option<Box<dyn Node + '_>>;
}

/// The `document` of an [`Example`](super::Example), from a grammar's `Document` and perhaps a
/// function that places its errors, given the text.
#[allow(unused_macros, reason = "not every example has a document")]
macro_rules! opener {
    ($document:ty) => {
        $crate::common::document::opener!($document, |_, errors| errors)
    };
    ($document:ty, $place:expr) => {
        Some(|text, options| {
            struct Opened($document);

            impl $crate::common::document::Repaired for Opened {
                fn errors(&self) -> Vec<autumn::ParseError> {
                    let place: fn(&str, Vec<_>) -> Vec<_> = $place;
                    place(self.0.text(), self.0.errors().to_vec())
                }

                fn root(&self) -> Box<dyn std::fmt::Debug + '_> {
                    Box::new(self.0.root())
                }

                fn value(&self) -> Option<Box<dyn autumn::ast::Node + '_>> {
                    Some(Box::new(self.0.value().ok()?))
                }
            }

            Box::new(Opened(<$document>::with_options(text, options)))
        })
    };
}

#[allow(unused_imports)]
pub(crate) use opener;
