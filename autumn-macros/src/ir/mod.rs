//! A grammar with its names resolved: what the analyses, checks, optimizer and emitter work on.
//!
//! A rule that takes parsing expressions appears once for each distinct list of them, so that all
//! that is known about an argument is known inside the rule as well.
//!
//! The types are generic over the [`Form`]s that only one stage has: [`written`] and [`optimized`]
//! name them for each.

mod expr;
mod grammar;
mod literal;
pub(crate) mod optimized;
mod walk;
pub(crate) mod written;

pub(crate) use expr::*;
pub(crate) use grammar::*;
pub(crate) use literal::Literal;
