//! A `.npz` file: a zip archive with a `.npy` for each array.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::DeflateDecoder;
use leafwise_util::{Error, format};
use rawzip::{CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder};

use super::array::{Layout, unreadable};
use crate::arrays::{Arrays, Decoder};
use crate::budget::Budget;
use crate::contents::Contents;
use crate::guard::guarded;
use crate::wording::quote;

type Archive = ZipArchive<FileReader>;

/// A file in the archive.
#[derive(Debug)]
struct Member {
    /// Without `.npy`.
    name: String,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

/// The members that are arrays of numbers.
#[derive(Debug)]
struct Npz(Vec<Member>);

/// Reads the header of each member, and compares its checksum.
pub fn read(path: &Path) -> leafwise_util::Result<Contents> {
    let arrays = guarded(|| list(path)).map_err(|cause| Error::file(path, cause))?;
    arrays.unless_empty().map(Contents::Arrays)
}

fn list(path: &Path) -> Result<Arrays, String> {
    let archive = open(path)?;
    let (mut list, mut others, mut numeric) = (Vec::new(), Vec::new(), Vec::new());
    for member in members(&archive)? {
        // Only a member that is whole can be trusted to say that it holds no numbers.
        let mut input = member.open(&archive)?;
        let layout = Layout::read(&mut input);
        io::copy(&mut input, &mut io::sink()).map_err(|cause| damaged(format!("{}: {cause}", quote(&member.name))))?;
        match layout {
            Ok(layout) => {
                list.push(layout.info(&member.name));
                numeric.push(member);
            }
            Err(reason) => others.push((member.name, reason)),
        }
    }
    Ok(Arrays { path: path.to_owned(), list, others, decoder: Box::new(Npz(numeric)) })
}

fn open(path: &Path) -> Result<Archive, String> {
    ZipArchive::from_file(File::open(path).map_err(unreadable)?, &mut vec![0; RECOMMENDED_BUFFER_SIZE]).map_err(damaged)
}

fn members(archive: &Archive) -> Result<Vec<Member>, String> {
    let [mut buffer, mut own_header] = [0; 2].map(|_| vec![0; RECOMMENDED_BUFFER_SIZE]);
    let mut entries = archive.entries(&mut buffer);
    let (mut members, mut names) = (Vec::new(), HashSet::new());
    while let Some(entry) = entries.next_entry().map_err(damaged)? {
        let file = format::printable(&String::from_utf8_lossy(entry.file_path().as_bytes()));
        let stored = archive.get_entry(entry.wayfinder()).map_err(damaged)?;
        if stored.local_header(&mut own_header).map_err(damaged)?.file_path().as_bytes() != entry.file_path().as_bytes()
        {
            return Err(damaged(format!("{} has another name in its own header", quote(file))));
        }
        let name = file.strip_suffix(".npy").unwrap_or(&file).trim_start_matches('/').to_owned();
        if !names.insert(name.clone()) {
            return Err(format!("the archive holds {} twice", quote(name)));
        }
        members.push(Member { name, place: entry.wayfinder(), method: entry.compression_method() });
    }
    Ok(members)
}

impl Member {
    /// Its bytes. Their checksum is compared at their end.
    fn open<'a>(&self, archive: &'a Archive) -> Result<Box<dyn Read + 'a>, String> {
        let entry = archive.get_entry(self.place).map_err(damaged)?;
        match self.method {
            CompressionMethod::STORE => Ok(Box::new(entry.verifying_reader(entry.reader()))),
            CompressionMethod::DEFLATE => Ok(Box::new(entry.verifying_reader(DeflateDecoder::new(entry.reader())))),
            other => Err(format!("{} is compressed with {other}, and only deflate is read", quote(&self.name))),
        }
    }
}

impl Decoder for Npz {
    fn decode(&self, path: &Path, index: usize, budget: &mut Budget) -> Result<Vec<f64>, String> {
        let archive = open(path)?;
        let mut input = self.0[index].open(&archive)?;
        Layout::read(&mut input)?.values(&mut input, budget)
    }
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the zip archive is damaged or cut short: {cause}")
}
