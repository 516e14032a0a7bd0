//! A PEG parser generator with transactional state.

#![no_std]
#![forbid(unsafe_code)]

pub use autumn_core::*;
