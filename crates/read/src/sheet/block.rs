//! The tables of a sheet, how to look for them, and what is left out of them.

/// How to read a sheet.
#[derive(Clone, Copy, Debug)]
pub struct SheetOptions<'a> {
    /// The names of the columns, in place of any that the file has.
    pub names: Option<&'a [String]>,
    /// Whether the file has a row for each variable and a column for each grid.
    pub transpose: bool,
    /// Whether a name is one that a grid is given.
    pub is_grid: fn(&str) -> bool,
}

/// Rows under one header.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// What stands above the header: a title, a zone's name, a worksheet's.
    pub title: String,
    /// The header's line, if it has one.
    pub line: Option<usize>,
    /// One for each column.
    pub headings: Vec<Heading>,
    /// Each has a cell for every heading.
    pub rows: Vec<Row>,
}

/// What stands above a column.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// It may be empty.
    pub name: String,
    /// The name above that, where several columns share theirs.
    pub over: String,
}

/// The cells of one line.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its place in the file, from 1.
    pub line: usize,
    /// As they were written, without markup.
    pub cells: Vec<String>,
}

/// What a file has beside its tables.
#[derive(Debug, Default)]
pub struct LeftOut {
    /// Each thing with the reason, for people.
    pub notes: Vec<String>,
    /// The first line that is taken for no row, though it has the numbers of one.
    pub possible_row: Option<usize>,
    /// The first line of a log that names the same number as an earlier one, and no grid for it.
    pub possible_quantity: Option<usize>,
}

impl Heading {
    pub(super) fn all(names: impl IntoIterator<Item = String>) -> Vec<Heading> {
        names.into_iter().map(|name| Heading { name, over: String::new() }).collect()
    }

    /// Both names.
    pub fn full(&self) -> String {
        format!("{} {}", self.over, self.name).trim().to_owned()
    }
}

/// Whether a name is one that observed orders are given.
pub fn suggests_rates(name: &str) -> bool {
    const WORDS: &str = "rate rates eoc order orders ord ooc ooa roc slope ratio factor reduction";
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.any(|word| WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
}
