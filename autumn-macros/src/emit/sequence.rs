//! Sequences: bindings, cuts, actions, and the values that they borrow.
//!
//! The finish comes in two steps. What can still fail is *prepared*; then the value is *built*, and
//! only that may move what the sequence borrowed.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::emitter::Emitter;
use super::growth::Deferred;
use super::holding::Hold;
use super::hooks::Access;
use super::refusals::{extent, kept, reject};
use super::sharing::Borrowed;
use super::spans::at;
use super::target::Mode;
use super::unclosed::Unclosed;
use crate::ir::Finish;
use crate::ir::optimized::{Duty, Expr, Item, Kind, Rewrite, Sequence, Terms};
use crate::optimize::is_typed_by_action;
use crate::syntax::name_of;

/// The end of a sequence.
#[derive(Default)]
pub(super) struct Ending {
    pub prepare: TokenStream,
    /// The variables that `prepare` leaves for `build`.
    pub prepared: Vec<Ident>,
    pub build: TokenStream,
    /// The variables that `build` mentions.
    pub mentioned: HashSet<String>,
    /// Bindings whose values are needed only if a condition holds, which is known at compile time
    /// but not to the macro. They are bound as options.
    pub conditional: Vec<(String, TokenStream)>,
    /// The value is that of the only item.
    passes_on: bool,
    /// It is a fallible action: the code that yields its `Result`, and the arm for an `Err`.
    fallible: Option<(TokenStream, TokenStream)>,
}

/// The code of a sequence's items.
#[derive(Default)]
struct Body {
    /// Takes lent values into their bindings.
    borrow: TokenStream,
    /// Puts them back.
    give_back: TokenStream,
    /// The items in reverse; `None` is the cut.
    items: Vec<Option<TokenStream>>,
    /// Binds lent values that only `build` needs.
    bind_late: TokenStream,
    /// The variables that are bound as the items match, and that `build` needs.
    kept: Vec<Ident>,
}

/// Where the items fail to.
struct Exits {
    before_cut: Lifetime,
    after_cut: Lifetime,
    /// The flag that a guard clears to drop the sequence's expectations.
    keep: Option<Ident>,
}

fn has_message(expr: &Expr) -> bool {
    expr.any(&|expr| matches!(expr.kind, Kind::Guard { message: Some(_), .. }))
}

impl Emitter<'_> {
    pub(super) fn sequence(
        &mut self,
        sequence: &Sequence,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let has_action = matches!(sequence.finish, Finish::Action(_) | Finish::Build(_));
        let is_needed = || self.keeps_actions || is_typed_by_action(self.target.analysed, sequence);
        if mode == Mode::Match && has_action && is_needed() {
            if sequence.duty == Duty::Defer {
                // The round can still fail, so the action must not move the seed: rustc only reads it.
                let stash = self.variable("stash");
                let Deferred { run, finish } =
                    self.deferred_sequence(sequence, Mode::Value, span, &stash, fail);
                return quote!({ let #stash = #run; if false { let _ = #finish; loop {} } });
            }
            let value = self.sequence(sequence, Mode::Value, span, fail);
            return quote!({ let _ = #value; });
        }
        if mode == Mode::Match && sequence.duty == Duty::Defer {
            // Inside a slice. What a hook borrowed of the seed has to be given back.
            let stash = self.variable("stash");
            let run = self.deferred_sequence(sequence, mode, span, &stash, fail).run;
            return quote!({ let _ = #run; });
        }
        self.write_sequence(sequence, mode, span, None, fail).run
    }

    pub(super) fn deferred_sequence(
        &mut self,
        sequence: &Sequence,
        mode: Mode,
        span: Span,
        stash: &Ident,
        fail: &Lifetime,
    ) -> Deferred {
        self.write_sequence(sequence, mode, span, Some(stash), fail)
    }

    fn write_sequence(
        &mut self,
        sequence: &Sequence,
        mode: Mode,
        span: Span,
        stash: Option<&Ident>,
        fail: &Lifetime,
    ) -> Deferred {
        let outer_mentioned = std::mem::take(&mut self.mentioned);
        let returns = |item: &Item| {
            matches!(item.expr.kind, Kind::Special(Rewrite::Lent { terms: Terms::Returned, .. }))
        };
        let cleans_up = sequence.vetoes || sequence.items.iter().any(returns);
        let before_cut = if cleans_up { self.label("failed") } else { fail.clone() };
        let after_cut =
            if sequence.cut().is_some() { self.label("cut") } else { before_cut.clone() };
        let keep = sequence.vetoes.then(|| self.variable("keep"));
        let exits = Exits { before_cut, after_cut, keep };

        let start = self.variable("start");
        let mut ending = self.ending(sequence, mode, span, &start, &exits.after_cut);
        let may_stall = sequence.duty == Duty::Commit
            && !sequence.items.iter().any(|item| self.advances(&item.expr));
        let is_plain = stash.is_none() && !may_stall && !sequence.vetoes;
        let holds = self.holds(sequence, is_plain || ending.fallible.is_some());
        if let Some(hold) = holds.iter().find(|it| it.includes_action) {
            let action = ending.fallible.as_mut().map_or(&mut ending.build, |it| &mut it.0);
            *action = self.held_action(hold, std::mem::take(action));
        }
        let body = self.items(sequence, &holds, &mut ending, &exits, stash.is_some());
        self.mentioned.extend(outer_mentioned.into_iter().chain(ending.mentioned.drain()));

        let Body { give_back, bind_late, kept, .. } = &body;
        let Ending { prepare, prepared, build, .. } = &ending;
        let stall =
            sequence.origin.filter(|_| may_stall).and_then(|id| self.unless_stalled(id, give_back));
        let close = exits.keep.as_ref().map(|_| quote!(__cx.close_scope(true);));
        let record = self.record_sequence(sequence, &start);
        let (certain, finish) = match stash {
            None => (quote!(#stall #close #record #bind_late #build), quote!()),
            Some(stash) => (
                quote!(#record #give_back (#(#kept,)* #(#prepared,)*)),
                quote!({ let (#(mut #kept,)* #(#prepared,)*) = #stash; #bind_late #build }),
            ),
        };
        let tail = match &ending.fallible {
            // The `Ok` arm comes first, so that the type of its value is known for that of the error.
            Some((result, on_error)) => quote_spanned! {at(span)=>
                let __result: ::core::result::Result<_, _> = #result;
                match __result {
                    ::core::result::Result::Ok(__accepted) => { #certain }
                    ::core::result::Result::Err(__error) => { #on_error }
                }
            },
            None => quote!(#prepare #certain),
        };
        let needs_start = matches!(sequence.finish, Finish::Fallible(_) | Finish::Build(_));
        let origin = needs_start.then(|| self.start_of(sequence.origin)).into_iter();
        let run = self.assemble(sequence, &body, tail, &exits, fail);
        Deferred { run: quote!({ #(let #start = #origin;)* #run }), finish }
    }

    /// Joins the items and the tail, and adds the paths by which they fail.
    fn assemble(
        &mut self,
        sequence: &Sequence,
        Body { borrow, give_back, items, .. }: &Body,
        tail: TokenStream,
        Exits { before_cut, after_cut, keep }: &Exits,
        fail: &Lifetime,
    ) -> TokenStream {
        let done = self.label("done");
        let (mut before, mut after) = (TokenStream::new(), None);
        for item in items.iter().rev() {
            match (item, &mut after) {
                (None, _) => after = after.or(Some(TokenStream::new())),
                (Some(code), Some(after)) => after.extend(code.clone()),
                (Some(code), None) => before.extend(code.clone()),
            }
        }
        if after.is_none() && before_cut == fail {
            return quote!(#borrow #before #tail);
        }
        let mut code = match after {
            None => quote!(#before break #done ({ #tail });),
            Some(after) => {
                let leave = sequence.origin.and_then(|id| self.abandon(id));
                let leave = leave.filter(|_| {
                    sequence
                        .items
                        .iter()
                        .any(|it| matches!(it.expr.kind, Kind::Special(Rewrite::Lent { .. })))
                });
                quote!(#before #after_cut: { #after break #done ({ #tail }); } __cx.cut(); #leave)
            }
        };
        if before_cut != fail {
            let keep = keep.iter();
            let open = keep.clone().map(|keep| quote!(let mut #keep = true; __cx.open_scope();));
            code = quote!(#(#open)* #before_cut: { #code } #give_back #(__cx.close_scope(#keep);)*);
        }
        quote!(#done: { #borrow #code break #fail })
    }

    fn ending(
        &mut self,
        sequence: &Sequence,
        mode: Mode,
        span: Span,
        start: &Ident,
        fail: &Lifetime,
    ) -> Ending {
        let unit = quote_spanned!(at(span)=> ());
        match (&sequence.finish, mode) {
            (Finish::Nothing, Mode::Value) if sequence.items.len() == 1 => {
                let build = quote_spanned!(at(sequence.items[0].expr.span)=> __only);
                Ending { build, passes_on: true, ..Ending::default() }
            }
            // A sequence that always fails can stand where any type is expected.
            (Finish::Nothing, _)
                if sequence.items.iter().any(|it| matches!(it.expr.kind, Kind::Expected(_))) =>
            {
                Ending { build: quote!(break #fail), ..Ending::default() }
            }
            (Finish::Action(action), Mode::Value) => {
                let build = self.hook(action, Access::Read);
                Ending {
                    build,
                    mentioned: std::mem::take(&mut self.mentioned),
                    ..Ending::default()
                }
            }
            (Finish::Nothing | Finish::Action(_), _) => {
                self.dropped_action |= sequence.finish != Finish::Nothing;
                Ending { build: unit, ..Ending::default() }
            }
            (Finish::Fallible(action), _) => {
                let span = at(action.code.span);
                let (kept, reject) =
                    (kept(action), reject(action.code.place.as_ref(), std::slice::from_ref(start)));
                let on_error = quote_spanned! {span=>
                    if __cx.watching(__pos) {
                        let __refusal = #kept;
                        #reject
                    }
                    break #fail
                };
                // The dead branch gives a type to a value that nothing else does, as in `{? Err(..) }`.
                let build = match mode {
                    Mode::Value => quote_spanned!(span=> __accepted),
                    Mode::Match => quote!({
                        let _ = if true { __accepted } else { loop {} };
                    }),
                };
                Ending {
                    build,
                    fallible: Some((self.hook(action, Access::Read), on_error)),
                    ..Ending::default()
                }
            }
            (Finish::Build(builder), Mode::Value) => self.build(builder, sequence, start, fail),
            (Finish::Build(builder), Mode::Match) => {
                self.dropped_action = true;
                Ending { build: unit, ..self.check_fields(builder, sequence, start, fail) }
            }
        }
    }

    /// Writes the items from right to left, so that each knows whether its value is needed.
    fn items(
        &mut self,
        sequence: &Sequence,
        holds: &[Hold],
        ending: &mut Ending,
        exits: &Exits,
        defers: bool,
    ) -> Body {
        let mut body = Body::default();
        let outer_starts = self.starts.len();
        let last_message = sequence.items.iter().rposition(|item| has_message(&item.expr));
        let mut marks = Vec::new();
        for item in &sequence.items[..last_message.unwrap_or(0)] {
            let consumes = match &item.expr.kind {
                Kind::Special(Rewrite::Lent { .. }) => true,
                Kind::Ahead(_) | Kind::At { .. } | Kind::Cut => false,
                _ => item.carries_seed || !self.facts(&item.expr).first.is_empty(),
            };
            let mark = consumes.then(|| self.variable("start"));
            self.starts.extend(mark.clone());
            marks.push(mark);
        }

        let (cut, openers) = (sequence.cut().unwrap_or(usize::MAX), self.openers(sequence));
        let mut hoisted = TokenStream::new();
        for (index, item) in sequence.items.iter().enumerate().rev() {
            let mark = marks.get(index).cloned().flatten().map(|mark| {
                self.starts.pop();
                let start = match item.expr.kind {
                    Kind::Special(Rewrite::Lent { loan, .. }) => self.start_of(Some(loan)),
                    _ => self.start_of(sequence.origin.filter(|_| item.carries_seed)),
                };
                quote!(let #mark = #start;)
            });
            let fail = if index > cut { &exits.after_cut } else { &exits.before_cut };
            let [before, after] = self.note_extent(item, sequence, ending, &mut body);
            let [unnamed, named] = self.record_binding(item, sequence);
            let opens = openers.declaration(index);
            let unclosed =
                item.enclosed.as_ref().and_then(|it| self.unclosed(it, &item.expr, Some(&openers)));
            if index == cut {
                body.items.push(None);
                continue;
            }
            let mut write =
                |this: &mut Self, item: &Item, hold| match (&item.expr.kind, &exits.keep) {
                    (Kind::Guard { condition, message: None }, Some(keep))
                        if item.binding.is_none() =>
                    {
                        this.guard(condition, None, &quote!(#keep = false; break #fail;))
                    }
                    _ => {
                        this.item(item, (unclosed.as_ref(), hold), ending, &mut body, defers, fail)
                    }
                };
            let Some(hold) = holds.iter().find(|it| it.items.contains(&index)) else {
                let code = write(self, item, None);
                body.items.push(Some(quote!(#mark #opens #before #unnamed #code; #named #after)));
                continue;
            };
            let guard = self.held_guard(hold, item, fail, |this, item| write(this, item, None));
            let code = guard.unwrap_or_else(|| write(self, item, Some(hold)));
            // Nothing in a hold moves the position, so what needs the context can go ahead of it.
            hoisted = quote!(#mark #opens #before #after #hoisted);
            let ahead = (index == hold.items.start).then(|| std::mem::take(&mut hoisted));
            let is_last = index + 1 == hold.items.end && !hold.includes_action;
            let release = is_last.then(|| hold.release());
            body.items.push(Some(quote!(#ahead #code; #release)));
        }
        self.starts.truncate(outer_starts);
        body
    }

    /// The statements around an item that note where it matched, if a hook asks.
    fn note_extent(
        &mut self,
        item: &Item,
        sequence: &Sequence,
        ending: &mut Ending,
        body: &mut Body,
    ) -> [TokenStream; 2] {
        let mut wanted = Vec::new();
        for variable in item.names().map(|name| extent(&name_of(name))) {
            let is_late = ending.mentioned.remove(&variable.to_string());
            body.kept.extend(is_late.then(|| variable.clone()));
            wanted.extend(
                (self.mentioned.remove(&variable.to_string()) || is_late).then_some(variable),
            );
        }
        if wanted.is_empty() {
            return Default::default();
        }
        if let Kind::Special(Rewrite::Lent { loan, .. }) = item.expr.kind {
            let lent = self.extent_of_loan(loan);
            return [quote!(), quote!(#(let #wanted = #lent;)*)];
        }
        if let Kind::Special(Rewrite::Rewound { loan, .. }) = item.expr.kind {
            let start = self.start_of(Some(loan));
            return [quote!(), quote!(#(let #wanted = __cx.extent(#start, #start);)*)];
        }
        let (start, origin) =
            (self.variable("start"), self.start_of(sequence.origin.filter(|_| item.carries_seed)));
        [quote!(let #start = #origin;), quote!(#(let #wanted = __cx.extent(#start, __pos);)*)]
    }

    fn item(
        &mut self,
        item: &Item,
        (unclosed, hold): (Option<&Unclosed>, Option<&Hold>),
        ending: &mut Ending,
        body: &mut Body,
        defers: bool,
        fail: &Lifetime,
    ) -> TokenStream {
        let (mut early, mut late, mut condition) = (Vec::new(), Vec::new(), None);
        for name in item.names() {
            let text = name_of(name);
            early.extend(self.mentioned.remove(&text).then_some(name));
            late.extend(ending.mentioned.remove(&text).then_some(name));
            if let Some(index) = ending.conditional.iter().position(|(it, _)| *it == text) {
                condition = Some((name, ending.conditional.remove(index).1));
            }
        }
        let is_bound =
            |name: &&Ident| item.binding.as_ref().is_some_and(|it| it.names.contains(name));
        let pattern = match &item.binding {
            _ if ending.passes_on => Some(quote!(__only)),
            Some(binding) if early.iter().chain(&late).any(is_bound) => {
                Some(binding.pattern.clone())
            }
            _ => None,
        };
        let only = ending.passes_on.then(|| Ident::new("__only", Span::call_site()));
        let (is_early, span) = (!early.is_empty(), item.expr.span);

        if let Kind::Special(Rewrite::Lent { loan, terms, borrower }) = item.expr.kind {
            let Some(pattern) = pattern else { return quote!() };
            let Borrowed { take, give_back } = self.borrow((loan, terms, borrower), &pattern, span);
            let bind = quote!(let #pattern = #take;);
            if is_early {
                body.borrow.extend(bind.clone());
                body.give_back.extend(give_back);
            }
            if !is_early || defers {
                body.bind_late.extend(bind);
            }
            return quote!();
        }
        if item.carries_seed {
            let (stash, mode) =
                (self.variable("stash"), if pattern.is_some() { Mode::Value } else { Mode::Match });
            let Deferred { run, finish } = self.deferred(&item.expr, mode, &stash, fail);
            let bind = pattern.map(|pattern| quote!(let #pattern = #finish;));
            if is_early {
                body.kept.extend(late.into_iter().cloned());
                return quote!(let #stash = #run; #bind);
            }
            body.bind_late.extend(bind);
            body.kept.push(stash.clone());
            return quote!(let #stash = #run);
        }

        body.kept.extend(late.iter().copied().cloned().chain(only));
        if let Some(hold) = hold {
            let is_wanted = pattern.is_some() || condition.is_some();
            let mode = if is_wanted { Mode::Value } else { Mode::Match };
            let [lend, value] = self.held_item(hold, &item.expr, mode, fail);
            return match (pattern, condition) {
                (Some(pattern), _) => quote!(#lend let #pattern = #value),
                (None, Some((name, _))) => {
                    quote!(#lend let #name = ::core::option::Option::Some(#value))
                }
                (None, None) => quote!(#lend let _ = #value),
            };
        }
        match (&item.expr.kind, pattern, condition) {
            (Kind::Element(element), pattern, _) if !early.iter().chain(&late).all(is_bound) => {
                let statements = self.element_in_scope(element, fail);
                let pattern = pattern.iter();
                quote!(#statements #(let #pattern = __element;)*)
            }
            (_, Some(pattern), _) => {
                let value = self.enclosed(&item.expr, unclosed, Mode::Value, fail);
                quote!(let #pattern = #value)
            }
            (_, None, Some((name, condition))) => {
                let [value, matching] = [Mode::Value, Mode::Match]
                    .map(|it| self.enclosed(&item.expr, unclosed, it, fail));
                quote! {
                    let #name = if #condition {
                        ::core::option::Option::Some(#value)
                    } else {
                        #matching;
                        ::core::option::Option::None
                    }
                }
            }
            (_, None, None) => self.enclosed(&item.expr, unclosed, Mode::Match, fail),
        }
    }
}
