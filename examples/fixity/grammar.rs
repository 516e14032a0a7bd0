//! The grammar. An operator can be used from its declaration to the end of the enclosing `let`, or
//! of the file. None is built in.

use autumn::grammar;

use crate::ast::{Declaration, Expr, Item, Link, Program};
use crate::operator::{Associativity, Fixity, Operator};

const KEYWORDS: [&str; 8] = ["else", "if", "in", "infix", "infixl", "infixr", "let", "then"];

grammar! {
    pub grammar fixity for str {
        use grammar autumn::text;

        state operators: MapState<&str, Fixity>;

        // Items

        pub rule program -> Program<'input> =
            separator*
            items:(!eof it:recover(it:item end { it }, junk end => Item::Invalid) { it })*
            => Program;

        /// A `let` without `in` holds for the rest of the file. If `in` does follow, the first
        /// alternative is abandoned, and all that it declared goes with it.
        #[label = "a declaration or an expression"]
        rule item -> Item<'input> =
              "let" all:declaration ++ ";" !"in" => Item::Declarations(all)
            / it:declaration { Item::Declarations(vec![it]) }
            / it:expression => Item::Expression(it);

        rule end = separator+ / eof;

        #[label = "a declaration"]
        rule declaration -> Declaration<'input> =
              associativity:associativity level:level names:operator_name ++ ","
              do { for name in &names { operators.insert(*name, Fixity { associativity, level }); } }
              => Declaration::Fixity
            / (name, parameters):quiet(it:head equals { it }) body:expression => Declaration::Definition;

        rule associativity -> Associativity =
              "infixl" => Associativity::Left
            / "infixr" => Associativity::Right
            / "infix" => Associativity::None;

        rule level -> u8 =
              digits:digits {? digits.parse().ok().filter(|it| *it <= 9).ok_or("a level goes from 0 to 9") }
            / !digits { 9 };

        /// `a <+> b` or `f x y`.
        rule head -> (&str, Vec<&str>) =
              left:name name:operator_name right:name { (name, vec![left, right]) }
            / name:variable parameters:name* { (name, parameters) };

        // Operators

        rule expression -> Expr<'input> = operation(0);

        /// Operands joined by operators of level `lowest` and above.
        rule operation(lowest: u8) -> Expr<'input> =
              first:operation(lowest) links:chain(lowest) { Expr::chain(first, links) }
            / operand;

        /// A run of operators of one level. It is a loop, so its length is not nesting.
        rule chain(lowest: u8) -> Vec<Link<'input>> =
            first:operator if { first.fixity.level >= lowest }
            operand:operation(first.fixity.level + 1) mut links:link(first)*
            { links.insert(0, (first, operand)); links };

        rule link(first: Operator<'input>) -> Link<'input> =
            next:operator if { next.fixity.level == first.fixity.level }
            ~ if { first.fixity.chains_with(next.fixity) }
              else "cannot mix {first} and {next} without parentheses"
            operand:operation(next.fixity.level + 1)
            { (next, operand) };

        rule operator -> Operator<'input> = name:operator_name {?
            let fixity = operators.get(name).copied();
            fixity.map(|fixity| Operator { name, fixity }).ok_or_else(|| {
                format!("`{name}` has no `infixl`, `infixr` or `infix` declaration in scope")
            })
        };

        // Operands

        #[label = "an expression"]
        rule operand -> Expr<'input> =
              scoped(operators, "let" declarations:declaration ++ ";" "in" body:expression => Expr::Let)
            / "if" condition:expression "then" then:expression "else" otherwise:expression => Expr::If
            / "\\" parameters:name+ "->" body:expression => Expr::Lambda
            / application;

        rule application -> Expr<'input> = function:application argument:atom => Expr::Apply / atom;

        #[label = "an argument"]
        rule atom -> Expr<'input> =
              name:variable => Expr::Variable(name)
            / value:text::number() => Expr::Number(value)
            / text:text::string() { Expr::String(text.into_owned()) }
            / "[" items:expression ** "," "]" => Expr::List
            / "(" it:expression ")" { it };

        rule variable -> &str = name / "(" it:symbol ")" { it };

        // Tokens

        /// As in Haskell, an indented line continues the one before it.
        skip = ([' ' | '\t'] / comment / continuation)*;
        word = [c if c == '\'' || unicode_ident::is_xid_continue(c)];

        /// `-->` is an operator.
        token comment = "--" "-"* !symbol_character [^ '\r' | '\n']* / text::block_comment({ "{-" }, { "-}" });
        #[label = "end of line"]
        token separator = ['\r' | '\n' | ';'];
        token continuation = ['\r' | '\n'] &([' ' | '\t' | '\r' | '\n'] / comment);
        token junk = ([^ '\r' | '\n'] / continuation)*;

        token name -> &str = it:$(text::identifier() "'"*) if { !KEYWORDS.contains(&it) } { it };
        #[label = "a level"]
        token digits -> &str = text::digits();

        #[label = "an operator"]
        token operator_name -> &str = symbol / "`" it:name "`" { it };
        #[label = "an operator"]
        token symbol -> &str = it:$(symbol_character+) if { !matches!(it, "=" | "->" | "\\") } { it };
        token equals = "=" !symbol_character;
        token symbol_character =
              [c if "!#$%&*+-./:<=>?@\\^|~".contains(c)]
            / ['¬' | '±' | '×' | '÷' | '←'..='⋿' | '⟰'..='⟿' | '⨀'..='⫿'];
    }
}
