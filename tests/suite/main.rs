//! The library as users see it, a module for each topic.

mod ast_builders;
mod ast_shapes;
mod builders;
mod composition;
mod expressions;
mod failures;
mod generics;
mod good_guest;
mod inference;
mod inputs;
mod left_recursion;
mod limits;
mod lists;
mod memo;
mod operators;
mod ready_made;
mod recovery_order;
mod reports;
mod second_crate;
mod states;
mod states_derive;
mod states_laws;
mod surroundings;
mod tracing;
mod transactions;
mod trees;
