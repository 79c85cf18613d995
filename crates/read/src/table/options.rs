//! What a caller can say about a table.

/// How to read a table. The default finds the header, and reads every column as numbers.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// A line that has one of these names, or one of `wanted`, is preferred as the header.
    pub keys: Vec<String>,
    /// The table has no header, and these name its columns.
    pub names: Option<Vec<String>>,
    /// These name its columns if it turns out to have no header.
    pub otherwise: Option<Vec<String>>,
    /// Physical lines to skip first.
    pub skip: usize,
    /// The table ends before the first line that starts with this text.
    pub stop: Option<String>,
    /// Keep only these columns, matched as [`Table::find`](crate::Table::find) does. An absent one is no error.
    /// The others are left alone, whatever they hold.
    pub wanted: Option<Vec<String>>,
    /// Leave alone a column of text with no number in it. One that mixes numbers and text is still refused.
    pub set_text_aside: bool,
    /// Refuse a table of more bytes than this.
    pub max_bytes: Option<u64>,
}

impl TableOptions {
    pub(super) fn stops_at(&self, line: &str) -> bool {
        self.stop.as_ref().is_some_and(|stop| line.trim_start().starts_with(stop.trim_start()))
    }
}
