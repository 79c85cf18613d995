//! The files of a commit, under the paths that they would have if it were checked out.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use leafwise_util::{Error, Result, text};

use super::git::{self, refusal};

/// The most links that lead to one another.
const MAX_LINKS: usize = 16;

enum Entry {
    /// With the name of its contents in git, as has a link.
    File(String),
    Link(String),
    Folder,
    Submodule,
}

pub struct Tree {
    pub commit: String,
    top: PathBuf,
    here: PathBuf,
    /// By their absolute paths.
    entries: BTreeMap<PathBuf, Entry>,
}

impl Tree {
    /// The files at the merge base of `revision` and HEAD.
    pub fn at_merge_base(revision: &str) -> Result<Tree> {
        let (top, commit, here) = (git::top()?, git::merge_base(revision)?, Path::new("."));
        let here = here.canonicalize().map_err(|cause| Error::read(here, cause))?;
        let entry = |record: &[u8]| {
            let (about, path) = record.split_at(record.iter().position(|&byte| byte == b'\t')?);
            let entry = match std::str::from_utf8(about).ok()?.split(' ').collect::<Vec<_>>()[..] {
                ["120000", _, object] => Entry::Link(object.to_owned()),
                [_, "blob", object] => Entry::File(object.to_owned()),
                [_, "tree", _] => Entry::Folder,
                _ => Entry::Submodule,
            };
            Some((top.join(git::path(&path[1..])), entry))
        };
        let listing = git::ask(&["ls-tree", "-r", "-t", "-z", "--full-tree", &commit])?;
        let entries = listing.split(|&byte| byte == 0).filter_map(entry).collect();
        Ok(Tree { commit, top, here, entries })
    }

    /// Where `path` leads by the commit's own links, whether or not anything is there. Git must answer for the place.
    pub fn resolve(&self, path: &Path) -> Result<PathBuf> {
        let refuse = |cause| Err(refusal(format!("{} {cause}", path.display())));
        let Some(place) = self.follow(self.here.clone(), path, MAX_LINKS)? else {
            return refuse("is a link that leads in a circle there");
        };
        if !place.starts_with(&self.top) {
            refuse("lies outside this repository; run this in the one that holds the suites and goldens")
        } else if place.ancestors().any(|folder| matches!(self.entries.get(folder), Some(Entry::Submodule))) {
            refuse("lies in a submodule; run this in that submodule")
        } else {
            Ok(place)
        }
    }

    /// The end of `path` from `place`, or `None` if more than so many `links` lead to one another.
    fn follow(&self, mut place: PathBuf, path: &Path, links: usize) -> Result<Option<PathBuf>> {
        for step in path.components() {
            match step {
                Component::CurDir => {}
                Component::ParentDir => drop(place.pop()),
                _ => place.push(step),
            }
            if !place.starts_with(&self.top) {
                place = place.canonicalize().unwrap_or(place);
            } else if let Some(Entry::Link(object)) = self.entries.get(&place) {
                let Some(links) = links.checked_sub(1) else { return Ok(None) };
                let target = git::path(&git::ask(&["cat-file", "blob", object])?);
                place.pop();
                let Some(end) = self.follow(place, &target, links)? else { return Ok(None) };
                place = end;
            }
        }
        Ok(Some(place))
    }

    /// The entries of `folder` that are not hidden, spelt as it is. None if git does not answer for it.
    pub fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        let Ok(place) = self.resolve(folder) else { return Vec::new() };
        let within = self.entries.range(place.clone()..).take_while(|(path, _)| path.starts_with(&place));
        let names = within.filter(|(path, _)| path.parent() == Some(&place)).filter_map(|(path, _)| path.file_name());
        names.filter(|name| !name.as_encoded_bytes().starts_with(b".")).map(|name| folder.join(name)).collect()
    }

    /// Whether anything is at `path`.
    pub fn has(&self, path: &Path) -> bool {
        self.resolve(path).is_ok_and(|place| place == self.top || self.entries.contains_key(&place))
    }

    /// Every file with this `name`.
    pub fn named<'a>(&'a self, name: &'a OsStr) -> impl Iterator<Item = &'a Path> {
        let files = self.entries.iter().filter(|(_, entry)| matches!(entry, Entry::File(_)));
        let named = files.map(|(path, _)| path).filter(move |path| path.file_name() == Some(name));
        named.map(|path| self.spelt(path))
    }

    /// Every folder with this `name` that is no longer where it was, as when its project has moved.
    pub fn vanished(&self, name: &OsStr) -> Vec<PathBuf> {
        let folders =
            self.entries.iter().filter(|(path, entry)| matches!(entry, Entry::Folder) && path.ends_with(name));
        folders.map(|(path, _)| path.clone()).filter(|path| path.canonicalize().ok().as_ref() != Some(path)).collect()
    }

    /// An absolute `path` from the current folder, if it lies within that.
    pub fn spelt<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.here).unwrap_or(path)
    }

    /// The file at `path`, if there is one that git answers for. The inner error is for one that is no text.
    pub fn read(&self, path: &Path) -> Result<Option<Result<String>>> {
        let Some(Entry::File(object)) = self.resolve(path).ok().and_then(|place| self.entries.get(&place)) else {
            return Ok(None);
        };
        Ok(Some(text::from_bytes(&git::ask(&["cat-file", "blob", object])?, path)))
    }
}
