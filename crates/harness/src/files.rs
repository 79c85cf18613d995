//! Writing files so that an interrupt or a full disk leaves the old ones whole.

use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::error::{Error, Result};

/// The start of the name of every file that is still being written.
pub const PARTIAL: &str = ".partial-";

/// Files that are all written under temporary names before any of them takes its real one.
#[derive(Debug, Default)]
pub struct Batch {
    staged: Vec<(TempPath, PathBuf)>,
}

impl Batch {
    /// Stages `contents` for `path`.
    pub fn add(&mut self, path: PathBuf, contents: impl AsRef<[u8]>) -> Result<()> {
        let mut file = temporary_beside(&path)?;
        file.as_file_mut().write_all(contents.as_ref()).map_err(|cause| cannot_write(&path, cause))?;
        self.staged.push((file.into_temp_path(), path));
        Ok(())
    }

    /// Stages an empty file for `path`, and returns its temporary name for the caller to fill.
    pub fn reserve(&mut self, path: PathBuf) -> Result<PathBuf> {
        let temporary = temporary_beside(&path)?.into_temp_path();
        let name = temporary.to_path_buf();
        self.staged.push((temporary, path));
        Ok(name)
    }

    /// Gives every file its real name. A batch that is dropped instead leaves no trace.
    pub fn commit(self) -> Result<()> {
        crate::interrupt::check()?;
        for (temporary, path) in self.staged {
            temporary.persist(&path).map_err(|failure| cannot_write(&path, failure.error))?;
        }
        Ok(())
    }
}

/// A new file in the folder of `path`, which is created if need be.
pub fn temporary_beside(path: &Path) -> Result<NamedTempFile> {
    if path.is_dir() {
        return Err(cannot_write(path, "it is a folder"));
    }
    let folder = folder_of(path);
    std::fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(PARTIAL).tempfile_in(folder).map_err(|cause| cannot_write(path, cause))
}

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The entries of a folder that are not hidden, in the order of their names.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = std::fs::read_dir(folder).and_then(|listing| listing.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listing.map_err(|cause| Error::file(folder, format!("cannot be read: {cause}")))?;
    paths.retain(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    Ok(paths)
}

/// The error for a failed write.
pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::file(path, format!("cannot be written: {cause}"))
}
