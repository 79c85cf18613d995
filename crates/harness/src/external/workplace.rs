//! A rung's private copy of a case, and the edits to it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};

use leafwise_util::{Error, Result};

use super::placeholders::Placeholders;
use super::tables::Edit;

/// Folders that belong to git and to us, and not to a case.
const NOT_THE_CASE: [&str; 2] = [".git", ".leafwise"];

/// Copies all that `from` holds, with its times, to the new folder `to`.
///
/// Links become copies of what they lead to, so that no rung can write through one into the original.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let scratch = to.parent().and_then(|scratch| scratch.canonicalize().ok());
    copy_folder(from, to, &mut scratch.into_iter().collect())
}

/// `within` are the folders that must not be entered again.
fn copy_folder(from: &Path, to: &Path, within: &mut Vec<PathBuf>) -> Result<()> {
    let unreadable = |cause| Error::read(from, cause);
    let real = from.canonicalize().map_err(unreadable)?;
    if within.contains(&real) {
        return Ok(());
    }
    fs::create_dir(to).map_err(|cause| Error::write(to, cause))?;
    within.push(real);
    for entry in fs::read_dir(from).map_err(unreadable)? {
        let name = entry.map_err(unreadable)?.file_name();
        let (from, to) = (from.join(&name), to.join(&name));
        if from.is_dir() && !NOT_THE_CASE.iter().any(|other| name == *other) {
            copy_folder(&from, &to, within)?;
        } else if from.is_file() {
            copy_file(&from, &to).map_err(|cause| Error::file(&from, format!("cannot be copied: {cause}")))?;
        }
    }
    within.pop();
    Ok(())
}

fn copy_file(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::copy(from, to)?;
    // The case may be read-only where it is kept, and its copy must not be.
    let mut permissions = to.metadata()?.permissions();
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        permissions.set_mode(permissions.mode() | 0o200);
    }
    #[cfg(not(unix))]
    #[expect(clippy::permissions_set_readonly_false, reason = "the lint is about Unix")]
    permissions.set_readonly(false);
    fs::set_permissions(to, permissions)?;
    // Windows sets times only through a handle that can write.
    let file = File::options().read(true).write(cfg!(windows)).open(to)?;
    file.set_modified(from.metadata()?.modified()?)
}

/// The new contents of each file of `case` that `edits` change; or the index of an edit, and what is wrong with it.
pub fn edited(
    case: &Path,
    edits: &[Edit],
    placeholders: &Placeholders,
) -> std::result::Result<BTreeMap<PathBuf, Vec<u8>>, (usize, String)> {
    let mut files = BTreeMap::new();
    for (index, edit) in edits.iter().enumerate() {
        let file: PathBuf =
            Path::new(&placeholders.fill(&edit.file)).components().filter(|part| *part != Component::CurDir).collect();
        if !file.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err((index, format!("`{}` must be a file within the case's folder", edit.file)));
        }
        let old = files.remove(&file).map_or_else(|| fs::read(case.join(&file)), Ok);
        let old = old.map_err(|cause| (index, format!("{} cannot be read: {cause}", case.join(&file).display())))?;
        let new = replaced(&old, edit.find.as_bytes(), placeholders.fill(&edit.replace).as_encoded_bytes());
        files.insert(file, new.ok_or_else(|| (index, format!("`{}` is not found in {}", edit.find, edit.file)))?);
    }
    Ok(files)
}

/// `text` with `new` for every `old`; `None` if there is none.
fn replaced(text: &[u8], old: &[u8], new: &[u8]) -> Option<Vec<u8>> {
    let find = |text: &[u8]| text.windows(old.len().max(1)).position(|window| window == old);
    let (mut result, mut rest) = (Vec::new(), text);
    while let Some(start) = find(rest) {
        result.extend([&rest[..start], new].concat());
        rest = &rest[start + old.len()..];
    }
    (rest.len() < text.len()).then(|| [&result, rest].concat())
}
