//! Records that arrive in pieces.
//!
//! `#[stream]` on a `pub` rule gives its grammar a `Stream`, whose records are that rule's values.
//! The manual's page on streams has the rest.
//!
//! ```
//! autumn::grammar! {
//!     grammar wire for [u8] {
//!         #[stream]
//!         pub rule frame -> &[u8] = length:[_] body:take(length) { body };
//!     }
//! }
//!
//! let mut stream = wire::Stream::new();
//! stream.feed(b"\x02hi\x05the");
//! assert_eq!(stream.pull(), Ok(Some(&b"hi"[..])));
//! assert_eq!(stream.pull(), Ok(None));
//! stream.feed(b"re");
//! assert_eq!(stream.pull(), Ok(Some(&b"there"[..])));
//! ```

// All but `Held` is for generated code alone.
#![allow(missing_docs)]

mod buffer;
mod engine;
mod held;
#[cfg(feature = "std")]
mod reader;

pub use held::Held;

/// What generated code names.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use std::io::Read;

    pub use super::buffer::Streamable;
    pub use super::engine::{Engine, Records};
    pub use super::held::{Detach, Owned};
    pub use crate::runtime::drivers::streamed::{Attempt, Outcome};
}
