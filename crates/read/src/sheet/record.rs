//! A line of a sheet, and its cells in the dialect of printed tables.

use std::ops::Range;

use super::cell::Cell;
use super::tex;
use crate::table::cells::{self, SPACES, delimiters_in};
use crate::table::line::{Line, without_remark};

pub type Record = Line<String>;

/// A cell's text, its meaning, and the characters that it takes up on its line.
#[derive(Clone, Debug)]
pub struct Token {
    pub text: String,
    pub cell: Cell,
    pub span: Range<usize>,
}

impl Token {
    /// A cell, without the markup of Markdown or TeX.
    fn new(text: &str, span: Range<usize>) -> Token {
        let bare = ["**", "`"].iter().find_map(|mark| text.strip_prefix(mark)?.strip_suffix(mark));
        let text = bare.filter(|bare| bare.contains(|c| c != '*')).unwrap_or(text);
        let text = if text.matches('$').count() > 1 { tex::plain(text) } else { text.to_owned() };
        Token { cell: Cell::new(&text), text, span }
    }

    /// One cell from several words, of which there is at least one.
    pub fn joined(words: &[Token]) -> Token {
        Token::new(&texts(words).join(" "), words[0].span.start..words[words.len() - 1].span.end)
    }
}

impl AsRef<str> for Token {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

/// The cells of a line. Among words, `16 x 16` is one, and so is `1e-3 (2.01)`.
pub fn split(line: &str, delimiter: char) -> Vec<Token> {
    let line = without_remark(line);
    // A Markdown row may have a bar at each end, or not.
    let line = line.trim().strip_prefix('|').filter(|_| delimiter == '|').unwrap_or(line);
    let (mut tokens, mut bytes_passed, mut column) = (Vec::new(), 0, 0);
    for (text, bytes) in cells::split(line, delimiter) {
        let start = column + line[bytes_passed..bytes.start].chars().count();
        (bytes_passed, column) = (bytes.end, start + line[bytes].chars().count());
        tokens.push(Token::new(&text, start..column));
        if delimiter == SPACES {
            join_last_number(&mut tokens);
        }
    }
    tokens
}

fn join_last_number(words: &mut Vec<Token>) {
    let first = match &words[..] {
        [.., _, times, _] if ["x", "×"].contains(&&*times.text) => words.len() - 3,
        [.., _, last] if last.text.starts_with('(') => words.len() - 2,
        _ => return,
    };
    let number = Token::joined(&words[first..]);
    if number.cell.has_digits() {
        words.splice(first.., [number]);
    }
}

/// The delimiter of a row, as far as it shows by itself: the one that gives it the most numbers.
pub fn own_delimiter(row: &str) -> char {
    let score = |delimiter: char| {
        let (numbers, words) = census(&split(row, delimiter));
        (numbers > 0, words == 0, numbers)
    };
    match delimiters_in(row).next() {
        Some(delimiter @ ('\t' | ',')) if score(SPACES) > score(delimiter) && split(row, SPACES).len() > 1 => SPACES,
        found => found.unwrap_or(SPACES),
    }
}

/// How many of the cells are numbers, and how many are words.
pub fn census(tokens: &[Token]) -> (usize, usize) {
    let cells = || tokens.iter().map(|token| &token.cell);
    (cells().filter(|cell| cell.has_digits()).count(), cells().filter(|cell| **cell == Cell::Text).count())
}

pub fn texts(tokens: &[Token]) -> Vec<String> {
    tokens.iter().map(|token| token.text.clone()).collect()
}
