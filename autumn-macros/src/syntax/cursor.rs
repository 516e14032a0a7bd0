//! A position in a list of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::rust::Code;
use crate::diagnostic::{Error, Result};

#[derive(Clone)]
pub(super) struct Cursor {
    tokens: std::rc::Rc<[TokenTree]>,
    index: usize,
    /// Where to point when something is missing at the end.
    end: Span,
}

/// `macro_rules!` wraps what it substitutes in invisible groups. One around a single token, a
/// lifetime or a whole item would only hide it.
fn push_unwrapped(token: TokenTree, tokens: &mut Vec<TokenTree>) {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
    {
        let inner: Vec<_> = group.stream().into_iter().collect();
        let is = |token: &TokenTree, symbol| matches!(token, TokenTree::Punct(it) if it.as_char() == symbol);
        let hides = match &inner[..] {
            [] | [_] => true,
            [first, last] => is(first, '\'') || is(last, ';'),
            [.., last] => is(last, ';'),
        };
        if hides {
            return inner.into_iter().for_each(|token| push_unwrapped(token, tokens));
        }
    }
    tokens.push(token);
}

impl Cursor {
    pub fn new(written: impl IntoIterator<Item = TokenTree>, end: Span) -> Self {
        let mut tokens = Vec::new();
        written.into_iter().for_each(|token| push_unwrapped(token, &mut tokens));
        Cursor { tokens: tokens.into(), index: 0, end }
    }

    pub fn inside(group: &Group) -> Self {
        Cursor::new(group.stream(), group.span_close())
    }

    pub fn at_end(&self) -> bool {
        self.index >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.index + ahead)
    }

    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    pub fn next(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.index += 1;
        Some(token)
    }

    pub fn rest(&mut self) -> TokenStream {
        std::iter::from_fn(|| self.next()).collect()
    }

    /// Whether the punctuation `symbol`, with no space in it, starts `ahead` tokens on.
    pub fn is_punct(&self, ahead: usize, symbol: &str) -> bool {
        symbol.chars().enumerate().all(|(offset, wanted)| {
            matches!(self.peek(ahead + offset), Some(TokenTree::Punct(punct))
                if punct.as_char() == wanted
                    && (offset + 1 == symbol.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn is_ident(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn eat_punct(&mut self, symbol: &str) -> bool {
        let found = self.is_punct(0, symbol);
        self.index += if found { symbol.len() } else { 0 };
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.index += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        match self.is_group(0, delimiter).then(|| self.next())?? {
            TokenTree::Group(group) => Some(group),
            _ => None,
        }
    }

    pub fn ident(&mut self, what: &str) -> Result<Ident> {
        match self.peek(0).cloned() {
            Some(TokenTree::Ident(ident)) => {
                self.index += 1;
                Ok(ident)
            }
            _ => Err(self.expected(what)),
        }
    }

    /// An identifier that generated code can declare.
    pub fn name(&mut self, what: &str) -> Result<Ident> {
        let name = self.ident(what)?;
        if syn::parse2::<Ident>(TokenTree::Ident(name.clone()).into()).is_ok() {
            return Ok(name);
        }
        let advice = match name.to_string().as_str() {
            "_" | "self" | "Self" | "super" | "crate" => String::new(),
            _ => format!("; write `r#{name}`"),
        };
        Err(Error::new(name.span(), format!("`{name}` is reserved and cannot be {what}{advice}")))
    }

    pub fn punct(&mut self, symbol: &str, what: &str) -> Result<()> {
        if self.eat_punct(symbol) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn group(&mut self, delimiter: Delimiter, what: &str) -> Result<Group> {
        self.eat_group(delimiter).ok_or_else(|| self.expected(what))
    }

    pub fn finish(&self, what: &str) -> Result<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.peek(0) {
            None => String::new(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => ", found `(`".into(),
                Delimiter::Brace => ", found `{`".into(),
                Delimiter::Bracket => ", found `[`".into(),
                Delimiter::None => format!(", found `{group}`"),
            },
            Some(token) => format!(", found `{token}`"),
        };
        Error::new(self.span(), format!("expected {what}{found}"))
    }

    /// The tokens up to where `stop` holds, outside any `<..>`.
    pub fn take_outside_angles(&mut self, stop: impl Fn(&Cursor) -> bool) -> TokenStream {
        let mut depth = 0_usize;
        let mut taken = TokenStream::new();
        while !self.at_end() && (depth > 0 || !stop(self)) {
            if self.is_punct(0, "->") {
                taken.extend(self.next());
            } else if self.is_punct(0, "<") {
                depth += 1;
            } else if self.is_punct(0, ">") {
                depth = depth.saturating_sub(1);
            }
            taken.extend(self.next());
        }
        taken
    }

    /// The tokens between `<` and its `>`, if `<` is next.
    pub fn eat_angles(&mut self) -> Result<Option<TokenStream>> {
        if !self.eat_punct("<") {
            return Ok(None);
        }
        let inside = self.take_outside_angles(|cursor| cursor.is_punct(0, ">"));
        self.punct(">", "`>`")?;
        Ok(Some(inside))
    }

    /// The tokens of a Rust expression, up to a comma that is not in a turbofish or between the
    /// bars of a closure.
    pub fn take_rust_expression(&mut self) -> TokenStream {
        let mut taken = TokenStream::new();
        if self.is_word(0, "move") {
            taken.extend(self.next());
        }
        if self.is_punct(0, "|") {
            taken.extend(self.next());
            while !self.at_end() && !self.is_punct(0, "|") {
                taken.extend(self.next());
            }
        }
        while !self.at_end() && !self.is_punct(0, ",") {
            if self.is_punct(0, "::") && self.is_punct(2, "<") {
                taken.extend([self.next(), self.next(), self.next()].into_iter().flatten());
                taken.extend(self.take_outside_angles(|cursor| cursor.is_punct(0, ">")));
            }
            taken.extend(self.next());
        }
        taken
    }

    /// Items separated by commas, up to the end.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_end() {
            items.push(item(self)?);
            if !self.eat_punct(",") {
                self.finish("`,` or `)`")?;
            }
        }
        Ok(items)
    }
}

/// A Rust expression, up to the next comma.
pub(super) fn rust_value(cursor: &mut Cursor) -> Result<Code> {
    let (span, missing) = (cursor.span(), cursor.expected("a Rust expression"));
    let tokens = cursor.take_rust_expression();
    if tokens.is_empty() { Err(missing) } else { Ok(Code::new(tokens, span)) }
}
