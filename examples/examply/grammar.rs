//! The syntax.

use autumn::{LayoutStyle, grammar};

use crate::ast::{Block, Declaration, Expr, File, Import, Parameter, Statement, Type};

grammar! {
    pub grammar examply for str {
        use grammar autumn::layout(LayoutStyle::new().tab_width(4));
        use grammar crate::namespace::types;

        skip = [' ' | '\t']*;
        word = [c if c.is_alphanumeric()];

        #[document]
        pub rule file -> File<'input> =
            layout::first_line()
            imports:lines(import, !"import")
            classes:lines(class / alias / misplaced_import, eof)
            => File;

        rule import -> Import<'input> =
            "import" package:name ++ "." ":" name:name types::declare({ name }, { None }) => Import;
        rule misplaced_import -> Declaration<'input> =
            quiet("import") {? Err("imports come before all classes") };

        // Declarations

        #[label = "a declaration"]
        rule declaration -> Declaration<'input> =
              class
            / alias
            / "val" name:name annotation:annotation? value:initializer? => Declaration::Val
            / "var" name:name annotation:annotation? value:initializer? => Declaration::Var
            / "fun" name:name "(" parameters:parameters ")" result:annotation? body:statements
                => Declaration::Fun
            / "constructor" "(" parameters:parameters ")" body:statements => Declaration::Constructor;

        rule class -> Declaration<'input> =
            "class" name:name types::class({ name }) parent:parent? body:types::close(block(declaration)?)
            => Declaration::Class;
        rule parent -> Type<'input> = ":" name:types::inherit(any_type) => Type::SimpleType(name);

        rule alias -> Declaration<'input> =
            "alias" name:name "=" target:a_type types::declare({ name }, { target.name() })
            => Declaration::Alias;

        rule initializer -> Expr<'input> = "=" value:(block_call / expression) { value };
        rule parameters -> Vec<Parameter<'input>> = (name:name annotation:annotation? => Parameter) ** ",";
        rule annotation -> Type<'input> = ":" it:a_type { it };

        #[label = "a type"]
        rule a_type -> Type<'input> =
              name:any_type => Type::SimpleType(name)
            / "(" parameters:a_type ** "," ")" "->" result:a_type => Type::FunType;

        // Statements

        rule statements -> Block<'input> = types::scope(block(statement));

        #[label = "a statement"]
        rule statement -> Statement<'input> =
              it:declaration => Statement::Declaration(it)
            / "if" condition:expression body:statements => Statement::If
            / "while" condition:expression body:statements => Statement::While
            / "return" value:expression? => Statement::Return(value)
            / "break" => Statement::Break
            / "continue" => Statement::Continue
            / "skip" => Statement::Skip
            / it:(block_call / block_assignment / expression) => Statement::Expr(it);

        rule block_assignment -> Expr<'input> = target:identifier "=" value:block_call => Expr::Assign;

        #[label = "an expression"]
        rule block_call -> Expr<'input> =
              &(type_name arguments layout::newline() layout::indent()) ~ it:anonymous_class { it }
            / call:takes_block block:block_lambda { call.with_argument(block) };

        rule anonymous_class -> Expr<'input> =
            types::anonymous_class() name:types::inherit(name) arguments:arguments
            body:types::close(block(declaration))
            => Expr::CtorCall;

        rule takes_block -> Expr<'input> =
            start:pos call:postfix if { call.is_method_call_at(start) } { call } / function_call;

        rule block_lambda -> Expr<'input> = parameters:quiet(lambda_head)? body:statements => Expr::Lambda;
        rule lambda_head -> Vec<Parameter<'input>> = it:parameters "->" { it };

        // Expressions

        #[label = "an expression"]
        rule expression -> Expr<'input> = target:sum "=" value:expression => Expr::Assign / sum;

        rule sum -> Expr<'input> =
              left:sum "+" right:postfix => Expr::Sum
            / left:sum "-" right:postfix => Expr::Diff
            / postfix;

        #[label = "an expression"]
        rule postfix -> Expr<'input> = method_call / field_access / primary;
        rule method_call -> Expr<'input> =
            receiver:postfix "." name:name arguments:arguments => Expr::MethodCall;
        rule field_access -> Expr<'input> = receiver:postfix "." name:name => Expr::FieldAccess;

        rule primary -> Expr<'input> =
              "(" inner:expression ")" { inner }
            / text:string => Expr::StringLit(text)
            / digits:integer => Expr::IntegerLit(digits)
            / "this" arguments:arguments => Expr::ThisCall
            / "this" => Expr::This
            / "super" arguments:arguments => Expr::SuperCall
            / "{" parameters:lambda_head? body:lambda_body*<1> "}" => Expr::Lambda
            / name:type_name arguments:arguments => Expr::CtorCall { body: Vec::new() }
            / function_call
            / identifier;

        rule function_call -> Expr<'input> = !type_name name:name arguments:arguments => Expr::FunCall;
        rule identifier -> Expr<'input> = name:name => Expr::Identifier(name);
        rule lambda_body -> Statement<'input> = it:expression => Statement::Expr(it);
        rule arguments -> Vec<Expr<'input>> = "(" all:expression ** "," ")" { all };
        rule type_name -> &str = name:any_type types::is_type({ name }) { name };
        #[complete(types.declared.keys())]
        rule any_type -> &str = name;

        // Tokens

        token name -> &str = !keyword it:$([c if c.is_alphabetic()] [c if c.is_alphanumeric()]*) { it };
        rule keyword =
            "alias" / "break" / "class" / "constructor" / "continue" / "fun" / "if" / "import"
            / "return" / "skip" / "super" / "this" / "val" / "var" / "while";
        token integer -> &str = $(['0'..='9']+);
        token string -> &str = "\"" text:$([^ '"' | '\r' | '\n']*) "\"" { text };

        // Lines, and recovery

        rule block<T>(item: rule<T>) -> Vec<T> =
            layout::newline() layout::indent() ~ items:lines(item, layout::dedent()) { items };

        rule lines<T>(item: rule<T>, end: rule) -> Vec<T> =
            lines:until(recover(line(item), bad_line { None }), end) { lines.into_iter().flatten().collect() };
        rule line<T>(item: rule<T>) -> Option<T> = layout::aligned() it:item layout::newline() { Some(it) };

        /// A block below it may have mistakes of its own. Other lines that fit no block go with it.
        rule bad_line =
            (layout::aligned() rest_of_line statements? / rest_of_line) layout::newline()
            (!layout::aligned() !layout::dedent() rest_of_line layout::newline())*;
        token rest_of_line = [^ '\r' | '\n']+;
    }
}
