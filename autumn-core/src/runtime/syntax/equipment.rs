//! The fields of a context that serve documents.

use alloc::{boxed::Box, sync::Arc};

use super::pieces::Pieces;
use super::recorder::{Gaze, Recorder};
use super::saved_states::SavedStates;
use crate::options::Options;
use crate::runtime::states::grammar_list::GrammarList;
use crate::splices::Splices;

pub(crate) struct Recorded<'input, R: GrammarList> {
    pub gaze: Gaze,
    pub recorder: Option<&'input mut Recorder>,
    /// If this is set, hooks see no slice of the text itself, but only copies.
    pub pieces: Option<&'input Pieces>,
    pub saved: Option<Box<SavedStates<R::Snapshot, R::Delta>>>,
    /// The input is a repaired text, and spans are to point into the original.
    pub repairs: Option<Arc<Splices>>,
}

impl<R: GrammarList> Recorded<'_, R> {
    #[inline]
    pub fn new(options: &Options, tracks: bool) -> Self {
        let repairs = if tracks { options.repairs.clone() } else { None };
        Recorded { gaze: Gaze::new(), recorder: None, pieces: None, saved: None, repairs }
    }
}
