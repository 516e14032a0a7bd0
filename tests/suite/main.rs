//! The library as users see it, a module for each topic.
