//! `at`.

use std::mem::{replace, take};

use super::failures::Failure;
use super::{Interpreter, Matched, Scope};
use crate::model::{Expr, Input};

impl<'g> Interpreter<'g> {
    /// The position that `pos` would yield as `offset`.
    fn position_of(&mut self, offset: usize) -> Option<usize> {
        self.saw_end |= offset > self.offset(self.whole.len());
        match self.grammar.input {
            Input::Text => self.whole.is_char_boundary(offset).then_some(offset),
            _ => self.whole.char_indices().map(|it| it.0).chain([self.whole.len()]).nth(offset),
        }
    }

    pub(super) fn jump(&mut self, offset: usize, body: &'g Expr, scope: &Scope<'g>) -> Matched {
        let (origin, trimmed) = (self.state.pos, self.state.trimmed);
        let Some(target) =
            self.position_of(offset).filter(|&it| !self.jumps.contains(&(origin, it)))
        else {
            return self.refuse(None, &[], scope);
        };
        self.jumps.push((origin, target));
        let outer = (
            replace(&mut self.text, self.whole),
            take(&mut self.running),
            take(&mut self.is_in_field),
        );
        (self.state.pos, self.state.trimmed) = (target, target);
        let (result, inner) =
            self.apart(|this| this.expr(body, &Scope { starts: Vec::new(), ..scope.clone() }));
        (self.text, self.running, self.is_in_field) = outer;
        (self.state.pos, self.state.trimmed) = (origin, trimmed);
        self.jumps.pop();
        if result.is_err() {
            let mut inner = inner.unwrap_or(Failure { at: target, ..Failure::default() });
            let last = inner.elsewhere.take().filter(|_| inner.message.is_none());
            let elsewhere = last.or(Some(Box::new(inner)));
            self.record(Some(Failure { at: origin, elsewhere, ..Failure::default() }));
        }
        result
    }
}
