//! What has become of each suite of the base.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use leafwise_util::files::{self, Batch, folder_of};
use leafwise_util::format::printable;
use leafwise_util::{Document, Error, Result};

use super::changes::{Change, Changes};
use super::ladders::ladders;
use super::run::shortfalls;
use super::snapshot::{Former, Snapshot, Stored, place};
use crate::golden::{self, Golden, Succession};
use crate::judge::Verdict;
use crate::outcome::Outcome;
use crate::suite::{self, Suite};
use crate::terms::Terms;

/// The project as it is now.
pub struct Present<'a> {
    pub outcomes: &'a [Outcome],
    /// The folder of the goldens that the run answers to, if it does.
    pub goldens: Option<&'a Path>,
    /// Holds the goldens that the run has blessed.
    pub batch: &'a Batch,
    /// Those of the built-in solver.
    pub defaults: &'a [&'a str],
}

/// Compares the present with the base.
pub fn compare(snapshot: &Snapshot, present: &Present<'_>) -> Changes {
    let mut taken: BTreeSet<PathBuf> = snapshot.suites.iter().map(|former| place(&former.file.path)).collect();
    let mut suites = Vec::new();
    for former in &snapshot.suites {
        let path = &former.file.path;
        let found = if path.is_file() { Some(path.clone()) } else { present.renamed(former, &taken) };
        taken.extend(found.as_deref().map(place));
        suites.push(found.map_or_else(|| gone(former), |found| present.change(former, &found)));
    }
    for (index, outcome) in present.outcomes.iter().enumerate() {
        if suites.iter().all(|change| change.outcome != Some(index)) {
            let [_, after] = ladders(None, &outcome.suite, outcome);
            suites.push(Change { outcome: Some(index), after, ..Change::new(&outcome.suite.name, None) });
        }
    }
    suites.retain(|change| change.outcome.is_some() || !change.weakenings.is_empty());
    suites.sort_by_key(|change| change.weakenings.is_empty());
    Changes { base: snapshot.base.clone(), commit: snapshot.tree.commit.clone(), suites }
}

fn gone(Former { file: Stored { path, .. }, .. }: &Former) -> Change {
    let name = suite::stem(path);
    let moved = suite::files_under(folder_of(path)).into_iter().find(|other| suite::stem(other) == name);
    let reason = match moved {
        Some(other) => format!("the suite has moved to {}, where this run does not run it", other.display()),
        None => format!("the suite {} has been deleted, or renamed so that not all of it is run", path.display()),
    };
    Change { weakenings: vec![printable(&reason)], ..Change::new(&name, Some(&name)) }
}

fn unreadable(what: &str, error: &Error) -> Vec<String> {
    let error = error.to_string();
    vec![format!(
        "{what} cannot be read, so nothing shows that it is no weaker: {}",
        error.lines().next().unwrap_or("")
    )]
}

impl Present<'_> {
    /// The index of the outcome of the suite in `path`, if that has run.
    fn run_of(&self, path: &Path) -> Option<usize> {
        self.outcomes.iter().position(|outcome| place(&outcome.suite.path) == place(path))
    }

    /// The file that is not `taken` and has the name of `former`, or else keeps all of it. It must run, or lie beside it.
    fn renamed(&self, former: &Former, taken: &BTreeSet<PathBuf>) -> Option<PathBuf> {
        let old = &former.file.path;
        let beside = files::entries(folder_of(old)).unwrap_or_default().into_iter().filter(|path| suite::is_toml(path));
        // Where files are listed, a new name may have dropped out of the pattern that lists them.
        let beside = beside.filter(|_| !former.is_beside_listed);
        let running = self.outcomes.iter().map(|outcome| outcome.suite.path.clone());
        let free: Vec<_> = running.chain(beside).filter(|path| !taken.contains(&place(path))).collect();
        let namesake = free.iter().find(|path| path.file_stem() == old.file_stem());
        namesake.or_else(|| free.iter().find(|path| self.change(former, path).weakenings.is_empty())).cloned()
    }

    /// How the suite in `path` differs from `former`.
    fn change(&self, former: &Former, path: &Path) -> Change {
        let (outcome, was) = (self.run_of(path), former.file.document());
        let run = outcome.map(|index| &self.outcomes[index]);
        let now = run.map_or_else(|| Document::read(path), |run| Document::parse(path, run.suite.text.clone()));
        let terms = |document: &Result<Document>, quick| Terms::read(&document.clone()?, quick, self.defaults);
        let on_ladder = |quick: bool| match (terms(&was, quick), terms(&now, quick)) {
            (Err(was), Err(now)) if was == now && run.is_none() => Vec::new(),
            (Err(error), _) => unreadable("the suite at the base", &error),
            (_, Err(error)) => unreadable("the suite", &error),
            // A new quick ladder takes nothing from a full run.
            (Ok(was), _) if quick && !was.suite.quick && !run.is_some_and(|run| run.suite.quick) => Vec::new(),
            (Ok(was), Ok(now)) => self.weakenings([&was, &now], former.goldens[usize::from(quick)].as_ref(), run),
        };
        let mut weakenings = on_ladder(false);
        let only_quick: Vec<_> = on_ladder(true).into_iter().filter(|found| !weakenings.contains(found)).collect();
        weakenings.extend(only_quick.into_iter().map(|found| format!("on the quick ladder, {found}")));
        if former.is_asked_for && run.is_none() {
            weakenings.push("the suite no longer runs: its name now stands for another file or folder".to_owned());
        }

        let [before, after] = run.map_or_else(Default::default, |run| {
            let was = terms(&was, run.suite.quick).ok();
            let golden = former.goldens[usize::from(run.suite.quick)].as_ref().and_then(|file| file.golden().ok());
            ladders(golden.as_ref(), was.as_ref().map_or(&run.suite, |was| &was.suite), run)
        });
        let weakenings = weakenings.iter().map(|found| printable(found)).collect();
        let names = Change::new(&suite::stem(path), Some(&suite::stem(&former.file.path)));
        Change { outcome, weakenings, before, after, ..names }
    }

    /// Those of one ladder, which had this `golden`. `run` is the suite's, on whichever ladder.
    fn weakenings(&self, [was, now]: [&Terms; 2], golden: Option<&Stored>, run: Option<&Outcome>) -> Vec<String> {
        let mut found = was.weakenings(now, &run.map(Outcome::fields).unwrap_or_default());
        let mut now = now.suite.clone();
        now.gate.slicing = run.map_or(now.gate.slicing, |run| run.suite.gate.slicing);
        found.extend(
            run.filter(|run| run.suite.quick == now.quick).into_iter().flat_map(|run| shortfalls(&was.suite, run)),
        );
        found.extend(golden.into_iter().flat_map(|golden| self.of_golden(golden, [&was.suite, &now], run)));
        found
    }

    fn of_golden(&self, stored: &Stored, [was, now]: [&Suite; 2], run: Option<&Outcome>) -> Vec<String> {
        let path = self.golden_path(stored, [was, now], run.is_some());
        let (file, run) = (self.batch.source(&path), run.filter(|run| run.suite.quick == now.quick));
        let text = golden::text(file).map_err(|error| error.about(&path));
        let golden = match stored.golden() {
            Ok(golden) => golden,
            Err(_) if text == stored.text => return Vec::new(),
            Err(error) => return unreadable("the golden at the base", &error),
        };
        let succession = Succession { golden: &golden, was, now };
        let found = match text.and_then(|text| Golden::parse(&path, &text)) {
            Ok(new) => succession.by_golden(&new, run),
            Err(_) if !file.exists() => vec![format!("the golden {} has gone", path.display())],
            Err(error) => unreadable("the golden", &error),
        };
        // The run may not answer to its golden, or may have used up that one's tolerance too.
        run.filter(|run| found.is_empty() && (self.goldens.is_none() || run.verdict() == Verdict::Pass))
            .map_or(found, |run| succession.by_run(run))
    }

    /// Where the golden of `now` is: where the run looks for it, or else where that of `was` was `stored`.
    fn golden_path(&self, stored: &Stored, [was, now]: [&Suite; 2], has_run: bool) -> PathBuf {
        let old_folder = stored.path.ancestors().nth(1 + usize::from(was.quick)).unwrap_or(Path::new(""));
        let in_old_folder = golden::path(old_folder, now);
        match self.goldens {
            Some(folder) if has_run || !in_old_folder.exists() => golden::path(folder, now),
            _ => in_old_folder,
        }
    }
}
