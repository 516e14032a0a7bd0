//! Syntax trees.
#[doc(hidden)]
pub mod __build {
    pub struct Rejected {
        pub message: alloc::string::String,
        pub cause: Option<alloc::sync::Arc<dyn core::error::Error + Send + Sync>>,
    }
}
