//! Which values are nodes, where children are found, and deep trees of unusual shapes.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use autumn::ast::{self, Child, Node};
use autumn::{Ast, Span};

type Pointer<T> = Box<T>;

#[derive(Ast)]
struct Class(#[ast(span)] Span);

#[derive(Ast)]
enum Expr {
    Expr(Child<Expr>),
    One,
}

#[derive(Ast)]
enum Statement {
    Class(Pointer<Class>),
    Expr(Expr),
    Export(Class),
    #[ast(transparent)]
    Other(Class),
}

fn class() -> Class {
    Class(Span::from(2..5))
}

fn kinds(root: &dyn Node) -> Vec<&'static str> {
    ast::walk(root).map(Node::kind).collect()
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(96 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_variant_and_the_struct_of_its_name_are_one_node() {
    let statement = Statement::Class(Box::new(class()));
    assert_eq!(kinds(&statement), ["Class"]);
    assert_eq!(ast::tree(&statement).with_spans().to_string(), "Class @2..5\n");
    assert_eq!(statement.span().unwrap(), 2..5);
    assert!(statement.children().is_empty());
}

#[test]
fn other_variants_are_nodes_of_their_own() {
    #[derive(Ast)]
    enum Group {
        Class(Vec<Class>),
    }

    assert_eq!(kinds(&Statement::Expr(Expr::One)), ["Expr", "One"]);
    assert_eq!(kinds(&Statement::Expr(Expr::Expr(Expr::One.into()))), ["Expr", "Expr", "One"]);
    assert_eq!(kinds(&Statement::Export(class())), ["Export", "Class"]);
    assert_eq!(Statement::Export(class()).span(), None);
    assert_eq!(kinds(&Group::Class(vec![class()])), ["Class", "Class"]);
}

#[test]
fn a_transparent_value_has_the_span_of_its_only_node() {
    #[derive(Ast)]
    #[ast(transparent)]
    struct Both(Class, Class);

    assert_eq!(Statement::Other(class()).span().unwrap(), 2..5);
    assert_eq!(Both(class(), class()).span(), None);
}

#[test]
fn a_transparent_struct_in_a_tuple_keeps_the_names_of_its_fields() {
    #[derive(Ast)]
    #[ast(transparent)]
    struct Header {
        is_public: bool,
        base: Class,
    }

    #[derive(Ast)]
    struct Interface(Box<Header>);

    let interface = Interface(Box::new(Header { is_public: true, base: class() }));
    assert_eq!(ast::tree(&interface).to_string(), "Interface is_public=true\n  base: Class\n");
}

#[test]
fn a_foreign_type_in_a_tuple_hides_no_node() {
    struct Foreign;

    macro_rules! holder {
        ($pair:ty) => {
            #[derive(Ast)]
            struct Holder<'a> {
                from_a_macro: Vec<$pair>,
                slice: &'a [(Foreign, Class)],
                boxed: Box<[(Foreign, Class)]>,
                array: [(Foreign, Class); 1],
                counted: Rc<(Foreign, Class)>,
                atomic: Arc<[(Foreign, Class)]>,
                queue: VecDeque<(Foreign, Class)>,
            }
        };
    }
    holder!((Foreign, Class));

    let pair = || [(Foreign, class())];
    let holder = Holder {
        from_a_macro: pair().into(),
        slice: &pair(),
        boxed: pair().into(),
        array: pair(),
        counted: Rc::new((Foreign, class())),
        atomic: pair().into(),
        queue: pair().into(),
    };
    assert_eq!(holder.children().len(), 7);
}

#[test]
fn a_long_chain_of_transparent_values_takes_no_stack() {
    #[derive(Ast)]
    #[ast(transparent)]
    enum List {
        More(Child<List>, Class),
        Empty,
    }

    #[derive(Ast)]
    struct File {
        classes: List,
    }

    on_a_small_stack(|| {
        let more = |list: List, at| List::More(list.into(), Class(Span::from(at..at)));
        let file = File { classes: (0..100_000).fold(List::Empty, more) };
        assert!(file.children().iter().map(|it| it.span().unwrap().start).eq(0..100_000));
        assert_eq!(ast::walk(&file).count(), 100_001);
        assert_eq!(ast::tree(&file).to_string().matches("\n  classes: Class").count(), 100_000);
    });
}

#[test]
fn a_long_chain_of_leaves_or_of_wrappers_takes_no_stack() {
    #[derive(Ast)]
    #[ast(leaf)]
    enum Type {
        Pointer(Child<Type>),
        Int,
    }

    #[derive(Ast)]
    struct Cast(Type);

    on_a_small_stack(|| {
        let cast = Cast((0..100_000).fold(Type::Int, |to, _| Type::Pointer(to.into())));
        assert!(ast::tree(&cast).to_string().ends_with("Pointer, … 100001 in all]\n"));
        let nested = (0..100_000).fold(Expr::One, |inner, _| Expr::Expr(inner.into()));
        assert_eq!((ast::walk(&nested).count(), nested.span()), (100_001, None));
    });
}

#[test]
fn a_deep_tree_is_dropped_through_every_container() {
    #[derive(Ast)]
    enum Tree<'a, T> {
        List(Vec<(T, Option<Child<Self>>)>),
        Queue(VecDeque<Child<Self>>),
        Slice(Box<[(T, Child<Self>)]>),
        Counted(Rc<Child<Self>>),
        Text(&'a str),
    }

    on_a_small_stack(|| {
        let (text, marker) = (String::from("borrowed"), Rc::new(()));
        for shape in 0..4 {
            let bottom = Tree::List(vec![(marker.clone(), Some(Tree::Text(&text).into()))]);
            let tree = (0..20_000).fold(bottom, |inner, _| match shape {
                0 => Tree::List(vec![(marker.clone(), Some(inner.into()))]),
                1 => Tree::Queue([inner.into()].into()),
                2 => Tree::Slice([(marker.clone(), inner.into())].into()),
                _ => Tree::Counted(Rc::new(inner.into())),
            });
            assert_eq!(ast::walk(&tree).count(), 20_002);
            drop(tree);
            assert_eq!(Rc::strong_count(&marker), 1);
        }
    });
}

#[test]
fn the_stack_that_a_drop_takes_does_not_grow_with_the_size_of_its_frames() {
    /// Doubles the fields at each step. Many fields make a large frame in a debug build.
    macro_rules! wide {
        ([] $($fields:tt)*) => {
            #[derive(Ast, Default)]
            struct Wide(Option<Child<Wide>>, $($fields)*);
        };
        ([$_step:tt $($steps:tt)*] $($fields:tt)*) => { wide!([$($steps)*] $($fields)* $($fields)*); };
    }
    wide!([1 2 3 4 5 6 7 8] #[ast(default)] u8,);

    on_a_small_stack(|| {
        let mut tree = Wide::default();
        for _ in 0..1_000 {
            tree.0 = Some(std::mem::take(&mut tree).into());
        }
        assert_eq!(ast::walk(&tree).count(), 1_001);
    });
}
