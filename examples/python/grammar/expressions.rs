//! Expressions.

autumn::grammar! {
    pub(super) part expressions {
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
        rule arguments -> Vec<Argument<'input>> = all:trailing(argument ** ",") {? check_order(&all).map(|()| all) };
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
        rule step -> Option<Expr<'input>> = ":" >expression? / { None };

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
            / first:element "," rest:trailing(element ** ",") { Expr::Tuple { elts: prepend(first, rest) } }
            / elt:element if { !elt.is_starred() } generators:comprehension+ => Expr::GeneratorExp
            / it:element if { !it.is_starred() } => Expr::Group(it);

        rule in_brackets -> Expr<'input> =
              elt:element if { !elt.is_starred() } generators:comprehension+ => Expr::ListComp
            / first:element rest:more(element) { Expr::List { elts: prepend(first, rest) } }
            / { Expr::List { elts: Vec::new() } };

        rule in_braces -> Expr<'input> =
              &("**" / "}") entries:trailing(entry ** ",") => Expr::Dict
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
            ifs:("if" >disjunction)* => Comprehension;
    }
}
