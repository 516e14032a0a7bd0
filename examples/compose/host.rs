//! A language of indented blocks. It hands its blocks to the macro grammar, as bodies.

use autumn::{Ast, LayoutStyle, grammar};

use super::guest::{Definition, Invocation, macros};

#[derive(Ast)]
pub struct Block<'a> {
    statements: Vec<Statement<'a>>,
}

#[derive(Ast)]
pub enum Statement<'a> {
    Say {
        text: &'a str,
        number: usize,
    },
    When {
        condition: &'a str,
        body: Block<'a>,
    },
    #[ast(transparent)]
    Define(Definition<'a, Block<'a>>),
    #[ast(transparent)]
    Invoke(Invocation<'a>),
}

grammar! {
    pub grammar script for str {
        use grammar autumn::layout(LayoutStyle::new().comment("#"));
        use grammar macros;

        /// Numbers the `say` statements. A body that was undone must not count, and one that comes
        /// from the guest's memo table must.
        state said: CopyState<usize>;

        skip = layout::space();
        word = ['a'..='z'];
        token name -> &str = $(['a'..='z']+);

        pub rule file -> Block<'input> = statements:layout::lines(statement) => Block;

        rule block -> Block<'input> =
            statements:scoped(macros.defined, layout::block(statement)) => Block;

        rule statement -> Statement<'input> =
              "say" text:name number:do { said.set(said.get() + 1); said.get() } => Statement::Say
            / "when" condition:name body:block => Statement::When
            / it:macros::definition(body:block layout::aligned() { body }) => Statement::Define(it)
            / it:macros::invocation() => Statement::Invoke(it);
    }
}
