//! The user's own error inside a parse error.

use core::error::Error;

// Where there are no atomics there are no threads to send an error to.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

#[derive(Clone)]
pub struct Cause(Shared<dyn Error + Send + Sync>);

impl Cause {
    pub(crate) fn new(error: impl Error + Send + Sync + 'static) -> Self {
        Cause(Shared::new(error))
    }

    pub(crate) fn error(&self) -> &(dyn Error + 'static) {
        &*self.0
    }
}
