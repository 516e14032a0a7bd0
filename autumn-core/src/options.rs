//! The settings of a parse.

/// The settings of a parse: the `options` field of every generated `Parser`.
///
/// A grammar and all of its guests share them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Lets a rule stop before the end of the input. The next call goes on from there.
    pub prefix: bool,
    /// Lets `recover` fire. The rule then returns a partial value if it can, and the parser's
    /// `errors` field lists what was wrong.
    pub recover: bool,
    /// How many recursive calls may be open at once; 2,000 by default.
    ///
    /// One rule of each recursive cycle counts, so a level of brackets costs about one to three.
    /// Repetition, left recursion and left-associative operators cost nothing.
    pub max_depth: usize,
    /// How many bytes of call stack the parse may use.
    ///
    /// It never uses more than the thread has left, where the system tells: on Linux with glibc,
    /// macOS and Windows. With the `stacker` feature the default is to grow the stack.
    pub max_stack: Option<usize>,
    /// How many rule calls one pass over the input may make; no limit by default.
    pub max_steps: Option<u64>,
    /// How many errors recovery reports before it gives up; 50 by default. Each costs a pass.
    pub max_errors: usize,
    /// How many results all memo tables together may hold; 1,048,576 by default. At the limit the
    /// older half is forgotten.
    pub memo_limit: usize,
    /// How many bytes a record of a stream may take, with all that it looks at; 64 MiB by default.
    pub max_record: usize,
    /// Where to log what the parser does.
    #[cfg(feature = "trace")]
    pub trace: Option<crate::trace::Trace>,
    /// Where to count what each rule costs.
    #[cfg(feature = "trace")]
    pub profile: Option<crate::profile::Profile>,
    /// Makes a document keep even single rounds of its lists for reuse. It serves tests.
    #[cfg(feature = "document")]
    #[doc(hidden)]
    pub __finest_runs: bool,
    /// The input is a document's text with these repairs.
    #[cfg(feature = "document")]
    pub(crate) repairs: Option<alloc::sync::Arc<crate::splices::Splices>>,
}

impl Options {
    pub(crate) fn traces(&self) -> bool {
        #[cfg(feature = "trace")]
        return self.trace.is_some();
        #[cfg(not(feature = "trace"))]
        false
    }

    /// Whether the first pass needs the copy of the parser that sees every call.
    pub(crate) fn counts_calls(&self) -> bool {
        #[cfg(feature = "trace")]
        if self.profile.is_some() {
            return true;
        }
        #[cfg(feature = "document")]
        if self.repairs.is_some() {
            return true;
        }
        self.traces() || self.max_steps.is_some()
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            prefix: false,
            recover: false,
            max_depth: 2_000,
            max_stack: None,
            max_steps: None,
            max_errors: 50,
            memo_limit: 1 << 20,
            max_record: 64 << 20,
            #[cfg(feature = "trace")]
            trace: None,
            #[cfg(feature = "trace")]
            profile: None,
            #[cfg(feature = "document")]
            __finest_runs: false,
            #[cfg(feature = "document")]
            repairs: None,
        }
    }
}
