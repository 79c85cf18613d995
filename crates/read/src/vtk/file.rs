//! A VTK file, and the files that it names.
//!
//! A series names lists of pieces or plain files, and a list names plain files, so no file can lead back to itself.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result};

use super::join::join;
use super::legacy;
use super::xml::{self, Document, Tally};
use crate::budget::Budget;
use crate::contents::Contents;
use crate::dataset::{Dataset, Frame};
use crate::guard::guarded;

/// Reads a VTK file of either format.
pub fn read(path: &Path) -> Result<Contents> {
    let mut reading = Reading::new();
    match reading.parse(path)? {
        Document::Series(steps) => {
            let frame = |(time, parts): (f64, Vec<String>)| {
                let parts = parts.iter().map(|part| beside(path, part)).collect();
                Frame { time, series: path.to_owned(), parts, reader: read_frame }
            };
            Ok(Contents::Series(steps.into_iter().map(frame).collect()))
        }
        document => {
            reading.gather(path, document)?;
            reading.join(path).map(Contents::Dataset)
        }
    }
}

fn read_frame(frame: &Frame) -> Result<Dataset> {
    let mut reading = Reading::new();
    for part in &frame.parts {
        let document = reading.parse(part)?;
        reading.gather(part, document)?;
    }
    reading.join(if let [only] = &frame.parts[..] { only } else { &frame.series })
}

/// The pieces of one dataset, as they are gathered from its files.
struct Reading {
    pieces: Vec<Dataset>,
    /// The time that a list of pieces gives.
    time: Option<f64>,
    files: HashSet<PathBuf>,
    tally: Tally,
    budget: Budget,
}

impl Reading {
    fn new() -> Reading {
        Reading {
            pieces: Vec::new(),
            time: None,
            files: HashSet::new(),
            tally: Tally::default(),
            budget: Budget::for_file(0),
        }
    }

    /// Takes in the pieces that the file at `path` holds or names.
    fn gather(&mut self, path: &Path, document: Document) -> Result<()> {
        let nested = |path: &Path| Error::file(path, "this file only names others, and so cannot be a piece or a part");
        match document {
            Document::Pieces(pieces) => self.pieces.extend(pieces),
            Document::Series(_) => return Err(nested(path)),
            Document::Sources(sources, time) => {
                self.time = self.time.or(time);
                for source in sources.iter().map(|source| beside(path, source)) {
                    let Document::Pieces(pieces) = self.parse(&source)? else { return Err(nested(&source)) };
                    self.pieces.extend(pieces);
                }
            }
        }
        Ok(())
    }

    fn parse(&mut self, path: &Path) -> Result<Document> {
        let bytes = self.load(path)?;
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let document = match text.trim_ascii_start().first() {
            Some(b'#') => legacy::parse(text, &mut self.budget).map(|piece| Document::Pieces(vec![piece])),
            Some(b'<') => guarded(|| xml::parse(text, &mut self.tally, &mut self.budget)),
            _ => Err("this is not a VTK file".to_owned()),
        };
        self.budget.refund(bytes.len() as u64);
        document.map_err(|cause| Error::file(path, cause))
    }

    /// The bytes of a file that has not been read before.
    fn load(&mut self, path: &Path) -> Result<Vec<u8>> {
        let unreadable = |cause| Error::read(path, cause);
        let metadata = path.metadata().map_err(unreadable)?;
        if !metadata.is_file() {
            return Err(Error::file(path, "this is not a regular file"));
        }
        if !self.files.insert(path.canonicalize().map_err(unreadable)?) {
            return Err(Error::file(path, "this file is named twice among the pieces, or names itself"));
        }
        self.budget.add_file(metadata.len());
        let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
        let mut bytes = self.budget.vec(size).map_err(|cause| Error::file(path, cause))?;
        File::open(path).and_then(|file| file.take(metadata.len()).read_to_end(&mut bytes)).map_err(unreadable)?;
        Ok(bytes)
    }

    fn join(mut self, path: &Path) -> Result<Dataset> {
        let Tally { promised, given } = self.tally;
        if given < promised {
            let cause = format!("its pieces have {given} of the {promised} points in `WholeExtent`; is one missing?");
            return Err(Error::file(path, cause));
        }
        let whole = join(self.pieces, &mut self.budget).map_err(|cause| Error::file(path, cause))?;
        Ok(Dataset { time: self.time.or(whole.time), ..whole })
    }
}

/// The file that the one at `path` calls `name`.
fn beside(path: &Path, name: &str) -> PathBuf {
    path.parent().unwrap_or(Path::new("")).join(name)
}
