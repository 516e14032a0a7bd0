//! The server as an editor meets it: another process, at the end of two pipes.

mod editor;
mod faults;
mod language;
mod lifecycle;
mod requests;
mod synchronization;
