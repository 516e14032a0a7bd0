//! Mistakes with states that show in a hook's tokens. rustc would refuse most of them too, but could
//! not say what to write instead.

use crate::diagnostic::{Error, closest};
use crate::syntax::{Code, Declarations, Mention, State, Usage, name_of};

/// The shipped states whose writers are known.
const SHIPPED: [&str; 5] = ["CopyState", "StackState", "MonotonicStack", "MapState", "SymbolTable"];
const WRITERS: [&str; 7] = ["set", "push", "pop", "truncate", "insert", "remove", "clear"];

/// The mentions that call a method of a variable from outside both the hook and its rule. To bind
/// a name itself, the hook would have to mention it bare.
fn receivers<'a>(code: &'a Code, scope: &[String]) -> impl Iterator<Item = (&'a Mention, String)> {
    let is_bare =
        |name| code.mentions.iter().any(|it| it.name == name && it.usage != Usage::Member);
    code.mentions.iter().filter_map(move |mention| match &mention.member {
        Some((method, true))
            if !scope.contains(&mention.name) && !is_bare(mention.name.as_str()) =>
        {
            Some((mention, method.to_string()))
        }
        _ => None,
    })
}

/// The name of a state's type, if it is written without a path.
fn type_of(name: &str, states: &[State]) -> Option<String> {
    let state = states.iter().find(|state| name_of(&state.name) == name)?;
    Some(state.ty.clone().into_iter().next()?.to_string())
}

/// A write in a hook that can only read.
pub(super) fn write(code: &Code, scope: &[String], states: &[State]) -> Option<Error> {
    let is_shipped =
        |name: &str| type_of(name, states).is_some_and(|ty| SHIPPED.contains(&ty.as_str()));
    let (Mention { name, span, .. }, method) =
        receivers(code, scope).find(|(mention, method)| {
            WRITERS.contains(&method.as_str()) && is_shipped(&mention.name)
        })?;
    let message = format!(
        "`{name}.{method}` writes a state, which only `do {{ .. }}` may; move it into one, and \
         bind its result with `x:do {{ .. }}` if you need that here"
    );
    Some(Error::new(*span, message))
}

/// A state that the closure of a `custom` parser names as a hook would.
pub(super) fn capture(code: &Code, scope: &[String], states: &[State]) -> Option<Error> {
    let (Mention { name, span, .. }, _) =
        receivers(code, scope).find(|(mention, _)| type_of(&mention.name, states).is_some())?;
    let message = format!(
        "a `custom` parser reaches states through its context: write `cx.state().{name}` or \
         `cx.state_mut().{name}`"
    );
    Some(Error::new(*span, message))
}

/// A name that is nearly that of a state. rustc cannot suggest the state, which is not in scope.
pub(super) fn misspelling(code: &Code, scope: &[String], grammar: &Declarations) -> Option<Error> {
    let states = || grammar.states.iter().map(|state| name_of(&state.name));
    let others = || {
        let parameters = grammar.parameters.iter().map(|(name, _)| name);
        parameters.chain(grammar.guests.iter().map(|guest| &guest.name)).map(name_of)
    };
    receivers(code, scope).find_map(|(Mention { name, span, .. }, _)| {
        // Anything else is a constant or a static, which may be declared anywhere.
        let is_variable = !name.contains(char::is_uppercase) && name != "self";
        if !is_variable || states().chain(others()).any(|known| known == *name) {
            return None;
        }
        let meant = closest(name, states().chain(others()).chain(scope.iter().cloned()))?;
        let message = format!("there is no state `{name}`; did you mean `{meant}`?");
        states().any(|state| state == meant).then(|| Error::new(*span, message))
    })
}
