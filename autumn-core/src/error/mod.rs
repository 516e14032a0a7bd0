//! Parse errors, and how they are shown.

mod cause;
mod escape;
#[cfg(any(feature = "report", feature = "miette"))]
mod excerpt;
#[cfg(feature = "document")]
mod fix;
mod hex_report;
mod label;
mod line_map;
mod lines;
#[cfg(feature = "miette")]
mod miette;
mod parse_error;
mod refusal;
#[cfg(feature = "report")]
mod report;

pub(crate) use cause::Cause;
#[cfg(feature = "document")]
pub(crate) use escape::visibly_quoted;
pub(crate) use escape::{harmless, quoted};
#[cfg(feature = "document")]
pub use fix::{Change, Fix};
pub use hex_report::HexReport;
pub use label::Label;
pub(crate) use label::Location;
pub use line_map::LineMap;
pub use lines::{LineCounter, LineIndex};
pub(crate) use lines::{advanced, line_and_column};
pub(crate) use parse_error::{Details, END_OF_FIELD, END_OF_INPUT, Suggestion};
pub use parse_error::{ErrorKind, ParseError};
pub(crate) use refusal::Coordinates;
pub use refusal::{Place, Refusal};
#[cfg(feature = "report")]
pub use report::Report;
