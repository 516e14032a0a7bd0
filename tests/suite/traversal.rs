//! `ast::visit` and `ast::rewrite`.

use std::{fmt::Debug, rc::Rc, time::Duration};

use autumn::ast::{self, Child, Node};
use autumn::{Ast, Traverse};

#[derive(Ast, Traverse, Debug)]
enum Expr<'a> {
    Name(&'a str),
    Not(Child<Expr<'a>>),
    Block(Vec<Statement<'a>>),
    Timed(Option<Vec<(Duration, Expr<'a>)>>),
    Shared(Rc<Expr<'a>>),
}

#[derive(Ast, Traverse, Debug)]
struct Statement<'a> {
    label: String,
    value: Expr<'a>,
}

fn statement<'a>(label: &str, value: Expr<'a>) -> Statement<'a> {
    Statement { label: label.into(), value }
}

fn names<'a>(tree: &impl ast::Traverse<'a>) -> Vec<&'a str> {
    let mut names = Vec::new();
    ast::visit(tree, |step| {
        if let Some(Expr::Name(name)) = step.before() {
            names.push(*name);
        }
    });
    names
}

#[test]
fn each_node_comes_before_and_after_its_children_unless_those_are_skipped() {
    let inner = vec![statement("b", Expr::Name("x")), statement("skip", Expr::Name("y"))];
    let timed = Expr::Timed(Some(vec![(Duration::ZERO, Expr::Name("z"))]));
    let tree = [statement("a", Expr::Block(inner)), statement("c", timed)];
    let mut log = String::new();
    ast::visit(&tree, |step| {
        if let Some(Statement { label, .. }) = step.before() {
            log += &format!("{label}(");
            if label == "skip" {
                step.skip_children();
            }
        } else if step.after::<Statement>().is_some() {
            log += ")";
        } else if step.after::<Expr>().is_some() {
            log += step.node().kind();
        }
    });
    assert_eq!(log, "a(b(Name)skip()Block)c(NameTimed)");
}

#[test]
fn a_rewrite_goes_into_what_it_put_there_only_before_the_children() {
    let text = String::from("new");
    let wrapped = |name| Expr::Not(Expr::Name(name).into());
    let mut tree = vec![Expr::Name("before"), Expr::Name("after"), wrapped("kept")];
    ast::rewrite(&mut tree, |step| {
        match step.before() {
            Some(expr @ Expr::Name("before")) => *expr = wrapped("old"),
            Some(Expr::Name(name @ ("old" | "kept"))) => *name = &text,
            Some(Expr::Not(_)) => step.skip_children(),
            _ => {}
        }
        if let Some(expr @ Expr::Name("after")) = step.after() {
            *expr = wrapped("old");
        }
    });
    assert_eq!(names(&tree), ["new", "old", "kept"]);
}

#[test]
fn a_shared_node_is_visited_but_not_rewritten() {
    let shared = Rc::new(Expr::Name("shared"));
    let mut tree = (Expr::Shared(Rc::clone(&shared)), Expr::Shared(Expr::Name("own").into()));
    ast::rewrite(&mut tree, |step| {
        if let Some(Expr::Name(name)) = step.after() {
            *name = "new";
        }
    });
    assert_eq!(names(&tree), ["shared", "new"]);
}

#[derive(Ast, Traverse)]
struct Tagged<T: Node, Tag, const N: usize>
where
    T: Debug,
{
    node: T,
    tags: [Tag; N],
}

#[derive(Ast, Traverse)]
struct Pair<'a, 'b>(Tagged<Expr<'a>, u8, 1>, Tagged<Statement<'b>, u8, 1>, Tagged<Expr<'b>, i8, 1>);

#[test]
fn generic_types_are_told_apart_by_their_arguments() {
    let tree = Pair(
        Tagged { node: Expr::Name("a"), tags: [1] },
        Tagged { node: statement("", Expr::Name("b")), tags: [2] },
        Tagged { node: Expr::Name("c"), tags: [3] },
    );
    assert_eq!(names(&tree), ["a", "b", "c"]);
    let mut tags = Vec::new();
    ast::visit(&tree, |step| tags.extend(step.before::<Tagged<Expr, u8, 1>>().map(|it| it.tags)));
    assert_eq!(tags, [[1]]);
}

#[test]
fn a_tree_may_be_deeper_than_the_stack() {
    let mut tree = (0..100_000).fold(Expr::Name("old"), |inner, _| Expr::Not(inner.into()));
    ast::rewrite(&mut tree, |step| {
        if let Some(Expr::Name(name)) = step.after() {
            *name = "new";
        }
    });
    assert_eq!(names(&tree), ["new"]);
}
