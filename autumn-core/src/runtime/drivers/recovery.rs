//! Decides after each failed pass where `recover` is to fire in the next.
//!
//! That is at the furthest failure, if a `recover` failed there. Otherwise the failure lay in
//! something that matched after all, or was recovered from already, and the pass ended on an earlier
//! one: that of the furthest `recover` which was left unmended.

use alloc::{boxed::Box, collections::BTreeMap, vec::Vec};

use super::errors::ErrorWriter;
use crate::error::ParseError;
use crate::runtime::base::input::Input;
use crate::runtime::records::failure::{Failure, Furthest};

pub(super) struct FailedPass {
    pub reached: usize,
    pub failure: Furthest,
    /// How many elements it lacked at the end of the input.
    pub missing: usize,
    pub recoverable_to: Option<usize>,
    pub unmended: Furthest,
}

/// A position at which `recover` fires.
struct Site {
    /// The index of the error that was the furthest when this was chosen.
    error: usize,
    /// What failed here, if that was something else.
    own: Option<Box<Failure>>,
}

#[derive(Default)]
pub(super) struct RecoveryPlan {
    sites: BTreeMap<usize, Site>,
    /// The position of each error so far. Each lies further than the one before.
    errors: Vec<usize>,
    /// How many sites were chosen without a further error.
    detours: usize,
}

impl RecoveryPlan {
    pub fn positions(&self) -> Vec<usize> {
        self.sites.keys().copied().collect()
    }

    pub fn is_further(&self, at: usize) -> bool {
        self.errors.last().is_none_or(|&last| at > last)
    }

    /// Adds a site for a pass whose furthest failure was `at`, and returns the first of all sites.
    pub fn extend(&mut self, at: usize, pass: FailedPass, most_detours: usize) -> Option<usize> {
        let is_further = self.is_further(at);
        self.errors.extend(is_further.then_some(at));
        let error = self.errors.len() - 1;
        if is_further && pass.recoverable_to >= Some(at) && !self.sites.contains_key(&at) {
            self.sites.insert(at, Site { error, own: None });
        } else {
            // Watching more of the input finds the same error again, which is no detour.
            let is_first = self.sites.values().all(|site| site.error != error);
            let own = pass.unmended.filter(|_| is_first || self.detours < most_detours)?;
            self.detours += usize::from(!is_first);
            self.sites.insert(own.at, Site { error, own: Some(own) });
        }
        self.sites.keys().next().copied()
    }

    /// The errors of the sites that fired, in the order of the input. An error that was `found` is
    /// told once, and other sites that it led to tell their own.
    pub fn report<I: Input + ?Sized>(
        mut self,
        fired: &[usize],
        found: Vec<ParseError>,
        writer: &mut ErrorWriter<I>,
    ) -> Vec<ParseError> {
        let mut found: Vec<_> = found.into_iter().map(Some).collect();
        let mut sites: Vec<_> = fired.iter().filter_map(|at| self.sites.remove_entry(at)).collect();
        sites.sort_by_key(|(at, site)| (site.own.is_some(), *at));
        let mut told = BTreeMap::new();
        for (at, Site { error, own }) in sites {
            match (found[error].take(), own) {
                (Some(found), _) => drop(told.insert(self.errors[error], found)),
                (None, Some(own)) => {
                    _ = told.entry(at).or_insert_with(|| writer.syntax_error(*own))
                }
                (None, None) => {}
            }
        }
        told.into_values().collect()
    }
}
