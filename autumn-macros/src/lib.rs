//! The grammar compiler and derives of the Autumn parser generator. Depend on `autumn-peg`, which
//! re-exports them.

#![forbid(unsafe_code)]

mod derive;
