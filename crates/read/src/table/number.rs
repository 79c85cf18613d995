//! Numbers as people and programs spell them in tables.

use super::fault::Fault;

/// The value of a cell, whichever of `.` and `,` is its decimal mark. An empty cell is NaN.
pub fn parse(cell: &str) -> Option<f64> {
    if let Ok(value) = cell.parse() {
        return Some(value);
    }
    let lower = cell.to_ascii_lowercase();
    let missing = ["", "na", "n/a", "null", "none", "nan(ind)", "-nan(ind)"];
    if missing.contains(&lower.as_str()) || starts_with_error(cell) {
        return Some(f64::NAN);
    }
    let mut plain = lower.replace('−', "-").replace(',', ".").replace('d', "e");
    // Fortran drops the letter when an exponent has three digits: 1.0-100.
    if let [.., b'0'..=b'9', b'+' | b'-', _, _, _] = plain.as_bytes()
        && plain.contains('.')
    {
        plain.insert(plain.len() - 4, 'e');
    }
    plain.parse().ok()
}

/// Whether `text` starts with what a spreadsheet writes for a failed formula, which is no comment.
pub fn starts_with_error(text: &str) -> bool {
    let errors = ["#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];
    errors.iter().any(|error| text.starts_with(error))
        || text.starts_with("###") && text.trim_start_matches('#').starts_with([',', ';', '\t'])
}

/// Whether `cell` is what a program writes for a number that it cannot: Fortran's `****`, or `-1.#IND`.
pub fn is_spoilt(cell: &str) -> bool {
    cell.starts_with("***") || cell.contains("1.#") || cell.to_ascii_lowercase().contains("nan(")
}

/// Watches the decimal marks of one table, since `1,234` and `1.234` each have two readings.
#[derive(Default)]
pub struct Marks {
    /// The first cell, with its line, in which a point or a comma can only be a decimal mark.
    certain: [Option<(usize, String)>; 2],
    /// The first in which it could also group thousands.
    doubtful: [Option<(usize, String)>; 2],
}

impl Marks {
    /// The value of a cell, as [`parse`] gives it. Its mark is noted.
    #[inline]
    pub fn parse(&mut self, line: usize, cell: &str) -> Option<f64> {
        parse(cell).inspect(|_| self.see(line, cell))
    }

    /// Whether a point is known to be a decimal mark, so that further points tell nothing new.
    pub fn is_point_certain(&self) -> bool {
        self.certain[0].is_some()
    }

    fn see(&mut self, line: usize, cell: &str) {
        let Some((whole, fraction)) = cell.split_once(['.', ',']) else { return };
        let mark = usize::from(cell[whole.len()..].starts_with(','));
        let whole = whole.trim_start_matches(['+', '-', '−']);
        let grouped = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        let first = if grouped { &mut self.doubtful[mark] } else { &mut self.certain[mark] };
        first.get_or_insert_with(|| (line, cell.to_owned()));
    }

    /// Refuses a table that cannot be read without a guess.
    pub fn check(&self, delimiter: char) -> Result<(), Fault> {
        let [point, comma] = [0, 1].map(|mark| self.certain[mark].as_ref().or(self.doubtful[mark].as_ref()));
        let (line, cause) = match (point, comma) {
            (Some((line, point)), Some((other, comma))) => {
                (line.max(other), format!("`{point}` (line {line}) and `{comma}` (line {other}) use different marks"))
            }
            // Semicolons between cells are what a spreadsheet writes when commas are decimal marks.
            (None, Some((line, comma))) if self.certain[1].is_none() && delimiter != ';' => {
                (line, format!("the comma in `{comma}` could be a decimal mark or group thousands"))
            }
            _ => return Ok(()),
        };
        Err(Fault::at(*line, cause + "; write numbers with one decimal mark and without thousands separators"))
    }
}
