//! Splitting a line into cells. Every reader of text does it here.

use std::borrow::Cow;
use std::ops::Range;

/// The delimiter that stands for any run of white space.
pub const SPACES: char = ' ';

/// The other delimiters, the least likely to mean something else first.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

/// The delimiters that `line` has outside quotes.
pub fn delimiters_in(line: &str) -> impl Iterator<Item = char> {
    DELIMITERS.into_iter().filter(|&delimiter| line.split('"').step_by(2).any(|part| part.contains(delimiter)))
}

/// The cells of `line`, trimmed and without their quotes, each with the bytes that it takes up.
///
/// A quote that is left open ends with the line, so it cannot swallow rows.
pub fn split(line: &str, delimiter: char) -> impl Iterator<Item = (Cow<'_, str>, Range<usize>)> {
    let is_gap = move |c: char| if delimiter == SPACES { c.is_whitespace() } else { c == delimiter };
    let is_padding = move |c: char| c.is_whitespace() && (delimiter == SPACES || c != delimiter);
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = Some(rest?.trim_start_matches(is_padding)).filter(|text| delimiter != SPACES || !text.is_empty())?;
        let (is_quoted, mut in_quotes) = (text.starts_with('"'), false);
        let gap = text.split_once(|c| {
            in_quotes ^= is_quoted && c == '"';
            !in_quotes && is_gap(c)
        });
        rest = gap.map(|(_, rest)| rest);
        let (cell, start) = (gap.map_or(text, |(cell, _)| cell).trim_end(), line.len() - text.len());
        Some((unquoted(cell), start..start + cell.len()))
    })
}

/// The texts of the cells that [`split`] gives.
pub fn texts(line: &str, delimiter: char) -> Vec<Cow<'_, str>> {
    split(line, delimiter).map(|(text, _)| text).collect()
}

/// How many cells there are up to the last that is not empty.
pub fn width(cells: &[impl AsRef<str>]) -> usize {
    cells.iter().rposition(|cell| !cell.as_ref().is_empty()).map_or(0, |last| last + 1)
}

/// Within quotes, two quotes stand for one.
fn unquoted(cell: &str) -> Cow<'_, str> {
    let Some(inner) = cell.strip_prefix('"') else { return cell.into() };
    let inner = inner.strip_suffix('"').unwrap_or(inner).trim();
    if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(',', "a, b ,,", &["a", "b", "", ""])]
    #[case(',', " \"a,b\", \"c \"\"d\"\"\"", &["a,b", "c \"d\""])]
    #[case(';', "é;5\" pipe;\"open;still", &["é", "5\" pipe", "open;still"])]
    #[case('\t', "\t1\t", &["", "1", ""])]
    #[case(SPACES, "  1 \t 2\u{a0}3 ", &["1", "2", "3"])]
    #[case(SPACES, "  \"L2 error\"  \"\"  h ", &["L2 error", "", "h"])]
    fn a_line_is_split_outside_quotes(#[case] delimiter: char, #[case] line: &str, #[case] cells: &[&str]) {
        assert_eq!(texts(line, delimiter), cells);
    }
}
