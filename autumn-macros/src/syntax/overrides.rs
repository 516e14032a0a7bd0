//! `override`: a rule that takes the place of an earlier one, which it can call as `super`.

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};

use super::cursor::Cursor;
use super::rust::name_of;
use super::tree::{RuleKind, Signature};
use super::types::mentions_any;
use crate::diagnostic::{Error, Result, did_you_mean};

/// Each with the tokens of its body.
pub(super) type Rules = Vec<(Rc<Signature>, Cursor)>;

/// Makes the last rule take the place of its namesake. That one stays only if it is called, just ahead
/// of the new one and with all that it overrides itself.
pub(super) fn replace_namesake(rules: &mut Rules) -> Result<()> {
    let Some((mut new, body)) = rules.pop() else { return Ok(()) };
    let is_skip = |it: &Signature| it.kind == RuleKind::Skip;
    let is_namesake = |it: &Signature| {
        name_of(&it.name) == name_of(&new.name)
            && (it.is_overridden || is_skip(it) == is_skip(&new))
    };
    let (mut namesakes, others): (Rules, Rules) =
        std::mem::take(rules).into_iter().partition(|it| is_namesake(&it.0));
    *rules = others;
    let Some((old, _)) = namesakes.last_mut() else {
        let mut advice =
            did_you_mean(&name_of(&new.name), rules.iter().map(|it| name_of(&it.0.name)));
        if advice.is_empty() {
            advice = "; the `use part` that has it must come first".to_owned();
        }
        let error =
            Error::new(new.name.span(), format!("there is no `{}` to override{advice}", new.name));
        rules.push((Rc::new(Signature { broken: Some(error.clone()), ..(*new).clone() }), body));
        return Err(error);
    };
    hand_over(Rc::make_mut(old), Rc::make_mut(&mut new));
    if mentions_any(&body.clone().rest(), &[&Ident::new("super", new.name.span())]) {
        rules.append(&mut namesakes);
    }
    rules.push((new, body));
    Ok(())
}

/// The new rule is to its callers and to users what the old one was, unless it says otherwise.
fn hand_over(old: &mut Signature, new: &mut Signature) {
    let visibility = std::mem::replace(&mut old.visibility, TokenStream::new());
    if !new.is_public() {
        new.visibility = visibility;
    }
    let (from, to) = (&mut old.attributes, &mut new.attributes);
    to.document = to.document.or(from.document.take());
    to.stream = to.stream.or(from.stream.take());
    to.label = to.label.take().or(from.label.clone());
    (from.document, from.stream) = (None, None);
    // The `super` that was seen may be that of a path in a hook.
    from.allows.push(Ident::new("unused_rule", old.name.span()));
    old.is_overridden = true;
    if old.kind == RuleKind::Skip {
        old.kind = RuleKind::Token;
    }
}
