//! The rules of blessing: what may be overwritten, and what the user is told.

use std::path::{Path, PathBuf};

use leafwise_util::files::{Batch, folder_of, way};
use leafwise_util::format::{count, indent, printable};
use leafwise_util::{Document, Error, Result};

use super::compare::Comparison;
use super::file::{self, Golden, VERSION};
use crate::outcome::{Difference, Outcome};
use crate::suite::{self, Suite};
use crate::terms::Terms;

/// Refuses if blessing `suite` would overwrite anything in `folder` but its own golden.
pub fn check_place(suite: &Suite, folder: &Path) -> Result<()> {
    let path = file::path(folder, suite);
    let refuse = |cause: String| Err(Error::file(&path, format!("nothing was blessed: {cause}")));
    match file::claimed_version(&path) {
        _ if path.symlink_metadata().is_err() => Ok(()),
        None => refuse("this file is not a golden; move it, or choose another folder with --golden".to_owned()),
        Some(version) if version > VERSION => refuse(format!("this golden is of version {version}; upgrade Leafwise")),
        Some(2..) if suite.path.is_file() && file::comments(&path).is_some_and(|(origin, _)| origin.is_none()) => {
            refuse(
                "this is the golden of a Rust test; rename the suite, or choose another folder with --golden"
                    .to_owned(),
            )
        }
        Some(_) => match other_owner(&path, suite, folder) {
            Some(owner) => refuse(format!(
                "this is the golden of {}; rename {}, or choose another folder with --golden",
                owner.display(),
                suite.path.to_str().filter(|path| !path.is_empty()).unwrap_or(&suite.name)
            )),
            None => Ok(()),
        },
    }
}

/// The suite that the golden in `path` belongs to, if that is not `suite` and still exists.
fn other_owner(path: &Path, suite: &Suite, folder: &Path) -> Option<PathBuf> {
    let is_other =
        |candidate: &PathBuf| candidate.is_file() && candidate.canonicalize().ok() != suite.path.canonicalize().ok();
    // The comments of a damaged golden still count.
    let (origin, settings) = file::comments(path)?;
    if let Some(origin) = origin {
        return folder_of(path).join(origin).canonicalize().ok().filter(is_other);
    }
    // Version 1 names no suite, so its owner is a namesake nearby that has the golden's settings.
    let has_settings = |candidate: &PathBuf| {
        let namesake = Document::read(candidate).and_then(|document| Suite::read(&document, suite.quick));
        namesake.is_ok_and(|namesake| namesake.lines() == settings)
    };
    let nearby = [folder_of(folder), Path::new(".")].map(suite::files_under);
    let mut namesakes =
        nearby.into_iter().flatten().filter(|candidate| candidate.file_stem() == suite.path.file_stem());
    namesakes.find(|candidate| settings != suite.lines() && is_other(candidate) && has_settings(candidate))
}

/// Stages the golden of `outcome` in `folder`, and says what that changes.
///
/// A golden that still matches is left alone, so blessing on another machine adds no noise to a diff.
pub fn bless(outcome: &Outcome, folder: &Path, defaults: &[&str], batch: &mut Batch) -> Result<String> {
    let (suite, path) = (&outcome.suite, file::path(folder, &outcome.suite));
    check_place(suite, folder)?;
    batch.open(folder_of(&path))?;
    let new = Golden {
        version: VERSION,
        origin: way(folder_of(&path), &suite.path),
        settings: suite.lines(),
        rows: file::rows(&outcome.judged, VERSION).collect(),
    };
    let changes = match Golden::read(&path) {
        Ok(old) => changes(&old, &new, outcome),
        Err(error) => error.to_string(),
    };
    if changes.is_empty() {
        return Ok(format!("unchanged {}\n", path.display()));
    }
    batch.add(path.clone(), new.text())?;
    let Some((_, settings)) = file::comments(&path) else {
        return Ok(format!("blessed {}: new, {}\n", path.display(), count(new.rows.len(), "row", "rows")));
    };
    let warnings = warnings(&settings, outcome, defaults);
    Ok(printable(&format!("blessed {}:\n{}{warnings}", path.display(), indent(&changes, 4))))
}

/// A line for each way in which the suite of `outcome` asks less than the `old` settings did.
fn warnings(old: &[String], outcome: &Outcome, defaults: &[&str]) -> String {
    let (name, new) = (&outcome.suite.name, outcome.suite.lines());
    match [old, &new].map(|lines| Terms::of_golden(lines, defaults)) {
        [Ok(was), Ok(now)] => {
            let found = was.weakenings(&now, &outcome.fields());
            found.iter().map(|change| format!("warning: this loosens the gate of {name}: {change}\n")).collect()
        }
        _ if old == new => String::new(),
        _ => format!("warning: this may loosen the gate of {name}: the settings cannot be compared\n"),
    }
}

/// How `new` differs from `old`, a line each.
fn changes(old: &Golden, new: &Golden, outcome: &Outcome) -> String {
    let Comparison { mut reasons, numbers, .. } = Comparison::new(old, outcome);
    if old.version < new.version {
        reasons.push(format!("from version {} to {}, which holds moments of the solution", old.version, new.version));
    } else if old.origin != new.origin {
        reasons.push("its suite has moved".to_owned());
    }
    reasons.iter().map(|reason| format!("{reason}\n")).collect::<String>() + &Difference::table(&numbers)
}
