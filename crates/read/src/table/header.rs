//! Finding the names and the delimiter among the first lines. What stands above the names is a title.

use std::borrow::Cow;

use super::cells::{SPACES, delimiters_in, texts, width};
use super::line::{Line, without_remark};
use super::{name, number};

/// The most lines above the header, and the most comments between it and the first row.
const MAX_PREAMBLE: usize = 1000;

/// How many lines [`find`] can make use of.
pub const LINES_NEEDED: usize = 2 * MAX_PREAMBLE;

/// What the rows of a table look like.
#[derive(Debug)]
pub struct Header {
    /// The line of names, unless the caller gave them.
    pub line: Option<usize>,
    /// What stands between cells.
    pub delimiter: char,
    /// The names. Some may be empty.
    pub names: Vec<String>,
}

/// A line taken for the header, with the first row below it.
struct Candidate<'a> {
    line: &'a Line<String>,
    delimiter: char,
    names: Vec<Cow<'a, str>>,
    row: Vec<Cow<'a, str>>,
}

/// How much a line looks like the header. The fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    has_key: bool,
    plain_above_numbers: bool,
    as_wide_as_row: bool,
    plain: bool,
}

/// The line of names that has numbers below it. One that has one of `keys` is preferred.
pub fn find(lines: &[Line<String>], keys: &[&str]) -> Option<Header> {
    let mut best: Option<(Rank, Candidate)> = None;
    for candidate in candidates(lines).take_while(|candidate| !candidate.is_data()) {
        let Some(rank) = candidate.rank(keys) else { continue };
        // Among equals, the last comment or the first plain line is the header.
        if best.as_ref().is_none_or(|(other, _)| rank > *other || rank == *other && candidate.line.comment) {
            best = Some((rank, candidate));
        }
    }
    let (_, Candidate { line, delimiter, names, .. }) = best?;
    Some(Header { line: Some(line.number), delimiter, names: names.into_iter().map(Cow::into_owned).collect() })
}

/// The header of a table that has none. Its delimiter is the one that gives the first row a cell for each name.
pub fn given(lines: &[Line<String>], names: &[String]) -> Header {
    let row = lines.iter().find(|line| !line.comment).map_or("", |line| without_remark(&line.text));
    let mut delimiters: Vec<char> = delimiters_in(row).collect();
    // Under one name, `1,5` is as likely two cells as a decimal comma.
    if names.len() > 1 {
        delimiters.push(SPACES);
    }
    let fitting = delimiters.iter().find(|&&delimiter| width(&texts(row, delimiter)) == names.len());
    let delimiter = fitting.or(delimiters.first()).copied().unwrap_or(SPACES);
    Header { line: None, delimiter, names: names.to_vec() }
}

/// Whether any of `lines` is a row of numbers, which names would make a table.
pub fn has_data(lines: &[Line<String>]) -> bool {
    candidates(lines).any(|candidate| candidate.is_data())
}

/// Each line that has a row below it.
fn candidates(lines: &[Line<String>]) -> impl Iterator<Item = Candidate<'_>> {
    lines.iter().enumerate().take(MAX_PREAMBLE).map_while(|(index, line)| {
        let row = lines[index + 1..].iter().take(MAX_PREAMBLE).find(|below| !below.comment)?;
        let delimiter = shared_delimiter(&line.text, &row.text);
        Some(Candidate { line, delimiter, names: texts(&line.text, delimiter), row: texts(&row.text, delimiter) })
    })
}

/// The delimiter that a line of names has in common with the row below it.
fn shared_delimiter(names: &str, row: &str) -> char {
    let shared = delimiters_in(names).find(|&delimiter| row.contains(delimiter));
    // A first row that is cut short has no delimiter, and is reported once the header is known.
    let of_names =
        || delimiters_in(names).find(|delimiter| matches!(delimiter, ';' | ',') && !row.trim().contains(' '));
    shared.or_else(of_names).unwrap_or(SPACES)
}

impl Candidate<'_> {
    /// Whether the rows have begun, so that no later line can be the header.
    fn is_data(&self) -> bool {
        !self.line.comment && all_numbers(&self.names)
    }

    /// The line's rank, if it can be the header at all.
    fn rank(&self, keys: &[&str]) -> Option<Rank> {
        let plain = !self.line.comment;
        let keyed = self.names.iter().any(|header| keys.iter().any(|key| name::same(header, key)));
        let above_numbers = all_numbers(&self.row);
        let above_a_row = above_numbers || any_number(&self.row) || keyed && plain;
        let as_wide_as_row = width(&self.names) == width(&self.row);
        (above_a_row && !any_number(&self.names)).then_some(Rank {
            has_key: keyed && (as_wide_as_row || plain),
            plain_above_numbers: plain && above_numbers,
            as_wide_as_row,
            plain,
        })
    }
}

/// Whether every cell is a number or a missing value.
fn all_numbers(cells: &[Cow<'_, str>]) -> bool {
    cells.iter().all(|cell| number::parse(cell).is_some())
}

/// Whether any cell is a number with digits; `inf` or `NA` could be a name.
fn any_number(cells: &[Cow<'_, str>]) -> bool {
    cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()) && number::parse(cell).is_some())
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    fn lines(text: &str) -> Vec<Line<String>> {
        text.lines().zip(1..).filter_map(|(text, number)| Line::classify(number, text)).map(Line::owned).collect()
    }

    #[rstest]
    #[case::semicolon_before_comma("h;q, total", "1;0,5", ';')]
    #[case::quoted_delimiter("\"h;\",q", "1,2;", ',')]
    #[case::only_in_the_names("h q,r", "1 2", SPACES)]
    #[case::row_cut_short("h,q", "1", ',')]
    fn the_delimiter_is_shared(#[case] names: &str, #[case] row: &str, #[case] delimiter: char) {
        assert_eq!(shared_delimiter(names, row), delimiter);
    }

    #[rstest]
    #[case::title("My run\na b\n1 2", Some(2))]
    #[case::last_comment("# a b\n# c d\n1 2", Some(2))]
    #[case::comment_that_fits("# a b\n# written by hand\n1 2", Some(1))]
    #[case::key_before_units("# h q\n# m N\n1 2", Some(1))]
    #[case::key_that_does_not_fit("# study of h\n# a b\n1 2", Some(2))]
    #[case::plain_before_comment("a b\n# c d\n1 2", Some(1))]
    #[case::key_above_text("h,q\nm,N\n1,2", Some(1))]
    #[case::never_below_data("1 2\na b\n3 4", None)]
    #[case::no_rows("a b", None)]
    fn the_header_is_the_best_line(#[case] text: &str, #[case] line: Option<usize>) {
        assert_eq!(find(&lines(text), &["h"]).and_then(|header| header.line), line);
    }

    #[rstest]
    #[case("1, 2", 2, ',')]
    #[case("1,5 2,5", 2, SPACES)]
    #[case("1 2\t3", 3, SPACES)]
    #[case("# a;b\n1,2,3", 2, ',')]
    #[case("1,5", 1, ',')]
    #[case(" 1.5 # a, b", 1, SPACES)]
    fn given_names_choose_the_delimiter(#[case] text: &str, #[case] names: usize, #[case] delimiter: char) {
        assert_eq!(given(&lines(text), &vec![String::new(); names]).delimiter, delimiter);
    }
}
