//! Writes grammars as calls of `grammar!`. The names in their hooks are from `tests/compiled`.

use crate::model::{Expr, Finish, Grammar, Input, Level, Number, Rule, Sequence, Store, Type};

const ALLOWED: &str = "hidden_alternative, right_associative, hidden_left_recursion, \
                       unused_state, unset_state, greedy_repetition";

/// Spells expressions for one kind of input.
struct Printer(Input);

/// What parts the items of a document.
pub const SEPARATOR: &str = "@";

pub fn grammar(grammar: &Grammar, name: &str, with_memo: bool) -> String {
    // A second pass takes no shortcuts near an error, and would hide that the first one failed wrongly.
    let count = "do { passes.set(passes.get() + 1) }";
    let start = match grammar.rules[0].output {
        Type::Nothing => format!("pub rule start(passes: &Cell<usize>) = {count} r0"),
        _ => format!("pub rule start(passes: &Cell<usize>) -> Value = {count} it:r0 {{ it }}"),
    };
    with_start(grammar, name, with_memo, start)
}

/// The grammar as that of a document, which is a list of what it matches.
pub fn document(grammar: &Grammar, name: &str) -> String {
    let item = if grammar.rules[0].output == Type::Nothing { "()" } else { "Value" };
    let start = format!("#[document] pub rule start -> Vec<{item}> = r0 ++ {SEPARATOR:?}");
    with_start(grammar, name, true, start)
}

/// The grammar as that of a stream of what it matches.
pub fn stream(grammar: &Grammar, name: &str) -> String {
    let output = if grammar.rules[0].output == Type::Nothing { "()" } else { "Value" };
    with_start(grammar, name, true, format!("#[stream] pub rule start -> {output} = r0"))
}

fn with_start(grammar: &Grammar, name: &str, with_memo: bool, start: String) -> String {
    let printer = Printer(grammar.input);
    let (input, guest) = match grammar.input {
        Input::Text => ("str", "text_guest"),
        Input::Bytes => ("[u8]", "byte_guest"),
        Input::Tokens => ("[Token]", "token_guest"),
    };
    let mut items = Vec::new();
    if grammar.stores.contains(&Store::GuestCount) {
        items.push(format!("use grammar {guest} as guest"));
    }
    let declared = |&it: &Store| Some(format!("state {}: {}", store(it), store_type(it)?));
    items.extend(grammar.stores.iter().filter_map(declared));
    let word = Expr::class("a-c", false);
    items.extend(grammar.has_words.then(|| format!("word = {}", printer.expr(&word))));
    items.extend(grammar.skip.iter().map(|skip| format!("skip = {}", printer.expr(skip))));
    let reachable = grammar.reachable();
    let rules = grammar.rules.iter().enumerate().filter(|(index, _)| reachable[*index]);
    items.extend(rules.map(|(index, it)| printer.rule(index, it, with_memo)));
    items.push(start);
    let items = items.join(";\n    ");
    format!("grammar! {{ #[allow({ALLOWED})] grammar {name} for {input} {{\n    {items};\n}} }}\n")
}

/// An expression for the function that runs the grammar `name`.
pub fn runner(grammar: &Grammar, name: &str) -> String {
    call_of("runner", grammar, name)
}

/// A call of one of the macros that run the grammar `name`.
pub fn call_of(runner: &str, grammar: &Grammar, name: &str) -> String {
    let stores: Vec<_> = grammar.stores.iter().map(|&it| store(it)).collect();
    let input = format!("{:?}", grammar.input).to_lowercase();
    format!("{runner}!({name}, as_{input}, {})", stores.join(", "))
}

fn store(store: Store) -> &'static str {
    match store {
        Store::Count => "count",
        Store::Stack => "stack",
        Store::Log => "log",
        Store::Names => "names",
        Store::Map => "map",
        Store::Total => "total",
        Store::GuestCount => "guest.exclamations",
        Store::GuestStack => "guest.marks",
    }
}

/// `None` if the guest declares it.
fn store_type(store: Store) -> Option<&'static str> {
    match store {
        Store::Count => Some("CopyState<u8>"),
        Store::Stack => Some("StackState<u8>"),
        Store::Log => Some("MonotonicStack<u8>"),
        Store::Names => Some("SymbolTable<u8, u8>"),
        Store::Map => Some("MapState<u8, u8>"),
        Store::Total => Some("Total"),
        Store::GuestCount | Store::GuestStack => None,
    }
}

fn number(number: Number) -> String {
    match number {
        Number::Fixed(value) => value.to_string(),
        Number::Parameter => "n".to_owned(),
        Number::Of(name) => format!("{}.digest()", store(name)),
        Number::OfItem(index) => format!("x{index}.digest()"),
        Number::OfSpan(index) => format!("@x{index}.digest()"),
    }
}

fn place(item: Option<usize>) -> String {
    item.map_or(String::new(), |index| format!("x{index}: "))
}

fn byte_text(text: &str) -> String {
    text.chars().map(|it| (it as u8).escape_ascii().to_string()).collect()
}

/// One alternative of a pattern.
fn range(input: Input, (first, last): (char, char)) -> String {
    let element = |it: char| match input {
        Input::Text => format!("{it:?}"),
        Input::Bytes | Input::Tokens => format!("b'{}'", byte_text(&it.to_string())),
    };
    let range = if first == last {
        element(first)
    } else {
        format!("{}..={}", element(first), element(last))
    };
    if input == Input::Tokens { format!("Token({range}, _)") } else { range }
}

impl Printer {
    fn rule(&self, index: usize, rule: &Rule, with_memo: bool) -> String {
        let when = |condition: bool, text: &'static str| if condition { text } else { "" };
        let label =
            if rule.is_labelled { format!("#[label = \"label{index}\"] ") } else { String::new() };
        let mut body = self.choice(&rule.alternatives);
        if !rule.levels.is_empty() {
            let levels = rule.levels.iter().map(|(level, operators)| {
                let kind = match level {
                    Level::Left => "left",
                    Level::Right => "right",
                    Level::None => "none",
                    Level::Prefix => "prefix",
                    Level::StrictPrefix => "#[strict] prefix",
                    Level::Postfix => "postfix",
                };
                format!("{kind} {{ {} }} ", self.choice(operators))
            });
            body = format!("precedence {{ {}atom {{ {body} }} }}", levels.collect::<String>());
        }
        let parser = match rule.parser {
            None => "",
            Some(Type::Value) => "item: rule<Value>",
            Some(Type::Nothing) => "item: rule",
            Some(Type::Generic) => "item: rule<T>",
        };
        let output = match rule.output {
            Type::Value => " -> Value",
            Type::Nothing => "",
            Type::Generic => " -> T",
        };
        format!(
            "{}{}{label}{} r{index}{}({}{parser}){output} = {body}",
            when(with_memo && rule.is_memoized, "#[memo] "),
            when(rule.is_unskipped, "#[no_skip] "),
            if rule.is_token { "token" } else { "rule" },
            when(rule.parser == Some(Type::Generic), "<T: Show + Clone>"),
            when(rule.takes_number, "n: u8, "),
        )
    }

    fn choice(&self, alternatives: &[Sequence]) -> String {
        alternatives.iter().map(|it| self.sequence(it)).collect::<Vec<_>>().join(" / ")
    }

    fn sequence(&self, Sequence { items, finish, tag }: &Sequence) -> String {
        let (mut text, mut values) = (String::new(), String::new());
        let is_marked = tag.is_multiple_of(2);
        for (index, (is_bound, item)) in items.iter().enumerate() {
            if is_marked && *finish == Finish::Item(index) {
                text += ">";
            }
            if *is_bound {
                text += &format!("x{index}:");
                // An action moves its bindings, as most real ones do.
                values += &match finish {
                    Finish::Parent(child) if *child == index => String::new(),
                    Finish::Builder { .. } | Finish::Parent(_) => format!("&x{index}, "),
                    Finish::Typing { as_byte } if index == 0 => {
                        format!("&identity::<{}>(x0), ", if *as_byte { "u8" } else { "usize" })
                    }
                    _ => format!("&{{ x{index} }}, "),
                };
            }
            text += &(self.expr(item) + " ");
        }
        text + &match finish {
            Finish::Bare => String::new(),
            Finish::Item(_) if is_marked => String::new(),
            Finish::Item(index) => format!("{{ x{index} }}"),
            Finish::Reading(name) => {
                format!(
                    "{{ value({tag}, &[{values}&usize::from({})]) }}",
                    number(Number::Of(*name))
                )
            }
            Finish::Action | Finish::Typing { .. } => format!("{{ value({tag}, &[{values}]) }}"),
            Finish::Spanning(index) => format!("{{ value({tag}, &[{values}&@x{index}]) }}"),
            Finish::Inferred => format!("{{ inferred(&[{values}]) }}"),
            Finish::Fallible(item) => format!("{{? {}checked({tag}, &[{values}]) }}", place(*item)),
            Finish::Field(index) => format!("=> Value::Parsed(x{index})"),
            Finish::Parent(child) => {
                format!("=> Value::Parent(joined({tag}, &[{values}]), x{child})")
            }
            Finish::Builder { parses } => {
                let variant = if *parses { "Parsed" } else { "Plain" };
                format!("=> Value::{variant}(joined({tag}, &[{values}]))")
            }
        }
    }

    fn expr(&self, expression: &Expr) -> String {
        match expression {
            Expr::Literal { text, any_case } => {
                let suffix = if *any_case { "i" } else { "" };
                match self.0 {
                    Input::Text => format!("{text:?}{suffix}"),
                    _ => format!("b\"{}\"{suffix}", byte_text(text)),
                }
            }
            Expr::Class { ranges, negated } => {
                let ranges: Vec<_> = ranges.iter().map(|&it| range(self.0, it)).collect();
                format!("[{}{}]", if *negated { "^ " } else { "" }, ranges.join(" | "))
            }
            Expr::Guarded => "[c if is_a(c)]".to_owned(),
            Expr::Any => "[_]".to_owned(),
            Expr::Eof => "eof".to_owned(),
            Expr::Pos => "pos".to_owned(),
            Expr::Call { rule, number: value, parser } => {
                let arguments: Vec<_> = value
                    .map(number)
                    .into_iter()
                    .chain(parser.iter().map(|it| self.expr(it)))
                    .collect();
                if arguments.is_empty() {
                    format!("r{rule}")
                } else {
                    format!("r{rule}({})", arguments.join(", "))
                }
            }
            Expr::Parameter => "item".to_owned(),
            Expr::Operand { .. } => "@".to_owned(),
            Expr::Exclaimed(body) => format!("guest::exclaimed({})", self.sequence(body)),
            Expr::Mark => "guest::mark()".to_owned(),
            Expr::Probe => "guest::probe()".to_owned(),
            Expr::Custom(name, body) => {
                let (name, body) = (store(*name), self.sequence(body));
                format!(
                    "custom(|cx, it| {{ cx.state_mut().{name}.write(1); cx.parse(it) }}, {body})"
                )
            }
            Expr::Choice(alternatives) => format!("({})", self.choice(alternatives)),
            Expr::Either(parts) => {
                format!(
                    "({})",
                    parts.iter().map(|it| self.expr(it)).collect::<Vec<_>>().join(" / ")
                )
            }
            Expr::Longest(alternatives) => format!("longest({})", self.choice(alternatives)),
            Expr::Optional(body) => format!("({})?", self.expr(body)),
            Expr::Repeat { item, separator, min, max } => {
                let bounds = max.map_or(format!("<{min}..>"), |max| format!("<{min}..={max}>"));
                match separator {
                    Some(separator) => {
                        format!("({}) **{bounds} ({})", self.expr(item), self.expr(separator))
                    }
                    None => format!("({})*{bounds}", self.expr(item)),
                }
            }
            Expr::Trailing(list) => format!("trailing({})", self.expr(list)),
            Expr::Counted(item, count) => {
                format!("({})*<{{ {} }}>", self.expr(item), number(*count))
            }
            Expr::Until(item, end) => format!("until({}, {})", self.expr(item), self.expr(end)),
            Expr::Ahead(body) => format!("&({})", self.expr(body)),
            Expr::Not(body) => format!("!({})", self.expr(body)),
            Expr::Slice(body) => format!("$({})", self.expr(body)),
            Expr::Quiet(body) => format!("quiet({})", self.expr(body)),
            Expr::Scoped(outer, inner) if matches!(**inner, Expr::Scoped(..)) => {
                self.expr(inner).replacen("scoped(", &format!("scoped({}, ", store(*outer)), 1)
            }
            Expr::Scoped(name, body) => format!("scoped({}, {})", store(*name), self.expr(body)),
            Expr::Within(length, body) => format!("within({length}, {})", self.expr(body)),
            Expr::At(offset, body) => format!("at({}, {})", number(*offset), self.expr(body)),
            Expr::Take(count) => format!("take({})", number(*count)),
            Expr::Text(count) => format!("text(\"a\".repeat({}.into()))", number(*count)),
            Expr::Expected => "expected(\"more\")".to_owned(),
            Expr::Recover(body, fallback) => {
                format!("recover({}, {})", self.sequence(body), self.sequence(fallback))
            }
            Expr::Guard { number: value, message } => {
                let otherwise = message.map_or(String::new(), |it| {
                    let text =
                        if it.is_computed { "{ \"guard\".repeat(2) }" } else { "\"guarded\"" };
                    format!(" else {}{text}", place(it.place))
                });
                format!("if {{ {} != 1 }}{otherwise}", number(*value))
            }
            Expr::TryWrite { store: name, number: value, place: item } => {
                let (item, name, value) = (place(*item), store(*name), number(*value));
                format!("do {{? {item}{name}.write(1); unless_one({value}) }}")
            }
            Expr::Write(steps) => {
                let step =
                    |&(name, amount): &(Store, u8)| format!("{}.write({amount})", store(name));
                format!("do {{ {} }}", steps.iter().map(step).collect::<Vec<_>>().join("; "))
            }
            Expr::Read(value) => format!("({{ usize::from({}) }})", number(*value)),
            Expr::Cut => "~".to_owned(),
        }
    }
}
