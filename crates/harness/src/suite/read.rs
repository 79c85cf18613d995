//! A suite, checked.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use leafwise_util::format::exact;
use leafwise_util::{Document, Error, Result, Setting, Value};

use super::rules::rules;
use super::rungs::{Values, rungs};
use super::slurm::Resources;
use super::tables::{self, GOLDEN_TOLERANCE, SHARED};
use super::{find, settings};
use crate::judge::{Band, Gate, Method, Rule};
use crate::model::{Parameters, Reference};

/// The version of the suite format.
const VERSION: f64 = 1.0;

/// One study, without its solver.
#[derive(Clone, Debug)]
pub struct Suite {
    /// The stem of its file.
    pub(crate) name: String,
    /// Empty if it has no file.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// What a golden depends on.
    pub(crate) settings: Vec<Setting>,
    /// Whether this is the suite's small ladder.
    pub(crate) quick: bool,
    /// From coarse to fine.
    pub(crate) rungs: Vec<Parameters>,
    pub(crate) reference: Reference,
    pub(crate) gate: Gate,
    /// How far a number may be from its golden, as a part of it.
    pub(crate) golden_tolerance: f64,
    /// The options for `sbatch`, by the cells of each rung.
    pub(crate) slurm: BTreeMap<usize, Vec<String>>,
}

impl Suite {
    /// Reads the file `given`, or the suite of that name under `suites/`.
    ///
    /// # Errors
    /// If there is none, or it has tables that are neither the harness's nor among `own_tables`.
    pub fn open(given: &Path, own_tables: &[&str]) -> Result<Document> {
        let document = Document::read(&find::find(given)?)?;
        let root = document.root();
        if root.optional::<f64>("version")?.is_some_and(|version| version != VERSION) {
            return Err(root
                .at("version")
                .error(format!("this Leafwise reads suites of version {VERSION}; upgrade it")));
        }
        root.only(&[own_tables, &["external"], &SHARED].concat())?;
        Ok(document)
    }

    /// The cells of each rung, from coarse to fine.
    pub fn cells(&self) -> Vec<usize> {
        self.rungs.iter().map(|rung| rung.cells).collect()
    }

    /// What errors are measured against.
    pub fn reference(&self) -> Reference {
        self.reference
    }

    /// An error that points at the line of `document` which lists the rungs.
    pub fn blame_cells(&self, document: &Document, cause: impl std::fmt::Display) -> Error {
        document.root().at(if self.quick { "quick" } else { "ladder" }).at("cells").error(cause)
    }

    /// The suite in `document`; with `quick`, its small ladder if it has one.
    pub(crate) fn read(document: &Document, quick: bool) -> Result<Suite> {
        let (root, path) = (document.root(), document.path());
        let name = path.file_stem().and_then(|stem| stem.to_str());
        let name = name.filter(|name| !name.starts_with('.') && !name.contains(char::is_control));
        let name = name.ok_or_else(|| Error::file(path, "a suite's file needs a plain name"))?;

        // Both ladders are read, so that a mistake in either is found by any run.
        let (ladder, gate): (tables::Ladder, tables::Gate) = (root.need("ladder")?, root.need("gate")?);
        let values = || Values { values: &ladder.values, cells: &ladder.cells, place: root.at("ladder").at("values") };
        let checks = root.at("gate").at("check");
        let full = (rungs(&ladder.cells, &[values()])?, rules(&gate, root.at("gate"), checks)?);
        let small = root.optional("quick")?.map(|tables::Quick { cells, values: own, tolerance, z, t, max_error }| {
            let own = Values { values: &own, cells: &cells, place: root.at("quick").at("values") };
            let small = tables::Gate { tolerance, z, t, max_error, check: gate.check.clone(), ..Default::default() };
            Ok((rungs(&cells, &[values(), own])?, rules(&small.or(&gate), root.at("quick"), checks)?))
        });
        let (quick, (mut rungs, rules)) =
            small.transpose()?.filter(|_| quick).map_or((false, full), |small| (true, small));

        let table: tables::Slurm = root.optional("slurm")?.unwrap_or_default();
        let resources = Resources { table: &table, listed: &ladder.cells, place: root.at("slurm") };
        let slurm = rungs.iter_mut().map(|rung| Ok((rung.cells, resources.grant(rung)?))).collect::<Result<_>>()?;

        Ok(Suite {
            name: name.to_owned(),
            path: path.to_owned(),
            text: document.text().to_owned(),
            settings: settings::decisive(document, quick),
            quick,
            rungs,
            reference: ladder.reference,
            gate: Gate::new(rules),
            golden_tolerance: golden_tolerance(root)?,
            slurm,
        })
    }

    /// The suite of a Rust test, whose arguments have been checked.
    pub(crate) fn of_study(
        name: &str,
        cells: &[usize],
        reference: Reference,
        band: Band,
        rule: Rule,
        golden_tolerance: f64,
    ) -> Result<Suite> {
        if name.is_empty() || name.starts_with('.') || name.contains(['/', '\\']) || name.contains(char::is_control) {
            return Err(Error::usage(format!("a study needs a plain name, not {name:?}")));
        }
        let settings = [
            (["gate", "allow_higher"], Some(band.allow_higher.to_string())),
            (["gate", "max_error"], rule.ceilings.first().map(|(_, ceiling)| exact(*ceiling))),
            (["gate", "method"], (band.method == Method::Fit).then(|| "\"fit\"".to_owned())),
            (["gate", "order"], Some(exact(band.order))),
            (["gate", "tolerance"], Some(exact(band.tolerance))),
            (["golden", "tolerance"], Some(exact(golden_tolerance))),
            (["ladder", "cells"], Some(format!("{cells:?}"))),
            (["ladder", "reference"], Some(format!("{:?}", reference.name()))),
        ];
        let setting =
            |(keys, value): ([&str; 2], _)| Some(Setting { keys: keys.map(str::to_owned).to_vec(), value: value? });
        let scale = |(field, size): (&String, &f64)| Setting {
            keys: ["gate", "scale", field].map(str::to_owned).to_vec(),
            value: exact(*size),
        };
        Ok(Suite {
            name: name.to_owned(),
            path: PathBuf::new(),
            text: String::new(),
            settings: settings.into_iter().filter_map(setting).chain(rule.scales.iter().map(scale)).collect(),
            quick: false,
            rungs: cells.iter().copied().map(Parameters::new).collect(),
            reference,
            gate: Gate::new(vec![rule]),
            golden_tolerance,
            slurm: BTreeMap::new(),
        })
    }

    /// The lines by which a golden knows its suite.
    pub(crate) fn lines(&self) -> Vec<String> {
        self.settings.iter().map(settings::line).collect()
    }

    /// The settings of the solver's own tables.
    pub(crate) fn solver_settings(&self) -> Vec<&Setting> {
        self.settings.iter().filter(|setting| settings::is_solvers(setting)).collect()
    }
}

fn golden_tolerance(root: Value<'_>) -> Result<f64> {
    let given = root.optional::<tables::Golden>("golden")?.and_then(|golden| golden.tolerance);
    match given.map_or(GOLDEN_TOLERANCE, |tolerance| tolerance.0) {
        1.0.. => Err(root
            .at("golden")
            .at("tolerance")
            .error("the tolerance is a part of each blessed number, and must be below 1")),
        tolerance => Ok(tolerance),
    }
}
