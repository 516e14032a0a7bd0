//! `>e`, which makes an element the value of its sequence.

use proc_macro2::{Ident, Span};
use quote::{format_ident, quote, quote_spanned};

use super::rust::Code;
use super::tree::{Binding, Finish, Item};
use crate::diagnostic::{Error, Result};

/// The name for the value of an item with a `>` at `mark`. It gets a binding if it has none.
pub(super) fn name_of_marked(item: &mut Item, index: usize, mark: Span) -> Result<Ident> {
    let hidden =
        format_ident!("__marked{index}", span = Span::call_site().located_at(item.expr.span));
    let binding = item.binding.get_or_insert_with(|| Binding::plain(hidden));
    match &binding.names[..] {
        [name] if !binding.pattern.to_string().starts_with('(') => Ok(name.clone()),
        _ => Err(Error::new(
            mark,
            "`>` needs the whole value, which this pattern gives up; end the sequence in an action",
        )),
    }
}

/// The action that yields the marked values: one as it is, and several as a tuple.
pub(super) fn finish(names: &[Ident]) -> Option<Finish> {
    let span = Span::call_site().located_at(names.first()?.span());
    let value = match names {
        [only] => quote!(#only),
        _ => quote_spanned!(span=> (#(#names),*)),
    };
    Some(Finish::Action(Code::new(value, span)))
}
