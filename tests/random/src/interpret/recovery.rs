//! The passes of a parse, and where `recover` fires in each.

use std::collections::BTreeMap;

use autumn::{ErrorKind, Options};

use super::failures::Failure;
use super::stores::Stores;
use super::{Interpreter, Matched, Scope, State, Stop};
use crate::model::{Grammar, Sequence};
use crate::outcome::{Complaint, Outcome};

/// A position at which `recover` fires.
struct Site {
    at: usize,
    /// The position of the furthest error when this was chosen.
    blamed: usize,
    /// What failed here, if it was chosen for want of a `recover` at that error.
    own: Option<Complaint>,
}

/// `None` if the input takes too long.
pub fn run(grammar: &Grammar, text: &str, options: &Options) -> Option<Outcome> {
    let (mut sites, mut errors, mut detours) = (Vec::<Site>::new(), BTreeMap::new(), 0);
    loop {
        let mut pass = Interpreter::new(grammar, text, sites.iter().map(|it| it.at).collect());
        let result = pass.skip().and_then(|()| pass.call(0, Scope::default()));
        let result = result
            .and_then(|value| if options.prefix { Ok(value) } else { pass.end().map(|_| value) });
        if pass.fuel == 0 {
            return None;
        }
        if let Ok(value) = result {
            let State { pos, stores, recovered, .. } = &pass.state;
            let took_one_pass = sites.is_empty();
            sites.retain(|site| recovered.contains(&site.at));
            return Some(Outcome {
                value: Some(value),
                took_one_pass,
                end: pass.offset(*pos),
                stores: stores.of(grammar),
                errors: told(sites, errors),
            });
        }
        let failure = pass.furthest.clone().unwrap_or_default();
        let at = failure.at;
        let is_new = errors.keys().all(|&earlier| at > earlier);
        if is_new && errors.len() == options.max_errors {
            errors.insert(at, Complaint::Limit(ErrorKind::ErrorLimit));
            break;
        }
        errors.extend(is_new.then(|| (at, pass.complaint(failure))));
        let blamed = *errors.keys().last().expect("the first failure is new");
        if !options.recover {
            break;
        } else if is_new && pass.recoverable >= Some(at) && !pass.sites.contains(&at) {
            sites.push(Site { at, blamed, own: None });
        } else {
            let is_detour = sites.iter().any(|site| site.blamed == blamed);
            detours += usize::from(is_detour);
            let unmended =
                pass.unmended.clone().filter(|_| !is_detour || detours <= options.max_errors);
            let Some(unmended) = unmended else { break };
            sites.push(Site { at: unmended.at, blamed, own: Some(pass.complaint(unmended)) });
        }
    }
    let (stores, errors) = (Stores::new().of(grammar), errors.into_values().collect());
    Some(Outcome { value: None, took_one_pass: false, end: 0, stores, errors })
}

/// An error is told once, however many of the sites that `fired` it led to. The others tell their own.
fn told(mut fired: Vec<Site>, mut errors: BTreeMap<usize, Complaint>) -> Vec<Complaint> {
    fired.sort_by_key(|site| (site.own.is_some(), site.at));
    let mut told = BTreeMap::new();
    for Site { at, blamed, own } in fired {
        if let Some(error) = errors.remove(&blamed) {
            told.insert(blamed, error);
        } else if let Some(own) = own {
            told.entry(at).or_insert(own);
        }
    }
    told.into_values().collect()
}

impl<'g> Interpreter<'g> {
    pub(super) fn recover(
        &mut self,
        body: &'g Sequence,
        fallback: &'g Sequence,
        scope: &Scope<'g>,
    ) -> Matched {
        let (start, unmended_before) = (self.state.pos, self.unmended.clone());
        let (mut result, inner) =
            self.apart(|this| this.attempt(|this| this.sequence(body, scope, None)));
        self.record(inner.clone());
        if matches!(result, Err(Stop::Failed | Stop::Cut)) {
            let failure = inner.unwrap_or(Failure { at: start, ..Failure::default() });
            self.recoverable = self.recoverable.max(Some(failure.at));
            if self.sites.contains(&failure.at) {
                self.state.recovered.push(failure.at);
                result = self.apart(|this| this.sequence(fallback, scope, None)).0;
            } else if self.unmended.as_ref().is_none_or(|it| failure.at > it.at) {
                self.unmended = Some(failure);
            }
        }
        result.inspect(|_| self.unmended = unmended_before)
    }
}
