//! One column, as its cells arrive.

use leafwise_util::format;

use super::fault::Fault;
use super::number::{self, Marks};
use crate::budget::Budget;

/// What a column has turned out to be so far.
pub enum Kind {
    /// Numbers, or missing values.
    Numbers,
    /// Only missing values so far. Its first other cell decides between numbers and text.
    Undecided,
    /// Text, whose first cell is the fault if a number follows.
    Text(Fault),
    /// Nobody asked for it.
    Unwanted,
}

/// A column that is being read.
pub struct Column {
    /// Its name, as the header spells it.
    pub name: String,
    /// What it holds.
    pub kind: Kind,
    /// Its values, unless it is left alone.
    pub values: Vec<f64>,
}

impl Column {
    /// Takes in the column's cell on `line`.
    #[inline]
    pub fn push(&mut self, line: usize, cell: &str, marks: &mut Marks, budget: &mut Budget) -> Result<(), Fault> {
        let value = match self.kind {
            Kind::Unwanted => return Ok(()),
            Kind::Numbers => marks.parse(line, cell).ok_or_else(|| self.not_a_number(line, cell))?,
            Kind::Undecided | Kind::Text(_) => match self.decide(line, cell, marks)? {
                Some(value) => value,
                None => return Ok(()),
            },
        };
        budget.push(&mut self.values, value).map_err(|cause| Fault(None, cause))
    }

    /// Whether a number can go straight into the column, or be dropped, with nothing to decide.
    pub fn is_settled(&self) -> bool {
        matches!(self.kind, Kind::Numbers | Kind::Unwanted)
    }

    /// Whether the column is left alone.
    pub fn is_set_aside(&self) -> bool {
        matches!(self.kind, Kind::Text(_) | Kind::Unwanted)
    }

    /// The value to keep, if any, of a cell in a column that may be text.
    fn decide(&mut self, line: usize, cell: &str, marks: &mut Marks) -> Result<Option<f64>, Fault> {
        let value = marks.parse(line, cell);
        let is_number = value.is_some_and(|value| !value.is_nan());
        match &self.kind {
            Kind::Text(first) if is_number => return Err(first.clone()),
            Kind::Text(_) => return Ok(None),
            _ if is_number => self.kind = Kind::Numbers,
            _ if value.is_some() => {}
            _ if number::is_spoilt(cell) => return Err(self.not_a_number(line, cell)),
            _ => self.kind = Kind::Text(self.not_a_number(line, cell)),
        }
        Ok(value)
    }

    #[cold]
    fn not_a_number(&self, line: usize, cell: &str) -> Fault {
        let (cell, name) = (format::printable(cell), format::printable(&self.name));
        Fault::at(line, format!("`{cell}` in column `{name}` is not a number; a table holds numbers only"))
    }
}
