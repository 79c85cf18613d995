//! Which files a command line stands for.

use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result, files, format};

/// Where suites are looked for by name.
pub const FOLDER: &str = "suites";

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

fn is_suite(path: &Path) -> bool {
    is_toml(path) && !path.is_dir()
}

/// All that lies in `folder` and a few levels below it, by the `entries` of each folder.
pub fn walk(folder: &Path, entries: impl Fn(&Path) -> Vec<PathBuf>) -> Vec<PathBuf> {
    const LEVELS: usize = 5;
    let (mut found, mut level) = (Vec::new(), vec![folder.to_owned()]);
    for _ in 0..LEVELS {
        level = level.iter().flat_map(|folder| entries(folder)).collect();
        found.extend(level.iter().cloned());
    }
    found
}

/// What may be suites in `folder` and a few levels below it.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    walk(folder, |folder| files::entries(folder).unwrap_or_default())
        .into_iter()
        .filter(|path| is_suite(path))
        .collect()
}

/// The file `given`, or the suite under `suites/` with that name.
pub fn find(given: &Path) -> Result<PathBuf> {
    if given.exists() {
        return Ok(given.to_owned());
    }
    let known = files_under(Path::new(FOLDER));
    let named: Vec<_> = known.iter().filter(|path| Path::new(&stem(path)) == given).collect();
    match named[..] {
        [path] => Ok(path.clone()),
        [] if given == Path::new(FOLDER) => {
            Err(Error::usage("no suite found: there is no folder suites/ here; `leafwise init` writes one"))
        }
        [] => {
            let names: Vec<_> = known.iter().map(|path| stem(path)).collect();
            let hint = format::suggestion(&stem(given), names.iter().map(String::as_str));
            Err(Error::file(given, format!("no suite found: there is no such file, folder or name{hint}")))
        }
        _ => {
            let paths = format::list(named.iter().map(|path| path.display()));
            Err(Error::file(given, format!("several suites have this name: {paths}")))
        }
    }
}

/// The suite files that these files, folders and names stand for. A folder does not stand for those within it.
pub fn choose(given: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut chosen: Vec<PathBuf> = Vec::new();
    for given in given {
        let paths = match given.is_dir() {
            true => files::entries(given)?.into_iter().filter(|path| is_suite(path)).collect(),
            false => vec![find(given)?],
        };
        if paths.is_empty() {
            return Err(Error::file(given, "no suite found: this folder has no .toml file"));
        }
        for path in paths {
            match chosen.iter().find(|other| stem(other).to_lowercase() == stem(&path).to_lowercase()) {
                None => chosen.push(path),
                Some(other) if other.canonicalize().ok() == path.canonicalize().ok() => {}
                Some(other) => {
                    let cause = format!("it has the same name as {}, so they would share a golden", other.display());
                    return Err(Error::file(&path, cause));
                }
            }
        }
    }
    Ok(chosen)
}
