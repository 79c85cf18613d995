//! From a file to its tables, whichever way it is written.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result, format, text};

use super::block::{Block, LeftOut, SheetOptions};
use super::cell::{Cell, grouped};
use super::lines::records;
use super::record::own_delimiter;
use super::shapes::{TRANSPOSE, upright};
use super::{pairs, tecplot, tex, typed};
use crate::table::Fault;
use crate::table::number::Marks;

/// The largest file, the longest line and the most lines.
const MAX_BYTES: u64 = 16 << 20;
const MAX_LINE: usize = 1 << 14;
const MAX_LINES: usize = 20_000;

/// The tables of a file.
#[derive(Debug)]
pub struct Sheet {
    /// There is at least one.
    pub blocks: Vec<Block>,
    /// What is in none of them.
    pub left_out: LeftOut,
    path: PathBuf,
    /// The file's lines, if it is text.
    text: String,
}

impl Sheet {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path, options: SheetOptions<'_>) -> Result<Sheet> {
        let is_piped = path.as_os_str() == "-";
        let path = if is_piped { Path::new("standard input") } else { path };
        let bytes =
            if is_piped { text::bytes_of(std::io::stdin(), path, MAX_BYTES)? } else { text::bytes(path, MAX_BYTES)? };
        let mut sheet = Sheet { blocks: vec![], left_out: LeftOut::default(), path: path.into(), text: String::new() };
        let parts = if bytes.starts_with(b"PK\x03\x04") {
            worksheets(&bytes).map_err(|cause| Error::file(path, cause))?
        } else {
            sheet.text = text::from_bytes(&bytes, path)?;
            vec![(String::new(), sheet.text.clone())]
        };
        for (name, text) in &parts {
            let place = if parts.len() > 1 { format!("worksheet `{name}`: ") } else { String::new() };
            let blocks = blocks(text, options, &mut sheet.left_out);
            let blocks = blocks.map_err(|Fault(line, cause)| sheet.error(line, place + &cause))?;
            sheet.left_out.notes.extend(blocks.is_empty().then(|| format!("worksheet `{name}` (no table)")));
            let is_alone = blocks.len() == 1;
            sheet.blocks.extend(blocks.into_iter().map(|block| match parts.len() {
                1 => block,
                _ if is_alone => Block { title: name.clone(), ..block },
                _ => Block { title: format!("{name} {}", block.title).trim().to_owned(), ..block },
            }));
        }
        if sheet.blocks.is_empty() {
            return Err(sheet.error(None, no_table(&sheet.text, &bytes)));
        }
        Ok(sheet)
    }

    /// An error about the line with this number, or about the whole file.
    pub fn error(&self, line: Option<usize>, cause: impl Display) -> Error {
        let cause = format::printable(&cause.to_string());
        match (line, line.and_then(|line| self.text.lines().nth(line - 1))) {
            (Some(line), Some(text)) => Error::line(&self.path, line, text, cause),
            (Some(line), None) => Error::file(&self.path, format!("row {line}: {cause}")),
            (None, _) => Error::file(&self.path, cause),
        }
    }
}

/// Why a file has no table.
fn no_table(text: &str, bytes: &[u8]) -> String {
    let expected = "expected a row of column names with rows of numbers below it";
    match text.trim_start() {
        _ if bytes.trim_ascii().is_empty() => format!("the file is empty; {expected}"),
        text if text.contains("<table") => format!("this is HTML, which is not read; {expected}"),
        text if text.starts_with("{\"") || text.starts_with("[{") => {
            format!("this is JSON, which is not read; {expected}")
        }
        _ => format!("no table was found; {expected}; {TRANSPOSE}"),
    }
}

#[cfg(feature = "xlsx")]
fn worksheets(bytes: &[u8]) -> std::result::Result<Vec<(String, String)>, String> {
    crate::guard::guarded(|| super::workbook::worksheets(bytes))
}

#[cfg(not(feature = "xlsx"))]
fn worksheets(_: &[u8]) -> std::result::Result<Vec<(String, String)>, String> {
    Err("this is a workbook, and Leafwise was built without the feature that reads them".to_owned())
}

fn blocks(text: &str, options: SheetOptions<'_>, left_out: &mut LeftOut) -> std::result::Result<Vec<Block>, Fault> {
    if let Some((_, number)) = text.lines().zip(1..).find(|&(line, number)| number > MAX_LINES || line.len() > MAX_LINE)
    {
        return Err(Fault::at(number, format!("a table may have {MAX_LINES} lines of {MAX_LINE} bytes")));
    }
    let tabs = tex::is_tex(text).then(|| tex::as_tabs(text));
    let records = records(tabs.as_deref().unwrap_or(text), options.transpose);
    let mut found = match tecplot::is_tecplot(&records) {
        true => tecplot::blocks(&records)?,
        false => typed::blocks(&records, options, left_out)?,
    };
    if found.is_empty() {
        found = pairs::blocks(&records, options.is_grid, left_out)?;
    } else {
        left_out.possible_row = left_out.possible_row.or(pairs::stray_row(&records, &found, options.is_grid));
    }
    let mut blocks = Vec::new();
    for mut block in found {
        let first = records.binary_search_by_key(&block.rows[0].line, |record| record.number);
        settle_marks(&mut block, first.map_or(' ', |index| own_delimiter(&records[index].text)))?;
        blocks.extend(upright(block, options, left_out)?);
    }
    Ok(blocks)
}

/// Takes the commas out of whole numbers where a point is the decimal mark, and refuses what would be a guess.
fn settle_marks(block: &mut Block, delimiter: char) -> std::result::Result<(), Fault> {
    let marks = |block: &Block| {
        let mut marks = Marks::default();
        for row in &block.rows {
            row.cells.iter().for_each(|cell| _ = marks.parse(row.line, cell));
        }
        marks
    };
    let has_points = marks(block).is_point_certain() && delimiter != ';';
    for column in 0..block.headings.len() {
        let cells = || block.rows.iter().map(|row| &row.cells[column]);
        let is_whole = |cell: &String| grouped(cell).is_some() || cell.len() <= 3 && cell.parse::<u16>().is_ok();
        let has_millions = cells().any(|cell| cell.matches(',').count() > 1 && Cell::new(cell).has_digits());
        if cells().all(is_whole) && (has_points || has_millions) {
            block.rows.iter_mut().for_each(|row| row.cells[column].retain(|c| c != ','));
        } else if let Some(row) = block.rows.iter().find(|_| has_millions) {
            return Err(Fault::at(row.line, "write numbers without thousands separators"));
        }
    }
    marks(block).check(delimiter)
}
