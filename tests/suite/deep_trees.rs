//! Cloning, comparing, formatting and dropping trees that are far deeper than the stack.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use autumn::ast::{self, Child};
use autumn::{Ast, grammar};
use corosensei::{Coroutine, stack::DefaultStack};

const DEPTH: usize = 50_000;

#[derive(Ast, Clone, Debug, PartialEq, Hash)]
enum Expr {
    Add(Child<Expr>, Child<Expr>),
    Digit(char),
}

grammar! {
    grammar g for str {
        rule digit -> Expr = c:['0'..='9'] => Expr::Digit(c);
        pub rule sum -> Expr = a:sum "+" b:digit => Expr::Add(a, b) / digit;

        #[memo]
        rule memoized -> Expr = sum;
        pub rule twice -> Expr = it:memoized "!" { it } / &[_] it:memoized { it };

        // The recursive call is not first, so this cannot become a loop.
        pub rule seeded -> Expr = &[_] a:seeded "*" b:digit => Expr::Add(a, b) / sum;

        // The hook takes the operand while the alternative can still fail.
        pub rule operand -> Expr =
            a:operand "*" taken:({ a }) b:digit => Expr::Add(taken, b) / sum;
    }
}

fn sum(first: char) -> String {
    format!("{first}{}", "+1".repeat(DEPTH))
}

fn on_short_stacks(work: fn()) {
    std::thread::Builder::new().stack_size(48 << 10).spawn(work).unwrap().join().unwrap();
    let stack = DefaultStack::new(48 << 10).unwrap();
    Coroutine::<(), (), _>::with_stack(stack, move |_, ()| work()).resume(()).as_return().unwrap();
}

#[test]
fn the_parser_clones_memoized_values_seeds_and_operands() {
    on_short_stacks(|| {
        let nodes = |tree: Result<Expr, _>| ast::walk(&tree.unwrap()).count();
        assert_eq!(nodes(g::twice(&sum('1'))), 2 * DEPTH + 1);
        assert_eq!(nodes(g::seeded(&(sum('1') + "*2"))), 2 * DEPTH + 3);
        assert_eq!(nodes(g::operand(&(sum('1') + "*2"))), 2 * DEPTH + 3);
    });
}

#[test]
fn the_standard_derives_reach_the_deepest_node() {
    on_short_stacks(|| {
        let (tree, other) = (g::sum(&sum('1')).unwrap(), g::sum(&sum('2')).unwrap());
        let (copy, hasher) = (tree.clone(), RandomState::new());
        assert!(copy == tree && copy != other);
        assert_eq!(hasher.hash_one(&copy), hasher.hash_one(&tree));
        assert_ne!(hasher.hash_one(&copy), hasher.hash_one(&other));
        let shown = "Add(".repeat(DEPTH) + "Digit('2')" + &", Digit('1'))".repeat(DEPTH);
        assert!(format!("{other:?}") == shown);
    });
}

#[derive(Ast)]
struct Located<T>(T);

struct Plain<T>(T);

#[derive(Ast)]
#[allow(dead_code)]
enum Hidden {
    Generic(Child<Located<Hidden>>),
    Underived(Plain<Child<Hidden>>),
    Map(HashMap<u8, Child<Hidden>>),
    Erased(Box<dyn FnOnce()>),
    Shared(Rc<Child<Hidden>>, Rc<Child<Hidden>>),
    End(Rc<()>),
}

#[test]
fn a_drop_passes_through_any_container() {
    on_short_stacks(|| {
        let wrappers: [fn(Hidden) -> Hidden; 5] = [
            |it| Hidden::Generic(Located(it).into()),
            |it| Hidden::Underived(Plain(it.into())),
            |it| Hidden::Map(HashMap::from([(0, it.into())])),
            |it| {
                let child = Child::new(it);
                Hidden::Erased(Box::new(|| drop(child)))
            },
            |it| {
                let shared = Rc::new(Child::new(it));
                Hidden::Shared(shared.clone(), shared)
            },
        ];
        for wrap in wrappers {
            let marker = Rc::new(());
            drop((0..DEPTH).fold(Hidden::End(marker.clone()), |tree, _| wrap(tree)));
            assert_eq!(Rc::strong_count(&marker), 1);
        }
    });
}

#[derive(Ast, Clone)]
enum Chain {
    Link(Child<Chain>),
    End(Fuse),
}

struct Fuse(bool);

impl Clone for Fuse {
    fn clone(&self) -> Self {
        if self.0 {
            // Unlike `panic!`, this prints no backtrace, which would be as long as the chain.
            std::panic::resume_unwind(Box::new("blown"));
        }
        Fuse(false)
    }
}

#[test]
fn a_panic_at_the_bottom_comes_out_at_the_top() {
    on_short_stacks(|| {
        let chain = |end| (0..DEPTH).fold(Chain::End(end), |rest, _| Chain::Link(rest.into()));
        let lit = chain(Fuse(true));
        let panic = catch_unwind(AssertUnwindSafe(|| lit.clone())).err().unwrap();
        assert_eq!(panic.downcast_ref(), Some(&"blown"));
        assert_eq!(ast::walk(&chain(Fuse(false)).clone()).count(), DEPTH + 1);
    });
}
