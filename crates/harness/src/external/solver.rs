//! The solver that a suite's `[external]` table describes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use leafwise_util::files::{Scratch, folder_of};
use leafwise_util::{Document, Error, Result, Value, interrupt};

use super::exact::Formulas;
use super::launch::{Found, Launch, tails};
use super::output::{self, Layout};
use super::placeholders::Placeholders;
use super::tables;
use crate::model::{Failure, Parameters, Reference, Slicing};
use crate::solver::{Plan, Reuse, Solver};
use crate::store::{Recorder, fingerprint, hash};
use crate::suite::Suite;

#[derive(Debug)]
pub struct External {
    rungs: Vec<Parameters>,
    launch: Launch,
    layout: Layout,
    formulas: Formulas,
    /// The files that decide the results. Without any, nothing is cached.
    inputs: Vec<PathBuf>,
    home: PathBuf,
    /// Without this, rungs work in the system's temporary folder.
    shared: Option<Shared>,
}

/// A place for rungs to work in that several machines see.
#[derive(Debug)]
pub struct Shared {
    pub folder: PathBuf,
    /// How long an output that another machine wrote may take to show.
    pub lag: Duration,
}

impl External {
    /// Reads the `[external]` table of the document that `suite` came from.
    pub fn read(document: &Document, suite: &Suite, shared: Option<Shared>) -> Result<External> {
        let (root, place) = (document.root(), document.root().at("external"));
        let mut table: tables::External = root.need("external")?;
        let home = folder_of(document.path()).canonicalize().map_err(|cause| Error::read(document.path(), cause))?;
        let (layout, formulas) = (Layout::new(&table, place, suite)?, Formulas::new(&table, place)?);
        refuse_window(root, &layout, &table)?;
        if suite.reference == Reference::Exact {
            if formulas.of_fields.is_empty() {
                let cause = "an exact reference needs a formula for each field in [external.exact]";
                return Err(root.at("ladder").at("reference").error(cause));
            }
            if let Some(name) =
                table.fields.keys().find(|name| !formulas.of_fields.keys().any(|known| output::is_part_of(known, name)))
            {
                return Err(place.at("fields").at(name).error(format!("[external.exact] has no formula for `{name}`")));
            }
        }
        let inputs: Vec<PathBuf> = table.inputs.iter().map(|input| home.join(input)).collect();
        for (index, input) in inputs.iter().enumerate() {
            fingerprint(input).map_err(|cause| place.at("inputs").item(index).error(cause))?;
        }
        let launch = Launch::new(&mut table, place, home.clone(), &suite.rungs)?;
        Ok(External { rungs: suite.rungs.clone(), launch, layout, formulas, inputs, home, shared })
    }

    fn placeholders(&self, cells: usize) -> Placeholders {
        let rung = self.rungs.iter().find(|rung| rung.cells == cells);
        self.launch.placeholders(rung.expect("the harness asks only for the suite's rungs"))
    }

    fn record(&self, found: &Found, cells: usize, recorder: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        let placeholders = self.placeholders(cells);
        let beside = |name: &str| found.folder.join(placeholders.fill(name));
        let source = output::Source { path: &found.path, cells, since: found.since, beside: &beside };
        let unread = output::read(&source, &self.layout, &mut |piece| {
            self.layout.check_choice(&piece).map_err(|cause| source.error(cause))?;
            if let Some(time) = piece.constant("t").filter(|_| piece.slice.is_none()) {
                recorder.time(time);
            }
            let place = (piece.name.as_str(), piece.slice, piece.role);
            let recorded = recorder.record_sampled(place, &piece.field, piece.jitter, || self.formulas.assess(&piece));
            recorded.map_err(Error::usage).and_then(|()| interrupt::check())
        });
        let named = |error: Error| if error.path() == Some(&found.path) { error.about(&found.name) } else { error };
        let unselected = self.layout.text.select.keys().map(|name| format!("any other {name} (not selected)"));
        recorder.unread(unread.map_err(named)?.into_iter().chain(found.others.clone()).chain(unselected).collect());
        Ok(())
    }

    /// What decides the rung with these `cells`, if the suite declares it; and a hash of the files among that which
    /// are the suite's own. The others, such as an interpreter, may differ from machine to machine.
    fn reuse(&self, cells: usize) -> Option<(Reuse, u128)> {
        if self.inputs.is_empty() || !self.launch.runs() {
            return None;
        }
        let inputs = [self.inputs.clone(), self.launch.evident_inputs(&self.placeholders(cells))].concat();
        let prints: Vec<u128> = inputs.iter().map(|path| fingerprint(path).ok()).collect::<Option<_>>()?;
        let is_own = |path: &PathBuf| {
            self.inputs.contains(path) || path.canonicalize().is_ok_and(|path| path.starts_with(&self.home))
        };
        let own: Vec<_> = inputs.iter().zip(&prints).filter(|(path, _)| is_own(path)).map(|(_, print)| print).collect();
        let spellings = &self.layout.spellings;
        Some((Reuse::UnlessFresh(hash((&self.home, spellings, &prints))), hash((spellings, own))))
    }
}

/// A window `z` can only mean times here, so it is refused where the suite shows none.
fn refuse_window(root: Value<'_>, layout: &Layout, table: &tables::External) -> Result<()> {
    let has_times = layout.mentions_time() || table.output.as_ref().is_some_and(|output| output.ends_with(".pvd"));
    match ["gate", "quick"].into_iter().find_map(|key| root.get(key)?.get("z")) {
        Some(window) if !has_times => Err(window.error(
            "an external solver has no leaves to choose from; to choose among the times of its output, write `t`",
        )),
        _ => Ok(()),
    }
}

/// Whether `folder` holds only empty files.
fn holds_nothing(folder: &Path) -> bool {
    let is_empty = |entry: std::fs::DirEntry| entry.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
    folder.read_dir().is_ok_and(|entries| entries.flatten().all(is_empty))
}

impl Solver for External {
    fn solve(&self, cells: usize, recorder: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        let placeholders = self.placeholders(cells);
        if !self.launch.runs() {
            return self.record(&self.launch.find(&placeholders)?, cells, recorder);
        }
        // A new folder for each rung, so that no earlier output can be taken for this one's.
        let (parent, lag) = match &self.shared {
            Some(shared) => (shared.folder.clone(), shared.lag),
            None => (std::env::temp_dir(), Duration::ZERO),
        };
        let scratch = Scratch::new(&std::path::absolute(parent)?, "leafwise-rung-")?;
        match self.launch.run(&placeholders, scratch.path(), lag).and_then(|found| self.record(&found, cells, recorder))
        {
            Err(cause) if !interrupt::requested() => {
                let tails = tails(scratch.path());
                if holds_nothing(scratch.path()) {
                    return Err(cause);
                }
                Err(format!("{cause}{tails}\nits files are kept in {}", scratch.keep("failed").display()).into())
            }
            result => result,
        }
    }

    fn plan(&self, cells: usize) -> Plan {
        let (reuse, shared_inputs) = self.reuse(cells).unwrap_or_default();
        Plan {
            cost: (cells as f64).powi(self.layout.coordinates.len().max(1) as i32 + 1),
            slicing: Slicing::new("t", "time", "times"),
            reuse,
            shared_inputs,
            own_slices: true,
            fixed_samples: self.layout.fixed,
            folder: self.launch.shared_folder(),
            ..Plan::default()
        }
    }
}
