//! The library as users see it, a module for each topic.

mod states;
mod states_derive;
mod states_laws;
