//! Calls of rules: arguments, seeds, and names in errors.

use std::rc::Rc;

use super::failures::{in_token, named};
use super::{Interpreter, Matched, Scope, State, Stop};
use crate::model::{Expr, Number, Rule, Type};

/// A parsing expression that was handed to a rule.
pub(super) struct Argument<'g> {
    pub expr: &'g Expr,
    pub written_in: Scope<'g>,
}

pub(super) struct Running<'g> {
    scope: Scope<'g>,
    /// Its position, and the end of the input that it sees.
    place: (usize, usize),
    seed: Option<(String, State)>,
    was_asked: bool,
}

/// Arguments are the same if one was passed on, or if they read alike and neither uses a variable nor
/// leaves it to an action to give `rule` its type.
fn is_same_call<'g>(rule: &Rule, one: &Scope<'g>, other: &Scope<'g>) -> bool {
    let uses_variable = |it: &&Expr| it.number() == Some(Number::Parameter);
    let is_unique = |argument: &Expr| {
        argument.descendants().iter().any(uses_variable)
            || (rule.output == Type::Generic && matches!(argument, Expr::Choice(_)))
    };
    let is_same = |(one, other): (&Rc<Argument<'g>>, &Rc<Argument<'g>>)| {
        Rc::ptr_eq(one, other) || (one.expr == other.expr && !is_unique(one.expr))
    };
    (one.rule, one.number) == (other.rule, other.number)
        && one.parser.as_ref().zip(other.parser.as_ref()).is_none_or(is_same)
}

impl<'g> Interpreter<'g> {
    /// Every rule grows a seed, though only a left-recursive one ever asks for it.
    pub(super) fn call(&mut self, index: usize, arguments: Scope<'g>) -> Matched {
        let rule = &self.grammar.rules[index];
        let scope = Scope { rule: index, skips: !rule.is_token, ..arguments };
        let place = (self.state.pos, self.text.len());
        let is_this =
            |it: &&mut Running<'g>| it.place == place && is_same_call(rule, &it.scope, &scope);
        if let Some(running) = self.running.iter_mut().find(is_this) {
            running.was_asked = true;
            let (value, state) = running.seed.clone().ok_or(Stop::Failed)?;
            self.state = state;
            return Ok(value);
        }
        let (entry, mut best) = (self.state.clone(), None::<(String, State)>);
        loop {
            self.state = entry.clone();
            let seed = best.clone();
            self.running.push(Running { scope: scope.clone(), place, seed, was_asked: false });
            let round = self.maybe(|this| this.body(0, &scope));
            let was_asked = self.running.pop().is_some_and(|it| it.was_asked);
            let is_further = best.as_ref().is_none_or(|(_, seed)| self.state.pos > seed.pos);
            let Some(value) = round?.filter(|_| is_further) else { break };
            best = Some((value, self.state.clone()));
            if !was_asked {
                break;
            }
        }
        let (value, state) = best.ok_or(Stop::Failed)?;
        self.state = state;
        Ok(value)
    }

    /// The running rule with no operator looser than `floor`, and its part in errors.
    pub(super) fn body(&mut self, floor: usize, scope: &Scope<'g>) -> Matched {
        let (rule, start) = (&self.grammar.rules[scope.rule], self.state.pos);
        let (result, inner) = self.apart(|this| this.operand(floor, scope));
        let name = format!("{}{}", if rule.is_labelled { "label" } else { "r" }, scope.rule);
        // A token that takes a parser is another token for each.
        let caller = scope.parser.as_ref().map(|argument| argument.written_in.rule);
        let is_public = self.used_by_rules[scope.rule]
            && caller.is_none_or(|it| self.used_by_rules[it] && !self.grammar.rules[it].is_token);
        self.record(match (&result, inner) {
            (Ok(_), _) if rule.is_token => None,
            (_, inner) if rule.is_token && (is_public || rule.is_labelled) => {
                in_token(name, start, inner)
            }
            (Ok(_), None) => None,
            (_, inner) if rule.is_labelled => named(name, start, inner),
            (Err(_), Some(mut inner))
                if inner.at == start && is_public && rule.parser.is_none() =>
            {
                inner.name_patterns(name);
                Some(inner)
            }
            (_, inner) => inner,
        });
        result
    }
}
