//! Files that take their places together.

use std::path::{Path, PathBuf};

use super::folder::folder_of;
use super::scratch::{Scratch, Turn};
use crate::error::{Error, Result};

/// The start of the name of every folder of files that are still being written.
const PARTIAL: &str = ".partial-";

/// Files that are all written under temporary names before any of them takes its real one.
#[derive(Debug, Default)]
pub struct Batch {
    /// Each serves the folder that holds it, and the folders in that.
    stages: Vec<Scratch>,
    /// The folders that they serve, as the caller spells them.
    folders: Vec<PathBuf>,
    /// The temporary and the real name of each file.
    files: Vec<[PathBuf; 2]>,
    /// The file that vouches for the others.
    seal: Option<[PathBuf; 2]>,
}

impl Batch {
    /// Writes a single file, as a batch of its own.
    pub fn write_one(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
        let mut batch = Batch::default();
        batch.open(folder_of(path))?;
        batch.add(path.to_owned(), contents)?;
        batch.commit()
    }

    /// Gets ready to write in `folder`, so that a folder that cannot be written is found early.
    pub fn open(&mut self, folder: &Path) -> Result<()> {
        if !self.folders.iter().any(|known| known == folder) {
            self.stages.push(Scratch::new(folder, PARTIAL).map_err(|cause| Error::write(folder, cause))?);
            self.folders.push(folder.to_owned());
        }
        Ok(())
    }

    /// Stages `contents` for `path`.
    pub fn add(&mut self, path: PathBuf, contents: impl AsRef<[u8]>) -> Result<()> {
        std::fs::write(self.reserve(path.clone())?, contents).map_err(|cause| Error::write(&path, cause))
    }

    /// Stages the file that describes all the others. Its old version goes first and the new one
    /// comes last, so that it is never beside a mixture, even if the process is killed.
    pub fn seal(&mut self, path: PathBuf, contents: impl AsRef<[u8]>) -> Result<()> {
        self.add(path, contents)?;
        self.seal = self.files.pop();
        Ok(())
    }

    /// Stages a file for `path`, and returns the temporary name under which the caller writes it.
    pub fn reserve(&mut self, path: PathBuf) -> Result<PathBuf> {
        if path.is_dir() {
            return Err(Error::write(&path, std::io::Error::new(std::io::ErrorKind::IsADirectory, "it is a folder")));
        }
        let folder = folder_of(&path);
        let serves = |known: &PathBuf| known == folder || Some(known.as_path()) == folder.parent();
        let stage = self.folders.iter().position(serves).unwrap_or(self.folders.len());
        if stage == self.folders.len() {
            self.open(folder)?;
        }
        std::fs::create_dir_all(folder).map_err(|cause| Error::write(folder, cause))?;
        let number = self.files.len() + usize::from(self.seal.is_some());
        let temporary = self.stages[stage].path().join(number.to_string());
        self.files.push([temporary.clone(), path]);
        Ok(temporary)
    }

    /// The file that holds now what `path` will hold once this batch is committed.
    pub fn source<'a>(&'a self, path: &'a Path) -> &'a Path {
        self.files.iter().rfind(|[_, real]| real == path).map_or(path, |[temporary, _]| temporary)
    }

    /// Gives every file its real name, while no other batch does so in the same folders.
    ///
    /// A batch that is dropped instead changes no file.
    pub fn commit(self) -> Result<()> {
        self.commit_if(|| true).map(drop)
    }

    /// Commits if that is still `wanted` once no other batch can interfere, and says whether it was.
    pub fn commit_if(self, wanted: impl FnOnce() -> bool) -> Result<bool> {
        // In one order for every run, so that two cannot wait for each other.
        let mut folders: Vec<PathBuf> = self.folders.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
        folders.sort();
        folders.dedup();
        let _turns: Vec<_> = folders.iter().map(|folder| Turn::take(folder, PARTIAL)).collect();
        if !wanted() {
            return Ok(false);
        }
        if let Some([_, path]) = self.seal.as_ref().filter(|[_, path]| path.exists()) {
            std::fs::remove_file(path).map_err(|cause| Error::write(path, cause))?;
        }
        for [temporary, path] in self.files.iter().chain(&self.seal) {
            std::fs::rename(temporary, path).map_err(|cause| Error::write(path, cause))?;
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_at_once_never_mix() {
        let folder = tempfile::tempdir().unwrap();
        let paths = || (0..40).map(|number| folder.path().join(number.to_string()));
        for _ in 0..30 {
            let ready = std::sync::Barrier::new(3);
            let write = |text: &str| {
                let mut batch = Batch::default();
                // Opposite orders would meet in the middle.
                let mut paths: Vec<_> = paths().collect();
                if text == "b" {
                    paths.reverse();
                }
                paths.into_iter().for_each(|path| batch.add(path, text).unwrap());
                ready.wait();
                batch.commit().unwrap();
            };
            std::thread::scope(|scope| drop(["a", "b", "c"].map(|text| scope.spawn(move || write(text)))));
            let texts: Vec<_> = paths().map(|path| std::fs::read(path).unwrap()).collect();
            assert!(texts.iter().all(|text| *text == texts[0]));
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 40);
    }

    #[test]
    fn a_commit_that_breaks_off_leaves_no_seal() {
        let (folder, mut batch) = (tempfile::tempdir().unwrap(), Batch::default());
        std::fs::write(folder.path().join("seal"), "old").unwrap();
        batch.add(folder.path().join("first"), "new").unwrap();
        batch.seal(folder.path().join("seal"), "new").unwrap();
        batch.reserve(folder.path().join("never written")).unwrap();
        assert!(batch.commit().is_err() && !folder.path().join("seal").exists());
    }
}
