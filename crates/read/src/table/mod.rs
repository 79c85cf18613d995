//! Delimited and aligned text, as spreadsheets, scripts and people save it.
//!
//! Nothing below the header is skipped but blank rows, rules and comments, so no row of data can
//! go missing unnoticed.

mod body;
pub(crate) mod cells;
mod column;
mod fault;
pub(crate) mod header;
pub(crate) mod line;
mod name;
pub(crate) mod number;
mod options;
mod plain;
mod read;
mod source;

pub use fault::Fault;
pub use options::TableOptions;
pub use read::Table;
