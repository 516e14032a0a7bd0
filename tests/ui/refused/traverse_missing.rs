use autumn::{Ast, Traverse};

#[derive(Ast, Traverse)]
struct Block {
    statements: Vec<Statement>,
}

#[derive(Ast)]
struct Statement;

fn main() {}
