//! Type-level numbers that tell grammars apart.
//!
//! A macro cannot see into another grammar, so it cannot know that two of its guests share a third.
//! Each grammar carries a hash of itself as a tree of bits, which the trait solver can compare.

/// A zero bit, or the answer "no".
pub struct Zero;
/// A one bit, or the answer "yes".
pub struct One;

pub trait Equals<Other> {
    type Answer;
}

pub trait And<Other> {
    type Answer;
}

macro_rules! truth_table {
    ($operation:ident: $($left:ident $right:ident $answer:ident),*) => {$(
        impl $operation<$right> for $left {
            type Answer = $answer;
        }
    )*};
}

truth_table!(Equals: Zero Zero One, Zero One Zero, One Zero Zero, One One One);
truth_table!(And: Zero Zero Zero, Zero One Zero, One Zero Zero, One One One);

impl<A: Equals<C>, B: Equals<D>, C, D> Equals<(C, D)> for (A, B)
where
    A::Answer: And<B::Answer>,
{
    type Answer = <A::Answer as And<B::Answer>>::Answer;
}
