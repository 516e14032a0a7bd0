//! C17 as `gcc -E` leaves it, with GNU extensions. The entry point is `c::translation_unit`.
//!
//! The next token and the table of typedef names decide nearly every choice, and a cut `~` follows
//! the decision. So nothing is parsed twice, whether the input is valid or not.

// The paths let another package include this file.
#[path = "grammar/declarations.rs"]
mod declarations;
#[path = "grammar/expressions.rs"]
mod expressions;
#[path = "grammar/statements.rs"]
mod statements;
#[path = "grammar/tokens.rs"]
mod tokens;

use autumn::{State, grammar};

use super::ast::*;
use super::hooks::*;

grammar! {
    pub grammar c for str {
        use part declarations::declarations;
        use part statements::statements;
        use part expressions::expressions;
        use part tokens::tokens;

        state typedefs: Typedefs<'input> = BUILT_IN_TYPES.map(|name| (name, ())).into();

        #[document]
        pub rule translation_unit -> TranslationUnit<'input> =
            quiet(directive?) declarations:external_declaration* => TranslationUnit;
    }
}
