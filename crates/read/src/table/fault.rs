//! Why text is not read as a table.

use leafwise_util::format;

/// The line at fault, unless the whole file is, and the reason.
#[derive(Clone, Debug)]
pub struct Fault(pub Option<usize>, pub String);

impl Fault {
    /// A fault of the line with this number.
    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Fault {
        Fault(Some(line), cause.into())
    }

    /// The row on `line` has so many `cells`, and there are so many `names`, from a header or from the caller.
    pub(crate) fn misfit(line: usize, cells: usize, names: usize, has_header: bool) -> Fault {
        let expected = match has_header {
            true => format!("the header has {names}"),
            false => format::count(names, "column is named", "columns are named"),
        };
        let hint = if cells < names { "is it cut short?" } else { "is a name missing, or a comma a decimal mark?" };
        Fault::at(line, format!("this row has {} and {expected}; {hint}", format::count(cells, "cell", "cells")))
    }
}
