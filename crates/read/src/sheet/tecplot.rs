//! Tecplot's text files: a list of variables, and a table for each zone.

use super::block::{Block, Heading, Row};
use super::cell::Cell;
use super::record::Record;
use crate::table::Fault;

/// What follows `keyword` and its `=` at the start of a line.
fn value_of<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (key, value) = line.split_once('=')?;
    key.trim().eq_ignore_ascii_case(keyword).then_some(value)
}

pub fn is_tecplot(records: &[Record]) -> bool {
    records.iter().any(|record| !record.comment && value_of(&record.text, "variables").is_some())
}

/// The items of a line. Commas, spaces and equals signs part them, except within quotes.
fn items(line: &str) -> Vec<String> {
    let quote = if line.contains('"') { '"' } else { '\'' };
    let unquoted = |part: &str| -> Vec<String> {
        part.split([',', ' ', '\t', '=']).filter(|item| !item.is_empty()).map(str::to_owned).collect()
    };
    let parts = line.split(quote).enumerate();
    parts.flat_map(|(index, part)| if index % 2 == 1 { vec![part.trim().to_owned()] } else { unquoted(part) }).collect()
}

/// A zone as it is written.
#[derive(Default)]
struct Zone {
    /// The line of its header, if it has one.
    line: Option<usize>,
    /// The items of its header.
    settings: Vec<String>,
    rows: Vec<Row>,
}

pub fn blocks(records: &[Record]) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut zone, mut template) = (Vec::new(), Zone::default(), Block::default());
    for record in records.iter().filter(|record| !record.comment) {
        let (items, text) = (items(&record.text), record.text.trim_start());
        let first = items.first().map(|item| item.to_lowercase()).unwrap_or_default();
        let is_remark = ["title", "filetype", "text", "auxdata", "datasetauxdata"].contains(&&*first);
        let has_results = !text.contains('=') && items.iter().any(|item| Cell::new(item).is_result());
        if let Some(names) = value_of(text, "variables") {
            blocks.extend(std::mem::take(&mut zone).finish(&template)?);
            (template.line, template.headings) = (Some(record.number), Heading::all(self::items(names)));
        } else if first == "zone" {
            let next = Zone { line: Some(record.number), settings: items, rows: Vec::new() };
            blocks.extend(std::mem::replace(&mut zone, next).finish(&template)?);
        } else if text.starts_with('"') && zone.settings.is_empty() && zone.rows.is_empty() {
            template.headings.extend(Heading::all(items));
        } else if Cell::new(&first) != Cell::Text || (has_results || !zone.rows.is_empty()) && !is_remark {
            zone.rows.push(Row { line: record.number, cells: items });
        } else if !is_remark {
            zone.settings.extend(items);
        }
    }
    blocks.extend(zone.finish(&template)?);
    Ok(blocks)
}

impl Zone {
    fn setting(&self, keys: &[&str]) -> Option<&String> {
        let is_key = |item: &String| keys.iter().any(|key| item.eq_ignore_ascii_case(key));
        self.settings.windows(2).find(|pair| is_key(&pair[0])).map(|pair| &pair[1])
    }

    /// Whether `PASSIVEVARLIST=[2,4-5]` says that it has no numbers for this variable, counted from 1.
    fn is_passive(&self, variable: usize) -> bool {
        let settings = self.settings.join(",").to_lowercase();
        let list = settings.split_once("passivevarlist").and_then(|(_, rest)| rest.split(['[', ']']).nth(1));
        list.unwrap_or_default().split(',').any(|range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            matches!((first.parse(), last.parse()), (Ok(first), Ok(last)) if (first..=last).contains(&variable))
        })
    }

    /// Its table under the names of `template`; `None` if it was never begun.
    fn finish(self, template: &Block) -> Result<Option<Block>, Fault> {
        let Some(&Row { line, .. }) = self.rows.first() else {
            return self.line.map_or(Ok(None), |line| Err(Fault::at(line, "this zone has no rows")));
        };
        if self.setting(&["varsharelist", "d"]).is_some() {
            return Err(Fault(self.line, "this zone shares variables with another; write them out in each".into()));
        }
        let active = template.headings.iter().zip(1..).filter(|(_, variable)| !self.is_passive(*variable));
        let headings: Vec<Heading> = active.map(|(heading, _)| heading.clone()).collect();
        let (width, stated) = (headings.len(), self.setting(&["i"]));
        let by_variable = self.setting(&["f", "datapacking"]).is_some_and(|way| way.eq_ignore_ascii_case("block"));
        let numbers: Vec<(usize, &String)> =
            self.rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell))).collect();
        let count = numbers.len().checked_div(width).ok_or(Fault::at(line, "no variables are named"))?;
        // Rows may be wrapped, but then all are, and each starts a line unless their number is stated.
        let starts_lines = (1..count).all(|row| numbers[row * width - 1].0 != numbers[row * width].0);
        let all_are_short = self.rows.iter().all(|row| row.cells.len() < width);
        let is_wrapped = by_variable || all_are_short && (starts_lines || stated.is_some());
        let misfit = self.rows.iter().find(|row| row.cells.len() != width);
        if let Some(row) = misfit.filter(|_| !is_wrapped || !numbers.len().is_multiple_of(width)) {
            return Err(Fault::misfit(row.line, row.cells.len(), width, true));
        } else if let Some(stated) = stated.filter(|stated| stated.parse() != Ok(count)) {
            return Err(Fault::at(line, format!("this zone has {count} rows, and says I = {stated}")));
        }
        let at =
            |row: usize, column: usize| numbers[if by_variable { column * count + row } else { row * width + column }];
        let row = |row| Row { line: at(row, 0).0, cells: (0..width).map(|column| at(row, column).1.clone()).collect() };
        let title = self.setting(&["t"]).cloned().unwrap_or_default();
        Ok(Some(Block { title, line: template.line, headings, rows: (0..count).map(row).collect() }))
    }
}
