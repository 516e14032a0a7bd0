//! What a tree has to say to an editor, in offsets and lines. Nothing here recurses.

pub(crate) mod analysis;
mod colours;
mod folds;
mod guesses;
pub(crate) mod outline;
pub(crate) mod roles;
pub(crate) mod style;
