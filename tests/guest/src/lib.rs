//! A library of an older edition, with the guest of the `compose` example, unchanged.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[path = "../../../examples/compose/guest.rs"]
pub mod guest;
pub mod manners;

autumn::grammar! {
    /// A part for a grammar of another crate.
    pub part words {
        token word_of_guest -> &str = $(['a'..='z']+);
    }
}
