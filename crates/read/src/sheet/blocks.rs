//! Which lines are a table's rows, which its header, and which its title.

use super::block::{LeftOut, SheetOptions};
use super::cell::Cell;
use super::footers::{has_grid, is_footer, is_total, refuse_alarm};
use super::record::{Record, Token, census, own_delimiter, split};
use crate::table::Fault;
use crate::table::cells::{SPACES, width};
use crate::table::header;

/// The most characters of a line that is a title, and of one that shares that with another.
const TITLE: usize = 80;
const HALF_TITLE: usize = 24;

/// The lines of one table.
pub struct Outline<'a> {
    /// All the lines above the header, comments too.
    lead: &'a [Record],
    /// The lines since the last table, down to the header. Comments are not among them.
    pub above: Vec<&'a Record>,
    pub header: Option<&'a Record>,
    pub delimiter: char,
    /// Whether its rows are known to be variables.
    pub is_sideways: bool,
    /// The number of each row's line, and its cells.
    pub lines: Vec<usize>,
    pub cells: Vec<Vec<Token>>,
}

/// Every table among `records`.
pub fn outlines<'a>(
    records: &'a [Record],
    options: SheetOptions<'_>,
    left_out: &mut LeftOut,
) -> Result<Vec<Outline<'a>>, Fault> {
    let (mut outlines, mut rest): (Vec<Outline<'a>>, _) = (Vec::new(), records);
    while let Some(start) = (0..rest.len()).find(|&index| starts_rows(rest, index)) {
        let before = outlines.last();
        let text = before.map_or(Ok(&rest[..start]), |before| before.after_footers(&rest[..start], left_out))?;
        let found = find_header(text, &rest[start], before.and_then(|before| before.header));
        let header = found.map(|(index, _)| &text[index]);
        let delimiter = found.map_or_else(|| own_delimiter(&rest[start].text), |(_, delimiter)| delimiter);
        let (lead, below) = found.map_or((text, &[][..]), |(index, _)| (&text[..index], &text[index + 1..]));
        let above = lead.iter().filter(|record| !record.comment).collect();
        let is_sideways = options.transpose || has_row_of_grids(header, &rest[start], delimiter, options.is_grid);
        let mut outline = Outline { lead, above, header, delimiter, is_sideways, lines: vec![], cells: vec![] };

        let is_nameless = header.is_none() && before.is_none_or(|before| before.header.is_none());
        let starts_with_names = options.transpose || is_nameless && options.names.is_none();
        let count = outline.take_rows(&rest[start..], starts_with_names, left_out);
        if header.is_none() {
            lead.iter().for_each(|record| left_out.watch(record, delimiter, &outline.cells[0]));
        }
        // Whatever stands between the header and the first numbers is a row too, and will have to answer for itself.
        // Given names replace a header of any number of lines.
        for record in below.iter().rev().filter(|record| !record.comment) {
            let tokens = split(&record.text, delimiter);
            if options.names.is_some() && census(&tokens).1 > 0 {
                left_out.watch(record, delimiter, &outline.cells[0]);
            } else {
                outline.lines.insert(0, record.number);
                outline.cells.insert(0, tokens);
            }
        }
        outlines.push(outline);
        rest = &rest[start + count..];
    }
    outlines.last().map_or(Ok(()), |last| last.note_the_rest(rest, left_out))?;
    Ok(outlines)
}

impl Outline<'_> {
    /// The last line above the header that can be a title, or two short ones together. If the last `holds_names`, it is none.
    pub fn title(&self, holds_names: bool) -> String {
        let lines = &self.lead[..self.lead.len().saturating_sub(usize::from(holds_names))];
        let mut titles = lines.iter().rev().take(2).map(|record| title(record, self.delimiter));
        let (last, before) = (titles.next().unwrap_or_default(), titles.next().unwrap_or_default());
        let touch = matches!(lines, [.., before, last] if before.number + 1 == last.number);
        match [&before, &last].map(|title| title.chars().count()) {
            [1..=HALF_TITLE, 0..=HALF_TITLE] if touch => format!("{before} {last}"),
            [_, 0..=TITLE] => last,
            [0..=TITLE, _] => before,
            _ => String::new(),
        }
    }

    /// Takes the rows that `records` start with, and says how many records that is, with the comments among them.
    /// If they may `start_with_names`, those may have spaces.
    fn take_rows(&mut self, records: &[Record], start_with_names: bool, left_out: &mut LeftOut) -> usize {
        let mut count = 0;
        // Even as a comment, the header starts the next table.
        let own = records.iter().enumerate().take_while(|(index, record)| *index == 0 || !repeats(self.header, record));
        for (index, record) in own.filter(|(_, record)| !record.comment) {
            let mut tokens = split(&record.text, self.delimiter);
            let words = tokens.iter().take_while(|token| token.cell == Cell::Text).count();
            let is_setting = is_setting(&tokens);
            if start_with_names && self.delimiter == SPACES && words > 1 {
                let name = Token::joined(&tokens[..words]);
                tokens.splice(..words, [name]);
            }
            if !self.is_sideways && is_total(&tokens, &self.cells) {
                left_out.add_footer(record);
                return index + 1;
            } else if self.lines.last().is_some_and(|last| !self.is_row(&tokens, is_setting, record.number == last + 1))
            {
                break;
            }
            self.lines.push(record.number);
            self.cells.push(tokens);
            count = index + 1;
        }
        count
    }

    /// Whether a line is a further row. One that `touches` the rows needs less to show for it.
    fn is_row(&self, tokens: &[Token], is_setting: bool, touches: bool) -> bool {
        let (first, last) = (&self.cells[0], &self.cells[self.cells.len() - 1]);
        let leading = |row: &[Token]| row.iter().map(|token| token.cell.clone()).find(|cell| *cell != Cell::Blank);
        let has_labels = leading(first) == Some(Cell::Text);
        let has_number =
            |column: usize| tokens.get(column).is_some_and(|token| !token.cell.is_empty() && token.cell != Cell::Text);
        let mut numeric = (0..first.len()).filter(|&column| first[column].cell.has_digits());
        if is_footer(tokens) && self.is_sideways {
            return tokens.len() == first.len();
        } else if is_footer(tokens) {
            let is_in_group = !tokens[0].text.is_empty() && tokens[0].text == last[0].text;
            return is_in_group || has_labels && numeric.all(has_number) && has_grid(tokens, first);
        } else if !matches!(leading(tokens), None | Some(Cell::Text | Cell::Dash)) {
            return true;
        }
        let (numbers, words) = census(tokens);
        let is_filled = numbers > 0 && (width(tokens) == width(first) || numbers >= words.max(2));
        // A run that failed may leave its label and its grid, or its label and NaN.
        let is_begun = touches && has_labels && numeric.next().is_some_and(has_number);
        (is_filled || is_begun) && !is_setting
    }

    /// Notes the footers that the `text` below it starts with, and returns the rest.
    fn after_footers<'a>(&self, text: &'a [Record], left_out: &mut LeftOut) -> Result<&'a [Record], Fault> {
        text.iter().try_for_each(refuse_alarm)?;
        text.iter().for_each(|record| left_out.watch(record, self.delimiter, &self.cells[0]));
        let count = text.iter().take_while(|record| is_footer(&split(&record.text, self.delimiter))).count();
        text[..count].iter().filter(|record| !record.comment).for_each(|record| left_out.add_footer(record));
        Ok(&text[count..])
    }

    /// Notes the lines below the last table, and refuses those that belong to one.
    fn note_the_rest(&self, rest: &[Record], left_out: &mut LeftOut) -> Result<(), Fault> {
        let columns = self.cells.last().map_or(0, |row| width(row));
        for record in self.after_footers(rest, left_out)?.iter().filter(|record| !record.comment) {
            if repeats(self.header, record) {
                return Err(Fault::at(record.number, "this header has no rows below it"));
            } else if self.delimiter != SPACES && width(&split(&record.text, self.delimiter)) >= columns.max(2) {
                return Err(Fault::at(record.number, "this row has no numbers"));
            }
            left_out.add_footer(record);
        }
        Ok(())
    }
}

/// The words of a line, without the marks of Markdown.
pub fn title(record: &Record, delimiter: char) -> String {
    let words = split(&record.text.replace("**", ""), delimiter).into_iter().map(|token| token.text);
    let words: Vec<String> = words.filter(|word| !word.is_empty()).collect();
    words.join(" ").trim_start_matches(['-', '*', '>', ' ']).trim_end_matches(':').to_owned()
}

fn repeats(header: Option<&Record>, record: &Record) -> bool {
    header.is_some_and(|header| header.text.split_whitespace().eq(record.text.split_whitespace()))
}

/// Whether the first `row` starts with a name, and the header reads as `scheme, N=32, N=64` or the name is a grid's.
fn has_row_of_grids(header: Option<&Record>, row: &Record, delimiter: char, is_grid: fn(&str) -> bool) -> bool {
    let is_size = |name: &Token| name.text.split_once('=').is_some_and(|(key, _)| is_grid(key.trim()));
    split(&row.text, delimiter).first().filter(|name| name.cell == Cell::Text).is_some_and(|name| match header {
        Some(header) => split(&header.text, delimiter).into_iter().filter(is_size).count() > 1,
        None => is_grid(&name.text),
    })
}

/// Whether the cells read as `p = 2`, `level: 0` or `--order 1` do.
fn is_setting(tokens: &[Token]) -> bool {
    let is_flag = |text: &str| text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    tokens.iter().any(|token| token.text.ends_with([':', '=']) || is_flag(&token.text))
}

/// Whether the line with this `index` is the first row of a table.
fn starts_rows(records: &[Record], index: usize) -> bool {
    let delimiter = own_delimiter(&records[index].text);
    let tokens = split(&records[index].text, delimiter);
    let (numbers, words) = census(&tokens);
    if records[index].comment || numbers == 0 || is_setting(&tokens) {
        return false;
    }
    let near = |record: Option<&Record>| record.map(|record| split(&record.text, delimiter));
    let below = near(records[index + 1..].iter().find(|record| !record.comment));
    let above = near(records[..index].last());
    let is_alike = below.is_some_and(|below| width(&below) == width(&tokens) && census(&below).0 >= numbers);
    let has_header = above.is_some_and(|above| width(&above) == width(&tokens) && census(&above).0 == 0);
    if is_footer(&tokens) {
        has_header && is_alike && numbers > 1
    } else if is_alike {
        has_header || numbers >= words
    } else {
        // A title such as `2 dimensions`, or `Run 3`, has no numbers below it, and no names above.
        numbers > words || has_header && tokens[0].cell.has_digits()
    }
}

/// The place of the header in the `text` above a first `row`, and its delimiter.
fn find_header(text: &[Record], row: &Record, before: Option<&Record>) -> Option<(usize, char)> {
    let recent = &text[text.len().saturating_sub(header::LINES_NEEDED / 4)..];
    // No header stands above a line of a log, such as `level: 0`.
    let is_logged = |record: &Record| {
        let tokens = split(&record.text, SPACES);
        !record.comment && own_delimiter(&record.text) == SPACES && is_setting(&tokens) && census(&tokens).0 > 0
    };
    let recent = recent.rsplit(is_logged).next().unwrap_or_default();
    let lines: Vec<Record> = recent.iter().chain([row]).cloned().collect();
    // With no key among them, the names are on the last line above the numbers.
    let found = header::find(&lines, &["h", "cells"]).and_then(|found| Some((found.line?, found.delimiter)));
    let last = || text.last().filter(|last| !last.comment && !is_setting(&split(&last.text, SPACES)));
    let (line, delimiter) = found.or_else(|| Some((last()?.number, own_delimiter(&row.text))))?;
    let index = text.iter().position(|record| record.number == line)?;
    let names = split(&text[index].text, delimiter);
    let is_among_names = |old: &Token| !old.text.is_empty() && names.iter().any(|new| new.text == old.text);
    let shares_a_name = |before: &Record| split(&before.text, delimiter).iter().any(is_among_names);
    let is_wide = width(&names) > 1 || width(&split(&row.text, delimiter)) == 1 || text[index].text.starts_with(' ');
    (is_wide && before.is_none_or(shares_a_name)).then_some((index, delimiter))
}
