//! The user's own error inside a parse error.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, vec::Vec};
use core::{error::Error, fmt, iter};

// Where there are no atomics there are no threads to send an error to.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

use super::escape::harmless;

#[derive(Clone, Debug)]
pub struct Cause {
    error: Shared<dyn Error + Send + Sync>,
    /// What `source()` gives, if the error or one of its own sources quotes control characters.
    escaped: Option<Escaped>,
}

#[derive(Clone, Debug)]
struct Escaped(String);

impl fmt::Display for Escaped {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for Escaped {}

impl Cause {
    pub(crate) fn new(error: Box<dyn Error + Send + Sync>) -> Self {
        /// A chain of sources may go round in a circle.
        const LONGEST_CHAIN: usize = 16;
        let chain = iter::successors(Some(&*error as &dyn Error), |&it| it.source());
        let texts: Vec<_> = chain.take(LONGEST_CHAIN).map(ToString::to_string).collect();
        let is_harmless = texts.iter().all(|text| harmless(text) == *text);
        let escaped = (!is_harmless).then(|| Escaped(harmless(&texts.join(": "))));
        Cause { error: error.into(), escaped }
    }

    pub(super) fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        let boxed = || self.error.downcast_ref::<Box<E>>().map(|it| &**it);
        self.error.downcast_ref().or_else(boxed)
    }

    pub(super) fn safe_to_show(&self) -> &(dyn Error + 'static) {
        match &self.escaped {
            Some(escaped) => escaped,
            None => &*self.error,
        }
    }
}
