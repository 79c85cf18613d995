//! Excel's workbooks, rewritten row for row with tabs between their cells.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

/// The most rows and columns of a worksheet, and the most bytes that a workbook may unpack to.
const MAX_ROWS: u32 = 20_000;
const MAX_COLUMNS: u32 = 1000;
const MAX_UNPACKED: u64 = 64 << 20;

/// The name and the text of each worksheet. A formula gives the value that was saved with it.
pub fn worksheets(bytes: &[u8]) -> Result<Vec<(String, String)>, String> {
    let unreadable = |cause| format!("this is not an .xlsx workbook that can be read ({cause}); save it as CSV");
    if unpacked_size(bytes) > MAX_UNPACKED {
        return Err(format!("this workbook unpacks to more than the limit of {} MiB", MAX_UNPACKED >> 20));
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut texts, mut first_formula, mut has_results) = (Vec::new(), None, false);
    for name in names {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        let mut rows: Vec<Vec<String>> = Vec::new();
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
            let ((row, column), text) = (cell.pos, text(&cell.value));
            // Libraries that write formulas save no value with them, or zero with all.
            if cell.formula.is_some() {
                let place = format!("row {} of the worksheet `{name}`", u64::from(row) + 1);
                if text.is_empty() {
                    return Err(never_computed(place));
                }
                first_formula.get_or_insert(place);
                has_results |= cell.value != DataRef::Float(0.0);
            }
            if text.is_empty() {
                continue;
            }
            if row >= MAX_ROWS || column >= MAX_COLUMNS {
                return Err(format!("the worksheet `{name}` is larger than {MAX_ROWS} rows or {MAX_COLUMNS} columns"));
            }
            rows.resize(rows.len().max(row as usize + 1), Vec::new());
            let row = &mut rows[row as usize];
            row.resize(row.len().max(column as usize + 1), String::new());
            row[column as usize] = text;
        }
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let line = |row: &Vec<String>| row.join("\t") + &"\t".repeat(width + 1 - row.len().max(1)) + "\n";
        texts.push((name, rows.iter().map(line).collect()));
    }
    first_formula.filter(|_| !has_results).map_or(Ok(texts), |place| Err(never_computed(place)))
}

fn never_computed(place: String) -> String {
    format!("a formula in {place} was never computed; recalculate the workbook in a spreadsheet program, and save it")
}

/// The sum of the sizes that the archive gives for its files.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let Ok(archive) = rawzip::ZipArchive::from_slice(bytes) else { return 0 };
    let (mut entries, mut size) = (archive.entries(), 0_u64);
    while let Ok(Some(entry)) = entries.next_entry() {
        size = size.saturating_add(entry.uncompressed_size_hint());
    }
    size
}

fn text(value: &DataRef<'_>) -> String {
    let quoted = |text: &str| format!("\"{}\"", text.trim().replace(['\n', '\r', '\t'], " ").replace('"', "\"\""));
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(number) => leafwise_util::format::exact(*number),
        DataRef::String(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(_) => "NaN".to_owned(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".to_owned(),
    }
}
