//! The grammar's header and its items.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{Cursor, rust_value};
use super::expression::BodyParser;
use super::rust::{Code, name_of};
use super::tree::{
    Attributes, Declarations, Grammar, Guest, Input, ParameterKind, Rule, RuleKind, Signature,
    State,
};
use super::types::{
    GENERATED_TYPES, mentions_any, parse_named_type, parse_type, with_input_lifetime, with_lifetime,
};
use super::{overrides, pattern, signature};
use crate::diagnostic::{Diagnostics, Error, Result, compile_error, did_you_mean};

/// The tokens are the path of the `autumn` crate in brackets, another pair if it has the `document`
/// feature, and then what the user wrote.
pub(crate) fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Result<Grammar> {
    let text = tokens.to_string();
    let shipped_names = super::shipped::shipped_names(&tokens, &text);
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let krate = cursor.group(Delimiter::Bracket, "the path of the crate")?.stream();
    let has_documents = cursor.eat_group(Delimiter::Bracket).is_some();
    let mut declarations =
        Declarations { has_documents, ..header(&mut cursor, krate, diagnostics)? };
    let body = cursor.group(Delimiter::Brace, "`{` and the grammar's items")?;
    if let Err(error) = cursor.finish("nothing more: each grammar needs its own `grammar!`") {
        diagnostics.report(error);
    }
    declarations.shipped_names = shipped_names;
    declarations.id = identify(&declarations.name, &text);
    declarations.climbs = GENERATED_TYPES.iter().chain(&["super"]).any(|it| text.contains(it));

    let mut items = Items { declarations, rules: Vec::new(), diagnostics };
    let mut cursor = Cursor::inside(&body);
    while !cursor.at_end() {
        if let Err(error) = items.item(&mut cursor) {
            items.diagnostics.report(error);
        }
    }

    // Whether parentheses are arguments depends on the rule called, so bodies are read last.
    let Items { declarations, rules, .. } = items;
    // Of two with one name, the first counts.
    let named = rules.iter().rev().filter(|(it, _)| it.kind != RuleKind::Skip && !it.is_overridden);
    let signatures = named.map(|(it, _)| (name_of(&it.name), Rc::clone(it))).collect();
    let rules = rules.iter().enumerate().map(|(index, (signature, body))| {
        let mut parser = BodyParser::new(&signatures, signature);
        parser.overridden = rules[..index].last().map(|it| &*it.0).filter(|it| it.is_overridden);
        Rule { body: parser.body(&mut body.clone()), signature: Rc::clone(signature) }
    });
    Ok(Grammar { declarations, rules: rules.collect() })
}

pub(super) fn identify(name: &Ident, body: &str) -> u32 {
    use std::sync::atomic::{AtomicU32, Ordering};
    // A `macro_rules!` can write the very same grammar twice.
    static EXPANSIONS: AtomicU32 = AtomicU32::new(0);

    let mut hasher = DefaultHasher::new();
    let package = ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(std::env::var_os);
    let serial = EXPANSIONS.fetch_add(1, Ordering::Relaxed);
    (package, serial, name.to_string(), body).hash(&mut hasher);
    hasher.finish() as u32
}

fn header(
    cursor: &mut Cursor,
    krate: TokenStream,
    diagnostics: &mut Diagnostics,
) -> Result<Declarations> {
    let attributes = signature::attributes(cursor, diagnostics);
    refuse_rule_attributes(&attributes, cursor.span(), diagnostics);
    let visibility = signature::visibility(cursor);
    if !cursor.eat_word("grammar") {
        return Err(cursor.expected("`grammar NAME for str { .. }`"));
    }
    let name = cursor.name("the name of a grammar")?;
    let mut generics = signature::generics(cursor)?;
    let mut parameters = Vec::new();
    for parameter in signature::parameters(cursor)? {
        let ParameterKind::Value(ty) = parameter.kind else {
            let message = "a grammar's parameters are Rust values; only rules take expressions";
            return Err(Error::new(parameter.name.span(), message));
        };
        if mentions_any(&ty, &[&Ident::new("impl", Span::call_site())]) {
            let message = format!(
                "a parser stores its parameters, so their types need names; declare a type \
                 parameter with this bound, as in `grammar {name}<T: Bound>({}: T)`",
                parameter.name
            );
            return Err(Error::new(parameter.name.span(), message));
        }
        let filled = with_lifetime(ty.clone(), "'parameters");
        let declared = generics.lifetimes().any(|l| l.lifetime.ident == "parameters");
        if !declared && filled.to_string().contains("'parameters") {
            generics.params.insert(0, syn::parse_quote!('parameters));
        }
        parameters.push((parameter.name, filled));
    }
    if !cursor.eat_word("for") {
        return Err(cursor.expected("`for str`, `for [u8]` or `for [Token]`"));
    }
    let input = input(cursor)?;
    signature::where_clause(cursor, &mut generics, |c| c.is_group(0, Delimiter::Brace))?;
    Ok(Declarations {
        krate,
        id: 0,
        climbs: false,
        shipped_names: Default::default(),
        attributes,
        visibility,
        name,
        generics,
        parameters,
        input,
        uses: Vec::new(),
        guests: Vec::new(),
        states: Vec::new(),
        word: None,
        has_documents: false,
        records: false,
        streams: false,
    })
}

fn input(cursor: &mut Cursor) -> Result<Input> {
    if cursor.eat_word("str") {
        return Ok(Input::Text);
    }
    let group = cursor.group(Delimiter::Bracket, "the input: `str`, `[u8]` or `[Token]`")?;
    let element = parse_type(&mut Cursor::inside(&group), |_| false)?;
    let is_byte = element.to_string() == "u8";
    Ok(if is_byte { Input::Bytes } else { Input::Tokens(with_input_lifetime(element)) })
}

fn refuse_rule_attributes(attributes: &Attributes, span: Span, diagnostics: &mut Diagnostics) {
    if let Some(span) = attributes.memo {
        diagnostics.error(span, "`#[memo]` belongs on a rule or a token");
    }
    if let Some(span) = attributes.stream {
        diagnostics.error(span, "`#[stream]` belongs on a `pub` rule");
    }
    if let Some(span) = attributes.no_skip {
        diagnostics.error(span, "`#[no_skip]` belongs on a rule or a token");
    }
    if attributes.label.is_some() {
        diagnostics.error(span, "`#[label]` belongs on a rule or a token");
    }
    if let Some(kind) = &attributes.kind {
        diagnostics.error(kind.span(), "`#[kind]` belongs on a rule or a token");
    }
    if let Some(code) = &attributes.complete {
        diagnostics.error(code.span, "`#[complete]` belongs on a rule or a token");
    }
}

struct Items<'a> {
    declarations: Declarations,
    rules: overrides::Rules,
    diagnostics: &'a mut Diagnostics,
}

/// Whether another item plainly starts here, although no `;` ended the one before.
fn starts_item(cursor: &Cursor) -> bool {
    let defines = |at: usize| {
        cursor.is_punct(at, "->") || (cursor.is_punct(at, "=") && !cursor.is_punct(at, "=>"))
    };
    let is_rule = (cursor.is_word(0, "rule") || cursor.is_word(0, "token"))
        && cursor.is_ident(1)
        && (defines(2)
            || cursor.is_punct(2, "<")
            || (cursor.is_group(2, Delimiter::Parenthesis) && defines(3)));
    is_rule
        || cursor.is_word(0, "pub")
        || (cursor.is_word(0, "override") && cursor.is_ident(1))
        || cursor.is_word(0, "use")
        || (cursor.is_punct(0, "#") && cursor.is_group(1, Delimiter::Bracket))
}

impl Items<'_> {
    fn item(&mut self, outer: &mut Cursor) -> Result<()> {
        let attributes = signature::attributes(outer, self.diagnostics);
        let visibility = signature::visibility(outer);
        if outer.eat_punct(";") {
            return Ok(());
        }
        let overrides = outer.eat_word("override");
        let mut tokens: Vec<_> = outer.next().into_iter().collect();
        while !outer.at_end() && !outer.is_punct(0, ";") && !starts_item(outer) {
            tokens.extend(outer.next());
        }
        let last = tokens.last().map_or(outer.span(), TokenTree::span);
        let end = if outer.is_punct(0, ";") { outer.span() } else { last };
        let terminated = outer.eat_punct(";");

        let cursor = &mut Cursor::new(tokens, end);
        let keyword = cursor.ident("an item: `rule`, `token`, `state`, `skip`, `word` or `use`")?;
        let word = keyword.to_string();
        if !matches!(word.as_str(), "rule" | "token") {
            refuse_rule_attributes(&attributes, keyword.span(), self.diagnostics);
            if let Some(span) = attributes.document {
                self.diagnostics
                    .error(span, "`#[document]` belongs on a `pub` rule, or on a guest grammar");
            }
        }
        let is_import = word == "use" && !cursor.is_word(0, "grammar");
        if !attributes.conditions.is_empty() && !is_import && !matches!(&*word, "rule" | "token") {
            let message =
                "`#[cfg]` works on a whole grammar, a rule, a token or a `use` of Rust items";
            self.diagnostics.error(keyword.span(), message);
        }
        if overrides && !matches!(&*word, "rule" | "token" | "skip" | "word") {
            let message = "only a rule, a token, `skip` or `word` can be overridden";
            self.diagnostics.error(keyword.span(), message);
        }
        if overrides && word == "word" {
            self.declarations.word = None;
        }
        match word.as_str() {
            "rule" => self.rule(cursor, attributes, visibility, RuleKind::Rule)?,
            "token" => self.rule(cursor, attributes, visibility, RuleKind::Token)?,
            "state" => self.state(cursor, attributes, !visibility.is_empty())?,
            "skip" => {
                cursor.punct("=", "`=`")?;
                let signature = bare_signature(keyword, attributes, RuleKind::Skip);
                self.rules.push((Rc::new(signature), cursor.clone()));
            }
            "word" => self.word(cursor, &keyword)?,
            "use" if is_import => {
                let (conditions, path) = (attributes.conditions, cursor.rest());
                let (item, uses) = (
                    quote!(#(#conditions)* #visibility #keyword #path;),
                    &mut self.declarations.uses,
                );
                // Several parts may import the same.
                if uses.iter().all(|it| it.to_string() != item.to_string()) {
                    uses.push(item);
                }
            }
            "use" => self.guest(cursor, attributes)?,
            _ => return Err(self.unknown_item(cursor, keyword, attributes, visibility)),
        }
        if overrides && matches!(&*word, "rule" | "token" | "skip") {
            // A dialect need not use all that it takes over.
            let excused = ["unused_rule", "unused_state"].map(|it| Ident::new(it, last));
            self.declarations.attributes.allows.extend(excused);
            overrides::replace_namesake(&mut self.rules)?;
        }
        if terminated { Ok(()) } else { Err(Error::new(last, "expected `;` after this")) }
    }

    /// Still declares what looks like a rule, so that calls to it raise no further errors.
    fn unknown_item(
        &mut self,
        cursor: &mut Cursor,
        keyword: Ident,
        attributes: Attributes,
        visibility: TokenStream,
    ) -> Error {
        let keywords = ["rule", "token", "state", "skip", "word", "use"].map(String::from);
        let mut advice = did_you_mean(&keyword.to_string(), keywords);
        if advice.is_empty() && !cursor.is_ident(0) {
            advice = format!("; to define a rule, write `rule {keyword}`");
        }
        let error =
            Error::new(keyword.span(), format!("`{keyword}` does not start an item{advice}"));
        if advice.contains("`state`") {
            // Whatever else is wrong with it can wait until the keyword is mended.
            self.state(cursor, attributes, !visibility.is_empty()).ok();
        } else if let Ok(name) = cursor.name("").or_else(|_| syn::parse2(quote!(#keyword))) {
            let signature = bare_signature(name, attributes, RuleKind::Rule);
            let broken = Some(error.clone());
            self.rules
                .push((Rc::new(Signature { visibility, broken, ..signature }), cursor.clone()));
        }
        error
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        visibility: TokenStream,
        kind: RuleKind,
    ) -> Result<()> {
        let name = cursor.name("the name of a rule")?;
        let mut signature = Signature { visibility, ..bare_signature(name, attributes, kind) };
        let outcome = signature::complete(cursor, &mut signature);
        signature.broken = outcome.clone().err();
        self.rules.push((Rc::new(signature), cursor.clone()));
        outcome
    }

    fn state(&mut self, cursor: &mut Cursor, attributes: Attributes, public: bool) -> Result<()> {
        let name = cursor.name("the name of a state")?;
        let written = cursor
            .punct(":", "`:` and the state's type")
            .and_then(|_| parse_named_type(cursor, |cursor| cursor.is_punct(0, "=")));
        let (krate, broken) = (&self.declarations.krate, written.clone().err());
        let ty = written.map_or_else(|_| quote!(#krate::InertState<()>), with_input_lifetime);
        let initial = (broken.is_none() && cursor.eat_punct("=") && !cursor.at_end())
            .then(|| Code::new(cursor.clone().rest(), cursor.span()));
        let outcome = broken.clone().map_or(Ok(()), Err);
        self.declarations.states.push(State { attributes, public, name, ty, initial, broken });
        outcome
    }

    fn word(&mut self, cursor: &mut Cursor, keyword: &Ident) -> Result<()> {
        cursor.punct("=", "`=`")?;
        let group = cursor.group(Delimiter::Bracket, "a pattern such as `['a'..='z' | '_']`")?;
        cursor.finish("`;`: `word` is a single pattern, for one character")?;
        match self.declarations.word.replace(pattern::parse(&group)?) {
            Some(_) => Err(Error::new(keyword.span(), "this grammar already has a `word`")),
            None => Ok(()),
        }
    }

    /// `grammar path<generics>(arguments) as name`
    fn guest(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Result<()> {
        cursor.next();
        if let Some(group) = cursor.eat_group(Delimiter::None) {
            *cursor = Cursor::new(group.stream().into_iter().chain(cursor.rest()), group.span());
        }
        let mut path = TokenStream::new();
        if cursor.eat_punct("::") {
            path.extend(quote!(::));
        }
        let mut name = cursor.ident("the path of a grammar")?;
        while cursor.eat_punct("::") && !cursor.is_punct(0, "<") {
            path.extend(quote!(#name::));
            name = cursor.ident("the path of a grammar")?;
        }
        path.extend(quote!(#name));

        let generics = cursor.eat_angles()?.unwrap_or_default();
        let generics = Cursor::new(generics, name.span())
            .list(|cursor| Ok(cursor.take_outside_angles(|cursor| cursor.is_punct(0, ","))))?;
        let (lifetimes, type_arguments): (Vec<_>, Vec<_>) =
            generics.into_iter().partition(|argument| argument.to_string().starts_with('\''));
        let arguments = match cursor.eat_group(Delimiter::Parenthesis) {
            Some(group) => Cursor::inside(&group).list(rust_value),
            None => Ok(Vec::new()),
        };
        let arguments = arguments.unwrap_or_else(|error| {
            self.diagnostics.report(error.clone());
            vec![Code::new(compile_error(&error), error.span)]
        });
        if cursor.eat_word("as") {
            name = cursor.name("the name of a guest")?;
        }
        let lifetime = lifetimes.into_iter().next();
        let type_arguments = type_arguments.into_iter().map(with_input_lifetime).collect();
        let guest = Guest { attributes, name, path, lifetime, type_arguments, arguments };
        self.declarations.guests.push(guest);
        cursor.finish("`;`")
    }
}

fn bare_signature(name: Ident, attributes: Attributes, kind: RuleKind) -> Signature {
    Signature {
        attributes,
        visibility: TokenStream::new(),
        kind,
        name,
        generics: syn::Generics::default(),
        parameters: Vec::new(),
        output: None,
        is_overridden: false,
        broken: None,
    }
}
