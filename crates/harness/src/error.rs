//! The error for bad input and for failures of the machine. A failed gate is not an error.

use std::fmt::Display;
use std::path::Path;

/// Something that prevented a verdict: what happened, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

#[doc(hidden)]
impl Error {
    pub fn new(message: impl Display) -> Error {
        Error { message: message.to_string() }
    }

    /// An error about a whole file.
    pub fn file(path: &Path, cause: impl Display) -> Error {
        Error::new(format!("{}: {cause}", path.display()))
    }

    /// An error about one line of a file, counted from 1, which it quotes.
    pub fn line(path: &Path, line: usize, text: &str, cause: impl Display) -> Error {
        let quoted = crate::format::printable(&text.trim_end().chars().take(160).collect::<String>());
        Error::new(format!("{}:{line}: {cause}\n{line:>6} | {quoted}", path.display()))
    }
}
