//! Statements.

autumn::grammar! {
    pub(super) part statements {
        // Compound statements

        #[label = "a statement"]
        rule statement -> Stmt<'input> =
              "if" first:branch elifs:clause("elif", branch)* orelse:clause("else", block)?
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
            / ":" >layout::block(statement);

        /// A further part of a compound statement, below its first keyword.
        rule clause<T>(keyword: rule, rest: rule<T>) -> T = &keyword layout::aligned() keyword >rest;

        rule branch -> (Expr<'input>, Block<'input>) = >named_expression >block;

        rule for_loop -> Loop<'input> =
            "for" target:tuple_of(target) "in" iter:expressions body:block
            orelse:clause("else", block)? => Loop;

        rule with_items -> Vec<WithItem<'input>> =
              >parens(trailing(with_item ++ ",")) &":"
            / with_item ++ ",";
        rule with_item -> WithItem<'input> =
            context_expr:expression optional_vars:("as" >target)? => WithItem;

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
            class:expression? name:(if { class.is_some() } "as" >name)? body:block => ExceptHandler;

        // Definitions

        rule definition -> Stmt<'input> =
              decorator_list:decorator* it:function
                { Stmt::FunctionDef(Box::new(Function { decorator_list, ..it })) }
            / decorator_list:decorator* "async" it:function
                { Stmt::AsyncFunctionDef(Box::new(Function { decorator_list, ..it })) }
            / decorator_list:decorator* "class" name:name bases:bases? body:block
                { Stmt::ClassDef(Box::new(Class { decorator_list, name, bases: bases.unwrap_or_default(), body })) };

        rule decorator -> Expr<'input> = "@" >named_expression layout::newline() layout::aligned();

        rule bases -> Vec<Argument<'input>> =
            >all:parens(arguments)
            if { !matches!(all[..], [Argument::Generator(_)]) } else "a generator cannot be a base class";

        rule function -> Function<'input> =
            "def" name:name args:parens(parameters(annotated(expression), annotated(star_expression), ")"))
            returns:("->" >expression)? body:block => Function;

        rule parameters(one: rule<Arg<'input>>, variadic: rule<Arg<'input>>, end: rule) -> Arguments<'input> =
            first:with_default(one, end)*
            after_slash:(if { !first.is_empty() } listed("/", end) >with_default(one, end)*)?
            if { defaults_come_last(first.iter().chain(after_slash.iter().flatten())) }
                else "a parameter without a default cannot follow one with a default"
            (vararg, kwonlyargs):(
                  "*" it:listed(variadic, end) rest:with_default(one, end)* { (Some(it), rest) }
                / "*" "," rest:with_default(one, end)+ { (None, rest) }
                / { (None, Vec::new()) }
            )
            kwarg:("**" >listed(one, end))?
            (posonlyargs, args):({ match after_slash { Some(rest) => (first, rest), None => (Vec::new(), first) } })
            { Arguments { posonlyargs, args, vararg: vararg.map(Box::new), kwonlyargs, kwarg: kwarg.map(Box::new) } };

        rule with_default(parameter: rule<Arg<'input>>, end: rule) -> Arg<'input> =
            it:parameter default:("=" >expression)? ("," / &end)
            { Arg { default: default.map(Box::new), ..it } };
        rule annotated(kind: rule<Expr<'input>>) -> Arg<'input> = arg:name annotation:(":" >kind)? => Arg;
        rule unannotated -> Arg<'input> = arg:name { Arg { arg, annotation: None, default: None } };

        // Simple statements

        rule simple_statements -> Stmt<'input> =
            first:simple_statement rest:(";" >simple_statement)* ";"?
            { if rest.is_empty() { first } else { Stmt::Line(prepend(first, rest)) } };

        #[label = "a statement"]
        rule simple_statement -> Stmt<'input> =
              "pass" => Stmt::Pass
            / "break" => Stmt::Break
            / "continue" => Stmt::Continue
            / "return" value:expressions? => Stmt::Return
            / "raise" exc:expression? cause:(if { exc.is_some() } "from" >expression)? => Stmt::Raise
            / "assert" test:expression msg:("," >expression)? => Stmt::Assert
            / "del" targets:trailing(deleted ++ ",") => Stmt::Delete
            / "global" names:name ++ "," => Stmt::Global
            / "nonlocal" names:name ++ "," => Stmt::Nonlocal
            / "import" names:alias(dotted_name) ++ "," => Stmt::Import
            / "from" dots:"."* module:dotted_name? if { !dots.is_empty() || module.is_some() }
                "import" names:imported => Stmt::ImportFrom { level: dots.len() }
            / target:side quiet(":") if { target.is_single_target() } else target: "this cannot be annotated"
                annotation:expression value:("=" >assigned)? => Stmt::AnnAssign
            / target:side op:quiet(augmented) if { target.is_single_target() }
                else target: "this cannot be updated in place" value:assigned => Stmt::AugAssign
            / first:side rest:("=" >side)* { assignment(first, rest) };

        /// What stands on either side of an `=`.
        rule side -> Expr<'input> =
            >it:assigned equals:(&"=")? if { equals.is_none() || it.is_target() } else "this cannot be assigned to";
        rule assigned -> Expr<'input> = yield_expression / expressions;

        rule augmented -> Operator =
              "+=" { Operator::Add } / "-=" { Operator::Sub } / "*=" { Operator::Mult }
            / "@=" { Operator::MatMult } / "/=" { Operator::Div } / "//=" { Operator::FloorDiv }
            / "%=" { Operator::Mod } / "**=" { Operator::Pow }
            / "<<=" { Operator::LShift } / ">>=" { Operator::RShift }
            / "|=" { Operator::BitOr } / "^=" { Operator::BitXor } / "&=" { Operator::BitAnd };

        rule target -> Expr<'input> =
            >it:(starred(primary) / primary) if { it.is_target() } else "this cannot be assigned to";
        rule deleted -> Expr<'input> =
            >it:primary if { it.is_deletable() } else "this cannot be deleted";

        rule imported -> Vec<Alias<'input>> =
              "*" { vec![Alias { name: "*", asname: None }] }
            / parens(trailing(alias(name) ++ ","))
            / alias(name) ++ ",";
        rule alias(path: rule<&'input str>) -> Alias<'input> = name:path asname:("as" >name)? => Alias;
        rule dotted_name -> &str = $(name ++ ".");
    }
}
