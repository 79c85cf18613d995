//! A table's text, a line at a time.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result, text};

use crate::budget::Budget;

/// The most bytes in a line: a thousand for each column that a table may have.
const MAX_LINE: usize = 1 << 20;

/// A text that can be gone through more than once.
#[derive(Debug)]
pub struct Source {
    path: PathBuf,
    /// The whole text, if it cannot be streamed: UTF-16, or what came through a pipe.
    held: Option<String>,
}

impl Source {
    /// Opens a file of at most `max_bytes`.
    pub fn open(path: &Path, max_bytes: Option<u64>, budget: &mut Budget) -> Result<Source> {
        let unreadable = |cause| Error::read(path, cause);
        let metadata = path.metadata().map_err(unreadable)?;
        let limit = max_bytes.unwrap_or(u64::MAX);
        if metadata.len() > limit {
            return Err(text::too_large(path, limit));
        }
        let streamed = metadata.is_file() && !may_be_utf16(path).map_err(unreadable)?;
        let held = if streamed { None } else { Some(hold(path, limit, budget)?) };
        Ok(Source { path: path.to_owned(), held })
    }

    /// The lines, from the first.
    pub fn lines(&self) -> Result<Lines<'_>> {
        let bytes: Box<dyn Read> = match &self.held {
            Some(text) => Box::new(text.as_bytes()),
            None => Box::new(File::open(&self.path).map_err(|cause| Error::read(&self.path, cause))?),
        };
        let reader = BufReader::with_capacity(1 << 20, bytes);
        Ok(Lines { path: &self.path, reader, number: 0, bytes: Vec::new(), repaired: String::new(), after_cr: false })
    }

    /// An error about the line with this number, which it quotes, or about the whole file.
    pub fn error(&self, line: Option<usize>, cause: impl Display) -> Error {
        let Some(line) = line else { return Error::file(&self.path, cause) };
        let found = self.find_line(|number, _| number == line);
        Error::line(&self.path, line, &found.unwrap_or_default().1, cause)
    }

    /// The number and the text of the first line that `is_sought` accepts.
    pub fn find_line(&self, mut is_sought: impl FnMut(usize, &str) -> bool) -> Option<(usize, String)> {
        let mut lines = self.lines().ok()?;
        loop {
            let (number, text) = lines.advance().ok()??;
            if is_sought(number, text) {
                return Some((number, text.to_owned()));
            }
        }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Whether the file starts with bytes that no text in UTF-8 has.
fn may_be_utf16(path: &Path) -> std::io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(2).read_to_end(&mut start)?;
    Ok(start.iter().any(|byte| matches!(byte, 0 | 0xfe | 0xff)))
}

/// The whole text, decoded.
fn hold(path: &Path, limit: u64, budget: &mut Budget) -> Result<String> {
    /// The copies of a text, with their slack, that decoding has at once.
    const COPIES: u64 = 6;
    let affordable = budget.left() / COPIES;
    let text = text::read(path, limit.min(affordable)).map_err(|error| {
        let too_large = affordable < limit && error.kind() == text::TOO_LARGE;
        if too_large { Error::file(path, budget.shortage()) } else { error }
    })?;
    budget.spend(text.len() as u64).map_err(|cause| Error::file(path, cause))?;
    Ok(text)
}

/// Physical lines, whichever way they end. Bytes that are not UTF-8 become U+FFFD, as in [`text::read`].
pub struct Lines<'a> {
    path: &'a Path,
    reader: BufReader<Box<dyn Read + 'a>>,
    number: usize,
    bytes: Vec<u8>,
    /// The current line, if it is not UTF-8.
    repaired: String,
    /// Whether the last line ended in `\r`, so that a `\n` still belongs to it.
    after_cr: bool,
}

impl Lines<'_> {
    /// The next line's number and text.
    pub fn advance(&mut self) -> Result<Option<(usize, &str)>> {
        let ended = self.fill()?;
        if !ended && self.bytes.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        let mut text = std::str::from_utf8(&self.bytes).unwrap_or_else(|_| {
            self.repaired = String::from_utf8_lossy(&self.bytes).into_owned();
            &self.repaired
        });
        if self.number == 1 {
            text = text.trim_start_matches('\u{feff}');
        }
        if !ended {
            // DOS marks the end of a file.
            text = text.trim_end_matches('\u{1a}');
        }
        Ok(Some((self.number, text)))
    }

    /// The bytes at hand from the start of the next line. They may stop within a line.
    pub fn ahead(&mut self) -> Result<&[u8]> {
        let unreadable = |cause| Error::read(self.path, cause);
        if std::mem::take(&mut self.after_cr) && self.reader.fill_buf().map_err(unreadable)?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        self.reader.fill_buf().map_err(unreadable)
    }

    /// Passes so many whole `lines`, which are the first `bytes` of those [`ahead`](Lines::ahead).
    pub fn pass(&mut self, lines: usize, bytes: usize) {
        self.number += lines;
        self.reader.consume(bytes);
    }

    /// Gathers the next line's bytes, and says whether a line end follows them.
    fn fill(&mut self) -> Result<bool> {
        self.bytes.clear();
        loop {
            self.ahead()?;
            let block = self.reader.buffer();
            if block.is_empty() {
                return Ok(false);
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, block).unwrap_or(block.len());
            let end = block.get(length).copied();
            self.bytes.extend_from_slice(&block[..length]);
            self.reader.consume(length + usize::from(end.is_some()));
            if end == Some(0) {
                return Err(Error::file(self.path, "this is not a text file; save it as CSV or plain text in UTF-8"));
            }
            if self.bytes.len() > MAX_LINE {
                let cause = format!("line {} is longer than the limit of {} MiB", self.number + 1, MAX_LINE >> 20);
                return Err(Error::file(self.path, cause));
            }
            if let Some(end) = end {
                self.after_cr = end == b'\r';
                return Ok(true);
            }
        }
    }
}
