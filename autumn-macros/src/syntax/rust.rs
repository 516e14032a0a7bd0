//! Rust inside a grammar. It is passed through as tokens, and only scanned for names.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// A Rust expression.
#[derive(Clone)]
pub(crate) struct Code {
    pub tokens: TokenStream,
    pub span: Span,
    pub mentions: Vec<Mention>,
    /// It has `return`, `?` or a macro such as `bail!`, which must not leave the generated function.
    pub may_return: bool,
    /// The binding whose text its error is about, as in `{? name: .. }`.
    pub place: Option<Ident>,
}

/// An identifier that could be a variable.
#[derive(Clone)]
pub(crate) struct Mention {
    pub name: String,
    pub span: Span,
    pub usage: Usage,
    /// The `x` of `name.x`, and whether it is called.
    pub member: Option<(Ident, bool)>,
    pub is_called: bool,
    pub is_macro: bool,
}

/// What can be told about a use of a variable without knowing its type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usage {
    /// `&x`, or a format capture.
    Borrow,
    /// `x.y`: most often a borrow.
    Member,
    Value,
}

/// Common macros that hide no `return`, and so spare their hook a closure.
const NEVER_RETURN: [&str; 5] = ["cfg", "format", "matches", "unreachable", "vec"];

/// An identifier without its `r#`.
pub(crate) fn name_of(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}

impl Code {
    pub fn new(tokens: TokenStream, span: Span) -> Self {
        let mut code = Code {
            tokens: tokens.clone(),
            span,
            mentions: Vec::new(),
            may_return: false,
            place: None,
        };
        let mut streams = vec![tokens];
        while let Some(stream) = streams.pop() {
            code.scan(&stream.into_iter().collect::<Vec<_>>(), &mut streams);
        }
        code
    }

    /// The identifier that this is, if it is nothing more.
    pub fn as_ident(&self) -> Option<Ident> {
        syn::parse2(self.tokens.clone()).ok()
    }

    /// The tokens inside the braces that are all of this, or else its own.
    fn outermost(&self) -> Vec<TokenTree> {
        let tokens: Vec<_> = self.tokens.clone().into_iter().collect();
        match &tokens[..] {
            [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
                block.stream().into_iter().collect()
            }
            _ => tokens,
        }
    }

    /// Whether its last expression has a conversion such as `.into()`, and nothing that says to what.
    pub fn leaves_type_open(&self) -> bool {
        let words: Vec<_> = self.outermost().iter().map(ToString::to_string).collect();
        let last = words.rsplit(|word| word == ";").next().unwrap_or_default();
        let is_open = |call: &[String]| {
            ["into", "try_into", "parse", "sum", "product"].contains(&call[1].as_str())
                && (call[0] == "." && call[2] == "()")
        };
        last.windows(3).any(is_open) && !last.iter().any(|word| word == "as")
    }

    /// What goes in `*<..>`, if this reads as a count of other notations: `{2}`, `{2,4}`, `{2,}` or `{,4}`.
    pub fn as_count(&self) -> Option<String> {
        let text: String = self.outermost().iter().map(ToString::to_string).collect();
        let is_number = |part: &str| part.bytes().all(|it| it.is_ascii_digit());
        match text.split_once(',') {
            None => (!text.is_empty() && is_number(&text)).then_some(text),
            Some((min, max)) if is_number(min) && is_number(max) => {
                Some(format!("{min}..{}{max}", if max.is_empty() { "" } else { "=" }))
            }
            Some(_) => None,
        }
    }

    /// Whether it has `**name`.
    pub fn dereferences_twice(&self, name: &Ident) -> bool {
        let text: String = self.tokens.to_string().replace("* ", "*");
        let goes_on = |rest: &str| rest.starts_with(|it: char| it.is_alphanumeric() || it == '_');
        text.split(&format!("**{name}")).skip(1).any(|rest| !goes_on(rest))
    }

    /// Whether it is a string literal, which as a message is a format string.
    pub fn is_string(&self) -> bool {
        syn::parse2::<syn::LitStr>(self.tokens.clone()).is_ok()
    }

    pub fn is_closure(&self) -> bool {
        let first = self.tokens.clone().into_iter().next().map(|token| token.to_string());
        matches!(first.as_deref(), Some("|" | "move"))
    }

    fn scan(&mut self, tokens: &[TokenTree], inner: &mut Vec<TokenStream>) {
        let punct = |index: Option<usize>| match tokens.get(index?) {
            Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
            _ => None,
        };
        let is_parentheses = |index: usize| matches!(tokens.get(index), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
        for (index, token) in tokens.iter().enumerate() {
            let before = [1, 2].map(|back| punct(index.checked_sub(back)));
            let after = [1, 2].map(|ahead| punct(Some(index + ahead)));
            match token {
                TokenTree::Group(group) => inner.push(group.stream()),
                TokenTree::Punct(punct) => self.may_return |= punct.as_char() == '?',
                TokenTree::Literal(literal) => {
                    if let syn::Lit::Str(text) = syn::Lit::new(literal.clone())
                        && index.checked_sub(1).is_none_or(|_| before[0] == Some(','))
                    {
                        self.mentions.extend(format_captures(&text.value()).map(|name| Mention {
                            name,
                            span: text.span(),
                            usage: Usage::Borrow,
                            member: None,
                            is_called: false,
                            is_macro: false,
                        }));
                    }
                }
                TokenTree::Ident(ident) => {
                    let is_macro = after[0] == Some('!')
                        && matches!(tokens.get(index + 2), Some(TokenTree::Group(_)));
                    self.may_return |= ident == "return"
                        || (is_macro && !NEVER_RETURN.iter().any(|it| ident == it));
                    let is_field = before[0] == Some('.') && before[1] != Some('.');
                    let in_path = before == [Some(':'); 2] || after == [Some(':'); 2];
                    if is_field || in_path || before[0] == Some('\'') {
                        continue;
                    }
                    let has_member = after[0] == Some('.') && after[1] != Some('.');
                    let usage = match before[0] {
                        Some('@') => Usage::Borrow,
                        _ if has_member => Usage::Member,
                        Some('&') => Usage::Borrow,
                        _ => Usage::Value,
                    };
                    let member = match tokens.get(index + 2) {
                        Some(TokenTree::Ident(member)) if has_member => {
                            let called =
                                punct(Some(index + 3)) == Some(':') || is_parentheses(index + 3);
                            Some((member.clone(), called))
                        }
                        _ => None,
                    };
                    let is_called = is_parentheses(index + 1);
                    let (name, span) = (name_of(ident), ident.span());
                    self.mentions.push(Mention { name, span, usage, member, is_called, is_macro });
                }
            }
        }
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.tokens.to_string() == other.tokens.to_string() && self.place == other.place
    }
}

/// The names in `{name}` and `{:name$}`.
fn format_captures(text: &str) -> impl Iterator<Item = String> {
    let text = text.replace("{{", "");
    let mut names = Vec::new();
    for placeholder in text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
        let (name, spec) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        names.push(name.trim().to_owned());
        let widths = spec.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        names.extend(widths.filter_map(|part| {
            let word = part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next()?;
            Some(word.trim_start_matches('0').to_owned())
        }));
    }
    names.into_iter().filter(|name| !name.is_empty())
}
