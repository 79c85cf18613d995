//! A column of a table, as numbers.

pub use leafwise_read::Fault as Refusal;
use leafwise_read::{Block, Cell, Heading, Number};
use leafwise_util::format::{list, suggestion};
use leafwise_util::text::refuse_undecoded;

use super::names;
use super::precision::{Precision, precision};

pub type Result<T> = std::result::Result<T, Refusal>;

/// Some rows of one column.
#[derive(Clone, Debug)]
pub struct Column {
    pub heading: Heading,
    /// Its name for people.
    pub name: String,
    pub lines: Vec<usize>,
    pub texts: Vec<String>,
    pub cells: Vec<Cell>,
    /// NaN where a cell is no number.
    pub values: Vec<f64>,
    pub precision: Precision,
}

impl Column {
    /// Every column of `block` but the empty margins.
    pub fn all(block: &Block) -> Vec<Column> {
        let columns = (0..block.headings.len()).map(|index| Column::new(block, index));
        columns.filter(|column| !(column.heading.name.is_empty() && column.texts.concat().is_empty())).collect()
    }

    fn new(block: &Block, index: usize) -> Column {
        let texts: Vec<String> = block.rows.iter().map(|row| row.cells[index].clone()).collect();
        let cells: Vec<Cell> = texts.iter().map(|text| Cell::new(text)).collect();
        let number = |cell: &Cell| match *cell {
            Cell::Number(number) => number,
            _ => Number { value: cell.value().unwrap_or(f64::NAN), digits: None },
        };
        let numbers: Vec<Number> = cells.iter().map(number).collect();
        let heading = block.headings[index].clone();
        Column {
            name: Some(heading.full()).filter(|_| !heading.name.is_empty()).unwrap_or(format!("column {}", index + 1)),
            heading,
            lines: block.rows.iter().map(|row| row.line).collect(),
            texts,
            cells,
            values: numbers.iter().map(|number| number.value).collect(),
            precision: precision(&numbers),
        }
    }

    /// These of its rows, in this order.
    pub fn select(&self, rows: &[usize]) -> Column {
        fn pick<T: Clone>(all: &[T], rows: &[usize]) -> Vec<T> {
            rows.iter().map(|&row| all[row].clone()).collect()
        }
        Column {
            heading: self.heading.clone(),
            name: self.name.clone(),
            lines: pick(&self.lines, rows),
            texts: pick(&self.texts, rows),
            cells: pick(&self.cells, rows),
            values: pick(&self.values, rows),
            precision: Precision { doubts: pick(&self.precision.doubts, rows), ..self.precision },
        }
    }

    /// What stands in brackets after its numbers, as in `1.2e-3 (2.01)`, as a column without a heading.
    pub fn brackets(&self) -> Option<Column> {
        let inside = |text: &String| Some(text.rsplit_once('(')?.1).filter(|rest| rest.contains('.')).map(String::from);
        let texts: Vec<String> = self.texts.iter().map(|text| inside(text).unwrap_or_default()).collect();
        let (name, heading) = (format!("{} (…)", self.name), Heading::default());
        (!texts.concat().is_empty()).then(|| Column { name, heading, texts, ..self.clone() })
    }

    pub fn is_whole(&self) -> bool {
        self.values.iter().all(|value| value.fract() == 0.0)
    }

    pub fn is_constant(&self) -> bool {
        self.cells.windows(2).all(|pair| pair[0] == pair[1]) || self.values.windows(2).all(|pair| pair[0] == pair[1])
    }

    /// Whether it holds whole numbers that grow from each row to the next.
    pub fn rises(&self) -> bool {
        self.is_whole() && self.values.is_sorted_by(|a, b| a < b)
    }

    /// Whether it is one multiple of this `power` of `bases`, as far as its rounding and each row's relative `slack` allow.
    pub fn is_power_of(&self, bases: &[f64], power: f64, slack: impl Fn(usize) -> f64) -> bool {
        /// A number of one digit says little, but not nothing.
        const MOST_BLUR: f64 = 0.25;
        let (mut least, mut most) = (0.0, f64::INFINITY);
        for (row, value) in self.values.iter().enumerate() {
            let multiple = value / bases[row].powf(power);
            let blur = (self.precision.doubts[row] / value).clamp(1e-12, MOST_BLUR) + slack(row);
            if !(multiple > 0.0 && multiple.is_finite()) {
                return false;
            }
            (least, most) = (f64::max(least, multiple * (1.0 - blur)), most.min(multiple * (1.0 + blur)));
        }
        least <= most
    }

    /// Whether it goes up or down by one from row to row.
    pub fn counts_rows(&self) -> bool {
        self.is_whole() && [1.0, -1.0].iter().any(|step| self.values.windows(2).all(|pair| pair[1] - pair[0] == *step))
    }

    /// Refuses a column that cannot be a quantity.
    pub fn require_numbers(&self, header: Option<usize>) -> Result<()> {
        let is_text = |&row: &usize| matches!(self.cells[row], Cell::Text | Cell::Sides(_));
        let texts = || (0..self.cells.len()).filter(is_text);
        if let Some(row) = texts().find(|&row| is_spoilt(&self.texts[row])).or(texts().next()) {
            let advice = "if the column is no quantity, choose those that are with --columns";
            return Err(self.refuse(row, &format!("is not a number; {advice}")));
        }
        let is_per_cent = |row: usize| self.texts[row].ends_with('%');
        let mut bare = (0..self.cells.len()).filter(|&row| self.values[row].is_normal() && !is_per_cent(row));
        if let Some(row) = bare.next().filter(|_| (0..self.cells.len()).any(is_per_cent)) {
            return Err(self.refuse(row, "has no % sign, and others there have one; write them all alike"));
        }
        let unnamed = || {
            self.heading.name.is_empty().then(|| format!("{} has no name; give all the names with --names", self.name))
        };
        unnamed().or_else(|| refuse_undecoded(&self.name)).map_or(Ok(()), |cause| Err(Refusal(header, cause)))
    }

    /// A refusal of the cell in `row`, which `fault` completes.
    pub fn refuse(&self, row: usize, fault: &str) -> Refusal {
        Refusal(Some(self.lines[row]), format!("`{}` in column `{}` {fault}", self.texts[row], self.name))
    }
}

/// The place of the column that a `flag` calls `wanted`.
pub fn named(columns: &[Column], wanted: &str, flag: &str, header: Option<usize>) -> Result<usize> {
    let all: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
    let fault = match names::find(&all, wanted)[..] {
        [index] => return Ok(index),
        [] => format!("is not a column{}", suggestion(wanted, all.iter().map(String::as_str))),
        ref alike => format!("could be any of {}", list(alike.iter().map(|&index| format!("`{}`", all[index])))),
    };
    Err(Refusal(header, format!("{flag} names `{wanted}`, which {fault}")))
}

/// Whether a cell says that a number went wrong, or was left out.
pub fn is_spoilt(text: &str) -> bool {
    const MARKS: &str = "***,1.#,nan(,(nan,[nan,nan+,nanq,err:,error,fail,crash,diverg,not conv,overflow,timeout,unstable,\
                         indetermin,...,a date";
    MARKS.split(',').any(|mark| text.to_lowercase().contains(mark))
}

/// The cells along each side of each row, if the column is written as `16x16` or `16^2`.
pub fn sides(column: &Column) -> Option<Vec<Vec<f64>>> {
    let sides = |cell: &Cell| match (cell, &column.cells[0]) {
        (Cell::Sides(sides), Cell::Sides(first)) if sides.len() == first.len() && !sides.contains(&0.0) => {
            Some(sides.clone())
        }
        (&Cell::Power(side, power), &Cell::Power(_, first)) if power == first && side >= 1.0 && power > 0.0 => {
            Some(vec![side])
        }
        _ => None,
    };
    column.cells.iter().map(sides).collect()
}
