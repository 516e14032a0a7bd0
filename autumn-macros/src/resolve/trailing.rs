//! `trailing(item ** separator)`: a list whose last item may be followed by a separator too.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::lower::Lowering;
use crate::diagnostic::{Error, Result};
use crate::ir::written::{Expr, Item, Kind, Sequence};
use crate::ir::{Count, Finish, Hook};
use crate::syntax::{self, Binding, Code, ExprKind, Usage};

const LIST: &str = "__list";

impl Lowering<'_, '_> {
    pub fn trailing(&mut self, list: &syntax::Expr) -> Result<Kind> {
        let misuse = || {
            Error::new(
                list.span,
                "`trailing` takes a list with a separator, as in `trailing(item ** \",\")`",
            )
        };
        if !matches!(list.kind, ExprKind::Repeat { separator: Some(_), .. }) {
            return Err(misuse());
        }
        let Kind::Repeat(mut repeat) = self.expr(list).kind else { return Err(misuse()) };
        let separator = repeat.separator.clone().ok_or_else(misuse)?;

        let span = Span::call_site().located_at(list.span);
        let (name, expr) = (Ident::new(LIST, span), |kind| Expr { kind, span: list.span });
        let hook = |code: TokenStream, usage| Hook {
            locals: vec![(LIST.into(), usage)],
            ..Hook::standalone(Code::new(code, span))
        };
        let yielding = |list, last: Option<Expr>, value| {
            let list =
                Item { binding: Some(Binding::plain(name.clone())), ..Item::unbound(expr(list)) };
            let last = last.map(|it| Item::unbound(expr(Kind::Optional(Box::new(it)))));
            let items = [list].into_iter().chain(last).collect();
            Kind::Sequence(Sequence::new(items, Finish::Action(hook(value, Usage::Value))))
        };
        let itself = quote_spanned!(span=> #name);
        Ok(match (&repeat.min, &repeat.max) {
            (Count::Fixed(1..), _) => yielding(Kind::Repeat(repeat), Some(separator), itself),
            // This way needs no guard, and so no list where only the match is wanted.
            (Count::Fixed(0), None | Some(Count::Fixed(1..))) => {
                repeat.min = Count::Fixed(1);
                let some = expr(yielding(Kind::Repeat(repeat), Some(separator), itself));
                yielding(
                    Kind::Optional(Box::new(some)),
                    None,
                    quote_spanned!(span=> #name.unwrap_or_default()),
                )
            }
            _ => {
                let condition = hook(quote_spanned!(span=> !#name.is_empty()), Usage::Member);
                let items =
                    [expr(Kind::Guard { condition, message: None }), separator].map(Item::unbound);
                let last = expr(Kind::Sequence(Sequence::new(items.into(), Finish::Nothing)));
                yielding(Kind::Repeat(repeat), Some(last), itself)
            }
        })
    }
}
