//! The grammar of Python 3.11. Its entry is `python::module`.
//!
//! Alternatives that start alike share that start, so no rule here needs a memo. A target is read as
//! an expression and checked afterwards.

// The paths let another package include this file.
#[path = "grammar/expressions.rs"]
mod expressions;
#[path = "grammar/patterns.rs"]
mod patterns;
#[path = "shapes.rs"]
mod shapes;
#[path = "grammar/statements.rs"]
mod statements;
#[path = "strings.rs"]
mod strings;
#[path = "grammar/tokens.rs"]
mod tokens;

use autumn::{LayoutStyle, grammar};
use shapes::{assignment, check_order, defaults_come_last, if_chain, prepend};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::ast::*;

const LAYOUT: LayoutStyle = LayoutStyle::new().comment("#").continuation("\\").strict_tabs();

grammar! {
    pub grammar python for str {
        use grammar autumn::layout(LAYOUT);
        use part statements::statements;
        use part patterns::patterns;
        use part expressions::expressions;
        use part tokens::tokens;

        skip = layout::space();
        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{80}'..];

        #[document]
        pub rule module -> Module<'input> = body:layout::lines(statement) => Module;

        // Lists and brackets, for all parts

        /// The rest of a list, after its first item.
        rule more<T>(item: rule<T>) -> Vec<T> = "," >trailing(item ** ",") / { Vec::new() };

        /// One item, or with a comma a tuple.
        rule tuple_of(item: rule<Expr<'input>>) -> Expr<'input> =
              first:item "," rest:trailing(item ** ",") { Expr::Tuple { elts: prepend(first, rest) } }
            / item;

        /// An item and its comma, which the last one before `end` may leave out.
        rule listed<T>(item: rule<T>, end: rule) -> T = >item ("," / &end);

        // Lines are joined inside brackets. A pattern skips nothing, which leaves that to `joined`.
        rule parens<T>(inner: rule<T>) -> T = ['('] >joined(inner) ")";
        rule brackets<T>(inner: rule<T>) -> T = ['['] >joined(inner) "]";
        rule braces<T>(inner: rule<T>) -> T = ['{'] >joined(inner) "}";
        rule joined<T>(inner: rule<T>) -> T = layout::suspended(skip >inner);
    }
}

fn has_leading_zero(number: &str) -> bool {
    let significant = number.trim_start_matches(['0', '_']);
    number.starts_with('0')
        && !significant.is_empty()
        && significant.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}
