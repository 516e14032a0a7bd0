use autumn::{CopyState, State};

struct Tree;

fn checked(tree: Tree) -> Result<Tree, String> {
    Ok(tree)
}

autumn::grammar! {
    grammar clones for str {
        #[memo]
        pub rule memoized -> Tree = "a" { Tree };

        pub rule seed -> Tree = (t:seed "+" { t })? "a" { Tree };

        pub rule operand -> Tree = t:operand "+" {? checked(t) } / "a" { Tree };
    }
}

#[derive(Default, State)]
struct Layout {
    depth: CopyState<u8>,
}

autumn::grammar! {
    grammar writes for str {
        pub state layout: Layout;
        pub rule in_action = "a" { layout.depth.set(1) };
    }
}

fn main() {}
