//! Writes a grammar as a call of `grammar!`. The functions in its hooks are in `compiled.rs`.

use super::model::{Expr, Finish, Grammar, Level, Number, Rule, Sequence, Store};

pub fn grammar(grammar: &Grammar, name: &str, with_memo: bool) -> String {
    let skip = grammar.skip.as_ref().map(|skip| format!("    skip = {};\n", expr(skip)));
    let rules = grammar.rules.iter().enumerate().map(|(index, it)| rule(index, it, with_memo));
    format!(
        "grammar! {{ #[allow(hidden_alternative, right_associative, hidden_left_recursion, unused_rule, \
         unused_state, unset_state, greedy_repetition)] grammar {name} for str {{
    use grammar guest;
    state count: CopyState<u8>; state stack: StackState<u8>; state log: MonotonicStack<u8>;
    state names: SymbolTable<u8, u8>; state total: Total;\n{}{}{}}} }}\n",
        if grammar.has_words { "    word = ['a'..='c'];\n" } else { "" },
        skip.unwrap_or_default(),
        rules.collect::<String>(),
    )
}

fn rule(index: usize, rule: &Rule, with_memo: bool) -> String {
    let when = |condition: bool, text: &'static str| if condition { text } else { "" };
    let label =
        if rule.is_labelled { format!("#[label = \"label{index}\"] ") } else { String::new() };
    let mut body = choice(&rule.alternatives);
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
            format!("{kind} {{ {} }} ", choice(operators))
        });
        body = format!("precedence {{ {}atom {{ {body} }} }}", levels.collect::<String>());
    }
    format!(
        "    {}{label}{}{} r{index}({}{}) -> Value = {body};\n",
        when(with_memo && rule.is_memoized, "#[memo] "),
        when(index == 0, "pub "),
        if rule.is_token { "token" } else { "rule" },
        when(rule.takes_number, "n: u8, "),
        when(rule.takes_parser, "item: rule<Value>"),
    )
}

fn choice(alternatives: &[Sequence]) -> String {
    alternatives.iter().map(sequence).collect::<Vec<_>>().join(" / ")
}

fn sequence(Sequence { items, finish, tag }: &Sequence) -> String {
    let (mut text, mut values) = (String::new(), String::new());
    for (index, (is_bound, item)) in items.iter().enumerate() {
        if *is_bound {
            text += &format!("x{index}:");
            // An action moves its bindings, as most real ones do.
            values += &if *finish == Finish::Builder {
                format!("&x{index}, ")
            } else {
                format!("&{{ x{index} }}, ")
            };
        }
        text += &(expr(item) + " ");
    }
    text + &match finish {
        Finish::Action => format!("{{ value({tag}, &[{values}]) }}"),
        Finish::Fallible => format!("{{? checked({tag}, &[{values}]) }}"),
        Finish::Builder => format!("=> Value(joined({tag}, &[{values}]))"),
    }
}

fn store(store: Store) -> &'static str {
    match store {
        Store::Count => "count",
        Store::Stack => "stack",
        Store::Log => "log",
        Store::Names => "names",
        Store::Total => "total",
    }
}

fn number(number: Number) -> String {
    match number {
        Number::Fixed(value) => value.to_string(),
        Number::Parameter => "n".to_owned(),
        Number::Of(name) => format!("digest(&{}.contents())", store(name)),
        Number::OfItem(index) => format!("digest(x{index}.show().as_bytes())"),
    }
}

fn expr(expression: &Expr) -> String {
    match expression {
        Expr::Literal { text, any_case } => format!("{text:?}{}", if *any_case { "i" } else { "" }),
        Expr::Class { members, negated } => {
            let members: Vec<_> = members.chars().map(|member| format!("{member:?}")).collect();
            format!("[{}{}]", if *negated { "^ " } else { "" }, members.join(" | "))
        }
        Expr::Guarded => "[c if is_a(c)]".to_owned(),
        Expr::Any => "[_]".to_owned(),
        Expr::Eof => "eof".to_owned(),
        Expr::Pos => "pos".to_owned(),
        Expr::Call { rule, number: value, parser } => {
            let arguments: Vec<_> =
                value.map(number).into_iter().chain(parser.as_deref().map(sequence)).collect();
            if arguments.is_empty() {
                format!("r{rule}")
            } else {
                format!("r{rule}({})", arguments.join(", "))
            }
        }
        Expr::Parameter => "item".to_owned(),
        Expr::Operand { .. } => "@".to_owned(),
        Expr::Guest(body) => format!("guest::exclaimed({})", sequence(body)),
        Expr::Custom(body) => {
            format!(
                "custom(|cx, it| {{ cx.state_mut().total.0 += 1; cx.parse(it) }}, {})",
                sequence(body)
            )
        }
        Expr::Choice(alternatives) => format!("({})", choice(alternatives)),
        Expr::Either(parts) => {
            format!("({})", parts.iter().map(expr).collect::<Vec<_>>().join(" / "))
        }
        Expr::Longest(alternatives) => format!("longest({})", choice(alternatives)),
        Expr::Optional(body) => format!("({})?", expr(body)),
        Expr::Repeat { item, separator, min, max } => {
            let bounds = max.map_or(format!("<{min}..>"), |max| format!("<{min}..={max}>"));
            match separator {
                Some(separator) => format!("({}) **{bounds} ({})", expr(item), expr(separator)),
                None => format!("({})*{bounds}", expr(item)),
            }
        }
        Expr::Counted(item, count) => format!("({})*<{{ {} }}>", expr(item), number(*count)),
        Expr::Until(item, end) => format!("until({}, {})", expr(item), expr(end)),
        Expr::Ahead(body) => format!("&({})", expr(body)),
        Expr::Not(body) => format!("!({})", expr(body)),
        Expr::Slice(body) => format!("$({})", expr(body)),
        Expr::Quiet(body) => format!("quiet({})", expr(body)),
        Expr::Scoped(name, body) => format!("scoped({}, {})", store(*name), expr(body)),
        Expr::Within(length, body) => format!("within({length}, {})", expr(body)),
        Expr::Take(count) => format!("take({})", number(*count)),
        Expr::Text(count) => format!("text(\"a\".repeat({}.into()))", number(*count)),
        Expr::Expected => "expected(\"more\")".to_owned(),
        Expr::Recover(body, fallback) => {
            format!("recover({}, {})", sequence(body), sequence(fallback))
        }
        Expr::Guard { number: value, has_message } => {
            format!(
                "if {{ {} != 1 }}{}",
                number(*value),
                if *has_message { " else \"guarded\"" } else { "" }
            )
        }
        Expr::Write(name, amount) => format!("do {{ {}.write({amount}) }}", store(*name)),
        Expr::Read(name) => format!("({{ usize::from({}) }})", number(Number::Of(*name))),
        Expr::Cut => "~".to_owned(),
    }
}
