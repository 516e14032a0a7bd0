//! The memo tables that a function keeps for its calls of generic rules.
//!
//! Only rustc knows the type arguments of such a call. So each call has a table, and uses that of an
//! earlier call instead if it turns out to have the same type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::snippets::settle;
use crate::ir::RuleId;

/// How many earlier calls one is compared with.
const MOST_RIVALS: usize = 8;

fn table(call: usize) -> Ident {
    format_ident!("__frame_table{call}")
}

impl Emitter<'_> {
    /// The earlier calls for the same table, each with the comparison of its type to that of `call`.
    fn rivals(&self, call: usize) -> impl DoubleEndedIterator<Item = (usize, Ident)> {
        let is_rival = |earlier: &usize| self.frame_tables[*earlier] == self.frame_tables[call];
        let rivals: Vec<_> = (0..call).filter(is_rival).take(MOST_RIVALS).collect();
        rivals
            .into_iter()
            .map(move |earlier| (earlier, format_ident!("__same_table{call}_{earlier}")))
    }

    /// A reference to the table of `owner` for one more call.
    pub(super) fn frame_table(&mut self, owner: RuleId) -> TokenStream {
        let call = self.frame_tables.len();
        self.frame_tables.push(owner);
        let own = table(call);
        self.rivals(call).rfold(quote!(&#own), |otherwise, (earlier, same)| {
            let earlier = table(earlier);
            quote!(if #same.is_same() { #same.forth(&#earlier) } else { #otherwise })
        })
    }

    /// The statements that go ahead of the function's body, and those that go after it.
    pub(super) fn declare_frame_tables(&mut self) -> [TokenStream; 2] {
        let [mut before, mut after] = [TokenStream::new(), TokenStream::new()];
        for call in 0..self.frame_tables.len() {
            let own = table(call);
            before.extend(quote!(let #own = __rt::MemoTable::default();));
            for (earlier, same) in self.rivals(call) {
                let earlier = table(earlier);
                before.extend(
                    quote!(let #same = __rt::same_type::Comparison::between(&#earlier, &#own);),
                );
                after.extend(settle(&same));
            }
        }
        self.frame_tables.clear();
        [before, after]
    }
}
