//! The suites and goldens that the base had.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use leafwise_util::files::folder_of;
use leafwise_util::{Document, Result};

use super::tree::Tree;
use crate::golden::{self, Golden};
use crate::suite::{self, Suite};

/// A git revision whose suites and goldens a run's must not be weaker than.
///
/// They are read at its merge base with `HEAD`, in the repository that holds the current folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Base {
    /// Such as `origin/main`.
    pub revision: String,
    /// Whether what has become weaker is only listed, and does not fail the run.
    pub allow_weaker: bool,
}

impl Base {
    /// A base than which nothing may be weaker.
    pub fn new(revision: impl Into<String>) -> Base {
        Base { revision: revision.into(), allow_weaker: false }
    }
}

/// A file of the base.
pub struct Stored {
    pub path: PathBuf,
    pub text: Result<String>,
}

impl Stored {
    fn read(tree: &Tree, path: &Path) -> Result<Option<Stored>> {
        Ok(tree.read(path)?.map(|text| Stored { path: path.to_owned(), text }))
    }

    pub fn document(&self) -> Result<Document> {
        Document::parse(&self.path, self.text.clone()?)
    }

    pub fn golden(&self) -> Result<Golden> {
        Golden::parse(&self.path, &self.text.clone()?)
    }

    /// If it is a golden, the suite of the base that it names as its own.
    fn owner(&self, tree: &Tree) -> Option<PathBuf> {
        let path = tree.resolve(&folder_of(&self.path).join(self.golden().ok()?.origin?)).ok()?;
        tree.has(&path).then(|| tree.spelt(&path).to_owned())
    }
}

/// A suite of the base.
pub struct Former {
    pub file: Stored,
    /// For a full run, and for a quick one.
    pub goldens: [Option<Stored>; 2],
    /// Whether the command line asks for it, by its name or by its folder.
    pub is_asked_for: bool,
    /// Whether the command line lists files of its folder, as a shell's pattern does.
    pub is_beside_listed: bool,
}

pub struct Snapshot {
    pub base: Base,
    pub tree: Tree,
    pub suites: Vec<Former>,
}

impl Snapshot {
    /// The base's suites under `suites/`, under the folders among `given`, and beside the files that are `chosen` to run;
    /// and those that the base's `goldens` belong to.
    ///
    /// Those that do not run count too. Otherwise a suite could be lost by dropping out of a shell's pattern.
    pub fn take(base: &Base, given: &[PathBuf], chosen: &[PathBuf], goldens: Option<&Path>) -> Result<Snapshot> {
        let tree = Tree::at_merge_base(&base.revision)?;
        for path in chosen.iter().flat_map(|path| [path.clone(), place(path)]).chain(goldens.map(Path::to_owned)) {
            tree.resolve(&path)?;
        }
        let folders = given.iter().map(PathBuf::as_path).filter(|path| path.is_dir()).chain([suite::FOLDER.as_ref()]);
        let left_behind = if tree.has(".".as_ref()) { Vec::new() } else { tree.vanished(suite::FOLDER.as_ref()) };
        let folders = folders.chain(left_behind.iter().map(PathBuf::as_path));
        let under = folders.flat_map(|folder| suite::walk(folder, |folder| tree.entries(folder)));
        let mut owners = Vec::new();
        for path in goldens.into_iter().flat_map(|folder| tree.entries(folder)) {
            owners.extend(Stored::read(&tree, &path)?.and_then(|golden| golden.owner(&tree)));
        }
        // A folder may be reached by a link that the base did not have.
        let beside = chosen.iter().flat_map(|path| [path.clone(), place(path)]);
        let beside: BTreeSet<_> = beside.map(|path| folder_of(&path).to_owned()).collect();
        let beside = beside.iter().rev().flat_map(|folder| tree.entries(folder));

        let mut paths: Vec<_> =
            under.chain(beside).filter(|path| suite::is_toml(path)).chain(chosen.iter().cloned()).collect();
        let found: BTreeSet<_> = paths.iter().filter_map(|path| tree.resolve(path).ok()).collect();
        paths.extend(owners.into_iter().filter(|owner| tree.resolve(owner).is_ok_and(|place| !found.contains(&place))));

        let (mut suites, mut seen) = (Vec::new(), BTreeSet::new());
        for path in paths {
            let name = suite::stem(&path);
            if !seen.insert(tree.resolve(folder_of(&path))?.join(path.file_name().unwrap_or_default())) {
                continue;
            }
            let Some(file) = Stored::read(&tree, &path)?.filter(may_be_suite) else { continue };
            let golden = |quick| match file.document().and_then(|document| Suite::read(&document, quick)) {
                Ok(suite) => golden_of(&suite, &tree, goldens),
                Err(_) => Ok(None),
            };
            let asks_for_it = |word: &PathBuf| match tree.has(word) {
                true => tree.resolve(word).ok() == tree.resolve(folder_of(&path)).ok(),
                false => *word == Path::new(&name),
            };
            let is_asked_for = given.iter().any(asks_for_it);
            let is_beside_listed =
                given.iter().any(|word| word.is_file() && place(word).parent() == place(&path).parent());
            suites.push(Former { goldens: [golden(false)?, golden(true)?], file, is_asked_for, is_beside_listed });
        }
        Ok(Snapshot { base: base.clone(), tree, suites })
    }
}

/// What tells a suite's file from others today: its real folder, and its own name even if it is a link.
pub fn place(path: &Path) -> PathBuf {
    let folder = folder_of(path);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned()).join(path.file_name().unwrap_or_default())
}

/// Whether `file` is not plainly something else, such as a solver's manifest.
fn may_be_suite(file: &Stored) -> bool {
    match file.document() {
        Ok(document) => document.root().get("ladder").is_some(),
        Err(_) => file.text.as_ref().map_or(true, |text| text.to_lowercase().contains("ladder")),
    }
}

/// The golden of `suite` in `folder`, unless only another has its settings: the base may have kept them elsewhere.
fn golden_of(suite: &Suite, tree: &Tree, folder: Option<&Path>) -> Result<Option<Stored>> {
    let path = golden::path(folder.unwrap_or(Path::new("")), suite);
    let fits = |file: &Stored| file.golden().is_ok_and(|golden| golden.settings == suite.lines());
    let own = if folder.is_some() { Stored::read(tree, &path)? } else { None };
    if !own.as_ref().is_some_and(fits) {
        for path in tree.named(path.file_name().unwrap_or_default()) {
            let is_its_own = |file: &Stored| {
                file.owner(tree).is_none_or(|owner| tree.resolve(&owner).ok() == tree.resolve(&suite.path).ok())
            };
            if let Some(other) = Stored::read(tree, path)?.filter(fits).filter(is_its_own) {
                return Ok(Some(other));
            }
        }
    }
    Ok(own)
}
