//! The grammar of Python 3.11. Its entry is `python::module`.
//!
//! Alternatives that start alike share that start, so no rule here needs a memo. A target is read as
//! an expression and checked afterwards.

// The paths let another package include this file.
#[path = "shapes.rs"]
mod shapes;
#[path = "strings.rs"]
mod strings;

use autumn::{LayoutStyle, grammar};
use shapes::{assignment, check_order, defaults_come_last, if_chain, prepend};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::ast::*;

const LAYOUT: LayoutStyle = LayoutStyle::new().comment("#").continuation("\\").strict_tabs();

grammar! {
    pub grammar python for str {
        use grammar autumn::layout(LAYOUT);

        skip = layout::space();
        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{80}'..];

        #[document]
        pub rule module -> Module<'input> = body:layout::lines(statement) => Module;

        // ---- Lists and brackets

        /// Any number of items with commas between them, and perhaps one after them.
        rule list<T>(item: rule<T>) -> Vec<T> =
            items:item ** "," (if { !items.is_empty() } ",")? { items };

        /// The rest of a list, after its first item.
        rule more<T>(item: rule<T>) -> Vec<T> = "," items:list(item) { items } / { Vec::new() };

        /// One item, or with a comma a tuple.
        rule tuple_of(item: rule<Expr<'input>>) -> Expr<'input> =
              first:item "," rest:list(item) { Expr::Tuple { elts: prepend(first, rest) } }
            / item;

        /// An item and its comma, which the last one before `end` may leave out.
        rule listed<T>(item: rule<T>, end: rule) -> T = it:item ("," / &end) { it };

        rule after<T>(mark: rule, item: rule<T>) -> T = mark it:item { it };

        // Lines are joined inside brackets. A pattern skips nothing, which leaves that to `joined`.
        rule parens<T>(inner: rule<T>) -> T = ['('] it:joined(inner) ")" { it };
        rule brackets<T>(inner: rule<T>) -> T = ['['] it:joined(inner) "]" { it };
        rule braces<T>(inner: rule<T>) -> T = ['{'] it:joined(inner) "}" { it };
        rule joined<T>(inner: rule<T>) -> T = layout::suspended("" it:inner { it });

        // ---- Compound statements

        #[label = "a statement"]
        rule statement -> Stmt<'input> =
              first:after("if", branch) elifs:clause("elif", branch)* orelse:clause("else", block)?
                { if_chain(first, elifs, orelse) }
            / "while" test:named_expression body:block orelse:clause("else", block)? => Stmt::While
            / it:for_loop => Stmt::For(it)
            / "async" it:for_loop => Stmt::AsyncFor(it)
            / "with" items:with_items body:block => Stmt::With
            / "async" "with" items:with_items body:block => Stmt::AsyncWith
            / try_statement
            / definition
            / "match" subject:tuple_of(element) if { !subject.is_starred() }
                ":" cases:layout::block(case) => Stmt::Match
            / simple_statements;

        rule block -> Block<'input> =
              ":" line:simple_statements layout::newline() { vec![line] }
            / ":" lines:layout::block(statement) { lines };

        /// A further part of a compound statement, below its first keyword.
        rule clause<T>(keyword: rule, rest: rule<T>) -> T = &keyword layout::aligned() keyword it:rest { it };

        rule branch -> (Expr<'input>, Block<'input>) = test:named_expression body:block { (test, body) };

        rule for_loop -> Loop<'input> =
            "for" target:tuple_of(target) "in" iter:expressions body:block
            orelse:clause("else", block)? => Loop;

        rule with_items -> Vec<WithItem<'input>> =
              items:parens(listed(with_item, ")")+) &":" { items }
            / with_item ++ ",";
        rule with_item -> WithItem<'input> =
            context_expr:expression optional_vars:after("as", target)? => WithItem;

        rule try_statement -> Stmt<'input> =
              "try" body:block it:handled(clause("except", handler))
                { Stmt::Try(Box::new(Attempt { body, ..it })) }
            / "try" body:block it:handled(clause("except" "*" !":", handler))
                { Stmt::TryStar(Box::new(Attempt { body, ..it })) }
            / "try" body:block finalbody:clause("finally", block)
                { Stmt::Try(Box::new(Attempt { body, handlers: vec![], orelse: vec![], finalbody })) };
        rule handled(except: rule<ExceptHandler<'input>>) -> Attempt<'input> =
            handlers:except+ orelse:clause("else", block)? finalbody:clause("finally", block)? => Attempt;
        rule handler -> ExceptHandler<'input> =
            class:expression? name:(if { class.is_some() } "as" it:name { it })? body:block => ExceptHandler;

        // ---- Definitions

        rule definition -> Stmt<'input> =
              decorator_list:decorator* it:function
                { Stmt::FunctionDef(Box::new(Function { decorator_list, ..it })) }
            / decorator_list:decorator* "async" it:function
                { Stmt::AsyncFunctionDef(Box::new(Function { decorator_list, ..it })) }
            / decorator_list:decorator* "class" name:name bases:bases? body:block
                { Stmt::ClassDef(Box::new(Class { decorator_list, name, bases: bases.unwrap_or_default(), body })) };

        rule decorator -> Expr<'input> = "@" it:named_expression layout::newline() layout::aligned() { it };

        rule bases -> Vec<Argument<'input>> =
            all:parens(arguments)
            if { !matches!(all[..], [Argument::Generator(_)]) } else "a generator cannot be a base class"
            { all };

        rule function -> Function<'input> =
            "def" name:name args:parens(parameters(annotated(expression), annotated(star_expression), ")"))
            returns:after("->", expression)? body:block => Function;

        rule parameters(one: rule<Arg<'input>>, variadic: rule<Arg<'input>>, end: rule) -> Arguments<'input> =
            first:with_default(one, end)*
            after_slash:(if { !first.is_empty() } listed("/", end) rest:with_default(one, end)* { rest })?
            if { defaults_come_last(first.iter().chain(after_slash.iter().flatten())) }
                else "a parameter without a default cannot follow one with a default"
            (vararg, kwonlyargs):(
                  "*" it:listed(variadic, end) rest:with_default(one, end)* { (Some(it), rest) }
                / "*" "," rest:with_default(one, end)+ { (None, rest) }
                / { (None, Vec::new()) }
            )
            kwarg:after("**", listed(one, end))?
            (posonlyargs, args):({ match after_slash { Some(rest) => (first, rest), None => (Vec::new(), first) } })
            { Arguments { posonlyargs, args, vararg: vararg.map(Box::new), kwonlyargs, kwarg: kwarg.map(Box::new) } };

        rule with_default(parameter: rule<Arg<'input>>, end: rule) -> Arg<'input> =
            it:parameter default:after("=", expression)? ("," / &end)
            { Arg { default: default.map(Box::new), ..it } };
        rule annotated(kind: rule<Expr<'input>>) -> Arg<'input> = arg:name annotation:after(":", kind)? => Arg;
        rule unannotated -> Arg<'input> = arg:name { Arg { arg, annotation: None, default: None } };

        // ---- Simple statements

        rule simple_statements -> Stmt<'input> =
            first:simple_statement rest:after(";", simple_statement)* ";"?
            { if rest.is_empty() { first } else { Stmt::Line(prepend(first, rest)) } };

        #[label = "a statement"]
        rule simple_statement -> Stmt<'input> =
              "pass" => Stmt::Pass
            / "break" => Stmt::Break
            / "continue" => Stmt::Continue
            / "return" value:expressions? => Stmt::Return
            / "raise" exc:expression? cause:(if { exc.is_some() } "from" it:expression { it })? => Stmt::Raise
            / "assert" test:expression msg:after(",", expression)? => Stmt::Assert
            / "del" targets:deleted ++ "," ","? => Stmt::Delete
            / "global" names:name ++ "," => Stmt::Global
            / "nonlocal" names:name ++ "," => Stmt::Nonlocal
            / "import" names:alias(dotted_name) ++ "," => Stmt::Import
            / "from" dots:"."* module:dotted_name? if { !dots.is_empty() || module.is_some() }
                "import" names:imported => Stmt::ImportFrom { level: dots.len() }
            / target:side quiet(":") if { target.is_single_target() } else target: "this cannot be annotated"
                annotation:expression value:after("=", assigned)? => Stmt::AnnAssign
            / target:side op:quiet(augmented) if { target.is_single_target() }
                else target: "this cannot be updated in place" value:assigned => Stmt::AugAssign
            / first:side rest:after("=", side)* { assignment(first, rest) };

        /// What stands on either side of an `=`.
        rule side -> Expr<'input> =
            it:assigned equals:(&"=")? if { equals.is_none() || it.is_target() } else "this cannot be assigned to"
            { it };
        rule assigned -> Expr<'input> = yield_expression / expressions;

        rule augmented -> Operator =
              "+=" { Operator::Add } / "-=" { Operator::Sub } / "*=" { Operator::Mult }
            / "@=" { Operator::MatMult } / "/=" { Operator::Div } / "//=" { Operator::FloorDiv }
            / "%=" { Operator::Mod } / "**=" { Operator::Pow }
            / "<<=" { Operator::LShift } / ">>=" { Operator::RShift }
            / "|=" { Operator::BitOr } / "^=" { Operator::BitXor } / "&=" { Operator::BitAnd };

        rule target -> Expr<'input> =
            it:(starred(primary) / primary) if { it.is_target() } else "this cannot be assigned to" { it };
        rule deleted -> Expr<'input> =
            it:primary if { it.is_deletable() } else "this cannot be deleted" { it };

        rule imported -> Vec<Alias<'input>> =
              "*" { vec![Alias { name: "*", asname: None }] }
            / parens(listed(alias(name), ")")+)
            / alias(name) ++ ",";
        rule alias(path: rule<&'input str>) -> Alias<'input> = name:path asname:after("as", name)? => Alias;
        rule dotted_name -> &str = $(name ++ ".");

        // ---- Patterns

        rule case -> MatchCase<'input> =
            "case" pattern:open_pattern guard:after("if", named_expression)? body:block => MatchCase;

        rule open_pattern -> Pattern<'input> =
              first:star_pattern "," rest:list(star_pattern)
                { Pattern::MatchSequence { patterns: prepend(first, rest) } }
            / it:star_pattern if { !matches!(it, Pattern::MatchStar { .. }) } { it };

        rule star_pattern -> Pattern<'input> =
              "*" name:("_" { None } / it:name { Some(it) }) => Pattern::MatchStar
            / pattern;

        rule pattern -> Pattern<'input> =
              pattern:or_pattern "as" name:capture => Pattern::MatchAs
            / or_pattern;

        rule or_pattern -> Pattern<'input> =
              first:closed_pattern "|" rest:closed_pattern ++ "|" { Pattern::MatchOr { patterns: prepend(first, rest) } }
            / closed_pattern;

        #[label = "a pattern"]
        rule closed_pattern -> Pattern<'input> =
              value:singleton => Pattern::MatchSingleton
            / value:literal => Pattern::MatchValue
            / "_" { Pattern::MatchAs { pattern: None, name: None } }
            / name:name !("." / "(") { Pattern::MatchAs { pattern: None, name: Some(name) } }
            / cls:path (patterns, keywords):parens(class_patterns) => Pattern::MatchClass
            / value:path if { matches!(value, Expr::Attribute { .. }) } => Pattern::MatchValue
            / parens(open_pattern / { Pattern::MatchSequence { patterns: Vec::new() } })
            / patterns:brackets(list(star_pattern)) => Pattern::MatchSequence
            / braces(mapping_pattern);

        rule class_patterns -> (Vec<Pattern<'input>>, Vec<(&str, Pattern<'input>)>) =
            positional:listed(!(name "=") it:pattern { it }, ")")*
            keywords:list(key:name "=" it:pattern { (key, it) })
            { (positional, keywords) };

        rule mapping_pattern -> Pattern<'input> =
            entries:listed(key:pattern_key ":" it:pattern { (key, it) }, "}")*
            rest:after("**", listed(capture, "}"))? => Pattern::MatchMapping;
        rule pattern_key -> Expr<'input> =
              it:singleton => Expr::Constant(it)
            / literal
            / it:path if { matches!(it, Expr::Attribute { .. }) } { it };

        rule capture -> &str = it:name if { it != "_" } else "`_` captures nothing" { it };
        rule path -> Expr<'input> = value:path "." attr:name => Expr::Attribute / it:name => Expr::Name(it);

        rule literal -> Expr<'input> =
              left:signed(real) op:sum right:numeral(imaginary) => Expr::BinOp
            / signed(number)
            / strings;
        rule signed(digits: rule<&'input str>) -> Expr<'input> =
              "-" operand:numeral(digits) => Expr::UnaryOp { op: UnaryOperator::USub }
            / numeral(digits);
        rule real -> &str = it:number if { !it.ends_with(['j', 'J']) } { it };
        rule imaginary -> &str =
            it:number if { it.ends_with(['j', 'J']) } else "this must be an imaginary number" { it };

        // ---- Expressions

        rule expressions -> Expr<'input> = tuple_of(star_expression);
        rule star_expression -> Expr<'input> = starred(arithmetic) / expression;
        /// What a list, a set or a tuple in parentheses holds.
        rule element -> Expr<'input> = starred(arithmetic) / named_expression;
        rule starred(operand: rule<Expr<'input>>) -> Expr<'input> = quiet("*") value:operand => Expr::Starred;

        #[label = "an expression"]
        rule yield_expression -> Expr<'input> =
              "yield" "from" value:expression => Expr::YieldFrom
            / "yield" value:expressions? => Expr::Yield;

        rule named_expression -> Expr<'input> =
              target:expression quiet(":=") if { matches!(target, Expr::Name(_)) }
                else target: "`:=` must follow a name" value:expression => Expr::NamedExpr
            / expression;

        #[label = "an expression"]
        rule expression -> Expr<'input> =
              "lambda" args:parameters(unannotated, unannotated, ":") ":" body:expression => Expr::Lambda
            / body:disjunction quiet("if") test:disjunction "else" orelse:expression => Expr::IfExp
            / disjunction;

        #[label = "an expression"]
        rule disjunction -> Expr<'input> = precedence {
            left   { left:@ "or" right:@ { left.join(BoolOperator::Or, right) } }
            left   { left:@ "and" right:@ { left.join(BoolOperator::And, right) } }
            #[strict]
            prefix { "not" operand:@ => Expr::UnaryOp { op: UnaryOperator::Not } }
            left   { left:@ op:comparison right:@ { left.compare(op, right) } }
            atom   { arithmetic }
        };

        #[label = "an expression"]
        rule arithmetic -> Expr<'input> = precedence {
            left   { left:@ "|" right:@ => Expr::BinOp { op: Operator::BitOr } }
            left   { left:@ "^" right:@ => Expr::BinOp { op: Operator::BitXor } }
            left   { left:@ "&" right:@ => Expr::BinOp { op: Operator::BitAnd } }
            left   { left:@ op:shift right:@ => Expr::BinOp }
            left   { left:@ op:sum right:@ => Expr::BinOp }
            left   { left:@ op:product right:@ => Expr::BinOp }
            prefix { op:sign operand:@ => Expr::UnaryOp }
            right  { left:@ "**" right:@ => Expr::BinOp { op: Operator::Pow } }
            atom   { "await" value:primary => Expr::Await / primary }
        };

        rule comparison -> Comparison =
              "==" { Comparison::Eq } / "!=" { Comparison::NotEq }
            / "<=" { Comparison::LtE } / "<" { Comparison::Lt }
            / ">=" { Comparison::GtE } / ">" { Comparison::Gt }
            / "is" "not" { Comparison::IsNot } / "is" { Comparison::Is }
            / "not" "in" { Comparison::NotIn } / "in" { Comparison::In };
        rule shift -> Operator = "<<" { Operator::LShift } / ">>" { Operator::RShift };
        rule sum -> Operator = "+" { Operator::Add } / "-" { Operator::Sub };
        rule product -> Operator =
              "*" { Operator::Mult } / "@" { Operator::MatMult } / "%" { Operator::Mod }
            / "//" { Operator::FloorDiv } / "/" { Operator::Div };
        rule sign -> UnaryOperator =
            "+" { UnaryOperator::UAdd } / "-" { UnaryOperator::USub } / "~" { UnaryOperator::Invert };

        #[label = "an expression"]
        rule primary -> Expr<'input> =
              value:primary quiet(".") attr:name => Expr::Attribute
            / func:primary args:call => Expr::Call
            / value:primary slice:subscript => Expr::Subscript
            / atom;

        #[label = "an operator"]
        rule call -> Vec<Argument<'input>> = parens(arguments);
        rule arguments -> Vec<Argument<'input>> = all:list(argument) {? check_order(&all).map(|()| all) };
        #[label = "an argument"]
        rule argument -> Argument<'input> =
              arg:name "=" value:expression => Argument::Keyword
            / "**" value:expression { Argument::Keyword { arg: None, value } }
            / it:starred(expression) => Argument::Positional(it)
            / elt:named_expression generators:comprehension+ &")"
                { Argument::Generator(Expr::GeneratorExp { elt: elt.into(), generators }) }
            / it:named_expression => Argument::Positional(it);

        #[label = "an operator"]
        rule subscript -> Expr<'input> =
            it:brackets(tuple_of(index)) { if it.is_starred() { Expr::Tuple { elts: vec![it] } } else { it } };
        rule index -> Expr<'input> =
              starred(expression)
            / ":" upper:expression? step:step => Expr::Slice { lower: None }
            / lower:named_expression if { lower.is_plain() } ":" upper:expression? step:step => Expr::Slice
            / named_expression;
        rule step -> Option<Expr<'input>> = after(":", expression?) / { None };

        rule atom -> Expr<'input> =
              strings
            / it:name => Expr::Name(it)
            / numeral(number)
            / it:singleton => Expr::Constant(it)
            / "..." { Expr::Constant(Constant::Ellipsis) }
            / parens(in_parens / { Expr::Tuple { elts: Vec::new() } })
            / brackets(in_brackets)
            / braces(in_braces);

        rule singleton -> Constant<'input> =
            "None" { Constant::None } / "True" { Constant::True } / "False" { Constant::False };
        rule numeral(digits: rule<&'input str>) -> Expr<'input> = it:digits { Expr::Constant(Constant::Number(it)) };

        rule in_parens -> Expr<'input> =
              it:yield_expression => Expr::Group(it)
            / first:element "," rest:list(element) { Expr::Tuple { elts: prepend(first, rest) } }
            / elt:element if { !elt.is_starred() } generators:comprehension+ => Expr::GeneratorExp
            / it:element if { !it.is_starred() } => Expr::Group(it);

        rule in_brackets -> Expr<'input> =
              elt:element if { !elt.is_starred() } generators:comprehension+ => Expr::ListComp
            / first:element rest:more(element) { Expr::List { elts: prepend(first, rest) } }
            / { Expr::List { elts: Vec::new() } };

        rule in_braces -> Expr<'input> =
              &("**" / "}") entries:list(entry) => Expr::Dict
            / key:element ":" value:expression if { key.is_plain() } generators:comprehension+ => Expr::DictComp
            / key:element ":" value:expression if { key.is_plain() } else key: "this key needs parentheses"
                rest:more(entry) { Expr::Dict { entries: prepend((Some(key), value), rest) } }
            / elt:element if { !elt.is_starred() } generators:comprehension+ => Expr::SetComp
            / first:element rest:more(element) { Expr::Set { elts: prepend(first, rest) } };
        rule entry -> (Option<Expr<'input>>, Expr<'input>) =
              "**" value:arithmetic { (None, value) }
            / key:expression ":" value:expression { (Some(key), value) };

        rule comprehension -> Comprehension<'input> =
            is_async:quiet("async")? "for" target:tuple_of(target) "in" iter:disjunction
            ifs:after("if", disjunction)* => Comprehension;

        // ---- Names and numbers

        token name -> &str = !keyword it:$(name_start name_part*) { it };
        token name_start = ['a'..='z' | 'A'..='Z' | '_'] / [c @ '\u{80}'.. if is_xid_start(c)];
        token name_part = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'] / [c @ '\u{80}'.. if is_xid_continue(c)];

        /// `match`, `case` and `_` are not among them: they are keywords only where a rule asks for them.
        token keyword = (
              "False" / "None" / "True" / "and" / "assert" / "async" / "as" / "await" / "break" / "class"
            / "continue" / "def" / "del" / "elif" / "else" / "except" / "finally" / "for" / "from" / "global"
            / "if" / "import" / "in" / "is" / "lambda" / "nonlocal" / "not" / "or" / "pass" / "raise"
            / "return" / "try" / "while" / "with" / "yield"
        ) !name_part;

        token number -> &str =
            it:$(quiet(
                  "0x"i ("_"? ['0'..='9' | 'a'..='f' | 'A'..='F'])+
                / "0o"i ("_"? ['0'..='7'])+
                / "0b"i ("_"? ['0' | '1'])+
                / !"0o"i (digits ("." digits?)? / "." digits) ("e"i ['+' | '-']? digits)? "j"i?
            ))
            if { !has_leading_zero(it) } else "a decimal integer cannot start with 0; octal starts with `0o`"
            (!name_part / &quiet("and" / "else" / "for" / "if" / "in" / "is" / "not" / "or") / expected("the end of the number"))
            { it };
        token digits = ['0'..='9'] ("_"? ['0'..='9'])*;

        // ---- Strings

        rule strings -> Expr<'input> = first:string rest:string* {? strings::concatenate(first, rest) };

        token string -> Expr<'input> =
              "u"i? text:quoted {? strings::string(text, false) }
            / raw:prefix("b"i) text:quoted {? strings::bytes(text, raw) }
            / raw:prefix("f"i) body:&quoted quote:$(long_quote / ['"' | '\''])
                it:within(body.chars().count(), f_string(raw)) text(quote) { it }
            / "r"i text:quoted {? strings::string(text, true) };

        /// Whether there is an `r` beside the letter.
        token prefix(letter: rule) -> bool =
            raw:quiet("r"i letter { true } / letter raw:"r"i? { raw.is_some() }) &quiet(['"' | '\'']) { raw };

        token quoted -> &str =
            long("\"\"\"") / long("'''") / !long_quote it:(short("\"") / short("'")) { it };
        token long(quote: rule) -> &str =
            quote text:$(([^ '"' | '\'' | '\\'] / escaped / !quote [_])*) quote { text };
        token short(quote: rule) -> &str =
            quote text:$(([^ '"' | '\'' | '\\' | '\r' | '\n'] / escaped / !quote ['"' | '\''])*) quote { text };
        token long_quote = "\"\"\"" / "'''";
        token escaped = "\\" ("\r\n" / [_]);

        // An f-string ends where any string would, and only then are its fields read. So is a field's
        // expression: first its extent, then its meaning.

        token f_string(raw: bool) -> Expr<'input> =
            parts:(f_text(raw) / doubled_brace / field(format_spec(raw, field(format_spec(raw, too_deep)))))* eof
            { strings::joined(parts) };

        token f_text(raw: bool) -> Expr<'input> =
            text:$(quiet([^ '{' | '}' | '\\'] / if { !raw } ("\\N{" [^ '}']* "}" / "\\\\") / "\\")+)
            {? strings::string(text, raw) };
        token doubled_brace -> Expr<'input> = it:$("{{" / "}}") {? strings::string(&it[1..], true) };

        token field(spec: rule<Expr<'input>>) -> Expr<'input> =
            "{" code:&$(field_code) label:&$(field_code equals)?
            value:within(code.chars().count(), joined(in_parens)) equals?
            conversion:("!" it:['s' | 'r' | 'a'] { it })? spec:spec? "}"
            { strings::field(label, value, conversion, spec) };
        token equals = "=" [' ' | '\t'..='\r']*;

        token format_spec(raw: bool, inner: rule<Expr<'input>>) -> Expr<'input> =
            ":" parts:(f_text(raw) / inner)* &"}" { strings::joined(parts) };
        rule too_deep -> Expr<'input> = ['{'] {? Err("fields nest only two deep") };

        /// All up to a `!`, `:`, `=` or `}` that is no part of an operator, a string or a bracket.
        token field_code = code_piece*;
        token code_piece =
              "!=" / "==" / "<=" / ">="
            / [^ '!' | ':' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'' | '#' | '\\']
            / ['(' | '[' | '{'] (code_piece / ['!' | ':' | '='])* [')' | ']' | '}']
            / text:quoted if { !text.contains('\\') };
    }
}

fn has_leading_zero(number: &str) -> bool {
    let significant = number.trim_start_matches(['0', '_']);
    number.starts_with('0')
        && !significant.is_empty()
        && significant.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}
