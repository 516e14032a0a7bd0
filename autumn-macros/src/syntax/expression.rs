//! Parsing expressions. Loosest first: choice, sequence, binding, prefix and suffix operators.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::cursor::{Cursor, rust_value};
use super::hooks::{code, effect, fallible, guard};
use super::rust::Code;
use super::tree::{
    Argument, Binding, BuilderFields, Builtin, Count, Expr, ExprKind, Finish, Item, Level,
    LevelKind, Signature,
};
use super::{foreign, marked, pattern};
use crate::diagnostic::{Error, Result, did_you_mean};

/// Every later stage recurses over expressions, and so does rustc over what they become.
const DEEPEST: usize = 64;

pub(super) struct BodyParser<'a> {
    /// The rules that can be called, by name.
    pub(super) signatures: &'a HashMap<String, Rc<Signature>>,
    pub(super) current: &'a Signature,
    /// The rule that this one overrides.
    pub(super) overridden: Option<&'a Signature>,
    depth: usize,
}

impl<'a> BodyParser<'a> {
    pub fn new(signatures: &'a HashMap<String, Rc<Signature>>, current: &'a Signature) -> Self {
        BodyParser { signatures, current, overridden: None, depth: 0 }
    }

    pub fn body(&mut self, cursor: &mut Cursor) -> Expr {
        let body = self.current.broken.clone().map_or_else(|| self.whole(cursor), Err);
        body.unwrap_or_else(|error| Expr { span: error.span, kind: ExprKind::Invalid(error) })
    }

    fn whole(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let expr = self.choice(cursor)?;
        cursor.finish("a parsing expression or `/`")?;
        Ok(expr)
    }

    fn deepen(&mut self, span: Span) -> Result<()> {
        self.depth += 1;
        if self.depth <= DEEPEST {
            return Ok(());
        }
        let message = format!("this is nested over {DEEPEST} deep; move a part into another rule");
        Err(Error::new(span, message))
    }

    pub(super) fn choice(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let span = cursor.span();
        let mut alternatives = self.alternatives(cursor)?;
        Ok(match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Expr { kind: ExprKind::Choice(alternatives), span },
        })
    }

    fn alternatives(&mut self, cursor: &mut Cursor) -> Result<Vec<Expr>> {
        cursor.eat_punct("/");
        let mut alternatives = vec![self.sequence(cursor)?];
        while cursor.eat_punct("/") {
            alternatives.push(self.sequence(cursor)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let ended = |c: &Cursor| c.at_end() || c.is_punct(0, "/") || c.is_punct(0, ",");
        let span = cursor.span();
        let (mut items, mut values) = (Vec::new(), Vec::new());
        while !ended(cursor) {
            let finish_span = cursor.span();
            let Some(finish) = finish(cursor)? else {
                let is_marked = cursor.eat_punct(">");
                let mut item = self.item(cursor)?;
                if is_marked {
                    values.push(marked::name_of_marked(&mut item, values.len(), finish_span)?);
                }
                items.push(item);
                continue;
            };
            if !values.is_empty() {
                let message = "this sequence has its value from `>` already; for an action or a builder, bind with `name:` instead";
                return Err(Error::new(finish_span, message));
            }
            if let Finish::Action(code) = &finish
                && let Some(count) = code.as_count().filter(|it| it.contains('.') || !ended(cursor))
                && !cursor.is_punct(0, "|")
                && !items.is_empty()
            {
                let message = format!(
                    "braces hold an action; to repeat what comes before, write `*<{count}>`"
                );
                return Err(Error::new(finish_span, message));
            }
            if !ended(cursor) && !cursor.is_punct(0, "|") {
                return Err(Error::new(finish_span, MISPLACED_ACTION));
            }
            if cursor.is_punct(0, "|") {
                return Err(stray(cursor));
            }
            return Ok(Expr { kind: ExprKind::Sequence(items, Some(finish)), span });
        }
        match items.as_slice() {
            [] => Err(cursor.expected("a parsing expression (`\"\"` matches nothing)")),
            [Item { binding: None, expr }] if !matches!(expr.kind, ExprKind::Cut) => {
                Ok(items.remove(0).expr)
            }
            _ => Ok(Expr { kind: ExprKind::Sequence(items, marked::finish(&values)), span }),
        }
    }

    fn item(&mut self, cursor: &mut Cursor) -> Result<Item> {
        let span = cursor.span();
        if cursor.eat_punct("~") {
            return Ok(Item { binding: None, expr: Expr { kind: ExprKind::Cut, span } });
        }
        let binding = binding(cursor)?;
        let outer_depth = self.depth;
        let expr = self.prefixed(cursor);
        self.depth = outer_depth;
        Ok(Item { binding, expr: expr? })
    }

    fn prefixed(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let span = cursor.span();
        self.deepen(span)?;
        let kind = if cursor.eat_punct("&") {
            ExprKind::Ahead(Box::new(self.prefixed(cursor)?))
        } else if cursor.eat_punct("!") {
            ExprKind::Not(Box::new(self.prefixed(cursor)?))
        } else {
            return self.suffixed(cursor);
        };
        Ok(Expr { kind, span })
    }

    fn suffixed(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let mut expr = self.primary(cursor)?;
        loop {
            let span = cursor.span();
            let Some(operator) = ["?", "*", "+"].into_iter().find(|s| cursor.eat_punct(s)) else {
                return Ok(expr);
            };
            // Spacing cannot tell `**` from `* *`: `macro_rules!` does not keep it.
            let is_separated = operator != "?" && cursor.eat_punct(operator);
            self.deepen(span)?;
            let item = Box::new(expr);
            let kind = if operator == "?" {
                ExprKind::Optional(item)
            } else {
                let (min, max) = match operator {
                    "*" if cursor.eat_punct("<") => counts(cursor)?,
                    _ => (Count::Fixed(usize::from(operator == "+")), None),
                };
                let separator = is_separated.then(|| self.primary(cursor)).transpose()?;
                ExprKind::Repeat { item, separator: separator.map(Box::new), min, max }
            };
            expr = Expr { kind, span };
        }
    }

    fn primary(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let span = cursor.span();
        if let Some(advice) = foreign::advice_for_tokens(cursor) {
            return Err(Error::new(span, advice));
        }
        let kind = if cursor.eat_punct("@") {
            ExprKind::Operand
        } else if cursor.eat_punct("$") {
            let group = cursor.group(Delimiter::Parenthesis, "`(` after `$`")?;
            let inner = self.whole(&mut Cursor::inside(&group))?;
            ExprKind::Builtin(Builtin::Slice, vec![Argument::Expr(inner)])
        } else if cursor.eat_word("do") {
            effect(&cursor.group(Delimiter::Brace, "`{` after `do`")?)
        } else if cursor.eat_word("if") {
            guard(cursor)?
        } else if self.at_precedence(cursor) {
            cursor.next();
            let group = cursor.group(Delimiter::Brace, "`{`")?;
            ExprKind::Precedence(self.levels(&mut Cursor::inside(&group))?)
        } else if cursor.is_ident(0) {
            self.call(cursor)?
        } else {
            let misplaced = stray(cursor);
            match cursor.next() {
                Some(TokenTree::Literal(token)) => literal(token)?,
                Some(TokenTree::Group(group)) => match group.delimiter() {
                    Delimiter::Bracket => ExprKind::Element(pattern::parse(&group)?),
                    Delimiter::Brace => return Err(Error::new(span, MISPLACED_ACTION)),
                    _ => return self.whole(&mut Cursor::inside(&group)),
                },
                _ => return Err(misplaced),
            }
        };
        Ok(Expr { kind, span })
    }

    fn at_precedence(&self, cursor: &Cursor) -> bool {
        let Some(TokenTree::Group(group)) = cursor.peek(1) else { return false };
        if !cursor.is_word(0, "precedence") || group.delimiter() != Delimiter::Brace {
            return false;
        }
        // A rule of that name, followed by an action.
        !self.signatures.contains_key("precedence")
            || group.stream().into_iter().any(|token| token.to_string() == "atom")
    }

    fn levels(&mut self, cursor: &mut Cursor) -> Result<Vec<Level>> {
        const KINDS: &str = "`left`, `right`, `none`, `prefix`, `postfix` or `atom`";
        let mut levels = Vec::new();
        while !cursor.at_end() {
            let mut strict = None;
            while cursor.eat_punct("#") {
                let attribute = cursor.group(Delimiter::Bracket, "`[strict]`")?;
                let inside = Cursor::inside(&attribute);
                if inside.is_word(0, "strict") {
                    strict = Some(attribute.span());
                } else if !inside.is_word(0, "doc") {
                    return Err(inside.expected("`strict`, the only attribute of a level"));
                }
            }
            let name = cursor.ident(&format!("a level: {KINDS}"))?;
            let kinds = [
                ("left", LevelKind::Left),
                ("right", LevelKind::Right),
                ("none", LevelKind::None),
                ("prefix", LevelKind::Prefix { strict: strict.is_some() }),
                ("postfix", LevelKind::Postfix),
                ("atom", LevelKind::Atom),
            ];
            let Some(&(_, kind)) = kinds.iter().find(|(word, _)| name == word) else {
                let advice =
                    did_you_mean(&name.to_string(), kinds.map(|(word, _)| word.to_owned()));
                return Err(Error::new(name.span(), format!("a level is {KINDS}{advice}")));
            };
            if let Some(span) = strict.filter(|_| !matches!(kind, LevelKind::Prefix { .. })) {
                return Err(Error::new(span, "only a `prefix` level can be `#[strict]`"));
            }
            let group = cursor.group(Delimiter::Brace, "`{` and the level's operators")?;
            let mut inside = Cursor::inside(&group);
            let operators = self.alternatives(&mut inside)?;
            inside.finish("`/` between operators")?;
            levels.push(Level { kind, span: name.span(), operators });
        }
        Ok(levels)
    }
}

const MISPLACED_ACTION: &str = "an action or a builder must end its sequence; for a value in the \
    middle write `x:({ .. })`, and for an effect `do { .. }`";

fn stray(cursor: &Cursor) -> Error {
    if cursor.is_punct(0, "|") {
        Error::new(cursor.span(), "alternatives are separated by `/`, not `|`")
    } else {
        cursor.expected("a parsing expression")
    }
}

fn binding(cursor: &mut Cursor) -> Result<Option<Binding>> {
    let length = if cursor.is_word(0, "mut") { 2 } else { 1 };
    let is_tuple = cursor.is_group(0, Delimiter::Parenthesis);
    let is_binding = cursor.is_punct(length, ":") && !cursor.is_punct(length, "::");
    if !is_binding || !(is_tuple || cursor.is_ident(length - 1)) {
        return Ok(None);
    }
    let binding = if is_tuple || cursor.is_word(0, "_") {
        let pattern: TokenStream = cursor.next().into_iter().collect();
        Binding { names: pattern::bindings(pattern.clone()), pattern, plain: false }
    } else {
        let mutable = (length == 2).then(|| cursor.next());
        let name = cursor.name("the name of a binding")?;
        Binding { pattern: quote!(#mutable #name), names: vec![name], plain: mutable.is_none() }
    };
    cursor.next();
    Ok(Some(binding))
}

fn literal(token: proc_macro2::Literal) -> Result<ExprKind> {
    let literal = syn::Lit::new(token);
    let (bytes, is_text) = match &literal {
        syn::Lit::Str(text) => (text.value().into_bytes(), true),
        syn::Lit::Char(character) => (character.value().to_string().into_bytes(), true),
        syn::Lit::ByteStr(bytes) => (bytes.value(), false),
        syn::Lit::Byte(byte) => (vec![byte.value()], false),
        other => {
            let text = other.to_token_stream();
            let message = format!("write `\"{text}\"` for this text, or `[{text}]` for an element");
            return Err(Error::new(literal.span(), message));
        }
    };
    match literal.suffix() {
        "" | "i" => Ok(ExprKind::Literal { bytes, is_text, any_case: literal.suffix() == "i" }),
        other => Err(Error::new(
            literal.span(),
            format!("a literal's only suffix is `i`, to ignore case; put a space before `{other}`"),
        )),
    }
}

/// What follows `*<`.
fn counts(cursor: &mut Cursor) -> Result<(Count, Option<Count>)> {
    const FORMS: &str = "a count: `<3>`, `<2..=4>`, `<2..>` or `<{ expression }>`";
    let span = cursor.span();
    let min = count(cursor)?;
    let inclusive = cursor.eat_punct("..=");
    let bounds = if inclusive || cursor.eat_punct("..") {
        let max = match count(cursor)? {
            None if inclusive => return Err(cursor.expected(FORMS)),
            Some(Count::Fixed(end)) if !inclusive => Some(Count::Fixed(
                end.checked_sub(1).ok_or_else(|| Error::new(span, "this range is empty"))?,
            )),
            Some(Count::Computed(end)) if !inclusive => {
                return Err(Error::new(end.span, "write `..=` before a bound that is computed"));
            }
            max => max,
        };
        (min.unwrap_or(Count::Fixed(0)), max)
    } else {
        match min.ok_or_else(|| cursor.expected(FORMS))? {
            Count::Fixed(count) => (Count::Fixed(count), Some(Count::Fixed(count))),
            computed => (computed, Some(Count::SameAsMin)),
        }
    };
    cursor.punct(">", FORMS)?;
    match bounds {
        (Count::Fixed(min), Some(Count::Fixed(max))) if min > max => {
            Err(Error::new(span, "this range is empty; its lower end must come first"))
        }
        bounds => Ok(bounds),
    }
}

fn count(cursor: &mut Cursor) -> Result<Option<Count>> {
    let count = match cursor.peek(0) {
        Some(token @ TokenTree::Literal(_)) => {
            Count::Fixed(syn::parse2::<syn::LitInt>(token.to_token_stream())?.base10_parse()?)
        }
        Some(token @ (TokenTree::Group(_) | TokenTree::Ident(_))) => {
            Count::Computed(Code::new(token.to_token_stream(), token.span()))
        }
        _ => return Ok(None),
    };
    cursor.next();
    Ok(Some(count))
}

fn finish(cursor: &mut Cursor) -> Result<Option<Finish>> {
    if cursor.eat_punct("=>") {
        return builder(cursor).map(Some);
    }
    let Some(group) = cursor.eat_group(Delimiter::Brace) else { return Ok(None) };
    Ok(Some(fallible(&group).map_or_else(|| Finish::Action(code(&group)), Finish::Fallible)))
}

fn builder(cursor: &mut Cursor) -> Result<Finish> {
    const WHAT: &str = "the path of a struct or a variant after `=>`";
    let missing = cursor.expected(WHAT);
    let path = cursor.take_outside_angles(|cursor| {
        let is_word = cursor.is_ident(0) || cursor.is_group(0, Delimiter::None);
        !(is_word || cursor.is_punct(0, ":") || cursor.is_punct(0, "<"))
    });
    let parsed = syn::parse2::<syn::Path>(path.clone()).map_err(|_| missing.clone())?;
    let name = parsed.segments.last().ok_or(missing)?.ident.clone();
    let fields = if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        BuilderFields::Positional(Cursor::inside(&group).list(rust_value)?)
    } else if let Some(group) = cursor.eat_group(Delimiter::Brace) {
        BuilderFields::Named(Cursor::inside(&group).list(|cursor| {
            let name = cursor.name("the name of a field")?;
            let shorthand = || Ok(Code::new(name.to_token_stream(), name.span()));
            let value = if cursor.eat_punct(":") { rust_value(cursor) } else { shorthand() };
            Ok((name, value?))
        })?)
    } else {
        BuilderFields::Named(Vec::new())
    };
    Ok(Finish::Builder { path, name, fields })
}
