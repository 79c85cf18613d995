//! Asking git. Nothing is checked out, and nothing that the repository holds is run.

use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use leafwise_util::format::printable;
use leafwise_util::{Error, ErrorKind, Result};

const SHALLOW: &str = "this clone is shallow, so fetch its history with `git fetch --unshallow` \
                       (in GitHub Actions, `fetch-depth: 0`; in GitLab, `GIT_DEPTH: 0`)";

/// The error for a base that cannot be had.
pub fn refusal(cause: impl AsRef<str>) -> Error {
    Error::usage(format!("cannot compare with the base: {}", printable(cause.as_ref())))
}

fn run(arguments: &[&str]) -> Result<Output> {
    let mut git = Command::new("git");
    // In a hook these would make git take the current folder for the top of the repository.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env("LC_ALL", "C").stdin(Stdio::null());
    git.arg("--no-replace-objects").args(arguments).output().map_err(|cause| {
        Error::new(ErrorKind::System, refusal(format!("`git` cannot be started ({cause}); install it")))
    })
}

/// What git prints, if it succeeds.
pub fn ask(arguments: &[&str]) -> Result<Vec<u8>> {
    let Output { status, stdout, stderr } = run(arguments)?;
    let said = String::from_utf8_lossy(&stderr);
    if status.success() { Ok(stdout) } else { Err(refusal(format!("`git {}` says: {}", arguments[0], said.trim()))) }
}

fn words(printed: &[u8]) -> Vec<String> {
    String::from_utf8_lossy(printed).split_whitespace().map(str::to_owned).collect()
}

/// A path as git prints it.
pub fn path(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// The top of the repository that holds the current folder.
pub fn top() -> Result<PathBuf> {
    let Output { status, stdout, stderr } = run(&["rev-parse", "--show-toplevel"])?;
    if !status.success() {
        let said = String::from_utf8_lossy(&stderr);
        return Err(refusal(format!("run this in a git checkout of the project; git says: {}", said.trim())));
    }
    let top = path(stdout.strip_suffix(b"\n").unwrap_or(&stdout));
    top.canonicalize().map_err(|cause| Error::read(&top, cause))
}

/// The commit that `revision` names, if it names one.
fn commit(revision: &str) -> Result<Option<String>> {
    if revision.is_empty() || revision.starts_with(['-', '^']) {
        return Ok(None);
    }
    let answer =
        run(&["-c", "core.warnAmbiguousRefs=true", "rev-parse", "--verify", &format!("{revision}^{{commit}}")])?;
    if String::from_utf8_lossy(&answer.stderr).contains("is ambiguous") {
        return Err(refusal(format!(
            "`{revision}` could mean several commits; give its full name, such as refs/remotes/origin/main"
        )));
    }
    Ok(words(&answer.stdout).pop().filter(|_| answer.status.success()))
}

/// The last commit that `revision` and HEAD share.
pub fn merge_base(revision: &str) -> Result<String> {
    let is_shallow = words(&ask(&["rev-parse", "--is-shallow-repository"])?) != ["false"];
    let head = commit("HEAD")?.ok_or_else(|| refusal("this branch has no commit yet; make one"))?;
    let base = commit(revision)?.ok_or_else(|| {
        let also = if is_shallow { format!(". Also, {SHALLOW}") } else { String::new() };
        refusal(format!("git knows no revision `{revision}`; fetch it, or give another, such as origin/main{also}"))
    })?;
    let found = words(&run(&["merge-base", "--all", &base, &head])?.stdout);
    match &found[..] {
        [one] if !is_shallow || is_certain(one, [&base, &head])? => Ok(one.clone()),
        _ if is_shallow && found.len() < 2 => {
            Err(refusal(format!("the merge base with `{revision}` is not known: {SHALLOW}")))
        }
        [] => Err(refusal(format!("`{revision}` and HEAD share no history; give the branch that this one goes into"))),
        _ => Err(refusal(format!("`{revision}` and HEAD have several merge bases; merge it into this branch"))),
    }
}

/// Whether no later common ancestor of the `tips` can hide behind the place where a shallow clone's history ends.
fn is_certain(ancestor: &str, tips: [&str; 2]) -> Result<bool> {
    let cut_off = ask(&["rev-list", "--max-parents=0", tips[0], tips[1], "--not", ancestor, "--"])?;
    Ok(tips.contains(&ancestor) || cut_off.is_empty())
}
