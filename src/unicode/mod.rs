//! Unicode's classes of characters, for patterns. The general categories need the feature `unicode`.
//!
//! ```
//! autumn::grammar! {
//!     grammar g for str {
//!         use autumn::unicode::{self, Category, category};
//!
//!         token name = [c if unicode::is_xid_start(c)] [c if unicode::is_xid_continue(c)]*;
//!         pub rule price = name [c if unicode::is_punctuation(c)]
//!             [c if category(c) == Category::CurrencySymbol] [c if unicode::is_number(c)]+;
//!     }
//! }
//!
//! assert!(g::price("größe—€٤٢").is_ok());
//! assert!(g::price("größe—+42").is_err());
//! ```

#[cfg(feature = "unicode")]
mod categories;

#[cfg(feature = "unicode")]
pub use categories::*;

/// Whether an identifier may start with it (`XID_Start` of UAX #31). `_` is not among these.
#[inline]
pub fn is_xid_start(character: char) -> bool {
    unicode_ident::is_xid_start(character)
}

/// Whether an identifier may go on with it (`XID_Continue`), as with letters, digits and `_`.
#[inline]
pub fn is_xid_continue(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}
