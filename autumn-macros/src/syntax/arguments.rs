//! Calls. What is called decides whether an argument is a parsing expression or Rust.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use quote::ToTokens;

use super::cursor::{Cursor, rust_value};
use super::expression::BodyParser;
use super::rust::{Code, name_of};
use super::tree::{Argument, Builtin, ExprKind, ParameterKind, Signature};
use crate::diagnostic::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Expr,
    Value,
    State,
}

fn slots(builtin: Builtin) -> &'static [Slot] {
    match builtin {
        Builtin::Eof | Builtin::Pos | Builtin::Skip => &[],
        Builtin::Slice | Builtin::Longest | Builtin::Quiet | Builtin::Trailing => &[Slot::Expr],
        Builtin::Until | Builtin::Recover => &[Slot::Expr, Slot::Expr],
        Builtin::Scoped => &[Slot::State, Slot::Expr],
        Builtin::Within | Builtin::At => &[Slot::Value, Slot::Expr],
        Builtin::Text | Builtin::Take | Builtin::Expected | Builtin::Custom => &[Slot::Value],
    }
}

/// What a name stands for, as far as its arguments go.
struct Callee<'a> {
    name: &'a Ident,
    slots: Vec<Slot>,
    /// Any number of parsing expressions may follow.
    variadic: bool,
    /// The parenthesized part of a correct call.
    usage: String,
}

impl Callee<'_> {
    fn miscount(&self, given: usize) -> Error {
        let (name, usage, wanted) = (self.name, &self.usage, self.slots.len());
        let plural = if wanted == 1 { "" } else { "s" };
        let verb = if given == 1 { "was" } else { "were" };
        let message = format!(
            "`{name}` takes {wanted} argument{plural} but {given} {verb} given; \
             it is called as `{name}{usage}`"
        );
        Error::new(name.span(), message)
    }
}

impl BodyParser<'_> {
    pub(super) fn call(&mut self, cursor: &mut Cursor) -> Result<ExprKind> {
        let name = cursor.ident("a rule")?;
        if cursor.eat_punct("::") {
            if cursor.is_punct(0, "<") {
                let message = "a rule's type arguments are inferred; bind its value and use that, \
                               or call it from a rule with the type as its result";
                return Err(Error::new(cursor.span(), message));
            }
            let rule = cursor.name("the name of a guest's rule")?;
            let what = format!("`(`: a guest's rule is always called as `{name}::{rule}()`");
            let group = cursor.group(Delimiter::Parenthesis, &what)?;
            let arguments = Cursor::inside(&group).list(|cursor| self.guest_argument(cursor))?;
            return Ok(ExprKind::GuestCall { guest: name, rule, arguments });
        }
        let text = name_of(&name);
        let is_parameter = self.current.parameters.iter().any(|p| name_of(&p.name) == text);
        let rule = match text.as_str() {
            "super" => self.overridden,
            _ => self.signatures.get(&text).map(|it| &**it),
        };
        let builtin = Builtin::ALL.into_iter().find(|(_, word, _)| *word == text);
        match (rule, builtin) {
            _ if is_parameter => {
                refuse_empty_parentheses(cursor, &name)?;
                Ok(ExprKind::Call(name, Vec::new()))
            }
            (Some(rule), _) if rule.broken.is_none() => {
                let arguments = self.arguments(cursor, &callee(&name, rule))?;
                Ok(ExprKind::Call(name, arguments))
            }
            (None, Some((builtin, _, usage))) => {
                let (mut slots, variadic) = (slots(builtin).to_vec(), builtin == Builtin::Custom);
                if let (Builtin::Scoped, Some(TokenTree::Group(group))) = (builtin, cursor.peek(0))
                {
                    slots.splice(..0, (2..count_arguments(group)).map(|_| Slot::State));
                }
                let callee = Callee { name: &name, slots, variadic, usage: usage.to_owned() };
                Ok(ExprKind::Builtin(builtin, self.arguments(cursor, &callee)?))
            }
            // The name is an error already, and nobody knows what its arguments should be.
            _ => {
                cursor.eat_group(Delimiter::Parenthesis);
                Ok(ExprKind::Call(name, Vec::new()))
            }
        }
    }

    fn arguments(&mut self, cursor: &mut Cursor, callee: &Callee) -> Result<Vec<Argument>> {
        if callee.slots.is_empty() {
            refuse_empty_parentheses(cursor, callee.name)?;
            return Ok(Vec::new());
        }
        let group = cursor.eat_group(Delimiter::Parenthesis).ok_or_else(|| callee.miscount(0))?;
        let given = count_arguments(&group);
        if given < callee.slots.len() || (given > callee.slots.len() && !callee.variadic) {
            return Err(callee.miscount(given));
        }
        let mut slots = callee.slots.iter().copied();
        Cursor::inside(&group).list(|cursor| match slots.next().unwrap_or(Slot::Expr) {
            Slot::Expr => self.choice(cursor).map(Argument::Expr),
            Slot::Value => rust_value(cursor).map(Argument::Value),
            Slot::State => {
                let first = cursor.ident("the name of a state")?;
                if cursor.eat_punct(".") {
                    return Ok(Argument::State(Some(first), cursor.name("the name of a state")?));
                }
                Ok(Argument::State(None, first))
            }
        })
    }

    fn guest_argument(&mut self, cursor: &mut Cursor) -> Result<Argument> {
        let alone = cursor.peek(1).is_none() || cursor.is_punct(1, ",");
        if let Some(TokenTree::Literal(number)) = cursor.peek(0).filter(|_| alone)
            && number.to_string().starts_with(|it: char| it.is_ascii_digit())
        {
            let message = format!("a guest takes a Rust value in braces: write `{{ {number} }}`");
            return Err(Error::new(number.span(), message));
        }
        match alone.then(|| cursor.eat_group(Delimiter::Brace)).flatten() {
            Some(group) => Ok(Argument::Value(Code::new(group.to_token_stream(), group.span()))),
            None => self.choice(cursor).map(Argument::Expr),
        }
    }
}

fn callee<'a>(name: &'a Ident, rule: &Signature) -> Callee<'a> {
    let slots = rule.parameters.iter().map(|parameter| match parameter.kind {
        ParameterKind::Rule(_) => Slot::Expr,
        ParameterKind::Value(_) => Slot::Value,
    });
    let names: Vec<_> = rule.parameters.iter().map(|p| p.name.to_string()).collect();
    Callee {
        name,
        slots: slots.collect(),
        variadic: false,
        usage: format!("({})", names.join(", ")),
    }
}

fn count_arguments(group: &Group) -> usize {
    let mut cursor = Cursor::inside(group);
    let mut count = 0;
    while !cursor.at_end() {
        cursor.take_rust_expression();
        cursor.next();
        count += 1;
    }
    count
}

/// After a rule without parameters, parentheses start the next element. Those that cannot be one
/// were meant as arguments.
fn refuse_empty_parentheses(cursor: &Cursor, name: &Ident) -> Result<()> {
    let Some(TokenTree::Group(group)) = cursor.peek(0) else { return Ok(()) };
    let is_binding = cursor.is_punct(1, ":");
    let is_number = syn::parse2::<syn::LitInt>(group.stream()).is_ok();
    if group.delimiter() != Delimiter::Parenthesis
        || is_binding
        || (count_arguments(group) == 1 && !is_number)
    {
        return Ok(());
    }
    Err(Error::new(group.span(), format!("`{name}` takes no arguments; remove the parentheses")))
}
