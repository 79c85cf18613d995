//! Finished rungs, kept so that a ladder can resume.
//!
//! Each suite and rung has one slot. An entry carries its key and a checksum, is written under a
//! temporary name, and is read through the handle that was checked. So a stale or damaged entry is
//! computed again, and two runs at once can only replace each other's whole entries.

use std::hash::Hash;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use leafwise_util::{Error, Result, files};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3Default;

/// The hash of everything that `reader` yields.
pub fn digest(mut reader: impl Read) -> io::Result<Xxh3Default> {
    let (mut hash, mut buffer) = (Xxh3Default::new(), vec![0; 1 << 16]);
    loop {
        match reader.read(&mut buffer)? {
            0 => return Ok(hash),
            count => hash.update(&buffer[..count]),
        }
    }
}

/// A hash of the contents of a file, or of the names and contents of all that a folder holds.
pub fn fingerprint(path: &Path) -> Result<u128> {
    let unreadable = |cause| Error::read(path, cause);
    if !std::fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Ok(std::fs::File::open(path).and_then(digest).map_err(unreadable)?.digest128());
    }
    let mut hash = Xxh3Default::new();
    // Hidden files count, as a solver may read them. Hidden folders hold caches and git's records.
    let listing = std::fs::read_dir(path).map_err(unreadable)?.flatten().map(|entry| entry.path());
    let mut entries: Vec<PathBuf> = listing.filter(|entry| entry.is_file()).chain(files::entries(path)?).collect();
    entries.sort();
    entries.dedup();
    for entry in entries {
        hash.update(entry.file_name().unwrap_or_default().as_encoded_bytes());
        hash.update(&fingerprint(&entry)?.to_le_bytes());
    }
    Ok(hash.digest128())
}

/// A hash of `value` that is the same in every run of one program.
pub fn hash(value: impl Hash) -> u128 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

/// All that decides a rung.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    program: u128,
    inputs: u128,
}

impl Key {
    /// The key of the running program with these inputs; `None` if the program cannot be read.
    pub fn new(inputs: impl Hash) -> Option<Key> {
        static PROGRAM: LazyLock<Option<u128>> = LazyLock::new(|| {
            // On Linux this stays the running program even after a rebuild has replaced its file.
            let running = Some(PathBuf::from("/proc/self/exe")).filter(|path| path.exists());
            fingerprint(&running.or_else(|| std::env::current_exe().ok())?).ok()
        });
        Some(Key { program: (*PROGRAM)?, inputs: hash(inputs) })
    }
}

/// The file that holds a rung of the suite `name` in the cache `folder`.
pub fn slot(folder: &Path, name: &str, cells: usize, quick: bool) -> PathBuf {
    folder.join(format!("{name}-{cells}.{}", if quick { "quick" } else { "rung" }))
}

/// Makes the finished rung in `file` the entry in `slot` as well.
pub fn adopt(file: &Path, slot: &Path) -> Result<()> {
    let duplicate = |to: &Path| match std::fs::hard_link(file, to) {
        Err(cause) if cause.kind() != io::ErrorKind::AlreadyExists => std::fs::copy(file, to).map(drop),
        linked => linked,
    };
    let temporary = tempfile::Builder::new().make_in(files::folder_of(slot), duplicate);
    temporary.and_then(|entry| std::fs::rename(entry.path(), slot)).map_err(|cause| Error::write(slot, cause))
}

/// Creates the cache `folder`, and hides it from git.
pub fn prepare(folder: &Path) -> Result<()> {
    if !folder.is_dir() {
        let made = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(folder.join(".gitignore"), "*\n"));
        made.map_err(|cause| {
            let advice = "choose another cache with --cache, or use --no-cache";
            Error::write(folder, io::Error::new(cause.kind(), format!("{cause}; {advice}")))
        })?;
    }
    Ok(())
}
