//! The three reasons for which a value is cloned, each with its own compile error.

macro_rules! needs_clone {
    ($name:ident, $message:literal, $label:literal, $note:literal) => {
        #[diagnostic::on_unimplemented(message = $message, label = $label, note = $note)]
        pub trait $name {
            fn reuse(&self) -> Self;
        }

        impl<T: Clone> $name for T {
            #[inline]
            fn reuse(&self) -> T {
                self.clone()
            }
        }
    };
}

needs_clone!(
    Memoized,
    "the value of a `#[memo]` rule must be `Clone`, and `{Self}` is not",
    "each memo hit hands out a copy of this rule's value",
    "derive `Clone` for the value, wrap it in an `Rc`, or remove `#[memo]`"
);

needs_clone!(
    Seed,
    "the value of this left-recursive rule must be `Clone`, and `{Self}` is not",
    "this rule's seed can be used more than once",
    "a seed is moved only if its cycle becomes a loop: enter the cycle through a rule that all of \
     its paths pass, and put each recursive call first in its alternative"
);

needs_clone!(
    Operand,
    "this left operand must be `Clone`, and `{Self}` is not",
    "a hook takes it while the alternative can still fail, and then it is needed again",
    "check it in a guard, borrow it with `&`, or put a cut `~` before the hook"
);
