//! The grammar.

use autumn::grammar;

use crate::ast::{Branch, Expr, Program, Statement};
use crate::lexer::{Kind, Token};

grammar! {
    pub grammar script<'s> for [Token<'s>] {
        pub rule program -> Program<'s> =
            statements:(!eof it:recover(statement, (junk / close_brace) => Statement::Invalid()) { it })*
            => Program;

        rule block -> Vec<Statement<'s>> =
            open_brace
            all:(!close_brace it:recover(statement, junk => Statement::Invalid()) { it })*
            close_brace
            { all };

        #[label = "a statement"]
        rule statement -> Statement<'s> =
              fn_ name:name open_paren parameters:name ** comma close_paren body:block => Statement::Function
            / let_ name:name assign value:expression semicolon => Statement::Let
            / branches:branch ++ else_ otherwise:(else_ it:block { it })? => Statement::If
            / while_ condition:expression body:block => Statement::While
            / return_ value:expression? semicolon => Statement::Return
            / name:name assign value:expression semicolon => Statement::Assign
            / it:expression semicolon => Statement::Expression(it);

        rule branch -> Branch<'s> = if_ condition:expression body:block => Branch;

        #[label = "an expression"]
        rule expression -> Expr<'s> = precedence {
            left    { left:@ operator:or right:@ => Expr::Binary }
            left    { left:@ operator:and right:@ => Expr::Binary }
            none    { left:@ operator:comparison right:@ => Expr::Binary }
            left    { left:@ operator:plus_or_minus right:@ => Expr::Binary }
            left    { left:@ operator:factor right:@ => Expr::Binary }
            prefix  { operator:sign operand:@ => Expr::Unary }
            postfix { callee:@ open_paren arguments:expression ** comma close_paren => Expr::Call }
            atom    { atom }
        };

        rule atom -> Expr<'s> =
              name:name => Expr::Variable(name)
            / [Token { kind: Kind::Integer, text, .. }] => Expr::Integer(text)
            / [Token { kind: Kind::True | Kind::False, text, .. }] => Expr::Bool(text)
            / value:string => Expr::String(value)
            / open_paren it:expression close_paren { it };

        rule string -> &'input String =
            [Token { kind: Kind::String(value), .. }] {? value.as_ref().map_err(|flaw| flaw.message) };

        /// The rest of a statement: up to its semicolon, or to the end of its last block.
        token junk = plain* (semicolon / braces (else_ plain* braces)*) / plain+;
        token braces = open_brace (plain / semicolon / braces)* close_brace?;
        token plain = [^ Token { kind: Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace, .. }];

        token name -> &'s str = [Token { kind: Kind::Name, text, .. }] { *text };

        // Errors show these by their variants, `OpenParen` as "(". A `token` would go by its own name.
        rule fn_         = [Token { kind: Kind::Fn, .. }];
        rule let_        = [Token { kind: Kind::Let, .. }];
        rule return_     = [Token { kind: Kind::Return, .. }];
        rule while_      = [Token { kind: Kind::While, .. }];
        rule open_paren  = [Token { kind: Kind::OpenParen, .. }];
        rule close_paren = [Token { kind: Kind::CloseParen, .. }];
        rule open_brace  = [Token { kind: Kind::OpenBrace, .. }];
        rule close_brace = [Token { kind: Kind::CloseBrace, .. }];
        rule comma       = [Token { kind: Kind::Comma, .. }];
        rule semicolon   = [Token { kind: Kind::Semicolon, .. }];

        #[label = "\"if\""]   token if_    = [Token { kind: Kind::If, .. }];
        #[label = "\"else\""] token else_  = [Token { kind: Kind::Else, .. }];
        #[label = "\"=\""]    token assign = [Token { kind: Kind::Assign, .. }];

        token or -> &'s str = [Token { kind: Kind::Or, text, .. }] { *text };
        token and -> &'s str = [Token { kind: Kind::And, text, .. }] { *text };
        token comparison -> &'s str = [Token { kind: Kind::Comparison, text, .. }] { *text };
        token plus_or_minus -> &'s str = [Token { kind: Kind::Plus | Kind::Minus, text, .. }] { *text };
        token factor -> &'s str = [Token { kind: Kind::Factor, text, .. }] { *text };
        token sign -> &'s str = [Token { kind: Kind::Minus | Kind::Not, text, .. }] { *text };
    }
}
